"""Some printed equations ask less of a slab as the load or the movement grows. A pass that rests on that is named."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from app.core.models import Model
from app.core.notices import Severity
from app.core.units import FEET, INCHES, PLF, PSF, Quantity
from app.core.working import Working
from app.slab import warnings
from app.slab.checks.evaluation import Evaluation, check_sections_again
from app.slab.checks.ratio import compute_ratio
from app.slab.job import Job
from app.slab.methods.sogad.demands import find_unsupported_length
from app.slab.shape.section import Real

_TRIED = 200  # lesser values of each input
_LIGHTEST_FITTED_WALL = 613.0  # lb/ft
_SLIGHT = 1.05  # a ratio well within the equations' own scatter


class _Input(NamedTuple):
    path: str
    words: str
    quantity: Quantity
    value: float
    least: float = 0.0


def warn_of_reversals(job: Job, evaluation: Evaluation, working: Working) -> None:
    """Check a passing slab's sections with each input lowered in turn. Its anchors and bearing can only gain."""
    inputs = list(_inputs_that_can_help(job))
    if not inputs:
        return
    tried = np.array([[each.value] for each in inputs], float).repeat(len(inputs) * _TRIED, axis=1)
    request = job.request.model_copy(update={"soil": job.soil})
    for row, each in enumerate(inputs):
        tried[row, row * _TRIED : (row + 1) * _TRIED] = np.linspace(each.least, each.value, _TRIED, endpoint=False)
        request = _set_field(request, each.path, tried[row])
    limits = check_sections_again(replace(job, request=request, soil=request.soil or job.soil), evaluation)
    demands, capacities = np.empty((2, len(limits), tried.shape[1]))
    for row, limit in enumerate(limits):
        demands[row], capacities[row] = limit.demand, limit.capacity
    ratios = compute_ratio(demands, capacities)
    for row, each in enumerate(inputs):
        own = ratios[:, row * _TRIED : (row + 1) * _TRIED]
        check, place = np.unravel_index(own.argmax(), own.shape)
        if (ratio := own[check, place]) > 1:
            grave: Severity = "critical" if each.path.startswith("soil") else "caution"
            working.warn(
                warnings.FAILS_WITH_LESS,
                severity=grave if ratio > _SLIGHT else "note",
                fields=[each.path.replace("loads.perimeter", "loads.least_perimeter")],
                name=each.words,
                lesser=(float(tried[row, row * _TRIED + place]), each.quantity, 3),
                given=(each.value, each.quantity, 3),
                check=limits[check].name.replace("_", " "),
                ratio=float(ratio),
            )


def _inputs_that_can_help(job: Job) -> Iterator[_Input]:
    loads, soil = job.request.loads, job.soil
    lightest = loads.least_perimeter or min(loads.perimeter / 2, _LIGHTEST_FITTED_WALL)
    found = [_Input("loads.perimeter", "a wall load", PLF, loads.perimeter, lightest)]
    if job.method == "sogad":
        found += [
            _Input("loads.live", "a live load", PSF, loads.live),
            _Input("loads.dead", "a dead load", PSF, loads.dead),
            _Input("soil.unsupported_length", "an unsupported length", FEET, find_unsupported_length(job) or 0),
        ]
    elif soil.center_lift:
        found.append(_Input("soil.center_lift.y_m", "a center lift y_m", INCHES, soil.center_lift.y_m))
    return (each for each in found if each.value > each.least)


def _set_field(model: Model, path: str, values: Real) -> Any:
    """Unvalidated, since the checks take arrays where the request has numbers."""
    name, _, rest = path.partition(".")
    return model.model_copy(update={name: _set_field(getattr(model, name), rest, values) if rest else values})
