"""A record's months in °C and mm. Days are summed or averaged, and nothing is filled in."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from statistics import fmean

from app.climate import warnings
from app.climate.balance.models import COLDEST_F, HOTTEST_F, WETTEST_IN
from app.climate.exports.columns import HeadedColumn
from app.climate.exports.dates import days_in
from app.climate.exports.headings import TEMPERATURES, Role, Unit
from app.climate.exports.readings import WeatherReading, WeatherRecord, listed_lines
from app.core.display.formatting import format_number
from app.core.errors import InputError
from app.core.units import FAHRENHEIT, INCHES, Quantity
from app.core.working import Working

# A missing day hardly moves a mean temperature, but it may have had the month's one storm.
MOST_DAYS_WITHOUT_TEMPERATURE = 5
# A little beyond the records for a day, in °F and inches.
_COLDEST_DAY, _HOTTEST_DAY, _WETTEST_DAY = -98.0, 140.0, 75.0
# In °C: what rounding to whole degrees can explain.
_ROUNDING = 1.0


@dataclass(frozen=True)
class WholeMonth:
    line: int
    temperature: float
    precipitation: float
    days_without_temperature: int = 0


def whole_months(
    record: WeatherRecord, units: dict[Role, Unit], rain: HeadedColumn, working: Working
) -> dict[tuple[int, int], WholeMonth]:
    """Those with both temperature and precipitation, by year and month."""
    period = "day" if record.is_daily else "month"
    if rain.meaning.period not in (None, period) and not rain.meaning.is_rate:
        raise InputError(
            "file", f"Column '{rain.heading}' is for a {rain.meaning.period}, but each row is a {period}. Correct one."
        )
    rows: dict[tuple[int, int], list[tuple[int, float | None, float | None]]] = defaultdict(list)
    contradictions = []
    for reading in record.readings:
        metric = {role: _convert_to_metric(reading, role, units[role], record.is_daily) for role in reading.values}
        mean, high, low = (metric.get(role) for role in TEMPERATURES)
        if high is not None and low is not None:
            # NOAA's daily mean may be of another 24 hours than the day's extremes.
            between = low if mean is None or record.is_daily else mean
            if not low - _ROUNDING <= between <= high + _ROUNDING:
                contradictions.append(str(reading.line))
            mean = (high + low) / 2 if mean is None else mean
        rows[reading.date[:2]].append((reading.line, mean, metric.get("precipitation")))
    if contradictions:
        working.warn(
            warnings.TEMPERATURES_DISAGREE,
            severity="critical" if len(contradictions) > len(record.readings) / 20 else "caution",
            lines=listed_lines(contradictions),
        )
    months = {}
    for month, days in rows.items():
        needed = days_in(*month) if record.is_daily else 1
        temperatures = [mean for _, mean, _ in days if mean is not None]
        amounts = [amount for _, _, amount in days if amount is not None]
        lacking = max(needed - len(temperatures), 0)
        if temperatures and lacking <= MOST_DAYS_WITHOUT_TEMPERATURE and len(amounts) >= needed:
            total = sum(amounts) * (days_in(*month) if rain.meaning.is_rate and not record.is_daily else 1)
            months[month] = WholeMonth(days[0][0], fmean(temperatures), total, lacking)
    return months


def _convert_to_metric(reading: WeatherReading, role: Role, unit: Unit, is_daily: bool) -> float:
    if role == "precipitation":
        quantity, low, high = INCHES, 0.0, _WETTEST_DAY if is_daily else WETTEST_IN
    elif is_daily or role != "mean temperature":
        quantity, low, high = FAHRENHEIT, _COLDEST_DAY, _HOTTEST_DAY
    else:
        quantity, low, high = FAHRENHEIT, COLDEST_F, HOTTEST_F
    value = reading.values[role] * unit.scale
    if unit.system == "si":
        low, high = _in_si(quantity, low, high)
    only_a_check = role in TEMPERATURES[1:] and TEMPERATURES[0] in reading.values
    if not low <= value <= high and not only_a_check:
        raise InputError(
            "file",
            f"Line {reading.line}: a {'day' if is_daily else 'month'}'s {role.removeprefix('mean ')} must be from "
            f"{format_number(low, 6)} to {format_number(high, 6)} {quantity.unit(unit.system)}; got "
            f"{format_number(value, 6)}. Check the file's units, and whether its values are in tenths.",
        )
    return value if unit.system == "si" else quantity.to_si(value)


@cache
def _in_si(quantity: Quantity, *bounds: float) -> list[float]:
    return [quantity.to_si(bound) for bound in bounds]
