"""The tendons of a slab."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from app.core.equations import Line
from app.core.errors import InputError
from app.core.models import Model
from app.core.units import FEET, INCHES, NUMBER, POUNDS, PSI, SQUARE_INCHES
from app.slab.dimensions import PER_FOOT
from app.slab.shape.prestress import drape_length, jacking_force, tendon_force
from app.slab.shape.section import Real

MOST_RIB_TENDONS = 4
_MOST_FALL = 12 / 8  # in, for each foot of drape
STEEPEST_ANCHOR = math.atan(2 * _MOST_FALL / 12)  # radians; 14°
_LEAST_COVER = 1.5  # in, over a straight tendon


class Strand(Model):
    """One tendon. The defaults are the 1/2 in, 270 ksi strand of ACI 360R-06 A4.1."""

    area: Annotated[float, SQUARE_INCHES("Steel area.", 0.02, 1)] = 0.153
    strength: Annotated[float, PSI("Specified tensile strength, f_pu.", 100_000, 350_000)] = 270_000
    yield_ratio: Annotated[float, NUMBER("f_py / f_pu; 0.9 is low-relaxation strand.", 0.75, 0.95)] = 0.9
    losses: Annotated[float, PSI("Seating, shortening, creep, shrinkage and relaxation, as a lump sum.", 0, 60_000)] = (
        30_000
    )
    effective_force: Annotated[float | None, POUNDS("Force after those losses; wins over them.", 100, 250_000)] = None
    anchor_width: Annotated[float, INCHES("Horizontal size of the anchor's bearing plate.", 1, 12)] = 5.0
    anchor_height: Annotated[float, INCHES("Vertical size of the anchor's bearing plate.", 1, 12)] = 2.25
    elastic_modulus: Annotated[float, PSI("E_p, from the mill's certificate.", 20e6, 35e6)] = 28.5e6
    curvature_friction: Annotated[float, NUMBER("μ, for each radian that the tendon turns.", 0, 0.5)] = 0.07
    wobble: Annotated[float, PER_FOOT("K, the friction along its length.", 0, 0.005)] = 0.001
    seating: Annotated[float, INCHES("The slip of the wedges at a live end.", 0, 1)] = 0.25
    tail: Annotated[float, FEET("Strand left for the jack at a live end.", 0, 10)] = 1.5

    @property
    def jacking_force(self) -> float:
        """In pounds, the most that the jack may apply."""
        return float(jacking_force(self.strength, self.yield_ratio * self.strength, self.area))

    @property
    def transfer_force(self) -> float:
        """In pounds, just after anchoring."""
        return float(tendon_force(self.strength, 0, self.area))

    @property
    def force(self) -> float:
        """In pounds, after every loss but subgrade friction."""
        return self.effective_force or float(tendon_force(self.strength, self.losses, self.area))

    @model_validator(mode="after")
    def _losses_only_lose(self) -> Self:
        if self.force > self.transfer_force * (1 + 1e-9):
            limit = POUNDS.show(self.transfer_force)
            raise InputError("effective_force", f"Cannot exceed the force at transfer, 0.7 f_pu × area = {limit}.")
        return self


class RibTendons(Model):
    """Tendons in the ribs, besides those in the slab. A draped one falls from each anchor in a parabola."""

    per_rib_long: int = Field(
        1, ge=0, le=MOST_RIB_TENDONS, strict=True, description="Tendons in each rib that runs the long way."
    )
    per_rib_short: int = Field(
        1, ge=0, le=MOST_RIB_TENDONS, strict=True, description="Tendons in each rib that runs the short way."
    )
    profile: Literal["draped", "straight"] = Field("draped", description="A straight tendon is low all the way.")
    height: Annotated[float, INCHES("Of the tendon's low part, above the bottom of the rib.", 1.5, 48)] = 3.25
    anchor_depth: Annotated[
        float, INCHES("Of the highest draped tendon's anchors, below the top; more in a short rib.", 1.5, 48)
    ] = 6.0
    anchor_spacing: Annotated[float, INCHES("Between the anchors of one rib, which are stacked.", 1, 24)] = 4.0
    drape_length: Annotated[
        float, FEET("The least drape. It is lengthened to 8 times its fall, up to half the rib.", 1, 100)
    ] = 5.0

    @property
    def shallowest_rib(self) -> float:
        return self.height + (self.anchor_depth if self.profile == "draped" else _LEAST_COVER)

    def size_drape(self, rib_depth: Real, rib_length: Real) -> Line:
        """Return the length from each anchor to where a draped tendon levels out."""
        return drape_length.line(self.drape_length, rib_depth - self.height - self.anchor_depth, rib_length)

    def place_tendon(self, rib_depth: Real, drape: Real, count: Real, place: Real) -> tuple[Real, Real]:
        """Return the depths of one tendon's low part and of its anchors. The first of `count` in a rib has place 0."""
        low, offset = rib_depth - self.height, place * self.anchor_spacing
        if self.profile == "straight":
            return (np.maximum(low - offset, _LEAST_COVER),) * 2
        # Where the drape is too short for the fall, the whole stack of anchors goes lower, as far as it has room.
        fall = np.maximum(_MOST_FALL * drape, (count - 1) * self.anchor_spacing)
        anchor = np.minimum(np.maximum(self.anchor_depth, low - fall) + offset, low)
        return np.minimum(low, anchor + _MOST_FALL * drape), anchor

    def fit(self, rib_depth: Real, count: Real) -> Real:
        """Whether the rib is deep enough for the whole stack."""
        return rib_depth >= self.shallowest_rib + (count - 1) * self.anchor_spacing - 1e-9
