"""What callers and operators do to a service, done to the real command and its real processes."""

import json
import os
import shutil
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import httpx
import psutil
import pytest

from app.batches.clients import Local
from app.batches.submission import BatchOptions
from app.settings import Settings
from app.store.database import Database
from app.store.keys import NewKey, create_key
from tests.helpers import answered, refused, warning_codes
from tests.store.services import SITE, free_port, metric, wait_until

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's process model")]

JSON = {"Content-Type": "application/json"}
HEAVY = SITE | {"ranges": {"samples": 200}}
REPORT = {"project": {"name": "Lot 7"}, "site": SITE}
MANY_LAYERS = {"borings": [{"name": str(number), "layers": [{"thickness": 1}] * 125} for number in range(1000)]}
# Orphans become this process's children, as they do of process 1 in a container.
AS_PROCESS_1 = "import ctypes, os, sys; assert not ctypes.CDLL(None).prctl(36, 1); os.execv(sys.argv[1], sys.argv[1:])"


def compact(request):
    return json.dumps(request, separators=(",", ":"))


@contextmanager
def serve(home, *arguments, launcher=(), **environment):
    """A client of `claymound serve`, which starts in `home/start` and has `home/tmp` as its temporary folder."""
    for name in ("start", "tmp"):
        (home / name).mkdir(exist_ok=True)
    port, url = free_port(), f"sqlite:///{home}/claymound.sqlite"
    environment = os.environ | {"TMPDIR": str(home / "tmp"), "CLAYMOUND_DATABASE_URL": url} | environment
    program = [*launcher, Path(sys.executable).with_name("claymound"), "serve", "--port", str(port), *arguments]
    with (
        (home / "log").open("ab") as log,
        psutil.Popen(program, cwd=home / "start", env=environment, stderr=log, start_new_session=True) as process,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False, timeout=120) as client,
    ):
        client.process, client.home, client.url = process, home, url
        try:
            wait_until(lambda: is_listening(client) and client.get("/readyz").is_success)
            yield client
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def is_listening(client):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", client.base_url.port)) == 0


def descendants(client, word=""):
    """The service's live processes that have `word` in their command."""
    found = []
    for process in client.process.children(recursive=True):
        with suppress(psutil.Error):
            found += [process] if process.cmdline() and word in " ".join(process.cmdline()) else []
    return found


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def heavy_in_hand(client):
    return metric(client, 'work_in_hand{lane="heavy"}')


@contextmanager
def frozen_work_process(client):
    """Whatever goes to the service's one work process stays there until this ends."""
    answered(client.post("/v1/soil/parameters", json=HEAVY))
    (process,) = descendants(client, "spawn_main")
    process.suspend()
    try:
        yield
    finally:
        with suppress(psutil.NoSuchProcess):
            process.resume()


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """It has one work process, two teams, and no init, and starts beside files that a user wrote."""
    home = tmp_path_factory.mktemp("service")
    (home / "start").mkdir()
    for name in ("signal", "multiprocessing", "json"):
        (home / "start" / f"{name}.py").write_text(f"open({str(home / 'imported')!r}, 'w')\nraise SystemExit(9)")
    with closing(Database(f"sqlite:///{home}/claymound.sqlite")) as database, database.transaction(True) as session:
        own, other = (create_key(session, NewKey(team=team, name=""))[1] for team in "ab")
    limits = {"CLAYMOUND_MAX_HEAVY_RUNNING": "1", "CLAYMOUND_MAX_HEAVY_WAITING": "7"}
    with serve(home, launcher=[sys.executable, "-P", "-c", AS_PROCESS_1], **limits) as client:
        client.headers["Authorization"], client.other = f"Bearer {own}", {"Authorization": f"Bearer {other}"}
        yield client


def test_too_many_layers_are_counted_before_any_model_or_process_is_made(service):
    before, processes = service.process.memory_info().rss, descendants(service)
    sent = [("/v1/soil/borings", MANY_LAYERS), ("/v1/study", {"site": MANY_LAYERS})] * 2
    with ThreadPoolExecutor(4) as callers:
        answers = callers.map(lambda each: service.post(each[0], content=compact(each[1]), headers=JSON), sent)
    # None of these layers has a test, which building their models would have found first.
    assert [list(refused(answer, 413)) for answer in answers] == [["borings"], ["site.borings"]] * 2
    assert descendants(service) == processes
    # As models, one such body takes over 200 MB.
    assert service.process.memory_info().rss - before < 150 * 2**20


def test_work_processes_import_none_of_the_users_files(service):
    answered(service.post("/v1/soil/parameters", json=HEAVY))
    assert not (service.home / "imported").exists()


def test_a_forms_request_counts_as_json(service):
    form = {"request": (None, compact({"site": SITE}).ljust(2_000_000))}
    with ThreadPoolExecutor(4) as callers:
        with frozen_work_process(service):
            held = [callers.submit(service.post, "/v1/study", files=form) for _ in range(4)]
            wait_until(lambda: heavy_in_hand(service) == 4)
            fifth = service.post("/v1/study", files=form)
        assert [each.result().status_code for each in held] == [200] * 4
    assert "Too many large requests" in refused(fifth, 503)[""]


@pytest.mark.parametrize(("profiles", "layers"), [(200, 200), (11, 1)])
def test_work_is_heavy_by_its_size_on_its_route_and_as_a_run(service, profiles, layers):
    request = {"profiles": [{"layers": [{"thickness": 0.1, "swell_percent": 2}] * layers}] * profiles}
    project = service.post("/v1/projects", json={"name": "A"}).headers["Location"]
    sent = {"/v1/soil/effective-swell?explain=true": request}
    sent[f"{project}/runs"] = {"kind": "soil/effective-swell", "request": request}
    with frozen_work_process(service), ExitStack() as callers:
        for path, body in sent.items():
            callers.enter_context(begin(service, path, body))
        wait_until(lambda: heavy_in_hand(service) == 2)
        answered(service.post("/v1/soil/equilibrium-suction", json={"thornthwaite_index": 0}, headers=service.other))
    wait_until(lambda: heavy_in_hand(service) == 0)


def test_a_large_batchs_table_is_heavy_work(service):
    sent = {"explain": True, "defaults": SITE, "items": [{"name": "Peña", "request": {}}] * 100}
    batch = service.post("/v1/batches", json=sent).headers["Location"]
    wait_until(lambda: service.get(batch).json()["finished_at"])
    with ThreadPoolExecutor(1) as caller:
        with frozen_work_process(service):
            whole = caller.submit(service.get, f"{batch}/results?format=csv")
            wait_until(lambda: heavy_in_hand(service) == 1)
            first = service.get(f"{batch}/results?format=csv&limit=1").text.splitlines()
        lines = whole.result().text.splitlines()
    assert (len(lines), lines[:2]) == (101, first)
    assert first[1].startswith("0,Peña,soil/parameters,succeeded,")


def begin(client, path, request):
    """A connection on which a request has been sent. Closing it hangs up."""
    connection, body = socket.create_connection(("127.0.0.1", client.base_url.port)), compact(request)
    head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: {client.headers['Authorization']}\r\n"
    connection.sendall(f"{head}Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode())
    return connection


def test_a_full_lane_refuses_the_team_that_holds_most(service):
    with ThreadPoolExecutor(11) as callers:
        with frozen_work_process(service):
            own = [callers.submit(service.post, "/v1/soil/parameters", json=HEAVY) for _ in range(8)]
            wait_until(lambda: heavy_in_hand(service) == 8)
            other = [
                callers.submit(service.post, "/v1/soil/parameters", json=HEAVY, headers=service.other) for _ in range(3)
            ]
            wait_until(lambda: sum(each.done() for each in own + other) == 3)
        assert [each.result().status_code for each in other] == [200] * 3
        assert sorted(each.result().status_code for each in own) == [200] * 5 + [503] * 3


def test_files_come_and_go_after_the_temporary_folder_was_removed(service):
    project = service.post("/v1/projects", json={"name": "A"}).headers["Location"]
    shutil.rmtree(service.home / "tmp")
    # So large that it is kept on disk as it arrives.
    file = answered(service.post(f"{project}/files", files={"file": ("a", bytes(2**21))}))["id"]
    shutil.rmtree(service.home / "tmp")
    assert service.get(f"{project}/files/{file}/content").content == bytes(2**21)


def test_a_pdf_is_made_after_the_temporary_folder_was_removed(service):
    answered(service.post("/v1/soil/parameters", json=HEAVY))
    shutil.rmtree(service.home / "tmp")
    assert service.post("/v1/reports?detail=summary", json=REPORT).content.startswith(b"%PDF")


def test_hanging_up_during_a_pdf_leaves_no_zombie(service):
    with begin(service, "/v1/reports", REPORT):
        (typesetter,) = wait_until(lambda: descendants(service, "typeset"))
        typesetter.suspend()
    wait_until(lambda: heavy_in_hand(service) == 0)
    assert not typesetter.is_running()
    assert [each for each in service.process.children() if not is_alive(each)] == []


def test_work_processes_start_after_the_services_folder_was_removed(service):
    shutil.rmtree(service.home / "start")
    for process in descendants(service, "spawn_main"):
        process.kill()
        wait_until(lambda process=process: not is_alive(process))
    batch = service.post("/v1/batches", json={"items": [{"request": HEAVY}]}).headers["Location"]
    wait_until(lambda: service.get(batch).json()["finished_at"])
    assert service.get(batch).json()["succeeded"] == 1


@pytest.mark.parametrize("broken", ["os._exit(3)", "sys.modules['app.calculations'] = None"])
def test_a_failure_to_start_work_shows_holds_the_batch_and_mends_itself(tmp_path, broken):
    """As during an upgrade in place: Python does not start, or cannot load the program."""
    fault = tmp_path / "fault"
    hook = f"import os, sys\nif '--multiprocessing-fork' in sys.argv and os.path.exists({str(fault)!r}):\n    {broken}"
    (tmp_path / "sitecustomize.py").write_text(hook)
    fault.touch()
    with serve(tmp_path, PYTHONPATH=str(tmp_path)) as client:
        sent = compact({"items": [{"request": SITE}, {"request": HEAVY}]}).encode()
        batch = f"/v1/batches/{Local(Settings(database_url=client.url)).start(sent, BatchOptions())}"
        wait_until(lambda: "worker_fault" in warning_codes(client.get(batch).json()))
        waiting, heavy = client.get(batch).json(), client.post("/v1/soil/parameters", json=HEAVY)
        assert "cannot start a work process" in waiting["warnings"][0]["message"]
        assert (waiting["failed"], waiting["finished_at"]) == (0, None)
        assert refused(client.get("/readyz"), 503) == refused(heavy, 503)
        assert (metric(client, "work_can_start"), metric(client, "batches_stalled")) == (0, 1)
        answered(client.post("/v1/soil/parameters", json=SITE))
        fault.unlink()
        wait_until(lambda: client.get(batch).json()["finished_at"])
        assert (client.get(batch).json()["succeeded"], client.get(batch).json()["warnings"]) == (2, [])
        assert (client.get("/readyz").status_code, metric(client, "work_can_start")) == (200, 1)


def test_sigterm_answers_503_at_once_to_queued_work_and_in_the_end_to_running_work(tmp_path):
    settings = {"CLAYMOUND_MAX_HEAVY_RUNNING": "1", "CLAYMOUND_STOP_SECONDS": "5"}
    with serve(tmp_path, **settings) as client, ThreadPoolExecutor(3) as callers, frozen_work_process(client):
        calls = []
        for count in (1, 2, 3):
            calls.append(callers.submit(client.post, "/v1/soil/parameters", json=HEAVY))
            wait_until(lambda count=count: heavy_in_hand(client) == count)
        client.process.terminate()
        wait_until(lambda: calls[1].done() and calls[2].done())
        assert "Cancel" not in (tmp_path / "log").read_text()
        for call in calls:
            assert "is stopping" in refused(call.result(), 503)[""]
            assert call.result().headers["Retry-After"].isdecimal()
        assert client.process.wait(60) == 0


def test_workers_end_with_their_killed_parent_and_the_next_start_tidies(tmp_path):
    (tmp_path / "start").mkdir()
    (tmp_path / "start" / "signal.py").write_text("raise SystemExit(9)")
    with serve(tmp_path, "--workers", "2") as client:
        answered(client.post("/v1/soil/parameters", json=HEAVY))
        others, left = descendants(client), set((tmp_path / "tmp").glob("claymound-*"))
        with serve(tmp_path):
            assert left and all(folder.exists() for folder in left), "a live service's folder was removed"
        client.process.kill()
        wait_until(lambda: not any(map(is_alive, others)))
        assert not is_listening(client)
    with serve(tmp_path):
        assert [folder for folder in left if folder.exists()] == []


def test_a_worker_is_replaced_after_the_temporary_folder_was_removed(tmp_path):
    with serve(tmp_path, "--workers", "2") as client:

        def count_starts():
            return (tmp_path / "log").read_text().count("startup complete")

        wait_until(lambda: count_starts() == 2)
        shutil.rmtree(tmp_path / "tmp")
        descendants(client, "spawn_main")[0].kill()
        wait_until(lambda: count_starts() == 3)


def test_the_database_is_in_a_data_folder_whose_name_has_a_percent_sign(tmp_path):
    data = tmp_path / "a%41 b"
    with serve(tmp_path, CLAYMOUND_DATABASE_URL="", XDG_DATA_HOME=str(data)) as client:
        batch = client.post("/v1/batches", json={"items": [{"request": SITE}]}).headers["Location"]
        wait_until(lambda: client.get(batch).json()["succeeded"])
    files = {
        file.relative_to(tmp_path).as_posix() for file in tmp_path.rglob("*") if file.suffix in (".sqlite", ".dbos")
    }
    assert files == {"a%41 b/claymound/claymound.sqlite", "a%41 b/claymound/claymound.sqlite.dbos"}


def form_of(*parts, closed=True):
    """A multipart body and its headers, from each part's disposition and content."""
    body = b"".join(b"--x\r\nContent-Disposition: form-data; %s\r\n\r\n%s\r\n" % part for part in parts)
    return {"content": body + b"--x--\r\n" * closed, "headers": {"Content-Type": "multipart/form-data; boundary=x"}}


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/v1/study", b"plan"),
        ("/v1/reports", b"lab"),
        ("/v1/lab/import", b"file"),
        ("/v1/projects/import", b"file"),
        ("/v1/subdivisions", b"plan"),
    ],
)
def test_a_form_with_no_closing_boundary_is_refused(service, path, name):
    form = form_of((b'name="%s"; filename="a"' % name, b"LL,PL"), closed=False)
    assert "no closing boundary" in refused(service.post(path, **form), 400)[""]


@pytest.mark.parametrize(("path", "name"), [("/v1/study", "request"), ("/v1/lab/import", "mapping")])
def test_a_forms_text_that_is_not_utf8_is_refused_with_its_place(service, path, name):
    form = form_of((b'name="%s"' % name.encode(), '{"project":\n{"name": "O’Neil"}}'.encode("cp1252")))
    assert refused(service.post(path, **form)) == {name: "Must be UTF-8, and is not at line 2, column 12 (byte 0x92)."}


@pytest.mark.parametrize(
    ("path", "name", "filename"),
    [
        ("/v1/study", "request", None),
        ("/v1/subdivisions", "request", None),
        ("/v1/subdivisions", "request", "request.json"),
        ("/v1/lab/import", "corrections", None),
    ],
)
def test_a_forms_json_has_the_limit_of_json(service, path, name, filename):
    assert list(refused(service.post(path, files={name: (filename, "{}".ljust(2**21 + 1))}), 413)) == [name]


@pytest.mark.parametrize("path", ["/v1/lab/import", "/v1/batches", "/v1/charts"])
@pytest.mark.parametrize("in_query", [True, False])
def test_units_that_are_given_twice_must_agree(service, path, in_query):
    parts = [(b'name="units"', b"us"), (b'name="file"; filename="a.csv"', b"LL,PL\n68,26")]
    form = form_of(*parts) if in_query else form_of((b'name="units"', b"si"), *parts)
    answer = service.post(path, params={"units": "si"} if in_query else {}, **form)
    assert refused(answer) == {"units": "Is given twice, and the two differ."}
