"""A subdivision from Python and from the command, held against each lot's own study."""

import io
import json
import re
from pathlib import Path

import numpy as np
import pytest
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

import claymound
from app.batches.subdivision_files import read_subdivision, run_subdivision
from app.cli import cli
from app.core.models import MODES
from app.core.working import empty_library
from app.plate.model import reuse
from app.report.foundation import sheets
from app.study.attachments import encode_attachment
from app.subdivision.report import assemble_report, report_lot, write_results
from app.subdivision.request import SubdivisionRequest
from app.subdivision.stages import compose_lot_study
from app.subdivision.type_soil import find_mildest_soil, find_worst_soil
from tests.subdivision.tracts import BY_EQUATIONS, SHARED, draw_two_houses

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = b"""Lot,Plan,Thickness (ft),LL,PL,Potential vertical rise (in),Easting (ft),Northing (ft)
=1,hut,15,32,17,,0,0
2,HUT.dxf,15,34,17,,60,0
3,hut,15,58,22,,120,0
4,hut,15,58,22,7,180,0
5,hut,15,fat,22,,,
6,villa,15,40,18,,,
7,hut,15,20,40,,,
8,hut,15,130,25,,,
"""
SPARE = {"name": "spare", "design": {"slab": {"length": 30, "width": 30}}}


def work_out(sheet, **request):
    job = read_subdivision(sheet, SubdivisionRequest.model_validate(BY_EQUATIONS | request))
    return job, *run_subdivision(job, empty_library)


@pytest.fixture(scope="module")
def tract():
    return work_out(SHEET, types=2, plans=[*BY_EQUATIONS["plans"], SPARE])


def test_each_type_is_for_the_worst_of_its_lots_in_every_value(tract):
    _, answer, _ = tract
    assert [(each.name, each.lots) for each in answer.types] == [("hut-A", ["=1", "2"]), ("hut-B", ["3"])]
    for kind in answer.types:
        lots = [lot for lot in answer.lots if lot.type == kind.name]
        for mode in MODES:
            for name in ("e_m", "y_m"):
                assert getattr(getattr(kind.design_soil, mode), name) == max(
                    getattr(getattr(lot, mode), name) for lot in lots
                )
    light, heavy = (each.quantities.cost for each in answer.types)
    assert answer.cost == pytest.approx(2 * light + heavy)
    assert answer.plans[0].one_type_fewer_costs >= 2 * (heavy - light) - 1e-6 > 0


def test_a_row_that_sums_up_the_lots_is_passed_over_with_a_note():
    sheet = b"Lot,Thickness,LL,PL\n1,15,32,17\nSubtotal,15,,\n2,15,34,17\nAvg.,15,33,17\nTOTAL:,30,,\n"
    _, answer, _ = work_out(sheet, types=1)
    assert answer.summary == "2 lots on 1 type: 2 passing."
    (note,) = (each for each in answer.warnings if each.code == "summary_rows")
    assert all(line in note.message for line in ("line 3", "line 5", "line 6"))


@pytest.mark.parametrize("rows", [b"Max,hut,15,34,17\n", b"Total,,5,,\n,,10,60,20\n", b"3,,,,\n"])
def test_a_row_that_may_be_a_lot_or_hide_a_layer_is_not_passed_over(rows):
    sheet = b"Lot,Plan,Thickness,LL,PL\n1,hut,15,32,17\n" + rows
    assert len(read_subdivision(sheet, SubdivisionRequest.model_validate(BY_EQUATIONS)).lots) == 2


def test_nothing_is_said_of_sogad_for_lots_with_a_type_or_without():
    _, answer, _ = work_out(b"Lot,Thickness,LL,PL,Swell (%)\n1,15,34,17,0.5\n2,15,70,22,6\n", types=1)
    assert [lot.needs for lot in answer.lots] == [None, "deep_foundation"]
    assert not [each.code for each in answer.warnings if "SOGAD" in each.message]


def test_a_lot_agrees_with_its_own_study(tract):
    job, answer, find = tract
    lot, study = answer.lots[0], claymound.study(**compose_lot_study(job.tract, find, 0))
    assert (lot.outcome, lot.edge_lift) == ("passes", study.design_soil.edge_lift)
    assert study.verdict.outcome == "passes"
    assert study.design.slab.rib_depth == answer.types[0].slab.rib_depth
    assert lot.ratio == pytest.approx(max(check.ratio for check in study.design.checks))


def test_lots_stand_apart_or_fail_alone_with_their_lines(tract):
    _, answer, _ = tract
    apart = {lot.name: lot for lot in answer.lots if lot.type is None}
    needs = {"4": "deep_foundation", "5": "correction", "6": "correction", "7": "correction", "8": "less_movement"}
    assert {name: lot.needs for name, lot in apart.items()} == needs
    for name, words in (("5", "column 'LL'"), ("6", "no plan 'villa'"), ("7", "limit")):
        assert apart[name].reason.startswith(f"Line {int(name) + 1}") and words in apart[name].reason
    assert {"lots_stand_apart", "plan_unused", "prices_assumed"} <= {each.code for each in answer.warnings}


def test_the_workbook_has_every_lot_with_its_text_as_text(tract):
    job, answer, find = tract
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(write_results(job.tract, find, job.warnings, "xlsx")))
    rows = {row[0]: row for row in workbook.get_sheet_by_name("Lots").to_python()}
    assert rows["=1"][1:5] == ["hut-A", "passes", *map(pytest.approx, dict(answer.lots[0].center_lift).values())]
    assert rows["5"][2] == "ERROR"


def test_a_critical_warning_holds_a_lot_for_review_until_it_is_accepted():
    sheet, site = b"Lot,Thickness,LL,PL\n1,15,58,22\n", {"thornthwaite_index": -25}
    (lot,) = claymound.subdivision(sheet, **BY_EQUATIONS | {"site": site}).lots
    assert lot.outcome == "review"
    accepted = [{"code": each.code, "reason": "Known ground."} for each in lot.warnings]
    (lot,) = claymound.subdivision(sheet, **BY_EQUATIONS | {"site": site, "accepted": accepted}).lots
    assert (lot.outcome, lot.warnings[0].accepted) == ("passes", "Known ground.")


@pytest.mark.parametrize(
    ("title", "code"), [("Lime treated samples", "treated_table"), ("Tested to AS 1289", "unit_assumed")]
)
def test_a_critical_warning_of_the_sheet_is_on_each_lot_and_its_own_study(title, code):
    sheet = f"{title}\nLot,Thickness,LL,PL\n1,15,35,20\n".encode()
    job, answer, find = work_out(sheet)
    assert (answer.lots[0].outcome, [each.code for each in answer.lots[0].warnings]) == ("review", [code])
    assert [each.places for each in answer.warnings if each.code == code] == [["1"]]
    assert claymound.study(**compose_lot_study(job.tract, find, 0)).verdict.outcome == "review"
    answer = work_out(sheet, accepted=[{"code": code, "reason": "Checked."}])[1]
    assert (answer.lots[0].outcome, [each.accepted for each in answer.warnings if each.code == code]) == (
        "passes",
        ["Checked."],
    )


def test_a_lot_is_not_designed_without_a_boring_on_the_row_below():
    sheet = b"Lot,Boring\n1,B-2\n,B-1\n2,B-2\n"
    lots = claymound.subdivision(sheet, lab=EXAMPLES / "borings.csv", **BY_EQUATIONS).lots
    assert [(lot.name, lot.outcome) for lot in lots] == [("1", "error"), ("1", "error"), ("2", "passes")]


def test_one_lots_note_does_not_stand_for_anothers_caution():
    sheet = b"Lot,Thickness,LL,PL,Potential vertical rise\n1,15,32,17,0.5\n2,15,32,17,3\n3,15,32,17,0.6\n"
    job, answer, find = work_out(sheet)
    for number, lot in enumerate(answer.lots):
        own = claymound.study(**compose_lot_study(job.tract, find, number)).warnings
        assert {(each.code, each.severity) for each in answer.warnings if lot.name in each.places} == {
            (each.code, each.severity) for each in own
        }
    assert ("caution", ["2"]) in [(each.severity, each.places) for each in answer.warnings]


def test_page_one_says_what_the_figures_rest_on(tract):
    job, answer, find = tract
    report = assemble_report(answer, job.tract, find, "xlsx")
    for words in ("with no plate check", "index of -25; a heave of 2 in", "placeholder prices"):
        assert words in str(report.summary)
    assert answer.versions["claymound"] in str(next(each for each in report.sections if each.title == "Versions"))


def test_a_repeated_name_fails_only_the_lots_that_have_it():
    lots = work_out(b"Lot,Thickness,LL,PL\n1,15,32,17\n2,15,34,17\n1,15,58,22\n")[1].lots
    assert [lot.outcome for lot in lots] == ["error", "passes", "error"]
    assert lots[0].reason.startswith("Line 2: This lot is also on line 4.")
    assert lots[2].reason.startswith("Line 4: This lot is also on line 2.")


@pytest.mark.parametrize("retyped", ["peña 1", "Pen\u0303a 1", "Peña1"])
def test_half_of_a_boring_does_not_pass_under_a_retyped_name(retyped):
    sheet = f"Lot,Thickness,LL,PL\nPeña 1,10,32,17\n{retyped},10,58,22\n2,15,34,17\n"
    assert [lot.outcome for lot in work_out(sheet.encode())[1].lots] == ["error", "error", "passes"]


def test_a_plan_is_found_however_its_name_is_typed():
    plans = [BY_EQUATIONS["plans"][0] | {"name": "Pin\u0303on 2.dxf"}]
    sheet = "Lot,Plan,Thickness,LL,PL\n1,Piñon 2,5,32,17\n1,PIÑON2,10,34,17\n"
    assert work_out(sheet.encode(), plans=plans)[1].lots[0].outcome == "passes"


@pytest.mark.parametrize(
    ("headings", "upper", "lower"), [("Thickness", 4, 12), ("Depth (ft)", 2, 8)], ids=["layers", "samples"]
)
def test_peat_in_a_lots_notes_is_heeded(headings, upper, lower):
    notes = ["Black peat", "peat under the garage", "No peat found"]
    rows = [f"{lot},{upper},40,20,\n{lot},{lower},40,20,{note}" for lot, note in enumerate(notes)]
    lots = work_out("\n".join([f"Lot,{headings},LL,PL,Notes", *rows]).encode())[1].lots
    assert [lot.needs for lot in lots] == ["deep_foundation", "correction", None]
    assert "line 5" in lots[1].reason.lower()


def test_peat_in_a_laboratory_files_notes_is_never_passed_over():
    lab = b"Boring,Depth (ft),LL,PL,USCS,Remarks\nB-1,2,40,20,CL,\nB-1,8,40,20,CL,Peat\nB-1,14,40,20,CL,\n"
    (lot,) = work_out(b"Lot,Boring\n1,B-1\n", lab=encode_attachment("lab.csv", lab))[1].lots
    assert lot.outcome == "review" and "speaks of peat" in lot.warnings[0].message


def test_a_lot_that_says_it_has_no_fill_is_not_put_on_the_shared_fill():
    rows = ["1,15,45,20,none", "2,15,45,20,-", "3,15,45,20,0", "4,15,45,20,", "5,5,45,20,2", ",10,45,20,-"]
    sheet = "\n".join(["Lot,Thickness,LL,PL,Fill depth", *rows]).encode()
    assert [lot.fill_depth for lot in work_out(sheet, fill={"depth": 4}, types=1)[1].lots] == [None, None, None, 4, 2]


@pytest.mark.slow
def test_a_foundation_plan_states_the_fill_and_the_critical_warnings_of_its_lots(monkeypatch):
    notes = []
    draw_notes = sheets.draw_notes
    monkeypatch.setattr(sheets, "draw_notes", lambda *given: notes.append(" ".join(given[1])) or draw_notes(*given))
    sheet = b"Lot,Thickness,LL,PL,Fill depth\n1,15,58,22,2\n2,15,58,22,3\n3,15,35,20,\n"
    job, answer, find = work_out(sheet, types=1, design={"allowable_bearing": 2000, "verify_by_plate": False})
    words = str(assemble_report(answer, job.tract, find, "pdf").sections)
    assert "Lots on 2 ft of select fill" in words and "Lots on 3 ft of select fill" in words
    assert "1 CRITICAL WARNING" in notes[-1] and "up to 3 ft deep, on 2 of its lots" in notes[-1]
    report_lot(job.tract, find, 0, empty_library)
    assert "counts on 2 ft of non-plastic select fill" in notes[-1]


def test_a_lot_with_no_slab_does_not_drag_its_neighbours_down():
    design = BY_EQUATIONS["design"] | {"bounds": {"max_rib_depth": 19}}
    mild, wild = work_out(b"Lot,Thickness,LL,PL\n1,15,26,17\n2,15,70,24\n", design=design, types=1)[1].lots
    assert (mild.outcome, wild.type, wild.needs) == ("passes", None, "less_movement")


def test_a_given_slab_serves_only_the_lots_that_it_passes_on(tract):
    plans = [{"name": "hut", "design": {"slab": tract[1].types[0].slab.model_dump(mode="json")}}]
    mild, wild = work_out(b"Lot,Thickness,LL,PL\n1,15,32,17\n2,15,70,24\n", plans=plans)[1].lots
    assert (mild.type, wild.type) == ("hut-A", None)


def test_lots_are_tied_to_a_laboratory_files_borings():
    sheet, lab = b'Lot,Borings\n1,B-2\n2,"B-1, B-3"\n3,B-9\n4,B-1\n4,B-2\n', EXAMPLES / "borings.csv"
    lots = claymound.subdivision(sheet, lab=lab, types=1, **BY_EQUATIONS).lots
    content = SubdivisionRequest.model_validate(BY_EQUATIONS | {"lab": lab}).lab.content
    for lot, borings in zip(lots, (["B-2"], ["B-1", "B-3"]), strict=False):
        own = claymound.study(edition="pti-2008", site=SHARED["site"], lab={"content": content, "borings": borings})
        assert lot.edge_lift.y_m == pytest.approx(own.design_soil.edge_lift.y_m)
    assert "no boring named 'B-9'" in lots[2].reason
    assert [lot.outcome for lot in lots[3:]] == ["error", "error"]


def test_si_gives_the_same_slab():
    us = claymound.subdivision(b"Lot,Thickness (ft),LL,PL,Fill depth (ft)\n1,15,58,22,2\n", **BY_EQUATIONS)
    si = claymound.subdivision(
        b"Lot,Thickness (ft),LL,PL,Fill depth (ft)\n1,15,58,22,2\n",
        units="si",
        edition="pti-2008",
        site=SHARED["site"] | {"potential_vertical_rise": 50.8},
        design={"loads": {"perimeter": 17.51268}, "allowable_bearing": 95.76052, "verify_by_plate": False},
        plans=[{"name": "hut", "design": {"slab": {"length": 10.9728, "width": 7.3152}}}],
    )
    assert si.lots[0].edge_lift.y_m == pytest.approx(25.4 * us.lots[0].edge_lift.y_m)
    assert si.types[0].design_soil.edge_lift == si.lots[0].edge_lift
    assert si.types[0].slab.rib_depth == pytest.approx(25.4 * us.types[0].slab.rib_depth)
    assert (si.cost, si.lots[0].fill_depth) == pytest.approx((us.cost, 0.6096))


def test_the_worst_mound_covers_each_lots_at_every_distance():
    def soil(e_m, y_m):
        mound = [{"distance": 0, "movement": y_m}, {"distance": e_m, "movement": 0}]
        return {mode: {"e_m": e_m, "y_m": y_m} for mode in MODES} | {"edition": None, "mounds": {"edge_lift": mound}}

    worst = find_worst_soil([soil(4, 3), soil(8, 1)])
    assert (worst["edge_lift"], list(worst["mounds"])) == ({"e_m": 8, "y_m": 3}, ["edge_lift"])
    assert np.array([list(point.values()) for point in worst["mounds"]["edge_lift"]]).tolist() == [
        [0, 3],
        [4, 0.5],
        [8, 0],
    ]
    mildest = find_mildest_soil([soil(4, 3), soil(8, 1)])
    assert mildest["edge_lift"] == {"e_m": 4, "y_m": 1}
    assert [point["movement"] for point in mildest["mounds"]["edge_lift"]] == [1, 0, 0]


def test_a_rise_for_the_whole_tract_does_not_overrule_a_lots_swell_tests():
    rows = ["1,5,45,20,7,", ",5,45,20,7,", ",5,45,20,7,", "2,15,45,20,,", "3,5,45,20,7,3", ",10,45,20,7,"]
    sheet = "\n".join(["Lot,Thickness,LL,PL,Swell (%),Potential vertical rise", *rows]).encode()
    job, answer, find = work_out(sheet, types=1)
    heave = pytest.approx(0.07 * 15 * 12)
    assert [(lot.needs, lot.deep_heave) for lot in answer.lots] == [("deep_foundation", heave), (None, 2), (None, 3)]
    assert claymound.study(**compose_lot_study(job.tract, find, 0)).deep_heave == heave
    lot = work_out(sheet, types=1, accepted=[{"code": "deep_heave", "reason": "Prewetted."}])[1].lots[0]
    assert (lot.type, lot.deep_heave) == ("hut-A", heave)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"site": {"layers": [{"thickness": 1}]}}, "site.layers"),
        ({"site": {"active_depth": -1}}, "site.active_depth"),
        ({"design": {"loads": {"perimeter": -1}}}, "design.loads.perimeter"),
        ({"design": {"soil": {"edge_lift": {"e_m": 4, "y_m": 1}}}}, "design.soil.edge_lift"),
        ({"plans": [{"name": "hut"}]}, "plans.0.design.slab"),
        ({"plans": [{"name": "hut", "content": "AAAA"}]}, "plans.0"),
        ({"plans": [SPARE, SPARE]}, "plans.1.name"),
        ({"types": 0}, "types"),
    ],
)
def test_a_fault_in_what_the_lots_share_is_refused(change, field):
    with pytest.raises(claymound.InputError) as refusal:
        claymound.subdivision(SHEET, **BY_EQUATIONS | change)
    assert refusal.value.field == field


def test_a_lot_cannot_pass_by_an_edition_that_nobody_chose():
    request = {name: value for name, value in BY_EQUATIONS.items() if name != "edition"}
    (lot,) = claymound.subdivision(
        b"Lot,Thickness,LL,PL\n1,15,50,21\n", **request | {"site": {"thornthwaite_index": -25}}
    ).lots
    assert (lot.outcome, lot.needs) == ("fails", "correction")


@pytest.mark.slow
def test_a_slab_for_clay_is_not_passed_on_sand_that_it_fails_on():
    """The equations pass it there. Only the plate shows the failure."""
    request = {
        "units": "si",
        "edition": "pti-2008",
        "plans": [EXAMPLES / "tract" / "aspen.dxf"],
        "site": {"thornthwaite_index": -25, "potential_vertical_rise": 40},
        "design": {"loads": {"perimeter": 17}, "allowable_bearing": 100, "round_millimetres": True},
    }
    sheet = b"Lot,Thickness (m),LL,PL\n1,5,NP,NP\n2,5,50,21\n"
    sand, clay = claymound.subdivision(sheet, types=1, **request).lots
    assert (sand.outcome, sand.needs, clay.outcome) == ("fails", "own_design", "passes")
    assert sand.ratio <= 1


@pytest.mark.slow
def test_a_wet_lot_with_no_edge_lift_is_not_passed_for_lying_between_two_others():
    rows = "Lot,Thickness,LL,PL,Thornthwaite index,suction_pf\n1,15,32,20,-25,\n2,15,38,20,20,2.9\n3,15,50,21,0,\n"
    lots = work_out(rows.encode(), types=1, site={"potential_vertical_rise": 2}, design=SHARED["design"])[1].lots
    assert sorted(lots, key=lambda lot: lot.center_lift.y_m + lot.edge_lift.y_m) == lots
    assert [(lot.outcome, lot.type) for lot in lots] == [("passes", "hut-A"), ("fails", None), ("passes", "hut-A")]


@pytest.mark.slow
def test_the_analysis_on_the_mildest_soil_builds_no_model_of_its_own(monkeypatch):
    built, build = [], reuse.build_model
    monkeypatch.setattr(reuse, "build_model", lambda request, working: built.append(request) or build(request, working))
    answer = work_out(b"Lot,Thickness,LL,PL\n1,15,30,17\n2,15,45,20\n", design=SHARED["design"], types=1)[1]
    assert "is the type's" in answer.lots[0].reason
    assert {each.soil.edge_lift.y_m for each in built} == {answer.lots[1].edge_lift.y_m}


@pytest.mark.slow
@pytest.mark.parametrize("passes_on_mildest", [True, False])
def test_lots_have_their_own_plate_checks_unless_the_type_passes_at_both_ends(monkeypatch, passes_on_mildest):
    monkeypatch.setattr("app.subdivision.steps._passes_on_mildest", lambda *_: passes_on_mildest)
    lots = work_out(b"Lot,Thickness,LL,PL\n1,15,30,17\n2,15,45,20\n", design=SHARED["design"], types=1)[1].lots
    assert [("is the type's" in lot.reason, lot.outcome) for lot in lots] == [(passes_on_mildest, "passes")] * 2


@pytest.mark.slow
def test_fill_is_weighed_for_a_lot_as_for_its_study():
    job, answer, find = work_out(b"Lot,Thickness,LL,PL\n1,15,54,22\n", fill_price=3)
    request = job.tract.compose_study(job.lots[0])
    cheap, dear = (claymound.study(**request, fill_price=price) for price in (3, 300))
    best = cheap.fill_costs.cheapest
    assert best == answer.lots[0].cheapest_fill
    assert best.fill_cost == pytest.approx(3 * best.depth * 46 * 34 / 27)
    assert best.cost < cheap.design.quantities.cost == pytest.approx(cheap.fill_costs.depths[0].cost)
    assert claymound.study(**request, fill={"depth": best.depth}).design.quantities.cost == pytest.approx(
        best.slab_cost
    )
    assert dear.fill_costs.cheapest.depth == 0
    assert "fill does not pay" in dear.recommendations[-1].text
    assert write_results(job.tract, find, [], "pdf").startswith(b"%PDF")


@pytest.mark.slow
def test_no_fill_is_advised_that_leaves_the_heave_over_its_limit():
    layer = {"thickness": 15, "liquid_limit": 50, "plastic_limit": 21, "swell_percent": 3.5}
    site = {"thornthwaite_index": -25, "layers": [layer | {"thickness": 5}] * 3}
    design = BY_EQUATIONS["design"] | {"slab": {"length": 36, "width": 24}}
    request = {"edition": "pti-2008", "site": site, "design": design, "fill_price": 300}
    costs = claymound.study(**request).fill_costs
    assert costs.depths[0].heave > 4.5 >= costs.cheapest.heave
    assert all(each.cost is None for each in costs.depths if each.heave > 4.5)
    workbook = claymound.report(format="xlsx", detail="summary", project={"name": "Hut"}, **request)
    rows = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
    assert [0, pytest.approx(costs.depths[0].heave), "no slab"] in [row[0:5:2] for row in rows]


def weigh_fill(layers, rise=2, **request):
    site = {"thornthwaite_index": -25, "layers": layers, "potential_vertical_rise": rise}
    design = BY_EQUATIONS["design"] | {"slab": {"length": 36, "width": 24}}
    return claymound.study(edition="pti-2008", site=site, design=design, fill_price=300, **request).fill_costs


@pytest.mark.slow
@pytest.mark.parametrize("built", [{}, {"fill": {"depth": 6}}])
def test_a_given_rise_does_not_hide_swell_tests_from_the_fill_advice(built):
    costs = weigh_fill([{"thickness": 5, "liquid_limit": 50, "plastic_limit": 21, "swell_percent": 3.5}] * 4, **built)
    assert (costs.depths[0].heave, costs.depths[0].cost) == (pytest.approx(0.035 * 20 * 12), None)
    assert costs.cheapest is None or costs.cheapest.depth >= 6


def test_a_rise_given_for_deep_fill_does_not_hide_swell_tests_from_the_least_fill():
    layers = [{"thickness": 5, "liquid_limit": 50, "plastic_limit": 21, "swell_percent": 2.5}] * 4
    site = {"thornthwaite_index": -25, "layers": layers, "replacement": {"target_y_m": 4}}
    by_tests, given = (
        claymound.study(edition="pti-2008", site=site | more, fill={"depth": 8}).site.replacement
        for more in ({}, {"potential_vertical_rise": 2})
    )
    assert given.depth == by_tests.depth > 0


@pytest.mark.slow
def test_no_fill_is_advised_where_untested_soil_may_take_the_heave_over_its_limit():
    lean = {"thickness": 5, "liquid_limit": 28, "plastic_limit": 17}
    clay = {"thickness": 15, "liquid_limit": 50, "plastic_limit": 21, "swell_percent": 2.4}
    bare = weigh_fill([lean, clay], rise=None).depths[0]
    assert (bare.heave, bare.cost) == (pytest.approx(0.024 * 15 * 12), None)


@pytest.mark.slow
def test_a_rise_given_for_deep_fill_does_not_vouch_for_less():
    layers = [{"thickness": 15, "liquid_limit": 50, "plastic_limit": 21}]
    assert weigh_fill(layers).cheapest.depth == 0
    assert weigh_fill(layers, fill={"depth": 4}).cheapest.depth == 4


@pytest.mark.slow
def test_the_example_from_the_command(tmp_path):
    folder, summary = EXAMPLES / "tract", tmp_path / "lot.xlsx"
    flags = ["--plan", folder / "aspen.dxf", "--plan", folder / "birch.dxf", "--types", 1, "--lot", 1, "-o", summary]
    flags += ["--perimeter-load", 1200, "--allowable-bearing", 2000, "--json"]
    printed = json.loads(CliRunner().invoke(cli, list(map(str, ["subdivision", folder / "lots.csv", *flags]))).stdout)
    assert [lot["outcome"] for lot in printed["lots"]] == ["passes"] * 23 + ["no_slab"]
    # The mildest lot, on the slab of the worst, with a plate check of its own.
    words = str(CalamineWorkbook.from_path(str(summary)).get_sheet_by_index(0).to_python())
    assert "lots, lot 1" in words and "The slab passes" in words


def test_the_command_takes_a_drawings_candidate(tmp_path):
    (tmp_path / "two.dxf").write_bytes(draw_two_houses())
    (tmp_path / "lots.csv").write_text("Lot,Thickness,LL,PL,Thornthwaite index\n1,15,34,17,-25\n")
    flags = ["subdivision", f"{tmp_path}/lots.csv", "--plan", f"{tmp_path}/two.dxf", "--no-plate-check", "--json"]
    refusal = CliRunner().invoke(cli, flags).stderr
    assert "two.dxf: " in refusal and len(set(refusal.splitlines())) == len(refusal.splitlines())
    offered = re.search(r"(--candidate two.dxf=\S+).*\b36\b", refusal)[1]
    printed = json.loads(CliRunner().invoke(cli, [*flags, *offered.split()]).stdout)
    assert {x for x, _ in printed["types"][0]["slab"]["outline"]} == {60, 96}
    assert "Name one of the plans: two" in CliRunner().invoke(cli, [*flags, "--candidate", "one=a"]).stderr
