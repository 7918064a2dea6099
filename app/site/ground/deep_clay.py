"""The heave of the whole depth of clay, from swell tests. No edition counts it, and a stiff slab does not cure it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from app.core.notices import Occurrence
from app.core.sourced import Origin, Sourced
from app.core.units import FEET, INCHES
from app.core.working import UNRECORDED, Working
from app.lab.profiles.logged_soil import logged_kind
from app.site import warnings
from app.site.ground.doubts import read_as_clay
from app.site.ground.envelope_soil import make_envelope_stratum
from app.site.ground.logs import find_material, is_logged_clay, list_groups
from app.site.ground.profile import JUDGED_DEPTH, Ground
from app.site.ground.swell_tests import SwellTests, choose_more_swelling
from app.site.ground.untested import CLAY_PI, GroundLayer, rank_plasticity
from app.site.layers import Layer
from app.site.options import SiteOptions
from app.soil import warnings as soil_warnings
from app.soil.heave.calculation import ASSUMED_UNIT_WEIGHT, SwellResult, find_layer_heave
from app.soil.index_tests.screening import IBC_EXPANSION_INDEX
from app.soil.layering import SAME_DEPTH

# These limits are ours. γ of a clay with PI near 15, where the IBC's screen begins, and near 25, the Army's "marginal".
EXPANSIVE, MARGINAL = 0.025, 0.045
_MARGINAL_SWELL, _MARGINAL_EXPANSION_INDEX = 1.0, 50
# Clay this many times as expansive as the counted soil is hidden by it.
_HIDDEN = 1.25
_THINNEST = 0.5
# In its own boring, a swell test serves clay whose PI is up to this many times its own.
_MORE_PLASTIC = 1.5
# The deepest active zone in Wray 1978 Table 2. Below it, only clay that was tested is counted.
WETTED_DEPTH = 20.0


class _Slice(NamedTuple):
    top: float
    bottom: float
    layer: GroundLayer
    # γ, raised where a test or the log says that the limits understate it.
    gamma: float
    test: Layer | None = None
    # Whether a test within reach vouches for it. If not, `test` is the nearest that the boring has.
    is_served: bool = False
    is_own_test: bool = False
    # The test near this depth that swelled most, in any soil. It may be too lean to vouch for this clay.
    worst_nearby: Layer | None = None

    @property
    def thickness(self) -> float:
        return self.bottom - self.top

    @property
    def swell(self) -> float:
        return (self.test.swell_percent or 0.0) if self.test else 0.0


@dataclass(frozen=True)
class Heave:
    # None where it is not known.
    rise: Sourced[float] | None
    # With a shorter boring's last clay going on to the wetted depth, and a stand-in wherever there is no test.
    most: float
    # Whether clay that could change the design has no swell test.
    is_in_doubt: bool = False


class DeepClay:
    """One boring's clay as it was bored, each part with the swell test that serves it."""

    def __init__(self, ground: Ground, site_tests: SwellTests, options: SiteOptions) -> None:
        self._ground, self._site_tests, self._options = ground, site_tests, options
        self._end = max(ground.native[-1].bottom if ground.native else 0, JUDGED_DEPTH)

    def find_heave(self, built: Ground, working: Working = UNRECORDED) -> Heave:
        """Return the heave of this ground under its fill, if it has any, and warn of what is not known."""
        if (given := self._find_given_rise(built)) is not None:
            working.given("ρ", "Potential vertical rise", given, INCHES, "heave")
            self._warn_if_tests_heave_more(given, built, working)
            return Heave(Sourced(given, Origin.GIVEN), given)
        slices, limit = self._cut_off_fill(built), self._options.heave_limit
        clay = [each for each in slices if each.gamma >= EXPANSIVE]
        unserved = _find_between([each for each in clay if not each.is_served], built.moving_depth, JUDGED_DEPTH)
        heaves = list(zip(slices, _find_heaves(slices, built, working), strict=True))
        bare = {at: swell for at, each in enumerate(slices) if not each.test and (swell := self._guess_swell(each))}
        of_clay, untested = _add_up(heaves), [slices[at] for at in bare]
        most = round(of_clay + sum(12 * slices[at].thickness * swell / 100 for at, swell in bare.items()), 9)
        is_grave = bool(unserved) and self._warn_of_untested(unserved, built, most > limit, working)
        if not is_grave:
            _warn_of_borrowed_limits(slices, built, working)
        is_known = not unserved and all(each.test for each in clay) and any(each.test for each in self._slices)
        counted = [
            (each, heave)
            for each, heave in heaves
            if each.top < self._end - SAME_DEPTH and (is_known or each.is_served)
        ]
        rise = _add_up(counted)
        if is_known and rise <= limit < of_clay:
            end, depth = (self._ground.native[-1].bottom, FEET, 3), (WETTED_DEPTH, FEET, 2)
            working.warn(
                warnings.HEAVE_BELOW_BORING, end=end, depth=depth, heave=(of_clay, INCHES, 2), limit=(limit, INCHES, 3)
            )
        elif rise <= limit < most and not is_grave:
            fields = _list_fields_to_test(untested, built)
            working.warn(warnings.UNTESTED_MAY_HEAVE, fields=fields, heave=(most, INCHES, 3), limit=(limit, INCHES, 3))
        # With a test missing, the heave is still known to be too much if the tested clay alone gives too much.
        if not is_known and rise <= limit:
            return Heave(None, most, is_grave)
        borrowing = [each for each, _ in counted if each.test and each.layer.tests.swell_percent is None]
        if borrowing or untested:
            working.warn(warnings.SWELL_TEST_BORROWED, fields=_list_fields_to_test(borrowing + untested, built))
        _record_heave(counted, rise, built, working)
        return Heave(Sourced(rise, Origin.MEASURED), most, is_grave)

    def _guess_swell(self, part: _Slice) -> float:
        """Return the most swell that is likely in ground which no test stands for. It is never reported as heave."""
        if part.gamma >= EXPANSIVE:
            return (part.worst_nearby.swell_percent or 0.0) if part.worst_nearby else 0.0
        # Lean soil that swelled more than this would count as expansive, or be the site's worst.
        is_plastic = part.gamma > 0 and rank_plasticity(part.layer.values) > CLAY_PI
        return min(_MARGINAL_SWELL, self._site_tests.greatest_swell) if is_plastic else 0.0

    def _find_given_rise(self, built: Ground) -> float | None:
        """A rise within the limit on the site's own fill does not vouch for less fill."""
        given = self._options.potential_vertical_rise
        own, tried = (each.fill.depth if each.fill else 0.0 for each in (self._ground, built))
        return None if given is None or (given <= self._options.heave_limit and tried < own - SAME_DEPTH) else given

    @property
    def denies_given_rise(self) -> bool:
        """Whether a given rise is within the limit, and this boring's own swell tests are over it."""
        given = self._options.potential_vertical_rise
        return given is not None and given <= self._options.heave_limit < self._sum_own_tests(self._ground)

    def drop_given_rise(self) -> "DeepClay":
        """Return the same clay, judged by its swell tests alone."""
        by_tests = self._options.model_copy(update={"potential_vertical_rise": None})
        return DeepClay(self._ground, self._site_tests, by_tests)

    def _sum_own_tests(self, built: Ground) -> float:
        slices = self._cut_off_fill(built) if self._site_tests else []
        heaves = zip(slices, _find_heaves(slices, built, UNRECORDED), strict=True)
        return _add_up([(each, heave) for each, heave in heaves if each.is_own_test])

    def _warn_if_tests_heave_more(self, given: float, built: Ground, working: Working) -> None:
        limit = self._options.heave_limit
        if working is not UNRECORDED and given <= limit < (tested := self._sum_own_tests(built)):
            working.warn(
                warnings.TESTS_HEAVE_MORE, given=(given, INCHES, 3), heave=(tested, INCHES, 3), limit=(limit, INCHES, 3)
            )

    @cached_property
    def _slices(self) -> list[_Slice]:
        native = self._ground.native
        own_tests = SwellTests([[layer.values for layer in native]]) if self._site_tests else self._site_tests
        slices: list[_Slice] = []
        for layer in native:
            has_test = layer.tests.swell_percent is not None and not layer.is_organic
            if layer.top >= WETTED_DEPTH and not has_test:
                slices.append(_Slice(layer.top, layer.bottom, layer, 0.0))
                continue
            whole = _Slice(layer.top, layer.bottom, layer, _rate_expansiveness(layer))
            if has_test:
                slices.append(whole._replace(test=layer.tests, is_served=True, is_own_test=True))
            else:
                slices += self._serve(whole, own_tests)
            if layer is native[-1] and layer.bottom < WETTED_DEPTH - SAME_DEPTH:
                # More of the last layer lies under the boring. Its own test still gives its swell.
                below = self._serve(whole._replace(top=layer.bottom, bottom=WETTED_DEPTH), own_tests)
                slices += [each._replace(test=layer.tests) if has_test else each for each in below]
        return _lend_nearest_tests(slices)

    def _serve(self, whole: _Slice, own_tests: SwellTests) -> Iterator[_Slice]:
        """Cut untested clay at each foot, and find each slice's test."""
        if not self._site_tests:
            yield whole
            return
        layer, end = whole.layer, min(whole.bottom, WETTED_DEPTH)
        plasticity, is_rock = rank_plasticity(layer.values), find_material(layer.tests) == "swelling_rock"
        for top, bottom in pairwise([whole.top, *range(math.floor(whole.top) + 1, math.ceil(end)), end]):
            own = test = worst = None
            if whole.gamma >= EXPANSIVE:
                foot = math.floor((top + bottom) / 2)
                own, worst = own_tests.find(foot, plasticity / _MORE_PLASTIC), self._site_tests.find(foot, 0)
                test = own or self._site_tests.find(foot, plasticity)
            # Nothing says that untested claystone is like the clay beside it.
            if test and is_rock and layer.is_untested and find_material(test) != "swelling_rock":
                test = None
            # Where another boring's test serves, the clay swells no less than leaner clay at that depth did.
            test = test and (own or worst)
            yield _Slice(top, bottom, layer, whole.gamma, test, is_served=test is not None, worst_nearby=worst)
        if whole.bottom > end:
            yield _Slice(end, whole.bottom, layer, 0.0)

    def _cut_off_fill(self, built: Ground) -> list[_Slice]:
        """Fill that is itself expansive is taken to heave as much as the ground that it replaces.

        The ground's tests do not serve a fill of clay that is more expansive than that ground.
        """
        if built.fill is None:
            return self._slices
        fill, depth, gamma = built.layers[0], built.fill.depth, _rate_expansiveness(built.layers[0])
        lower = (each for each in self._slices if each.bottom > depth + SAME_DEPTH)
        below = [each._replace(top=depth) if each.top < depth else each for each in lower]
        if gamma < EXPANSIVE:
            return [_Slice(0.0, depth, fill, 0.0), *below]
        dug = [each._replace(bottom=min(each.bottom, depth)) for each in self._slices if each.top < depth - SAME_DEPTH]
        unserved = [each for each in dug if gamma >= MARGINAL and gamma > _HIDDEN * each.gamma]
        if not unserved:
            return self._slices
        return [each._replace(gamma=gamma, is_served=False) if each in unserved else each for each in dug] + below

    def _warn_of_untested(self, deep: Sequence[_Slice], built: Ground, may_exceed: bool, working: Working) -> bool:
        """Critical unless the clay is lean and like the soil above it, which is judged as it was before any fill."""
        depth, is_borrowed = built.moving_depth, any(each.layer.is_untested for each in deep)
        shallow = [each for each in self._slices if each.top < depth]
        tested = [each.gamma for each in shallow if each.gamma >= EXPANSIVE and not each.layer.is_untested]
        leanest = min(tested, default=0.0)
        # Borrowed limits cannot show that soil is like the clay under it. Untested clay counts as the leanest that was
        # tested above, and soil logged as sand or silt as nothing.
        above = sum(
            (min(each.gamma, leanest) if each.layer.is_untested else each.gamma) * (min(each.bottom, depth) - each.top)
            for each in shallow
            if not ((is_borrowed or each.layer.is_untested) and list_groups(each.layer.tests))
        )
        most = max(each.gamma for each in deep)
        is_grave = may_exceed or most >= MARGINAL or most > _HIDDEN * above / depth
        fields, judged = _list_fields_to_test(deep, built), (JUDGED_DEPTH, FEET, 2)
        plasticity = max(each.layer.values.plasticity or 0 for each in deep)
        if is_grave and plasticity:
            working.warn(warnings.DEEP_CLAY, fields=fields, depth=judged, plasticity=plasticity)
        else:
            kind = warnings.DEEP_CLAY_WITHOUT_LIMITS if is_grave else warnings.DEEP_LEAN_CLAY
            working.warn(kind, fields=fields, depth=judged)
        return is_grave


def name_worst_deep_clay(raised: Mapping[str, list[Occurrence]]) -> Mapping[str, list[Occurrence]]:
    """Give each boring's warning of deep clay the site's highest PI, so that the site says it once."""
    values = [each.values for own in raised.values() for each in own if each.kind is warnings.DEEP_CLAY]
    if not values:
        return raised
    worst = max(values, key=itemgetter("plasticity"))
    return {
        name: [replace(each, values=worst) if each.kind is warnings.DEEP_CLAY else each for each in own]
        for name, own in raised.items()
    }


def find_governing_heave(borings: Mapping[str, Heave], limit: float) -> Sourced[float] | None:
    """Return the largest known heave, with its boring. None while a boring in doubt might take it over the limit."""
    known = [replace(each.rise, boring=name or None) for name, each in borings.items() if each.rise]
    largest = max(known, key=lambda rise: rise.value, default=None)
    if largest is None or (largest.value <= limit and any(each.is_in_doubt for each in borings.values())):
        return None
    return replace(largest, boring=None) if largest.origin is Origin.GIVEN else largest


def _list_fields_to_test(slices: Sequence[_Slice], built: Ground) -> list[str]:
    tests = dict.fromkeys(f"layers.{built.number(each.layer)}.swell_percent" for each in slices)
    return [*tests, "potential_vertical_rise"]


def _warn_of_borrowed_limits(slices: Sequence[_Slice], built: Ground, working: Working) -> None:
    """The layers that y_m counts have their own warning of this."""
    depth = built.moving_depth
    deep = [each for each in slices if each.gamma and each.layer.is_untested and each.layer.top >= depth - SAME_DEPTH]
    if _find_between(deep, depth, JUDGED_DEPTH):
        working.warn(warnings.DEEP_GROUND_UNTESTED)


def _find_between(slices: Sequence[_Slice], top: float, bottom: float) -> list[_Slice]:
    """Return the slices between two depths, or none if they come to no more than a seam."""
    shares = [(each, min(each.bottom, bottom) - max(each.top, top)) for each in slices]
    inside = [(each, feet) for each, feet in shares if feet > SAME_DEPTH]
    return [each for each, _ in inside] if sum(feet for _, feet in inside) >= _THINNEST - SAME_DEPTH else []


def _find_heaves(slices: Sequence[_Slice], built: Ground, working: Working) -> Iterator[float]:
    stress = 0.0
    for each in slices:
        thickness, weight = each.thickness, each.layer.tests.unit_weight or ASSUMED_UNIT_WEIGHT
        if each.test:
            part = Working() if each.is_own_test and working is not UNRECORDED else UNRECORDED
            yield find_layer_heave(_read_swell_test(each.test), thickness, stress, weight, part).heave
            _pass_on_doubts(part, each, built, working)
        else:
            yield 0.0
        stress += weight * thickness


def _add_up(heaves: Sequence[tuple[_Slice, float]]) -> float:
    """Rounding noise must not take a heave that is at its limit over it."""
    return round(sum(heave for _, heave in heaves), 9)


def _rate_expansiveness(layer: GroundLayer) -> float:
    """Return γ. A swell test, an expansion index or a log that says clay outweighs a low one."""
    if layer.is_organic:
        return 0.0
    own, as_clay = layer.tests, read_as_clay(layer.values)
    stratum = layer.envelope_stratum if as_clay is layer.values else make_envelope_stratum(as_clay, layer.bottom)
    gamma = stratum.gamma if stratum else MARGINAL if is_logged_clay(own) else 0.0
    if (own.swell_percent or 0) >= _MARGINAL_SWELL or (own.expansion_index or 0) > _MARGINAL_EXPANSION_INDEX:
        return max(gamma, MARGINAL)
    if (own.expansion_index or 0) > IBC_EXPANSION_INDEX:
        return max(gamma, EXPANSIVE)
    # A sand takes a clay's limits for want of any others, but it does not heave.
    is_sand = layer.stand_in == "neighbour" and logged_kind(own.uscs, own.description) == "granular"
    return 0.0 if is_sand and not is_logged_clay(own) else gamma


def _lend_nearest_tests(slices: list[_Slice]) -> list[_Slice]:
    """Clay with no test within reach takes that of the nearest clay which has one, or a worse one nearby."""
    lenders = [each for each in slices if each.test and each.gamma >= EXPANSIVE]

    def nearest(to: _Slice) -> Layer | None:
        test = min(lenders, key=lambda each: (max(each.top - to.bottom, to.top - each.bottom), -each.swell)).test
        return choose_more_swelling(test, to.worst_nearby) if test and to.worst_nearby else test

    return [
        each._replace(test=nearest(each)) if lenders and each.gamma >= EXPANSIVE and not each.test else each
        for each in slices
    ]


def _read_swell_test(layer: Layer) -> SwellResult:
    """A swelling pressure below the test's own load cannot be right, so the swell is then used as measured."""
    pressure, load = layer.swell_pressure, layer.swell_test_load
    return SwellResult(layer.swell_percent or 0, pressure if pressure and pressure > (load or 0) else None, load)


def _pass_on_doubts(part: Working, tested: _Slice, built: Ground, working: Working) -> None:
    """Shallow samples are often swelled under a standard load, and y_m already covers their depth."""
    for doubt in part.warnings:
        if doubt.kind is not soil_warnings.SWELL_TAKEN_AS_TESTED:
            is_shallow = doubt.kind is soil_warnings.SWELL_TEST_LOAD_HIGH and tested.bottom <= built.moving_depth
            number = built.number(tested.layer)
            placed = doubt.within(f"layers.{number}", layer=number + 1)
            working.warnings.append(replace(placed, severity="caution") if is_shallow else placed)


def _record_heave(counted: Sequence[tuple[_Slice, float]], rise: float, built: Ground, working: Working) -> None:
    by_layer: dict[str, float] = {}
    for each, heave in counted if working.explain else ():
        if heave:
            name = f"layer {built.number(each.layer) + 1}"
            by_layer[name] = by_layer.get(name, 0.0) + heave
    working.step(
        "ρ",
        "Heave at full wetting",
        rise,
        INCHES,
        equation="the sum of each layer's thickness × swell, corrected for the overburden where there is a swelling "
        "pressure; clay with no test takes one nearby",
        inputs={name: (heave, INCHES) for name, heave in by_layer.items()},
        source="UFC 3-220-07 Fig. 5-4 and Nelson's method, seen second-hand",
        basis="unverified",
        kind="numerical",
        field="heave",
    )
