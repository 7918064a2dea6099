"""Plate analysis: `python -m benchmarks.plate`, or name `house`, `uniform`, `size`, `health`, `mesh` and `study`.

`uniform` needs benchmarks/requirements.txt. `study` is Wray's parameter study, and runs only if named (minutes).
"""

import json
import multiprocessing
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from http.client import HTTPConnection

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits

from benchmarks.harness import report, service
from tests.plate.cases import EXAMPLE, analyse, box, changed, field_at
from tests.plate.cases import HOUSE as DRAWN
from tests.plate.wray_study import VALUES, every_case

HOUSE = {
    "soil": {"center_lift": {"e_m": 5.5, "y_m": 1.5}, "edge_lift": {"e_m": 4, "y_m": 0.8}},
    "slab": {"length": 60, "width": 40, "thickness": 4, "rib_depth": 24, "ribs_long": 4, "ribs_short": 6},
    "loads": {"perimeter": 1000},
}
HOUSE["slab"] |= {"tendons_long": 9, "tendons_short": 14}
FAT_CLAY = {"center_lift": {"e_m": 9, "y_m": 3}, "edge_lift": {"e_m": 5, "y_m": 4}}
L_SHAPE = {"slab__outline": [[0, 0], [60, 0], [60, 24], [36, 24], [36, 40], [0, 40]]}
L_SHAPE |= {"slab__length": None, "slab__width": None}
OTHER_JOBS = {
    "e_m to 9 ft and y_m to 4 in": changed(HOUSE, soil=FAT_CLAY),
    "soft soil, 5 pci": changed(HOUSE, subgrade_modulus=5),
    "stiff soil, 600 pci": changed(HOUSE, subgrade_modulus=600),
    "an L shape, with y_m to 4 in": changed(HOUSE, soil=FAT_CLAY, **L_SHAPE),
    "46 × 26 ft with a sloping edge and an opening": changed(DRAWN, soil=FAT_CLAY, mesh_size=None),
    "the Enhanced PTI procedure's search": changed(HOUSE, procedure="enhanced-pti"),
    "the half-space": changed(HOUSE, soil_model="half_space"),
}
CASE = changed(EXAMPLE, mesh_size=1)
TEN_TIMES = changed(CASE, slab__outline=box(0, 0, 152, 76))
RIBS = {"thickness": 4, "rib_depth": 26, "ribs_long": 7, "ribs_short": 13, "tendons_long": 19, "tendons_short": 38}
RIBBED = changed(TEN_TIMES, procedure="mound", slab={"length": 152, "width": 76, **RIBS})
HALF_SPACE = changed(TEN_TIMES, procedure="mound", soil_model="half_space", subgrade_modulus=None, mesh_size=2)


def answered(body):
    """From the request's JSON to the answer's."""
    return analyse(body).model_dump_json()


def pynite(element):
    """Processor seconds to build and solve the same slab, and its corner's deflection. It finds no moments."""
    from Pynite import FEModel3D

    start, model = time.process_time(), FEModel3D()
    model.add_material("concrete", 1.5e6, 1.5e6 / 2.3, 0.15, 0)
    for i, j in np.ndindex(49, 25):
        node = f"{i},{j}"
        model.add_node(node, 12 * i, 12 * j, 0)
        model.def_support(node, support_DX=True, support_DY=True, support_RZ=True)
        if supported := max(min(i + 0.5, 44) - max(i - 0.5, 4), 0) * max(min(j + 0.5, 20) - max(j - 0.5, 4), 0):
            model.def_support_spring(node, "DZ", 74 * 144 * supported, "-")
        area = (1 if 0 < i < 48 else 0.5) * (1 if 0 < j < 24 else 0.5)
        model.add_node_load(node, "FZ", -105 * area - 1000 * (area < 1))
    for i, j in np.ndindex(48, 24):
        corners = f"{i},{j}", f"{i + 1},{j}", f"{i + 1},{j + 1}", f"{i},{j + 1}"
        getattr(model, f"add_{element}")(f"{i},{j}", *corners, 12, "concrete")
    model.analyze(check_stability=False)
    deflections = [-node.DZ["Combo 1"] for node in model.nodes.values()]
    return time.process_time() - start, deflections[0]


def processor_seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def one_factorisation():
    """Seconds for LAPACK to factorise a band of order 15,006 and bandwidth 258: a 61 × 41 mesh of 6 freedoms a node."""
    band = np.full((259, 15_006), -1e-3, order="F")
    band[0] = 2
    return processor_seconds(lambda: scipy.linalg.lapack.dpbtrf(band, lower=1, overwrite_ab=1))


def in_factorisations(body, repeats):
    """(seconds, factorisations' worth) of an analysis. The two are timed by turns, as the machine's speed wanders."""
    answered(body)
    turns = [(processor_seconds(lambda: answered(body)), one_factorisation()) for _ in range(repeats)]
    ours, bare = np.median(turns, axis=0)
    return ours, ours / bare


def house():
    seconds, times = in_factorisations(HOUSE, 15)
    report("Ribbed 60 × 40 ft house in both modes, request to answer, ms", 1000 * seconds)
    report("  times one dpbtrf of order 15,006 and bandwidth 258", times, at_most=4)
    for name, body in OTHER_JOBS.items():
        report(f"  the same ratio for {name}", in_factorisations(body, 5)[1])


def uniform():
    def ours():
        return statistics.median(processor_seconds(lambda: answered(CASE)) for _ in range(31))

    report("Uniform 48 × 24 ft slab at 1 ft, request to answer, ms", 1000 * ours())
    report("  corner deflection, in", field_at(analyse(CASE), 0, 0))
    for element in ("plate", "quad"):
        turns = [(*pynite(element), ours()) for _ in range(3)]
        seconds, corner, own = np.median(turns, axis=0)
        report(f"PyNiteFEA with `{element}` elements: times ours", seconds / own, at_least=300)
        report("  corner deflection, in", corner)


def seconds_and_megabytes(body):
    with threadpool_limits(1):
        start = time.perf_counter()
        answered(body)
        return time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def size():
    cases = (("uniform, springs, 1 ft", TEN_TIMES), ("ribbed, springs, 1 ft", RIBBED), ("half-space, 2 ft", HALF_SPACE))
    for name, body in cases:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            seconds, megabytes = fresh.submit(seconds_and_megabytes, body).result()
        report(f"Ten times the area, {name}: s", seconds)
        report("  peak memory of the process, MB", megabytes, at_most=None if body is HALF_SPACE else 1000)


def seconds_for(port, method, path, body=None):
    start, connection = time.perf_counter(), HTTPConnection("127.0.0.1", port)
    connection.request(method, path, body and json.dumps(body), {"Content-Type": "application/json"})
    response = connection.getresponse()
    response.read()
    assert response.status == 200, response.status
    return time.perf_counter() - start


def health():
    with service() as (_, port), ThreadPoolExecutor(1) as caller:
        for name, body in (("springs", RIBBED), ("half-space", HALF_SPACE)):
            analysis, waits = caller.submit(seconds_for, port, "POST", "/v1/slab/analysis", body), []
            while not analysis.done():
                waits.append(seconds_for(port, "GET", "/healthz"))
                time.sleep(0.005)
            report(f"Slowest /healthz during a large analysis on {name}, ms", 1000 * max(waits))
            report("  as a share of that analysis", max(waits) / analysis.result(), at_most=0.05)


def mesh():
    """How far the house's checks, on the default elements and on coarser ones, are from those on elements of 6 in."""
    for name, body in (("house", HOUSE), ("house on fat clay", changed(HOUSE, soil=FAT_CLAY))):
        *others, fine = (analyse(changed(body, mesh_size=size)).checks for size in (2, 1, 0.5))
        for size, checks in zip((2, 1), others, strict=True):
            for kind in ("moment_tension", "shear", "deflection"):
                ours, best = (max(check.ratio for check in own if check.name == kind) for own in (checks, fine))
                report(f"The {name} at {size} ft: worst {kind} ratio against 0.5 ft, %", 100 * (ours / best - 1))


def spread(ratios):
    """The median, the range of the middle 80 %, and the share that is above 1."""
    low, middle, high = np.percentile(ratios, [10, 50, 90])
    return f"{middle:.2f} ({low:.2f} to {high:.2f}), {(ratios > 1).mean():.0%}"


def study():
    """The tables of docs/plate-accuracy.md."""
    for mode in ("center_lift", "edge_lift"):
        cases = [case for case in every_case() if case.mode == mode]
        found = {
            soil: np.array([case.analysed(1 if case.length < 96 else 1.5, soil) for case in cases])
            for soil in ("half_space", "springs")
        }
        equations = np.array([case.by_equations() for case in cases])
        statics, e_m = np.array([case.by_statics() for case in cases]), np.array([case.e_m for case in cases])
        ratios = {f"{soil} over the equations": values / equations for soil, values in found.items()}
        ratios |= {f"{name} over statics": values[:, :4] / statics for name, values in found.items()}
        ratios["equations over statics"] = equations[:, :4] / statics
        for title, columns in ratios.items():
            print(f"\n{mode}, {len(cases)} cases, {title}: all | e_m of 2 | 5 | 8 ft", flush=True)
            for name, own in zip(VALUES, columns.T, strict=False):
                print(f"  {name:<18}", " | ".join([spread(own), *(spread(own[e_m == at]) for at in (2, 5, 8))]))


if __name__ == "__main__":
    with threadpool_limits(1):
        parts = {part.__name__: part for part in (size, house, uniform, health, mesh, study)}
        for name in sys.argv[1:] or list(parts)[:-1]:
            parts[name]()
