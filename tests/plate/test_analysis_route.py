import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.plate.analysis import AnalysisAnswer
from tests.helpers import answered, refused, warning_codes
from tests.plate.cases import BOTH_MODES, EXAMPLE, NO_LOAD, RIBBED, analyse, box, changed, figures

ROUTE = "/v1/slab/analysis"
COARSE = changed(EXAMPLE, mesh_size=4)
L_SHAPE = [[0, 0], [42, 0], [42, 36], [18, 36], [18, 24], [0, 24]]


def test_the_example_is_answered_with_its_working_and_loads_again(client):
    assert CALCULATIONS["slab/analysis"].example == EXAMPLE
    answer = answered(client.post(ROUTE, params={"explain": True}, json=EXAMPLE))
    assert answer["center_lift"]["total_reaction"] == approx(264_960, rel=1e-6)
    assert answer["edge_lift"] is None
    assert "edge_lift_unchecked" in warning_codes(answer)
    assert answer["legend"]["center_lift.fields.pressure"] == "psf"
    assert AnalysisAnswer.model_validate(answer).model_dump(mode="json") == answer
    for step in (step for step in answer["steps"] if step["field"]):
        value = answer
        for name in step["field"].split("."):
            value = value[int(name) if name.isdigit() else name]
        assert value == approx(step["value"])


def test_si_gives_the_same_slab_the_same_answer(client):
    si = {
        "units": "si",
        "procedure": "enhanced-pti",
        "soil": {"center_lift": {"e_m": 1.2192, "y_m": 101.6}},
        "subgrade_modulus": 20.087088,
        "slab": {"outline": box(0, 0, 14.6304, 7.3152), "thickness": 304.8, "unit_weight": 16.494184},
        "loads": {"perimeter": 14.593903, "live": 0},
    }
    metric, us = (answered(client.post(ROUTE, json=body)) for body in (si, EXAMPLE))
    assert metric["center_lift"]["fields"]["deflection"] == approx(
        [25.4 * w for w in us["center_lift"]["fields"]["deflection"]], abs=1e-4
    )
    assert max(metric["mesh"]["x"]) == approx(14.6304)
    assert [check["ratio"] for check in metric["checks"]] == approx(
        [check["ratio"] for check in us["checks"]], rel=1e-5
    )


@pytest.mark.parametrize(
    "slab",
    [
        {"length": 42, "width": 24},
        {"length": 24, "width": 42, "rib_tendons": {}},
        {"length": 42, "width": 24, "form": "uniform"},
        {"length": 42, "width": 24, "rib_positions_long": [0, 9, 24], "rib_positions_short": [0, 12, 30, 42]},
        {"outline": L_SHAPE},
    ],
    ids=["sized", "rib tendons", "uniform", "uneven", "outline"],
)
def test_a_design_answers_slab_goes_in_unchanged(client, slab):
    body = {
        "soil": {"center_lift": {"e_m": 4, "y_m": 0.6}, "edge_lift": {"e_m": 4, "y_m": 0.3}},
        "loads": {"perimeter": 900},
    }
    design = answered(client.post("/v1/slab/design", json={**body, "slab": slab}))
    answer = answered(client.post(ROUTE, json={**body, "slab": design["slab"], "mesh_size": 3}))
    assert answer["center_lift"]["total_load"] == approx(design["total_load"], rel=1e-3)
    if "length" in slab and "form" not in slab:
        for mode in ("center_lift", "edge_lift"):
            for way in ("long", "short"):
                beside = answer[mode][way]["equations"]
                assert beside == approx({name: design[mode][way][name] for name in beside})


def test_a_soil_answer_goes_in_unchanged_and_its_profile_is_the_mound(client):
    soil = answered(client.post("/v1/soil/parameters", json=CALCULATIONS["soil/parameters"].example))
    body = changed(RIBBED, soil=soil, mesh_size=3)
    answer, by_profile = (
        answered(client.post(ROUTE, json=body)),
        analyse(changed(body, soil={"mounds": soil["mounds"]})),
    )
    assert answer["center_lift"]["max_deflection"] == approx(by_profile.center_lift.max_deflection)
    assert warning_codes(soil) <= warning_codes(answer)
    assert "mound_differs" not in warning_codes(answer)


def test_a_designs_models_go_in_from_python():
    design = CALCULATIONS["slab/design"].request_model.model_validate(
        {key: RIBBED[key] for key in ("soil", "slab", "loads")}
    )
    assert figures(analyse({**RIBBED, "slab": design.slab, "loads": design.loads})) == figures(analyse(RIBBED))


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"soil": {}}, "soil", "center lift, edge lift or both"),
        ({"slab__thickness": None}, "slab.thickness", "needed"),
        ({"slab__outline": [[0, 0], [40, 20], [40, 0], [0, 30]]}, "slab.outline", "crosses"),
        ({"slab__openings": [{"outline": box(40, 5, 50, 9)}]}, "slab.openings.0", "inside the outline"),
        ({"slab__ribs": [{"start": [0, 5], "end": [49, 5], "depth": 24}]}, "slab.ribs.0", "outside"),
        ({"slab__ribs": [{"start": [0, 5], "end": [48, 5], "depth": 10}]}, "slab.ribs.0.depth", "thickness"),
        ({"slab__ribs": [{"start": [5, 5], "end": [5, 5], "depth": 20}]}, "slab.ribs.0.end", "from the start"),
        ({"slab__tendons": [{"start": [0, 5], "end": [48, 5], "middle_depth": 20}]}, "slab.tendons.0", "below"),
        ({"loads__points": [{"at": [50, 5], "force": 1}]}, "loads.points.0.at", "not on the slab"),
        ({"loads__lines": [{"start": [50, 5], "end": [60, 5], "load": 1}]}, "loads.lines.0", "not on the slab"),
        ({"soil_regions": [{"outline": box(50, 0, 60, 9), "subgrade_modulus": 9}]}, "soil_regions.0", "not under"),
        ({"soil_model": "half_space"}, "soil_model", "defined on springs"),
        ({"procedure": "mound", "soil_model": "half_space", "subgrade_modulus": 8}, "subgrade_modulus", "no effect"),
        ({"procedure": "mound", "enhanced_pti__gap": 2}, "enhanced_pti", "no effect"),
        ({"procedure": "mound", "mound_shape": "profile"}, "soil.mounds.center_lift", "needs this"),
        ({"enhanced_pti__gap": 20}, "", "overturns"),
    ],
)
def test_bad_input_is_refused_by_its_field(client, changes, field, words):
    assert words in refused(client.post(ROUTE, json=changed(COARSE, **changes)))[field]


@pytest.mark.parametrize(
    ("soil_model", "mesh_size", "limit"), [("springs", 0.25, "15,000"), ("half_space", 0.5, "3,500")]
)
def test_a_model_over_the_node_limit_is_refused_before_it_is_built(client, monkeypatch, soil_model, mesh_size, limit):
    monkeypatch.setattr("app.plate.model.slab_model.Mesh", None)
    body = changed(EXAMPLE, procedure="mound", soil_model=soil_model, mesh_size=mesh_size)
    assert f"is {limit}. Send" in refused(client.post(ROUTE, json=body))["mesh_size"]


def test_an_opening_that_cuts_ribs_and_tendons_is_pointed_out():
    answer = analyse(changed(RIBBED, soil=BOTH_MODES, slab__openings=[{"outline": box(18, 13, 22, 17)}], mesh_size=3))
    assert {"rib_interrupted", "tendon_interrupted"} <= {warning.code for warning in answer.warnings}


def test_a_site_gives_what_its_soil_answer_gives_and_its_mound_is_derived(client):
    site, body = CALCULATIONS["soil/parameters"].example, changed(RIBBED, soil=None, mesh_size=3)
    soil = answered(client.post("/v1/soil/parameters", json=site))
    answer = answered(client.post(ROUTE, params={"explain": True}, json={**body, "site": site}))
    assert [check["ratio"] for check in answer["checks"]] == approx(
        [check.ratio for check in analyse({**body, "soil": soil}).checks]
    )
    assert answer["site"]["center_lift"] == soil["center_lift"]
    assert answer["governing"]["ratio"] == approx(max(check["ratio"] for check in answer["checks"]))
    assert {step["basis"] for step in answer["steps"] if step["name"].startswith("Unloaded soil")} == {"derived"}


def test_a_given_movement_wins_over_the_sites_and_over_its_profile():
    level = {"center_lift": {"e_m": 4, "y_m": 0}}
    body = changed(RIBBED, soil=level, mesh_size=3)
    with_site = analyse({**body, "site": CALCULATIONS["soil/parameters"].example})
    assert with_site.center_lift.max_deflection == approx(analyse(body).center_lift.max_deflection)
    assert with_site.edge_lift is not None


@pytest.mark.parametrize(("y", "is_on_a_rib"), [(15, True), (15.5, True), (15.6, False)])
def test_a_wall_that_overhangs_the_slab_is_judged_by_the_part_that_is_on_it(y, is_on_a_rib):
    wall = {"start": [10, y], "end": [44, y], "load": 1200}
    answer = analyse(changed(RIBBED, loads__lines=[wall], mesh_size=6))
    assert ("slab_under_loads" not in answer.unchecked) == is_on_a_rib


@pytest.mark.parametrize(
    ("changes", "unchecked"),
    [
        ({}, []),
        ({"allowable_bearing": None}, ["bearing"]),
        ({"soil__edge_lift": None}, ["edge_lift"]),
        ({"soil__frost_heave": {"e_m": 4, "y_m": 1}}, ["frost_heave"]),
        ({"loads__points": [{"at": [7, 7], "force": 4000}]}, ["slab_under_loads"]),
        ({"loads__lines": [{"start": [2, 7], "end": [12, 7], "load": 1200}]}, ["slab_under_loads"]),
        ({"loads__areas": [{"outline": [[4, 4], [9, 4], [9, 8], [4, 8]], "pressure": 700}]}, ["slab_under_loads"]),
        ({"loads__areas": [{"outline": [[4, 4], [9, 4], [9, 8], [4, 8]], "pressure": 100}]}, []),
        ({"loads__points": [{"at": [7, 15], "force": 4000}, {"at": [7, 7], "force": 1000}]}, []),
    ],
)
def test_a_slab_that_passes_has_a_critical_warning_for_just_what_is_unchecked(changes, unchecked):
    mild = {"center_lift": {"e_m": 4, "y_m": 0.5}, "edge_lift": {"e_m": 4, "y_m": 0.1}}
    answer = analyse(changed(changed(RIBBED, soil=mild, allowable_bearing=2000, mesh_size=2.5), **changes))
    assert answer.passes and answer.unchecked == unchecked
    assert [w.code for w in answer.warnings if w.severity == "critical"] == [f"{name}_unchecked" for name in unchecked]


def test_edge_lift_reports_the_pressure_under_the_edges_and_has_no_bearing_check():
    """A slab too stiff to bend sinks evenly into a mound that it touches everywhere, so Winkler's law gives p."""
    slab = {"length": 40, "width": 40, "thickness": 48, "creep_modulus": 8e6}
    body = {"soil": {"edge_lift": {"e_m": 4, "y_m": 0.6}}, "edge_lift_exponent": 1, "slab": slab, "loads": NO_LOAD}
    answer = analyse(body | {"allowable_bearing": 800})
    mean_rise = 0.6 * (40**2 - (40**3 - 32**3) / (3 * 8)) / 40**2
    assert answer.edge_lift.edge_pressure == approx(600 + 5 * 144 * (0.6 * 7 / 8 - mean_rise), rel=0.01)
    assert "bearing" not in {check.name for check in answer.checks}
    assert {"lifted_edges_overloaded", "subgrade_modulus_assumed"} <= {warning.code for warning in answer.warnings}


def test_each_procedure_has_its_own_springs_and_others_are_questioned():
    body = changed(COARSE, subgrade_modulus=None)
    assert [analyse(body | {"procedure": name}).subgrade_modulus for name in ("mound", "enhanced-pti")] == [5, 74]
    for modulus, code in ((2, "soft_springs"), (74, "stiff_springs")):
        answer = analyse(body | {"procedure": "mound", "subgrade_modulus": modulus})
        assert code in {warning.code for warning in answer.warnings}


def test_one_bad_field_is_one_error(client):
    assert list(
        refused(client.post(ROUTE, json=changed(COARSE, subgrade_modulus=None, soil__center_lift__e_m=-4)))
    ) == ["soil.center_lift.e_m"]


def test_an_analysis_says_what_it_assumed_and_left_unchecked():
    lift = {"e_m": 4, "y_m": 1}
    body = {"soil": {"edge_lift": lift, "frost_heave": lift}, "slab": {"outline": L_SHAPE, "thickness": 4}}
    answer = analyse(body | {"loads": {"perimeter": 500}, "mesh_size": 6})
    assert answer.unchecked == ["center_lift", "frost_heave", "bearing"]
    assumed = {"superstructure_default", "enclosing_rectangle", "equivalent_ribs"}
    assert assumed | {f"{name}_unchecked" for name in answer.unchecked} <= {each.code for each in answer.warnings}


def test_the_plate_obeys_a_designs_rules():
    def checks(**rules):
        answer = analyse(changed(RIBBED, soil__edge_lift=None, mesh_size=3, rules=rules))
        return {check.name: check for check in answer.checks if check.direction == "long"}

    usual = checks()
    own = checks(allowable_shear="wray-1978", minimum_prestress=90, c_delta={"center_lift": 960}, deduct_friction=False)
    assert own["shear"].capacity == approx(1.5 * 3000**0.5)
    assert own["deflection"].capacity == approx(usual["deflection"].capacity / 2)
    assert own["moment_tension"].demand < usual["moment_tension"].demand
    least = own["minimum_prestress"]
    assert (least.demand, least.capacity) == (90, usual["minimum_prestress"].capacity)


def test_the_fields_can_be_left_out_and_nothing_else_changes():
    whole, short = (analyse(COARSE | {"mesh_fields": wanted}) for wanted in (True, False))
    assert whole.mesh.x and not (short.mesh.x or short.mesh.triangles or short.center_lift.fields.pressure)
    assert (short.checks, short.center_lift.strips) == (whole.checks, whole.center_lift.strips)


def test_a_pass_within_the_elements_error_is_warned_of():
    body = changed(RIBBED, soil__edge_lift=None, soil__center_lift__y_m=0.3, mesh_size=3, c_delta={"center_lift": 100})
    ratio = max(check.ratio for check in analyse(body).checks if check.name == "deflection")
    answer = analyse(body | {"c_delta": {"center_lift": 99 / ratio}})
    assert answer.passes and "near_limit" in {warning.code for warning in answer.warnings}


def test_an_edge_a_little_askew_changes_the_checks_only_a_little():
    square = changed(RIBBED, mesh_size=1.5, slab__length=None, slab__width=None, slab__outline=box(0, 0, 42, 30))
    askew = changed(square, slab__outline=[[0, 0], [42, 0], [41.65, 30], [0, 30]])
    assert analyse(askew).governing.ratio == approx(analyse(square).governing.ratio, rel=0.1)


def test_ribs_that_overlap_are_as_strong_as_one_of_their_joint_width():
    def with_ribs(*ribs):
        drawn = [{"start": [0, y], "end": [42, y], "width": width, "depth": 24} for y, width in ribs]
        return analyse(changed(RIBBED, slab__ribs_long=2, slab__ribs=drawn, mesh_size=3))

    two, one = with_ribs((14.75, 12), (15.25, 12)), with_ribs((15, 18))
    assert two.center_lift.total_load == approx(one.center_lift.total_load)
    assert two.edge_lift.long.deflection == approx(one.edge_lift.long.deflection, rel=0.02)
    assert "ribs_overlap" in {warning.code for warning in two.warnings}
