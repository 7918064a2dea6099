"""The lines of the mesh, which cut the rectangle around the plan into cells. Inches."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.plate.fem.geometry import ROUND_OFF, list_segments, measure_lengths, merge_close_values
from app.plate.fem.quadrature import Floats, Indices, Mask


def spaced_lines(required: Floats, wanted: list[tuple[Floats, float]], size: float) -> Floats:
    """Lines at most `size` apart, through every required mark and, rank by rank, the wanted marks that have room.

    Each rank comes with the room that it needs, as a share of `size`.
    """
    marks = np.unique(required)
    for rank, room in wanted:
        inside = rank[(rank > marks[0]) & (rank < marks[-1])]
        free = inside[np.abs(inside[:, None] - marks).min(axis=1) > room * size]
        marks = np.sort(np.concatenate([marks, merge_close_values(free, room * size)]))
    # The slack keeps a span that was drawn as a whole number of cells from gaining one by rounding.
    counts = np.ceil(np.diff(marks) / size - 0.011).clip(1)
    return np.asarray(np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), marks))


@dataclass(frozen=True)
class MeshLines:
    """Cells are numbered up each column in turn."""

    xs: Floats
    ys: Floats

    @property
    def rows(self) -> int:
        return len(self.ys) - 1

    @property
    def node_count(self) -> int:
        return len(self.xs) * len(self.ys)

    def __getitem__(self, axis: int) -> Floats:
        return self.ys if axis else self.xs

    @cached_property
    def corners(self) -> Floats:
        """(cell, 4, 2), anticlockwise from the lowest."""
        corners = np.empty((len(self.xs) - 1, self.rows, 4, 2))
        for corner, (right, top) in enumerate(((0, 0), (1, 0), (1, 1), (0, 1))):
            corners[..., corner, 0] = self.xs[right : right + len(corners), None]
            corners[..., corner, 1] = self.ys[top : top + self.rows]
        return corners.reshape(-1, 4, 2)

    def cell_at(self, xy: Floats) -> Indices:
        """Return the cell that holds each point, or the nearest."""
        column = np.searchsorted(self.xs[1:-1], xy[..., 0])
        return column * self.rows + np.searchsorted(self.ys[1:-1], xy[..., 1])

    def cells_near(self, xy: Floats, reach: float) -> tuple[Indices, Indices]:
        """(point, cell): the one, two or four cells that are within reach of each point."""
        ends = []
        for lines, at in ((self.xs, xy[:, 0]), (self.ys, xy[:, 1])):
            first, last = np.searchsorted(lines[1:-1], [at - reach, at + reach])
            inside = (at >= lines[0] - reach) & (at <= lines[-1] + reach)
            ends.append((np.array([first, last]), np.array([inside, last > first])))
        (columns, in_columns), (rows, in_rows) = ends
        column, row, point = np.nonzero(in_columns[:, None] & in_rows)
        return point, columns[column, point] * self.rows + rows[row, point]

    def split(self, segments: Floats) -> tuple[Indices, Floats, Floats]:
        """Cut segments at the lines: each piece's segment, its (from, to) as fractions of that, and its middle."""
        start, run = segments[:, 0], segments[:, 1] - segments[:, 0]
        steps = np.where(np.abs(run) > ROUND_OFF, run, np.inf)
        crossings = [(self[axis] - start[:, [axis]]) / steps[:, [axis]] for axis in (0, 1)]
        cuts = np.sort(np.hstack([np.tile([0.0, 1.0], (len(run), 1)), *crossings]).clip(0, 1))
        segment, place = np.nonzero(np.diff(cuts) * measure_lengths(segments)[:, None] > ROUND_OFF)
        span = np.column_stack([cuts[segment, place], cuts[segment, place + 1]])
        return segment, span, start[segment] + span.mean(axis=1, keepdims=True) * run[segment]

    def cover(self, region: BaseGeometry) -> tuple[Mask, Indices]:
        """Which cells lie wholly in the region, and the cells that its boundary cuts."""
        sides = list_segments(region.boundary)
        _, _, middles = self.split(sides)
        point, cell = self.cells_near(middles, ROUND_OFF)
        clear_of_lines = (np.bincount(point)[point] == 1) & self._within(middles[point])
        cut = np.flatnonzero(np.bincount(cell[clear_of_lines]))
        shapely.prepare(region)
        x, y = ((lines[:-1] + lines[1:]) / 2 for lines in (self.xs, self.ys))
        whole = np.asarray(shapely.contains_xy(region, x[:, None], y)).ravel()
        whole[cut] = False
        return whole, cut

    def _within(self, xy: Floats) -> Mask:
        """Whether each point is clear inside the outermost lines."""
        x, y = xy.T
        return np.asarray(
            np.minimum.reduce([x - self.xs[0], self.xs[-1] - x, y - self.ys[0], self.ys[-1] - y]) > ROUND_OFF
        )
