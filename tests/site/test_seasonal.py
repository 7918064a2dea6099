import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from tests.helpers import refused

CLAY = {"thickness": 20, "suction_compression_index": 0.025}
BARE = {"layers": [CLAY], "wet_suction_pf": 3.0, "dry_suction_pf": 4.2}
TREE = {"distance": 5, "depth": 6, "suction_pf": 4.4}


def seasonal(**more):
    return CALCULATIONS["soil/seasonal-movement"].answer(BARE | more)


def codes(answer):
    return {warning.code for warning in answer.warnings}


@pytest.fixture(scope="module")
def bare():
    return seasonal()


def test_a_bare_site_says_what_the_model_is(bare):
    assert codes(bare) == {"diffusion_model", "diffusivity_default"}
    assert bare.center_lift.y_m == approx(bare.edge_lift.y_m)
    assert bare.mounds.center_lift[0].movement == bare.center_lift.y_m


def test_y_m_is_the_envelopes_summed_over_depth():
    found = seasonal(slab_width=120, suction_pf=3.4)
    field = found.suction_field
    edge = next(column for column, distance in enumerate(field.distance) if distance > 0)
    bottom, total = 0, 0
    for row, depth in enumerate(field.depth):
        total += 0.025 * 12 * 2 * (depth - bottom) * (field.dry[edge][row] - field.dry[-1][row])
        bottom += 2 * (depth - bottom)
    assert found.center_lift.y_m == approx(total, rel=0.02)


def test_a_deeper_barrier_lowers_y_m(bare):
    y_m = [bare.center_lift.y_m, *(seasonal(barrier={"depth": depth}).center_lift.y_m for depth in (0.5, 2, 5, 10, 18))]
    assert y_m == sorted(set(y_m), reverse=True)


def test_a_tree_raises_center_lift_the_more_the_nearer_it_is(bare):
    near, far = (seasonal(trees=[TREE | {"distance": distance}]).center_lift.y_m for distance in (5, 15))
    assert near > far > bare.center_lift.y_m
    assert seasonal(trees=[TREE], barrier={"depth": 8}).center_lift.y_m < near / 2


def test_an_apron_lowers_both_modes_and_a_bed_turns_center_lift_to_edge_lift(bare):
    assert seasonal(apron={"width": 5}).edge_lift.y_m < 0.6 * bare.edge_lift.y_m
    watered = seasonal(beds=[{"width": 10, "suction_pf": 2.5}])
    assert watered.edge_lift.y_m > bare.edge_lift.y_m > watered.center_lift.y_m


def test_a_surcharge_at_the_edge_restrains_swelling_and_adds_to_shrinking(bare):
    loaded = seasonal(surcharge={"pressure": 300, "width": 1})
    assert loaded.mounds.center_lift[0].movement + loaded.mounds.edge_lift[0].movement == approx(2 * bare.edge_lift.y_m)
    assert loaded.center_lift.y_m > bare.center_lift.y_m


def test_the_vertical_share_scales_y_m_and_the_threshold_sets_e_m(bare):
    found = seasonal(vertical_share=0.5, e_m_threshold=50)
    assert found.center_lift.y_m == approx(bare.center_lift.y_m / 2)
    inside = [point for point in found.mounds.center_lift if point.distance < found.center_lift.e_m]
    assert inside[-1].movement > found.center_lift.y_m / 2 > found.mounds.center_lift[len(inside)].movement


def test_the_least_barrier_meets_the_target_and_one_step_less_does_not():
    found = seasonal(target_y_m=0.4)
    assert found.target_reached
    assert found.center_lift.y_m <= 0.4 < seasonal(barrier={"depth": found.barrier_depth - 0.25}).center_lift.y_m
    assert seasonal(target_y_m=5).barrier_depth == 0


def test_no_barrier_helps_where_roots_are_under_the_slab():
    found = seasonal(target_y_m=0.4, trees=[TREE | {"distance": -3}])
    assert found.target_reached is False
    assert "target_not_reached" in codes(found)


def test_refining_the_grid_converges():
    coarse, middle, fine = (seasonal(refinement=factor, barrier={"depth": 4}).edge_lift.y_m for factor in (0.5, 1, 2))
    assert abs(fine - middle) < 0.6 * abs(middle - coarse)
    assert middle == approx(fine, rel=0.01)


def test_no_seasons_no_movement():
    found = seasonal(dry_suction_pf=3.0)
    assert (found.center_lift.e_m, found.center_lift.y_m, found.edge_lift.y_m) == (0, 0, 0)


def test_units_and_a_split_layer_change_nothing(bare):
    metric = seasonal(units="si", layers=[CLAY | {"thickness": 6.096}]).model_dump()["edge_lift"]
    assert metric == approx({"e_m": 0.3048 * bare.edge_lift.e_m, "y_m": 25.4 * bare.edge_lift.y_m})
    split = seasonal(layers=[CLAY | {"thickness": 3.3}, CLAY | {"thickness": 16.7}])
    assert split.edge_lift == bare.edge_lift


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"wet_suction_pf": 4.5}, "wet_suction_pf"),
        ({"refinement": 8}, "refinement"),
        ({"barrier": {"depth": 30}}, "barrier.depth"),
        ({"barrier": {"depth": 3}, "target_y_m": 0.5}, "barrier.depth"),
        ({"trees": [TREE | {"suction_pf": 2}]}, "trees.0.suction_pf"),
        ({"apron": {"width": 6}, "beds": [{"width": 4}]}, "beds.0.distance"),
        ({"layers": [{"thickness": 20}]}, "layers.0.plastic_limit"),
    ],
)
def test_bad_input_is_refused_by_field(client, change, field):
    assert list(refused(client.post("/v1/soil/seasonal-movement", json=BARE | change))) == [field]
