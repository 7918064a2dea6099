"""The water balance, and the index map around the site."""

import math
from typing import TYPE_CHECKING

import numpy as np

from app.climate.balance.models import INDICES
from app.climate.map.index_map import grid_at, provenance, window
from app.core.errors import InputError
from app.core.units import INCHES
from app.report.cells import label_with_unit
from app.report.document import Figure
from app.report.figures.style import BLUE, INK, ORANGE, RED, SKY, legend_beside, shorten_name, to_figure_units
from app.study.parts import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_NODES_EACH_WAY, _DEGREES_EACH_WAY = 40, 2.0


def water_balance(study: Study) -> Figure:
    """Describe the figure of each month's precipitation, evapotranspiration, surplus and deficit."""
    if study.climate is None:
        raise InputError("climate", "The water balance needs monthly values: the map holds only the index.")
    answer = study.climate.answer

    def draw(canvas: "Canvas") -> None:
        def monthly(name: str) -> np.ndarray:
            values = [getattr(month, name) for month in answer.water_balance]
            return to_figure_units(np.reshape(values, (-1, 12)).mean(axis=0), INCHES)

        axes, months = canvas.subplots(), np.arange(12)
        axes.bar(months, monthly("surplus"), color=SKY, label="Surplus, S")
        axes.bar(months, -monthly("deficit"), color=ORANGE, label="Deficit, D (drawn down)")
        axes.plot(months, monthly("precipitation"), "o-", color=BLUE, ms=3, label="Precipitation, P")
        axes.plot(months, monthly("potential_evapotranspiration"), "s-", color=RED, ms=3, label="Potential ET, PE")
        axes.plot(months, monthly("storage"), "--", color=INK, lw=0.9, label="Stored at month's end")
        axes.axhline(0, color=INK, lw=0.6)
        axes.set_xticks(months, MONTHS)
        axes.set_ylabel(label_with_unit("Water", INCHES))
        axes.grid(axis="y")
        legend_beside(axes)

    formula = INDICES[answer.formula]
    averaged = f", averaged over {len(answer.years)} years" if len(answer.years) > 1 else ""
    note = (
        f"Thornthwaite's 1948 water balance of the given monthly values{averaged}. "
        f"Index {answer.index:z.1f}, by {formula.source} ({formula.basis})."
    )
    return Figure("Water balance", note, 2.9, draw)


def index_map(study: Study) -> Figure:
    """Describe the map of the Thornthwaite index around the site."""
    site = study.location
    if site is None:
        raise InputError("site.location", "The map needs the site's location.")
    if site.versions.get("index_map") != provenance()["version"]:
        raise InputError("site.location", "The index was read from another version of the map.")

    def draw(canvas: "Canvas") -> None:
        from matplotlib import colormaps

        reach = min(_NODES_EACH_WAY * grid_at(site.latitude, site.longitude).step, _DEGREES_EACH_WAY)
        latitudes, longitudes, index = window(site.latitude, site.longitude, reach, nodes=61)
        axes, levels = canvas.subplots(), _choose_index_contours(index, site.index)
        # White is index 0, whatever the range, so that brown always means dry.
        middles = np.append(levels, 2 * levels[-1] - levels[-2]) - (levels[1] - levels[0]) / 2
        colors = colormaps["BrBG"](np.interp(middles, [-70, 0, 1.2 * max(middles[-1], 60)], [0, 0.5, 1]))
        bands = axes.contourf(longitudes, latitudes, index, levels, colors=colors, extend="both")
        lines = axes.contour(longitudes, latitudes, index, levels, colors=INK, linewidths=0.3, linestyles="solid")
        # Clear of the site's mark, whose own label stands outside the map.
        for label in axes.clabel(lines, fmt="%g", fontsize=6):
            if math.dist(label.get_position(), (site.longitude, site.latitude)) < reach / 8:
                label.set_visible(False)
        name = f"{shorten_name(site.place or 'Site')}: {site.index:z.0f} ± {max(site.uncertainty, 1):.0f}"
        (mark,) = axes.plot(site.longitude, site.latitude, "o", color=RED, mec="white", ms=7)
        axes.legend([mark], [name], loc="lower center", bbox_to_anchor=(0.5, 1), borderaxespad=0.1, handletextpad=0)
        axes.set_aspect(1 / max(math.cos(math.radians(site.latitude)), 0.2))
        axes.set(xlabel="Longitude (°)", ylabel="Latitude (°)")
        axes.locator_params(nbins=5)
        canvas.colorbar(bands, label="Thornthwaite index")

    note = (
        "Derived: kriged from NOAA (1981-2010) and WMO (1991-2020) station normals; not a published map. ± is one "
        "standard error. Coasts are not shown, and blank areas are far from any station."
    )
    return Figure("Thornthwaite index around the site", note, 3.6, draw)


def _choose_index_contours(index: np.ndarray, at_site: float) -> np.ndarray:
    """About ten round values. A few wet peaks must not flatten the rest."""
    low, high = np.nanpercentile(np.append(index, at_site), [2, 95])
    low, high = min(low, at_site), max(high, at_site)
    step = next((step for step in (1, 2, 5, 10, 20, 50, 100, 200) if high - low <= 12 * step), 500)
    return step * np.arange(math.floor(low / step), math.floor(high / step) + 2)
