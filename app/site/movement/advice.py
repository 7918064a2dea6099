"""What one boring and a whole site both report beside e_m and y_m, and the warnings that those findings call for."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.errors import join_path
from app.core.models import MODES
from app.core.notices import Occurrence, WarningKind
from app.core.sourced import Origin, Sourced
from app.core.units import FEET, INCHES, PERCENT
from app.core.working import UNRECORDED, Working
from app.site import warnings
from app.site.ground.doubts import warn_if_too_short
from app.site.ground.profile import JUDGED_DEPTH, Ground
from app.site.movement.foundation import FoundationType, choose_foundation
from app.site.movement.lifts import Lifts, OtherLifts, Site, SiteYear, YearOutcome, find_suction_change
from app.site.movement.other_methods import SuctionCases, warn_if_case_is_uncertain, warn_if_newer_moves_more
from app.site.movement.scenarios import SiteScenarios
from app.site.options import SiteOptions
from app.site.remedies.features import FeatureEffects, warn_of_features
from app.site.remedies.replacement import Replacement, warn_of_replacement
from app.soil.editions import warn_if_rebuilt
from app.soil.envelope.cases import SuctionCase
from app.soil.index_tests.screening import IbcScreen
from app.soil.lift import warn_if_large

# In inches: heave up to this is only noted.
_SMALL_HEAVE = 1.0


class SiteFindings(Lifts):
    suction_case: SuctionCase | None = Field(None, description="In `pti-2008`, the case of the values above.")
    suction_cases: SuctionCases | None = Field(None, description="In `pti-2008`, both cases.")
    cross_check: OtherLifts | None = Field(
        None, description="In an older edition, what `pti-2008` gives for the same ground without its features."
    )
    features: FeatureEffects | None = Field(None, description="What trees, beds, a barrier or an apron did to y_m.")
    replacement: Replacement | None = Field(None, description="The select fill that meets a target, on request.")
    ibc_screen: IbcScreen | None = Field(None, description="The gravest of the layers' screens by the IBC.")
    heave: Annotated[float | None, INCHES("The ground's rise at full wetting, after any fill; null if not known.")] = (
        None
    )
    heave_origin: Literal["given", "swell_tests"] | None = Field(
        None, description="Whether the heave is the given potential vertical rise, or comes from swell tests."
    )
    heave_limit: Annotated[float | None, INCHES("The most heave that a slab on the ground may stand on.")] = None
    groundwater_depth: Annotated[float | None, FEET("Depth to groundwater, where it was given.")] = None
    effective_pi: Annotated[float | None, PERCENT("PI weighted 3, 2, 1 over the top three 5 ft. Nothing uses it.")] = (
        None
    )
    foundation_type: FoundationType | None = Field(
        None, description="By Walsh's table on y_m; a suspended floor on peat, or where the heave is over its limit."
    )
    inputs_without_effect: list[str] = Field([], description="The request's fields that do not bear on this y_m.")


def judge_foundation(
    options: SiteOptions, design: Lifts, heave: Sourced[float] | None, grounds: Iterable[Ground], working: Working
) -> dict[str, Any]:
    """Return the findings on heave and on the kind of foundation, for one boring or a whole site."""
    on_peat = any(layer.is_organic and layer.top < JUDGED_DEPTH for ground in grounds for layer in ground.layers)
    heaves_too_much = heave is not None and heave.value > options.heave_limit
    y_m = max(design.lift(mode).y_m for mode in MODES)
    return {
        "heave": heave.value if heave else None,
        "heave_origin": heave and ("given" if heave.origin is Origin.GIVEN else "swell_tests"),
        "heave_limit": options.heave_limit,
        "foundation_type": choose_foundation(y_m, on_peat or heaves_too_much, working),
    }


def warn_of_findings(
    options: SiteOptions,
    found: SiteFindings,
    scenarios: SiteScenarios | None,
    sites: Sequence[Site],
    climate: LookupAnswer | None,
    working: Working,
) -> None:
    """Warn of the values that govern. A site of several borings does so once, not for each boring."""
    design: Lifts = scenarios.envelope if scenarios else found
    if options.computes_movement:
        warn_if_too_short([site.ground for site in sites], working)
    if (heave := found.heave) is not None:
        kind = warnings.SMALL_HEAVE if heave <= _SMALL_HEAVE else warnings.NOTABLE_HEAVE
        kind = warnings.HEAVE_OVER_LIMIT if heave > options.heave_limit else kind
        working.warn(kind, heave=(heave, INCHES, 3), limit=(options.heave_limit, INCHES, 3))
    if found.groundwater_depth is not None and found.groundwater_depth < JUDGED_DEPTH:
        working.warn(warnings.SHALLOW_GROUNDWATER, depth=(found.groundwater_depth, FEET, 3))
    if found.cross_check:
        effects = found.features or FeatureEffects()
        bare = {mode: own.bare_y_m if (own := effects.effect(mode)) else found.lift(mode).y_m for mode in MODES}
        warn_if_newer_moves_more(options, bare, found.cross_check, working)
    if found.suction_case and found.suction_cases:
        warn_if_case_is_uncertain(options, sites[0].index, climate, found.suction_case, found.suction_cases, working)
    warn_if_large(max(design.lift(mode).y_m for mode in MODES), working)
    if any(design.lift(mode) != found.lift(mode) for mode in MODES):
        center, edge = design.center_lift.y_m, design.edge_lift.y_m
        working.warn(warnings.OTHER_YEARS_GOVERN, center=(center, INCHES, 3), edge=(edge, INCHES, 3))
    if found.replacement:
        warn_of_replacement(options, found.replacement, sites[0].ground.fill, working)


def warn_of_options(site: Site, normal: YearOutcome, working: Working) -> None:
    """Warn of what the edition and the features rest on, and of options that the edition does not use."""
    options = site.options
    warn_if_rebuilt(options.edition, working)
    if normal.ratios:
        warn_of_features(options, working)
    if options.has_features and len(normal.ratios) < len(MODES):
        working.warn(warnings.GIVEN_Y_M_NOT_SCALED)
    if site.case:
        _warn_of_the_envelope(site, normal, working)
    elif normal.bare_y_m and (options.watered or options.wet_suction_pf is not None) and not options.beds:
        working.warn(warnings.NO_SURFACE_SUCTION)


def _warn_of_the_envelope(site: Site, normal: YearOutcome, working: Working) -> None:
    options, suction = site.options, normal.suction or 0
    if options.velocity is not None or "flow" in options.model_fields_set or site.charts.ym_tables():
        working.warn(warnings.NO_VELOCITY)
    if options.moisture_profile:
        working.warn(warnings.NO_MOISTURE_PROFILE)
    if site.case == "post_construction":
        if options.watered and suction - options.wet < options.suction_change_pf:
            working.warn(warnings.WATERING_ADDS_NOTHING)
    elif any(stratum.gamma for stratum in site.strata) and not all(
        find_suction_change(mode, SiteYear(site.index), site, suction, UNRECORDED) for mode in normal.bare_y_m
    ):
        working.warn(warnings.EQUILIBRIUM_OUTSIDE_SWING)


def gather_warnings(
    raised: Mapping[str, Sequence[Occurrence]], paths: Mapping[str, str] | None = None
) -> list[Occurrence]:
    """Join the warnings of several borings or methods, by name. One that they all give alike names none of them.

    `paths` leads to each boring's layers in the request. A warning's other fields are the site's own.
    """

    def cause(warning: Occurrence) -> tuple[WarningKind, str] | None:
        return None if warning.labels or warning.layer else (warning.kind, repr(warning.values))

    counts = Counter(each for own in raised.values() for each in set(map(cause, own)) if each)
    found = []
    for name, own in raised.items():
        for each in own:
            path = paths[name] if paths else ""
            fields = tuple(join_path(path, field) if field.startswith("layers") else field for field in each.fields)
            alike = cause(each)
            if alike and counts[alike] == len(raised):
                found.append(replace(each, fields=fields))
            else:
                found.append(replace(each, fields=fields, labels=(name, *each.labels), boring=name if paths else None))
    return found
