"""The samples on the mineral chart and on the plasticity chart."""

from collections.abc import Callable
from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from app.core.errors import InputError
from app.core.plasticity_chart import a_line, u_line
from app.core.working import Working
from app.report.document import Figure
from app.report.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, legend_beside, shorten_name
from app.site.layers import ClassifiedLayer
from app.soil.charts.curves import ChartedRequest, Charts, Cited, MineralRegions
from app.soil.index_tests.classification import Classification
from app.study.parts import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

Points = dict[str, list[tuple[float, float]]]
_COLORS = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY, INK, GREY)
_FILLS = {"kaolinite": "#e3f0e8", "illite": "#e4ecf5", "montmorillonite": "#faeee2"}


def _group_samples(study: Study) -> dict[str, list[Classification]]:
    """The samples under each entry of the legend: by layer, by boring or, of many, by whether the boring governs."""
    if study.other and isinstance(study.other.answer, Classification):
        return {"The sample": [study.other.answer]}
    borings = {
        profile.name: list[Classification](profile.answer.layers) for profile in study.profiles if profile.answer
    }
    if not borings and study.seasonal:
        borings = {"": list(study.seasonal.answer.layers)}
    if "" in borings:
        layers = borings[""]
        if len(layers) > len(_COLORS):
            return {"Layers": layers}
        names = (layer.name if isinstance(layer, ClassifiedLayer) else "" for layer in layers)
        return {f"{at + 1}: {name}" if name else f"Layer {at + 1}": [layers[at]] for at, name in enumerate(names)}
    if len(borings) <= len(_COLORS):
        return borings
    governing = {study.governors[mode].name for mode in ("center_lift", "edge_lift")}
    others = [layer for name, layers in borings.items() if name not in governing for layer in layers]
    return {"Other borings": others} | {f"Governing: {name}": borings[name] for name in sorted(governing)}


def _locate_samples(study: Study, place: Callable[[Classification], tuple[float | None, float | None]]) -> Points:
    found = {
        name: [(x, y) for x, y in map(place, samples) if x is not None and y is not None]
        for name, samples in _group_samples(study).items()
    }
    return {name: points for name, points in found.items() if points}


def _scatter(axes: "Axes", points: Points) -> list[object]:
    return [
        axes.plot(*np.transpose(group), marker, color=color, mec="white", mew=0.4, ms=6, zorder=5, clip_on=False)[0]
        for group, color, marker in zip(points.values(), _COLORS, cycle("os^D"))
    ]


def _find_axis_limits(points: Points, least: tuple[float, float]) -> tuple[float, float]:
    right, top = np.maximum(1.1 * np.max([point for group in points.values() for point in group], axis=0), least)
    return float(right), float(top)


def _open_mineral_chart(study: Study) -> Cited[MineralRegions]:
    """The chart that the samples were classified on, and no other version of it."""
    request = next(part.request for part in study.parts if isinstance(part.request, ChartedRequest))
    working = Working(library=study.library, versions={})
    cited = Charts(request.edition, request.charts, working).mineral_regions()
    if any(study.versions.get(name, version) != version for name, version in working.versions.items()):
        raise InputError("site.charts", "The samples were classified on another version of the chart.")
    return cited


def mineral_chart(study: Study) -> Figure:
    """Describe the chart of Ac against CEAc, with each sample and the minerals' regions."""
    # A sample whose mineral was assumed has no place on the chart.
    points = _locate_samples(
        study,
        lambda each: (None if "mineral" in each.estimated else each.activity_ratio, each.cation_exchange_activity),
    )
    if not points:
        raise InputError("site.layers", "The mineral chart needs a layer with its limits and its clay content.")
    cited = _open_mineral_chart(study)

    def draw(canvas: "Canvas") -> None:
        axes, (right, top), chart = canvas.subplots(), _find_axis_limits(points, (1.6, 1.2)), cited.chart
        # The first region that holds a sample wins, so it is painted last.
        everywhere = [(0.0, 0.0), (right, 0.0), (right, top), (0.0, top)]
        regions = [(chart.elsewhere, everywhere), *((each.mineral, each.polygon) for each in chart.regions[::-1])]
        fills = {
            mineral.capitalize(): axes.fill(*np.transpose(corners), fc=_FILLS[mineral], ec=GREY, lw=0.6)[0]
            for mineral, corners in regions
        }
        axes.set(xlim=(0, right), ylim=(0, top), xlabel="Activity ratio, Ac", ylabel="Cation exchange activity, CEAc")
        legend_beside(axes, [*_scatter(axes, points), *fills.values()], [*map(shorten_name, points), *fills])

    note = f"The regions are {cited.basis}: {cited.source[:400]}. A mineral that was given wins over the chart."
    return Figure("Clay minerals, by Ac and CEAc", note, 3.0, draw)


def plasticity_chart(study: Study) -> Figure:
    """Describe the plasticity chart, with each sample."""
    points = _locate_samples(study, lambda sample: (sample.liquid_limit, sample.plasticity_index))
    if not points:
        raise InputError("site.layers", "The plasticity chart needs a layer with its liquid and plastic limits.")

    def draw(canvas: "Canvas") -> None:
        axes, (right, top) = canvas.subplots(), _find_axis_limits(points, (100, 60))
        (a,) = axes.plot([4, 25.5, right], [4, 4, a_line(right)], color=INK, lw=0.9)
        (u,) = axes.plot([16, 16, right], [0, u_line(16), u_line(right)], "--", color=GREY, lw=0.9)
        axes.plot([7, 29.6], [7, 7], [50, 50], [0, u_line(50)], color=INK, lw=0.6)
        for group, at in {"CL": (38, 19), "CH": (72, 47), "ML": (42, 5), "MH": (75, 20)}.items():
            axes.text(*at, group, color=GREY, ha="center")
        axes.set(xlim=(0, right), ylim=(0, top), xlabel="Liquid limit, LL (%)", ylabel="Plasticity index, PI (%)")
        axes.grid()
        legend_beside(axes, [*_scatter(axes, points), a, u], [*map(shorten_name, points), "A-line", "U-line"])

    note = "Unverified against ASTM D2487: the A-line is PI = 0.73 (LL − 20), and the U-line PI = 0.9 (LL − 8)."
    return Figure("Plasticity chart", note, 3.0, draw)
