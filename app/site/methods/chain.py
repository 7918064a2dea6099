"""A mound or a table of y_m that starts from earlier answers.

The classified clay is worked out as a site of one deep layer. So the chain of small routes gives the same numbers and
the same warnings as the route that does it all in one call.
"""

import math
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from app.core.earlier_answers import carry_over, find_named_edition
from app.core.errors import InputError, first_error
from app.core.models import MODES, Mode, list_given
from app.core.working import UNRECORDED, Working
from app.site.layers import Layer
from app.site.movement.lifts import SiteYear, find_suction_change
from app.site.options import GivenLift
from app.site.parameters import SiteRequest, WorkedBoring, prepare_context, warn_of_boring, work_out_boring
from app.soil import warnings
from app.soil.editions import SOIL_RULES, SoilRules
from app.soil.envelope.cases import SurfaceSuctions
from app.soil.index_tests.lab_values import MEASURES, LabValues
from app.soil.mound import Clay, MoundAnswer, MoundRequest, describe_mound, find_envelope_mound, mound_from_values
from app.soil.sent_answers import SentClassification, SentSuction
from app.soil.soilsuk import mound as soilsuk
from app.soil.soilsuk.ym_table import TableAnswer, TableRequest, table_from_values, tabulate

# Feet. One clay stands for all the ground that can move or heave.
_DEEP = 15.0
# The mound's fields that a site has too.
_SITE_FIELDS = {"active_depth", "suction_pf", "velocity", "flow", "potential_vertical_rise", "heave_limit"}
# An earlier answer may have been rounded on its way, but not changed.
_ROUNDING = 0.02


def soil_mound(request: MoundRequest, working: Working) -> MoundAnswer:
    """The suction field, the mound's profile and y_m for one lift mode, by SOILSUK or by the suction envelope.

    Give the values, or the answers of the classification and the equilibrium suction. A value given beside them wins.
    """
    if not request.earlier_answers:
        return mound_from_values(request, working)
    worked = _work_out_clay(request, working)
    site, found, mode = worked.site, worked.answer, request.mode
    e_m, suction = found.lift(mode).e_m, found.suction_pf or 0
    if site.case:
        change = find_suction_change(mode, SiteYear(site.index), site, suction, UNRECORDED)
        mound = find_envelope_mound(mode, e_m, suction, change, site.strata, UNRECORDED)
    else:
        ground = soilsuk.FlowConditions(site.strata, suction, found.velocity or 0, request.flow)
        mound = soilsuk.march_mound(mode, ground, e_m, site.charts, UNRECORDED, None)
    answer = describe_mound(request, mound, e_m, site.strata, site.case, working)
    return answer.model_copy(update={"edition": site.options.edition})


def ym_table(request: TableRequest, working: Working) -> TableAnswer:
    """y_m for one mode and one clay, over active depth, suction, velocity and e_m.

    Given the answer of the equilibrium suction, its suction, velocity and e_m are the axes that you leave out.
    """
    if not request.earlier_answers:
        return table_from_values(request, working)
    given = list_given(request)
    axes = {"suction_pf": request.suction_pf, "velocity": request.velocity, "e_m": request.e_m}
    # The site is worked out for the end of each axis, which is where its warnings arise.
    ends: dict[str, Any] = {name: max(axis) for name, axis in axes.items() if name in given or not request.suction}
    if "active_depth" in given:
        ends["active_depth"] = max(request.active_depth)
    worked = _work_out_clay(MoundRequest.model_construct(**given | ends), working)
    site, found = worked.site, worked.answer
    chained = {
        "suction_pf": [found.suction_pf],
        "velocity": [found.velocity or (request.suction.velocity if request.suction else 0)],
        "e_m": [found.lift(request.mode).e_m],
    }
    settled: dict[str, Any] = {name: axis for name, axis in chained.items() if name not in ends}
    if site.case and "active_depth" not in given:
        settled["active_depth"] = [found.active_depth]
    [clay] = found.layers
    settled |= {"edition": site.options.edition, "suction_case": site.case}
    settled |= {"mineral": request.mineral or clay.mineral, "clay_percent": request.clay_percent or clay.clay_percent}
    return tabulate(request.model_copy(update=settled), site.strata[0].gamma_h, site.suction is None, working)


def _work_out_clay(request: MoundRequest, working: Working) -> WorkedBoring:
    """Work out the site that the request stands for, and record its working in the mound's own terms."""
    options = _describe_site(request, working)
    record = Working(working.explain, working.library, versions=working.versions)
    try:
        context = prepare_context(options, [options.layers], None, record)
        worked = work_out_boring(context, options.layers, record, with_swell=False)
    except InputError as error:
        raise error.at(_field_as_sent(error.field, request)) from error
    warn_of_boring(context, worked, record)
    _refuse_changed_answers(request, worked)
    for warning in record.warnings:
        fields = tuple(_field_as_sent(field, request) for field in warning.fields)
        working.warnings.append(replace(warning, fields=fields, layer=warning.layer if request.layers else None))
    own_fields = {f"{request.mode}.e_m": "e_m", f"{request.mode}.y_m": "y_m", "active_depth": "active_depth"}
    working.steps += [step.model_copy(update={"field": own_fields.get(step.field or "")}) for step in record.steps]
    # With the soil known, e_m is no longer only the climate's; and a given suction is no estimate.
    settled = [warnings.E_M_NEEDS_SOIL, *([warnings.SUCTION_ESTIMATED] if request.suction_pf is not None else [])]
    carry_over(request.earlier_answers, working, [kind.code for kind in settled])
    return worked


def _describe_site(request: MoundRequest, working: Working) -> SiteRequest:
    named = find_named_edition(request, request.earlier_answers)
    rules = SOIL_RULES[named or request.edition]
    shared = list_given(request, {*_SITE_FIELDS, *SurfaceSuctions.model_fields})
    fields = {name: value for name, value in shared.items() if value is not None}
    if named:
        fields["edition"] = named
    if suction := request.suction:
        fields |= {"thornthwaite_index": suction.thornthwaite_index, "index_uncertainty": suction.index_uncertainty}
    else:
        request.require_climate_values(rules)
    if request.e_m is not None:
        # With no climate, the other mode has no e_m of its own to take.
        fields |= dict.fromkeys([request.mode] if suction else MODES, GivenLift(e_m=request.e_m))
    earlier_charts = [chart for answer in request.earlier_answers for chart in answer.stored_charts]
    fields["charts"] = request.charts or list(dict.fromkeys(earlier_charts))
    if request.layers:
        fields["layers"] = []
        for number, layer in enumerate(request.layers):
            with working.about(f"layers.{number}", layer=number + 1) as part:
                fields["layers"].append(_describe_layer(layer, None, layer.thickness, rules, part))
    else:
        depth = max(request.active_depth or 0, _DEEP)
        fields["layers"] = [_describe_layer(request, request.classification, depth, rules, working)]
    try:
        # The values are Python's, so they are in US units already.
        return SiteRequest.model_validate(fields | {"units": "us"})
    except ValidationError as error:
        fault = first_error(error)
        raise fault.at(_field_as_sent(fault.field, request)) from error


def _describe_layer(
    clay: Clay, classified: SentClassification | None, thickness: float, rules: SoilRules, working: Working
) -> Layer:
    """Return the classified sample as a layer, with whatever was given beside it in place of its own values."""
    tests = vars(classified.sample if classified else LabValues()).copy()
    if classified:
        tests["mineral"] = classified.mineral
    is_whole = classified and classified.suction_compression_index is not None
    if is_whole and not clay.is_described:
        return Layer.model_construct(thickness=thickness, **tests)
    tests |= dict.fromkeys(MEASURES)
    if classified:
        share = classified.clay_percent if clay.clay_percent is None else clay.clay_percent
        clay = clay.model_copy(update={"mineral": clay.mineral or classified.mineral, "clay_percent": share})
    stratum = clay.stratum(thickness, working if rules.method == "envelope" else UNRECORDED)
    if rules.method == "envelope" or stratum.clay_percent is None:
        tests["suction_compression_index"] = stratum.gamma_h
    else:
        tests["fine_clay_percent" if rules.clay_of_fines else "percent_finer_2um"] = stratum.clay_percent
    tests["mineral"] = clay.mineral
    return Layer.model_construct(thickness=thickness, **tests)


def _field_as_sent(field: str, request: MoundRequest) -> str:
    """Name the mound's own field for a field of the site."""
    first = field.partition(".")[0]
    if first == "layers" and not request.layers:
        return "classification" if request.classification else "mineral"
    if first in MODES:
        return "e_m"
    return "suction" if first in ("location", "thornthwaite_index", "index_uncertainty") else field


def _refuse_changed_answers(request: MoundRequest, worked: WorkedBoring) -> None:
    """The values are worked out again from the index and the tests, so an edited one would be lost without a word."""
    found, edition, pairs = worked.answer, worked.site.options.edition, {}
    clay, suction = request.classification, request.suction
    given_clay = request.layers or request.is_described
    if clay and clay.edition == edition and not given_clay:
        pairs["classification.suction_compression_index"] = (
            clay.suction_compression_index,
            found.layers[0].suction_compression_index,
        )
    if suction and suction.edition == edition and not request.charts:
        if request.suction_pf is None:
            pairs["suction.suction_pf"] = suction.suction_pf, found.suction_pf
        if "velocity" not in request.model_fields_set:
            pairs["suction.velocity"] = suction.velocity, found.velocity
        if request.e_m is None and not worked.site.case:
            pairs[f"suction.{request.mode}.e_m"] = _sent_e_m(suction, request.mode), found.lift(request.mode).e_m
    for field, (sent, worked_out) in pairs.items():
        if sent is not None and worked_out is not None and not math.isclose(sent, worked_out, rel_tol=_ROUNDING):
            raise InputError(field, "Is not what that step gave. Send its answer as it came, and your value beside it.")


def _sent_e_m(suction: SentSuction, mode: Mode) -> float:
    return (suction.center_lift if mode == "center_lift" else suction.edge_lift).e_m
