import numpy as np
import pytest
from pytest import approx

from app.core.errors import InputError
from app.soil.heave.calculation import HEAVE

CLAY = {"swell_percent": 4, "swell_test_load": 500, "swell_pressure": 3000, "unit_weight": 120}


def heave(*layers, **request):
    return HEAVE.answer({"layers": list(layers), **request})


def severities(answer):
    return {warning.code: warning.severity for warning in answer.warnings}


@pytest.mark.parametrize("surcharge", [0, 400, 5000])
def test_the_closed_form_is_the_sum_of_thin_slices(surcharge):
    depths = (np.arange(400_000) + 0.5) * 1e-4
    strain = 0.04 / np.log10(6) * np.maximum(np.log10(3000 / (surcharge + 120 * depths)), 0)
    answer = heave({"thickness": 40, **CLAY}, surcharge=surcharge)
    assert answer.heave == approx(12 * strain.sum() * 1e-4, rel=1e-5)
    assert answer.depth == approx(max(3000 - surcharge, 0) / 120)


def test_a_split_layer_changes_nothing():
    whole, split = heave({"thickness": 30, **CLAY}), heave(*[{"thickness": 7.5, **CLAY}] * 4)
    assert (split.heave, split.depth) == approx((whole.heave, whole.depth))


def test_only_the_wetted_depth_heaves():
    answer = heave({"thickness": 4, "swell_percent": 2}, {"thickness": 9, "swell_percent": 1}, wetting_depth=10)
    assert (answer.heave, answer.depth) == approx((48 * 0.02 + 72 * 0.01, 10))
    assert "heave_below_profile" not in severities(answer)


def test_an_untested_layer_takes_the_neighbour_that_swelled_more():
    answer = heave({"thickness": 1, "swell_percent": 1}, {"thickness": 1}, {"thickness": 1, "swell_percent": 3})
    assert [layer.heave for layer in answer.layers] == approx([0.12, 0.36, 0.36])
    assert [layer.tested for layer in answer.layers] == [True, False, True]
    assert {"swell_untested", "heave_below_profile"} <= set(severities(answer))


@pytest.mark.parametrize(
    ("layer", "code"),
    [
        ({"swell_percent": 70}, "swell_implausible"),
        ({"swell_percent": 2, "swell_test_load": 1000}, "swell_test_load_high"),
    ],
)
def test_a_test_that_may_mislead_is_critical(layer, code):
    assert severities(heave({"thickness": 4, **layer}))[code] == "critical"


@pytest.mark.parametrize(
    ("layer", "field"), [({}, "layers"), (CLAY | {"swell_pressure": 400}, "layers.0.swell_pressure")]
)
def test_bad_input_names_its_field(layer, field):
    with pytest.raises(InputError) as caught:
        heave({"thickness": 4, **layer})
    assert caught.value.field == field


def test_a_missing_unit_weight_is_a_light_one_and_is_said():
    layer = {"thickness": 10, "swell_percent": 3, "swell_test_load": 500, "swell_pressure": 4000}
    assumed, heavy = (HEAVE.answer({"layers": [layer | more]}) for more in ({}, {"unit_weight": 130}))
    assert assumed.heave > heavy.heave
    said = [any(each.code == "unit_weight_assumed" for each in found.warnings) for found in (assumed, heavy)]
    assert said == [True, False]
