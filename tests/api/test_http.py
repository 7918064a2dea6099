"""Bodies, methods and proxies, on real connections."""

import json
import re
import socket
import threading
import time
import zlib
from contextlib import ExitStack
from functools import partial

import httpx
import pytest

from app.api.middleware.body_limit import FULL_BODIES_AT_ONCE
from app.api.routes import lab
from app.main import create_app
from app.sent import SentRequest
from app.settings import Settings
from app.store.keys import NewKey, create_key
from tests.helpers import answered, refused
from tests.store.services import beside, free_port, listening, scratch_database, wait_until

JSON, FILE, EXPORT = 150_000, 200_000, 300_000
TAKE_A_FILE = {
    *("/v1/batches", "/v1/charts", "/v1/climate/import", "/v1/lab/import", "/v1/lab/parameters"),
    *("/v1/projects/{project_id}/files", "/v1/slab/outline", "/v1/slab/outline/linework"),
}


@pytest.fixture(scope="module")
def service(client):
    with scratch_database("sqlite") as url:
        limits = {"max_json_bytes": JSON, "max_body_bytes": FILE, "max_import_bytes": EXPORT}
        app = create_app(Settings(database_url=url, run_batches=False, **limits))
        with listening(app) as port, httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as caller:
            caller.timeout, caller.state, caller.paths = 60, app.state, client.app.openapi()["paths"]
            yield caller


def begin(service, line, length, sent=b"", **headers):
    """A connection on which a request has been begun."""
    connection = socket.create_connection(("127.0.0.1", service.base_url.port), timeout=60)
    more = "".join(f"{name.replace('_', '-')}: {value}\r\n" for name, value in headers.items())
    connection.sendall(f"{line} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n{more}\r\n".encode() + sent)
    return connection


def limit_of(service, method, path, content_type):
    with begin(service, f"{method} {path}", 10**9, Content_Type=content_type) as connection:
        answer = b""
        while not answer.endswith(b"}"):
            answer += connection.recv(4096) or b"}"
    return int(re.search(rb"^HTTP/1.1 413 .*limit of ([\d,]+) bytes", answer, re.DOTALL)[1].replace(b",", b""))


@pytest.mark.parametrize("content_type", ["application/json", "text/plain", "multipart/form-data; boundary=x"])
def test_every_route_has_the_limit_of_what_it_takes(service, content_type):
    found, expected = {}, {}
    for path, methods in service.paths.items():
        for method, operation in methods.items():
            is_refused_unread = (path, content_type) == ("/v1/subdivisions", "text/plain")
            if (takes := operation.get("requestBody", {}).get("content")) and not is_refused_unread:
                # A caller chooses a path's ending, so it must decide nothing.
                found[method, path] = limit_of(service, method.upper(), re.sub("{.*?}", "import", path), content_type)
                is_file = path in TAKE_A_FILE or ("multipart/form-data" in takes and "multipart" in content_type)
                expected[method, path] = EXPORT if path == "/v1/projects/import" else FILE if is_file else JSON
    assert found == expected
    assert found["put", "/v1/projects/{project_id}"] == JSON


def test_a_body_that_stalls_or_trickles_is_given_up(service, monkeypatch):
    monkeypatch.setattr(service.state.settings, "body_timeout_seconds", 0.2)
    with begin(service, "POST /v1/projects", 1000, b"{") as stalled:
        assert stalled.recv(12) == b"HTTP/1.1 408"
    with begin(service, "POST /v1/projects", 1000) as trickling:
        trickling.settimeout(0.05)
        for _ in range(999):
            try:
                status = trickling.recv(12)
                break
            except TimeoutError:
                trickling.sendall(b" ")
    assert status == b"HTTP/1.1 408"


def test_head_is_answered_as_get_is(service):
    project = service.post("/v1/projects", json={"name": "A"}).headers["Location"]
    file = service.post(f"{project}/files", content=b"LL,PL").headers["Location"]
    for path in ("/", "/healthz", "/readyz", "/docs", project, f"{file}/content", "/v1/projects/none"):
        head, get = service.head(path), service.get(path)
        for response in (head, get):
            del response.headers["date"], response.headers["x-request-id"]
        assert (head.status_code, head.headers, head.content) == (get.status_code, get.headers, b""), path
    assert service.head("/v1/slab/design").status_code == 405


def test_allow_names_every_method_of_a_path(service):
    for path, methods in service.paths.items():
        if path != "/v1/projects/import":
            response = service.options(re.sub("{.*?}", "x", path))
            refused(response, 405)
            expected = {method.upper() for method in methods} | ({"HEAD"} if "get" in methods else set())
            assert set(response.headers["Allow"].split(", ")) == expected, path
    assert service.post("/static-offline-docs/swagger-ui.css").headers["Allow"] == "GET, HEAD"


def test_json_that_is_not_utf8_is_refused_with_its_place(service):
    sent = '{"location":\n {"place": "Cañon City, CO"}}'.encode("cp1252")
    response = service.post("/v1/soil/parameters", content=sent, headers={"Content-Type": "application/json"})
    assert "must be UTF-8, and is not at line 2, column 15 (byte 0xF1)" in refused(response)[""]


@pytest.mark.parametrize("path", ["/v1/soil/parameters", "/v1/projects", "/v1/study"])
def test_a_large_body_is_refused_off_the_event_loop_in_the_same_words(service, path, monkeypatch):
    lane, in_lane = service.state.lanes.light, []
    monkeypatch.setattr(lane, "run", lambda *work, run=lane.run: in_lane.append(work) or run(*work))
    send = partial(service.post, path, headers={"Content-Type": "application/json"})
    small = refused(send(content=b'{"unknown": 1}'))
    # The model's first use built it, in a thread.
    in_lane.clear()
    assert (refused(send(content=b'{"unknown": 1}')), in_lane) == (small, [])
    assert (refused(send(content=b'{"unknown": 1}'.ljust(JSON))), len(in_lane)) == (small, 1)


def test_the_options_in_a_laboratory_files_form_are_read_off_the_event_loop(service, monkeypatch):
    threads, read = [], lab._read_options
    monkeypatch.setattr(
        lab, "_read_options", lambda *sent: threads.append(threading.current_thread().name) or read(*sent)
    )
    for path in ("/v1/lab/import", "/v1/lab/parameters"):
        assert "mapping" in refused(service.post(path, files={"file": b"LL,PL"}, data={"mapping": "{"}))
    assert threads == ["AnyIO worker thread"] * 2


def test_a_large_answer_is_compressed_off_the_event_loop_for_callers_that_accept_it(service, monkeypatch):
    project = service.post("/v1/projects", json={"name": "A", "inputs": {"a": "clay " * 28_000}}).headers["Location"]
    threads, start = [], zlib.compressobj
    monkeypatch.setattr(
        zlib, "compressobj", lambda *how: threads.append(threading.current_thread().name) or start(*how)
    )
    packed, plain = service.get(project), service.get(project, headers={"Accept-Encoding": "identity"})
    assert (packed.content, "content-encoding" in plain.headers) == (plain.content, False)
    assert packed.num_bytes_downloaded < plain.num_bytes_downloaded / 20
    assert threads == ["AnyIO worker thread"]
    assert "content-encoding" not in service.get("/v1/projects").headers


def test_the_docs_open_on_the_main_jobs_in_the_order_of_their_use(service):
    first = service.get("/openapi.json").json()["tags"][0]["name"]
    shown = [path for path, methods in service.paths.items() for each in methods.values() if first in each["tags"]]
    steps = ["thornthwaite", "classification", "equilibrium-suction", "mound", "ym-table", "effective-swell"]
    assert [path.rpartition("/")[2] for path in shown] == [*steps, "design", "study"]
    # A generated client names its modules for the first tag.
    assert first not in {each["tags"][0] for methods in service.paths.values() for each in methods.values()}


@pytest.mark.parametrize("padding", [0, 3000, 140_000])
@pytest.mark.parametrize("path", ["/v1/soil/equilibrium-suction", "/v1/projects"])
def test_a_body_of_any_size_is_read_once(service, path, padding, monkeypatch):
    visits = []
    parse, request = SentRequest._parse, {"name": "A"} if "projects" in path else {"thornthwaite_index": 0}
    monkeypatch.setattr(SentRequest, "_parse", lambda sent: visits.append("read") or parse(sent))
    monkeypatch.setattr("starlette.requests.Request.json", lambda _: visits.append("parsed by FastAPI"))
    answered(
        service.post(path, content=json.dumps(request).ljust(padding), headers={"Content-Type": "application/json"})
    )
    assert visits == ["read"]


def test_with_no_keys_a_plain_nginx_does_not_get_through(service, tmp_path):
    port = free_port()
    folders = "".join(f"{name}_temp_path {name};" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; {folders}"
        f"server {{ listen 127.0.0.1:{port}; location / {{ proxy_pass {service.base_url}; }} }} }}"
    )
    with beside("nginx", port, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"):
        response = service.get(f"http://127.0.0.1:{port}/v1/projects")
    assert "through a proxy, create a key" in refused(response, 403)[""]
    answered(service.get("/v1/projects"))


def test_one_teams_stalled_uploads_keep_no_other_team_out(service):
    """Last in this file, since it gives the service keys."""
    with service.state.database.transaction(write=True) as session:
        slow, other = (f"Bearer {create_key(session, NewKey(team=team, name=''))[1]}" for team in "ab")
    service.state.keyring.refresh()

    def upload(key):
        return service.post("/v1/projects/none/files", content=bytes(FILE), headers={"Authorization": key}).status_code

    with ExitStack() as stalled:
        for _ in range(FULL_BODIES_AT_ONCE):
            stalled.enter_context(begin(service, "POST /v1/batches", FILE, bytes(FILE - 1), Authorization=slow))
        time.sleep(0.2)
        wait_until(lambda: upload(slow) == 503)
        assert upload(other) == 404
        stalled.enter_context(begin(service, "POST /v1/batches", FILE, bytes(FILE - 1), Authorization=other))
        time.sleep(0.2)
        assert upload(other) == 404
