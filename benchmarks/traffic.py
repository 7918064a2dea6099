"""What the measurements of the running service share. All traffic goes to 127.0.0.1, for a bounded time."""

import asyncio
import json
import os
import re
import time
from collections import Counter
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import httpx
import psutil

from tests.store.services import command, free_port, wait_until

DATABASES = ["sqlite", "postgresql"] if os.environ.get("CLAYMOUND_TEST_POSTGRES_URL") else ["sqlite"]
if "postgresql" not in DATABASES:
    print("PostgreSQL is left out: set CLAYMOUND_TEST_POSTGRES_URL.")


def connect(port, **options):
    limits = httpx.Limits(max_connections=100, max_keepalive_connections=100)
    return httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=600, trust_env=False, limits=limits, **options)


@contextmanager
def running(url, port=None, workers=1, **settings):
    """The service's process, once it is ready, and a client of it."""
    port = port or free_port()
    with command("serve", "--port", port, "--workers", workers, database_url=url, **settings) as process:
        try:
            with connect(port) as client:
                wait_until(lambda: _ready(client) and process.log.read_text().count("startup complete") == workers)
                yield process, client
        finally:
            process.terminate()
            process.wait(60)


def _ready(client):
    with suppress(httpx.TransportError):
        return client.get("/readyz").is_success


def family(process):
    parent = psutil.Process(process.pid)
    return [parent, *parent.children(recursive=True)]


def work_processes(process):
    return [each for each in family(process)[1:] if "spawn_main" in " ".join(each.cmdline())]


def warm_up(workers, run_batch):
    """Repeat a batch until every worker has had a part in one. Until then, a worker is still loading its libraries."""
    wait_until(lambda: run_batch() and all(map(work_processes, workers)), 600)


def cpu_seconds(process):
    """With that of the processes that it has started, whether or not they have ended."""
    return sum(sum(each.cpu_times()[:4]) for each in family(process))


def megabytes(process):
    """With all its processes; the libraries that they share are counted in each."""
    total = 0
    for each in family(process):
        with suppress(psutil.Error):
            total += each.memory_info().rss
    return total / 2**20


def peak_megabytes(process):
    """Of this process alone. Linux only."""
    return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


def sheet_of_lots(count):
    rows = (
        f"Lot {n},{n % 80 - 40},{thickness},{50 + (n + thickness) % 30},24,92,{40 + n % 20},2"
        for n in range(count)
        for thickness in (4, 8)
    )
    return "\n".join(["lot,tmi,thickness (ft),LL,PL,percent_passing_200,percent_finer_2um,swell_percent", *rows])


@dataclass
class Tally:
    seconds: float = 0
    latencies: list = field(default_factory=list)
    statuses: Counter = field(default_factory=Counter)

    @property
    def per_second(self):
        return len(self.latencies) / self.seconds

    def milliseconds(self, percentile):
        return 1000 * sorted(self.latencies)[int(percentile / 100 * (len(self.latencies) - 1))]


async def press(port, path, body=None, seconds=3, connections=8, key=None):
    """Each connection sends its next request when the last is answered. Only successes count towards the rate.

    It writes HTTP by hand, since a client library would cost more than the routes that it measures.
    """
    content = b"" if body is None else json.dumps(body).encode()
    head = f"{'GET' if body is None else 'POST'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
    head += f"Authorization: Bearer {key}\r\n" if key else ""
    request = f"{head}Content-Type: application/json\r\nContent-Length: {len(content)}\r\n\r\n".encode() + content
    tally, start = Tally(), time.perf_counter()

    async def one_connection():
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        while (sent := time.perf_counter()) < start + seconds:
            writer.write(request)
            answer = await asyncio.wait_for(reader.readuntil(b"\r\n\r\n"), 120)
            await reader.readexactly(int(re.search(rb"content-length: (\d+)", answer)[1]))
            tally.statuses[int(answer[9:12])] += 1
            if answer[9:10] == b"2":
                tally.latencies.append(time.perf_counter() - sent)
            else:
                await asyncio.sleep(0.2)
        writer.close()

    await asyncio.gather(*(one_connection() for _ in range(connections)))
    tally.seconds = time.perf_counter() - start
    return tally
