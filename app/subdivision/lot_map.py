"""The map of a subdivision's lots, by plan and type."""

import math
from typing import TYPE_CHECKING, Any

from app.core.units import FEET
from app.report.cells import label_with_unit
from app.report.document import Figure
from app.report.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    legend_beside,
    shorten_name,
    to_figure_units,
)
from app.subdivision.answer import SubdivisionAnswer

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MOST_NAMED_ON_MAP = 80


def map_lots(answer: SubdivisionAnswer) -> list[Figure]:
    """Return the map, or nothing unless the lots lie at two places or more."""
    on_grid = [(lot, lot.easting, lot.northing) for lot in answer.lots if None not in (lot.easting, lot.northing)]
    placed = on_grid or [
        (lot, lot.longitude, lot.latitude) for lot in answer.lots if None not in (lot.longitude, lot.latitude)
    ]
    if len({(x, y) for _, x, y in placed}) < 2:
        return []

    def draw(canvas: "Canvas") -> None:
        axes, plans = canvas.subplots(), [plan.name for plan in answer.plans]
        colors = (SKY, GREEN, ORANGE, RED, PURPLE, BLUE, GREY)
        styles: dict[str, dict[str, Any]] = {
            each.name: {
                "marker": "osD^vP"[plans.index(each.plan) % 6],
                "color": colors[(ord(each.name[-1]) - ord("A")) % 7],
            }
            for each in answer.types
        }
        for name, style in [*styles.items(), (None, {"marker": "x", "color": INK})]:
            if own := [
                (lot.name, *(to_figure_units([x or 0, y or 0], FEET) if on_grid else (x, y)))
                for lot, x, y in placed
                if lot.type == name
            ]:
                _, xs, ys = zip(*own, strict=True)
                axes.scatter(xs, ys, s=24, label=shorten_name(name or "Stands apart"), **style)
                for label, x, y in own if len(placed) <= _MOST_NAMED_ON_MAP else []:
                    axes.annotate(shorten_name(label), (x, y), (3, 4), textcoords="offset points", fontsize=6)
        axes.set_aspect(1 if on_grid else 1 / max(math.cos(math.radians(placed[0][2] or 0)), 0.01), "datalim")
        names = (
            [label_with_unit(each, FEET) for each in ("Easting", "Northing")] if on_grid else ["Longitude", "Latitude"]
        )
        axes.set(xlabel=names[0], ylabel=names[1])
        axes.margins(0.08)
        axes.locator_params(nbins=5)
        legend_beside(axes)

    note = f"The {len(placed):,} lots whose coordinates were read. A shape is a plan, and a color a type."
    return [Figure("Map of the lots", note, 4.0, draw)]
