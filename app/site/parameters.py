"""The whole chain: a location and a boring's layers to the soil's design parameters."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field

from app.climate.map.lookup import LookupAnswer, LookupRequest, thornthwaite_lookup
from app.core.calculation import run_within
from app.core.errors import InputError
from app.core.models import Answer
from app.core.sourced import Origin
from app.core.units import FEET, INCHES_PER_MONTH
from app.core.working import Working
from app.site import warnings
from app.site.ground.deep_clay import DeepClay, Heave
from app.site.ground.doubts import is_tested_where_it_moves, warn_of_organic_soil
from app.site.ground.fill import SelectFill
from app.site.ground.profile import Ground, read_ground
from app.site.ground.strata import classify_layers, make_strata
from app.site.ground.swell_tests import SwellTests
from app.site.ground.untested import StandIns, fill_in_swell, find_stand_ins, settle_layers
from app.site.layers import ClassifiedLayer, Layer
from app.site.movement.advice import SiteFindings, judge_foundation, warn_of_findings, warn_of_options
from app.site.movement.foundation import find_effective_pi
from app.site.movement.lifts import Conditions, OtherLifts, Site, SiteYear, YearOutcome, find_outcome, prepare_site
from app.site.movement.other_methods import cross_check_by_envelope, work_out_both_cases
from app.site.movement.relevance import report_inputs_without_effect, weigh_doubts, work_out_other_reading
from app.site.movement.scenarios import Scenarios, list_other_years, work_out_scenarios
from app.site.options import SiteOptions
from app.site.ranges.percentiles import Ranges, draw_ranges
from app.site.remedies.features import FeatureEffect, FeatureEffects, Solved
from app.site.remedies.replacement import FillSearch, advise_fill
from app.site.workload import require_bearable
from app.soil.charts.by_index import KILOPASCALS, suction_kpa
from app.soil.charts.curves import Charts
from app.soil.index_tests.lab_values import require_limits_in_percent
from app.soil.index_tests.screening import gravest
from app.soil.layering import MOST_LAYERS, active_bottoms
from app.soil.lift import Mounds, list_mound_points
from app.soil.sogad.effective_swell import EffectiveSwell, SwellRules, sum_effective_swell, unsupported_length
from app.soil.warnings import BELOW_REGIONAL_LENGTH


class SiteRequest(SiteOptions):
    layers: list[Layer] = Field([], max_length=MOST_LAYERS, description="From the surface down.")


class SiteSwell(EffectiveSwell):
    unsupported_length: Annotated[float, FEET("UL for edge drop.")]


class SiteAnswer(SiteFindings, Conditions, Answer):
    location: LookupAnswer | None = Field(description="The climate lookup, where a location was used.")
    suction_kpa: Annotated[float | None, KILOPASCALS("The equilibrium suction as a pressure.")]
    suction_origin: Literal["given", "measured", "climate"] | None = Field(
        None, description="Whether the equilibrium suction was given, measured in the layers or estimated."
    )
    active_depth: Annotated[float | None, FEET("The depth that y_m counts; null where both y_m were given.")]
    active_depth_origin: Origin | None = Field(
        None, description="Whether that depth was given, estimated from water contents, or assumed."
    )
    layers: list[ClassifiedLayer] = Field(description="Each layer's classification.")
    mounds: Mounds = Field(description="The soil's surface in each mode whose y_m was computed.")
    effective_swell: SiteSwell | None = Field(description="SOGAD's values, where layers have swell or shrink results.")
    scenarios: Scenarios | None = Field(description="Other years, on request.")
    ranges: Ranges | None = Field(description="Percentiles of y_m, on request.")


def soil_parameters(request: SiteRequest, working: Working) -> SiteAnswer:
    """e_m and y_m for both lift modes, and SOGAD's effective swell, from a location and laboratory values.

    The limits alone are enough. Any value that the chain would estimate can be given instead, and a given value wins.
    """
    return answer_site(request, None, working)[0]


@dataclass(frozen=True)
class SiteContext:
    """What all of a site's borings share."""

    options: SiteOptions
    climate: LookupAnswer | None
    fill: SelectFill | None
    stand_ins: StandIns
    swell_tests: SwellTests
    solved: Solved = field(default_factory=dict)


@dataclass(frozen=True)
class WorkedBoring:
    answer: SiteAnswer
    site: Site
    heave: Heave
    fill_search: FillSearch | None
    # With its doubted tests read the other way, if it has any.
    other_reading: OtherLifts | None


def prepare_context(
    options: SiteOptions, borings: Sequence[Sequence[Layer]], fill: SelectFill | None, working: Working
) -> SiteContext:
    """Check that the work is bearable, look up the climate, and find the stand-ins for untested ground."""
    require_bearable(options, borings)
    if options.untested_clay:
        with working.about("untested_clay"):
            require_limits_in_percent(options.untested_clay)
    stand_ins = find_stand_ins(borings, options.untested_clay)
    return SiteContext(options, look_up_climate(options, working), fill, stand_ins, SwellTests(borings))


def look_up_climate(options: SiteOptions, working: Working) -> LookupAnswer | None:
    """Look up the site's location. A given index wins, and then only the scenarios' dry and wet years need it."""
    if options.location is None or (options.thornthwaite_index is not None and options.scenarios is None):
        return None
    lookup = LookupRequest.model_construct(edition=options.edition, **vars(options.location))
    return run_within(working, "location", thornthwaite_lookup, lookup)


def answer_site(request: SiteRequest, fill: SelectFill | None, working: Working) -> tuple[SiteAnswer, Ground]:
    """Answer a site of one boring, on fill if any is given."""
    context = prepare_context(request, [request.layers], fill, working)
    worked = work_out_boring(context, request.layers, working)
    warn_of_boring(context, worked, working)
    return worked.answer, worked.site.ground


def warn_of_boring(context: SiteContext, worked: WorkedBoring, working: Working) -> None:
    """Warn of a boring's findings as if it were the whole site."""
    answer = worked.answer
    working.warnings[:] = weigh_doubts(working.warnings, worked.other_reading, answer)
    warn_of_findings(context.options, answer, answer.scenarios, [worked.site], context.climate, working)


def work_out_boring(
    context: SiteContext,
    sent: Sequence[Layer],
    working: Working,
    with_swell: bool = True,
    groundwater: float | None = None,
) -> WorkedBoring:
    """Go from one boring's layers to its answer. The warnings that follow from its results are left to the caller."""
    options, climate, computed = context.options, context.climate, context.options.computes_movement
    site, layers = _read_site(context, sent, working)
    ground, normal = site.ground, find_outcome(SiteYear(site.index), site, working)
    conditions, years = normal.conditions(), list_other_years(climate, site, working)
    if options.replacement and not computed:
        raise InputError("replacement", "Both y_m are given, so fill cannot change them. Leave out one or the other.")
    every_year = [SiteYear(site.index), *(year for year in years.values() if year)]
    clay = DeepClay(ground, context.swell_tests, options)
    heave = clay.find_heave(ground, working)
    search = FillSearch(options.replacement, site, every_year, clay) if options.replacement else None
    index_spread = options.find_index_error(climate)
    scenarios = work_out_scenarios(conditions, years, site, working) if options.scenarios else None
    design = scenarios.envelope if scenarios else conditions
    answer = SiteAnswer(
        **vars(conditions),
        **judge_foundation(options, design, heave.rise, [ground], working),
        groundwater_depth=groundwater if options.groundwater_depth is None else options.groundwater_depth,
        effective_pi=find_effective_pi(ground, working),
        inputs_without_effect=report_inputs_without_effect(site, normal, every_year, working),
        location=climate,
        suction_kpa=None if normal.suction is None else suction_kpa(normal.suction),
        suction_origin=_name_suction_origin(ground, normal),
        active_depth=ground.active_depth.value if computed else options.active_depth,
        active_depth_origin=ground.active_depth.origin if computed else None,
        layers=layers,
        mounds=Mounds(**{mode: list_mound_points(normal.surface(mode)) for mode in normal.bare_y_m}),
        suction_case=site.case,
        suction_cases=work_out_both_cases(site, normal) if site.case else None,
        cross_check=cross_check_by_envelope(site) if computed and site.profile and not site.case else None,
        features=_features(normal),
        ibc_screen=gravest(layer.ibc_screen for layer in layers),
        effective_swell=_swell(options, ground.logged, design.center_lift.e_m, working) if with_swell else None,
        scenarios=scenarios,
        replacement=advise_fill(search, site, working) if search else None,
        ranges=draw_ranges(options.ranges, normal, index_spread, layers, site, working) if options.ranges else None,
    )
    warn_of_options(site, normal, working)
    return WorkedBoring(answer, site, heave, search, work_out_other_reading(site, working.warnings))


def _read_site(context: SiteContext, sent: Sequence[Layer], working: Working) -> tuple[Site, list[ClassifiedLayer]]:
    options, computed = context.options, context.options.computes_movement
    if options.thornthwaite_index is not None:
        working.given("I_m", "Thornthwaite index", options.thornthwaite_index, field="thornthwaite_index")
    charts = Charts(options.edition, options.charts, working)
    if computed and not sent:
        raise InputError("layers", "There is no layer with laboratory values. Give one, or give y_m for both modes.")
    ground = read_ground(settle_layers(sent, context.stand_ins), options, working).on_fill(context.fill)
    # The envelope's e_m rests on the layers too.
    sets_e_m = options.by_envelope and bool(sent) and None in (options.center_lift.e_m, options.edge_lift.e_m)
    thicknesses = [layer.thickness for layer in ground.layers]
    bottoms = active_bottoms(thicknesses, ground.active_depth.value, working) if computed or sets_e_m else []
    layers = classify_layers(ground.layers, len(bottoms), charts, options.strict, working)
    warn_of_organic_soil(ground.layers, working)
    if computed and not is_tested_where_it_moves(ground):
        working.warn(warnings.ACTIVE_ZONE_UNTESTED, depth=(ground.moving_depth, FEET, 3))
    if options.velocity is not None and not options.by_envelope:
        working.given("v", "Moisture velocity", options.velocity, INCHES_PER_MONTH, "velocity")
    strata = make_strata([layer.values for layer in ground.layers], layers, bottoms)
    return prepare_site(options, charts, context.climate, ground, strata, context.solved, working), layers


def _name_suction_origin(ground: Ground, normal: YearOutcome) -> Literal["given", "measured", "climate"] | None:
    if ground.suction is None:
        return None if normal.suction is None else "climate"
    return "given" if ground.suction.origin is Origin.GIVEN else "measured"


def _features(normal: YearOutcome) -> FeatureEffects | None:
    effects = {
        mode: FeatureEffect(ratio=ratio, bare_y_m=normal.bare_y_m[mode]) for mode, ratio in normal.ratios.items()
    }
    return FeatureEffects(**effects) if effects else None


def _swell(options: SiteOptions, layers: Sequence[Layer], center_e_m: float, working: Working) -> SiteSwell | None:
    rules = SwellRules(options, working)
    if all(layer.swell_percent is None and layer.shrink_percent is None for layer in layers):
        return None
    least = rules.region.minimum_unsupported_length
    first_step = len(working.steps)
    swell = sum_effective_swell(layers if options.strict else fill_in_swell(layers), rules, working)
    if options.unsupported_length is None:
        working.warn(warnings.UNSUPPORTED_LENGTH_ASSUMED)
        length = working.apply(unsupported_length, center_e_m, least, field="unsupported_length")
    else:
        length = working.given("UL", "Unsupported length", options.unsupported_length, FEET, "unsupported_length")
        if length < least:
            working.warn(BELOW_REGIONAL_LENGTH, least=(least, FEET))
    # The steps name fields under the answer's `effective_swell`, while the warnings name the request's own.
    working.steps[first_step:] = [
        step.model_copy(update={"field": f"effective_swell.{step.field}"}) for step in working.steps[first_step:]
    ]
    return SiteSwell(**vars(swell), unsupported_length=length)
