import numpy as np
import pytest
from pytest import approx

from app.plate.answer import MESH_ERROR
from tests.plate.cases import (
    EXAMPLE,
    HOUSE,
    LEVEL,
    NO_LOAD,
    RIBBED,
    analyse,
    box,
    changed,
    field_at,
    moved,
    result,
    section_at,
    strips_of,
    tee_beam,
)

STRAND = 0.153 * (189_000 - 30_000) / 1000


def across(mode, direction, distance, name):
    return sum(section_at(s, distance, name) * section_at(s, distance, "width") for s in strips_of(mode, direction))


def demand(answer, name, direction):
    return next(check.demand for check in answer.checks if (check.name, check.direction) == (name, direction))


def test_the_strips_of_a_cantilever_add_up_to_statics():
    """3 ft in from the short edge there is no soil: 24 ft of wall, two lengths of side wall and 105 psf hang on it."""
    found = result(analyse(EXAMPLE))
    assert across(found, "long", 3, "moment") == approx(-(24 * 3 + (2 + 0.105 * 24) * 4.5), rel=1e-5)
    assert across(found, "long", 3, "shear") == approx(-(24 + (2 + 0.105 * 24) * 3), rel=1e-5)
    assert found.long.shear == approx((24 + (2 + 0.105 * 24) * 4) / 24, rel=0.06)


@pytest.mark.parametrize("friction", [0, 0.75])
def test_the_strips_carry_the_tendons_force_less_half_the_slabs_friction(friction):
    found = analyse(changed(RIBBED, friction_coefficient=friction)).center_lift
    weight = 0.150 * (42 * 30 * 4 + (3 * 42 + 4 * 30 - 12) * 20) / 12
    assert found.total_load == approx(1000 * weight + 40 * 42 * 30 + 1000 * 144)
    assert across(found, "long", 21, "axial_force") == approx(
        -7 * STRAND + friction * weight / 2, rel=0.02 * friction + 1e-3
    )


def test_each_rib_has_a_strip_and_a_uniform_slab_has_strips_of_at_most_15_ft():
    ribbed, uniform = analyse(RIBBED).center_lift, result(analyse(changed(EXAMPLE, mesh_size=3)))
    assert [strip.start[1] for strip in strips_of(ribbed, "long")] == [0.5, 15, 29.5]
    assert [strip.sections.width[0] for strip in strips_of(ribbed, "long")] == [7.75, 14.5, 7.75]
    assert [strip.sections.width[0] for strip in uniform.strips] == [12] * 6


def test_the_two_wings_of_a_u_are_separate_strips():
    outline = [[0, 0], [48, 0], [48, 30], [36, 30], [36, 15], [12, 15], [12, 30], [0, 30]]
    found = result(analyse(changed(EXAMPLE, slab__outline=outline, procedure="mound", mesh_size=3)))
    assert [(strip.start[0], strip.end[0]) for strip in strips_of(found, "long")] == [(0, 48), (0, 12), (36, 48)]


def test_a_deeper_rib_takes_more_of_the_moment():
    ribs = [{"start": [0, y], "end": [42, y], "depth": depth} for y, depth in ((0.5, 16), (19.5, 30))]
    body = changed(RIBBED, slab={"length": 42, "width": 20, "thickness": 4, "ribs": ribs})
    answer = analyse(body)
    shallow, deep = strips_of(answer.center_lift, "long")
    assert min(deep.sections.moment) < min(shallow.sections.moment) < 0
    assert field_at(answer, 0, 0) > field_at(answer, 0, 20)


def test_an_oblique_rib_has_the_stresses_of_the_same_rib_along_the_grid():
    """Long ribs beside the void turn the grid 30° from the beam, and are too shallow to stiffen anything."""
    straight = tee_beam()
    heading = 2.9 * np.array([1 / np.tan(np.radians(30)), 1])
    decoys = [
        {"start": [x, 0.05], "end": (np.array([x, 0.05]) + heading).tolist(), "depth": 4.001, "width": 4}
        for x in np.arange(0.5, 5, 0.4)
    ]
    answer = analyse(changed(straight, slab__ribs=straight["slab"]["ribs"] + decoys))
    (rib,), beam = result(answer).oblique_ribs, result(analyse(straight)).strips[0]
    for name, distance in (("bottom_stress", 21), ("top_stress", 21), ("shear_stress", 32)):
        assert np.interp(distance, rib.distance, getattr(rib, name)) == approx(
            section_at(beam, distance, name), rel=0.05
        )
    assert demand(answer, "moment_tension", None) == approx(max(rib.bottom_stress), abs=1e-3)


def test_the_checks_settle_as_the_mesh_is_refined():
    coarse, fine = (analyse(changed(HOUSE, mesh_size=size)).checks for size in (2, 1))
    governing = [index for index, check in enumerate(fine) if check.direction and check.ratio > 0.7]
    assert [coarse[index].demand for index in governing] == approx(
        [fine[index].demand for index in governing], rel=0.06
    )


def test_the_peak_beside_a_crossing_rib_does_not_grow_on_finer_elements():
    slab = {"length": 20, "width": 14, "thickness": 4, "rib_depth": 26, "ribs_long": 2, "ribs_short": 4}
    slab |= {"tendons_long": 3, "tendons_short": 4, "rib_tendons": {"per_rib_long": 2, "per_rib_short": 2}}
    body = {"soil": {"center_lift": {"e_m": 5, "y_m": 1.5}}, "subgrade_modulus": 74, "slab": slab}
    usual, fine = (analyse(body | {"loads": {"perimeter": 1500}, "mesh_size": size}).checks for size in (1, 0.5))
    assert max(finer.ratio - check.ratio for check, finer in zip(usual, fine, strict=True)) < MESH_ERROR


def test_deflection_is_checked_over_the_span_that_a_design_uses():
    answer = analyse(changed(EXAMPLE, superstructure="stucco", mesh_size=2))
    check = next(check for check in answer.checks if (check.name, check.direction) == ("deflection", "short"))
    assert check.demand == approx(field_at(answer, 0, 0) - field_at(answer, 0, 12), abs=1e-6)
    assert check.capacity == approx(288 / 360)
    assert result(answer).deflection_ratio == approx(check.demand / 288)


def test_bearing_is_the_load_over_the_area_in_contact():
    answer = analyse(changed(EXAMPLE, allowable_bearing=500, mesh_size=2))
    assert demand(answer, "bearing", None) == approx(264_960 / (11.52 * result(answer).contact_percent))
    assert not answer.passes


def test_every_kind_of_load_is_carried_in_full_and_what_is_off_the_slab_is_named():
    loads = {
        **NO_LOAD,
        "dead": 10,
        "points": [{"at": [20, 10], "force": 1000}, {"at": [3.3, 4.4], "force": 500}],
        "lines": [{"start": [1, 1], "end": [13, 6], "load": 100, "end_load": 300}],
        "areas": [{"outline": box(15, 5, 25, 7.7), "pressure": 100}],
    }
    body = {"soil": LEVEL, "slab": {"outline": box(0, 0, 20, 10), "thickness": 6}, "loads": loads}
    answer = analyse(moved(body, 17))
    assert result(answer).total_load == approx(200 * 85 + 1500 + 13 * 200 + 1350)
    assert answer.warnings[0].message.startswith("1,350 lb of area load 1 is off the slab")


def test_an_edge_rib_is_the_rib_that_a_design_puts_on_each_edge():
    counted = changed(RIBBED, slab__ribs_long=2, slab__ribs_short=2)
    drawn = changed(
        counted, slab__ribs_long=None, slab__ribs_short=None, slab__rib_depth=None, slab__edge_rib={"depth": 24}
    )
    assert [check.demand for check in analyse(drawn).checks] == approx(
        [check.demand for check in analyse(counted).checks]
    )
