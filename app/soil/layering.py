"""Layers, listed from the surface down."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from app.core.errors import InputError
from app.core.units import FEET
from app.core.working import Working
from app.soil import warnings
from app.soil.index_tests.minerals import Mineral
from app.soil.seasonal.diffusion import DEFAULT_DIFFUSIVITY

MAX_DEPTH = 500.0
MOST_LAYERS = 200
THICKNESS = FEET("Thickness of the layer.", 0.001, MAX_DEPTH)
# Depths closer than this, in feet, are one depth: sums of thicknesses carry rounding noise.
SAME_DEPTH = 1e-9


@dataclass(frozen=True)
class Stratum:
    """A layer as the methods see it."""

    bottom: float
    gamma_h: float
    # For printed tables; None where γ_h does not come from them.
    mineral: Mineral | None = None
    clay_percent: float | None = None
    # For the envelope: LL, PI and the fines; a measured diffusivity; and what cracks multiply it by.
    plasticity: tuple[float, float, float] | None = None
    diffusivity: float | None = None
    fabric_factor: float = 1.0

    @property
    def gamma(self) -> float:
        """The volumetric suction compression index, which is three times the vertical one."""
        return 3 * self.gamma_h

    @property
    def alpha(self) -> float:
        """The stratum's diffusivity, or the default where it has none."""
        return self.diffusivity or DEFAULT_DIFFUSIVITY


def find_layer_bottoms(thicknesses: Sequence[float]) -> list[float]:
    """Return the depth of each layer's bottom, and refuse a profile that is too deep."""
    bottoms = list(accumulate(thicknesses))
    if bottoms and bottoms[-1] > MAX_DEPTH + SAME_DEPTH:
        raise InputError(
            "layers",
            f"The layers reach {FEET.show(bottoms[-1])} down; the limit is {FEET.show(MAX_DEPTH)}. Check the units.",
        )
    return bottoms


def active_bottoms(thicknesses: Sequence[float], active_depth: float, working: Working) -> list[float]:
    """Return the bottom of each layer that lies in the active zone. The last of them ends at the active depth."""
    bottoms = find_layer_bottoms(thicknesses)
    if bottoms[-1] < active_depth - SAME_DEPTH:
        working.warn(warnings.PROFILE_EXTENDED, depth=(active_depth, FEET))
    return cut_at(bottoms, active_depth)


def cut_at(bottoms: Sequence[float], depth: float) -> list[float]:
    """Return the bottoms above a depth, with the last layer cut off at that depth or continued to it."""
    return [*(bottom for bottom in bottoms[:-1] if bottom < depth - SAME_DEPTH), depth]


def down_to(depth: float, strata: Sequence[Stratum]) -> list[Stratum]:
    """Return the strata above a depth, with the last cut off at that depth or continued to it."""
    last = len(cut_at([stratum.bottom for stratum in strata], depth)) - 1
    return [*strata[:last], replace(strata[last], bottom=depth)]
