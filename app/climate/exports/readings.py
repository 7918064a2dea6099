"""One station's rows of a weather sheet, as dates and numbers in the file's own units."""

import re
from collections import defaultdict
from dataclasses import dataclass

from app.climate import warnings
from app.climate.exports.columns import WeatherTable
from app.climate.exports.dates import Date, read_dates
from app.climate.exports.headings import DATES, RUNNING_TOTALS, TEMPERATURES, Role
from app.core.errors import DoubtChoice, InputError
from app.core.notices import WarningKind
from app.core.working import Working
from app.files.cells import Row, StoredNumber, Unreadable, parse_number, without_footnote

_MISSING = {"", "m", "na", "n/a", "#n/a", "nan", "null", "-", "--"}
_MISSING_NUMBERS = {-9999.0, -8888.0, -6666.0, -999.9, -999.0, -99.99, -99.9, 9999.0, 9999.9}
# Precipitation too small to measure.
_TRACE = {"t", "trace", "-7777", "-7777.0"}
_SUMMARY = re.compile(r"annual|ann|year(ly)?|totals?|sum|mean|average", re.IGNORECASE)
_THOUSANDS = re.compile(r"[.,]\d{3}(?!\d)")
_LINES_NAMED = 5


@dataclass(frozen=True, slots=True)
class WeatherReading:
    """A value that is missing has no entry."""

    line: int
    date: Date
    values: dict[Role, float]


@dataclass(frozen=True)
class WeatherRecord:
    station: str
    name: str
    latitude: float | None
    readings: list[WeatherReading]
    is_daily: bool


def read_record(table: WeatherTable, station: str | None, working: Working) -> WeatherRecord:
    """Read one station's dates and values, and warn of what was passed over."""
    remarks: dict[WarningKind, list[str]] = defaultdict(list)
    rows = []
    for row in table.rows:
        if len(row.cells) > table.width:
            raise InputError("file", f"Line {row.line} has more cells than the header, so its columns cannot be told.")
        if any(_SUMMARY.fullmatch(table.cell(row, role)) for role in ("date", "month")) or _SUMMARY.fullmatch(
            row.cells[0]
        ):
            remarks[warnings.SUMMARY_ROWS_IGNORED].append(str(row.line))
        elif any(table.cell(row, role) for role in DATES):
            rows.append(row)
        else:
            raise InputError("file", f"Line {row.line} has no DATE. Remove rows of totals or notes.")
    rows = _one_station(table, rows, station)
    dates = read_dates(table, rows)
    is_daily = _is_daily(dates, rows)
    roles = [role for role in table.columns if role == "precipitation" or role in TEMPERATURES]
    readings: dict[Date, WeatherReading] = {}
    for row, date in zip(rows, dates, strict=True):
        values = {
            role: value
            for role in roles
            if (value := _read_weather_value(table, row, role, is_daily, remarks)) is not None
        }
        reading = WeatherReading(row.line, date if is_daily else date._replace(day=0), values)
        first = readings.setdefault(reading.date, reading)
        if first.values != values:
            period = "day" if is_daily else "month"
            raise InputError("file", f"Lines {first.line} and {row.line} give different values for the same {period}.")
    for kind, lines in remarks.items():
        working.warn(kind, lines=listed_lines(lines))
    if (running := table.columns["precipitation"].meaning.role) in RUNNING_TOTALS:
        readings = _undo_running_total(readings, by_month=running == "month to date")
    name = table.cell(rows[0], "name")[:200]
    return WeatherRecord(
        table.cell(rows[0], "station")[:200], name, _read_latitude(table, rows), list(readings.values()), is_daily
    )


def _undo_running_total(readings: dict[Date, WeatherReading], by_month: bool) -> dict[Date, WeatherReading]:
    """NOAA's daily normals give precipitation only as the total so far. A reading after a gap has none of its own."""
    own: dict[Date, WeatherReading] = {}
    periods: dict[tuple[int, ...], float | None] = {}
    for date in sorted(readings):
        values = dict(readings[date].values)
        period, total = date[: 2 if by_month else 1], values.pop("precipitation", None)
        is_first = date.day <= 1 and (by_month or date.month == 1)
        before, periods[period] = periods.get(period, 0.0 if is_first else None), total
        if total is not None and before is not None:
            values["precipitation"] = round(total - before, 9)
        own[date] = WeatherReading(readings[date].line, date, values)
    return own


def listed_lines(lines: list[str]) -> str:
    """Name the first few lines, and count the rest."""
    distinct = list(dict.fromkeys(lines))
    more = f" and {len(distinct) - _LINES_NAMED:,} more" if len(distinct) > _LINES_NAMED else ""
    return ", ".join(distinct[:_LINES_NAMED]) + more


def _one_station(table: WeatherTable, rows: list[Row], wanted: str | None) -> list[Row]:
    """PRISM tells its sites apart by name alone."""
    if not rows:
        raise InputError("file", "The file has a header and no months.")
    role: Role = "station" if "station" in table.columns else "name"
    chosen = [row for row in rows if not wanted or table.cell(row, role).upper() == wanted.strip().upper()]
    if len({table.cell(row, role).upper() for row in chosen}) != 1:
        names = {table.cell(row, role): table.cell(row, "name") if role == "station" else "" for row in rows}
        listed = "; ".join(f"'{station[:40]}' {name[:60]}".strip() for station, name in list(names.items())[:20])
        choices = [
            DoubtChoice(label=f"Read {each[:40]} {name[:60]}".strip(), option="station", value=each[:200])
            for each, name in list(names.items())[:20]
            if each
        ]
        raise InputError(
            "station", f"Name one of the file's stations: {listed}.", cause="several_stations", choices=choices
        )
    return chosen


def _is_daily(dates: list[Date], rows: list[Row]) -> bool:
    """A spreadsheet gives each month a day, so rows are days only where a month has several."""
    days = {date for date in dates if date.day}
    if len(days) == len({(date.year, date.month) for date in days}):
        return False
    for date, row in zip(dates, rows, strict=True):
        if not date.day:
            raise InputError("file", f"Line {row.line} is a whole month among days. Keep the days or the months.")
    return True


def _read_weather_value(
    table: WeatherTable, row: Row, role: Role, is_daily: bool, remarks: dict[WarningKind, list[str]]
) -> float | None:
    cell = table.cell(row, role)
    if isinstance(cell, Unreadable):
        remarks[warnings.CELLS_NOT_READ].append(f"line {row.line}, '{table.columns[role].heading}'")
        return None
    if is_daily and role in table.flags and _is_flagged(row.cell(table.flags[role])):
        remarks[warnings.FLAGGED_VALUES].append(str(row.line))
        return None
    if role == "precipitation" and cell.lower() in _TRACE:
        return 0.0
    text, mark = without_footnote(cell)
    if mark:
        remarks[warnings.FOOTNOTE_MARKS].append(str(row.line))
    # The Global Summary of the Day marks a missing day's rain so.
    return None if is_daily and role == "precipitation" and text == "99.99" else _read_number(table, row, role, text)


def _is_flagged(attributes: str) -> bool:
    """The second of GHCN-Daily's flags is a failed check. In the Global Summary of the Day, H and I are no report."""
    flags = attributes.split(",")
    return bool(flags[1].strip()) if len(flags) >= 3 else attributes in ("H", "I")


def _read_number(table: WeatherTable, row: Row, role: Role, text: str) -> float | None:
    if isinstance(text, StoredNumber):
        text = text.split_unit()[0]
    if text.lower() in _MISSING:
        return None
    try:
        # The sheet's own mark is costly to find, and matters only beside three digits.
        value = parse_number(text, table.sheet.decimal if _THOUSANDS.search(text) else None)
    except ValueError as error:
        # The extremes are only a check where the row has its mean.
        if role in TEMPERATURES[1:] and _read_number(table, row, TEMPERATURES[0], table.cell(row, TEMPERATURES[0])):
            return None
        raise InputError("file", f"Line {row.line}, {table.columns[role].heading}: {error}") from error
    return None if value in _MISSING_NUMBERS else value


def _read_latitude(table: WeatherTable, rows: list[Row]) -> float | None:
    for row in rows:
        latitude = _read_number(table, row, "latitude", table.cell(row, "latitude"))
        if latitude is not None:
            return latitude
    return table.latitude
