"""These answer chunks by hand, so that each test decides what happens between them. test_workers.py runs DBOS."""

import csv
import io
import threading
from dataclasses import replace

import pytest
from sqlalchemy import select, update

from app.batches import items
from app.batches.items import MOST_ATTEMPTS, answer_chunk
from app.calculations import CALCULATIONS
from app.files.sheets import read_sheets
from app.pool import Pool
from app.store.batches import CHUNK_ITEMS
from app.store.tables import ItemRow
from tests.helpers import answered, refused, warning_codes
from tests.store.services import DATABASES, SITE, new_team, scratch_database, serving, suction_chart

SUCTION = "soil/equilibrium-suction"


@pytest.fixture(scope="module", params=DATABASES)
def service(request):
    with scratch_database(request.param) as url, serving(url, max_waiting_items=150) as client:
        yield client


@pytest.fixture
def firm(service):
    return new_team(service)


def start(firm, count, **more):
    listed = [{"request": {"thornthwaite_index": index}} for index in range(count)]
    response = firm.post("/v1/batches", json={"kind": SUCTION, "items": listed, **more})
    assert response.status_code == 202, response.text
    return response.headers["Location"]


def work(firm, batch, chunk=0, stopping=None):
    state = firm.app.state
    answer_chunk(state.database, batch.rsplit("/", 1)[1], chunk, stopping or threading.Event(), state.pool)


def counts(firm, batch):
    return [firm.get(batch).json()[name] for name in ("status", "waiting", "succeeded", "failed", "cancelled")]


def answering_with(monkeypatch, before):
    """Calls `before(index)` ahead of each suction item."""
    entry = CALCULATIONS[SUCTION]

    def calculate(request, working):
        before(request.thornthwaite_index)
        return entry.calculate(request, working)

    calculate.__annotations__ = entry.calculate.__annotations__
    monkeypatch.setitem(items.CALCULATIONS, SUCTION, replace(entry, calculate=calculate))


def test_each_item_gets_its_routes_answer_or_its_own_error(firm):
    listed = [{"name": "Lot 1", "request": SITE}, {"request": {"velocity": -1}}, {"kind": SUCTION, "request": {}}]
    batch = start(firm, 0, kind="soil/parameters", items=listed, defaults={"thornthwaite_index": 5}, explain=True)
    assert counts(firm, batch) == ["queued", 3, 0, 0, 0]
    assert warning_codes(firm.get(batch).json()) == {"no_worker"}
    work(firm, batch)
    results = answered(firm.get(f"{batch}/results"))
    good, bad, other = results["items"]
    assert counts(firm, batch) == ["finished", 0, 2, 1, 0]
    assert results["batch"]["finished_at"]
    assert (good["name"], good["answer"]) == ("Lot 1", firm.post("/v1/soil/parameters?explain=true", json=SITE).json())
    assert (bad["answer"], bad["errors"][0]["field"]) == (None, "velocity")
    assert other["answer"] == firm.post(f"/v1/{SUCTION}?explain=true", json={"thornthwaite_index": 5}).json()
    assert firm.get(f"{batch}/results?status=failed").json()["items"] == [bad]
    assert firm.get(f"{batch}/results?offset=1&limit=1").json()["items"] == [bad]


def test_tables_give_units_and_keep_names_as_text(firm):
    in_si = {**SITE, "units": "si", "active_depth": 2}
    listed = [{"name": "=1+1", "request": SITE}, {"name": "007", "request": in_si}, {"request": {"velocity": -1}}]
    batch = start(firm, 0, kind="soil/parameters", items=listed)
    work(firm, batch)
    answer = firm.post("/v1/soil/parameters", json=SITE).json()
    y_m = answer["center_lift"]["y_m"]
    us, si, bad = csv.DictReader(io.StringIO(firm.get(f"{batch}/results?format=csv").content.decode("utf-8-sig")))
    assert (us["name"], float(us["center_lift.y_m (in)"]), us["center_lift.y_m (mm)"]) == ("'=1+1", y_m, "")
    assert (si["active_depth (m)"], si["active_depth (ft)"]) == ("2.0", "")
    assert bad["errors"].startswith("velocity: ")
    assert answer["warnings"][0]["message"] in us["warnings"]
    header, *rows = read_sheets(firm.get(f"{batch}/results?format=xlsx").content).sheets[0].rows
    assert list(header.cells) == list(us)
    assert [row.cell(1) for row in rows] == ["=1+1", "007", ""]
    assert float(rows[0].cell(header.cells.index("center_lift.y_m (in)"))) == pytest.approx(y_m)


def test_cancelling_keeps_what_is_done_even_while_a_worker_holds_more(firm, monkeypatch):
    batch = start(firm, CHUNK_ITEMS + 2)
    work(firm, batch)
    assert counts(firm, batch) == ["running", 2, CHUNK_ITEMS, 0, 0]
    answering_with(monkeypatch, lambda _: answered(firm.post(f"{batch}/cancel")))
    work(firm, batch, 1)
    assert counts(firm, batch) == ["cancelled", 0, CHUNK_ITEMS, 0, 2]


@pytest.mark.parametrize("service", ["sqlite"], indirect=True)
def test_slow_items_are_saved_as_they_go_and_none_is_passed_over(firm, monkeypatch):
    batch, seen, answer = start(firm, 3), [], items._answer_item
    monkeypatch.setattr(items, "_SAVE_SECONDS", -1)
    monkeypatch.setattr(
        items, "_answer_item", lambda *item: seen.append(firm.get(batch).json()["succeeded"]) or answer(*item)
    )
    work(firm, batch)
    assert (seen, counts(firm, batch)) == ([0, 1, 2], ["finished", 0, 3, 0, 0])


@pytest.mark.parametrize(("count", "chunks"), [(30, 30), (300, 30), (1000, 50)])
def test_heavy_items_are_shared_out_in_small_chunks(firm, count, chunks):
    id = start(firm, count, kind="slab/analysis").rsplit("/", 1)[1]
    with firm.app.state.database.transaction(write=False) as session:
        assert len(set(session.scalars(select(ItemRow.chunk).where(ItemRow.batch_id == id)))) == chunks


@pytest.mark.parametrize("service", ["sqlite"], indirect=True)
def test_an_item_is_weighed_as_its_route_weighs_it(firm, monkeypatch):
    in_pool, run = [], Pool.run
    monkeypatch.setattr(Pool, "run", lambda *arguments: in_pool.append(arguments) or run(*arguments))
    listed = [{"request": request} for request in (SITE, SITE, SITE | {"ranges": {"samples": 200}}, SITE)]
    batch = start(firm, 0, kind="soil/parameters", items=listed)
    in_pool.clear()
    work(firm, batch, 0)
    assert (counts(firm, batch), len(in_pool)) == (["running", 2, 2, 0, 0], 0)
    work(firm, batch, 1)
    assert (counts(firm, batch), len(in_pool)) == (["running", 1, 3, 0, 0], 1)


def test_a_batch_deleted_under_a_worker_stays_deleted(firm, monkeypatch):
    batch = start(firm, 1)
    answering_with(monkeypatch, lambda _: firm.delete(batch))
    work(firm, batch)
    refused(firm.get(f"{batch}/results"), 404)


def test_every_item_reads_the_charts_as_they_were_when_the_batch_was_sent(firm):
    firm.post("/v1/charts", json=suction_chart("ours", 3.5))
    batch = start(firm, 1, defaults={"charts": ["ours"]})
    firm.delete("/v1/charts/ours")
    firm.post("/v1/charts", json=suction_chart("ours", 4))
    work(firm, batch)
    assert firm.get(f"{batch}/results").json()["items"][0]["answer"]["suction_pf"] == 3.5


def test_a_worker_told_to_stop_keeps_what_it_has_done(firm, monkeypatch):
    batch, stopping = start(firm, 5), threading.Event()
    answering_with(monkeypatch, lambda index: index == 1 and stopping.set())
    work(firm, batch, stopping=stopping)
    assert counts(firm, batch) == ["running", 3, 2, 0, 0]
    work(firm, batch)
    assert counts(firm, batch) == ["finished", 0, 5, 0, 0]


def test_an_item_that_kills_workers_or_breaks_the_program_fails_alone(firm, monkeypatch):
    def fail(index):
        if index in (1, 2):
            raise SystemExit if index == 1 else ZeroDivisionError

    batch = start(firm, 4)
    answering_with(monkeypatch, fail)
    for _ in range(MOST_ATTEMPTS):
        with pytest.raises(SystemExit):
            work(firm, batch)
    work(firm, batch)
    results = firm.get(f"{batch}/results").json()["items"]
    assert [item["status"] for item in results] == ["succeeded", "failed", "failed", "succeeded"]
    assert "given up" in results[1]["errors"][0]["message"]
    assert "in its log" in results[2]["errors"][0]["message"]


def test_an_item_takes_only_its_first_result(firm, monkeypatch):
    def another_worker_finishes_first(_):
        with firm.app.state.database.transaction(write=True) as session:
            mine = update(ItemRow).where(ItemRow.batch_id == batch.rsplit("/", 1)[1])
            session.execute(mine.values(status="succeeded", answer='{"first": true}'))

    batch = start(firm, 1)
    answering_with(monkeypatch, another_worker_finishes_first)
    work(firm, batch)
    assert firm.get(f"{batch}/results").json()["items"][0]["answer"] == {"first": True}


def test_a_teams_backlog_is_bounded_and_holds_up_no_other(service, firm):
    batch = start(firm, 150)
    response = firm.post("/v1/batches", json={"items": [{"request": SITE}]})
    assert "150 items waiting" in refused(response, 429)[""]
    assert response.headers["Retry-After"]
    start(new_team(service), 1)
    firm.post(f"{batch}/cancel")
    start(firm, 1)


def test_a_sheet_says_how_it_was_read(firm):
    form = {"name": "Phase 1", "defaults": '{"thornthwaite_index": -16}'}
    batch = answered(firm.post("/v1/batches?units=si", files={"file": b"lot,thickness\nA,x"}, data=form))
    assert (batch["name"], batch["status"], batch["failed"]) == ("Phase 1", "finished", 1)
    assert warning_codes(batch) == {"unit_assumed", "columns_read"}
    assert "defaults" in refused(firm.post("/v1/batches", files={"file": b"lot,tmi\nA,1"}, data={"defaults": "{"}))
