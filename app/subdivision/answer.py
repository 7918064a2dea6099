"""What a subdivision answers."""

from typing import Annotated, Literal

from pydantic import Field

from app.core.errors import FieldError
from app.core.models import Answer, Model
from app.core.notices import Notice
from app.core.units import FEET, INCHES
from app.plate.model.drawing import AnalysisSlab
from app.slab.answer import Quantities
from app.soil.lift import Lift
from app.study.answer import Outcome, StudySoil
from app.study.evidence.fill_costs import FillDepth

Need = Literal["deep_foundation", "more_tests", "less_movement", "own_design", "correction"]


class LotResult(Model):
    name: str = Field(description="As the sheet has it.")
    line: int | None = Field(None, description="Its first line in the sheet.")
    plan: str | None = Field(None, description="Its house plan.")
    type: str | None = Field(None, description="Its foundation type; null if it stands apart.")
    outcome: Outcome | Literal["error"] = Field(
        description="A study's outcome for this lot on its type's slab. `no_slab`: it stands apart, and no slab was "
        "checked. `error`: it could not be read or worked out."
    )
    needs: Need | None = Field(None, description="What a lot that stands apart needs.")
    reason: str = Field("", description="What the outcome rests on.")
    center_lift: Lift | None = Field(None, description="Its own soil's.")
    edge_lift: Lift | None = Field(None, description="Its own soil's.")
    deep_heave: Annotated[float | None, INCHES("After any fill; null if it is not known.")] = None
    fill_depth: Annotated[float | None, FEET("Of the select fill that its soil counts on.")] = None
    ratio: float | None = Field(None, description="The highest of the design equations' checks on its own soil.")
    cost: float | None = Field(None, description="Of its type's slab.")
    cheapest_fill: FillDepth | None = Field(
        None, description="With `fill_price`: the fill, and a slab of its own, that cost least. Its type ignores this."
    )
    latitude: float | None = Field(None, description="Degrees north, where the sheet gives it.")
    longitude: float | None = Field(None, description="Degrees east, where the sheet gives it.")
    easting: Annotated[float | None, FEET("Where the sheet gives it.")] = None
    northing: Annotated[float | None, FEET("Where the sheet gives it.")] = None
    warnings: list[Notice] = Field([], description="Its critical warnings. Its own study has the lesser ones in full.")
    errors: list[FieldError] = Field([], description="Why it could not be read or worked out.")


class SlabType(Model):
    name: str = Field(description="Its plan's name and a letter, from the lightest up.")
    plan: str = Field(description="Its house plan.")
    lots: list[str] = Field([], description="The lots that it serves.")
    design_soil: StudySoil = Field(description="The worst of the lots that it was designed for, in every value.")
    slab: AnalysisSlab = Field(description="As designed. Design and analysis take it as it is.")
    quantities: Quantities = Field(description="Of one slab.")
    passes: bool = Field(description="On `design_soil`. If not, each lot had a plate check on its own soil.")
    reason: str = Field(description="Its checks on `design_soil`, in a sentence or two.")


class PlanCosts(Model):
    """The last three are by the design equations alone, on which the lots are grouped."""

    name: str = Field(description="The house plan.")
    lots: int = Field(description="How many of its lots have a type.")
    types: int = Field(description="How many types they have.")
    cost: float = Field(description="Of those lots' slabs, as designed.")
    cost_by_equations: float | None = Field(description="Of the lots as they were grouped, before any plate check.")
    one_type_fewer_costs: float | None = Field(description="How much more; null if that cannot be built.")
    one_type_more_saves: float | None = Field(description="How much less.")


class SubdivisionAnswer(Answer):
    """Its warnings are those of the files, and one for each code and severity, with its lots as `places`."""

    summary: str = Field(description="How the lots came out, in a sentence.")
    cost: float = Field(description="Of the slabs of every lot that has a type, without any fill.")
    plans: list[PlanCosts] = Field(description="Each plan's cost, and that of one type more or fewer.")
    types: list[SlabType] = Field(description="The foundation types.")
    lots: list[LotResult] = Field(description="In the order of the sheet.")
