import pytest
from pytest import approx

from app.slab.comparison import ComparisonAnswer
from app.slab.methods.older.equations import walsh_support_index
from tests.helpers import answered, refused
from tests.slab.cases import APARTMENT, BUILT, ELL, HOUSE, compare, design, row, with_slab

BUILT_HOUSE = with_slab(HOUSE, **BUILT)
EVERYTHING = {
    "average_load": 250,
    "support_index": {"brab": 0.7, "oakleigh": 0.8},
    "rigby_coefficient": 0.6,
    "ultimate_bearing": 1000,
    "swelling_pressure": 400,
    "linear_shrinkage": 10,
    "embedment": 0.315 / 0.3048,
}


def test_a_method_that_lacks_an_input_stays_and_names_it(client):
    answer = answered(client.post("/v1/slab/comparison", json=APARTMENT))
    needs = {each["method"]: each["needs"] for each in answer["methods"]}
    assert (needs["brab"], needs["sogad"]) == (["older_methods.support_index.brab"], ["soil.effective_swell"])
    assert needs["pti-1996"] == needs["wray-1978"] == needs["lytton"] == needs["walsh"] == []
    assert ComparisonAnswer.model_validate(answer).model_dump(mode="json") == answer
    only_sogad = compare(HOUSE, soil={"effective_swell": 0.2, "unsupported_length": 3})
    assert (only_sogad.sized_by, row(only_sogad, "walsh").needs) == ("sogad", ["soil.center_lift", "soil.edge_lift"])


def test_the_design_methods_give_what_a_design_gives():
    request = HOUSE | {"soil": HOUSE["soil"] | {"effective_swell": 0.3}, "slab": {"outline": ELL}}
    answer = compare(request, older_methods=EVERYTHING)
    assert [each.needs for each in answer.methods] == [[]] * 13
    for method in ("pti-1996", "wray-1978", "sogad", "pti-2008"):
        alone, beside = design(request, method=method, slab=answer.slab.model_dump()), row(answer, method)
        assert (beside.governing, beside.passes) == (alone.governing, alone.passes)
        assert beside.edge_lift.short.moment == alone.edge_lift.short.moment


def test_each_value_has_its_working_under_its_own_path():
    answer = compare(HOUSE, explain=True, slab={"outline": ELL}, older_methods=EVERYTHING)
    steps = [step for step in answer.steps if (step.field or "").startswith("methods.")]
    for step in steps:
        _, index, mode, way, name = step.field.split(".")
        assert getattr(getattr(getattr(answer.methods[int(index)], mode), way), name) == step.value
    assert {int(step.field.split(".")[1]) for step in steps} == set(range(13)) - {2}


def test_the_one_line_methods_by_hand():
    answer = compare(BUILT_HOUSE, older_methods=EVERYTHING)
    expected = {
        "rigby-dekena": 2 * 0.6 * 1040 * 24**2 / 2 / 30,
        "salas-serratosa": 250 * 24**2 / 2 * 0.75,
        "salas-serratosa-relieved": 150 * 24**2 / 6,
        "knox": 0.125 * 250 * (10 / 0.3048) ** 2,
        # By statics about the middle: half the end wall's lever, a quarter of the rest's, less c T L / 8.
        "oakleigh": (1040 * 30 * 24 + (250 * 48 * 30 / 2 - 1040 * 30) * 12 - 0.8 * 250 * 48 * 30 * 6) / 30,
    }
    assert {name: 1000 * row(answer, name).center_lift.long.moment for name in expected} == approx(expected)


def test_lytton_by_hand_and_fargher_whatever_the_length():
    answer = compare(BUILT_HOUSE, older_methods={"average_load": 250})
    index = 0.8 * (4 / 3 * 250 / 144 / (4 * 0.9)) ** 0.25
    beam = row(
        compare(BUILT_HOUSE, older_methods={"average_load": 250, "support_index": {"oakleigh": index}}), "oakleigh"
    )
    lytton = row(answer, "lytton").center_lift
    assert lytton.long.support_index == approx(index)
    whole = 30 * beam.center_lift.long.moment
    assert 30 * lytton.long.moment == approx(whole * (1.4 - 0.4 * 1.6))
    assert 48 * lytton.short.moment == approx(whole * (1 + 0.9 * (1.2 - index) * 0.6))
    assert any(f"{whole / 30 * (1.5 - index):.3g}" in note for note in row(answer, "lytton").notes)
    fargher = row(answer, "fargher").center_lift.long
    assert fargher.shear == approx(4 * fargher.moment * 0.3048 / 6)


def test_lyttons_floor_holds_for_a_slab_longer_than_those_of_wrays_table():
    request = BUILT_HOUSE | {"slab": BUILT_HOUSE["slab"] | {"length": 60, "width": 16}}
    answer = compare(request, older_methods={"support_index": {"oakleigh": 0.6, "lytton": {"center_lift": 0.6}}})
    lytton, beam = (row(answer, name).center_lift.long.moment for name in ("lytton", "oakleigh"))
    assert lytton == approx((1.5 - 0.6) * beam)


def test_a_negative_moment_is_no_result_as_in_wrays_table():
    lytton = row(compare(APARTMENT, soil={"edge_lift": {"e_m": 4.5, "y_m": 0.307}}), "lytton")
    assert (lytton.edge_lift.long, lytton.edge_lift.short) == (None, None)
    assert any("negative" in note for note in lytton.notes)


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        (("center_lift", 0.25, 0.3, 0.4), (0.74, True)),
        (("edge_lift", 0.5, 0.1, 0.2), (0.93, True)),
        (("center_lift", 0.225, 0.1, 0.1), (0.64, True)),
        (("center_lift", 0.05, 0.01, 0.05), (0.81, False)),
    ],
)
def test_walsh_table_6(at, expected):
    assert walsh_support_index(*at) == (approx(expected[0]), expected[1])


def test_an_average_load_below_the_walls_own_is_refused(client):
    request = BUILT_HOUSE | {"older_methods": {"average_load": 50}}
    assert list(refused(client.post("/v1/slab/comparison", json=request))) == ["older_methods.average_load"]
