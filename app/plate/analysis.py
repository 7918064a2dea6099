"""`/v1/slab/analysis`: the slab as it is drawn, on the soil as it moves."""

from dataclasses import replace

from app.core.errors import InputError
from app.core.models import Mode
from app.core.working import Working
from app.plate import cautions
from app.plate.answer import AnalysisAnswer, ModeResult, SettlementResult
from app.plate.model.reuse import find_model
from app.plate.model.slab_model import SlabModel, build_model
from app.plate.procedures import (
    ProcedureResult,
    enhanced_center_lift,
    enhanced_edge_lift,
    on_compressible_soil,
    on_mound,
)
from app.plate.request import NEEDS_LIFT, USUAL_SUBGRADE_MODULUS, AnalysisRequest
from app.plate.results.checks import envelop_findings
from app.plate.results.equation_values import equation_values, find_rib_layouts, formula_displacement
from app.plate.results.mode_result import describe_mesh, mode_result
from app.plate.results.ties import find_greatest, find_worst_case
from app.plate.steps import note_procedure, note_stiffnesses
from app.plate.support.half_space import cut_into_pads
from app.plate.support.springs import Springs
from app.site.pipeline import SitePipeline
from app.slab.design_basis import resolve_soil
from app.slab.methods.pti.effects import RibLayout


def slab_analysis(request: AnalysisRequest, working: Working, pipeline: SitePipeline | None = None) -> AnalysisAnswer:
    """Finite-element analysis of any outline, with its ribs, tendons and loads, on soil that takes compression only.

    Each mode of the soil gives deflection, pressure and contact fields, design strips both ways, and checks.
    A model over the node limit, or one that does not converge, is refused with 422.
    """
    soil, site = resolve_soil(request, working, pipeline)
    request = request.model_copy(update={"soil": soil})
    model = find_model(request, working)
    note_stiffnesses(request, model.plan.thickness, working)
    cautions.warn_of_model(model, working)
    settling = _model_settlement(request)
    unchecked = cautions.list_unchecked_on_plate(model, settling is not None, working)
    layouts = find_rib_layouts(model, working)
    results = {mode: _analyse_under_worse_wall(model, mode, layouts, working) for mode in request.modes}
    settlement = _analyse_settlement(settling, working) if settling else None
    checks = [check for result in filter(None, [*results.values(), settlement]) for check in result.checks]
    cautions.warn_of_a_narrow_pass(checks, model, working)
    answer = AnalysisAnswer(
        procedure=request.procedure,
        soil_model=request.soil_model,
        subgrade_modulus=request.subgrade_modulus if request.soil_model == "springs" else None,
        passes=all(check.passes for check in checks),
        unchecked=unchecked,
        governing=checks[find_greatest([check.ratio for check in checks])],
        checks=checks,
        center_lift=results.get("center_lift"),
        edge_lift=results.get("edge_lift"),
        settlement=settlement,
        plan=model.plan,
        mesh=describe_mesh(model),
        site=site,
    )
    return answer if request.mesh_fields else answer.without_mesh_fields()


def _model_settlement(request: AnalysisRequest) -> SlabModel | None:
    """Only a half-space dishes under an even load. None where there is no settlement, or it cannot be analysed."""
    if not request.settles:
        return None
    try:
        if request.soil_regions:
            raise InputError("soil_regions", "Compressible soil is one half-space, which has no regions.")
        own_mesh = request.mesh_size if request.soil_model == "half_space" else None
        model = build_model(request.model_copy(update={"soil_model": "half_space", "mesh_size": own_mesh}), Working())
        cut_into_pads(model.plate.mesh)
    except InputError:
        if not request.modes:
            raise
        return None
    return model


def _analyse_settlement(model: SlabModel, working: Working) -> SettlementResult:
    outcome = on_compressible_soil(model, model.request.soil.settlement or 0, working)
    cautions.warn_of_outcome(outcome, working)
    found = dict(mode_result(outcome, outcome.assessment.list_findings(), None, working))
    return SettlementResult.model_construct(
        **found, soil_modulus=outcome.assessment.model.soil.modulus, mesh=describe_mesh(model)
    )


def _analyse_under_worse_wall(model: SlabModel, mode: Mode, layouts: list[RibLayout], working: Working) -> ModeResult:
    """A light wall lets the swelling soil lift the edge further. Each check and warning is of either wall."""
    request, models = model.request, [model]
    if mode == "edge_lift" and (lightest := request.loads.least_perimeter):
        loads = request.loads.model_copy(update={"perimeter": lightest})
        models.append(find_model(request.model_copy(update={"loads": loads}), Working()))
    records = [Working(working.explain) for _ in models]
    outcomes = [_solve_mode(each, mode, layouts, record) for each, record in zip(models, records, strict=True)]
    by_wall = [each.assessment.list_findings(each.failed_on_mound) for each in outcomes]
    worse = find_worst_case([[each.ratio for each in findings] for findings in by_wall])
    findings = envelop_findings(by_wall[worse], by_wall[1 - worse]) if len(by_wall) > 1 else by_wall[0]
    raised = {each.code for each in records[worse].warnings}
    working.steps += records[worse].steps
    working.warnings += records[worse].warnings
    working.warnings += [each for record in records for each in record.warnings if each.code not in raised]
    equations = equation_values(layouts, mode, models[worse].request, working)
    return mode_result(outcomes[worse], findings, equations, working)


def _on_long_term_springs(model: SlabModel) -> SlabModel:
    """The Enhanced PTI procedure's default springs are too stiff for a whole mound."""
    if "subgrade_modulus" in model.request.model_fields_set or not isinstance(model.soil, Springs):
        return model
    return replace(model, soil=Springs(USUAL_SUBGRADE_MODULUS["mound"], model.soil.regions))


def _solve_mode(model: SlabModel, mode: Mode, layouts: list[RibLayout], working: Working) -> ProcedureResult:
    request = model.request
    lift, load = request.soil.lift(mode), request.loads.perimeter
    outcome: ProcedureResult
    if request.procedure == "mound":
        outcome = on_mound(model, mode, working)
    elif lift is None:
        raise InputError(f"soil.{mode}", NEEDS_LIFT)
    elif mode == "center_lift":
        outcome = enhanced_center_lift(model, lift)
        if outcome.adjustments:
            whole_mound = on_mound(_on_long_term_springs(model), mode, Working())
            outcome = replace(outcome, failed_on_mound=cautions.compare_with_whole_mound(outcome, whole_mound, working))
    else:
        outcome = enhanced_edge_lift(model, lift, formula_displacement(layouts, lift, load, working), working)
    note_procedure(outcome, working)
    cautions.warn_of_outcome(outcome, working)
    return outcome
