"""The plan's bars. The design sizes those in the ribs and slab; the rest follow rules that are ours or unverified."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from app.core.display.formatting import format_count
from app.core.equations import equation
from app.core.units import FEET, INCHES, SQUARE_INCHES, Inches, Pounds, Psi, caller_units
from app.report.cells import show_input
from app.report.foundation.lengths import round_up_for_cutting, write_length, write_size
from app.report.foundation.schedule import Schedule
from app.report.slab_plan import SlabPlan
from app.slab.dimensions import Area
from app.slab.inputs import Slab
from app.slab.inputs.bars import Bars, RibBars
from app.slab.shape.outline import Point

# In radians. A lesser turn only traces a curve.
_SHARP_TURN = 0.45
_YIELD_STRENGTH = 60_000  # psi
_LEAST_TIES = 2
_LARGE_BAR = 0.76  # in; anything above a #6


def choose_size(inches: float, millimetres: float) -> float:
    """Return, in inches, whichever of two round sizes suits the drawing's units."""
    return INCHES.from_si(millimetres) if caller_units.get() == "si" else inches


def _corner_bar() -> tuple[str, float, float]:
    """Its name, and its length and spacing in feet."""
    return ("12 mm", FEET.from_si(1.2), FEET.from_si(0.15)) if caller_units.get() == "si" else ("#4", 4.0, 0.5)


def _choose_tie() -> tuple[str, float]:
    """Its name, and the area of one leg in square inches."""
    return ("10 mm", SQUARE_INCHES.from_si(78.5)) if caller_units.get() == "si" else ("#3", 0.11)


@equation("A_s = 1.2 × 0.25 n P_j / (0.85 f_y)", SQUARE_INCHES, "ACI 318's bursting force, as recalled", "unverified")
def bursting_steel(n: float, P_j: Pounds, f_y: Psi) -> Area:
    """Steel across a rib behind a group of anchors."""
    # The bursting force is 0.25 P (1 − plate / depth). The plates' own size is left out, which is the safe side.
    return 1.2 * 0.25 * n * P_j / (0.85 * f_y)


@equation("l_s = 1.3 × 1.3 f_y d_b / (k √f'c)", INCHES, "ACI 318's class B splice, as recalled", "unverified", fc="f'c")
def lap_length(f_y: Psi, d_b: Inches, k: float, fc: Psi) -> float:
    """Lap of a top bar, which needs more than a bottom one."""
    return 1.3 * 1.3 * f_y * d_b / (k * math.sqrt(fc))


def find_lap(slab: Slab) -> float | None:
    """Return the lap of the largest rib bar in feet; None where the ribs have no bars of a known size."""
    bars = slab.rib_bars
    if bars is None or not (layers := [each for each in (bars.top, bars.bottom) if each]):
        return None
    diameter = max(math.sqrt(4 * each.area / each.count / math.pi) for each in layers)
    lap = lap_length(bars.yield_strength, diameter, 25 if diameter < _LARGE_BAR else 20, slab.concrete_strength)
    return round_up_for_cutting(max(lap, 12) / 12)


def name_bar(size: str) -> str:
    """Write a bar's size as a drawing does."""
    return size.replace("mm", " mm")


def describe_rib_bars(bars: RibBars) -> dict[str, str]:
    """Name the top and the bottom bars of one rib: by count and size, or by area if that is all that was given."""

    def describe(layer: Bars | None, area: float) -> str:
        return f"{layer.count} × {name_bar(layer.size)}" if layer else show_input(area, SQUARE_INCHES)

    faces = {"top": (bars.top, bars.top_area), "bottom": (bars.bottom, bars.bottom_area)}
    return {face: describe(layer, area) for face, (layer, area) in faces.items() if area}


def count_anchor_ties(plan: SlabPlan, anchors: int) -> int:
    """Return how many closed ties stand behind this many anchors in one rib; 0 where there is no group."""
    if anchors < 2 or plan.slab is None:
        return 0
    needed = bursting_steel(anchors, plan.slab.strand.jacking_force, _YIELD_STRENGTH)
    return max(math.ceil(needed / (2 * _choose_tie()[1])), _LEAST_TIES)


def describe_anchor_ties(count: int) -> str:
    """Name the ties behind one group of anchors."""
    return f"{count} closed ties, {_choose_tie()[0]}"


def _walk_corners(plan: SlabPlan) -> Iterator[tuple[complex, complex, complex]]:
    """Each corner, with the directions of the sides before and after it. The concrete is on the left."""
    concrete = orient(plan.concrete)
    for ring in (concrete.exterior, *concrete.interiors):
        points = np.array(ring.simplify(1e-6).coords[:-1]) @ [1, 1j]
        arriving, leaving = points - np.roll(points, 1), np.roll(points, -1) - points
        yield from zip(
            points.tolist(), (arriving / abs(arriving)).tolist(), (leaving / abs(leaving)).tolist(), strict=True
        )


def find_inside_corners(plan: SlabPlan) -> list[tuple[complex, complex]]:
    """Find each corner from which a crack would start, with the direction in which the crack would run."""
    return [
        (at, (before - after) / abs(before - after))
        for at, before, after in _walk_corners(plan)
        if np.angle(after / before) < -_SHARP_TURN
    ]


def lay_l_bars(plan: SlabPlan) -> list[list[Point]]:
    """Lay the bent bars that carry the rib bars round each outside corner, with a lap in each leg."""
    if plan.slab is None or (lap := find_lap(plan.slab)) is None:
        return []
    inset, bars = plan.slab.rib_width / 48, []
    for at, before, after in _walk_corners(plan):
        if (turn := np.angle(after / before)) > _SHARP_TURN:
            bend = at + inset / math.cos(turn / 2) * (after - before) / abs(after - before)
            legs = (_reach_in_concrete(plan, bend, way * lap) for way in (-before, after))
            bars.append([next(legs), (bend.real, bend.imag), next(legs)])
    return bars


def _reach_in_concrete(plan: SlabPlan, start: complex, leg: complex) -> Point:
    """Where a leg ends, or must be bent again because the slab ends first."""
    line = shapely.LineString([(z.real, z.imag) for z in (start, start + leg)])
    met = shapely.get_coordinates(line.intersection(plan.concrete.boundary))
    end = start + leg / abs(leg) * min([abs(leg), *(abs(complex(x, y) - start) - 0.25 for x, y in met)])
    return end.real, end.imag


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
    rows = _schedule_designed_bars(plan, plan.slab) if plan.slab else []
    if corners := len(find_inside_corners(plan)):
        name, length, spacing = _corner_bar()
        where = f"Across {'each of ' if corners > 1 else ''}{format_count(corners, 'inside corner')}, in the slab"
        rows.append([f"2 bars, {name} × {write_length(length)}, {write_size(12 * spacing)} apart", where, "ours"])
    groups = Counter(Counter(tendon for tendon in schedule.tendons if tendon.in_rib).values())
    for anchors, ribs in sorted(groups.items()):
        if ties := count_anchor_ties(plan, anchors):
            rows.append(
                [describe_anchor_ties(ties), f"Behind each of {2 * ribs} groups of {anchors} anchors", "unverified"]
            )
    return rows


def _schedule_designed_bars(plan: SlabPlan, slab: Slab) -> list[list[str]]:
    rows, lengths = [], [math.dist(rib.start, rib.end) for rib in plan.members.ribs]
    if bars := slab.rib_bars:
        covers = {"top": f"{write_size(bars.top_depth)} down", "bottom": f"{write_size(bars.bottom_height)} up"}
        rows += [
            [said, f"{face.capitalize()} of every rib, {covers[face]}", "design"]
            for face, said in describe_rib_bars(bars).items()
        ]
    if (stirrups := slab.stirrups) and stirrups.spacing:
        count = sum(math.ceil(12 * length / stirrups.spacing) + 1 for length in lengths)
        said = f"Stirrups, {name_bar(stirrups.size)} at {write_size(stirrups.spacing)}, {stirrups.legs}-leg"
        rows.append([said, f"Along every rib, a total of {count:,}", "design"])
    if (mat := slab.slab_bars) and mat.spacing:
        rows.append(
            [f"{name_bar(mat.size)} at {write_size(mat.spacing)}", "Each way, at the slab's mid-depth", "design"]
        )
    if lap := find_lap(slab):
        where = f"One to each rib bar at {len(lay_l_bars(plan))} outside corners"
        rows.append([f"L bars with {write_length(lap)} legs. Lap rib bars as much", where, "unverified"])
    return rows
