"""XLSX, read cell by cell.

Calamine is not used. It allocates a sheet's whole rectangle, so one stray cell can cost gigabytes, and it hides number
formats, so a cell that shows 45% would be read as 0.45.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote

from app.core.errors import InputError
from app.files.cells import (
    NOT_CALCULATED,
    TWO_VALUES,
    Colour,
    Row,
    Sheet,
    StoredNumber,
    StruckThrough,
    Unreadable,
    Withdrawal,
    trimmed_row,
)
from app.files.formats.cell_colours import THEME_COLOURS, Rgb, name_colours, read_xlsx_colour
from app.files.formats.safe_xml import Element, walk_xml
from app.files.limits import MAX_SHEETS, MAX_UNPACKED_BYTES, Tally, check_limit
from app.files.tables.withdrawn import find_withdrawal

_BUILT_IN_FORMATS = {"9": "0%", "10": "0%"} | {str(number): "yyyy" for number in (14, 15, 16, 17, 22)}
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_UNIT_IN_FORMAT = re.compile(
    r"[0#?] ?(?P<unit>[cm]?m|met(?:er|re)s?|ft|feet|in|inch(?:es)?|['′″]"
    r"|[kM]Pa|[pkt]sf|psi|pcf|pF|°[CF]|(?:kN|[Mk]g)/m[3³])\.? ?$"
)
_ESCAPED_CONTROL = re.compile(r"_x(000[9AD]|005F)_")
RAISED = str.maketrans("0123456789abcd()", "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ⁽⁾")
_TRUE = ("1", "true")
_LAST_COLUMN = 16_384
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, OverflowError, RuntimeError, OSError)


def read_xlsx(content: bytes) -> list[Sheet]:
    """Read every sheet of an XLSX workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _Workbook(archive).sheets()
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError("file", "The XLSX workbook is damaged or cut short. Open it and save it again.") from error


class _Style(NamedTuple):
    codes: str = ""
    unit: str = ""
    struck: bool = False
    colours: tuple[Colour, ...] = ()


@dataclass
class _Workbook:
    archive: zipfile.ZipFile
    unpacked: int = 0
    tally: Tally = field(default_factory=Tally)
    strings: list[str] = field(default_factory=list)
    styles: list["_Style"] = field(default_factory=list)
    epoch: datetime = datetime(1899, 12, 30)
    # A program that writes formulas without working them out stores 0 for each, and asks for them to be calculated.
    never_calculated: bool = False
    calculated_by_hand: bool = False

    def sheets(self) -> list[Sheet]:
        check_limit(sum(part.file_size for part in self.archive.infolist()), MAX_UNPACKED_BYTES, "bytes unpacked")
        main = next((path for kind, path in self._links("/").values() if kind == "officeDocument"), "/xl/workbook.xml")
        listed = self._elements(main, "sheet", "workbookPr", "calcPr") if self._has(main, ".xml") else []
        sheets = [element for element in listed if element.name == "sheet"]
        if not sheets:
            raise InputError("file", "This ZIP archive is not an XLSX workbook. Unpack it, or save it as XLSX.")
        check_limit(len(sheets), MAX_SHEETS, "sheets")
        links = self._links(main)
        for kind, path in links.values():
            if kind == "sharedStrings":
                self._read_strings(path)
            elif kind == "styles":
                self._read_styles(path, self._read_theme(links))
        if any(element.get("date1904") in _TRUE for element in listed):
            self.epoch = datetime(1904, 1, 1)
        self.never_calculated = any(element.get("fullCalcOnLoad") in _TRUE for element in listed)
        self.calculated_by_hand = any(element.get("calcMode") == "manual" for element in listed)
        paths = [links[sheet.get("id")][1] for sheet in sheets]
        return [self._heed_comments(self._sheet(sheet, path), path) for sheet, path in zip(sheets, paths, strict=True)]

    def _heed_comments(self, sheet: Sheet, path: str) -> Sheet:
        """Withdraw each row with a cell whose comment withdraws it."""
        marks: dict[int, Withdrawal] = {}
        text = _RichText()

        def visit(element: Element) -> None:
            if element.name != "comment":
                text.add(element)
            # Excel puts the author's name on a line above the comment.
            elif found := find_withdrawal(tuple(map(str.strip, text.finish().splitlines()))):
                line = int(re.sub(r"\D", "", element.get("ref").partition(":")[0]))
                marks[line] = Withdrawal(f"{found.words}, in a comment")

        for kind, part in self._links(path).values():
            if kind == "comments" and self._has(part, ".xml"):
                self._walk(part, visit)
        if not marks:
            return sheet
        return replace(sheet, rows=[replace(row, withdrawal=marks.get(row.line)) for row in sheet.rows])

    @cached_property
    def _parts(self) -> dict[str, zipfile.ZipInfo]:
        return {_part_name(part.filename): part for part in self.archive.infolist()}

    def _has(self, path: str, ending: str) -> bool:
        return _part_name(path) in self._parts and _part_name(path).endswith(ending)

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that a part points to, by id."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id"): (link.get("Type").rpartition("/")[2], posixpath.join(folder, unquote(link.get("Target"))))
            for link in (self._elements(listing, "Relationship") if self._has(listing, ".rels") else [])
        }

    def _walk(self, path: str, visit: Callable[[Element], None]) -> None:
        part = self._parts[_part_name(path)]
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("a workbook uses no other compression")
        self.unpacked += part.file_size
        check_limit(self.unpacked, MAX_UNPACKED_BYTES, "bytes unpacked")
        with self.archive.open(part) as stream:
            # Asking for the declared size keeps an archive that understates it from unpacking any further.
            walk_xml(stream.read(part.file_size), visit)

    def _elements(self, path: str, *names: str) -> list[Element]:
        found: list[Element] = []
        self._walk(path, lambda element: found.append(element) if element.name in names else None)
        return found

    def _read_strings(self, path: str) -> None:
        text = _RichText()

        def visit(element: Element) -> None:
            if element.name == "si":
                self.strings.append(text.finish())
            else:
                text.add(element)

        self._walk(path, visit)

    def _read_theme(self, links: dict[str, tuple[str, str]]) -> dict[str, str]:
        paths = [path for kind, path in links.values() if kind == "theme" and self._has(path, ".xml")]
        return {
            each.parent.name: each.get("lastClr") or each.get("val")
            for each in (self._elements(paths[0], "srgbClr", "sysClr") if paths else [])
            if each.parent and each.parent.name in THEME_COLOURS
        }

    def _read_styles(self, path: str, theme: dict[str, str]) -> None:
        elements = self._elements(path, "numFmt", "xf", "font", "strike", "color", "fill", "fgColor", "rgbColor")
        palette = [element.get("rgb") for element in elements if element.name == "rgbColor"]
        formats, struck, colour = dict(_BUILT_IN_FORMATS), False, None
        fonts: dict[str, tuple[bool, Rgb | None]] = {}
        fills: dict[str, Rgb | None] = {}
        for element in elements:
            parent = element.parent.name if element.parent else ""
            if parent == "numFmts":
                formats[element.get("numFmtId")] = element.get("formatCode")
            elif element.name == "strike":
                struck = _is_on(element)
            elif parent == "font" or (element.parent and element.parent.get("patternType") not in ("", "none")):
                colour = read_xlsx_colour(element, theme, palette)
            elif element.name in ("font", "fill"):
                if parent == "fonts":
                    fonts[str(len(fonts))] = struck, colour
                elif parent == "fills":
                    fills[str(len(fills))] = colour
                struck, colour = False, None
        for style in (element for element in elements if element.parent and element.parent.name == "cellXfs"):
            written = formats.get(style.get("numFmtId"), "")
            struck, colour = fonts.get(style.get("fontId") or "0", (False, None))
            colours = name_colours(colour, fills.get(style.get("fillId")))
            self.styles.append(_Style(format_codes(written), unit_in_format(written), struck, colours))

    def _style(self, attributes: dict[str, str]) -> _Style:
        number = int(attributes.get("s", 0))
        return self.styles[number] if number < len(self.styles) else _Style()

    def _sheet(self, listed: Element, path: str) -> Sheet:
        rows: list[Row] = []
        cells: dict[int, str] = {}
        colours: dict[int, tuple[Colour, ...]] = {}
        stored: list[str] = []
        hidden_columns: set[int] = set()
        stale: set[int] = set()
        inline = _RichText()
        line, column, formula, any_formula = 0, -1, False, False

        def visit(element: Element) -> None:
            nonlocal line, column, formula, any_formula
            if element.name == "v":
                stored.append(element.text)
            elif element.name == "f":
                formula = True
            elif element.name == "c":
                column = _column_index(element.attributes.get("r", ""), column + 1)
                if text := self._cell(element, stored, inline.finish(), formula):
                    cells[column] = text if cells.get(column, text) == text else TWO_VALUES
                    any_formula |= formula and text is not NOT_CALCULATED
                if own := self._style(element.attributes).colours:
                    colours[column] = own
                stored.clear()
                formula = False
            elif element.name == "row":
                line, column = int(element.attributes.get("r", line + 1)), -1
                if cells:
                    self.tally.add_row(max(cells) + 1, cells.values())
                    hidden = element.attributes.get("hidden") in _TRUE or element.attributes.get("ht") == "0"
                    texts = (cells.get(at, "") for at in range(max(cells) + 1))
                    rows.append(trimmed_row(line, texts, hidden, dict(colours)))
                if any_formula and (self.never_calculated or self.calculated_by_hand):
                    stale.add(line)
                cells.clear()
                colours.clear()
                any_formula = False
            elif element.name == "col" and element.get("hidden") in _TRUE:
                span = range(max(int(element.get("min")), 1) - 1, min(int(element.get("max")), _LAST_COLUMN))
                self.tally.add_row(len(span) // 10)
                hidden_columns.update(span)
            else:
                inline.add(element)

        self._walk(path, visit)
        filled, is_hidden = [row for row in rows if row.cells], listed.get("state") in ("hidden", "veryHidden")
        return Sheet(listed.get("name"), filled, is_hidden, frozenset(hidden_columns), frozenset(stale))

    def _cell(self, cell: Element, stored: list[str], inline: str, formula: bool) -> str:
        if formula and not inline:
            value = "".join(stored)
            if value in ("", "0") if self.never_calculated else (not value and cell.get("t") != "str"):
                return NOT_CALCULATED
        values = [self._shown(text, cell.attributes) for text in stored if text] + ([inline] if inline else [])
        shown = TWO_VALUES if len(set(values)) > 1 else next(iter(values), "")
        is_struck = shown and not isinstance(shown, Unreadable) and self._style(cell.attributes).struck
        return StruckThrough.of(shown) if is_struck else shown

    def _shown(self, text: str, attributes: dict[str, str]) -> str:
        kind = attributes.get("t", "n")
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        if kind != "n":
            return _unescape_controls(text)
        value, style = float(text), self._style(attributes)
        code = style.codes
        if "%" in code:
            return StoredNumber.of(100 * value, "%")
        if ("y" in code or "d" in code or "mmm" in code) and 0 <= value < 2_900_000:
            return (self.epoch + timedelta(seconds=round(value * 86400))).isoformat(" ").removesuffix(" 00:00:00")
        return StoredNumber.of(value, style.unit)


@dataclass
class _RichText:
    """A cell's runs of text, less its phonetic guide. A raised run stays raised, or 66 with footnote 1 would be 661."""

    runs: list[str] = field(default_factory=list)
    struck_runs: list[str] = field(default_factory=list)
    raised: bool = False
    struck: bool = False

    def add(self, element: Element) -> None:
        if element.name == "vertAlign":
            self.raised = element.get("val") == "superscript"
        elif element.name == "strike":
            self.struck = _is_on(element)
        elif element.name == "t" and element.parent and element.parent.name != "rPh":
            runs = self.struck_runs if self.struck else self.runs
            runs.append(element.text.translate(RAISED) if self.raised else element.text)
            self.raised = self.struck = False

    def finish(self) -> str:
        """A value that is typed beside a struck one replaces it."""
        if not self.runs and not self.struck_runs:
            return ""
        text, struck = (_unescape_controls("".join(runs)).strip() for runs in (self.runs, self.struck_runs))
        self.runs.clear()
        self.struck_runs.clear()
        return StruckThrough.of(struck) if struck and not text else text


def _is_on(switch: Element) -> bool:
    return switch.get("val") in ("", *_TRUE)


def unit_in_format(number_format: str) -> str:
    """Return the unit that a number format shows after its digits, with a space before it: " m" for `0.0" m"`."""
    shown = re.sub(r'_.|["\\]', "", number_format[:255].partition(";")[0].replace('\\"', "″"))
    found = _UNIT_IN_FORMAT.search(shown.replace("General", "0"))
    # Unquoted, m and mm are a date's.
    return f" {found['unit']}" if found and "m" not in format_codes(number_format) else ""


def format_codes(number_format: str) -> str:
    """A number format less its literal text."""
    return _LITERAL_IN_FORMAT.sub("", number_format[:255]).lower()


def _part_name(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").casefold()


def _unescape_controls(text: str) -> str:
    return _ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), text)


def _column_index(reference: str, otherwise: int) -> int:
    """The column of "C7" is 2."""
    number = 0
    for letter in reference.rstrip("0123456789")[:4].upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1 if number > 0 else otherwise
