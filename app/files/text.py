"""Text files in and out, as spreadsheets write and read them."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A byte that Windows leaves unused, or DOS's degree or micro sign after a digit.
_DOS = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|\d\xf8|\d ?\xe6")
_XML_DECLARATION = re.compile(
    rb"\s*<\?xml[^>]*encoding=.((?:iso-8859|windows|cp|gb|shift|euc|big5|koi8|mac)[\w-]*)", re.IGNORECASE
)
# Signs such as ° and µ lie below À, and are alike in the Windows code pages.
_GUESSED_LETTER, _LOST_BYTE = re.compile("[À-ÖØ-öø-ž\u2500-\u25ff\ufffd]"), re.compile("\ufffd")
# East Asian keyboards type ASCII in these wide forms.
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: ord(" ")}


def decode(content: bytes, code_page: str | None = None) -> tuple[str, str]:
    """The text, and the encoding that it was read in. Statistical guessers misread short files, so none is used.

    `code_page` is for a file with no byte-order mark.
    """
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace"), encoding
    if code_page:
        return content.decode(code_page, errors="replace"), code_page
    if wide := _unmarked_utf16(content[:400]):
        return content.decode(wide, errors="replace"), wide
    try:
        return content.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        if declared := _declared_by_xml(content):
            return content.decode(declared, errors="replace"), declared
        mostly = content.decode("utf-8", errors="replace")
        # UTF-8 with a stray byte has more accents that it reads than bytes that it cannot.
        if len(mostly) - len(mostly.encode("ascii", errors="ignore")) >= 2 * mostly.count("\ufffd"):
            return mostly, "utf-8"
        legacy = "cp850" if _DOS.search(content) else "cp1252"
        return content.decode(legacy, errors="replace"), legacy


def doubtful_word(text: str, encoding: str) -> str | None:
    """The first word that may be garbled: one with a lost byte, or with a letter from a guessed code page."""
    found = _GUESSED_LETTER.search(text) if encoding in ("cp1252", "cp850") else _LOST_BYTE.search(text)
    if not found:
        return None
    start = re.split(r"[^\w\ufffd]", text[max(0, found.start() - 20) : found.start()])[-1]
    return start + found[0] + re.split(r"[^\w\ufffd]", text[found.end() : found.end() + 20])[0]


def _declared_by_xml(content: bytes) -> str | None:
    declared = _XML_DECLARATION.match(content[:200])
    try:
        return codecs.lookup(declared[1].decode()).name if declared else None
    except LookupError:
        return None


def _unmarked_utf16(start: bytes) -> str | None:
    """Latin text in UTF-16 has a zero in every other byte."""
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 3 or min(even, odd) > len(start) / 20:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def split_lines(text: str) -> list[str]:
    """Lines as an editor numbers them; `str.splitlines` would also break at form feeds and Unicode separators."""
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")


def write_csv(rows: Iterable[Sequence[object]]) -> str:
    """CSV in which no text can run: a spreadsheet reads a leading apostrophe as "this is text"."""
    out = io.StringIO()
    csv.writer(out).writerows([_escape_formula(cell) for cell in row] for row in rows)
    return out.getvalue()


def _escape_formula(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(tuple("=+-@\t\r\n")) else cell
