"""The order of a subdivision's steps, and its answer put together from theirs. Nothing here calculates a slab.

The steps of one stage do not depend on each other. A queue and a single process both follow `list_next_steps`.
"""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from pydantic import ValidationError

from app.core.display.formatting import format_number
from app.core.errors import FieldError, InputError, field_errors
from app.core.models import legend
from app.core.notices import SEVERITIES, Notice, word_warnings
from app.core.working import Library
from app.study.warnings import ACCEPTANCE_UNUSED
from app.subdivision import warnings
from app.subdivision.answer import SubdivisionAnswer
from app.subdivision.request import Json, Lot, Tract
from app.subdivision.steps import CHECK, DESIGN, GROUP, SOIL, STAGES, answer_step, describe_failure

DOING = {
    SOIL: "Working out each lot's soil",
    GROUP: "Grouping each plan's lots",
    DESIGN: "Designing the types",
    CHECK: "Checking each lot on its type",
}
_LOTS_IN_A_CHECK = 20
_NO_SLAB = (
    "No slab within the bounds passes the design equations on its soil. It needs fill, a barrier or other bounds."
)


@dataclass(frozen=True)
class TractStep:
    """`request` and `answer` are JSON. A step that failed has `errors` and no answer."""

    kind: str
    name: str
    request: str
    answer: str | None = None
    errors: list[Json] = field(default_factory=list)


# The steps of one kind, in order.
FindSteps = Callable[[str], Iterable[TractStep]]


def list_first_steps(lots: Iterable[Lot]) -> list[TractStep]:
    """Return a step for each lot's soil. That of a lot which could not be read has failed already."""
    return [
        TractStep(SOIL, lot.name, lot.model_dump_json(), errors=[each.model_dump() for each in lot.errors])
        for lot in lots
    ]


def list_next_steps(finished: str, find: FindSteps) -> Iterator[TractStep]:
    """Yield the steps of the stage after the `finished` one; none if the subdivision is done."""
    if finished == SOIL:
        by_plan: dict[str, Json] = {}
        for record in (lot for _, answer in _read_answers(find(SOIL)) for lot in answer["lots"] if lot["soil"]):
            plan = by_plan.setdefault(name := record["result"]["plan"], {"plan": name, "numbers": [], "soils": []})
            plan["numbers"].append(record["number"])
            # As text, a large tract's mounds take a tenth of the memory.
            plan["soils"].append(json.dumps(record["soil"]))
        yield from (TractStep(GROUP, name, json.dumps(plan)) for name, plan in by_plan.items())
    elif finished == GROUP:
        types = (each for step in find(GROUP) if step.answer for each in json.loads(step.answer)["types"])
        yield from (TractStep(DESIGN, each["name"], json.dumps(each)) for each in types)
    elif finished == DESIGN:
        lots = [_recall_lot(step) for step in find(SOIL)]
        for step, answer in _read_answers(find(DESIGN)):
            yield from _list_checks(answer, [lots[number] for number in json.loads(step.request)["numbers"]])


def _recall_lot(soil: TractStep) -> str:
    revised = json.loads(soil.answer)["lots"][0].get("revised") if soil.answer else None
    return json.dumps(revised) if revised else soil.request


def _list_checks(designed: Json, lots: list[str]) -> Iterator[TractStep]:
    own, design = designed["type"], designed["design"]
    verification = design["verification"] and design["verification"] | {"trials": []}
    profiles = [mode for mode, mound in (own["design_soil"]["mounds"] or {}).items() if mound]
    shared = {
        "name": own["name"],
        "slab": designed["slab"],
        "cost": own["quantities"]["cost"],
        "plate_check": {
            "verification": verification,
            "warnings": design["warnings"],
            "serves_its_lots": designed["serves_its_lots"],
            "profiles": profiles,
        },
    }
    # Lots that each need a plate analysis are shared out one at a time.
    size = _LOTS_IN_A_CHECK if designed["serves_its_lots"] else 1
    for first in range(0, len(lots), size):
        yield TractStep(
            CHECK, own["name"], json.dumps(shared | {"lots": list(map(json.loads, lots[first : first + size]))})
        )


def _read_answers(steps: Iterable[TractStep]) -> Iterator[tuple[TractStep, Json]]:
    return ((step, json.loads(step.answer)) for step in steps if step.answer)


def run_steps(
    tract: Tract, lots: list[Lot], library: Library, progress: Callable[[str], None] | None = None
) -> FindSteps:
    """Do every step in this process, and return the way to find them."""
    done: dict[str, list[TractStep]] = {kind: [] for kind in STAGES}
    steps = list_first_steps(lots)
    for kind in STAGES:
        for count, step in enumerate(steps, 1):
            if progress:
                progress(f"{DOING[kind]}: {count:,} of {len(steps):,}")
            done[kind].append(step if step.errors else _do_step(step, tract, library))
        steps = list(list_next_steps(kind, done.__getitem__))
    return done.__getitem__


def _do_step(step: TractStep, tract: Tract, library: Library) -> TractStep:
    try:
        return TractStep(step.kind, step.name, step.request, answer_step(step.kind, tract, step.request, library))
    except (InputError, ValidationError) as error:
        return TractStep(step.kind, step.name, step.request, errors=[each.model_dump() for each in field_errors(error)])


def collect_answer(tract: Tract, find: FindSteps, from_files: list[Notice]) -> SubdivisionAnswer:
    """Put a finished subdivision's answer together. `from_files` are the warnings of reading its sheet."""
    found = _Lots(find)
    lots = found.results
    served: dict[str, list[str]] = {}
    for lot in lots:
        served.setdefault(lot.get("type") or "", []).append(lot["name"])
    designed = (answer["type"] for _, answer in _read_answers(find(DESIGN)))
    types = [each | {"lots": served[each["name"]]} for each in designed if each["name"] in served]
    plans = [_sum_plan(step.name, answer["costs"], types) for step, answer in _read_answers(find(GROUP))]
    of_lots = list(found.merge_warnings())
    said = {(each.code, each.severity) for each in of_lots if each.severity == "critical"}
    own = [*_warn_of_tract(tract, lots), *(each for each in from_files if (each.code, each.severity) not in said)]
    return SubdivisionAnswer.model_validate(
        {
            "units": tract.units,
            "edition": tract.edition,
            "legend": legend(SubdivisionAnswer, tract.units),
            "versions": found.versions,
            "warnings": sorted([*own, *of_lots], key=lambda each: SEVERITIES.index(each.severity)),
            "summary": _summarise(lots, len(types)),
            "cost": sum(plan["cost"] for plan in plans),
            "plans": plans,
            "types": types,
            "lots": lots,
        }
    )


class _Lots:
    """Each lot's result, from the last step that it reached."""

    def __init__(self, find: FindSteps) -> None:
        self.results: list[Json] = []
        self.versions: dict[str, str] = {}
        # A kind of lesser warning is a code and a severity, so one lot's note never stands for another's caution.
        self._kinds: dict[int, list[tuple[str, str]]] = {}
        self._examples: dict[tuple[str, str], tuple[str, Json]] = {}
        self._lots: list[Lot] = []
        for step in find(SOIL):
            self._lots.append(lot := Lot.model_validate_json(step.request).model_copy(update={"study": {}}))
            self.results.append(dict(lot.position))
            self._take(step, [lot.number])
        for kind in (GROUP, DESIGN):
            for step in find(kind):
                if step.answer is None:
                    self._take(step, json.loads(step.request)["numbers"])
                elif kind == GROUP:
                    for number in json.loads(step.answer)["unbuildable"]:
                        self.results[number] |= {"needs": "less_movement", "reason": _NO_SLAB}
        for step in find(CHECK):
            self._take(step, [lot["number"] for lot in json.loads(step.request)["lots"]])

    def _take(self, step: TractStep, numbers: list[int]) -> None:
        if step.answer is None:
            errors = [FieldError.model_validate(each) for each in step.errors]
            for number in numbers:
                self.results[number] |= describe_failure(self._lots[number], errors)
            return
        answer = json.loads(step.answer)
        self.versions |= answer["versions"]
        examples = {(each["code"], each["severity"]): each for each in answer["examples"]}
        for record in answer["lots"]:
            result = self.results[record["number"]]
            # Only the first step weighs fill, and no step knows where the lot lies.
            result |= {name: value for name, value in record["result"].items() if value is not None}
            self._kinds[record["number"]] = list(record["lesser"].items())
            for kind in examples.keys() & record["lesser"].items():
                self._examples.setdefault(kind, (result["name"], examples[kind]))

    def merge_warnings(self) -> Iterator[Notice]:
        """Yield one warning for each code and standing, in the words of the first lot that has it."""
        found: dict[tuple[str, str], tuple[str, Json, list[str]]] = {}
        for number, lot in enumerate(self.results):
            for each in lot.get("warnings", []):
                standing = "accepted" if each["accepted"] else "critical"
                found.setdefault((each["code"], standing), (lot["name"], each, []))[2].append(lot["name"])
            for kind in (kind for kind in self._kinds.get(number, []) if kind in self._examples):
                found.setdefault(kind, (*self._examples[kind], []))[2].append(lot["name"])
        for first, warning, names in found.values():
            if warning["code"] == ACCEPTANCE_UNUSED.code and len(names) < len(self._kinds):
                continue
            place = f"Lot {first}: " if len(names) == 1 else f"On {len(names):,} lots, such as lot {first}: "
            words = {"message": place + warning["message"], "finding": place + (warning["finding"] or "")}
            yield Notice.model_validate(warning | words | {"places": names, "details": []})


def _sum_plan(name: str, costs: list[float | None], types: list[Json]) -> Json:
    own, (fewer, chosen, more) = [each for each in types if each["plan"] == name], costs
    return {
        "name": name,
        "lots": sum(len(each["lots"]) for each in own),
        "types": len(own),
        "cost": sum(len(each["lots"]) * each["quantities"]["cost"] for each in own),
        "cost_by_equations": chosen,
        "one_type_fewer_costs": None if fewer is None or chosen is None else fewer - chosen,
        "one_type_more_saves": None if more is None or chosen is None else chosen - more,
    }


def _warn_of_tract(tract: Tract, lots: list[Json]) -> list[Notice]:
    found = []
    if apart := sum(not lot.get("type") for lot in lots):
        count, total = (format_number(each, decimals=0) for each in (apart, len(lots)))
        found.append(warnings.LOTS_STAND_APART.occurs(count=count, total=total))
    used = {lot["plan"] for lot in lots}
    if unused := [name for name in tract.plans if name not in used]:
        found.append(warnings.PLAN_UNUSED.occurs(plans=unused))
    if not all(design.get("prices") for design in tract.plans.values()):
        found.append(warnings.PRICES_ASSUMED.occurs())
    return word_warnings(found)


def _summarise(lots: list[Json], types: int) -> str:
    counts = Counter(lot["outcome"] if lot.get("type") or lot["outcome"] == "error" else "apart" for lot in lots)
    words = {"passes": "passing", "review": "to review", "apart": "standing apart", "error": "in error"}
    said = ", ".join(f"{counts[outcome]:,} {word}" for outcome, word in words.items() if counts[outcome])
    return f"{len(lots):,} lot{'' if len(lots) == 1 else 's'} on {types} type{'' if types == 1 else 's'}: {said}."


def compose_lot_study(tract: Tract, find: FindSteps, number: int) -> Json:
    """Return the request for `/v1/study` of the lot at this place in the sheet, on its type's slab if it has one."""
    lot = Lot.model_validate_json(_recall_lot(next(islice(find(SOIL), number, None))))
    if lot.errors:
        raise InputError("lot", describe_failure(lot, lot.errors)["reason"])
    checked = (
        json.loads(check.request)["slab"]
        for check, answer in _read_answers(find(CHECK))
        if any(each["number"] == lot.number and each["result"]["type"] for each in answer["lots"])
    )
    request = tract.compose_study(lot, next(checked, None))
    project = request.get("project") or {}
    title = f"{project['name']}, lot {lot.name}" if project else f"Lot {lot.name}"
    return request | {"project": project | {"name": title[-200:]}}
