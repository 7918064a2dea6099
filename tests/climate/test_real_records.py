"""Checks on real station records, which the project does not ship."""

import csv
import gzip

import numpy as np
import pytest
from pytest import approx

from app.climate.build import cross_validation
from app.climate.build.kriging import Parameters, krige
from app.climate.build.station_records import (
    PRECIPITATIONS,
    TEMPERATURES,
    US_NORMALS,
    WORLD_NORMALS,
    StationTable,
    positions,
    read_stations,
)
from app.climate.map.index_map import SHIPPED, provenance
from tests.helpers import answered

SAN_ANTONIO = "USW00012921"


def rows_of(reference_files, name, station):
    with gzip.open(reference_files / "climate" / f"{name}.csv.gz", "rt") as file:
        return list(csv.DictReader(line for line in file if line.startswith(("station_id", station))))


def own_record(client, reference_files, station, **query):
    rows = rows_of(reference_files, "us_station_monthly", station)
    lines = [f"{row['lat']},{row['year']}-{row['month']},{row['tavg_c']},{row['prcp_mm']}" for row in rows]
    content = "\n".join(["LATITUDE,DATE,TAVG,PRCP", *lines])
    return answered(client.post("/v1/climate/import", params=query, content=content))


def test_the_normals_of_san_antonio_airport(client, reference_files):
    """PE 1,127 mm and index -15.0, as computed independently of this code."""
    (row,) = rows_of(reference_files, US_NORMALS, SAN_ANTONIO)
    months = {
        "temperature": [row[name] for name in TEMPERATURES],
        "precipitation": [row[name] for name in PRECIPITATIONS],
    }
    answer = answered(client.post("/v1/climate/thornthwaite", json={"units": "si", "latitude": row["lat"], **months}))
    assert answer["annual"]["potential_evapotranspiration"] == approx(1127, abs=0.5)
    assert answer["index"] == approx(-15.0, abs=0.05)


def test_san_antonio_in_wrays_years(client, reference_files):
    """The wettest year, +24, was computed independently. -14.3 is pinned for docs/validation.md; Wray has -16."""
    answer = own_record(client, reference_files, SAN_ANTONIO, first_year=1955, last_year=1974)
    assert max(year["index"] for year in answer["years"]) == approx(24, abs=0.5)
    assert answer["index"] == approx(-14.3, abs=0.05)


def test_how_far_the_maps_extreme_years_fall_short_of_stations_own(client, reference_files):
    """Pins the limit that docs/climate.md states."""
    dry, wet = [], []
    for station in [
        SAN_ANTONIO,
        "USW00023044",
        "USW00093134",
        "USC00454486",
        "USW00094728",
        "USC00200230",
        "USC00406371",
    ]:
        row = rows_of(reference_files, "us_station_monthly", station)[0]
        years = [year["index"] for year in own_record(client, reference_files, station)["years"]]
        _, dry_10, _, wet_50 = SHIPPED.read(float(row["lat"]), float(row["lon"])).years
        dry.append(dry_10 - np.percentile(years, 10))
        wet.append(np.percentile(years, 98) - wet_50)
    assert [min(dry), max(dry), min(wet), max(wet)] == approx([2, 13, -8, 18], abs=0.5)


def test_noaas_own_exports(client, reference_files):
    folder = reference_files / "climate" / "noaa-exports"
    mesa = (folder / "noaa_cdo_gsom_mesa_az_metric.csv").read_bytes()
    answer = answered(client.post("/v1/climate/import?latitude=33.41", content=mesa))
    assert (answer["file_units"], len(answer["years"]), len(answer["incomplete_years"])) == ("si", 67, 55)
    assert answer["incomplete_years"][0] == {"year": 1896, "missing_months": [1, 2, 5, 9]}
    assert answer["index_of_mean_year"] == approx(SHIPPED.read(33.41, -111.82).value, abs=3)

    lebanon = (folder / "noaa_normals_monthly_1991_2020_USW00094765.csv").read_bytes()
    answer = answered(client.post("/v1/climate/import", content=lebanon))
    assert (answer["file_units"], answer["latitude"], answer["incomplete_years"]) == ("us", 43.6264, [])
    assert answer["annual"]["precipitation"] == approx(38.07)


@pytest.fixture(scope="module")
def stations(reference_files):
    return read_stations(*(StationTable(reference_files / "climate", name) for name in (US_NORMALS, WORLD_NORMALS)))


@pytest.fixture(scope="module")
def parameters():
    return Parameters(*(provenance()["kriging"][name] for name in ("shift", "power", "nugget", "rise_m")))


def test_the_shipped_map_is_what_the_records_give(stations, parameters):
    nodes = np.array([(29.45, -98.5), (39.75, -105), (61.2, -149.9), (21.3, -157.86), (-35, 138.5)])
    expected = krige(stations, parameters, positions(*nodes.T)).index
    assert [SHIPPED.read(*node).value for node in nodes] == approx(expected, abs=0.051)


def test_the_stated_errors_are_what_the_records_give(stations, parameters):
    lookups = cross_validation.withheld_lookups(stations, parameters)
    scores = cross_validation.scores(stations, parameters, lookups, cross_validation.calibration(stations, lookups))
    # The same stations and metric as an independent measurement of inverse-square weighting.
    for region, median, p90 in [
        ("United States", 4.4, 16.6),
        ("Texas", 2.7, 7.6),
        ("Arizona", 2.7, 18.5),
        ("Colorado", 4.5, 25.9),
        ("California", 6.5, 36.8),
    ]:
        assert scores[region]["inverse_square"] == approx({"median": median, "p90": p90}, abs=0.0501)
        assert scores[region]["map"] == approx(provenance()["leave_one_out"][region]["map"], abs=0.011)
