"""`/v1/study`: the whole job."""

from typing import Any

from app.core.calculation import run
from app.core.units import FEET, INCHES
from app.core.working import Library, Working
from app.plate.verification.answer import DesignAnswer
from app.plate.verification.request import DesignRequest
from app.study.answer import Findings, StudyAnswer
from app.study.evidence.fill_advice import recommend_cheapest_fill
from app.study.evidence.fill_costs import compare_fill_depths
from app.study.evidence.methods import compare_methods
from app.study.evidence.passing_slab import size_passing_slab
from app.study.evidence.remedies import recommend_remedies
from app.study.evidence.sensitivity import vary_inputs
from app.study.evidence.slab_kinds import compare_slab_kinds
from app.study.parts import Study, prefix_steps
from app.study.pipeline import Progress, run_study
from app.study.request import StudyRequest
from app.study.verdict import judge_study


def study(request: StudyRequest, working: Working) -> StudyAnswer:
    """From a laboratory file or layers, a place, a plan and loads to the design soil, a checked slab and one verdict.

    Send any of the parts. A study may stop at the soil, or start from another engineer's e_m and y_m.
    This is not PTI DC10.5, and a licensed engineer must review the result.
    """
    return _assemble_answer(request, run_study(request, working.library, explain=working.explain), working)


def explain_study(
    request: StudyRequest, library: Library, progress: Progress | None = None
) -> tuple[Study, StudyAnswer]:
    """Return a study's parts and its answer with all the working, which is what a report is drawn from."""
    parts = run_study(request, library, progress=progress)
    if progress:
        progress("Trying other methods and remedies")
    return parts, run(lambda _, working: _assemble_answer(request, parts, working), request, explain=True)


def _assemble_answer(request: StudyRequest, parts: Study, working: Working) -> StudyAnswer:
    """Join the verdict, the alternatives, and each part's answer and steps into the study's answer."""
    findings = judge_study(parts).model_copy(update=_try_alternatives(parts, request))
    working.carry(findings.warnings)
    working.versions |= parts.versions
    answers: dict[str, Any] = {}
    for name, part in parts.named_parts.items():
        working.steps += prefix_steps(parts.site_path if name == "site" else name, part.steps)
        answers[name] = part.answer.model_copy(update={"steps": None})
    if parts.analysis and not request.wants_mesh_fields:
        answers["analysis"] = answers["analysis"].without_mesh_fields()
    _record_design_soil(parts, findings, working)
    return StudyAnswer.model_construct(**vars(findings), **answers)


def _try_alternatives(parts: Study, request: StudyRequest) -> dict[str, Any]:
    """Work out the site or the slab again: by other methods, with varied inputs, and with remedies."""
    found: dict[str, Any] = {}
    design, designed = (parts.design.request, parts.design.answer) if parts.design else (None, None)
    if isinstance(design, DesignRequest) and isinstance(designed, DesignAnswer):
        found["passing_slab"] = size_passing_slab(design, designed, parts.library)
        if request.compare_slab_kinds:
            found["slab_kinds"] = compare_slab_kinds(design, designed, parts.library)
    if (site := parts.site_result) and site.options.computes_movement:
        found["methods"] = compare_methods(parts, site)
        found["sensitivity"] = vary_inputs(parts, site)
        found["recommendations"] = recommend_remedies(parts, site)
        if (price := request.fill_price) is not None and isinstance(design, DesignRequest):
            given, fill = parts.soils["design"].given, parts.fill.soil if parts.fill else None
            found["fill_costs"] = compare_fill_depths(site, design, given, fill, price, parts.library)
            found["recommendations"].append(recommend_cheapest_fill(found["fill_costs"], design))
    return found


def _record_design_soil(parts: Study, findings: Findings, working: Working) -> None:
    for mode, movement in parts.soil.movements.items() if parts.soil else ():
        for symbol, value, quantity, basis in (
            ("e_m", movement.e_m.value, FEET, movement.e_m_basis),
            ("y_m", movement.y_m.value, INCHES, movement.y_m_basis),
        ):
            working.step(
                symbol,
                f"{symbol} to design with, {mode.replace('_', ' ')}",
                value,
                quantity,
                equation="the value given for the slab, or else the site's",
                source=findings.design_soil_source or "",
                basis=basis,
                kind="choice",
                field=f"design_soil.{mode}.{symbol}",
            )
