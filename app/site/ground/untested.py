"""A boring's layers with their gaps filled: what untested ground takes its limits from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Literal

from app.core.errors import InputError
from app.core.sourced import Origin
from app.core.working import Working
from app.lab.profiles.logged_soil import logged_kind
from app.site import warnings
from app.site.ground.envelope_soil import make_envelope_stratum
from app.site.ground.logs import (
    contradicts_its_log,
    find_material,
    is_logged_alike,
    is_logged_clay,
    is_logged_fat_clay,
    is_logged_plain_clay,
    is_stable_rock,
    list_groups,
)
from app.site.layers import Layer
from app.soil.index_tests.doubts import FINE_GRAINED
from app.soil.index_tests.lab_values import MEASURES, LabValues
from app.soil.index_tests.screening import HIGH_LL, HIGH_PI
from app.soil.layering import SAME_DEPTH, Stratum, find_layer_bottoms

_PLASTICITY = ("liquid_limit", "plastic_limit", "plasticity_index", "non_plastic", "mineral", "shrinkage_limit")
_GRADING = ("percent_passing_200", "percent_finer_2um", "percent_finer_5um", "fine_clay_percent")
# ASTM D2487 calls a soil clay above this PI, and fat from this LL.
CLAY_PI, FAT_LIQUID_LIMIT = 7, 50
# A higher PI is a peat or a bentonite seam, which must not stand for another boring's clay.
_MOST_PLASTIC_CLAY = 100
# Organic soil no deeper than this is topsoil, which is stripped.
_TOPSOIL = 1.0
# Where the log shows fat clay or claystone and nothing as plastic was tested: the start of the Army's "high" class.
ASSUMED_FAT_CLAY = LabValues(liquid_limit=HIGH_LL, plastic_limit=HIGH_LL - HIGH_PI)
_NON_PLASTIC = LabValues(non_plastic=True)

StandIn = Literal["neighbour", "site_clay", "own_group", "assumed_clay", "plain_clay", "rock"]
_RULES: dict[StandIn, str] = {
    "neighbour": "the more plastic of the nearest tested layers; for logged clay, of the nearest tested clays",
    "site_clay": "the limits given for untested clay, or else the site's most plastic clay",
    "own_group": "the site's most plastic tested soil of the same group",
    "assumed_clay": "LL 60 and PI 35, for fat clay or claystone where nothing as plastic was tested",
    "plain_clay": "LL 60 and PI 35, for clay that is not logged as lean, where no fat clay was tested",
    "rock": "none: rock that does not swell is non-plastic",
}
_WARNINGS = {
    "neighbour": warnings.TAKES_NEIGHBOUR,
    "site_clay": warnings.TAKES_SITE_CLAY,
    "own_group": warnings.TAKES_OWN_GROUP,
    "plain_clay": warnings.TAKES_FAT_CLAY,
    "rock": warnings.ROCK_UNTESTED,
}


@dataclass(frozen=True)
class GroundLayer:
    top: float
    bottom: float
    # Its own tests; and its values, which are another soil's where it has no limits. Fill may have cut its thickness.
    tests: Layer
    values: Layer
    # MEASURED, or ASSUMED where it is untested, or GIVEN for fill.
    origin: Origin
    # In the boring as it was sent: its own position, and that of the layer whose limits it took.
    position: int | None
    lender: int | None = None
    stand_in: StandIn | None = None
    # No method covers it, so its values are those of soil that does not move.
    is_organic: bool = False

    @property
    def thickness(self) -> float:
        """From its top to its bottom, in feet."""
        return self.bottom - self.top

    @property
    def is_fill(self) -> bool:
        """Whether it is select fill, and so none of the layers that were sent."""
        return self.position is None

    @property
    def is_untested(self) -> bool:
        """Whether its limits are assumed from other soil."""
        return self.origin is Origin.ASSUMED

    @cached_property
    def envelope_stratum(self) -> Stratum | None:
        """None if nothing gives its γ."""
        return make_envelope_stratum(self.values, self.bottom)

    def as_tested(self) -> "GroundLayer":
        """Return this layer without anything that it borrowed."""
        if not self.is_untested:
            return self
        return replace(self, values=self.tests, origin=Origin.MEASURED, lender=None, stand_in=None)


@dataclass(frozen=True)
class StandIns:
    """The soils whose limits an untested layer may take from beyond its neighbours."""

    given_clay: LabValues | None
    # The most plastic of the site's tested clays, of its claystones and shales, and of each group of its other soils.
    clay: Layer | None = None
    swelling_rock: Layer | None = None
    groups: Mapping[str, Layer] | None = None


def find_stand_ins(borings: Iterable[Sequence[Layer]], given_clay: LabValues | None) -> StandIns:
    """Find the stand-ins among all of a site's layers."""
    layers = [layer for each in borings for layer in each]
    tested = [layer for layer in layers if _can_lend(layer)]
    if len(tested) == len(layers):
        return StandIns(given_clay)
    usual = [layer for layer in tested if rank_plasticity(layer) <= _MOST_PLASTIC_CLAY]
    usual.sort(key=rank_plasticity, reverse=True)
    return StandIns(
        given_clay,
        next((layer for layer in usual if _is_clay(layer)), None),
        next((layer for layer in usual if layer.plasticity and find_material(layer) == "swelling_rock"), None),
        {group: layer for layer in reversed(usual) for group in list_groups(layer)},
    )


def settle_layers(layers: Sequence[Layer], stand_ins: StandIns, by_log_alone: bool = False) -> list[GroundLayer]:
    """Give each of a boring's layers its depths, and each untested one the values of a stand-in."""
    depths = list(pairwise([0.0, *find_layer_bottoms([layer.thickness for layer in layers])]))
    organic = [
        find_material(layer) == "organic" and (bool(layer.organic) or bottom > _TOPSOIL + SAME_DEPTH)
        for layer, (_, bottom) in zip(layers, depths, strict=True)
    ]
    lends = [_can_lend(layer) for layer in layers]
    clays = lends if all(lends) else [lent and _is_clay(layer) for layer, lent in zip(layers, lends, strict=True)]
    # A boring with no test at all is not computed from the others, unless it is only being tried.
    has_tests = by_log_alone or any(layer.is_tested for layer in layers)
    settled = []
    for at, (layer, (top, bottom)) in enumerate(zip(layers, depths, strict=True)):
        values, stand_in, lender = layer, None, None
        if organic[at]:
            values = borrow_limits(layer, _NON_PLASTIC)
        elif not lends[at] and (not layer.is_tested or contradicts_its_log(layer)):
            beside = _find_neighbours(at, clays if is_logged_clay(layer) else lends)
            nearest = max(beside, key=lambda each: rank_plasticity(layers[each]), default=None)
            neighbour = None if nearest is None else layers[nearest]
            may_be_fat = is_logged_plain_clay(layer) and not any(is_logged_alike(layer, layers[n]) for n in beside)
            if chosen := _choose_stand_in(layer, neighbour, stand_ins, has_tests, may_be_fat):
                stand_in, soil = chosen
                lender = (
                    nearest
                    if stand_in == "neighbour"
                    else next((n for n, each in enumerate(layers) if each is soil), None)
                )
                values = borrow_limits(layer, soil)
        origin = Origin.ASSUMED if stand_in else Origin.MEASURED
        settled.append(GroundLayer(top, bottom, layer, values, origin, at, lender, stand_in, organic[at]))
    return settled


def _choose_stand_in(
    layer: Layer, neighbour: Layer | None, site: StandIns, has_tests: bool, may_be_fat: bool
) -> tuple[StandIn, LabValues] | None:
    if is_stable_rock(layer):
        return "rock", _NON_PLASTIC
    if not is_logged_clay(layer):
        groups = site.groups if has_tests and site.groups else {}
        if alike := next((groups[group] for group in list_groups(layer) if group in groups), None):
            return "own_group", alike
        return ("neighbour", neighbour) if neighbour else None
    offered: list[tuple[StandIn, LabValues | None]] = [
        ("neighbour", neighbour),
        ("site_clay", site.given_clay),
        ("site_clay", site.clay if has_tests else None),
    ]
    clays = [(stand_in, soil) for stand_in, soil in offered if soil]
    if find_material(layer) == "swelling_rock" and has_tests:
        known: list[tuple[StandIn, LabValues | None]] = [
            ("own_group", site.swelling_rock),
            ("site_clay", site.given_clay),
        ]
        suited = [(stand_in, soil) for stand_in, soil in known if soil]
        suited += [each for each in clays if rank_plasticity(each[1]) >= HIGH_PI]
    elif is_logged_fat_clay(layer) and clays:
        suited = [each for each in clays if _is_fat(each[1], layer)]
    elif may_be_fat and clays:
        # Only the engineer's own limits for untested clay can say that it is lean.
        fat = (each for each in clays if _is_fat(each[1], layer) or each[1] is site.given_clay)
        return next(fat, ("plain_clay", ASSUMED_FAT_CLAY))
    else:
        return clays[0] if clays else None
    return suited[0] if suited else ("assumed_clay", ASSUMED_FAT_CLAY)


def _is_fat(soil: LabValues, borrower: Layer) -> bool:
    return max(soil.liquid or inf, borrower.liquid_limit or 0) >= FAT_LIQUID_LIMIT


def _can_lend(layer: Layer) -> bool:
    return layer.is_tested and not contradicts_its_log(layer) and find_material(layer) != "organic"


def _is_clay(tested: Layer) -> bool:
    if not (plasticity := rank_plasticity(tested)):
        return False
    if kind := logged_kind(tested.uscs, tested.description):
        return kind == "clay" or (kind == "silt" and plasticity > CLAY_PI)
    return plasticity > CLAY_PI and (tested.percent_passing_200 or 100) >= FINE_GRAINED


def rank_plasticity(soil: LabValues) -> float:
    """Return PI. A soil known only by its mineral or its compressibility ranks as the most plastic, if it moves."""
    if (plasticity := soil.plasticity) is not None:
        return plasticity
    return inf if soil.mineral or any(soil.measures.values()) else 0


def _find_neighbours(number: int, suits: Sequence[bool]) -> list[int]:
    """Return the nearest that suit, above and below."""
    sides = (range(number - 1, -1, -1), range(number + 1, len(suits)))
    return [found for side in sides if (found := next((at for at in side if suits[at]), None)) is not None]


def borrow_limits(layer: Layer, giver: LabValues) -> Layer:
    """Return a layer with another soil's limits. It keeps its grading, and its liquid limit if that is higher."""
    has_grading = any(getattr(layer, name) for name in _GRADING)
    names = (*_PLASTICITY, *MEASURES, "cec", "spectrophotometer", *(() if has_grading else _GRADING))
    taken = {name: getattr(giver, name) for name in names}
    if giver.limits and not layer.is_non_plastic and (layer.liquid_limit or 0) > sum(giver.limits):
        taken |= {"liquid_limit": layer.liquid_limit, "plastic_limit": giver.limits[0], "plasticity_index": None}
    if has_grading and not layer.percent_finer_2um:
        taken["percent_finer_2um"] = None
    return layer.model_copy(update=taken)


def fill_in_swell(layers: Sequence[Layer]) -> list[Layer]:
    """Give ground with no test at all the swell and shrinkage of the more active of its neighbours.

    Non-plastic soil, such as fill, needs no swell test.
    """
    found = list(layers)
    bare = [at for at, each in enumerate(layers) if (each.swell_percent, each.shrink_percent) == (None, None)]
    swells, shrinks = [each.swell_percent for each in layers], [each.shrink_percent for each in layers]
    for name, percents in (("swell_percent", swells), ("shrink_percent", shrinks)) if bare else ():
        measured = [percent is not None for percent in percents]
        for at in bare:
            if layers[at].is_non_plastic and any(measured):
                found[at] = found[at].model_copy(update={name: 0.0})
            elif not layers[at].is_tested and (givers := _find_neighbours(at, measured)):
                found[at] = found[at].model_copy(update={name: max(percents[each] or 0.0 for each in givers)})
    return found


def report_untested(layer: GroundLayer, lender: int | None, working: Working) -> None:
    """Warn of a counted layer that lacks its limits. `lender` is the answer's layer that gave them."""
    own = layer.tests
    if layer.stand_in:
        if layer.stand_in != "assumed_clay":
            working.warn(_WARNINGS[layer.stand_in])
        elif find_material(own) == "swelling_rock":
            working.warn(warnings.CLAYSTONE_UNTESTED)
        else:
            working.warn(warnings.FAT_CLAY_UNTESTED)
        working.step(
            "layer",
            "The layer whose limits it takes",
            "none of this boring's" if lender is None else str(lender + 1),
            equation=_RULES[layer.stand_in],
            source="Our rule",
            basis="derived",
            kind="choice",
        )
    elif contradicts_its_log(own):
        working.warn(warnings.LOGGED_CLAY_NON_PLASTIC)
    elif not own.is_tested and is_logged_clay(own):
        raise InputError(
            "plastic_limit" if own.plastic_limit is None else "liquid_limit",
            "This is clay without its limits, and there is no tested clay to stand for it. Give its limits.",
        )
