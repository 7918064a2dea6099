"""The ground and the movement that a site hands on, and the one way of putting fill on it."""

import pytest
from pytest import approx

from app.core.sourced import Origin, Sourced
from app.core.working import empty_library
from app.site.calculation import recall_site, try_site
from app.site.ground.fill import SelectFill
from app.site.options import ReplacementOptions
from tests.site.sites import FAT, LEAN, SAND, deep, on_site, parameters, severity, y_m

# Dry down to 12 ft, and constant below.
DRIED = [deep(FAT, 3, water_content=water) for water in (11, 14, 16, 18, 27, 27.5, 27)]


def test_fill_keeps_the_active_depth_that_the_dug_out_readings_set():
    found = on_site(DRIED, fill=8)
    assert found.grounds[""].active_depth == Sourced(12, Origin.ESTIMATED)
    assert y_m(found.answer) == approx(y_m(parameters(deep(SAND, 8), FAT, active_depth=12)))
    assert min(y_m(found.answer)) > 0
    assert [layer.thickness for layer in found.grounds[""].logged] == [8, 1, 3, 3, 3, 3]


def test_untested_ground_under_fill_keeps_the_limits_of_the_clay_that_was_dug_out():
    found = on_site([deep(FAT, 2), {"thickness": 13}], fill=3)
    assert y_m(found.answer) == approx(y_m(parameters(deep(SAND, 3), FAT)))
    assert (found.answer.layers[1].values_from, severity(found.answer, "untested_under_fill")) == (None, "caution")


def test_a_new_fill_replaces_the_old_one():
    ground = on_site([deep(FAT, 2), LEAN]).grounds[""]
    assert ground.on_fill(SelectFill(depth=5)).on_fill(SelectFill(depth=1)) == ground.on_fill(SelectFill(depth=1))


def test_each_value_names_its_origin_its_basis_and_its_boring():
    found = on_site({"fat": [FAT], "lean": [LEAN]}, edition="pti-2008", edge_lift={"e_m": 5}, suction_pf=3.7)
    center, edge = found.movement["center_lift"], found.movement["edge_lift"]
    assert (center.y_m.boring, center.e_m.boring, center.y_m.origin) == ("fat", "lean", Origin.ESTIMATED)
    assert (edge.e_m, edge.e_m_basis, edge.y_m_basis) == (Sourced(5, Origin.GIVEN), "given", "unverified")
    assert (center.lift, edge.lift) == (found.answer.center_lift, found.answer.edge_lift)
    assert found.grounds["lean"].suction == Sourced(3.7, Origin.GIVEN)


def test_the_movement_to_design_for_is_the_envelope_of_the_years():
    found = on_site([FAT], scenarios={"dry_index": -16})
    center = found.movement.center_lift
    assert (center.lift, center.other_year) == (found.answer.scenarios.envelope.center_lift, True)
    assert (center.e_m_basis, found.normal_year.center_lift.lift) == ("unverified", found.answer.center_lift)


@pytest.mark.parametrize("edition", ["pti-1996", "pti-2008"])
def test_a_stored_answer_and_an_unchanged_trial_give_the_same_records(edition):
    layers = {"A": DRIED, "B": [deep(SAND, 1), {"thickness": 9, "uscs": "CH"}], "none": [{"thickness": 9}]}
    found = on_site(layers, fill=2, edition=edition, scenarios={"dry_index": -20})
    assert recall_site(found.options, found.answer, SelectFill(depth=2)) == found
    assert try_site(found, empty_library).movement == found.movement
    # B has no tested clay of its own.
    assert try_site(found, empty_library, ["B"]).movement.edge_lift.lift == (
        found.answer.borings[1].parameters.scenarios.envelope.edge_lift
    )


def test_a_trial_changes_the_options_or_the_layers():
    found, target = on_site([FAT], edition="pti-2008"), {"target_y_m": 1}
    leaner = try_site(found, empty_library, change_layer=lambda layer, _: {"liquid_limit": layer.liquid_limit - 20})
    assert leaner.movement.edge_lift.lift == parameters(FAT | {"liquid_limit": 52}, edition="pti-2008").edge_lift
    advised = try_site(found, empty_library, replacement=ReplacementOptions(**target)).replacement
    assert advised == parameters(FAT, edition="pti-2008", replacement=target).replacement
