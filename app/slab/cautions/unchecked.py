"""What a design's verdict says nothing about. Each item comes with a critical warning."""

from collections.abc import Iterator
from typing import NamedTuple

from app.core.models import MODES
from app.core.units import INCHES, PSF
from app.core.working import Working
from app.slab.checks.evaluation import Evaluation
from app.slab.job import Job
from app.soil.lift import LARGE_Y_M

FITTED_UNIFORM_LOAD = 40.0  # psf, besides the slab; Wray's "The Model Used to Analyze the Problem"
_ROUNDED_IN_SI = PSF.from_si(2.0)  # what 40 psf is called in SI, which should not set off the warning
PLATE_ANALYSIS_ABOVE = 24.0  # shape factor


class _Gap(NamedTuple):
    name: str
    message: str
    fields: list[str]
    code: str = ""  # where a warning of the same cause has one already


def unchecked_of(job: Job, evaluation: Evaluation, working: Working, on_plate: bool = False) -> list[str]:
    gaps = [*_for_want_of_input(job, evaluation), *_beyond_the_method(job, evaluation)]
    if job.method != "sogad" and not on_plate:
        gaps += _left_to_the_plate(job)
    for gap in gaps:
        working.warn(gap.code or f"{gap.name}_unchecked", gap.message, "critical", gap.fields)
    # The soil has warned of this already.
    deep = any((each.code, each.severity) == ("deep_expansive_clay", "critical") for each in working.warnings)
    return [gap.name for gap in gaps] + ["deep_heave"] * deep


def _for_want_of_input(job: Job, evaluation: Evaluation) -> Iterator[_Gap]:
    for mode in (mode for mode in MODES if mode not in evaluation.spans[0].demands):
        yield _Gap(
            mode,
            f"{mode.replace('_', ' ').capitalize()} is not checked, because its soil values are missing. A slab on "
            "expansive clay must pass in both modes, and this one may not. Give the values for both.",
            [job.soil_field(mode)],
        )
    if job.request.allowable_bearing is None:
        yield _Gap(
            "bearing",
            f"Bearing is not checked: the slab puts {PSF.show(evaluation.bearing_pressure, 3)} on the soil, which may "
            "be too much. Give the allowable bearing pressure from the soil report.",
            ["allowable_bearing"],
        )


def _beyond_the_method(job: Job, evaluation: Evaluation) -> Iterator[_Gap]:
    lifts = {case: getattr(job.soil, case) for case in (*MODES, "frost_heave")}
    over = {case: lift.y_m for case, lift in lifts.items() if lift and round(lift.y_m, 6) > LARGE_Y_M}
    # The editions' moments hardly grow with y_m, so they would pass a slab on almost any movement.
    if over and job.method != "sogad":
        limit = INCHES.show(LARGE_Y_M)
        yield _Gap(
            "large_movement",
            f"A y_m of {INCHES.show(max(over.values()), 3)} is outside {job.method}, which stops at {limit}. The "
            f"checks do not show that the slab is safe. Treat the soil until y_m is {limit} or less, or use piers.",
            [f"soil.{case}.y_m" for case in over],
            "large_movement",
        )
    cases = [(case, demand.sogad_case) for loaded in evaluation.spans for case, demand in loaded.demands.items()]
    if any(case != "center_lift" and number == 2 for case, number in cases):
        yield _Gap(
            "lifted_edge_bearing",
            "The swelling edges lift the slab clear of the soil, so they alone carry the house. The pressure under "
            "them is not checked, and the paper's two-way factor gives less shear than plate theory does. Check the "
            "slab by plate analysis.",
            ["soil.effective_swell"],
            "slab_spans_clear",
        )


def _left_to_the_plate(job: Job) -> Iterator[_Gap]:
    loads = job.request.loads
    if loads.live + loads.dead > _ROUNDED_IN_SI + 1e-9:
        yield _Gap(
            "live_load" if loads.live > _ROUNDED_IN_SI else "dead_load",
            f"The design equations hold a floor load of {PSF.show(FITTED_UNIFORM_LOAD, 2)}, and this slab carries "
            f"{PSF.show(loads.live + loads.dead, 3)} of live and dead load. The rest counts in bearing but in no "
            "moment, shear or deflection, so those may be too low. Check the slab by plate analysis.",
            ["loads.live", "loads.dead"],
        )
    if job.rules.limits_shape_factor and round(job.plan.shape_factor, 9) > PLATE_ANALYSIS_ABOVE:
        yield _Gap(
            "plan_shape",
            f"The shape factor is {job.plan.shape_factor:.1f}, and {job.method} stops at {PLATE_ANALYSIS_ABOVE:g}. The "
            "slab may crack where its wings meet. Check it by plate analysis, or simplify the plan.",
            ["slab.outline"],
            "plate_analysis_advised",
        )
