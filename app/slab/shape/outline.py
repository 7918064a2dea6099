"""A slab's outline: the checks that any polygon must pass, and how ribs and tendons fall across it."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Annotated, Literal, Protocol

from app.core.display.formatting import format_number
from app.core.errors import InputError
from app.core.models import ValueT
from app.core.units import FEET, SQUARE_FEET, caller_units

Point = tuple[float, float]
Direction = Literal["long", "short"]
DIRECTIONS: tuple[Direction, Direction] = ("long", "short")
OTHER: dict[Direction, Direction] = {"long": "short", "short": "long"}

# Wide enough for state plane and UTM coordinates.
Coordinate = Annotated[float, FEET("", -1e8, 1e8)]
SMALLEST_SIDE, LARGEST_SIDE = 3.0, 1000.0
# Coordinates this close, in feet, are the same line: well under a drawing's precision, well over conversion noise.
SAME = 1e-3
# A line this near an edge is on it, whichever way conversion noise has moved it.
ON_AN_EDGE = SAME / 2
TENDON_INSET = 1.0  # ft; ACI 360R-06 A4.1.4 C
TENDON_CLEARANCE = 0.5  # ft, from an edge that runs beside the tendon


class ByDirection(Protocol[ValueT]):
    """Anything that holds a value for the long way and for the short."""

    @property
    def long(self) -> ValueT: ...
    @property
    def short(self) -> ValueT: ...


def in_direction(values: ByDirection[ValueT], direction: Direction) -> ValueT:
    """Return one direction's value."""
    return {"long": values.long, "short": values.short}[direction]


def sides(corners: Sequence[Point]) -> list[tuple[Point, Point]]:
    """Return each side of a polygon as its two corners."""
    return list(zip(corners, [*corners[1:], corners[0]], strict=True))


def signed_area(corners: Sequence[Point]) -> float:
    """Return a polygon's area, which is positive where its corners run counterclockwise."""
    x0, y0 = corners[0]
    return sum((xa - x0) * (yb - y0) - (xb - x0) * (ya - y0) for (xa, ya), (xb, yb) in sides(corners)) / 2


def perimeter(corners: Sequence[Point]) -> float:
    """Return the length around a polygon."""
    return sum(math.dist(start, end) for start, end in sides(corners))


def extents(corners: Sequence[Point]) -> tuple[float, float]:
    """Return a polygon's overall size along x and along y."""
    xs, ys = zip(*corners, strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def show_coordinate(feet: float, decimals: int = 3) -> str:
    """Return a coordinate as text, in the caller's units. A survey's is large, so it is rounded by decimals."""
    units = caller_units.get()
    return f"{format_number(round(FEET.expressed(feet, units), decimals), 12)} {FEET.unit(units)}"


def show_point(point: Point) -> str:
    """Return a point as text, in the caller's units."""
    return f"({show_coordinate(point[0])}, {show_coordinate(point[1])})"


def distinct_corners(points: Sequence[Point]) -> list[Point]:
    """Return the points without any that repeats the one before, or a last one that closes the ring."""
    return [start for start, end in sides(points) if math.dist(start, end) > SAME] if points else []


def simple_polygon(points: Sequence[Point], field: str = "") -> list[Point]:
    """The distinct corners of a polygon that encloses an area and never meets itself. Edges may slope."""
    import shapely

    corners = distinct_corners(points)
    if len(corners) < 3 or shapely.MultiPoint(corners).convex_hull.area < SAME:
        raise InputError(field, "The outline is empty: it needs three or more corners that are not in one line.")
    reason = shapely.is_valid_reason(shapely.Polygon(corners))
    if reason != "Valid Geometry":
        x, y = (float(number) for number in reason.partition("[")[2].rstrip("]").split())
        raise InputError(
            field,
            f"The outline crosses or touches itself at {show_point((x, y))}. List the corners in order around it.",
        )
    return corners


def slab_polygon(points: Sequence[Point], field: str = "") -> list[Point]:
    """Return the corners of a simple polygon, and refuse one that is not of a slab's size."""
    corners = simple_polygon(points, field)
    across, area = extents(corners), abs(signed_area(corners))
    if min(across) < SMALLEST_SIDE - SAME or max(across) > LARGEST_SIDE + SAME or area < SMALLEST_SIDE**2 / 2:
        raise InputError(
            field,
            f"The outline measures {FEET.show(across[0])} by {FEET.show(across[1])} and encloses "
            f"{SQUARE_FEET.show(area)}. A slab is from {FEET.show(SMALLEST_SIDE)} to {FEET.show(LARGEST_SIDE)} "
            "across: check the units.",
        )
    return corners


def require_rectilinear(corners: Sequence[Point], field: str, advice: str) -> None:
    """Refuse an outline with an edge that runs along neither x nor y."""
    for start, end in sides(corners):
        if abs(start[0] - end[0]) > SAME and abs(start[1] - end[1]) > SAME:
            raise InputError(field, f"The edge from {show_point(start)} to {show_point(end)} is sloping. {advice}")


def _reads_backward(corners: tuple[Point, ...]) -> tuple[bool, bool]:
    """For x and for y, so that an outline and all its turned and mirrored copies are read from the same corner."""
    bends = [
        at
        for (before, at), (_, after) in zip(sides(corners), sides([*corners[1:], corners[0]]), strict=True)
        if abs(signed_area([before, at, after])) > SAME**2
    ]

    def picture(view: tuple[int, int, int]) -> list[tuple[float, ...]]:
        points = [(view[0] * x, view[1] * y)[:: view[2]] for x, y in bends or corners]
        left, bottom = (min(values) for values in zip(*points, strict=True))
        return sorted((round(x - left, 3), round(y - bottom, 3)) for x, y in points)

    x_sign, y_sign, _ = min(itertools.product((1, -1), (1, -1), (1, -1)), key=picture)
    return x_sign < 0, y_sign < 0


@dataclass(frozen=True, eq=False)
class Axis:
    """The outline as members of one direction see it: each corner is (along, across), and a position is across."""

    corners: list[Point]
    along_x: bool
    # Every tie in the layout goes to the lower position when this is 1, and to the higher when it is -1.
    sense: int = 1

    @classmethod
    def from_corners(cls, corners: Sequence[Point], direction: Direction) -> "Axis":
        """The long way is that of the outline's greater extent, and x where the two are equal."""
        return _read_axes(tuple((x, y) for x, y in corners))[direction]

    def point(self, along: float, across: float) -> Point:
        return (along, across) if self.along_x else (across, along)

    @cached_property
    def limits(self) -> tuple[float, float]:
        across = [across for _, across in self.corners]
        return min(across), max(across)

    @property
    def breadth(self) -> float:
        return self.limits[1] - self.limits[0]

    @cached_property
    def edge_runs(self) -> list[tuple[float, float, tuple[float, float]]]:
        """Each edge that runs this way: its position, +1 or -1 for the side that the slab is on, and its two ends."""
        turn = math.copysign(1, signed_area(self.corners))
        return [
            (position, turn * math.copysign(1, end - start), (min(start, end), max(start, end)))
            for (start, position), (end, other) in sides(self.corners)
            if abs(position - other) <= SAME
        ]

    @cached_property
    def edges(self) -> list[tuple[float, float]]:
        """The position and side of each line of edges, in order."""
        found: list[tuple[float, float]] = []
        for position, side, _ in self.edge_runs:
            if not any(abs(position - at) <= SAME and side == other for at, other in found):
                found.append((position, side))
        return sorted(found)

    @cached_property
    def runs(self) -> Callable[[float], list[tuple[float, float]]]:
        """Gives the stretches of the line at a position that have the slab on both sides."""
        return lru_cache(maxsize=256)(self._trace_runs)

    def _trace_runs(self, position: float) -> list[tuple[float, float]]:
        below, above = (self._crossings(position, position + side * ON_AN_EDGE) for side in (-1, 1))
        shared = ((max(one[0], other[0]), min(one[1], other[1])) for one in below for other in above)
        return [(start, end) for start, end in shared if end - start > SAME]

    def _crossings(self, position: float, beside: float) -> list[tuple[float, float]]:
        cuts = sorted(
            a0 + (a1 - a0) * min(max((position - c0) / (c1 - c0), 0), 1)
            for (a0, c0), (a1, c1) in sides(self.corners)
            if (c0 <= beside) != (c1 <= beside)
        )
        return list(zip(cuts[::2], cuts[1::2], strict=True))

    def edge_ribs(self, rib_width: float) -> list[float]:
        """Center lines of the ribs under the edges."""
        centers = sorted(position + side * rib_width / 24 for position, side in self.edges)
        return [at for at, before in zip(centers, [-math.inf, *centers], strict=False) if at - before > SAME]

    def flush_ribs(self, positions: Sequence[float], rib_width: float) -> list[float]:
        """Given center lines, in order. One given on an edge is moved in until its face is flush with that edge."""
        flush = [(center, center) for center in self.edge_ribs(rib_width)]
        moves = flush + [(edge, edge + side * rib_width / 24) for edge, side in self.edges]
        return sorted(next((to for near, to in moves if abs(at - near) <= SAME), at) for at in positions)

    def even_tendons(self, count: int) -> list[float]:
        """Evenly spaced, except that a tendon keeps clear of an edge that runs beside it."""
        low, high = self.limits
        if count == 1:
            positions = [(low + high) / 2]
        else:
            step = (high - low - 2 * TENDON_INSET) / (count - 1)
            positions = [low + TENDON_INSET + step * index for index in range(count)]
        for edge, side in self.edges[1:-1][:: self.sense]:
            for index, at in enumerate(positions):
                if abs(at - edge) < TENDON_CLEARANCE:
                    away = side if abs(at - edge) <= SAME else math.copysign(1, at - edge)
                    positions[index] = min(max(edge + away * TENDON_CLEARANCE, low + SAME * 2), high - SAME * 2)
        return sorted(positions)


@lru_cache(maxsize=16)
def _read_axes(corners: tuple[Point, ...]) -> dict[Direction, Axis]:
    (x_extent, y_extent), backward = extents(corners), _reads_backward(corners)
    axes = [
        Axis([(x, y) if along_x else (y, x) for x, y in corners], along_x, -1 if backward[along_x] else 1)
        for along_x in (True, False)
    ]
    return dict(zip(DIRECTIONS, axes if x_extent >= y_extent - SAME else axes[::-1], strict=True))
