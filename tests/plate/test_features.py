"""Regions, supports, pads, moments, slopes and compressible soil."""

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.errors import InputError, field_errors
from app.plate.results.deflection import find_steepest_chord
from tests.plate.cases import HOUSE, LEVEL, NO_LOAD, RIBBED, analyse, box, changed, figures, moved, result
from tests.plate.features import FEATURES, NO_SOIL, PLANK, across, plank

CENTER_LIFT = changed(RIBBED, soil__edge_lift=None, subgrade_modulus=None, allowable_bearing=2000, mesh_size=3)
POST = {"at": [7, 7.5], "force": 9000}
PAD = {"outline": box(5.5, 6, 8.5, 9), "thickness": 14}


def codes(answer):
    return {warning.code for warning in answer.warnings}


@pytest.mark.parametrize("feature", FEATURES)
def test_each_feature_gives_its_closed_form(feature):
    for what, exact, computed in feature():
        assert computed == approx(exact, rel=0.01), what


@pytest.mark.slow
def test_a_ribbed_slab_lowered_all_over_is_the_same_slab():
    lowered = changed(
        CENTER_LIFT, slab__rib_depth=29, slab__regions=[{"outline": box(-1, -1, 50, 50), "drop": 5, "thickness": 6}]
    )
    level = changed(CENTER_LIFT, slab__thickness=6, slab__tendon_depth=2, mesh_size=1.5)
    # The in-plane strains are measured at another level, so the two agree only as the mesh converges.
    assert figures(analyse(lowered | {"mesh_size": 1.5}))[:6] == approx(figures(analyse(level))[:6], rel=0.01)
    assert "step_assumed" in codes(analyse(lowered))


@pytest.mark.slow
def test_a_house_with_everything_does_not_depend_on_how_it_is_placed():
    body = changed(
        HOUSE,
        soil__edge_lift=None,
        mesh_size=3,
        slope_limit=300,
        slab__regions=[{"outline": [[-1, -1], [11, -1], [9, 7], [-1, 7]], "drop": 3, "thickness": 7}],
        supports={"points": [{"at": [46, 26]}], "lines": [{"start": [0, 9], "end": [3, 16], "displacement": 0.4}]},
        loads__areas=[
            {"outline": box(24, 2, 30, 8), "pressure": 0, "start": [24, 2], "end": [30, 8], "end_pressure": 900}
        ],
    )
    # A quarter turn takes a moment about x to one about y, and a mirror in x reverses one about x.
    versions = [
        changed(moved(body, **placing), loads__points=[moved(POST, **placing) | {moment: size}])
        for placing, moment, size in (
            ({}, "moment_x", 9),
            ({"angle": 90}, "moment_y", 9),
            ({"mirror": True}, "moment_x", -9),
        )
    ]
    first, *others = (figures(analyse(version)) for version in versions)
    assert others == [approx(first, rel=1e-3)] * 2


def test_the_slab_lifts_off_a_pier_unless_it_is_tied():
    def reactions(tied):
        pier = {"at": [10, 2], "displacement": 0.5, "tied": tied}
        answer = plank(supports={"points": [pier], "lines": [across(0), across(20)]})
        return [support.reaction for support in result(answer).supports], codes(answer)

    (free, free_codes), (tied, tied_codes) = reactions(False), reactions(True)
    assert free == approx([0, 5760, 5760]) and "support_pulls" not in free_codes
    assert tied[0] < 0 and sum(tied) == approx(11_520) and "support_pulls" in tied_codes


def test_a_pier_under_the_bare_slab_is_checked_for_punching():
    answer = plank(supports={"points": [{"at": [10, 2]}], "lines": [across(0), across(20)]})
    punching = next(check for check in answer.checks if check.name == "punching")
    assert punching.demand == approx(result(answer).supports[0].reaction / (4 * (10 + 12) * (12 - 2)))
    assert punching.capacity == approx(3000**0.5)


def test_a_wall_under_the_slab_between_its_ribs_is_unchecked():
    slab = {"thickness": 4, "ribs": [{"start": [0, 2], "end": [20, 2], "depth": 24}]}
    assert "slab_under_loads" in plank(slab).unchecked and "slab_under_loads" not in plank().unchecked


def test_a_pad_settles_a_heavy_post_and_is_checked():
    body = changed(CENTER_LIFT, loads__points=[POST])
    assert "slab_under_loads" in analyse(body).unchecked
    padded = analyse(changed(body, slab__regions=[PAD]))
    checks = {check.name: check for check in padded.checks}
    assert "slab_under_loads" not in padded.unchecked
    assert checks["pad_bending"].demand == approx(3 * 9000 / 14**2)
    assert checks["pad_bearing"].demand == approx(9000 / 9)
    assert checks["punching"].demand >= 9000 / (4 * (4 + 14) * (14 - 2))
    assert padded.center_lift.total_load - result(analyse(body)).total_load == approx(9 * 10 / 12 * 150)


def test_a_pad_that_is_too_small_punches_through_the_slab():
    body = changed(CENTER_LIFT, loads__points=[POST], slab__regions=[{"outline": box(6.5, 7, 7.5, 8), "thickness": 24}])
    assert {check.name for check in analyse(body).checks if not check.passes} >= {"punching", "pad_bearing"}


def test_a_design_keeps_its_ribs_even_for_a_post_on_a_pad_and_counts_the_pad():
    body = {"soil": {"center_lift": {"e_m": 4, "y_m": 0.5}}, "verify_by_plate": True, "plate": {"mesh_size": 3}}
    body |= {"slab": {"length": 42, "width": 30, "regions": [PAD]}, "loads": {"perimeter": 800, "points": [POST]}}
    answer = CALCULATIONS["slab/design"].answer(body)
    assert answer.passes and "slab_under_loads" not in answer.unchecked
    weighed = analyse({"soil": LEVEL, "slab": answer.slab.model_dump(), "loads": NO_LOAD, "mesh_size": 4})
    assert answer.quantities.concrete_volume * 27 * 150 == approx(result(weighed).total_load, rel=1e-3)
    assert 7.5 not in answer.slab.rib_lines("long") and 7 not in answer.slab.rib_lines("short")


def test_the_steepest_chord_is_the_steepest_of_all_pairs():
    answer = analyse(changed(HOUSE, slope_length=11, mesh_size=3))
    xy = np.column_stack([answer.mesh.x, answer.mesh.y])
    apart = 12 * np.linalg.norm(xy[:, None] - xy, axis=2)
    for mode in (answer.center_lift, answer.edge_lift):
        rises = np.subtract.outer(mode.fields.deflection, mode.fields.deflection)
        assert mode.slope.ratio == approx((rises[apart > 131.99] / apart[apart > 131.99]).max(), rel=1e-4)


def test_the_slope_is_checked_where_a_limit_is_given_and_otherwise_a_steep_one_is_warned_of():
    """The plank's own weight slopes it 1 in 375 at its ends, and 1 in 504 over 8 ft."""
    any_length, over_8_ft = plank(slope_limit=400), plank(slope_limit=400, slope_length=8)
    assert [each.checks[-1].ratio for each in (any_length, over_8_ft)] == approx([400 / 375, 400 / 504], rel=1e-3)
    assert "steep_slope" not in codes(plank()) and "steep_slope" in codes(plank({"thickness": 8}))


@pytest.mark.parametrize("length", [0, 96, 900])
@pytest.mark.parametrize("rise", [0, 1e-6, 3])
def test_the_search_for_the_steepest_chord_finds_what_trying_every_pair_does(length, rise):
    random = np.random.default_rng(length)
    xy = random.uniform(-400, 400, (450, 2))
    w = 2 + rise * (np.sin(xy[:, 0] / 150) * (xy[:, 1] / 400) ** 2 + random.normal(0, 0.02, len(xy)))
    runs = np.linalg.norm(xy[:, None] - xy, axis=2)
    far = runs > max(length - 0.06, 0.06)
    steepest = (np.abs(w[:, None] - w)[far] / runs[far]).max()
    assert find_steepest_chord(xy, w, length).slope == approx(steepest, abs=2e-12)


def test_settlement_is_a_case_of_its_own_unless_the_soil_has_regions():
    body = changed(CENTER_LIFT, soil__settlement=1, slab={"length": 16, "width": 12, "thickness": 8})
    answer = analyse(body)
    assert "settlement" in {check.mode for check in answer.checks} and "settlement" not in answer.unchecked
    assert len(answer.settlement.mesh.x) == len(answer.settlement.fields.deflection)
    assert type(answer).model_validate_json(answer.model_dump_json()).settlement == answer.settlement
    voided = analyse(body | {"soil_regions": [{"outline": box(1, 1, 2, 2), "subgrade_modulus": 0}]})
    assert voided.settlement is None and "settlement_unchecked" in codes(voided)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"slab__regions": [{"outline": box(30, 0, 34, 4), "drop": 2}]}, "slab.regions.0"),
        (
            {"slab__regions": [{"outline": box(0, 0, 4, 4), "thickness": 5}], "slab__tendons_long": 1},
            "slab.regions.0.thickness",
        ),
        ({"supports__points": [{"at": [25, 2]}]}, "supports.points.0.at"),
        ({"supports__lines": [across(0)]}, ""),
        ({"loads__areas": [{"outline": box(0, 0, 4, 4), "pressure": 9, "end_pressure": 0}]}, "loads.areas.0.start"),
        (
            {"loads__areas": [{"outline": box(0, 0, 4, 4), "pressure": 9, "end_pressure": 0, **across(0, end=[2, 0])}]},
            "loads.areas.0.end_pressure",
        ),
        ({"loads__lines": [across(1, end=[1, 9], load=0, moment_x=1)]}, "loads.lines.0"),
        ({"procedure": "enhanced-pti", "soil": {"edge_lift": {"e_m": 4, "y_m": 1}}}, "supports"),
    ],
)
def test_what_cannot_be_modelled_is_refused_by_its_field(changes, field):
    body = NO_SOIL | {"slab": PLANK, "loads": NO_LOAD, "supports": {"lines": [across(0), across(20)]}, "mesh_size": 2}
    with pytest.raises((InputError, ValidationError)) as refusal:
        analyse(changed(body, **changes))
    assert field_errors(refusal.value)[0].field == field
