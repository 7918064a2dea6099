"""Finding a weather sheet's header, and the column for each thing that the index needs."""

import re
from dataclasses import dataclass, replace
from functools import partial

from app.climate import warnings
from app.climate.exports.headings import (
    DATES,
    RUNNING_TOTALS,
    TEMPERATURES,
    Role,
    WeatherHeading,
    interpret_weather_heading,
    stated_unit,
)
from app.climate.exports.models import NoaaRequest, WeatherColumn
from app.core.errors import DoubtChoice, InputError
from app.core.working import Working
from app.files.cells import Row, Sheet, StoredNumber, parse_number
from app.files.sheets import read_sheets
from app.files.tables.heading_words import LONGEST_HEADING, spelled_out
from app.files.tables.layouts import Role as LayoutRole
from app.files.tables.layouts import Vocabulary
from app.files.tables.plain_table import describe_layout, read_plain_table
from app.files.tables.withdrawn import is_withdrawn, warn_of_withdrawn

_ROWS_BEFORE_HEADER = 50
_MOST_COLUMNS = 2000
_DATES = {"date", "month", "day", "day of year"}
_WEATHER: set[Role] = {"precipitation", "rain", *RUNNING_TOTALS, *TEMPERATURES}
_CHOSEN_BY: dict[Role, str] = {
    "date": "date_column",
    "mean temperature": "temperature_column",
    "precipitation": "precipitation_column",
}
_NOAA_NAME = re.compile(r"station|date|latitude|(mly )?(prcp|tavg|tmax|tmin)( normal)?")
_LATITUDE = re.compile(
    r"\bLat(?:itude)?\s*[:=]\s*([-−]?\d{1,2}(?:\.\d+)?)(?![\d.,])\s*°?\s*(S\b|[\d'′])?", re.IGNORECASE
)


@dataclass(frozen=True)
class HeadedColumn:
    position: int
    heading: str
    meaning: WeatherHeading


@dataclass(frozen=True)
class WeatherTable:
    """`flags` is the position of NOAA's attributes for a column, and `latitude` is from the title rows."""

    sheet: Sheet
    width: int
    rows: list[Row]
    columns: dict[Role, HeadedColumn]
    flags: dict[Role, int]
    left_out: list[WeatherColumn]
    latitude: float | None

    def cell(self, row: Row, role: Role) -> str:
        """Return a row's cell in the column that has this role; empty if none has."""
        return row.cell(self.columns[role].position) if role in self.columns else ""


def find_table(content: bytes, request: NoaaRequest, working: Working) -> WeatherTable:
    """Find the first visible sheet of weather, and settle which of its columns are read."""
    workbook, vocabulary = read_sheets(content), Vocabulary(partial(_find_weather_role, request))
    tables = [
        (each, read_plain_table(each, vocabulary, partial(_find_weather_header, request))) for each in workbook.sheets
    ]
    found = sorted(((each, *plain) for each, plain in tables if plain), key=lambda each: each[0].hidden)
    if not found:
        raise InputError(
            "file",
            "No row of headings names a date and the weather. NOAA's columns are DATE, PRCP and TAVG, or TMAX and "
            "TMIN; plain headings such as Date, Precipitation (in) and Mean temperature (°F) are read too.",
        )
    sheet, plain, header = found[0]
    working.carry(describe_layout(plain))
    working.carry(replace(workbook, sheets=[sheet]).doubts())
    if others := [f"'{other.name[:40]}'" for other in workbook.sheets if other is not sheet]:
        working.warn(
            warnings.OTHER_SHEETS,
            severity="caution" if found[1:] else "note",
            sheet=sheet.name[:40],
            others=others[:10],
        )
    table = _read_weather_table(plain, plain.rows.index(header), request)
    warn_of_withdrawn(table.rows, working)
    return replace(table, rows=[row for row in table.rows if not is_withdrawn(row)])


def _find_weather_role(request: NoaaRequest, heading: str) -> LayoutRole | None:
    role = _interpret_heading(heading, request).role
    return None if role is None else "result" if role in _WEATHER else "position" if role in DATES else "name"


def _find_weather_header(request: NoaaRequest, sheet: Sheet) -> Row | None:
    for row in sheet.rows[:_ROWS_BEFORE_HEADER]:
        meanings = [_interpret_heading(cell, request) for cell in row.cells[:_MOST_COLUMNS]]
        roles = {meaning.role for meaning in meanings}
        if roles & _DATES and (roles & _WEATHER or any(meaning.unknown for meaning in meanings)):
            return row
    return None


def _interpret_heading(heading: str, request: NoaaRequest, unit_below: str = "") -> WeatherHeading:
    whole, meaning = f"{heading} {unit_below}", interpret_weather_heading(heading[:LONGEST_HEADING])
    if meaning.role in _WEATHER and not (meaning.unit and meaning.unit == stated_unit(unit_below, meaning.role)):
        meaning = interpret_weather_heading(whole)
    for role, option in _CHOSEN_BY.items():
        if _is_chosen_heading(heading, getattr(request, option)) and meaning.role not in (role, *RUNNING_TOTALS):
            return WeatherHeading(role, None if role == "date" else stated_unit(whole, role))
    return meaning


def _is_chosen_heading(heading: str, chosen: str | None) -> bool:
    return chosen is not None and heading.casefold().split() == chosen.casefold().split()


def _read_weather_table(sheet: Sheet, at: int, request: NoaaRequest) -> WeatherTable:
    header = sheet.rows[at]
    if len(header.cells) > _MOST_COLUMNS:
        raise InputError("file", f"Line {header.line} has over {_MOST_COLUMNS:,} headings. Keep those of the weather.")
    # Two exports pasted one under the other repeat the header.
    rows = [row for row in sheet.rows[at + 1 :] if row.cells != header.cells]
    units = rows.pop(0) if rows and _is_row_of_units(rows[0], header) else Row(0, ())
    if not rows:
        raise InputError("file", "The file has a header and no months.")
    headed = [
        HeadedColumn(
            position,
            cell[:LONGEST_HEADING],
            _interpret_heading(cell, request, units.cell(position) or _unit_in_formats(rows, position)),
        )
        for position, cell in enumerate(header.cells)
        if cell.strip()
    ]
    columns = _one_for_each_role(headed, rows, header.line, request)
    named = {spelled_out(column.heading): column.position for column in headed}
    attributes = {role: f"{spelled_out(column.heading)} attributes" for role, column in columns.items()}
    flags = {role: named[name] for role, name in attributes.items() if name in named}
    left_out = [_left_out(column) for column in headed if column not in columns.values()]
    return WeatherTable(
        sheet, len(header.cells), rows, columns, flags, left_out, _latitude_in([*sheet.notes, *sheet.rows[:at]])
    )


def _unit_in_formats(rows: list[Row], position: int) -> str:
    shown = {cell.split_unit()[1] for row in rows if isinstance(cell := row.cell(position), StoredNumber)}
    return " ".join(sorted(shown - {""}))


def _is_row_of_units(row: Row, header: Row) -> bool:
    roles = [interpret_weather_heading(cell).role for cell in header.cells]
    return any(
        role in _WEATHER and stated_unit(cell, role) and not cell[0].isdigit()
        for role, cell in zip(roles, row.cells, strict=False)
    )


def _one_for_each_role(
    headed: list[HeadedColumn], rows: list[Row], line: int, request: NoaaRequest
) -> dict[Role, HeadedColumn]:
    columns: dict[Role, HeadedColumn] = {}
    for role, option in _CHOSEN_BY.items():
        if name := getattr(request, option):
            chosen = [column for column in headed if _is_chosen_heading(column.heading, name)]
            if len(chosen) != 1:
                raise InputError(option, f"Line {line} must have one heading '{name}'; it has {len(chosen)}.")
            columns[role] = chosen[0]
    settled = set(columns) | (set(TEMPERATURES) if request.temperature_column else set())
    has_mean = any(column.meaning.role == "mean temperature" for column in headed)
    # NOAA's own column wins over one that was added beside it.
    for column in sorted(headed, key=lambda column: not _is_noaas(column)):
        if column.meaning.role and column.meaning.role not in settled:
            first = columns.setdefault(column.meaning.role, column)
            if first is not column and _are_rivals(first, column) and not _columns_agree(first, column, rows):
                if has_mean and column.meaning.role in set(TEMPERATURES) - {"mean temperature"}:
                    # Beside a mean, extremes only fill its gaps, so unclear ones can be left out.
                    settled.add(column.meaning.role)
                    del columns[column.meaning.role]
                    continue
                raise InputError(
                    "file",
                    f"Line {line}: there are two columns for the {column.meaning.role}, '{first.heading}' and "
                    f"'{column.heading}', and they differ. Remove one, or name the column to read.",
                    cause="ambiguous_column",
                    choices=_offer_columns(column.meaning.role, [first, column]),
                )
    # Rain alone leaves the snow out.
    for role in (*RUNNING_TOTALS, "rain"):
        if other := columns.pop(role, None):
            columns.setdefault("precipitation", other)
    if "precipitation" not in columns:
        raise _missing_column_error("no PRCP column, nor another of precipitation", "precipitation", headed)
    if "mean temperature" not in columns and not set(TEMPERATURES[1:]) <= set(columns):
        raise _missing_column_error(
            "no TAVG column, nor TMAX and TMIN, nor another of temperature", "mean temperature", headed
        )
    return columns


def _is_noaas(column: HeadedColumn) -> bool:
    return _NOAA_NAME.fullmatch(spelled_out(column.heading)) is not None


def _are_rivals(one: HeadedColumn, other: HeadedColumn) -> bool:
    return _is_noaas(one) == _is_noaas(other) and one.meaning.role not in ("name", "year", "month", "day")


def _columns_agree(one: HeadedColumn, other: HeadedColumn, rows: list[Row]) -> bool:
    return one.meaning == other.meaning and all(row.cell(one.position) == row.cell(other.position) for row in rows)


def _offer_columns(role: Role, columns: list[HeadedColumn]) -> list[DoubtChoice]:
    option = _CHOSEN_BY.get("precipitation" if role == "rain" else role)
    headings = [column.heading for column in columns]
    return [
        DoubtChoice(label=f"Read '{heading}' as the {role}", option=option, value=heading)
        for heading in headings[:10]
        if option and headings.count(heading) == 1
    ]


def _missing_column_error(what: str, role: Role, headed: list[HeadedColumn]) -> InputError:
    doubts = [
        f"'{each.heading}' was not read, because of '{each.meaning.unknown}'."
        for each in headed
        if each.meaning.unknown
    ]
    mention = "precip|prcp|ppt|pcp|rain" if role == "precipitation" else "temp|t ?(avg|mean)"
    likely = [
        each
        for each in headed
        if each.meaning.unknown not in ("", "attributes") and re.search(mention, spelled_out(each.heading))
    ]
    advice = "Reword the heading, or name the column to read." if doubts else "Add it to the export."
    return InputError(
        "file",
        " ".join([f"There is {what}.", *doubts[:5], advice]),
        cause="missing_column",
        choices=_offer_columns(role, likely),
    )


def _left_out(column: HeadedColumn) -> WeatherColumn:
    reason = "The index does not need it."
    if column.meaning.role:
        reason = f"Another column gives the {column.meaning.role}."
    elif column.meaning.unknown == "attributes":
        reason = "It holds NOAA's flags, and no weather."
    elif column.meaning.unknown:
        reason = f"Its heading has '{column.meaning.unknown}', so it may be another quantity."
    return WeatherColumn(heading=column.heading, reason=reason)


def _latitude_in(title: list[Row]) -> float | None:
    """PRISM writes "Location: Lat: 29.4246 Lon: ..." above its header. Degrees with minutes are not read."""
    found = [match for row in title for cell in row.cells[:20] for match in _LATITUDE.finditer(cell[:500])]
    if len(found) != 1 or (found[0][2] or "S") not in "sS":
        return None
    return parse_number(found[0][1]) * (-1 if found[0][2] else 1)
