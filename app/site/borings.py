"""Several borings on one site: each one is worked out, and the site's answer is put together from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.calculation import Calculation, run_within
from app.core.errors import FieldError, InputError, field_errors
from app.core.models import MODES, Answer, Model, Name
from app.core.notices import Occurrence
from app.core.working import Working
from app.site import warnings
from app.site.governing import (
    envelop_findings,
    find_governing_lift,
    find_governing_swell,
    join_names,
    name_largest,
    stretch_mound,
)
from app.site.ground.deep_clay import find_governing_heave, name_worst_deep_clay
from app.site.ground.doubts import is_tested_where_it_moves
from app.site.ground.fill import SelectFill
from app.site.ground.profile import Ground
from app.site.layers import Layer
from app.site.movement.advice import SiteFindings, gather_warnings, judge_foundation, warn_of_findings
from app.site.movement.lifts import Lifts
from app.site.movement.logged_borings import could_govern
from app.site.movement.relevance import weigh_doubts
from app.site.movement.scenarios import SiteScenarios
from app.site.options import GROUNDWATER, SiteOptions
from app.site.parameters import (
    SiteAnswer,
    SiteContext,
    SiteSwell,
    WorkedBoring,
    prepare_context,
    warn_of_boring,
    work_out_boring,
)
from app.site.remedies.replacement import advise_site_fill
from app.soil.layering import MOST_LAYERS
from app.soil.lift import Mounds

MOST_BORINGS = 1000


class Boring(Model):
    name: Name = Field(min_length=1, description="The boring's name, such as `B-1`.")
    layers: list[Layer] = Field(max_length=MOST_LAYERS, description="From the surface down.")
    groundwater_depth: Annotated[float | None, GROUNDWATER] = None


class BoringsRequest(SiteOptions):
    borings: list[Boring] = Field(min_length=1, max_length=MOST_BORINGS, description="Each with its own name.")


class BoringResult(Model):
    name: str = Field(description="The boring's name.")
    parameters: SiteAnswer | None = Field(description="What `/v1/soil/parameters` answers for it; null on an error.")
    error: FieldError | None = Field(description="Why it could not be computed; null if it was.")


class GoverningBorings(Model):
    center_lift: str = Field(description="The boring with the largest y_m in center lift.")
    edge_lift: str = Field(description="The boring with the largest y_m in edge lift.")
    effective_swell: str | None = Field(description="The boring with the largest effective swell, if any has one.")
    heave: str | None = Field(None, description="The boring with the largest heave, where swell tests give it.")


class BoringsAnswer(SiteFindings, Answer):
    governing: GoverningBorings = Field(description="The boring that each of the site's values comes from.")
    complete: bool = Field(description="False if a boring could not be computed: it might have governed.")
    location: LookupAnswer | None = Field(description="The climate lookup, where a location was used.")
    mounds: Mounds = Field(description="The soil's surface in each mode, from that mode's governing boring.")
    effective_swell: SiteSwell | None = Field(
        description="SOGAD's values, from their governing boring; UL is the site's."
    )
    scenarios: SiteScenarios | None = Field(None, description="Over all the borings and years, on request.")
    borings: list[BoringResult] = Field(description="In the request's order.")


def site_borings(request: BoringsRequest, working: Working) -> BoringsAnswer:
    """e_m and y_m for every boring of a site, and for each mode the boring that governs: the one with the largest y_m.

    The site's e_m is the largest of the borings that move.
    A boring that cannot be computed gets its own error, `complete` is false, and the first warning names it.
    """
    return answer_borings(request, None, working)[0]


def answer_borings(
    request: BoringsRequest, fill: SelectFill | None, working: Working
) -> tuple[BoringsAnswer, dict[str, Ground]]:
    """Answer a site of several borings, on fill if any is given. Also return the ground of each that was computed."""
    _require_distinct_names(request)
    context = prepare_context(request, [boring.layers for boring in request.borings], fill, working)
    # Every boring must see the same version of a stored chart, and one read of it is enough.
    working.library = cache(working.library)
    runs = {boring.name: _run_boring(context, number, boring, working) for number, boring in enumerate(request.borings)}
    results, climate = [run.result for run in runs.values()], context.climate
    worked = {name: run.worked for name, run in runs.items() if run.worked}
    computed = {result.name: result.parameters for result in results if result.parameters}
    if not computed:
        raise _nothing_computed(results)
    governs = {mode: name_largest({name: each.lift(mode).y_m for name, each in computed.items()}) for mode in MODES}
    lifts = {mode: find_governing_lift(mode, name, computed, working) for mode, name in governs.items()}
    findings = envelop_findings(list(computed.values()), {mode: computed[name] for mode, name in governs.items()})
    swelling = find_governing_swell(computed, working)
    swell = computed[swelling].effective_swell if swelling else None
    if swell and request.unsupported_length is None:
        # The boring that swells most need not have the widest e_m, which stands in for UL.
        widest = findings["scenarios"].envelope.center_lift if request.scenarios else lifts["center_lift"]
        swell = swell.model_copy(update={"unsupported_length": max(swell.unsupported_length, widest.e_m)})
    searches = [each.fill_search for each in worked.values() if each.fill_search]
    heave = find_governing_heave({name: each.heave for name, each in worked.items()}, request.heave_limit)
    grounds = {name: each.site.ground for name, each in worked.items()}
    design = findings["scenarios"].envelope if request.scenarios else Lifts(**lifts)
    _warn_of_failures(context, request.borings, runs, design, working)
    waters = [each.groundwater_depth for each in request.borings if each.groundwater_depth is not None]
    answer = BoringsAnswer(
        **lifts,
        **findings,
        **judge_foundation(request, design, heave, grounds.values(), working),
        groundwater_depth=min(waters, default=None) if request.groundwater_depth is None else request.groundwater_depth,
        governing=GoverningBorings(**governs, effective_swell=swelling, heave=heave.boring if heave else None),
        complete=len(computed) == len(results),
        location=climate,
        mounds=Mounds(**{mode: stretch_mound(mode, computed[name], lifts[mode].e_m) for mode, name in governs.items()}),
        effective_swell=swell,
        replacement=advise_site_fill(searches) if searches else None,
        borings=results,
    )
    warn_of_findings(request, answer, answer.scenarios, [each.site for each in worked.values()], climate, working)
    paths = {result.name: f"borings.{number}" for number, result in enumerate(results)}
    working.warnings += gather_warnings(name_worst_deep_clay(_weigh_for_site(runs, worked, answer)), paths)
    return answer, grounds


def _weigh_for_site(
    runs: Mapping[str, "_BoringRun"], worked: Mapping[str, WorkedBoring], site: BoringsAnswer
) -> dict[str, list[Occurrence]]:
    """Return each boring's warnings, with those that cannot change the site's values lowered to cautions."""
    has_tested = any(is_tested_where_it_moves(each.site.ground) for each in worked.values())
    weighed = {}
    for name, each in worked.items():
        # A boring with no shallow test says no less than no boring, unless its stand-ins set the site's y_m.
        is_minor = has_tested and name not in (site.governing.center_lift, site.governing.edge_lift)
        weighed[name] = [
            replace(warning, severity="caution")
            if is_minor and warning.kind is warnings.ACTIVE_ZONE_UNTESTED
            else warning
            for warning in weigh_doubts(runs[name].warnings, each.other_reading, site)
        ]
    return weighed


def _require_distinct_names(request: BoringsRequest) -> None:
    first: dict[str, int] = {}
    for number, boring in enumerate(request.borings):
        if first.setdefault(boring.name, number) != number:
            raise InputError(f"borings.{number}.name", f"Another boring is named '{boring.name}' too.")


@dataclass
class _BoringRun:
    result: BoringResult
    worked: WorkedBoring | None = None
    # Those of its ground and its method. The site gives its own warnings of the results.
    warnings: list[Occurrence] = field(default_factory=list)


def _run_boring(context: SiteContext, number: int, boring: Boring, working: Working) -> _BoringRun:
    name, path = boring.name, f"borings.{number}.parameters"
    kept: list[tuple[WorkedBoring, list[Occurrence]]] = []

    def answer_alone(_: SiteOptions, part: Working) -> SiteAnswer:
        worked = work_out_boring(context, boring.layers, part, groundwater=boring.groundwater_depth)
        kept.append((worked, list(part.warnings)))
        warn_of_boring(context, worked, part)
        return worked.answer

    own = Working(working.explain, working.library, versions=working.versions)
    try:
        parameters = run_within(own, path, answer_alone, context.options)
    except InputError as error:
        return _BoringRun(BoringResult(name=name, parameters=None, error=_explain_error(context, boring, error, path)))
    working.steps += [step.model_copy(update={"name": f"{name}: {step.name}"}) for step in own.steps]
    return _BoringRun(BoringResult(name=name, parameters=parameters, error=None), *kept[0])


def _explain_error(context: SiteContext, boring: Boring, error: InputError, path: str) -> FieldError:
    """The error as `/v1/soil/parameters` would give it, with the layer's name where it has one."""
    inner = error.field.removeprefix(path).lstrip(".")
    layer = inner.split(".")[1] if inner.startswith("layers.") else ""
    name = boring.layers[int(layer)].name if layer.isdecimal() and not context.fill else ""
    return field_errors(InputError(inner, f"{name}: {error.message}" if name else error.message))[0]


def _nothing_computed(results: list[BoringResult]) -> InputError:
    """A fault in the site's own options is reported as such, and not as a fault of every boring."""
    errors = [result.error for result in results if result.error]
    if of_site := next((error for error in errors if not error.field.startswith("layers")), None):
        return InputError(of_site.field, of_site.message)
    reasons = [f"{each.name}: {each.error.message}" for each in results if each.error]
    return InputError("borings", f"No boring could be computed. {' '.join(reasons[:3])}")


def _warn_of_failures(
    context: SiteContext, borings: Sequence[Boring], runs: Mapping[str, _BoringRun], design: Lifts, working: Working
) -> None:
    errors = {name: run.result.error for name, run in runs.items() if run.result.error}
    critical = {each.code for run in runs.values() for each in run.warnings if each.severity == "critical"}
    failed = {
        boring.name: errors[boring.name]
        for boring in borings
        if boring.name in errors and could_govern(context, boring.layers, design, critical, working.library)
    }
    if harmless := [name for name in errors if name not in failed]:
        working.warn(warnings.LOGGED_BORINGS_LEFT_OUT, names=join_names(harmless))
    if failed:
        first = next(iter(failed))
        working.warn(
            warnings.BORINGS_NOT_COMPUTED,
            failed=len(failed),
            total=len(borings),
            names=join_names(list(failed)),
            first=first,
            reason=failed[first].message,
        )


_FAT_CLAY = {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}
_LEAN_CLAY = {"liquid_limit": 44, "plastic_limit": 19, "percent_passing_200": 81, "percent_finer_2um": 31}

BORINGS = Calculation(
    "soil/borings",
    site_borings,
    "Design parameters for every boring, and the site's governing values",
    {
        "location": {"place": "San Antonio, TX"},
        "borings": [
            {"name": "B-1", "layers": [{"thickness": 10, **_FAT_CLAY}]},
            {"name": "B-2", "layers": [{"thickness": 3, **_LEAN_CLAY}, {"thickness": 7, **_FAT_CLAY}]},
        ],
    },
    heavy=True,
)
