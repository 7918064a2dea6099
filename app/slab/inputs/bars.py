"""The bonded bars of a slab: along its ribs, across its top, and as stirrups."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from app.core.models import Mode, Model
from app.core.units import INCHES, PSI, SQUARE_INCHES
from app.slab.shape.section import Real

BarSize = Literal["#3", "#4", "#5", "#6", "#7", "#8", "10mm", "12mm", "16mm", "20mm", "25mm"]
YieldStrength = Annotated[float, PSI("Specified yield strength, f_y.", 30_000, 100_000)]
# Each size's diameter in inches and area in in².
_INCH_BARS: dict[BarSize, tuple[float, float]] = {
    "#3": (0.375, 0.11),
    "#4": (0.5, 0.20),
    "#5": (0.625, 0.31),
    "#6": (0.75, 0.44),
    "#7": (0.875, 0.60),
    "#8": (1.0, 0.79),
}
_METRIC_DIAMETERS: dict[BarSize, float] = {"10mm": 10, "12mm": 12, "16mm": 16, "20mm": 20, "25mm": 25}
_METRIC_BARS = {size: (mm / 25.4, math.pi * (mm / 25.4) ** 2 / 4) for size, mm in _METRIC_DIAMETERS.items()}
_BARS = _INCH_BARS | _METRIC_BARS
EARTH_COVER = 3.0  # in, where concrete is cast against the earth
LEAST_COVER = 1.5  # in, where it is not
LEAST_SLAB_STEEL = 0.0018  # of the slab's area
# The field of `RibBars` that each mode stretches.
FACES: dict[Mode, str] = {"center_lift": "top", "edge_lift": "bottom"}


class Bars(Model):
    """One layer of bars along a rib."""

    count: int = Field(ge=1, le=12, strict=True, description="Bars in one rib.")
    size: BarSize = Field(description="An inch bar's number, or a metric bar's diameter.")

    @property
    def area(self) -> float:
        return round(self.count * _BARS[self.size][1], 9)

    @property
    def width(self) -> float:
        """In inches, side by side and 1 in apart."""
        return self.count * _BARS[self.size][0] + (self.count - 1)


class RibBars(Model):
    """Bars along every rib. With tendons, they count only toward the cracked section of `pti-2008`."""

    top: Bars | None = Field(None, description="For center lift. Sets `top_area`.")
    bottom: Bars | None = Field(None, description="For edge lift. Sets `bottom_area`.")
    top_area: Annotated[float, SQUARE_INCHES("In one rib. Without tendons, 0 has the bars sized.", 0, 10)] = 0.0
    bottom_area: Annotated[float, SQUARE_INCHES("In one rib. Without tendons, 0 has the bars sized.", 0, 10)] = 0.0
    yield_strength: YieldStrength = 60_000
    top_depth: Annotated[float, INCHES("Of the top bars' center, below the top of the slab.", 1, 12)] = 3.0
    bottom_height: Annotated[float, INCHES("Of the bottom bars' center, above the rib's bottom.", 1, 12)] = 3.5

    @model_validator(mode="after")
    def _take_areas_from_bars(self) -> Self:
        for face, bars in self.faces.items():
            object.__setattr__(self, f"{face}_area", bars.area)
        return self

    @property
    def faces(self) -> dict[str, Bars]:
        """The bars that are given by count and size, by their field."""
        return {face: bars for face, bars in (("top", self.top), ("bottom", self.bottom)) if bars}

    def find_area(self, mode: Mode) -> float:
        """Return the area in one rib of the bars that this mode stretches, in in²."""
        return self.top_area if mode == "center_lift" else self.bottom_area

    def find_depth(self, mode: Mode, rib_depth: Real) -> Real:
        """Return d: from the face that this mode compresses to the bars that it stretches, in inches."""
        return rib_depth - (self.top_depth if mode == "center_lift" else self.bottom_height)


class _SpacedBars(Model):
    size: BarSize = Field("#3", description="An inch bar's number, or a metric bar's diameter.")
    spacing: Annotated[float | None, INCHES("The widest that the rules allow, if left out.", 1, 60)] = None
    yield_strength: YieldStrength = 60_000

    @property
    def bar_area(self) -> float:
        return _BARS[self.size][1]


class SlabBars(_SpacedBars):
    """Bars each way in the slab between the ribs."""

    def find_widest_spacing(self, thickness: float) -> float:
        """Return the spacing that gives 0.0018 of the slab's area, and is at most 18 in."""
        return min(self.bar_area / (LEAST_SLAB_STEEL * thickness), 18.0)


class Stirrups(_SpacedBars):
    """Stirrups along every rib."""

    legs: int = Field(2, ge=1, le=6, strict=True, description="Upright legs in each.")

    @property
    def area(self) -> float:
        return self.legs * self.bar_area

    def find_widest_spacing(self, depth: Real, rib_width: float) -> Real:
        """Return the least of d / 2, 24 in, and the spacing at which they yield under 50 psi on the rib's width."""
        return np.minimum(depth / 2, min(24.0, self.area * self.yield_strength / (50 * rib_width)))


def round_spacing(widest: Real, metric: bool) -> Real:
    """Round a spacing down to whole inches, or to 25 mm. It is never less than one such step."""
    step = INCHES.from_si(25) if metric else 1.0
    return np.maximum(np.maximum(np.floor(widest / step + 1e-9), 1) * step, 1.0)


def list_bar_options(rib_width: float, metric: bool) -> dict[float, Bars]:
    """Return each layer of one size that fits in a rib, by its area, from the lightest up."""
    sizes, found = list(_METRIC_BARS if metric else _INCH_BARS)[1:], {}
    for count in range(round(rib_width / 4), 1 if rib_width > 9 else 0, -1):
        for bars in (Bars(count=count, size=size) for size in sizes):
            if (count == 1 or bars.width <= rib_width - 2 * EARTH_COVER + 1e-9) and bars.area <= 10:
                found[bars.area] = bars
    return dict(sorted(found.items()))
