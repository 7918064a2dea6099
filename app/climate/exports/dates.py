"""The dates of a weather sheet. Whether the day or the month comes first is settled for the whole column."""

import calendar
import re
from typing import NamedTuple

from app.climate.exports.columns import WeatherTable
from app.climate.exports.headings import DATES
from app.core.errors import InputError
from app.files.cells import Row, Unreadable

# The year that normals are filed under.
NORMAL_YEAR = 1

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"[ t]\d?\d:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z)?$")
_FOUR_DIGITS = re.compile(r"(?<!\d)\d{4}")


class Date(NamedTuple):
    """`day` is 0 for a whole month."""

    year: int
    month: int
    day: int = 0


def read_dates(table: WeatherTable, rows: list[Row]) -> list[Date]:
    """Read each row's date, or refuse the file at the first that is not one."""
    texts = [_date_text(table, row) for row in rows]
    pieces = [_split_date(text) for text in texts]
    day_first = _day_comes_first(pieces)
    is_normal = table.columns["precipitation"].meaning.is_normal
    dates: list[Date] = []
    for row, text, parts in zip(rows, texts, pieces, strict=True):
        date = _build_date(parts, day_first, is_normal)
        if date is None or (dates and (date.year == NORMAL_YEAR) != (dates[0].year == NORMAL_YEAR)):
            raise InputError(
                "file",
                f"Line {row.line}: DATE '{text}' is not a month such as 1984-07 or a day such as 1984-07-31, with "
                "all four digits of the year. If a spreadsheet has changed the dates, send the original file.",
            )
        dates.append(date)
    return dates


def days_in(year: int, month: int) -> int:
    """Return the number of days in a month."""
    return calendar.monthrange(year, month)[1]


def _date_text(table: WeatherTable, row: Row) -> str:
    """From one column, or put together from those of the year, the month and the day."""
    date, year, month, day, day_of_year = (table.cell(row, role) for role in DATES)
    for cell in (date, year, month, day, day_of_year):
        if isinstance(cell, Unreadable):
            raise InputError("file", f"Line {row.line}, the date: {cell}")
    if whole := next((cell for cell in (date, day, month) if _FOUR_DIGITS.search(cell)), ""):
        return whole[:40]
    if "year" not in table.columns:
        parts = [date] if "date" in table.columns else [month, day]
    else:
        parts = [year, f"d{day_of_year}"] if day_of_year and not month else [year, month, day or date]
    return "-".join(part.removesuffix(".0") for part in parts if part)[:40]


def _split_date(text: str) -> list[str]:
    parts = re.findall(r"[0-9]+|[a-z]+|[^-–/.,_' ]", _TIME.sub("", text.lower()))
    if len(parts) == 1 and len(parts[0]) in (6, 8) and parts[0].isdecimal():
        return [part for part in (parts[0][:4], parts[0][4:6], parts[0][6:]) if part]
    return parts


def _day_comes_first(pieces: list[list[str]]) -> bool:
    """Among dates such as 3/4/1984. A spreadsheet turns each month into its first day, so a constant is the day."""
    pairs = [
        (int(parts[0]), int(parts[1]))
        for parts in pieces
        if len(parts) == 3 and len(parts[2]) == 4 and parts[0].isdecimal() and parts[1].isdecimal()
    ]
    firsts, seconds = {first for first, _ in pairs}, {second for _, second in pairs}
    if not pairs or max(seconds) > 12:
        return False
    if max(firsts) > 12 or len(firsts) == 1 or len(seconds) == 1:
        return max(firsts) > 12 or len(seconds) > 1
    raise InputError("file", "The dates could be month first or day first. Write them as 1984-07-31.")


def _build_date(parts: list[str], day_first: bool, is_normal: bool) -> Date | None:
    years = [part for part in parts if len(part) == 4 and part.isdecimal()]
    others = [part for part in parts if part not in years]
    year = int(years[0]) if years else NORMAL_YEAR
    # With no year, "Jan-05" is a day only among normals: elsewhere a spreadsheet has cut the year short.
    if (
        len(years) > 1
        or len(others) not in (1, 2)
        or not (1700 <= year <= 2200 if years else is_normal or not others[1:])
    ):
        return None
    if others[0] == "d" and others[-1].isdecimal():
        return _from_day_of_year(year, int(others[1]))
    year_last = bool(years) and parts[0] != years[0]
    if others[-1].isalpha() or (day_first and year_last and others[0].isdecimal()):
        others.reverse()
    month, day = _month_number(others[0]), others[1] if others[1:] else "0"
    # Normals may have 29 February.
    if not month or not day.isdecimal() or int(day) > days_in(year if years else 2000, month):
        return None
    return Date(NORMAL_YEAR if is_normal else year, month, int(day))


def _from_day_of_year(year: int, day: int) -> Date | None:
    for month in range(1, 13):
        if 0 < day <= days_in(year, month):
            return Date(year, month, day)
        day -= days_in(year, month)
    return None


def _month_number(part: str) -> int:
    """0 where it is no month."""
    if part.isdecimal():
        return int(part) if int(part) <= 12 else 0
    return _MONTHS.index(part[:3]) + 1 if part[:3] in _MONTHS else 0
