"""Suction under the slab's edge, and the mounds that it makes."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from app.core.errors import InputError
from app.core.models import MODES, Mode, in_mode
from app.core.units import FEET, INCHES
from app.report.cells import label_with_unit, name_as_label, show_result
from app.report.document import Figure
from app.report.figures.style import BLUE, INK, MODE_COLORS, RED, legend_beside, shorten_name, to_figure_units
from app.report.ground import list_governing_grounds
from app.site.methods.seasonal import SeasonalAnswer
from app.soil.editions import SOIL_RULES
from app.soil.lift import MoundPoint
from app.soil.mound import MoundAnswer
from app.study.parts import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_SOILSUK = "Derived by Wray's 1978 SOILSUK method; not his printed values."
_ONLY_A_STEP = "The suction is only a step toward y_m, and no forecast of the ground's."
_ENVELOPE = "Unverified: the suction envelope, rebuilt from second-hand sources."
_POWER_LAW = "The mound's shape is Wray's power law."
_DIFFUSION = "Derived: linear diffusion of suction under a yearly cycle; not PTI DC10.5."


@dataclass(frozen=True)
class _Curve:
    name: str
    suction_pf: ArrayLike
    depth: ArrayLike
    color: str
    dashes: str = "-"


def _label_mode(mode: Mode, boring: str) -> str:
    return f"{name_as_label(mode)}, {shorten_name(boring)}" if boring else name_as_label(mode)


def _uses_envelope(study: Study) -> bool:
    part = study.site or study.other
    return part is not None and SOIL_RULES[part.answer.edition].method == "envelope"


def suction_profiles(study: Study) -> Figure:
    """Describe the figure of suction against depth, at the slab's edge and at equilibrium."""
    curves = []
    for each in list_governing_grounds(study):
        (depths, before, after), color = each.suctions(), MODE_COLORS[each.mode]
        curves.append(_Curve(f"{_label_mode(each.mode, each.boring)}: at the edge", after, depths, color))
        if each.case == "post_construction":
            curves.append(_Curve(f"{name_as_label(each.mode)}: when built", before, depths, color, "--"))
        else:
            curves.append(_Curve("Equilibrium, e_m inside the edge", before, depths, INK, "--"))
    if study.other and isinstance(one := study.other.answer, MoundAnswer):
        columns, nodes = one.suction_field.suction_pf, one.suction_field.depth
        curves.append(_Curve(f"{name_as_label(one.mode)}: at the edge", columns[0], nodes, MODE_COLORS[one.mode]))
        curves.append(_Curve("Equilibrium, e_m inside the edge", columns[-1], nodes, INK, "--"))
    if curves:
        return _profile_figure(
            "Suction profiles", _ENVELOPE if _uses_envelope(study) else f"{_SOILSUK} {_ONLY_A_STEP}", curves
        )
    if study.seasonal and not study.site:
        return seasonal_suction(study.seasonal.answer)
    raise InputError("site.layers", "Suction profiles need layers from which y_m is computed, not given.")


def seasonal_suction(answer: SeasonalAnswer) -> Figure:
    """Describe the figure of the diffusion model's wettest and driest suctions."""
    field = answer.suction_field
    edge = int(np.searchsorted(field.distance, 0))
    curves = [
        _Curve(f"{season}, {place}", envelope[column], field.depth, color, dashes)
        for season, envelope, color in (("Driest", field.dry, RED), ("Wettest", field.wet, BLUE))
        for place, column, dashes in (("open ground", 0, ":"), ("under the edge", edge, "-"), ("mid-slab", -1, "--"))
    ]
    return _profile_figure("Seasonal suction envelopes", _DIFFUSION, curves)


def _profile_figure(title: str, note: str, curves: list[_Curve]) -> Figure:
    def draw(canvas: "Canvas") -> None:
        axes, lines = canvas.subplots(), {}
        for curve in curves:
            (lines[curve.name],) = axes.plot(
                curve.suction_pf, to_figure_units(curve.depth, FEET), curve.dashes, c=curve.color
            )
        axes.set(xlabel="Suction (pF)", ylabel=label_with_unit("Depth", FEET))
        axes.set_ylim(max(to_figure_units(curve.depth, FEET).max() for curve in curves), 0)
        axes.grid()
        legend_beside(axes, lines.values(), lines)

    return Figure(title, note, 2.7, draw)


def mounds(study: Study) -> Figure:
    """Describe the figure of the soil's surface in each mode."""
    note = f"{_ENVELOPE} {_POWER_LAW}" if _uses_envelope(study) else _SOILSUK
    if study.other and isinstance(one := study.other.answer, MoundAnswer):
        return _surface_figure("The mound", note, [(one.mode, "", one.e_m, one.y_m, one.profile)])
    if study.site and (surfaces := _site_surfaces(study)):
        return _surface_figure("The mounds", note, surfaces)
    if study.seasonal and not study.site:
        return seasonal_mounds(study.seasonal.answer)
    raise InputError("site.layers", "The mounds need layers from which y_m is computed, not given.")


# The mode, its boring, e_m, y_m and the profile.
Surface = tuple[Mode, str, float, float, list[MoundPoint]]


def _site_surfaces(study: Study) -> list[Surface]:
    site = study.site.answer if study.site else None
    return [
        (mode, study.governors[mode].name, lift.e_m, lift.y_m, points)
        for mode in MODES
        if site and (points := in_mode(site.mounds, mode))
        for lift in [in_mode(site, mode)]
    ]


def seasonal_mounds(answer: SeasonalAnswer) -> Figure:
    """Describe the figure of the soil's surface by the diffusion model."""
    lifts = {mode: in_mode(answer, mode) for mode in MODES}
    surfaces = [(mode, "", lift.e_m, lift.y_m, answer.mounds.surface(mode) or []) for mode, lift in lifts.items()]
    return _surface_figure("Seasonal mounds", _DIFFUSION, surfaces)


def _surface_figure(title: str, note: str, surfaces: list[Surface]) -> Figure:
    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        reach = 1.15 * max(1, *(points[-1].distance for *_, points in surfaces))
        for mode, boring, e_m, y_m, points in surfaces:
            sign, color = -1 if mode == "center_lift" else 1, MODE_COLORS[mode]
            x = to_figure_units([*(point.distance for point in points), reach], FEET)
            y = sign * to_figure_units([point.movement for point in [*points, points[-1]]], INCHES)
            name = f"{_label_mode(mode, boring)}\ne_m {show_result(e_m, FEET)}, y_m {show_result(y_m, INCHES)}"
            axes.plot(x, y, color=color, label=name)
            axes.fill_between(x, y, color=color, alpha=0.1, lw=0)
            axes.axvline(float(to_figure_units(e_m, FEET)), color=color, ls=":", lw=0.8)
        axes.axhline(0, color=INK, lw=0.6)
        axes.set(
            xlabel=label_with_unit("Distance in from the slab's edge", FEET),
            ylabel=label_with_unit("Rise of the soil", INCHES),
        )
        axes.set_xlim(0, float(to_figure_units(reach, FEET)))
        axes.grid()
        legend_beside(axes)

    return Figure(
        title, f"{note} The surface is unloaded, its scale is exaggerated, and dotted lines mark e_m.", 2.6, draw
    )
