"""A subdivision against single studies: 200 lots on 4 plans, 2,000 lots in flat memory, and two workers against one."""

import statistics
import time
from contextlib import ExitStack

from benchmarks.harness import report
from benchmarks.traffic import DATABASES, megabytes, running, warm_up
from tests.store.services import command, scratch_database
from tests.subdivision.tracts import make_tract

PLANS = 4


def finish(client, sent, watch=lambda: None):
    """The subdivision's path, and its seconds from being sent to being done."""
    start = time.perf_counter()
    path = client.post("/v1/subdivisions", json=sent).raise_for_status().headers["Location"]
    while (state := client.get(path).json())["status"] != "finished":
        assert time.perf_counter() - start < 1200, state
        watch()
        time.sleep(0.25)
    return path, time.perf_counter() - start


def time_single_studies(client, path, sent):
    """The mean of the first lots' own studies, three on each plan, each sized and plate-checked from nothing."""
    seconds, slabs = [], [plan["design"]["slab"] for plan in sent["plans"]]
    for number in range(3 * PLANS):
        study = client.get(f"{path}/lots/{number}").json() | {"mesh_fields": False}
        study["design"]["slab"] = slabs[number % PLANS]
        seconds.append(client.post("/v1/study", json=study).raise_for_status().elapsed.total_seconds())
    return statistics.mean(seconds)


def against_single_studies(kind):
    seconds, peaks = [], []
    with scratch_database(kind) as url, running(url, run_batches=True) as (process, client):
        # Until the worker has loaded its libraries.
        finish(client, make_tract(2))
        for lots in (200, 2000):
            sent, sizes = make_tract(lots, PLANS), []
            path, taken = finish(client, sent, lambda sizes=sizes: sizes.append(megabytes(process)))
            summary = client.get(f"{path}/results").json()["summary"]
            seconds.append(taken)
            peaks.append(max(*sizes, megabytes(process)))
            print(f"{kind}: {summary} {taken:.1f} s; peak memory of all processes {peaks[-1]:.0f} MB", flush=True)
        single = time_single_studies(client, path, sent)
    report(f"{kind}: 200 lots on 4 plans, in single plate-checked studies", seconds[0] / single, at_most=30)
    report(f"{kind}: 2,000 lots over 200", seconds[1] / seconds[0], at_most=5)
    report(f"{kind}: peak memory with 2,000 lots over that with 200", peaks[1] / peaks[0], at_most=1.25)


def scaling():
    seconds, started = {200: [], 2000: []}, []
    with scratch_database("postgresql") as url, running(url) as (_, client), ExitStack() as workers:
        for number in (1, 2):
            started.append(workers.enter_context(command("worker", database_url=url)))
            warm_up(started, lambda: finish(client, make_tract(8, PLANS) | {"types": 1}))
            for lots, taken in seconds.items():
                taken.append(finish(client, make_tract(lots, PLANS))[1])
                print(f"postgresql: {lots:,} lots with {number} worker(s) in {taken[-1]:.1f} s", flush=True)
    for lots, (one, two) in seconds.items():
        report(f"Speed of two workers over that of one, on {lots:,} lots", one / two, at_least=1.6)


def main():
    against_single_studies("sqlite")
    if "postgresql" in DATABASES:
        scaling()


if __name__ == "__main__":
    main()
