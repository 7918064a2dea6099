"""Time and memory of an import at ten times the size of the largest real file, against that size itself.

The files are made up here, each about as large as the largest real one of its format that we have tried.
"""

import io
import re
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import xlsxwriter

from app.core.calculation import run
from app.lab.importing import import_file
from app.lab.options import ImportOptions
from app.site.borings import BORINGS
from benchmarks.harness import report

HEADINGS = ["Boring", "Depth (ft)", "LL", "PL", "Passing 200", "Finer than 2 um", "Water content", "Remarks"]
# Linear growth gives 10; the rest allows for sorting and for the noise of one run.
AT_MOST = 11.5


def samples(count):
    for number in range(count):
        clay = 40 + number % 9 if number % 2 else ""
        yield [f"B-{number // 20}", 2 * (number % 20), 55 + number % 9, 24, 90, clay, 21.5, f"Stiff clay {number:050}"]


def quoted(rows):
    return "\n".join(",".join(f'"{cell}"' for cell in row) for row in rows).encode()


def csv_file(scale):
    return quoted([HEADINGS, *samples(5000 * scale)])


def one_test_to_a_row(scale):
    rows = (
        [*row[:2], test, value]
        for row in samples(1000 * scale)
        for test, value in zip(HEADINGS[2:7], row[2:7], strict=True)
    )
    return quoted([[*HEADINGS[:2], "Test", "Result"], *rows])


def xlsx_file(scale):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        results, cone = book.add_worksheet(), book.add_worksheet()
        for line, row in enumerate([HEADINGS, *samples(1600 * scale)]):
            results.write_row(line, 0, row)
        for line in range(14_000 * scale):
            cone.write_row(line, 0, ["CPT-1", line / 16, line / 7, line / 9, line / 11])
    return out.getvalue()


def ags_file(scale, version):
    limits = [[*row[:4], row[-1]] for row in samples(400 * scale)]
    curves = [[*row[:2], 0.001 * 1.5**step, 40 + 3 * step, row[-1]] for row in limits for step in range(20)]
    other = [[*row[:2], "x" * 60] for row in samples(4000 * scale)]
    groups = [
        ("LLPL", ["LLPL_LL", "LLPL_PL", "LLPL_REM"], limits),
        ("GRAT", ["GRAT_SIZE", "GRAT_PERP", "GRAT_REM"], curves),
        ("ERES", ["ERES_REM"], other),
    ]
    lines = []
    for name, own, rows in groups:
        headings = ["LOCA_ID", "SAMP_TOP", *own]
        if version == 4:
            lines += [["GROUP", name], ["HEADING", *headings], *(["DATA", *row] for row in rows)]
        else:
            lines += [[f"**{name}"], [f"*{heading}" for heading in headings], *rows]
    return quoted(lines)


def diggs_file(scale):
    classes = "".join(f"<Property><propertyClass>{name}</propertyClass></Property>" for name in HEADINGS[2:4])
    remarks = f"<remark><content>{'x' * 60}</content></remark>" * 30
    tests = (
        f'<measurement><Test>{remarks}<samplingFeatureRef href="#{name}"/><TestResult><location><PointLocation><pos>'
        f"{top}</pos></PointLocation></location>{classes}<dataValues>{ll},{pl}</dataValues></TestResult></Test>"
        "</measurement>\n"
        for name, top, ll, pl, *_ in samples(700 * scale)
    )
    return f"<Diggs>{''.join(tests)}</Diggs>".encode()


def borings(count):
    clay = {"thickness": 10, "plastic_limit": 24, "percent_passing_200": 90}
    return [
        {"name": f"B-{n}", "layers": [{**clay, "liquid_limit": 55 + n / 100, "percent_finer_2um": 20 + n / 100}]}
        for n in range(count)
    ]


def importing(content):
    run(partial(import_file, content), ImportOptions()).model_dump_json()


def computing(site):
    BORINGS.answer({"location": "San Antonio, TX", "borings": site}).model_dump_json()


def peak_megabytes():
    """Linux's high-water mark of resident memory."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def cost(work, given):
    """CPU seconds, and the megabytes added to a warm process."""
    importing(quoted([HEADINGS, *samples(2)]))
    computing(borings(1))
    Path("/proc/self/clear_refs").write_text("5")  # Starts the high-water mark again.
    start, before = time.process_time(), peak_megabytes()
    work(given)
    return time.process_time() - start, peak_megabytes() - before


def compare(what, work, small, large, at_most=AT_MOST):
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        *smalls, (more_seconds, more_memory) = fresh.map(partial(cost, work), (small, small, small, large))
    seconds, memory = map(median, zip(*smalls, strict=True))
    report(f"{what}: CPU seconds", seconds)
    report(f"{what}: megabytes added", memory)
    report(f"{what}: time at ten times the size, as a ratio", more_seconds / seconds, at_most=at_most)
    report(f"{what}: memory at ten times the size, as a ratio", more_memory / memory, at_most=at_most)


def main():
    makers = {"CSV": csv_file, "CSV by test": one_test_to_a_row, "XLSX": xlsx_file, "DIGGS": diggs_file}
    makers |= {f"AGS {version}": partial(ags_file, version=version) for version in (4, 3)}
    for name, make in makers.items():
        content = make(1)
        compare(f"{name} of {len(content) / 1e6:.1f} MB", importing, content, make(10))
    compare("100 borings", computing, borings(100), borings(1000), at_most=13)


if __name__ == "__main__":
    main()
