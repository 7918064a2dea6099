"""The elements: the cells between the lines, cut to the plan. A cut cell is integrated over its concrete alone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.plate.fem.geometry import ROUND_OFF, TOLERANCE, Polygons, clip_polygons, convex_parts, measure_lengths
from app.plate.fem.mesh_lines import MeshLines
from app.plate.fem.quadrature import (
    Floats,
    Indices,
    LinePoints,
    Mask,
    Points,
    corner_quadrilaterals,
    gauss,
    over_quadrilaterals,
    over_rectangles,
    rectangle_corners,
)


@dataclass(frozen=True)
class Pieces:
    """A region cut by the mesh: the elements that it covers as whole cells, and a polygon in each of the others."""

    whole: Indices
    cut: Indices
    polygons: Polygons


class Mesh:
    """Whole cells come first. A cell that the plan leaves in two pieces is two elements."""

    def __init__(self, plan: shapely.Polygon, lines: MeshLines) -> None:
        self.plan, self.lines = plan, lines
        whole, cut = lines.cover(plan)
        self.polygons, parent = clip_polygons(np.asarray(shapely.polygons(lines.corners[cut])), plan)
        self.whole_count = int(whole.sum())
        self.cell = np.concatenate([np.flatnonzero(whole), cut[parent]])
        self.count = len(self.cell)
        self.corners = lines.corners.take(self.cell, axis=0)
        self.origin, self.size = self.corners[:, 0].copy(), self.corners[:, 2] - self.corners[:, 0]
        self.typical_size = float(np.sqrt((self.size[:, 0] * self.size[:, 1]).mean()))
        self.column_and_row = np.divmod(self.cell, lines.rows)
        self._whole_element = np.where(whole, whole.cumsum() - 1, -1)
        self._cut_tree = shapely.STRtree(self.polygons)

    @cached_property
    def outlines(self) -> Polygons:
        return np.concatenate([shapely.polygons(self.corners[: self.whole_count]), self.polygons])

    @cached_property
    def areas(self) -> Floats:
        return np.append(self.size[: self.whole_count].prod(axis=1), shapely.area(self.polygons))

    @cached_property
    def interior(self) -> BaseGeometry:
        """The plan less its edges."""
        return self.plan.buffer(-TOLERANCE, join_style="mitre")

    @cached_property
    def nodes(self) -> Indices:
        """(element, 4): low x low y, low x high y, high x low y, high x high y. Numbered up each column.

        Elements share nodes only where concrete joins them, so the two sides of a narrow slot move apart.
        """
        column, row = self.column_and_row
        places = (column * len(self.lines.ys) + row)[:, None] + [0, 1, len(self.lines.ys), len(self.lines.ys) + 1]
        if not len(self.polygons):
            return np.asarray((np.bincount(places.ravel()) > 0).cumsum()[places] - 1)
        from scipy.sparse import coo_array, csgraph

        first, second = self._joined()
        step = self.cell[second] - self.cell[first]
        beside = (self.column_and_row[0][first] != self.column_and_row[0][second])[:, None]
        keep = (step > 0) & (step == np.where(beside[:, 0], self.lines.rows, 1))
        own = (4 * first[:, None] + np.where(beside, [2, 3], [1, 3]))[keep].ravel()
        other = (4 * second[:, None] + np.where(beside, [0, 1], [0, 2]))[keep].ravel()
        links = coo_array((np.ones(len(own)), (own, other)), shape=(4 * self.count,) * 2)
        count, node = csgraph.connected_components(links, directed=False)
        place = np.empty(count, dtype=np.intp)
        place[node] = places.ravel()
        numbered: Indices = np.argsort(np.argsort(place, kind="stable"))[node]
        return numbered.reshape(-1, 4)

    @property
    def node_count(self) -> int:
        return int(self.nodes.max()) + 1

    def _joined(self) -> Indices:
        """Pairs of elements with a length of side in common."""
        table = self._whole_element.reshape(-1, self.lines.rows)
        pairs = np.hstack([[table[:-1].ravel(), table[1:].ravel()], [table[:, :-1].ravel(), table[:, 1:].ravel()]])
        pairs = pairs[:, pairs.min(axis=0) >= 0]
        # Where an edge crosses a mesh line, rounding can leave the pieces on its two sides a hair apart.
        near, cut = self._cut_tree.query(self.outlines, "dwithin", ROUND_OFF)
        found, (column, row) = np.array([near, cut + self.whole_count]), self.column_and_row
        side_by_side = np.ptp(column[found], axis=0) + np.ptp(row[found], axis=0) == 1
        found = found[:, side_by_side & (found[0] < found[1])]
        one, other = self.outlines[found]
        # Most pairs both reach the middle of their cells' common side. Only the others need the costly test.
        middle = (self.origin[found].max(axis=0) + (self.origin + self.size)[found].min(axis=0)).T / 2
        joined = shapely.intersects_xy(one, *middle) & shapely.intersects_xy(other, *middle)
        joined &= shapely.contains_xy(self.interior, *middle)
        common = shapely.intersection(one[~joined], other[~joined], grid_size=ROUND_OFF / 8)
        joined[~joined] = shapely.length(common) > ROUND_OFF
        found = found[:, joined]
        return np.hstack([pairs, found, found[::-1]])

    @property
    def inner_points(self) -> Floats:
        """A point inside each element."""
        middles = (self.origin + self.size / 2)[: self.whole_count]
        return np.concatenate([middles, shapely.get_coordinates(shapely.point_on_surface(self.polygons))])

    def holding(self, xy: Floats) -> Indices:
        """The element that each point is inside."""
        element = self._whole_element[self.lines.cell_at(xy)]
        if len(cut := np.flatnonzero(element < 0)):
            element[cut] = self.whole_count + self._cut_tree.nearest(shapely.points(xy[cut]))
        return element

    def locate(self, xy: Floats) -> tuple[Indices, Indices, Floats]:
        """(which point, its element, its share): neighbours share a point on their common side."""
        point, cell = self.lines.cells_near(xy, TOLERANCE)
        element = self._whole_element[cell]
        point, element = point[element >= 0], element[element >= 0]
        if len(self.polygons):
            near, cut = self._cut_tree.query(shapely.points(xy), "dwithin", TOLERANCE)
            point, element = np.append(point, near), np.append(element, cut + self.whole_count)
        return point, element, 1 / np.bincount(point)[point]

    def along(self, segments: Floats, order: int = 3) -> LinePoints:
        """Gauss points on segments that lie on the slab."""
        if not len(segments):
            nowhere, empty = np.arange(0), np.zeros((0, order))
            return LinePoints(Points(nowhere, np.zeros((0, order, 2)), empty), nowhere, empty, np.zeros((0, 2)))
        segment, span, middles = self.lines.split(segments)
        piece, element, share = self.locate(middles)
        segment, span = segment[piece], span[piece]
        points, weights = gauss(order)
        fraction = span[:, :1] + np.diff(span) * points
        start, length = segments[segment, 0], measure_lengths(segments)[segment, None]
        run = segments[segment, 1] - start
        xy = np.stack([start[:, [axis]] + fraction * run[:, [axis]] for axis in (0, 1)], axis=2)
        weight = share[:, None] * np.diff(span) * length * weights
        return LinePoints(Points(element, xy, weight), segment, fraction, run / length)

    @cached_property
    def everywhere(self) -> Pieces:
        return Pieces(np.arange(self.whole_count), np.arange(self.whole_count, self.count), self.polygons)

    def within(self, region: BaseGeometry) -> Pieces:
        """The part of the slab that lies in a region."""
        if region is self.plan:
            return self.everywhere
        whole, cut = self.lines.cover(region)
        inside = np.flatnonzero(whole[self.cell[: self.whole_count]])
        cut_cells = self._whole_element[cut][self._whole_element[cut] >= 0]
        elements = np.concatenate([cut_cells, self.everywhere.cut])
        polygons, parent = clip_polygons(
            np.concatenate([shapely.polygons(self.corners[cut_cells]), self.polygons]), region
        )
        return Pieces(inside, elements[parent], polygons)

    def over(self, pieces: Pieces, order: int = 3) -> Points:
        """Gauss points on pieces. A rectangle is one patch, and any other polygon is several."""
        if not len(pieces.cut):
            return over_rectangles(pieces.whole, self.origin[pieces.whole], self.size[pieces.whole], order)
        low, high = np.hsplit(shapely.bounds(pieces.polygons), 2)
        box: Mask = shapely.area(pieces.polygons) > (1 - 1e-9) * (high - low).prod(axis=1)
        others, parent = convex_parts(pieces.polygons[~box])
        quadrilaterals, polygon = corner_quadrilaterals(*shapely.get_coordinates(others, return_index=True))
        element = np.concatenate([pieces.whole, pieces.cut[box], pieces.cut[~box][parent[polygon]]])
        patches = [self.corners[pieces.whole], rectangle_corners(low[box], high[box]), quadrilaterals]
        points = over_quadrilaterals(element, np.concatenate(patches), order)
        return points[points.weight.min(axis=1) > 0]
