"""What a file says beside its headings: the order of its depths, its notes, its marks and its number formats."""

import io
from functools import partial

import pytest
import xlsxwriter
from pytest import approx

from app.core.calculation import run
from app.lab.importing import import_file
from app.lab.options import ImportOptions
from tests.lab.helpers import ags4, critical, doubt, imported, settled, struck, values, warning, workbook
from tests.lab.xls_writer import xls_workbook

FAT, LEAN = "71,26", "31,17"


def borings(answer):
    found = {}
    for name, top in values(answer, "borehole", "top"):
        found.setdefault(name, []).append(round(top, 2))
    return found


@pytest.mark.parametrize(
    ("heading", "first", "second", "names"),
    [
        ("Lot", "7", "8", ["Lot 7", "Lot 8"]),
        ("Sondage", "Nord", "Sud", ["Nord", "Sud"]),
        ("Sample", "TP1", "TP2", ["TP1", "TP2"]),
    ],
)
def test_a_column_that_changes_where_depths_restart_names_the_borings(heading, first, second, names):
    answer = imported(f"{heading},Depth (ft),LL,PL\n{first},3,{FAT}\n{second},1,{LEAN}\n{second},5,{LEAN}")
    assert borings(answer) == {names[0]: [3], names[1]: [1, 5]}
    assert not critical(answer)


@pytest.mark.parametrize(("heading", "first", "second"), [("Lot", 1, 2), ("Ref", "BH1", "BH2")])
def test_lots_and_borings_are_apart_even_where_their_depths_run_on(heading, first, second):
    assert len(borings(imported(f"{heading},Depth (ft),LL,PL\n{first},2,{LEAN}\n{second},4,{FAT}"))) == 2


@pytest.mark.parametrize("depths", [(3, 1, 5), (3, 3, 5)])
def test_depths_that_restart_or_repeat_are_two_borings_until_they_are_joined(depths):
    text = "Depth (ft),LL,PL\n{},71,26\n{},31,17\n{},31,17".format(*depths)
    answer = imported(text)
    assert borings(answer) == {"Unnamed": [3], "Unnamed (2)": list(depths[1:])}
    restart = doubt(answer, "depths_restart")
    assert (restart["severity"], restart["line"], restart["open_ended"]) == ("critical", 3, False)
    assert len(borings(imported(text, **settled(restart, "one")))) == 1
    assert not critical(imported(text, **settled(restart, "separate")))


@pytest.mark.parametrize(
    "text",
    [
        f"Depth (ft),LL,PL,-200\n2,{FAT}\n2,,,90\n5,{LEAN}",
        f"Depth (ft),LL,PL,Lime (%)\n2,{FAT},0\n2,{LEAN},4\n5,{FAT},0",
        f"Depth (ft),LL,PL\n2,{FAT}\n6,{LEAN}\nDepth (ft),-200\n2,90\n6,60",
        f"Boring,Depth (ft),LL,PL\nB-1,6,{FAT}\nB-1,2,{LEAN}\nB-1,9,{FAT}\nB-1,2,{FAT}",
        f"Batch,Boring,Depth (ft),LL,PL\nA,B-1,2,{FAT}\nA,B-1,9,{FAT}\nB,B-1,5,{LEAN}",
    ],
)
def test_one_boring_out_of_order_or_tested_twice_stays_one(text):
    answer = imported(text)
    assert len(borings(answer)) == 1
    assert not critical(answer)


@pytest.mark.parametrize(
    "text",
    [
        f"Street,Boring,Depth (ft),LL,PL\nElm,B-1,2,{FAT}\nElm,B-1,6,{FAT}\nOak,B-1,1,{LEAN}\nOak,B-1,3,{LEAN}",
        f"Boring,Depth (ft),LL,PL\nB-1,2,{FAT}\nB-1,6,{FAT}\nB-1,2,{LEAN}\nB-1,6,{LEAN}",
    ],
)
def test_two_borings_that_share_a_name_are_parted(text):
    answer = imported(text)
    assert values(answer, "borehole", "liquid_limit") == [("B-1", 71)] * 2 + [("B-1 (2)", 31)] * 2
    assert critical(answer) == {"depths_restart"}


@pytest.mark.parametrize(
    ("link", "names"), [("samplingFeature", ["N", "S"]), ("drilledIn", ["Unnamed", "Unnamed (2)"])]
)
def test_diggs_tests_follow_their_link_or_else_their_depths(link, names):
    tests = "".join(
        f'<Sample id="s{hole}"><{link} href="#{hole}"/><topDepth uom="ft">{top}</topDepth></Sample>'
        f'<observation><sample href="#s{hole}"/><AtterbergTest><liquidLimit>{limit}</liquidLimit>'
        "<plasticLimit>20</plasticLimit></AtterbergTest></observation>"
        for hole, top, limit in (("n", 4, 70), ("s", 1, 30))
    )
    features = '<SamplingFeature id="n"><name>N</name></SamplingFeature><Borehole id="s"><name>S</name></Borehole>'
    assert list(borings(imported(f"<Diggs>{features}{tests}</Diggs>"))) == names


@pytest.mark.parametrize(
    "text",
    [
        "Tested to AS 1289.3.1.2\nPit,Depth,LL,PL\n1,3,71,26",
        "Pit,Depth,LL,PL\n,,BS 1377:2,BS 1377:2\n1,3,71,26",
        "Pit,Depth,LL,PL\n1,3,71,26\nNote:,Limits by BS EN ISO 17892-12",
    ],
)
def test_a_metric_standard_makes_depths_of_no_unit_metres(text):
    answer = imported(text)
    assert values(answer, "top") == [(approx(3 / 0.3048),)]
    assert not critical(answer)
    assert values(imported(text, depth_unit="ft"), "top") == [(3,)]


@pytest.mark.parametrize(
    ("text", "units", "is_critical"),
    [
        ("Depth,LL,PL,Passing 425um\n6,71,26,99", "us", True),
        ("Depth,LL,PL\n0.6,71,26\n1.8,60,22", "us", True),
        ("Depth,LL,PL,Dry density (pcf)\n6,71,26,99", "si", True),
        ("ASTM D4318\nDepth,LL,PL,Passing No. 40\n2.5,71,26,99\n7.5,60,22,99", "us", False),
    ],
)
def test_a_guessed_unit_of_depth_is_critical_where_something_speaks_against_it(text, units, is_critical):
    assert critical(imported(text, units=units)) == ({"depth_unit_assumed"} if is_critical else set())


@pytest.mark.parametrize(
    ("style", "feet"), [('0.0" m"', 2 / 0.3048), (r"0.0\ \m", 2 / 0.3048), (r"0\'", 2), (r"0\"", 2 / 12)]
)
def test_a_number_format_gives_its_unit(style, feet):
    answer = imported(workbook(Lab=[["Boring", "Depth", "LL", "PL"], ["B-1", (2, style), 71, 26]]))
    assert values(answer, "top") == [(approx(feet),)]
    assert not warning(answer, "depth_unit_assumed")


def test_a_format_that_contradicts_its_heading_is_a_doubt():
    content = workbook(Lab=[["Boring", "Depth (ft)", "LL", "PL"], ["B-1", (2, '0" m"'), 71, 26]])
    found = doubt(imported(content), "depth_unit_assumed")
    assert found["severity"] == "critical"
    assert values(imported(content, **settled(found, "ft")), "top") == [(2,)]


SWELLS = "Boring,Depth (ft),LL,PI,Swell (%)\nB-1,2,71,45,{}\nB-1,6,30,10,{}\n"


@pytest.mark.parametrize(
    ("note", "sign"),
    [
        ("Negative values indicate swell", -1),
        ("* Swell is reported as a negative number", -1),
        ("(+) compression; (-) expansion", -1),
        ("Positive values denote consolidation", -1),
        ("Negative values indicate compression", 1),
        ("(+) swell (-) collapse", 1),
        ("Swell (+) consolidation (-)", 1),
    ],
)
def test_a_note_gives_the_sign_of_swell(note, sign):
    text = SWELLS.format(3.5 * sign, -0.5 * sign)
    for answer in (imported(text + note), imported(f"{note}\n\n{text}")):
        assert values(answer, "swell_percent") == [(3.5,), (-0.5,)]
        assert not critical(answer)


def test_a_note_on_another_sheet_counts_too():
    rows = [["Boring", "Depth (ft)", "Swell"], ["B-1", 2, (-0.035, "0.0%")]]
    assert values(imported(workbook(Lab=rows, Key=[["Negative = swell"]])), "swell_percent") == [(3.5,)]


def test_a_fat_clay_that_only_settles_is_a_doubt_and_a_sand_is_not():
    text = SWELLS.format(-3.5, -0.5)
    found = doubt(imported(text), "swell_sign")
    assert (found["severity"], found["fields"]) == ("critical", ["swell_percent"])
    assert values(imported(text, **settled(found, "negative")), "swell_percent") == [(3.5,), (0.5,)]
    assert not critical(imported(SWELLS.format(-0.2, -3)))


HEADINGS, KEPT = ["Boring", "Depth (ft)", "LL", "PL", "Remarks"], [None, 5, 71, 26]


@pytest.mark.parametrize(
    "row",
    [
        ["B-2", 1, 25, 20, "Void: mislabelled"],
        ["B-2", 1, 25, 20, "superseded by retest"],
        struck("B-2", 1, 25, 20),
        ["B-2", *struck(1, 25, 20), "see below"],
    ],
)
def test_a_withdrawn_row_is_left_out_and_still_names_its_boring(row):
    content = workbook(Lab=[HEADINGS, ["B-1", 2, 50, 20], row, KEPT])
    answer = imported(content)
    assert values(answer, "borehole", "liquid_limit") == [("B-1", 50), ("B-2", 71)]
    found = doubt(answer, "withdrawn_rows")
    assert (found["severity"], found["borehole"], found["depth"]) == ("critical", "B-2", 1)
    assert not critical(imported(content, withdrawn="skip"))
    assert values(imported(content, withdrawn="read"), "liquid_limit") == [(50,), (25,), (71,)]


def test_a_column_of_ticks_and_an_ags_remark_withdraw_rows():
    assert values(imported("Depth (ft),LL,PL,Void?\n1,25,20,x\n5,71,26,"), "liquid_limit") == [(71,)]
    content = ags4(LLPL=["LLPL_LL LLPL_PL LLPL_REM", (1, 25, 20, "VOID"), (2, 71, 26, "")])
    assert values(imported(content), "liquid_limit") == [(71,)]


@pytest.mark.parametrize("remark", ["Void ratio 0.8", "CLAY with small voids", "casing withdrawn at 3 ft"])
def test_the_soils_own_voids_withdraw_nothing(remark):
    assert not imported(f"Boring,Depth (ft),LL,PL,Remarks\nB-1,2,71,26,{remark}")["doubts"]


def test_words_about_one_test_keep_the_row_with_a_doubt():
    text = "Boring,Depth (ft),LL,PL,Remarks\nB-1,2,71,26,swell test void\nB-1,6,60,22"
    found = doubt(answer := imported(text), "withdrawn_rows")
    assert values(answer, "liquid_limit") == [(71,), (60,)]
    assert values(after := imported(text, **settled(found, "Leave")), "liquid_limit") == [(60,)]
    assert not critical(after)


def test_a_struck_value_is_not_read_and_one_typed_beside_it_is():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet, style = book.add_worksheet(), book.add_format({"font_strikeout": True})
        for line, row in enumerate([HEADINGS, ["B-1", 2, None, 26], ["B-1", 6, None, 22]]):
            sheet.write_row(line, 0, row)
        sheet.write_rich_string(1, 2, style, "17", " 71")
        sheet.write(2, 2, 16, style)
    answer = imported(out.getvalue())
    assert values(answer, "liquid_limit") == [(71,), (None,)]
    assert "'16' is struck through" in warning(answer, "left_out")


def test_an_xls_file_shows_its_struck_rows_and_its_formats():
    metres = '0.0" m"'
    void = ["B-1", (1, {"num_format": metres, "font_strikeout": True}), *struck(25, 20)]
    rows = [void, ["B-1", (2, metres), 71, 26], ["B-1", (3, metres), 60, 22]]
    answer = imported(xls_workbook(Lab=[["Boring", "Depth", "LL", "PL"], *rows]))
    assert values(answer, "top", "liquid_limit") == [(approx(2 / 0.3048), 71), (approx(3 / 0.3048), 60)]
    assert critical(answer) == {"withdrawn_rows"}


@pytest.mark.parametrize(
    ("cell", "depths", "severity"),
    [
        ("5-Mar", (3, 5), "caution"),
        ("Aug-10", (8, 10), "caution"),
        ("2025-06-08", (6, 8), "caution"),
        ("1935-10-01", (10, 35), "critical"),
        ("2-Jan", (1, 2), "critical"),
    ],
)
def test_a_range_that_became_a_date_is_read_as_the_range(cell, depths, severity):
    answer = imported(f"Boring,Depth (ft),LL,PL\nB-1,{cell},71,26")
    assert values(answer, "top", "bottom") == [depths]
    assert doubt(answer, "depth_was_a_date")["severity"] == severity


@pytest.mark.parametrize(
    ("cell", "depths"), [("1/2", (0.5, None)), ("2-1/2", (2.5, None)), ("1/2 - 1 3/4", (0.5, 1.75))]
)
def test_depths_may_be_fractions(cell, depths):
    assert values(imported(f"Boring,Depth (ft),LL,PL\nB-1,{cell},71,26"), "top", "bottom") == [depths]


@pytest.mark.parametrize(
    "text",
    [
        "Boring,Mean sample depth (ft),LL,PL\nB-1,6,71,26",
        "Sample ID (ft),LL,PL\nB-1_6.0,71,26",
        "Boring,Depth (ft),LL,PL\nTest method,,ASTM D4318,Tex-105-E\nB-1,6,71,26",
        ",,SWELL TEST DATA\nBoring,Depth (ft),Swell (%),LL,PL\nB-1,6,2,71,26",
    ],
)
def test_more_headings_are_read_without_a_doubt(text):
    answer = imported(text)
    assert values(answer, "borehole", "top", "liquid_limit") == [("B-1", 6, 71)]
    assert not answer["doubts"]


@pytest.mark.parametrize("key", ["@B", "Tiefe (m)"])
def test_a_mapped_column_keeps_the_other_headings_and_its_own_unit(key):
    answer = imported("Bohrung,Tiefe (m),LL,PI\nA,3,71,45", mapping={key: "top"})
    assert values(answer, "top", "plastic_limit") == [(approx(3 / 0.3048), 26)]
    assert not critical(answer)


def test_an_australian_table_gives_its_shrink_swell_index():
    answer = imported("Pit,Depth (m),WL,WP,Iss (%/pF)\n1,1,71,26,4.2\n1,2,N.O.,Non Plastic,-")
    assert values(answer, "shrink_swell_index", "non_plastic") == [(4.2, False), (None, True)]
    assert answer["profiles"][0]["layers"][0]["shrink_swell_index"] == 4.2
    assert not critical(answer)


def test_an_assumed_plastic_limit_completes_a_plasticity_index_and_says_so():
    answer = imported("Boring,Depth (ft),PI\nB-1,2,45", explain=True, assumed_plastic_limit=22)
    assert values(answer, "liquid_limit", "plastic_limit") == [(67, 22)]
    assert answer["profiles"][0]["pairings"][0]["assumed"] == ["plastic_limit"]
    assert "plastic limit of 22 %" in warning(answer, "assumed_values")


@pytest.mark.parametrize("other", ["Fibrous PEAT", "Weathered claystone", "LIMESTONE"])
def test_no_sample_stands_for_logged_rock_or_peat(other):
    answer = imported(f"Boring,Depth (ft),Description,LL,PL\nB-1,0-4,Lean clay,31,17\nB-1,4-9,{other},,")
    layers = [
        (each["thickness"], each["liquid_limit"], each["description"]) for each in answer["profiles"][0]["layers"]
    ]
    assert layers == [(4, 31, "Lean clay"), (5, None, other)]


def test_doubts_about_other_borings_are_dropped_and_those_about_a_column_are_not():
    content = b"Boring,Depth,LL,PL\nB-1,2,71,26\nB-2,6,sixty,22"
    doubts = {
        name: run(partial(import_file, content, borings=[name]), ImportOptions()).doubts for name in ("B-1", "B-2")
    }
    assert [(each.code, each.borehole) for each in doubts["B-1"]] == [("depth_unit_assumed", None)]
    assert (doubts["B-2"][0].code, doubts["B-2"][0].borehole, doubts["B-2"][0].depth) == ("left_out", "B-2", 6)
