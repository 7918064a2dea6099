"""The unit of each column of weather. One that the heading states is used; NOAA's exports state none."""

import numpy as np

from app.climate import warnings
from app.climate.balance.models import HOTTEST_F
from app.climate.exports import headings
from app.climate.exports.columns import WeatherTable
from app.climate.exports.headings import TEMPERATURES, Role, Unit
from app.climate.exports.models import NoaaRequest
from app.climate.exports.readings import WeatherRecord
from app.core.errors import DoubtChoice, InputError
from app.core.working import Working

# Temperature and precipitation.
_US, _SI = (headings.FAHRENHEIT, headings.INCHES), (headings.CELSIUS, headings.MILLIMETRES)
_TENTHS = (headings.TENTHS_OF_CELSIUS, headings.TENTHS_OF_MM)
_US_NORMALS = (headings.TENTHS_OF_FAHRENHEIT, headings.HUNDREDTHS_OF_INCH)
# No month averages over 45 °C; and a place that is seldom over 45 °F has no month of 40 inches.
_TOO_WARM_FOR_CELSIUS, _TOO_WET_FOR_INCHES = 45, 40
_UNCLEAR = "units_unclear"


def column_units(
    table: WeatherTable, record: WeatherRecord, request: NoaaRequest, working: Working
) -> dict[Role, Unit]:
    """Return the unit of each column of weather: as stated, as the caller says, or as its values show."""
    stated = {
        role: column.meaning.unit
        for role, column in table.columns.items()
        if role == "precipitation" or role in TEMPERATURES
    }
    known = {role: unit for role, unit in stated.items() if unit}
    if len(known) == len(stated):
        if request.file_units and all(unit.system != request.file_units for unit in known.values()):
            raise InputError("file_units", "The file's headings state other units. Leave this out, or correct them.")
        return known
    if _are_scaled_us_normals(table, record, known, request):
        pair = _US_NORMALS
    elif request.tenths or (
        request.tenths is None and request.file_units != "us" and _is_in_tenths(record, known, request)
    ):
        pair = _TENTHS
    else:
        pair = {"us": _US, "si": _SI}[request.file_units] if request.file_units else _told_from_values(record, known)
    assumed = {role: pair[role == "precipitation"] for role in stated if role not in known}
    if not request.tenths and (pair in (_TENTHS, _US_NORMALS) or not request.file_units):
        names = sorted({unit.name for unit in assumed.values()}, reverse=True)
        working.warn(
            warnings.FILE_UNITS_INFERRED, fields=["file_units", "tenths"] if record.is_daily else None, units=names
        )
    return known | assumed


def _find_warm_temperature(record: WeatherRecord, known: dict[Role, Unit]) -> float | None:
    """The upper quartile of the mean temperatures that have no unit: one mistyped value must not sway the rest."""
    means = []
    for reading in record.readings:
        mean, high, low = (None if role in known else reading.values.get(role) for role in TEMPERATURES)
        if mean is not None:
            means.append(mean)
        elif high is not None and low is not None:
            means.append((high + low) / 2)
    return float(np.percentile(means, 75)) if means else None


def _are_scaled_us_normals(
    table: WeatherTable, record: WeatherRecord, known: dict[Role, Unit], request: NoaaRequest
) -> bool:
    """NOAA's normals for 1981-2010 are whole tenths of °F and hundredths of an inch."""
    is_whole = all(value.is_integer() for reading in record.readings for value in reading.values.values())
    warm = _find_warm_temperature(record, known) or 0
    if (
        known
        or request.tenths is not None
        or not table.columns["precipitation"].meaning.is_normal
        or not is_whole
        or warm <= HOTTEST_F
    ):
        return False
    if warm <= 10 * _TOO_WARM_FOR_CELSIUS and request.file_units != "us":
        choices = [_build_choice("Tenths of °F, and hundredths of an inch", "file_units", "us"), _IN_TENTHS]
        raise InputError(
            "file_units", "The values could be in tenths of °F or of °C. Say which.", cause=_UNCLEAR, choices=choices
        )
    return request.file_units != "si"


def _build_choice(label: str, option: str, value: str) -> DoubtChoice:
    return DoubtChoice(label=label, option=option, value=value)


_IN_TENTHS = _build_choice("Tenths of °C and of mm", "tenths", "true")


def _is_in_tenths(record: WeatherRecord, known: dict[Role, Unit], request: NoaaRequest) -> bool:
    """NOAA's raw daily files hold whole numbers only. A day's rain in inches is never always whole."""
    values = [value for reading in record.readings for value in reading.values.values()]
    if known or not record.is_daily or not all(value.is_integer() for value in values):
        return False
    warm = _find_warm_temperature(record, known) or 0
    if warm > (_TOO_WARM_FOR_CELSIUS if request.file_units else HOTTEST_F):
        return True
    raise InputError(
        "tenths",
        "Every value is a whole number. Say whether they are in tenths of °C and of mm.",
        cause=_UNCLEAR,
        choices=[_IN_TENTHS, _build_choice("Whole units", "tenths", "false")],
    )


def _told_from_values(record: WeatherRecord, known: dict[Role, Unit]) -> tuple[Unit, Unit]:
    warm = _find_warm_temperature(record, known)
    systems = {unit.system for unit in known.values()}
    in_fahrenheit = systems == {"us"} if warm is None else warm > _TOO_WARM_FOR_CELSIUS
    if in_fahrenheit:
        return _US
    if systems == {"si"} and "precipitation" in known:
        return _SI
    months: dict[tuple[int, int], float] = {}
    for reading in record.readings:
        months[reading.date[:2]] = months.get(reading.date[:2], 0) + reading.values.get("precipitation", 0)
    if "precipitation" not in known and max(months.values()) >= _TOO_WET_FOR_INCHES:
        return _SI
    raise InputError(
        "file_units",
        "The values could be °F and inches, or °C and mm. Say whether they are US or SI.",
        cause=_UNCLEAR,
        choices=[_build_choice("°F and inches", "file_units", "us"), _build_choice("°C and mm", "file_units", "si")],
    )
