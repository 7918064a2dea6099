"""Every soil method on one boring, as bars."""

from typing import TYPE_CHECKING

from app.core.models import MODES, in_mode
from app.core.units import FEET, INCHES, Quantity
from app.report.cells import label_with_unit, name_as_label, result_cell
from app.report.document import Figure
from app.report.figures.style import GREY, MODE_COLORS, legend_beside, to_figure_units
from app.site.methods.comparison import SoilComparison, SoilMethodRow
from app.site.movement.lifts import Lifts, OtherLifts
from app.soil.envelope.cases import SUCTION_CASES, name_suction_case

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

METHOD_NAMES = {"sogad": "SOGAD's effective swell", "heave": "Free-field heave"}
_BAR = 0.38


def named_lifts(answer: SoilComparison) -> dict[str, Lifts | OtherLifts | SoilMethodRow]:
    """Return e_m and y_m of each edition that could be applied, and of both suction cases, by name."""
    found: dict[str, Lifts | OtherLifts | SoilMethodRow] = {}
    for row in answer.methods:
        if row.suction_cases:
            for case in SUCTION_CASES:
                name = f"{row.method}, {name_suction_case(case)}{' (applies)' if case == row.suction_case else ''}"
                found[name] = row.suction_cases.in_case(case)
        elif row.center_lift:
            found[row.method] = row
    return found


def swells(answer: SoilComparison) -> dict[str, float]:
    """Return the effective swell and the heave, where they were found, by name."""
    values = {row.method: row.heave if row.method == "heave" else row.effective_swell for row in answer.methods}
    return {METHOD_NAMES[method]: value for method, value in values.items() if value is not None}


def soil_comparison(answer: SoilComparison) -> Figure:
    """Describe the bar chart of every soil method on one boring."""
    lifts, others = named_lifts(answer), swells(answer)

    def draw(canvas: "Canvas") -> None:
        movement, distance = canvas.subplots(1, 2, sharey=True, width_ratios=(3, 2))
        for mode, offset in zip(MODES, (-_BAR / 2, _BAR / 2), strict=True):
            rows = {row + offset: lift for row, each in enumerate(lifts.values()) if (lift := in_mode(each, mode))}
            at, found = list(rows), rows.values()
            _draw_bar_chart(movement, at, [lift.y_m for lift in found], INCHES, MODE_COLORS[mode], name_as_label(mode))
            _draw_bar_chart(distance, at, [lift.e_m for lift in found], FEET, MODE_COLORS[mode], "")
        _draw_bar_chart(
            movement, [len(lifts) + row for row in range(len(others))], list(others.values()), INCHES, GREY, "Not y_m"
        )
        movement.set_yticks(range(len(lifts) + len(others)), [*lifts, *others])
        movement.invert_yaxis()
        for axes, title in (
            (movement, label_with_unit("y_m, swell or heave", INCHES)),
            (distance, label_with_unit("e_m", FEET)),
        ):
            axes.set_xlabel(title)
            axes.margins(x=0.25)
            axes.set_xlim(left=0)
            axes.tick_params(left=False)
        legend_beside(distance, *movement.get_legend_handles_labels())

    note = "One boring in a normal year. pti-2008 is rebuilt from second-hand sources."
    return Figure("The soil methods side by side", note, 1.0 + 0.36 * (len(lifts) + len(others)), draw)


def _draw_bar_chart(
    axes: "Axes", at: list[float], values: list[float], quantity: Quantity, color: str, name: str
) -> None:
    if values:
        bars = axes.barh(at, to_figure_units(values, quantity), _BAR, color=color, label=name)
        axes.bar_label(bars, [result_cell(value, quantity).text for value in values], padding=2, fontsize="small")
