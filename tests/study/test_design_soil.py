"""Given soil is laid over a site's in one way, whichever door the job comes through."""

import json

import pytest

from app.calculations import CALCULATIONS
from app.core.working import empty_library
from app.report.cells import text_cell
from app.report.summary.design_values import design_tables
from app.study.catalogue import STUDY
from app.study.pipeline import run_study
from app.study.request import StudyRequest
from app.study.stored import recall_run, recall_study
from app.study.verdict import judge_study
from tests.study.jobs import FAT, HOUSE, LEAN, REPORTED, TOO_LIGHT, critical, site, studied

SITE = site(FAT, FAT, FAT, edition="pti-2008", thornthwaite_index=-25)
CENTER = {"center_lift": {"e_m": 9, "y_m": 3}}
COARSE = {"mesh_size": 6, "most_analyses": 1}


def test_the_site_gives_the_mode_that_is_not_given_through_every_door():
    on_plate = {**HOUSE, "soil": CENTER, "verify_by_plate": True, "plate": COARSE}
    route = CALCULATIONS["slab/design"].answer(on_plate | {"site": SITE})
    assert route.designed_for.edge_lift == route.site.edge_lift and route.designed_for.center_lift.y_m == 3
    for answer in (studied(site=SITE, design=on_plate), studied(design=on_plate | {"site": SITE})):
        assert (answer.design.designed_for, answer.design.checks) == (route.designed_for, route.checks)
        assert answer.analysis.checks == route.verification.checks and answer.analysis.edge_lift
        assert [(each.source, each.y_m_basis) for each in answer.design_values] == [
            ("As given", "given"),
            ("The site", "unverified"),
        ]
        assert answer.design_soil.mounds.center_lift is None and answer.design_soil.mounds.edge_lift


def test_an_analysis_takes_the_other_mode_from_the_site_too():
    slab = {"length": 30, "width": 24, "thickness": 12}
    answer = studied(site=SITE, analysis={"soil": CENTER, "slab": slab, "loads": {"perimeter": 900}, "mesh_size": 6})
    assert answer.design_soil.edge_lift == answer.site.edge_lift and answer.analysis.edge_lift


def test_a_value_is_given_even_where_it_equals_the_sites():
    found = studied(site=SITE).site
    same = {mode: found.lift(mode).model_dump() for mode in REPORTED}
    assert studied(site=SITE, design={**HOUSE, "soil": same}).design_soil_source == "As given."
    assert studied(site=SITE, design=HOUSE).design_soil_source == "From the site."


def test_a_boring_named_like_our_own_words_changes_nothing():
    borings = [{"name": "as given", "layers": SITE["layers"]}]
    answer = studied(edition="pti-2008", site={"thornthwaite_index": 25, "borings": borings})
    assert answer.design_soil_source == "From boring as given."
    assert "e_m and y_m" not in {each.item for each in answer.inputs}


def test_a_given_e_m_stands_in_for_sogads_length_where_it_is_wider_than_the_sites():
    ground = site({**LEAN, "swell_percent": 0.5})
    answer = studied(site=ground, design={**HOUSE, "method": "sogad", "soil": CENTER})
    assert answer.site.effective_swell.unsupported_length < answer.design.designed_for.unsupported_length == 9


def test_fill_keeps_the_active_depth_that_the_dug_out_ground_showed():
    waters = (12, 14, 16, 17, 18, 26, 26.5, 26, 26.5)
    ground = {"thornthwaite_index": -16, "layers": [{"thickness": 2, **FAT, "water_content": each} for each in waters]}
    native, filled = studied(site=ground), studied(site=ground, fill={"depth": 7})
    assert filled.site.active_depth == native.site.active_depth > 7
    assert 0 < filled.design_soil.center_lift.y_m < native.design_soil.center_lift.y_m


def test_a_stored_study_shows_the_soil_that_it_was_really_checked_for():
    body = {"site": SITE, "design": {**HOUSE, "soil": CENTER}}
    request, stored = STUDY.request_model.model_validate(body), json.loads(studied(**body).model_dump_json())

    def modes_checked():
        return list(recall_study(request, STUDY.answer_model.model_validate(stored), empty_library).soil.movements)

    assert modes_checked() == ["center_lift", "edge_lift"]
    # As release 0.2.0 stored it.
    del stored["design_values"]
    assert modes_checked() == ["center_lift"]


def test_an_analysis_on_less_movement_than_the_site_gives_does_not_pass():
    answer = studied(site=SITE, design=HOUSE, analysis={"soil": REPORTED, "mesh_size": 6})
    assert "plate_analysis_uses_less" in critical(answer) and answer.passes is False


def test_a_slab_of_given_sizes_that_fails_comes_with_one_that_passes():
    design = {**HOUSE, "soil": REPORTED}
    failing, sized = studied(design=design | {"slab": TOO_LIGHT}), studied(design=design)
    assert failing.passing_slab == sized.design.slab and sized.passing_slab is None
    assert studied(design=design | {"slab": failing.passing_slab.model_dump()}).passes


@pytest.mark.parametrize("where", ["study", "plate"])
def test_the_plates_fields_can_be_left_out(where):
    design = {**HOUSE, "soil": REPORTED, "verify_by_plate": True, "plate": COARSE | {"mesh_fields": where != "plate"}}
    answer = studied(design=design, mesh_fields=where != "study")
    assert answer.analysis.checks and not answer.analysis.mesh.x and not answer.analysis.edge_lift.fields.deflection


def test_a_comparison_on_less_movement_than_its_own_site_gives_is_warned_of():
    entry = CALCULATIONS["slab/comparison"]
    body = {**HOUSE, "soil": REPORTED, "site": SITE}
    study = recall_run(entry.request_model.model_validate(body), entry.answer(body, explain=True), empty_library)
    assert "calculation_uses_less" in critical(judge_study(study))


def test_an_analysis_says_that_it_leaves_out_the_designs_partition():
    design = {**HOUSE, "soil": REPORTED, "loads": {"perimeter": 1040, "partition": 300}}
    assert "partition_not_analysed" in {
        each.code for each in studied(design=design, analysis={"mesh_size": 6}).warnings
    }


@pytest.mark.parametrize(("edition", "basis"), [("pti-2008", "unverified"), ("wray-1978", "derived")])
def test_an_answer_that_is_sent_on_keeps_its_basis(edition, basis):
    soil = as_json("soil/parameters", SITE | {"edition": edition})
    assert list_bases(soil) == [(basis, basis, "An earlier calculation")] * 2


def as_json(kind, body):
    return json.loads(CALCULATIONS[kind].answer(body).model_dump_json())


def list_bases(soil):
    values = studied(design={**HOUSE, "soil": soil}).design_values
    return [(each.e_m_basis, each.y_m_basis, each.source) for each in values]


UNVERIFIED = ("unverified", "unverified", "An earlier calculation")
TYPED = ("given", "given", "As given")
YEARS = SITE | {"scenarios": {"dry_index": -40, "wet_index": 10}}


def test_an_envelope_of_years_that_is_sent_on_is_not_called_given():
    soil = as_json("soil/parameters", YEARS)
    assert soil["scenarios"]["envelope"]["edge_lift"] != soil["edge_lift"]
    assert list_bases(soil) == [UNVERIFIED, UNVERIFIED]
    (row,) = [each for each in studied(design={**HOUSE, "soil": soil}).inputs if each.item == "e_m and y_m"]
    assert row.standing == "estimated"


def test_a_computed_e_m_beside_a_given_y_m_is_not_called_given():
    soil = as_json("soil/parameters", SITE | {"center_lift": {"y_m": 1}})
    assert list_bases(soil) == [("unverified", "given", "An earlier calculation"), UNVERIFIED]


def test_a_studys_design_soil_that_is_sent_on_keeps_each_basis():
    first = as_json("study", {"site": SITE | CENTER})
    assert list_bases(first["design_soil"]) == [TYPED, UNVERIFIED]


def test_typed_values_beside_a_mound_answer_stay_given():
    clay = as_json("soil/classification", {"liquid_limit": 52, "plastic_limit": 22, "edition": "pti-2008"})
    suction = as_json("soil/equilibrium-suction", {"thornthwaite_index": -10, "edition": "pti-2008"})
    mound = as_json("soil/mound", {"mode": "edge_lift", "classification": clay, "suction": suction})
    assert list_bases(CENTER | {"edge_lift": mound}) == [TYPED, UNVERIFIED]


def test_a_report_does_not_call_an_earlier_effective_swell_given():
    soil = as_json("soil/parameters", site(FAT | {"swell_percent": 2}, edition="pti-2008"))
    request = StudyRequest.model_validate({"design": {**HOUSE, "method": "sogad", "soil": soil}})
    study = run_study(request, empty_library)
    assert [row[2] for row in design_tables(study, judge_study(study))[1].rows] == [
        text_cell("An earlier calculation")
    ] * 2


def test_a_larger_value_typed_over_an_answer_is_not_lost_to_its_envelope():
    soil = as_json("soil/parameters", YEARS)
    envelope = soil["scenarios"]["envelope"]["edge_lift"]
    raised = soil | {"edge_lift": {"e_m": 1, "y_m": envelope["y_m"] + 0.5}}
    designed = CALCULATIONS["slab/design"].answer({**HOUSE, "soil": raised}).designed_for.edge_lift
    assert (designed.e_m, designed.y_m) == (envelope["e_m"], envelope["y_m"] + 0.5)
