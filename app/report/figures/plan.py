"""The plan, with its ribs, tendons and design rectangles."""

from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from app.core.units import FEET
from app.report.cells import label_with_unit
from app.report.document import Figure
from app.report.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PALE, PURPLE, RED, to_figure_units
from app.report.slab_plan import Ring, SlabPlan, designed_plan
from app.study.parts import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

# Beyond this, in feet, the labels of an axis are long enough to run together.
_SURVEY_COORDINATE = 10_000


def plan(study: Study) -> Figure:
    """Describe the figure of the study's slab, with its ribs, tendons and design rectangles."""
    return plan_figure(designed_plan(study), "Plan")


def plan_figure(slab: SlabPlan, title: str) -> Figure:
    """Describe the figure of any slab, with its ribs, tendons and design rectangles."""

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        draw_concrete(axes, slab, PALE)
        for in_ribs, name, color in ((False, "Slab tendons", BLUE), (True, "Rib tendons", RED)):
            if ends := slab.tendons(in_ribs):
                axes.plot(*_join_lines([list(pair) for pair in ends]), ".-", color=color, lw=0.5, ms=2.5, label=name)
        _draw_rectangles(axes, slab)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0.2, columnspacing=1.2)

    return Figure(title, f"{slab.description()} {slab.status}", height_for(slab, 6.0), draw)


def height_for(slab: SlabPlan, width: float) -> float:
    """Return the height of a figure that shows this slab at this width, in inches."""
    across, up = slab.extent
    return float(np.clip(width * up / across, 1.2, 3.3)) + 0.95


def draw_concrete(axes: "Axes", slab: SlabPlan, fill: str) -> None:
    """Draw a slab's outline, its openings and the faces of its ribs, to scale."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    for number, rings in enumerate(slab.rib_faces()):
        path = Path.make_compound_path(*(Path(to_figure_units([*ring, ring[0]], FEET), closed=True) for ring in rings))
        axes.add_patch(PathPatch(path, fc=fill, ec=GREY, lw=0.4, label=None if number or fill == "none" else "Ribs"))
    edges = [[*ring, ring[0]] for ring in (slab.members.outline, *slab.openings)]
    axes.plot(*_join_lines(edges), color=INK, lw=1.1)
    if slab.regions:
        rings = [[*each.outline, each.outline[0]] for each in slab.regions]
        axes.plot(*_join_lines(rings), "-.", color=PURPLE, lw=0.9, label="Drops and pads")
    if piers := [[each.at] for each in slab.supports.points]:
        axes.plot(*_join_lines(piers), "o", mfc="none", color=INK, ms=5, label="Point supports")
    if walls := [[each.start, each.end] for each in slab.supports.lines]:
        axes.plot(*_join_lines(walls), color=INK, lw=2.5, label="Line supports")
    axes.set(aspect="equal", xlabel=label_with_unit("x", FEET), ylabel=label_with_unit("y", FEET))
    if np.abs(slab.members.outline).max() > _SURVEY_COORDINATE:
        axes.locator_params("x", nbins=3)
    axes.use_sticky_edges = False
    axes.margins(*(0.03 * max(slab.extent) / side for side in slab.extent))


def _join_lines(lines: list[Ring]) -> np.ndarray:
    """x and y of many lines as one, with a gap after each."""
    return to_figure_units([point for line in lines for point in [*line, (np.nan, np.nan)]], FEET).T


def _draw_rectangles(axes: "Axes", slab: SlabPlan) -> None:
    """Each with a diagonal that carries its number, since their sides lie on one another."""
    for number, (ring, color) in enumerate(zip(slab.rectangles, cycle((GREEN, PURPLE, ORANGE))), 1):
        name = "Design rectangles" if number == 1 else None
        axes.plot(*_join_lines([[*ring, ring[0], ring[2]]]), "--", color=color, lw=0.9, label=name)
        axes.annotate(
            f"R{number}",
            tuple(to_figure_units(np.mean(ring, axis=0), FEET)),
            ha="center",
            va="center",
            fontweight="bold",
            bbox={"facecolor": "white", "edgecolor": color, "pad": 2},
        )
