import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.errors import InputError
from app.soil.index_tests.cross_checks import fine_grained_group, swell_from_activity, swell_from_plasticity
from tests.helpers import answered, refused, warning_codes

CLAY = {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 80, "percent_finer_2um": 48}


@pytest.fixture
def classify(client):
    return lambda **body: client.post("/v1/soil/classification?explain=true", json=body)


def test_a_fat_clay(classify):
    found = answered(classify(**CLAY))
    assert found["fine_clay_percent"] == 60
    assert found["activity_ratio"] == approx(42 / 60)
    assert found["cec"] == approx(26**1.17)
    assert found["cation_exchange_activity"] == approx(26**1.17 / 60)
    assert (found["mineral"], found["uscs_group"]) == ("montmorillonite", "CH")
    assert found["suction_compression_index"] == approx(0.00056 * 60 - 0.00433)
    assert {step["symbol"]: step["basis"] for step in found["steps"]}["mineral"] == "derived"


def test_wrays_edition_takes_the_whole_samples_clay(classify):
    found = answered(classify(**CLAY, edition="wray-1978"))
    assert found["suction_compression_index"] == approx(0.00056 * 48 - 0.00433)


@pytest.mark.parametrize("left_out", ["liquid_limit", "plastic_limit"])
def test_any_two_limits_will_do(classify, left_out):
    found = answered(classify(**{**CLAY, "plasticity_index": 42, left_out: None}))
    assert (found["activity_ratio"], found["cec"]) == (approx(0.7), approx(26**1.17))


@pytest.mark.parametrize(
    ("pi", "cec", "mineral", "gamma_h"),
    [
        (20, 11.9, "kaolinite", 0.00018 * 40 - 0.000098),
        (20, 12, "illite", 0.00047 * 40 - 0.00351),
        (30, 5, "illite", 0.00047 * 40 - 0.00351),
        (20, 20, "montmorillonite", 0.00056 * 40 - 0.00433),
        (50, 5, "montmorillonite", 0.00056 * 40 - 0.00433),
    ],
)
def test_each_boundary_belongs_to_the_more_active_mineral(classify, pi, cec, mineral, gamma_h):
    found = answered(classify(plastic_limit=20, plasticity_index=pi, fine_clay_percent=40, cec=cec))
    assert (found["mineral"], found["suction_compression_index"]) == (mineral, approx(gamma_h))
    assert "near_mineral_boundary" in warning_codes(found)


def test_a_near_boundary_names_the_neighbour(classify):
    near, clear = (answered(classify(**CLAY, cec=cec))["warnings"] for cec in (27.1, 26.9))
    assert "plots as illite, within 10 % of" in near[0]["message"] and "of montmorillonite" in near[0]["message"]
    assert clear == []


def test_given_values_win(classify):
    assert answered(classify(**CLAY, mineral="illite"))["suction_compression_index"] == approx(0.00047 * 60 - 0.00351)
    assert answered(classify(**CLAY, suction_compression_index=0.05))["suction_compression_index"] == 0.05


@pytest.mark.parametrize(
    "body",
    [{"non_plastic": True}, {**CLAY, "plastic_limit": 0}, {**CLAY, "plastic_limit": 68}, {"plasticity_index": 0}],
)
def test_a_non_plastic_soil_has_no_mineral_and_no_movement(classify, body):
    found = answered(classify(**body))
    assert (found["mineral"], found["suction_compression_index"]) == (None, 0)
    assert "non_plastic" in warning_codes(found)


def test_little_clay_gives_zero_and_says_so(classify):
    found = answered(classify(**{**CLAY, "percent_finer_2um": 4}))
    assert found["suction_compression_index"] == 0
    assert "clay_outside_tables" in warning_codes(found)


def test_a_reading_is_taken_from_the_standard_curve_by_beers_law(classify):
    curve = [{"nitrogen_ug": 10, "transmittance_percent": 90}, {"nitrogen_ug": 30, "transmittance_percent": 72.9}]
    test = {"dry_mass_g": 10, "transmittance_percent": 81, "standard_curve": curve}
    assert answered(classify(**CLAY, spectrophotometer=test))["cec"] == approx(20 / 2 * 200 * 50 / 10 / 140)
    outside = classify(**CLAY, spectrophotometer={**test, "transmittance_percent": 50})
    assert list(refused(outside)) == ["spectrophotometer.transmittance_percent"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"plastic_limit": 70}, "plastic_limit"),
        ({"percent_finer_2um": 81}, "percent_finer_2um"),
        ({"percent_finer_2um": 0}, "percent_finer_2um"),
        ({"percent_finer_2um": None, "strict": True}, "percent_finer_2um"),
        ({"percent_passing_200": None, "strict": True}, "percent_passing_200"),
        ({"percent_passing_200": 101}, "percent_passing_200"),
        ({"liquid_limit": None}, "liquid_limit"),
        ({"liquid_limit": -9999}, "liquid_limit"),
        ({"liquid_limit": 999}, "liquid_limit"),
        ({"plasticity_index": 30}, "plasticity_index"),
        ({"plastic_limit": 0, "plasticity_index": 68}, "plastic_limit"),
        ({"non_plastic": True}, "non_plastic"),
        ({"liquid_limt": 68}, "liquid_limt"),
    ],
)
def test_bad_values_are_refused_by_field(classify, change, field):
    assert list(refused(classify(**CLAY | change))) == [field]


@pytest.mark.parametrize(
    ("ll", "pi", "group"),
    [(60, 35, "CH"), (60, 20, "MH"), (50, 22, "CH"), (40, 20, "CL"), (40, 10, "ML"), (22, 5, "CL-ML"), (20, 3, "ML")],
)
def test_uscs_groups(ll, pi, group):
    assert fine_grained_group(ll, pi) == group


def test_a_coarse_soil_has_no_group_and_the_u_line_warns(classify):
    found = answered(classify(liquid_limit=50, plastic_limit=8, percent_passing_200=40, percent_finer_2um=20))
    assert found["uscs_group"] is None
    assert "above_u_line" in warning_codes(found)


def test_swell_estimates(classify):
    found = answered(classify(**CLAY, shrinkage_limit=12))["swell_estimates"]
    assert found["from_plasticity_index"] == approx(2.16e-3 * 42**2.44)
    assert found["from_shrinkage_index"] == approx(41.13e-5 * 56**2.67)
    # Eq. 4-3 was drawn from Eq. 4-2, so they agree unless the misprinted factor of ten is used.
    assert swell_from_activity(42, 48) == approx(swell_from_plasticity(42), rel=0.1)


def classified(**values):
    return CALCULATIONS["soil/classification"].answer(values)


@pytest.mark.parametrize(
    ("limits", "refusal"),
    [
        ({"liquid_limit": 0.58, "plastic_limit": 0.22}, "liquid_limit: 0.58 .* 58"),
        ({"liquid_limit": 1.15, "plasticity_index": 0.8}, "liquid_limit: 1.15 .* 115"),
        ({"liquid_limit": 58, "plastic_limit": 0.22}, "plastic_limit: 0.22 .* 22"),
        ({"liquid_limit": 58, "plasticity_index": 0.36}, "plasticity_index: 0.36 .* 36"),
    ],
)
def test_limits_written_as_fractions_are_refused_with_the_likely_value(limits, refusal):
    with pytest.raises(InputError, match=refusal):
        classified(**limits)


def test_a_small_difference_between_two_limits_is_no_fraction():
    assert classified(liquid_limit=21.4, plastic_limit=21, plasticity_index=0.4).plasticity_index == 0.4


@pytest.mark.parametrize("edition", ["pti-1996", "pti-2008"])
def test_a_shrink_swell_index_is_a_measured_linear_strain(edition):
    found = classified(liquid_limit=66, plastic_limit=24, shrink_swell_index=3.8, edition=edition)
    assert (found.suction_compression_index, "cole" in found.estimated) == (pytest.approx(0.038), False)


def test_the_envelope_gives_the_clay_content_and_a_table_for_either_case():
    sample = {"liquid_limit": 60, "plastic_limit": 24, "percent_passing_200": 90, "percent_finer_2um": 45}
    found = classified(**sample, edition="pti-2008")
    assert found.clay_percent == pytest.approx(50)
    body = {"edition": "pti-2008", "mode": "edge_lift", "mineral": found.mineral, "clay_percent": found.clay_percent}
    one_cell = {"active_depth": 9, "suction_pf": 3.5, "velocity": 0.5, "e_m": 4}
    for case in (None, "post_construction"):
        axes = {name: [value] for name, value in one_cell.items()}
        table = CALCULATIONS["soil/ym-table"].answer(body | axes | {"suction_case": case})
        mound = CALCULATIONS["soil/mound"].answer(body | one_cell | {"suction_case": case})
        assert (table.suction_case, table.rows[0].y_m) == (case or "post_equilibrium", [pytest.approx(mound.y_m)])
