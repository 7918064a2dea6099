"""Sheets whose borings, units, signs or withdrawn rows show only indirectly."""

import io
import json

import pytest
import xlsxwriter
from pytest import approx

from app.batches.lot_sheet.lots import read_lots
from app.core.calculation import run
from app.core.errors import InputError
from app.site.from_lab.parameters import file_parameters, read_flat_request
from tests.lab.helpers import critical, doubt, imported, refusal, settled, values, warning, workbook
from tests.lab.xls_writer import xls_workbook

HEAD = "Boring,Depth (ft),LL,PL"


def four_samples(heading, names):
    tests = ["1,32,18", "3,35,18", "4,72,24", "8,68,24"]
    return f"{heading},Depth (ft),LL,PL\n" + "\n".join(map(",".join, zip(names.split("|"), tests, strict=True)))


@pytest.mark.parametrize(
    ("heading", "names", "borings"),
    [
        ("Bohrung", "RKS 1|RKS 1|RKS 2|RKS 2", ["RKS 1", "RKS 1", "RKS 2", "RKS 2"]),
        ("Pad", "North|South|North|South", ["North", "North", "South", "South"]),
        ("Station", "10+00|10+00|12+50|12+50", ["10+00", "10+00", "12+50", "12+50"]),
        ("Sample No.", "B1-S1|B1-S2|B2-S2|B2-S3", ["B1", "B1", "B2", "B2"]),
        ("Stratum", "S1|S1|S2|S2", ["Unnamed"] * 4),
        ("Colour", "tan|tan|grey|grey", ["Unnamed"] * 4),
        ("Ref", "L-1|L-2|L-3|L-4", ["Unnamed"] * 4),
    ],
)
def test_borings_whose_depths_never_restart_are_told_by_their_names(heading, names, borings):
    answer = imported(four_samples(heading, names))
    assert [name for (name,) in values(answer, "borehole")] == borings
    assert not critical(answer)


@pytest.mark.parametrize(("unit", "second_top"), [("Inches", 1.5), ("Centimetres", 18 / 30.48)])
def test_depths_in_small_units_are_not_quietly_feet(unit, second_top):
    sheet = "Boring,Top,Bottom,LL,PL\nP1,0,18,30,20\nP1,18,66,72,26\nP1,66,152,75,27"
    found = doubt(imported(sheet), "depth_unit_assumed")
    assert found["severity"] == "critical"
    assert values(imported(sheet, **settled(found, unit)), "top")[1] == (approx(second_top),)


@pytest.mark.parametrize(
    ("heading", "depths", "is_critical"),
    [("Cu (kPa)", (1, 6), True), ("Ground level (m)", (1.2, 5.5), True), ("Qu (tsf)", (1.5, 3.5), False)],
)
def test_the_units_of_other_columns_speak_for_the_depths(heading, depths, is_critical):
    sheet = f"Boring,Depth,LL,PL,{heading}\nB-1,{depths[0]},72,24,31\nB-1,{depths[1]},70,24,31"
    assert critical(imported(sheet)) == ({"depth_unit_assumed"} if is_critical else set())


def test_a_note_gives_the_unit_of_depth_without_the_word_in():
    answer = imported("Boring,Depth,LL,PL\nB-1,24,32,18\nB-1,72,72,24\nSample depth is inches below grade")
    assert values(answer, "top") == [(approx(2),), (approx(6),)]


@pytest.mark.parametrize(
    ("note", "swell", "codes"),
    [
        ("Negative strain indicates expansion", 4.5, set()),
        ("A minus sign indicates that the specimen swelled", 4.5, set()),
        ("Where the soil expanded on wetting we print a minus", -4.5, {"swell_sign"}),
        ("Negative values indicate collapse", -4.5, set()),
    ],
)
def test_a_note_on_the_sign_of_swell_is_followed_or_doubted(note, swell, codes):
    answer = imported(f"{HEAD},Swell (%),Load (psf)\nB-1,2,45,20,-4.5,500\n{note}")
    assert (values(answer, "swell_percent"), critical(answer)) == ([(swell,)], codes)


@pytest.mark.parametrize(
    ("heading", "mark", "other"),
    [("Status", "DELETED", "Final"), ("Valid?", "No", "Yes"), ("Remarks", "Example row - overwrite", "")],
)
def test_other_marks_withdraw_a_row(heading, mark, other):
    answer = imported(f"{HEAD},{heading}\nB-1,1,25,18,{mark}\nB-1,3,72,24,{other}")
    assert (values(answer, "liquid_limit"), critical(answer)) == ([(72,)], {"withdrawn_rows"})


@pytest.mark.parametrize(("remark", "codes"), [("VOID wrong jar", {"withdrawn_rows"}), ("VOID AT 12 FT", set())])
def test_a_remark_that_opens_with_void_is_a_doubt_unless_it_is_a_cavity(remark, codes):
    assert critical(imported(f"{HEAD},Remarks\nB-1,1,25,18,{remark}")) == codes


ROWS = [HEAD.split(","), ["B-1", 1, 25, 18]]


@pytest.mark.parametrize(
    "content",
    [
        f"{HEAD}\nB-1,1,25*,18*\n* Test void - sample contaminated",
        f"SUPERSEDED - DO NOT USE\n{HEAD}\nB-1,1,25,18",
        workbook(Superseded=ROWS),
    ],
    ids=["footnote", "title", "sheet's name"],
)
def test_words_outside_the_rows_withdraw_results(content):
    answer = imported(content)
    assert critical(answer) == {"withdrawal_noted"}
    assert not critical(imported(content, **settled(doubt(answer, "withdrawal_noted"), "Only rows")))


@pytest.mark.parametrize(("limits", "codes"), [("72,48", {"contradicts_log", "limits_swapped"}), ("72,36", set())])
def test_a_pi_under_the_heading_pl_contradicts_a_log_of_fat_clay(limits, codes):
    assert critical(imported(f"{HEAD},USCS\nB-1,2,{limits},CH")) == codes


@pytest.mark.parametrize(
    ("tested", "logged", "is_critical"),
    [
        ("62,22", "PEAT", True),
        ("30,18", "Fat clay (CH)", True),
        ("62,22", "Fat clay (CH)", False),
        ("30,18", "Sand", False),
    ],
)
def test_worse_soil_in_a_boring_with_no_tests_is_critical_for_the_site(tested, logged, is_critical):
    sheet = f"Boring,From (ft),To (ft),Description,LL,PL\nB-1,0,10,Clay,{tested}\nB-2,0,6,{logged},,"
    assert ("worse_soil_untested" in critical(parameters(sheet))) == is_critical


@pytest.mark.parametrize(
    ("tested", "logged", "is_critical"),
    [
        (["0,15,Lean clay,34,18"], "2,15,Claystone", True),
        (["0,15,Claystone,44,20"], "2,15,Claystone", False),
        (["0,15,Lean clay,34,18"], "0,6,Black gumbo", True),
        (["0,15,Silty sand,NP,NP"], "0,6,Gray CLAY", True),
        (["0,8,Silty sand,NP,NP", "8,15,Fat clay,62,22"], "0,6,Fat clay", True),
        (["0,8,Silty sand,NP,NP", "8,15,Fat clay,62,22"], "6,20,Fat clay", False),
        (["0,4,Fat clay,62,22", "4,15,Lean clay,34,18"], "0,15,Fat clay", True),
    ],
)
def test_a_boring_with_only_a_log_is_named_and_needs_like_clay_tested_at_like_depth(tested, logged, is_critical):
    rows = [*(f"B-1,{row}" for row in tested), f"B-2,{logged},,"]
    answer = parameters("\n".join(["Boring,From (ft),To (ft),Description,LL,PL", *rows]))
    assert ("worse_soil_untested" in critical(answer)) == is_critical
    assert "B-2" in next(each["message"] for each in answer["warnings"] if each["code"] == "no_limits")


def parameters(sheet):
    request = read_flat_request({"thornthwaite_index": -10})
    return run(lambda asked, working: file_parameters(sheet.encode(), asked, working), request, False).model_dump()


def test_a_description_with_an_unquoted_comma_is_put_together():
    answer = imported("Boring,Depth (ft),Description,LL,PL\nB-1,2,Clay, brown, stiff,72,24")
    assert values(answer, "description", "liquid_limit", "plastic_limit") == [("Clay, brown, stiff", 72, 24)]
    assert "7 cells under 5 headings" in warning(answer, "description_joined")


@pytest.mark.parametrize("row", ["Clay,72,5,24", "Clay,NP,72,24"])
def test_an_extra_cell_that_may_be_a_result_is_not_joined(row):
    assert "quote any value" in refusal(f"Boring,Depth (ft),Description,LL,PL\nB-1,2,{row}").message


def test_a_refusal_with_no_choice_gives_the_next_step():
    assert "Add a column headed 'Depth (ft)'" in refusal("Sample,LL,PL\nBulk,72,24").message
    with pytest.raises(InputError, match="ask the laboratory for Atterberg limits"):
        parameters("Boring,Depth (ft),MC,-200\nB-1,2,25,90")


LOTS = "Lot,ZIP,Thickness (ft),LL,PL"


def lots(sheet, ignore="", reading=None):
    return read_lots(sheet.encode(), "soil/parameters", {}, ignore, 10, reading)[0]


def test_ignoring_a_column_of_places_does_not_stack_a_lots_borings():
    (lot,) = lots(f"{LOTS},Probe\n1,75201,4,30,18,P-1\n1,75201,4,70,24,P-2", ignore="Probe")
    assert [boring["layers"][0]["liquid_limit"] for boring in json.loads(lot.request)["borings"]] == [30, 70]


@pytest.mark.parametrize("sheet", [f"SUPERSEDED\n{LOTS}\n1,75201,4,25,18", f"{LOTS}\n1,75201,4,25*,18\n* Test void"])
def test_a_note_that_withdraws_lots_refuses_them_until_it_is_settled(sheet):
    with pytest.raises(InputError) as caught:
        lots(sheet)
    (choice,) = caught.value.choices
    lot = lots(sheet, reading=json.dumps({choice.option: choice.value}))[0]
    assert json.loads(lot.request)["layers"][0]["liquid_limit"] == 25


def test_an_unclear_note_on_the_sign_of_swell_refuses_lots():
    rows = f"{LOTS},Swell @ 500 psf (%)\n1,75201,4,45,18,-4"
    with pytest.raises(InputError, match="Reword it as 'Swell is negative'"):
        lots(f"Where the soil expanded we print a minus\n{rows}")
    assert json.loads(lots(f"Swell is negative\n{rows}")[0].request)["layers"][0]["swell_percent"] == 4


@pytest.mark.parametrize(
    ("first", "second", "borings"),
    [("Front of lot", "Rear of lot", ["Front of lot", "Rear of lot"]), ("Fill", "Fat clay", ["Unnamed"])],
)
def test_titles_that_part_a_table_name_its_borings_unless_they_name_strata(first, second, borings):
    answer = imported(f"Depth (ft),LL,PL\n{first},,\n1,32,18\n{second},,\n4,72,24")
    assert [profile["borehole"] for profile in answer["profiles"]] == borings


@pytest.mark.parametrize(("comment", "limits"), [("Lab:\nVOID - wrong jar", [(72,)]), ("Checked", [(25,), (72,)])])
def test_a_comment_on_a_cell_withdraws_its_row(comment, limits):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate([*ROWS, ["B-1", 3, 72, 24]]):
            sheet.write_row(line, 0, row)
        sheet.write_comment("C2", comment)
    answer = imported(out.getvalue())
    assert values(answer, "liquid_limit") == limits
    assert ("withdrawn_rows" in critical(answer)) == (len(limits) == 1)
    assert len(imported(out.getvalue(), withdrawn="read")["samples"]) == 2


@pytest.mark.parametrize("write", [workbook, xls_workbook])
def test_no_break_spaces_do_not_hide_a_note(write):
    rows = [["All depths are in metres"], ["Boring", "Depth", "LL", "PL", "Note"], ["B 1", 1, 25, 20, "do not use"]]
    rows = [[str(cell).replace(" ", "\xa0") for cell in row] for row in [*rows, ["B 1", 2, 71, 26]]]
    assert values(imported(write(Lab=rows), units="us"), "borehole", "top") == [("B\xa01", approx(2 / 0.3048))]
