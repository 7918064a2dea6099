"""Leave-one-out errors: each station in turn is withheld, and estimated from the rest at its coordinates alone."""

from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.climate.balance.thornthwaite import Array
from app.climate.build.kriging import (
    CLOSEST,
    Estimate,
    Indices,
    Parameters,
    inverse_square_weights,
    krige,
    nearest,
    relief,
)
from app.climate.build.station_records import Stations, positions
from app.climate.map.index_map import FARTHEST_KM, LAYERS, ROUGH_RELIEF_M, grid_at

CANDIDATES = [
    Parameters(shift, power, nugget, rise_m)
    for shift, power, nugget, rise_m in product((61, 65, 80), (0.6, 0.8, 1.0, 1.3), (0.1, 0.2, 0.4), (200, 400, 800))
]
# The design charts end far below this, so errors in wetter places change no slab.
WETTEST_SCORED = 100.0
WITHIN_ONE_SIGMA = 68.27
STATES = {"Texas": "TX", "Arizona": "AZ", "Colorado": "CO", "California": "CA"}

Mask = NDArray[np.bool_]


def _scored_in_us(stations: Stations) -> Mask:
    return np.asarray((stations.state != "") & (stations.index < WETTEST_SCORED))


def _used_to_tune(stations: Stations) -> Mask:
    """Every second one, so that the others can show whether the tuning flatters the errors."""
    return np.asarray(_scored_in_us(stations) & (np.arange(len(stations.index)) % 2 == 0))


def choose_parameters(stations: Stations) -> Parameters:
    """The candidate with the least mean absolute error."""
    tuning = np.flatnonzero(_used_to_tune(stations))

    def mean_error(parameters: Parameters) -> float:
        estimate = krige(stations, parameters, stations.position[tuning], without=tuning)
        return float(np.abs(estimate.index - stations.index[tuning]).mean())

    return min(CANDIDATES, key=mean_error)


def withheld_lookups(stations: Stations, parameters: Parameters) -> Estimate:
    """What a lookup at each station would answer from a map built without it: rounded nodes, and lines between."""
    nodes, weights = [], []
    for latitude, longitude in zip(stations.latitude, stations.longitude, strict=True):
        grid = grid_at(latitude, longitude)
        rows, columns, shares = np.array(grid.corners(latitude, longitude)).T
        nodes.append(positions(*grid.node(rows, columns)))
        weights.append(shares)
    at_nodes = krige(stations, parameters, np.vstack(nodes), without=np.repeat(_list_all_stations(stations), 4))
    stored = np.round(at_nodes.index / LAYERS["index"]) * LAYERS["index"]
    index, error = ((np.array(weights) * layer.reshape(-1, 4)).sum(axis=1) for layer in (stored, at_nodes.error))
    return Estimate(index, error)


def calibration(stations: Stations, lookups: Estimate) -> float:
    """The factor on the kriging error that makes it cover 68 % of the actual errors, as one standard error should."""
    tuning = _used_to_tune(stations)
    actual = np.abs(lookups.index - stations.index)
    return float(np.percentile(actual[tuning] / lookups.error[tuning], WITHIN_ONE_SIGMA))


def scores(stations: Stations, parameters: Parameters, lookups: Estimate, factor: float) -> dict[str, dict[str, Any]]:
    """By region: the errors of the map, of kriging with no grid, and of plain weighting; and the error bars' cover."""
    everyone = _list_all_stations(stations)
    estimates = {
        "map": lookups.index,
        "without_grid": krige(stations, parameters, stations.position, without=everyone).index,
        "inverse_square": _inverse_square(stations),
    }
    errors = {method: np.abs(estimate - stations.index) for method, estimate in estimates.items()}
    return {
        region: {
            "stations": int(chosen.sum()),
            **{method: _summarise_errors(error[chosen]) for method, error in errors.items()},
            "percent_within_one_error": _percent((errors["map"] <= factor * lookups.error)[chosen]),
            "percent_within_two_errors": _percent((errors["map"] <= 2 * factor * lookups.error)[chosen]),
        }
        for region, chosen in _select_regions(stations).items()
        if chosen.any()
    }


def _select_regions(stations: Stations) -> dict[str, Mask]:
    us = _scored_in_us(stations)
    rough = relief(stations, stations.position) > ROUGH_RELIEF_M
    answered = nearest(stations.position, stations.position, 1, _list_all_stations(stations))[0][:, 0] <= FARTHEST_KM
    return {
        "United States": us,
        **{name: us & (stations.state == code) for name, code in STATES.items()},
        "United States, not used to tune": us & ~_used_to_tune(stations),
        "United States, even terrain": us & ~rough,
        "United States, rough terrain": us & rough,
        "United States, index 100 or more": (stations.state != "") & ~us & answered,
        "Other countries": (stations.state == "") & (stations.index < WETTEST_SCORED) & answered,
    }


def _inverse_square(stations: Stations) -> Array:
    """The usual method, for comparison."""
    distance, which = nearest(stations.position, stations.position, CLOSEST, _list_all_stations(stations))
    return np.asarray((inverse_square_weights(distance) * stations.index[which]).sum(axis=1))


def _list_all_stations(stations: Stations) -> Indices:
    return np.arange(len(stations.index))


def _summarise_errors(errors: Array) -> dict[str, float]:
    return {"median": round(float(np.median(errors)), 2), "p90": round(float(np.percentile(errors, 90)), 2)}


def _percent(chosen: Mask) -> float:
    return round(100 * float(chosen.mean()), 1)
