"""A floor's loads in plan, with the stress that each gives."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from app.core.errors import InputError
from app.core.units import FEET, PLF, POUNDS, PSF, PSI
from app.floor.answer import FloorAnswer, GroupAnswer
from app.floor.loads import ConcentratedLoad
from app.floor.request import FloorRequest
from app.floor.stresses.plate_theory import Circles, principal_moments
from app.report.cells import label_with_unit, result_cell, show_input, show_result
from app.report.document import Figure
from app.report.figures.style import BLUE, INK, PALE, RED, to_figure_units
from app.study.parts import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

GROUP_TITLES = {"axle": "Axle", "posts": "Rack posts", "loads": "Placed loads"}
_PLAN_SHAPE = 3.2  # a plan's width over its height on the page
_NOTE = (
    "Shading is the bottom tension far from any joint, by a plate on springs (derived). Beside each load is that "
    "stress and, in brackets, the stress with a joint on its worst side. Sketches of single loads are not to scale."
)


def list_load_groups(answer: FloorAnswer) -> dict[str, GroupAnswer]:
    """Return the floor's groups of loads, by title."""
    groups = {"axle": answer.axle, "posts": answer.posts, "loads": answer.loads}
    return {GROUP_TITLES[name]: group for name, group in groups.items() if group}


def floor_loads(study: Study) -> Figure:
    """Describe the figure of an industrial floor's loads and the stresses under them."""
    if study.floor is None:
        raise InputError("floor", "This figure needs a floor.")
    request, answer = study.floor.request, study.floor.answer
    plans: list[Callable[[Axes], None]] = [
        partial(_draw_group, title, group, answer.thickness) for title, group in list_load_groups(answer).items()
    ]
    sketches: list[Callable[[Axes], None]] = [
        partial(_draw_strip_load, *band) for band in _list_strip_loads(request, answer)
    ]
    if request.concentrated_load:
        sketches.insert(0, partial(_draw_single_load, request.concentrated_load, answer))
    if not (plans or sketches):
        raise InputError("floor", "This floor has no loads to draw.")
    heights = [2.2] * len(plans) + ([1.5] if sketches else [])

    def draw(canvas: "Canvas") -> None:
        grid = canvas.add_gridspec(len(heights), len(sketches) or 1, height_ratios=heights)
        for row, plan in enumerate(plans):
            plan(canvas.add_subplot(grid[row, :]))
        for column, sketch in enumerate(sketches):
            axes = canvas.add_subplot(grid[-1, column], xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
            sketch(axes)

    return Figure("The loads and their stresses", _NOTE, sum(heights) + 0.4, draw)


def _draw_group(title: str, group: GroupAnswer, thickness: float, axes: "Axes") -> None:
    x, y, load, radius = np.array([(each.x, each.y, each.load, each.radius) for each in group.loads]).T
    reach = group.radius_of_relative_stiffness
    half_height = max(np.ptp(x) / _PLAN_SHAPE, np.ptp(y)) / 2 + reach / 20
    span = np.linspace(-half_height, half_height, 200)
    across, up = np.meshgrid((x.min() + x.max()) / 2 + _PLAN_SHAPE * span, (y.min() + y.max()) / 2 + span)
    moments = principal_moments(Circles(12 * x, 12 * y, load, radius), 12 * across, 12 * up, reach)[0]
    stresses = to_figure_units(np.clip(6 * moments / thickness**2, 0, group.interior_stress), PSI)
    shaded = axes.contourf(
        to_figure_units(across, FEET), to_figure_units(up, FEET), stresses, 8, cmap="Oranges", alpha=0.7
    )
    assert axes.figure is not None
    axes.figure.colorbar(shaded, ax=axes, label=label_with_unit("Stress", PSI), aspect=14, pad=0.02)
    axes.plot(to_figure_units(x, FEET), to_figure_units(y, FEET), "o", color=INK, markersize=3)
    middle = (y.min() + y.max()) / 2
    for number, each in enumerate(group.loads):
        worst, text = each.joint_stress or each.interior_stress, result_cell(each.interior_stress, PSI).text
        text += f" ({result_cell(each.joint_stress, PSI).text})" if each.joint_stress else ""
        # Labels go away from the middle row, and in turn where there is only one, so that close loads stay legible.
        above = number % 2 == 0 if math.isclose(y.min(), y.max()) else each.y > middle
        axes.annotate(
            text,
            (float(to_figure_units(each.x, FEET)), float(to_figure_units(each.y, FEET))),
            xytext=(0, 6 if above else -11),
            textcoords="offset points",
            ha="center",
            fontsize=6.5,
            color=RED if worst > group.allowable_stress else INK,
        )
    heaviest = show_input(float(load.max()), POUNDS)
    each_load = f"{heaviest} each" if load.min() == load.max() else f"up to {heaviest}"
    axes.set_title(f"{title}: {each_load}; allowable stress {show_result(group.allowable_stress, PSI)}", loc="left")
    axes.set(xlabel=label_with_unit("x", FEET), ylabel=label_with_unit("y", FEET))


def _draw_single_load(point: ConcentratedLoad, answer: FloorAnswer, axes: "Axes") -> None:
    for position, found, x, y in (
        ("corner", answer.corner, 0.05, 0.07),
        ("edge", answer.edge, 0.05, 0.47),
        ("interior", answer.interior, 0.3, 0.8),
    ):
        if found and position in point.positions:
            axes.plot(x, y, "o", color=INK, markersize=6)
            axes.text(x + 0.07, y, f"{position}: {show_result(found.stress, PSI)}", va="center", size=7)
    axes.set_title(f"One load of {show_input(point.load, POUNDS)}", loc="left")


def _list_strip_loads(request: FloorRequest, answer: FloorAnswer) -> list[tuple[str, list[tuple[float, float]], str]]:
    """Each strip load's title, the spans that it covers, and what is said of it."""
    found, both_sides = [], [(0.0, 0.25), (0.75, 1.0)]
    if request.aisle and answer.aisle:
        said = f"aisle {show_result(answer.aisle.width, FEET)}\n{show_result(answer.aisle.stress, PSI)}"
        found.append((f"Goods, {show_input(request.aisle.load, PSF)}", both_sides, said))
    if request.storage and answer.storage:
        said = f"any layout\n{show_result(answer.storage.stress, PSI)}"
        found.append((f"Goods, {show_input(request.storage.load, PSF)}", both_sides, said))
    if request.wall and answer.wall:
        said = f"{request.wall.position.replace('_', ' ')}\n{show_result(answer.wall.stress, PSI)}"
        start = 0.15 if request.wall.position == "interior" else 0.0
        found.append((f"Wall, {show_input(request.wall.load, PLF)}", [(start, start + 0.05)], said))
    return found


def _draw_strip_load(title: str, spans: list[tuple[float, float]], said: str, axes: "Axes") -> None:
    for span in spans:
        axes.axvspan(*span, facecolor=PALE, edgecolor=BLUE, hatch="///", linewidth=0.5)
    axes.text(0.5, 0.5, said, ha="center", va="center", size=7)
    axes.set_title(title, loc="left")
