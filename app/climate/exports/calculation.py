"""The Thornthwaite index from a sheet of daily or monthly weather."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from app.climate import warnings
from app.climate.balance.models import Weather
from app.climate.balance.plausibility import refuse_fill_values
from app.climate.balance.water_balance import SHORT_RECORD_YEARS, balance_answer, warn_if_short
from app.climate.exports.columns import find_table
from app.climate.exports.dates import NORMAL_YEAR
from app.climate.exports.file_units import column_units
from app.climate.exports.headings import Unit
from app.climate.exports.models import IncompleteYear, NoaaAnswer, NoaaRequest, WeatherColumn
from app.climate.exports.months import WholeMonth, whole_months
from app.climate.exports.readings import WeatherRecord, read_record
from app.core.display.formatting import format_number
from app.core.errors import DoubtChoice, InputError
from app.core.units import FAHRENHEIT, INCHES, messages_in_units
from app.core.working import Working
from app.files.limits import collector_paused

_CAUSES_OF_GAPS = (warnings.CELLS_NOT_READ.code, warnings.FLAGGED_VALUES.code)


@collector_paused()
def index_from_export(content: bytes, request: NoaaRequest, working: Working) -> NoaaAnswer:
    """Work out the index from the whole years in a file of weather."""
    table = find_table(content, request, working)
    record = read_record(table, request.station, working)
    latitude = _choose_latitude(record, request)
    span = _years_asked_for(record, request)
    units = column_units(table, record, request, working)
    chosen = replace(record, readings=[reading for reading in record.readings if reading.date.year in span])
    months = whole_months(chosen, units, table.columns["precipitation"], working)
    missing = {year: [month for month in range(1, 13) if (year, month) not in months] for year in span}
    years = _whole_years(missing, record, working)
    used = [months[year, month] for year in years for month in range(1, 13)]
    if not record.is_daily:
        _refuse_fill_values(used, units["precipitation"])
    if days := sum(month.days_without_temperature for month in used):
        working.warn(warnings.DAYS_WITHOUT_TEMPERATURE, days=days)
    values = np.reshape([(month.temperature, month.precipitation) for month in used], (-1, 12, 2))
    balance = balance_answer(Weather(latitude, years, values[..., 0], values[..., 1]), request, working, "file")
    read = [
        WeatherColumn(heading=column.heading, read_as=role, unit=units[role].name if role in units else None)
        for role, column in table.columns.items()
    ]
    return NoaaAnswer(
        **{name: getattr(balance, name) for name in balance.model_fields_set},
        station=record.station,
        station_name=record.name,
        latitude=latitude,
        file_units=units["precipitation"].system,
        incomplete_years=[IncompleteYear(year=year, missing_months=gaps) for year, gaps in missing.items() if gaps],
        interval="day" if record.is_daily else "month",
        columns=read + table.left_out,
    )


def _choose_latitude(record: WeatherRecord, request: NoaaRequest) -> float:
    if request.latitude is not None:
        return request.latitude
    if record.latitude is None:
        raise InputError(
            "latitude",
            "The file has no latitude, so give the station's. The nearest degree will do.",
            cause="no_latitude",
            choices=[DoubtChoice(label="Give the station's latitude", option="latitude")],
        )
    if abs(record.latitude) > 90:
        raise InputError(
            "file", f"The file's latitude must be from -90 to 90; got {format_number(record.latitude, 6)}."
        )
    return record.latitude


def _years_asked_for(record: WeatherRecord, request: NoaaRequest) -> range:
    years = [reading.date.year for reading in record.readings]
    first, last = min(years), max(years)
    if first == NORMAL_YEAR and (request.first_year or request.last_year):
        raise InputError("first_year" if request.first_year else "last_year", "Normals have no years to choose from.")
    span = range(request.first_year or first, (request.last_year or last) + 1)
    if not span or span[0] > last or span[-1] < first:
        raise InputError("first_year" if request.first_year else "last_year", f"The file covers {first} to {last}.")
    return span


def _whole_years(missing: dict[int, list[int]], record: WeatherRecord, working: Working) -> list[int]:
    years = [year for year, gaps in missing.items() if not gaps]
    rule = " A month needs every day's precipitation." if record.is_daily else ""
    if not years:
        best = min(missing, key=lambda year: len(missing[year]))
        which = "The normals lack" if best == NORMAL_YEAR else f"No year is whole. The fullest, {best}, lacks"
        unread = "".join(f" {notice.message}" for notice in working.warnings if notice.code in _CAUSES_OF_GAPS)
        raise InputError(
            "file", f"{which} temperature or precipitation in months {_format_year_spans(missing[best])}.{rule}{unread}"
        )
    if left_out := [year for year, gaps in missing.items() if gaps]:
        working.warn(
            warnings.INCOMPLETE_DAILY_YEARS if record.is_daily else warnings.INCOMPLETE_YEARS,
            severity="caution" if len(years) < SHORT_RECORD_YEARS else "note",
            years=_format_year_spans(left_out),
            used=len(years),
        )
    if len(years) == 1 and years != [NORMAL_YEAR]:
        warn_if_short(1, "file", working)
    return years


def _refuse_fill_values(months: list[WholeMonth], unit: Unit) -> None:
    temperature = [FAHRENHEIT.from_si(month.temperature) for month in months]
    precipitation = [INCHES.from_si(month.precipitation) for month in months]
    try:
        with messages_in_units(unit.system):
            refuse_fill_values(temperature, precipitation, unit.system)
    except InputError as error:
        line = months[int(error.field.rpartition(".")[2])].line
        raise InputError("file", f"Line {line}: {error.message}") from error


def _format_year_spans(numbers: list[int]) -> str:
    """Such as "1896, 1912-1914"."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
