"""What goes into a water balance, and what comes out."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field

from app.climate.balance import thornthwaite
from app.climate.balance.thornthwaite import Array
from app.core.equations import Equation
from app.core.models import Answer, Model, Request
from app.core.units import FAHRENHEIT, INCHES, NUMBER

Formula = Literal["thornthwaite-1948", "thornthwaite-mather-1955", "witczak-2006"]

# Beyond the monthly means of any place that ever thaws, and short of -99, which marks missing data.
COLDEST_F, HOTTEST_F = -94.0, 113.0
WETTEST_IN = 370.0
MOST_YEARS = 300

INDICES: dict[Formula, Equation[..., Any]] = {
    "thornthwaite-1948": thornthwaite.index_1948,
    "thornthwaite-mather-1955": thornthwaite.index_1955,
    "witczak-2006": thornthwaite.index_2006,
}


def name_index_field(formula: Formula) -> str:
    """Return the name of the answer's field that holds a formula's index."""
    return formula.replace("-", "_")


class BalanceOptions(Request):
    formula: Formula = Field(
        "thornthwaite-1948", description="Which formula `index` is by. The design charts were drawn for the default."
    )
    storage_capacity: Annotated[float, INCHES("Water that the soil can store; 100 mm by default.", 0, 40)] = (
        INCHES.from_si(thornthwaite.STORE_MM)
    )


class Water(Model):
    precipitation: Annotated[float, INCHES("P.")]
    potential_evapotranspiration: Annotated[float, INCHES("PE.")]
    surplus: Annotated[float, INCHES("S: what the full store could not take.")]
    deficit: Annotated[float, INCHES("D: what the empty store could not supply.")]


class Month(Water):
    year: int = Field(description="The calendar year, or 1 for the first where none is known.")
    month: int = Field(description="1 is January.")
    temperature: Annotated[float, FAHRENHEIT("Mean temperature.")]
    storage: Annotated[float, INCHES("Water in the store at the end of the month.")]


class Year(Water):
    year: int = Field(description="The calendar year, or 1 for the first where none is known.")
    index: Annotated[float, NUMBER("This year's index, by `formula`.")]


class Indices(Model):
    thornthwaite_1948: Annotated[float, NUMBER("(100 S − 60 D) / PE.")]
    thornthwaite_mather_1955: Annotated[float, NUMBER("100 (P / PE − 1).")]
    witczak_2006: Annotated[float, NUMBER("75 (P / PE − 1) + 10. Unverified: the publication was not available.")]


class BalanceAnswer(Answer):
    index: Annotated[float, NUMBER("The index of the whole record, from the `annual` values, by `formula`.")]
    formula: Formula = Field(description="The formula of `index`.")
    indices: Indices = Field(description="The whole record's index by each formula.")
    index_of_mean_year: Annotated[
        float, NUMBER("The index of the monthly means, as the map has it. Averaging hides floods and droughts.")
    ]
    annual: Water = Field(description="The yearly totals, averaged over the record.")
    years: list[Year] = Field(description="Each year's totals and index.")
    water_balance: list[Month] = Field(description="Every month of the record.")


@dataclass(frozen=True)
class Weather:
    """°C and mm, one row for each of `years`, which rise and may have gaps."""

    latitude: float
    years: list[int]
    temperature: Array
    precipitation: Array
