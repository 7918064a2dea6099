import json
import re
import signal
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import httpx
import pytest
from fastapi import Request
from fastapi.testclient import TestClient
from threadpoolctl import threadpool_info
from typer.testing import CliRunner

from app.api.middleware.body_limit import FULL_BODIES_AT_ONCE, body_limit
from app.cli import cli
from app.settings import Settings
from tests.helpers import answered, refused
from tests.store.services import SITE, command, free_port, metric, new_key, scratch_database, serving, wait_until

ROOT = Path(__file__).parents[2]
JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def small():
    """A service with low limits, a heavy route that waits for `release`, and a route that breaks."""
    limits = {"max_json_bytes": 1000, "max_body_bytes": 200_000, "max_import_bytes": 300_000}
    with scratch_database("sqlite") as url, serving(url, max_heavy_running=1, max_heavy_waiting=2, **limits) as client:
        client.release, client.holding = threading.Event(), []

        @client.app.post("/v1/held")
        @body_limit("file")
        async def held(http: Request):
            client.holding += [True] if await http.body() else []
            lane = getattr(client.app.state.lanes, "heavy" if "heavy" in http.query_params else "light")
            return await lane.run("default", lambda: client.release.wait(60))

        client.app.get("/v1/broken")(lambda: 1 / 0)
        yield client


def test_overload_is_turned_away_while_light_routes_and_downloads_answer(small):
    small.release.clear()
    project = small.post("/v1/projects", json={"name": "A"}).headers["Location"]
    with ThreadPoolExecutor(3) as pool:
        held = [pool.submit(small.post, "/v1/held?heavy") for _ in range(3)]
        wait_until(lambda: metric(small, 'work_in_hand{lane="heavy"}') == 3)
        turned_away = small.post("/v1/held?heavy")
        light = [small.post("/v1/soil/parameters", json=SITE), small.get(f"{project}/export"), small.get("/readyz")]
        small.release.set()
    assert "heavy work" in refused(turned_away, 503)[""]
    assert turned_away.headers["Retry-After"].isdecimal()
    assert [response.status_code for response in (*light, *(each.result() for each in held))] == [200] * 6
    assert small.post("/v1/held?heavy").status_code == 200


def test_the_probes_answer_while_the_light_and_reading_lanes_are_blocked(small):
    small.release.clear()
    lanes = small.app.state.lanes
    for lane in (lanes.light, lanes.reading) * 4:
        small.portal.start_task_soon(lane.run, "default", lambda: small.release.wait(60))
    try:
        wait_until(lambda: metric(small, 'work_in_hand{lane="reading"}') == 4)
        assert (metric(small, 'work_in_hand{lane="light"}'), metric(small, "database_up")) == (4, 1)
        answered(small.get("/readyz"))
    finally:
        small.release.set()


def test_the_image_has_the_python_and_the_versions_that_are_tested():
    image, tested, installed, make = (
        (ROOT / name).read_text() for name in ("Dockerfile", "requirements-dev.lock", "requirements.lock", "Makefile")
    )
    assert set(re.findall(r"FROM python:([\d.]+)", image)) == set(re.findall(r"--python-version ([\d.]+)", make))
    pins = [set(re.findall(r"^\S+==\S+", lock, re.MULTILINE)) for lock in (installed, tested)]
    assert pins[0] and pins[0] <= pins[1]


def test_only_so_many_large_bodies_are_held_at_once(small):
    small.release.clear()
    with ThreadPoolExecutor(FULL_BODIES_AT_ONCE) as pool:
        for _ in range(FULL_BODIES_AT_ONCE):
            pool.submit(small.post, "/v1/held", content=bytes(200_000))
        wait_until(lambda: len(small.holding) == FULL_BODIES_AT_ONCE)
        large, little = (
            small.post("/v1/batches", content=bytes(200_000)),
            small.post("/v1/projects", json={"name": "A"}),
        )
        small.release.set()
    assert (large.status_code, little.status_code) == (503, 201)
    assert small.post("/v1/held", content=bytes(200_000)).status_code == 200


def test_a_frozen_database_does_not_hold_up_calculations(small, monkeypatch):
    small.release.clear()
    monkeypatch.setattr("app.api.work.PATIENCE_SECONDS", 0.8)
    monkeypatch.setattr(small.app.state.database, "_begin", lambda *_: small.release.wait(60))
    with ThreadPoolExecutor(5) as pool:
        charted = [pool.submit(small.post, "/v1/soil/parameters", json=SITE | {"charts": ["a"]}) for _ in range(4)]
        ready = pool.submit(small.get, "/readyz")
        statuses = [each.result().status_code for each in (*charted, ready)]
        plain = small.post("/v1/soil/parameters", json=SITE)
    small.release.set()
    assert (statuses, plain.status_code) == ([503] * 5, 200)


@pytest.mark.parametrize(
    ("path", "limit"), [("/v1/soil/parameters", 1000), ("/v1/batches", 200_000), ("/v1/projects/import", 300_000)]
)
def test_each_body_limit_holds_with_or_without_a_declared_length(small, path, limit):
    at_limit = b"{}".ljust(limit)
    refused(small.post(path, content=at_limit, headers=JSON), 422)
    for content in (at_limit + b" ", iter([at_limit, b" "])):
        assert f"{limit:,} bytes" in refused(small.post(path, content=content, headers=JSON), 413)[""]


def test_every_answer_carries_a_request_id_even_a_fault(small):
    assert small.get("/nowhere", headers={"X-Request-ID": "trace-1"}).headers["X-Request-ID"] == "trace-1"
    assert len(small.get("/healthz", headers={"X-Request-ID": 'a "b"'}).headers["X-Request-ID"]) == 24
    broken = TestClient(small.app, "http://127.0.0.1", raise_server_exceptions=False)
    response = broken.get("/v1/broken", headers={"X-Request-ID": "trace-2"})
    assert "division" not in refused(response, 500)[""]
    assert response.headers.get_list("X-Request-ID") == ["trace-2"]


def test_metrics_name_routes_and_nothing_that_a_caller_chose(small):
    small.get("/v1/projects/a-secret-id/runs")
    small.request("SECRET", "/a-secret-path")
    text = small.get("/metrics").text
    assert 'claymound_requests_total{method="GET",route="/v1/projects/{project_id}/runs",status="404"}' in text
    assert "secret" not in text.lower()


def test_blas_has_one_thread(small):
    assert {library["num_threads"] for library in threadpool_info()} == {1}


def test_every_setting_is_documented_and_a_bad_one_is_named():
    manual = (ROOT / "docs" / "operation.md").read_text()
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in manual] == []
    result = CliRunner().invoke(cli, ["worker"], env={"CLAYMOUND_DATABASE_URL": "mysql://me:hunter2@db"})
    assert (result.exit_code, result.stderr.split()[1]) == (2, "CLAYMOUND_DATABASE_URL:")
    assert "hunter2" not in result.output


def _ready(client):
    with suppress(httpx.TransportError):
        return client.get("/readyz").is_success


def test_the_real_service_runs_a_batch_logs_json_and_finishes_its_request_on_sigterm(tmp_path, monkeypatch):
    monkeypatch.setattr("logging.config.dictConfig", lambda _: None)
    url, port, body = f"sqlite:///{tmp_path}/claymound.sqlite", free_port(), b'{"name": "Last"}'
    (tmp_path / "batch.json").write_text(json.dumps({"items": [{"request": SITE}]}))
    with (
        command("serve", "--port", port, database_url=url) as process,
        serving(url) as replica,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as client,
    ):
        key = new_key(replica, "a")
        client.headers["Authorization"] = replica.headers["Authorization"] = f"Bearer {key}"
        wait_until(lambda: _ready(client) and client.get("/v1/projects").is_success)
        client.get(f"/v1/projects/{key}?key={key}", headers={"X-Request-ID": "trace-1"})
        arguments = ["batch", f"{tmp_path}/batch.json", "-o", f"{tmp_path}/out.xlsx", "--url", str(client.base_url)]
        assert "Send a key" in CliRunner().invoke(cli, arguments).stderr
        assert CliRunner().invoke(cli, arguments, env={"CLAYMOUND_KEY": key}).stdout.startswith("1 succeeded")
        with socket.create_connection(("127.0.0.1", port)) as slow:
            head = f"POST /v1/projects HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {key}\r\n"
            head += f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\nExpect: 100-continue\r\n\r\n"
            slow.sendall(head.encode())
            assert b"100 Continue" in slow.recv(100)
            process.send_signal(signal.SIGTERM)
            wait_until(lambda: "Shutting down" in process.log.read_text())
            time.sleep(0.2)
            slow.sendall(body)
            assert b"201 Created" in slow.recv(100)
        assert process.wait(60) == 0
        assert answered(replica.get("/v1/projects"))["items"][0]["name"] == "Last"
        log = process.log.read_text()
    (traced,) = [line for line in map(json.loads, log.splitlines()) if line.get("request_id") == "trace-1"]
    assert (traced["path"], traced["status"], traced["team"]) == ("/v1/projects/cmk_[hidden]", 404, "a")
    assert key[4:] not in log
