"""What one boring and a whole site both report beside e_m and y_m, and the warnings that those findings call for."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.errors import join_path
from app.core.models import MODES
from app.core.notices import Occurrence, WarningKind
from app.core.units import INCHES
from app.core.working import Working
from app.site import warnings
from app.site.lifts import Lifts, OtherLifts, Outcome, Site
from app.site.options import SiteOptions
from app.site.other_methods import SuctionCases, warn_if_case_is_uncertain, warn_if_newer_moves_more
from app.site.remedies.features import FeatureEffects, warn_of_features
from app.site.remedies.replacement import Replacement, warn_of_replacement
from app.site.scenarios import SiteScenarios
from app.soil.editions import warn_if_rebuilt
from app.soil.envelope.cases import SuctionCase
from app.soil.index_tests.screening import IbcScreen
from app.soil.lift import warn_if_large


class Findings(Lifts):
    suction_case: SuctionCase | None = Field(None, description="In `pti-2008`, the case of the values above.")
    suction_cases: SuctionCases | None = Field(None, description="In `pti-2008`, both cases.")
    cross_check: OtherLifts | None = Field(
        None, description="In an older edition, what `pti-2008` gives for the same ground without its features."
    )
    features: FeatureEffects | None = Field(None, description="What trees, beds, a barrier or an apron did to y_m.")
    replacement: Replacement | None = Field(None, description="The select fill that meets a target, on request.")
    ibc_screen: IbcScreen | None = Field(None, description="The gravest of the layers' screens by the IBC.")


def warn_of_findings(
    options: SiteOptions,
    found: Findings,
    scenarios: SiteScenarios | None,
    index: float | None,
    climate: LookupAnswer | None,
    working: Working,
) -> None:
    """Warn of the values that govern. A site of several borings does so once, not for each boring."""
    design: Lifts = scenarios.envelope if scenarios else found
    if found.cross_check:
        effects = found.features or FeatureEffects()
        bare = {mode: own.bare_y_m if (own := effects.effect(mode)) else found.lift(mode).y_m for mode in MODES}
        warn_if_newer_moves_more(options, bare, found.cross_check, working)
    if found.suction_case and found.suction_cases:
        warn_if_case_is_uncertain(options, index, climate, found.suction_case, found.suction_cases, working)
    warn_if_large(max(design.lift(mode).y_m for mode in MODES), working)
    if any(design.lift(mode) != found.lift(mode) for mode in MODES):
        center, edge = design.center_lift.y_m, design.edge_lift.y_m
        working.warn(warnings.OTHER_YEARS_GOVERN, center=(center, INCHES, 3), edge=(edge, INCHES, 3))
    if options.replacement and found.replacement:
        warn_of_replacement(options.replacement, found.replacement, working)


def warn_of_options(site: Site, normal: Outcome, working: Working) -> None:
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


def _warn_of_the_envelope(site: Site, normal: Outcome, working: Working) -> None:
    options, suction = site.options, normal.suction or 0
    if options.velocity is not None or "flow" in options.model_fields_set or site.charts.ym_tables():
        working.warn(warnings.NO_VELOCITY)
    if options.moisture_profile:
        working.warn(warnings.NO_MOISTURE_PROFILE)
    if site.case == "post_construction":
        if options.watered and suction - options.wet < options.suction_change_pf:
            working.warn(warnings.WATERING_ADDS_NOTHING)
    elif not options.wet < suction < options.dry_suction_pf:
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
