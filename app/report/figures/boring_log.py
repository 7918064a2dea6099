"""The log of a boring: its strata, their tests, and how deep the movement was counted."""

import re
import textwrap
from typing import TYPE_CHECKING

import numpy as np

from app.core.errors import InputError
from app.core.units import FEET
from app.lab.profiles.logged_soil import group_symbol
from app.report.cells import fixed_cell, input_cell, label_with_unit, show_result
from app.report.document import Figure
from app.report.figures.style import BLUE, GREY, INK, RED, shorten_name, to_figure_units
from app.site.layers import ClassifiedLayer, Layer
from app.site.parameters import SiteAnswer
from app.study.parts import Study, StudyBoring

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

# The Army's classes of swell potential, in the shade of each.
_SHADES = {"low": "#f3e6c8", "marginal": "#ddb878", "high": "#a9743c"}
# Each column's heading, and its place across the table.
_COLUMNS = {"LL": 0.64, "PI": 0.71, "Fines\n(%)": 0.8, "Swell\n(%)": 0.9, "USCS": 1.0}
_LEAST_ROWS, _MOST_LAYERS, _NAME_CHARACTERS = 8, 20, 44
_SAMPLE_NAME = re.compile(r".+? at [\d.,]+ (?:ft|m)\b")
_ROW_INCHES, _TYPE_SIZE = 0.15, 7


def boring_log(study: Study, boring: StudyBoring | None = None) -> Figure:
    """Describe the log of a boring: by default, of the one that governs center lift."""
    boring = boring or study.governors.get("center_lift")
    if boring is None or boring.answer is None or not boring.answer.layers:
        raise InputError("site.layers", "The log needs a boring's layers.")
    site, count = boring.answer, len(boring.answer.layers)
    strata = list(zip(site.layers, boring.layers, strict=True))[:_MOST_LAYERS]

    def draw(canvas: "Canvas") -> None:
        column, table, limits = canvas.subplots(1, 3, sharey=True, width_ratios=(1, 17, 6))
        column.set_ylim(float(to_figure_units(max(strata[-1][0].bottom, site.active_depth or 0), FEET)), 0)
        _draw_strata(column, [layer for layer, _ in strata])
        _write_tests(table, strata)
        _draw_limits(limits, [layer for layer, _ in strata], site)

    note = (
        "Darker soil can swell more, by the Army's classes; hatched soil was not tested. A value in brackets is "
        "estimated, or taken from other soil. Each bar runs from the plastic to the liquid limit."
    )
    if site.active_depth:
        note += f" Movement is counted down to the dashed line, at {show_result(site.active_depth, FEET)}."
    if (water := site.groundwater_depth) is not None:
        note += f" Groundwater is at {show_result(water, FEET)}."
    if count > len(strata):
        note += f" These are the first {len(strata)} of {count} layers."
    title = f"Log of boring {shorten_name(boring.name)}" if boring.name else "Log of the soil"
    return Figure(title, note, 0.8 + _ROW_INCHES * max(len(strata), _LEAST_ROWS), draw)


def _draw_strata(axes: "Axes", layers: list[ClassifiedLayer]) -> None:
    for layer in layers:
        tested = not layer.untested and (layer.non_plastic or layer.plasticity_index is not None)
        shade = _SHADES.get(layer.army_class or "", "white") if tested else "white"
        top, bottom = to_figure_units([layer.top, layer.bottom], FEET)
        axes.axhspan(top, bottom, fc=shade, ec=INK, lw=0.5, hatch=None if tested else "////")
    axes.set(xlim=(0, 1), xticks=[], ylabel=label_with_unit("Depth", FEET))
    axes.tick_params(labelsize=_TYPE_SIZE)


def _write_tests(axes: "Axes", strata: list[tuple[ClassifiedLayer, Layer]]) -> None:
    """A row stands level with its layer, unless thin layers crowd it. A leader joins the two."""
    axes.set_axis_off()
    axes.set_xlim(0, 1.01)
    depth = axes.get_ylim()[0]
    middles = to_figure_units([(layer.top + layer.bottom) / 2 for layer, _ in strata], FEET)
    levels = spread_apart(middles, depth / max(len(strata), _LEAST_ROWS), depth)
    for heading, place in _COLUMNS.items():
        axes.text(place, 1.02, heading, ha="right", weight="bold", size=_TYPE_SIZE, transform=axes.transAxes)
    axes.text(0.05, 1.02, "Soil", weight="bold", size=_TYPE_SIZE, transform=axes.transAxes)
    for (layer, sent), middle, level in zip(strata, middles, levels, strict=True):
        name = _label_layer(layer, sent)
        name = textwrap.shorten(name, _NAME_CHARACTERS, placeholder="…") if " " in name else shorten_name(name)
        axes.plot([-0.02, 0.04], [middle, level], color=GREY, lw=0.4, clip_on=False, in_layout=False)
        axes.text(0.05, level, name, va="center", size=_TYPE_SIZE, in_layout=False)
        for text, place in zip(_test_values(layer, sent), _COLUMNS.values(), strict=True):
            axes.text(place, level, text, ha="right", va="center", size=_TYPE_SIZE, in_layout=False)


def _label_layer(layer: ClassifiedLayer, sent: Layer) -> str:
    """A laboratory file's layer is named for its symbol and depth, which the log shows already."""
    name = layer.name or sent.description or ""
    if sent.description and (found := _SAMPLE_NAME.match(name)):
        name = sent.description + name[found.end() :]
    return " ".join(name.split())


def spread_apart(wanted: np.ndarray, gap: float, depth: float) -> np.ndarray:
    """Move rising levels just enough to stand `gap` apart, and half of that inside 0 and `depth`."""
    steps = gap * (np.arange(len(wanted)) + 0.5)
    slack = np.maximum.accumulate(np.maximum(wanted - steps, 0))
    return np.asarray(steps + np.minimum(slack, depth - gap * len(wanted)))


def _test_values(layer: ClassifiedLayer, sent: Layer) -> list[str]:
    limits = [
        fixed_cell(layer.liquid_limit, 0).text,
        "NP" if layer.non_plastic else fixed_cell(layer.plasticity_index, 0).text,
    ]
    fines = fixed_cell(layer.percent_passing_200, 0).text
    return [
        *(f"({text})" if text and layer.untested else text for text in limits),
        f"({fines})" if fines and sent.percent_passing_200 is None else fines,
        input_cell(sent.swell_percent).text,
        (None if layer.untested else layer.uscs_group) or group_symbol(sent.uscs, sent.description) or "",
    ]


def _draw_limits(axes: "Axes", layers: list[ClassifiedLayer], site: SiteAnswer) -> None:
    for layer in layers:
        if layer.plastic_limit is not None and layer.liquid_limit is not None and not layer.untested:
            middle = float(to_figure_units((layer.top + layer.bottom) / 2, FEET))
            axes.plot([layer.plastic_limit, layer.liquid_limit], [middle] * 2, "|-", color=BLUE, ms=4)
    if site.active_depth:
        for each in (axes, axes.figure.axes[0]):
            each.axhline(float(to_figure_units(site.active_depth, FEET)), color=RED, ls="--", lw=1, clip_on=False)
    if site.groundwater_depth is not None:
        axes.figure.axes[0].plot(0.5, to_figure_units(site.groundwater_depth, FEET), marker=7, color=BLUE, ms=6)
    axes.set_xlim(0, max(100, axes.get_xlim()[1]))
    axes.set_title("Limits (%)", size=_TYPE_SIZE, weight="bold", pad=2)
    axes.tick_params(left=False, top=True, labeltop=True, bottom=False, labelbottom=False, labelsize=_TYPE_SIZE, pad=1)
    axes.grid(axis="x")
