import pytest
from pytest import approx

from tests.helpers import warning_codes
from tests.lab.helpers import FILES, imported, refusal, values, warning, workbook

HEADINGS = "Boring,Depth (ft),LL,PL,Passing 200\n"
CLEAN = HEADINGS + "B-1,0-2,68,26,92.5\nB-1,2.5-4,45,19,81\nB-2,1-3,,NP,30\n"
AS_SAVED = {
    "semicolons": "BORING;DEPTH (FT);ll;pl;-200\r\nB-1;0-2;68;26;92,5\r\nB-1;2,5-4;45;19;81\r\nB-2;1-3;;np;30\r\n",
    "titles and gaps": "Summary of results,,,,\nDepth of water: none,,,,\n\n" + CLEAN.replace("\nB-2", "\n,,,,\nB-2"),
    "units row": CLEAN.replace("Depth (ft),LL,PL,Passing 200", "Depth,LL,PL,Passing 200\n-,(ft),%,%,%"),
    "units twice": CLEAN.replace("200\n", "200\n,ft,-,-,\n"),
    "merged headings": "Boring,Depth (ft),,Atterberg Limits,,% Passing\n,From,To,LL,PL,#200\n"
    "B-1,0,2,68,26,92.5\nB-1,2.5,4,45,19,81\nB-2,1,3,-,N.P.,30",
    "wrapped headings": CLEAN.replace(
        HEADINGS, "Boring,Sample,Liquid,Plastic,Passing\nNo.,Depth,Limit,Limit,No. 200\n,ft,%,%,%\n"
    ),
    "named once": HEADINGS + "B-1,0' - 2',68%,26 %,92.5%\n,2'-6\" to 4',45,19,81\nB-2,1–3 ft,N/A,Non-plastic,30",
    "named above": HEADINGS + "B-1\n,0-2,68,26,92.5\n,2½-4,45,19,81\nB-2\n,1-3,,NP,30\nAverage,2,56,22,68",
    "blocks": "Boring No.: B-1\nDepth (ft),LL,PL,P200\n0-2,68,26,92.5\n2.5-4,45,19,81\n\n"
    "Boring:,B-2\nDepth (ft),P200,PL\n1-3,30,NP",
    "blocks with long titles": "Job:,77,Boring No.,B-1\nDepth (ft),LL,PL,P200\n0-2,68,26,92.5\n2.5-4,45,19,81\n"
    "Boring B-2,Date:,2024-03-14\n1-3,,NP,30",
    "sections": "Depth (ft),LL,PL,P200\nB-1\n0-2,68,26,92.5\n2.5-4,45,19,81\nB-2\n1-3,,NP,30",
    "full-width typing": CLEAN.replace(" (ft)", "（ft）").replace("92.5", "９２．５％"),
    "repeated headings": CLEAN.replace("B-1,2.5-4", HEADINGS + ",2.5-4"),
    "depth unit in the title": "All depths in feet\n" + CLEAN.replace(" (ft)", ""),
    "trailing separators": HEADINGS + CLEAN.removeprefix(HEADINGS).replace("\n", ",\n"),
    "later sheet": workbook(
        Cover=[["Project", "Elm Street"]],
        Cone=[["Boring", "Depth", "Tip stress"], ["C-1", 1, 20]],
        Lab=[
            [],
            [None, "Boring", "Top (ft)", "Bottom (ft)", "LL", "PL", "Fines"],
            [None, "B-1", 0, 2, (0.68, "0%"), 26, (0.925, "0.0%")],
            [None, None, 2.5, 4, "45", 19, 81],
            [None, "B-2", 1, 3, None, "NP", 30],
        ],
    ),
    "a sheet for each test": workbook(
        Limits=[
            ["Boring", "Depth (ft)", "LL", "PL"],
            ["B-1", "0-2", 68, 26],
            ["B-1", "2.5-4", 45, 19],
            ["B-2", "1-3", "NP"],
        ],
        Sieves=[["Boring", "Depth (ft)", "Fines"], ["B-2", 1, 30], ["B-1", 0, 92.5], ["B-1", 2.5, 81]],
    ),
}


def test_a_clean_sheet():
    answer = imported(CLEAN)
    assert values(answer, "borehole", "top", "bottom", "liquid_limit", "plastic_limit", "non_plastic") == [
        ("B-1", 0, 2, 68, 26, False),
        ("B-1", 2.5, 4, 45, 19, False),
        ("B-2", 1, 3, None, None, True),
    ]
    assert answer["sources"][1]["percent_passing_200"] == "line 3"
    assert [(each["column"], each["field"], each["unit"]) for each in answer["columns"][:3]] == [
        ("A", "borehole", None),
        ("B", "top", "ft"),
        ("C", "liquid_limit", "%"),
    ]


@pytest.mark.parametrize("form", AS_SAVED)
def test_a_sheet_as_people_save_it_gives_the_same_samples_and_no_new_doubt(form):
    answer, clean = imported(AS_SAVED[form]), imported(CLEAN)
    assert answer["samples"] == clean["samples"]
    assert warning_codes(answer) == warning_codes(clean)


def test_xls():
    answer = imported((FILES / "site.xls").read_bytes())
    assert values(answer, "top", "non_plastic", "percent_passing_200") == [(0, False, 92.5), (2.125, True, 94)]


def test_each_row_and_cell_left_out_has_its_line_and_reason():
    rows = "B-1,0,68,26,92\nB-1,,50,20,80\nB-1,4,sixty,20,120\nB-1,6,,,\n"
    rows += "B-1,8,5,5,60,25,90\nB-1,2-Feb,60,25,90\nB-1,9-7,60,25,90"
    answer = imported("Title\n" + HEADINGS + rows)
    assert [(each["line"], each["column"], each["reason"][:19]) for each in answer["left_out"]] == [
        (1, None, "Above the headings."),
        (4, None, "No depth on this ro"),
        (5, "LL", "'sixty' is not a nu"),
        (5, "Passing 200", "'120' is outside 0 "),
        (6, None, "No result on this r"),
        (7, None, "7 cells under 5 hea"),
        (8, None, "'2-Feb' is a date: "),
        (9, None, "The bottom, 7 ft, i"),
    ]
    assert "line 4" in warning(answer, "left_out")


def test_an_unstated_depth_unit_follows_units_with_a_warning():
    sheet = "Boring,Depth,LL,PL\nB-1,2,60,25"
    for units, unit in ("us", "ft"), ("si", "m"):
        answer = imported(sheet, units=units)
        assert values(answer, "top") == [(2,)]
        assert f"read as {unit}" in warning(answer, "depth_unit_assumed")
    answer = imported(sheet, units="si", depth_unit="ft")
    assert values(answer, "top") == [(0.6096,)]
    assert "depth_unit_assumed" not in warning_codes(answer)


def test_depth_unit_is_not_overruled_by_another_columns_unit():
    answer = imported("Boring,Depth,Size (in),Passing\nB-1,2,0.5,90", depth_unit="m", units="si")
    assert values(answer, "top") == [(2,)]


def test_stated_units_are_converted():
    sheet = (
        "BH,Depth (cm),Dry density (g/cm3),Swell pressure (tsf),Suction (kPa),CEC (mmol/kg)\n1,150,1.5,1,98.0665,400"
    )
    found = values(imported(sheet, units="si"), "top", "dry_unit_weight", "swell_pressure", "suction_pf", "cec")
    assert found[0] == approx((1.5, 1.5 * 9.80665, 95.7605, 3, 40), rel=1e-6)


def test_a_column_in_an_impossible_unit_is_not_read():
    answer = imported("Boring,Depth (ft),LL,Swell (in)\nB-1,2,60,0.4")
    assert values(answer, "swell_percent") == [(None,)]
    assert "Swell (in): 'in' is not a unit" in warning(answer, "unknown_unit")


def test_of_two_candidate_columns_neither_is_read_until_the_caller_chooses():
    sheet = "Boring,Depth (ft),LL,Liquid limit,PL\nB-1,2,60,48,25"
    assert values(imported(sheet), "liquid_limit") == [(None,)]
    assert "'LL' (column C) and 'Liquid limit' (column D)" in warning(imported(sheet), "ambiguous_column")
    for mapping in {"liquid LIMIT": "liquid_limit"}, {"@C": "ignore"}:
        assert values(imported(sheet, mapping=mapping), "liquid_limit") == [(48,)]
        assert "ambiguous_column" not in warning_codes(imported(sheet, mapping=mapping))
    assert "could each be the depth" in refusal("Boring,Top,From,LL\nB-1,1,2,60").message


def test_lookalike_columns_of_a_database_export():
    sheet = "Location ID,Geology Top Depth,Top Depth,Density Moisture Content,Moisture Content,Shrinkage Limit,"
    answer = imported(sheet + "Plastic Limit,Clay Percentage,Fines Percentage\nB-1,1,2,3,24,15,26,47,88")
    names = "top", "water_content", "shrinkage_limit", "plastic_limit", "percent_finer_2um", "percent_passing_200"
    assert values(answer, *names) == [(2, 24, 15, 26, 47, 88)]
    assert "5 µm" in warning(answer, "clay_size_assumed")


def test_a_comma_before_three_digits_is_never_read_silently():
    sheet = "Boring;Depth (m);LL;Swell pressure (psf)\nB-1;1;60;1,250\n"
    assert values(imported(sheet), "swell_pressure") == [(None,)]
    assert "1.25 or 1250" in warning(imported(sheet), "ambiguous_number")
    assert values(imported(sheet, decimal="."), "swell_pressure") == [(1250,)]
    assert "ambiguous_number" not in warning_codes(imported(sheet, decimal="."))
    with_evidence = imported(sheet + "B-1;2,5;55;")
    assert values(with_evidence, "swell_pressure")[0] == (1.25,)
    assert "line 2, Swell pressure (psf): '1,250'" in warning(with_evidence, "ambiguous_number")
    assert "1.25 or 1250" in refusal("Boring;Depth (m);LL\nB-1;1,250;60").message


def test_fractions_of_one_are_not_taken_for_percentages():
    sheet = "Boring,Depth (ft),LL,Fines (%)\nB-1,1,60,0.92\nB-1,3,55,0.85"
    assert values(imported(sheet), "percent_passing_200") == [(None,), (None,)]
    assert "fractions of one" in warning(imported(sheet), "ambiguous_number")
    answer = imported(sheet, mapping={"Fines (%)": "percent_passing_200:fraction"})
    assert values(answer, "percent_passing_200") == [(92,), (85,)]


def test_the_caller_can_map_unknown_headings_or_none():
    mapping = {"Sondeo": "borehole", "Prof.": "top:m", "Límite": "liquid_limit"}
    by_letter = dict(zip(("@A", "@B", "@C"), mapping.values(), strict=True))
    for sheet, given in ("Sondeo;Prof.;Límite\nS-1;1,5;60\nS-1;2;55", mapping), ("S-1;1,5;60\nS-1;2;55", by_letter):
        answer = imported(sheet, mapping=given, units="si")
        assert values(answer, "borehole", "top", "liquid_limit") == [("S-1", 1.5, 60), ("S-1", 2, 55)]
    assert "Sondeo, Prof., Límite" in refusal("Sondeo;Prof.;Límite\nS-1;1,5;60").message


@pytest.mark.parametrize("mapping", [{"Nothing": "cec"}, {"LL": "liquid"}, {"LL": "liquid_limit:ft"}])
def test_a_wrong_mapping_names_its_key(mapping):
    assert refusal(CLEAN, mapping=mapping).field == f"mapping.{next(iter(mapping))}"


def test_sheets_name_their_boreholes_and_one_can_be_chosen():
    content = workbook(B1=[["Depth (ft)", "LL"], [1, 60]], B2=[["Depth (ft)", "LL"], [1, 50]])
    assert values(imported(content), "borehole", "liquid_limit") == [("B1", 60), ("B2", 50)]
    assert "those of B2" in warning(imported(content), "borehole_assumed")
    assert values(imported(content, sheet="b2"), "borehole") == [("B2",)]
    assert values(imported(content, mapping={"B1!LL": "cec"}), "liquid_limit") == [(None,), (50,)]
    assert "B1, B2" in refusal(content, sheet="B3").message


def test_doubts_about_boreholes():
    answer = imported(HEADINGS + "B-1,5,60,25\n,1,50,20\nb01,1,50,20\nB-10,1,50,20")
    assert "line 3: it is no deeper than the row above, so it starts B-1 (2)" in warning(answer, "depths_restart")
    assert "('B-1' and 'b01')" in warning(answer, "similar_boreholes")
    assert "Forêt" in warning(imported(CLEAN.replace("B-2", "Forêt").encode("cp1252")), "encoding_assumed")


def test_two_results_for_one_sample_are_both_kept():
    answer = imported(HEADINGS + "B-1,2,50,20\nB-1,2,70,25\nB-1,2,50,20")
    assert values(answer, "liquid_limit") == [(50,), (70,)]
    assert [layer["liquid_limit"] for layer in answer["profiles"][0]["layers"]] == [70]
    assert {"repeated_sample", "two_samples_at_one_depth"} <= warning_codes(answer)


@pytest.mark.parametrize(
    ("written", "read", "code"),
    [
        ("60,,35", (60, 25, 35, False), None),
        (",25,35", (60, 25, 35, False), None),
        ("60,25,34", (60, 25, 34, False), None),
        ("60,0,35", (60, 25, 35, False), None),
        ("23,0,0", (23, None, None, True), None),
        ("23,0,23", (23, None, None, True), None),
        ("23,NP,23", (23, None, None, True), None),
        ("20,20,", (20, None, None, True), None),
        ("0,0,0", (None, None, None, False), "zero_limits"),
        (",,0", (None, None, None, False), "zero_limits"),
        ("60,25,20", (60, 25, 20, False), "inconsistent_limits"),
        ("25,60,", (None, None, None, False), "inconsistent_limits"),
        ("60,NP,35", (None, None, None, False), "inconsistent_limits"),
        ("60,,60", (None, None, None, False), "inconsistent_limits"),
        ("60,,0", (60, None, None, False), "doubtful_non_plastic"),
        ("60,0,60", (60, None, None, False), "doubtful_non_plastic"),
        ("44,0,", (44, None, None, False), "doubtful_non_plastic"),
        ("60,NP,", (60, None, None, True), "doubtful_non_plastic"),
    ],
)
def test_limits_however_written(written, read, code):
    answer = imported(f"Boring,Depth (ft),w,LL,PL,PI\nB-1,2,20,{written}")
    assert values(answer, "liquid_limit", "plastic_limit", "plasticity_index", "non_plastic") == [read]
    assert warning_codes(answer) & {"zero_limits", "inconsistent_limits", "doubtful_non_plastic"} == {code} - {None}


@pytest.mark.parametrize(
    ("curve", "fines", "clay"),
    [
        ({0.001: 40, 0.004: 56, 0.0375: 80, 0.15: 96}, 88, 48),
        ({0.005: 60, 0.075: 90}, 90, None),
        ({0.0005: 30, 0.02: 70}, None, None),
        ({0.001: 50, 0.004: 40}, None, None),
        ({0.063: 0, 2: 90}, approx(4.538, abs=1e-3), 0),
        ({0.063: 85}, 85, None),
    ],
)
def test_a_grading_is_interpolated_on_log_size_and_never_extrapolated(curve, fines, clay):
    long = "Boring,Depth (ft),Size (mm),% Passing\n" + "".join(
        f"B-1,2,{size},{share}\n" for size, share in curve.items()
    )
    wide = f"Boring,Depth (ft),{','.join(f'{size} mm' for size in curve)}\nB-1,2,{','.join(map(str, curve.values()))}"
    for sheet in long, wide:
        assert values(imported(sheet), "percent_passing_200", "percent_finer_2um") == [(fines, clay)]
    assert ("fines_at_63um" in warning_codes(imported(long))) == (list(curve) == [0.063])


@pytest.mark.parametrize(
    ("sheet", "what"),
    [
        (HEADINGS + "B,1,5\n" * 100_001, "100,000 rows"),
        ("Depth,LL" + ",x" * 1000, "1,000 columns"),
        ("Depth,LL" + ",x" * 900 + "\n1,50" * 6000, "5,000,000 cells"),
    ],
    ids=range(3),
)
def test_a_table_past_a_limit_is_refused_before_it_is_read(sheet, what):
    error = refusal(sheet)
    assert (error.status, what in error.message) == (413, True)


def test_a_merged_heading_can_rule_a_column_out():
    answer = imported(
        ",,,% Retained,,Proctor,\nBoring,Depth (ft),LL,#40,#200,Dry density,Moisture\nB-1,2,60,3,9,101,19"
    )
    assert values(answer, "liquid_limit", "percent_passing_200", "dry_unit_weight", "water_content") == [
        (60, None, None, None)
    ]
    assert {"ambiguous_retained", "possible_column"} <= warning_codes(answer)
    assert values(imported("Proctor and index tests\nBoring,Depth,Moisture\nB-1,2,19"), "water_content") == [(19,)]


def test_words_in_a_row_of_data_are_not_headings():
    answer = imported("Boring,Depth (ft),Part,Material,LL\nB-1,2,Top,Clay,60\nB-1,4,Bottom,Clay,50")
    assert values(answer, "liquid_limit") == [(60,), (50,)]


def test_an_unrecognised_title_between_two_boreholes_is_not_passed_in_silence():
    block = "Depth (ft),LL\n2,60\n8,50\n"
    assert "line 7: " in warning(imported(f"Boring B-1\n{block}The second one\n{block}"), "depths_restart")


def test_columns_are_judged_on_all_the_sections_of_a_table():
    answer = imported("Depth (ft),PL,LL,Liquid limit\nB-1\n2,20,60,60\nB-2\n2,20,60,48")
    assert values(answer, "borehole", "liquid_limit") == [("B-1", None), ("B-2", None)]
