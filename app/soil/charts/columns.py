"""The columns of a firm's own sheet, where each heading names a field and perhaps a unit."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from app.core.units import FEET, INCHES, INCHES_PER_MONTH, PERCENT, PSI, Quantity, Units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import DecimalMark, Row, Sheet, StoredNumber, parse_number, without_footnote
from app.files.lengths import feet_and_inches
from app.files.sheets import read_sheets
from app.files.tables.heading_words import LONGEST_HEADING
from app.files.tables.layouts import Vocabulary
from app.files.tables.plain_table import describe_layout, read_plain_table
from app.files.text import FULL_WIDTH
from app.lab.columns.fields import DEPTH, PRESSURE, SHARE, SUCTION, WEIGHT, Kind, unit_named

_HEADER_WITHIN, _COLUMNS_SCORED = 30, 200
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FOOTNOTE = re.compile(r"(?<=\S)\s?[*†‡§]{1,3}(?=\s*(?:$|[(\[]))")
# Any sign but these, which only part words, could turn a heading round. So could a minus that leads it.
_SIGN = re.compile(r"[^\w\s.,:'’?#%/\-–]|^\s*[-–/]|\s[-–](?=\S)")
_PER_MONTH = re.compile(r"\s*(?:/|per )\s*(?:month|mo|mth)\.?$", re.IGNORECASE)
_NUMBER = re.compile(r"[-−+]?[\d.,]+")
_NUMBER_AND_UNIT = re.compile(rf"({_NUMBER.pattern}) ?([^\d\s.,].{{0,11}})")
# The units that each quantity may be written in, and how many of its own make one of theirs.
_KINDS: dict[Quantity, tuple[Kind, float]] = {
    **{kind.quantity: (kind, 1) for kind in (DEPTH, PRESSURE, SHARE, SUCTION, WEIGHT)},
    **{INCHES: (DEPTH, 12), INCHES_PER_MONTH: (DEPTH, 12), PSI: (PRESSURE, 1 / 144)},
}


@dataclass(frozen=True)
class Heading:
    """`name` is in lower case with underscores. The first bracket is taken as the unit, and must prove one.

    `unknown` is whatever neither accounts for: a sign, another bracket, or a second unit.
    """

    text: str
    name: str
    unit: str | None
    unknown: str = ""
    has_footnote: bool = False
    unit_below: str = ""


def open_sheets(content: bytes, working: Working) -> list[Sheet]:
    """Read a file's sheets, and warn of what cannot be seen in their cells."""
    workbook = read_sheets(content)
    working.carry(workbook.doubts())
    return workbook.sheets


def one_line(text: str) -> str:
    """Put text on one line, with single spaces."""
    return " ".join(text.split())


def snake_case(text: str) -> str:
    """Write words as a field's name is written: "Centre lift" is center_lift."""
    return "_".join(re.findall(r"[^\W_]+", text[:200].casefold().replace("centre", "center")))


def read_heading(text: str, unit_below: str = "") -> Heading:
    """Split a heading into its name, its unit and whatever is left over."""
    return _heading(one_line(text[:LONGEST_HEADING]), unit_below.strip("()[] "))


@lru_cache(maxsize=4096)
def _heading(text: str, unit_below: str) -> Heading:
    plain, marks = _FOOTNOTE.subn("", text.translate(FULL_WIDTH))
    name, units = _BRACKETED.sub(" ", plain).strip(), [unit.strip() for unit in _BRACKETED.findall(plain)]
    start, _, end = name.rpartition(" ")
    if not units and start and (start.endswith(",") or end.casefold() not in ("m", "index")) and _is_unit(end):
        name, units = start, [end]
    stated = [unit for unit in (*units, unit_below, "%" * ("%" in name)) if unit]
    unknown = [*_SIGN.findall(name), *(unit for unit in stated[1:] if not _same(unit, stated[0]))]
    return Heading(
        text, snake_case(name), next(iter(stated), None), one_line(" ".join(unknown)), bool(marks), unit_below
    )


def find_table(sheet: Sheet, vocabulary: Vocabulary, working: Working) -> tuple[Sheet, list[Heading], list[Row]] | None:
    """Return a sheet made plain, its headings and the rows under them; or None if it has no heading that is known."""
    found = read_plain_table(sheet, vocabulary, lambda plain: _find_header(plain, vocabulary))
    if found is None:
        return None
    working.carry(describe_layout(found[0]))
    return found[0], *found[1]


def _find_header(sheet: Sheet, vocabulary: Vocabulary) -> tuple[list[Heading], list[Row]] | None:
    """The headings and the rows under them. Title rows above are passed over; a row of units below joins them."""
    scores = [
        sum(vocabulary.find_role(cell) is not None for cell in row.cells[:_COLUMNS_SCORED] if cell)
        for row in sheet.rows[:_HEADER_WITHIN]
    ]
    if not max(scores):
        return None
    # A later table may have a column more, and must not make a title of the first.
    over_numbers = (at for at, score in enumerate(scores) if score >= 2 and _has_numbers(sheet.rows[at + 1 : at + 2]))
    header, *rows = sheet.rows[min(scores.index(max(scores)), next(over_numbers, _HEADER_WITHIN)) :]
    below = Row(0, ())
    if rows and all(_is_unit(cell[:40].strip("()[] ")) or cell in ("", "-") for cell in rows[0].cells):
        below = rows.pop(0)
    units = ["" if below.cell(column) == "-" else below.cell(column)[:40] for column in range(len(header.cells))]
    return [read_heading(cell, unit) for cell, unit in zip(header.cells, units, strict=True)], rows


def _has_numbers(rows: list[Row]) -> bool:
    return sum(bool(_NUMBER.fullmatch(cell[:40])) for row in rows for cell in row.cells) >= 2


def _is_unit(text: str) -> bool:
    return unit_named(_PER_MONTH.sub("", text)) is not None


def converter(unit: str | None, quantity: Quantity, units: Units) -> Callable[[float], float]:
    """From a column's unit, which is that of `units` if it states none, to US units. Raises `ValueError`."""
    stated = unit or quantity.unit(units)
    if _same(stated, quantity.us) or (not quantity.us and stated in ("-", "index")):
        return float
    if _same(stated, quantity.si):
        return quantity.from_si
    named = unit_named(_PER_MONTH.sub("", stated)) or ""
    kind, scale = _KINDS.get(quantity, (None, 1))
    if kind and named in kind.factors and bool(_PER_MONTH.search(stated)) == (quantity is INCHES_PER_MONTH):
        return lambda value: kind.convert(value, named) * scale
    expected = " or ".join(dict.fromkeys((quantity.us, quantity.si))) or "none"
    raise ValueError(f"'{stated}' is not a unit for it; expected {expected}.")


def unit_in(heading: Heading) -> str | None:
    """A heading such as suction_pf has its unit in its name, and may not state another. Raises `ValueError`."""
    if heading.name.rpartition("_")[2] == "pf" and heading.unit and not _same(heading.unit, "pF"):
        raise ValueError(f"'{heading.unit}' is not a unit for it, since the heading also says pF.")
    return heading.unit


def _same(stated: str, unit: str) -> bool:
    return (unit_named(stated) or stated.casefold()) == (unit_named(unit) or unit.casefold())


def number_in(
    cell: str, quantity: Quantity, to_us: Callable[[float], float], decimal: DecimalMark | None
) -> tuple[float, str]:
    """The value in US units, and its footnote mark if it has one. A unit in the cell, as in 62'-6", wins."""
    text, mark = without_footnote(cell)
    if type(text) is str and not text[-1:].isdigit():
        if quantity in (FEET, INCHES) and (feet := feet_and_inches(text)) is not None:
            return (feet if quantity is FEET else round(feet * 12, 9)), mark
        if (own := _NUMBER_AND_UNIT.fullmatch(text[:60])) and _is_unit(own[2]):
            text, to_us = own[1], converter(own[2], quantity, "us")
    elif isinstance(text, StoredNumber) and (shown := text.split_unit())[1]:
        text, to_us = shown[0], converter(shown[1], quantity, "us")
    elif quantity is PERCENT and text.endswith("%"):
        text, to_us = type(text)(text[:-1]), float
    value = to_us(parse_number(text, decimal))
    if not math.isfinite(value):
        raise ValueError(f"'{text}' is out of range.")
    return value, mark


def warn_of_footnotes(places: list[str], working: Working) -> None:
    """Name the first few places where a footnote mark was passed over."""
    if places:
        more = f", and {len(places) - 5:,} more" if len(places) > 5 else ""
        working.warn(file_warnings.FOOTNOTE_MARKS, places="; ".join(places[:5]) + more)
