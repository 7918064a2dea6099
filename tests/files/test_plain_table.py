"""Known values, laid out in each way that people lay them out, are read as the same values by every reader."""

import calendar
import json
import random
from functools import partial
from itertools import pairwise

import pytest
from pytest import approx

from app.batches.lot_sheet.lots import read_lots
from app.climate.exports.calculation import index_from_export
from app.climate.exports.models import NoaaRequest
from app.core.calculation import run
from app.core.working import Working
from app.files.text import write_csv
from app.soil.charts.from_sheet import chart_from_sheet
from tests.lab.helpers import critical, doubt, imported, settled, values, workbook

TESTS = {
    "liquid_limit": ["LL", "Liquid Limit", "Liquid limit (%)"],
    "plastic_limit": ["PL", "Plastic Limit"],
    "percent_passing_200": ["Passing No. 200", "Fines (%)", "% Passing #200"],
}


def plain(keys, tests, rows):
    return [[*keys, *tests], *rows]


def one_test_to_a_row(keys, tests, rows):
    count = len(keys)
    long = [[*row[:count], test, value] for row in rows for test, value in zip(tests, row[count:], strict=True)]
    return [[*keys, "Parameter", "Value"], *long]


def one_test_to_a_row_by_test(keys, tests, rows):
    headings, *long = one_test_to_a_row(keys, tests, rows)
    return [[*headings, "Test method"], *([*row, f"M-{row[-2][0]}"] for row in sorted(long, key=lambda row: row[-2]))]


def one_test_to_a_row_named_once(keys, tests, rows):
    headings, *long = one_test_to_a_row(keys, tests, rows)
    return [headings, *(row if row[-2] == tests[0] else [*[""] * len(keys), *row[-2:]] for row in long)]


def turned(keys, tests, rows):
    return [list(column) for column in zip(*plain(keys, tests, rows), strict=True)]


def side_by_side(keys, tests, rows):
    """Each name has its own column of depths."""
    own = {name: [row[1:] for row in rows if row[0] == name] for name, *_ in rows}
    blank = [""] * (len(tests) + 1)
    body = [
        [cell for block in own.values() for cell in (block[at] if at < len(block) else blank)]
        for at in range(max(map(len, own.values())))
    ]
    return [[cell for name in own for cell in (name, *blank[1:])], [keys[1], *tests] * len(own), *body]


def side_by_side_on_one_scale(keys, tests, rows):
    names = list(dict.fromkeys(row[0] for row in rows))
    found = {(row[0], row[1]): row[2:] for row in rows}
    body = [
        [depth, *(cell for name in names for cell in found.get((name, depth), [""] * len(tests)))]
        for depth in sorted({row[1] for row in rows})
    ]
    return [
        ["", *(cell for name in names for cell in (name, *[""] * (len(tests) - 1)))],
        [keys[1], *tests * len(names)],
        *body,
    ]


def two_bands(keys, tests, rows):
    last = rows[-1][0]
    return [
        *side_by_side(keys, tests, [row for row in rows if row[0] != last]),
        [],
        *side_by_side(keys, tests, [row for row in rows if row[0] == last]),
    ]


def forms(keys, tests, rows):
    sheet = []
    for name, depth, *results in rows:
        sheet += [["Client:", "Oak Homes", f"{keys[0]}:", name], ["", "", f"{keys[1]}:", depth]]
        sheet += [
            ["Blows", 31, 24, 18],
            ["Water content (%)", 51.2, 53.0, 55.9],
            *map(list, zip(tests, results, strict=True)),
        ]
    return sheet


def forms_with_results_under_labels(keys, tests, rows):
    return [
        line
        for name, depth, *results in rows
        for line in ([f"{keys[0]}: {name}", f"{keys[1]}: {depth}"], ["", "", *tests], ["", "", *results])
    ]


LAYOUTS = [
    plain,
    one_test_to_a_row,
    one_test_to_a_row_by_test,
    one_test_to_a_row_named_once,
    turned,
    side_by_side,
    side_by_side_on_one_scale,
    two_bands,
    forms,
    forms_with_results_under_labels,
]


def saved(rows, chance):
    rows = [["Oak Hollow, phase two"], []] * chance.randrange(2) + rows
    return workbook(Lab=rows) if chance.random() < 0.3 else write_csv(rows).encode()


def some_samples(chance):
    return [
        [f"B-{number}", depth, chance.randint(40, 85), chance.randint(15, 30), chance.randint(55, 99)]
        for number in (1, 2, 3)
        for depth in sorted(chance.sample(range(1, 14), chance.randint(1, 3)))
    ]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_samples_are_the_same_in_every_layout_as_a_file_and_as_lots(layout, seed):
    chance = random.Random(seed)
    samples, tests = some_samples(chance), [chance.choice(names) for names in TESTS.values()]
    content = saved(layout(["Boring", "Depth (ft)"], tests, samples), chance)
    answer = imported(content)
    assert values(answer, "borehole", "top", *TESTS, "water_content") == [(*each, None) for each in samples]
    assert not critical(answer)
    lots = read_lots(content, "soil/parameters", {}, "", 10)[0]
    assert {lot.name: [layer.get("liquid_limit") for layer in json.loads(lot.request)["layers"]] for lot in lots} == {
        each["borehole"]: [layer["liquid_limit"] for layer in each["layers"]] for each in answer["profiles"]
    }


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("heading", ["Sondeo", None])
def test_borings_whose_names_are_lost_are_found_again_or_doubted(heading, seed):
    samples = some_samples(random.Random(seed))
    rows = plain(
        [heading, "Depth (ft)"], ["LL", "PL", "Fines"], [[name.replace("B-", "S"), *rest] for name, *rest in samples]
    )
    answer = imported(write_csv(row[not heading :] for row in rows))
    tops = {
        name: [top for other, top in values(answer, "borehole", "top") if other == name]
        for (name,) in values(answer, "borehole")
    }
    assert sorted(values(answer, "top", "liquid_limit")) == sorted((row[1], row[2]) for row in samples)
    if list(tops.values()) != [[row[1] for row in samples if row[0] == f"B-{number}"] for number in (1, 2, 3)]:
        restarts = any(lower[1] <= upper[1] for upper, lower in pairwise(samples))
        codes = critical(answer) if restarts else {each["code"] for each in answer["warnings"]}
        assert ("depths_restart" if restarts else "borehole_assumed") in codes


def test_a_rearranged_cell_is_named_and_corrected_where_it_stands():
    text = (
        "Boring,Depth (ft),Test,Result,Unit\nB-1,2,Plastic limit,26,%\nB-1,2,Liquid limit,7l,%\nB-1,2,Suction,981,kPa"
    )
    found = doubt(imported(text), "left_out")
    assert (found["line"], found["choices"][0]["key"]) == (3, "D3")
    answer = imported(text, **settled(found, "Type", "71"))
    assert values(answer, "liquid_limit", "suction_pf") == [(71, approx(4, abs=0.001))]
    assert answer["sources"][0]["suction_pf"] == "line 4"


def test_blocks_that_are_not_borings_are_not_taken_for_them():
    answer = imported(
        ",,Trial 1,,Trial 2\nBoring,Depth (ft),LL,PL,LL,PL\nB-1,2,71,26,50,20\nB-1,5,,,,\nDepth (ft),Fines\n2,90"
    )
    assert values(answer, "borehole", "liquid_limit") == [("B-1", None)]
    assert critical(answer)


@pytest.mark.parametrize("layout", [plain, one_test_to_a_row, turned, side_by_side, forms_with_results_under_labels])
def test_lots_of_layers_are_the_same_in_every_layout(layout):
    rows = [["Lot 1", 4, 71, 26], ["Lot 1", 6, 50, 20], ["Lot 2", 9, 60, 22]]
    lots = read_lots(
        write_csv(layout(["Lot", "Thickness (ft)"], ["LL", "PL"], rows)).encode(), "soil/parameters", {}, "", 9
    )[0]
    read = [[lot.name[-1], *layer.values()] for lot in lots for layer in json.loads(lot.request)["layers"]]
    assert read == [[name[-1], *rest] for name, *rest in rows]


@pytest.mark.parametrize("layout", [plain, one_test_to_a_row, side_by_side_on_one_scale, turned])
def test_a_chart_is_the_same_in_every_layout(layout):
    rows = [
        [mode, index, e_m, "a book"]
        for mode, index, e_m in (
            ("Center lift", 0, 5),
            ("Center lift", 20, 4),
            ("Edge lift", 0, 3),
            ("Edge lift", 20, 4.5),
        )
    ]
    content = write_csv(layout(["Mode", "TMI"], ["e_m (ft)", "Source"], rows)).encode()
    points = chart_from_sheet(content, "edge_e_m", "us", Working())["points"]
    assert [(each["index"], each["e_m"]) for each in points] == [(0, 3), (20, 4.5)]


def test_a_charts_void_row_is_left_out_and_a_format_gives_its_unit():
    working, metres = Working(), '0.0" m"'
    content = workbook(
        Chart=[["Index", "Edge e_m", "Note"], [0, (1.524, metres)], [10, 1, "void"], [20, (3.048, metres)]]
    )
    assert [each["e_m"] for each in chart_from_sheet(content, None, "us", working)["points"]] == approx([5, 10])
    assert "withdrawn_rows" in {each.code for each in working.warnings}


TEMPERATURES = [48, 52, 60, 67, 75, 82, 86, 85, 78, 68, 57, 49]
RAIN = [2.1, 2.6, 3.3, 3.1, 4.7, 3.8, 2.2, 1.9, 2.6, 4.2, 2.7, 2.5]
MONTHS, WEATHER = calendar.month_abbr[1:], ["Mean temperature (°F)", "Precipitation (in)"]
BY_MONTH = list(zip(range(1, 13), TEMPERATURES, RAIN, strict=True))
DAYS = [
    (month, day, heat, rain * day / length)
    for month, heat, rain in BY_MONTH
    for length in [calendar.monthrange(2001, month)[1]]
    for day in range(1, length + 1)
]
NORMALS = {
    "one test to a row": one_test_to_a_row(["Month"], WEATHER, BY_MONTH),
    "months across": [["", *MONTHS, "Annual"], [WEATHER[0], *TEMPERATURES, 67], [WEATHER[1], *RAIN, 36]],
    "numbered months across": turned(["Month"], WEATHER, BY_MONTH),
    "a table for each, years down": [
        row
        for title, months in zip(WEATHER, (TEMPERATURES, RAIN), strict=True)
        for row in ([title], ["Year", *MONTHS], [2001, *months], [2002, *months], ["Mean", *months])
    ],
    "NOAA 1981-2010": plain(
        ["DATE"], ["MLY-TAVG-NORMAL", "MLY-PRCP-NORMAL"], [[f"{m:02}", t * 10, round(p * 100)] for m, t, p in BY_MONTH]
    ),
    "NOAA daily": plain(
        ["DATE"], ["DLY-TAVG-NORMAL", "MTD-PRCP-NORMAL"], [[f"{m:02}-{d:02}", t, f"{p:.2f}"] for m, d, t, p in DAYS]
    ),
    "NOAA daily, year to date": plain(
        ["DATE"],
        ["DLY-TAVG-NORMAL", "YTD-PRCP-NORMAL"],
        [[f"{m:02}-{d:02}", t, f"{p + sum(RAIN[: m - 1]):.2f}"] for m, d, t, p in DAYS],
    ),
    "units in formats": plain(
        ["Month"],
        ["Temperature", "Precipitation"],
        [[m, ((t - 32) / 1.8, '0"°C"'), (p, '0.0" in"')] for m, t, p in BY_MONTH],
    ),
    "a void row": plain(["Month"], [*WEATHER, "Note"], [[1, 99, 0, "VOID"], *BY_MONTH]),
}


@pytest.mark.parametrize("layout", NORMALS)
def test_weather_gives_the_same_index_in_every_layout(layout):
    def index(content):
        return run(partial(index_from_export, content), NoaaRequest(latitude=32.8)).index

    expected = index(write_csv(plain(["Month"], WEATHER, BY_MONTH)).encode())
    assert index(workbook(Weather=NORMALS[layout])) == approx(expected, abs=1e-6)


def test_like_blocks_take_any_title_as_their_borings_name():
    answer = imported(",North pad,,b-2\nDepth (ft),LL,PL,LL,PL\n2,31,17,71,26")
    assert values(answer, "borehole", "liquid_limit") == [("North pad", 31), ("b-2", 71)]
    treated = imported(",Natural,,Lime treated\nDepth (ft),LL,PL,LL,PL\n2,71,26,38,30")
    assert values(treated, "borehole", "liquid_limit") == [("Unnamed", 71)]
