"""`/v1/study`: the whole job."""

from typing import Any

from app.core.models import MODES, Step
from app.core.units import FEET, INCHES
from app.core.working import Working
from app.site.lifts import computes_movement
from app.study.answer import Findings, StudyAnswer
from app.study.chain import study_of
from app.study.evidence.methods import methods_of
from app.study.evidence.remedies import remedies_of
from app.study.evidence.sensitivity import sensitivity_of
from app.study.movements import basis_of
from app.study.parts import Study, steps_under
from app.study.request import StudyRequest
from app.study.verdict import findings_of

_SYMBOLS = {"e_m": FEET, "y_m": INCHES}


def study(request: StudyRequest, working: Working) -> StudyAnswer:
    """From a laboratory file or layers, a place, a plan and loads to the design soil, a checked slab and one verdict.

    Send any of the parts. A study may stop at the soil, or start from another engineer's e_m and y_m.
    This is not PTI DC10.5, and a licensed engineer must review the result.
    """
    joined = study_of(request, working.library, explain=working.explain)
    findings = findings_of(joined).model_copy(update=_trials(joined))
    working.carry(findings.warnings)
    working.versions |= joined.versions
    answers: dict[str, Any] = {}
    for name, part in joined.named_parts.items():
        working.steps += steps_under(
            joined.site_path if name == "site" else name, [_owned_up(step, joined) for step in part.steps]
        )
        answers[name] = part.answer.model_copy(update={"steps": None})
    _record_design_soil(joined, findings, working)
    return StudyAnswer.model_construct(**vars(findings), **answers)


def _owned_up(step: Step, joined: Study) -> Step:
    """A part cannot tell what the study assumed from what the caller gave."""
    if (step.symbol, step.basis) != ("q_allow", "given") or "allowable_bearing" not in joined.assumed:
        return step
    return step.model_copy(
        update={"equation": "assumed", "source": "Our default", "basis": "derived", "kind": "choice"}
    )


def _trials(joined: Study) -> dict[str, Any]:
    """The findings for which the site is run again."""
    if joined.site is None or not computes_movement(joined.site.request):
        return {}
    options, site = joined.site.request, joined.site.answer
    return {
        "methods": methods_of(joined, site),
        "sensitivity": sensitivity_of(joined, options, site),
        "recommendations": list(remedies_of(joined, options, site)),
    }


def _record_design_soil(joined: Study, findings: Findings, working: Working) -> None:
    for mode in MODES if working.explain else ():
        if lift := getattr(findings.design_soil, mode, None):
            for (symbol, quantity), basis in zip(_SYMBOLS.items(), basis_of(joined, mode, lift), strict=True):
                working.step(
                    symbol,
                    f"{symbol} to design with, {mode.replace('_', ' ')}",
                    float(getattr(lift, symbol)),
                    quantity,
                    equation="the value given for the slab, or else the site's",
                    source=findings.design_soil_source or "",
                    basis=basis,
                    kind="choice",
                    field=f"design_soil.{mode}.{symbol}",
                )
