"""Warnings about how well the method suits this slab and soil."""

from app.core.units import FEET, INCHES, PLF, PSI, Quantity
from app.core.working import Working
from app.slab import warnings
from app.slab.checks.evaluation import Evaluation
from app.slab.editions import FITTED_SOIL_MODULUS
from app.slab.job import Job
from app.slab.methods.pti.effects import center_lift_is_held
from app.slab.methods.pti.regressions import SMOOTH_E_M
from app.slab.methods.sogad.demands import find_unsupported_length
from app.soil.editions import warn_if_rebuilt


def warn_of_method(job: Job, evaluation: Evaluation, working: Working, on_plate: bool = False) -> None:
    """Warn where the method fits this slab or soil poorly, or has held a value within its limits."""
    warn_if_rebuilt(job.request.edition, working)
    if not job.slab.post_tensioned:
        working.warn(warnings.BARS_BY_RECALLED_RULES)
    elif any(
        demand.effects.moment.value > loaded.cracking[case].moment
        for loaded in evaluation.spans
        for case, demand in loaded.demands.items()
    ):
        working.warn(warnings.SECTION_CRACKS, method=job.method)
    if job.slab.post_tensioned and job.slab.rib_bars and not job.rules.checks_cracked_section:
        working.warn(warnings.BARS_NOT_COUNTED, method=job.method)
    if job.method == "sogad":
        _warn_of_sogad(job, evaluation, working)
        return
    _warn_of_fitted_ranges(job, evaluation, working)
    _warn_of_held_values(job, working)
    if not (job.slab.ribbed or on_plate):
        working.warn(warnings.UNIFORM_BY_CONVERSION)


def _warn_of_fitted_ranges(job: Job, evaluation: Evaluation, working: Working) -> None:
    """Wray's "The Model Used to Analyze the Problem"."""
    spans, depth = evaluation.spans, "rib depth" if job.slab.ribbed else "equivalent rib depth"
    ranges: list[tuple[str, str, list[float], float, float, Quantity]] = [
        ("perimeter load", "loads.perimeter", [job.request.loads.perimeter], 613, 1477, PLF),
        (depth, "slab", [loaded.design_depth for loaded in spans], 18, 30, INCHES),
        ("rib spacing", "slab", [loaded.span.rib_spacing for loaded in spans], 12, 20, FEET),
        ("slab length", "slab", [loaded.span.length for loaded in spans], 24, 144, FEET),
    ]
    for case, lift in job.soil.lifts.items():
        most = 4.0 if case == "center_lift" else 1.12
        for name, value, high, quantity in (("e_m", lift.e_m, 8, FEET), ("y_m", lift.y_m, most, INCHES)):
            ranges.append((f"{case.replace('_', ' ')} {name}", f"soil.{case}.{name}", [value], 0, high, quantity))
    outside, fields = [], []
    for name, field, values, low, high, quantity in ranges:
        if beyond := [value for value in map(float, values) if not low <= round(value, 6) <= high]:
            value = max(beyond, key=lambda value: max(low - value, value - high))
            fitted = f"from {quantity.show(low)}" if value < low else f"up to {quantity.show(high)}"
            outside.append(f"{name} {quantity.show(value, 3)} (fitted {fitted})")
            fields.append(field)
    if outside:
        working.warn(warnings.OUTSIDE_FITTED_RANGE, fields=dict.fromkeys(fields), values=outside)


def _warn_of_held_values(job: Job, working: Working) -> None:
    lift, sent = job.soil.center_lift, job.request.soil_modulus
    if lift and lift.e_m > SMOOTH_E_M:
        held = center_lift_is_held(lift, job.request.loads.perimeter)
        kind = warnings.CENTER_LIFT_MOMENT_HELD if held else warnings.CENTER_LIFT_MOMENT_DISCONTINUOUS
        working.warn(kind, e_m=(SMOOTH_E_M, FEET))
    if abs(job.rules.soil_modulus(sent) / sent - 1) > 0.02:
        working.warn(warnings.SOIL_MODULUS_HELD, fitted=(FITTED_SOIL_MODULUS, PSI), given=(sent, PSI))
    elif sent > 1.02 * FITTED_SOIL_MODULUS:
        working.warn(warnings.STIFFER_SOIL_IS_STRICTER, fitted=(FITTED_SOIL_MODULUS, PSI), given=(sent, PSI))
    if job.slab.ribbed and job.slab.rib_width > job.rules.widest_rib + 1e-6:
        working.warn(warnings.RIB_WIDTH_LIMITED, method=job.method, widest=(job.rules.widest_rib, INCHES))


def _warn_of_sogad(job: Job, evaluation: Evaluation, working: Working) -> None:
    working.warn(warnings.SOGAD_DERIVED)
    if find_unsupported_length(job) is not None and job.soil.unsupported_length is None:
        working.warn(warnings.UNSUPPORTED_LENGTH_DEFAULT)
    drops = (loaded.demands.get("center_lift") for loaded in evaluation.spans)
    if any(demand and demand.sogad_case == 2 for demand in drops):
        working.warn(warnings.UNSUPPORTED_LENGTH_SHORTENED)
