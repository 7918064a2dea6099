import numpy as np
import pytest
import shapely
from pytest import approx

from app.plate.fem.assembly import BandedCholesky
from app.plate.fem.geometry import list_segments
from app.plate.fem.mesh import Mesh
from app.plate.fem.mesh_lines import MeshLines
from app.plate.support.boussinesq import Pads
from tests.plate.cases import HOUSE, LEVEL, NO_LOAD, analyse, box, changed, field_at, figures, moved, result

PLAN = shapely.Polygon([(0, 0), (97, 11), (120, 84), (50, 41), (7, 96)], [[(20, 20), (33, 22), (25, 39)]])
LINES = MeshLines(np.linspace(0, 120, 11), np.linspace(0, 96, 9))


def test_cut_cells_integrate_the_plan_exactly():
    mesh = Mesh(PLAN, LINES)
    points = mesh.over(mesh.everywhere)
    assert points.weight.sum() == approx(PLAN.area, rel=1e-12)
    assert np.tensordot(points.weight, points.xy) / PLAN.area == approx(PLAN.centroid.coords[0], rel=1e-12)
    assert mesh.along(list_segments(PLAN.boundary)).points.weight.sum() == approx(PLAN.length, rel=1e-9)


def test_a_region_is_integrated_where_it_meets_the_plan():
    mesh, region = Mesh(PLAN, LINES), shapely.Point(40, 30).buffer(31)
    assert mesh.over(mesh.within(region)).weight.sum() == approx(PLAN.intersection(region).area, rel=1e-12)


def test_the_sides_of_a_slot_narrower_than_an_element_move_apart():
    """A load on one arm of a fork that is joined 28 ft away hardly moves the other."""
    fork = [[0, 0], [40, 0], [40, 9.3], [10, 10.3], [10, 10.5], [40, 9.5], [40, 20], [0, 20]]
    loads = {**NO_LOAD, "points": [{"at": [38, 8], "force": 3000}]}
    answer = analyse(
        {
            "soil": LEVEL,
            "subgrade_modulus": 74,
            "slab": {"outline": fork, "thickness": 6},
            "loads": loads,
            "mesh_size": 2,
        }
    )
    weight_alone = 75 / 144 / 74
    assert field_at(answer, 40, 9.3) > 3 * weight_alone
    assert field_at(answer, 40, 9.5) == approx(weight_alone, rel=0.01)


def test_the_fields_triangles_cover_the_slab_in_the_callers_coordinates():
    body = moved(HOUSE, 20, (500, -70))
    answer = analyse(body)
    triangles = shapely.polygons(np.column_stack([answer.mesh.x, answer.mesh.y])[np.array(answer.mesh.triangles)])
    slab = shapely.Polygon(body["slab"]["outline"], [body["slab"]["openings"][0]["outline"]])
    assert shapely.area(triangles).sum() == approx(slab.area)
    assert shapely.union_all(triangles).symmetric_difference(slab).area < 1e-3
    assert len(answer.center_lift.fields.pressure) == len(answer.edge_lift.fields.contact) == len(answer.mesh.x)


@pytest.mark.parametrize(
    "body",
    [
        changed(HOUSE, procedure="enhanced-pti"),
        changed(
            HOUSE, soil_model="half_space", subgrade_modulus=None, soil_regions=None, mesh_size=4, soil__edge_lift=None
        ),
    ],
    ids=["enhanced-pti", "half-space"],
)
def test_the_answer_does_not_depend_on_how_the_plan_is_placed(body):
    assert figures(analyse(moved(body, 113, (2e6, 7e6), mirror=True))) == approx(figures(analyse(body)), rel=2e-3)


@pytest.mark.parametrize("angle", [17, 60, 120])
def test_a_load_settles_which_way_the_mesh_runs_on_a_regular_hexagon(angle):
    angles = np.radians(np.arange(6) * 60)
    outline = (15 * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()
    loads = {"perimeter": 500, "points": [{"at": [9, 2], "force": 9000}]}
    body = {"soil": LEVEL, "slab": {"outline": outline, "thickness": 8}, "loads": loads, "mesh_size": 3}
    assert figures(analyse(moved(body, angle))) == approx(figures(analyse(body)), rel=1e-6)


def test_coordinates_rounded_as_a_survey_rounds_them_change_little():
    body = {"soil": HOUSE["soil"], "slab": {"outline": box(0, 0, 40, 24), "thickness": 10}, "loads": {"perimeter": 900}}
    rounded = moved(body, 31)
    rounded["slab"]["outline"] = np.round(rounded["slab"]["outline"], 2).tolist()
    assert figures(analyse(rounded)) == approx(figures(analyse(body)), rel=0.01)


def test_a_large_slab_takes_a_coarser_mesh_and_says_when_it_is_too_coarse():
    body = {"soil": LEVEL, "slab": {"length": 400, "width": 300, "thickness": 4}, "loads": NO_LOAD}
    answer = analyse(body)
    assert answer.mesh.size == 7.25
    assert "coarse_mesh" in {warning.code for warning in answer.warnings}
    assert result(answer).max_deflection == approx(50 / 144 / 5, rel=1e-4)


def test_a_slab_no_wider_than_an_element_still_stands():
    answer = analyse(
        {"soil": LEVEL, "slab": {"length": 100, "width": 3, "thickness": 6}, "loads": NO_LOAD, "mesh_size": 25}
    )
    assert result(answer).max_deflection == approx(75 / 144 / 5, rel=1e-4)


def test_the_mean_inverse_distance_within_a_square_and_between_distant_ones():
    matrix = Pads(np.array([shapely.box(0, 0, 2, 2), shapely.box(100, 0, 102, 2)])).mean_inverse_distances()
    within_a_unit_square = 4 * np.arcsinh(1) - 4 * (np.sqrt(2) - 1) / 3
    assert matrix == approx(np.array([[within_a_unit_square / 2, 0.01], [0.01, within_a_unit_square / 2]]), rel=0.01)


def test_the_factorisations_solve_and_refuse_what_is_not_positive_definite():
    matrix, loads = np.array([[4.0, 1, 0], [1, 3, -1], [0, -1, 2]]), np.array([1.0, 2, 3])
    assert BandedCholesky(np.array([[4.0, 1], [3, -1], [2, 0]])).solve(loads) == approx(np.linalg.solve(matrix, loads))
    with pytest.raises(np.linalg.LinAlgError):
        BandedCholesky(np.array([[1.0, 2], [1, 0]]))
