"""How far y_m moves with each unsure input. Each row is the site run again, so an engineer can repeat it by hand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from app.core.display.formatting import format_number
from app.core.errors import InputError
from app.core.models import MODES
from app.core.units import FEET, INCHES, PF
from app.site.calculation import LayerChange, try_site
from app.site.layers import ClassifiedLayer, Layer
from app.site.options import SiteOptions, Spreads
from app.site.result import SiteResult
from app.soil.index_tests.estimates import ERRORS, Estimate
from app.study.answer import MovementSpan, StudySensitivity
from app.study.evidence.methods import BARE_GROUND
from app.study.parts import Study

# How far these may be off is our assumption, and each row says so.
_SUCTION_ERROR, _LEAST_INDEX_ERROR, _ACTIVE_DEPTHS = 0.2, 4.0, (5.0, 10.0)
_LIMIT_ERROR = Spreads().liquid_limit
# Each estimate's name, the test that would replace it, and its greatest value.
_ESTIMATES: dict[Estimate, tuple[str, str, float]] = {
    "cole": ("Shrinkage, estimated from PI", "A COLE or suction compression test.", 1),
    "fine_clay_percent": ("Clay content, estimated from PI", "A hydrometer test.", 100),
    "percent_passing_200": ("Fines, estimated from PI", "A No. 200 wash.", 100),
}


@dataclass(frozen=True)
class _Doubt:
    """Each trial is a change to the site's options, or to every layer."""

    input: str
    varied: str
    settled_by: str
    trials: Sequence[dict[str, Any] | LayerChange]


def vary_inputs(study: Study, site: SiteResult) -> list[StudySensitivity]:
    """Return how far each unsure input moves y_m, the widest first. An input that changes nothing is left out."""
    rows = [_try_doubt(doubt, study, site) for doubt in _list_doubts(study, site.options)]
    return sorted((row for row in rows if _moves_y_m(row)), key=_measure_span, reverse=True)


def _measure_span(row: StudySensitivity) -> float:
    return max(span.high - span.low for span in (row.center_lift, row.edge_lift))


def _moves_y_m(row: StudySensitivity) -> bool:
    return any(INCHES.exceeds_as_shown(span.high, span.low) for span in (row.center_lift, row.edge_lift))


def _list_doubts(study: Study, options: SiteOptions) -> Iterator[_Doubt]:
    answers = [boring.answer for boring in study.moving_most if boring.answer]
    site, estimated = answers[0], {name for each in answers for layer in each.layers for name in layer.estimated}
    for name in (name for name in _ESTIMATES if name in estimated):
        factors = [1 / ratio for ratio in reversed(ERRORS[name])]
        least, most = (format_number(factor, decimals=2) for factor in factors)
        varied = f"{least} to {most} times the estimate, which held 8 in 10 of the soils checked."
        yield _Doubt(
            _ESTIMATES[name][0], varied, _ESTIMATES[name][1], [partial(_scale_estimate, name, by) for by in factors]
        )
    varied = f"± {format_number(_LIMIT_ERROR)} points in every layer, our allowance for the test's scatter."
    yield _Doubt(
        "Liquid limit", varied, "More tests.", [partial(_shift_liquid_limit, way * _LIMIT_ERROR) for way in (-1, 1)]
    )
    if site.suction_origin == "climate" and site.suction_pf is not None:
        low, high = site.suction_pf - _SUCTION_ERROR, site.suction_pf + _SUCTION_ERROR
        wettest = format_number(low, decimals=2)
        varied = f"{wettest} to {PF.show_rounded(high)}, our allowance for the climate's chart."
        yield _Doubt(
            "Equilibrium suction", varied, "Suction tests at depth.", [{"suction_pf": low}, {"suction_pf": high}]
        )
    if study.location and options.thornthwaite_index is None and (index := site.thornthwaite_index) is not None:
        error = max(study.location.uncertainty, _LEAST_INDEX_ERROR)
        driest, wettest = (format_number(index + way * error, decimals=0) for way in (-1, 1))
        varied = f"{driest} to {wettest}, the map's error here."
        trials = [{"thornthwaite_index": max(index + way * error, -100)} for way in (-1, 1)]
        yield _Doubt("Thornthwaite index", varied, "Local weather records.", trials)
    if site.suction_case and not options.watered and options.wet_suction_pf is None:
        varied = "Ground beside the slab that is watered or drains poorly."
        yield _Doubt("Watering", varied, "Drainage, and limits on planting.", [{"watered": True}])
    if not site.suction_case and options.active_depth is None:
        varied = f"{' to '.join(FEET.show_rounded(depth) for depth in _ACTIVE_DEPTHS)}, our allowance."
        trials = [{"active_depth": depth} for depth in _ACTIVE_DEPTHS]
        yield _Doubt("Active depth", varied, "Moisture or suction profiles.", trials)


def _scale_estimate(name: Estimate, factor: float, layer: Layer, found: ClassifiedLayer) -> dict[str, Any]:
    if name not in found.estimated:
        return {}
    least = max(layer.percent_finer_2um or 0, layer.percent_finer_5um or 0) if name == "percent_passing_200" else 0
    held = {"mineral": found.mineral} if "mineral" in found.estimated else {}
    return {name: min(max(getattr(found, name) * factor, least), _ESTIMATES[name][2]), **held}


def _shift_liquid_limit(points: float, layer: Layer, found: ClassifiedLayer) -> dict[str, Any]:
    if layer.is_non_plastic or layer.limits is None:
        return {}
    plastic, index = layer.limits
    return {"plastic_limit": plastic, "liquid_limit": plastic + max(index + points, 1), "plasticity_index": None}


def _try_doubt(doubt: _Doubt, study: Study, site: SiteResult) -> StudySensitivity:
    borings, varied, features = [boring.name for boring in study.moving_most], doubt.varied, site.answer.features
    found = {mode: [site.movement[mode].y_m.value] for mode in MODES}
    for trial in doubt.trials:
        change, options = (None, trial) if isinstance(trial, dict) else (trial, {})
        try:
            bare = try_site(site, study.library, borings, change, **BARE_GROUND, **options)
        except InputError:
            varied = f"{doubt.varied} One end is beyond the method, and is left out."
            continue
        for mode, values in found.items():
            # Trees and barriers scale y_m by a ratio that is slow to find, so it is held.
            effect = features and (features.center_lift if mode == "center_lift" else features.edge_lift)
            values.append(bare.movement[mode].y_m.value * (effect.ratio if effect else 1))
    center, edge = (MovementSpan(low=min(found[mode]), high=max(found[mode])) for mode in MODES)
    return StudySensitivity(
        input=doubt.input, varied=varied, settled_by=doubt.settled_by, center_lift=center, edge_lift=edge
    )
