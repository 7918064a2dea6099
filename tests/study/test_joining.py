"""A study's parts are those of the routes, each run on the results before it."""

import io
import json
import pickle

import ezdxf
import pytest
from pytest import approx

from app.core.working import empty_library
from app.study.attachments import encode_attachment
from app.study.pipeline import run_study
from app.study.request import StudyRequest
from tests.helpers import answered, refused
from tests.report.documents import CLIMATE
from tests.study.jobs import FAT, HOUSE, LAB, LEAN, PLAN, REPORTED, TOO_LIGHT, critical, site, studied

PLACE = {"site": {"location": "Houston, TX"}, "edition": "pti-2008"}
UNCHECKED = {"verify_by_plate": False}


def as_form(client, request, route="/v1/study", **files):
    sent = {name: (path.name, path.read_bytes()) for name, path in files.items()}
    return client.post(route, data={"request": json.dumps(request)}, files=sent)


def test_files_give_what_the_separate_routes_give(client):
    study = answered(as_form(client, {**PLACE, "design": UNCHECKED}, lab=LAB, plan=PLAN))
    soil = answered(client.post("/v1/lab/parameters?place=Houston, TX&edition=pti-2008", content=LAB.read_bytes()))
    outline = answered(client.post("/v1/slab/outline", content=PLAN.read_bytes()))["slab"]["outline"]
    house = {"slab": {"outline": outline}, "loads": {"perimeter": 1200}, "allowable_bearing": 1500}
    design = answered(client.post("/v1/slab/design", json={"edition": "pti-2008", "soil": soil, **house}))
    assert [study["design_soil"][mode] for mode in REPORTED] == [soil[mode] for mode in REPORTED]
    assert (study["design"]["slab"], study["design"]["checks"]) == (design["slab"], design["checks"])
    assert {each["code"] for each in design["warnings"]} <= {each["code"] for each in study["warnings"]}
    assert study["verdict"]["outcome"] == "review" and study["warnings"][0]["code"] == "loads_assumed"


def test_a_form_is_the_json_that_it_stands_for(client):
    as_json = {**PLACE, "lab": encode_attachment(LAB.name, LAB.read_bytes())}
    assert answered(as_form(client, PLACE, lab=LAB)) == answered(client.post("/v1/study", json=as_json))
    report = as_form(client, {**PLACE, "project": {"name": "Lot"}}, "/v1/reports?format=xlsx&detail=summary", lab=LAB)
    assert report.content.startswith(b"PK")


def test_a_slab_from_a_drawing_is_checked_as_a_plate_and_its_loads_are_not_called_given():
    answer = studied(explain=True, plan=PLAN, design={"soil": REPORTED, "plate": {"mesh_size": 4, "most_analyses": 1}})
    assert {step.equation for step in answer.steps if step.symbol == "q_allow"} == {"assumed"}
    assert answer.analysis.checks == answer.design.verification.checks
    assert "the plate analysis" in answer.verdict.reason
    assert {each.item: each.standing for each in answer.inputs}["Loads"] == "assumed"


@pytest.mark.parametrize(
    ("parts", "outcome", "passes"),
    [
        ({"site": site(LEAN)}, "no_slab", None),
        ({"design": {**HOUSE, "soil": REPORTED}}, "passes", True),
        ({"design": {**HOUSE, "soil": REPORTED, "allowable_bearing": None}}, "review", True),
        ({"design": {**HOUSE, "soil": REPORTED, "slab": TOO_LIGHT}}, "fails", False),
        ({"floor": {"thickness": 4, "subgrade_modulus": 50, "aisle": {"load": 3000}}}, "fails", False),
    ],
)
def test_the_verdict(parts, outcome, passes):
    answer = studied(**parts)
    assert (answer.verdict.outcome, answer.passes) == (outcome, passes)


def test_a_slab_that_passes_for_too_little_movement_does_not_pass():
    answer = studied(site=site(FAT, thornthwaite_index=-16), design={**HOUSE, "soil": REPORTED})
    assert (answer.design.passes, answer.passes) == (True, False)
    assert critical(answer)[0] == "slab_design_uses_less" and answer.design_soil_source == "As given."


def test_the_slab_is_designed_for_the_worst_year():
    answer = studied(site=site(LEAN, location="Austin, TX", scenarios={}), design=HOUSE)
    envelope = answer.site.scenarios.envelope
    assert envelope.center_lift != answer.site.center_lift
    assert answer.design.designed_for.center_lift == answer.design_soil.center_lift == envelope.center_lift


def test_fill_is_the_top_layer_of_every_boring():
    on_fill = studied(edition="pti-2008", site=site(LEAN, FAT), fill={"depth": 2})
    layers = [{"thickness": 2, "non_plastic": True}, {"thickness": 3, **LEAN}, {"thickness": 5, **FAT}]
    by_hand = studied(edition="pti-2008", site={"thornthwaite_index": 25, "layers": layers})
    assert on_fill.design_soil == by_hand.design_soil
    assert on_fill.recommendations[0].in_design_soil


def test_untested_ground_under_fill_keeps_the_clay_that_was_dug_out():
    sites = (site(FAT, below, thornthwaite_index=0) for below in ({}, FAT))
    untested, tested = (studied(edition="pti-2008", site=each, fill={"depth": 5}) for each in sites)
    assert untested.design_soil == tested.design_soil and tested.design_soil.center_lift.y_m > 0
    assert "untested_under_fill" in {each.code for each in untested.warnings}


def test_an_earlier_imports_warnings_reach_the_verdict():
    warning = {"code": "free_swell", "message": "The swell may be a free swell.", "severity": "critical"}
    answer = studied(design={**HOUSE, "soil": REPORTED}, imports=[{"name": "lab.csv", "warnings": [warning]}])
    assert (answer.verdict.outcome, critical(answer)) == ("review", ["free_swell"])


def test_sogads_warnings_are_only_notes_where_the_slab_is_by_another_method():
    def severity(**design):
        answer = studied(site=site({**LEAN, "swell_percent": 1}), design=HOUSE | design)
        return next(each.severity for each in answer.warnings if each.code == "illustrative_bands")

    assert (severity(), severity(method="sogad")) == ("note", "caution")


def test_the_same_job_in_si():
    us = studied(edition="pti-2008", lab=LAB, site={"location": "Dallas, TX"})
    si = studied(edition="pti-2008", lab=LAB, site={"location": "Dallas, TX"}, units="si").model_dump()
    assert si["design_soil"]["center_lift"]["y_m"] == approx(25.4 * us.design_soil.center_lift.y_m)
    sent_on = studied(design={**HOUSE, "soil": si["design_soil"]}).design_soil
    assert si["legend"]["design_soil.edge_lift.y_m"] == "mm"
    assert sent_on.edge_lift.y_m == approx(us.design_soil.edge_lift.y_m)
    assert si["sensitivity"][0]["center_lift"]["high"] == approx(25.4 * us.sensitivity[0].center_lift.high)
    assert not any(unit in str([si["inputs"], si["recommendations"], si["methods"]]) for unit in (" ft", " in in "))


def test_borings_are_chosen_by_name():
    answer = studied(**PLACE, lab={**encode_attachment("lab.csv", LAB.read_bytes()), "borings": ["B-2"]})
    assert [boring.name for boring in answer.site.borings] == ["B-2"]


def test_a_request_can_go_to_a_work_process():
    request = StudyRequest.model_validate({"lab": LAB, "plan": PLAN, "design": {"slab": {"thickness": 5}}})
    assert pickle.loads(pickle.dumps(request)) == request


@pytest.mark.parametrize(
    ("request_", "files", "field"),
    [
        ({}, {"lab": LAB}, "site.location"),
        (PLACE, {"lab": PLAN}, "lab"),
        ({"design": {"soil": REPORTED}}, {"plan": LAB}, "plan"),
        ({**PLACE, "lab": {"borings": ["B-9"]}}, {"lab": LAB}, "lab.borings.0"),
        ({"site": site(FAT)}, {"lab": LAB}, "lab"),
        ({"design": {**HOUSE, "soil": REPORTED}}, {"plan": PLAN}, "plan"),
        ({"design": {"soil": REPORTED, "slab": {"ribs_long": 2}}}, {"plan": PLAN}, "design.slab.ribs_long"),
        ({"design": {"soil": REPORTED, "slab": {"thickness": 1}}}, {"plan": PLAN}, "design.slab.thickness"),
        (PLACE, {"file": LAB}, "file"),
        ([], {"lab": LAB}, "request"),
    ],
)
def test_a_form_names_its_fault(client, request_, files, field):
    assert list(refused(as_form(client, request_, **files))) == [field]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "site"),
        ({**PLACE, "lab": {"content": "not base64!"}}, "lab.content"),
        ({**PLACE, "lab": str(LAB)}, "lab"),
        ({"design": {"soil": REPORTED, "slab": {"thickness": 4}}}, "design.slab.length"),
        ({"site": REPORTED, "fill": {"depth": 2}}, "fill"),
    ],
)
def test_json_names_its_fault(client, body, field):
    assert list(refused(client.post("/v1/study", json=body))) == [field]


def test_it_says_when_an_untested_boring_sets_the_design_values():
    borings = [
        {"name": "A", "layers": site(LEAN, LEAN)["layers"]},
        {"name": "B", "layers": site({}, {}, FAT)["layers"]},
    ]
    answer = studied(edition="pti-2008", site={"thornthwaite_index": 25, "borings": borings})
    said = next(each.message for each in answer.warnings if each.code == "governing_boring_untested")
    assert "from B," in said and f"at most {answer.site.borings[0].parameters.center_lift.y_m:.2f} in" in said
    assert len({"governing_boring_untested", "active_zone_untested"} & set(critical(answer))) == 1


def test_the_seasonal_model_can_take_the_sites_layers_and_be_designed_for():
    cycle = {"wet_suction_pf": 2.8, "dry_suction_pf": 4.4, "refinement": 0.5}
    joined = studied(site=site(LEAN), seasonal={**cycle, "diffusivity": 0.002}, design_for="seasonal", design=HOUSE)
    alone = studied(seasonal={**cycle, "layers": site({**LEAN, "diffusivity": 0.002})["layers"]})
    assert joined.design.designed_for.center_lift == joined.design_soil.center_lift == alone.seasonal.center_lift


def test_the_weathers_index_can_win_over_the_maps():
    answer = studied(climate=CLIMATE, index_from_climate=True, site=site(LEAN, location="Seattle, WA"))
    assert answer.site.thornthwaite_index == answer.climate.index < 0


def test_a_drawings_openings_are_never_dropped_in_silence():
    drawing, text = ezdxf.readfile(PLAN), io.StringIO()
    drawing.modelspace().add_lwpolyline(
        [(100, 100), (160, 100), (160, 160), (100, 160)], close=True, dxfattribs={"layer": "SLAB"}
    )
    drawing.write(text)
    plan = encode_attachment("court.dxf", text.getvalue().encode())
    assert "openings_not_checked" in critical(studied(plan=plan, design={"soil": REPORTED, **UNCHECKED}))
    checked = studied(plan=plan, design={"soil": REPORTED, "plate": {"mesh_size": 4, "most_analyses": 1}})
    assert len(checked.analysis.plan.openings) == 1


def test_an_inside_corner_that_no_plate_checked_is_never_a_plain_pass():
    answer = studied(plan=PLAN, design={**HOUSE, "slab": {}, "soil": REPORTED, **UNCHECKED})
    assert (answer.verdict.outcome, critical(answer)) == ("review", ["corners_not_checked"])
    assert answer.verdict.reason.endswith("It was not analysed as a plate.")


def test_a_warning_names_only_fields_that_were_sent():
    def fields(**parts):
        return {field for warning in studied(**parts).warnings for field in warning.fields}

    assert {field for field in fields(site=site(LEAN, LEAN), fill={"depth": 2}) if "layers" in field} == {"site.layers"}
    assert not any("borings" in field for field in fields(**PLACE, lab=LAB))


@pytest.mark.parametrize(("own", "on_plate"), [({}, "assumed"), ({"allowable_bearing": 3000}, "as given")])
def test_a_bearing_is_called_assumed_in_just_the_parts_that_did_not_give_it(own, on_plate):
    design = {"slab": {"length": 30, "width": 24}, "soil": REPORTED}
    study = run_study(StudyRequest(design=design, analysis={"mesh_size": 6, **own}), empty_library)
    design, analysis = ({step.equation for step in part.steps if step.symbol == "q_allow"} for part in study.parts)
    assert (design, analysis) == ({"assumed"}, {on_plate})
    assert ("allowable_bearing" in study.assumed["analysis"]) == (not own)


def test_a_slabs_own_site_is_kept_and_not_put_together_again(monkeypatch):
    monkeypatch.setattr("app.site.calculation.settle_layers", None)
    study = run_study(StudyRequest(design=HOUSE | {"site": site(LEAN, LEAN)}), empty_library)
    assert study.site_result.answer is study.design.answer.site
    assert study.design_soil.center_lift == study.design.answer.designed_for.center_lift
