"""Monthly values that are within the physical bounds, and still probably not the site's weather."""

import numpy as np

from app.climate import warnings
from app.climate.balance.models import Weather
from app.core.errors import InputError
from app.core.units import FAHRENHEIT, INCHES, Quantity, Units
from app.core.working import Working

# What data sets write for "missing", where it could pass for weather.
FILL_VALUES = (-9.0, -9.9, -9.99, 99.0, 99.9, 99.99, 999.0, 999.9, 999.99)
_TEMPERATURE_SPIKE_F = 27.0
_RAIN_SPIKE = 2.0

_BARELY_THAWED_C = 5.0
_DRIEST_USUAL_MM, _WETTEST_USUAL_MM = 70.0, 4000.0
_JUMP_C = 25.0
_TROPIC = 23.5


def refuse_fill_values(temperature: list[float], precipitation: list[float], units: Units) -> None:
    """99.9 °F is July in Death Valley and a gap in Ohio: a fill value is refused only where it stands out."""
    for month in _fill_like(temperature, FAHRENHEIT, units):
        beside = (temperature[month - 1], temperature[(month + 1) % len(temperature)])
        if min(abs(temperature[month] - other) for other in beside) > _TEMPERATURE_SPIKE_F:
            raise _fill_error(f"temperature.{month}", FAHRENHEIT.show(temperature[month], 5))
    suspects = _fill_like(precipitation, INCHES, units)
    wettest = np.delete(precipitation, suspects).max(initial=0)
    for month in suspects:
        if precipitation[month] > max(_RAIN_SPIKE * wettest, INCHES.from_si(500)):
            raise _fill_error(f"precipitation.{month}", INCHES.show(precipitation[month], 5))


def _fill_like(values: list[float], quantity: Quantity, units: Units) -> list[int]:
    return [month for month, value in enumerate(values) if round(quantity.expressed(value, units), 6) in FILL_VALUES]


def _fill_error(field: str, shown: str) -> InputError:
    return InputError(
        field, f"{shown} looks like a mark for missing data. Send the real value, or leave that year out."
    )


def warn_if_unusual(weather: Weather, field: str, working: Working) -> None:
    """`field` is where the caller sent the temperatures."""
    temperature, latitude = weather.temperature, weather.latitude
    if temperature.max(axis=1).min() < _BARELY_THAWED_C:
        working.warn(
            warnings.BARELY_THAWED, fields=[field], temperature=(FAHRENHEIT.from_si(_BARELY_THAWED_C), FAHRENHEIT)
        )
    jump = np.abs(np.diff(temperature, axis=1))
    if jump.max() > _JUMP_C:
        row, month = np.unravel_index(jump.argmax(), jump.shape)
        working.warn(
            warnings.TEMPERATURE_JUMP,
            fields=[field],
            month=int(month) + 1,
            next_month=int(month) + 2,
            year=weather.years[row],
        )
    normal = temperature.mean(axis=0)
    july_less_january = normal[5:8].mean() - normal[[11, 0, 1]].mean()
    if abs(latitude) > _TROPIC and july_less_january * np.sign(latitude) < 1:
        working.warn(
            warnings.SEASONS_DO_NOT_FIT,
            fields=["latitude", field],
            latitude=latitude,
            month="July" if latitude > 0 else "January",
        )
    _warn_about_rain(weather, "precipitation" if field == "temperature" else field, working)


def _warn_about_rain(weather: Weather, field: str, working: Working) -> None:
    yearly = weather.precipitation.sum(axis=1)
    if not _DRIEST_USUAL_MM <= yearly.mean() <= _WETTEST_USUAL_MM:
        working.warn(warnings.UNUSUAL_PRECIPITATION, fields=[field], total=(INCHES.from_si(yearly.mean()), INCHES, 3))
    elif rainless := [str(year) for year, total in zip(weather.years, yearly, strict=True) if total == 0]:
        working.warn(warnings.YEAR_WITHOUT_RAIN, fields=[field], years=rainless[:10])
    if (np.diff(weather.precipitation, axis=1) > 0).all():
        working.warn(warnings.PRECIPITATION_ACCUMULATES, fields=[field])
