import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.working import Stored
from tests.helpers import refused

REGION = {
    "units": "si",
    "sac": [{"to_depth": 3.048, "value": 0.5}],
    "ssc": [{"to_depth": 3.048, "value": 0}],
    "profile_depth": 3.048,
    "minimum_effective_swell": 25.4,
}


def swell(*layers, **more):
    body = {"layers": [{"thickness": thickness, "swell_percent": percent} for thickness, percent in layers] or None}
    return CALCULATIONS["soil/effective-swell"].answer(body | more, True, lambda _, name: Stored(name, 2, REGION))


def codes(answer):
    return {warning.code for warning in answer.warnings}


def test_layers_are_cut_at_the_band_limits():
    found = swell((7, 3), (5, 1))
    assert [(part.top, part.bottom, part.layer) for part in found.slices] == [
        (0, 5, 0),
        (5, 7, 0),
        (7, 10, 1),
        (10, 12, 1),
    ]
    assert found.effective_swell == approx(1.8 * 0.9 + 0.72 * 0.6 + 0.36 * 0.6 + 0.24 * 0.25)
    assert codes(found) == {"illustrative_bands"}


def test_the_last_band_goes_on_down_and_its_correction_is_capped_unless_told():
    capped, uncapped = swell((30, 2)), swell((30, 2), cap_correction=False)
    assert (capped.effective_swell, uncapped.effective_swell) == (approx(2.10), approx(1.92 - 2.4 * 0.15))
    assert capped.uncapped_effective_swell == approx(uncapped.effective_swell)
    assert "correction_capped" in codes(capped)
    assert "correction_exceeds_potential" in codes(uncapped)


def test_shrink_has_its_own_bands():
    flat = [{"to_depth": 50, "value": 0.25}]
    layers = [{"thickness": 5, "swell_percent": 2, "shrink_percent": 1}]
    found = swell(layers=layers, shrink_sac=flat, shrink_ssc=flat)
    assert (found.effective_swell, found.effective_shrink) == (approx(1.08), approx(0.3))


def test_the_worst_of_several_profiles_governs_each_movement():
    profiles = [
        {"name": "B-1", "layers": [{"thickness": 5, "swell_percent": 1, "shrink_percent": 3}]},
        {"name": "B-2", "layers": [{"thickness": 5, "swell_percent": 2}]},
    ]
    found = swell(profiles=profiles)
    assert (found.governing_profile, found.effective_swell, found.effective_shrink) == (1, approx(1.08), approx(1.62))
    assert found.profiles[0].effective_swell == approx(0.54)


def test_a_region_sets_bands_depth_and_minimum_and_the_request_wins():
    assert swell((20, 4), region="north").effective_swell == approx(2.4)
    raised = swell((20, 1), region="north")
    assert (raised.effective_swell, codes(raised), raised.versions["region:north"]) == (1, {"regional_minimum"}, "2")
    assert swell((20, 4), region="north", profile_depth=5).effective_swell == approx(1.2)


def test_default_bands_are_the_same_depths_in_si():
    assert swell((6.096, 2), units="si").model_dump()["effective_swell"] == approx(2.10 * 25.4)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "layers"),
        ({"layers": []}, "layers"),
        ({"layers": [{"thickness": 5}]}, "layers.0.swell_percent"),
        ({"layers": [{"thickness": 5280, "swell_percent": 1}]}, "layers.0.thickness"),
        ({"layers": [{"thickness": 400, "swell_percent": 1}] * 13}, "layers"),
        ({"layers": [{"thickness": 5, "swell_percent": 1}], "sac": [{"to_depth": 5, "value": 0.1}] * 2}, "sac"),
        ({"layers": [{"thickness": 5, "swell_percent": 1}], "sac": [{"to_depth": 5, "value": 35}]}, "sac.0.value"),
    ],
)
def test_bad_input_is_refused_by_field(client, body, field):
    assert list(refused(client.post("/v1/soil/effective-swell", json=body))) == [field]
