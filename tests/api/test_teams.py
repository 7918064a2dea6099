"""These walk the OpenAPI document, so that a new route is tested without anyone remembering to."""

import re

import pytest

from app.api.middleware.access import needs_no_key
from tests.helpers import answered, refused
from tests.store.release import fill_project
from tests.store.services import DATABASES, SITE, new_team, scratch_database, serving
from tests.subdivision.tracts import ONE_LOT, finish

NOT_STORED = {"/v1/figures/{name}"}


@pytest.fixture(scope="module", params=DATABASES)
def service(request):
    with scratch_database(request.param) as url, serving(url) as client:
        yield client


def operations(client):
    """Each route's method, path and the arguments of a sound request to it."""
    for path, methods in client.app.openapi()["paths"].items():
        for method, operation in methods.items():
            content = operation.get("requestBody", {}).get("content", {})
            examples = content.get("application/json", {}).get("schema", {}).get("examples")
            yield method, path, {"json": examples[0]} if examples else {"content": b"x"} if content else {}


def records_of(team):
    """Stores one of everything, and gives a value for each path parameter. A new parameter must be added here."""
    export = team.get(f"{fill_project(team)}/export").json()
    answered(team.post("/v1/regions", json={"name": "ours"}))
    return {
        "project_id": export["project"]["id"],
        "boring_id": export["borings"][0]["id"],
        "file_id": answered(team.post(f"/v1/projects/{export['project']['id']}/files", content=b"x"))["id"],
        "run_id": export["runs"][-1]["id"],
        "batch_id": answered(team.post("/v1/batches", json={"items": [{"request": SITE}]}))["id"],
        "subdivision_id": finish(team, answered(team.post("/v1/subdivisions", json=ONE_LOT))["id"]),
        "number": 0,
        "reference": "ours",
    }


def test_no_route_tells_another_teams_record_from_none(service):
    owner, stranger = new_team(service), new_team(service)
    theirs = records_of(owner)
    nothing = dict.fromkeys(theirs, "0" * 32) | {"number": 0}
    own_project = {"project_id": answered(stranger.post("/v1/projects", json={"name": "Mine"}))["id"]}
    stored = [operation for operation in operations(service) if "{" in operation[1] and operation[1] not in NOT_STORED]
    assert len(stored) > 25
    # The owner goes second, and deletes last, from the inside out: its success shows that the request was sound.
    for method, path, sent in sorted(stored, key=lambda each: (each[0] == "delete", -len(each[1]))):
        for mixed in ({}, own_project) if path.count("{") > 1 else ({},):
            real = stranger.request(method, path.format(**theirs | mixed), **sent)
            absent = stranger.request(method, path.format(**nothing | mixed), **sent)
            assert (real.status_code, real.text) == (404, absent.text), (method, path)
        assert owner.request(method, path.format(**theirs), **sent).is_success, (method, path)


def test_no_list_or_request_shows_another_teams_records(service):
    owner, stranger = new_team(service), new_team(service)
    records_of(owner)
    lists = [
        path
        for path, methods in service.app.openapi()["paths"].items()
        if "{" not in path and "Page_" in str(methods.get("get", {}).get("responses"))
    ]
    assert set(lists) >= {"/v1/projects", "/v1/charts", "/v1/regions", "/v1/batches", "/v1/subdivisions"}
    for path in lists:
        assert owner.get(path).json()["items"]
        assert stranger.get(path).json() == {"items": [], "next": None}
    for kind in ("charts", "regions"):
        refused(stranger.get(f"/v1/{kind}/{owner.get(f'/v1/{kind}/ours').json()['id']}"), 404)
    for named in ({"charts": ["ours"]}, {"charts": ["ours@1"]}, {"region": "ours"}):
        request = {**SITE, "layers": [SITE["layers"][0] | {"swell_percent": 2}], **named}
        answered(owner.post("/v1/soil/parameters", json=request))
        assert "There is no stored" in str(refused(stranger.post("/v1/soil/parameters", json=request)))
    assert stranger.post("/v1/regions", json={"name": "ours"}).json()["version"] == 1


def test_every_post_that_stores_makes_one_record_for_each_team_and_key(service):
    teams = [(team, records_of(team)) for team in (new_team(service), new_team(service))]
    document = service.app.openapi()["paths"]
    storing = [each for each in operations(service) if {"201", "202"} & set(document[each[1]][each[0]]["responses"])]
    assert len(storing) >= 9
    for method, path, sent in storing:
        made = []
        for team, ids in teams:
            if path.endswith("/import"):
                sent = {"content": team.get(f"/v1/projects/{ids['project_id']}/export").content}
            for _ in range(2):
                response = team.request(method, path.format(**ids), headers={"Idempotency-Key": path}, **sent)
                made.append(answered(team.get(response.headers["Location"]))["id"])
        assert made[0] == made[1] != made[2] == made[3], path


def test_every_route_needs_a_key_but_the_page_and_the_probes(service):
    new_team(service)
    document = service.app.openapi()
    assert {path for path in document["paths"] if needs_no_key(path)} <= {"/", "/healthz", "/readyz"}
    assert document["components"]["securitySchemes"]["key"]["scheme"] == "bearer"
    for method, path, sent in operations(service):
        response = service.request(method, re.sub(r"{\w+}", "x", path), **sent)
        assert response.status_code == (200 if needs_no_key(path) else 401), path
    for path in ("/docs", "/openapi.json", "/static-offline-docs/swagger-ui.css"):
        assert service.get(path).status_code == 200
