"""The plan, in feet and in its own axes: concrete, tendons with their ends and marks, and dimensions."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from app.report.foundation.bars import lay_corner_bars, lay_l_bars
from app.report.foundation.lengths import round_to_tape, write_length, write_size
from app.report.foundation.marks import Callout, draw_tendons, place_callouts
from app.report.foundation.schedule import Schedule
from app.report.foundation.view import DrawingView, circle
from app.report.layout import text_width
from app.report.slab_plan import SlabPlan
from app.slab.shape.outline import Point

# In letter heights: the length of a witness line, and the room left before it.
_WITNESS, _CLEAR = 2.4, 0.7
# In letter heights, a gap that holds the text of a dimension.
_ROOM_FOR_TEXT = 4.5


def draw_plan(plan: SlabPlan, schedule: Schedule, letter: float) -> DrawingView:
    """Draw the plan with text `letter` feet high. No text covers any other."""
    view = DrawingView(letter)
    for face in plan.rib_faces():
        for ring in face:
            view.stroke("RIBS", *plan.on_grid(ring), closed=True)
    view.stroke("OUTLINE", *plan.on_grid(plan.members.outline), closed=True)
    for rib in plan.members.ribs:
        view.stroke("RIB-CENTERLINES", *plan.on_grid([rib.start, rib.end]))
        if plan.slab and not plan.slab.post_tensioned:
            view.stroke("RIB-BARS", *plan.on_grid([rib.start, rib.end]))
    for bar in (*lay_corner_bars(plan), *lay_l_bars(plan)):
        view.stroke("BARS", *bar)
    features = _draw_features(view, plan)
    place_callouts(view, [*draw_tendons(view, schedule.tendons), *features], plan.concrete)
    marked = view.bounds
    for axis in (0, 1):
        _draw_dimensions(view, plan, schedule, axis, marked[1 - axis], marked[3 - axis])
    return view


def _draw_features(view: DrawingView, plan: SlabPlan) -> list[Callout]:
    """Draw the openings, drops, pads, supports and placed loads, and return their names."""
    callouts = []

    def name_middle(layer: str, text: str, points: list[Point]) -> None:
        middle = complex(*np.mean(points, axis=0)) - view.letter * (text_width(text) / 2 + 0.5)
        is_small = np.ptp(points, axis=0)[0] < view.letter * (text_width(text) + 1)
        corner = complex(*max(points, key=sum))
        callouts.append(Callout(layer, text, corner if is_small else middle, 1, on_slab=True))

    for opening in plan.openings:
        view.stroke("OPENINGS", *(ring := plan.on_grid(opening)), closed=True)
        name_middle("OPENINGS", "OPEN", ring)
    for region in plan.regions:
        view.stroke("REGIONS", *(ring := plan.on_grid(region.outline)), closed=True)
        said = [f"DROP {write_size(region.drop)}"] if region.drop else []
        said += [f"{write_size(region.thickness)} THICK"] if region.thickness != plan.members.thickness else []
        name_middle("REGIONS", ", ".join(said) or "LEVEL", ring)
    for pier in plan.supports.points:
        (at,), radius = plan.on_grid([pier.at]), max(pier.width / 24, 0.7 * view.letter)
        view.stroke("SUPPORTS", *circle(at, radius), closed=True)
        callouts.append(Callout("SUPPORTS", "SUPPORT", complex(at[0] - radius, at[1]), -1, on_slab=True))
    for wall in plan.supports.lines:
        view.stroke("SUPPORTS", *(ends := plan.on_grid([wall.start, wall.end])))
        callouts.append(Callout("SUPPORTS", "LINE SUPPORT", complex(*np.mean(ends, axis=0)), 1, on_slab=True))
    walls = [plan.on_grid([each.start, each.end]) for each in plan.loads.lines] if plan.loads else []
    for ends in walls:
        view.stroke("WALLS", *ends)
    if walls:
        # A name hides what is behind it, so only the longest wall has one, and it runs across that wall.
        start, end = (complex(*point) for point in max(walls, key=lambda ends: math.dist(*ends)))
        across = 1j if abs((end - start).real) > abs((end - start).imag) else 1
        name = "LOADED WALL, TYP." if walls[1:] else "LOADED WALL"
        callouts.append(Callout("WALLS", name, (start + end) / 2, across, on_slab=True))
    for area in plan.loads.areas if plan.loads else ():
        view.stroke("LOADED-AREAS", *(ring := plan.on_grid(area.outline)), closed=True)
        name_middle("LOADED-AREAS", "LOADED AREA", ring)
    for x, y in plan.on_grid(plan.posts):
        half = 0.45 * view.letter
        square = ((x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half))
        view.stroke("LOADS", *square, filled=True)
        callouts.append(Callout("LOADS", "POST", complex(x + half, y), 1, on_slab=True))
    return callouts


def _draw_dimensions(view: DrawingView, plan: SlabPlan, schedule: Schedule, axis: int, near: float, far: float) -> None:
    """Below or left of `near`: ribs, then corners, then the whole. Above or right of `far`: the slab tendons."""
    outline = np.array(plan.on_grid(plan.members.outline))
    first, last = outline[:, axis].min().item(), outline[:, axis].max().item()

    def across(lines: Iterable[list[Point]]) -> list[float]:
        return [start[axis] for start, end in lines if abs(start[axis] - end[axis]) < 0.01]

    def string(layer: str, places: Iterable[float], edge: float, outward: int, spaces: bool = False) -> float:
        """Returns where the next string may start: clear of this one, and of any text that stands off from it."""
        # Rounding places, not gaps, keeps the sum right. The slab's own corners are given as they are.
        inside = (place for place in places if min(place - first, last - place) > 0.05)
        taped = {round_to_tape(place - first, fine=layer == "CORNER-DIMENSIONS"): place for place in inside}
        taped |= {0: first, round_to_tape(last - first, fine=True): last}
        stops, lengths = sorted(taped.values()), np.diff(sorted(taped)).tolist()
        level = edge + outward * _CLEAR * view.letter
        reach = [level + outward * _WITNESS * view.letter]
        for start, count in _equal_runs(stops) if spaces else ((start, 1) for start in range(len(lengths))):
            text = (f"{count} eq. spaces = " if count > 1 else "") + write_length(sum(lengths[start : start + count]))
            a, b = ((level, place) if axis else (place, level) for place in (stops[start], stops[start + count]))
            view.dimension(layer, a, b, reach[0], axis, text)
            reach.append(view.dimensions[-1].text_at[1 - axis])
        return outward * max(outward * each for each in reach) + outward * 0.7 * view.letter

    # A rib under an outer edge is flush with it, so the edge places it.
    inner = {
        place
        for rib in plan.members.ribs
        for place in across([plan.on_grid([rib.start, rib.end])])
        if min(place - first, last - place) > rib.width / 12
    }
    if inner:
        crowded = (last - first) / (len(inner) + 1) < _ROOM_FOR_TEXT * view.letter
        near = string("RIB-DIMENSIONS", sorted(inner), near, -1, spaces=crowded)
    rings = [plan.members.outline, *plan.openings, *(region.outline for region in plan.regions)]
    corners = [corner[axis] for ring in rings for corner in _find_sharp_corners(plan.on_grid(ring))]
    corners += [at[axis] for at in plan.on_grid([*plan.posts, *(pier.at for pier in plan.supports.points)])]
    if any(min(place - first, last - place) > 0.05 for place in corners):
        near = string("CORNER-DIMENSIONS", corners, near, -1)
    string("DIMENSIONS", [], near, -1)
    if tendons := across([tendon.live, tendon.far] for tendon in schedule.tendons if not tendon.in_rib):
        string("TENDON-DIMENSIONS", tendons, far, 1, spaces=True)


def _equal_runs(stops: list[float]) -> list[tuple[int, int]]:
    """Each run of equal gaps: the gap that it starts at, and how many it has."""
    gaps, runs = np.diff(stops), list[tuple[int, int]]()
    for number, gap in enumerate(gaps):
        if runs and abs(gap - gaps[runs[-1][0]]) < 0.005:
            runs[-1] = (runs[-1][0], runs[-1][1] + 1)
        else:
            runs.append((number, 1))
    return runs


def _find_sharp_corners(ring: list[Point]) -> list[Point]:
    """The corners, less those that only trace a curve."""
    sides = np.diff([*ring, ring[0]], axis=0) @ [1, 1j]
    is_long, turn = np.abs(sides) > 4, np.abs(np.angle(sides / np.roll(sides, 1)))
    kept = (turn > 0.45) | ((turn > 1e-3) & (is_long | np.roll(is_long, 1)))
    return list(itertools.compress(ring, kept))
