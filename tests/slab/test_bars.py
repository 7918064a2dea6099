"""Ribs with bars and no tendons, and stirrups in either kind of slab."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from app.slab.checks.reinforced import cracked_inertia, neutral_axis
from app.slab.inputs.bars import list_bar_options
from tests.formulas import evaluated
from tests.helpers import refused
from tests.slab.cases import APARTMENT, BUILT, ELL, HOUSE, check, codes, design, with_slab

BARS = {"top": {"count": 2, "size": "#7"}, "bottom": {"count": 3, "size": "#5"}}
RIBS = {"rib_depth": 24, "ribs_long": 3, "ribs_short": 4, "post_tensioned": False}
REINFORCED = with_slab(HOUSE, **RIBS, rib_bars=BARS)


def test_a_reinforced_rib_by_hand():
    """Three 12 × 24 in ribs under a 4 in slab 30 ft wide, in center lift, with two #7 bars 3 in below the top."""
    answer = design(REINFORCED)
    span, at = answer.rectangles[0].long, ("center_lift", "long")
    # Eq. 9-11, 9-29 and 9-25 at L 48, S 15, h 24, P 1,040, e_m 4.5 and y_m 0.9.
    moment = 1.0516 * 2.2902 * 8.904 * 40.84 * 0.9799 / 727 * 6.437
    shear = 1.4168 * 6.839 * 3.922 * 21.26 * 0.9833 * 4.050 / 1940
    deflection = 2.164 * 17.60 * 37.84 * 7.024 / (380 * 47.38)
    # A_s = 3.6 in² and d = 21 in; a = 216,000 / (0.85 × 3,000 × 36) = 2.353 in.
    bending = check(answer, "bending_strength", *at)
    assert (bending.demand, bending.capacity) == approx((1.6 * moment, 0.9 * 216 * (21 - 1.176) / 12 / 30), rel=1e-3)
    sheared = check(answer, "shear", *at)
    assert (sheared.demand, sheared.capacity) == approx((1600 * shear * 30 / (36 * 21), 0.75 * 2 * 54.77), rel=1e-3)
    assert check(answer, "least_top_bars").demand == approx(200 * 12 * 21 / 60_000)
    # A = 2,160 in², the centroid is 6 in down, and I = 1,920 + 24,000 + 1,440 × 4² + 720 × 8² = 95,040 in⁴.
    cracking = 7.5 * 54.77 * 95_040 / 6 / 12_000 / 30
    assert (span.inertia, span.center_lift.cracking_moment) == approx((95_040, cracking), rel=1e-3)
    assert moment < 2 / 3 * cracking
    assert check(answer, "deflection", *at).demand == approx(deflection, rel=1e-3)
    # Edge lift stretches the bottoms: nine #5 bars at d = 20.5 in, and n A_s = 19.33 × 2.79 = 53.94 in².
    # 360 x² / 2 = 53.94 (20.5 − x) gives x = 2.333 in, within the slab.
    cracked, cracking = 120 * 2.333**3 + 53.94 * 18.167**2, 7.5 * 54.77 * 95_040 / 18 / 12_000 / 30
    heaving = design(REINFORCED, soil={"edge_lift": {"e_m": 5, "y_m": 1.1}})
    moment = 1.3110 * 41.86 * 1.0649 / (7.2 * 1.0255 * 1.3203)
    effective = cracked / (1 - (2 * cracking / (3 * moment)) ** 2 * (1 - cracked / 95_040))
    assert heaving.rectangles[0].long.edge_lift.effective_inertia == approx(effective, rel=2e-3)
    expected = heaving.edge_lift.long.deflection * 95_040 / effective
    assert check(heaving, "deflection", "edge_lift", "long").demand == approx(expected, rel=2e-3)


def test_the_cracked_section_of_a_tee_agrees_with_one_cut_into_fibers():
    depths = np.arange(0.001, 30, 0.002)
    areas = np.where(depths < 3, 60, 12) * 0.002

    def moment_of_area(axis, power):
        return (areas * np.maximum(axis - depths, 0) ** power).sum() + 90 * (axis - 26) ** power

    axis, tee = brentq(moment_of_area, 0, 26, args=1), (12, 48 * 3, 3, 90, 26)
    assert axis > 3
    assert (neutral_axis(*tee), cracked_inertia(*tee, axis)) == approx((axis, moment_of_area(axis, 2)), rel=1e-4)


def test_sizing_finds_the_ribs_and_bars_that_trying_each_finds():
    soil = {"center_lift": {"e_m": 4, "y_m": 1}, "edge_lift": {"e_m": 4, "y_m": 0.3}}
    request = with_slab(HOUSE, post_tensioned=False, ribs_long=3, ribs_short=4, rib_width=10, stirrups={})
    request |= {"soil": soil, "loads": {"perimeter": 1400}, "bounds": {"rib_depth_step": 8, "max_rib_depth": 40}}
    bars = [each.model_dump() for each in list_bar_options(10, metric=False).values()]
    tried = [
        design(with_slab(request, rib_depth=depth, rib_bars={"top": top, "bottom": bottom}))
        for depth, top, bottom in product((24, 32, 40), bars, bars)
    ]
    best, sized = min((each for each in tried if each.passes), key=lambda each: each.quantities.cost), design(request)
    assert not tried[0].passes and best.slab.rib_bars.top != best.slab.rib_bars.bottom
    assert (sized.slab, sized.quantities.cost) == (best.slab, approx(best.quantities.cost))


@pytest.mark.parametrize("method", ["pti-1996", "wray-1978", "pti-2008", "sogad"])
def test_a_slab_without_tendons_is_sized_explained_and_checks_the_same_when_sent_back(method):
    request = HOUSE | {"method": method, "soil": HOUSE["soil"] | {"effective_swell": 0.05}}
    answer = design(request, explain=True, slab={"outline": ELL, "post_tensioned": False})
    slab = answer.slab
    assert (answer.passes, answer.layout.tendons, answer.stressing, answer.quantities.tendons) == (True, [], None, 0)
    assert (slab.slab_bars.size, slab.slab_bars.spacing) == ("#3", 15), "0.11 in² / (0.0018 × 4 in) is 15.3 in"
    assert slab.stirrups.spacing == min((slab.rib_depth - 3.5) // 2, 22)
    assert "bars_by_recalled_rules" in codes(answer) and not {"not_prestressed", "section_cracks"} & codes(answer)
    for step in answer.steps:
        assert step.kind != "formula" or evaluated(step.equation, step.inputs) == approx(step.value), step
    again = design(request, slab=answer.model_dump(mode="json")["slab"])
    assert (again.checks, again.quantities, again.sizing) == (answer.checks, answer.quantities, None)


def test_round_metric_work_gets_metric_bars():
    lifts = {"center_lift": {"e_m": 1.4, "y_m": 25}, "edge_lift": {"e_m": 1.2, "y_m": 15}}
    request = {"units": "si", "round_millimetres": True, "soil": lifts, "loads": {"perimeter": 15}}
    slab = design(request, slab={"length": 16, "width": 10, "post_tensioned": False}).model_dump(mode="json")["slab"]
    assert (slab["slab_bars"]["size"], slab["slab_bars"]["spacing"], slab["stirrups"]["spacing"] % 25) == (
        "10mm",
        425,
        0,
    )
    assert (slab["concrete_strength"], slab["rib_bars"]["yield_strength"]) == (20, 400)
    top = slab["rib_bars"]["top"]
    assert slab["rib_bars"]["top_area"] == approx(top["count"] * np.pi / 4 * float(top["size"].removesuffix("mm")) ** 2)


def test_more_bars_than_one_layer_holds_are_refused(client):
    """Eight #5 bars 1 in apart are 12 in wide, before any cover."""
    crowded = with_slab(REINFORCED, rib_bars=BARS | {"top": {"count": 8, "size": "#5"}})
    response = client.post("/v1/slab/design", json=crowded)
    assert response.status_code == 422 and "slab.rib_bars.top" in response.text and "15 in wide" in response.text


def test_stirrups_count_for_no_more_than_60_ksi():
    answer = design(with_slab(REINFORCED, stirrups={"spacing": 10, "yield_strength": 100_000}))
    assert check(answer, "shear", "center_lift", "long").capacity == approx(
        0.75 * (2 * 3000**0.5 + 0.22 * 60_000 / 120)
    )


def test_all_the_steel_is_weighed():
    plain, tied = (design(with_slab(REINFORCED, stirrups=each)).quantities for each in (None, {"spacing": 10}))
    assert plain.bar_weight == approx(490 / 144 * (264 * (1.2 + 0.93) + 2 * 1440 * 0.11 * 12 / 15))
    assert tied.bar_weight - plain.bar_weight == approx(490 / 1728 * 0.11 * 2 * (18.5 + 7) * 264 * 12 / 10)


def test_too_little_steel_or_too_much_fails():
    slab = {"rib_bars": {"top_area": 6, "bottom_area": 0.4}, "slab_bars": {"spacing": 16}}
    failed = {each.name for each in design(with_slab(REINFORCED, **slab)).checks if not each.passes}
    assert failed >= {"ductility", "least_bottom_bars", "slab_bars"} and "least_top_bars" not in failed


def test_stirrups_carry_the_rest_of_the_shear_if_they_are_within_half_the_depth():
    """Two #3 legs at 10 in carry 0.22 × 60,000 / (12 × 10) = 110 psi."""
    plain, tied, loose = (design(with_slab(REINFORCED, stirrups=each)) for each in (None, {}, {"spacing": 11}))
    capacities = [check(each, "shear", "center_lift", "long").capacity for each in (plain, tied, loose)]
    assert np.subtract(capacities, capacities[0]) == approx([0, 0.75 * 110, 0])
    assert "stirrups_not_counted" in codes(loose) - codes(tied)


def test_stirrups_cure_the_shear_of_the_aci_apartment_house():
    """At 11 in they carry 100 psi, of which 0.75 × 22.5 / (1.6 × 26) counts in service."""
    plain, tied = design(APARTMENT), design(with_slab(APARTMENT, stirrups={}))
    before, after = (check(each, "shear", "center_lift", "short").capacity for each in (plain, tied))
    assert (plain.passes, tied.passes, after - before) == (False, True, approx(100 * 0.75 * 22.5 / (1.6 * 26)))
    assert "stirrups_would_carry_shear" in codes(plain) - codes(tied)


def test_stirrups_are_offered_where_shear_leaves_no_slab():
    request = with_slab(APARTMENT, tendons_long=None) | {"bounds": {"min_tendon_spacing": 2.5}}
    (remedy,) = (each for each in design(request).sizing.remedies if each.field == "slab.stirrups")
    assert design(with_slab(request, stirrups=remedy.settings["slab.stirrups"])).passes


@pytest.mark.parametrize(
    ("slab", "field"),
    [
        ({"post_tensioned": False, "form": "uniform"}, "form"),
        ({"post_tensioned": False, **BUILT}, "tendons_long"),
        ({"post_tensioned": False, "rib_tendons": {}}, "rib_tendons"),
        ({"post_tensioned": False, "rib_depth": 7}, "rib_depth"),
        ({"form": "uniform", "stirrups": {}}, "stirrups"),
        ({"form": "uniform", "slab_bars": {}}, "slab_bars.spacing"),
        ({"rib_bars": {"top": {"count": 2, "size": "5"}}}, "rib_bars.top.size"),
    ],
)
def test_bad_steel_names_its_field(client, slab, field):
    assert list(refused(client.post("/v1/slab/design", json=with_slab(HOUSE, **slab)))) == [f"slab.{field}"]


def test_options_for_tendons_are_said_to_have_no_effect_on_bars():
    plain = design(REINFORCED)
    told = design(with_slab(REINFORCED, tendon_depth=2), size_rib_tendons=True, rules={"allowable_shear": "pti-2008"})
    (warning,) = (each for each in told.warnings if each.code == "tendon_options_ignored")
    assert warning.fields == ["size_rib_tendons", "slab.tendon_depth", "rules.allowable_shear"]
    assert [each.ratio for each in told.checks] == [each.ratio for each in plain.checks]
    assert "tendon_options_ignored" not in codes(design(REINFORCED, slab=plain.model_dump()["slab"]))
