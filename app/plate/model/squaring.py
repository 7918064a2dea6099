"""Any outline as the design equations need it: turned onto x and y, with its sloping edges squared off. Feet."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import shapely

from app.plate.fem.quadrature import Floats
from app.plate.model.frame import find_frame
from app.slab.shape.outline import SAME, Point, sides

# An edge that rises less than this share of its run is a square one, drawn a little askew.
_ASKEW = 0.05
# Squaring off leaves small steps, each of which would get a rib. Those under this height are levelled.
_LEAST_STEP = 0.25


def find_grid_angle(outline: Sequence[Point]) -> float:
    """Degrees from x to the way that most of the edges run, within ±45; exactly 0 where that is x or y."""
    run, rise = find_frame(np.array(outline), np.zeros((0, 2, 2)), np.array(outline)).axes[:, 0]
    angle = (math.degrees(math.atan2(rise, run)) + 45) % 90 - 45
    # So small an angle is the drawing's inexactness.
    return 0.0 if abs(angle) < 0.2 else round(angle, 9)


def turn_points(points: Sequence[Point], degrees: float, about: Point) -> list[Point]:
    """Return points turned counterclockwise about another."""
    if not (degrees and points):
        return list(points)
    offsets = np.subtract(points, about) @ [1, 1j] * np.exp(1j * math.radians(degrees))
    return [(round(about[0] + z.real, 8), round(about[1] + z.imag, 8)) for z in offsets.tolist()]


def is_rectilinear(outline: Sequence[Point]) -> bool:
    """Whether every edge runs along x or y."""
    return all(_is_square(*side) for side in sides(outline))


def straighten_edges(outline: Sequence[Point]) -> list[Point]:
    """With each edge that was drawn a hair off square made square, about its middle."""
    corners = np.array(outline)
    for axis in (0, 1):
        group = list(range(len(corners)))
        for number, (start, end) in enumerate(sides(outline)):
            off, run = abs(end[axis] - start[axis]), abs(end[1 - axis] - start[1 - axis])
            if off < min(_LEAST_STEP, _ASKEW * run):
                joined = group[(number + 1) % len(group)]
                group = [group[number] if each == joined else each for each in group]
        for members in (np.equal(group, each) for each in set(group)):
            if SAME < np.ptp(corners[members, axis]) < _LEAST_STEP:
                corners[members, axis] = corners[members, axis].mean()
    return [(x, y) for x, y in corners.tolist()] if shapely.Polygon(corners).is_valid else list(outline)


def squared_off(outline: Sequence[Point]) -> list[Point]:
    """Each run of sloping edges is filled out to the rectangle around it, so a chamfer becomes a full corner."""
    if is_rectilinear(outline):
        return list(outline)
    edges = sides(outline)
    first = next((number for number, edge in enumerate(edges) if not _is_sloping(edge)), 0)
    runs = [
        run
        for slopes, group in itertools.groupby(edges[first:] + edges[:first], _is_sloping)
        for run in ([list(group)] if slopes else [[edge] for edge in group])
    ]
    corners = np.array(outline)
    snapped = dict(
        zip(outline, np.column_stack([_merge_close_values(values) for values in corners.T]).tolist(), strict=True)
    )
    boxes = [shapely.MultiPoint([snapped[end] for edge in run for end in edge]).bounds for run in runs]
    body = shapely.make_valid(shapely.Polygon(list(snapped.values())))
    filled = shapely.union_all([body, *(shapely.box(*box) for box in boxes if box[0] < box[2] and box[1] < box[3])])
    largest = max(shapely.get_parts(filled), key=lambda part: part.area)
    ring = shapely.remove_repeated_points(shapely.Polygon(largest.exterior).normalize().simplify(SAME), SAME)
    return [(x, y) for x, y in shapely.get_coordinates(ring)[:-1].tolist()]


def _is_square(start: Point, end: Point) -> bool:
    return min(abs(start[0] - end[0]), abs(start[1] - end[1])) <= SAME


def _is_sloping(edge: tuple[Point, Point]) -> bool:
    rise, run = np.sort(np.abs(np.subtract(*edge)))
    return bool(rise > _ASKEW * run)


def _merge_close_values(values: Floats) -> Floats:
    """Values that are close become one: the outermost at either end, and otherwise their middle."""
    levels, pending = values.copy(), np.ones(len(values), dtype=bool)
    for end in (values.min(), values.max()):
        near = np.abs(values - end) < _LEAST_STEP
        levels[near], pending[near] = end, False
    while pending.any():
        near = pending & (values < values[pending].min() + _LEAST_STEP)
        levels[near], pending[near] = (values[near].min() + values[near].max()) / 2, False
    return levels
