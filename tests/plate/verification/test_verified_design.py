"""A verified slab passes when it is sent back to each route, and one that cannot pass says what to do."""

import pytest
import shapely
from pytest import approx

from app.calculations import CALCULATIONS
from app.plate.verification.answer import DesignAnswer
from tests.helpers import answered, refused
from tests.plate.cases import analyse, box, changed, moved

ROUTE = "/v1/slab/design"
MESH = 2.5
L_SHAPE = [[0, 0], [44, 0], [44, 20], [26, 20], [26, 34], [0, 34]]
CHAMFERED = [[0, 0], [34, 0], [40, 6], [40, 28], [0, 28]]
SHARED = {
    "edition": "pti-2008",
    "soil": {"center_lift": {"e_m": 8, "y_m": 0.8}, "edge_lift": {"e_m": 4.5, "y_m": 0.9}},
    "loads": {"perimeter": 1000},
    "allowable_bearing": 1500,
    "superstructure": "brick_veneer",
}
HOUSE = SHARED | {"slab": {"outline": L_SHAPE}, "verify_by_plate": True, "plate": {"mesh_size": MESH}}
MILD = changed(HOUSE, soil__edge_lift={"e_m": 4.5, "y_m": 0.15})


def design(body):
    return CALCULATIONS["slab/design"].answer(body)


def critical(answer):
    return {warning.code: warning for warning in answer.warnings if warning.severity == "critical"}


def test_a_slab_that_the_plate_fails_is_stiffened_until_each_route_passes_it(client):
    answer = answered(client.post(ROUTE, params={"explain": True}, json=HOUSE))
    found, alone = answer["verification"], design(SHARED | {"slab": HOUSE["slab"]})
    assert alone.passes and not analyse(SHARED | {"slab": alone.slab, "mesh_size": MESH}).passes
    assert answer["passes"] and found["outcome"] == "stiffened" and 1 < found["analyses"] <= 10
    assert "stiffened_for_plate" in {warning["code"] for warning in answer["warnings"]}
    assert not answer["unchecked"] and "critical" not in {warning["severity"] for warning in answer["warnings"]}

    again = SHARED | {"slab": answer["slab"]}
    plate = answered(client.post("/v1/slab/analysis", json=again | {"mesh_size": MESH}))
    assert plate["passes"] and plate["governing"]["ratio"] == approx(found["governing"]["ratio"])
    checked = design(again)
    assert checked.passes and checked.sizing is None
    assert client.post("/v1/slab/comparison", json=again).status_code == 200
    assert 0 < found["added"]["cost"] == approx(checked.quantities.cost - alone.quantities.cost)
    assert found["changes"] and all(change["before"] != change["after"] for change in found["changes"])

    assert DesignAnswer.model_validate(answer).model_dump(mode="json") == answer
    assert all(step["kind"] for step in answer["steps"])


def test_a_slab_that_the_plate_passes_is_the_equations_own():
    body = changed(MILD, slab={"length": 40, "width": 28})
    answer = design(body)
    found = answer.verification
    assert (found.outcome, found.analyses, found.added.cost) == ("passed", 1, 0)
    assert answer.slab.model_dump() == design(SHARED | {"soil": body["soil"], "slab": body["slab"]}).slab.model_dump()


def test_the_search_stops_at_its_limit_and_says_so():
    answer = design(changed(HOUSE, plate__most_analyses=1))
    assert not answer.passes and all(check.passes for check in answer.checks)
    assert (answer.verification.outcome, answer.verification.analyses) == ("analysis_limit", 1)
    assert "limit of 1" in critical(answer)["plate_fails"].message


def test_given_sizes_are_checked_and_never_changed():
    slab = design(SHARED | {"slab": HOUSE["slab"]}).slab.model_dump()
    answer = design(HOUSE | {"slab": slab})
    assert answer.slab.model_dump() == slab
    assert not answer.passes and answer.verification.outcome == "no_stiffer_slab"
    assert critical(answer)["plate_fails"].fields == ["slab.rib_depth"]


def test_a_sloping_edge_gets_its_rib_and_the_quantities_are_the_true_outlines():
    answer = design(changed(MILD, slab={"outline": CHAMFERED}))
    plan = answer.verification.plan
    ribs = shapely.union_all([shapely.LineString([rib.start, rib.end]).buffer(0.501) for rib in plan.ribs])
    assert answer.passes and ribs.covers(shapely.LinearRing(CHAMFERED))
    assert "outline_squared" in {warning.code for warning in answer.warnings}
    weighed = analyse(changed(SHARED, slab=answer.slab.model_dump(), loads={"perimeter": 0, "live": 0}, mesh_size=4))
    assert answer.quantities.concrete_volume * 27 * 150 == approx(weighed.center_lift.total_load, rel=2e-3)


def test_turning_a_house_changes_neither_the_slab_nor_the_verdict():
    body = changed(MILD, slab={"outline": CHAMFERED}, loads__points=[{"at": [17, 11], "force": 6000}])
    square = design(body)
    for placing in ({"angle": 90}, {"angle": 31, "shift": (2.1e6, 1.37e7)}, {"mirror": True}):
        turned = design(moved(body, **placing))
        assert turned.passes == square.passes
        assert turned.quantities.cost == approx(square.quantities.cost, rel=1e-4)
        assert turned.verification.governing.ratio == approx(square.verification.governing.ratio, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("decimals", [3, 6])
@pytest.mark.parametrize("angle", [17, 60])
def test_rounding_the_corners_of_a_turned_house_changes_none_of_its_ratios(angle, decimals):
    body = moved(changed(MILD, plate={"mesh_size": 5}), angle, (70, 20))
    corners = [[round(value, decimals) for value in corner] for corner in body["slab"]["outline"]]
    exact, rounded = design(body), design(changed(body, slab__outline=corners))
    assert exact.passes and rounded.passes
    assert rounded.verification.governing.ratio == approx(exact.verification.governing.ratio, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("angle", "askew"), [(0, 0), (31, 0), (31, 0.2)])
def test_a_pinned_rib_stays_in_place_on_a_chamfered_house_however_it_is_turned(angle, askew):
    # The first corner is the pivot of the grid, and straightening an edge moves it.
    outline = [[askew, 0], *CHAMFERED[1:]]
    body = moved(changed(MILD, slab={"outline": outline}, plate={"mesh_size": 5, "most_analyses": 1}), angle, (50, 9))
    pin = body["slab"]["outline"][0][0] - askew + 9
    answer = design(changed(body, slab__grid_angle=angle, slab__pinned_ribs_short=[pin]))
    line = shapely.LineString(moved({"outline": [[9, 0], [9, 28]]}, angle, (50, 9))["outline"])
    gaps = [shapely.LineString([rib.start, rib.end]).hausdorff_distance(line) for rib in answer.layout.ribs]
    assert min(gaps) < 1e-6


@pytest.mark.slow
def test_a_pinned_rib_keeps_its_way_when_straightening_makes_a_square_house_longer_the_other_way():
    slab = {"outline": [[0, 0], [30.2, 0], [30, 30.15], [0, 30.15]], "pinned_ribs_long": [7]}
    answer = design(changed(MILD, slab=slab, plate={"mesh_size": 5, "most_analyses": 1}))
    assert any(rib.start[1] == rib.end[1] == 7 for rib in answer.layout.ribs)
    assert not any(rib.start[0] == rib.end[0] == 7 for rib in answer.layout.ribs)


def test_ribs_go_under_heavy_loads_and_around_an_opening():
    hole, post, wall = box(16, 11, 24, 17), [9, 22], [[31, 1], [31, 27]]
    body = changed(MILD, slab={"length": 40, "width": 28, "openings": [{"outline": hole}]})
    loads = {"points": [{"at": post, "force": 9000}], "lines": [{"start": wall[0], "end": wall[1], "load": 1200}]}
    answer = design(changed(body, loads=body["loads"] | loads))
    ribs = shapely.MultiLineString([[rib.start, rib.end] for rib in answer.layout.ribs]).buffer(0.49, cap_style="flat")
    assert answer.passes and not answer.unchecked
    assert ribs.covers(shapely.Point(post)) and ribs.covers(shapely.LineString(wall))
    assert not ribs.intersects(shapely.Polygon(hole))
    concrete = 27 * 150 * answer.quantities.concrete_volume
    assert answer.total_load > concrete + 136 * 1000 + 40 * 40 * 28 + 9000 + 26 * 1200


def test_si_gives_the_same_slab():
    us = design(HOUSE)
    body = CALCULATIONS["slab/design"].request_model.model_validate(HOUSE)
    metric = body.model_copy(update={"units": "si", "soil": body.soil.model_copy(update={"units": "si"})})
    si = design(metric.model_dump(mode="json", exclude_unset=True))
    ratios = [[trial.governing.ratio for trial in each.verification.trials] for each in (si, us)]
    assert ratios[0] == approx(ratios[1]) and "m³" in si.verification.summary


def test_ribs_that_lap_at_a_jog_share_a_strip():
    jogged = [[0, 0], [30, 0], [30, 24], [15, 24], [15, 27], [0, 27]]
    answer = design(changed(MILD, slab={"outline": jogged}))
    strips = analyse(SHARED | {"slab": answer.slab.model_dump(), "mesh_size": MESH}).center_lift.strips
    assert answer.passes and [strip.start[1] for strip in strips if strip.direction == "long"][-1] == approx(25)


def test_the_designs_rules_serve_the_plate_too():
    answer = design(changed(MILD, slab={"length": 30, "width": 24}, rules={"allowable_shear": "wray-1978"}))
    checks = [check for check in (*answer.checks, *answer.verification.checks) if check.name == "shear"]
    assert [check.capacity for check in checks] == approx([1.5 * 3000**0.5] * 8)


def test_written_out_defaults_are_no_settings():
    assert design(SHARED | {"slab": {"length": 30, "width": 24}, "plate": {"subgrade_modulus": 74}}).passes


def test_a_given_subgrade_modulus_serves_the_plate_too():
    body = changed(MILD, slab={"length": 30, "width": 24}, subgrade_modulus=20)
    assert design(body).verification.subgrade_modulus == 20
    assert design(changed(body, plate__subgrade_modulus=90)).verification.subgrade_modulus == 90


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"verify_by_plate": False}, "plate", "without the plate check"),
        ({"verify_by_plate": False, "plate": None, "slab__outline": CHAMFERED}, "slab.outline", "plate check"),
        ({"verify_by_plate": None, "slab__openings": [{"outline": box(5, 5, 9, 9)}]}, "slab.openings", "plate check"),
        ({"verify_by_plate": None, "loads__points": [{"at": [5, 5], "force": 1}]}, "loads.points", "plate check"),
        ({"loads__points": [{"at": [40, 30], "force": 9000}]}, "loads.points.0.at", "not on the slab"),
        ({"slab__openings": [{"outline": box(20, 15, 30, 25)}]}, "slab.openings.0", "inside the outline"),
        ({"plate__mesh_size": 0.1}, "plate.mesh_size", "nodes"),
        ({"method": "sogad", "soil": {"effective_swell": 1}}, "soil.center_lift", "needs e_m and y_m"),
    ],
)
def test_what_cannot_be_checked_is_refused_by_its_field(client, changes, field, words):
    assert words in refused(client.post(ROUTE, json=changed(HOUSE, **changes)))[field]


def test_where_no_slab_passes_the_y_m_that_is_offered_does():
    body = changed(
        HOUSE,
        slab={"length": 44, "width": 34},
        bounds={"max_rib_depth": 20},
        size_rib_tendons=False,
        subgrade_modulus=74,
    )
    answer = design(changed(body, soil__edge_lift={"e_m": 4.5, "y_m": 0.6}, soil__center_lift={"e_m": 6, "y_m": 0.5}))
    found = answer.verification
    assert not answer.passes and found.outcome == "no_stiffer_slab" and found.analyses <= 10
    assert f"y_m of {found.tolerable_y_m:g} in" in critical(answer)["plate_fails"].message
    treated = {"edge_lift": {"e_m": 4.5, "y_m": found.tolerable_y_m}}
    assert analyse(
        SHARED | {"slab": answer.slab.model_dump(), "soil": treated, "mesh_size": MESH, "subgrade_modulus": 74}
    ).passes


def test_a_drawing_that_is_a_hair_off_square_gets_the_square_ones_slab():
    askew = [[0, 0.03], [44, -0.03], [44.05, 20], [26, 20], [26, 34.02], [0, 33.98]]
    answer, square = (design(changed(MILD, slab__outline=outline)) for outline in (askew, L_SHAPE))
    assert "outline_straightened" in {warning.code for warning in answer.warnings}
    assert answer.verification.governing.ratio == approx(square.verification.governing.ratio, rel=0.01)


def test_the_lightest_wall_governs_edge_lift_on_the_plate():
    body = changed(HOUSE, slab=design(SHARED | {"slab": {"length": 40, "width": 28}}).slab.model_dump())
    ratios = [
        max(check.ratio for check in design(body | {"loads": loads}).verification.checks if check.mode == "edge_lift")
        for loads in ({"perimeter": 1000}, {"perimeter": 1000, "least_perimeter": 300}, {"perimeter": 300})
    ]
    assert ratios[0] < ratios[1] == approx(ratios[2])
