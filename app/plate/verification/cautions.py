"""What the engineer should know of a design's plate check, and what to do where it fails."""

from dataclasses import replace

from app.core.notices import list_occurrences
from app.core.units import INCHES, PCI
from app.core.working import Working
from app.plate.model.squaring import is_rectilinear
from app.plate.verification.answer import Verification
from app.plate.verification.comparison import in_words
from app.plate.verification.handover import in_the_design
from app.plate.verification.trial import Trials

# These concern the equations' values that an analysis shows beside its own, which a design does not show.
_BESIDE_THE_POINT = {"enclosing_rectangle", "equivalent_ribs"}
# A slab that is further past a limit than this needs other soil, not a change of size.
_WITHIN_REACH = 1.4


def warn_of(trials: Trials, verification: Verification, working: Working) -> None:
    best, said = trials.best(), {warning.code for warning in working.warnings}
    skipped = said | (_BESIDE_THE_POINT if best.request.procedure == "mound" else set())
    for warning in (each for each in list_occurrences(best.on_plate.warnings) if each.code not in skipped):
        working.warnings.append(replace(warning, fields=tuple(map(in_the_design, warning.fields))))
    slab = best.request.slab
    if not is_rectilinear(slab.on_grid(slab.true_corners)):
        message = (
            "The design equations take only square corners, so they were applied to the outline with its sloping "
            "edges squared off. The plate and the quantities use the true outline."
        )
        working.warn("outline_squared", message, "note", ["slab.outline"])
    if verification.outcome == "stiffened":
        working.warn("stiffened_for_plate", verification.summary, "note", ["verify_by_plate"])
    elif not verification.passes:
        steps = _next_steps(trials, verification)
        message = (
            f"Do not build this slab: as a plate it fails {in_words(verification.governing)}. "
            f"{' '.join(steps.values())}"
        )
        working.warn("plate_fails", message, "critical", list(steps))


def _next_steps(trials: Trials, verification: Verification) -> dict[str, str]:
    """Each by the field that it would change, the simplest first."""
    best, job, worst = trials.best(), trials.job, verification.governing
    slab, bounds, steps = best.request.slab, best.proposal.job.request.bounds, {}
    depth = "rib_depth" if slab.ribbed else "thickness"
    if verification.outcome == "equations_fail":
        return {"slab": "It fails the design equations too: settle that first."}
    if verification.outcome == "analysis_limit":
        steps["plate.most_analyses"] = f"The search stopped at its limit of {trials.most} analyses: allow more."
    if depth not in job.to_size:
        steps[f"slab.{depth}"] = (
            "Sizes that are given are never changed: leave the depth, ribs and tendons to be sized."
        )
        return steps
    if worst.ratio < _WITHIN_REACH:
        if getattr(slab, depth) >= 0.9 * (most := getattr(bounds, f"max_{depth}")):
            steps[f"bounds.max_{depth}"] = f"Allow a depth of more than {INCHES.show(most)}."
        if slab.ribbed and not best.proposal.job.slab.rib_tendons:
            steps["size_rib_tendons"] = "Allow tendons in the ribs."
        steps["slab.concrete_strength"] = f"Try {'wider ribs or ' * slab.ribbed}stronger concrete."
    if verification.subgrade_modulus and "subgrade_modulus" not in best.request.model_fields_set:
        assumed = PCI.show(verification.subgrade_modulus)
        steps["subgrade_modulus"] = f"A measured subgrade modulus below the assumed {assumed} would ease the plate."
    steps["soil"] = f"{'Otherwise reduce' if steps else 'Reduce'} y_m with fill or a moisture barrier, or use piers."
    if y_m := verification.tolerable_y_m:
        steps["soil"] += f" This slab passes as a plate at a y_m of {INCHES.show(y_m)}; size it again for that soil."
    return steps
