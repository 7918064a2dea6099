"""The foundation plan as pages of a report: plan, details, schedules and notes, drawn to scale."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from app.report.document import Figure
from app.report.figures.style import BLUE, GREEN, GREY, INK, PURPLE, RED
from app.report.foundation.sheets import LETTER, WIDTH, arrange_sheets
from app.report.foundation.view import Dimension, DrawingView
from app.report.layout import CAPITAL_HEIGHT
from app.report.slab_plan import designed_plan
from app.study.parts import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_POINTS = 72 * LETTER / CAPITAL_HEIGHT
# In inches: the room beside a sheet, and under it for its note.
_SIDE, _FOOT = 0.04, 0.2
_PENS: dict[str, dict[str, Any]] = {
    "OUTLINE": {"color": INK, "lw": 1.1},
    "OPENINGS": {"color": INK, "lw": 1.1},
    "RIBS": {"color": INK, "lw": 0.45, "ls": (0, (5, 2))},
    "TENDONS-SLAB": {"color": BLUE, "lw": 0.4},
    "TENDONS-RIB": {"color": RED, "lw": 0.5},
    "BARS": {"color": GREEN, "lw": 0.8},
    "RIB-BARS": {"color": GREEN, "lw": 0.4},
    "REGIONS": {"color": PURPLE, "lw": 0.8, "ls": (0, (6, 1.5, 1, 1.5))},
    "SUPPORTS": {"color": INK, "lw": 1.0},
    "WALLS": {"color": GREY, "lw": 1.8},
    "LOADED-AREAS": {"color": GREY, "lw": 0.8, "ls": (0, (1, 1.5))},
    "SECTION-DEEPENED": {"color": INK, "lw": 0.6, "ls": (0, (3, 2))},
    "SCALE": {"color": INK, "lw": 0.4},
    "SECTION": {"color": INK, "lw": 0.9},
    "SECTION-SLAB-TENDONS": {"color": BLUE, "lw": 0.7},
    "SECTION-RIB-TENDONS": {"color": RED, "lw": 0.7},
    "SECTION-NOTES": {"color": INK, "lw": 0.3},
    "SCHEDULE": {"color": GREY, "lw": 0.4},
    "DIMENSIONS": {"color": GREY, "lw": 0.3},
}


def foundation_sheets(study: Study, joined: bool = False, fill_by_lot: Sequence[float] = ()) -> list[Figure]:
    """Describe each sheet of the foundation plan; or, if `joined`, one figure with each sheet under the last."""
    plan = replace(designed_plan(study), fill_by_lot=fill_by_lot)
    scale, sheets = arrange_sheets(plan)
    turned = f" Turned {abs(plan.grid_angle):.1f}° to stand square." if plan.grid_angle else ""
    # The sheet's foot has room for one line.
    note = f"The plan is at {scale} when printed at full size; details are not to scale. Ribs are dashed.{turned}"
    if joined:
        for sheet in sheets[1:]:
            shift = (0, min(view.bounds[1] for view in sheets[0]) - 4)
            sheets[0] += [view.moved(1, shift) for view in sheet]
    first = _describe_sheet("Foundation plan", note, sheets[0])
    return [
        first,
        *(_describe_sheet("Foundation plan, continued", "Not to scale.", each) for each in sheets[1:] if not joined),
    ]


def foundation_plan(study: Study) -> Figure:
    """Describe the whole foundation plan as one figure."""
    return foundation_sheets(study, joined=True)[0]


def _describe_sheet(title: str, note: str, views: list[DrawingView]) -> Figure:
    depth = -min(view.bounds[1] for view in views)

    def draw(canvas: "Canvas") -> None:
        wide, high = canvas.get_size_inches()
        axes = canvas.add_axes((_SIDE / wide, _FOOT / high, WIDTH * LETTER / wide, depth * LETTER / high))
        axes.set(xlim=(0, WIDTH), ylim=(-depth, 0))
        axes.set_axis_off()
        for view in views:
            _draw_view(axes, view)

    return Figure(title, note, depth * LETTER + _FOOT, draw, true_width=WIDTH * LETTER + 2 * _SIDE)


def _draw_view(axes: "Axes", view: DrawingView) -> None:
    from matplotlib.collections import PolyCollection

    lines: dict[str, list[Any]] = {}
    for stroke in view.strokes:
        if not stroke.filled and stroke.layer != "RIB-CENTERLINES":
            lines.setdefault(stroke.layer, []).append(stroke.points + stroke.points[:1] * stroke.closed)
    lines["DIMENSIONS"] = [line for dimension in view.dimensions for line in _dimension_lines(dimension)]
    for layer, drawn in lines.items():
        if drawn:
            xy = np.array([point for line in drawn for point in (*line, (np.nan, np.nan))])
            axes.plot(*xy.T, clip_on=False, **_PENS.get(layer, _PENS["SECTION-NOTES"]))
    filled = [stroke for stroke in view.strokes if stroke.filled]
    colors = [
        _PENS[stroke.layer]["color"] if "TENDONS" in stroke.layer or stroke.layer == "BARS" else INK
        for stroke in filled
    ]
    shapes = PolyCollection([stroke.points for stroke in filled], fc=colors, lw=0, clip_on=False, zorder=3)
    axes.add_collection(shapes, autolim=False)
    for label in view.texts:
        # From the middle of the capitals to their base line.
        x, y = label.at + 0.5 * view.letter * np.array(
            [np.sin(np.radians(label.angle)), -np.cos(np.radians(label.angle))]
        )
        text = axes.text(x, y, label.text, ha=label.align, rotation=label.angle, rotation_mode="anchor", color=INK)
        text.set(
            size=_POINTS * view.letter * (1.15 if label.heading else 1), weight="bold" if label.heading else "normal"
        )
        if label.masked:
            text.set(bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.4}, zorder=4)


def _dimension_lines(dimension: Dimension) -> list[Any]:
    """The line, and at each end a tick and a short witness line."""
    ends = np.array(dimension.line)
    lines: list[Any] = [ends]
    for end, point in zip(ends, (dimension.start, dimension.end), strict=True):
        reach = np.subtract(point, end)
        toward = reach / max(np.hypot(*reach), 1e-9)
        lines += [[end - 0.45, end + 0.45], [end - 0.7 * toward, point - 0.3 * toward]]
    return lines
