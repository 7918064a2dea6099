"""What the other case, or the newer edition, gives for the same site; and the warnings that follow from y_m."""

from dataclasses import replace

from pydantic import Field

from app.climate.map.lookup import LookupAnswer
from app.core.models import MODES, Mode, Model
from app.core.sourced import Origin, Sourced
from app.core.units import FEET, INCHES
from app.core.working import UNRECORDED, Working
from app.site import warnings
from app.site.ground.profile import measured_suction
from app.site.movement.lifts import OtherLifts, Site, SiteYear, YearOutcome, find_outcome
from app.site.options import SiteOptions
from app.soil.envelope.cases import CASE_LIMIT, SuctionCase, name_suction_case, other_case
from app.soil.envelope.strain import COUNTED_DEPTH
from app.soil.layering import down_to

# The newer edition is said to move more where it gives over this many times as much, and this many inches more.
_MUCH_MORE, _NOTABLY_MORE = 1.5, 0.25
_LEAST_INDEX_ERROR = 4.0


class SuctionCases(Model):
    post_equilibrium: OtherLifts = Field(description="The ground starts from its equilibrium suction.")
    post_construction: OtherLifts = Field(description="The slab is built in an extreme season and meets the other.")

    def in_case(self, case: SuctionCase) -> OtherLifts:
        """Return one case's e_m and y_m."""
        return self.post_construction if case == "post_construction" else self.post_equilibrium


def work_out_both_cases(site: Site, normal: YearOutcome) -> SuctionCases:
    """Work out the other suction case beside the one in use. e_m is the same in both."""
    other = other_case(site.case)
    found = find_outcome(SiteYear(site.index), replace(site, case=other), UNRECORDED, normal.e_m)
    return SuctionCases(**{other_case(other): normal.lifts(), other: found.lifts()})


def cross_check_by_envelope(site: Site) -> OtherLifts:
    """Work out pti-2008 on bare ground. It estimates whatever it lacks, so that it cannot fail a request."""
    options, ground, depth = site.options, site.ground, site.options.active_depth or COUNTED_DEPTH
    case = (options.suction_case or "post_equilibrium") if site.index is None else options.case_at(site.index)
    if site.index is not None and options.suction_pf is None:
        measured = measured_suction([layer.tests for layer in ground.native], depth, UNRECORDED)
        ground = replace(ground, suction=None if measured is None else Sourced(measured, Origin.MEASURED))
    charts = site.charts.for_edition("pti-2008")
    newer = Site(options, charts, site.index, ground, down_to(depth, site.profile), site.profile, case)
    return find_outcome(SiteYear(site.index), newer, UNRECORDED).lifts()


def warn_if_newer_moves_more(
    options: SiteOptions, bare_y_m: dict[Mode, float], newer: OtherLifts, working: Working
) -> None:
    """Warn where pti-2008 gives much more than an older edition computed, before any features."""
    computed = [mode for mode in MODES if options.given(mode).y_m is None]
    if any(
        newer.lift(mode).y_m > max(_MUCH_MORE * bare_y_m[mode], bare_y_m[mode] + _NOTABLY_MORE) for mode in computed
    ):
        working.warn(
            warnings.NEWER_METHOD_MOVES_MORE,
            center=(bare_y_m["center_lift"], INCHES, 2),
            edge=(bare_y_m["edge_lift"], INCHES, 2),
            newer_center=(newer.center_lift.y_m, INCHES, 2),
            newer_edge=(newer.edge_lift.y_m, INCHES, 2),
            center_e_m=(newer.center_lift.e_m, FEET, 2),
            edge_e_m=(newer.edge_lift.e_m, FEET, 2),
        )


def warn_if_case_is_uncertain(
    options: SiteOptions,
    index: float | None,
    climate: LookupAnswer | None,
    case: SuctionCase,
    cases: SuctionCases,
    working: Working,
) -> None:
    """Warn where the index chose the suction case, and its error could choose the other."""
    error = max(_LEAST_INDEX_ERROR, options.find_index_error(climate) or 0)
    if options.suction_case is None and index is not None and abs(abs(index) - CASE_LIMIT) <= error:
        other = cases.in_case(other_case(case))
        # In ground that does not move, the case changes nothing.
        if not any(cases.post_construction.lift(mode).y_m for mode in MODES if options.given(mode).y_m is None):
            return
        working.warn(
            warnings.SUCTION_CASE_UNCERTAIN,
            index=index,
            limit=f"{'−' if index < 0 else ''}{CASE_LIMIT:g}",
            case=name_suction_case(case),
            other=name_suction_case(other_case(case)),
            center=(other.center_lift.y_m, INCHES, 2),
            edge=(other.edge_lift.y_m, INCHES, 2),
        )
