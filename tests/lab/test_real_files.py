"""Real files, against counts made from their raw text and against a second, naive reading of it."""

import csv
import re
from functools import partial

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

from app.core.calculation import run
from app.site.from_lab.parameters import file_parameters, read_flat_request
from tests.lab.helpers import imported, refusal, values, warning
from tests.lab.test_properties import assert_is_usable


def limit_tests(answer):
    return [sample for sample in answer["samples"] if sample["non_plastic"] or sample["liquid_limit"]]


def plastic(answer):
    rows = values(answer, "borehole", "liquid_limit", "plastic_limit")
    return sorted(row for row in rows if row[2])


def raw_ags_limits(content):
    text = content.decode("latin-1").replace("\r", "").replace('",\n"*', '","*')
    group = re.search(r'"(?:GROUP","LLPL|\*\*CLSS)"\n(.*?)\n(?:\n|"\*\*|"GROUP)', text, re.DOTALL)[1]
    headings, *rows = csv.reader(group.splitlines(keepends=True))
    at = [next(n for n, name in enumerate(headings) if name.endswith(end)) for end in ("_ID", "_LL", "_PL")]
    found = [[row[n] for n in at] for row in rows]
    return sorted((name, float(ll), float(pl)) for name, ll, pl in found if re.fullmatch(r"[1-9][\d.]*", pl))


@pytest.mark.parametrize(
    ("name", "tests", "of_them_plastic"),
    [
        ("ags4/A112794-47.ags", 71, 71),
        ("ags4/19-0952.ags", 142, 139),
        ("ags4/20-0089.ags", 6, 5),
        ("ags4/541241c.ags", 59, 43),
        ("ags4/dlr_woolwich.ags", 42, 23),
        ("ags4/a96_inverness_auldearn.ags", 51, 28),
        ("ags3/nle.ags", 50, 50),
        ("ags3/CG014058.ags", 35, 35),
        ("ags3/19684.ags", 5, 5),
    ],
)
def test_ags(reference_files, name, tests, of_them_plastic):
    content = (reference_files / "lab" / name).read_bytes()
    answer = imported(content, units="si")
    assert (len(limit_tests(answer)), len(plastic(answer))) == (tests, of_them_plastic)
    assert plastic(answer) == raw_ags_limits(content)
    assert not warning(answer, "left_out")
    assert_is_usable(answer)


@pytest.fixture
def real(reference_files):
    return lambda name: (reference_files / "lab" / name).read_bytes()


def test_ags_with_no_limits(real):
    pressures = [
        row[0] for row in values(imported(real("ags4/lpt_phase2.ags"), units="si"), "swell_pressure") if row[0]
    ]
    assert sorted(pressures) == [8, 20, 22, 28, 40, 89, 120]
    assert "holds no laboratory results" in refusal(real("ags4/a487_pont_ar_dyfi.ags")).message


def test_diggs(real):
    names = "borehole", "top", "bottom", "liquid_limit", "plastic_limit", "percent_passing_200", "percent_finer_2um"
    ohio = limit_tests(imported(real("diggs/odot_100484_v2.5a.xml")))
    assert len(ohio) == 32
    assert [ohio[0][name] for name in names] == ["B-001-0-12", 4.5, 6, 40, 21, approx(79.51262665), None]
    louisiana = limit_tests(imported(real("diggs/ladotd_la1_v3.xml")))
    assert len(louisiana) == 16
    assert [louisiana[0][name] for name in (*names, "dry_unit_weight")] == ["B-01", 0, 2, 57, 17, None, None, 100.73]
    dam = imported(real("diggs/bolivar_dam_grading_v2.5a.xml"))
    assert (18, 2) in values(dam, "percent_passing_200", "percent_finer_2um")


def test_a_workbook_of_24_sheets(real, reference_files):
    answer = imported(real("tables/virginia_borings.xlsx"))
    book = CalamineWorkbook.from_path(reference_files / "lab/tables/virginia_borings.xlsx")
    rows = [row for row in book.get_sheet_by_name("Samples").to_python()[1:] if row[16] != ""]
    assert len(rows) == 182
    assert plastic(answer) == sorted((row[0].strip(), row[16], row[15]) for row in rows if row[16])
    assert not any(sample["non_plastic"] for sample in answer["samples"])
    assert_is_usable(answer)


def test_soil_survey_horizons(real):
    answer = imported(real("tables/kssl_horizons.csv"), units="si")
    assert (len(answer["samples"]), len(answer["left_out"]), len(limit_tests(answer))) == (4821, 6, 8)
    assert values(answer, "borehole", "bottom", "percent_finer_2um", "cec")[0] == ("00CA043001", 0.12, 16.8, 31.9)


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("diggs/odot_100484_v2.5a.xml", "Columbus, OH"),
        ("diggs/ladotd_la1_v3.xml", "Baton Rouge, LA"),
        ("tables/virginia_borings.xlsx", "Virginia Beach, VA"),
    ],
)
def test_a_us_file_and_a_place_give_every_tested_borings_parameters(real, name, place):
    answer = run(partial(file_parameters, real(name)), read_flat_request({"place": place}))
    tested = {each.borehole for each in answer.lab.samples if each.plastic_limit}
    assert tested
    assert tested <= {each.name for each in answer.borings if each.parameters}
