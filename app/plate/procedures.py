"""The two ways of bringing the soil's movement to the slab: on the mound itself, and ADAPT's Enhanced PTI method."""

from dataclasses import dataclass, field, replace
from typing import cast

from app.core.errors import InputError
from app.core.models import Mode
from app.core.notices import Occurrence, WarningValue
from app.core.units import FEET, INCHES
from app.core.working import Working
from app.plate import warnings
from app.plate.fem.assembly import BandedCholesky
from app.plate.fem.blocks import assemble_band
from app.plate.fem.geometry import TOLERANCE
from app.plate.model.slab_model import SlabModel
from app.plate.results.checks import Assessment, Finding
from app.plate.support.compressible import fit_half_space
from app.plate.support.contact import SoilBed, Solution, build_system, can_stand, settle
from app.plate.support.mound import shape_mound
from app.plate.support.springs import Springs
from app.soil.lift import Lift

# Each search halves its range this many times: a gap is found to e_m / 64, and Δ to under 1 % of where it started.
_GAP_HALVINGS, _LIFT_HALVINGS = 6, 8
# Of the displacement that floats the slab, the share at which it is taken to rest still.
_RESTING = 0.99


@dataclass(frozen=True)
class ProcedureResult:
    """Lengths are in inches."""

    assessment: Assessment
    gap: float | None = None
    edge_displacement: float | None = None
    adjustments: list[Occurrence] = field(default_factory=list)
    failed_on_mound: list[Finding] = field(default_factory=list)


def on_mound(model: SlabModel, mode: Mode, working: Working) -> ProcedureResult:
    """Set the slab down on the soil's shrunken or swollen surface."""
    bed = model.soil.bed(model.plate, shape_mound(model.request, mode, working))
    return ProcedureResult(Assessment(model, mode, settle(build_system(model.plate, model.clock), bed)))


def on_compressible_soil(model: SlabModel, settlement: float, working: Working) -> ProcedureResult:
    """Rest the slab on a level half-space that its weight would sink by `settlement`."""
    soil = fit_half_space(model.plate, settlement, model.request.soil_poisson_ratio, working)
    solution = settle(build_system(model.plate, model.clock), soil.bed(model.plate))
    return ProcedureResult(Assessment(replace(model, soil=soil), "settlement", solution))


class _Gaps:
    """The slab with no soil within a gap of its edges, each trial starting from the last."""

    def __init__(self, model: SlabModel) -> None:
        self._model, self._system = model, build_system(model.plate, model.clock)
        self._last: Solution | None = None
        self._on_edge = model.surface.edge_distance < TOLERANCE

    def solve(self, gap: float) -> Assessment:
        return self._settled(self._bed(gap))

    def attempt(self, gap: float) -> Assessment | None:
        """None where so wide a gap leaves the slab nothing to stand on."""
        bed = self._bed(gap)
        return self._settled(bed) if can_stand(self._model.plate, bed) else None

    def _bed(self, gap: float) -> SoilBed:
        return cast(Springs, self._model.soil).bed(self._model.plate, gap=gap)

    def _settled(self, bed: SoilBed) -> Assessment:
        self._last = settle(self._system, bed, self._last)
        return Assessment(self._model, "center_lift", self._last)

    def edge_drop(self, trial: Assessment) -> float:
        return float(trial.deflection[self._on_edge].max())


def enhanced_center_lift(model: SlabModel, lift: Lift) -> ProcedureResult:
    """ADAPT 2020 §4.2: the widest gap, up to e_m, at which the edge drops within its limit or every check passes."""
    settings, gaps = model.request.enhanced_pti, _Gaps(model)
    if settings.gap is not None:
        return ProcedureResult(gaps.solve(12 * settings.gap), 12 * settings.gap)
    limit, widest = settings.edge_drop_limit * lift.y_m, 12 * lift.e_m * (lift.y_m > 0)
    if widest == 0:
        return ProcedureResult(gaps.solve(0), 0)

    def accepted(trial: Assessment) -> bool:
        return gaps.edge_drop(trial) <= limit or all(finding.passes for finding in trial.bending_findings)

    first = gaps.attempt(widest)
    if first and accepted(first):
        return ProcedureResult(first, widest)
    best, low, high = None, 0.0, widest
    for _ in range(_GAP_HALVINGS):
        trial = gaps.attempt(middle := (low + high) / 2)
        if trial and accepted(trial):
            best, low = trial, middle
        else:
            high = middle
    best = best or gaps.solve(0)
    found: dict[str, WarningValue] = {
        "e_m": (lift.e_m, FEET),
        "gap": (low / 12, FEET, 3),
        "drop": (gaps.edge_drop(best), INCHES, 3),
        "limit": (limit, INCHES, 3),
    }
    kind = warnings.GAP_LEAVES_NO_SOIL
    if not accepted(best):
        kind = warnings.GAP_CLOSED
    elif first:
        kind = warnings.GAP_REDUCED
        found |= {"first_drop": (gaps.edge_drop(first), INCHES, 3), "share": settings.edge_drop_limit}
    return ProcedureResult(best, low, adjustments=[kind.occurs(None, None, **found)])


def floating_displacement(model: SlabModel) -> float:
    """d: how far the slab sags when it is held at its edges with no soil at all. ADAPT 2020 §5.6.2.9."""
    system = build_system(model.plate, model.clock, edge_lift=0)
    displacements = BandedCholesky(assemble_band(system.stiffness)).solve(system.loads)
    return max(float(model.surface.deflection(displacements).max()), 0)


def enhanced_edge_lift(model: SlabModel, lift: Lift, formula: float, working: Working) -> ProcedureResult:
    """ADAPT 2020 §4.3.1: raise the edge by Δ, but never so far that the slab floats or the gap passes 3 e_m."""
    settings, plate = model.request.enhanced_pti, model.plate
    if plate.supports:
        raise InputError("supports", "The Enhanced PTI procedure's edge lift has no place for them. Use the mound.")
    bed = model.soil.bed(plate)
    distance = bed.edge_distance
    displacement = formula if settings.edge_displacement is None else settings.edge_displacement
    if displacement == 0:
        return ProcedureResult(Assessment(model, "edge_lift", settle(build_system(plate, model.clock), bed)), 0, 0)

    def raised(by: float, start: Solution | None = None) -> Solution:
        return settle(build_system(plate, model.clock, by), bed, start)

    def gap(solution: Solution) -> float:
        return float(distance[solution.touching].min(initial=distance.max()))

    floating = working.step(
        "d",
        "Edge displacement that floats the slab",
        floating_displacement(model),
        INCHES,
        equation="the largest deflection with the edges held and no soil",
        source="ADAPT 2020 §5.6.2.9",
        basis="derived",
        kind="numerical",
    )
    adjustments, asked, floats = [], (displacement, INCHES, 3), (floating, INCHES, 3)
    if settings.edge_displacement is not None:
        if displacement >= floating:
            working.warn(warnings.GIVEN_LIFT_FLOATS, displacement=asked, floating=floats)
    elif displacement > _RESTING * floating:
        displacement = _RESTING * floating
        adjustments.append(warnings.FORMULA_LIFT_FLOATS.occurs(displacement=asked, floating=floats))
    solution, widest = raised(displacement), 12 * settings.loss_of_contact_limit * lift.e_m
    if settings.edge_displacement is None and gap(solution) > widest:
        too_wide, before, trial, best, low, high = gap(solution), displacement, solution, None, 0.0, displacement
        for _ in range(_LIFT_HALVINGS):
            trial = raised(middle := (low + high) / 2, trial)
            if gap(trial) <= widest:
                best, low = trial, middle
            else:
                high = middle
        solution, displacement = (best, low) if best else (trial, high)
        reduced = warnings.EDGE_DISPLACEMENT_REDUCED.occurs(
            first=(before, INCHES, 3),
            first_gap=(too_wide / 12, FEET, 3),
            multiple=settings.loss_of_contact_limit,
            widest=(widest / 12, FEET, 3),
            displacement=(displacement, INCHES, 3),
            gap=(gap(solution) / 12, FEET, 3),
        )
        adjustments.append(reduced)
    return ProcedureResult(Assessment(model, "edge_lift", solution), gap(solution), displacement, adjustments)
