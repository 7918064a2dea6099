"""What a design's verdict says nothing about. Each item comes with a critical warning."""

from collections.abc import Iterable, Iterator

from app.core.models import MODES
from app.core.notices import Occurrence
from app.core.units import INCHES, PSF
from app.core.working import Working
from app.site.warnings import BORINGS_WITHOUT_SWELL, DEEP_CLAY
from app.slab import warnings
from app.slab.checks.evaluation import Evaluation
from app.slab.job import Job
from app.soil.lift import LARGE_Y_M
from app.soil.warnings import LAYER_WITHOUT_SWELL

FITTED_UNIFORM_LOAD = 40.0  # psf, besides the slab; Wray's "The Model Used to Analyze the Problem"
_ROUNDED_IN_SI = PSF.from_si(2.0)  # what 40 psf is called in SI, which should not set off the warning
PLATE_ANALYSIS_ABOVE = 24  # shape factor


# What is not checked, by its name in the answer, and its warning.
_Gap = tuple[str, Occurrence]


def list_unchecked(job: Job, evaluation: Evaluation, working: Working, on_plate: bool = False) -> list[str]:
    """Name what the checks do not cover, and warn of each."""
    gaps = [*_for_want_of_input(job, evaluation), *_beyond_the_method(job)]
    if not (on_plate and job.soil.edge_lift):
        gaps += _under_lifted_edges(evaluation)
    if job.method != "sogad" and not on_plate:
        gaps += _left_to_the_plate(job)
    request = job.request
    if job.method == "sogad" and not (request.site and request.soil and request.soil.effective_swell is not None):
        gaps += [("untested_swell", each) for each in warn_of_untested_swell(working.warnings)]
    working.carry(warning for _, warning in gaps)
    # The soil has warned of this already.
    deep = any((each.code, each.severity) == (DEEP_CLAY.code, "critical") for each in working.warnings)
    return [name for name, _ in gaps] + (["deep_heave"] if deep else [])


def warn_of_untested_swell(raised: Iterable[Occurrence]) -> list[Occurrence]:
    """The soil only cautions that it counts untested clay as not swelling. A slab by SOGAD rests on that sum."""
    is_left_out = any(
        each.code == BORINGS_WITHOUT_SWELL.code
        or (each.code == LAYER_WITHOUT_SWELL.code and any(field.endswith("swell_percent") for field in each.fields))
        for each in raised
        if each.severity != "note"
    )
    return [warnings.SWELL_NOT_TESTED.occurs()] if is_left_out else []


def _for_want_of_input(job: Job, evaluation: Evaluation) -> Iterator[_Gap]:
    for mode, kind in zip(MODES, (warnings.CENTER_LIFT_UNCHECKED, warnings.EDGE_LIFT_UNCHECKED), strict=True):
        if mode not in evaluation.spans[0].demands:
            yield mode, kind.occurs(fields=[job.soil_field(mode)])
    if job.request.allowable_bearing is None:
        yield "bearing", warnings.BEARING_UNCHECKED.occurs(pressure=(float(evaluation.bearing_pressure), PSF, 3))


def _beyond_the_method(job: Job) -> Iterator[_Gap]:
    over = {case: lift.y_m for case, lift in job.soil.lifts.items() if round(lift.y_m, 6) > LARGE_Y_M}
    # The editions' moments hardly grow with y_m, so they would pass a slab on almost any movement.
    if over and job.method != "sogad":
        fields, y_m = [f"soil.{case}.y_m" for case in over], (max(over.values()), INCHES, 3)
        warning = warnings.LARGE_MOVEMENT.occurs(fields=fields, y_m=y_m, method=job.method, limit=(LARGE_Y_M, INCHES))
        yield "large_movement", warning


def _under_lifted_edges(evaluation: Evaluation) -> Iterator[_Gap]:
    """A plate check in edge lift finds that pressure, and warns if it is too much."""
    cases = [(case, demand.sogad_case) for loaded in evaluation.spans for case, demand in loaded.demands.items()]
    if any(case != "center_lift" and number == 2 for case, number in cases):
        yield "lifted_edge_bearing", warnings.SLAB_SPANS_CLEAR.occurs()


def _left_to_the_plate(job: Job) -> Iterator[_Gap]:
    loads, factor = job.request.loads, job.plan.shape_factor
    if loads.live + loads.dead > _ROUNDED_IN_SI + 1e-9:
        is_live = loads.live > _ROUNDED_IN_SI
        kind = warnings.LIVE_LOAD_UNCHECKED if is_live else warnings.DEAD_LOAD_UNCHECKED
        warning = kind.occurs(fitted=(FITTED_UNIFORM_LOAD, PSF, 2), load=(loads.live + loads.dead, PSF, 3))
        yield "live_load" if is_live else "dead_load", warning
    if job.rules.limits_shape_factor and round(factor, 9) > PLATE_ANALYSIS_ABOVE:
        warning = warnings.SHAPE_OUTSIDE_METHOD.occurs(factor=factor, method=job.method, limit=PLATE_ANALYSIS_ABOVE)
        yield "plan_shape", warning
