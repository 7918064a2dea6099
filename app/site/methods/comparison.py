"""`/v1/soil/comparison`: every method on one boring, side by side."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal, get_args

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.errors import InputError
from app.core.models import Answer, Edition, Model, list_given
from app.core.notices import Occurrence
from app.core.units import FEET, INCHES, PF
from app.core.working import Working
from app.site.ground.swell_tests import SwellTests
from app.site.ground.untested import fill_in_swell, find_stand_ins
from app.site.movement.advice import gather_warnings
from app.site.movement.other_methods import SuctionCases
from app.site.parameters import SiteContext, SiteRequest, look_up_climate, warn_of_boring, work_out_boring
from app.site.warnings import NO_VELOCITY
from app.site.workload import require_bearable
from app.soil.envelope.cases import SuctionCase
from app.soil.heave.calculation import soil_heave
from app.soil.heave.models import HeaveLayer, HeaveRequest
from app.soil.lift import Lift
from app.soil.sogad.effective_swell import SwellRules, sum_effective_swell

SoilMethod = Literal["wray-1978", "pti-1996", "pti-2008", "sogad", "heave"]

METHOD_NOTES: dict[SoilMethod, str] = {
    "wray-1978": "Follows the whole sample's clay, and hardly its plasticity.",
    "pti-1996": "Follows the clay in the fines, and hardly its plasticity.",
    "pti-2008": "Follows plasticity. Rebuilt from second-hand sources; not PTI DC10.5.",
    "sogad": "Effective swell is for SOGAD's own slab design; it is not y_m.",
    "heave": "The rise of open ground at full wetting; it is not y_m.",
}


class SoilMethodRow(Model):
    method: SoilMethod = Field(description="An edition, SOGAD's effective swell, or heave from swell tests.")
    needs: list[str] = Field([], description="The fields that it lacks. Its values are then null.")
    notes: list[str] = Field([], description="What its values mean, or why it has none.")
    center_lift: Lift | None = Field(None, description="An edition's center lift, in a normal year.")
    edge_lift: Lift | None = Field(None, description="An edition's edge lift, in a normal year.")
    suction_pf: Annotated[float | None, PF("An edition's equilibrium suction.")] = None
    suction_case: SuctionCase | None = Field(None, description="In `pti-2008`, the case of the values above.")
    suction_cases: SuctionCases | None = Field(None, description="In `pti-2008`, both cases.")
    effective_swell: Annotated[float | None, INCHES("SOGAD's ES.")] = None
    heave: Annotated[float | None, INCHES("Free-field heave.")] = None
    heave_depth: Annotated[float | None, FEET("The depth that the heave reaches.")] = None


class SoilComparison(Answer):
    location: LookupAnswer | None = Field(description="The climate lookup, where a location was used.")
    thornthwaite_index: float | None = Field(description="The index; null where none was given or looked up.")
    methods: list[SoilMethodRow] = Field(description="Every method, whether or not it could be applied.")


def soil_comparison(request: SiteRequest, working: Working) -> SoilComparison:
    """Each edition's e_m and y_m in a normal year, SOGAD's effective swell and the heave, for one boring.

    A method that lacks an input keeps its row and names what it needs.
    """
    plain = request.model_copy(update={"scenarios": None, "ranges": None, "replacement": None})
    # SOILSUK is the most work.
    require_bearable(plain.model_copy(update={"edition": "pti-1996"}), [request.layers])
    climate = look_up_climate(plain, working)
    context = SiteContext(
        plain, climate, None, find_stand_ins([request.layers], request.untested_clay), SwellTests([request.layers])
    )
    methods: dict[str, Callable[[SiteRequest, Working], SoilMethodRow]] = {"sogad": _by_sogad, "heave": _by_heave}
    methods |= {edition: partial(_by_edition, edition, context) for edition in get_args(Edition)}
    rows, errors, warnings = [], [], dict[str, list[Occurrence]]()
    for method in get_args(SoilMethod):
        own = Working(working.explain, working.library, versions=working.versions)
        try:
            row = methods[method](plain, own)
        except InputError as error:
            errors.append(error)
            rows.append(SoilMethodRow(method=method, needs=[error.field], notes=[error.message]))
            continue
        rows.append(row.model_copy(update={"notes": [METHOD_NOTES[method]]}))
        # An option that one method has no use for is there for another. Each such warning has this code.
        warnings[method] = [each for each in own.warnings if each.code != NO_VELOCITY.code]
        working.steps += [
            step.model_copy(update={"name": f"{method}: {step.name}", "field": None}) for step in own.steps
        ]
    if not warnings:
        raise errors[0]
    working.warnings += gather_warnings(warnings)
    index = climate.index if climate else request.thornthwaite_index
    return SoilComparison(location=climate, thornthwaite_index=index, methods=rows)


def _by_edition(edition: Edition, context: SiteContext, request: SiteRequest, working: Working) -> SoilMethodRow:
    context = replace(context, options=request.model_copy(update={"edition": edition}))
    # SOGAD has a row of its own, so its working and warnings are not repeated for each edition.
    worked = work_out_boring(context, request.layers, working, with_swell=False)
    warn_of_boring(context, worked, working)
    found = worked.answer
    return SoilMethodRow(
        method=edition,
        center_lift=found.center_lift,
        edge_lift=found.edge_lift,
        suction_pf=found.suction_pf,
        suction_case=found.suction_case,
        suction_cases=found.suction_cases,
    )


def _require_swell(request: SiteRequest) -> None:
    if all(layer.swell_percent is None for layer in request.layers):
        raise InputError("layers.swell_percent", "It needs the swell of at least one layer, from an oedometer test.")


def _by_sogad(request: SiteRequest, working: Working) -> SoilMethodRow:
    _require_swell(request)
    layers = request.layers if request.strict else fill_in_swell(request.layers)
    swell = sum_effective_swell(layers, SwellRules(request, working), working)
    return SoilMethodRow(method="sogad", effective_swell=swell.effective_swell)


def _by_heave(request: SiteRequest, working: Working) -> SoilMethodRow:
    _require_swell(request)
    layers = [
        HeaveLayer(
            **list_given(layer, HeaveLayer.model_fields)
            | ({"swell_percent": 0} if layer.swell_percent is None and layer.is_non_plastic else {})
        )
        for layer in request.layers
    ]
    found = soil_heave(HeaveRequest(layers=layers), working)
    return SoilMethodRow(method="heave", heave=found.heave, heave_depth=found.depth)
