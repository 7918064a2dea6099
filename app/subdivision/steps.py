"""The four kinds of step in a subdivision. Each takes and gives JSON, so any worker can do it, and do it again."""

import json
import math
from collections.abc import Callable
from string import ascii_uppercase
from typing import Any

import numpy as np
from pydantic import Field, ValidationError

from app.core.calculation import Weight, run
from app.core.errors import FieldError, InputError, field_errors
from app.core.models import MODES, Document, Mode
from app.core.notices import Notice, Severity
from app.core.units import INCHES, messages_in_units
from app.core.working import Library, Working
from app.plate.analysis import slab_analysis
from app.plate.model.reuse import reusing_models
from app.plate.verification.answer import DesignAnswer, Verification
from app.plate.verification.calculation import Verified
from app.plate.verification.fitting import measure_drops
from app.plate.verification.handover import equations_request, plate_request
from app.plate.verification.request import DesignRequest
from app.site.catalogue import weigh_site
from app.site.movement.foundation import FOUNDATION_WORDS
from app.site.parameters import SiteRequest
from app.site.warnings import (
    ACTIVE_ZONE_UNTESTED,
    BORINGS_NOT_COMPUTED,
    HEAVE_OVER_LIMIT,
    ORGANIC_SOIL,
    TESTS_HEAVE_MORE,
)
from app.slab.design import design_job
from app.slab.design_basis import SoilRecord, resolve_soil
from app.slab.inputs import DesignSoil
from app.slab.job import build_job
from app.slab.request import PER_CUBIC_YARD
from app.slab.shape.layout import Layout
from app.soil.lift import LARGE_Y_M
from app.study.answer import Findings
from app.study.evidence.fill_costs import compare_fill_depths, price_slab
from app.study.handover import prepare_design
from app.study.parts import Study
from app.study.pipeline import Pipeline, run_study
from app.study.request import StudyRequest
from app.study.verdict import ABOUT_SOGAD, judge_study
from app.study.warnings import GOVERNING_BORING_UNTESTED
from app.subdivision.answer import LotResult, Need, SlabType
from app.subdivision.grouping import KnownPrices, Soil, find_unbuildable, group_lots
from app.subdivision.request import Json, Lot, Tract, lay_over
from app.subdivision.type_soil import find_mildest_soil, find_worst_soil, list_values, name_values

SOIL, GROUP, DESIGN, CHECK = STAGES = tuple(f"subdivision/{each}" for each in ("soil", "group", "design", "check"))
# With any of these, y_m is a guess, and a guess must not set the size of other lots' slabs.
_NEEDS_TESTS = {ACTIVE_ZONE_UNTESTED.code, GOVERNING_BORING_UNTESTED.code, BORINGS_NOT_COMPUTED.code}
_LONGEST_LIGHT_LOT = 10_000  # characters
# No check reads a layout, and a lot's result has none. Its type's design has the drawing.
_NOT_LAID_OUT = Layout.model_construct(outline=[], thickness=0, ribs=[], tendons=[])


class LotRecord(Document):
    """A lot's result so far. Of its lesser warnings it has only the kinds; a step gives each kind's words once."""

    number: int
    result: LotResult
    lesser: dict[str, Severity] = Field(default_factory=dict)
    soil: DesignSoil | None = None
    # The lot for the later steps, where its soil changed what it takes from the tract.
    revised: Lot | None = None


class LotsDone(Document):
    lots: list[LotRecord]
    examples: list[Notice]
    versions: dict[str, str]


class TypeDone(Document):
    type: SlabType
    design: DesignAnswer
    # Whether it passes at both ends of its lots' range, so that they need no plate analyses of their own.
    serves_its_lots: bool
    # For its lots' requests: without the details that were left to their defaults.
    slab: Json = Field(default_factory=dict)


class _PlateCheck(Document):
    verification: Verification | None
    warnings: list[Notice]
    serves_its_lots: bool
    # The modes in which the type's plate rested on a profile.
    profiles: list[Mode]


def answer_step(kind: str, tract: Tract, request: str, library: Library) -> str:
    """Do one step, and return its answer as JSON in the tract's units."""
    steps: dict[str, Callable[[Tract, Json, Library], str]] = {
        SOIL: _work_out_soil,
        GROUP: _group_plan,
        DESIGN: _design_type,
        CHECK: _check_lots,
    }
    with messages_in_units(tract.units):
        return steps[kind](tract, json.loads(request), library)


def weigh_step(kind: str, tract: Tract, request: str) -> Weight:
    """Say how much work a step is. One plain boring takes less than handing it to a work process would."""
    if kind != SOIL or tract.fill_price is not None or "imports" in tract.study or len(request) > _LONGEST_LIGHT_LOT:
        return "heavy"
    lot = Lot.model_validate_json(request)
    site = tract.compose_study(lot)["site"]
    try:
        return weigh_site(SiteRequest.model_validate(site | {"units": tract.units}))
    except ValidationError:
        # It has several borings, or a fault that the step itself will name.
        return "heavy"


def resolve_design(request: StudyRequest) -> DesignRequest:
    """Return the request that a study would design its slab by, without designing it."""
    assert request.design
    design = request.design.model_copy(update={"edition": request.named_edition or request.edition})
    return prepare_design(design, None, Study(request.units))


def describe_failure(lot: Lot, errors: list[FieldError]) -> Json:
    """Return the result of a lot that could not be read or worked out, with its line in every message."""
    said = lot.errors or lot.add_line(errors)
    reason = " ".join(f"{each.message} ({each.field})" if each.field else each.message for each in said)
    found = {"outcome": "error", "needs": "correction", "reason": reason}
    return _name_lot(lot) | found | {"errors": [each.model_dump() for each in said]}


def _name_lot(lot: Lot) -> Json:
    return {"name": lot.name, "line": lot.line, "plan": lot.plan}


def _list_lesser_warnings(findings: Findings) -> list[Notice]:
    """A subdivision neither designs by SOGAD nor quotes its values."""
    return [each for each in findings.warnings if each.severity != "critical" and each.code not in ABOUT_SOGAD]


def _record_lot(lot: Lot, study: Study, findings: Findings, **found: Any) -> LotRecord:
    assert study.site_result
    result = LotResult(
        **_name_lot(lot),
        **{mode: study.site_result.movement[mode].lift for mode in MODES},
        deep_heave=findings.deep_heave,
        fill_depth=study.fill.depth if study.fill else None,
        warnings=[each for each in findings.warnings if each.severity == "critical"],
        **found,
    )
    lesser = {each.code: each.severity for each in _list_lesser_warnings(findings)}
    return LotRecord(number=lot.number, result=result, lesser=lesser)


def _work_out_soil(tract: Tract, step: Json, library: Library, is_revised: bool = False) -> str:
    lot = Lot.model_validate(step)
    request = StudyRequest.model_validate(tract.compose_study(lot))
    study = run_study(request, library, ("site",), explain=False)
    findings, site = judge_study(study), study.site_result
    assert site and request.design and study.site_soil
    if _hides_own_heave(lot, findings):
        revised = lot.model_copy(update={"study": lay_over(lot.study, {"site": {"potential_vertical_rise": None}})})
        return _work_out_soil(tract, revised.model_dump(), library, is_revised=True)
    needs, reason = _find_need(study, findings)
    cheapest_fill = None
    if tract.fill_price is not None and needs != "more_tests" and site.options.computes_movement:
        price = PER_CUBIC_YARD.from_si(tract.fill_price) if tract.units == "si" else tract.fill_price
        given, fill = request.design.soil or DesignSoil(), request.fill.soil if request.fill else None
        cheapest_fill = compare_fill_depths(site, resolve_design(request), given, fill, price, library).cheapest
    record = _record_lot(
        lot, study, findings, outcome="no_slab", needs=needs, reason=reason, cheapest_fill=cheapest_fill
    )
    if needs is None:
        record = record.model_copy(update={"soil": study.site_soil.values.model_copy(update={"units": tract.units})})
    if is_revised:
        record = record.model_copy(update={"revised": lot})
    return _write_lots(tract, [record], _list_lesser_warnings(findings) if needs else [], study.versions)


def _hides_own_heave(lot: Lot, findings: Findings) -> bool:
    """A rise given for the whole tract must not overrule one lot's swell tests that are over the limit."""
    is_shared = "potential_vertical_rise" not in lot.study["site"]
    return is_shared and any(each.code == TESTS_HEAVE_MORE.code for each in findings.warnings)


def _write_lots(tract: Tract, records: list[LotRecord], examples: list[Notice], versions: dict[str, str]) -> str:
    in_units = [each.model_copy(update={"units": tract.units}) for each in records]
    return LotsDone.model_construct(
        units=tract.units, lots=in_units, examples=examples, versions=versions
    ).model_dump_json()


def _find_need(study: Study, findings: Findings) -> tuple[Need | None, str]:
    """Return why a lot's ground keeps it out of every type, if it does."""
    standing = {each.code: each for each in findings.warnings if each.severity == "critical" and not each.accepted}
    causes = [standing[code].finding for code in (ORGANIC_SOIL.code, HEAVE_OVER_LIMIT.code) if code in standing]
    if findings.foundation_type == "suspended_floor" and causes:
        return "deep_foundation", f"The ground calls for {FOUNDATION_WORDS['suspended_floor']}. {causes[0]}"
    if untested := [each.message for code, each in standing.items() if code in _NEEDS_TESTS]:
        return "more_tests", untested[0]
    assert study.site_result
    if (y_m := max(study.site_result.movement[mode].y_m.value for mode in MODES)) > LARGE_Y_M:
        said = f"Its y_m is {INCHES.show(y_m, 3)}, and the design equations stop at {INCHES.show(LARGE_Y_M, 3)}."
        return "less_movement", f"{said} It needs select fill, a moisture barrier or deep foundations."
    return None, ""


def _group_plan(tract: Tract, step: Json, library: Library) -> str:
    numbers, soils = step["numbers"], step["soils"]
    design = resolve_design(StudyRequest.model_validate(tract.compose_design(step["plan"], {})))
    rows = np.array([list_values(json.loads(soil)) for soil in soils], float)

    def price(row: Soil) -> float | None:
        lifts = DesignSoil.model_validate({"units": tract.units, **name_values(row)})
        given = design.soil or DesignSoil()
        return price_slab(design, given.model_copy(update={mode: lifts.lift(mode) for mode in MODES}))

    prices = KnownPrices(price)
    unbuildable = set(find_unbuildable(rows, prices))
    kept = [row for row in range(len(rows)) if row not in unbuildable]
    counts = [count for count in (tract.types, tract.types - 1, tract.types + 1) if count]
    found = group_lots(rows[kept], counts, prices) if kept else {}
    groups = [[kept[at] for at in group] for group in found[tract.types].types] if found else []
    types = [
        {
            "name": f"{step['plan']}-{letter}",
            "plan": step["plan"],
            "numbers": [numbers[row] for row in group],
            "soil": find_worst_soil(json.loads(soils[row]) for row in group),
            "mildest": find_mildest_soil(json.loads(soils[row]) for row in group),
        }
        for letter, group in zip(ascii_uppercase, groups, strict=False)
    ]
    costs = [found[count].cost if count in found else math.inf for count in range(tract.types - 1, tract.types + 2)]
    return json.dumps(
        {
            "types": types,
            "unbuildable": [numbers[row] for row in sorted(unbuildable)],
            "costs": [cost if math.isfinite(cost) else None for cost in costs],
        }
    )


@reusing_models()
def _design_type(tract: Tract, step: Json, library: Library) -> str:
    request = StudyRequest.model_validate(tract.compose_design(step["plan"], step["soil"]))
    study = run_study(request, library, explain=False)
    findings = judge_study(study)
    design = study.design.answer if study.design else None
    assert isinstance(design, DesignAnswer) and findings.design_soil
    designed = SlabType.model_construct(
        name=step["name"],
        plan=step["plan"],
        design_soil=findings.design_soil,
        slab=design.slab,
        quantities=design.quantities,
        passes=bool(findings.passes),
        reason=findings.verdict.reason,
    )
    serves = designed.passes
    if serves and design.verification and len(step["numbers"]) > 1:
        serves = _passes_on_mildest(resolve_design(request), design, step["mildest"], library)
    done = TypeDone.model_construct(units=tract.units, type=designed, design=design, serves_its_lots=serves)
    slab = done.model_dump(mode="json", include={"type": {"slab"}}, exclude_unset=True)["type"]["slab"]
    return done.model_copy(update={"slab": slab}).model_dump_json()


def _passes_on_mildest(request: DesignRequest, design: DesignAnswer, soil: Json, library: Library) -> bool:
    """Tendons that hold a slab against much movement can bend it too far on little."""
    on_plate = plate_request(request, design.slab, DesignSoil.model_validate(soil))
    analysis = run(slab_analysis, on_plate, library=library)
    # A critical warning that only mild soil raises would otherwise reach no lot.
    raised = {each.code for each in analysis.warnings if each.severity == "critical"}
    return analysis.passes and raised <= {each.code for each in design.warnings if each.severity == "critical"}


class _OnCheckedType(Pipeline):
    """A lot on its type's slab, checked on its own soil. The type's plate check serves where it can."""

    def __init__(self, request: StudyRequest, study: Study, checked: _PlateCheck) -> None:
        super().__init__(request, study, explain=False)
        self._checked = checked

    def answer_design(self, request: DesignRequest, soil: SoilRecord | None) -> Verified:
        def check(design: DesignRequest, working: Working) -> DesignAnswer:
            plain = equations_request(design, working)
            job = build_job(plain, resolve_soil(plain, working)[0], measure_drops(design.slab))
            answer = design_job(job, None, working, on_plate=True, laid_out=_NOT_LAID_OUT)
            said = {each.code for each in working.warnings}
            working.carry(each for each in self._checked.warnings if each.code not in said)
            return DesignAnswer.model_construct(**vars(answer), verification=self._checked.verification)

        assert soil
        # A power law says nothing of a lot whose mound has another shape.
        is_same_shape = set(soil.mounds) <= set(self._checked.profiles)
        if self._checked.verification and self._checked.serves_its_lots and is_same_shape:
            return Verified(self.answer("design", check, request))
        return super().answer_design(request, soil)


def _check_lots(tract: Tract, step: Json, library: Library) -> str:
    checked = _PlateCheck.model_validate(step["plate_check"] | {"units": tract.units})
    records, examples, versions = [], dict[tuple[str, Severity], Notice](), dict[str, str]()
    for lot in map(Lot.model_validate, step["lots"]):
        try:
            request = StudyRequest.model_validate(tract.compose_study(lot, step["slab"]))
            pipeline = _OnCheckedType(request, Study(tract.units, library, fresh=True), checked)
            study = pipeline.run(["site", "design"])
        except (InputError, ValidationError) as error:
            result = LotResult.model_validate(describe_failure(lot, field_errors(error)))
            records.append(LotRecord(number=lot.number, result=result))
            continue
        findings = judge_study(study)
        records.append(_record_lot(lot, study, findings, **_judge_lot(study, findings, step)))
        for each in _list_lesser_warnings(findings):
            examples.setdefault((each.code, each.severity), each)
        versions |= study.versions
    return _write_lots(tract, records, list(examples.values()), versions)


def _judge_lot(study: Study, findings: Findings, step: Json) -> Json:
    assert study.design
    verdict, ratio = findings.verdict, max(check.ratio for check in study.design.checks)
    reason = f"{verdict.headline}. {verdict.reason}"
    if verdict.outcome == "fails":
        return {
            "outcome": "fails",
            "needs": "correction" if study.design.answer.passes else "own_design",
            "ratio": ratio,
            "reason": f"Tried on {step['name']}. {reason}",
        }
    if study.verification and not study.analysis:
        reason += " The plate check is the type's, on the worst soil of its lots."
    return {"outcome": verdict.outcome, "type": step["name"], "ratio": ratio, "cost": step["cost"], "reason": reason}
