import math

import numpy as np
import pytest
from pytest import approx
from scipy import special

from app.floor.stresses.plate_theory import Circles, free_edge_moment, ground_pressure, joint_moments, principal_moments
from tests.floor.cases import floor, severities
from tests.slab.solvers import free_edge_stress

FLOOR = {"thickness": 8, "subgrade_modulus": 150}
AXLE = {"load": 20_000, "wheel_spacing": 36, "contact_area": 25}
JOINTS = {"load_transfer": 0.25, "doweled": True}


def circles(*rows):
    return Circles(*np.array(rows, float).T)


def test_one_post_is_westergaards_interior_load():
    answer = floor(
        **FLOOR,
        elastic_modulus=3e6,
        posts={"load": 9000, "contact_area": 36},
        concentrated_load={"load": 9000, "contact_area": 36},
    )
    assert answer.posts.interior_stress == approx(answer.interior.stress, rel=0.005)
    assert severities(answer)["interior_loads_only"] == severities(answer)["load_taken_alone"] == "caution"


def test_the_moments_are_the_curvatures_of_the_deflection():
    loads, step = circles((0, 0, 5000, 2), (50, 20, 8000, 2)), 0.05
    x, y = np.meshgrid(20 + step * np.arange(-1, 2), 35 + step * np.arange(-1, 2), indexing="ij")
    # The deflection times the plate's rigidity.
    w = sum(
        -p * 30**2 / (2 * np.pi) * special.kei(np.hypot(x - a, y - b) / 30)
        for a, b, p in ((0, 0, 5000), (50, 20, 8000))
    )
    xx, yy, xy = np.diff(w[:, 1], 2)[0], np.diff(w[1], 2)[0], (w[0, 0] + w[2, 2] - w[0, 2] - w[2, 0]) / 4
    tensor = -np.array([[xx + 0.15 * yy, 0.85 * xy], [0.85 * xy, yy + 0.15 * xx]]) / step**2
    greatest, least = principal_moments(loads, np.array([20.0]), np.array([35.0]), 30)
    assert (least[0], greatest[0]) == approx(tuple(np.linalg.eigvalsh(tensor)), rel=1e-3)
    assert ground_pressure(circles((0, 0, 8000, 2)), 30) == approx(8000 / (8 * 30**2), rel=1e-3)


@pytest.mark.parametrize("radius", [2, 9])
def test_a_load_at_a_free_edge_is_that_of_a_half_plane_by_finite_elements(radius):
    L = (3e6 * 6**3 / (12 * (1 - 0.15**2) * 150)) ** 0.25
    moment = joint_moments(circles((0, 0, 15_000, radius)), L, 0)[0]
    assert 6 * moment / 36 == approx(free_edge_stress(15_000, radius, 6, 3e6, 150), rel=2e-3)


def test_a_load_spread_all_over_bends_no_free_edge():
    """This checks the neighbours' moments, near and far, since they must cancel."""
    edges = np.append(0, np.geomspace(0.002, 10, 300))
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    moments = free_edge_moment(*np.meshgrid(middles, middles), np.zeros(1)) * np.outer(widths, widths)
    assert abs(moments.sum()) < 0.005 * np.abs(moments).sum()


def test_a_joint_halves_at_best_what_a_free_edge_gets_from_loads_along_it():
    wheels = circles((0, 0, 9000, 3), (40, 0, 9000, 3))
    assert joint_moments(wheels, 30, 0.25) == approx(0.75 * joint_moments(wheels, 30, 0))


def test_an_axle_is_its_wheels_however_they_are_turned():
    dual = floor(**FLOOR, joints=JOINTS, axle=AXLE | {"dual_spacing": 12}).axle
    for angle, same in ((math.pi / 2, ("interior_stress", "joint_stress")), (0.6, ("interior_stress",))):
        wheels = [
            {"x": at * math.cos(angle), "y": 7 + at * math.sin(angle), "load": 5000, "contact_area": 25}
            for at in (-2, -1, 1, 2)
        ]
        placed = floor(**FLOOR, joints=JOINTS, loads=wheels).loads
        assert [getattr(placed, name) for name in same] == approx([getattr(dual, name) for name in same], rel=1e-3)
    assert dual.stress < floor(**FLOOR, joints=JOINTS, axle=AXLE).axle.stress


def test_a_truck_takes_the_next_ratings_heaviest_axle_and_closest_wheels():
    answer = floor(**FLOOR, axle={"truck_capacity": 9000, "tire_pressure": 200})
    same = floor(**FLOOR, axle={"load": 23_800, "wheel_spacing": 37, "contact_area": 23_800 / 2 / 200})
    assert answer.axle == same.axle
    assert "standard_truck" in severities(answer)


def test_repetitions_set_the_axles_safety_factor():
    request = FLOOR | {"modulus_of_rupture": 600, "axle": AXLE | {"repetitions": 30_927}}
    assert floor(**request).axle.allowable_stress == approx(0.60 * 600, abs=0.1)
    sized = floor(**request | {"thickness": None}).axle
    assert sized.allowable_repetitions >= 30_927


def test_posts_that_stand_close_punch_together_and_a_joint_halves_the_bearing():
    rack = {"load": 10_000, "contact_area": 25, "short_spacing": 42}
    apart, close = (
        {check.name: check for check in floor(**FLOOR, modulus_of_rupture=600, **more).checks}
        for more in ({"posts": rack}, {"posts": rack | {"back_to_back": 12}, "joints": JOINTS})
    )
    assert (apart["posts_punching"].demand, close["posts_punching"].demand) == approx(
        (10_000 / (8 * 52), 20_000 / (8 * 31))
    )
    assert (apart["posts_bearing"].capacity, close["posts_bearing"].capacity) == approx((2520, 1260))


def test_load_transfer_with_no_dowels_is_critical():
    assert (
        severities(floor(**FLOOR, axle=AXLE, joints={"load_transfer": 0.25}))["load_transfer_needs_dowels"]
        == "critical"
    )
