"""Which inputs and doubts bear on a site's y_m, and which do not."""

from collections.abc import Sequence
from dataclasses import replace

from app.core.errors import InputError
from app.core.models import MODES
from app.core.notices import Occurrence
from app.core.units import INCHES
from app.core.working import UNRECORDED, Working
from app.site import warnings
from app.site.ground.doubts import TWO_READINGS, read_the_other_way
from app.site.ground.strata import StrataCache, make_whole_profile
from app.site.movement.lifts import Lifts, OtherLifts, Site, SiteYear, YearOutcome, find_outcome, find_suction_change
from app.soil import warnings as soil_warnings
from app.soil.envelope.strain import COUNTED_DEPTH, stress_change_factors

# The other reading of a doubt changes the design if it raises y_m by more than this share.
_NEGLIGIBLE = 0.02


def report_inputs_without_effect(
    site: Site, normal: YearOutcome, years: Sequence[SiteYear], working: Working
) -> list[str]:
    """Name the inputs that do not bear on the envelope's y_m, and take back any advice to measure them."""
    if site.case is None:
        return []
    options, ground, suction = site.options, site.ground, normal.suction or 0
    swings = replace(site, case="post_equilibrium")
    cases = [(mode, year) for mode in normal.bare_y_m for year in years]
    found = []
    if site.case == "post_construction" and all(
        find_suction_change(mode, year, swings, suction, UNRECORDED) <= options.suction_change_pf
        for mode, year in cases
    ):
        found.append("suction_pf")
        idle = (soil_warnings.SUCTION_ESTIMATED, warnings.SUCTION_TOO_SHALLOW)
        working.warnings[:] = [each for each in working.warnings if each.kind not in idle]
        if ground.suction:
            working.warn(warnings.SUCTION_WITHOUT_EFFECT)
    # The active depth also says which measured suctions count.
    picks_suctions = not found and options.suction_pf is None and any(each.tests.suction_pf for each in ground.native)
    if ground.active_depth.value >= COUNTED_DEPTH and not picks_suctions:
        changes = {(mode, find_suction_change(mode, year, site, suction, UNRECORDED)) for mode, year in cases}
        if all(stress_change_factors(mode, change, site.strata)[1] < COUNTED_DEPTH for mode, change in changes):
            found.append("active_depth")
            if options.active_depth is not None:
                working.warn(warnings.DEPTH_WITHOUT_EFFECT)
    return found


def work_out_other_reading(site: Site, raised: Sequence[Occurrence]) -> OtherLifts | None:
    """Work out a normal year with the doubted tests read the other way. None if no doubt has a second reading."""
    doubts = [each for each in raised if each.layer and each.kind in TWO_READINGS]
    if not (doubts and site.options.computes_movement):
        return None
    ground = read_the_other_way(site.ground, doubts)
    try:
        strata = StrataCache(site.charts, strict=False).counted(ground)
        other = replace(site, ground=ground, strata=strata, profile=make_whole_profile(ground.layers) or strata)
        return find_outcome(SiteYear(site.index), other, UNRECORDED).lifts()
    except InputError:
        return None


def weigh_doubts(raised: Sequence[Occurrence], other_reading: OtherLifts | None, governing: Lifts) -> list[Occurrence]:
    """Return a boring's warnings, with a doubt lowered to a caution if its other reading would not govern."""
    if other_reading is None or any(
        other_reading.lift(mode).y_m > (1 + _NEGLIGIBLE) * governing.lift(mode).y_m for mode in MODES
    ):
        return list(raised)
    center, edge = other_reading.center_lift.y_m, other_reading.edge_lift.y_m
    return [
        *(replace(each, severity="caution") if each.kind in TWO_READINGS and each.layer else each for each in raised),
        warnings.DOUBT_DOES_NOT_GOVERN.occurs(center=(center, INCHES, 2), edge=(edge, INCHES, 2)),
    ]
