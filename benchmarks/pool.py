"""What work processes cost and gain: beside a direct call, two at once, after callers hang up, and at rest."""

import asyncio
import json
import socket
import statistics
import time
from functools import partial

import psutil

from app.answers import answer_json
from app.calculations import CALCULATIONS
from app.pool import IDLE_SECONDS, Pool
from app.process import share_one_core
from app.settings import Settings
from benchmarks.harness import median_seconds, report
from benchmarks.plate import RIBBED
from benchmarks.traffic import cpu_seconds, megabytes, press, running
from tests.store.services import scratch_database

PLATE = CALCULATIONS["slab/analysis"]
PATH = "/v1/slab/analysis"


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def beside_a_direct_call():
    """In pairs, so that the machine's other work weighs on both alike."""
    share_one_core()
    pool = Pool(Settings(database_url="sqlite:///unused"))
    work = partial(answer_json, PLATE.calculate, PLATE.request_model.model_validate(PLATE.example))
    ratios = [seconds(partial(pool.run, work)) / seconds(work) for _ in range(42)][1:]
    costs = []
    for call in (partial(pool.run, work), work):
        before = cpu_seconds(psutil.Process())
        for _ in range(40):
            call()
        costs.append(cpu_seconds(psutil.Process()) - before)
    pool.close()
    report("A plate analysis through the pool, over a direct one", statistics.median(ratios), at_most=1.2)
    report("The same in processor time, of both processes", costs[0] / costs[1], at_most=1.2)


def two_at_once(port):
    rates = {1: [], 2: []}
    for connections in (2, *[1, 2] * 3):
        tally = asyncio.run(press(port, PATH, PLATE.example, seconds=4, connections=connections))
        rates[connections].append(tally.per_second)
    gain = statistics.median(rates[2][1:]) / statistics.median(rates[1])
    report("Plate analyses a second with two at once, over one at a time", gain, at_least=1.6)


def after_callers_hang_up(client, first):
    def analyse():
        client.post(PATH, json=PLATE.example).raise_for_status()

    usual, body = median_seconds(analyse), json.dumps(RIBBED).encode()
    head = f"POST {PATH} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: {len(body)}"
    callers = [socket.create_connection(("127.0.0.1", client.base_url.port)) for _ in range(4)]
    for caller in callers:
        caller.sendall(f"{head}\r\n\r\n".encode() + body)
    time.sleep(1)
    for caller in callers:
        caller.close()
    following = seconds(analyse)
    report("The analysis after four callers hang up on the largest, over a usual one", following / usual)
    report("The same, over the service's first, which also starts a process", following / first, at_most=1.5)


def main():
    beside_a_direct_call()
    with scratch_database("sqlite") as url, running(url) as (process, client):
        report("The idle service as started, MB", megabytes(process), at_most=300)
        first = seconds(lambda: client.post(PATH, json=PLATE.example).raise_for_status())
        two_at_once(client.base_url.port)
        after_callers_hang_up(client, first)
        time.sleep(IDLE_SECONDS + 5)
        report("The idle service after plate analyses, with all its processes, MB", megabytes(process), at_most=300)
        site = CALCULATIONS["soil/parameters"].example
        client.get("/openapi.json").raise_for_status()
        client.post("/v1/soil/parameters", json=site).raise_for_status()
        client.post("/v1/batches", json={"items": [{"request": site}]}).raise_for_status()
        client.post("/v1/reports", json={"project": {"name": "Lot 7"}, "site": site}).raise_for_status()
        time.sleep(IDLE_SECONDS + 5)
        report("The same after a look-up, a batch and a PDF too, MB", megabytes(process), at_most=300)


if __name__ == "__main__":
    main()
