"""What the soil hands to a slab."""

from typing import Annotated

from pydantic import Field, field_validator

from app.core.models import Model
from app.core.units import FEET, INCHES

MAX_E_M = 30.0
MAX_Y_M = 24.0

EdgeDistance = Annotated[float, FEET("Edge moisture variation distance.", 0, MAX_E_M)]


class Lift(Model):
    e_m: EdgeDistance
    y_m: Annotated[
        float, INCHES("Differential soil movement; a negative value is read as its magnitude.", -MAX_Y_M, MAX_Y_M)
    ]

    @field_validator("y_m")
    @classmethod
    def _magnitude(cls, y_m: float) -> float:
        return abs(y_m)


class MoundPoint(Model):
    distance: Annotated[float, FEET("Distance inward from the slab's edge.", 0, 200)]
    movement: Annotated[float, INCHES("Movement there, against the undisturbed interior: a magnitude.", 0, MAX_Y_M)]


class Mounds(Model):
    """The unloaded soil surface in each mode, from the edge inward, straight between points."""

    center_lift: list[MoundPoint] | None = Field(None, min_length=2, max_length=2001, description="The drop.")
    edge_lift: list[MoundPoint] | None = Field(None, min_length=2, max_length=2001, description="The rise.")
