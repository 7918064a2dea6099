import pickle

import numpy as np
import pytest
from pytest import approx

from app.core.errors import InputError
from app.plate.support import contact, two_meshes
from tests.plate.cases import EXAMPLE, LEVEL, NO_LOAD, analyse, box, changed, field_at, figures, result

SLAB = changed(EXAMPLE, procedure="mound", mesh_size=2)


def test_the_slab_presses_only_where_it_has_sunk_into_the_mound():
    """The edge comes down onto the mound again, and the middle lifts off it."""
    answer = analyse(changed(SLAB, soil={"center_lift": {"e_m": 6, "y_m": 0.5}}, loads__perimeter=2500))
    x, y, fields = np.array(answer.mesh.x), np.array(answer.mesh.y), answer.center_lift.fields
    drop = 0.5 * (1 - np.minimum.reduce([x, 48 - x, y, 24 - y]) / 6).clip(0) ** 3
    assert fields.pressure == approx(74 * 144 * (fields.deflection - drop).clip(0), abs=0.01)
    assert field_at(answer, 0, 0, "contact")
    assert not field_at(answer, 24, 12, "contact")


def test_a_rigid_slab_sinks_into_an_edge_mound_by_statics():
    """A wedge of height s all round a square holds k (4 B s² c / 2 − 8 s³ c² / 6), with c = e_m / y_m."""
    slab = {"length": 12, "width": 12, "thickness": 48, "creep_modulus": 8e6}
    body = {"soil": {"edge_lift": {"e_m": 4, "y_m": 2}}, "edge_lift_exponent": 1, "slab": slab, "loads": NO_LOAD}
    found = result(analyse({**body, "subgrade_modulus": 20, "mesh_size": 0.5}))
    sunk = 2 - found.max_deflection
    assert 20 * (2 * 144 * sunk**2 * 24 - 4 * sunk**3 * 24**2 / 3) == approx(found.total_load, rel=0.005)


def test_a_given_profile_of_the_same_shape_gives_the_power_laws_answer():
    profile = [{"distance": at, "movement": 4 * (1 - at / 4) ** 3} for at in np.linspace(0, 4, 201)]
    assert figures(analyse(changed(SLAB, soil={"mounds": {"center_lift": profile}}))) == approx(
        figures(analyse(SLAB)), rel=1e-3
    )


def test_a_profile_that_disagrees_with_y_m_is_pointed_out_and_can_be_set_aside():
    body = changed(SLAB, soil__mounds={"center_lift": [{"distance": 0, "movement": 1}, {"distance": 4, "movement": 0}]})
    assert "mound_differs" in {warning.code for warning in analyse(body).warnings}
    assert figures(analyse(changed(body, mound_shape="power"))) == figures(analyse(SLAB))


def test_each_region_has_its_own_springs_and_the_later_lies_on_top():
    regions = [
        {"outline": box(20, -1, 61, 9), "subgrade_modulus": 200},
        {"outline": box(40, -1, 61, 9), "subgrade_modulus": 20},
    ]
    body = {
        "soil": LEVEL,
        "subgrade_modulus": 74,
        "slab": {"length": 60, "width": 8, "thickness": 3},
        "loads": NO_LOAD,
        "soil_regions": regions,
    }
    answer = analyse(changed(body, mesh_size=1))
    assert [field_at(answer, x, 0) for x in (0, 30, 60)] == approx([37.5 / 144 / k for k in (74, 200, 20)], rel=0.01)


def test_a_courtyards_edges_move_and_carry_walls_but_a_pits_do_not():
    pit, courtyard = (
        analyse(changed(SLAB, slab__openings=[{"outline": box(20, 10, 28, 14), "exposed": exposed}]))
        for exposed in (False, True)
    )
    assert result(pit).total_load == approx(264_960 - 32 * 105)
    assert result(courtyard).total_load == approx(264_960 - 32 * 105 + 24 * 1000)
    assert field_at(courtyard, 24, 10, "pressure") == 0 < field_at(courtyard, 24, 10)


def test_the_half_space_takes_no_tension_either():
    found = result(analyse(changed(SLAB, soil_model="half_space", subgrade_modulus=None)))
    assert min(found.fields.pressure) == 0
    assert 30 < found.contact_percent < 90
    assert found.total_reaction == approx(264_960, rel=1e-6)


@pytest.mark.parametrize("mode", ["center_lift", "edge_lift"])
@pytest.mark.parametrize("procedure", ["mound", "enhanced-pti"])
def test_a_void_under_the_whole_slab_is_refused(procedure, mode):
    void = {"outline": box(-1, -1, 49, 25), "subgrade_modulus": 0}
    with pytest.raises(InputError, match="soil_regions: The voids leave no soil"):
        analyse(changed(SLAB, procedure=procedure, soil={mode: {"e_m": 4, "y_m": 1}}, soil_regions=[void]))


def test_a_slab_that_overturns_is_refused():
    with pytest.raises(InputError, match=r"did not converge.*overturns") as refusal:
        analyse(changed(SLAB, soil_regions=[{"outline": box(20, -1, 49, 25), "subgrade_modulus": 0}]))
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


@pytest.mark.parametrize(
    ("limit", "value", "why"),
    [
        ("MOST_ITERATIONS", 1, "still changing"),
        ("MOST_SECONDS", 0, "limit of 0 s"),
        ("EQUILIBRIUM", -1, "miss the loads"),
    ],
)
@pytest.mark.parametrize("small", [0, np.inf], ids=["two meshes", "exact trials"])
def test_an_unconverged_field_is_never_an_answer(monkeypatch, limit, value, why, small):
    monkeypatch.setattr(two_meshes, "SMALL", small)
    monkeypatch.setattr(contact, limit, value)
    with pytest.raises(InputError, match=f"did not converge.*{why}"):
        analyse(SLAB)
