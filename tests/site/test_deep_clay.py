"""Heave below the active depth, the fill that meets its limit, and the kind of foundation."""

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from tests.site.sites import FAT, LEAN, SAND, borings, criticals, deep, message, on_site, parameters, severity

CLAY = {"liquid_limit": 58, "plastic_limit": 24, "percent_passing_200": 90}
LIMESTONE = {"thickness": 2, "description": "Hard gray LIMESTONE"}


def clay(thickness, swell=None, **more):
    return deep(CLAY, thickness, swell_percent=swell, **more)


def site(layers, **more):
    return on_site(layers, edition="pti-2008", **more).answer


@pytest.mark.parametrize("edition", ["pti-1996", "pti-2008"])
@pytest.mark.parametrize(
    ("layers", "expected"),
    [
        ([deep(SAND, 7), FAT], "critical"),
        ([deep(SAND, 7), deep(FAT, 3), SAND], "critical"),
        ([deep(SAND, 10), {"thickness": 5, "uscs": "CH"}], "critical"),
        ([deep(LEAN, 10), {"thickness": 5, "uscs": "CH"}], "critical"),
        ([deep(LEAN, 10), {"thickness": 5, "description": "Gray shale"}], "critical"),
        ([deep(LEAN, 10), deep(SAND, 5, liquid_limit=64)], "critical"),
        ([deep(LEAN, 10), FAT], "critical"),
        ([deep(SAND, 10), LEAN], "critical"),
        ([deep(FAT, 5)], "critical"),
        ([deep(FAT, 5), {"thickness": 10}], "critical"),
        ([{"thickness": 5, "uscs": "SC"}, LEAN], "critical"),
        ([deep(LEAN, 20)], "caution"),
        ([{"thickness": 2}, deep(LEAN, 5), {"thickness": 10, "uscs": "CL"}], "caution"),
        ([deep(LEAN, 20, expansion_index=30)], "caution"),
        ([deep(FAT, 5), SAND], None),
        ([deep(FAT, 5), LIMESTONE], None),
        ([deep(FAT, 5), {"thickness": 10, "uscs": "SP"}], None),
        ([deep(SAND, 15), FAT], None),
    ],
)
def test_expansive_clay_between_the_active_depth_and_15_ft_without_a_swell_test(edition, layers, expected):
    found = parameters(*layers, edition=edition)
    assert (severity(found, "deep_expansive_clay"), found.heave) == (expected, None)


def test_fill_does_not_make_a_lean_clay_a_hidden_one():
    assert severity(site([LEAN], fill=4), "deep_expansive_clay") == "caution"


@pytest.mark.parametrize(
    ("swell", "expected"), [(0.4, "note"), (0.5, "caution"), (1.875, "caution"), (1.9, "critical")]
)
def test_heave_is_the_area_under_swell_against_depth_and_is_judged_against_its_limit(swell, expected):
    found = site([clay(20, swell)])
    assert (found.heave, found.heave_origin) == (approx(240 * swell / 100), "swell_tests")
    assert (severity(found, "deep_heave"), severity(found, "deep_expansive_clay")) == (expected, None)
    assert (found.foundation_type == "suspended_floor") == (expected == "critical")


def test_a_swelling_pressure_gives_the_heave_routes_value():
    tests = {"swell_percent": 3, "swell_test_load": 1000, "swell_pressure": 3500, "unit_weight": 125}
    alone = CALCULATIONS["soil/heave"].answer({"layers": [{"thickness": 25, **tests}]})
    assert site([deep(CLAY, 25, **tests)]).heave == approx(alone.heave)


def test_a_swelling_pressure_below_its_test_load_is_left_out():
    assert site([clay(20, 1, swell_test_load=900, swell_pressure=800)]).heave == approx(2.4)


def test_a_heavy_test_load_is_critical_only_below_the_active_depth():
    shallow, deeper = clay(3, 1, swell_test_load=1000), clay(17, 1, swell_test_load=4000)
    assert severity(site([shallow, clay(17, 1)]), "swell_test_load_high") == "caution"
    assert severity(site([clay(3, 1), deeper]), "swell_test_load_high") == "critical"


@pytest.mark.parametrize(
    ("layers", "heave"),
    [
        ([clay(10, 1), clay(5)], 1.8),
        ([clay(8, 1), clay(7)], None),
        ([clay(8, 1)], None),
        ([clay(11, 1)], 1.8),
        ([clay(10), clay(10, 1)], 2.4),
        ([deep(SAND, 10, swell_percent=0), clay(5)], None),
        ([clay(10, 1), {"thickness": 5, "description": "claystone"}], None),
        ([clay(6, 2), LIMESTONE], 1.44),
        ([clay(4, 10), clay(11)], 10.8),
    ],
)
def test_a_swell_test_serves_like_clay_within_5_ft(layers, heave):
    assert site(layers).heave == (heave and approx(heave))


@pytest.mark.parametrize(
    ("other", "known"),
    [
        ([deep(FAT, 20, swell_percent=1)], True),
        ([deep(LEAN, 20, swell_percent=1)], False),
        ([deep(FAT, 4, swell_percent=1), SAND], False),
    ],
)
def test_another_borings_test_serves_at_a_like_depth_in_clay_at_least_as_plastic(other, known):
    found = borings({"A": [clay(20)], "B": other}, edition="pti-2008")
    assert (found.heave, found.borings[0].parameters.heave) == ((approx(2.4),) * 2 if known else (None, None))
    assert severity(found, "deep_expansive_clay") == (None if known else "critical")


def test_untested_lean_clay_is_critical_where_the_tested_clay_leaves_little_of_the_limit():
    found = [site([clay(3, swell), deep(LEAN, 17)]) for swell in (1, 4)]
    assert [severity(each, "deep_expansive_clay") for each in found] == ["caution", "critical"]


def test_a_swell_test_counts_in_soil_of_low_plasticity_too():
    assert site([{"thickness": 20, "liquid_limit": 30, "plastic_limit": 19, "swell_percent": 0.9}]).heave == approx(
        2.16
    )


def test_the_boring_that_heaves_most_governs():
    found = on_site({"A": [clay(20, 0.5)], "B": [clay(20, 1)]}, edition="pti-2008")
    assert (found.heave.value, found.heave.boring, found.answer.governing.heave) == (approx(2.4), "B", "B")
    assert message(found.answer, "deep_heave").startswith("Fully wetted, the ground would rise 2.4 in")


def test_a_given_rise_wins_and_is_that_of_the_ground_as_built():
    found = site([clay(20, 3)], fill=2, potential_vertical_rise=3, heave_limit=2.5)
    assert (found.heave, found.heave_origin, severity(found, "deep_heave")) == (3, "given", "critical")
    metric = parameters(clay(6), edition="pti-2008", units="si", potential_vertical_rise=100).model_dump()
    assert (metric["heave"], metric["heave_limit"]) == (100, approx(114.3))


def test_fill_takes_away_the_heave_of_what_it_replaces_unless_it_is_clay_itself():
    layers = [clay(5, 3), clay(15, 2.5)]
    found = site(layers, fill=4)
    assert (found.heave, severity(found, "deep_heave")) == (approx(0.36 + 4.5), "critical")
    advised = site(layers, replacement={"target_y_m": 4, "fill": CLAY})
    assert (advised.replacement.depth, advised.replacement.heave) == (None, approx(6.3))


def test_the_advised_fill_meets_the_heave_limit_too():
    layers, wanted = [clay(5, 3), clay(15, 2.4)], {"target_y_m": 1}
    found = site(layers, replacement=wanted)
    advised = found.replacement
    # 6.12 in, less 0.36 in for each foot of fill.
    assert (advised.depth_for_y_m < 4.5, advised.depth, advised.heave) == (True, 4.5, 4.5)
    assert "in of heave" in message(found, "replacement_not_applied")
    built = site(layers, fill=advised.depth, replacement=wanted)
    assert (built.heave, built.edge_lift.y_m) == approx((advised.heave, advised.edge_lift.y_m))
    assert (criticals(built), severity(built, "replacement_not_applied")) == (set(), None)


@pytest.mark.parametrize("more", [{}, {"potential_vertical_rise": 6}])
def test_no_fill_is_advised_where_the_heave_stays_over_its_limit(more):
    found = site([clay(40, 3)], replacement={"target_y_m": 1}, **more)
    assert (found.replacement.depth, found.replacement.depth_for_y_m > 0) == (None, True)
    assert (severity(found, "target_not_reached"), found.foundation_type) == ("critical", "suspended_floor")


def test_a_boring_that_stops_in_swelling_clay_is_read_both_ways():
    found = site([clay(15, 2.2)])
    assert (found.heave, severity(found, "deep_heave")) == (approx(3.96), "caution")
    assert "the heave is 5.3 in" in message(found, "heave_below_boring")
    assert severity(site([clay(15, 1.8)]), "heave_below_boring") is None


@pytest.mark.parametrize(
    ("millimetres", "kind"),
    [(9.9, "thin_slab"), (10, "light_stiffened_raft"), (24.9, "light_stiffened_raft"), (25.1, "heavy_stiffened_raft")],
)
def test_walshs_table_on_the_larger_y_m(millimetres, kind):
    """Wray 1978 Table 5."""
    assert parameters(units="si", center_lift={"y_m": 1}, edge_lift={"y_m": millimetres}).foundation_type == kind


def test_effective_pi_weights_the_top_three_5_ft_by_3_2_and_1():
    layers = [{"thickness": 5, "plastic_limit": 20, "plasticity_index": pi} for pi in (10, 40, 22, 60)]
    assert parameters(*layers).effective_pi == approx((30 + 80 + 22) / 6)
    assert parameters(*layers[:2]).effective_pi == approx((30 + 80 + 40) / 6)
    assert on_site(layers, fill=2.5).answer.effective_pi == approx((15 + 80 + 22) / 6)
    assert borings({"A": layers, "B": [LEAN]}).effective_pi == approx(22)


def test_shallow_groundwater_is_reported_and_lowers_nothing():
    dry, wet = site([clay(20, 1)], groundwater_depth=25), site([clay(20, 1)], groundwater_depth=6)
    assert (severity(dry, "shallow_groundwater"), severity(wet, "shallow_groundwater")) == (None, "caution")
    assert (wet.groundwater_depth, wet.heave, wet.edge_lift) == (6, dry.heave, dry.edge_lift)
    logged = [{"name": str(depth), "layers": [LEAN], "groundwater_depth": depth} for depth in (12, 8)]
    assert CALCULATIONS["soil/borings"].answer({"thornthwaite_index": 5, "borings": logged}).groundwater_depth == 8


def test_a_given_rise_wins_but_swell_tests_over_the_limit_are_not_hidden():
    found = site([clay(20, 5)], potential_vertical_rise=1)
    assert found.heave == 1 and "give 12 in" in message(found, "swell_tests_heave_more")
    assert severity(site([clay(20, 1)], potential_vertical_rise=1), "swell_tests_heave_more") is None


@pytest.mark.parametrize("others", [{}, {"B": [clay(20, 1)]}])
def test_the_advised_fill_goes_by_swell_tests_that_deny_a_given_rise(others):
    layers = [clay(5, 3), clay(15, 2.4)]
    found = site(
        {"A": layers, **others} if others else layers, replacement={"target_y_m": 4}, potential_vertical_rise=1
    )
    # 6.12 in, less 0.36 in for each foot of fill.
    assert (found.heave, found.replacement.depth, found.replacement.heave) == (1, 4.5, 4.5)


def test_a_given_rise_that_swell_tests_deny_is_not_called_too_large():
    found = site([clay(40, 3)], replacement={"target_y_m": 1}, potential_vertical_rise=1)
    assert found.replacement.depth is None and "no depth that was tried" in message(found, "target_not_reached")


def test_lean_soil_with_no_swell_test_is_critical_only_where_a_little_swell_would_pass_the_limit():
    sand = {"thickness": 5, "liquid_limit": 28, "plastic_limit": 17}
    # 15 ft at 2.4 % is 4.32 in, and 5 ft at 1 % would add 0.6 in.
    near, far = site([sand, clay(15, 2.4)]), site([sand, clay(15, 2.0)])
    assert near.heave == approx(4.32) and "4.92 in" in message(near, "untested_soil_may_heave")
    assert (severity(far, "untested_soil_may_heave"), severity(far, "swell_test_borrowed")) == (None, "caution")
    tested = site([sand | {"swell_percent": 0.1}, clay(15, 2.4)])
    assert not {"untested_soil_may_heave", "swell_test_borrowed"} & {each.code for each in tested.warnings}


def test_clay_that_another_boring_serves_swells_no_less_than_leaner_clay_at_its_depth():
    leaner = clay(20, 1.5, liquid_limit=50)
    answer = site({"A": [clay(20, 1.0)], "B": [leaner], "C": [clay(20)]})
    assert answer.borings[2].parameters.heave == approx(12 * 20 * 0.015)
