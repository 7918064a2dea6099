"""Untested ground takes the more plastic of its neighbours, and logged clay never takes a sand's values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

from app.core.errors import InputError
from app.core.sourced import Origin
from app.core.working import Working
from app.lab.profiles.logged_soil import group_symbol, logged_kind
from app.site import warnings
from app.site.layers import Layer
from app.soil.index_tests.doubts import FINE_GRAINED
from app.soil.index_tests.lab_values import MEASURES, LabValues
from app.soil.layering import bottoms_of

_PLASTICITY = ("liquid_limit", "plastic_limit", "plasticity_index", "non_plastic", "mineral", "shrinkage_limit")
_GRADING = ("percent_passing_200", "percent_finer_2um", "percent_finer_5um", "fine_clay_percent")
# ASTM D2487 calls a soil clay above this PI, and fat from this LL.
_CLAY_PI, _FAT_LL = 7, 50
# A higher PI is a peat or a bentonite seam, which must not stand for another boring's clay.
_MOST_PLASTIC_CLAY = 100


@dataclass(frozen=True)
class Filled:
    """A layer with its values. `giver` is the position of the layer that gave them, where one of its boring did."""

    layer: Layer
    borrowed: bool = False
    giver: int | None = None


@dataclass(frozen=True, slots=True)
class GroundLayer:
    top: float
    bottom: float
    # Its own tests; and its values, which are another soil's where it has no limits. Neither's thickness is used.
    tests: Layer
    values: Layer
    # MEASURED, or ASSUMED where it is untested, or GIVEN for fill.
    origin: Origin
    # In the boring as it was sent: its own position, and that of the layer whose limits it took.
    position: int | None
    lender: int | None = None

    @property
    def thickness(self) -> float:
        return self.bottom - self.top

    @property
    def is_fill(self) -> bool:
        return self.position is None

    @property
    def is_untested(self) -> bool:
        return self.origin is Origin.ASSUMED

    def as_tested(self) -> "GroundLayer":
        """Return this layer without anything that it borrowed."""
        return replace(self, values=self.tests, origin=Origin.MEASURED, lender=None) if self.is_untested else self


@dataclass(frozen=True)
class StandIns:
    """The soils whose limits an untested layer may take from beyond its own boring."""

    given_clay: LabValues | None
    site_clay: LabValues | None


def find_stand_ins(borings: Iterable[Sequence[Layer]], given_clay: LabValues | None) -> StandIns:
    """Find the stand-ins among all of a site's layers."""
    return StandIns(given_clay, most_plastic_clay(layer for layers in borings for layer in layers))


def settle_layers(layers: Sequence[Layer], stand_ins: StandIns) -> list[GroundLayer]:
    """Give each of a boring's layers its depths, and each untested one the values of a stand-in."""
    # A boring with no test at all is not computed from the others.
    clay = stand_ins.given_clay or (stand_ins.site_clay if any(layer.is_tested for layer in layers) else None)
    depths = pairwise([0.0, *bottoms_of([layer.thickness for layer in layers])])
    return [
        GroundLayer(top, bottom, own, each.layer, Origin.ASSUMED if each.borrowed else Origin.MEASURED, at, each.giver)
        for at, (own, each, (top, bottom)) in enumerate(zip(layers, filled_in(layers, clay), depths, strict=True))
    ]


def is_logged_clay(layer: Layer) -> bool:
    """By the log, or by a test that only a clay would give."""
    return (
        logged_kind(layer.uscs, layer.description) == "clay"
        or (layer.liquid_limit or 0) >= 35
        or (layer.percent_finer_2um or 0) >= 20
        or (layer.swell_percent or 0) >= 1
    )


def _contradicts_its_log(layer: Layer) -> bool:
    return layer.uscs is not None and layer.is_non_plastic and logged_kind(layer.uscs, None) == "clay"


def _is_tested_clay(layer: Layer) -> bool:
    if not _is_reliable(layer) or not _plasticity(layer):
        return False
    if kind := logged_kind(layer.uscs, layer.description):
        return kind == "clay" or (kind == "silt" and _plasticity(layer) > _CLAY_PI)
    return _plasticity(layer) > _CLAY_PI and (layer.percent_passing_200 or 100) >= FINE_GRAINED


def _is_reliable(layer: Layer) -> bool:
    return layer.is_tested and not _contradicts_its_log(layer)


def _plasticity(layer: Layer) -> float:
    """A layer known only by its mineral or its compressibility counts as the most plastic, if it moves at all."""
    if layer.plasticity is not None:
        return layer.plasticity
    return inf if layer.mineral or any(getattr(layer, name) for name in MEASURES) else 0


def _neighbours(number: int, suits: Sequence[bool]) -> list[int]:
    """The nearest that suit, above and below."""
    sides = (range(number - 1, -1, -1), range(number + 1, len(suits)))
    return [found for side in sides if (found := next((at for at in side if suits[at]), None)) is not None]


def most_plastic_clay(layers: Iterable[Layer]) -> Layer | None:
    clays = (layer for layer in layers if _is_tested_clay(layer) and _plasticity(layer) <= _MOST_PLASTIC_CLAY)
    return max(clays, key=_plasticity, default=None)


def filled_in(layers: Sequence[Layer], other_clay: LabValues | None = None) -> list[Filled]:
    reliable = [_is_reliable(layer) for layer in layers]
    if all(reliable):
        return [Filled(layer) for layer in layers]
    clays, filled = [_is_tested_clay(layer) for layer in layers], []
    for number, layer in enumerate(layers):
        clay = not reliable[number] and is_logged_clay(layer)
        givers = [] if reliable[number] else _neighbours(number, clays if clay else reliable)
        giver = max(givers, key=lambda at: _plasticity(layers[at]), default=None)
        values = (other_clay if clay else None) if giver is None else layers[giver]
        filled.append(Filled(_with_values_of(layer, values), True, giver) if values else Filled(layer))
    return filled


def _with_values_of(layer: Layer, giver: LabValues) -> Layer:
    """It keeps its own grading, and its own liquid limit where that is the higher."""
    has_grading = any(getattr(layer, name) for name in _GRADING)
    names = (*_PLASTICITY, *MEASURES, "cec", "spectrophotometer", *(() if has_grading else _GRADING))
    taken = {name: getattr(giver, name) for name in names}
    if giver.limits and not layer.is_non_plastic and (layer.liquid_limit or 0) > sum(giver.limits):
        taken |= {"liquid_limit": layer.liquid_limit, "plastic_limit": giver.limits[0], "plasticity_index": None}
    if has_grading and not layer.percent_finer_2um:
        taken["percent_finer_2um"] = None
    return layer.model_copy(update=taken)


def with_swell_filled_in(layers: Sequence[Layer]) -> list[Layer]:
    """Ground with no test at all swells and shrinks as the more active of its neighbours does."""
    found = list(layers)
    bare = [at for at, each in enumerate(layers) if (each.swell_percent, each.shrink_percent) == (None, None)]
    for name in ("swell_percent", "shrink_percent") if bare else ():
        measured = [getattr(layer, name) is not None for layer in layers]
        for at in bare:
            if not layers[at].is_tested and (givers := _neighbours(at, measured)):
                found[at] = found[at].model_copy(update={name: max(getattr(layers[each], name) for each in givers)})
    return found


def report_untested(layer: GroundLayer, lender: int | None, working: Working) -> None:
    """Warn of a counted layer that lacks its limits. `lender` is the answer's layer that gave them."""
    own = layer.tests
    if layer.is_untested:
        working.warn(warnings.TAKES_SITE_CLAY if layer.lender is None else warnings.TAKES_NEIGHBOUR)
        working.step(
            "layer",
            "The layer whose limits it takes",
            "of another boring, dug out, or as given" if lender is None else str(lender + 1),
            equation="the more plastic of the nearest tested layers; for logged clay, of the nearest tested clays",
            source="Our rule",
            basis="derived",
            kind="choice",
        )
        if group_symbol(own.uscs, own.description) == "CH" and (layer.values.liquid or _FAT_LL) < _FAT_LL:
            working.warn(warnings.FAT_CLAY_UNTESTED)
    elif _contradicts_its_log(own):
        working.warn(warnings.LOGGED_CLAY_NON_PLASTIC)
    elif not own.is_tested and is_logged_clay(own):
        raise InputError(
            "plastic_limit" if own.plastic_limit is None else "liquid_limit",
            "This is clay without its limits, and there is no tested clay to stand for it. Give its limits.",
        )
