import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from app.core.working import Stored
from tests.site.sites import FAT, LEAN, SAND, borings, deep, limits_only, message, parameters, severity, y_m

GAMMA = {"thickness": 9, "volumetric_suction_compression_index": 0.1}
CASES = ["post_equilibrium", "post_construction"]


def newer(*layers, **more):
    return parameters(*layers, edition="pti-2008", **more)


def test_both_cases_from_the_stress_change_factors():
    found = newer(GAMMA, suction_pf=3.6, wet_suction_pf=3.0)
    shrink, swell = 0.1 * math.exp(-0.1), 0.1 * math.exp(0.1)
    assert y_m(found.suction_cases.post_equilibrium) == approx((16.2 * shrink, 12.6 * swell), rel=0.005)
    assert y_m(found.suction_cases.post_construction) == approx((31.1 * shrink, 42.9 * swell), rel=0.005)
    assert (found.suction_case, y_m(found)) == ("post_construction", y_m(found.suction_cases.post_construction))
    assert sum("DC10.5" in warning.message for warning in found.warnings) == 1


@pytest.mark.parametrize(
    ("index", "case", "doubt"),
    [(-19.5, 0, None), (-15.1, 0, "critical"), (-15, 1, "critical"), (10.5, 1, None), (19, 0, "critical")],
)
def test_the_index_sets_the_case_and_near_its_limit_the_answer_gives_the_other(index, case, doubt):
    found = newer(LEAN, thornthwaite_index=index)
    assert (found.suction_case, severity(found, "suction_case_uncertain")) == (CASES[case], doubt)
    chosen = newer(LEAN, thornthwaite_index=index, suction_case=CASES[1 - case])
    assert y_m(chosen) == y_m(getattr(found.suction_cases, CASES[1 - case]))
    assert severity(chosen, "suction_case_uncertain") is None


@given(layers=limits_only, more=st.floats(0, 30), index=st.floats(-60, 60), data=st.data())
def test_more_plasticity_never_gives_less_y_m(layers, more, index, data):
    at = data.draw(st.integers(0, len(layers) - 1))
    fatter = [each | {"plasticity_index": each["plasticity_index"] + more * (n == at)} for n, each in enumerate(layers)]
    before, after = (y_m(newer(*each, thornthwaite_index=index)) for each in (layers, fatter))
    assert after[0] >= before[0] and after[1] >= before[1]


@given(layers=limits_only, suction=st.floats(2.5, 4.6), drier=st.floats(0, 0.5), case=st.sampled_from(CASES))
def test_a_drier_equilibrium_never_gives_less_edge_lift(layers, suction, drier, case):
    wet, dry = (newer(*layers, suction_pf=each, suction_case=case).edge_lift.y_m for each in (suction, suction + drier))
    assert dry >= wet - 1e-12


def test_watering_wets_the_surface_to_2_5():
    watered = newer(FAT, thornthwaite_index=30, watered=True, scenarios={})
    normal = newer(FAT, thornthwaite_index=30, scenarios={})
    assert watered.edge_lift == newer(FAT, thornthwaite_index=30, wet_suction_pf=2.5).edge_lift
    assert normal.scenarios.irrigation.edge_lift.y_m == watered.edge_lift.y_m > 2 * normal.edge_lift.y_m
    assert severity(newer(FAT, watered=True), "option_not_used") == "caution"


def test_a_suction_outside_the_surfaces_range_is_critical():
    found = newer(LEAN, thornthwaite_index=-40, suction_pf=4.6)
    assert (found.center_lift.y_m, severity(found, "equilibrium_outside_cycle")) == (0, "critical")


def test_e_m_follows_a_measured_diffusivity_weighted_3_2_1_and_never_falls_below_the_chart():
    layers = [deep(LEAN, 3, diffusivity=alpha) for alpha in (0.005, 0.002, 0.002)]
    found = newer(*layers, thornthwaite_index=-20)
    assert found.center_lift.e_m == approx(50_102 * 0.0035**1.5909)
    assert found.edge_lift.e_m == approx(-45_118 * 0.0035**2 + 1395.5 * 0.0035 - 0.7712)
    assert newer(*(each | {"fabric_factor": 1.4} for each in layers)).center_lift.e_m == 9
    tight = newer(FAT | {"diffusivity": 0.001}, thornthwaite_index=18)
    assert (tight.center_lift.e_m, tight.edge_lift.e_m) == (4, 5)
    assert tight.edge_lift.y_m < newer(FAT, thornthwaite_index=18).edge_lift.y_m


def test_a_diffusivity_past_the_end_of_the_chart_is_held_there():
    held, at_end = (newer(LEAN | {"diffusivity": alpha}) for alpha in (0.02, 0.0069999))
    assert held.edge_lift.e_m == approx(at_end.edge_lift.e_m, rel=1e-4)
    assert (severity(held, "diffusivity_held"), severity(at_end, "diffusivity_held")) == ("caution", None)


def test_a_fat_clay_is_taken_as_cracked_unless_its_fabric_factor_is_given():
    def e_m(layer):
        return newer(layer, thornthwaite_index=-30).edge_lift.e_m

    assert e_m(FAT) == e_m(FAT | {"fabric_factor": 1.2}) > e_m(FAT | {"fabric_factor": 1})
    assert e_m(LEAN) == e_m(LEAN | {"fabric_factor": 1})
    assert [layer.fabric_factor for layer in newer(deep(LEAN, 3), FAT).layers] == [1, 1.2]


def test_a_non_plastic_layer_has_the_default_diffusivity():
    found, given = (newer(deep(SAND, 3, **more), LEAN) for more in ({}, {"diffusivity": 0.004}))
    assert (found.center_lift, found.edge_lift) == (given.center_lift, given.edge_lift)
    assert severity(found, "diffusivity_default") is None


def test_drying_starts_from_3_6_where_only_the_climate_says_drier():
    desert = newer(LEAN, thornthwaite_index=-40, ranges={})
    at_3_6, given = (newer(LEAN, thornthwaite_index=-40, suction_pf=each) for each in (3.6, desert.suction_pf))
    assert y_m(desert) == (at_3_6.center_lift.y_m, given.edge_lift.y_m)
    assert given.center_lift.y_m < desert.center_lift.y_m / 2
    assert desert.ranges.center_lift.p50 == approx(desert.center_lift.y_m, rel=0.1)


def test_inputs_that_change_nothing_are_named_and_not_asked_for():
    plain, given = newer(FAT), newer(FAT, suction_pf=4.2, active_depth=14)
    assert (y_m(given), given.inputs_without_effect) == (y_m(plain), ["suction_pf", "active_depth"])
    assert all(words in message(given, "input_without_effect") for words in ("suction has no", "depth has no"))
    assert (severity(plain, "suction_estimated"), severity(plain, "input_without_effect")) == (None, None)
    effective = newer(FAT, suction_pf=4.45, active_depth=5)
    assert (effective.inputs_without_effect, severity(effective, "input_without_effect")) == ([], None)


def test_a_given_indexs_own_error_widens_the_doubt_of_the_case():
    found = [newer(LEAN, thornthwaite_index=22, index_uncertainty=error) for error in (None, 8)]
    assert [severity(each, "suction_case_uncertain") for each in found] == [None, "critical"]


def test_a_firms_charts_replace_the_suction_and_the_least_e_m():
    own = {
        "suction": {"kind": "suction", "points": [{"index": i, "suction_pf": 4.1} for i in (0, 9)]},
        "edge": {"kind": "edge_e_m", "points": [{"index": i, "e_m": 7.5} for i in (0, 9)]},
    }
    found = newer(FAT, charts=list(own), library=lambda _, name: Stored(name, 1, own[name]))
    assert (found.suction_pf, found.edge_lift.e_m) == (4.1, 7.5)


def test_a_site_takes_the_widest_e_m_of_the_borings_that_move():
    site = borings(
        {"fat": [FAT], "lean": [LEAN], "sand": [SAND | {"diffusivity": 0.006}]}, edition="pti-2008", scenarios={}
    )
    fat, lean, sand = (each.parameters.center_lift for each in site.borings)
    assert fat.e_m < lean.e_m < sand.e_m
    assert (site.center_lift.e_m, site.center_lift.y_m, site.governing.center_lift) == (lean.e_m, fat.y_m, "fat")
    assert (site.mounds.center_lift[-1].distance, site.mounds.center_lift[0].movement) == approx((lean.e_m, fat.y_m))
    assert site.scenarios.envelope.center_lift == site.center_lift
    assert y_m(site.suction_cases.post_construction) == y_m(site)
    assert message(site, "edition_rebuilt").startswith("The pti-2008")


@pytest.mark.parametrize("edition", ["pti-1996", "wray-1978"])
def test_an_older_edition_gives_the_newer_ones_values_where_they_are_much_larger(edition):
    found, other = parameters(FAT, edition=edition), newer(FAT)
    assert found.cross_check.model_dump() == approx_lifts(other)
    assert severity(found, "newer_method_moves_more") == "critical"
    assert f"{other.edge_lift.y_m:.2g} in for edge lift" in message(found, "newer_method_moves_more")
    mild = LEAN | {"liquid_limit": 25}
    assert severity(parameters(mild, edition=edition, thornthwaite_index=40), "newer_method_moves_more") is None


def approx_lifts(answer):
    return {mode: approx(getattr(answer, mode).model_dump()) for mode in ("center_lift", "edge_lift")}


@pytest.mark.parametrize(
    ("layers", "more"),
    [
        ([FAT | {"liquid_limit": 700, "plastic_limit": 50}], {}),
        ([deep(SAND, 7.5), {"thickness": 5, "uscs": "CH"}], {}),
        ([deep(FAT, 7), {"thickness": 5, "mineral": "illite"}], {"strict": True}),
        ([{"thickness": 9, "mineral": "illite", "percent_finer_2um": 40}], {"edition": "wray-1978"}),
        (
            [deep(FAT, 7), deep(FAT, 1, suction_pf=3.5), FAT],
            {"thornthwaite_index": None, "velocity": 0.5, "center_lift": {"e_m": 4}, "edge_lift": {"e_m": 4}},
        ),
    ],
)
def test_the_cross_check_cannot_fail_an_older_editions_request(layers, more):
    assert parameters(*layers, **more).cross_check is not None


def test_y_m_over_4_in_is_critical_once_for_a_site():
    site = borings({"A": [FAT], "B": [FAT | {"liquid_limit": 90}]}, edition="pti-2008")
    assert message(site, "large_movement").startswith(f"y_m reaches {site.edge_lift.y_m:.3g} in.")
    assert (severity(site, "large_movement"), severity(newer(LEAN), "large_movement")) == ("critical", None)


def test_an_ordinary_job_has_no_critical_warning():
    assert [each.code for each in newer(LEAN).warnings if each.severity == "critical"] == []
