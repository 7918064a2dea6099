"""The index between stations: ordinary kriging of log(index + shift) over the nearest ones.

The logarithm keeps one very wet station from dragging its dry neighbours. A station that stands above those around the
point is trusted less, since houses are mostly in the valleys. The point's own elevation is not known, and is not used.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from app.climate.balance.thornthwaite import DRIEST_INDEX, Array
from app.climate.build.station_records import Stations

NEIGHBOURS = 20
# So many of the nearest stations describe the ground around a point.
CLOSEST = 6
UNIT_KM = 50.0
_POINTS_AT_ONCE = 2000

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Parameters:
    """The variogram is (distance / 50 km)^power. A station's own noise is nugget + (its rise / rise_m)²."""

    shift: float
    power: float
    nugget: float
    rise_m: float


@dataclass(frozen=True)
class Estimate:
    """`error` is the kriging standard error in index points, before calibration."""

    index: Array
    error: Array


def nearest(known: Array, points: Array, count: int, without: Indices | None = None) -> tuple[Array, Indices]:
    """Distances to the nearest known positions, and which they are. Each point may have one withheld from it."""
    distance, which = KDTree(known).query(points, count + 1)
    if without is not None:
        last = np.argsort(which == without[:, None], axis=1, kind="stable")
        distance, which = np.take_along_axis(distance, last, 1), np.take_along_axis(which, last, 1)
    return distance[:, :count], which[:, :count]


def inverse_square_weights(distance: Array) -> Array:
    """Weigh neighbours by the inverse square of their distance."""
    weights = 1 / np.maximum(distance, 0.01) ** 2
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def relief(stations: Stations, points: Array) -> Array:
    """The standard deviation of the closest stations' elevations, in m."""
    _, which = nearest(stations.position, points, CLOSEST)
    return np.asarray(stations.elevation[which].std(axis=1))


def krige(stations: Stations, parameters: Parameters, points: Array, without: Indices | None = None) -> Estimate:
    """Estimate the index at each point from its nearest stations, by kriging."""
    distance, which = nearest(stations.position, points, NEIGHBOURS, without)
    batches = [slice(start, start + _POINTS_AT_ONCE) for start in range(0, len(points), _POINTS_AT_ONCE)]
    index, error = np.hstack([_solve(stations, parameters, distance[batch], which[batch]) for batch in batches])
    return Estimate(index, error)


def _solve(stations: Stations, parameters: Parameters, distance: Array, which: Indices) -> Array:
    value = np.log(stations.index[which] + parameters.shift)
    elevation = stations.elevation[which]
    rise = np.maximum(elevation - np.median(elevation[:, :CLOSEST], axis=1, keepdims=True), 0)
    noise = parameters.nugget + (rise / parameters.rise_m) ** 2
    around = stations.position[which]
    apart = np.sqrt(sum((around[:, :, None, axis] - around[:, None, :, axis]) ** 2 for axis in range(3)))

    # The covariance is minus the variogram. The last row makes the weights add up to one.
    matrix = np.pad(
        noise[:, None, :] * np.eye(NEIGHBOURS) - (apart / UNIT_KM) ** parameters.power,
        ((0, 0), (0, 1), (0, 1)),
        constant_values=1,
    )
    matrix[:, -1, -1] = 0
    to_point = np.pad(-((distance / UNIT_KM) ** parameters.power), ((0, 0), (0, 1)), constant_values=1)
    value = np.pad(value, ((0, 0), (0, 1)))
    weights, contrasts = np.linalg.solve(matrix, np.stack([to_point, value], axis=-1)).transpose(2, 0, 1)

    shifted = np.exp((weights * value).sum(axis=1))
    # The variogram's scale is fitted to these neighbours alone, by restricted maximum likelihood.
    scale = np.maximum((contrasts * value).sum(axis=1), 0) / (NEIGHBOURS - 1)
    variance = scale * (parameters.nugget - (weights * to_point).sum(axis=1))
    return np.stack([np.maximum(shifted - parameters.shift, DRIEST_INDEX), shifted * np.sqrt(variance)])
