"""The four files of climate records that the map is computed from. docs/climate.md gives their columns."""

import gzip
import hashlib
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.climate.balance.thornthwaite import Array, yearly_index
from app.core.errors import InputError
from app.files.cells import Row, decimal_mark, parse_number
from app.files.sheets import read_sheets

EARTH_RADIUS_KM = 6371.0
US_NORMALS = "us_normals_1981_2010"
WORLD_NORMALS = "global_stations_wmo_1991_2020"
DIVISION_YEARS = "us_climdiv_monthly_1895_2022"
DIVISION_POINTS = "us_climdiv_grid_eighth_degree"

TEMPERATURES = [f"t{month:02}_c" for month in range(1, 13)]
PRECIPITATIONS = [f"p{month:02}_mm" for month in range(1, 13)]


class StationTable:
    """One file, `name`.csv.gz or `name`.csv, whose faults are named by line."""

    def __init__(self, folder: Path, name: str) -> None:
        self.path = folder / f"{name}.csv.gz"
        if not self.path.exists():
            self.path = folder / f"{name}.csv"
        if not self.path.exists():
            raise InputError(str(folder), f"There is no {name}.csv.gz or {name}.csv here.")
        content = self.path.read_bytes()
        try:
            content = gzip.decompress(content) if self.path.suffix == ".gz" else content
            sheet = read_sheets(content).sheets[0]
        except (InputError, OSError, EOFError, zlib.error) as error:
            raise InputError(self.path.name, getattr(error, "message", str(error))) from error
        self.sha256 = hashlib.sha256(content).hexdigest()
        # A million cells hold only a few thousand different numbers, so each is parsed once.
        decimal = decimal_mark({cell for row in sheet.rows for cell in row.cells})
        self._parse = cache(partial(parse_number, decimal=decimal))
        self.header = [name.lower() for name in sheet.rows[0].cells]
        self.rows = sheet.rows[1:]

    def column(self, name: str) -> int:
        """Return the position of the one column with this name."""
        if self.header.count(name) != 1:
            raise InputError(self.path.name, f"The first row must name one column '{name}'.")
        return self.header.index(name)

    def keep(self, name: str, wanted: Callable[[str], bool]) -> None:
        """Keep the rows whose cell in this column is wanted."""
        column = self.column(name)
        self.rows = [row for row in self.rows if wanted(row.cell(column))]

    def text(self, name: str) -> NDArray[np.str_]:
        """Return one column's cells as text."""
        column = self.column(name)
        return np.array([row.cell(column) for row in self.rows], dtype=str)

    def numbers(self, names: Sequence[str], low: float, high: float) -> Array:
        """One row for each of the file's, and one column for each name."""
        columns = [self.column(name) for name in names]
        values = [self._number(row, column, low, high) for row in self.rows for column in columns]
        return np.array(values, dtype=float).reshape(-1, len(names))

    def _number(self, row: Row, column: int, low: float, high: float) -> float:
        try:
            value = self._parse(row.cell(column))
        except ValueError:
            value = None
        if value is None or not low <= value <= high:
            raise InputError(
                self.path.name,
                f"Line {row.line}: '{self.header[column]}' must be a number from {low:g} to {high:g}; "
                f"got '{row.cell(column)}'.",
            )
        return value

    def coordinates(self) -> tuple[Array, Array]:
        """Return each row's latitude and longitude."""
        return self.numbers(["lat"], -90, 90)[:, 0], self.numbers(["lon"], -180, 180)[:, 0]

    def months(self) -> tuple[Array, Array]:
        """Return each row's monthly temperatures and precipitation."""
        temperature = self.numbers(TEMPERATURES, -80, 50)
        if (frozen := temperature.max(axis=1) <= 0).any():
            line = self.rows[int(frozen.argmax())].line
            raise InputError(self.path.name, f"Line {line}: with no month above freezing, the index is undefined.")
        return temperature, self.numbers(PRECIPITATIONS, 0, 9500)


@dataclass(frozen=True)
class Stations:
    """Normals in °C and mm, elevation in m. `state` is empty for the WMO's stations."""

    state: NDArray[np.str_]
    latitude: Array
    longitude: Array
    elevation: Array
    temperature: Array
    precipitation: Array
    position: Array
    index: Array


@dataclass(frozen=True)
class Division:
    """A climate division's average weather, one row for each of its consecutive years."""

    years: Array
    temperature: Array
    precipitation: Array


@dataclass(frozen=True)
class StationRecords:
    stations: Stations
    divisions: dict[str, Division]
    # Points that cover the lower 48, and the division that each is in.
    division_positions: Array
    division_names: NDArray[np.str_]
    sha256: dict[str, str]


def read_records(folder: Path) -> StationRecords:
    """Read the four files of records that the map is built from."""
    tables = {name: StationTable(folder, name) for name in (US_NORMALS, WORLD_NORMALS, DIVISION_YEARS, DIVISION_POINTS)}
    divisions = _read_divisions(tables[DIVISION_YEARS])
    names = np.char.zfill(tables[DIVISION_POINTS].text("division"), 4)
    if unknown := set(names) - set(divisions):
        raise InputError(tables[DIVISION_YEARS].path.name, f"Division {min(unknown)} has points but no years.")
    return StationRecords(
        stations=read_stations(tables[US_NORMALS], tables[WORLD_NORMALS]),
        divisions=divisions,
        division_positions=positions(*tables[DIVISION_POINTS].coordinates()),
        division_names=names,
        sha256={name: table.sha256 for name, table in tables.items()},
    )


def read_stations(us: StationTable, world: StationTable) -> Stations:
    """Join the US and the other stations, each with its index."""
    world.keep("suspect", lambda note: not note)
    world.keep("elev_m", bool)
    # These repeat NOAA's stations for another period, and a twin left in would flatter the leave-one-out errors.
    world.keep("country", lambda country: country.lower() != "united states")
    columns = [
        (*table.coordinates(), table.numbers(["elev_m"], -450, 6000)[:, 0], *table.months()) for table in (us, world)
    ]
    latitude, longitude, elevation, temperature, precipitation = map(np.concatenate, zip(*columns, strict=True))
    return Stations(
        state=np.concatenate([np.char.upper(us.text("state")), np.full(len(world.rows), "")]),
        latitude=latitude,
        longitude=longitude,
        elevation=elevation,
        temperature=temperature,
        precipitation=precipitation,
        position=positions(latitude, longitude),
        index=yearly_index(temperature[:, None], precipitation[:, None], latitude[:, None])[:, 0],
    )


def _read_divisions(table: StationTable) -> dict[str, Division]:
    names, years = np.char.zfill(table.text("division"), 4), table.numbers(["year"], 1800, 2200)[:, 0]
    temperature, precipitation = table.months()
    divisions = {}
    for name in map(str, np.unique(names)):
        rows = np.flatnonzero(names == name)
        rows = rows[years[rows].argsort()]
        if (np.diff(years[rows]) != 1).any() or years[rows[0]] > 1961 or years[rows[-1]] < 2010:
            raise InputError(
                table.path.name, f"Division {name} needs each year once, from 1961 or before to 2010 or after."
            )
        divisions[name] = Division(years[rows], temperature[rows], precipitation[rows])
    return divisions


def positions(latitude: ArrayLike, longitude: ArrayLike) -> Array:
    """x, y, z in km on the last axis. Up to 300 km, a straight line between two is within 30 m of the arc."""
    north, east = np.radians(latitude), np.radians(longitude)
    unit = [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    return np.stack([EARTH_RADIUS_KM * along for along in unit], axis=-1)
