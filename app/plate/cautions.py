"""What the engineer should know before trusting an analysis."""

from dataclasses import replace

import numpy as np
import shapely

from app.core.units import FEET, PCI, POUNDS, PSF, PSI
from app.core.working import Working
from app.plate import warnings
from app.plate.answer import PlateCheck
from app.plate.model.heavy_loads import find_area_on_ribs, heavy_loads, list_heavy_areas, list_loads_off_ribs
from app.plate.model.slab_model import SlabModel
from app.plate.procedures import ProcedureResult
from app.plate.request import USUAL_SUBGRADE_MODULUS, AnalysisRequest
from app.plate.results.checks import ON_MOUND, Assessment, Finding
from app.slab.cautions.slab import warn_of_tendon_options
from app.slab.editions import EDITIONS, MINIMUM_PRESTRESS
from app.slab.shape.outline import show_point

_STIFFEST_LONG_TERM = 10.0  # pci; Wray 1978 chapter IV gives 1 to 10
_USUAL_SLOPE_LIMIT = 250  # 1 in this; the looser of the two in ADAPT 2020 §5.2.1


def warn_of_model(model: SlabModel, working: Working) -> None:
    """Warn of assumed values, and of elements that are too coarse."""
    request = model.request
    _warn_of_defaults(request, working)
    warn_of_tendon_options(request.slab, request.rules, working)
    lifts = [lift for mode in request.modes if (lift := request.soil.lift(mode)) and lift.e_m * lift.y_m]
    # The half-space finds the edge of contact pad by pad, and springs point by point.
    across_e_m = 3 if request.soil_model == "half_space" else 1.5
    mounds = [12 * lift.e_m / across_e_m for lift in lifts]
    fine_enough = min([*mounds, 1.5 * _bending_length(model), min(model.plate.structure.extent) / 4])
    if model.mesh_size > fine_enough * 1.001:
        working.warn(warnings.COARSE_MESH, size=(model.mesh_size / 12, FEET), fine_enough=(fine_enough / 12, FEET, 2))


def list_unchecked_on_plate(model: SlabModel, has_settled: bool, working: Working) -> list[str]:
    """List what the verdict says nothing about, and raise a critical warning for each."""
    request, unchecked = model.request, []
    for name, is_unchecked, kind in (
        ("center_lift", "center_lift" not in request.modes, warnings.CENTER_LIFT_UNCHECKED),
        ("edge_lift", "edge_lift" not in request.modes, warnings.EDGE_LIFT_UNCHECKED),
        ("settlement", request.settles and not has_settled, warnings.SETTLEMENT_UNCHECKED),
        ("frost_heave", request.soil.frost_heave, warnings.FROST_HEAVE_UNCHECKED),
        ("bearing", request.allowable_bearing is None, warnings.BEARING_UNCHECKED),
    ):
        if is_unchecked:
            unchecked.append(name)
            working.warn(kind)
    heavy = heavy_loads(
        request.loads, request.slab, request.slab.regions, model.plan.thickness, ribbed=bool(model.plan.ribs)
    )
    heavy += list_heavy_areas(request.loads, request.slab, model.plan.thickness) if model.plan.ribs else []
    loads, walls = list_loads_off_ribs(heavy, model.plan), _list_walls_off_ribs(model)
    if loads or walls:
        unchecked.append("slab_under_loads")
    for index in walls:
        place = show_point(request.supports.lines[index].start)
        working.warn(warnings.SLAB_OVER_WALL, fields=[f"supports.lines.{index}"], place=place)
    for load in loads:
        place = show_point(load.points[0])
        working.warn(warnings.SLAB_UNDER_LOAD, fields=[load.field], what=load.kind, load=load.load, place=place)
    return unchecked


def _list_walls_off_ribs(model: SlabModel) -> list[int]:
    """Without ribs, the strips across a line support do see it."""
    lines = model.request.supports.lines
    if not (lines and model.plan.ribs):
        return []
    on_ribs = find_area_on_ribs(model.plan)
    return [index for index, line in enumerate(lines) if not on_ribs.covers(shapely.LineString([line.start, line.end]))]


def _warn_of_defaults(request: AnalysisRequest, working: Working) -> None:
    if request.superstructure is None and not all(request.given_c_delta(mode) for mode in request.modes):
        working.warn(warnings.SUPERSTRUCTURE_DEFAULT)
    if request.soil_model != "springs" or request.procedure != "mound":
        return
    modulus = (request.subgrade_modulus, PCI)
    if "subgrade_modulus" not in request.model_fields_set:
        working.warn(warnings.SUBGRADE_MODULUS_ASSUMED, modulus=modulus)
    elif request.subgrade_modulus < USUAL_SUBGRADE_MODULUS["mound"]:
        working.warn(warnings.SOFT_SPRINGS, modulus=modulus)
    elif request.subgrade_modulus > _STIFFEST_LONG_TERM:
        working.warn(warnings.STIFF_SPRINGS, modulus=modulus, stiffest=(_STIFFEST_LONG_TERM, PCI))


def _bending_length(model: SlabModel) -> float:
    """The radius of relative stiffness of the slab between its ribs, in inches."""
    request, rigidity = model.request, model.plate.structure.concrete.rigidity
    if request.soil_model == "half_space":
        return float((2 * rigidity * (1 - request.soil_poisson_ratio**2) / request.soil_modulus) ** (1 / 3))
    stiffest = max([request.subgrade_modulus, *(region.subgrade_modulus for region in request.soil_regions)])
    return float((rigidity / stiffest) ** 0.25)


def warn_of_outcome(outcome: ProcedureResult, working: Working) -> None:
    """Warn of what one mode's solution shows, beyond its checks."""
    found = outcome.assessment
    request = found.model.request
    mode = found.mode.replace("_", " ")
    working.carry(outcome.adjustments)
    _warn_of_slope_and_uplift(found, mode, working)
    if found.mode == "edge_lift" and found.edge_pressure > (request.allowable_bearing or np.inf):
        working.warn(warnings.LIFTED_EDGES_OVERLOADED, pressure=(found.edge_pressure, PSF, 3))
    if not request.slab.post_tensioned:
        if found.stiffness_left < 0.995:
            working.warn(warnings.CRACKED_STIFFNESS, mode=mode, percent=100 * found.stiffness_left)
        return
    tension = max(finding.demand.value for finding in found.bending_findings if finding.name == "moment_tension")
    if tension > (cracking := EDITIONS[request.edition].cracking(request.slab.concrete_strength).value):
        working.warn(warnings.SECTION_CRACKS, mode=mode, tension=(tension, PSI, 3), cracking=(cracking, PSI, 3))
    least = min(request.rules.minimum_prestress, MINIMUM_PRESTRESS)
    if any(np.median(-forces.stresses.axial) < least for forces in found.forces):
        working.warn(warnings.LOW_PRESTRESS, least=(least, PSI))


def _warn_of_slope_and_uplift(found: Assessment, mode: str, working: Working) -> None:
    model, solution, chord = found.model, found.solution, found.chord
    if chord and model.request.slope_limit is None and chord.slope > 1 / _USUAL_SLOPE_LIMIT:
        working.warn(
            warnings.STEEP_SLOPE,
            mode=mode,
            run=1 / chord.slope,
            length=(float(np.linalg.norm(chord.high - chord.low)) / 12, FEET, 2),
            place=show_point(model.frame.callers(chord.low).round(1).tolist()),
            usual=_USUAL_SLOPE_LIMIT,
        )
    net_pulls = -solution.support_reactions
    for index in np.flatnonzero(net_pulls > 1e-3 * model.plate.total_load):
        place = show_point(model.frame.callers(model.plate.structure.supports.segments[index, 0]).tolist())
        working.warn(warnings.SUPPORT_PULLS, mode=mode, place=place, force=(net_pulls[index], POUNDS, 3))


def warn_of_a_narrow_pass(checks: list[PlateCheck], model: SlabModel, working: Working) -> None:
    """Warn where finer elements could turn the verdict."""
    narrow = [check.ratio for check in checks if not check.is_clear]
    if narrow and max(narrow) <= 1:
        working.warn(warnings.NEAR_LIMIT, ratio=max(narrow), half=(model.mesh_size / 24, FEET, 3))


def compare_with_whole_mound(reduced: ProcedureResult, on_mound: ProcedureResult, working: Working) -> list[Finding]:
    """Return the checks that the mound fails worse: closing the gap puts level ground where the mound has dropped."""
    pairs = zip(reduced.assessment.bending_findings, on_mound.assessment.bending_findings, strict=True)
    missed = [mound for own, mound in pairs if not mound.passes and mound.ratio > own.ratio]
    if missed:
        worst = max(missed, key=lambda finding: finding.ratio)
        working.warn(warnings.MOUND_GOVERNS, check=worst.name.removeprefix("moment_"), ratio=worst.ratio)
    return [replace(finding, name=finding.name + ON_MOUND) for finding in missed]
