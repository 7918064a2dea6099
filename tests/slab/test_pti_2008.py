"""The edition's rules, worked by hand on ACI's apartment house."""

import math

import pytest
from pytest import approx

from tests.formulas import evaluated
from tests.slab.cases import APARTMENT, ELL, HOUSE, YOU, check, codes, critical, design, with_slab

NEW = APARTMENT | {"method": "pti-2008"}
FORCE = (0.7 * 270_000 - 30_000) * 0.153


def test_the_moments_and_shears_are_acis_and_more_shear_is_allowed():
    old, new = design(APARTMENT), design(NEW)
    for mode in ("center_lift", "edge_lift"):
        for (_, before), (_, now) in zip(getattr(old, mode), getattr(new, mode), strict=True):
            assert (now.moment, now.shear) == (before.moment, before.shear)
    gained = check(new, "shear", "center_lift", "short").capacity - check(old, "shear", "center_lift", "short").capacity
    assert gained == approx((2.4 - 1.7) * math.sqrt(3000))


def test_stiffness_replaces_deflection():
    """ACI's M = 8.97 kip·ft/ft, I = 208,281 in⁴ and 6 β = 66.48 ft, with C_Δ = 360."""
    answer = design(NEW)
    stiffness = check(answer, "stiffness", "center_lift", "long")
    assert (stiffness.demand, stiffness.capacity) == approx(
        (12_000 * 8.97 * 58 * 360 * 66.48 / 1.5e6, 208_281), rel=1e-3
    )
    assert stiffness.ratio == approx(answer.center_lift.long.deflection / (12 * 66.48 / 360), rel=1e-3)
    assert "deflection" not in {each.name for each in answer.checks}
    assert check(design(NEW, soil={"settlement": 0.5}), "deflection", "settlement", "long").demand > 0


def test_the_cracked_section_carries_half_the_moment_by_its_tendons():
    answer, pull = design(NEW), 19 * FORCE
    for mode, depth, width in (("center_lift", 24, 60), ("edge_lift", 2, 58 * 12)):
        found, block = check(answer, "cracked_section", mode, "long"), pull / (0.85 * 3000 * width)
        assert found.capacity == approx(pull * (depth - block / 2) / 12_000 / 58)
        assert found.demand == approx(getattr(answer, mode).long.moment / 2)
    assert not check(answer, "cracked_section", "edge_lift", "long").passes


def test_bars_count_at_half_their_yield_on_the_stretched_side_only():
    plain, barred = design(NEW), design(with_slab(NEW, rib_bars={"bottom_area": 0.62}))
    tendons, bars = 19 * FORCE, 5 * 0.62 * 30_000
    block = (tendons + bars) / (0.85 * 3000 * 696)
    moment = tendons * (2 - block / 2) + bars * (22.5 - block / 2)
    assert check(barred, "cracked_section", "edge_lift", "long").capacity == approx(moment / 12_000 / 58)
    hogging = ("cracked_section", "center_lift", "long")
    assert check(barred, *hogging) == check(plain, *hogging)
    assert check(design(with_slab(NEW, rib_bars={"top_area": 0.4})), *hogging).ratio < check(plain, *hogging).ratio
    assert (plain.passes, barred.passes) == (False, True)
    assert barred.quantities.bar_weight == approx(0.62 / 144 * 490 * (5 * 120 + 9 * 58))
    assert "bars_not_counted" in codes(design(with_slab(APARTMENT, rib_bars={}))) - codes(barred)


def test_ribs_are_at_most_15_ft_apart_and_at_least_6_ft_in_the_equations():
    assert "rib_spacing" not in {each.name for each in design(NEW).checks}, "120 ft in 8 bays is just allowed"
    assert check(design(with_slab(NEW, ribs_long=4)), "rib_spacing", None, "long").ratio == approx(58 / 3 / 15)
    close, closer = (design(with_slab(NEW, ribs_long=count)).center_lift.long for count in (11, 15))
    assert (close.moment, close.shear) == (closer.moment, closer.shear)
    assert design(HOUSE, method="pti-2008", slab={"length": 48, "width": 32}).slab.ribs_long >= 4


def test_a_rib_wider_than_14_in_adds_weight_but_no_strength():
    usual, wide = (design(with_slab(NEW, rib_width=width)) for width in (14, 20))
    assert wide.rectangles[0].long.inertia == approx(usual.rectangles[0].long.inertia)
    assert wide.rectangles[0].long.area == approx(696 * 4 + 5 * 20 * 22)
    assert check(wide, "shear", "edge_lift", "long").demand == approx(check(usual, "shear", "edge_lift", "long").demand)
    assert "rib_width_limited" in codes(wide) - codes(usual)


@pytest.mark.parametrize("modulus", [400, 4000])
def test_the_soil_modulus_is_always_1000_psi(modulus):
    answer = design(NEW, soil_modulus=modulus)
    assert (answer.checks, "soil_modulus_held" in codes(answer)) == (design(NEW).checks, True)


def test_what_is_outside_the_method_is_unchecked():
    heaving = design(NEW, soil=NEW["soil"] | {"center_lift": {"e_m": 4, "y_m": 4.1}})
    winged = design(HOUSE, method="pti-2008", slab={"outline": YOU})
    assert (heaving.unchecked, winged.unchecked) == (["large_movement"], ["plan_shape"])
    assert (critical(heaving), critical(winged)) == ({"large_movement"}, {"plate_analysis_advised"})


def test_rib_tendons_are_sized_by_default_but_never_added_to_a_slab_that_is_given_whole():
    sized = design(HOUSE, method="pti-2008")
    assert sized.passes and sized.slab.rib_tendons.per_rib_short > 0
    assert design(HOUSE, method="pti-2008", size_rib_tendons=False).slab.rib_tendons is None
    assert (design(NEW).sizing, design(NEW).slab.rib_tendons) == (None, None)
    asked = design(NEW, size_rib_tendons=True)
    assert (asked.passes, asked.sizing.sized) == (True, ["rib_tendons.per_rib_long", "rib_tendons.per_rib_short"])


def test_each_rebuilt_rule_says_so_and_every_formula_gives_its_value():
    answer = design(HOUSE, explain=True, method="pti-2008", slab={"outline": ELL, "rib_bars": {"top_area": 0.2}})
    bases = {step.symbol: step.basis for step in answer.steps}
    assert [bases[symbol] for symbol in ("I_req", "v_c", "M_n", "T_b", "S_max", "S_min", "b_max")] == ["unverified"] * 7
    for step in answer.steps:
        assert step.kind != "formula" or evaluated(step.equation, step.inputs) == approx(step.value), step
