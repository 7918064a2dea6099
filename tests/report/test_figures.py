"""Each figure draws the numbers that the routes give."""

import io

import numpy as np
import pytest
from matplotlib.figure import Figure as Canvas
from PIL import Image
from pytest import approx

from app.core.models import MODES
from app.core.units import messages_in_units
from app.core.working import empty_library
from app.report.build import FULL, answer_and_report
from app.report.figures.canvas import draw_canvas
from app.report.figures.catalogue import describe_figure
from app.study.request import FigureRequest, ReportRequest
from tests.helpers import answered, refused
from tests.report.documents import CLAY, CLIMATE, DESIGN, SITE, SOIL, blocks_of, file_of, rounds_to, table_of

L_SHAPE = {"outline": [[0, 0], [60, 0], [60, 25], [35, 25], [35, 45], [0, 45]], "rib_tendons": {}}
PLATE = {
    "soil": {"center_lift": SOIL["center_lift"]},
    "slab": {
        "length": 30,
        "width": 20,
        "thickness": 10,
        "openings": [{"outline": [[9, 9], [12, 9], [12, 12], [9, 12]]}],
    },
    "loads": {"perimeter": 800},
    "mesh_size": 3,
}


def drawn(name, mode=None, **body):
    request = FigureRequest.model_validate(body)
    figure, canvas = describe_figure(name, request, empty_library, mode), Canvas()
    with messages_in_units(request.units):
        figure.draw(canvas)
    return figure, canvas.axes


def test_the_water_balance(client):
    months = answered(client.post("/v1/climate/thornthwaite", json=CLIMATE))["water_balance"]
    _, (axes,) = drawn("water-balance", climate=CLIMATE)
    assert axes.lines[1].get_ydata() == approx([month["potential_evapotranspiration"] for month in months])
    assert [-bar.get_height() for bar in axes.containers[1]] == approx([month["deficit"] for month in months])


def test_the_map_needs_only_a_location(client):
    site = answered(client.get("/v1/climate/thornthwaite?place=Dallas, TX"))
    figure, (axes, _) = drawn("index-map", site={"location": "Dallas, TX"})
    assert axes.lines[0].get_xydata().tolist() == [[site["longitude"], site["latitude"]]]
    assert figure.note.startswith("Derived")


@pytest.mark.parametrize(
    ("name", "x", "y", "basis"),
    [
        ("mineral-chart", "activity_ratio", "cation_exchange_activity", "derived"),
        ("plasticity-chart", "liquid_limit", "plasticity_index", "Unverified"),
    ],
)
def test_the_charts_hold_the_samples(client, name, x, y, basis):
    layers = answered(client.post("/v1/soil/parameters", json=SITE))["layers"]
    figure, (axes,) = drawn(name, site=SITE)
    points = [line.get_xydata().tolist() for line in axes.lines if line.get_marker() != "None"]
    assert points == [[[layer[x], layer[y]]] for layer in layers]
    assert basis in figure.note


def test_the_mounds_and_suction_are_the_routes_in_si(client):
    site = {"units": "si", "thornthwaite_index": -16, "active_depth": 2, "layers": [{"thickness": 3, **CLAY}]}
    answer = answered(client.post("/v1/soil/parameters", json=site))
    _, (axes,) = drawn("mounds", units="si", site=site)
    for line, mode, sign in zip(axes.get_legend_handles_labels()[0], MODES, (-1, 1), strict=True):
        expected = [[point["distance"], sign * point["movement"]] for point in answer["mounds"][mode]]
        assert line.get_xydata()[:-1] == approx(np.array(expected))
    request = {name: answer[name] for name in ("units", "active_depth", "suction_pf", "velocity")}
    request |= {"mode": "center_lift", "e_m": answer["center_lift"]["e_m"], "suction_compression_index": 0.02}
    field = answered(client.post("/v1/soil/mound", json=request))["suction_field"]
    _, (axes,) = drawn("suction-profiles", units="si", site=site)
    assert axes.lines[0].get_xydata() == approx(np.transpose([field["suction_pf"][0], field["depth"]]))


def test_the_plate_figures_cover_the_routes_fields(client):
    found = answered(client.post("/v1/slab/analysis", json=PLATE))["center_lift"]
    for name in ("deflection", "pressure"):
        _, (axes, _) = drawn(name, analysis=PLATE)
        levels = axes.collections[0].levels
        assert levels[-2] < max(found["fields"][name]) <= levels[-1]
    _, (long, short) = drawn("strip-moments", "center_lift", analysis=PLATE)
    moments = [list(line.get_ydata()) for axes in (long, short) for line in axes.lines[:-1]]
    assert moments == [strip["sections"]["moment"] for strip in found["strips"]]


def test_a_figure_comes_as_svg_or_png(client):
    svg, png = (client.post(f"/v1/figures/plan?format={format}", json={"analysis": PLATE}) for format in ("svg", "png"))
    assert (svg.headers["content-type"], png.headers["content-type"]) == ("image/svg+xml", "image/png")
    assert b"not for construction" in file_of(svg)
    assert Image.open(io.BytesIO(file_of(png))).width > 1000


def test_a_figure_computes_only_what_it_needs():
    body = {"site": SITE, "design": {**DESIGN, "loads": {"perimeter": 0}}, "analysis": {"mesh_size": 0.1}}
    assert drawn("mounds", **body)[0].title == "The mounds"


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("figures/water-balance", {"site": SITE}, "climate"),
        ("figures/index-map", {"site": SOIL}, "site.location"),
        ("figures/mineral-chart", {"site": SOIL}, "site.layers"),
        ("figures/plasticity-chart", {}, "site.layers"),
        ("figures/suction-profiles", {"site": SOIL}, "site.layers"),
        ("figures/mounds", {"site": SOIL}, "site.layers"),
        ("figures/mounds?mode=edge_lift", {"site": SITE}, "mode"),
        ("figures/plan", {"site": SITE}, "design"),
        ("figures/deflection", {"site": SITE, "design": DESIGN}, "analysis"),
        ("figures/pressure?mode=edge_lift", {"analysis": PLATE}, "analysis.soil.edge_lift"),
        ("figures/sunset", {}, "name"),
        ("drawings/plan", {"site": SITE}, "design"),
    ],
)
def test_a_figure_says_what_it_lacks(client, route, body, field):
    assert list(refused(client.post(f"/v1/{route}", json=body))) == [field]


@pytest.mark.slow
def test_each_strip_has_its_diagrams_and_each_case_its_slope_and_reactions(no_trials):
    slab = {"length": 30, "width": 20, "thickness": 4, "rib_depth": 20, "ribs_long": 3, "ribs_short": 3}
    analysis = {"slab": slab, "loads": {"perimeter": 800}, "mesh_size": 5, "supports": {"points": [{"at": [1, 1]}]}}
    analysis["soil"] = {"center_lift": {"e_m": 5, "y_m": 1}, "settlement": 0.5}
    request = ReportRequest.model_validate({"project": {"name": "A"}, "analysis": analysis})
    answer, report = answer_and_report(request, empty_library, FULL)
    slopes = {row["Item"].text: row for row in table_of(report, "Plate results")}["Steepest slope anywhere"]
    (pier,) = table_of(report, "Reactions of the supports")
    for case, name in (("center_lift", "Center lift"), ("settlement", "Settlement")):
        found = getattr(answer.analysis, case)
        assert 0 <= 1 / found.steepest_slope - float(slopes[name].text.removeprefix("1 in ").replace(",", "")) < 1
        assert pier[f"{name} (lb)"].number == found.supports[0].reaction
        (figure,) = (
            each for each in blocks_of(report) if getattr(each, "title", "") == f"Strips 1 to 6, {name.lower()}"
        )
        for axes, fields in zip(
            draw_canvas(figure, "us").axes, ("moment", "shear", "top_stress bottom_stress"), strict=True
        ):
            for text, strip in zip(axes.texts, found.strips, strict=True):
                values = [value for field in fields.split() for value in getattr(strip.sections, field)]
                assert all(map(rounds_to, text.get_text().split(" to "), (min(values), max(values))))
