"""Start-up, requests a second and p99 for each kind of route, and light routes under overload.

The service runs as deployed: with a key, logging every request, on SQLite. The load comes from this machine's cores:
16 connections for 3 s on each route, or 4 on a heavy one.
"""

import asyncio
import time

from app.calculations import CALCULATIONS
from app.store.database import Database
from app.store.keys import NewKey, create_key
from benchmarks.harness import report
from benchmarks.traffic import cpu_seconds, press, running, sheet_of_lots
from tests.store.services import scratch_database

SITE = CALCULATIONS["soil/parameters"].example
PLATE = ("/v1/slab/analysis", CALCULATIONS["slab/analysis"].example)
HEAVY = ("slab/analysis", "report as PDF")
CHAIN = ("/v1/soil/parameters", SITE)


def routes(project):
    calculations = ("soil/classification", "soil/parameters", "soil/ym-table", "slab/design", "slab/analysis")
    return {
        "empty: /healthz": ("/healthz", None),
        "climate lookup": ("/v1/climate/thornthwaite?zip=78201", None),
        **{kind: (f"/v1/{kind}", CALCULATIONS[kind].example) for kind in calculations},
        "soil/parameters, explained": ("/v1/soil/parameters?explain=true", SITE),
        "report as PDF": ("/v1/reports?format=pdf", {"project": {"name": "Load"}, "site": SITE}),
        "read a project": (project, None),
        "create a project": ("/v1/projects", {"name": "Load"}),
        "store a run": (f"{project}/runs", {"kind": "soil/parameters", "request": SITE}),
    }


def start_up():
    with scratch_database("sqlite") as url:
        start = time.perf_counter()
        with running(url):
            report("Seconds from the command to ready, with the first migration", time.perf_counter() - start, 3)


def throughput(process, client, key, workers):
    port, costs = client.base_url.port, {}
    project = client.post("/v1/projects", json={"name": "Load"}).headers["Location"]
    print(f"\n{f'{workers} worker(s)':<40}{'requests/s':>12}{'p50 ms':>10}{'p99 ms':>10}{'CPU ms':>10}  refused")
    for name, (path, body) in routes(project).items():
        connections = 4 if name in HEAVY else 16
        asyncio.run(press(port, path, body, seconds=0.7, connections=connections, key=key))
        before = cpu_seconds(process)
        tally = asyncio.run(press(port, path, body, connections=connections, key=key))
        refused = {status: count for status, count in tally.statuses.items() if status >= 300}
        if not tally.latencies:
            print(f"{name:<40} FAILED: {refused}")
            continue
        costs[name] = 1000 * (cpu_seconds(process) - before) / len(tally.latencies)
        figures = f"{tally.per_second:>12,.1f}{tally.milliseconds(50):>10.1f}{tally.milliseconds(99):>10.1f}"
        print(f"{name:<40}{figures}{costs[name]:>10.2f}  {refused or ''}", flush=True)
    report("CPU for the soil chain over that for /healthz", costs["soil/parameters"] / costs["empty: /healthz"], 4)
    report("CPU for a slab check over that for /healthz", costs["slab/design"] / costs["empty: /healthz"], 20)


async def overload(port, key):
    alone = await press(port, *CHAIN, seconds=2, connections=1, key=key)
    heavy, light = await asyncio.gather(
        press(port, *PLATE, seconds=5, connections=48, key=key), press(port, *CHAIN, seconds=5, connections=1, key=key)
    )
    print(f"\n48 connections of plate analyses: {dict(heavy.statuses)}; the soil chain beside: {dict(light.statuses)}")
    report("p99 of the soil chain alone, ms", alone.milliseconds(99))
    report("p99 of the soil chain beside them, ms", light.milliseconds(99))


def beside_a_batch(client, key):
    batch = client.post("/v1/batches", content=sheet_of_lots(20_000)).headers["Location"]
    time.sleep(3)
    light = asyncio.run(press(client.base_url.port, *CHAIN, connections=1, key=key))
    assert client.post(f"{batch}/cancel").json()["cancelled"], "the batch ended before the measurement did"
    report("p99 of the soil chain beside a batch in the same process, ms", light.milliseconds(99))


def main():
    start_up()
    for workers in (1, 2):
        with scratch_database("sqlite") as url:
            with Database(url).transaction(write=True) as session:
                _, key = create_key(session, NewKey(team="load", name=""))
            with running(url, workers=workers) as (process, client):
                client.headers["Authorization"] = f"Bearer {key}"
                throughput(process, client, key, workers)
                if workers == 1:
                    asyncio.run(overload(client.base_url.port, key))
                    beside_a_batch(client, key)


if __name__ == "__main__":
    main()
