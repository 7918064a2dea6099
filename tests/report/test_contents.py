"""What a report says, before it is written in any format."""

import subprocess
import sys

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.display.tables import Table
from app.core.units import FEET, INCHES, PSI, messages_in_units
from app.core.working import empty_library
from app.report import layout
from app.report.build import calculate_and_report
from app.report.cells import input_cell, result_cell
from app.report.document import Paragraph
from app.report.sections.checks import checks_table
from app.slab.checks.ratio import Check
from tests.helpers import answered, refused
from tests.report.documents import CLAY, CLIMATE, DESIGN, EXAMPLE, JOB, PROJECT, SITE, SOIL, borings, model_of, table_of

TOO_SMALL = "Design parameters, which are too small: do not design with them"
pytestmark = pytest.mark.usefixtures("no_trials")
THIN = {"thickness": 3}
SEASONAL = {
    "layers": [{"thickness": 20, "suction_compression_index": 0.05}],
    "wet_suction_pf": 2.8,
    "dry_suction_pf": 4.4,
    "refinement": 0.5,
}


def warnings_of(report):
    return [item for block in report.summary for item in getattr(block, "items", [])]


def said_on_page_one(report):
    facts = (block for block in report.summary if isinstance(block, Table) and not block.columns)
    return {name.text: value.text for table in facts for name, value in table.rows}


def test_the_slab_is_designed_for_the_governing_borings(client):
    site = borings(40, 60, 50)
    soil = answered(client.post("/v1/soil/borings", json=site))
    design = answered(client.post("/v1/slab/design", json={**DESIGN, "soil": soil}))
    report = model_of(site=site, design=DESIGN)
    assert [row["Demand"].number for row in table_of(report, "Slab checks")] == [c["demand"] for c in design["checks"]]
    assert [row["From"].text for row in table_of(report, "Design parameters")] == ["Boring B-2"] * 2
    movements = [row["Center lift y_m (in)"] for row in table_of(report, "Movement by boring")]
    assert [cell.number for cell in movements] == [each["parameters"]["center_lift"]["y_m"] for each in soil["borings"]]
    assert [cell.strong for cell in movements] == [False, True, False]


def test_a_boring_that_fails_is_the_first_warning():
    site = borings(50)
    report = model_of(site=site | {"borings": [*site["borings"], {"name": "B-9", "layers": [THIN]}]}, climate=CLIMATE)
    assert "NOT in the governing values" in warnings_of(report)[0]
    (row,) = table_of(report, "Borings that could NOT be computed, and might have governed")
    assert row["Boring"].text == "B-9" and "limits" in row["Why"].text


def test_the_tables_of_y_m_are_those_of_the_route(client):
    report = model_of(site={"thornthwaite_index": -16, "active_depth": 7, "layers": [{"thickness": 9, **CLAY}]})
    clay = 100 * CLAY["percent_finer_2um"] / CLAY["percent_passing_200"]
    query = {"mode": "edge_lift", "mineral": "montmorillonite", "clay_percent": clay, "active_depth": 7}
    table = answered(client.get("/v1/soil/ym-table", params=query | {"velocity": "0.3,0.5,0.7"}))
    rows = table_of(report, "y_m in edge lift (in)")
    shown = {(row["Suction (pF)"].number, row["Velocity (in/month)"].number): row for row in rows}
    for row in table["rows"]:
        cells = shown[row["suction_pf"], row["velocity"]]
        assert [cells[f"e_m\n{e_m:.1f} ft"].number for e_m in table["e_m"]] == approx(row["y_m"])
    in_bold = [cell.number for row in rows for name, cell in row.items() if cell.strong and "e_m" in name]
    assert in_bold == [table_of(report, "Design parameters")[1]["y_m (in)"].number]


@pytest.mark.parametrize(
    "parts",
    [
        {"site": SITE, "design": {**DESIGN, "soil": SOIL}},
        {"site": SITE, "design": DESIGN, "seasonal": SEASONAL},
        {"site": SITE, "design": {**DESIGN, "method": "sogad", "soil": {"effective_swell": 0.1}}},
    ],
)
def test_a_slab_checked_for_less_movement_than_the_report_finds_is_the_first_warning(parts):
    assert warnings_of(model_of(**parts))[0].startswith("The slab design uses less movement")


def test_values_copied_from_page_one_are_no_shortfall():
    rows = table_of(model_of(site=SITE), "Design parameters")
    soil = {
        mode: {"e_m": row["e_m (ft)"].text, "y_m": row["y_m (in)"].text} for mode, row in zip(SOIL, rows, strict=True)
    }
    report = model_of(site=SITE, design={**DESIGN, "soil": soil})
    assert "less movement" not in str(warnings_of(report))
    assert [row["Basis of y_m"].text for row in table_of(report, "Design parameters")] == ["given"] * 2


def test_a_designs_own_site_is_reported_as_a_site_and_never_as_given():
    alone, hoisted = model_of(design=JOB), model_of(site=SITE, design=DESIGN)
    for caption in ("Design parameters", "Site", "Slab design", "Slab checks"):
        assert table_of(alone, caption) == table_of(hoisted, caption)
    row = table_of(model_of(site=borings(50), design=JOB), TOO_SMALL)[0]
    assert (row["From"].text, row["Basis of e_m"].text) == ("The slab's own site", "unverified")


def test_page_one_says_what_fails_and_what_was_not_checked():
    design = {**DESIGN, "slab": {**DESIGN["slab"], "tendons_long": 2}, "allowable_bearing": None, "soil": SOIL}
    results = {row["Check"].text: row["Result"].text for row in table_of(model_of(design=design), "Checks")}
    assert (results["Minimum prestress"], results["Bearing on the soil"]) == ("FAILS", "NOT CHECKED")


def test_an_analysis_takes_the_designs_slab_loads_and_limits_and_says_what_it_leaves_out():
    design = {**DESIGN, "loads": {"perimeter": 900, "partition": 200}, "friction_coefficient": 0.5, "soil": SOIL}
    report = model_of(design=design, analysis={"mesh_size": 10, "soil": {"edge_lift": SOIL["edge_lift"]}})
    taken = {row["Item"].text: (row["Value"].text, row["From"].text) for row in table_of(report, "Analysis inputs")}
    assert (taken["Loads: perimeter"], taken["Loads: live"]) == (("900", "given"), ("40", "default"))
    assert (taken["Friction coefficient"][0], taken["Allowable bearing"][0]) == ("0.5", "2,500")
    assert any("leaves out the design's partition" in warning for warning in warnings_of(report))
    last = table_of(report, "Checks")[-1]
    assert [last[name].text for name in ("Check", "By", "Result")] == ["Center lift", "plate", "NOT CHECKED"]


def test_an_edition_named_once_holds_for_every_part():
    report = model_of(site=SITE, design={**DESIGN, "method": "wray-1978"})
    assert "pti-1996" not in str(said_on_page_one(report))
    assert "built-in:wray-1978-suction" in str(table_of(report, "The program, and each chart and map used"))


def test_a_part_in_other_units_is_shown_in_the_reports():
    us = model_of(site=SITE, design=DESIGN)
    si = model_of(units="si", site={**SITE, "units": "us"}, design={**DESIGN, "units": "us"})
    assert table_of(si, "Design parameters")[0]["y_m (mm)"].number == approx(
        25.4 * table_of(us, "Design parameters")[0]["y_m (in)"].number
    )
    assert {row["Unit"].text for row in table_of(si, "Slab checks")} == {"MPa", "kN·m/m", "mm", "kPa"}


def test_monthly_values_give_the_index_of_a_site_without_one(client):
    index = answered(client.post("/v1/climate/thornthwaite", json=CLIMATE))["index"]
    report = model_of(climate={**CLIMATE, "formula": "witczak-2006"}, site={"layers": SITE["layers"]})
    value, basis = (row["Thornthwaite index"] for row in table_of(report, "Site values, and their basis"))
    assert (value.number, basis.text) == (index, "derived")


def test_many_borings_add_only_their_rows_to_a_printed_report(monkeypatch):
    def printed(report):
        return [block for section in layout.printed_sections(report) for block in section.blocks]

    def rows(report):
        return sum(len(block.rows) for block in printed(report) if isinstance(block, Table))

    few, many = model_of(site=borings(*[50] * 10)), model_of(site=borings(*[50] * 100))
    assert rows(many) - rows(few) == 2 * 90
    assert sum("B-100: " in row["Step"].text for row in table_of(many, "The other borings")) > 10
    monkeypatch.setattr(layout, "MOST_PRINTED_ROWS", 60)
    assert any("stops at row 60 of 100" in block.text for block in printed(many) if isinstance(block, Paragraph))


def test_rounding():
    assert [result_cell(1.0728, INCHES).text, result_cell(5.425, FEET).text, result_cell(0.947, FEET).text] == [
        "1.07",
        "5.4",
        "0.95",
    ]
    assert [result_cell(value).text for value in (341_696, 0.024887, 9.996, 2.1e10)] == [
        "342,000",
        "0.0249",
        "10.0",
        "2.10e+10",
    ]
    assert result_cell(-0.001, INCHES).text == "0.00"
    assert [input_cell(value).text for value in (0.384, 29.450512, 100 / 25.4, 1.5e6)] == [
        "0.384",
        "29.450512",
        "3.937",
        "1,500,000",
    ]
    with messages_in_units("si"):
        assert (result_cell(1.0728, INCHES).text, input_cell(FEET.from_si(2.1), FEET).text) == ("27.2", "2.1")


def test_rounding_never_hides_a_failure():
    (row,) = checks_table("", [Check.of("shear", None, None, 103.04, 103.01, PSI)]).rows
    assert [cell.text for cell in row] == ["Shear", "103.04", "103.01", "psi", "1.0003", "FAILS"]


@pytest.mark.parametrize(
    ("parts", "field"),
    [
        ({}, "site"),
        ({"site": SITE, "project": None}, "project"),
        ({"site": {**SITE, "layers": [THIN]}}, "site.layers.0.plastic_limit"),
        ({"site": {**SITE, "location": "Nowhere, TX"}}, "site.location.place"),
        ({"site": borings(50) | {"layers": [THIN]}}, "site.layers"),
        ({"site": borings(-5)}, "site.borings.0.layers.0.percent_finer_2um"),
        ({"design": DESIGN}, "design.soil"),
        ({"site": SITE, "design": {**DESIGN, "slab": {"length": 1, "width": 40}}}, "design.slab.length"),
        ({"site": SITE, "analysis": {}}, "analysis.slab"),
        ({"site": SITE, "design": DESIGN, "analysis": {"enhanced_pti": {"gap": 2}}}, "analysis.enhanced_pti"),
        ({"site": SITE, "design": DESIGN, "analysis": {"mesh_size": 0}}, "analysis.mesh_size"),
    ],
)
def test_an_error_names_its_whole_path(client, parts, field):
    assert list(refused(client.post("/v1/reports", json={"project": PROJECT, **parts}))) == [field]


def test_building_a_report_loads_no_writer():
    script = (
        "import sys; from tests.report.documents import *; del sys.modules['docx'];"
        "model_of(site=borings(50), design=DESIGN);"
        "print({'matplotlib', 'typst', 'docx', 'xlsxwriter', 'ezdxf'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=EXAMPLE.parents[1], text=True) == "set()\n"


def test_a_table_of_y_m_for_a_clay_of_no_known_mineral_is_captioned_by_its_gamma_h():
    clay = CALCULATIONS["soil/classification"].answer({"suction_compression_index": 0.05})
    entry = CALCULATIONS["soil/ym-table"]
    request = entry.request_model(mode="center_lift", classification=clay.model_dump(mode="json"))
    blocks = [block for each in calculate_and_report(entry, request, empty_library).sections for block in each.blocks]
    assert "y_m in center lift (in): γ_h of 0.05" in [block.caption for block in blocks if isinstance(block, Table)]
