import io
import json
import random

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from pytest import approx

from app import DATA
from app.core.errors import InputError
from app.core.working import Working
from app.soil.charts.curves import read_chart
from app.soil.charts.from_sheet import chart_from_sheet
from app.soil.charts.plausibility import warn_if_implausible
from app.store.library import ChartOptions, read_uploaded_chart

KEYS = "mode,mineral,clay (%),depth (ft),suction (pF),velocity (in/month)"
LONG = f"""{KEYS},e_m (ft),y_m (in)
center_lift,illite,30,3,3.2,0.1,1,0.01
center_lift,illite,30,3,3.2,0.1,2,0.02
center_lift,illite,30,3,3.2,0.3,1,0.03
center_lift,illite,30,3,3.2,0.3,2,0.06
"""


def chart(text, kind=None, units="us", working=None):
    return chart_from_sheet(text.encode(), kind, units, working or Working())


@pytest.mark.parametrize(
    "text",
    [
        f"Table 1\n{KEYS},1 ft,2 ft\nCentre lift,Illite,30%,3,3.2,0.1,0.01,0.02\n,,,,,0.3,0.03,0.06",
        f"{KEYS},e_m = 2 ft,e_m = 1 ft\ncenter,illite,30,3,3.2,0.1,0.02,0.01\n"
        f"{KEYS},e_m = 1 ft,e_m = 2 ft\ncenter,illite,30,3,3.2,0.3,0.03,0.06",
        LONG.replace(",", ";").replace(".", ","),
        "mode,mineral,clay,depth,suction,velocity,e_m,y_m\n,,%,ft,pF,in/month,ft,in\n" + LONG.split("\n", 1)[1],
    ],
    ids=["as printed", "two tables", "decimal comma", "units row"],
)
def test_every_layout_of_a_table_gives_the_same_chart(text):
    assert chart(text) == chart(LONG)
    assert read_chart(chart(text)).y_m("center_lift", "illite", 30, 3, 3.2, 0.2, 1.5) == approx(0.03)


def test_a_stated_unit_wins_and_an_assumed_one_is_reported():
    working = Working()
    assert chart("TMI,Edge e_m (m)\n-10,0.9144\n10,1.524", working=working)["points"][1] == {"index": 10, "e_m": 5}
    assert chart("TMI,em (in)\n-10,36\n10,60", "edge_e_m", working=working)["points"][1]["e_m"] == approx(5)
    assert working.warnings == []
    assert read_chart(chart("TMI,e_m,note\n-10,1\n10,1.524,x", "edge_e_m", "si", working)).at(10) == 5
    assert [warning.code for warning in working.warnings] == ["unit_assumed", "column_not_read"]


def test_one_sheet_may_hold_both_modes():
    for text in (
        "index,center e_m,edge e_m\n-10,5,3\n10,4,6",
        "mode,index,e_m\ncenter,-10,5\n,10,4\nedge,-10,3\n,10,6",
    ):
        assert [point["e_m"] for point in chart(text, "edge_e_m")["points"]] == [3, 6]
        with pytest.raises(InputError, match="kind: "):
            chart(text)


def test_a_regions_corners_follow_its_mineral():
    regions = read_chart(chart("mineral,Ac,CEAc\nKaolinite,0,0\n,1,0\n,0,1\nillite,1,0\nillite,2,2\nillite,0,1"))
    assert [regions.mineral_at(x, x) for x in (0.2, 1, 3)] == ["kaolinite", "illite", "montmorillonite"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("index,suction\n0,3.4\n5,abc", "Line 3, column 'suction': 'abc'"),
        ("index,suction\n0,3.4\n5,34", "Line 3, suction: Must be"),
        ("index,suction\n0,3.4\n5", "Line 3: there is no value for suction"),
        ("index,suction\n0,3.4\n0,3.5", "Line 3: there is already a point"),
        ("index,suction\n0,3,4\n5,3,5", "Line 2 has more cells"),
        ("index,suction_pf (kPa)\n0,3\n5,4", "'kPa' is not a unit for it"),
        ("index,suction,pF\n0,3,4", "hold the same thing"),
        ("index,e_m\n0,3\n5,4", "which curve"),
        ("a,b\n1,2", "The headings must name"),
        ("mineral,ac,ceac\nillite,0,0\nillite,1,1", "Line 2 and those of its region below, polygon"),
        (LONG.replace("illite", "smectite"), "Line 2, mineral"),
        (LONG.replace("0.3,2,", "0.3,1,"), "Line 5: an earlier line"),
        (LONG.rsplit("center", 1)[0], "Line 4: this case lacks e_m 2 ft"),
    ],
)
def test_a_fault_is_named_with_its_line(text, words):
    with pytest.raises(InputError) as fault:
        chart(text)
    assert words in str(fault.value)


_CELLS = st.sampled_from(
    ["", "0", "1.5", "1,250", "-3", "1e308", "x", "index", "e_m", "y_m", "ac", "mineral", "4 ft", "m"]
)


@given(st.sampled_from([LONG, "index,suction\n", "mineral,ac,ceac\n", ""]), st.lists(st.lists(_CELLS, max_size=8)))
def test_any_sheet_is_a_chart_or_a_clear_refusal(start, rows):
    try:
        found = read_chart(chart(start + "\n".join(",".join(row) for row in rows)))
    except (InputError, ValidationError) as error:
        assert str(error)
    else:
        assert found.kind


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("TMI,Suction (log kPa)\n-10,3\n10,2", [4.0085, 3.0085]),
        ("TMI,Suction (kPa)\n-10,1000\n10,100", [4.0085, 3.0085]),
        ("TMI,Suction*,pF\n-10,3.6†,3.6†\n10,3.2,3.2", [3.6, 3.2]),
        ("TMI,edge e_m (m)\n-10,3'-6\"\n10,1.524", [3.5, 5]),
        ("TMI,Suction\n-10,3.6\nTMI,Suction,Source\n10,3.2,ours", [3.6, 3.2]),
    ],
)
def test_a_curve_as_people_write_it(text, values):
    assert read_chart(chart(text)).columns == ([-10, 10], approx(values, abs=1e-4))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("-TMI,suction\n10,3.6\n-10,3.2", "'-' is not understood"),
        ("TMI,suction (kPa) (log)\n-10,3\n10,2", "'log' is not understood"),
        ("TMI,edge e_m (ft)\n,m\n-10,1\n10,2", "'m' is not understood"),
        ("mode,index,e_m\ncenter,-10,5\negde,10,6", "'egde' is neither"),
    ],
)
def test_nothing_in_a_chart_is_dropped_unseen(text, words):
    with pytest.raises(InputError, match=words):
        chart(text)


def test_a_formula_that_was_never_calculated_is_not_a_zero():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate([["TMI", "edge e_m"], [-10, 3], [10, "=B2+2"]]):
            sheet.write_row(line, 0, row)
    with pytest.raises(InputError, match=r"line 3, column 'edge e_m': .*never calculated"):
        chart_from_sheet(file.getvalue(), None, "us", Working())


def stored(text, **options):
    return read_uploaded_chart(text.encode(), ChartOptions(name="ours", **options), 2**20).warnings


def test_what_a_chart_leaves_out_is_listed():
    found = stored("TMI,Suction*,edge e_m (ft),,By\n-10,3.6,3,7\n10,3.2,5", kind="suction")
    messages = {warning.code: warning.message for warning in found}
    assert "column D, 'By'" in messages["column_not_read"]
    assert "edge e_m" in messages["values_not_used"]
    assert "'Suction*'" in messages["footnote_marks"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("TMI,pF\n-10,2.6\n10,2.2", "may be in log kPa"),
        ("TMI,pF\n10,3.6\n-10,3.2", "rises as the climate gets wetter"),
        ("TMI,edge e_m (ft)\n-10,0.9\n10,1.6", "Feet and metres"),
        (LONG.replace("0.06", "0.006"), r"In 1 of its rows y_m falls"),
        (LONG.replace(",30,", ",0.3,"), "fractions"),
    ],
    ids=range(5),
)
def test_an_implausible_chart_is_critical(text, words):
    (warning,) = stored(text)
    assert (warning.code, warning.severity, words in warning.message) == ("implausible_chart", "critical", True)


def test_the_built_in_curves_are_plausible():
    working = Working()
    charts = [json.loads(path.read_text(encoding="utf-8")) for path in (DATA / "charts").rglob("*.json")]
    curves = [each for each in charts if each.get("kind") in ("suction", "center_e_m", "edge_e_m")]
    for curve in curves:
        warn_if_implausible(read_chart(curve), working)
    assert (len(curves) >= 6, working.warnings) == (True, [])


@pytest.mark.parametrize("seed", range(45))
def test_random_spellings_give_the_same_curve_or_a_refusal(seed):
    draw = random.Random(seed)
    points = {index: draw.randint(6, 18) / 2 for index in draw.sample(range(-40, 40), 3)}
    unit, factor = draw.choice([("ft", 1), ("feet", 1), ("m", 0.3048), ("in", 12), ("mm", 304.8)])
    name = draw.choice(["Edge e_m", "edge lift em", "EM EDGE", "e_m, edge"])
    if turned := seed % 3 == 0:
        name = draw.choice(["{} ±", "2 × {}", "{} (max)", "-{}", "1/{}", "{} > ", "log {}"]).format(name)
    header = draw.choice(["{} ({})", "{} [{}]", "{}\n;{}", "{}, {}"]).format(name, unit)
    rows = [
        f"{index};" + draw.choice([f"{e_m * factor:.6f}", f"{e_m * factor:.6f}*", f"{e_m // 1:g}'-{e_m % 1 * 12:g}\""])
        for index, e_m in points.items()
    ]
    text = "\n".join([f"{draw.choice(['TMI', 'Thornthwaite index', 'Im'])};{header}", *rows])
    if turned:
        with pytest.raises(InputError):
            chart(text)
    else:
        assert {point["index"]: point["e_m"] for point in chart(text)["points"]} == approx(points)
