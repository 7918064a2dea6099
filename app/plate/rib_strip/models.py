"""The request and the answer of a rib strip."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import Answer, Mode, Model
from app.core.units import FEET, INCHES, KIP_FEET_PER_FOOT, NUMBER, PCI, PERCENT, PLF, PSF, PSI, SQUARE_INCHES
from app.plate.request import OnMound
from app.slab.inputs import DEEPEST, Loads, Slab
from app.slab.shape.outline import Direction, require_rectilinear


class Bars(Model):
    area: Annotated[float, SQUARE_INCHES("Steel area in each rib, or in the whole width of a uniform slab.", 0.01, 50)]
    depth: Annotated[float, INCHES("Below the top of the slab.", 0.5, DEEPEST)]
    yield_strength: Annotated[float, PSI("f_y.", 30_000, 120_000)] = 60_000


class RibStripRequest(OnMound):
    slab: Slab = Field(description="A rectangle, as a design answered it.")
    loads: Loads = Field(description="The service loads. The perimeter load acts at the strip's two ends.")
    direction: Direction = Field("long", description="The way that the strip runs.")
    subgrade_modulus: Annotated[float, PCI("Long-term k. The default is Wray's for PRESS2.", 0.5, 2000)] = 5.0
    friction_coefficient: Annotated[float, NUMBER("μ of the subgrade, which takes up prestress.", 0, 3)] = 0.75
    tensile_strength: Annotated[float | None, PSI("At cracking; the edition's if left out.", 0, 2000)] = None
    bars: list[Bars] = Field(
        [],
        max_length=10,
        description="Bonded bars that run the strip's way; without tendons, the ribs' own if left out.",
    )
    existing_crack: Annotated[float | None, FEET("From each end to a crack that takes no tension.", 0.5, 500)] = None
    uniform_load_step: Annotated[
        float, PSF("Edge lift: added with each step of swell beyond y_m, so that the strip does not just rise.", 0, 100)
    ] = 0.0

    def list_bars(self) -> list[Bars]:
        """Return the bars that were given, or else those of a slab without tendons."""
        slab, own = self.slab, self.slab.rib_bars
        if self.bars or slab.post_tensioned or not (own and slab.rib_depth):
            return self.bars
        faces = ((own.top_area, own.top_depth), (own.bottom_area, slab.rib_depth - own.bottom_height))
        return [
            Bars(area=area, depth=depth, yield_strength=own.yield_strength) for area, depth in faces if area >= 0.01
        ]

    @model_validator(mode="after")
    def _is_a_strip(self) -> Self:
        advice = "A strip is cut from a rectangle: give one design rectangle's length and width."
        require_rectilinear(self.slab.corners, "slab.outline", advice)
        if len(self.slab.corners) > 4:
            raise InputError("slab.outline", advice)
        return self


class CurvePoint(Model):
    perimeter_load: Annotated[float, PLF("At each end.")]
    uniform_load: Annotated[float, PSF("With the slab's own weight.")]
    y_m: Annotated[float, INCHES("The soil's movement at the edge.")]
    moment: Annotated[
        float, KIP_FEET_PER_FOOT("The largest from loads and soil: hogging in center lift, else sagging.")
    ]
    deflection: Annotated[float, INCHES("Of the edge: below the highest point in center lift, else above the lowest.")]
    tendon_stress: Annotated[float, PSI("The highest in any tendon; 0 if there are none.")]
    cracked_length: Annotated[float, FEET("Of each half of the strip that has lost its tension.")]


class Eccentricity(Model):
    eccentricity: Annotated[float, INCHES("Of every tendon, straight, above the centroid.")]
    deflection: Annotated[float, INCHES("Under the service loads.")]
    reduction: Annotated[float | None, PERCENT("Against tendons at the centroid; null if those give no deflection.")]
    wray_reduction: Annotated[float | None, PERCENT("Wray 1978 Eq. 5-17, which is for center lift only.")]


class StripResponse(Model):
    mode: Mode = Field(description="Center lift raises the perimeter load, and edge lift the swell.")
    service: CurvePoint | None = Field(
        description="Under the given loads and soil; null if the concrete crushes first."
    )
    cracking: CurvePoint | None = Field(description="Just before the first new crack; null if none forms on the way.")
    crack_at: Annotated[float | None, FEET("From the edge to that crack.")]
    curve: list[CurvePoint] = Field(description="In order of loading, with a point on each side of the first crack.")
    ended: Literal["past_cracking", "crushing", "load_limit"] = Field(description="Why the curve stops.")
    eccentricities: list[Eccentricity] = Field(
        description="From the centroid to the slab's mid-depth; empty without ribs or tendons, or on crushing."
    )


class RibStripAnswer(Answer):
    direction: Direction = Field(description="The way that the strip runs.")
    length: Annotated[float, FEET("Of the strip.")]
    width: Annotated[float, FEET("Of slab for each rib, or the whole of a uniform slab.")]
    center_lift: StripResponse | None = Field(description="Null if `soil` does not name it.")
    edge_lift: StripResponse | None = Field(description="Null if `soil` does not name it.")
