"""The soil chain, the y_m tables, ranges and the seasonal section. No answer is cached anywhere in the product."""

import compileall
import json
import math
import os
import statistics
import time
from contextlib import suppress
from functools import partial
from http.client import HTTPConnection
from itertools import product
from pathlib import Path

import httpx
import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from app.calculations import CALCULATIONS
from app.core.calculation import run
from app.core.errors import InputError
from app.core.models import MODES
from app.lab.importing import import_file
from app.lab.options import ImportOptions
from app.site.from_lab.parameters import file_parameters, read_flat_request
from app.soil.editions import SOIL_RULES
from app.soil.index_tests.minerals import COMPRESSION_INDEX, MINERALS
from app.soil.soilsuk.suction_flow import CALIBRATED_F
from app.soil.soilsuk.ym_table import ClayTableRequest, movements
from benchmarks.harness import median_seconds, report, service

EXAMPLES = Path(__file__).parents[1] / "examples"
SITE = json.loads((EXAMPLES / "san-antonio.json").read_text())["site"]
JSON = {"Content-Type": "application/json"}
TABLES = [
    ClayTableRequest(mode=mode, mineral=mineral, clay_percent=clay)
    for mode, mineral, clay in product(MODES, MINERALS, range(30, 71, 10))
]


def over_http():
    # As an installation does. Edited source would be compiled on the clock, and each time if bytecode is not kept.
    compileall.compile_dir(EXAMPLES.parent / "app", quiet=1)
    started = time.perf_counter()
    with service() as (process, port):
        report("Start to first answer, with a new database, s", time.perf_counter() - started, at_most=3)
        time.sleep(2)
        report("Idle memory, MB", psutil.Process(process.pid).memory_info().rss / 1e6, at_most=200)
        connection = HTTPConnection("127.0.0.1", port)

        def bare(method, path, body):
            connection.request(method, path, body, JSON)
            response = connection.getresponse()
            response.read()
            return response.status

        with httpx.Client(base_url=f"http://127.0.0.1:{port}", headers=JSON, trust_env=False) as client:
            chain_against_health(
                "httpx", lambda method, path, body: client.request(method, path, content=body).status_code
            )
        chain_against_health("http.client", bare)


def chain_against_health(client, send):
    """In alternating blocks: taken turn about, /healthz would pay for the logging of the request before it."""

    def timed(method, path, body=None):
        start = time.perf_counter()
        assert send(method, path, body) == 200
        return time.perf_counter() - start

    health, chains = [], {edition: [] for edition in SOIL_RULES}
    for _ in range(10):
        health += [timed("GET", "/healthz") for _ in range(300)]
        for edition, turn in product(chains, range(100)):
            layers = [layer | {"thickness": 4 + turn * 0.03} for layer in SITE["layers"]]
            body = json.dumps(SITE | {"edition": edition, "layers": layers}).encode()
            chains[edition].append(timed("POST", "/v1/soil/parameters", body))
    health = statistics.median(health)
    report(f"With {client}: /healthz, ms", 1000 * health)
    for edition, times in chains.items():
        report(f"  {edition} chain from a place name, ms", 1000 * statistics.median(times))
        report(f"  {edition} chain / healthz", statistics.median(times) / health, at_most=4)


def one_value(mode, gamma_h, depth, suction_pf, velocity, e_m):
    """SOILSUK in plain Python, for whole feet."""
    changes = []
    for z in range(int(depth) + 1):
        h = inner = 10**suction_pf + 30.48 * (depth - z)
        for _ in range(int(e_m)):
            left = 1.0
            while left > 0 and h > 10:
                rate = 30.48 * (velocity * 2.54 / 2_592_000) / (5e-6 / (1 + 1e-9 * h**3))
                distance = left if mode == "center_lift" else min(left, h / 2 / rate)
                h = min(h + distance * rate, 10**4.8) if mode == "center_lift" else max(h - distance * rate, 10)
                left -= distance
        changes.append(abs(math.log10(h / inner)))
    return CALIBRATED_F[mode] * 12 * gamma_h * (sum(changes) - (changes[0] + changes[-1]) / 2)


def tables():
    def gamma_h(table):
        return COMPRESSION_INDEX[table.mineral](table.clay_percent)

    def looped():
        return [
            one_value(table.mode, gamma_h(table), *case)
            for table in TABLES
            for case in product(table.active_depth, table.suction_pf, table.velocity, table.e_m)
        ]

    def together():
        by_mode = [[table for table in TABLES if table.mode == mode] for mode in MODES]
        return [movements(same[0], np.array([gamma_h(table) for table in same]))[0] for same in by_mode]

    def one_by_one():
        return [movements(table, gamma_h(table))[0] for table in TABLES]

    assert len(looped()) == 8640
    np.testing.assert_allclose(np.ravel(together()), looped(), rtol=1e-9)
    loop = median_seconds(looped, 5)
    report("8,640 table values by a plain loop, ms", 1000 * loop)
    report("Loop / vectorised", loop / median_seconds(together, 51), at_least=20)
    report("Loop / vectorised, one table at a time", loop / median_seconds(one_by_one, 51))


def beyond_the_tables():
    def seconds(kind, body, repeats):
        return median_seconds(lambda: CALCULATIONS[kind].answer(body).model_dump_json(), repeats)

    single = seconds("soil/parameters", SITE, 1001)
    sampled = seconds("soil/parameters", SITE | {"ranges": {"samples": 10_000}}, 21)
    report("10,000 samples, ms", 1000 * sampled)
    report("10,000 samples / one soil calculation", sampled / single, at_most=300)
    bare = {"layers": SITE["layers"], "wet_suction_pf": 3.0, "dry_suction_pf": 4.2}
    section = seconds("soil/seasonal-movement", bare, 21)
    house = seconds("slab/analysis", json.loads((EXAMPLES / "plate.json").read_text()), 21)
    report("Default seasonal section, ms", 1000 * section)
    report("Default seasonal section / plate analysis of the 48 × 24 ft house", section / house, at_most=1)


def real_files():
    """The project does not ship these."""
    folder = Path(os.environ.get("CLAYMOUND_TEST_FILES", EXAMPLES.parents[1] / "shared")) / "lab"
    files = [path.read_bytes() for path in sorted(folder.glob("*/*"))]
    for edition in SOIL_RULES if files else ():
        tested = computed = 0
        for content in files:
            borings, site = set(), None
            with suppress(InputError):
                samples = run(partial(import_file, content), ImportOptions()).samples
                shallow = (each for each in samples if each.top < 15)
                borings = {each.borehole for each in shallow if each.non_plastic or each.plastic_limit}
                request = read_flat_request({"place": "Dallas, TX", "edition": edition})
                site = run(partial(file_parameters, content), request)
            tested += len(borings)
            computed += sum(each.name in borings for each in site.borings if each.parameters) if site else 0
        report(
            f"{edition}: of {tested} real borings with limits above 15 ft, % computed",
            100 * computed / tested,
            at_least=95,
        )


if __name__ == "__main__":
    with threadpool_limits(1):
        over_http()
        tables()
        beyond_the_tables()
        real_files()
