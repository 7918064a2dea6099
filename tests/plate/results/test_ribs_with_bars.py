"""Ribs with bars or stirrups on the plate, against hand calculations of one 12 × 24 in rib under 3 ft of 4 in slab."""

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.errors import InputError
from tests.plate.cases import HOUSE, analyse, changed, result, tee_beam

BARS = {"post_tensioned": False, "rib_bars": {"top_area": 0.88, "bottom_area": 1.32}}
# It spans 498 in under its own 33.3 lb/in.
MOMENT = 384 * 150 / 1728 * 498**2 / 8


def along_the_rib(body):
    answer = analyse(body)
    return answer, {check.name: check for check in answer.checks if check.direction == "long"}


def test_a_rib_with_bars_is_checked_for_strength_and_deflects_as_it_is_cracked():
    (answer, checks), (_, uncracked) = along_the_rib(tee_beam(**BARS)), along_the_rib(tee_beam())
    block = 1.32 * 60_000 / (0.85 * 3000 * 36)
    assert checks["bending_strength"].ratio == approx(
        1.6 * MOMENT / (0.9 * 1.32 * 60_000 * (20.5 - block / 2)), rel=0.01
    )
    assert checks["shear"].demand == approx(1.6 * uncracked["shear"].demand * 24 / 20.5)
    assert checks["shear"].capacity == approx(0.75 * 2 * 3000**0.5)

    # The centroid is 9.5 in down. The bars count as 25.52 in² of concrete, which puts the neutral axis 4.77 in down.
    gross = 36 * 4**3 / 12 + 144 * 7.5**2 + 12 * 20**3 / 12 + 240 * 4.5**2
    cracked = 12 * 4.77**3 / 3 + 96 * (16 / 12 + 2.77**2) + 25.52 * 15.73**2
    first_crack = 7.5 * 3000**0.5 * gross / 14.5
    effective = cracked / (1 - (2 * first_crack / (3 * MOMENT)) ** 2 * (1 - cracked / gross))
    assert checks["deflection"].demand == approx(uncracked["deflection"].demand * gross / effective, rel=0.02)
    codes = {warning.code for warning in answer.warnings}
    assert "cracked_stiffness" in codes and not codes & {"low_prestress", "section_cracks"}


def test_stirrups_add_to_the_shear_strength_of_either_kind_of_rib():
    stirrups, carried = {"stirrups": {"spacing": 10}}, 0.22 * 60_000 / (12 * 10)
    assert along_the_rib(tee_beam(**BARS, **stirrups))[1]["shear"].capacity == approx(0.75 * (2 * 3000**0.5 + carried))
    allowed = 1.7 * 3000**0.5 + 0.75 * carried * 20.5 / (1.6 * 24)
    assert along_the_rib(tee_beam(**stirrups))[1]["shear"].capacity == approx(allowed, rel=1e-3)


def test_oblique_ribs_with_bars_are_checked_too():
    body = changed(HOUSE, slab=HOUSE["slab"] | BARS | {"tendons": []}, soil__edge_lift=None, mesh_size=4)
    assert {check.name for check in result(analyse(body)).checks if check.direction is None} == {
        "bending_strength",
        "shear",
    }


def test_bars_that_are_left_out_are_asked_for():
    with pytest.raises(InputError, match="rib_bars"):
        analyse(tee_beam(post_tensioned=False))


def test_a_design_with_bars_gains_the_steel_that_the_plate_needs():
    body = {"soil": {"center_lift": {"e_m": 9, "y_m": 0.7}}, "edition": "pti-2008", "loads": {"perimeter": 900}}
    body |= {"slab": {"length": 40, "width": 28, "post_tensioned": False}}
    answer = CALCULATIONS["slab/design"].answer(body | {"verify_by_plate": True, "plate": {"mesh_size": 3}})
    assert answer.passes and answer.verification.outcome == "stiffened" and "steel" in answer.verification.summary
    assert analyse(body | {"slab": answer.slab.model_dump(), "mesh_size": 3}).passes
