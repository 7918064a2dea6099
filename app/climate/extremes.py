"""Dry and wet years: a station's normals under each year's departures in its climate division.

A division's average is not a site's climate, so only its departures are used: a temperature offset and a precipitation
ratio for each month, against the years of the normals.
"""

import numpy as np

from app.climate.kriging import CLOSEST, inverse_square_weights, nearest
from app.climate.records import Division, Records
from app.climate.thornthwaite import Array, evapotranspiration, index_1948, series_balance

NORMAL_YEARS = (1981, 2010)
# In the order of the map's layers: dry 1 in 50, dry 1 in 10, wet 1 in 10, wet 1 in 50.
PERCENTILES = (2, 10, 90, 98)
# Division points are about 13 km apart, and miss some islands.
_STATION_REACH_KM = 60.0
_MAP_REACH_KM = 25.0
# The one foreign station among NOAA's normals.
_CANADIAN = "ON"


def yearly_indices(temperature: Array, precipitation: Array, latitude: float, division: Division) -> Array:
    """The index in each of the division's years, at a site with these normals."""
    normal = (division.years >= NORMAL_YEARS[0]) & (division.years <= NORMAL_YEARS[1])
    offset = division.temperature - division.temperature[normal].mean(axis=0)
    usual = division.precipitation[normal].mean(axis=0)
    ratio = np.divide(division.precipitation, usual, out=np.ones_like(division.precipitation), where=usual > 0)
    demand = evapotranspiration(temperature + offset, latitude)
    return index_1948(series_balance(precipitation * ratio, demand), demand)


class Extremes:
    """The percentiles at each station in the lower 48, as ratios, so that they carry over to the map's own index."""

    def __init__(self, records: Records, shift: float) -> None:
        stations, self.shift = records.stations, shift
        distance, point = nearest(records.division_positions, stations.position, 1)
        inside = np.flatnonzero((distance[:, 0] < _STATION_REACH_KM) & ~np.isin(stations.state, ["", _CANADIAN]))
        percentiles = [
            np.percentile(
                yearly_indices(
                    stations.temperature[station],
                    stations.precipitation[station],
                    stations.latitude[station],
                    records.divisions[records.division_names[point[station, 0]]],
                ),
                PERCENTILES,
            )
            for station in inside
        ]
        self.ratios = (np.array(percentiles) + shift) / (stations.index[inside, None] + shift)
        self.positions = stations.position[inside]
        self.covered = np.vstack([records.division_positions, self.positions])

    def at(self, points: Array, index: Array) -> Array:
        """One row for each percentile; NaN outside the lower 48."""
        distance, which = nearest(self.positions, points, CLOSEST)
        ratio = (inverse_square_weights(distance)[..., None] * self.ratios[which]).sum(axis=1).T
        outside = nearest(self.covered, points, 1)[0][:, 0] > _MAP_REACH_KM
        return np.where(outside, np.nan, np.maximum(ratio * (index + self.shift) - self.shift, -60))
