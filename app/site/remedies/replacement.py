"""The least depth of select fill that brings y_m down to a target, and the heave within its limit."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from typing import Annotated

from app.core.models import Mode
from app.core.units import FEET, INCHES
from app.core.working import UNRECORDED, Working
from app.site import warnings
from app.site.ground.deep_clay import DeepClay, Heave, find_governing_heave
from app.site.ground.fill import SelectFill
from app.site.ground.profile import JUDGED_DEPTH, Ground
from app.site.ground.strata import StrataCache, make_whole_profile
from app.site.movement.lifts import OtherLifts, Site, SiteYear, find_outcome, largest
from app.site.options import ReplacementOptions, SiteOptions
from app.soil.index_tests.classification import classify
from app.soil.layering import SAME_DEPTH

FILL_STEP = 0.25


class Replacement(OtherLifts):
    """`center_lift` and `edge_lift` are with that fill in place, or with the deepest fill where none will do."""

    target_y_m: Annotated[float, INCHES("The target, for both modes.")]
    depth: Annotated[
        float | None, FEET("The least depth of fill that meets it and the heave limit; null if none does.")
    ]
    depth_for_y_m: Annotated[float | None, FEET("The least depth that meets the target, whatever the heave.")] = None
    heave: Annotated[float | None, INCHES("The heave with that fill in place; null if it is not known.")] = None


class FillSearch:
    """Tries depths of one fill on one boring, in each of the years."""

    def __init__(self, options: ReplacementOptions, site: Site, years: Sequence[SiteYear], clay: DeepClay) -> None:
        self.options, self._site, self._years, self.clay = options, site, years, clay
        self.heave_limit = site.options.heave_limit
        self._strata = StrataCache(site.charts, site.options.strict)

    def _ground_on(self, depth: float) -> Ground:
        fill = SelectFill.model_construct(depth=depth, soil=self.options.fill) if depth else None
        return self._site.ground.on_fill(fill)

    def _site_on(self, depth: float) -> Site:
        ground, site = self._ground_on(depth), self._site
        strata = self._strata.counted(ground)
        # Only the features need the ground below the active depth.
        profile = (make_whole_profile(ground.layers) or strata) if site.surroundings else ()
        return replace(site, ground=ground, strata=strata, profile=profile)

    def lifts_on(self, depth: float) -> OtherLifts:
        """Return e_m and y_m on this depth of fill."""
        site = self._site_on(depth)
        return largest([find_outcome(year, site, UNRECORDED).lifts() for year in self._years])

    @cached_property
    def _e_m_by_year(self) -> list[dict[Mode, float]]:
        """These serve at every depth: SOILSUK's e_m ignores the soil, and the envelope's y_m ignores e_m."""
        return [find_outcome(year, self._site, UNRECORDED).e_m for year in self._years]

    def _meets_target(self, depth: float) -> bool:
        site = self._site_on(depth)
        return all(
            max(find_outcome(year, site, UNRECORDED, e_m).y_m.values()) <= self.options.target_y_m
            for year, e_m in zip(self._years, self._e_m_by_year, strict=True)
        )

    def drop_given_rise(self) -> "FillSearch":
        """Return the same search, with the heave from the swell tests alone."""
        return FillSearch(self.options, self._site, self._years, self.clay.drop_given_rise())

    def heave_on(self, depth: float) -> Heave:
        """Return the heave under this depth of fill."""
        return self.clay.find_heave(self._ground_on(depth))

    @property
    def deepest(self) -> float:
        """The deepest fill that is tried."""
        return max(self._site.ground.active_depth.value, JUDGED_DEPTH)

    @cached_property
    def depth_for_heave(self) -> float | None:
        """None if no depth holds the heave to its limit."""
        limit, steps = self.heave_limit, math.floor(self.deepest / FILL_STEP) + 1
        if self.heave_on(0).most <= limit:
            return 0.0
        least = bisect_left(range(steps), True, key=lambda step: self.heave_on(step * FILL_STEP).most <= limit)
        return least * FILL_STEP if least < steps else None

    @cached_property
    def depth_for_y_m(self) -> float | None:
        """Found from the active depth upward, so that any deeper fill meets the target too. None if no depth does."""
        if self._meets_target(0):
            return 0.0
        active = self._site.ground.active_depth.value
        shallower = (step * FILL_STEP for step in range(math.ceil(active / FILL_STEP - SAME_DEPTH) - 1, 0, -1))
        return min(takewhile(self._meets_target, (active, *shallower)), default=None)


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
    # A rise that one boring's tests deny vouches for none of them.
    if any(search.clay.denies_given_rise for search in searches):
        searches = [search.drop_given_rise() for search in searches]
    for_y_m = _find_deepest([search.depth_for_y_m for search in searches])
    depth = _find_deepest([for_y_m, *(search.depth_for_heave for search in searches)])
    shown = max(search.deepest for search in searches) if depth is None else depth
    heave = find_governing_heave(
        {str(number): each.heave_on(shown) for number, each in enumerate(searches)}, searches[0].heave_limit
    )
    return Replacement(
        target_y_m=searches[0].options.target_y_m,
        depth=depth,
        depth_for_y_m=for_y_m,
        heave=heave.value if heave else None,
        **vars(largest([search.lifts_on(shown) for search in searches])),
    )


def _find_deepest(depths: Sequence[float | None]) -> float | None:
    return None if None in depths else max(depth or 0.0 for depth in depths)


def _record(depth: float, options: ReplacementOptions, working: Working) -> None:
    working.step(
        "d",
        "Least depth of select fill",
        depth,
        FEET,
        equation="the least depth, in steps of 0.25 ft, that meets the target y_m and the heave limit",
        inputs={"target": (options.target_y_m, INCHES)},
        source="The steps above, with fill in place of the top of the ground",
        basis="derived",
        kind="search",
        field="replacement.depth",
    )


def warn_of_replacement(
    options: SiteOptions, found: Replacement, in_place: SelectFill | None, working: Working
) -> None:
    """Say that no fill meets the targets, or that the design values do not count on the one that does."""
    if found.depth_for_y_m is None:
        working.warn(warnings.FILL_MISSES_TARGET, target=(found.target_y_m, INCHES))
    elif found.depth is None:
        is_given = (options.potential_vertical_rise or 0) > options.heave_limit
        kind = warnings.FILL_NEEDS_NEW_RISE if is_given else warnings.FILL_MISSES_HEAVE_LIMIT
        working.warn(kind, depth=(found.depth_for_y_m, FEET, 4), limit=(options.heave_limit, INCHES, 3))
    elif found.depth > (in_place.depth if in_place else 0):
        fill = "select" if options.replacement and options.replacement.fill else "non-plastic select"
        if found.heave is None:
            working.warn(warnings.FILL_NOT_APPLIED, depth=(found.depth, FEET, 4), fill=fill)
        else:
            working.warn(
                warnings.FILL_WITH_HEAVE, depth=(found.depth, FEET, 4), fill=fill, heave=(found.heave, INCHES, 2)
            )
