"""The bars that the plan shows besides the tendons. No source details these, so the rules are ours or unverified."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from app.core.equations import equation
from app.core.units import FEET, INCHES, SQUARE_INCHES, Pounds, Psi, caller_units
from app.report.foundation.lengths import distance, size
from app.report.foundation.schedule import Schedule
from app.report.slab_plan import SlabPlan
from app.slab.dimensions import Area
from app.slab.shape.outline import Point

# In radians. A lesser turn only traces a curve.
_SHARP_TURN = 0.45
_YIELD_STRENGTH = 60_000  # psi
_LEAST_TIES = 2


def choose_size(inches: float, millimetres: float) -> float:
    """Return, in inches, whichever of two round sizes suits the drawing's units."""
    return INCHES.from_si(millimetres) if caller_units.get() == "si" else inches


def _corner_bar() -> tuple[str, float, float]:
    """Its name, and its length and spacing in feet."""
    return ("12 mm", FEET.from_si(1.2), FEET.from_si(0.15)) if caller_units.get() == "si" else ("#4", 4.0, 0.5)


def _tie() -> tuple[str, float]:
    """Its name, and the area of one leg in square inches."""
    return ("10 mm", SQUARE_INCHES.from_si(78.5)) if caller_units.get() == "si" else ("#3", 0.11)


@equation("A_s = 1.2 × 0.25 n P_j / (0.85 f_y)", SQUARE_INCHES, "ACI 318's bursting force, as recalled", "unverified")
def bursting_steel(n: float, P_j: Pounds, f_y: Psi) -> Area:
    """Steel across a rib behind a group of anchors."""
    # The bursting force is 0.25 P (1 − plate / depth). The plates' own size is left out, which is the safe side.
    return 1.2 * 0.25 * n * P_j / (0.85 * f_y)


def count_anchor_ties(plan: SlabPlan, anchors: int) -> int:
    """Return how many closed ties stand behind this many anchors in one rib; 0 where there is no group."""
    if anchors < 2 or plan.slab is None:
        return 0
    needed = bursting_steel(anchors, plan.slab.strand.jacking_force, _YIELD_STRENGTH)
    return max(math.ceil(needed / (2 * _tie()[1])), _LEAST_TIES)


def describe_anchor_ties(count: int) -> str:
    """Name the ties behind one group of anchors."""
    return f"{count} closed ties, {_tie()[0]}"


def find_inside_corners(plan: SlabPlan) -> list[tuple[complex, complex]]:
    """Find each corner from which a crack would start, with the direction in which the crack would run."""
    concrete, corners = orient(plan.concrete), []
    for ring in (concrete.exterior, *concrete.interiors):
        points = np.array(ring.simplify(1e-6).coords[:-1]) @ [1, 1j]
        arriving, leaving = points - np.roll(points, 1), np.roll(points, -1) - points
        for at, before, after in zip(points, arriving / abs(arriving), leaving / abs(leaving), strict=True):
            # The concrete is on the left, so an inside corner is a turn to the right.
            if np.angle(after / before) < -_SHARP_TURN:
                corners.append((complex(at), complex((before - after) / abs(before - after))))
    return corners


def lay_corner_bars(plan: SlabPlan) -> Iterator[list[Point]]:
    """Lay two bars across each inside corner, as far as they stay straight in the concrete."""
    (_, length, spacing), concrete = _corner_bar(), plan.concrete.buffer(-0.15, join_style="mitre")
    for corner, inward in find_inside_corners(plan):
        for middle in (corner + inward * spacing, corner + 2 * inward * spacing):
            ends = (middle + side * inward * length / 2 for side in (1j, -1j))
            kept = shapely.LineString([(end.real, end.imag) for end in ends]).intersection(concrete)
            yield from ([(x, y) for x, y in part.coords] for part in shapely.get_parts(kept) if part.length)


def schedule_bars(plan: SlabPlan, schedule: Schedule) -> list[list[str]]:
    """List each kind of bar: what it is, where it goes, and what its size rests on."""
    rows = []
    if corners := len(find_inside_corners(plan)):
        name, length, spacing = _corner_bar()
        where = f"Across {'each of ' * (corners > 1)}{corners} inside corner{'s' * (corners > 1)}, in the slab"
        rows.append([f"2 bars, {name} × {distance(length)}, {size(12 * spacing)} apart", where, "ours"])
    groups = Counter(Counter(tendon for tendon in schedule.tendons if tendon.in_rib).values())
    for anchors, ribs in sorted(groups.items()):
        if ties := count_anchor_ties(plan, anchors):
            rows.append(
                [describe_anchor_ties(ties), f"Behind each of {2 * ribs} groups of {anchors} anchors", "unverified"]
            )
    return rows
