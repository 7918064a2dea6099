"""Finding the swell test that may stand for clay which has none."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from app.site.ground.logs import find_material
from app.site.ground.untested import rank_plasticity
from app.site.layers import Layer

# Ours: a swell test serves clay within this many feet.
_REACH = 5.0


@dataclass(frozen=True)
class _SwellTest:
    top: float
    bottom: float
    layer: Layer


class SwellTests:
    """The swell tests of one or several borings, found by depth and plasticity."""

    def __init__(self, borings: Iterable[Sequence[Layer]]) -> None:
        tests = [
            _SwellTest(bottom - layer.thickness, bottom, layer)
            for layers in borings
            if any(layer.swell_percent is not None for layer in layers)
            for layer, bottom in zip(layers, accumulate(each.thickness for each in layers), strict=True)
            if layer.swell_percent is not None and find_material(layer) != "organic"
        ]
        self._tests = sorted(tests, key=lambda test: rank_plasticity(test.layer))
        self.greatest_swell = max([0.0, *(test.layer.swell_percent or 0.0 for test in tests)])
        self._by_foot: dict[int, tuple[list[float], list[Layer]]] = {}

    def __bool__(self) -> bool:
        return bool(self._tests)

    def find(self, foot: int, least_plasticity: float) -> Layer | None:
        """Return the test that swelled most, of those near this foot of depth in soil at least so plastic."""
        if foot not in self._by_foot:
            near = [each.layer for each in self._tests if each.top - _REACH <= foot + 0.5 <= each.bottom + _REACH]
            most = list(accumulate(reversed(near), choose_more_swelling))
            self._by_foot[foot] = [rank_plasticity(layer) for layer in near], most[::-1]
        plasticities, most = self._by_foot[foot]
        first = bisect_left(plasticities, least_plasticity)
        return most[first] if first < len(most) else None


def choose_more_swelling(first: Layer, second: Layer) -> Layer:
    """Return the test that swelled more."""
    return second if (second.swell_percent or 0) > (first.swell_percent or 0) else first
