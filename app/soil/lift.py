"""What the soil hands to a slab."""

from typing import Annotated

from pydantic import Field, TypeAdapter, field_validator

from app.core.errors import InputError
from app.core.models import Mode, Model
from app.core.units import FEET, INCHES
from app.core.working import Working
from app.soil import warnings

MAX_E_M = 30.0
# A y_m typed in above the first is a slip of units. A deep, dry active zone can work out to more, and is warned of.
MAX_Y_M, MAX_COMPUTED_Y_M = 24.0, 240.0
LARGE_Y_M = 4.0
# A mound as (distance, movement), from the edge inward.
Surface = list[tuple[float, float]]

EdgeDistance = Annotated[float, FEET("Edge moisture variation distance.", 0, MAX_E_M)]
_MOVEMENT = INCHES(
    "Differential soil movement; a negative value is read as its magnitude. Only a soil answer may carry over 24 in.",
    -MAX_COMPUTED_Y_M,
    MAX_COMPUTED_Y_M,
)


class Lift(Model):
    e_m: EdgeDistance
    y_m: Annotated[float, _MOVEMENT]

    @field_validator("y_m")
    @classmethod
    def _magnitude(cls, y_m: float) -> float:
        return abs(y_m)


class MoundPoint(Model):
    distance: Annotated[float, FEET("Distance inward from the slab's edge.", 0, 200)]
    movement: Annotated[
        float, INCHES("Movement there, against the undisturbed interior: a magnitude.", 0, MAX_COMPUTED_Y_M)
    ]


class Mounds(Model):
    """The unloaded soil surface in each mode, from the edge inward, straight between points."""

    center_lift: list[MoundPoint] | None = Field(None, min_length=2, max_length=2001, description="The drop.")
    edge_lift: list[MoundPoint] | None = Field(None, min_length=2, max_length=2001, description="The rise.")

    def surface(self, mode: Mode) -> list[MoundPoint] | None:
        """Return one mode's mound."""
        return self.center_lift if mode == "center_lift" else self.edge_lift


_POINTS = TypeAdapter(list[MoundPoint])


def list_mound_points(surface: Surface) -> list[MoundPoint]:
    """Turn a mound's distances and movements into an answer's points."""
    return _POINTS.validate_python([{"distance": distance, "movement": movement} for distance, movement in surface])


def require_possible(y_m: float, field: str) -> float:
    """Return a y_m, or refuse one that no ground has."""
    if y_m > MAX_COMPUTED_Y_M:
        raise InputError(
            field,
            f"These values give a movement of {INCHES.show(y_m, 3)}, which no ground has. Check the active depth, "
            "the suction and the soil's tests.",
        )
    return y_m


def warn_if_large(y_m: float, working: Working) -> None:
    """Warn of a y_m beyond the slab equations."""
    if y_m > LARGE_Y_M:
        working.warn(warnings.LARGE_MOVEMENT, y_m=(y_m, INCHES, 3), limit=(LARGE_Y_M, INCHES, 3))
