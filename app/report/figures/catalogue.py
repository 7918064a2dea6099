"""The figures that can be asked for on their own, and the parts of a request that each needs."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Literal, get_args

from app.core.calculation import run
from app.core.errors import InputError
from app.core.models import MODES, Answer, Mode, Request
from app.core.units import messages_in_units
from app.core.working import Library, empty_library
from app.report.document import Figure
from app.report.figures import climate, floor, foundation, movement, plan, plate, samples, soil_comparison
from app.report.figures.boring_log import boring_log
from app.site.methods import comparison
from app.study.answer import StudyAnswer
from app.study.evidence.methods import isolate_boring
from app.study.parts import Study
from app.study.pipeline import prepare_map_study, prepare_plan_study, run_study
from app.study.request import FigureRequest, StudyRequest
from app.study.stored import recall_run, recall_study
from app.study.verdict import judge_study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

FigureName = Literal[
    "water-balance",
    "index-map",
    "boring-log",
    "mineral-chart",
    "plasticity-chart",
    "suction-profiles",
    "mounds",
    "soil-comparison",
    "plan",
    "foundation-plan",
    "deflection",
    "pressure",
    "strip-moments",
    "floor-loads",
]


def _soil_comparison(study: Study) -> Figure:
    if study.other and isinstance(study.other.answer, comparison.SoilComparison):
        return soil_comparison.soil_comparison(study.other.answer)
    if not (study.site_result and any(boring.layers for boring in study.profiles)):
        raise InputError("site.layers", "The comparison needs a boring's layers.")
    request = isolate_boring(study.site_result, study.governors["center_lift"])
    return soil_comparison.soil_comparison(run(comparison.soil_comparison, request, library=study.library))


_FIGURES: dict[str, tuple[str, Callable[[Study], Figure]]] = {
    "water-balance": ("climate", climate.water_balance),
    "index-map": ("site", climate.index_map),
    "boring-log": ("site", boring_log),
    "mineral-chart": ("site", samples.mineral_chart),
    "plasticity-chart": ("site", samples.plasticity_chart),
    "suction-profiles": ("site", movement.suction_profiles),
    "mounds": ("site", movement.mounds),
    "soil-comparison": ("site", _soil_comparison),
    "plan": ("design", plan.plan),
    "foundation-plan": ("design", foundation.foundation_plan),
    "floor-loads": ("floor", floor.floor_loads),
}
PLATE_FIGURES = {"deflection": plate.deflection, "pressure": plate.pressure, "strip-moments": plate.strip_moments}


def _list_needed_parts(name: FigureName, request: FigureRequest) -> tuple[str]:
    """Without a site, the soil's figures are of the seasonal model."""
    part = "analysis" if name in PLATE_FIGURES else _FIGURES[name][0]
    has_site = request.site or request.lab or (request.design and request.design.site)
    return ("seasonal" if part == "site" and not has_site else part,)


def describe_figure(name: FigureName, request: FigureRequest, library: Library, mode: Mode | None = None) -> Figure:
    """Work out only the parts of a request that the named figure needs, and describe that figure."""
    _refuse_needless_mode(name, mode)
    if name in ("plan", "foundation-plan"):
        study = prepare_plan_study(request, library)
    elif name == "index-map":
        study = prepare_map_study(request)
    else:
        study = run_study(request, library, _list_needed_parts(name, request), explain=False)
    return _describe(name, study, mode)


def figure_if_possible(describe: Callable[[Study], Figure], study: Study) -> list[Figure]:
    """Return a list of the one figure, or an empty list where the study lacks what that figure needs."""
    try:
        return [describe(study)]
    except InputError:
        return []


def list_figures(request: Request, answer: Answer, library: Library = empty_library) -> list[FigureName]:
    """Name the figures that `draw_figure` can draw of this answer."""
    study, names = _recall_study(request, answer, library), []
    for name in get_args(FigureName):
        with suppress(InputError):
            _describe(name, study, None)
            names.append(name)
    return names


def draw_figure(
    name: str, request: Request, answer: Answer, mode: Mode | None = None, library: Library = empty_library
) -> "Canvas":
    """Draw one figure of any calculation's answer, in the answer's units, as a Matplotlib figure.

    `answer` is as the calculation gave it, with US values in its attributes. A plate's figures take a `mode`.
    """
    from app.report.figures.canvas import draw_canvas

    if name not in (names := list_figures(request, answer, library)):
        raise InputError("name", f"This answer can draw {', '.join(names)}." if names else "This answer has no figure.")
    if mode not in (None, *MODES):
        raise InputError("mode", f"Must be {' or '.join(MODES)}.")
    _refuse_needless_mode(name, mode)
    return draw_canvas(_describe(name, _recall_study(request, answer, library), mode), answer.units)


def _recall_study(request: Request, answer: Answer, library: Library) -> Study:
    if isinstance(request, StudyRequest) and isinstance(answer, StudyAnswer):
        study = recall_study(request, answer, library)
        study.findings = answer
    else:
        study = recall_run(request, answer, library)
        study.findings = judge_study(study)
    return study


def _refuse_needless_mode(name: str, mode: Mode | None) -> None:
    if mode and name not in PLATE_FIGURES:
        raise InputError("mode", f"Only {', '.join(PLATE_FIGURES)} take a mode.")


def _describe(name: str, study: Study, mode: Mode | None) -> Figure:
    with messages_in_units(study.units):
        return PLATE_FIGURES[name](study, mode) if name in PLATE_FIGURES else _FIGURES[name][1](study)
