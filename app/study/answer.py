"""What a study answers."""

from typing import Annotated, Literal

from pydantic import Field

from app.climate.balance.models import BalanceAnswer
from app.core.models import Answer, Basis, Edition, Mode, Model
from app.core.units import FEET, INCHES, PERCENT, Units
from app.floor.answer import FloorAnswer
from app.lab.models import LabImport
from app.plate.answer import AnalysisAnswer
from app.plate.dxf.outline import OutlineAnswer
from app.plate.model.drawing import AnalysisSlab
from app.plate.verification.answer import DesignAnswer
from app.site.borings import BoringsAnswer
from app.site.methods.seasonal import SeasonalAnswer
from app.site.movement.foundation import FoundationType
from app.site.movement.lifts import OtherLift
from app.site.parameters import SiteAnswer
from app.soil.lift import Lift, Mounds
from app.soil.sent_answers import SoilBases
from app.study.acceptance import AcceptedWarning
from app.study.evidence.fill_costs import FillCosts
from app.study.evidence.slab_kinds import SlabKind

Outcome = Literal["passes", "review", "fails", "no_slab"]
Standing = Literal["measured", "given", "estimated", "assumed"]


class StudyVerdict(Model):
    outcome: Outcome = Field(
        description="`passes`: every check passes, and each critical warning is accepted. `review`: the checks pass, "
        "but a critical warning stands. `fails`: a check fails, or the checks do not show that the slab passes, as "
        "for a job outside the method. `no_slab`: nothing was checked."
    )
    headline: str = Field(description="The verdict in a few words.")
    reason: str = Field(description="What it rests on, in a sentence or two.")
    acceptable: list[str] = Field([], description="The codes of the critical warnings that an engineer may accept.")


class StudySoil(Model):
    """It can be sent on as the `soil` of a slab."""

    units: Units = Field(description="The answer's units, repeated so that this can be sent on by itself.")
    center_lift: Lift | None = Field(description="The edges dry and drop.")
    edge_lift: Lift | None = Field(description="The edges wet and rise.")
    mounds: Mounds | None = Field(description="The soil's surface, where it was computed.")
    effective_swell: Annotated[float | None, INCHES("SOGAD's ES.")]
    unsupported_length: Annotated[float | None, FEET("SOGAD's UL.")]
    settlement: Annotated[float | None, INCHES("Of compressible soil.")]
    frost_heave: Lift | None = Field(description="Heave as y_m.")
    edition: Edition | None = Field(description="The edition that these values were worked out by, if that is known.")
    bases: SoilBases | None = Field(None, description="How far to trust each value, which a slab then repeats.")


class DesignValue(Model):
    """How far to trust one mode of `design_soil`."""

    mode: Mode = Field(description="The mode.")
    e_m_basis: Basis = Field(description="Of its e_m.")
    y_m_basis: Basis = Field(description="Of its y_m.")
    source: str = Field(description="Where they come from, in words.")


class StudyMethod(Model):
    """One way to find the soil's movement, on the borings that govern."""

    method: str = Field(description="An edition, a suction case, or another method's name.")
    label: str = Field(description="Its name, in words.")
    used: bool = Field(description="Whether these are the site's values.")
    center_lift: OtherLift | None = Field(None, description="Null where the method gives no e_m and y_m.")
    edge_lift: OtherLift | None = Field(None, description="Null where the method gives no e_m and y_m.")
    movement: Annotated[float | None, INCHES("An effective swell or a heave. Neither is a y_m.")] = None
    remark: str = Field("", description="What the values mean, or what the method lacks.")


class MovementSpan(Model):
    low: Annotated[float, INCHES("The least y_m.")]
    high: Annotated[float, INCHES("The greatest y_m.")]


class StudySensitivity(Model):
    """How far y_m moves when one input is varied and the others are held."""

    input: str = Field(description="The input, in words.")
    varied: str = Field(description="The values that were tried, and why those.")
    center_lift: MovementSpan = Field(description="In center lift.")
    edge_lift: MovementSpan = Field(description="In edge lift.")
    settled_by: str = Field(description="The test or decision that would remove the doubt.")


class StudyInput(Model):
    item: str = Field(description="The input, in words.")
    standing: Standing = Field(
        description="`measured`: a test result. `given`: the caller's own value. `estimated`: worked out from "
        "something else. `assumed`: a default."
    )
    detail: str = Field(description="Its value, and where that came from.")


class StudyRecommendation(Model):
    kind: Literal["fill", "barrier", "foundation"] = Field(
        description="Select fill in place of the clay, a moisture barrier, or another kind of foundation."
    )
    text: str = Field(description="What to do and what it gives, in full sentences.")
    depth: Annotated[float | None, FEET("Of the fill or the barrier; 0 for an apron; null where none will do.")]
    center_lift: OtherLift | None = Field(description="The site's values once it is built.")
    edge_lift: OtherLift | None = Field(description="The site's values once it is built.")
    heave: Annotated[float | None, INCHES("The deep heave on that fill; null if it is not known.")] = None
    in_design_soil: bool = Field(description="Whether `design_soil` already counts on it, so that it must be built.")


class Findings(Answer):
    """What a study adds to the answers of its parts."""

    passes: bool | None = Field(description="False if the verdict is `fails`; null if it is `no_slab`.")
    verdict: StudyVerdict = Field(description="The one verdict, as the page, the report and the command show it.")
    accepted: list[AcceptedWarning] = Field([], description="The warnings that the engineer accepted, and why.")
    design_soil: StudySoil | None = Field(
        description="The movement that the slab was checked for or, with no slab, that it should be designed for."
    )
    design_soil_source: str | None = Field(description="Where those values come from, in words.")
    design_values: list[DesignValue] = Field([], description="The basis and the source of each mode's values.")
    deep_heave: Annotated[float | None, INCHES("The site's heave, after any fill; null if it is not known.")] = None
    effective_pi: Annotated[float | None, PERCENT("The site's effective plasticity index. Nothing uses it.")] = None
    foundation_type: FoundationType | None = Field(None, description="The kind of foundation that the site calls for.")
    passing_slab: AnalysisSlab | None = Field(
        None, description="Where a slab of given sizes fails: the cheapest on its plan that passes the same checks."
    )
    slab_kinds: list[SlabKind] = Field([], description="With `compare_slab_kinds`: the designed slab, then the other.")
    methods: list[StudyMethod] = Field([], description="Every method, side by side.")
    suction_cases: list[StudyMethod] = Field([], description="Both cases of `pti-2008`, where that is the edition.")
    sensitivity: list[StudySensitivity] = Field([], description="The input that moves y_m most comes first.")
    inputs: list[StudyInput] = Field([], description="What was measured, given, estimated and assumed.")
    recommendations: list[StudyRecommendation] = Field([], description="Ways to lessen the movement, or to avoid it.")
    fill_costs: FillCosts | None = Field(None, description="With `fill_price`: each depth of fill, and its slab.")


class StudyAnswer(Findings):
    climate: BalanceAnswer | None = Field(None, description="What POST /v1/climate/thornthwaite answers.")
    lab: LabImport | None = Field(None, description="What /v1/lab/import answers.")
    site: SiteAnswer | BoringsAnswer | None = Field(
        None, description="What /v1/soil/parameters answers for layers, or /v1/soil/borings for borings or a file."
    )
    seasonal: SeasonalAnswer | None = Field(None, description="What /v1/soil/seasonal-movement answers.")
    plan: OutlineAnswer | None = Field(None, description="What /v1/slab/outline answers.")
    design: DesignAnswer | None = Field(None, description="What /v1/slab/design answers.")
    analysis: AnalysisAnswer | None = Field(
        None, description="What /v1/slab/analysis answers. With no `analysis` in the request, the design's plate check."
    )
    floor: FloorAnswer | None = Field(None, description="What /v1/slab/floor answers.")
