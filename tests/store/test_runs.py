import json

import pytest
from pytest import approx

from app import __version__
from app.calculations import CALCULATIONS
from app.store.runs import find_differences
from tests.helpers import answered, refused
from tests.store.services import SITE, new_team, suction_chart


def run_with_chart(firm, project, reference="ours"):
    request = {"thornthwaite_index": 0, "charts": [reference]}
    return firm.post(f"{project}/runs", json={"kind": "soil/equilibrium-suction", "request": request})


def test_a_run_keeps_the_request_as_sent_and_the_routes_own_answer(firm, project):
    request = {**SITE, "units": "si", "active_depth": 2}
    run = answered(firm.post(f"{project}/runs", json={"kind": "soil/parameters", "request": request}))
    assert run == firm.get(f"{project}/runs/{run['id']}").json()
    assert json.dumps(run["request"]) == json.dumps(request)
    assert run["answer"] == firm.post("/v1/soil/parameters?explain=true", json=request).json()
    assert run["versions"]["claymound"] == __version__
    assert any(name.startswith("built-in:") for name in run["versions"])


@pytest.mark.parametrize("service", ["sqlite"], indirect=True)
@pytest.mark.parametrize("kind", [kind for kind, entry in CALCULATIONS.items() if not entry.heavy])
def test_every_light_calculation_runs_and_reruns_the_same(firm, project, kind):
    run = firm.post(f"{project}/runs", json={"kind": kind, "request": CALCULATIONS[kind].example})
    again = answered(firm.post(f"{run.headers['Location']}/rerun"))
    assert (again["same"], again["same_steps"], again["differences"]) == (True, True, [])
    assert again["rerun_of"] == run.json()["id"] != again["id"]


def test_no_route_changes_a_run(firm, project):
    run = firm.post(f"{project}/runs", json={"kind": "soil/parameters", "request": SITE}).headers["Location"]
    for method in ("PUT", "PATCH", "DELETE"):
        refused(firm.request(method, run, json={}), 405)


def test_a_bad_request_names_every_fault_and_stores_nothing(firm, project):
    bad = {"kind": "soil/parameters", "request": {"velocity": -1, "layers": [{}]}}
    assert set(refused(firm.post(f"{project}/runs", json=bad))) == {"request.velocity", "request.layers.0.thickness"}
    assert "soil/parameters" in refused(firm.post(f"{project}/runs", json={"kind": "soil", "request": {}}))["kind"]
    assert firm.get(f"{project}/runs").json()["items"] == []


def test_a_rerun_shows_what_a_new_chart_changes(firm, project):
    firm.post("/v1/charts", json=suction_chart("ours", 3.5))
    floating, pinned = run_with_chart(firm, project), run_with_chart(firm, project, "ours@1")
    firm.post("/v1/charts", json=suction_chart("ours", 3.75))
    again = answered(firm.post(f"{floating.headers['Location']}/rerun"))
    assert not again["same"]
    assert {"field": "suction_pf", "before": 3.5, "after": 3.75} in again["differences"]
    assert again["changed_versions"] == [{"field": "chart:ours", "before": "1", "after": "2"}]
    assert again["changed_library"] == ["chart:ours"]
    assert firm.get(floating.headers["Location"]).json() == floating.json()
    assert firm.post(f"{floating.headers['Location']}/rerun?library=kept").json()["same"]
    assert firm.post(f"{pinned.headers['Location']}/rerun").json()["same"]


def test_an_imported_run_reruns_without_its_chart_and_notices_a_namesake(service, firm, project):
    firm.post("/v1/charts", json=suction_chart("ours", 3.5))
    run_with_chart(firm, project)
    elsewhere = new_team(service)
    copy = elsewhere.post("/v1/projects/import", content=firm.get(f"{project}/export").content).headers["Location"]
    rerun = f"{copy}/runs/{elsewhere.get(f'{copy}/runs').json()['items'][0]['id']}/rerun"
    assert answered(elsewhere.post(rerun))["same"]
    elsewhere.post("/v1/charts", json=suction_chart("ours", 4.0))
    again = answered(elsewhere.post(rerun))
    assert (again["same"], again["changed_versions"], again["changed_library"]) == (False, [], ["chart:ours"])
    assert again["answer"]["suction_pf"] == approx(4.0)


def test_differences_pass_over_rounding_and_nothing_else():
    before = {"a": 1.0, "b": [1.0, 2.0], "c": {"d": "x"}, "gone": 1, "tiny": 0.0}
    after = {"a": 1.0 + 1e-13, "b": [1.000001], "c": {"d": "y"}, "new": True, "tiny": 1e-15}
    assert [tuple(dict(found).values()) for found in find_differences(before, after)] == [
        ("b.0", 1.0, 1.000001),
        ("b.1", 2.0, None),
        ("c.d", "x", "y"),
        ("gone", 1, None),
        ("new", None, True),
    ]
