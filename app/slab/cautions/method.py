"""Warnings about how well the method suits this slab and soil."""

from app.core.units import FEET, INCHES, PLF, PSI, Quantity
from app.core.working import Working
from app.slab.checks.evaluation import Evaluation
from app.slab.editions import FITTED_SOIL_MODULUS
from app.slab.job import Job
from app.slab.methods.pti.effects import center_lift_is_held
from app.slab.methods.pti.regressions import SMOOTH_E_M
from app.slab.methods.sogad.demands import unsupported_length_of
from app.soil.editions import warn_if_rebuilt


def warn_of_method(job: Job, evaluation: Evaluation, working: Working, on_plate: bool = False) -> None:
    warn_if_rebuilt(job.request.edition, working)
    if any(
        demand.effects.moment.value > loaded.cracking_moments[case]
        for loaded in evaluation.spans
        for case, demand in loaded.demands.items()
    ):
        working.warn(
            "section_cracks",
            f"By {job.method}, a moment exceeds the cracking moment. The deflections are those of an uncracked "
            "section, so the slab will deflect more than is shown. Strengthen it until the tension checks pass.",
            "caution",
            ["slab"],
        )
    if job.slab.rib_bars and not job.rules.checks_cracked_section:
        message = f"The bars in the ribs add nothing here, because {job.method} checks no cracked section."
        working.warn("bars_not_counted", message, "note", ["slab.rib_bars"])
    if job.method == "sogad":
        _warn_of_sogad(job, evaluation, working)
        return
    _warn_of_fitted_ranges(job, evaluation, working)
    _warn_of_held_values(job, working)
    if not (job.slab.ribbed or on_plate):
        working.warn(
            "uniform_by_conversion",
            "The design equations are for ribbed slabs, so this uniform slab is given the demands of a ribbed one "
            "that is as stiff. Plate analysis checks it with no such conversion.",
            "note",
            ["slab.form"],
        )


def _warn_of_fitted_ranges(job: Job, evaluation: Evaluation, working: Working) -> None:
    """Wray's "The Model Used to Analyze the Problem"."""
    spans, depth = evaluation.spans, "rib depth" if job.slab.ribbed else "equivalent rib depth"
    ranges: list[tuple[str, str, list[float], float, float, Quantity]] = [
        ("perimeter load", "loads.perimeter", [job.request.loads.perimeter], 613, 1477, PLF),
        (depth, "slab", [loaded.design_depth for loaded in spans], 18, 30, INCHES),
        ("rib spacing", "slab", [loaded.span.rib_spacing for loaded in spans], 12, 20, FEET),
        ("slab length", "slab", [loaded.span.length for loaded in spans], 24, 144, FEET),
    ]
    for case, most in (("center_lift", 4.0), ("edge_lift", 1.12), ("frost_heave", 1.12)):
        if lift := getattr(job.soil, case):
            for name, high, quantity in (("e_m", 8, FEET), ("y_m", most, INCHES)):
                words = f"{case.replace('_', ' ')} {name}"
                ranges.append((words, f"soil.{case}.{name}", [getattr(lift, name)], 0, high, quantity))
    outside, fields = [], []
    for name, field, values, low, high, quantity in ranges:
        if beyond := [value for value in map(float, values) if not low <= round(value, 6) <= high]:
            value = max(beyond, key=lambda value: max(low - value, value - high))
            fitted = f"from {quantity.show(low)}" if value < low else f"up to {quantity.show(high)}"
            outside.append(f"{name} {quantity.show(value, 3)} (fitted {fitted})")
            fields.append(field)
    if outside:
        working.warn(
            "outside_fitted_range",
            f"The design equations are used beyond the cases that they were fitted on: {'; '.join(outside)}. Their "
            "values are less certain there. Plate analysis has no such limits.",
            "caution",
            list(dict.fromkeys(fields)),
        )


def _warn_of_held_values(job: Job, working: Working) -> None:
    lift, sent = job.soil.center_lift, job.request.soil_modulus
    if lift and lift.e_m > SMOOTH_E_M:
        past, fields = f"Past an e_m of {FEET.show(SMOOTH_E_M)} the center lift moment's equation", ["soil.center_lift"]
        if center_lift_is_held(lift, job.request.loads.perimeter):
            message = f"{past} changes form, and here it would fall. The moment is held at its value there."
            working.warn("center_lift_moment_held", message, "note", fields)
        else:
            message = f"{past} changes form, so a small change in e_m or y_m can move the moment far."
            working.warn("center_lift_moment_discontinuous", message, "note", fields)
    fitted = f"The design equations were fitted on a soil modulus of {PSI.show(FITTED_SOIL_MODULUS)}"
    if abs(job.rules.soil_modulus(sent) / sent - 1) > 0.02:
        working.warn(
            "soil_modulus_held",
            f"{fitted}, which is used in place of {PSI.show(sent)}. A softer soil would only loosen the deflection "
            "limit. Plate analysis shows what the soil's stiffness really does.",
            "caution",
            ["soil_modulus"],
        )
    elif sent > 1.02 * FITTED_SOIL_MODULUS:
        working.warn(
            "stiffer_soil_is_stricter",
            f"{fitted}. As they are printed, a stiffer soil shortens the length over which deflection is judged, so "
            f"a slab that fails at {PSI.show(sent)} may pass on a softer soil.",
            "note",
            ["soil_modulus"],
        )
    if job.slab.ribbed and job.slab.rib_width > job.rules.widest_rib + 1e-6:
        working.warn(
            "rib_width_limited",
            f"{job.method} takes ribs up to {INCHES.show(job.rules.widest_rib)} wide. The rest of their width counts "
            "in weight and bearing, but not in strength or stiffness.",
            "caution",
            ["slab.rib_width"],
        )


def _warn_of_sogad(job: Job, evaluation: Evaluation, working: Working) -> None:
    working.warn(
        "sogad_derived",
        "SOGAD is a preliminary committee proposal, not a standard. Its paper prints only the half span and the "
        "two-way factor: the moments, shears and deflections here are derived from the beam models that it describes.",
        "caution",
        ["method"],
    )
    if unsupported_length_of(job) is not None and job.soil.unsupported_length is None:
        working.warn(
            "unsupported_length_default",
            "SOGAD gives no way to compute the unsupported length, so center lift's e_m stands in for it.",
            "caution",
            ["soil.unsupported_length"],
        )
    drops = (loaded.demands.get("center_lift") for loaded in evaluation.spans)
    if any(demand and demand.sogad_case == 2 for demand in drops):
        working.warn(
            "unsupported_length_shortened",
            "In edge drop the unsupported length is shortened to leave enough soil under the slab, so a weaker soil or "
            "a heavier load can lower the moment. The slab is then balanced on a narrow strip, and may tilt. Widen it.",
            "critical",
            ["soil.unsupported_length", "allowable_bearing"],
        )
