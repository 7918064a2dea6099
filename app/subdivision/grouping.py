"""Groups one plan's lots into foundation types. A lot's soil is a row of values, in each of which more is worse.

A type is sized for the worst of its lots in every value, so a grouping costs the sum of each type's price times its
lots. Sizing every possible type would take hours. The search runs on prices interpolated between the soils sized so
far, sizes the types that it proposes, and goes round again. Only groupings whose types were all sized are compared.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Soil = tuple[float, ...]
Soils = NDArray[np.float64]
Labels = NDArray[np.intp]
# The cost of the cheapest slab for a soil; None if no slab passes on it.
Price = Callable[[Soil], float | None]

_MOST_ROUNDS = 2
# Up to this many different soils, each is sized before the search begins, and it may go round more often.
_FEW_SOILS, _MOST_ROUNDS_FOR_FEW = 10, 12
_MOST_CUTS = 40
# Moving one lot matters less among many, so a search makes at most this over the number of lots, and at least one.
_MOVES_TIMES_LOTS = 120


@dataclass(frozen=True)
class Grouping:
    """Each type's lots, by their rows, from the cheapest type up. `cost` is infinite if some type has no slab."""

    types: list[list[int]]
    cost: float


class KnownPrices:
    """The soils that have been sized, and an estimate for any other."""

    def __init__(self, price: Price) -> None:
        self._price = price
        self.known: dict[Soil, float] = {}

    def find(self, soil: Soils) -> float:
        """Return the cost of one soil's slab, sizing it if that has not been done; infinite if none passes."""
        if (key := tuple(soil.tolist())) not in self.known:
            cost = self._price(key)
            self.known[key] = math.inf if cost is None else cost
        return self.known[key]

    def interpolate(self) -> Callable[[Soils], Soils]:
        """Return a function through the known prices: a plane, and a correction that fades with distance."""
        sized, costs = np.array(list(self.known)), np.array(list(self.known.values()))
        # A soil with no slab is made dear enough for the search to turn away from it.
        costs[np.isinf(costs)] = 2 * costs[np.isfinite(costs)].max()
        middle, scale = sized.mean(axis=0), np.maximum(sized.max(axis=0), 1e-9)
        points = (sized - middle) / scale

        def weigh(soils: Soils) -> Soils:
            at = (soils - middle) / scale
            distance = np.linalg.norm(at[:, None] - points, axis=2)
            return np.asarray(100 * (1 + at @ points.T) + np.exp(-distance))

        weights = np.linalg.solve(weigh(sized) + 1e-9 * np.eye(len(sized)), costs)
        return lambda soils: weigh(soils) @ weights


def find_unbuildable(soils: Soils, prices: KnownPrices) -> list[int]:
    """Return the rows on which no slab passes. A soil no worse than one that has a slab is taken to have one."""
    if math.isfinite(prices.find(soils.max(axis=0))):
        return []
    passing, failing = list[Soils](), []
    for row in np.argsort(-(soils / np.maximum(soils.max(axis=0), 1e-9)).sum(axis=1), kind="stable").tolist():
        if any((soils[row] <= other).all() for other in passing):
            continue
        if math.isfinite(prices.find(soils[row])):
            passing.append(soils[row])
        else:
            failing.append(row)
    return failing


def group_lots(soils: Soils, counts: list[int], prices: KnownPrices) -> dict[int, Grouping]:
    """Return the cheapest grouping found for each greatest number of types, trying hardest for the first.

    Every soil must have a slab.
    """
    distinct = np.unique(soils, axis=0)
    is_few = len(distinct) <= _FEW_SOILS
    by_size = distinct[np.argsort((distinct / np.maximum(distinct.max(axis=0), 1e-9)).sum(axis=1), kind="stable")]
    for soil in by_size if is_few else by_size[np.linspace(0, len(by_size) - 1, 4).astype(int)]:
        prices.find(soil)
    found = [_price_grouping(soils, np.zeros(len(soils), np.intp), prices)]
    for attempt in range(_MOST_ROUNDS_FOR_FEW if is_few else _MOST_ROUNDS):
        sized, estimate = len(prices.known), prices.interpolate()
        for labels in _cut_in_order(soils, counts if is_few or not attempt else counts[:1], estimate):
            found.append(_price_grouping(soils, _move_lots(soils, labels, estimate), prices))
        if len(prices.known) == sized:
            break

    def rank(grouping: Grouping) -> tuple[float, int]:
        # Of equal costs, fewer types are better; but where some type has no slab, more types strand fewer lots.
        return round(grouping.cost, 6), len(grouping.types) * (1 if math.isfinite(grouping.cost) else -1)

    return {count: min((each for each in found if len(each.types) <= count), key=rank) for count in counts}


def _price_grouping(soils: Soils, labels: Labels, prices: KnownPrices) -> Grouping:
    by_price: dict[tuple[float, int], list[int]] = {}
    for label in np.unique(labels).tolist():
        rows = np.flatnonzero(labels == label)
        by_price[prices.find(soils[rows].max(axis=0)), label] = rows.tolist()
    cost = sum(price * len(rows) for (price, _), rows in by_price.items())
    return Grouping([by_price[key] for key in sorted(by_price)], cost)


def _cut_in_order(soils: Soils, counts: list[int], estimate: Callable[[Soils], Soils]) -> list[Labels]:
    """Line the lots up by their own price, and find the best cuts for each count by dynamic programming."""
    order = np.argsort(estimate(soils), kind="stable")
    runs = np.array_split(order, min(len(order), _MOST_CUTS))
    worst, sizes = np.array([soils[run].max(axis=0) for run in runs]), np.array([len(run) for run in runs])
    # cost[first, last]: one type for the runs from the first to the last.
    cost = np.full((len(runs), len(runs)), np.inf)
    for first in range(len(runs)):
        cost[first, first:] = estimate(np.maximum.accumulate(worst[first:])) * np.cumsum(sizes[first:])
    least, starts = cost[0], [np.zeros(len(runs), np.intp)]
    for _ in range(1, min(max(counts), len(runs))):
        totals = np.concatenate([[np.inf], least[:-1]])[:, None] + cost
        least = totals.min(axis=0)
        starts.append(totals.argmin(axis=0))
    cuts = []
    for count in sorted({min(count, len(runs)) for count in counts}):
        labels, end = np.zeros(len(soils), np.intp), len(runs)
        for label in reversed(range(count)):
            start = starts[label][end - 1]
            labels[np.concatenate(runs[start:end])] = label
            end = start
        cuts.append(labels)
    return cuts


def _move_lots(soils: Soils, labels: Labels, estimate: Callable[[Soils], Soils]) -> Labels:
    """Move a lot that sets one of its type's values to another type, for as long as that saves anything."""

    def settle(labels: Labels) -> tuple[float, Labels]:
        """Give each lot the cheapest type that covers it."""
        worst = np.array([soils[labels == label].max(axis=0) for label in np.unique(labels)])
        offers = np.where((soils[:, None] <= worst).all(axis=2), estimate(worst), np.inf)
        return float(offers.min(axis=1).sum()), offers.argmin(axis=1)

    count = int(labels.max()) + 1
    cost, labels = settle(labels)
    for _ in range(max(_MOVES_TIMES_LOTS // len(soils), 1)):
        members = [np.flatnonzero(labels == label) for label in np.unique(labels)]
        governing = sorted({int(row) for rows in members for row in rows[soils[rows].argmax(axis=0)]})
        rows = np.arange(len(soils))
        trials = (settle(np.where(rows == row, label, labels)) for row in governing for label in range(count))
        best, moved = min(trials, key=lambda trial: trial[0])
        if best >= cost - 1e-9 * abs(cost):
            break
        cost, labels = best, moved
    return labels
