import numpy as np
import pytest
from pytest import approx

from app.core.working import Working
from app.plate.fem.assembly import BandedCholesky
from app.plate.fem.blocks import assemble_band
from app.plate.fem.coarse import CoarsePlate, JoinedPatches
from app.plate.model.slab_model import build_model
from app.plate.request import AnalysisRequest
from app.plate.results.surface import Surface
from tests.plate.cases import EXAMPLE, HOUSE, changed

# No ribs, so four freedoms a node; and a slot inside one column of cells, whose two sides have their own nodes.
SLOT = [[0, 0], [40, 0], [40, 24], [20.1, 24], [20.1, 9], [20.05, 9], [20.05, 24], [0, 24]]
SLOTTED = changed(EXAMPLE, slab__outline=SLOT, mesh_size=1.3)
# A corner traced in small steps, which crowd many fine lines into one coarse element.
STEPS = [[40 - (step + side) / 4, 20 + step / 4] for step in range(16) for side in (0, 1)]
STEPPED = changed(SLOTTED, slab__outline=[[0, 0], [40, 0], *STEPS, [36, 24], [3, 24], [0, 20]], mesh_size=1.5)


@pytest.fixture(scope="module", params=[HOUSE, SLOTTED, STEPPED], ids=["house", "slotted", "stepped"])
def plates(request):
    fine = build_model(AnalysisRequest.model_validate(request.param), Working()).plate
    coarse = CoarsePlate(fine, 72)
    return fine, coarse, np.random.default_rng(0).normal(size=coarse.freedoms.count)


def resistance(stiffness, displacements):
    return sum(part.resistance(displacements) for part in stiffness)


def test_a_coarse_shape_stores_the_same_energy_in_the_fine_mesh(plates):
    fine, coarse, shape = plates
    assert coarse.mesh.count < fine.mesh.count / 4
    expected = resistance(coarse.stiffness, shape)
    found = coarse.gathered(resistance(fine.stiffness, coarse.refined(shape)))
    assert found == approx(expected, abs=1e-6 * np.abs(expected).max())


def test_crowded_lines_in_one_element_do_not_multiply_the_points_in_all(plates):
    fine, coarse, _ = plates
    crossings = coarse._at_crossings
    assert len(crossings.element) * crossings.distinct.shape[1] < 5 * fine.freedoms.count


def test_the_surface_reads_a_tilted_plane_at_nodes_and_between_them(plates):
    fine, *_ = plates
    surface, nodes = Surface(fine), np.zeros((fine.mesh.node_count, fine.freedoms.per_node))
    nodes[fine.mesh.nodes, 0] = fine.mesh.corners[:, [0, 3, 1, 2]] @ [0.03, 0.04]
    nodes[:, 1:3] = 0.03, 0.04
    assert len(fine.mesh.polygons)
    assert surface.deflection(nodes.ravel()) == approx(surface.xy @ [0.03, 0.04], abs=1e-9)
    assert surface.slope(nodes.ravel()) == approx(0.05)


def test_joined_patches_hold_each_point_once_and_move_as_it_does(plates):
    fine, coarse, shape = plates
    points = fine.mesh.over(fine.mesh.everywhere)
    joined = JoinedPatches(coarse, points)
    assert joined.points.weight.sum() == approx(fine.mesh.plan.area)
    assert joined.shapes.times(shape) == approx(joined.regroup(fine.freedoms.at(points).times(coarse.refined(shape))))


@pytest.mark.parametrize("spare", [0, 7])
def test_the_band_is_the_matrix_that_the_blocks_multiply_by(plates, spare):
    fine, *_ = plates
    stiffness = [fine.slab_on_springs(74), *fine.stiffness[1:]]
    displacements = BandedCholesky(assemble_band(stiffness, spare=spare)).solve(fine.loads)
    assert resistance(stiffness, displacements) == approx(fine.loads, abs=1e-8 * np.abs(fine.loads).max())
