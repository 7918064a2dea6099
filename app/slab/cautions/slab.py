"""Warnings about the slab itself, which hold by any method."""

from itertools import pairwise

from app.core.units import FEET, INCHES, PSF, PSI
from app.core.working import Working
from app.slab.answer import Stressing
from app.slab.answer_parts import edge_pressure_of
from app.slab.cautions.unchecked import PLATE_ANALYSIS_ABOVE
from app.slab.checks.evaluation import Evaluation
from app.slab.job import Job
from app.slab.shape.outline import DIRECTIONS, SAME, TENDON_CLEARANCE, Direction


def warn_of_slab(
    job: Job, evaluation: Evaluation, stressing: Stressing | None, working: Working, on_plate: bool = False
) -> None:
    request, strand = job.request, job.slab.strand
    if request.superstructure is None and not (request.rules.c_delta.center_lift and request.rules.c_delta.edge_lift):
        working.warn(
            "superstructure_default",
            "No superstructure was given, so deflection is limited as for brick veneer. Masonry and clear-span roof "
            "trusses need a stiffer slab: say what the house is built of.",
            "caution",
            ["superstructure"],
        )
    if any(loaded.span.prestress.tendons == 0 for loaded in evaluation.spans):
        working.warn(
            "not_prestressed",
            "A section without tendons cannot pass here. Its moments and shears apply, but its steel is not designed, "
            "and once cracked it needs much deeper ribs to be as stiff. Add tendons, or design the bars separately.",
            "critical",
            ["slab.tendons_long", "slab.tendons_short"],
        )
    if stressing and stressing.least_transfer_strength and job.slab.transfer_strength is None:
        working.warn(
            "transfer_strength_assumed",
            "The concrete's strength at stressing was not given. With anchor plates "
            f"{INCHES.show(strand.anchor_width)} by {INCHES.show(strand.anchor_height)}, do not stress the tendons "
            f"before it reaches {PSI.show(stressing.least_transfer_strength)}.",
            "caution",
            ["slab.transfer_strength"],
        )
    _warn_of_edge_rib(job, working)
    for direction in DIRECTIONS:
        _warn_of_tendon_gaps(job, direction, working)
    if not on_plate:
        _warn_of_plan(job, working)


def _warn_of_edge_rib(job: Job, working: Working) -> None:
    pressure, allowed = edge_pressure_of(job, Working()), job.request.allowable_bearing
    if not (pressure and allowed and pressure > allowed * (1 + 1e-9)):
        return
    wall = 12 * job.request.loads.perimeter / job.slab.rib_width
    spare = allowed - (pressure - wall)
    advice = (
        f"Widen it to {INCHES.show(job.slab.rib_width * wall / spare, 3)}" if spare > wall / 3 else "Spread the load"
    )
    working.warn(
        "edge_rib_bearing",
        f"Under its wall alone, an edge rib puts {PSF.show(pressure)} on the soil, and {PSF.show(allowed)} is allowed. "
        f"The bearing check averages over all the ribs, so the edges may settle though it passes. {advice}, or confirm "
        "that the slab carries the rest inward.",
        "critical",
        ["slab.rib_width", "allowable_bearing"],
    )


def _warn_of_tendon_gaps(job: Job, direction: Direction, working: Working) -> None:
    lines, (low, high) = job.slab.tendon_lines(direction) or [], job.plan.grids[direction].axis.limits
    gap = max(after - at for at, after in pairwise([low, *lines, high]))
    # Keeping clear of an edge can widen a sized gap by the clearance at each end.
    usual = job.request.bounds.max_tendon_spacing + 2 * TENDON_CLEARANCE
    if gap > usual + SAME and (lines or job.slab.tendons_per_rib(direction)):
        working.warn(
            "wide_tendon_spacing",
            f"A strip {FEET.show(gap)} wide has no slab tendon running the {direction} way. The checks take the "
            "prestress as spread evenly, so that strip may crack. Space the tendons more closely.",
            "critical" if gap > 2 * usual else "caution",
            [f"slab.tendons_{direction}"],
        )


def _warn_of_plan(job: Job, working: Working) -> None:
    plan = job.plan
    if round(plan.shape_factor, 9) > PLATE_ANALYSIS_ABOVE and not job.rules.limits_shape_factor:
        working.warn(
            "plate_analysis_advised",
            f"The shape factor is {plan.shape_factor:.1f}. Above {PLATE_ANALYSIS_ABOVE:g}, design rectangles describe "
            "a plan poorly and may miss its worst stresses. Check the slab by plate analysis.",
            "caution",
            ["slab.outline"],
        )
    for sliver in plan.slivers:
        working.warn(
            "narrow_rectangle_skipped",
            f"The strip {plan.describe(sliver)} is too narrow to design as a slab, and other rectangles cover it. "
            "If it is a neck between two wings, it may crack: check the slab by plate analysis.",
            "caution",
            ["slab.outline"],
        )
