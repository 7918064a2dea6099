"""What a plate analysis answers. Every place is in the caller's own coordinates."""

from typing import Annotated, Self

from pydantic import Field

from app.core.models import MODES, Answer, Model, in_mode
from app.core.notices import Notice
from app.core.units import FEET, INCHES, KIP_FEET_PER_FOOT, KIPS_PER_FOOT, PCI, PERCENT, POUNDS, PSF, PSI, Feet
from app.plate.request import Procedure, SoilModel
from app.site.parameters import SiteAnswer
from app.slab.checks.ratio import Case, Check
from app.slab.shape.layout import ProfilePoint
from app.slab.shape.outline import Direction

Spot = tuple[Feet, Feet]
# Halving the elements raises a ratio by less than this. benchmarks/houses.py measures it. Shear converges most slowly.
MESH_ERROR, SHEAR_MESH_ERROR = 0.02, 0.10


class PlanRib(Model):
    start: Spot = Field(description="One end of its center line.")
    end: Spot = Field(description="The other end.")
    width: Annotated[float, INCHES("Its width.")]
    depth: Annotated[float, INCHES("From the top of the slab to its bottom.")]


class PlanTendon(Model):
    start: Spot = Field(description="One anchor.")
    end: Spot = Field(description="The other anchor.")
    force: Annotated[float, POUNDS("After every loss but subgrade friction.")]
    profile: list[ProfilePoint] = Field(description="From anchor to anchor, straight between points.")


class PlanRegion(Model):
    outline: list[Spot] = Field(description="The corners, in order.")
    thickness: Annotated[float, INCHES("Of the concrete in it.")]
    drop: Annotated[float, INCHES("Of its top, below the top of the slab.")] = 0.0


class Plan(Model):
    """The slab that was analysed. An opening interrupts any rib or tendon that is shown crossing it."""

    outline: list[Spot] = Field(description="The corners, in order.")
    openings: list[list[Spot]] = Field(description="The corners of each opening.")
    thickness: Annotated[float, INCHES("Between the ribs.")]
    ribs: list[PlanRib] = Field(description="Every rib.")
    tendons: list[PlanTendon] = Field(description="Every tendon. Through a drop it keeps its cover below the top.")
    regions: list[PlanRegion] = Field([], description="Parts of another thickness or level, later over earlier.")
    infill: list[PlanRegion] = Field([], description="Concrete between two ribs whose trenches are dug as one.")


class FieldMesh(Model):
    """The points at which every field is given, and triangles that cover the slab exactly, for contouring."""

    size: Annotated[float, FEET("The longest side of an element.")]
    nodes: int = Field(description="Nodes of the finite-element model.")
    x: Annotated[list[float], FEET("Of each point.")]
    y: Annotated[list[float], FEET("Of each point.")]
    triangles: list[tuple[int, int, int]] = Field(description="Each as the positions of three points in `x` and `y`.")


class Fields(Model):
    """A value for each point of `mesh`."""

    deflection: Annotated[list[float], INCHES("Downward from the unloaded, undisturbed ground.")]
    pressure: Annotated[list[float], PSF("Of the soil. The line reaction of a raised edge is not in it.")]
    contact: list[bool] = Field(description="Whether the slab rests on the soil.")


class Sections(Model):
    """A value for each section, in order. Forces are those in the concrete, prestress included, per unit width."""

    distance: Annotated[list[float], FEET("Along the strip's line, from its start.")]
    width: Annotated[list[float], FEET("Of the section.")]
    moment: Annotated[list[float], KIP_FEET_PER_FOOT("About the centroid; positive puts the bottom in tension.")]
    shear: Annotated[list[float], KIPS_PER_FOOT("Positive where the moment is rising.")]
    axial_force: Annotated[list[float], KIPS_PER_FOOT("Tension is positive.")]
    top_stress: Annotated[list[float], PSI("Tension is positive.")]
    bottom_stress: Annotated[list[float], PSI("Tension is positive.")]
    shear_stress: Annotated[list[float], PSI("On the ribs alone, or on the slab where the section has none.")]


class Strip(Model):
    direction: Direction = Field(description="The way that it runs.")
    start: Spot = Field(description="One end of its line: its rib's center line, or else its own.")
    end: Spot = Field(description="The other end.")
    outline: list[Spot] = Field(description="The corners of its tributary area.")
    sections: Sections = Field(description="The forces and stresses along it.")


class ObliqueRib(Model):
    """A rib that runs neither way, which is checked by its own strains."""

    start: Spot = Field(description="One end of its center line.")
    end: Spot = Field(description="The other end.")
    distance: Annotated[list[float], FEET("Of each section, from the start.")]
    top_stress: Annotated[list[float], PSI("Tension is positive.")]
    bottom_stress: Annotated[list[float], PSI("Tension is positive.")]
    shear_stress: Annotated[list[float], PSI("On the rib alone.")]


class DesignValues(Model):
    moment: Annotated[float, KIP_FEET_PER_FOOT("The largest from loads and soil, over the slab's whole width.")]
    shear: Annotated[float, KIPS_PER_FOOT("Likewise.")]
    deflection: Annotated[float, INCHES("The largest differential deflection along this direction.")]


class DirectionResult(DesignValues):
    """Magnitudes. The moment hogs in center lift and sags in edge lift."""

    equations: DesignValues | None = Field(
        description="The design equations' values for the enclosing rectangle, whose deflection is before prestress. "
        "Null without e_m and y_m, or without a perimeter load."
    )


class PlateCheck(Check):
    at: Spot | None = Field(description="Where it governs; null for the slab as a whole.")

    @property
    def mesh_error(self) -> float:
        """How much finer elements could add to the ratio. A check of the slab as a whole has none to speak of."""
        if not self.at:
            return 0.0
        return SHEAR_MESH_ERROR if self.name.startswith("shear") else MESH_ERROR

    @property
    def is_clear(self) -> bool:
        """Whether it passes by more than the elements' error."""
        return self.ratio <= 1 - self.mesh_error


class Slope(Model):
    ratio: float = Field(description="Rise over run.")
    length: Annotated[float, FEET("From the start to the end.")]
    start: Spot = Field(description="The lower end.")
    end: Spot = Field(description="The higher end.")


class SupportReaction(Model):
    start: Spot = Field(description="A point support's place, or one end of a line.")
    end: Spot = Field(description="The same place, or the other end.")
    reaction: Annotated[float, POUNDS("Upward on the slab, in all. It is 0 where the slab has lifted off.")]


class ModeResult(Model):
    max_deflection: Annotated[float, INCHES("The largest movement, up or down, as a magnitude.")]
    max_deflection_at: Spot = Field(description="Where that is.")
    differential_deflection: Annotated[float, INCHES("From the highest point to the lowest.")]
    deflection_ratio: float = Field(description="The worst strip's differential deflection over its L or 6 β.")
    steepest_slope: float = Field(description="Of the slab's surface, over any length, as rise over run.")
    slope: Slope | None = Field(
        None, description="The steepest over `slope_length` or more; null for a slab that is shorter than that."
    )
    supports: list[SupportReaction] = Field([], description="The request's point supports, and then its lines.")
    max_pressure: Annotated[float, PSF("At any point. It is a local peak, not a bearing pressure to design on.")]
    edge_pressure: Annotated[
        float | None, PSF("Edge lift: the mean pressure on the soil under the edges, over the width of a rib.")
    ] = None
    contact_percent: Annotated[float, PERCENT("Of the slab's area that rests on the soil.")]
    total_load: Annotated[float, POUNDS("Every load, with the slab's own weight.")]
    total_reaction: Annotated[
        float, POUNDS("The soil's pressure summed, with the reactions of a raised edge and of supports.")
    ]
    equilibrium_residual: float = Field(description="|total_reaction / total_load − 1|; never above 1e-6.")
    iterations: int = Field(description="That the last solution took to find the area of contact.")
    gap: Annotated[float | None, FEET("`enhanced-pti`: a, the distance in from the edge that has no contact.")]
    edge_displacement: Annotated[float | None, INCHES("`enhanced-pti`, edge lift: Δ, as finally imposed.")]
    adjustments: list[Notice] = Field(description="What the procedure changed, and why. Each is also a warning.")
    long: DirectionResult = Field(description="Bending along the long way.")
    short: DirectionResult = Field(description="Bending along the short way.")
    checks: list[PlateCheck] = Field(description="Each check, where it governs.")
    strips: list[Strip] = Field(description="The design strips of both directions.")
    oblique_ribs: list[ObliqueRib] = Field(description="Ribs more than 10° from both directions.")
    fields: Fields = Field(description="Deflection, pressure and contact at each point of `mesh`.")


class SettlementResult(ModeResult):
    """The slab on compressible soil, which is a half-space whatever the other modes rest on."""

    soil_modulus: Annotated[float, PSI("E_s that gives the reported settlement.")]
    mesh: FieldMesh = Field(description="Where this case's fields are given.")


class AnalysisAnswer(Answer):
    procedure: Procedure = Field(description="The procedure that was applied.")
    soil_model: SoilModel = Field(description="The soil that the slab rests on.")
    subgrade_modulus: Annotated[
        float | None, PCI("k of the springs. Null on the half-space, and in runs that an older release stored.")
    ] = None
    passes: bool = Field(description="Whether every check that was made passes. See `unchecked`.")
    unchecked: list[str] = Field([], description="What the verdict says nothing about; each has a critical warning.")
    governing: PlateCheck | None = Field(
        None, description="The check with the highest ratio. Null only in runs that release 0.1.0 stored."
    )
    checks: list[PlateCheck] = Field(description="The checks of every mode.")
    center_lift: ModeResult | None = Field(description="Null if `soil` does not name it.")
    edge_lift: ModeResult | None = Field(description="Null if `soil` does not name it.")
    settlement: SettlementResult | None = Field(None, description="Null unless `soil` has a settlement.")
    plan: Plan = Field(description="The outline, openings, ribs and tendons.")
    mesh: FieldMesh = Field(description="Where the fields are given.")
    site: SiteAnswer | None = Field(None, description="The soil's parameters, where the request has a `site`.")

    @property
    def cases(self) -> dict[Case, ModeResult]:
        """The result of each case that was analysed."""
        found: dict[Case, ModeResult | None] = {mode: in_mode(self, mode) for mode in MODES}
        found["settlement"] = self.settlement
        return {case: result for case, result in found.items() if result}

    def without_mesh_fields(self) -> Self:
        """Return a copy with the mesh's points and every field on them left out, which are most of its size."""
        empty = {"fields": Fields(deflection=[], pressure=[], contact=[])}
        modes: dict[str, ModeResult] = {
            mode: found.model_copy(update=empty) for mode in MODES if (found := in_mode(self, mode))
        }
        no_points: dict[str, list[float]] = {"x": [], "y": [], "triangles": []}
        if settled := self.settlement:
            modes["settlement"] = settled.model_copy(update=empty | {"mesh": settled.mesh.model_copy(update=no_points)})
        return self.model_copy(update={"mesh": self.mesh.model_copy(update=no_points), **modes})
