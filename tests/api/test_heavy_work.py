"""Heavy work in real processes, behind the real HTTP server."""

import json
import multiprocessing
import os
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import httpx
import psutil
import pytest
from fastapi import Request

from app.api.work import compute
from app.batches.clients import Local
from app.batches.items import answer_chunk, plan_item
from app.batches.submission import BatchOptions
from app.calculations import CALCULATIONS
from app.main import create_app
from app.pool import CannotStartError, Pool
from app.settings import Settings
from tests.api import chores
from tests.helpers import answered, refused
from tests.store.services import SITE, listening, metric, scratch_database, suction_chart, wait_until

HEAVY_SITE = SITE | {"ranges": {"samples": 200}}


@pytest.fixture(scope="module")
def service(real_pool_run):
    with scratch_database("sqlite") as url, pytest.MonkeyPatch.context() as patch:
        patch.setattr(Pool, "run", real_pool_run)
        app = create_app(Settings(database_url=url, run_batches=False))

        @app.get("/v1/chore/{name}")
        async def chore(http: Request, name: str, folder: str):
            return await compute(http, partial(getattr(chores, name), folder))

        with listening(app) as port, httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as client:
            client.timeout, client.state = 120, app.state
            yield client


def working(folder, count=1):
    """The ids of the processes that have begun `chores.wait`."""
    wait_until(lambda: len(list(folder.iterdir())) == count)
    return [int(file.name) for file in folder.iterdir()]


def queued(service, *requests, kind="soil/parameters"):
    """A batch's id. It is read here, to spare starting a process for that."""
    sent = {"kind": kind, "items": [{"request": request} for request in requests]}
    return Local(service.state.settings).start(json.dumps(sent).encode(), BatchOptions())


def stopped(service, reason):
    return metric(service, f'work_stopped_total{{reason="{reason}"}}')


def test_no_process_starts_before_there_is_heavy_work(service):
    before = set(multiprocessing.active_children())
    answered(service.post("/v1/soil/parameters", json=SITE))
    assert set(multiprocessing.active_children()) == before
    assert not service.state.pool._idle


def test_a_process_that_dies_takes_only_its_own_request(service, tmp_path):
    with ThreadPoolExecutor(2) as callers:
        calls = [callers.submit(service.get, f"/v1/chore/wait?folder={tmp_path}") for _ in range(2)]
        doomed, other = working(tmp_path, 2)
        psutil.Process(doomed).kill()
        wait_until(lambda: any(call.done() for call in calls))
        (tmp_path / str(other)).unlink()
    survivor, lost = sorted((call.result() for call in calls), key=lambda response: response.status_code)
    assert answered(survivor) == other
    assert "Send it again" in refused(lost, 503)[""]
    assert stopped(service, "died") >= 1


def test_a_firms_chart_and_a_refusal_cross_to_the_process_and_back(service):
    answered(service.post("/v1/charts", json=suction_chart("ours", 3.5)))
    request = HEAVY_SITE | {"thornthwaite_index": 0, "charts": ["ours"]}
    assert answered(service.post("/v1/soil/parameters", json=request))["suction_pf"] == 3.5
    assert "charts.0" in refused(service.post("/v1/soil/parameters", json=request | {"charts": ["theirs"]}))
    project = service.post("/v1/projects", json={"name": "A"}).headers["Location"]
    run = answered(service.post(f"{project}/runs", json={"kind": "soil/parameters", "request": request}))
    assert (run["answer"]["suction_pf"], run["library"][0]["name"]) == (3.5, "ours")
    assert len(refused(service.post("/v1/charts?name=a", json={"kind": "suction", "points": [{}, {}]}))) > 1


def test_a_route_a_run_and_a_batch_item_have_the_same_deadline(service, monkeypatch):
    project = service.post("/v1/projects", json={"name": "A"}).headers["Location"]
    batch = queued(service, SITE, HEAVY_SITE)
    # Even starting a process takes longer, and each that is stopped must be replaced.
    monkeypatch.setattr(service.state.settings, "max_work_seconds", 0.001)
    monkeypatch.setattr("app.pool._WATCH_SECONDS", 0.001)
    while service.state.pool._idle:
        service.state.pool._idle.pop().end()
    message = refused(service.post("/v1/soil/parameters", json=HEAVY_SITE))[""]
    assert "limit of 0.001 s" in message
    keep = partial(service.post, f"{project}/runs")
    assert refused(keep(json={"kind": "soil/parameters", "request": HEAVY_SITE})) == {"request": message}
    answered(keep(json={"kind": "soil/parameters", "request": SITE}))
    for chunk in range(2):
        answer_chunk(service.state.database, batch, chunk, threading.Event(), service.state.pool)
    light, heavy = answered(service.get(f"/v1/batches/{batch}/results"))["items"]
    assert (light["status"], heavy["errors"]) == ("succeeded", [{"field": "", "message": message}])


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("soil/parameters", {"layers": SITE["layers"] * 41}),
        ("soil/comparison", {"layers": SITE["layers"] * 41}),
        ("slab/design", {"soil": None, "site": SITE | {"layers": SITE["layers"] * 41}}),
        ("soil/mound", {"flow": {"step": 0.01}}),
        (
            "soil/effective-swell",
            {"layers": None, "profiles": [{"layers": [{"thickness": 1, "swell_percent": 2}]}] * 11},
        ),
        ("climate/thornthwaite", {"temperature": [60] * 1200, "precipitation": [2] * 1200}),
    ],
)
def test_a_batch_item_of_a_light_kind_is_heavy_by_its_size(kind, change):
    example = CALCULATIONS[kind].example
    usual, large = (plan_item(kind, json.dumps(own), example, explain=False)[1] for own in ({}, change))
    assert (usual != "heavy", large) == (True, "heavy")


def test_a_process_that_is_never_ready_is_not_blamed_on_the_work(service, monkeypatch):
    monkeypatch.setattr("app.pool.runner._START_SECONDS", 0)
    with closing(Pool(service.state.settings)) as pool, pytest.raises(CannotStartError):
        pool.run(os.getpid)
    assert not pool.can_start


def test_work_past_the_memory_cap_is_ended_with_all_that_it_started(service, tmp_path, monkeypatch):
    monkeypatch.setattr(service.state.settings, "max_work_bytes", 2**28)
    assert "limit of 256 MB" in refused(service.get(f"/v1/chore/swell?folder={tmp_path}"))[""]
    assert stopped(service, "memory") >= 1
    (mark,) = tmp_path.iterdir()
    assert not Path(mark.read_text()).exists()
    with suppress(psutil.NoSuchProcess):
        wait_until(lambda: psutil.Process(int(mark.name)).status() == psutil.STATUS_ZOMBIE)


def test_work_stops_and_its_queue_empties_when_the_callers_leave(service, tmp_path):
    in_hand = partial(metric, service, 'work_in_hand{lane="heavy"}')
    callers = [socket.create_connection(("127.0.0.1", service.base_url.port)) for _ in range(4)]
    for count, caller in enumerate(callers, 1):
        caller.sendall(f"GET /v1/chore/wait?folder={tmp_path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        wait_until(lambda count=count: in_hand() == count)
    running = working(tmp_path, 2)
    for caller in reversed(callers):
        left = in_hand() - 1
        caller.close()
        wait_until(lambda left=left: in_hand() == left)
    assert not any(map(psutil.pid_exists, running))
    assert len(list(tmp_path.iterdir())) == 2


def test_cancelling_a_batch_ends_the_item_in_hand(service, tmp_path, monkeypatch):
    kind = "soil/equilibrium-suction"
    batch = queued(service, {"thornthwaite_index": 0}, kind=kind)
    monkeypatch.setitem(CALCULATIONS, kind, replace(CALCULATIONS[kind], weigh=lambda _: "heavy"))
    monkeypatch.setattr("app.batches.items._CANCELLATION_SECONDS", 0.05)
    pool = service.state.pool
    monkeypatch.setattr(pool, "run", lambda _, __, gone: Pool.run(pool, partial(chores.wait, tmp_path), None, gone))
    with ThreadPoolExecutor(1) as worker:
        worker.submit(answer_chunk, service.state.database, batch, 0, threading.Event(), pool)
        (pid,) = working(tmp_path)
        assert answered(service.post(f"/v1/batches/{batch}/cancel"))["cancelled"] == 1
    assert not psutil.pid_exists(pid)


def test_an_idle_pool_keeps_one_process_if_there_is_room(service, tmp_path, monkeypatch):
    pool = service.state.pool
    with ThreadPoolExecutor(2) as callers:
        callers.map(pool.run, [partial(chores.wait, tmp_path)] * 2)
        used = working(tmp_path, 2)
        monkeypatch.setattr("app.pool.IDLE_SECONDS", 0.2)
        monkeypatch.setattr("app.pool._MOST_IDLE_BYTES", 2**40)
        for pid in used:
            (tmp_path / str(pid)).unlink()
    wait_until(lambda: sum(map(psutil.pid_exists, used)) == 1)
    monkeypatch.setattr("app.pool._MOST_IDLE_BYTES", 1)
    pool._rest()
    assert not any(map(psutil.pid_exists, used))


def test_a_process_is_spawned_without_running_the_script_again_and_ends_with_its_parent(tmp_path):
    (tmp_path / "marks").mkdir()
    (tmp_path / "script.py").write_text(
        f"import sys\nsys.path[:] = {json.dumps(sys.path)}\n"
        "from functools import partial\nfrom app.pool import Pool\nfrom app.settings import Settings\n"
        "from tests.api import chores\n"
        "print('once', flush=True)\n"
        "Pool(Settings()).run(partial(chores.wait, sys.argv[1]))\n"
    )
    arguments = [sys.executable, tmp_path / "script.py", tmp_path / "marks"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        try:
            assert "spawn_main" in " ".join(psutil.Process(*working(tmp_path / "marks")).cmdline())
        finally:
            parent.kill()
        # The output ends only when every process that shares it has.
        assert parent.communicate(timeout=60)[0].split() == [b"once"]
