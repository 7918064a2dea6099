"""The plate analysis: deflection, soil pressure and the moments in the design strips."""

from typing import TYPE_CHECKING

import numpy as np

from app.core.errors import InputError
from app.core.units import FEET, INCHES, KIP_FEET_PER_FOOT, PSF
from app.plate.answer import AnalysisAnswer, ModeResult, SettlementResult, Strip
from app.report.cells import label_with_unit, show_result, spell_out
from app.report.document import Figure
from app.report.figures.plan import draw_concrete, height_for
from app.report.figures.style import GREY, INK, MODE_COLORS, to_figure_units
from app.report.slab_plan import analysed_plan
from app.slab.checks.ratio import Case
from app.slab.shape.outline import DIRECTIONS
from app.study.parts import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas
    from matplotlib.tri import Triangulation

_DERIVED = "Derived: finite elements."


def _get_analysed_case(study: Study, mode: Case | None) -> tuple[AnalysisAnswer, Case, ModeResult]:
    """Without a mode, the first that was analysed."""
    if study.analysis is None:
        raise InputError("analysis", "This figure needs a plate analysis. Ask for one with the design.")
    answer = study.analysis.answer
    cases = answer.cases
    mode = mode or next(iter(cases))
    if mode not in cases:
        raise InputError(
            f"analysis.soil.{mode}", "This mode was not analysed: name it in the soil, or ask for the other."
        )
    return answer, mode, cases[mode]


def _require_mesh(answer: AnalysisAnswer) -> None:
    if not answer.mesh.x:
        raise InputError("analysis.mesh_fields", "This figure needs the fields on the mesh, which were left out.")


def _triangulate(answer: AnalysisAnswer, found: ModeResult) -> "Triangulation":
    from matplotlib.tri import Triangulation

    mesh = found.mesh if isinstance(found, SettlementResult) else answer.mesh
    return Triangulation(to_figure_units(mesh.x, FEET), to_figure_units(mesh.y, FEET), mesh.triangles)


def _choose_contours(low: float, high: float, least_range: float) -> np.ndarray:
    """Round values. A field that is level but for rounding must not be drawn as hills."""
    from matplotlib.ticker import MaxNLocator

    return np.asarray(MaxNLocator(12, steps=[1, 2, 5, 10]).tick_values(low, max(high, low + least_range)))


def deflection(study: Study, mode: Case | None) -> Figure:
    """Describe the contours of the plate's deflection in one mode."""
    answer, mode, found = _get_analysed_case(study, mode)
    _require_mesh(answer)
    slab = analysed_plan(study)

    def draw(canvas: "Canvas") -> None:
        axes, mesh, values = (
            canvas.subplots(),
            _triangulate(answer, found),
            to_figure_units(found.fields.deflection, INCHES),
        )
        levels = _choose_contours(values.min(), values.max(), float(to_figure_units(0.01, INCHES)))
        reach = np.abs(levels).max() * 1.15
        bands = axes.tricontourf(mesh, values, levels=levels, cmap="RdBu_r", vmin=-reach, vmax=reach)
        axes.tricontour(mesh, values, levels=levels, colors=INK, linewidths=0.2, linestyles="solid")
        draw_concrete(axes, slab, "none")
        axes.plot(*to_figure_units(found.max_deflection_at, FEET), "o", color=INK, mec="white", ms=6)
        canvas.colorbar(bands, label=label_with_unit("Downward", INCHES))

    note = (
        f"{_DERIVED} The dot marks the largest movement, {show_result(found.max_deflection, INCHES)}. From the highest "
        f"point to the lowest is {show_result(found.differential_deflection, INCHES)}."
    )
    return Figure(f"Deflection, {spell_out(mode)}", note, height_for(slab, 5.2) - 0.2, draw)


def pressure(study: Study, mode: Case | None) -> Figure:
    """Describe the contours of the soil's pressure in one mode."""
    answer, mode, found = _get_analysed_case(study, mode)
    _require_mesh(answer)
    slab = analysed_plan(study)

    def draw(canvas: "Canvas") -> None:
        axes, values = canvas.subplots(), to_figure_units(found.fields.pressure, PSF)
        levels = _choose_contours(0, values.max(), float(to_figure_units(10, PSF)))
        # Just above zero, so that what has no contact stays white.
        levels[0] = levels[1] * 1e-4
        shades = {"cmap": "YlOrBr", "vmin": -0.15 * levels[-1], "vmax": levels[-1]}
        bands = axes.tricontourf(_triangulate(answer, found), values, levels=levels, **shades)
        draw_concrete(axes, slab, "none")
        canvas.colorbar(bands, label=label_with_unit("Soil pressure", PSF), ticks=levels[2::2], format="{x:,g}")

    raised = " The raised edge's line reaction is not shown." if found.edge_displacement is not None else ""
    note = (
        f"{_DERIVED} White has no contact; {found.contact_percent:.0f} % of the slab rests on the soil. The peak, "
        f"{show_result(found.max_pressure, PSF)}, is local and is not a bearing pressure to design on.{raised}"
    )
    return Figure(f"Soil pressure, {spell_out(mode)}", note, height_for(slab, 5.2) - 0.1, draw)


def strip_moments(study: Study, mode: Case | None) -> Figure:
    """Describe the figure that lays the moments of one mode's strips over each other."""
    _, mode, found = _get_analysed_case(study, mode)

    def draw(canvas: "Canvas") -> None:
        for axes, direction in zip(canvas.subplots(1, 2, sharey=True), DIRECTIONS, strict=True):
            axes.set_title(f"{direction.capitalize()} way", loc="left")
            if strips := [strip for strip in found.strips if strip.direction == direction]:
                _draw_moments(axes, strips, MODE_COLORS["center_lift" if mode == "center_lift" else "edge_lift"])
        canvas.axes[0].set_ylabel(label_with_unit("Moment", KIP_FEET_PER_FOOT))

    note = (
        f"{_DERIVED} Moments in the concrete, prestress included; positive puts the bottom in tension. Each line is "
        "one design strip, and the one with the largest moment is in color."
    )
    return Figure(f"Strip moments, {spell_out(mode)}", note, 2.9, draw)


def _draw_moments(axes: "Axes", strips: list[Strip], color: str) -> None:
    worst = max(strips, key=lambda strip: round(max(map(abs, strip.sections.moment)), 4))
    run = np.abs(np.subtract(worst.end, worst.start))
    along = int(run.argmax())
    for strip in strips:
        share = (strip.end[along] - strip.start[along]) / np.hypot(*np.subtract(strip.end, strip.start))
        places = to_figure_units(strip.start[along] + share * np.array(strip.sections.distance), FEET)
        moments = to_figure_units(strip.sections.moment, KIP_FEET_PER_FOOT)
        shade, width, layer = (color, 1.3, 3) if strip is worst else (GREY, 0.5, 2)
        axes.plot(places, moments, color=shade, lw=width, zorder=layer)
    peak = show_result(max(worst.sections.moment, key=abs), KIP_FEET_PER_FOOT)
    axes.set_title(
        f"{peak} on {'yx'[along]} = {show_result(worst.start[1 - along], FEET)}", loc="right", color=color, size=7.5
    )
    axes.axhline(0, color=INK, lw=0.6)
    axes.set_xlabel(label_with_unit("xy"[along], FEET))
    axes.grid()
