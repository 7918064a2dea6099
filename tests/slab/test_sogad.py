"""The derived equations against finite element beams that know nothing of them."""

import numpy as np
import pytest
from pytest import approx

from tests.slab.cases import HOUSE, check, codes, design, with_slab
from tests.slab.solvers import beam, curvature, navier_long_moment_ratio

THICKNESS, WALL = 12, 1000
STIFFNESS = 1.5e6 * THICKNESS**3  # of a 1 ft strip
DEAD, LOAD = 150 / 12, 190 / 12  # lb/in


def sogad(length, width, bearing=None, **soil):
    slab = {"length": length, "width": width, "thickness": THICKNESS, "tendons_long": 12, "tendons_short": 12}
    return design(
        HOUSE, True, method="sogad", soil=soil, slab=slab, loads={"perimeter": WALL}, allowable_bearing=bearing
    )


def test_edge_lift_case_1_is_the_simple_span_that_sags_by_the_effective_swell():
    answer = sogad(120, 100, effective_swell=0.3)
    response = answer.rectangles[0].long.edge_lift
    span = 12 * response.deflection_distance
    nodes = np.linspace(0, span, 201)
    sag, reactions = beam(nodes, STIFFNESS, lambda x: LOAD + 0 * x, supports=(0, 200))
    assert (response.sogad_case, sag.max(), response.deflection) == (1, approx(0.3), approx(0.3))
    assert 12_000 * response.moment == approx(STIFFNESS * curvature(nodes, sag).max(), rel=1e-3)
    assert 1000 * response.shear == approx(reactions[0])
    assert check(answer, "deflection", "edge_lift", "long").capacity == approx(span / 960)


def once_clear(answer, way):
    """The paper's moment, shear and deflection at the full swell, from the working."""
    return [step.value for step in answer.steps if "once clear" in step.name and f"{way} direction" in step.name]


def test_edge_lift_case_2_is_a_simple_span_times_r_but_the_span_alone_governs_on_the_way_there():
    answer = sogad(24, 16, effective_swell=2)
    nodes = np.linspace(0, 192, 201)
    sag, reactions = beam(nodes, STIFFNESS, lambda x: LOAD + 0 * x, supports=(0, 200))
    response = answer.rectangles[0].short.edge_lift
    expected = (STIFFNESS * curvature(nodes, sag).max() / 12_000, reactions[0] / 1000, sag.max())
    assert once_clear(answer, "short") == approx([0.65 * each for each in expected], rel=1e-3)
    assert (response.moment, response.shear, response.deflection) == approx(expected, rel=1e-3)
    assert (response.sogad_case, "slab_spans_clear" in codes(answer)) == (2, True)


@pytest.mark.parametrize(("length", "width"), [(45, 30), (16, 80)])
def test_once_the_short_way_spans_clear_the_slab_is_one_plate(length, width):
    answer, span = sogad(length, width, effective_swell=3), min(length, width)
    long, short = once_clear(answer, "long"), once_clear(answer, "short")
    assert long[0] == approx(navier_long_moment_ratio(max(length, width) / span) * 190 * span**2 / 8000, rel=2e-3)
    assert long[1:] == short[1:]
    assert answer.unchecked == ["center_lift", "bearing", "lifted_edge_bearing"]


@pytest.mark.parametrize(("length", "width", "swell"), [(120, 100, 0.3), (30, 20, 0.3), (30, 20, 2)])
def test_the_inertia_needed_is_the_least_that_meets_the_deflection_limit(length, width, swell):
    span = sogad(length, width, effective_swell=swell).rectangles[0].short
    needed = (span.edge_lift.required_inertia / span.width) ** (1 / 3)
    for thickness, passes in ((1.001 * needed, True), (0.999 * needed, False)):
        # Lighter concrete keeps the load as it was.
        slab = {"length": length, "width": width, "thickness": thickness, "unit_weight": 150 * THICKNESS / thickness}
        answer = design(
            HOUSE, method="sogad", soil={"effective_swell": swell}, slab=slab | {"tendons_long": 9, "tendons_short": 9}
        )
        assert check(answer, "deflection", "edge_lift", "short").passes is passes


def overhanging(length, cantilever):
    nodes = np.unique(np.concatenate([np.linspace(0, length, 97), [cantilever, length - cantilever]]).round(6))
    supports = [np.abs(nodes - at).argmin() for at in (cantilever, length - cantilever)]

    def load(x):
        return np.where((x < cantilever) | (x > length - cantilever), LOAD, DEAD)

    deflection, reactions = beam(nodes, STIFFNESS, load, WALL, supports)
    return nodes, deflection, reactions[supports[0]] - DEAD * (length / 2 - cantilever)


def test_edge_drop_case_1_is_a_beam_that_overhangs_both_supports():
    response = sogad(24, 16, unsupported_length=4).rectangles[0].short.center_lift
    nodes, deflection, shear = overhanging(192, 48)
    middle_moment = -STIFFNESS * curvature(nodes, deflection)[len(nodes) // 2]
    assert (response.sogad_case, response.deflection, 1000 * response.shear) == (
        1,
        approx(deflection[0]),
        approx(shear),
    )
    assert 12_000 * response.moment == approx(middle_moment + DEAD * 96**2 / 8, rel=1e-3)


def test_a_long_back_span_is_given_the_most_rotation_that_any_span_has():
    response = sogad(120, 100, unsupported_length=4).rectangles[0].long.center_lift
    assert response.deflection == approx(max(overhanging(length, 48)[1][0] for length in range(144, 400, 12)), rel=2e-3)


def test_edge_drop_case_2_leaves_just_enough_soil_to_bear_the_slab():
    answer = sogad(30, 12, bearing=1500, unsupported_length=7)
    response = answer.rectangles[0].short.center_lift
    cantilever = response.deflection_distance / 2
    assert (2 * WALL + 190 * 12) / (12 - 2 * cantilever) == approx(1500)
    assert response.deflection == approx(overhanging(144, 12 * cantilever)[1][0], rel=1e-4)
    assert (response.sogad_case, answer.rectangles[0].long.center_lift.sogad_case) == (2, 1)
    assert "unsupported_length_shortened" in codes(answer)


def test_soil_that_does_not_move_fails_no_deflection_check():
    answer = sogad(40, 30, effective_swell=0, unsupported_length=0)
    assert [each.passes for each in answer.checks if each.mode] == [True] * 16


@pytest.mark.parametrize(
    ("form", "ribs"),
    [
        ("uniform", {}),
        ("ribbed", {"rib_tendons": {"per_rib_long": 2, "per_rib_short": 2, "profile": "straight"}, "rib_width": 14}),
    ],
)
def test_sogad_sizes_either_form_and_gives_the_other(form, ribs):
    request = HOUSE | {"method": "sogad", "superstructure": "wood_frame"}
    request |= {"soil": {"effective_swell": 0.25, "center_lift": {"e_m": 3, "y_m": 1}}}
    answer = design(request, slab=HOUSE["slab"] | ribs)
    other = design(request, slab=answer.equivalent.model_dump())
    assert (answer.passes, answer.slab.form, other.slab.form != answer.slab.form) == (True, form, True)
    assert all(
        getattr(other.rectangles[0], way).inertia >= getattr(answer.rectangles[0], way).inertia
        for way in ("long", "short")
    )
    assert {"sogad_derived", "unsupported_length_default"} <= codes(answer)


@pytest.mark.parametrize("slab", [{"thickness": 14}, {"rib_depth": 30, "ribs_long": 3, "ribs_short": 7}])
def test_no_check_of_a_slab_eases_as_the_swell_grows(slab):
    request = with_slab(HOUSE, tendons_long=12, tendons_short=20, **slab) | {"method": "sogad"}
    answers = [design(request, soil={"effective_swell": swell}) for swell in np.geomspace(0.02, 5, 16)]
    ratios = np.array([[each.ratio for each in answer.checks] for answer in answers])
    assert {answer.rectangles[0].short.edge_lift.sogad_case for answer in answers} == {1, 2}
    assert (np.diff(ratios, axis=0) >= -1e-9).all()


def test_more_swell_never_buys_a_lighter_slab():
    request = with_slab(HOUSE, form="ribbed", ribs_long=4, ribs_short=6) | {"method": "sogad", "size_rib_tendons": True}
    answers = [design(request, soil={"effective_swell": swell}) for swell in (0.2, 0.5, 1, 3)]
    costs = [answer.quantities.cost for answer in answers]
    assert all(answer.passes for answer in answers) and costs == sorted(costs)
    assert any("Effective shrink is not used" in warning.message for warning in answers[0].warnings)


def test_where_no_uniform_slab_passes_ribs_with_tendons_are_offered():
    request = with_slab(HOUSE, length=56, width=42) | {"method": "sogad", "soil": {"effective_swell": 0.6}}
    answer = design(request)
    assert (answer.passes, answer.sizing.remedies[0].settings) == (
        False,
        {"slab.form": "ribbed", "size_rib_tendons": True},
    )
    assert design(with_slab(request, form="ribbed"), size_rib_tendons=True).passes
