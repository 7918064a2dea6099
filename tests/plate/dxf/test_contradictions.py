"""Drawings whose likeliest shape or unit is the wrong one. Lengths are in feet."""

import pytest
from pytest import approx

from app.slab.shape.outline import sides
from tests.plate.cases import box
from tests.plate.dxf.test_choice import ELL, ELL_AREA, inset, plan, refusal
from tests.plate.dxf.test_outline import outline, severities


@pytest.mark.parametrize(
    "layers",
    [
        {"WALLS": sides(ELL), "SLAB": [box(90, 0, 114, 24)]},
        {"EDGE_BEAM": [ELL], "SLAB_STEP": [box(0, 0, 22, 22)]},
        {"HOUSE": [ELL], "FOUNDATION_PAD": [inset(ELL, -5)]},
    ],
    ids=["a detached shop", "a garage's step", "the earthworks"],
)
def test_a_layers_name_does_not_make_another_thing_the_slab(layers):
    likeliest = refusal(plan(**layers)).candidates[0]
    assert outline(plan(**layers), candidate=likeliest.id).area == approx(ELL_AREA)


def test_a_named_slab_is_taken_on_its_lot_and_beside_its_apron():
    answer = outline(plan(SLAB=[ELL], SLAB_APRON=[box(0, -20, 22, 0)], LAYER1=[box(-15, -25, 80, 100)]))
    assert answer.area == approx(ELL_AREA)
    assert "critical" not in severities(answer).values()


def test_dimension_lines_that_close_a_larger_loop_are_critical():
    dimension = [((0, 0), (0, -5.3)), ((56, 0), (56, -5.3)), ((-0.3, -5), (56.3, -5))]
    answer = outline(plan(LAYER1=[*sides(ELL), *dimension]))
    assert severities(answer)["open_lines_ignored"] == "critical"
    assert ELL_AREA in [round(each.area) for each in answer.candidates]


def test_a_garages_drop_is_not_quietly_an_opening():
    document = plan(SLAB=[box(0, 0, 60, 40), box(1, 1, 20, 21)])
    assert severities(outline(document))["openings_read"] == "critical"
    assert 2400 in [round(each.area) for each in outline(document).candidates]


def test_a_house_in_feet_that_is_declared_in_metres_is_critical():
    document = plan(units=6, SLAB=[ELL])
    assert severities(outline(document))["implausible_size"] == "critical"
    assert outline(document, drawing_units="ft").area == approx(ELL_AREA)
    assert "critical" not in severities(outline(document, drawing_units="m")).values()


def test_a_hatched_slab_contradicts_a_room_on_another_layer():
    document = plan(LAYER1=[box(0, 0, 22, 22)])
    document.modelspace().add_hatch(dxfattribs={"layer": "SLAB"}).paths.add_polyline_path(ELL)
    assert severities(outline(document))["shape_contradicted"] == "critical"
