"""The mean of 1/r between convex polygons: times (1 − ν²) / (π E), how far one settles under a load on another."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from app.plate.fem.geometry import Polygons
from app.plate.fem.quadrature import Floats, Indices, Points, batches, corner_quadrilaterals, over_quadrilaterals

# Polygons further apart than this many of their radii of gyration see each other through a short series.
_NEAR = 5.3
# As x + iy.
Places = NDArray[Any]


def integrate_side(start: Places, end: Places, points: Places) -> Floats:
    """(side, point): ∫ dA / r over the triangle from a point to a side. Summed anticlockwise, they make a polygon's."""
    length = np.abs(end - start)[:, None]
    # Each point, along the side and square to it.
    place = (points - start[:, None]) * np.exp(-1j * np.angle(end - start))[:, None]
    height = np.abs(place.imag) + 1e-12
    return np.asarray(place.imag * (np.arcsinh((length - place.real) / height) + np.arcsinh(place.real / height)))


class Pads:
    """`points` are Gauss points, a patch for each corner of each pad, with the pad in place of the element."""

    def __init__(self, polygons: Polygons) -> None:
        rings, pad = shapely.get_coordinates(polygons, return_index=True)
        self._sides = np.stack([rings[:-1], rings[1:]], axis=1)[pad[:-1] == pad[1:]]
        corners, pad = corner_quadrilaterals(rings, pad)
        self.points = over_quadrilaterals(pad, corners, 2)
        self._counts = np.bincount(pad)
        self._first = self._counts.cumsum() - self._counts
        self.area = shapely.area(polygons)
        self.centre = self.mean(self.points.xy)

    def mean(self, values: Floats) -> Floats:
        """Over each pad, of (patch, point, value) at the Gauss points."""
        sums: Floats = np.add.reduceat((self.points.weight[:, None] @ values)[:, 0], self._first)
        return sums / self.area[:, None]

    def mean_inverse_distances(self) -> Floats:
        """Return (pad, pad): the mean of 1 / r between each pair."""
        x, y = np.moveaxis(self.points.xy - self.centre[self.points.element, None], -1, 0)
        spread = self.mean(np.dstack([x * x, y * y, x * y]))
        matrix, pairs = np.empty((len(self.area),) * 2), []
        for rows in batches(len(self.area), 100):
            dx, dy = (self.centre[rows, axis, None] - self.centre[:, axis] for axis in (0, 1))
            xx, yy, xy = (spread[rows, part, None] + spread[:, part] for part in range(3))
            near = dx**2 + dy**2 < _NEAR**2 * (xx + yy)
            squared = np.where(near, 1, dx**2 + dy**2)
            second_order = (3 * (xx * dx**2 + yy * dy**2 + 2 * xy * dx * dy) / squared - xx - yy) / (2 * squared)
            matrix[rows] = (1 + second_order) / np.sqrt(squared)
            pairs.append(np.argwhere(near) + np.array([rows.start, 0]))
        one, other = np.concatenate(pairs).T
        matrix[one, other] = np.concatenate([self._near(one[batch], other[batch]) for batch in batches(len(one))])
        # Each of the two ways round is integrated over one pad's Gauss points, which serve the smaller pad better.
        own, others = self.area[one] ** 2, self.area[other] ** 2
        matrix[one, other] = (others * matrix[one, other] + own * matrix[other, one]) / (own + others)
        return matrix

    def _each_corner(self, pads: Indices) -> tuple[Indices, Indices]:
        """For every corner of these pads: the position of its pad in the list, and its own number."""
        counts = self._counts[pads]
        listed = np.repeat(np.arange(len(pads)), counts)
        return listed, np.arange(len(listed)) + (self._first[pads] - counts.cumsum() + counts)[listed]

    def _near(self, settling: Indices, loaded: Indices) -> Floats:
        """Exactly over the loaded pad, as a sum over its sides, at the Gauss points of the one that settles."""
        pair, side = self._each_corner(loaded)
        listed, patch = self._each_corner(settling[pair])
        points: Points = self.points[patch]
        start, end = (self._sides[side[listed], place] @ [1, 1j] for place in (0, 1))
        integral = integrate_side(start, end, points.xy @ [1, 1j])
        total = np.bincount(pair[listed], (integral * points.weight).sum(axis=1))
        return np.asarray(np.abs(total) / (self.area[settling] * self.area[loaded]))
