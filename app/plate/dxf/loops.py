"""Loose lines and arcs, joined into the loops that they enclose. Lengths are in feet."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from app.slab.shape.outline import SAME, Point, sides

# Ends this near each other, a quarter inch, were meant to meet.
WIDEST_GAP = 0.02
# A gap this wide, a doorway, is closed only in a shape that is offered.
_WIDEST_DOORWAY = 4.0
_GRID = 1e-6
# A fine grid of lines has more cells than can be built.
_MOST_MEETINGS = 200_000


def find_cells(lines: Sequence[shapely.LineString]) -> list[shapely.Polygon]:
    """Return each area that the lines close off. There are none if they meet too often to be worked through."""
    pieces = np.concatenate([_segments(line) for line in lines]) if lines else np.empty((0, 2, 2))
    segments = np.asarray(shapely.linestrings(pieces))
    tree = shapely.STRtree(segments)
    surroundings = shapely.box(*(shapely.bounds(segments) + WIDEST_GAP * np.array([-1, -1, 1, 1])).T)
    meetings = 0
    for start in range(0, len(segments), 64):
        meetings += tree.query(surroundings[start : start + 64]).shape[1]
        if meetings > _MOST_MEETINGS:
            return []
    ends = np.asarray(shapely.points(np.reshape([line.coords[end] for line in lines for end in (0, -1)], (-1, 2))))
    end, near = tree.query(ends, "dwithin", WIDEST_GAP)
    bridges = shapely.shortest_line(ends[end], segments[near])
    network = shapely.union_all([*segments, *bridges[shapely.length(bridges) > _GRID]], grid_size=_GRID)
    # Adding zero makes plain floating-point geometry of it again.
    return list(shapely.transform(shapely.get_parts(shapely.polygonize([network])), lambda points: points + 0.0))


def outer_loops(cells: Sequence[shapely.Polygon]) -> list[shapely.Polygon]:
    """Return the loop round each set of cells that adjoin, those that stand inside another cell included."""
    outermost = shapely.get_parts(shapely.union_all(cells))
    rings = [part.exterior for part in outermost] + [ring for cell in cells for ring in cell.interiors]
    return [shapely.Polygon(ring) for ring in rings]


def close_doorways(lines: Sequence[shapely.LineString]) -> list[shapely.LineString]:
    """Return a line across each gap between free ends that is no wider than a doorway, or is the only gap."""
    counts = Counter((round(x, 3), round(y, 3)) for line in lines for x, y in (line.coords[0], line.coords[-1]))
    exact = {(round(x, 3), round(y, 3)): (x, y) for line in lines for x, y in (line.coords[0], line.coords[-1])}
    free = [exact[end] for end, count in counts.items() if count == 1]
    if len(free) <= 2:
        return [shapely.LineString(free)] if len(free) == 2 else []
    ends = shapely.points(free)
    pairs = shapely.STRtree(ends).query_nearest(ends, _WIDEST_DOORWAY, exclusive=True, all_matches=False)
    return [shapely.LineString([free[one], free[other]]) for one, other in pairs.T]


def list_corners(polygon: shapely.geometry.base.BaseGeometry) -> list[Point]:
    """Return the corners of a polygon's outer ring, the first not repeated."""
    return [(x, y) for x, y in shapely.get_coordinates(shapely.get_exterior_ring(polygon)).tolist()[:-1]]


def tidy_corners(loop: shapely.Polygon) -> list[Point]:
    """Return a loop's true corners: none where lines only meet in passing, and one where two stop short of it."""
    edges = [edge for edge in sides(list_corners(loop.simplify(SAME / 2))) if math.dist(*edge) > 2 * WIDEST_GAP]
    corners = [_find_meeting_point(before, after) for before, after in zip([*edges[-1:], *edges], edges, strict=False)]
    return list_corners(shapely.Polygon(corners).simplify(SAME / 2)) if len(corners) > 2 else []


def _find_meeting_point(before: tuple[Point, Point], after: tuple[Point, Point]) -> Point:
    """Where two edges would meet, if that is beside their ends."""
    ((xa, ya), (xb, yb)), ((xc, yc), (xd, yd)) = before, after
    turn = (xb - xa) * (yd - yc) - (yb - ya) * (xd - xc)
    if before[1] == after[0] or not turn:
        return after[0]
    share = ((xc - xa) * (yd - yc) - (yc - ya) * (xd - xc)) / turn
    corner = (round(xa + share * (xb - xa), 6), round(ya + share * (yb - ya), 6))
    return corner if math.dist(corner, after[0]) < 4 * WIDEST_GAP else after[0]


def _segments(line: shapely.LineString) -> np.ndarray:
    points = shapely.get_coordinates(line)
    return np.stack([points[:-1], points[1:]], axis=1)
