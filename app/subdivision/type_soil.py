"""The two soils that a foundation type is checked on: the worst of its lots in every value, and the mildest."""

from collections.abc import Callable, Iterable

import numpy as np

from app.core.models import MODES
from app.subdivision.grouping import Soil, Soils
from app.subdivision.request import Json

_MOUND_POINTS = 101


def name_values(row: Soil) -> Json:
    """Return a row of the grouping as e_m and y_m of each mode."""
    return {"center_lift": {"e_m": row[0], "y_m": row[1]}, "edge_lift": {"e_m": row[2], "y_m": row[3]}}


def list_values(soil: Json) -> Soil:
    """Return e_m and y_m of each mode as a row for the grouping."""
    return tuple(soil[mode][name] for mode in MODES for name in ("e_m", "y_m"))


def find_worst_soil(soils: Iterable[Json]) -> Json:
    """Return the largest e_m and y_m of each mode, and a mound that moves as much as any lot's at every distance."""
    return _bound_soils(soils, np.max)


def find_mildest_soil(soils: Iterable[Json]) -> Json:
    """Return the least of each. No one lot will do: a wet one may have much center lift and next to no edge lift."""
    return _bound_soils(soils, np.min)


def _bound_soils(soils: Iterable[Json], bound: Callable[..., Soils]) -> Json:
    """A mode in which some lot has no profile gets none, so the plate takes the power law, as its study would."""
    rows, profiles = [], {mode: list[Soils]() for mode in MODES}
    for soil in soils:
        rows.append(list_values(soil))
        for mode in MODES:
            if mound := (soil["mounds"] or {}).get(mode):
                profiles[mode].append(np.array([[point["distance"], point["movement"]] for point in mound]).T)
    mounds = {mode: _bound_mounds(each, bound) for mode, each in profiles.items() if len(each) == len(rows)}
    return name_values(tuple(bound(rows, axis=0).tolist())) | {"edition": soil["edition"], "mounds": mounds}


def _bound_mounds(profiles: list[Soils], bound: Callable[..., Soils]) -> list[Json]:
    distances = np.unique(np.concatenate([profile[0] for profile in profiles]))
    distances = distances[np.unique(np.linspace(0, len(distances) - 1, _MOUND_POINTS).round().astype(int))]
    # Only movement against the interior bends a slab.
    movements = bound([np.interp(distances, x, y - y[-1]) for x, y in profiles], axis=0).clip(0)
    return [{"distance": x, "movement": y} for x, y in zip(distances.tolist(), movements.tolist(), strict=True)]
