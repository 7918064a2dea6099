"""A rectilinear outline as a grid of cells, and the overlapping rectangles that it is designed as."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from app.core.equations import equation
from app.core.errors import InputError
from app.core.units import FEET, NUMBER, Feet
from app.slab.dimensions import PlanArea
from app.slab.shape.outline import (
    OTHER,
    SAME,
    SMALLEST_SIDE,
    Axis,
    Direction,
    Point,
    perimeter,
    require_rectilinear,
    show_point,
    signed_area,
)

MOST_CORNERS, MOST_RECTANGLES = 80, 40
SLIVER = 6.0  # ft; a rectangle narrower than this is designed only where no other covers it

# For each direction, the bands of the grid that lie across it.
Rectangle = dict[Direction, slice]


@equation("SF = perimeter² / area", NUMBER, "Geometry", "derived")
def shape_factor(perimeter: Feet, area: PlanArea) -> float:
    """Shape factor."""
    return perimeter**2 / area


@dataclass(frozen=True)
class Grid:
    """The cells as members of one direction see them: `inside[band, cell along it]`."""

    axis: Axis
    lines: NDArray[np.float64]  # the limits of the bands
    inside: NDArray[np.bool_]
    cell_lengths: NDArray[np.float64]


class SlabShape:
    """A rectilinear outline, with the overlapping rectangles that it is designed as."""

    def __init__(self, corners: list[Point]) -> None:
        advice = "The design equations need edges along x or y. Turn on the plate check, which takes any outline."
        require_rectilinear(corners, "slab.outline", advice)
        if len(corners) > MOST_CORNERS:
            raise InputError("slab.outline", f"At most {MOST_CORNERS} corners can be designed: use plate analysis.")
        self.area = abs(signed_area(corners))
        self.perimeter = perimeter(corners)
        self.grids = _build_grids(Axis.from_corners(corners, "long"), Axis.from_corners(corners, "short"))
        self.rectangles = self._largest_rectangles()
        self.slivers = self._set_slivers_aside()
        if len(self.rectangles) > MOST_RECTANGLES:
            many = f"{len(self.rectangles)} design rectangles, and the limit is {MOST_RECTANGLES}"
            raise InputError("slab.outline", f"This outline has {many}: use plate analysis.")
        self.require_width(SMALLEST_SIDE - SAME, "slab.outline", "the least that can be designed")

    @property
    def shape_factor(self) -> float:
        return shape_factor(self.perimeter, self.area)

    def limits(self, rectangle: Rectangle, direction: Direction) -> tuple[float, float]:
        """Its two sides that run in this direction, as positions across it."""
        lines, bands = self.grids[direction].lines, rectangle[direction]
        return float(lines[bands.start]), float(lines[bands.stop])

    def width(self, rectangle: Rectangle, direction: Direction) -> float:
        low, high = self.limits(rectangle, direction)
        return high - low

    def measure_area(self, rectangle: Rectangle) -> float:
        return self.width(rectangle, "long") * self.width(rectangle, "short")

    def opposite_corners(self, rectangle: Rectangle) -> tuple[Point, Point]:
        along, across, axis = self.limits(rectangle, "short"), self.limits(rectangle, "long"), self.grids["long"].axis
        return axis.point(along[0], across[0]), axis.point(along[1], across[1])

    def describe(self, rectangle: Rectangle) -> str:
        return "from {} to {}".format(*map(show_point, self.opposite_corners(rectangle)))

    def dragged_area(self, rectangle: Rectangle, direction: Direction) -> float:
        """The area that its tendons pull on: its own, and wherever they carry on beyond it."""
        grid, start = self.grids[direction], rectangle[OTHER[direction]].start
        cells, bands = grid.cell_lengths, self.grids[OTHER[direction]].cell_lengths[rectangle[direction]]
        reaches = (
            next(run for run in _find_runs(row) if start < run.stop) for row in grid.inside[rectangle[direction]]
        )
        return float(sum(band * cells[reach].sum() for band, reach in zip(bands, reaches, strict=True)))

    def require_width(self, least: float, field: str, why: str) -> None:
        for rectangle in self.rectangles:
            if min(self._sides(rectangle)) < least:
                narrow = f"is narrower than {FEET.show(least, 3)}, {why}"
                raise InputError(field, f"The part {self.describe(rectangle)} {narrow}.")

    def _sides(self, rectangle: Rectangle) -> tuple[float, float]:
        return self.width(rectangle, "long"), self.width(rectangle, "short")

    def _largest_rectangles(self) -> list[Rectangle]:
        """Every rectangle that cannot grow in any direction, the largest first. Wray Fig. 67."""
        cells = self.grids["long"].inside
        # With a band of nothing on each side.
        inside = np.zeros((len(cells) + 2, cells.shape[1]), bool)
        inside[1:-1] = cells
        found: list[Rectangle] = [
            {"long": slice(first - 1, stop - 1), "short": run}
            for first, stop in combinations(range(1, len(inside)), 2)
            for run in _find_runs(np.logical_and.reduce(inside[first:stop]))
            if not inside[first - 1, run].all() and not inside[stop, run].all()
        ]
        return sorted(found, key=lambda rectangle: -round(self.measure_area(rectangle), 6))

    def _set_slivers_aside(self) -> list[Rectangle]:
        """Two notches that nearly line up leave a thin rectangle between them, which is no slab of its own."""
        cover, slivers = np.zeros(self.grids["long"].inside.shape, int), []
        for rectangle in self.rectangles:
            cover[rectangle["long"], rectangle["short"]] += 1
        for rectangle in sorted(self.rectangles, key=lambda rectangle: min(self._sides(rectangle))):
            cells = cover[rectangle["long"], rectangle["short"]]
            if min(self._sides(rectangle)) < SLIVER - SAME and (cells > 1).all():
                cells -= 1
                self.rectangles.remove(rectangle)
                slivers.append(rectangle)
        return slivers


# A subdivision sizes one plan on many soils, and what is worked out for its ribs is kept by plan.
@lru_cache(maxsize=16)
def read_plan(corners: tuple[Point, ...]) -> SlabShape:
    """Return the plan of an outline."""
    return SlabShape(list(corners))


def _find_runs(row: NDArray[np.bool_]) -> list[slice]:
    groups = (list(cells) for inside, cells in groupby(range(len(row)), key=row.tolist().__getitem__) if inside)
    return [slice(cells[0], cells[-1] + 1) for cells in groups]


def _list_grid_lines(axis: Axis) -> NDArray[np.float64]:
    positions = [-math.inf, *(position for position, _ in axis.edges)]
    return np.array([at for before, at in pairwise(positions) if at - before > SAME], float)


def _build_grids(long: Axis, short: Axis) -> dict[Direction, Grid]:
    across, along = _list_grid_lines(long), _list_grid_lines(short)
    middles = (along[:-1] + along[1:]) / 2
    inside = np.zeros((len(across) - 1, len(middles)), bool)
    for band, position in enumerate((across[:-1] + across[1:]) / 2):
        for start, end in long.runs(position):
            inside[band] |= (start < middles) & (middles < end)
    return {"long": Grid(long, across, inside, np.diff(along)), "short": Grid(short, along, inside.T, np.diff(across))}
