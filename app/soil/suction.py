"""`/v1/soil/equilibrium-suction`: what the climate alone says of the ground."""

from typing import Annotated

from pydantic import ConfigDict, Field

from app.core.earlier_answers import EDITION_NAMED, EarlierAnswer, carry_over, find_named_edition
from app.core.errors import InputError
from app.core.models import Answer, Model
from app.core.units import INCHES_PER_MONTH, NUMBER, PF
from app.core.working import Working
from app.soil import warnings
from app.soil.charts.by_index import KILOPASCALS, e_m_at, suction_at, suction_kpa, velocity_at
from app.soil.charts.curves import THORNTHWAITE_INDEX, ChartedRequest, Charts
from app.soil.editions import warn_if_rebuilt
from app.soil.lift import EdgeDistance

INDEX_ERROR = NUMBER("One standard error of the index, where it was read from the map.", 0, 1000)


class SentIndices(Model):
    model_config = ConfigDict(extra="ignore")

    thornthwaite_1948: Annotated[float, THORNTHWAITE_INDEX]


class SentClimate(EarlierAnswer):
    """Either Thornthwaite answer, as it came."""

    index: Annotated[float, THORNTHWAITE_INDEX]
    indices: SentIndices | None = Field(None, description="Of monthly weather, by each formula.")
    uncertainty: Annotated[float | None, INDEX_ERROR] = None

    @property
    def charted_index(self) -> float:
        """The charts were drawn for the formula of 1948, whichever one the caller asked the climate for."""
        return self.indices.thornthwaite_1948 if self.indices else self.index


class SuctionRequest(ChartedRequest):
    thornthwaite_index: Annotated[float | None, THORNTHWAITE_INDEX] = None
    climate: SentClimate | None = Field(None, description="Either Thornthwaite answer, in place of the index.")


class Distance(Model):
    e_m: EdgeDistance


class SuctionAnswer(Answer):
    thornthwaite_index: float = Field(description="The index, as sent.")
    index_uncertainty: Annotated[float | None, INDEX_ERROR] = None
    suction_pf: Annotated[float, PF("Equilibrium suction.")]
    suction_kpa: Annotated[float, KILOPASCALS("The same suction as a pressure.")]
    center_lift: Distance = Field(description="e_m for center lift.")
    edge_lift: Distance = Field(description="e_m for edge lift.")
    velocity: Annotated[float, INCHES_PER_MONTH("Moisture velocity.")]
    edition_named: bool = EDITION_NAMED


def equilibrium_suction(request: SuctionRequest, working: Working) -> SuctionAnswer:
    """The suction at the foot of the active zone, with e_m and the moisture velocity, for a Thornthwaite index."""
    index, error = request.thornthwaite_index, None
    if index is None:
        if request.climate is None:
            raise InputError("thornthwaite_index", "Give the index, or a climate's answer to take it from.")
        index, error = request.climate.charted_index, request.climate.uncertainty
    earlier = [request.climate] if request.climate else []
    named = find_named_edition(request, earlier)
    edition = named or request.edition
    charts = Charts(edition, request.charts, working)
    suction = suction_at(index, charts, working)
    warn_if_rebuilt(edition, working)
    if charts.rules.method == "envelope":
        working.warn(warnings.E_M_NEEDS_SOIL)
    answer = SuctionAnswer(
        edition=edition,
        edition_named=named is not None,
        thornthwaite_index=index,
        index_uncertainty=error,
        suction_pf=suction,
        suction_kpa=suction_kpa(suction),
        center_lift=Distance(e_m=e_m_at(index, "center_lift", charts, working)),
        edge_lift=Distance(e_m=e_m_at(index, "edge_lift", charts, working)),
        velocity=velocity_at(index, charts.rules, working),
    )
    if request.thornthwaite_index is None:
        carry_over(earlier, working)
    return answer
