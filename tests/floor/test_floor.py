import numpy as np
import pytest
from pytest import approx

from app.floor.answer import FloorAnswer
from app.floor.request import FloorRequest
from app.floor.stresses.spread_loads import EXAMPLE_STRESSES, EXAMPLE_THICKNESSES
from tests.floor.cases import floor, severities
from tests.helpers import answered, refused
from tests.slab.solvers import curvature, free_edge_stress, on_springs

POST = {"subgrade_modulus": 150, "concentrated_load": {"load": 15_000, "contact_radius": 4.5}}
GROUND = {"subgrade_modulus": 150}
AXLE = {"load": 22_400, "wheel_spacing": 40, "contact_area": 25}
STRIP = {"length": 200, "residual_prestress": 150}


def test_westergaard_by_hand(client):
    sent = answered(client.post("/v1/slab/floor?explain=true", json=POST | {"thickness": 6}))
    answer = FloorAnswer.model_validate(sent)
    assert answer.radius_of_relative_stiffness == approx(24.63, abs=0.01)
    assert answer.corner.stress == approx(1250 * (1 - (6.364 / 24.635) ** 0.6), abs=0.1)
    assert answer.edge.stress == approx(0.572 * 15_000 / 36 * (2.3345 - 2.5014 - 2.1761 + 5.77), abs=0.1)
    assert answer.passes is False
    assert (answer.steel.crack_control, answer.steel.moment_capacity) == approx(
        (0.36, 4.4 * 569.21 * 6 / 45_000), abs=1e-5
    )
    assert {"corner.stress", "checks.2.ratio", "steel.crack_control"} <= {step.field for step in answer.steps}


def test_the_edge_equation_is_a_fifth_below_plate_theory_and_the_answer_says_so():
    answer = floor(thickness=6, **POST)
    assert free_edge_stress(15_000, 4.5, 6, 3e6, 150) / answer.edge.stress == approx(1.25, abs=0.01)
    assert severities(answer)["edge_stress_low"] == "critical"


@pytest.mark.parametrize("tendons", [None, STRIP, STRIP | {"tendon_spacing": 1.2}])
def test_each_required_thickness_is_the_least_that_passes(tendons):
    request = POST | {"aisle": {"load": 3000}, "post_tensioning": tendons}
    answer = floor(**request)
    needed = {name: getattr(answer, name).required_thickness for name in ("corner", "interior", "edge", "aisle")}
    for name, thickness in needed.items():
        checks = [
            next(c for c in floor(thickness=thickness - less, **request).checks if c.name == name) for less in (0, 0.01)
        ]
        assert [check.passes for check in checks] == [True, False]
    assert 0 <= answer.thickness - max(needed.values()) < 0.25


def test_only_the_positions_that_the_load_can_take_are_checked():
    answer = floor(**POST | {"concentrated_load": {"load": 15_000, "contact_area": 64, "positions": ["interior"]}})
    assert ([check.name for check in answer.checks], answer.passes) == (["interior"], True)
    assert answer.edge.required_thickness > answer.thickness


@pytest.mark.parametrize("width", [3, 5, 12, 30])
def test_the_aisle_moment_is_that_of_a_beam_on_springs(width):
    aisle = floor(thickness=6, subgrade_modulus=100, aisle={"load": 1440, "width": width}).aisle
    nodes, stiffness = np.arange(-480.0, 481, 2), 3e6 * 6**3 / 12
    moments = -stiffness * curvature(nodes, on_springs(nodes, stiffness, lambda x: 10.0 * (abs(x) > 6 * width), 100))
    assert (1000 * aisle.moment, 1000 * aisle.center_moment) == approx((moments.max(), moments[240]), rel=5e-3, abs=1)
    assert aisle.moment <= floor(thickness=6, subgrade_modulus=100, aisle={"load": 1440}).aisle.moment


def test_k_from_the_cbr_comes_with_a_warning_and_a_given_k_wins():
    estimated = floor(thickness=6, cbr=3)
    assert (estimated.subgrade_modulus, estimated.passes) == (approx(232, abs=0.1), None)
    assert set(severities(estimated)) == {"subgrade_modulus_from_cbr"}
    assert floor(thickness=6, cbr=3, subgrade_modulus=90).subgrade_modulus == 90


def test_both_unit_systems_agree():
    us = FloorRequest(
        thickness=7, aisle={"load": 900, "width": 9}, post_tensioning=STRIP | {"tendon_spacing": 2}, **POST
    )
    si = floor(**us.model_copy(update={"units": "si"}).model_dump())
    assert [check.ratio for check in si.checks] == approx([check.ratio for check in floor(**us.model_dump()).checks])
    assert si.model_dump()["steel"]["crack_control"] == approx(0.005 * 177.8 * 1000)


def test_a_load_that_no_floor_carries_says_so():
    answer = floor(subgrade_modulus=5, aisle={"load": 20_000})
    assert (answer.aisle.required_thickness, answer.passes, "nothing_passes" in severities(answer)) == (
        None,
        False,
        True,
    )


@pytest.mark.parametrize(
    ("request_", "field"),
    [
        ({}, "thickness"),
        ({"aisle": {"load": 500}}, "subgrade_modulus"),
        (POST | {"concentrated_load": {"load": 9000}}, "concentrated_load.contact_area"),
        (POST | {"thickness": 4, "concentrated_load": {"load": 9000, "contact_radius": 30}}, "concentrated_load"),
        (GROUND | {"axle": {"load": 9000, "contact_area": 25}}, "axle.wheel_spacing"),
        (GROUND | {"axle": AXLE | {"dual_spacing": 40}}, "axle.dual_spacing"),
        (GROUND | {"loads": [{"x": 0, "y": 0, "load": 9000, "contact_area": 25}] * 2}, "loads"),
        (GROUND | {"wall": {"load": 500, "position": "joint"}}, "joints.load_transfer"),
        (GROUND | {"axle": AXLE, "fibers": {"residual_strength": 50, "method": "yield_line"}}, "fibers.method"),
        ({"thickness": 6, "post_tensioning": {"residual_prestress": 100}}, "post_tensioning.length"),
    ],
)
def test_bad_input_names_its_field(client, request_, field):
    assert list(refused(client.post("/v1/slab/floor", json=request_))) == [field]


def test_the_least_floor_is_the_least_though_thicker_ones_fail():
    request = {"subgrade_modulus": 400, "modulus_of_rupture": 380, "aisle": {"load": 2500, "width": 10}}
    answer = floor(**request)
    [failing] = answer.thicker_that_fail
    edges = (answer.thickness, failing.thinnest, failing.thickest + 0.25)
    verdicts = [floor(thickness=edge - less, **request).passes for edge in edges for less in (0.25, 0)]
    assert verdicts == [False, True, True, False, False, True]
    assert answer.thickness < 8 < failing.thinnest
    assert severities(answer)["thicker_floor_fails"] == "caution"
    assert severities(floor(thickness=failing.thinnest - 0.5, **request))["thicker_floor_fails"] == "critical"


def test_a_floor_too_thin_for_westergaard_is_never_the_least():
    answer = floor(
        subgrade_modulus=300, concentrated_load={"load": 40_000, "contact_radius": 12, "positions": ["corner"]}
    )
    assert answer.checks[0].ratio == approx(1, abs=0.05)
    assert answer.thickness > 10


def test_goods_of_the_worst_width_give_the_variable_layouts_stress():
    request = {"thickness": 8, "subgrade_modulus": 100, "elastic_modulus": 4e6}
    worst = floor(**request, aisle={"load": 1000}).aisle.critical_width
    answer = floor(**request, aisle={"load": 1000, "load_width": 2 * worst}, storage={"load": 1000})
    assert answer.aisle.stress == approx(answer.storage.stress, rel=0.01)


@pytest.mark.parametrize(("position", "at"), [("interior", 300), ("free_edge", 0)])
def test_a_walls_stress_is_that_of_a_beam_on_springs(position, at):
    wall = floor(thickness=6, subgrade_modulus=100, elastic_modulus=3e6, wall={"load": 1200, "position": position}).wall
    nodes, stiffness = np.arange(0, 600, 0.5), 3e6 * 6**3 / 12
    bent = np.diff(on_springs(nodes, stiffness, lambda x: 200.0 * ((x > at) & (x < at + 0.5)), 100), 2) / 0.5**2
    assert wall.stress == approx(6 * stiffness * np.abs(bent).max() / 36, rel=0.02)


def test_each_way_to_k():
    assert floor(thickness=6, plate_test={"pressure": 10, "deflection": 0.08}).subgrade_modulus == approx(125)
    assert floor(thickness=6, resilient_modulus=1940, subgrade_factor=0.25).subgrade_modulus == approx(25)


def test_joints_set_the_thickness_where_the_loads_do_not():
    answer = floor(**GROUND, storage={"load": 200}, joints={"spacing": 18, "panel_width": 11})
    assert (answer.thickness, answer.joints.diamond_plate_thickness, answer.joints.sawcut_depth) == (6, 0.25, 1.5)
    assert [check.name for check in answer.checks if not check.passes] == ["panel_aspect"]
    assert floor(**GROUND, storage={"load": 200}, joints={"spacing": 25}).thickness == 4


def test_insulation_carries_a_fifth_of_its_strength_live_and_a_third_dead():
    answer = floor(**GROUND, thickness=6, storage={"load": 720}, insulation={"compressive_strength": 24})
    found = {check.name: (check.demand, check.capacity) for check in answer.checks}
    assert found["insulation_live"] == approx((5, 4.8))
    assert found["insulation_dead"] == approx((75 / 144, 8))


def test_yield_lines_give_fibers_no_credit_at_a_corner_and_need_ductility():
    few, many = (floor(**POST, thickness=8, fibers={"residual_strength": r, "method": "yield_line"}) for r in (25, 75))
    ratios = {weak.name: strong.ratio / weak.ratio for weak, strong in zip(few.checks, many.checks, strict=True)}
    assert ratios == approx({"corner_yield_lines": 1, "interior_yield_lines": 5 / 7, "edge_yield_lines": 5 / 7})
    assert (severities(few)["fibers_not_ductile"], "fibers_not_ductile" in severities(many)) == ("critical", False)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("dowels_beyond_table", {"thickness": 12, "joints": {"spacing": 15, "doweled": True}}),
        ("outside_fitted_range", {"subgrade_modulus": None, "cbr": 30}),
        ("wide_contact_area", {"concentrated_load": {"load": 5000, "contact_radius": 12}}),
    ],
)
def test_a_warning_follows_its_cause(code, cause):
    quiet = {"thickness": 6, "subgrade_modulus": 150, "storage": {"load": 500}}
    assert code in set(severities(floor(**quiet | cause))) - set(severities(floor(**quiet)))


def test_the_miss_of_the_wri_aisle_example_is_stated_truly_and_is_critical_where_it_would_matter():
    example = {
        "subgrade_modulus": 400,
        "modulus_of_rupture": 380,
        "method": "wri",
        "aisle": {"load": 2500, "width": 10},
    }
    least, printed, light = floor(**example), floor(**example, thickness=8), floor(**example | {"aisle": {"load": 500}})
    assert (least.thickness, round(printed.aisle.stress)) == (EXAMPLE_THICKNESSES[0], EXAMPLE_STRESSES[0])
    assert [severities(each)["aisle_below_wri_chart"] for each in (least, light)] == ["critical", "caution"]
