"""Expansive clay under the depth that y_m counts. No edition says anything of its heave."""

from collections.abc import Sequence
from itertools import accumulate

from app.core.units import FEET
from app.core.working import Working
from app.site import warnings
from app.site.ground.untested import is_logged_clay
from app.site.layers import Layer
from app.soil.index_tests.screening import IBC_EXPANSION_INDEX
from app.soil.layering import Stratum

DEEPEST_CONSIDERED = 30.0
# γ of a clay with PI near 15, where the IBC's screen begins, and near 25, the Army's "marginal".
EXPANSIVE, MARGINAL = 0.025, 0.045
# Clay this many times as expansive as the counted soil is hidden by it.
_HIDDEN = 1.25
_THINNEST = 0.5


def warn_of_deep_clay(layers: Sequence[Layer], profile: Sequence[Stratum], counted: float, working: Working) -> None:
    """Critical unless the clay is lean and like the soil above it."""
    mean, found = _mean_gamma(profile, counted), []
    for number, (layer, bottom) in enumerate(zip(layers, accumulate(each.thickness for each in layers), strict=True)):
        if bottom > counted and (top := max(bottom - layer.thickness, counted)) < DEEPEST_CONSIDERED:
            gamma = next((each.gamma for each in profile if each.bottom > (top + bottom) / 2), profile[-1].gamma)
            if (gamma := _expansiveness(layer, gamma)) >= EXPANSIVE:
                found.append((gamma, bottom - top, number))
    if sum(thickness for _, thickness, _ in found) < _THINNEST:
        return
    most, _, number = max(found)
    hidden = most > _HIDDEN * mean
    working.warn(
        warnings.DEEP_CLAY,
        severity="critical" if most >= MARGINAL or hidden else "caution",
        fields=[f"layers.{number}.swell_percent"],
        depth=(counted, FEET, 2),
    )


def _mean_gamma(profile: Sequence[Stratum], depth: float) -> float:
    bottoms = [*(min(stratum.bottom, depth) for stratum in profile[:-1]), depth]
    spans = zip(profile, [0.0, *bottoms], bottoms, strict=False)
    return sum(stratum.gamma * (bottom - top) for stratum, top, bottom in spans) / depth


def _expansiveness(layer: Layer, gamma: float) -> float:
    """A swell test, or a log that says clay where nothing was tested, outweighs a low γ."""
    if (layer.swell_percent or 0) >= 1 or (layer.expansion_index or 0) > IBC_EXPANSION_INDEX:
        return max(gamma, MARGINAL)
    if layer.is_tested:
        return gamma
    return (gamma or MARGINAL) if is_logged_clay(layer) else 0.0
