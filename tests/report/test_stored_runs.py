"""A stored run of any kind is reported from its stored answer."""

from dataclasses import replace

import pytest

from app.calculations import CALCULATIONS
from app.report.document import Figure
from app.store import run_report
from tests.helpers import answered, refused
from tests.report.documents import SITE, blocks_of, file_of, pdf_pages, printed_steps, xlsx_sheets
from tests.store.services import new_team, scratch_database, serving


@pytest.fixture(scope="module")
def service():
    with scratch_database("sqlite") as url, serving(url) as client:
        yield client


@pytest.fixture
def figures(monkeypatch):
    """The figures of each report, which are left undrawn to save time."""
    found, write = [], run_report.write_report

    def without_figures(report, format):
        found[:] = [block for block in blocks_of(report) if isinstance(block, Figure)]
        sections = [replace(each, blocks=[b for b in each.blocks if b not in found]) for each in report.sections]
        return write(replace(report, sections=sections), format)

    monkeypatch.setattr(run_report, "write_report", without_figures)
    return found


def stored(team, kind, request):
    project = answered(team.post("/v1/projects", json={"name": "Oak Hollow", "client": "Peña"}))["id"]
    run = answered(team.post(f"/v1/projects/{project}/runs", json={"kind": kind, "request": request, "name": "First"}))
    return f"/v1/projects/{project}/runs/{run['id']}", run


@pytest.mark.parametrize("kind", CALCULATIONS)
def test_every_kind_shows_its_steps_warnings_and_versions(service, figures, kind):
    team = new_team(service)
    path, run = stored(team, kind, CALCULATIONS[kind].example)
    sheets = xlsx_sheets(file_of(team.get(f"{path}/report?format=xlsx")))
    rows = [row for sheet in sheets.values() for row in sheet]
    assert ["Client", "Peña"] in rows and ["Stored run", f"First ({run['id']})"] in rows
    assert all([name, version] in rows for name, version in run["versions"].items())
    assert all(
        warning["message"] in str(sheets["Summary"]).replace("\\'", "'") for warning in run["answer"]["warnings"]
    )
    shown = {(f"{row[2]:.9g}" if isinstance(row[2], float) else row[2], *row[-2:]) for row in rows if len(row) >= 5}
    for step in printed_steps(run["answer"]):
        value = step["value"] if isinstance(step["value"], str) else f"{step['value'] + 0.0:.9g}"
        assert (value, step["source"], step["basis"]) in shown


def test_an_old_answer_is_shown_as_it_was_with_no_newer_map(service, figures):
    team = new_team(service)
    path, _ = stored(team, "soil/parameters", SITE)
    file_of(team.get(f"{path}/report"))
    assert len(figures) == 5
    export = team.get(path.partition("/runs")[0] + "/export").json()
    answer = export["runs"][0]["answer"]
    answer["center_lift"]["y_m"] = 3.21
    answer["versions"] |= {"claymound": "0.0.1", "built-in:mineral_regions": "older"}
    answer["location"]["versions"]["index_map"] = "older"
    project = team.post("/v1/projects/import", json=export).headers["Location"]
    (run,) = answered(team.get(f"{project}/runs"))["items"]
    firm = {"firm": {"name": "Example Engineering"}}
    first, *rest = pdf_pages(file_of(team.post(f"{project}/runs/{run['id']}/report", json=firm)))
    assert "Center lift 5.4 3.21" in first and "Example Engineering" in first and "not computed here" in first
    assert "claymound 0.0.1" in "".join(rest) and "Tables of y_m" not in "".join(rest)
    assert [figure.title for figure in figures] == ["Log of the soil", "Plasticity chart", "The mounds"]


def test_the_chart_drawn_is_the_one_that_the_run_read(service, figures):
    team = new_team(service)
    chart = {
        "name": "ours",
        "kind": "mineral_regions",
        "regions": [{"mineral": "illite", "polygon": [[0, 0], [2, 0], [0, 2]]}],
    }
    answered(team.post("/v1/charts", json=chart))
    path, _ = stored(team, "soil/parameters", {**SITE, "charts": ["ours"]})
    assert answered(team.post("/v1/charts", json=chart | {"source": "Revised"}))["version"] == 2
    file_of(team.get(f"{path}/report?format=docx"))
    assert any("given: Chart 'ours', version 1" in figure.note for figure in figures)


def test_no_team_reports_anothers_run(service):
    owner, stranger = new_team(service), new_team(service)
    path, run = stored(owner, "soil/equilibrium-suction", {"thornthwaite_index": 0})
    own_path, _ = stored(stranger, "soil/equilibrium-suction", {"thornthwaite_index": 0})
    for theirs in (path, f"{own_path.rpartition('/')[0]}/{run['id']}"):
        refused(stranger.get(f"{theirs}/report"), 404)
        refused(stranger.post(f"{theirs}/report", json={"firm": {}}), 404)
    file_of(owner.get(f"{path}/report?format=xlsx"))
