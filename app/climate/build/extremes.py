"""Dry and wet years: a station's normals under each year's departures in its climate division.

A division's average is not a site's climate, so only its departures are used: a temperature offset and a precipitation
ratio for each month, against the years of the normals.
"""

import numpy as np

from app.climate.balance.thornthwaite import DRIEST_INDEX, Array, yearly_index
from app.climate.build.kriging import CLOSEST, inverse_square_weights, nearest
from app.climate.build.station_records import Division, StationRecords

NORMAL_YEARS = (1981, 2010)
# In the order of the map's layers: dry 1 in 50, dry 1 in 10, wet 1 in 10, wet 1 in 50.
PERCENTILES = (2, 10, 90, 98)
# Division points are about 13 km apart, and miss some islands.
_STATION_REACH_KM = 60.0
_MAP_REACH_KM = 20.0
# The one foreign station among NOAA's normals.
_CANADIAN = "ON"


def indices_under_departures(temperature: Array, precipitation: Array, latitude: Array, division: Division) -> Array:
    """One row for each site with these normals, and one column for each of the division's years."""
    normal = (division.years >= NORMAL_YEARS[0]) & (division.years <= NORMAL_YEARS[1])
    offset = division.temperature - division.temperature[normal].mean(axis=0)
    usual = division.precipitation[normal].mean(axis=0)
    ratio = np.divide(division.precipitation, usual, out=np.ones_like(division.precipitation), where=usual > 0)
    return yearly_index(temperature[:, None] + offset, precipitation[:, None] * ratio, latitude[:, None])


class Extremes:
    """The percentiles at each station in the lower 48, as ratios, so that they carry over to the map's own index."""

    def __init__(self, records: StationRecords, shift: float, towns: Array) -> None:
        stations, self.shift = records.stations, shift
        distance, point = nearest(records.division_positions, stations.position, 1)
        inside = np.flatnonzero((distance[:, 0] < _STATION_REACH_KM) & ~np.isin(stations.state, ["", _CANADIAN]))
        names = records.division_names[point[inside, 0]]
        percentiles = np.empty((len(inside), len(PERCENTILES)))
        for name in np.unique(names):
            own = inside[names == name]
            normals = stations.temperature[own], stations.precipitation[own], stations.latitude[own]
            years = indices_under_departures(*normals, records.divisions[name])
            percentiles[names == name] = np.percentile(years, PERCENTILES, axis=1).T
        self.ratios = (percentiles + shift) / (stations.index[inside, None] + shift)
        self.positions = stations.position[inside]
        self.covered = np.vstack([records.division_positions, self.positions, towns])

    def at(self, points: Array, index: Array) -> Array:
        """One row for each percentile; NaN outside the lower 48."""
        distance, which = nearest(self.positions, points, CLOSEST)
        ratio = (inverse_square_weights(distance)[..., None] * self.ratios[which]).sum(axis=1).T
        outside = nearest(self.covered, points, 1)[0][:, 0] > _MAP_REACH_KM
        return np.where(outside, np.nan, np.maximum(ratio * (index + self.shift) - self.shift, DRIEST_INDEX))
