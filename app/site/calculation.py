"""A site for the rest of a job: worked out afresh, recalled from a stored answer, or tried with something changed."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from app.core.errors import InputError
from app.core.sourced import Origin, Sourced
from app.core.working import UNRECORDED, Library, Working, empty_library
from app.site.borings import BoringsAnswer, BoringsRequest, answer_borings
from app.site.ground.deep_clay import DeepClay
from app.site.ground.fill import SelectFill
from app.site.ground.profile import Ground, read_ground
from app.site.ground.strata import StrataCache
from app.site.ground.swell_tests import SwellTests
from app.site.ground.untested import find_stand_ins, settle_layers
from app.site.layers import ClassifiedLayer, Layer
from app.site.movement.lifts import SiteYear, find_outcome, prepare_site
from app.site.movement.scenarios import list_other_years
from app.site.parameters import SiteAnswer, SiteRequest, answer_site
from app.site.remedies.features import Solved
from app.site.remedies.replacement import FillSearch, advise_site_fill
from app.site.result import BoringYear, SiteResult, SiteTrial, find_governing_movement
from app.site.workload import require_bearable
from app.soil.charts.curves import Charts

# From a layer's values and its classification, the fields to change.
LayerChange = Callable[[Layer, ClassifiedLayer], dict[str, Any]]


def work_out_site(
    request: SiteRequest | BoringsRequest, working: Working, fill: SelectFill | None = None
) -> SiteResult:
    """Answer a site of one or several borings, on fill if any is given, and keep its ground and movement as records."""
    answer: SiteAnswer | BoringsAnswer
    if isinstance(request, BoringsRequest):
        answer, grounds = answer_borings(request, fill, working)
    else:
        answer, ground = answer_site(request, fill, working)
        grounds = {"": ground}
    return _collect_result(request, answer, grounds, Charts(request.edition, request.charts, working))


def recall_site(
    request: SiteRequest | BoringsRequest,
    answer: SiteAnswer | BoringsAnswer,
    fill: SelectFill | None = None,
    library: Library = empty_library,
) -> SiteResult:
    """Build the same records for a stored answer. No movement is calculated, so they hold the stored values."""
    sent = _list_borings(request)
    stand_ins, grounds = find_stand_ins(sent.values(), request.untested_clay), {}
    for name, stored in _list_answers(answer).items():
        ground = read_ground(settle_layers(sent[name], stand_ins), request, UNRECORDED).on_fill(fill)
        depth = replace(ground.active_depth, value=stored.active_depth or ground.active_depth.value)
        grounds[name] = replace(ground, active_depth=depth)
    # The charts give only the basis here, so one that is no longer stored must not stop the run from opening.
    charts = Charts(request.edition, [], Working())
    with suppress(InputError):
        charts = Charts(request.edition, request.charts, Working(library=library))
    return _collect_result(request, answer, grounds, charts)


def try_site(
    result: SiteResult,
    library: Library,
    borings: Collection[str] | None = None,
    change_layer: LayerChange | None = None,
    **changes: Any,
) -> SiteTrial:
    """Work out a site's movement again for some of its borings, with its options or every layer changed.

    The fill and the stand-ins for untested ground stay as they were. No steps or warnings are kept.
    """
    options = result.options.model_copy(update={"ranges": None, "replacement": None} | changes)
    grounds = {name: ground for name, ground in result.grounds.items() if borings is None or name in borings}
    require_bearable(options, [ground.logged for ground in grounds.values()])
    charts, solved = Charts(options.edition, options.charts, Working(library=library)), Solved()
    climate, answers = result.answer.location, _list_answers(result.answer)
    years: list[BoringYear] = []
    searches, swell_tests = [], SwellTests(_list_borings(result.options).values() if options.replacement else [])
    for name, before in grounds.items():
        settled = read_ground(before.native, options, UNRECORDED)
        ground = replace(
            before, active_depth=settled.active_depth, suction=settled.suction, moving_depth=settled.moving_depth
        )
        if change_layer:
            ground = _change_layers(ground, answers[name].layers, change_layer)
        strata = StrataCache(charts, options.strict)
        site = prepare_site(options, charts, climate, ground, strata.counted(ground), solved, UNRECORDED)
        others = [year for year in list_other_years(climate, site, UNRECORDED).values() if year]
        every_year = [SiteYear(site.index), *others]
        years += [
            BoringYear(name, find_outcome(year, site, UNRECORDED).conditions(), is_normal=number == 0)
            for number, year in enumerate(every_year)
        ]
        if options.replacement:
            searches.append(FillSearch(options.replacement, site, every_year, DeepClay(ground, swell_tests, options)))
    return SiteTrial(find_governing_movement(years, options, charts), advise_site_fill(searches) if searches else None)


def _change_layers(ground: Ground, classified: list[ClassifiedLayer], change: LayerChange) -> Ground:
    layers = []
    for layer, found in zip(ground.layers, classified, strict=True):
        values = layer.values.model_copy(update=change(layer.values, found))
        layers.append(replace(layer, tests=values, values=values))
    return replace(ground, layers=tuple(layers))


def _list_borings(request: SiteRequest | BoringsRequest) -> dict[str, list[Layer]]:
    if isinstance(request, SiteRequest):
        return {"": request.layers}
    return {each.name: each.layers for each in request.borings}


def _list_answers(answer: SiteAnswer | BoringsAnswer) -> dict[str, SiteAnswer]:
    if isinstance(answer, SiteAnswer):
        return {"": answer}
    return {each.name: each.parameters for each in answer.borings if each.parameters}


def _collect_result(
    options: SiteRequest | BoringsRequest,
    answer: SiteAnswer | BoringsAnswer,
    grounds: Mapping[str, Ground],
    charts: Charts,
) -> SiteResult:
    answers = _list_answers(answer)
    normal = [BoringYear(name, each, is_normal=True) for name, each in answers.items()]
    others = [
        BoringYear(name, year, is_normal=False)
        for name, each in answers.items()
        if (years := each.scenarios)
        for year in (years.dry_year, years.wet_year, years.irrigation)
        if year
    ]
    normal_year = find_governing_movement(normal, options, charts)
    movement = find_governing_movement([*normal, *others], options, charts) if others else normal_year
    heave = None
    if answer.heave is not None:
        boring = answer.governing.heave if isinstance(answer, BoringsAnswer) else None
        heave = Sourced(answer.heave, Origin.GIVEN if answer.heave_origin == "given" else Origin.MEASURED, boring)
    return SiteResult(answer, options, grounds, movement, normal_year, heave)
