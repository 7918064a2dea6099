"""The answer of a slab design."""

from typing import Annotated, Any, Literal

from pydantic import Field

from app.core.display.formatting import format_number
from app.core.models import Answer, Model
from app.core.units import (
    CUBIC_YARDS,
    FEET,
    INCHES,
    INCHES_CUBED,
    INCHES_TO_FOURTH,
    KIP_FEET_PER_FOOT,
    KIPS_PER_FOOT,
    POUNDS,
    PSF,
    PSI,
    SQUARE_INCHES,
    Feet,
)
from app.site.parameters import SiteAnswer
from app.slab.checks.ledger import Limit
from app.slab.checks.ratio import HIGHEST_RATIO, Check
from app.slab.inputs import Slab
from app.slab.request import MASS, Method
from app.slab.shape.layout import Layout
from app.soil.lift import Lift


class DesignCheck(Check):
    rectangle: int | None = Field(description="Position in `rectangles`; null for the slab as a whole.")

    @classmethod
    def from_limit(cls, limit: Limit) -> "DesignCheck":
        place = (limit.name, limit.mode, limit.direction)
        return cls.of(*place, limit.demand, limit.capacity, limit.quantity, rectangle=limit.rectangle)

    def in_words(self) -> str:
        place = ", ".join(part for part in (self.mode, self.direction and f"{self.direction} direction") if part)
        what = f"{self.name} ({place})" if place else self.name
        demand, capacity = format_number(self.demand), format_number(self.capacity)
        if self.ratio >= HIGHEST_RATIO:
            return f"{what}, for which it has no capacity".replace("_", " ")
        return f"{what}: {demand} against {capacity} {self.unit}, a ratio of {self.ratio:.3f}".replace("_", " ")


class Demands(Model):
    moment: Annotated[float, KIP_FEET_PER_FOOT("Service moment.")]
    shear: Annotated[float, KIPS_PER_FOOT("Service shear, before any draped tendons.")]
    deflection: Annotated[float, INCHES("Differential deflection, before prestress or cracking.")]


class BothWays(Model):
    """For an outline, the greatest of each value among the design rectangles."""

    long: Demands = Field(description="Bending the ribs and tendons that run the slab's long way.")
    short: Demands = Field(description="Bending those that run its short way.")


class Response(Demands):
    cracking_moment: Annotated[float, KIP_FEET_PER_FOOT("The moment that would crack the section.")]
    deflection_distance: Annotated[float, FEET("The length over which the deflection is judged.")]
    sogad_case: Literal[1, 2] | None = Field(description="2 where the slab spans clear, or UL had to be shortened.")
    required_inertia: Annotated[
        float | None, INCHES_TO_FOURTH("The least that meets C_Δ: in `pti-2008`, and in SOGAD's edge lift.")
    ] = None
    effective_inertia: Annotated[
        float | None, INCHES_TO_FOURTH("What cracking leaves, where there are no tendons.")
    ] = None


class SpanAnswer(Model):
    """A design rectangle bending in one direction. The section is its whole width."""

    length: Annotated[float, FEET("L, along this direction.")]
    width: Annotated[float, FEET("W, across it.")]
    ribs: int = Field(description="Ribs in the section.")
    rib_spacing: Annotated[float | None, FEET("S; null for a uniform slab.")]
    tendons: int = Field(description="Tendons in the section, those in the ribs included.")
    area: Annotated[float, SQUARE_INCHES("Gross area.")]
    centroid: Annotated[float, INCHES("Below the top.")]
    inertia: Annotated[float, INCHES_TO_FOURTH("Gross moment of inertia.")]
    top_modulus: Annotated[float, INCHES_CUBED("Section modulus of the top.")]
    bottom_modulus: Annotated[float, INCHES_CUBED("Section modulus of the bottom.")]
    beta: Annotated[float, FEET("Relative stiffness length.")]
    effective_force: Annotated[float, POUNDS("Prestress before subgrade friction.")]
    friction_loss: Annotated[float, POUNDS("Lost to subgrade friction at the middle.")]
    design_force: Annotated[float, POUNDS("Prestress used for stresses.")]
    eccentricity: Annotated[float, INCHES("Of the prestress; positive above the centroid.")]
    center_lift: Response | None = Field(None, description="Center lift, which SOGAD calls edge drop.")
    edge_lift: Response | None = Field(None, description="Edge lift.")
    frost_heave: Response | None = Field(None, description="Frost heave.")
    settlement: Response | None = Field(None, description="Compressible soil.")


class RectangleAnswer(Model):
    corners: list[tuple[Feet, Feet]] = Field(description="Two opposite corners.")
    self_weight: Annotated[float, PSF("Of the slab and its ribs.")]
    design_depth: Annotated[float, INCHES("The rib depth; for a uniform slab by an edition, the one it stands for.")]
    long: SpanAnswer = Field(description="Along the slab's long way, which may be this rectangle's short way.")
    short: SpanAnswer = Field(description="Along the slab's short way.")


class Quantities(Model):
    concrete_volume: Annotated[float, CUBIC_YARDS("Without waste.")]
    rib_length: Annotated[float, FEET("Of all the ribs, with their laps.")]
    strand_length: Annotated[float, FEET("In plan, from anchor to anchor, without stressing tails.")]
    tendons: int = Field(description="How many tendons, in the slab and the ribs.")
    bar_weight: Annotated[float, MASS("Of all bars and stirrups, without laps or hooks.")] = 0.0
    cost: float = Field(description="At the request's `prices`.")


class Stressing(Model):
    """Of one tendon. The layout has each one's own force and elongation."""

    jacking_force: Annotated[float, POUNDS("The most that the jack may apply.")]
    effective_force: Annotated[float, POUNDS("After every loss but subgrade friction.")]
    least_transfer_strength: Annotated[float | None, PSI("What the anchors need; null if a plate does not fit.")]


class Obstacle(Model):
    field: str = Field(description="Dotted path of the sized field, within the slab.")
    reason: str = Field(description="Why it is not one step smaller.")
    check: DesignCheck | None = Field(description="The check that then fails worst; null where a bound stops it.")


class RunnerUp(Model):
    slab: Slab = Field(description="Another slab that passes.")
    quantities: Quantities = Field(description="Its quantities and cost.")
    governing: DesignCheck = Field(description="Its check with the highest ratio.")


class Remedy(Model):
    """One change to the request with which a slab passes. A little less of it may do."""

    field: str = Field(description="Dotted path of what to change. `y_m` and `e_m` mean that value in every mode.")
    value: float = Field(description="Its new value, in `unit`: for the soil, the most that it may be. 1 is true.")
    unit: str = Field(description="The unit of `value`.")
    advice: str = Field(description="The change, in words.")
    settings: dict[str, Any] = Field({}, description="Where no one number says it: each field to set, by dotted path.")


class DesignMovements(Model):
    """With scenarios, the envelope of them."""

    center_lift: Lift | None = Field(description="e_m and y_m of center lift.")
    edge_lift: Lift | None = Field(description="e_m and y_m of edge lift.")
    effective_swell: Annotated[float | None, INCHES("SOGAD's ES.")]
    unsupported_length: Annotated[float | None, FEET("SOGAD's UL.")]


class Sizing(Model):
    sized: list[str] = Field(description="The fields of the slab that were chosen.")
    why_not_cheaper: list[Obstacle] = Field(description="What stops each from being less; empty if nothing passes.")
    runners_up: list[RunnerUp] = Field(description="The next cheapest slabs with another depth or other ribs.")
    remedies: list[Remedy] = Field([], description="Where nothing passes, each single change that gives a slab.")


class EquationsAnswer(Answer):
    method: Method = Field(description="The method that was applied.")
    passes: bool = Field(description="Whether every check that was made passes. See `unchecked`.")
    unchecked: list[str] = Field(description="What was not checked; each has a critical warning.")
    governing: DesignCheck = Field(description="The check with the highest ratio.")
    slab: Slab = Field(description="As designed, or the nearest to passing. Design and analysis take it as it is.")
    center_lift: BothWays | None = Field(None, description="Center lift, which SOGAD calls edge drop.")
    edge_lift: BothWays | None = Field(None, description="Edge lift.")
    frost_heave: BothWays | None = Field(None, description="Frost heave.")
    settlement: BothWays | None = Field(None, description="Compressible soil.")
    designed_for: DesignMovements | None = Field(None, description="The soil values that the slab was checked for.")
    checks: list[DesignCheck] = Field(description="Every demand against its capacity.")
    total_load: Annotated[float, POUNDS("The slab and all that it carries.")]
    bearing_pressure: Annotated[float, PSF("Averaged over the ribs' bottoms, or the whole of a uniform slab.")]
    edge_bearing_pressure: Annotated[float | None, PSF("Of an edge rib that carries its wall alone.")] = None
    stressing: Stressing | None = Field(description="Null for a slab without tendons.")
    quantities: Quantities = Field(description="Concrete, strand and cost.")
    sizing: Sizing | None = Field(description="Null where nothing was left out.")
    equivalent: Slab | None = Field(
        description="The slab of the other form that is at least as stiff, without tendons and not yet checked: "
        "send it back to have it designed. Null if it would be too deep, or the slab has no tendons."
    )
    shape_factor: float = Field(description="Perimeter² / area: 16 for a square.")
    rectangles: list[RectangleAnswer] = Field(description="Each design rectangle, the largest first.")
    layout: Layout = Field(description="Where every rib and tendon lies.")
    site: SiteAnswer | None = Field(description="The soil's parameters, where the request has a `site`.")
