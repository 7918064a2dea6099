"""A 10,000-lot batch in flat memory, and two workers against one on plate analyses."""

import time
from contextlib import ExitStack

from app.calculations import CALCULATIONS
from benchmarks.harness import report
from benchmarks.traffic import DATABASES, peak_megabytes, running, sheet_of_lots, warm_up
from tests.store.services import command, scratch_database

PLATE_SECONDS = 20


def finish(client, **sent):
    """The batch's path, and its seconds from being sent to being done."""
    start = time.perf_counter()
    batch = client.post("/v1/batches", **sent).headers["Location"]
    while (state := client.get(batch).json())["waiting"]:
        assert time.perf_counter() - start < 300, state
        time.sleep(0.25)
    assert state["succeeded"] == state["total"], state
    return batch, time.perf_counter() - start


def subdivision(kind):
    peaks = []
    with scratch_database(kind) as url, running(url, run_batches=True) as (process, client):
        for lots in (1000, 10_000):
            batch, seconds = finish(client, content=sheet_of_lots(lots))
            sizes = {
                form: len(client.get(f"{batch}/results?format={form}").content) for form in ("json", "csv", "xlsx")
            }
            peaks.append(peak_megabytes(process))
            files = ", ".join(f"{form} {size / 2**20:.1f} MB" for form, size in sizes.items())
            print(
                f"{kind}: {lots:,} two-layer lots in {seconds:.1f} s; results {files}; peak memory {peaks[-1]:.0f} MB"
            )
    report(f"{kind}: peak memory with 10,000 lots over that with 1,000", peaks[1] / peaks[0], at_most=1.25)


def plates(count):
    example = CALCULATIONS["slab/analysis"].example
    return {"kind": "slab/analysis", "defaults": example, "items": [{"request": {}}] * count}


def scaling():
    seconds, count, started = [], 0, []
    with scratch_database("postgresql") as url, running(url) as (_, client), ExitStack() as workers:
        for number in (1, 2):
            started.append(workers.enter_context(command("worker", database_url=url)))
            warm_up(started, lambda: finish(client, json=plates(20)))
            count = count or round(60 * PLATE_SECONDS / finish(client, json=plates(60))[1])
            seconds.append(finish(client, json=plates(count))[1])
            print(f"postgresql: {count} plate analyses with {number} worker(s) in {seconds[-1]:.1f} s", flush=True)
    report("Speed of two workers over that of one", seconds[0] / seconds[1], at_least=1.6)


def main():
    for kind in DATABASES:
        subdivision(kind)
    if "postgresql" in DATABASES:
        scaling()


if __name__ == "__main__":
    main()
