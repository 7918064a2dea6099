"""Compute the index map, its list of places and its provenance from station records."""

import hashlib
import json
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from app.climate.build import cross_validation, gazetteer
from app.climate.build import station_records as records
from app.climate.build.extremes import Extremes
from app.climate.build.kriging import NEIGHBOURS, Parameters, krige, nearest, relief
from app.climate.build.station_records import Stations, positions
from app.climate.map.index_map import (
    FARTHEST_KM,
    GRIDS,
    LAYERS,
    LOWER_48,
    MAP_FILE,
    NO_DATA,
    PROVENANCE_FILE,
    IndexMap,
    MapGrid,
)
from app.climate.map.places import PLACES_FILE
from app.core.errors import InputError

CREDITS = {
    records.US_NORMALS: "NOAA NCEI U.S. Climate Normals 1981-2010; public domain",
    records.WORLD_NORMALS: "WMO Member Nations (2023), Climatological Standard Normals 1991-2020, "
    "NCEI Accession 0253808; reported as CC0, not confirmed",
    records.DIVISION_YEARS: "NOAA NCEI nClimDiv; public domain",
    records.DIVISION_POINTS: "grids-to-climdivs, © 2022 Adam Allgood; MIT licence",
}
# A point 300 km from a station needs all four nodes around it.
_NODE_REACH_KM = FARTHEST_KM + 40


def build_map(source: Path, target: Path, say: Callable[[str], None]) -> dict[str, Any]:
    """Write the three files into `target`, and return the provenance. A failed build leaves the old files whole."""
    say("Reading the records")
    found = records.read_records(source)
    stations = found.stations
    if (stations.state != "").sum() <= NEIGHBOURS + 1:
        raise InputError(str(source), f"The map needs more than {NEIGHBOURS + 1} US stations.")
    target.mkdir(parents=True, exist_ok=True)
    with threadpool_limits(1), tempfile.TemporaryDirectory(dir=target) as scratch:
        say(f"Cross-validating on {len(stations.index):,} stations")
        parameters = cross_validation.choose_parameters(stations)
        lookups = cross_validation.withheld_lookups(stations, parameters)
        factor = cross_validation.calibration(stations, lookups)
        say("Computing dry and wet years")
        extremes = Extremes(found, parameters.shift, gazetteer.lower_48_positions())
        layers: dict[str, Any] = {}
        for grid in GRIDS:
            say(f"Computing the grid {grid.name}")
            layers[grid.name] = _krige_layers(
                grid, stations, parameters, factor, extremes if grid is LOWER_48 else None
            )
        folder = Path(scratch)
        np.savez_compressed(folder / MAP_FILE, **layers)
        say("Listing places")
        gazetteer.write_places(folder / PLACES_FILE, IndexMap(folder))
        provenance = {
            "version": _hash_map_files(folder),
            "basis": "derived",
            "index": "Thornthwaite (1948), (100 S - 60 D) / PE, of each station's normals with a 100 mm store",
            "records": {name: {"credit": CREDITS[name], "sha256": found.sha256[name]} for name in CREDITS},
            "places": f"zipcodes {version('zipcodes')} (MIT licence), with coordinates from GeoNames (CC BY 4.0)",
            "stations": {"noaa": int((stations.state != "").sum()), "wmo": int((stations.state == "").sum())},
            "kriging": {"neighbours": NEIGHBOURS, **asdict(parameters), "error_factor": round(factor, 3)},
            "grids": [asdict(grid) for grid in GRIDS],
            "layers": LAYERS,
            "leave_one_out": cross_validation.scores(stations, parameters, lookups, factor),
        }
        (folder / PROVENANCE_FILE).write_text(json.dumps(provenance, indent=2, ensure_ascii=False) + "\n", "utf-8")
        for name in (MAP_FILE, PLACES_FILE, PROVENANCE_FILE):
            (folder / name).replace(target / name)
    return provenance


def _krige_layers(
    grid: MapGrid, stations: Stations, parameters: Parameters, factor: float, extremes: Extremes | None
) -> NDArray[np.int16]:
    nodes = positions(*grid.node(*np.indices(grid.shape, dtype=float))).reshape(-1, 3)
    distance = nearest(stations.position, nodes, 1)[0][:, 0]
    near = distance <= _NODE_REACH_KM
    estimate = krige(stations, parameters, nodes[near])
    values = [estimate.index, factor * estimate.error, distance[near], relief(stations, nodes[near])]
    if extremes:
        values += list(extremes.at(nodes[near], estimate.index) - estimate.index)
    stored = np.full((len(values), len(nodes)), NO_DATA, dtype=np.int16)
    for layer, value, unit in zip(stored, values, LAYERS.values(), strict=False):
        layer[near] = np.where(np.isnan(value), NO_DATA, np.round(value / unit).clip(NO_DATA + 1, -NO_DATA - 1))
    return stored.reshape(-1, *grid.shape)


def _hash_map_files(folder: Path) -> str:
    """Changes whenever a lookup's answer can."""
    return hashlib.sha256(b"".join((folder / name).read_bytes() for name in (MAP_FILE, PLACES_FILE))).hexdigest()[:12]
