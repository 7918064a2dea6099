"""The grouping, against a search of every way to divide the lots."""

import math

import numpy as np
import pytest

from app.slab.inputs import DesignSoil
from app.study.evidence.fill_costs import price_slab
from app.study.request import StudyRequest
from app.subdivision.grouping import KnownPrices, find_unbuildable, group_lots
from app.subdivision.steps import resolve_design
from tests.subdivision.tracts import SHARED, SLABS


def divide(rows, most):
    """Every division of the rows into at most so many groups."""
    if not rows:
        yield []
        return
    for groups in divide(rows[1:], most):
        for at in range(len(groups)):
            yield [*groups[:at], [rows[0], *groups[at]], *groups[at + 1 :]]
        if len(groups) < most:
            yield [[rows[0]], *groups]


def draw_soils(seed, lots):
    """Leaner clay has the wider e_m, so no lot is the worst in every value."""
    draw = np.random.default_rng(seed)
    clay = draw.uniform(0, 1, (lots, 1))
    return ([9, 0.5, 4.8, 0.7] + clay * [-2.5, 1.5, -1.2, 2.3]) * draw.uniform(0.85, 1, (lots, 4))


def assert_near_exhaustive(soils, price):
    found, prices = group_lots(soils, [2, 3], KnownPrices(price)), KnownPrices(price)

    def cost(groups):
        return sum(len(group) * prices.find(soils[group].max(axis=0)) for group in groups)

    for most, grouping in found.items():
        assert sorted(row for group in grouping.types for row in group) == list(range(len(soils)))
        assert len(grouping.types) <= most
        assert grouping.cost == pytest.approx(cost(grouping.types))
        assert grouping.cost <= 1.02 * min(map(cost, divide(list(range(len(soils))), most)))


def price_in_steps(soil):
    """Whole inches of rib, for whichever mode needs more."""
    return 6000 + 250 * math.ceil(max(2.6 * soil[0] * soil[1] ** 0.3, 5.5 * soil[2] ** 0.8 * soil[3] ** 0.5))


@pytest.mark.parametrize("seed", range(4))
def test_grouping_is_within_2_percent_of_exhaustive_search(seed):
    assert_near_exhaustive(draw_soils(seed, 7), price_in_steps)


@pytest.mark.slow
@pytest.mark.parametrize(("plan", "seed"), [("aspen", 1), ("aspen", 2), ("birch", 3)])
def test_so_it_is_with_real_slabs(plan, seed):
    sent = {"edition": "pti-2008", "design": SHARED["design"] | {"slab": SLABS[plan], "verify_by_plate": True}}
    design, known = resolve_design(StudyRequest.model_validate(sent)), {}

    def price(soil):
        lifts = {"center_lift": {"e_m": soil[0], "y_m": soil[1]}, "edge_lift": {"e_m": soil[2], "y_m": soil[3]}}
        if soil not in known:
            known[soil] = price_slab(design, DesignSoil.model_validate(lifts))
        return known[soil]

    assert_near_exhaustive(draw_soils(seed, 7), price)


def test_a_large_tract_sizes_few_slabs():
    prices = KnownPrices(price_in_steps)
    found = group_lots(draw_soils(0, 200), [4, 3, 5], prices)
    assert found[3].cost > found[4].cost > found[5].cost
    assert len(prices.known) <= 21


def test_lots_that_need_the_same_slab_share_a_type():
    assert len(group_lots(draw_soils(0, 6), [4], KnownPrices(lambda soil: 100.0))[4].types) == 1


def test_lots_that_have_a_slab_each_but_none_together_are_parted():
    soils = np.array([[9.0, 1, 4, 1], [5, 1, 4, 3], [5, 1, 4, 9]])
    prices = KnownPrices(lambda soil: None if soil[0] * soil[3] > 20 else 100.0)
    assert find_unbuildable(soils, prices) == [2]
    found = group_lots(soils[:2], [1, 2], prices)
    assert (found[1].cost, found[2].cost) == (math.inf, 200)
