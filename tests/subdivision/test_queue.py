"""A subdivision on the batches' queue."""

import json
import threading
from pathlib import Path

import pytest
from sqlalchemy import select

import claymound
from app.batches import items
from app.batches.items import answer_chunk
from app.batches.subdivision_files import SentSubdivision, read_subdivision
from app.batches.worker import Worker
from app.pool import AbandonedError
from app.store.tables import ItemRow
from app.subdivision.steps import SOIL, weigh_step
from tests.helpers import answered, refused
from tests.store.services import DATABASES, command, scratch_database, serving, wait_until
from tests.subdivision.tracts import BY_EQUATIONS, ONE_LOT, finish, make_tract, work_a_chunk

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = "Lot,Thickness,LL,PL\n1,15,32,17\n2,15,fat,17\n3,15,58,22\n"


def answer_here(sent):
    request = {name: value for name, value in sent.items() if name != "sheet"}
    return claymound.subdivision(sent["sheet"].encode(), **request).model_dump(mode="json")


def assert_same(found, expected):
    for name in ("lots", "types", "plans", "summary"):
        assert found[name] == expected[name], name


@pytest.fixture(scope="module", params=DATABASES)
def service(request):
    with scratch_database(request.param) as url, serving(url) as client:
        yield client


def test_cancelled_and_resumed_at_every_step_it_gives_the_same_answer(service):
    sent = BY_EQUATIONS | {"sheet": SHEET, "types": 1}
    started = service.post("/v1/subdivisions", json=sent)
    path, id, stages = started.headers["Location"], started.json()["id"], set()
    assert (started.status_code, started.json()["lots"]) == (202, 3)
    while (state := answered(service.post(f"{path}/cancel")))["status"] == "cancelled":
        stages.add(state["stage"])
        refused(service.get(f"{path}/results"), 409)
        assert not work_a_chunk(service, id)
        service.post(f"{path}/resume")
        assert work_a_chunk(service, id)
    assert (stages, state["status"], state["done"]) == ({1, 2, 3, 4}, "finished", state["steps"])
    results = answered(service.get(f"{path}/results"))
    assert_same(results, answer_here(sent))
    slab = answered(service.get(f"{path}/lots/2"))["design"]["slab"]
    assert slab["rib_depth"] == results["types"][0]["slab"]["rib_depth"]
    refused(service.get(f"{path}/lots/1"))
    refused(service.get(f"{path}/lots/3"), 404)
    assert id not in [each["id"] for each in service.get("/v1/batches").json()["items"]]


def test_resumed_just_as_a_worker_gives_up_its_step_it_carries_on(service, monkeypatch):
    id, state = answered(service.post("/v1/subdivisions", json=ONE_LOT))["id"], service.app.state
    work_a_chunk(service, id)
    path, stopping, run, take = f"/v1/subdivisions/{id}", threading.Event(), state.pool.run, items._take_items
    rounds = []

    def take_a_few_times(*chunk):
        rounds.append(chunk)
        if len(rounds) > 3:
            stopping.set()
        return take(*chunk)

    def cancel_and_resume(work, library, cancelled):
        monkeypatch.setattr(state.pool, "run", run)
        service.post(f"{path}/cancel")
        assert cancelled()
        service.post(f"{path}/resume")
        raise AbandonedError

    monkeypatch.setattr(items, "_CANCELLATION_SECONDS", 0)
    monkeypatch.setattr(items, "_take_items", take_a_few_times)
    monkeypatch.setattr(state.pool, "run", cancel_and_resume)
    answer_chunk(state.database, id, 1, stopping, state.pool)
    assert (len(rounds), answered(service.get(path))["stage"]) == (2, 3)


def test_a_form_takes_the_files_and_the_requests_options_for_them(service):
    request = BY_EQUATIONS | {"plans": [{"name": "Aspen", "design": {"slab": {"thickness": 5}}}]}
    files = [
        ("file", ("lots.csv", b"Lot,Plan,Boring\n1,aspen,B-2\n")),
        ("plan", ("aspen.dxf", (EXAMPLES / "tract" / "aspen.dxf").read_bytes())),
        ("lab", ("borings.csv", (EXAMPLES / "borings.csv").read_bytes())),
    ]
    sent = {"files": files, "data": {"request": json.dumps(request)}, "headers": {"Idempotency-Key": "once"}}
    id = answered(service.post("/v1/subdivisions", **sent))["id"]
    assert answered(service.post("/v1/subdivisions", **sent))["id"] == id
    (kind,) = answered(service.get(f"/v1/subdivisions/{finish(service, id)}/results"))["types"]
    assert (kind["name"], kind["slab"]["thickness"], kind["slab"]["outline"][2]) == ("Aspen-A", 5, [52, 36])


@pytest.mark.parametrize(("more", "chunks"), [({}, 2), ({"fill_price": 20}, 30)])
def test_lots_share_a_chunk_unless_each_weighs_fill(service, more, chunks):
    id = answered(service.post("/v1/subdivisions", json=make_tract(60) | more))["id"]
    with service.app.state.database.transaction(write=False) as session:
        assert len(set(session.scalars(select(ItemRow.chunk).where(ItemRow.batch_id == id)))) == chunks
    service.delete(f"/v1/subdivisions/{id}")


@pytest.mark.parametrize(
    ("more", "is_heavy"),
    [
        ({}, False),
        ({"fill_price": 20}, True),
        ({"site": ONE_LOT["site"] | {"barrier": {"depth": 4}}}, True),
        ({"sheet": "Lot,Boring,Thickness,LL,PL\n1,A,15,40,18\n1,B,15,42,18\n"}, True),
    ],
)
def test_only_a_plain_borings_soil_is_worked_out_without_a_work_process(more, is_heavy):
    sent = SentSubdivision.model_validate(ONE_LOT | more)
    job = read_subdivision(sent.sheet.encode(), sent)
    assert (weigh_step(SOIL, job.tract, job.lots[0].model_dump_json()) == "heavy") == is_heavy


def test_a_worker_learns_that_it_has_begun_the_next_stage(service):
    id, state = answered(service.post("/v1/subdivisions", json=ONE_LOT))["id"], service.app.state
    began = [answer_chunk(state.database, id, chunk, threading.Event(), state.pool) for chunk in range(4)]
    assert began == [True, True, True, False]


def test_a_batch_is_no_subdivision(service):
    id = answered(service.post("/v1/batches", json={"items": [{"request": {}}]}))["id"]
    refused(service.get(f"/v1/subdivisions/{id}"), 404)
    refused(service.post("/v1/subdivisions", json=ONE_LOT | {"sheet": None}))


@pytest.mark.slow
@pytest.mark.parametrize("kind", DATABASES)
def test_a_run_that_is_killed_halfway_gives_the_same_answer(kind):
    sent = BY_EQUATIONS | {"sheet": make_tract(8)["sheet"].replace("aspen", "hut"), "types": 2}
    with scratch_database(kind) as url, serving(url) as client:
        path = client.post("/v1/subdivisions", json=sent).headers["Location"]
        with command("worker", database_url=url, worker_timeout_seconds=2):
            wait_until(lambda: ((state := client.get(path).json())["stage"], state["done"]) > (2, 0), 300)
        assert client.get(path).json()["status"] == "running"
        heir = Worker(client.app.state.database, client.app.state.settings)
        heir.start()
        try:
            wait_until(lambda: client.get(path).json()["status"] == "finished", 300)
        finally:
            heir.stop()
        assert_same(client.get(f"{path}/results").json(), answer_here(sent))
