"""One slab on one soil by every method, as in Wray's Table 21."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from operator import attrgetter
from typing import Annotated, Any, NamedTuple, cast

from pydantic import Field

from app.core.equations import Line
from app.core.errors import InputError
from app.core.models import MODES, Answer, Edition, Mode, Model
from app.core.units import INCHES, KIP_FEET_PER_FOOT, KIPS_PER_FOOT
from app.core.working import Working
from app.site.parameters import SiteAnswer
from app.slab import answer_parts as results
from app.slab.answer import DesignCheck
from app.slab.cautions.method import warn_of_method
from app.slab.cautions.slab import warn_of_slab
from app.slab.cautions.unchecked import list_unchecked
from app.slab.checks.evaluation import evaluate
from app.slab.checks.ledger import Ledger
from app.slab.design_basis import resolve_soil
from app.slab.dimensions import STIFFNESS as STIFFNESS
from app.slab.inputs import Slab
from app.slab.job import Job, build_job, find_missing_input
from app.slab.methods.older import equations as older
from app.slab.methods.older.moments import OLDER_METHODS, OlderInputs, OlderMethod, Raft, RaftCase
from app.slab.request import EquationsRequest, Method
from app.slab.shape.outline import DIRECTIONS, SAME, in_direction
from app.slab.shape.span import Span
from app.slab.sizing.sized import size_slab
from app.soil.lift import Lift

# A new method goes last, so that each row keeps its position.
ROWS = ("pti-1996", "wray-1978", "sogad", *OLDER_METHODS, "pti-2008")


class ComparisonRequest(EquationsRequest):
    older_methods: OlderInputs = Field(OlderInputs(), description="Inputs of BRAB, Lytton, Walsh and the rest.")


class Values(Model):
    """For an outline, the greatest of each among the design rectangles."""

    moment: Annotated[float, KIP_FEET_PER_FOOT("Service moment.")]
    shear: Annotated[float | None, KIPS_PER_FOOT("Service shear, where the method gives one.")] = None
    deflection: Annotated[float | None, INCHES("Of this slab, uncracked and before prestress.")] = None
    stiffness: Annotated[float | None, STIFFNESS("An older method's EI of the whole width, to meet C_Δ.")] = None
    support_index: float | None = Field(None, description="Where the method has one, that of the greatest moment.")


class ValuesBothWays(Model):
    long: Values | None = Field(description="Null where the method gives a negative moment.")
    short: Values | None = Field(description="Null where the method gives a negative moment.")


class MethodRow(Model):
    method: str = Field(description="The method's name.")
    needs: list[str] = Field([], description="The fields that it lacks. What depends on them is null.")
    notes: list[str] = Field([], description="Doubts and limits of this method on this slab.")
    center_lift: ValuesBothWays | None = Field(None, description="Center lift.")
    edge_lift: ValuesBothWays | None = Field(None, description="Edge lift.")
    passes: bool | None = Field(None, description="As in a design; null for a method that gives only demands.")
    unchecked: list[str] = Field([], description="As in a design.")
    governing: DesignCheck | None = Field(None, description="The check with the highest ratio.")


class ComparisonAnswer(Answer):
    slab: Slab = Field(description="The slab that every method was applied to.")
    sized_by: Method | None = Field(description="The method that sized what the slab left out.")
    methods: list[MethodRow] = Field(description="Every method, whether or not it could be applied.")
    site: SiteAnswer | None = Field(description="The soil's parameters, where the request has a `site`.")


class _Outcome(NamedTuple):
    """Of an older method on one rectangle."""

    lines: dict[str, Line]
    support_index: float | None
    ledger: Ledger


def slab_comparison(request: ComparisonRequest, working: Working) -> ComparisonAnswer:
    """The three editions, SOGAD, BRAB, Lytton, Walsh and the one-line methods, side by side on the same slab and soil.

    A method that lacks an input keeps its row and names what it needs.
    """
    soil, site = resolve_soil(request, working)
    wanted = request.method or request.edition
    in_turn: tuple[Method, ...] = (wanted, request.edition, "sogad")
    first = next((method for method in in_turn if find_missing_input(method, request, soil) is None), wanted)
    job, sizing = size_slab(build_job(request.model_copy(update={"method": first}), soil), working)
    evaluation, rows = evaluate(job, job.candidate(), Working()), list[MethodRow]()
    warn_of_slab(job, evaluation, results.describe_stressing(job, evaluation, Working()), working)
    spans, soil_edition = [loaded.span for loaded in evaluation.spans], site.edition if site else soil.edition
    for name in ROWS:
        with _method_working(working, len(rows), name) as part:
            if name in OLDER_METHODS:
                rows.append(_older_row(job, spans, name, request.older_methods, part))
            else:
                rows.append(_design_row(job, cast(Method, name), soil_edition, part))
    return ComparisonAnswer(
        slab=results.place_members(job.slab), sized_by=job.method if sizing else None, methods=rows, site=site
    )


@contextmanager
def _method_working(working: Working, index: int, method: str) -> Iterator[Working]:
    """A method's working, joined to the whole under the method's name."""
    part = Working(working.explain)
    yield part
    working.warnings += part.warnings
    for step in part.steps:
        field = f"methods.{index}.{step.field}" if (step.field or "").startswith(MODES) else None
        working.steps.append(step.model_copy(update={"name": f"{method}: {step.name}", "field": field}))


def _design_row(job: Job, method: Method, soil_edition: Edition | None, working: Working) -> MethodRow:
    if fault := find_missing_input(method, job.request, job.soil):
        return MethodRow(method=method, needs=[fault.field], notes=[fault.message])
    edition = job.request.edition if method == "sogad" else method
    job = replace(job, method=method, request=job.request.model_copy(update={"edition": edition}))
    evaluation = evaluate(job, job.candidate(), working)
    unchecked, notes = list_unchecked(job, evaluation, working), []
    warn_of_method(job, evaluation, working)
    if method != "sogad" and soil_edition not in (None, method):
        notes.append(f"The soil values are those of {soil_edition}. This edition's own may be far from them.")
    demands, governing = results.greatest_demands(evaluation, working), results.find_governing_check(evaluation)
    modes: dict[str, Any] = {
        mode: ValuesBothWays(**{way: Values(**vars(in_direction(demands[mode], way))) for way in DIRECTIONS})
        for mode in MODES
        if mode in demands
    }
    needs = [job.soil_field(mode) for mode in MODES if mode not in demands]
    return MethodRow(
        method=method,
        needs=needs,
        notes=notes,
        unchecked=unchecked,
        passes=governing.passes,
        governing=governing,
        **modes,
    )


def _older_row(job: Job, spans: list[Span], name: str, inputs: OlderInputs, working: Working) -> MethodRow:
    method = OLDER_METHODS[name]
    if needs := [f"older_methods.{path}" for path in method.needs if attrgetter(path)(inputs) is None]:
        return MethodRow(method=name, needs=needs)
    notes: list[str] = []
    modes: dict[str, Any] = {}
    for mode in method.modes:
        if method.uses_lift and job.soil.lift(mode) is None:
            needs.append(f"soil.{mode}")
            continue
        ledger = Ledger(working, several_rectangles=len(job.plan.rectangles) > 1, mode=mode)
        ways = {}
        for way in DIRECTIONS:
            along = [span for span in spans if span.direction == way]
            found = (
                _apply_method(job, span, method, _build_raft_case(job, span, method, mode, inputs, ledger, notes))
                for span in along
            )
            ways[way] = _take_greatest_values([outcome for outcome in found if outcome])
        modes[mode] = ValuesBothWays(**ways)
    return MethodRow(method=name, needs=needs, notes=list(dict.fromkeys(notes)), **modes)


def _build_raft_case(
    job: Job, span: Span, method: OlderMethod, mode: Mode, inputs: OlderInputs, ledger: Ledger, notes: list[str]
) -> RaftCase:
    loads = job.request.loads
    raft = Raft(
        span.length, span.width, float(span.self_weight) + loads.live + loads.dead, loads.perimeter, inputs.center_load
    )
    if inputs.average_load is not None:
        raft = replace(raft, uniform_load=raft.uniform_load + inputs.average_load - raft.average_load)
        if raft.uniform_load < 0:
            raise InputError("older_methods.average_load", "Is less than the walls alone put on the slab.")
    is_long = span.length > span.width + (-SAME if span.direction == "long" else SAME)
    allowed = 12 * (method.span or span.length) / job.c_delta(mode).value
    # A method that does not use the soil's movement runs without it.
    lift = job.soil.lift(mode) or Lift(e_m=0, y_m=0)
    place = ledger.at(direction=span.direction, rectangle=span.rectangle)
    return RaftCase(raft, is_long, mode, lift, allowed, job.request.subgrade_modulus, inputs, place, notes)


def _apply_method(job: Job, span: Span, method: OlderMethod, trial: RaftCase) -> _Outcome | None:
    moment, index = method.moment(trial)
    if moment.value < 0:
        trial.ledger.write(moment)
        trial.notes.append(f"In {trial.mode.replace('_', ' ')} the method gives a negative moment, which is no result.")
        return None
    lines = {"moment": moment}
    if divisor := method.deflection_divisor:
        length = method.span or span.length
        bending = (moment.value, length, span.width, divisor)
        lines["shear"] = older.shear.line(moment.value, length)
        lines["deflection"] = older.deflection.line(*bending, job.slab.creep_modulus * span.section.inertia)
        lines["stiffness"] = older.stiffness.line(*bending, trial.allowable_deflection)
    return _Outcome(lines, index, trial.ledger)


def _take_greatest_values(outcomes: list[_Outcome]) -> Values | None:
    if not outcomes:
        return None
    values = {}
    for name in outcomes[0].lines:
        worst = max(outcomes, key=lambda outcome: float(outcome.lines[name].value))
        for outcome in outcomes:
            ledger = outcome.ledger
            ledger.write(outcome.lines[name], f"{ledger.mode}.{ledger.direction}.{name}" if outcome is worst else None)
        values[name] = float(worst.lines[name].value)
    most_loaded = max(outcomes, key=lambda outcome: float(outcome.lines["moment"].value))
    return Values(support_index=most_loaded.support_index, **values)
