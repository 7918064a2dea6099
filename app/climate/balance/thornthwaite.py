"""Thornthwaite (1948): potential evapotranspiration, the water balance and the moisture index.

In the paper's units, °C and mm. The last axis of every array is the twelve months, January first.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.core.equations import equation
from app.core.units import INCHES, NUMBER, same_in_both

PAPER = "Thornthwaite 1948"
MILLIMETRES = same_in_both("mm")

Array = NDArray[np.float64]
# An equation takes one value or an array of them.
Celsius = Annotated[Any, same_in_both("°C")()]
Millimetres = Annotated[Any, MILLIMETRES()]
# An index is a ratio, so its totals may as well all be in mm.
Total = Annotated[Any, INCHES()]

STORE_MM = 100.0
# No rain at all: the whole demand is deficit.
DRIEST_INDEX = -60.0
HOT_FROM_C = 26.5
# Where the parabola through the paper's table for hot months has its peak.
HOTTEST_C = 32.24 / (2 * 0.43)
HIGHEST_LATITUDE = 50.0
# The sun's center as its upper edge sets, with refraction: the almanac's day, which the paper's table follows.
SUNSET = np.radians(-50 / 60)

DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def heat_index(temperature: Array) -> Array:
    """I = Σ (T/5)^1.514 over the months above 0 °C."""
    return np.asarray(((np.maximum(temperature, 0) / 5) ** 1.514).sum(axis=-1))


@equation("a = 6.75e-7 I³ − 7.71e-5 I² + 1.792e-2 I + 0.49239", NUMBER, PAPER, heat="I")
def exponent(heat: Any) -> Any:
    """Exponent."""
    return 6.75e-7 * heat**3 - 7.71e-5 * heat**2 + 1.792e-2 * heat + 0.49239


@equation("e = 16 (10 T / I)^a, with T at least 0 °C", MILLIMETRES, PAPER, heat="I")
def mild_month(T: Celsius, heat: Any, a: Any) -> Millimetres:
    """Evapotranspiration in 30 days of 12 hours."""
    return 16 * (10 * T / heat) ** a


@equation(
    "e = −415.85 + 32.24 T − 0.43 T², with T at most 37.5 °C",
    MILLIMETRES,
    f"a parabola through the table for hot months in {PAPER}",
    "derived",
)
def hot_month(T: Celsius) -> Millimetres:
    """Evapotranspiration in 30 hot days of 12 hours."""
    return -415.85 + 32.24 * T - 0.43 * T**2


@equation("PE = e c / 25.4, where c is the month's hours of daylight over 360", INCHES, PAPER)
def adjust_for_daylight(e: Millimetres, c: Any) -> Any:
    """Potential evapotranspiration."""
    return e * c / 25.4


def unadjusted_evapotranspiration(temperature: Array) -> Array:
    """The year must have a month above freezing."""
    heat = heat_index(temperature)[..., None]
    mild = mild_month(np.maximum(temperature, 0), heat, exponent(heat))
    return np.asarray(np.where(temperature < HOT_FROM_C, mild, hot_month(np.minimum(temperature, HOTTEST_C))))


def daylight_factor(latitude: ArrayLike) -> Array:
    """(daylight / 12 h) × (days / 30), from sunrise to sunset at mid-month. Declination is FAO 56 Eq. 24."""
    held = np.radians(np.clip(latitude, -HIGHEST_LATITUDE, HIGHEST_LATITUDE))[..., None]
    mid_month = np.cumsum(DAYS) - (DAYS - 1) / 2
    declination = 0.409 * np.sin(2 * np.pi * mid_month / 365 - 1.39)
    cos_sunset = (np.sin(SUNSET) - np.sin(held) * np.sin(declination)) / (np.cos(held) * np.cos(declination))
    hours = 24 / np.pi * np.arccos(cos_sunset)
    return np.asarray(hours / 12 * DAYS / 30)


def evapotranspiration(temperature: Array, latitude: ArrayLike) -> Array:
    """Return each month's potential evapotranspiration in mm, from its mean temperature in °C."""
    return unadjusted_evapotranspiration(temperature) * daylight_factor(latitude)


class Balance(NamedTuple):
    """Month by month; `storage` is at the end of the month."""

    storage: Array
    surplus: Array
    deficit: Array


def water_balance(precipitation: Array, demand: Array, store: float, start: ArrayLike) -> Balance:
    """Spare rain fills the store, and then is surplus. Unmet demand empties it, and then is deficit."""
    gain = precipitation - demand
    storage, surplus, deficit = np.empty_like(gain), np.empty_like(gain), np.empty_like(gain)
    held = np.asarray(start)
    for month in range(gain.shape[-1]):
        water = held + gain[..., month]
        surplus[..., month] = np.maximum(water - store, 0)
        deficit[..., month] = np.maximum(-water, 0)
        storage[..., month] = held = np.clip(water, 0, store)
    return Balance(storage, surplus, deficit)


def steady_balance(precipitation: Array, demand: Array, store: float = STORE_MM) -> Balance:
    """The balance of a year that repeats for ever.

    A year that gains water on the whole must fill the store at some time, and one that loses must empty it. So one
    pass from full, or from empty, ends with the steady December: no iteration is needed.
    """
    gains = (precipitation - demand).sum(axis=-1) >= 0
    first_pass = water_balance(precipitation, demand, store, np.where(gains, store, 0.0))
    return water_balance(precipitation, demand, store, first_pass.storage[..., -1])


def series_balance(precipitation: Array, demand: Array, store: float = STORE_MM) -> Balance:
    """Consecutive years, on the last axis but one. The store starts as their mean year leaves it, and carries over."""
    start = steady_balance(precipitation.mean(axis=-2), demand.mean(axis=-2), store).storage[..., -1]
    end_to_end = (*precipitation.shape[:-2], -1)
    months = water_balance(precipitation.reshape(end_to_end), demand.reshape(end_to_end), store, start)
    return Balance(*(part.reshape(demand.shape) for part in months))


@equation("I_m = (100 S − 60 D) / PE", NUMBER, PAPER)
def index_1948(S: Total, D: Total, PE: Total) -> Any:
    """Moisture index."""
    return (100 * S - 60 * D) / PE


@equation("I_m = 100 (P / PE − 1)", NUMBER, "Thornthwaite and Mather 1955")
def index_1955(P: Total, PE: Total) -> Any:
    """Moisture index."""
    return 100 * (P / PE - 1)


@equation("I_m = 75 (P / PE − 1) + 10", NUMBER, "Witczak 2006", "unverified")
def index_2006(P: Total, PE: Total) -> Any:
    """Moisture index."""
    return 75 * (P / PE - 1) + 10


def yearly_index(temperature: Array, precipitation: Array, latitude: ArrayLike) -> Array:
    """The 1948 index of each of a series of years."""
    demand = evapotranspiration(temperature, latitude)
    balance = series_balance(precipitation, demand)
    return np.asarray(index_1948(balance.surplus.sum(axis=-1), balance.deficit.sum(axis=-1), demand.sum(axis=-1)))
