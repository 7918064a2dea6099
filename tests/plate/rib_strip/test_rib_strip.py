import itertools

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.plate.rib_strip.cracking import Stage
from app.plate.rib_strip.strip_section import strip_section
from app.plate.support.contact import Clock
from app.slab.shape.section import ribbed_section
from tests.helpers import answered, refused, warning_codes
from tests.plate.cases import changed

ROUTE, ENTRY = "/v1/slab/rib-strip", CALCULATIONS["slab/rib-strip"]
STRIP = changed(ENTRY.example, friction_coefficient=0)
SECTION, FORCE = ribbed_section(480, 4, 40, 24), 9 * 0.153 * 159_000


@pytest.fixture(scope="module")
def center():
    return ENTRY.answer(STRIP).center_lift


def test_it_cracks_at_the_moment_that_beam_theory_gives():
    """In concrete so strong that Hognestad's curve is still almost straight."""
    cracking = ENTRY.answer(changed(STRIP, slab__concrete_strength=12_000, tensile_strength=200)).center_lift.cracking
    force = FORCE * cracking.tendon_stress / 159_000
    moment = SECTION.top_modulus * (force / SECTION.area + 200) + force * (SECTION.centroid - 2)
    assert cracking.moment == approx(moment / 12_000 / 40, rel=0.01)


def test_the_moment_drops_at_the_crack_and_then_rises_more_slowly(center):
    """As Wray (1978) describes his Fig. 61."""
    at = center.curve.index(center.cracking)
    before, (_, cracked, *after) = center.curve[: at + 1], center.curve[at:]
    assert cracked.perimeter_load == center.cracking.perimeter_load
    assert cracked.moment < 0.8 * center.cracking.moment
    assert all(b.deflection > a.deflection for a, b in itertools.pairwise(center.curve))
    slopes = [
        (b.moment - a.moment) / (b.deflection - a.deflection)
        for a, b in ((before[0], before[-1]), (cracked, after[-1]))
    ]
    assert 0 < slopes[1] < slopes[0] / 2
    assert after[-1].tendon_stress > center.cracking.tendon_stress


def test_an_open_crack_holds_its_tendons_force_times_their_lever():
    section = strip_section(ENTRY.request_model.model_validate(changed(STRIP, existing_crack=9)))
    beam = section.beam(Clock())
    beam.balance(Stage(4000 / 12, section.weight, 2 * (1 - beam.soil_distance / 48).clip(0) ** 3))
    stress_block = FORCE / (0.85 * 3000 * 40)
    assert -480 * beam.moment[beam.cracked] == approx([FORCE * (22 - stress_block / 2)], rel=0.02)


def test_uncracked_it_is_hetenyis_beam_loaded_at_its_end():
    slab = {"length": 120, "width": 10, "thickness": 12}
    body = {"soil": {"center_lift": {"e_m": 0, "y_m": 0}}, "slab": slab, "loads": {"perimeter": 300, "live": 100}}
    service = ENTRY.answer(body).center_lift.service
    wave = (5 / (4 * 1.5e6 * 144)) ** 0.25
    assert service.moment == approx(0.3224 * 25 / wave / 1000, rel=0.01)
    assert service.deflection == approx((1 + 0.0670) * 2 * 25 * wave / 5, rel=0.01)


def test_tendons_above_the_centroid_help_in_center_lift_and_hinder_in_edge_lift(center):
    edge = ENTRY.answer(changed(STRIP, soil={"edge_lift": {"e_m": 5, "y_m": 1.2}})).edge_lift
    assert [row.eccentricity for row in center.eccentricities] == approx(
        [0, (SECTION.centroid - 2) / 2, SECTION.centroid - 2]
    )
    assert center.eccentricities[-1].deflection == approx(center.service.deflection, rel=1e-4)
    assert 0 < center.eccentricities[1].reduction < center.eccentricities[2].reduction
    assert edge.eccentricities[2].reduction < edge.eccentricities[1].reduction < 0


def test_steel_in_the_ribs_keeps_up_the_moment_after_an_edge_lift_crack():
    body = changed(STRIP, soil={"edge_lift": {"e_m": 4, "y_m": 1}})
    plain, reinforced = (
        ENTRY.answer(changed(body, bars=bars)).edge_lift for bars in ([], [{"area": 1.2, "depth": 21}])
    )
    assert plain.curve[-1].moment < plain.cracking.moment < reinforced.curve[-1].moment


def test_an_existing_crack_opens_sooner_than_whole_concrete(center):
    heavy = changed(STRIP, loads__perimeter=4000)
    whole = next(point for point in center.curve if point.perimeter_load == 4000)
    cracked = ENTRY.answer(changed(heavy, existing_crack=center.crack_at)).center_lift.service
    assert whole.cracked_length == 0
    assert cracked.deflection > 1.1 * whole.deflection


def test_the_route_answers_and_refuses(client):
    answer = answered(client.post(ROUTE, params={"explain": True}, json=ENTRY.example))
    assert (answer["length"], answer["width"]) == (60, 10)
    assert "cracking_derived" in warning_codes(answer)
    assert ENTRY.answer_model.model_validate(answer).center_lift.cracking
    triangle = changed(STRIP, slab={"outline": [[0, 0], [40, 0], [0, 30]], "thickness": 8})
    assert "rectangle" in refused(client.post(ROUTE, json=triangle))["slab.outline"]
    assert "depth" in refused(client.post(ROUTE, json=changed(STRIP, bars=[{"area": 1, "depth": 30}])))["bars.0.depth"]


def test_the_2008_edition_takes_its_own_soil_answer_and_cracks_as_1996_does():
    site = {"edition": "pti-2008", "thornthwaite_index": -16}
    layer = {"thickness": 10, "liquid_limit": 55, "plastic_limit": 22, "percent_passing_200": 90}
    soil = CALCULATIONS["soil/parameters"].answer({**site, "layers": [layer]}).model_dump(mode="json")
    answer = ENTRY.answer(changed(STRIP, edition="pti-2008", soil=soil), explain=True)
    assert answer.edition == "pti-2008"
    assert next(step.value for step in answer.steps if step.symbol == "f_cr") == approx(7.5 * 3000**0.5)
    assert answer.edge_lift.service.y_m == approx(soil["edge_lift"]["y_m"])


def test_a_strip_that_crushes_or_never_cracks_says_so():
    weak = {"length": 24, "width": 24, "thickness": 3, "concrete_strength": 1500, "tendons_long": 24}
    crushed = ENTRY.answer(changed(STRIP, slab=weak, loads__perimeter=20_000, soil__center_lift__y_m=12))
    level = ENTRY.answer(changed(STRIP, soil={"edge_lift": {"e_m": 4, "y_m": 0}}))
    assert "crushes_in_service" in {warning.code for warning in crushed.warnings}
    assert "no_cracking" in {warning.code for warning in level.warnings}


def test_a_slab_without_tendons_brings_its_own_bars():
    slab = {
        "post_tensioned": False,
        "tendons_long": 0,
        "tendons_short": 0,
        "rib_bars": {"top_area": 1, "bottom_area": 2},
    }
    request = ENTRY.request_model.model_validate(changed(STRIP, slab=STRIP["slab"] | slab))
    assert [(bars.area, bars.depth) for bars in request.list_bars()] == [(1, 3), (2, 20.5)]
