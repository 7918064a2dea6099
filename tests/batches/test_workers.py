"""DBOS itself, with real processes where one has to die."""

import csv
import json
import os
import shutil
import signal
import sqlite3
import threading
import time
from contextlib import closing

import pytest
from sqlalchemy import make_url, select
from typer.testing import CliRunner

from app import __version__
from app.batches import workflows
from app.batches.worker import Worker
from app.cli import cli
from app.store.batches import CHUNK_ITEMS
from app.store.tables import ItemRow
from tests.store.release import RELEASES
from tests.store.services import DATABASES, SITE, command, scratch_database, serving, wait_until


def progress(client, batch):
    return client.get(batch).json()["succeeded"]


def frozen_in_mid_chunk(worker, client):
    """Lets the worker run a moment longer, and gives whether it has then saved some items and holds others."""
    worker.send_signal(signal.SIGCONT)
    time.sleep(0.02 if taken(client) else 0.2)
    worker.send_signal(signal.SIGSTOP)
    os.waitpid(worker.pid, os.WUNTRACED)
    return taken(client) == {"succeeded", "waiting"}


def taken(client):
    with client.app.state.database.transaction(write=False) as session:
        return set(session.scalars(select(ItemRow.status).where(ItemRow.attempts > 0)))


@pytest.mark.parametrize("kind", DATABASES)
def test_another_worker_finishes_the_batch_of_one_that_was_killed(kind, caplog):
    total = 5 * CHUNK_ITEMS
    with scratch_database(kind) as url, serving(url) as client:
        sent = {"defaults": SITE, "items": [{"request": {"thornthwaite_index": n / 10}} for n in range(total)]}
        batch = client.post("/v1/batches", json=sent).headers["Location"]
        with command("worker", database_url=url, worker_timeout_seconds=2) as doomed:
            wait_until(lambda: frozen_in_mid_chunk(doomed, client))
            doomed.send_signal(signal.SIGKILL)
        assert 0 < progress(client, batch) < total
        heir = Worker(client.app.state.database, client.app.state.settings)
        heir.start()
        try:
            wait_until(lambda: progress(client, batch) == total)
        finally:
            heir.stop()
        answers = [item["answer"] for item in client.get(f"{batch}/results").json()["items"]]
    assert [answer["thornthwaite_index"] for answer in answers] == [n / 10 for n in range(total)]
    assert "Taking over" in caplog.text


def test_a_worker_holds_no_chunk_that_another_could_begin(monkeypatch):
    began, may_end = [], threading.Event()
    monkeypatch.setattr(workflows, "answer_chunk", lambda _, batch, chunk, *rest: began.append(chunk) or may_end.wait())
    with scratch_database("sqlite") as url, serving(url) as client:
        client.post("/v1/batches", json={"kind": "study", "items": [{"request": {"site": SITE}}] * 2})
        state = client.app.state
        with workflows.taking_work(state.database, "worker", threading.Event(), state.pool, 5) as queue:
            try:
                workflows.tend_queue(state.database, queue)
                wait_until(lambda: began)
                # Several of the queue's polls.
                time.sleep(1)
                assert sorted(each.status for each in workflows.DBOS.list_workflows()) == ["ENQUEUED", "PENDING"]
            finally:
                may_end.set()
            wait_until(lambda: began == [0, 1])


def test_what_dbos_stores_is_the_same_in_every_release():
    """If this fails, an upgrade would strand the chunks that the release before it had queued."""
    with scratch_database("sqlite") as url, serving(url) as client:
        id = client.post("/v1/batches", json={"items": [{"request": SITE}]}).json()["id"]
        state = client.app.state
        with workflows.taking_work(state.database, "worker", threading.Event(), state.pool, 5) as queue:
            workflows.tend_queue(state.database, queue)
            (workflow,) = workflows.DBOS.list_workflows()
        with closing(sqlite3.connect(f"{make_url(url).database}.dbos")) as connection:
            stored = connection.execute("SELECT name, application_version, serialization FROM workflow_status")
            assert stored.fetchall() == [("batch_chunk", "batches-1", "portable_json")]
    assert (workflow.queue_name, list(workflow.input["args"])) == ("batch-chunks", [id, 0])


def test_a_batch_that_release_0_1_0_was_killed_in_finishes(tmp_path, caplog):
    """Both files are as that release's worker left them at kill -9: some chunks done, some held and some queued."""
    shutil.copytree(RELEASES / "0.1.0" / "killed", tmp_path, dirs_exist_ok=True)
    queue = (tmp_path / "queue.sqlite").rename(tmp_path / "claymound.sqlite.dbos")
    with closing(sqlite3.connect(queue)) as connection:
        left = {status for (status,) in connection.execute("SELECT status FROM workflow_status")}
    assert left == {"SUCCESS", "PENDING", "ENQUEUED"}
    with serving(f"sqlite:///{tmp_path}/claymound.sqlite", run_batches=True) as client:
        batch = "/v1/batches/" + client.get("/v1/batches").json()["items"][0]["id"]
        wait_until(lambda: client.get(batch).json()["finished_at"])
        items = client.get(f"{batch}/results").json()["items"]
    releases = [item["answer"]["versions"]["claymound"] for item in items]
    assert (len(items), releases[0], releases[-1]) == (6, "0.1.0", __version__)
    assert "Taking over" in caplog.text


def test_the_command_runs_a_sheet_with_no_server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("logging.config.dictConfig", lambda _: None)
    (tmp_path / "lots.csv").write_text("lot,tmi\nA,-16\nB,-900")
    (tmp_path / "site.json").write_text(json.dumps(SITE))
    runner = CliRunner(env={"CLAYMOUND_DATABASE_URL": f"sqlite:///{tmp_path}/claymound.sqlite"})
    result = runner.invoke(cli, ["batch", "lots.csv", "--defaults", "site.json"])
    assert (result.exit_code, result.stdout) == (1, "1 succeeded, 1 failed. The results are in lots-results.csv.\n")
    assert "100%" in result.stderr
    with (tmp_path / "lots-results.csv").open(encoding="utf-8-sig") as results:
        assert [(row["name"], row["status"]) for row in csv.DictReader(results)] == [
            ("A", "succeeded"),
            ("B", "failed"),
        ]
    id = result.stderr.split()[1].rstrip(".")
    runner.invoke(cli, ["batch", "--resume", id, "-o", "again.json"])
    assert json.loads((tmp_path / "again.json").read_text())["batch"]["id"] == id
    for arguments in (["lots.csv", "-o", "lots.csv"], ["lots.csv", "-o", "x.pdf"], ["--resume", "x"], ["no.csv"], []):
        result = runner.invoke(cli, ["batch", *arguments])
        assert (result.exit_code, result.stderr[:7]) == (2, "error: ")
