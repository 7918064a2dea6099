"""Each design strip's diagrams of moment, shear and stress."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from app.core.units import FEET, KIP_FEET_PER_FOOT, KIPS_PER_FOOT, PSI, Quantity
from app.plate.answer import ModeResult, Strip
from app.report.cells import in_units, label_with_unit, result_cell, significant_cell, spell_out
from app.report.document import Figure
from app.report.figures.style import BLUE, GREEN, GREY, INK, PURPLE, RED, to_figure_units
from app.slab.checks.ratio import Case

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

# Each diagram's title and quantity, and the color of each field that it draws.
_DIAGRAMS: list[tuple[str, Quantity, dict[str, str]]] = [
    ("Moment", KIP_FEET_PER_FOOT, {"moment": PURPLE}),
    ("Shear", KIPS_PER_FOOT, {"shear": GREEN}),
    ("Stress", PSI, {"top_stress": RED, "bottom_stress": BLUE}),
]
_IN_ONE_FIGURE, _MOST_STRIPS = 14, 70
# The share of its row that the tallest diagram takes, and a row's height in inches.
_FILL, _ROW_INCHES = 0.66, 0.5


def strip_diagrams(mode: Case, found: ModeResult) -> list[Figure]:
    """Describe the diagrams of every strip of one mode, numbered as in the table of forces, to one scale."""
    strips = list(enumerate(found.strips, 1))[:_MOST_STRIPS]
    note = (
        "Derived: finite elements. Prestress is included. A moment that puts the bottom in tension is positive, and so "
        "is tension. The top's stress is red and the bottom's is blue. Each diagram gives its least and greatest value."
    )
    if len(found.strips) > len(strips):
        note += f" The XLSX report has the forces in the other {len(found.strips) - len(strips)} strips."
    return [
        Figure(
            f"Strips {some[0][0]} to {some[-1][0]}, {spell_out(mode)}",
            note,
            0.95 + _ROW_INCHES * len(some),
            partial(_draw_strips, some, found.strips),
        )
        for start in range(0, len(strips), _IN_ONE_FIGURE)
        for some in [strips[start : start + _IN_ONE_FIGURE]]
    ]


def _draw_strips(numbered: list[tuple[int, Strip]], every: list[Strip], canvas: "Canvas") -> None:
    columns = canvas.subplots(1, len(_DIAGRAMS), sharey=True)
    for axes, (title, quantity, colors) in zip(columns, _DIAGRAMS, strict=True):
        values = [0.0, *(value for strip in every for name in colors for value in getattr(strip.sections, name))]
        per_unit = _FILL / max(max(values) - min(values), 1e-9)
        for row, (_, strip) in enumerate(numbered):
            _draw_diagram(axes, strip, -row - 0.24 - max(values) * per_unit, per_unit, colors)
            own = [value for name in colors for value in getattr(strip.sections, name)]
            limits = " to ".join(significant_cell(in_units(pick(own, default=0), quantity)).text for pick in (min, max))
            axes.text(0.99, -row - 0.05, limits, ha="right", va="top", size=6, transform=axes.get_yaxis_transform())
            axes.axhline(-row, color="#e6e6e6", lw=0.5)
        axes.set_title(label_with_unit(title, quantity), loc="left")
        axes.set(xlabel=label_with_unit("Along the strip", FEET), ylim=(-len(numbered), 0))
        axes.set_xlim(left=0)
        axes.tick_params(left=False, labelsize=6.5)
    names = [f"{number}, {strip.direction} way\nfrom {_name_point(strip)}" for number, strip in numbered]
    columns[0].set_yticks(-0.5 - np.arange(len(numbered)), names)


def _draw_diagram(axes: "Axes", strip: Strip, zero: float, per_unit: float, colors: dict[str, str]) -> None:
    along = to_figure_units(strip.sections.distance, FEET)
    axes.plot(along, np.full(len(along), zero), color=INK if len(colors) == 1 else GREY, lw=0.4)
    for name, color in colors.items():
        heights = zero + per_unit * np.array(getattr(strip.sections, name))
        axes.plot(along, heights, color=color, lw=0.8)
        if len(colors) == 1:
            axes.fill_between(along, zero, heights, color=color, alpha=0.2, lw=0)


def _name_point(strip: Strip) -> str:
    return f"({', '.join(result_cell(each, FEET).text for each in strip.start)})"
