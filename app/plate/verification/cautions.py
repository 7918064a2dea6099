"""What the engineer should know of a design's plate check, and what to do where it fails."""

import math
from dataclasses import replace

from app.core.notices import list_occurrences
from app.core.units import INCHES
from app.core.working import Working
from app.plate import warnings
from app.plate.model.drawing import AnalysisSlab
from app.plate.model.squaring import is_rectilinear
from app.plate.verification.answer import Verification
from app.plate.verification.comparison import describe_plate_check
from app.plate.verification.handover import find_design_field
from app.plate.verification.trial import Trials

# These concern the equations' values that an analysis shows beside its own, which a design does not show.
_ABOUT_THE_EQUATIONS = {warnings.ENCLOSING_RECTANGLE.code, warnings.EQUIVALENT_RIBS.code}


def warn_of_plate_check(trials: Trials, verification: Verification, working: Working) -> None:
    """Pass the answered slab's plate warnings on to the design, and say whether it was stiffened or fails."""
    best, said = trials.best(), {warning.code for warning in working.warnings}
    skipped = said | (_ABOUT_THE_EQUATIONS if best.request.procedure == "mound" else set())
    for warning in (each for each in list_occurrences(best.on_plate.warnings) if each.code not in skipped):
        working.warnings.append(replace(warning, fields=tuple(map(find_design_field, warning.fields))))
    slab = best.request.slab
    if not is_rectilinear(slab.on_grid(slab.true_corners)):
        working.warn(warnings.OUTLINE_SQUARED)
    if verification.outcome == "stiffened":
        working.warn(warnings.STIFFENED_FOR_PLATE, check=describe_plate_check(verification.by_equations.governing))
    elif not verification.passes:
        _warn_of_failure(trials, verification, working)


def list_thin_regions(slab: AnalysisSlab, working: Working) -> list[str]:
    """Name the check that is missing where a slab without ribs is thinner than the equations took it to be."""
    thin = [index for index, each in enumerate(slab.regions) if (each.thickness or math.inf) < (slab.thickness or 0)]
    if slab.ribbed or not thin:
        return []
    working.warn(warnings.THIN_REGION_UNCHECKED, fields=[f"slab.regions.{index}.thickness" for index in thin])
    return ["thin_region"]


def _warn_of_failure(trials: Trials, verification: Verification, working: Working) -> None:
    check, depth = describe_plate_check(verification.governing), trials.best().request.slab.depth_field
    if verification.outcome == "equations_fail":
        working.warn(warnings.FAILS_EQUATIONS_TOO, fields=["slab"], check=check)
    elif depth not in trials.job.to_size and verification.outcome != "analysis_limit":
        working.warn(warnings.FAILS_AS_GIVEN, fields=[f"slab.{depth}"], check=check)
    else:
        remedies, y_m = _list_remedies(trials, verification), verification.tolerable_y_m
        working.warn(
            warnings.FAILS_ON_THIS_SOIL if y_m else warnings.FAILS_AS_SIZED,
            fields=[*remedies, "soil"],
            check=check,
            remedies=list(remedies.values()),
            y_m=(y_m or 0, INCHES),
        )


def _list_remedies(trials: Trials, verification: Verification) -> dict[str, str]:
    """Name what to try, by the field that it would change, the simplest first."""
    best, remedies = trials.best(), {}
    slab, bounds = best.request.slab, best.proposal.job.request.bounds
    if verification.outcome == "analysis_limit":
        remedies["plate.most_analyses"] = f"more analyses than the limit of {trials.most}"
    if verification.governing.name in ("punching", "pad_bending", "pad_bearing"):
        return remedies | {"slab.regions": "a thicker or wider pad"}
    _, most, _ = bounds.depth_range(slab.ribbed)
    if slab.depth and slab.depth >= 0.9 * most:
        remedies[f"bounds.max_{slab.depth_field}"] = f"a depth of more than {INCHES.show(most)}"
    if slab.ribbed and slab.post_tensioned and not best.proposal.job.slab.rib_tendons:
        remedies["size_rib_tendons"] = "tendons in the ribs"
    if slab.ribbed and verification.governing.name == "shear" and not slab.stirrups:
        remedies["slab.stirrups"] = "stirrups"
    remedies["slab.concrete_strength"] = "wider ribs or stronger concrete" if slab.ribbed else "stronger concrete"
    return remedies
