"""What one cell says. Each function raises a `ValueError` that can be shown to the caller."""

import re

from app.files.cells import AmbiguousNumberError, DecimalMark, StoredNumber, Unreadable, parse_number, without_footnote
from app.files.lengths import feet_and_inches
from app.files.text import FULL_WIDTH
from app.lab.columns.fields import DEPTH, NUMERIC, unit_named
from app.lab.formats.tables import short

_BLANK = re.compile(
    r"[-–—_.*?/\s]*|#?n\.?/?[adltrv]\.?|n[./]o\.?|not ?(tested|applicable|determined|run|obtain(able|ed))|null|none|nan"
)
_NON_PLASTIC = re.compile(r"n[./ -]?p\.?|no[nt][- ]?plastic")
_YES, _NO = {"true", "yes", "y", "1", "x"}, {"false", "no", "n", "0"}
_LONGEST_CELL = 60
_NUMBER_AND_UNIT = re.compile(r"(?P<number>[^a-zµ%'′’\"″”]+(?:e[+-]?\d+)?)\s*(?P<unit>.*)", re.IGNORECASE)
_FEET_AND_INCHES = re.compile(
    r"""(?<![\d.,])\d+\s*(?:['′’]|ft\.?)[\s-]*\d+(?:\.\d+| \d/\d| ?[¼½¾])?\s*(?:["″”]|''|in\.?)""", re.IGNORECASE
)
_RANGE_MARK = re.compile(r"(?<=\S)\s*(?:-+|[–—−~]|\bto\b)\s*", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?-[a-z]{3}(-\d+)?|[a-z]{3}-\d+|\d\d?/\d\d?/\d+", re.IGNORECASE)
_AT, _SURFACE = re.compile(r"^[@~≈] ?(?=\d)"), re.compile(r"^(?:ground )?surf(?:ace)?\b\.?", re.IGNORECASE)
_BEFORE_THREE_DIGITS = re.compile(r"(?<![\d.,])[1-9]\d?\d?([.,])\d{3}(?![\d.,])")
_FRACTION = re.compile(r"(?:(\d+) ?)?([¼½¾])|(?<![\d/.])(?:(\d+) |([1-9]\d*)-)?(1(?=/[24])|3(?=/4))/([24])(?![\d/])")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_FRACTIONS = {"¼": 0.25, "½": 0.5, "¾": 0.75}


def is_blank(cell: str) -> bool:
    """Empty, or one of the ways of writing "not tested"."""
    return not cell[:1].isdigit() and len(cell) <= _LONGEST_CELL and _BLANK.fullmatch(cell.casefold()) is not None


def says_non_plastic(cell: str) -> bool:
    """Tell whether a cell is one of the ways of writing NP."""
    return len(cell) <= _LONGEST_CELL and _NON_PLASTIC.fullmatch(cell.casefold()) is not None


def read_flag(cell: str) -> bool:
    """Read a yes or a no. NP is a yes."""
    if says_non_plastic(cell) or cell.casefold() in _YES:
        return True
    if cell.casefold() in _NO:
        return False
    raise ValueError(str(cell) if isinstance(cell, Unreadable) else f"'{short(cell)}' is neither true nor false.")


def read_value(cell: str, name: str, unit: str, decimal: DecimalMark | None) -> float:
    """A number in the field's US unit. A unit in the cell wins over the column's."""
    spec = NUMERIC[name]
    number, own_unit = _number_and_unit(cell)
    if own_unit is not None and own_unit not in spec.kind.factors:
        raise ValueError(f"'{cell}' is not in a unit of the {spec.words}.")
    value = spec.kind.convert(parse_number(number, decimal), own_unit or unit)
    if not spec.low <= value <= spec.high:
        show = spec.kind.quantity.show
        raise ValueError(f"'{cell}' is outside {show(spec.low)} to {show(spec.high)}.")
    return value


def read_row_depth(cell: str, unit: str, decimal: DecimalMark | None) -> float:
    """Return the depth that orders a row, even if it has a footnote mark or was turned into a date."""
    if is_blank(cell):
        raise ValueError("No depth on this row.")
    return read_depths(next(iter(undo_date(cell)), without_footnote(cell)[0]), unit, decimal)[0]


def read_depths(cell: str, unit: str, decimal: DecimalMark | None) -> tuple[float, float | None]:
    """The top, and the bottom where the cell gives a range: "2-4", "2.5'", "0.5 to 1 m", or 2'-6"."""
    if isinstance(cell, StoredNumber | Unreadable) or len(cell) > _LONGEST_CELL:
        return read_value(cell, "top", unit, decimal), None
    if _DATE.fullmatch(cell):
        raise ValueError(f"'{cell}' is a date: the spreadsheet may have made one of a range. Retype it as text.")
    cell = _SURFACE.sub("0", _AT.sub("", cell))
    # In 2'-4, the 4 is as likely the bottom as inches.
    if not cell[-1].isdigit() and (feet := feet_and_inches(cell)) is not None:
        return read_value(StoredNumber.of(feet), "top", "ft", decimal), None
    plain = _FEET_AND_INCHES.sub(_as_feet, cell)
    ends = _RANGE_MARK.split(_FRACTION.sub(_as_decimal, plain))
    if len(ends) != 2 or not ends[0] or ends[0][-1] in "eE":
        return read_value("-".join(ends), "top", unit, decimal), None
    last_unit = _number_and_unit(ends[1])[1]
    try:
        top = read_value(ends[0], "top", last_unit if last_unit in DEPTH.factors else unit, decimal)
        return top, read_value(ends[1], "bottom", unit, decimal)
    except AmbiguousNumberError:
        raise
    except ValueError:
        raise ValueError(f"'{cell}' is not a depth or a range of depths.") from None


def is_depth(cell: str) -> bool:
    """Tell whether a cell could be read as a depth."""
    try:
        return bool(cell and read_depths(cell, "ft", None))
    except ValueError:
        return False


def undo_date(cell: str) -> list[str]:
    """List the depths that a spreadsheet may have turned into this date, likeliest first: "4-Feb" was "2-4"."""
    if type(cell) is not str or not _DATE.fullmatch(cell):
        return []
    parts = re.findall(r"\d+|[a-z]+", cell.casefold())[:3]
    year = int(parts.pop(0)) % 100 if len(parts[0]) == 4 else 0
    numbers = [
        _MONTHS.index(part) + 1 if part in _MONTHS else int(part[:9]) if part.isdecimal() else 0 for part in parts[:2]
    ]
    top, bottom = sorted(numbers)
    depths = [f"{top}-{bottom}"] if 0 < top < bottom else []
    if (top, bottom) in ((1, 2), (1, 4), (3, 4)):
        depths.append(f"{top}/{bottom}")
    # No month has a day 35, so 10-35 becomes 1 October 1935.
    if numbers[1] == 1 and year > 31:
        depths.insert(0, f"{numbers[0]}-{year}")
    return depths


def depends_on_mark(cell: str, decimal: DecimalMark | None) -> bool:
    """Whether a cell like "1,250" has been read one way only because of the sheet's other numbers."""
    may_depend = type(cell) is not StoredNumber and (decimal == "," or "," in cell)
    return may_depend and any(mark == "," or decimal == "," for mark in _BEFORE_THREE_DIGITS.findall(cell))


def _as_feet(length: re.Match[str]) -> str:
    feet = feet_and_inches(length[0])
    return length[0] if feet is None else f"{feet:.6f} ft"


def _as_decimal(fraction: re.Match[str]) -> str:
    part = _FRACTIONS[fraction[2]] if fraction[2] else int(fraction[5]) / int(fraction[6])
    return f"{int(fraction[1] or fraction[3] or fraction[4] or 0) + part:.2f}"


def _number_and_unit(cell: str) -> tuple[str, str | None]:
    if cell[-1:].isdecimal() or len(cell) > _LONGEST_CELL:
        return cell, None
    split = _NUMBER_AND_UNIT.fullmatch(cell.translate(FULL_WIDTH))
    unit = unit_named(split["unit"]) if split else None
    if not split or not unit:
        return cell, None
    return type(cell)(split["number"].strip()), unit
