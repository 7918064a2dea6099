"""What the engineer should know before trusting an analysis."""

from dataclasses import replace

import numpy as np

from app.core.models import MODES
from app.core.units import FEET, PCI, PSF, PSI
from app.core.working import Working
from app.plate.model.heavy_loads import heavy_areas, heavy_loads, off_the_ribs
from app.plate.model.slab_model import SlabModel
from app.plate.procedures import Outcome
from app.plate.request import AnalysisRequest
from app.plate.results.checks import ON_MOUND, Finding
from app.slab.editions import EDITIONS, MINIMUM_PRESTRESS


def about_the_model(model: SlabModel, working: Working) -> None:
    request = model.request
    _warn_of_defaults(request, working)
    lifts = [lift for mode in request.modes if (lift := getattr(request.soil, mode)) and lift.e_m * lift.y_m]
    # The half-space finds the edge of contact pad by pad, and springs point by point.
    across_e_m = 3 if request.soil_model == "half_space" else 1.5
    mounds = [12 * lift.e_m / across_e_m for lift in lifts]
    fine_enough = min([*mounds, 1.5 * _bending_length(model), min(model.plate.structure.extent) / 4])
    if model.mesh_size > fine_enough * 1.001:
        message = (
            f"Elements of {FEET.show(model.mesh_size / 12)} are coarse for this slab and e_m, so peak stresses may "
            f"be missed. Check the answer with elements of {FEET.show(fine_enough / 12, 2)} or less."
        )
        working.warn("coarse_mesh", message, "caution", ["mesh_size"])


def unchecked_of(model: SlabModel, working: Working) -> list[str]:
    """What the verdict says nothing about, each with a critical warning."""
    request, unchecked = model.request, []

    def leave(name: str, field: str, message: str) -> None:
        unchecked.append(name)
        working.warn(f"{name}_unchecked", message, "critical", [field])

    for mode in (mode for mode in MODES if mode not in request.modes):
        message = "is not analysed. A slab on expansive clay must pass in both modes: give this mode's e_m and y_m."
        leave(mode, f"soil.{mode}", f"{mode.replace('_', ' ').capitalize()} {message}")
    for case in (case for case in ("settlement", "frost_heave") if getattr(request.soil, case)):
        message = f"The plate is not analysed for {case.replace('_', ' ')}. Check that case with the slab design."
        leave(case, f"soil.{case}", message)
    if request.allowable_bearing is None:
        message = "Bearing is not checked, so the soil may be overloaded. Give the allowable bearing pressure."
        leave("bearing", "allowable_bearing", message)
    heavy = heavy_loads(request.loads, request.slab, model.plan.thickness, ribbed=bool(model.plan.ribs))
    heavy += heavy_areas(request.loads, request.slab, model.plan.thickness) if model.plan.ribs else []
    if loads := off_the_ribs(heavy, model.plan):
        others = f", and so do {len(loads) - 1} more loads" * (len(loads) > 1)
        message = (
            f"The {loads[0].name} stands on no rib{others}. The checks average over a strip, and would miss a crack "
            "or punching under it. Put a rib or a footing there."
        )
        leave("slab_under_loads", loads[0].field, message)
    return unchecked


def _warn_of_defaults(request: AnalysisRequest, working: Working) -> None:
    if request.superstructure is None and not all(getattr(request.c_delta, mode) for mode in request.modes):
        message = (
            "No superstructure was given, so deflection is limited as for brick veneer. Masonry and clear-span roof "
            "trusses need a stiffer slab."
        )
        working.warn("superstructure_default", message, "caution", ["superstructure"])
    on_springs = request.soil_model == "springs" and request.procedure == "mound"
    if on_springs and "subgrade_modulus" not in request.model_fields_set:
        message = (
            f"The plate rests on soil with an assumed subgrade modulus of {PCI.show(request.subgrade_modulus)}. A "
            f"softer clay, such as Wray's long-term {PCI.show(5)}, cushions the mound and usually gives much smaller "
            "forces. Give this site's value if it is known."
        )
        working.warn("subgrade_modulus_assumed", message, "caution", ["subgrade_modulus"])
    elif on_springs and request.subgrade_modulus < AnalysisRequest.model_fields["subgrade_modulus"].default:
        message = (
            f"Soft soil cushions a mound, so a slab that passes on {PCI.show(request.subgrade_modulus)} may fail on "
            "stiffer clay. For the plate, use the highest subgrade modulus that the site may have."
        )
        working.warn("soft_springs", message, "caution", ["subgrade_modulus"])


def _bending_length(model: SlabModel) -> float:
    """The radius of relative stiffness of the slab between its ribs, in inches."""
    request, rigidity = model.request, model.plate.structure.concrete.rigidity
    if request.soil_model == "half_space":
        return float((2 * rigidity * (1 - request.soil_poisson_ratio**2) / request.soil_modulus) ** (1 / 3))
    stiffest = max([request.subgrade_modulus, *(region.subgrade_modulus for region in request.soil_regions)])
    return float((rigidity / stiffest) ** 0.25)


def about_the_outcome(outcome: Outcome, working: Working) -> None:
    found = outcome.assessment
    request = found.model.request
    working.carry(outcome.adjustments)
    tension = max(finding.demand.value for finding in found.bending_findings if finding.name == "moment_tension")
    if tension > (cracking := EDITIONS[request.edition].cracking(request.slab.concrete_strength).value):
        message = (
            f"In {found.mode.replace('_', ' ')} the plate's tension reaches {PSI.show(tension, 3)}, and the concrete "
            f"cracks at {PSI.show(cracking, 3)}. The analysis is of uncracked concrete, so the real slab will "
            "deflect more. Deepen the ribs or add prestress."
        )
        working.warn("section_cracks", message, "critical", ["slab"])
    if found.mode == "edge_lift" and found.contact_pressure > (request.allowable_bearing or np.inf):
        message = (
            f"In edge lift the swelling edges carry the slab at {PSF.show(found.contact_pressure, 3)}, which is more "
            "than the allowable bearing. Real soil would yield and let the slab back down, so the plate's edge lift "
            "forces are on the safe side."
        )
        working.warn("lifted_edges_overloaded", message, "caution", ["allowable_bearing"])
    if any(np.median(-forces.stresses.axial) < MINIMUM_PRESTRESS for forces in found.forces):
        message = (
            f"In one direction or both, most of the slab has less than {PSI.show(MINIMUM_PRESTRESS)} of prestress. "
            "The allowable stresses are those of post-tensioned slabs, so they may be unsafe here. Add tendons, or "
            "design the reinforcing steel separately."
        )
        working.warn("low_prestress", message, "critical", ["slab"])


def about_a_reduced_gap(reduced: Outcome, on_mound: Outcome, working: Working) -> list[Finding]:
    """Closing the gap puts level ground where the mound has dropped. Returns the checks that the mound fails worse."""
    pairs = zip(reduced.assessment.bending_findings, on_mound.assessment.bending_findings, strict=True)
    missed = [mound for own, mound in pairs if not mound.passes and mound.ratio > own.ratio]
    if missed:
        worst = max(missed, key=lambda finding: finding.ratio)
        message = (
            "The reduced gap is not safe for this slab: resting on the center lift mound itself, it fails in "
            f"{worst.name.replace('moment_', '')} with a ratio of {worst.ratio:.2f}. Design it on the mound."
        )
        working.warn("mound_governs", message, "critical", ["procedure"])
    return [replace(finding, name=finding.name + ON_MOUND) for finding in missed]
