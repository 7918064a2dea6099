"""The foundation plan holds the slab that was designed, and what a drafter reads on it adds up."""

import io
import json
import math
import re
from collections import Counter
from fractions import Fraction

import ezdxf
import numpy as np
import pytest
import shapely
from pypdf import PdfReader
from pytest import approx

from app.core.units import messages_in_units
from app.core.working import empty_library
from app.report.figures.canvas import draw_canvas
from app.report.figures.foundation import foundation_sheets
from app.report.foundation.bars import count_anchor_ties, find_inside_corners, lay_corner_bars, schedule_bars
from app.report.foundation.lengths import write_length, write_size
from app.report.foundation.plan_view import draw_plan
from app.report.foundation.schedule import schedule_tendons
from app.report.foundation.sheets import arrange_sheets
from app.report.slab_plan import designed_plan
from app.study.pipeline import prepare_plan_study
from app.study.request import FigureRequest
from tests.helpers import answered
from tests.plate.cases import box
from tests.report.documents import file_of

SOIL = {"center_lift": {"e_m": 4.5, "y_m": 0.9}, "edge_lift": {"e_m": 4, "y_m": 0.5}}
L_SHAPE = {"outline": [[0, 0], [60, 0], [60, 25], [35, 25], [35, 45], [0, 45]], "rib_tendons": {"per_rib_short": 2}}
DESIGN = {"units": "us", "soil": SOIL, "slab": L_SHAPE, "loads": {"perimeter": 1000}, "allowable_bearing": 2000}


def study_of(**request):
    return prepare_plan_study(FigureRequest.model_validate(request), empty_library)


def in_feet(text):
    """Reads 12'-3 1/2" or millimetres."""
    if found := re.search(r"(\d+)'-([\d /]+)\"", text):
        return int(found[1]) + float(sum(map(Fraction, found[2].split()))) / 12
    return int(text.split()[-1]) / 304.8


def read_scale(text):
    """Reads 1/8" = 1'-0", 1" = 20' or 1:100."""
    if found := re.search(r"([\d/]+)\" = (\d+)'", text):
        return 12 * int(found[2]) / float(Fraction(found[1]))
    return int(re.search(r"1:(\d+)", text)[1])


@pytest.mark.parametrize(
    ("feet", "us", "si"),
    [
        (60, "60'-0\"", "18288"),
        (11.9999, "12'-0\"", "3658"),
        (4 + 0.5 / 12, "4'-0 1/2\"", "1232"),
        (0.75, "0'-9\"", "229"),
    ],
)
def test_lengths_are_written_as_on_a_drawing(feet, us, si):
    assert write_length(feet) == us and write_size(3.25) == '3 1/4"'
    with messages_in_units("si"):
        assert write_length(feet) == si


@pytest.mark.parametrize(("units", "code", "foot"), [("us", 2, 1), ("si", 6, 0.3048)])
def test_the_dxf_is_the_designs_layout_full_size(client, units, code, foot):
    answer = answered(client.post("/v1/slab/design", json=DESIGN))
    content = file_of(client.post("/v1/drawings/plan", json={"units": units, "design": DESIGN}))
    drawing = ezdxf.read(io.StringIO(content.decode()))
    assert drawing.units == code and not drawing.audit().has_errors

    def on(layer, kind):
        return drawing.modelspace().query(f'{kind}[layer=="{layer}"]')

    def rings(layer):
        return [np.array(ring.get_points("xy")) / foot for ring in on(layer, "LWPOLYLINE")]

    def lines(layer):
        return np.array([[line.dxf.start.xyz[:2], line.dxf.end.xyz[:2]] for line in on(layer, "LINE")]) / foot

    def ends(members):
        return approx(np.array([[member["start"], member["end"]] for member in members]))

    layout = answer["layout"]
    assert rings("OUTLINE")[0] == approx(np.array(L_SHAPE["outline"]))
    assert lines("RIB-CENTERLINES") == ends(layout["ribs"])
    assert lines("TENDONS-RIB") == ends(tendon for tendon in layout["tendons"] if tendon["in_rib"])
    assert lines("TENDONS-SLAB") == ends(tendon for tendon in layout["tendons"] if not tendon["in_rib"])
    corners = np.array([each["corners"] for each in answer["rectangles"]])
    assert np.array(rings("DESIGN-RECTANGLES"))[:, ::2] == approx(corners)
    outer, *bays = rings("RIBS")
    assert shapely.Polygon(outer, bays).area == approx(answer["total_load"] / answer["bearing_pressure"])

    # Each string says what it measures, to the half inch, and adds up to the whole.
    for layer in ("DIMENSIONS", "CORNER-DIMENSIONS", "RIB-DIMENSIONS", "TENDON-DIMENSIONS"):
        sums = Counter()
        for dimension in on(layer, "DIMENSION"):
            assert in_feet(dimension.dxf.text) == approx(dimension.get_measurement() / foot, abs=1 / 24)
            sums[dimension.dxf.angle] += in_feet(dimension.dxf.text)
        assert sums == approx({0: 60, 90: 45}, abs=0.004)

    marked = sum(int(text.dxf.text.rpartition("×")[0] or 1) for text in on("TENDON-MARKS", "TEXT"))
    assert marked == answer["quantities"]["tendons"]
    notes = " ".join(text.dxf.text for text in on("NOTES", "TEXT"))
    (window,) = (each for each in drawing.paperspace("Layout1").query("VIEWPORT") if each.dxf.id != 1)
    ratio = window.dxf.view_height * (12 if units == "us" else 1000) / window.dxf.height
    assert ratio == approx(read_scale(notes))
    assert ("y_m 0.90 in" if units == "us" else "y_m 22.9 mm") in notes and "FAILS" not in notes


def test_the_schedule_has_tails_and_a_range_and_a_long_tendon_is_stressed_from_both_ends():
    """58 ft: 216 ksi at the jack is 209.8 halfway along, and stretches 5.12 in at 28,500 ksi, less 1/4 in of seating.

    120 ft: 209.6 ksi a quarter along stretches 10.59 in, less two seatings. Each live end has 18 in of tail.
    """
    slab = {"length": 120, "width": 58, "rib_depth": 26, "tendons_long": 19, "tendons_short": 27}
    assert schedule_tendons(designed_plan(study_of(design=DESIGN | {"slab": slab}))).rows == [
        ["S1", "19", "120'-0\"", "123'-0\"", "2", '10 1/8"', '9 1/8 to 11 1/8"'],
        ["S2", "27", "58'-0\"", "59'-6\"", "1", '4 7/8"', '4 3/8 to 5 3/8"'],
    ]


def test_a_draped_tendon_is_longer_than_its_rib():
    """A parabola of span L and sag s is 8 s² / 3 L longer than its chord: 1 in here."""
    ribs = [{"start": [0, 5], "end": [32, 5], "depth": 32}]
    tendons = [{"start": [0, 5], "end": [32, 5], "depth": 4, "middle_depth": 16}]
    slab = {"length": 32, "width": 10, "thickness": 4, "ribs": ribs, "tendons": tendons}
    assert schedule_tendons(designed_plan(study_of(analysis={"slab": slab}))).rows == [
        ["B1", "1", "32'-1\"", "–", "1", "–", "–"]
    ]


def test_a_tendon_that_meets_an_opening_is_two_each_stressed_from_outside():
    slab = {"length": 40, "width": 20, "thickness": 8, "tendons_long": 1, "openings": [{"outline": box(10, 8, 14, 12)}]}
    schedule = schedule_tendons(designed_plan(study_of(analysis={"slab": slab})))
    assert [(each.live, each.far) for each in schedule.tendons] == [((0, 10), (10, 10)), ((40, 10), (14, 10))]


# Jogs of 1 to 3 ft, so that ribs lap and anchors crowd the inside corners.
JOGGED = [
    [0, 0],
    [19, 0],
    [19, 3],
    [31, 3],
    [31, 4],
    [46, 4],
    [46, 33],
    [44.5, 33],
    [44.5, 57],
    [20, 57],
    [20, 55],
    [0, 55],
]
GIVEN = {"rib_depth": 24, "rib_tendons": {"per_rib_long": 2, "per_rib_short": 3}}


@pytest.fixture(scope="module")
def jogged():
    return designed_plan(study_of(design=DESIGN | {"slab": {"outline": JOGGED, **GIVEN}}))


def assert_every_tendon_is_marked_at_its_live_end(plan, letter):
    """From each mark, follow its leader to an arrow's tip, and the line that joins arrows to the rest of them."""
    schedule = schedule_tendons(plan)
    view = draw_plan(plan, schedule, letter)
    lines = [stroke.points for stroke in view.strokes if stroke.layer == "TENDON-MARKS"]
    tips = Counter()
    for tendon in schedule.tendons:
        outward = np.subtract(tendon.live, tendon.far) / math.dist(tendon.live, tendon.far)
        tips[tendon.mark, tuple(tendon.live + 1.3 * letter * outward)] += 1
    for label in (label for label in view.labels if label.layer == "TENDON-MARKS"):
        count, _, mark = label.text.rpartition("×")
        leaders = (line[0] for line in lines if math.dist(line[-1], label.at) == approx(letter / 2))
        at = next(leaders, label.at)
        own = min((tip for name, tip in tips if name == mark), key=lambda tip: math.dist(tip, at))
        assert math.dist(own, at) <= 0.51 * letter
        joined = [
            line
            for line in lines
            if all(any(math.dist(point, tip) < 1e-6 for name, tip in tips if name == mark) for point in line)
            and any(math.dist(point, own) < 1e-6 for point in line)
        ]
        points = joined[0] if joined else [own]
        reached = [key for key in tips if key[0] == mark and any(math.dist(key[1], each) < 1e-6 for each in points)]
        assert sum(tips.pop(key) for key in reached) == int(count or 1)
    assert not tips
    texts = [label.area(letter) for label in view.texts]
    symbols = [shapely.Polygon(stroke.points) for stroke in view.strokes if stroke.filled]
    assert len(shapely.STRtree(texts + symbols).query(texts, "intersects").T) == len(texts)


@pytest.mark.parametrize("letter", [0.4, 0.92, 1.15, 4.0])
def test_no_mark_is_dropped_or_overprinted_at_any_scale(jogged, letter):
    assert_every_tendon_is_marked_at_its_live_end(jogged, letter)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["touching-ribs", "jogged-house"])
def test_the_reference_houses_keep_every_mark(reference_files, name):
    request = json.loads((reference_files / "faults" / "design" / f"{name}.json").read_text())
    study = study_of(**request)
    assert_every_tendon_is_marked_at_its_live_end(designed_plan(study), 0.92)
    for sheet in foundation_sheets(study):
        assert_text_is_on_the_page_and_clear(draw_canvas(sheet, "us"))


def test_a_tendon_in_a_lap_is_stressed_from_the_slabs_edge(jogged):
    edge, tendons = jogged.concrete.exterior, schedule_tendons(jogged).tendons
    assert all(edge.distance(shapely.Point(each.live)) < 1e-6 for each in tendons)
    buried = sum(edge.distance(shapely.Point(each.far)) > 1e-6 for each in tendons)
    assert buried == sum(bool(each.buried) for each in jogged.members.tendons) > 0


def test_bars_cross_the_crack_that_would_run_from_each_inside_corner(jogged):
    corners = find_inside_corners(jogged)
    assert {(at.real, at.imag) for at, _ in corners} == {(19, 3), (31, 4), (44.5, 33), (20, 55)}
    bars = [shapely.LineString(bar) for bar in lay_corner_bars(jogged)]
    for at, inward in corners:
        crack = shapely.LineString([(z.real, z.imag) for z in (at, at + 2 * inward)])
        assert jogged.concrete.covers(crack) and sum(crack.crosses(bar) for bar in bars) == 2


def test_ties_behind_grouped_anchors_carry_the_bursting_force(jogged):
    """Each jack pulls 33.0 kips, and needs 1.2 × 0.25 × 33.0 / (0.85 × 60) = 0.194 in². A #3 tie has 0.22 in²."""
    assert [count_anchor_ties(jogged, anchors) for anchors in (1, 2, 3, 4)] == [0, 2, 3, 4]


def assert_text_is_on_the_page_and_clear(canvas):
    canvas.draw_without_rendering()
    texts = [*canvas.axes[0].texts, *canvas.texts]
    boxes = [shapely.box(*text.get_window_extent().padded(-1.5).extents) for text in texts]
    assert shapely.box(*canvas.bbox.extents).contains(shapely.union_all(boxes))
    pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
    assert not [(texts[one], texts[other]) for one, other in pairs if one < other]


@pytest.mark.parametrize("units", ["us", "si"])
def test_the_sheet_of_a_failing_slab_says_so_and_is_at_the_scale_that_it_states(units):
    slab = L_SHAPE | {"rib_depth": 14, "ribs_long": 3, "ribs_short": 3}
    with messages_in_units(units):
        (sheet,) = foundation_sheets(study_of(units=units, design=DESIGN | {"slab": slab}))
    canvas = draw_canvas(sheet, units)
    assert_text_is_on_the_page_and_clear(canvas)
    texts = [text.get_text() for text in canvas.axes[0].texts]
    assert any(text.startswith("THIS SLAB FAILS") for text in texts)
    # The edge is too shallow for its embedment, so the section deepens it.
    assert ('12"' if units == "us" else "300") in texts and "Grade" in texts
    outline = max(canvas.axes[0].lines, key=lambda line: line.get_linewidth())
    inches = outline.get_window_extent().width / canvas.dpi
    assert inches * read_scale(next(text for text in texts if text.startswith("Scale"))) == approx(60 * 12)


@pytest.mark.slow
@pytest.mark.parametrize("units", ["us", "si"])
def test_the_pdf_prints_the_plan_at_that_scale(client, units):
    body = {"units": units, "project": {"name": "Lot 14"}, "design": DESIGN}
    page = PdfReader(io.BytesIO(file_of(client.post("/v1/reports?detail=summary", json=body)))).pages[-1]
    pen, xs = [0.0], []

    def trace_outline(operator, operands, matrix, _):
        if operator == b"w":
            pen[0] = float(operands[0])
        elif operator in (b"m", b"l") and pen[0] == approx(1.1):
            xs.append(float(operands[0]) * matrix[0])

    scale = read_scale(page.extract_text(visitor_operand_before=trace_outline))
    assert np.ptp(xs[:7]) / 72 * scale == approx(60 * 12, rel=0.002)


def test_a_slab_without_tendons_has_its_bars_in_the_section_and_the_schedule():
    """A #6 top bar laps 1.3 × 1.3 × 60,000 × 0.75 / (25 √3,000) = 55.5 in."""
    bars = {"top": {"count": 3, "size": "#6"}, "bottom": {"count": 2, "size": "#5"}}
    slab = {"length": 40, "width": 24, "post_tensioned": False, "rib_depth": 28, "ribs_long": 3, "ribs_short": 4}
    study = study_of(design=DESIGN | {"slab": slab | {"rib_bars": bars, "stirrups": {"spacing": 12}}})
    plan = designed_plan(study)
    assert [row[:2] for row in schedule_bars(plan, schedule_tendons(plan))] == [
        ["3 × #6", 'Top of every rib, 3" down'],
        ["2 × #5", 'Bottom of every rib, 3 1/2" up'],
        ['Stirrups, #3 at 12", 2-leg', f"Along every rib, a total of {3 * 41 + 4 * 25}"],
        ['#3 at 15"', "Each way, at the slab's mid-depth"],
        ["L bars with 4'-8\" legs. Lap rib bars as much", "One to each rib bar at 4 outside corners"],
    ]
    (sheet,) = foundation_sheets(study)
    canvas = draw_canvas(sheet, "us")
    assert_text_is_on_the_page_and_clear(canvas)
    texts = {text.get_text() for text in canvas.axes[0].texts}
    assert {"3 × #6 top", "2 × #5 bottom", "BAR SCHEDULE"} <= texts and "TENDON SCHEDULE" not in texts


def test_loaded_walls_and_areas_are_drawn_and_named(client):
    walls, areas = [{"start": [4, 9], "end": [30, 9], "load": 600}], [{"outline": box(32, 12, 37, 16), "pressure": 250}]
    analysis = {"slab": {"length": 40, "width": 20, "thickness": 8}, "loads": {"perimeter": 900}}
    analysis["loads"] |= {"lines": walls, "areas": areas}
    content = file_of(client.post("/v1/drawings/plan", json={"analysis": analysis}))
    space = ezdxf.read(io.StringIO(content.decode())).modelspace()
    (wall,), (area,) = space.query('LINE[layer=="WALLS"]'), space.query('LWPOLYLINE[layer=="LOADED-AREAS"]')
    assert [*wall.dxf.start.xyz[:2], *wall.dxf.end.xyz[:2]] == approx([4, 9, 30, 9])
    assert np.array(area.get_points("xy")) == approx(np.array(areas[0]["outline"]))
    assert {"LOADED WALL", "LOADED AREA"} <= {text.dxf.text for text in space.query("TEXT")}


def test_of_many_walls_one_is_named_and_the_name_does_not_lie_along_it(client):
    walls = [{"start": [4, y], "end": [14 + y, y], "load": 600} for y in range(2, 18, 2)]
    analysis = {"slab": {"length": 40, "width": 20, "thickness": 8}, "loads": {"perimeter": 900, "lines": walls}}
    content = file_of(client.post("/v1/drawings/plan", json={"analysis": analysis}))
    space = ezdxf.read(io.StringIO(content.decode())).modelspace()
    (name,) = space.query('TEXT[layer=="WALLS"]')
    assert (name.dxf.text, name.dxf.rotation, len(space.query('LINE[layer=="WALLS"]'))) == ("LOADED WALL, TYP.", 90, 8)


def test_drops_pads_and_supports_are_drawn_named_and_placed(client):
    regions = [{"outline": box(26, 0, 40, 12), "drop": 3.5}, {"outline": box(8, 8, 11, 11), "thickness": 14}]
    slab = {"length": 40, "width": 20, "thickness": 8, "regions": regions}
    supports = {"points": [{"at": [3, 17]}], "lines": [{"start": [20, 19], "end": [38, 19]}]}
    content = file_of(client.post("/v1/drawings/plan", json={"analysis": {"slab": slab, "supports": supports}}))
    space = ezdxf.read(io.StringIO(content.decode())).modelspace()
    rings = [ring.get_points("xy") for ring in space.query('LWPOLYLINE[layer=="REGIONS"]')]
    assert np.array(rings) == approx(np.array([region["outline"] for region in regions]))
    assert [text.dxf.text for text in space.query('TEXT[layer=="REGIONS"]')] == ['DROP 3 1/2"', '14" THICK']
    (pier,), (wall,) = (space.query(f'{kind}[layer=="SUPPORTS"]') for kind in ("LWPOLYLINE", "LINE"))
    assert np.mean(pier.get_points("xy"), axis=0) == approx([3, 17]) and wall.dxf.end.xyz[:2] == approx((38, 19))
    along = [each.dxf.text for each in space.query('DIMENSION[layer=="CORNER-DIMENSIONS"]') if each.dxf.angle == 0]
    assert np.cumsum([*map(in_feet, along)]) == approx([3, 8, 11, 26, 40])
    assert "thicken it at each step" in " ".join(text.dxf.text for text in space.query('TEXT MTEXT[layer=="NOTES"]'))


@pytest.mark.slow
def test_a_crowd_of_unlike_marks_stands_in_rows_and_leaves_the_plan_its_scale():
    """On sloping edges every tendon has its own length."""
    outline = [[0, 0], [300, 0], [250, 200], [40, 170]]
    slab = {"outline": outline, "thickness": 8, "tendons_long": 150, "tendons_short": 200}
    scale, (sheet, *_) = arrange_sheets(designed_plan(study_of(analysis={"slab": slab})))
    marks = [label for label in sheet[0].labels if label.layer == "TENDON-MARKS"]
    areas = [label.area(sheet[0].letter) for label in marks]
    assert scale.ratio <= 100 * 12 and len(shapely.STRtree(areas).query(areas, "intersects").T) == len(marks) > 150


@pytest.mark.slow
@pytest.mark.parametrize("units", ["us", "si"])
def test_a_turned_plans_note_stays_below_the_drawing(units):
    foot = 1 if units == "us" else 0.3048
    outline = [[foot * x, foot * y] for x, y in [(0, 0), (40, 30), (22, 54), (-18, 24)]]
    soil = {mode: {"e_m": 4 * foot, "y_m": 0.3 if units == "us" else 8} for mode in ("center_lift", "edge_lift")}
    design = {"soil": soil, "loads": {"perimeter": 1000 if units == "us" else 15}, "slab": {"outline": outline}}
    plate = {"verify_by_plate": True, "plate": {"mesh_size": 5 * foot, "most_analyses": 1}}
    canvas = draw_canvas(foundation_sheets(study_of(units=units, design=design | plate))[0], units)
    (note,) = (text for text in canvas.texts if "Turned 36.9°" in text.get_text())
    assert note.get_window_extent().y1 <= canvas.axes[0].get_window_extent().y0
