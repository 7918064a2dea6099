"""No acknowledged record is lost or doubled: with 32 writers, through `kill -9`, and through dropped connections."""

import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial

import httpx
import psutil

from benchmarks.largest import largest_work, site_of
from benchmarks.subdivision import finish
from benchmarks.traffic import DATABASES, connect, cpu_seconds, family, running, sheet_of_lots, work_processes
from tests.store.relay import Relay
from tests.store.services import free_port, scratch_database, wait_until
from tests.subdivision.tracts import make_tract

WRITERS = 32
LOTS = 3000


class Writers:
    """Each stores projects under names of its own, and sends a failed one again with the same Idempotency-Key."""

    def __init__(self, port):
        self.port = port
        self.acknowledged = {}
        self.failures = []
        self._stopping = threading.Event()

    @contextmanager
    def writing(self):
        with connect(self.port) as client, ThreadPoolExecutor(WRITERS) as pool:
            writers = [pool.submit(self._write, client, writer) for writer in range(WRITERS)]
            try:
                yield
            finally:
                self._stopping.set()
            for writer in writers:
                writer.result()

    def _write(self, client, writer):
        for number in range(10_000):
            if self._stopping.is_set():
                return
            wait_until(lambda name=f"{writer}-{number}": self._stored(client, name))

    def _stored(self, client, name):
        try:
            response = client.post("/v1/projects", json={"name": name}, headers={"Idempotency-Key": name})
        except httpx.TransportError:
            self.failures.append("no answer")
        else:
            if response.status_code == 201:
                self.acknowledged[name] = response.json()["id"]
                return True
            self.failures.append(response.status_code)
        time.sleep(0.2)
        return False

    def some_more(self):
        enough = len(self.acknowledged) + 200
        wait_until(lambda: len(self.acknowledged) > enough)

    def judge(self, what, client, allowed=()):
        stored, page = [], {"next": None}
        while not stored or page["next"]:
            page = client.get("/v1/projects?limit=500" + (f"&after={page['next']}" if stored else "")).json()
            stored += [(project["name"], project["id"]) for project in page["items"]]
        lost = len(set(self.acknowledged.items()) - set(stored))
        doubled = len(stored) - len({name for name, _ in stored})
        failures = Counter(self.failures)
        # Where a fault was made, some request must have met it, or nothing was tried.
        sound = not lost and not doubled and set(failures) <= set(allowed) and bool(failures) == bool(allowed)
        figures = f"{len(self.acknowledged):,} acknowledged, {lost} lost, {doubled} doubled, failures {dict(failures)}"
        return verdict(what, figures, sound)


def verdict(what, figures, sound):
    print(f"{what:<52}{figures}: {'sound' if sound else 'FAILED'}", flush=True)
    return sound


def many_writers(kind):
    with scratch_database(kind) as url, running(url, workers=2) as (_, client):
        writers = Writers(client.base_url.port)
        with writers.writing():
            time.sleep(5)
        return writers.judge(f"{kind}: {WRITERS} writers, 2 processes, 5 s", client)


def killed_during_writes(kind):
    writers = Writers(free_port())
    with scratch_database(kind) as url, ExitStack() as services:
        process, client = services.enter_context(running(url, writers.port))
        with writers.writing():
            for _ in range(3):
                writers.some_more()
                process.kill()
                process.wait()
                process, client = services.enter_context(running(url, writers.port))
            writers.some_more()
        return writers.judge(f"{kind}: kill -9 three times during writes", client, ["no answer"])


def connections_dropped_during_writes():
    with scratch_database("postgresql") as url, Relay(url) as relay, running(relay.url) as (_, client):
        writers = Writers(client.base_url.port)
        with writers.writing():
            for _ in range(40):
                time.sleep(0.1)
                relay.drop_connections()
            outage(relay)
            writers.some_more()
        return writers.judge("postgresql: 40 drops and a 2 s outage in writes", client, [503])


def outage(relay):
    relay.go_down()
    time.sleep(2)
    relay.down = False


def done(client, batch):
    return client.get(batch).json().get("succeeded", 0)


def judge_batch(what, client, batch, interrupted_at):
    wait_until(lambda: done(client, batch) == LOTS, 120)
    items = client.get(f"{batch}/results").json()["items"]
    found = [(item["name"], item["answer"]["thornthwaite_index"]) for item in items]
    sound = found == [(f"Lot {n}", n % 80 - 40) for n in range(LOTS)] and max(interrupted_at) < LOTS
    return verdict(what, f"interrupted at {interrupted_at}, then {len(found):,} of {LOTS:,} answered", sound)


def stopped_in_mid_batch(kind):
    with scratch_database(kind) as url:
        batch, stopped_at = None, [0]
        for stop in ("kill", "terminate"):
            with running(url, run_batches=True, worker_timeout_seconds=3) as (process, client):
                batch = batch or client.post("/v1/batches", content=sheet_of_lots(LOTS)).headers["Location"]
                wait_until(lambda batch=batch: done(client, batch) > stopped_at[-1] + 500)
                stopped_at.append(done(client, batch))
                getattr(process, stop)()
        with running(url, run_batches=True) as (_, client):
            return judge_batch(f"{kind}: kill -9, then SIGTERM, in mid-batch", client, batch, stopped_at[1:])


def killed_in_mid_subdivision(kind):
    """Killed once in each stage that it is caught in, it must give the answer of a run that was left alone."""
    sent = make_tract(60, plans=2)
    with scratch_database(kind) as url:
        path, killed_in = None, []
        for stage in (1, 3, 4):
            with running(url, run_batches=True, worker_timeout_seconds=3) as (process, client):
                path = path or client.post("/v1/subdivisions", json=sent).headers["Location"]

                def reached(path=path, stage=stage, client=client):
                    state = client.get(path).json()
                    return (state["stage"], state["done"]) > (stage, 0) and state

                state = wait_until(reached, 300)
                process.kill()
                killed_in += [state["stage"]] if state["status"] == "running" else []
        with running(url, run_batches=True) as (_, client):
            wait_until(lambda: client.get(path).json()["status"] == "finished", 300)
            same = client.get(f"{path}/results").json() == client.get(f"{finish(client, sent)[0]}/results").json()
    figures = f"killed in stages {killed_in}, then {'the same' if same else 'another'} answer"
    return verdict(f"{kind}: kill -9 in mid-subdivision", figures, same and bool(killed_in))


def connections_dropped_in_mid_batch():
    with (
        scratch_database("postgresql") as url,
        Relay(url) as relay,
        running(relay.url, run_batches=True) as (_, client),
    ):
        batch, dropped_at = client.post("/v1/batches", content=sheet_of_lots(LOTS)).headers["Location"], [0]
        for fault in (Relay.drop_connections, outage, Relay.drop_connections):
            dropped_at.append(wait_until(lambda: (count := done(client, batch)) > dropped_at[-1] + 200 and count))
            fault(relay)
        return judge_batch("postgresql: two drops and an outage in mid-batch", client, batch, dropped_at[1:])


def kill_when_busy(process, calls, victim):
    """Lets the work get well under way, and gives how each call then ends."""

    def status(call):
        try:
            return call().status_code
        except httpx.TransportError:
            return "no answer"

    with ThreadPoolExecutor(len(calls)) as callers:
        before, statuses = cpu_seconds(process), callers.map(status, calls)
        wait_until(
            lambda: len(work_processes(process)) == len(calls) and cpu_seconds(process) > before + 2 * len(calls)
        )
        victim().kill()
        return sorted(statuses, key=str)


def work_process_killed():
    with scratch_database("sqlite") as url, running(url) as (process, client):
        for what, path, sent in largest_work():
            call = partial(client.post, path, **sent)
            statuses = kill_when_busy(process, [call, call], lambda: work_processes(process)[0])
            yield verdict(f"{what}, twice", f"one work process killed, {statuses}", statuses == [200, 503])


def killed_in_a_large_import(kind):
    """The import must be stored whole or not at all, and no process may outlive the service."""
    with scratch_database(kind) as url:
        with running(url) as (process, client):
            project = client.post("/v1/projects", json={"name": "Large"}).headers["Location"]
            run = client.post(f"{project}/runs", json={"kind": "soil/borings", "request": site_of(600, 10)}).json()
            sent = {"content": client.get(f"{project}/export").content, "headers": {"Idempotency-Key": "once"}}
        ends, started = [], []
        for victim in ("its work process", "the service"):
            with running(url) as (process, client):

                def chosen(process=process, victim=victim):
                    started.extend(family(process)[1:])
                    return process if victim == "the service" else work_processes(process)[0]

                ends += kill_when_busy(process, [partial(client.post, "/v1/projects/import", **sent)], chosen)
        left = [each for each in psutil.wait_procs(started, 10)[1] if each.status() != psutil.STATUS_ZOMBIE]
        with running(url) as (_, client):
            copy = client.post("/v1/projects/import", **sent).headers["Location"]
            whole = client.get(f"{copy}/export").json()["runs"][0]["answer"] == run["answer"]
            projects = len(client.get("/v1/projects").json()["items"])
    figures = f"{ends}, then {projects - 1} copy, {len(left)} processes left"
    sound = whole and projects == 2 and not left and ends == [503, "no answer"]
    return verdict(f"{kind}: kill -9 twice in importing {len(sent['content']) >> 20} MB", figures, sound)


def main():
    trials = (
        many_writers,
        killed_during_writes,
        stopped_in_mid_batch,
        killed_in_mid_subdivision,
        killed_in_a_large_import,
    )
    results = [*(trial(kind) for kind in DATABASES for trial in trials), *work_process_killed()]
    if "postgresql" in DATABASES:
        results += [connections_dropped_during_writes(), connections_dropped_in_mid_batch()]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
