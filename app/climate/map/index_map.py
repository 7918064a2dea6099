"""The index map: regular grids of whole numbers, read by straight lines between their nodes."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from app import DATA
from app.climate.balance.thornthwaite import DRIEST_INDEX, Array

FOLDER = DATA / "climate"
MAP_FILE = "index_map.npz"
PROVENANCE_FILE = "provenance.json"

FARTHEST_KM = 300.0
ROUGH_RELIEF_M = 150.0
NO_DATA = -32768
# What one stored unit is worth. The four years are stored as departures from the index, which pack smaller.
LAYERS = {
    "index": 0.1,
    "uncertainty": 0.1,
    "distance_km": 1.0,
    "relief_m": 10.0,
    "dry_50": 0.25,
    "dry_10": 0.25,
    "wet_10": 0.25,
    "wet_50": 0.25,
}


@dataclass(frozen=True)
class MapGrid:
    """Edges and spacing in degrees. `east` passes 180 where a grid crosses the date line."""

    name: str
    south: float
    north: float
    west: float
    east: float
    step: float

    @property
    def shape(self) -> tuple[int, int]:
        return round((self.north - self.south) / self.step) + 1, round((self.east - self.west) / self.step) + 1

    def holds(self, latitude: float, longitude: float) -> bool:
        """Tell whether a point lies within this grid."""
        return self.south <= latitude <= self.north and (longitude - self.west) % 360 <= self.east - self.west

    def corners(self, latitude: float, longitude: float) -> list[tuple[int, int, float]]:
        """Row, column and weight of the four nodes around a point."""
        rows, columns = self.shape
        y, x = (latitude - self.south) / self.step, (longitude - self.west) % 360 / self.step
        row, column = min(int(y), rows - 2), min(int(x), columns - 2)
        up, right = y - row, x - column
        return [
            (row, column, (1 - up) * (1 - right)),
            (row, column + 1, (1 - up) * right),
            (row + 1, column, up * (1 - right)),
            (row + 1, column + 1, up * right),
        ]

    def node(self, row: Array, column: Array) -> tuple[Array, Array]:
        """Return the latitude and the longitude of a node."""
        return self.south + row * self.step, self.west + column * self.step


WORLD = MapGrid("world", -90, 90, -180, 180, 0.25)
LOWER_48 = MapGrid("lower_48", 24, 49.6, -125.2, -66.6, 0.05)
# The first that holds a point is used.
GRIDS = (
    LOWER_48,
    MapGrid("alaska", 51, 71.6, 172, 230.2, 0.1),
    MapGrid("hawaii", 18.8, 22.4, -160.6, -154.6, 0.02),
    MapGrid("northwestern_hawaii", 21.5, 28.6, -178.5, -160.5, 0.1),
    MapGrid("puerto_rico", 17.6, 18.6, -68, -64.4, 0.02),
    WORLD,
)


def grid_at(latitude: float, longitude: float) -> MapGrid:
    """Return the finest grid that holds a point."""
    return next(grid for grid in GRIDS if grid.holds(latitude, longitude))


class MapReading(NamedTuple):
    """`years` is dry 1 in 50, dry 1 in 10, wet 1 in 10 and wet 1 in 50."""

    grid: MapGrid
    value: float
    uncertainty: float
    distance_km: float
    relief_m: float
    years: tuple[float, ...] | None


class IndexMap:
    """Each grid is unpacked when it is first read."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._nodes: Callable[[str], Any] = cache(self._unpack)

    def _unpack(self, name: str) -> Any:
        with np.load(self.folder / MAP_FILE) as packed:
            return packed[name]

    def read(self, latitude: float, longitude: float) -> MapReading | None:
        """None over 300 km from every station."""
        grid = grid_at(latitude, longitude)
        nodes, corners = self._nodes(grid.name), grid.corners(latitude, longitude)
        (row, column, a), (_, _, b), (_, _, c), (_, _, d) = corners
        values = [
            math.nan if NO_DATA in (sw, se, nw, ne) else (a * sw + b * se + c * nw + d * ne) * unit
            for ((sw, se), (nw, ne)), unit in zip(
                nodes[:, row : row + 2, column : column + 2].tolist(), LAYERS.values(), strict=False
            )
        ]
        index, uncertainty, distance_km, relief_m, *departures = values
        if math.isnan(index) or distance_km > FARTHEST_KM:
            return None
        known = departures and not math.isnan(departures[0])
        years = tuple(max(index + departure, DRIEST_INDEX) for departure in departures) if known else None
        return MapReading(grid, index, uncertainty, distance_km, relief_m, years)


SHIPPED = IndexMap(FOLDER)


@cache
def provenance() -> dict[str, Any]:
    """The shipped map's version, sources, method and leave-one-out errors."""
    found: dict[str, Any] = json.loads((FOLDER / PROVENANCE_FILE).read_text(encoding="utf-8"))
    return found


def window(latitude: float, longitude: float, reach: float = 2.0, nodes: int = 81) -> tuple[Array, Array, Array]:
    """Latitudes, longitudes and index[latitude, longitude] within `reach` degrees of a point; NaN where no data.

    Both axes rise, so longitudes may pass ±180.
    """
    latitudes = np.linspace(max(latitude - reach, -90), min(latitude + reach, 90), nodes)
    longitudes = np.linspace(longitude - reach, longitude + reach, nodes)
    readings = [[SHIPPED.read(north, east) for east in longitudes.tolist()] for north in latitudes.tolist()]
    return latitudes, longitudes, np.array([[at.value if at else np.nan for at in row] for row in readings])
