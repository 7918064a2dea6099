"""A subdivision in a project, and in that project's export."""

import copy
import json

import pytest

from tests.helpers import answered, refused
from tests.store.release import comparable
from tests.store.services import DATABASES, new_key, scratch_database, serving
from tests.subdivision.tracts import BY_EQUATIONS, finish, work_a_chunk

SENT = BY_EQUATIONS | {"sheet": "Lot,Thickness,LL,PL\nPeña,15,32,17\n2,15,fat,17\n", "types": 1}


@pytest.fixture(scope="module", params=DATABASES)
def firm(request):
    with scratch_database(request.param) as url, serving(url) as client:
        client.headers["Authorization"] = f"Bearer {new_key(client, 'firm')}"
        yield client


def start(client):
    project = answered(client.post("/v1/projects", json={"name": "Oak Hollow"}))["id"]
    return project, answered(client.post("/v1/subdivisions", json=SENT | {"project_id": project}))["id"]


def bring_back(client, export):
    project = answered(client.post("/v1/projects/import", content=json.dumps(export, sort_keys=True)))["id"]
    (found,) = answered(client.get("/v1/subdivisions", params={"project_id": project}))["items"]
    return found


@pytest.fixture(scope="module")
def finished(firm):
    project, id = start(firm)
    results = answered(firm.get(f"/v1/subdivisions/{finish(firm, id)}/results"))
    return results, answered(firm.get(f"/v1/projects/{project}/export"))


def test_it_comes_back_whole_and_says_that_it_was_imported(firm, finished):
    results, export = finished
    found = bring_back(firm, export)
    again = answered(firm.get(f"/v1/subdivisions/{found['id']}/results"))
    warnings = [each for each in again["warnings"] if each["code"] != "subdivision_imported"]
    assert (again | {"warnings": warnings}, len(again["warnings"])) == (results, len(warnings) + 1)
    assert comparable(answered(firm.get(f"/v1/projects/{found['project_id']}/export"))) == comparable(export)


def test_one_that_was_under_way_arrives_cancelled_and_can_be_finished(firm, finished):
    project, id = start(firm)
    work_a_chunk(firm, id)
    found = bring_back(firm, answered(firm.get(f"/v1/projects/{project}/export")))
    assert (found["status"], found["stage"]) == ("cancelled", 2)
    answered(firm.post(f"/v1/subdivisions/{found['id']}/resume"))
    assert answered(firm.get(f"/v1/subdivisions/{finish(firm, found['id'])}/results"))["lots"] == finished[0]["lots"]


@pytest.mark.parametrize(
    ("damage", "field"),
    [
        (lambda export: export["subdivision_steps"].pop(), "subdivision_steps"),
        (lambda export: export["subdivision_steps"].pop(0), "subdivision_steps.0.position"),
        (lambda export: export["subdivision_steps"][0].update(answer="{}"), "subdivision_steps.0"),
        (lambda export: export["subdivisions"][0]["tract"].pop("plans"), "subdivisions.0.tract.plans"),
        (lambda export: export.pop("subdivisions"), "subdivisions"),
    ],
)
def test_a_damaged_export_is_refused(firm, finished, damage, field):
    damage(export := copy.deepcopy(finished[1]))
    response = firm.post("/v1/projects/import", json=export)
    assert (response.status_code, response.json()["errors"][0]["field"]) == (422, field)


def test_it_is_deleted_with_its_project_and_cannot_join_another_teams(firm):
    project, id = start(firm)
    stranger = {"Authorization": f"Bearer {new_key(firm, 'stranger')}"}
    refused(firm.post("/v1/subdivisions", json=SENT | {"project_id": project}, headers=stranger), 404)
    refused(firm.get("/v1/subdivisions", params={"project_id": project}, headers=stranger), 404)
    firm.delete(f"/v1/projects/{project}")
    refused(firm.get(f"/v1/subdivisions/{id}"), 404)
