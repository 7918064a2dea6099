"""The depth to constant suction, from where water content over plastic limit stops changing (UBC 1997 §1817)."""

from collections.abc import Sequence
from typing import Annotated

from app.core.display.formatting import format_number
from app.core.models import Model
from app.core.sourced import Origin, Sourced
from app.core.units import FEET, PERCENT
from app.core.working import Working
from app.soil import warnings

DEFAULT_ACTIVE_DEPTH = 7.0
MAX_ACTIVE_DEPTH = 60.0
ACTIVE_DEPTH = FEET("Depth to constant suction.", 0.1, MAX_ACTIVE_DEPTH)
# Of those in Wray 1978 Table 2.
_DEEPEST_REPORTED = 20.0

# The source says only "constant". Here that is at least this many readings, all within this share of their mean.
_LEAST_READINGS = 3
_TOLERANCE = 0.10


class MoistureReading(Model):
    depth: Annotated[float, FEET("Depth of the sample.", 0, 500)]
    water_content: Annotated[float, PERCENT("Water content.", 0.1, 2000)]
    plastic_limit: Annotated[float, PERCENT("Plastic limit.", 1, 700)]


def depth_of_constant_ratio(readings: Sequence[MoistureReading]) -> float | None:
    """None where the ratio never settles, or never varied: one boring on one day need not show the active zone."""
    profile = sorted((reading.depth, reading.water_content / reading.plastic_limit) for reading in readings)
    for first in range(len(profile) - _LEAST_READINGS + 1):
        ratios = [ratio for _, ratio in profile[first:]]
        mean = sum(ratios) / len(ratios)
        if all(abs(ratio - mean) <= _TOLERANCE * mean for ratio in ratios):
            depth = profile[first][0]
            return depth if first and 1 <= depth <= MAX_ACTIVE_DEPTH else None
    return None


def find_active_depth(readings: Sequence[MoistureReading], working: Working, asked: bool = True) -> Sourced[float]:
    """Estimate the active depth where the readings allow it, and otherwise assume the default.

    Water contents that merely came with the layers may deepen the default, but must not lower y_m unasked, nor take
    a deep change of soil for the active depth.
    """
    name = "Depth to constant suction"
    depth = depth_of_constant_ratio(readings)
    if depth is not None and not asked:
        shallowest = min(reading.depth for reading in readings)
        depth = depth if shallowest < DEFAULT_ACTIVE_DEPTH <= depth <= _DEEPEST_REPORTED else None
    if depth is None:
        working.warn(warnings.ACTIVE_DEPTH_ASSUMED, depth=(DEFAULT_ACTIVE_DEPTH, FEET))
        working.step(
            "z_m",
            name,
            DEFAULT_ACTIVE_DEPTH,
            FEET,
            equation="default",
            source="Our default; Wray 1978 chapter IV takes it as typical of Texas",
            basis="derived",
            kind="choice",
            field="active_depth",
        )
        return Sourced(DEFAULT_ACTIVE_DEPTH, Origin.ASSUMED)
    kind = warnings.ACTIVE_DEPTH_SHALLOW if depth < DEFAULT_ACTIVE_DEPTH else warnings.ACTIVE_DEPTH_ESTIMATED
    working.warn(kind, depth=(depth, FEET), usual=(DEFAULT_ACTIVE_DEPTH, FEET))
    working.step(
        "z_m",
        name,
        depth,
        FEET,
        equation="the depth below which w / PL stays within 10 % of its mean",
        inputs={
            f"w / PL at {format_number(reading.depth)} ft": reading.water_content / reading.plastic_limit
            for reading in readings
        },
        source="UBC 1997 §1817, step 4; the 10 % is ours",
        basis="derived",
        kind="search",
        field="active_depth",
    )
    return Sourced(depth, Origin.ESTIMATED)
