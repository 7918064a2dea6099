import json
from typing import Annotated

import pytest
from pydantic import ValidationError
from pytest import approx

from app.core import units
from app.core.calculation import run, run_within
from app.core.errors import InputError, field_errors
from app.core.models import Answer, Model, Request
from app.core.units import FEET, INCHES, Feet
from app.files.text import decode, write_csv


class Post(Model):
    height: Annotated[float, FEET("Height.", 1, 10)] = 7
    corners: list[tuple[Feet, Feet]] | None = None


class Fence(Request):
    posts: list[Post]


class Yard(Request):
    fence: Fence


class Tallest(Answer):
    height: Annotated[float, INCHES()]
    posts: list[Post]


def tallest(request, working):
    height = max(post.height for post in request.posts)
    if height > 9:
        raise InputError("posts", f"{FEET.show(height)} is too tall.")
    inputs = {"H": (height, FEET)}
    working.step(
        "h",
        "Height",
        12 * height,
        INCHES,
        equation="12 H",
        inputs=inputs,
        source="-",
        basis="derived",
        kind="choice",
        field="height",
    )
    return Tallest(height=12 * height, posts=request.posts)


@pytest.mark.parametrize(
    ("quantity", "us", "si"),
    [
        (units.PSF, 1, 0.04788026),
        (units.PSI, 1, 0.006894757),
        (units.PCF, 1, 0.1570875),
        (units.PCI, 1, 0.2714471),
        (units.PLF, 1, 0.01459390),
        (units.KIP_FEET, 1, 1.355818),
        (units.KIP_FEET_PER_FOOT, 1, 4.448222),
        (units.CUBIC_YARDS, 1, 0.7645549),
        (units.FAHRENHEIT, 212, 100),
        (units.FAHRENHEIT_DEGREES, 9, 5),
        (units.KIPS_PER_FOOT, 1, 14.59390),
        (units.POUNDS, 1, 0.004448222),
        (units.FEET, 1, 0.3048),
        (units.MILES, 1, 1.609344),
        (units.INCHES, 1, 25.4),
        (units.INCHES_PER_MONTH, 1, 25.4),
        (units.SQUARE_FEET, 1, 0.09290304),
        (units.SQUARE_INCHES, 1, 645.16),
        (units.INCHES_CUBED, 1, 16_387.06),
        (units.INCHES_TO_FOURTH, 1, 416_231.4),
        (units.PF, 3.4, 3.4),
    ],
)
def test_conversion_factors(quantity, us, si):
    """Each follows from 25.4 mm to the inch and 4.448222 N to the pound, to seven figures."""
    assert quantity.to_si(us) == approx(si, rel=1e-6)
    assert quantity.from_si(si) == approx(us, rel=1e-6)


def test_si_values_become_us_and_defaults_stay_us():
    fence = Fence.model_validate({"units": "si", "posts": [{"height": 1.524, "corners": [[0.3048, 3.048]]}, {}]})
    assert [post.height for post in fence.posts] == [5.0, 7]
    assert fence.posts[0].corners == [(1.0, 10.0)]


def test_the_answer_its_legend_and_its_steps_are_in_the_callers_units():
    answer = run(tallest, Fence.model_validate({"units": "si", "posts": [{"height": 2}]}), explain=True)
    sent = answer.model_dump(mode="json")
    assert sent["height"] == approx(2000)
    assert sent["posts"][0]["height"] == 2
    assert sent["legend"] == {"height": "mm", "posts.height": "m", "posts.corners": "m"}
    assert (sent["steps"][0]["value"], sent["steps"][0]["unit"]) == (approx(2000), "mm")
    assert sent["steps"][0]["input_units"] == {"H": "ft"}
    assert Tallest.model_validate(sent).height == approx(answer.height)


def test_a_nested_document_inherits_units_unless_it_names_its_own():
    posts = [{"height": 3.048}]
    assert Yard.model_validate({"units": "si", "fence": {"posts": posts}}).fence.posts[0].height == 10
    assert Yard.model_validate({"units": "si", "fence": {"units": "us", "posts": posts}}).fence.posts[0].height == 3.048


@pytest.mark.parametrize(("outer", "inner"), [("us", "us"), ("us", "si"), ("si", "us"), ("si", "si")])
def test_json_is_written_in_each_documents_own_units_with_or_without_options(outer, inner):
    class Gate(Yard):
        width: Feet

    sent = {"units": outer, "width": 2.0, "fence": {"units": inner, "posts": [{"height": 3.0}]}}
    gate = Gate.model_validate(sent)
    written = json.loads(gate.model_dump_json())
    assert (written["width"], written["fence"]["posts"][0]["height"]) == (2, 3)
    assert written == json.loads(gate.model_dump_json(indent=2))


@pytest.mark.parametrize(
    ("height", "message"),
    [
        (4, "Must be at least 0.3048 m and at most 3.048 m; got 4 m."),
        (float("nan"), "Must be a finite number."),
        (True, "Must be a number, not true or false."),
    ],
)
def test_bad_values_are_refused_in_the_callers_units(height, message):
    with pytest.raises(ValidationError) as caught:
        Fence.model_validate({"units": "si", "posts": [{"height": height}]})
    assert [(error.field, error.message) for error in field_errors(caught.value)] == [("posts.0.height", message)]


def test_an_inner_calculations_error_names_the_outer_path():
    yard = Yard.model_validate({"units": "si", "fence": {"posts": [{"height": 3}]}})
    with pytest.raises(InputError, match=r"fence\.posts: 3 m is too tall"):
        run(lambda request, working: run_within(working, "fence", tallest, request.fence), yard)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_text_is_decoded(encoding):
    assert decode("2 µm".encode(encoding))[0] == "2 µm"


def test_csv_text_cannot_run_and_numbers_stay_numbers():
    assert write_csv([["=1+1", -2.5, 'a "b"']]) == '\'=1+1,-2.5,"a ""b"""\r\n'


@pytest.mark.parametrize(
    ("quantity", "value", "us", "si"),
    [
        (FEET, 8.64, "8.6 ft", "2.63 m"),
        (INCHES, 1.644, "1.64 in", "41.8 mm"),
        (FEET, 0.5, "0.50 ft", "0.15 m"),
    ],
)
def test_a_result_is_rounded_to_what_the_methods_support(quantity, value, us, si):
    with units.messages_in_units("si"):
        in_si = quantity.show_rounded(value)
    assert (quantity.show_rounded(value), in_si) == (us, si)


def test_a_bound_is_inclusive_and_may_stand_alone():
    class Bounded(Model):
        least: Annotated[float, units.PF("", 1)] = 2
        most: Annotated[float, units.PF("", None, 5)] = 2

    assert vars(Bounded(least=1, most=5)) == {"least": 1, "most": 5}
    for outside in ({"least": 0.99}, {"most": 5.01}, {"most": True}):
        with pytest.raises(ValidationError):
            Bounded(**outside)


def test_one_schema_carries_the_looser_bounds_of_both_systems():
    height = Post.model_json_schema()["properties"]["height"]
    assert (height["minimum"], height["maximum"], height["x-unit"]) == (0.3048, 10, {"us": "ft", "si": "m"})
    assert height["description"] == "Height. Unit: ft (us), m (si). Must be at least 1 ft and at most 10 ft."


def test_a_value_exceeds_another_only_by_enough_to_be_shown():
    assert INCHES.exceeds_as_shown(1.236, 1.234) and not INCHES.exceeds_as_shown(1.234, 1.226)
    assert not INCHES.exceeds_as_shown(1.2, 1.3)
    # Printed as 1.0 ft and 1.00 ft.
    assert not FEET.exceeds_as_shown(1.04, 0.996)
