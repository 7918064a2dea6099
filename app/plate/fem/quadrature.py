"""Gauss points over areas and along lines, in patches that each lie within one element."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Points:
    element: Indices  # (patch)
    xy: Floats  # (patch, point, 2)
    weight: Floats  # (patch, point): an area or a length

    def __getitem__(self, patches: Mask | Indices | slice) -> "Points":
        return Points(self.element[patches], self.xy[patches], self.weight[patches])


@dataclass(frozen=True)
class LinePoints:
    points: Points
    segment: Indices  # (patch): which of the given segments it lies on
    fraction: Floats  # (patch, point): how far along that segment
    tangent: Floats  # (patch, 2)


def batches(count: int, size: int = 2000) -> Iterator[slice]:
    """Slices that bound the memory of work done on every patch."""
    return (slice(start, start + size) for start in range(0, count, size))


@cache
def gauss(order: int) -> tuple[Floats, Floats]:
    """Points and weights on 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(order)
    return (points + 1) / 2, weights / 2


def over_quadrilaterals(element: Indices, corners: Floats, order: int) -> Points:
    """`corners` is (patch, 4, 2), in order around each convex quadrilateral."""
    points, weights = gauss(order)
    s, t = np.repeat(points, order), np.tile(points, order)
    position = np.column_stack([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t]) @ corners
    by_s = np.column_stack([t - 1, 1 - t, t, -t]) @ corners
    by_t = np.column_stack([s - 1, -s, s, 1 - s]) @ corners
    jacobian = np.abs(by_s[..., 0] * by_t[..., 1] - by_s[..., 1] * by_t[..., 0])
    return Points(element, position, jacobian * np.outer(weights, weights).ravel())


def over_rectangles(element: Indices, low: Floats, size: Floats, order: int) -> Points:
    """Return Gauss points over rectangles, for less work than `over_quadrilaterals` takes."""
    points, weights = gauss(order)
    xy = np.empty((len(element), order**2, 2))
    for axis, share in enumerate((np.repeat(points, order), np.tile(points, order))):
        xy[..., axis] = (low[:, axis] + np.outer(share, size[:, axis])).T
    return Points(element, xy, np.outer(size[:, 0] * size[:, 1], np.outer(weights, weights)))


def rectangle_corners(low: Floats, high: Floats) -> Floats:
    """Return (rectangle, 4, 2), anticlockwise, from each one's lowest and highest corners."""
    return np.where(np.array([[0, 0], [1, 0], [1, 1], [0, 1]], dtype=bool), high[:, None], low[:, None])


def corner_quadrilaterals(rings: Floats, polygon: Indices) -> tuple[Floats, Indices]:
    """Cut convex polygons, given as closed rings end to end, from their middles to the middle of each side.

    Unlike a cut into triangles, this does not depend on the order of the corners.
    """
    is_side = polygon[:-1] == polygon[1:]
    corners, middles, polygon = rings[:-1][is_side], (rings[:-1] + rings[1:])[is_side] / 2, polygon[:-1][is_side]
    counts = np.bincount(polygon)
    centres = np.column_stack([np.bincount(polygon, corners[:, axis]) / counts for axis in (0, 1)])
    before = np.arange(len(polygon)) - 1
    before[counts.cumsum() - counts] += counts
    return np.stack([corners, middles, centres[polygon], middles[before]], axis=1), polygon
