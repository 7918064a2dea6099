"""Every run that an earlier release stored can still be reported, whole."""

import json

import pytest

from app.calculations import CALCULATIONS
from app.core.display.tables import Table
from app.report.build import Extent, build_stored_report
from app.report.document import Figure
from app.report.figures.canvas import draw_canvas
from app.report.summary.cover import Cover
from tests.report.documents import blocks_of
from tests.store.release import kept_file


def stored_runs(release):
    return json.loads(kept_file(release, "contents.json"))["export"]["runs"]


def report_of_stored(run, detail):
    entry = CALCULATIONS[run["kind"]]
    request, answer = (
        entry.request_model.model_validate(run["request"]),
        entry.answer_model.model_validate(run["answer"]),
    )
    return build_stored_report(run["kind"], request, answer, Cover(run="Kept"), extent=Extent(detail))


@pytest.mark.slow
@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_each_report_has_the_runs_warnings_and_checks_and_draws_its_figures(release):
    drawn = set()
    for run in stored_runs(release):
        report = report_of_stored(run, "full")
        blocks = blocks_of(report)
        listed = " ".join(item for block in blocks for item in getattr(block, "items", []))
        assert all(warning["message"] in listed for warning in run["answer"]["warnings"]), run["kind"]
        numbers = {cell.number for each in blocks if isinstance(each, Table) for row in each.rows for cell in row}
        checks = (run["answer"].get("design") or run["answer"]).get("checks", [])
        assert {check["demand"] for check in checks} <= numbers, run["kind"]
        # Each kind is drawn once, to save time.
        new = {each.title: each for each in blocks if isinstance(each, Figure) and each.title not in drawn}
        drawn |= set(new)
        assert all(draw_canvas(each, report.units).axes for each in new.values())
        assert report_of_stored(run, "summary").summary


@pytest.mark.slow
def test_an_old_analysis_shows_the_modulus_that_it_was_solved_on():
    run = next(run for run in stored_runs("0.2.0") if run["kind"] == "slab/analysis")
    run["request"].pop("subgrade_modulus", None)
    run["request"]["procedure"] = "mound"
    (inputs,) = (
        each for each in blocks_of(report_of_stored(run, "full")) if getattr(each, "caption", "") == "Analysis inputs"
    )
    assert ["Subgrade modulus", "74", "pci", "default"] in [[cell.text for cell in row] for row in inputs.rows]
