"""Values that are withdrawn by their colour alone, and colours that withdraw nothing."""

import io
import zipfile

import pytest

from app.batches.lot_sheet.lots import read_lots
from app.core.working import Working
from app.files.sheets import read_sheets
from app.soil.charts.from_sheet import chart_from_sheet
from tests.lab.helpers import RED, critical, doubt, imported, settled, styled, values, workbook
from tests.lab.xls_writer import xls_workbook

GREY, SHADED, YELLOW = {"font_color": "#808080"}, {"bg_color": "#C0C0C0"}, {"bg_color": "#FFFF00"}
HEAD = ["Boring", "Depth (ft)", "LL", "PL", -200]
ROWS = [[f"B-{1 + at // 3}", 1 + 2 * (at % 3), 60 + at, 22, 90] for at in range(9)]
ALL, BUT_THE_SECOND = list(range(60, 69)), [60, *range(62, 69)]
either_format = pytest.mark.parametrize("write", [workbook, xls_workbook], ids=["xlsx", "xls"])


def table(style, *coloured):
    return [styled(SHADED, *HEAD), *(styled(style, *row) if at in coloured else row for at, row in enumerate(ROWS))]


def liquid_limits(answer):
    return [limit for (limit,) in values(answer, "liquid_limit")]


@either_format
@pytest.mark.parametrize("style", [RED, GREY, SHADED, {"bg_color": "#FF0000"}])
def test_a_red_or_grey_row_is_read_with_a_critical_doubt(write, style):
    answer = imported(content := write(Lab=table(style, 1)))
    assert (liquid_limits(answer), critical(answer)) == (ALL, {"coloured_values"})
    answer = imported(content, **settled(doubt(answer, "coloured_values"), "row out"))
    assert (liquid_limits(answer), critical(answer)) == (BUT_THE_SECOND, set())


def test_skipping_void_rows_does_not_drop_a_clay_that_is_red_for_emphasis():
    answer = imported(workbook(Lab=table(RED, 1)), withdrawn="skip")
    assert (liquid_limits(answer), critical(answer)) == (ALL, {"coloured_values"})


@either_format
@pytest.mark.parametrize(
    ("style", "legend"),
    [
        (RED, ["Results in red are not used."]),
        (SHADED, ["Grey", "excluded"]),
        (YELLOW, ["Highlighted rows are superseded"]),
        (YELLOW, [("", YELLOW), "Rejected"]),
        (YELLOW, [("Do not use", YELLOW)]),
    ],
)
def test_a_legend_puts_the_rows_of_its_colour_in_doubt(write, style, legend):
    answer = imported(content := write(Lab=table(style, 1), Key=[legend]), withdrawn="skip")
    assert (liquid_limits(answer), critical(answer)) == (ALL, {"coloured_values"})
    answer = imported(content, **settled(doubt(answer, "coloured_values"), "row out"))
    assert (liquid_limits(answer), critical(answer)) == (BUT_THE_SECOND, set())


@pytest.mark.parametrize(
    "legend",
    [
        ["Yellow = PI over 35; grey = void"],
        ["Yellow cells are inputs and grey cells are not used"],
        ["Yellow clay was excluded from the fill"],
        ["Gravel in yellow clay was discarded"],
        ["Dark colored organics were discarded"],
        ["Highlighted values must not be ignored"],
        ["Highlighted soils are rejected as select fill"],
        styled(YELLOW, "Rev A", "Superseded"),
        styled(YELLOW, "NU = not used"),
    ],
)
def test_a_legend_of_something_else_withdraws_nothing(legend):
    answer = imported(workbook(Lab=table(YELLOW, 1), Key=[legend]))
    assert (liquid_limits(answer), critical(answer)) == (ALL, set())


def red_cells(column, *coloured):
    return [
        HEAD,
        *(
            [(v, RED) if n == column and at in coloured else v for n, v in enumerate(row)]
            for at, row in enumerate(ROWS)
        ),
    ]


@pytest.mark.parametrize("rows", [red_cells(2, 7, 8), table(RED, 6, 7, 8)], ids=["cells", "rows"])
def test_red_on_the_worst_clays_is_emphasis_unless_a_legend_withdraws_it(rows):
    assert not critical(imported(workbook(Lab=rows)))
    assert critical(imported(workbook(Lab=rows, Key=[["Red = void"]]))) == {"coloured_values"}


@pytest.mark.parametrize("rows", [red_cells(2, 8), red_cells(2, 6, 8), red_cells(2, 0, 1), red_cells(3, 7, 8)])
def test_other_red_values_are_doubted(rows):
    assert critical(imported(workbook(Lab=rows))) == {"coloured_values"}


def test_a_legend_may_mean_a_whole_column():
    assert critical(imported(workbook(Lab=red_cells(4, *range(9)), Key=[["Red = void"]]))) == {"coloured_values"}


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, ROWS[0], ["B-1", 3, 61, 22, (20, RED)], ROWS[2]],
        [["Boring", "B-1", "B-1"], ["Depth (ft)", 1, 3], ["LL", 60, 61], ["PL", 22, 22], ["Fines", 90, (20, RED)]],
        [["Depth (ft)", "Test", "Result"], [1, "LL", 60], [1, "PL", 22], [1, "Fines", 90], [3, "Fines", (20, RED)]],
    ],
    ids=["plain", "turned", "one test to a row"],
)
def test_one_red_value_is_doubted_and_can_be_left_out(rows):
    answer = imported(content := workbook(Lab=rows))
    assert (20,) in values(answer, "percent_passing_200")
    without = imported(content, **settled(doubt(answer, "coloured_values"), "value out"))
    assert (20,) not in values(without, "percent_passing_200")
    assert (critical(answer), critical(without)) == ({"coloured_values"}, set())


@either_format
@pytest.mark.parametrize(
    "rows",
    [
        table(SHADED, 1, 3, 5, 7),
        table(SHADED, 0, 1, 4, 5, 8),
        table(SHADED, 0, 1, 2, 6, 7, 8),
        table(SHADED, 2, 5, 8),
        table(SHADED, 0, 3, 6),
        [HEAD, *(styled(SHADED, *row) if at % 2 else [(row[0], SHADED), *row[1:]] for at, row in enumerate(ROWS))],
        table(GREY, *range(9)),
        table(YELLOW, 1),
        [["Project", 1234], styled(RED, *HEAD), *ROWS],
        [HEAD, *([*row[:2], (row[2], SHADED), *row[3:]] for row in ROWS)],
    ],
    ids=[
        "bands",
        "wide bands",
        "bands by boring",
        "every third row",
        "each boring's first row",
        "bands beside a shaded column",
        "grey type",
        "a highlight",
        "red headings",
        "a shaded column",
    ],
)
def test_decoration_does_not_warn(write, rows):
    answer = imported(write(Lab=rows))
    assert (liquid_limits(answer), critical(answer)) == (ALL, set())


def test_a_darker_row_among_grey_bands_is_the_one_that_the_legend_means():
    rows = table({"bg_color": "#F2F2F2"}, 0, 2, 4, 6, 8)
    rows[2] = styled(SHADED, *ROWS[1])
    answer = imported(workbook(Lab=rows, Key=[["Grey rows are void"]]))
    assert [each["line"] for each in answer["doubts"] if each["code"] == "coloured_values"] == [3]


@pytest.mark.parametrize(
    ("written", "names"),
    [
        ('theme="0" tint="-0.5"', ["grey text"]),
        ('theme="1" tint="0.5"', ["grey text"]),
        ('theme="5"', ["red text"]),
        ('rgb="FFF0F8FF"', ["blue text"]),
        ('indexed="10"', ["red text"]),
        ('indexed="64"', []),
        ('theme="1"', []),
        ('rgb="red"', []),
    ],
)
def test_a_colour_may_come_from_the_theme_or_the_palette(written, names):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(Lab=[[(1, RED)]]))) as source, zipfile.ZipFile(out, "w") as changed:
        for name in source.namelist():
            changed.writestr(name, source.read(name).replace(b'rgb="FFFF0000"', written.encode()))
    assert [str(each) for each in read_sheets(out.getvalue()).sheets[0].rows[0].colours.get(0, ())] == names


def test_lots_and_charts_heed_colours_too():
    layers = [["Lot", "Thickness (ft)", "LL", "PL"], styled(RED, 1, 2, 25, 20), [1, 9, 71, 26]]
    notices = read_lots(workbook(Lots=layers), "soil/parameters", {}, "", 9)[1]
    assert [each.code for each in notices if each.severity == "critical"] == ["coloured_values"]
    notices = read_lots(workbook(Lots=layers), "soil/parameters", {}, "", 9, '{"withdrawn": "read"}')[1]
    assert "coloured_values" not in [each.code for each in notices]
    points, working = [["Index", "Suction (pF)"], [0, 3.5], styled(YELLOW, 10, 3.4), [20, 3.2]], Working()
    chart = chart_from_sheet(workbook(Chart=points, Key=[["Yellow = void"]]), None, "us", working)
    assert len(chart["points"]) == 3
    assert "coloured_values" in [each.code for each in working.warnings]
