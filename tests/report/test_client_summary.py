"""What a client reads in the summary."""

import io
import re

import docx
import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

from app.core.units import FEET, INCHES, PSI, messages_in_units
from app.core.working import empty_library
from app.report.build import Extent, answer_and_report
from app.report.cells import show_input
from app.report.document import Figure, Form, Items
from app.report.figures.boring_log import spread_apart
from app.report.figures.canvas import draw_canvas
from app.report.sections.checks import check_place, check_title
from app.report.writers import write_report
from app.study.request import ReportRequest
from tests.report.documents import PROJECT, table_of

LAYERS = [
    {"thickness": 3, "name": "Brown fat clay", "liquid_limit": 61, "plastic_limit": 24, "percent_passing_200": 91},
    {"thickness": 0.3, "name": "Seam"},
    {"thickness": 0.3, "name": "Sand", "non_plastic": True},
    {"thickness": 13, "name": "Tan clay", "liquid_limit": 72, "plastic_limit": 27},
]
SITE = {"location": {"place": "Austin, TX"}, "layers": LAYERS, "suction_case": "post_equilibrium"}
HOUSE = {"loads": {"perimeter": 1040}, "allowable_bearing": 2000, "superstructure": "brick_veneer"}
LIGHT = {
    "length": 58,
    "width": 40,
    "rib_depth": 16,
    "ribs_long": 4,
    "ribs_short": 5,
    "tendons_long": 8,
    "tendons_short": 12,
}


def summarised(**body):
    request = ReportRequest.model_validate({"project": PROJECT, "edition": "pti-2008", **body})
    return answer_and_report(request, empty_library, Extent("summary"))


def items_under(report, caption):
    (found,) = (block for block in report.summary if isinstance(block, Items) and block.caption.startswith(caption))
    return found


@pytest.fixture(scope="module")
def failing():
    return summarised(site=SITE, design=HOUSE | {"slab": LIGHT})


def test_every_failure_is_listed_first_and_each_other_kind_once(failing):
    answer, report = failing
    rows = table_of(report, "Checks")
    failed = [check for check in answer.design.checks if not check.passes]
    listed = {(row["Check"].text, row["Case"].text): row["Ratio"].number for row in rows[: len(failed)]}
    assert len(failed) > 2 and listed == {(check_title(each.name), check_place(each)): each.ratio for each in failed}
    passed = {check.name for check in answer.design.checks} - {check.name for check in failed}
    assert sorted(row["Check"].text for row in rows[len(failed) :]) == sorted(map(check_title, passed))


def test_it_says_that_the_method_is_partly_from_memory(failing):
    assert "written from memory" in " ".join(items_under(failing[1], "Limits").items)
    _, older = summarised(site={"thornthwaite_index": -16, "layers": LAYERS[:1]}, edition="pti-1996")
    assert "written from memory" not in " ".join(items_under(older, "Limits").items)


def test_nothing_speaks_to_a_software_user_or_of_another_city(failing):
    said = repr([block for block in failing[1].summary if not isinstance(block, Figure)])
    assert not re.findall(
        r"`|--\w|/v1/|[Tt]he request|[Gg]ive the study|at most \d+ analyses|Dallas|Fort Worth|Houston", said
    )


def test_the_log_gives_each_layer_and_brackets_what_was_not_measured(failing):
    (log,) = (block for block in failing[1].summary if isinstance(block, Figure) and block.title.startswith("Log"))
    rows = {}
    for text in draw_canvas(log, "us").axes[1].texts[6:]:
        rows.setdefault(text.get_position()[1], []).append(text.get_text())
    first, seam, sand, last = rows.values()
    assert first[:4] == ["Brown fat clay", "61", "37", "91"] and last[:3] == ["Tan clay", "72", "45"]
    assert sand[2] == "NP" and all(text.startswith("(") for text in (*seam[1:3], last[3]))


def test_crowded_rows_are_spread_apart_and_others_stay():
    assert spread_apart(np.array([2, 2.1, 6, 9.8, 9.9]), 1, 10).tolist() == pytest.approx([2, 3, 6, 8.5, 9.5])


@pytest.mark.parametrize("severity", ["critical", "caution"])
def test_an_accepted_warning_stands_with_its_reason_right_above_the_seal(no_trials, severity):
    warnings = [{"code": "odd", "message": "A sample looks odd.", "severity": severity}]
    body = {"site": {"center_lift": {"e_m": 8, "y_m": 1}, "edge_lift": {"e_m": 4, "y_m": 1}}}
    body |= {"imports": [{"name": "a.csv", "warnings": warnings}], "accepted": [{"code": "odd", "reason": "Retested."}]}
    blocks = summarised(**body)[1].summary
    (accepted,) = (block for block in blocks if isinstance(block, Items) and block.grave)
    assert accepted.items[0].endswith("A sample looks odd.\nAccepted because: Retested.")
    assert accepted.caption.startswith("Critical") == (severity == "critical")
    assert accepted.with_next and isinstance(blocks[blocks.index(accepted) + 1], Form)


@pytest.mark.slow
def test_no_column_of_the_docx_is_narrower_than_its_numbers_in_the_widest_font(failing):
    document = docx.Document(io.BytesIO(write_report(failing[1], "docx")))
    measured = 0
    for cell in (cell for table in document.tables for row in table.rows for cell in row.cells):
        for run in (run for run in cell.paragraphs[0].runs if re.fullmatch(r"-?[\d,.]+", run.text)):
            font = FontProperties(family="DejaVu Sans", weight="bold" if run.bold else "normal")
            drawn = TextPath((0, 0), run.text, run.font.size.pt if run.font.size else 8, font).get_extents()
            assert drawn.x1 < cell.width.pt - 6, run.text
            measured += 1
    assert measured > 30


def test_a_metric_report_rounds_what_was_converted_and_keeps_what_was_typed():
    with messages_in_units("si"):
        converted = [show_input(*each) for each in ((12, INCHES), (22, INCHES), (58, FEET), (3000, PSI))]
        typed = [show_input(FEET.from_si(17.655), FEET), show_input(INCHES.from_si(112.5), INCHES)]
    assert converted == ["305 mm", "559 mm", "17.68 m", "20.7 MPa"] and typed == ["17.655 m", "112.5 mm"]


def test_a_failing_slab_is_shown_with_one_that_would_pass(failing):
    answer, report = failing
    (said,) = items_under(report, "What would pass").items
    assert f"by {answer.passing_slab.rib_depth:.0f} in deep" in said and answer.passing_slab.rib_depth > 16


@pytest.mark.parametrize(
    ("rise", "heave", "kind"),
    [
        ({}, "Not known with 2 ft of fill.", "stiffened slab on the ground"),
        ({"potential_vertical_rise": 2}, "2.00 in with 2 ft of fill, as given: within", "stiffened slab"),
        ({"potential_vertical_rise": 6}, "over the limit of 4.5 in", "A slab on the ground is the wrong foundation"),
    ],
)
def test_deep_heave_stands_beside_the_fill_with_the_kind_of_foundation(no_trials, rise, heave, kind):
    """The effective PI weighs 2 ft of fill by 3, and PI 40 by 3 × 3 + 2 × 5 + 5: 40 × 24 / 30 = 32."""
    layers = [{"thickness": 20, "liquid_limit": 65, "plastic_limit": 25}]
    _, report = summarised(site=SITE | {"layers": layers, "groundwater_depth": 18} | rise, fill={"depth": 2})
    (table,) = (block for block in report.summary if getattr(block, "caption", "") == "The ground")
    said = {name.text: value.text for name, value in table.rows}
    assert heave in said["Deep heave"] and kind in said["Foundation"]
    assert said["Effective PI"].startswith("32,") and said["Groundwater"].startswith("18 ft")


def test_the_log_of_a_files_boring_gives_its_description_and_logged_symbol(no_trials):
    sand = {"thickness": 15, "name": "SC at 0 ft", "description": "Tan clayey sand", "uscs": "SC"}
    site = {"thornthwaite_index": 25, "layers": [sand | {"liquid_limit": 27, "plastic_limit": 17}]}
    (log,) = (each for each in summarised(site=site)[1].summary if isinstance(each, Figure) and "Log" in each.title)
    name, *_, symbol = (text.get_text() for text in draw_canvas(log, "us").axes[1].texts[6:])
    assert (name, symbol) == ("Tan clayey sand", "SC")


def test_no_line_of_the_docx_can_break_between_a_number_and_its_unit(failing):
    text = "".join(docx.Document(io.BytesIO(write_report(failing[1], "docx"))).element.xpath("//w:t/text()"))
    spaces = re.findall(r"\d(\s)(?:ft|in|mm|m|psi|MPa|pF)\b", text)
    assert len(spaces) > 10 and set(spaces) == {"\N{NO-BREAK SPACE}"}
