import pytest
from pytest import approx

from app.core.errors import InputError
from app.site import parameters
from app.site.borings import BORINGS, BoringsAnswer
from tests.helpers import answered, warning_codes

FAT = {"thickness": 10, "liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}
LEAN = {"thickness": 10, "liquid_limit": 44, "plastic_limit": 19, "percent_passing_200": 81, "percent_finer_2um": 31}
UNTESTED = {"thickness": 10, "name": "Grey clay", "uscs": "CH"}
SITE = {"location": {"place": "San Antonio, TX"}}


def site(options=SITE, explain=False, **layers):
    body = {**options, "borings": [{"name": name, "layers": [layer]} for name, layer in layers.items()]}
    return BORINGS.answer(body, explain).model_dump()


def test_each_boring_gets_the_answer_that_it_would_get_alone_and_the_largest_governs(client):
    options = {**SITE, "units": "si", "edition": "wray-1978", "active_depth": 2}
    answer = site(options, A=LEAN, B=FAT, C=LEAN)
    alone = answered(client.post("/v1/soil/parameters", json={**options, "layers": [FAT]}))
    for name in "center_lift", "edge_lift", "mounds", "location":
        assert answer[name] == answer["borings"][1]["parameters"][name] == alone[name]
    assert answer["governing"] == {"center_lift": "B", "edge_lift": "B", "effective_swell": None, "heave": None}
    assert answer["complete"]
    assert BoringsAnswer.model_validate(answer).center_lift.y_m == approx(alone["center_lift"]["y_m"] / 25.4)


def test_a_boring_that_cannot_be_computed_is_named_in_the_first_warning():
    answer = site(A=LEAN, B=UNTESTED)
    assert not answer["complete"]
    assert answer["warnings"][0]["code"] == "borings_not_computed"
    assert "too low: B." in answer["warnings"][0]["message"]
    error = answer["borings"][1]["error"]
    assert (error["field"], error["message"][:10]) == ("layers.0.plastic_limit", "Grey clay:")


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({**SITE, "borings": [{"name": "A", "layers": [UNTESTED]}]}, "borings"),
        ({"borings": [{"name": "A", "layers": [UNTESTED]}, {"name": "B", "layers": [FAT]}]}, "location"),
        ({**SITE, "borings": [{"name": "A", "layers": [FAT]}] * 2}, "borings.1.name"),
        (
            {**SITE, "ranges": {"samples": 50_000}, "borings": [{"name": n, "layers": []} for n in "ABCDE"]},
            "ranges.samples",
        ),
    ],
)
def test_there_is_no_empty_success(body, field):
    with pytest.raises(InputError) as caught:
        BORINGS.answer(body)
    assert caught.value.field == field


def test_swell_has_its_own_governing_boring():
    answer = site(A={**FAT, "swell_percent": 1}, B={**LEAN, "swell_percent": 3}, C=LEAN)
    assert (answer["governing"]["center_lift"], answer["governing"]["effective_swell"]) == ("A", "B")
    assert answer["effective_swell"] == answer["borings"][1]["parameters"]["effective_swell"]
    assert "borings_without_swell" in warning_codes(answer)


def test_the_location_is_looked_up_once_and_a_shared_warning_is_given_once(monkeypatch):
    calls, look_up = [], parameters.look_up_climate
    monkeypatch.setattr(parameters, "look_up_climate", lambda *arguments: calls.append(1) or look_up(*arguments))
    answer = site(A=FAT, B=LEAN, explain=True)
    assert len(calls) == 1
    assert [each["message"][:5] for each in answer["warnings"] if each["code"] == "active_depth_default"] == ["No ac"]
    steps = {step["field"]: step for step in answer["steps"]}
    assert steps["center_lift.y_m"]["value"] == steps["borings.0.parameters.center_lift.y_m"]["value"]
    assert steps["center_lift.y_m"]["source"] == "Boring A"


def test_a_governing_value_keeps_the_basis_of_the_borings_own():
    body = BORINGS.example | {"location": None, "thornthwaite_index": -14, "edge_lift": {"y_m": 1}}
    bases = {step.field: step.basis for step in BORINGS.answer(body, explain=True).steps}
    assert [bases["center_lift.e_m"], bases["center_lift.y_m"], bases["edge_lift.y_m"]] == [
        "unverified",
        "derived",
        "given",
    ]


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"flow": {"step": 0.01}}, "flow.step"),
        ({"replacement": {"target_y_m": 1}, "scenarios": {}}, "replacement"),
        ({"ranges": {"samples": 200}, "active_depth": 60}, "ranges.samples"),
        ({"barrier": {"depth": 3}}, "borings"),
    ],
)
def test_too_much_work_in_all_is_refused_before_any_is_done(monkeypatch, options, field):
    monkeypatch.setattr(parameters, "look_up_climate", lambda *_: pytest.fail("the work was started"))
    many = [{"name": f"B-{n}", "layers": [FAT | {"suction_pf": 3 + n / 1000}]} for n in range(1000)]
    with pytest.raises(InputError) as caught:
        BORINGS.answer({**SITE, **options, "borings": many})
    assert caught.value.field == field
