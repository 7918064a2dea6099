"""Runs the parts of a study, each on the results of those before it. This is the one place where steps are joined."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from pydantic import ValidationError

from app.climate.balance.monthly import thornthwaite_index
from app.climate.map.lookup import LookupRequest, thornthwaite_lookup
from app.core.calculation import run
from app.core.errors import InputError, field_errors, join_path
from app.core.models import Answer, Request
from app.core.units import speaking
from app.core.working import Library, Working
from app.floor.calculation import floor_design
from app.lab.importing import import_file
from app.plate.analysis import slab_analysis
from app.plate.answer import AnalysisAnswer
from app.plate.model.dxf_outline import OutlineRequest, slab_outline
from app.plate.model.plan import plan_of
from app.plate.verification.answer import DesignAnswer
from app.plate.verification.calculation import analysis_request_of, verified_design
from app.plate.verification.request import DesignRequest
from app.site.borings import BoringsRequest, site_borings
from app.site.parameters import soil_parameters
from app.site.seasonal import seasonal_movement
from app.study.answer import StudyAnswer
from app.study.handover import (
    analysis_request,
    design_request,
    seasonal_request,
    site_request,
    takes_the_climates_index,
)
from app.study.parts import Study, add_part, field_as_sent, steps_within
from app.study.request import PARTS, FigureRequest
from app.study.verdict import findings_of

RequestT = TypeVar("RequestT", bound=Request)
Calculate = Callable[[Any, Working], Answer]
# Gives the answer of the named part: by calculating it, or from a study's answer.
Solve = Callable[[str, Calculate, Request], Answer]


def study_of(request: FigureRequest, library: Library, wanted: Collection[str] = PARTS, explain: bool = True) -> Study:
    # Every part must see the same version of a stored chart.
    study = Study(request.units, cache(library), fresh=True)

    def calculated(name: str, calculate: Calculate, part: Request) -> Answer:
        return run(calculate, part, explain, study.library)

    return _joined(request, study, parts_behind(request, wanted), calculated)


def study_of_answer(request: FigureRequest, answer: StudyAnswer, library: Library, fresh: bool = False) -> Study:
    """The same parts, each with the request that it was given. Nothing is calculated."""

    def recalled(name: str, calculate: Calculate, part: Request) -> Answer:
        found: Answer | None = getattr(answer, name)
        if found is None:
            raise InputError("", "The stored answer lacks this part of its request.")
        return found.model_copy(update={"steps": steps_within(name, answer.steps or [])})

    study = Study(answer.units, library, fresh)
    return _joined(request, study, parts_behind(request, PARTS), recalled)


def parts_behind(request: FigureRequest, wanted: Collection[str]) -> list[str]:
    """The wanted parts that the request has, and those that they take values from, in the order that they run."""
    site, design, analysis = request.site or request.lab, request.design, request.analysis
    present = {name for name in PARTS if getattr(request, name) is not None}
    present |= {name for name, file in (("site", request.lab), ("design", request.plan)) if file}
    needed = present & set(wanted)
    has_own_soil = design is not None and (design.site is not None or design.soil is not None)
    soil_source = "site" if site else "design" if has_own_soil else "seasonal"
    soil_source = "seasonal" if request.design_for == "seasonal" else soil_source
    if analysis and "analysis" in needed:
        needed |= {"design"} if analysis.slab is None or analysis.loads is None else set()
        needed |= {soil_source} if analysis.soil is None and analysis.site is None else set()
    elif "analysis" in wanted and (request.plan or (design and design.verify_by_plate)):
        needed.add("design")
    if design and design.site and not site and "site" in wanted:
        needed.add("design")
    if "design" in needed:
        needed |= {"plan"} if has_own_soil else {"plan", soil_source}
    if request.seasonal and request.seasonal.layers is None and "seasonal" in needed:
        needed.add("site")
    if site and "site" in needed:
        needed |= {"lab", "climate"} if takes_the_climates_index(request) else {"lab"}
    return [name for name in PARTS if name in needed & present]


def _joined(request: FigureRequest, study: Study, parts: list[str], solve: Solve) -> Study:
    study.imports, study.designs_for_seasonal = request.imports, request.design_for == "seasonal"
    study.accepted, study.edition_is_named = request.accepted, request.named_edition is not None

    def add(name: str, calculate: Calculate, part: Request) -> None:
        part = _in_step(part, request)
        with _errors_at(name):
            add_part(study, part, solve(name, calculate, part))

    if request.climate and "climate" in parts:
        add("climate", thornthwaite_index, request.climate)
    if (lab := request.lab) and "lab" in parts:
        add("lab", lambda options, working: import_file(lab.decoded(), options, working), lab)
    if "site" in parts:
        with speaking(request.units):
            site = site_request(request, study)
        with _naming_what_was_sent(study):
            add("site", site_borings if isinstance(site, BoringsRequest) else soil_parameters, site)
    if request.seasonal and "seasonal" in parts:
        add("seasonal", seasonal_movement, seasonal_request(request.seasonal, study))
    if (plan := request.plan) and "plan" in parts:
        with _errors_at("plan"):
            content = plan.decoded()
        options = plan.model_dump(include={"layers", "drawing_units", "candidate"})
        add("plan", slab_outline, OutlineRequest(content=content, **options))
        study.plan_name = plan.name
    if "design" in parts:
        with _errors_at("design"), speaking(request.units):
            design = design_request(request, _edition(request.design, request), study)
        designer = _Designer()
        add("design", designer.design, design)
        found = study.design and study.design.answer
        if isinstance(found, DesignAnswer) and found.verification and not request.analysis:
            add("analysis", designer.analysis, analysis_request_of(_in_step(design, request), found))
            study.analysis_is_plate_check = True
    if request.analysis and "analysis" in parts:
        with _errors_at("analysis"), speaking(request.units):
            analysis = analysis_request(_in_step(request.analysis, request), study)
        add("analysis", slab_analysis, analysis)
    if request.floor and "floor" in parts:
        add("floor", floor_design, request.floor)
    return study


class _Designer:
    """Keeps the last analysis of a design's plate check, so that it need not be solved again to be shown."""

    checked: AnalysisAnswer

    def design(self, request: DesignRequest, working: Working) -> DesignAnswer:
        verified = verified_design(request, working)
        if verified.analysis:
            self.checked = verified.analysis
        return verified.design

    def analysis(self, request: Request, working: Working) -> AnalysisAnswer:
        """Its warnings are the design's already."""
        working.steps += self.checked.steps or []
        return self.checked


def study_for_map(request: FigureRequest) -> Study:
    """Only the lookup, so that the map can be drawn before there are any layers."""
    study, site = Study(request.units), request.site or (request.design.site if request.design else None)
    if site and site.location:
        lookup = LookupRequest.model_construct(units=request.units, **vars(site.location))
        with _errors_at("site.location" if request.site else "design.site.location"):
            add_part(study, lookup, run(thornthwaite_lookup, lookup))
    return study


def study_for_plan(request: FigureRequest, library: Library) -> Study:
    """The design or, without one, the slab of the analysis, which need not be solved to be drawn."""
    try:
        # A drawing must say so if the slab was designed for less than the site gives.
        study = study_of(request, library, ("site", "seasonal", "design"), explain=False)
    except InputError as error:
        if not error.field.startswith(("site", "seasonal")):
            raise
        study = study_of(request, library, ("design",), explain=False)
    if study.design:
        study.findings = findings_of(study)
    elif request.analysis and request.analysis.slab:
        with _errors_at("analysis"), speaking(request.units):
            study.drawn = plan_of(request.analysis.slab, Working())
    return study


@contextmanager
def _errors_at(name: str) -> Iterator[None]:
    """A reader calls whatever it reads `file`; here the file is the part itself."""
    try:
        yield
    except InputError as error:
        raise error.at(join_path(name, "" if error.field == "file" else error.field)) from error
    except ValidationError as error:
        first = field_errors(error)[0]
        raise InputError(join_path(name, first.field), first.message) from error


@contextmanager
def _naming_what_was_sent(study: Study) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(field_as_sent(study, error.field)) from error


def _edition(part: Request | None, whole: FigureRequest) -> Any:
    """The part's own, or else the first that is named."""
    if part and "edition" in part.model_fields_set:
        return part.edition
    return whole.named_edition or whole.edition


def _in_step(part: RequestT, whole: FigureRequest) -> RequestT:
    return part.model_copy(update={"units": whole.units, "edition": _edition(part, whole)})
