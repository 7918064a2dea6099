"""The working of a water balance."""

import calendar

from app.climate.balance import thornthwaite
from app.climate.balance.models import INDICES, BalanceAnswer, Formula, Water, Weather, name_index_field
from app.climate.balance.thornthwaite import PAPER
from app.core.equations import Line
from app.core.units import INCHES
from app.core.working import Working


def index_line(formula: Formula, water: Water) -> Line:
    """The index of a year's totals."""
    totals = {"P": water.precipitation, "PE": water.potential_evapotranspiration}
    totals |= {"S": water.surplus, "D": water.deficit}
    return INDICES[formula].line(**{symbol: totals[symbol] for symbol in INDICES[formula].parameters})


def explain_years(weather: Weather, answer: BalanceAnswer, working: Working) -> None:
    """Record the working of the water balance, year by year."""
    for row, year in enumerate(answer.years):
        temperature = weather.temperature[row]
        heat = working.step(
            "I",
            f"Heat index, year {year.year}",
            float(thornthwaite.heat_index(temperature)),
            equation="the sum of (T / 5)^1.514 over the months above 0 °C",
            inputs={f"T_{month + 1}": (value, "°C") for month, value in enumerate(temperature.tolist())},
            source=PAPER,
            basis="printed",
            kind="numerical",
        )
        exponent = working.apply(thornthwaite.exponent, heat, name=f"Exponent, year {year.year}")
        # A long record would repeat the same lines thousands of times.
        if row == 0:
            _explain_months(weather, heat, exponent, working)
        working.write(index_line(answer.formula, year), f"years.{row}.index", f"Moisture index, year {year.year}")


def _explain_months(weather: Weather, heat: float, exponent: float, working: Working) -> None:
    daylight = thornthwaite.daylight_factor(weather.latitude).tolist()
    for month, temperature in enumerate(weather.temperature[0].tolist()):
        if temperature < thornthwaite.HOT_FROM_C:
            line = thornthwaite.mild_month.line(max(temperature, 0), heat, exponent)
        else:
            line = thornthwaite.hot_month.line(min(temperature, thornthwaite.HOTTEST_C))
        when = f"{calendar.month_name[month + 1]} of year {weather.years[0]}"
        working.apply(
            thornthwaite.adjust_for_daylight,
            working.write(line, name=f"{line.name}, {when}"),
            daylight[month],
            field=f"water_balance.{month}.potential_evapotranspiration",
            name=f"Potential evapotranspiration, {when}",
        )


def explain_record(answer: BalanceAnswer, store: float, working: Working) -> None:
    """Record the working from the whole record's totals to its index."""
    annual = answer.annual
    for symbol, field, value, summed in (
        ("P", "precipitation", annual.precipitation, "precipitation"),
        ("PE", "potential_evapotranspiration", annual.potential_evapotranspiration, "potential evapotranspiration"),
        ("S", "surplus", annual.surplus, "spare rain that the full store cannot take"),
        ("D", "deficit", annual.deficit, "demand that the empty store cannot supply"),
    ):
        working.step(
            symbol,
            f"Yearly {field.replace('_', ' ')}",
            value,
            INCHES,
            equation=f"each month's {summed}, summed and divided by the years",
            inputs={"years": len(answer.years), **({"store": (store, "mm")} if "store" in summed else {})},
            source=PAPER,
            basis="printed",
            kind="numerical",
            field=f"annual.{field}",
        )
    for formula in INDICES:
        line = index_line(formula, answer.annual)
        working.write(line, f"indices.{name_index_field(formula)}", f"Moisture index by {line.source}")
    working.write(index_line(answer.formula, answer.annual), "index")
