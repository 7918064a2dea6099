"""Each figure beside the design values is what the soil route gives when it is asked the same thing."""

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.models import MODES
from app.soil.index_tests.estimates import ERRORS
from tests.study.jobs import FAT, LEAN, REPORTED, site, studied

NEWEST = "pti-2008"


def y_m(found):
    return [getattr(found, mode).y_m for mode in MODES]


def soil(request, edition=NEWEST, kind="soil/parameters"):
    return CALCULATIONS[kind].answer({"edition": edition, **request})


def standings(**parts):
    return {each.item: each.standing for each in studied(**parts).inputs}


def test_each_edition_is_of_the_boring_that_governs_in_it():
    plastic = {**FAT, "percent_passing_200": 95, "percent_finer_2um": 30}
    clayey = {**LEAN, "percent_passing_200": 95, "percent_finer_2um": 60, "mineral": "montmorillonite"}
    borings = [{"name": name, "layers": site(each)["layers"]} for name, each in (("A", plastic), ("B", clayey))]
    request = {"thornthwaite_index": 25, "borings": borings}
    methods = studied(edition=NEWEST, site=request).methods
    routes = [soil(request, row.method, "soil/borings") for row in methods]
    assert [y_m(row) for row in methods] == [y_m(each) for each in routes]
    assert [each.governing.center_lift for each in routes] == ["A", "B", "B"]
    assert [row.used for row in methods] == [True, False, False]


def test_swell_tests_add_their_methods():
    request = site({**FAT, "swell_percent": 2, "thickness": 20})
    rows = {row.method: row.movement for row in studied(site=request).methods}
    compared = {row.method: row for row in soil(request, kind="soil/comparison").methods}
    assert (rows["sogad"], rows["heave"]) == (compared["sogad"].effective_swell, compared["heave"].heave)


def test_the_other_suction_case():
    cases = studied(edition=NEWEST, site=site(FAT)).suction_cases
    assert [case.used for case in cases] == [True, False]
    assert y_m(cases[1]) == y_m(soil(site(FAT, suction_case="post_construction")))


def test_the_least_sure_input_comes_first_and_can_be_repeated_by_hand():
    answer = studied(edition=NEWEST, site=site(FAT))
    first, cole = answer.sensitivity[0], answer.site.layers[0].cole
    ends = [soil(site({**FAT, "cole": cole / ratio})).center_lift.y_m for ratio in reversed(ERRORS["cole"])]
    assert first.input.startswith("Shrinkage") and [first.center_lift.low, first.center_lift.high] == approx(ends)


def test_what_is_measured_is_not_varied_as_an_estimate():
    request = site({**FAT, "cole": 0.08, "percent_passing_200": 90}, suction_pf=3.5)
    assert [row.input for row in studied(edition=NEWEST, site=request).sensitivity] == ["Watering"]


@pytest.mark.parametrize("options", [{"barrier": {"depth": 3}}, {"scenarios": {"dry_index": -20, "wet_index": 50}}])
def test_the_spans_lie_about_the_design_values(options):
    answer = studied(edition=NEWEST, site=site(FAT, **options))
    span, found = answer.sensitivity[0].center_lift, answer.design_soil.center_lift.y_m
    assert span.low < found < span.high and span.high / found < 1 / ERRORS["cole"][0] < 2 * span.high / found


def test_the_recommended_fill_and_barrier_give_what_they_promise():
    request = site(FAT, FAT, thornthwaite_index=0)
    fill, barrier = studied(edition=NEWEST, site=request).recommendations
    built, skimped = (studied(edition=NEWEST, site=request, fill={"depth": fill.depth - less}) for less in (0, 0.25))
    assert max(y_m(built.design_soil)) <= 1 < max(y_m(skimped.design_soil))
    assert y_m(barrier) == approx(y_m(soil(request | {"barrier": {"depth": barrier.depth}})))
    assert not fill.in_design_soil and not barrier.in_design_soil


def test_fill_is_advised_for_swell_tests_that_deny_a_given_rise():
    ground = site(LEAN) | {"layers": [{**LEAN, "thickness": 20, "swell_percent": 2.5}], "potential_vertical_rise": 1}
    (fill,) = studied(edition=NEWEST, site=ground).recommendations
    # 6 in, less 0.3 in for each foot of fill.
    assert (fill.depth, fill.heave) == (5, approx(4.5))


def test_little_movement_needs_no_remedy():
    assert studied(edition=NEWEST, site=site(LEAN)).recommendations == []


def test_estimates_and_assumptions_are_never_called_measured():
    assert standings(site=site(FAT, {}, location="Dallas, TX")) == {
        "Atterberg limits": "measured",
        "Untested ground": "assumed",
        "Clay content": "estimated",
        "Clay mineral": "estimated",
        "Thornthwaite index": "estimated",
        "Equilibrium suction": "estimated",
        "Active depth": "assumed",
        "Surroundings": "assumed",
    }
    graded = {**FAT, "percent_passing_200": 90, "percent_finer_2um": 45}
    assert standings(site=site(graded))["Clay content"] == "measured"
    assert standings(site=site(graded, FAT))["Clay content"] == "estimated"
    assert standings(site=REPORTED) == {"e_m and y_m": "given"}


def test_clay_that_borrows_another_borings_limits_is_varied_too():
    tested_below = [{"thickness": 6, "uscs": "CH"}, {"thickness": 4, "non_plastic": True}]
    deep_clay = [{"thickness": 10, "non_plastic": True}, {"thickness": 5, **FAT}]
    borings = [{"name": "A", "layers": tested_below}, {"name": "B", "layers": deep_clay}]
    answer = studied(edition=NEWEST, site={"thornthwaite_index": 25, "borings": borings})
    span = answer.sensitivity[0].center_lift
    assert 0 < span.low < answer.design_soil.center_lift.y_m < span.high


def test_fill_does_not_make_an_untested_boring_seem_tested():
    borings = [{"name": "A", "layers": site(FAT)["layers"]}, {"name": "B", "layers": site({})["layers"]}]
    assert not studied(site={"thornthwaite_index": 25, "borings": borings}, fill={"depth": 2}).site.complete


def test_inputs_that_have_no_effect_are_said_to_have_none_and_nobody_is_told_to_measure_them():
    answer = studied(edition=NEWEST, site=site(FAT, FAT, FAT, thornthwaite_index=0, active_depth=15))
    assert {each.item for each in answer.inputs if "no effect" in each.detail} == {
        "Equilibrium suction",
        "Active depth",
    }
    assert "Equilibrium suction" not in {each.input for each in answer.sensitivity}


def test_heave_over_its_limit_rules_out_a_slab_until_the_fill_is_deep_enough():
    ground = site(*[{**FAT, "swell_percent": 2.5}] * 4, thornthwaite_index=0)
    answer = studied(edition=NEWEST, site=ground, fill={"depth": 3})
    wrong, built, advised = answer.recommendations
    # 2.5 % of the 17 ft under the fill; 15 ft of that clay heaves 4.5 in.
    assert (answer.deep_heave, built.heave, advised.depth) == approx((5.1, 5.1, 5))
    assert (wrong.kind, answer.foundation_type) == ("foundation", "suspended_floor") and "5.10 in" in built.text
    assert answer.verdict.reason.startswith("This ground calls for a suspended floor")


def test_fill_is_advised_for_heave_alone():
    ground = site(LEAN, *[{**FAT, "swell_percent": 3}] * 3)
    answer = studied(edition=NEWEST, site=ground)
    assert max(y_m(answer.design_soil)) < 1 and answer.recommendations[1].heave <= 4.5 < answer.deep_heave


def test_a_given_rise_over_the_limit_leaves_the_depth_of_fill_to_its_author():
    answer = studied(edition=NEWEST, site=site(FAT, FAT, FAT, potential_vertical_rise=6))
    assert answer.recommendations[1].depth is None and "geotechnical engineer" in answer.recommendations[1].text
    assert standings(site=site(FAT, potential_vertical_rise=2, groundwater_depth=8))["Deep heave"] == "given"
