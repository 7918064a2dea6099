"""Each limit, met and passed, and the largest work, on a service whose memory is capped. Linux only."""

import io
import json
import resource
import sys
import time
import zipfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial

import httpx

from app.batches.subdivision_files import MOST_LOTS
from app.calculations import CALCULATIONS
from app.files import limits as file_limits
from app.settings import Settings
from benchmarks.largest import largest_work, site_of
from benchmarks.subdivision import finish
from benchmarks.traffic import megabytes, peak_megabytes, running, sheet_of_lots
from tests.store.services import SITE, scratch_database
from tests.subdivision.tracts import make_tract

CAP_MEGABYTES, WORK_MEGABYTES = 1024, 512
JSON = {"Content-Type": "application/json"}
LIMITS = Settings(database_url="sqlite:///unused")
BODY = LIMITS.max_body_bytes


def empty_objects(before, after, size):
    """The JSON that takes the most memory for its length."""
    return before + b"{}," * ((size - len(before) - len(after) - 2) // 3) + b"{}" + after


def zip_bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        archive.writestr("xl/worksheets/sheet1.xml", b" " * (file_limits.MAX_UNPACKED_BYTES + 1))
    return file.getvalue()


def trials(project):
    """What is tried, the path, the body, how many are sent at once, and the statuses that are right."""
    inputs = empty_objects(b'{"name":"a","inputs":{"a":[', b"]}}", LIMITS.max_json_bytes)
    unknown = json.dumps({f"{n:x}": 0 for n in range(LIMITS.max_json_bytes // 13)}).encode()
    yield "JSON at its limit", "/v1/projects", inputs, 1, {201}
    yield "JSON at its limit, 16 at once", "/v1/projects", inputs, 16, {201, 503}
    yield "JSON past its limit", "/v1/projects", inputs + b"   ", 1, {413}
    yield "JSON of unknown fields at its limit", "/v1/soil/parameters", unknown, 1, {422}
    yield "JSON nested 100,000 deep", "/v1/soil/parameters", b"[" * 100_000, 1, {400, 422}
    yield "A file at its limit", f"{project}/files", bytes(BODY), 1, {201}
    yield "A file at its limit, 16 at once", f"{project}/files", bytes(BODY), 16, {201, 503}
    yield "A file past its limit", f"{project}/files", bytes(BODY + 1), 1, {413}
    yield (
        "An import of one 64 MB record",
        "/v1/projects/import",
        empty_objects(b'{"runs":[[', b"]]}", 2 * BODY),
        1,
        {422},
    )
    yield "A batch of one 32 MB item", "/v1/batches", empty_objects(b'{"items":[[', b"]]}", BODY), 1, {413}
    yield "18 MB of JSON to a path that ends as an import's", "/v1/projects/import/runs", bytes(18 * 2**20), 1, {413}
    yield "A batch past its items", "/v1/batches", sheet_of_lots(LIMITS.max_batch_items + 1).encode(), 1, {413}
    batch = json.dumps({"items": [{"request": SITE}] * LIMITS.max_batch_items}).encode()
    yield "Full batches, past the backlog", "/v1/batches", batch, 5, {202, 429, 503}
    for path in ("/v1/lab/import", "/v1/batches", "/v1/charts?name=a"):
        yield f"{path}: past the rows", path, b"LL,PL\n" + b"68,26\n" * file_limits.MAX_ROWS, 1, {413}
        yield f"{path}: past the cells", path, (b"68," * 99 + b"26\n") * (file_limits.MAX_CELLS // 100 + 1), 1, {413}
        yield f"{path}: past the unpacked size", path, zip_bomb(), 1, {413}
    yield "/v1/lab/import: XML 100,000 deep", "/v1/lab/import", b"<Diggs>" + b"<a>" * 100_000, 1, {413, 422}
    plate = json.dumps(CALCULATIONS["slab/analysis"].example).encode()
    yield "Plate analyses, 40 at once", "/v1/slab/analysis", plate, 40, {200, 503}


def send(client, path, body):
    # A refusal that comes before the whole body is sent can reset the connection.
    with suppress(httpx.TransportError):
        return client.post(path, content=body, headers=JSON if body[:1] in b"{[" else {}).status_code
    return "no answer"


def attempt(process, client, what, work, right):
    """Meanwhile, it watches the memory of all the service's processes, and how long a probe waits."""
    start, peak, slowest = time.perf_counter(), 0, 0
    with ThreadPoolExecutor(1) as caller:
        sending = caller.submit(lambda: Counter(work()))
        while not wait([sending], 0.05).done:
            peak = max(peak, megabytes(process))
            slowest = max(slowest, client.get("/healthz").elapsed.total_seconds())
    statuses = sending.result()
    sound = set(statuses) <= right and set(statuses) != {503} and process.poll() is None
    figures = f"{dict(statuses)!s:<22}{time.perf_counter() - start:>6.1f} s{peak:>6.0f} MB, /healthz {slowest:.2f} s"
    print(f"{what:<50}{figures}  {'sound' if sound else 'FAILED'}", flush=True)
    return sound


def at_the_limits(process, client):
    project = client.post("/v1/projects", json={"name": "Limits"}).headers["Location"]
    with ThreadPoolExecutor(40) as pool:
        for what, path, body, count, right in trials(project):
            yield attempt(process, client, what, partial(pool.map, partial(send, client, path), [body] * count), right)
    yield round_trip(process, client, project)


def round_trip(process, client, project):
    def there_and_back():
        response = client.post("/v1/projects/import", content=client.get(f"{project}/export").content)
        print(f"  the export has {len(response.request.content) / 2**20:.0f} MB")
        return [response.status_code]

    return attempt(process, client, "Exporting that project and importing it", there_and_back, {201})


def posting(client, path, **sent):
    return lambda: [client.post(path, **sent).status_code]


def the_largest(process, client, right):
    for what, path, sent in largest_work():
        yield attempt(process, client, what, posting(client, path, **sent), right)
    for borings, layers in ((600, 10), (1000, 15)):
        project = client.post("/v1/projects", json={"name": "Large"}).headers["Location"]
        run = posting(client, f"{project}/runs", json={"kind": "soil/borings", "request": site_of(borings, layers)})
        yield attempt(process, client, f"Storing a run of {borings} borings of {layers} layers", run, right)
        yield round_trip(process, client, project)


def a_large_subdivision(process, client):
    def work():
        path = finish(client, make_tract(2000, plans=4))[0]
        return [client.get(f"{path}/results?format={form}").status_code for form in ("json", "xlsx", "pdf")]

    too_many = posting(client, "/v1/subdivisions", json=make_tract(MOST_LOTS + 1))
    yield attempt(process, client, "A subdivision past its lots", too_many, {413})
    yield attempt(process, client, "A subdivision of 2,000 lots, and its three files", work, {200})


def main():
    results = []
    with scratch_database("sqlite") as url, running(url, run_batches=False) as (process, client):
        print("With the default settings, the largest work must be answered. Memory is that of all processes.")
        results += the_largest(process, client, {200, 201})
        print(f"The serving process alone peaked at {peak_megabytes(process):.0f} MB.")
    capped = {"run_batches": False, "max_work_bytes": WORK_MEGABYTES * 2**20}
    with scratch_database("sqlite") as url, running(url, **capped) as (process, client):
        resource.prlimit(process.pid, resource.RLIMIT_DATA, (CAP_MEGABYTES * 2**20,) * 2)
        print(f"\nEach process may allocate {CAP_MEGABYTES} MB, and work is stopped at {WORK_MEGABYTES} MB.")
        results += at_the_limits(process, client)
        results += the_largest(process, client, {200, 201, 422})
        print(f"The serving process alone peaked at {peak_megabytes(process):.0f} MB.")
    with scratch_database("sqlite") as url, running(url, **capped | {"run_batches": True}) as (process, client):
        resource.prlimit(process.pid, resource.RLIMIT_DATA, (CAP_MEGABYTES * 2**20,) * 2)
        results += a_large_subdivision(process, client)
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
