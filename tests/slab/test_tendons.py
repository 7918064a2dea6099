"""A tendon's drape, force and elongation, against hand calculations and a numerical model of the strand."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from app.slab.inputs import Slab
from app.slab.shape.layout import layout
from tests.slab.cases import BUILT, HOUSE, codes, design, with_slab

AREA, MODULUS, JACKED = 0.153, 28.5e6, 0.8 * 270_000 * 0.153


def lay_tendons(length, **slab):
    ribs = {"rib_depth": 30, "ribs_long": 2, "ribs_short": 2, "tendons_long": 1, "rib_tendons": {}}
    return layout(Slab(length=length, width=6, thickness=4, **ribs | slab)).tendons


@pytest.mark.parametrize(
    ("length", "drape", "anchor"), [(60, 20.75 * 8 / 12, 6), (16, 8, 26.75 - 12), (6, 3, 26.75 - 4.5)]
)
def test_a_drape_is_eight_times_its_fall_and_in_a_short_rib_the_anchors_go_lower(length, drape, anchor):
    tendon = lay_tendons(length)[1]
    depths = [point.depth for point in tendon.profile]
    assert (tendon.detail.drape_length, depths[0], depths[-1], max(depths)) == approx((drape, anchor, anchor, 26.75))


def test_a_stack_of_anchors_keeps_its_spacing_in_the_shortest_rib():
    stack = [tendon for tendon in lay_tendons(6, rib_tendons={"per_rib_long": 3}) if tendon.in_rib][:3]
    assert [tendon.profile[0].depth for tendon in stack] == approx([18.75, 22.75, 26.75])
    assert [max(point.depth for point in tendon.profile) for tendon in stack] == approx([23.25, 26.75, 26.75])


@pytest.mark.parametrize(("length", "index"), [(60, 0), (60, 1), (16, 1), (140, 0), (140, 1)])
def test_the_elongation_is_that_of_the_strand_followed_foot_by_foot(length, index):
    """Friction is summed along the true parabolas; seating mirrors the force about the level that takes up 1/4 in."""
    tendon = lay_tendons(length)[index]
    detail, live = tendon.detail, 2 if length > 100 else 1
    x, fall = np.linspace(0, length, 4001), max(point.depth for point in tendon.profile) - tendon.profile[0].depth
    depth = -fall / 12 * np.maximum(1 - np.minimum(x, length - x) / (detail.drape_length or 1), 0) ** 2
    slope, step = np.arctan(np.diff(depth) / np.diff(x)), np.hypot(np.diff(depth), np.diff(x))
    reach = slice(len(step) // live)
    force = (JACKED * np.exp(-0.07 * (slope[0] - slope) - 0.001 * np.cumsum(step)))[reach]

    def stretch(forces):
        return 12 * forces @ step[reach] / (MODULUS * AREA)

    level = brentq(lambda level: stretch(force - np.minimum(force, 2 * level - force)) - 0.25, 0, JACKED)
    expected = live * stretch(np.minimum(force, 2 * level - force))
    assert (len(detail.live_ends), detail.elongation) == (live, approx(expected, rel=3e-3))
    assert (detail.least_elongation, detail.greatest_elongation) == approx((0.9 * expected, 1.1 * expected), rel=3e-3)
    assert detail.cut_length == approx(step.sum() + 1.5 * live, abs=0.01)


def test_a_short_tendon_is_counted_at_what_it_holds():
    """12 ft: 216 ksi × exp(−0.006) = 214.7, less 28,500 × 0.25 / 144 = 49.5 of seating, less 30 of losses: 135.2."""
    answer = design(with_slab(HOUSE, **BUILT | {"width": 12, "ribs_long": 2}), explain=True)
    span = answer.rectangles[0]
    assert (span.short.tendons, span.short.effective_force) == (13, approx(13 * 135_230 * AREA, rel=1e-4))
    assert span.long.effective_force == approx(9 * 159_000 * AREA)
    assert sum(t.force for t in answer.layout.tendons if t.direction == "short") == approx(span.short.effective_force)
    assert [step.basis for step in answer.steps if step.symbol == "N_s"] == ["unverified"]


def test_no_tendon_under_six_feet_is_laid_or_counted():
    answer = design(with_slab(HOUSE, **BUILT | {"width": 5, "ribs_long": 2, "tendons_long": 2}))
    assert {tendon.direction for tendon in answer.layout.tendons} == {"long"}
    assert (answer.quantities.tendons, answer.passes, "not_prestressed" in codes(answer)) == (2, False, True)


def test_a_given_drape_that_is_too_steep_is_lengthened_with_a_note():
    steep, long = (design(with_slab(HOUSE, **BUILT, rib_tendons={"drape_length": feet})) for feet in (4, 12))
    assert codes(steep) - codes(long) == {"drape_lengthened"}
    assert [each.layout.tendons[-1].detail.drape_length for each in (steep, long)] == approx([14.75 * 8 / 12, 12])
