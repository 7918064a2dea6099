"""Warnings about the slab itself, which hold by any method."""

from itertools import pairwise
from math import ceil

from app.core.units import FEET, INCHES, PLF, PSF, PSI, caller_units
from app.core.working import Working
from app.slab import warnings
from app.slab.answer import Stressing
from app.slab.answer_parts import compute_edge_pressure
from app.slab.cautions.unchecked import PLATE_ANALYSIS_ABOVE
from app.slab.checks.evaluation import Evaluation
from app.slab.checks.reinforced import compute_stirrups_gain
from app.slab.inputs import Slab, Stirrups
from app.slab.job import Job
from app.slab.request import Rules
from app.slab.shape.outline import DIRECTIONS, SAME, TENDON_CLEARANCE, Direction
from app.slab.shape.rib_lines import LEAST_BAY, THINNEST_EARTH, find_slivers


def warn_of_slab(
    job: Job, evaluation: Evaluation, stressing: Stressing | None, working: Working, on_plate: bool = False
) -> None:
    """Warn of what the slab's checks miss or assume in its ribs, tendons, stirrups and plan."""
    request, strand = job.request, job.slab.strand
    if request.superstructure is None and not (request.rules.c_delta.center_lift and request.rules.c_delta.edge_lift):
        working.warn(warnings.SUPERSTRUCTURE_DEFAULT)
    if job.slab.post_tensioned and any(loaded.span.prestress.tendons == 0 for loaded in evaluation.spans):
        working.warn(warnings.NOT_PRESTRESSED)
    if stressing and stressing.least_transfer_strength and job.slab.transfer_strength is None:
        working.warn(
            warnings.TRANSFER_STRENGTH_ASSUMED,
            width=(strand.anchor_width, INCHES),
            height=(strand.anchor_height, INCHES),
            strength=(round_up_strength(stressing.least_transfer_strength), PSI),
        )
    _warn_of_edge_rib(job, evaluation, working)
    for direction in DIRECTIONS:
        _warn_of_close_ribs(job, direction, working)
        _warn_of_tendon_gaps(job, direction, working)
    warn_of_tendon_options(job.slab, job.request.rules, working, job.request.size_rib_tendons)
    _warn_of_drape(job, evaluation, working)
    _warn_of_stirrups(job, evaluation, working)
    if not on_plate:
        _warn_of_plan(job, working)


def warn_of_tendon_options(slab: Slab, rules: Rules, working: Working, size_rib_tendons: bool | None = None) -> None:
    """Name the options that a slab with bars alone ignores. One that is left at its default asks for nothing."""
    if slab.post_tensioned:
        return
    ignored = ["size_rib_tendons"] if size_rib_tendons else []
    for path, part, names in (
        ("slab", slab, ("tendon_depth", "transfer_strength")),
        ("rules", rules, ("allowable_shear", "minimum_prestress", "deduct_friction")),
    ):
        ignored += [f"{path}.{name}" for name in names if getattr(part, name) != type(part).model_fields[name].default]
    if ignored:
        working.warn(warnings.TENDON_OPTIONS_IGNORED, fields=ignored)


def _warn_of_edge_rib(job: Job, evaluation: Evaluation, working: Working) -> None:
    pressure, allowed = compute_edge_pressure(job, Working()), job.request.allowable_bearing
    if not (pressure and allowed and pressure > allowed * (1 + 1e-9)):
        return
    excess = (pressure - allowed) * job.slab.rib_width / 12
    if _carries_inward(excess, evaluation):
        working.warn(
            warnings.EDGE_RIB_SHEDS_LOAD, pressure=(pressure, PSF), allowed=(allowed, PSF), excess=(excess, PLF, 2)
        )
        return
    wall = 12 * job.request.loads.perimeter / job.slab.rib_width
    spare = allowed - (pressure - wall)
    if spare > wall / 3:
        # Rounded up, so that the width as it is printed is enough.
        width = (ceil(1.005 * job.slab.rib_width * wall / spare), INCHES, 3)
        working.warn(warnings.EDGE_RIB_TOO_NARROW, pressure=(pressure, PSF), allowed=(allowed, PSF), width=width)
    else:
        working.warn(warnings.EDGE_RIB_OVERLOADED, pressure=(pressure, PSF), allowed=(allowed, PSF))


def _carries_inward(excess: float, evaluation: Evaluation) -> bool:
    """Whether this load in lb/ft, hung on the edge a whole bay from the next rib, asks less than center lift does."""
    kips, bay = excess / 1000, max(float(loaded.span.rib_spacing) for loaded in evaluation.spans)
    checked = [loaded.demands.get("center_lift") for loaded in evaluation.spans]
    return all(
        each and kips <= each.effects.shear.value and kips * bay <= each.effects.moment.value for each in checked
    )


def _warn_of_close_ribs(job: Job, direction: Direction, working: Working) -> None:
    slab = job.slab
    given = job.request.slab.members(direction)
    field = "rib_positions" if given.rib_positions else "pinned_ribs" if given.pinned_ribs else "ribs"
    for one, other in find_slivers(slab.axis(direction), slab.rib_lines(direction) or [], slab.rib_width):
        working.warn(
            warnings.RIBS_TOO_CLOSE,
            fields=[f"slab.{field}_{direction}"],
            direction=direction,
            one=(one, FEET, 9 if abs(one) > 1000 else 4),
            other=(other, FEET, 9 if abs(other) > 1000 else 4),
            least=(LEAST_BAY, FEET, 2),
            earth=(THINNEST_EARTH, FEET, 1),
        )


def _warn_of_drape(job: Job, evaluation: Evaluation, working: Working) -> None:
    given = job.request.slab.rib_tendons
    if given and given.profile == "draped" and "drape_length" in given.model_fields_set:
        drape = max(float(loaded.span.prestress.drape) for loaded in evaluation.spans)
        if drape > given.drape_length + SAME:
            working.warn(warnings.DRAPE_LENGTHENED, given=(given.drape_length, FEET), drape=(drape, FEET, 3))


def _warn_of_stirrups(job: Job, evaluation: Evaluation, working: Working) -> None:
    slab = job.slab
    shortfalls = [limit.demand - limit.capacity for limit in evaluation.limits if limit.name == "shear"]
    if slab.stirrups and slab.stirrups.spacing:
        if slab.stirrups.spacing > (widest := float(slab.find_widest_stirrup_spacing(slab.rib_depth))) + 1e-6:
            working.warn(warnings.STIRRUPS_NOT_COUNTED, widest=(widest, INCHES, 3))
    elif slab.ribbed and max(shortfalls) > 0 and (slab.rib_depth or 0) >= slab.shallowest_cage:
        stirrups = Stirrups(size="10mm" if job.request.round_millimetres else "#3")
        tied = job.built_as(slab.model_copy(update={"stirrups": stirrups}))
        if compute_stirrups_gain(tied) >= max(shortfalls):
            spacing = (float(tied.space_stirrups(slab.rib_depth)), INCHES)
            working.warn(warnings.STIRRUPS_WOULD_CARRY_SHEAR, size=stirrups.size, spacing=spacing)


def _warn_of_tendon_gaps(job: Job, direction: Direction, working: Working) -> None:
    lines, (low, high) = job.slab.tendon_lines(direction) or [], job.plan.grids[direction].axis.limits
    gap = max(after - at for at, after in pairwise([low, *lines, high]))
    # Keeping clear of an edge can widen a sized gap by the clearance at each end.
    usual = job.request.bounds.max_tendon_spacing + 2 * TENDON_CLEARANCE
    if gap > usual + SAME and (lines or job.slab.tendons_per_rib(direction)):
        working.warn(
            warnings.WIDE_TENDON_SPACING,
            severity="critical" if gap > 2 * usual else "caution",
            fields=[f"slab.tendons_{direction}"],
            gap=(gap, FEET),
            direction=direction,
        )


def _warn_of_plan(job: Job, working: Working) -> None:
    plan = job.plan
    if round(plan.shape_factor, 9) > PLATE_ANALYSIS_ABOVE and not job.rules.limits_shape_factor:
        working.warn(warnings.PLATE_ANALYSIS_ADVISED, factor=plan.shape_factor, limit=PLATE_ANALYSIS_ABOVE)
    for sliver in plan.slivers:
        working.warn(warnings.NARROW_RECTANGLE_SKIPPED, place=plan.describe(sliver))


def round_up_strength(strength: float) -> float:
    """Round a strength of concrete up to what a cylinder test can show: 50 psi or 0.5 MPa."""
    step = PSI.from_si(0.5) if caller_units.get() == "si" else 50
    return step * ceil(strength / step)
