import hashlib
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import event, func, select
from sqlalchemy.exc import OperationalError

from app.store.tables import BoringRow, FileRow, RunRow
from tests.helpers import answered, refused
from tests.store.services import SITE

JSON = {"Content-Type": "application/json"}


def test_a_project_keeps_its_text_and_inputs_exactly(firm):
    sent = {
        "name": " =Peña <b>'s 100% lot; DROP TABLE 🏠",
        "number": "007",
        "notes": "two\r\nlines",
        "inputs": {"z": [1, 1.0, "1", None, True, 10**30], "a": {"nul": "\x00", "": 0.1 + 0.2}},
    }
    created = firm.post("/v1/projects", json=sent)
    stored = answered(firm.get(created.headers["Location"]))
    assert created.status_code == 201
    assert stored == created.json()
    assert repr({name: stored[name] for name in sent}) == repr(sent)
    assert stored["created_at"].endswith("Z")


def test_paging_gives_each_project_once_though_others_come_and_go(firm):
    ids = [firm.post("/v1/projects", json={"name": f"Lot {number}"}).json()["id"] for number in range(5)]
    first = answered(firm.get("/v1/projects?limit=2"))
    firm.post("/v1/projects", json={"name": "Newer"})
    firm.delete(f"/v1/projects/{first['next']}")
    rest = answered(firm.get(f"/v1/projects?limit=3&after={first['next']}"))
    assert [item["id"] for item in first["items"] + rest["items"]] == ids[::-1]
    assert rest["next"] is None


def test_search_takes_its_text_literally(firm):
    for project in ({"name": "100% clay"}, {"name": "1000 Elm", "client": "Acme Homes"}):
        firm.post("/v1/projects", json=project)
    for text, expected in (("0%", ["100% clay"]), ("ACME", ["1000 Elm"]), ("_", [])):
        assert [item["name"] for item in firm.get("/v1/projects", params={"search": text}).json()["items"]] == expected


def test_patch_changes_what_is_sent_and_put_replaces_all(firm, project):
    firm.patch(project, json={"client": "Acme", "notes": "Wet"})
    patched = answered(firm.patch(project, json={"notes": None}))
    assert (patched["name"], patched["client"], patched["notes"], patched["revision"]) == (
        "Oak Hollow",
        "Acme",
        None,
        3,
    )
    assert answered(firm.put(project, json={"name": "Elm"}))["client"] is None
    assert "name" in refused(firm.patch(project, json={"name": None}))


def test_a_stale_change_is_refused_and_changes_nothing(firm, project):
    stale = {"If-Match": firm.get(project).headers["ETag"]}
    fresh = firm.patch(project, json={"name": "First"}, headers=stale).headers["ETag"]
    for method in ("PATCH", "PUT", "DELETE"):
        assert (
            "revision 2" in refused(firm.request(method, project, json={"name": "X"}, headers=stale), 412)["If-Match"]
        )
    assert firm.get(project).json()["name"] == "First"
    assert firm.delete(project, headers={"If-Match": f"W/{fresh}"}).status_code == 204


def test_one_of_many_simultaneous_changes_wins(firm, project):
    def change(number):
        return firm.patch(project, json={"name": str(number)}, headers={"If-Match": '"1"'}).status_code

    with ThreadPoolExecutor(8) as pool:
        statuses = list(pool.map(change, range(8)))
    assert sorted(statuses) == [200] + [412] * 7
    assert firm.get(project).json()["name"] == str(statuses.index(200))


def test_simultaneous_retries_make_one_record(firm):
    def post(_):
        return answered(firm.post("/v1/projects", json={"name": "Once"}, headers={"Idempotency-Key": "k"}))["id"]

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(post, range(8)))) == 1
    assert len(firm.get("/v1/projects").json()["items"]) == 1
    other = firm.post("/v1/projects", json={"name": "Other"}, headers={"Idempotency-Key": "k"})
    assert "different request" in refused(other)["Idempotency-Key"]


def test_a_refused_request_does_not_use_up_its_key(firm, project):
    key = {"Idempotency-Key": "k"}
    assert "file_id" in refused(firm.post(f"{project}/borings", json={"name": "B-1", "file_id": "x"}, headers=key))
    answered(firm.post(f"{project}/borings", json={"name": "B-1"}, headers=key))
    assert len(firm.get(f"{project}/borings").json()["items"]) == 1


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (r'{"name": " "}', "name"),
        (r'{"name": "a\u0000"}', "name"),
        (r'{"name": "\ud800"}', "name"),
        (r'{"name": "a", "inputs": {"x": [NaN]}}', "inputs.x.0"),
        (r'{"name": "a", "inputs": {"x": {"\udc00": 1}}}', "inputs.x"),
        ('{"name": "a", "inputs": {"x": ' + "[" * 300 + "]" * 300 + "}}", "inputs.x" + ".0" * 31),
    ],
    ids=["blank", "nul", "surrogate", "nan", "surrogate key", "deep"],
)
def test_what_could_not_be_sent_back_is_refused(firm, body, field):
    assert list(refused(firm.post("/v1/projects", content=body, headers=JSON))) == [field]


def test_an_id_of_any_form_is_only_not_found(firm, project):
    for path in ("/v1/projects/%00", f"{project}/runs/%00", "/v1/charts/%00", "/v1/charts/a@99999999999999999999"):
        refused(firm.get(path), 404)


def test_a_file_comes_back_byte_for_byte_and_cannot_run(firm, project):
    content = bytes(range(256)) + b"<script>"
    file = answered(firm.post(f"{project}/files", files={"file": ("séance.html", content, "text/html")}))
    download = firm.get(f"{project}/files/{file['id']}/content")
    assert (file["name"], file["size"], file["sha256"]) == ("séance.html", 264, hashlib.sha256(content).hexdigest())
    assert download.content == content
    assert download.headers["Content-Type"] == "application/octet-stream"
    assert download.headers["Content-Disposition"].endswith("UTF-8''s%C3%A9ance.html")


def test_a_boring_keeps_its_source_file_in_place(firm, project):
    file = answered(firm.post(f"{project}/files?name=lab.csv", content=b"a,b"))["id"]
    boring = firm.post(f"{project}/borings", json={"name": "B-1", "file_id": file}).headers["Location"]
    assert "B-1" in refused(firm.delete(f"{project}/files/{file}"), 409)[""]
    assert firm.delete(boring).status_code == firm.delete(f"{project}/files/{file}").status_code == 204


def test_a_borings_layers_are_checked_and_never_change_units_by_themselves(firm, project):
    boring = firm.post(f"{project}/borings", json={"name": "B-1", "layers": SITE["layers"]}).headers["Location"]
    assert "layers" in refused(firm.patch(boring, json={"units": "si"}))
    assert "layers.0.thickness" in refused(firm.patch(boring, json={"layers": [{"thickness": -1}]}))
    assert "layers.0.thikness" in refused(
        firm.post(f"{project}/borings", json={"name": "B", "layers": [{"thikness": 1}]})
    )
    refused(firm.put(boring, json={"name": "B-2"}, headers={"If-Match": '"2"'}), 412)
    assert firm.get(boring).json()["layers"] == SITE["layers"]
    assert answered(firm.patch(boring, json={"units": "si", "layers": [{"thickness": 3}]}))["revision"] == 2


def test_a_part_is_found_only_under_its_own_project(firm, project):
    other = firm.post("/v1/projects", json={"name": "Other"}).headers["Location"]
    boring = firm.post(f"{project}/borings", json={"name": "B-1"}).json()["id"]
    refused(firm.get(f"{other}/borings/{boring}"), 404)


def test_a_connection_lost_while_a_record_is_read_is_a_503(firm, project):
    def lose(connection, cursor, statement, *_):
        if "inputs" in statement:
            raise OperationalError(statement, None, ConnectionResetError())

    event.listen(firm.app.state.database.engine, "before_cursor_execute", lose)
    try:
        refused(firm.get(project), 503)
    finally:
        event.remove(firm.app.state.database.engine, "before_cursor_execute", lose)


def test_deleting_a_project_leaves_nothing_of_it(firm, project):
    answered(firm.post(f"{project}/borings", json={"name": "B-1"}))
    answered(firm.post(f"{project}/files", content=b"x"))
    answered(firm.post(f"{project}/runs", json={"kind": "soil/parameters", "request": SITE}))
    assert firm.delete(project).status_code == 204
    refused(firm.get(project), 404)
    with firm.app.state.database.transaction(write=False) as session:
        for table in (BoringRow, FileRow, RunRow):
            assert session.scalar(select(func.count()).where(table.team == firm.team)) == 0
