"""What one boring and a whole site both report beside e_m and y_m, and the warnings that those findings call for."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.errors import join_path
from app.core.models import MODES
from app.core.notices import Occurrence
from app.core.units import INCHES
from app.core.working import Working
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

# A site of several borings gives these once, for the values that govern.
CODES_OF_FINDINGS = {
    "large_movement",
    "newer_method_moves_more",
    "suction_case_uncertain",
    "envelope_exceeds_normal_year",
    "target_not_reached",
    "replacement_not_applied",
}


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
    envelope = scenarios.envelope if scenarios else None
    computed = [mode for mode in MODES if getattr(options, mode).y_m is None]
    if found.cross_check:
        effects = found.features
        bare = {mode: getattr(effects, mode).bare_y_m if effects else getattr(found, mode).y_m for mode in computed}
        warn_if_newer_moves_more(bare, found.cross_check, working)
    if found.suction_case and found.suction_cases:
        warn_if_case_is_uncertain(options, index, climate, found.suction_case, found.suction_cases, working)
    warn_if_large(max(getattr(envelope or found, mode).y_m for mode in MODES), working)
    if envelope and (envelope.center_lift, envelope.edge_lift) != (found.center_lift, found.edge_lift):
        working.warn(
            "envelope_exceeds_normal_year",
            f"Other years give more than the normal one: y_m reaches {INCHES.show(envelope.center_lift.y_m, 3)} for "
            f"center lift and {INCHES.show(envelope.edge_lift.y_m, 3)} for edge lift. A slab on this site is designed "
            "for the envelope of them all.",
            fields=["scenarios"],
        )
    if options.replacement and found.replacement:
        warn_of_replacement(options.replacement, found.replacement, working)


def warn_of_options(site: Site, normal: Outcome, working: Working) -> None:
    options = site.options
    warn_if_rebuilt(options.edition, working)
    if normal.ratios:
        warn_of_features(options, working)
    if options.has_features and len(normal.ratios) < len(MODES):
        _unused("A given y_m is not scaled for trees, beds, barriers or aprons.", "center_lift.y_m", working)
    if site.case:
        _warn_of_the_envelope(site, normal, working)
    elif normal.bare_y_m and (options.watered or options.wet_suction_pf is not None) and not options.beds:
        message = "This edition has no surface suction. For watering, add a bed or the scenarios, or use pti-2008."
        _unused(message, "watered", working)


def _warn_of_the_envelope(site: Site, normal: Outcome, working: Working) -> None:
    options, suction = site.options, normal.suction or 0
    if options.velocity is not None or "flow" in options.model_fields_set or site.charts.ym_tables():
        _unused("This edition uses no moisture velocity, permeability or printed y_m table.", "velocity", working)
    if options.moisture_profile:
        _unused("This edition takes no active depth from water contents. Give the depth.", "active_depth", working)
    if site.case == "post_construction":
        if options.watered and suction - options.wet < options.suction_change_pf:
            message = (
                "Watering adds nothing to the post-construction change of suction. Add a bed, or raise the change."
            )
            _unused(message, "suction_change_pf", working)
    elif not options.wet < suction < options.dry_suction_pf:
        working.warn(
            "equilibrium_outside_cycle",
            "The equilibrium suction is not between the surface's wet and dry values, so one mode has no movement at "
            "all. Check the suctions, or take the post-construction case.",
            "critical",
            ["suction_pf", "suction_case"],
        )


def _unused(message: str, field: str, working: Working) -> None:
    working.warn("option_not_used", message, fields=[field])


def gathered(warnings: Mapping[str, Sequence[Occurrence]], paths: Mapping[str, str]) -> list[Occurrence]:
    """The warnings of several borings or methods, by name. One that they all give alike names none of them.

    `paths` leads to each one's layers in the request. Its other fields are the site's own.
    """
    counts = Counter(
        message
        for own in warnings.values()
        for message in {each.message for each in own if not (each.labels or each.layer)}
    )
    found = []
    for name, own in warnings.items():
        for each in own:
            fields = [join_path(paths[name], field) if field.startswith("layers") else field for field in each.fields]
            shared = counts[each.message] == len(warnings)
            found.append(replace(each, fields=tuple(fields)).within(label="" if shared else name))
    return found
