"""The least depth of select fill that brings y_m down to a target."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from typing import Annotated

from app.core.models import MODES
from app.core.units import FEET, INCHES
from app.core.working import Working
from app.site import warnings
from app.site.ground.fill import SelectFill
from app.site.ground.profile import Ground
from app.site.ground.strata import StrataCache, make_whole_profile
from app.site.lifts import OtherLifts, Site, Year, find_outcome, largest
from app.site.options import ReplacementOptions
from app.soil.index_tests.classification import classify
from app.soil.layering import SAME_DEPTH
from app.soil.unrecorded import UNRECORDED

FILL_STEP = 0.25


class Replacement(OtherLifts):
    """`center_lift` and `edge_lift` are with that fill in place, or with the deepest fill where none will do."""

    target_y_m: Annotated[float, INCHES("The target, for both modes.")]
    depth: Annotated[float | None, FEET("The least depth of fill that meets it; null if no depth does.")]


class FillSearch:
    """Tries depths of one fill on one boring, in each of the years."""

    def __init__(self, options: ReplacementOptions, site: Site, years: Sequence[Year]) -> None:
        self.options, self._site, self._years = options, site, years
        self._strata = StrataCache(site.charts, site.options.strict)

    def _ground_on(self, depth: float) -> Ground:
        fill = SelectFill.model_construct(depth=depth, soil=self.options.fill) if depth else None
        return self._site.ground.on_fill(fill)

    def lifts_on(self, depth: float) -> OtherLifts:
        """Return e_m and y_m on this depth of fill."""
        ground, site = self._ground_on(depth), self._site
        strata = self._strata.counted(ground)
        # Only the features need the ground below the active depth.
        profile = (make_whole_profile(ground.layers) or strata) if site.surroundings else ()
        filled = replace(site, ground=ground, strata=strata, profile=profile)
        return largest([find_outcome(year, filled, UNRECORDED).lifts() for year in self._years])

    def _meets_target(self, depth: float) -> bool:
        lifts = self.lifts_on(depth)
        return all(lifts.lift(mode).y_m <= self.options.target_y_m for mode in MODES)

    @property
    def deepest(self) -> float:
        return self._site.ground.active_depth.value

    @cached_property
    def depth_for_y_m(self) -> float | None:
        """Found from the active depth upward, so that any deeper fill meets the target too. None if no depth does."""
        if self._meets_target(0):
            return 0.0
        shallower = (step * FILL_STEP for step in range(math.ceil(self.deepest / FILL_STEP - SAME_DEPTH) - 1, 0, -1))
        return min(takewhile(self._meets_target, (self.deepest, *shallower)), default=None)


def advise_fill(search: FillSearch, site: Site, working: Working) -> Replacement:
    """Find the least depth of fill for one boring, and record it."""
    if fill := search.options.fill:
        with working.about("replacement.fill", "The fill") as part:
            classify(fill, site.charts, site.options.strict, part)
            part.steps.clear()
    found = advise_site_fill([search])
    if found.depth is not None:
        _record(found.depth, search.options, working)
    return found


def advise_site_fill(searches: Sequence[FillSearch]) -> Replacement:
    """Find the least depth of fill that serves every boring, and the largest movement on it."""
    depths = [search.depth_for_y_m for search in searches]
    depth = None if None in depths else max(each or 0.0 for each in depths)
    lifts = largest(
        [each.lifts_on(each.deepest if each.depth_for_y_m is None else each.depth_for_y_m) for each in searches]
    )
    return Replacement(target_y_m=searches[0].options.target_y_m, depth=depth, **vars(lifts))


def _record(depth: float, options: ReplacementOptions, working: Working) -> None:
    working.step(
        "d",
        "Least depth of select fill",
        depth,
        FEET,
        equation="the least depth, in steps of 0.25 ft, at which both y_m meet the target",
        inputs={"target": (options.target_y_m, INCHES)},
        source="The steps above, with fill in place of the top of the ground",
        basis="derived",
        kind="search",
        field="replacement.depth",
    )


def warn_of_replacement(options: ReplacementOptions, found: Replacement, working: Working) -> None:
    """Say that no fill meets the target, or that the design values do not count on the one that does."""
    if found.depth is None:
        working.warn(warnings.FILL_MISSES_TARGET, target=(options.target_y_m, INCHES))
    elif found.depth:
        fill = "select" if options.fill else "non-plastic select"
        working.warn(warnings.FILL_NOT_APPLIED, depth=(found.depth, FEET, 3), fill=fill)
