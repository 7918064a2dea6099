"""Runs the parts of a study, each on the results of those before it. The first steps are a `SitePipeline`'s."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import TypeVar

from pydantic import ValidationError

from app.climate.balance.monthly import thornthwaite_index
from app.climate.map.lookup import LookupRequest, thornthwaite_lookup
from app.core.calculation import complete_answer, run
from app.core.errors import InputError, first_error, join_path
from app.core.models import Answer, Request
from app.core.units import messages_in_units
from app.core.working import Library, Working
from app.floor.calculation import floor_design
from app.plate.analysis import slab_analysis
from app.plate.dxf.outline import OutlineRequest, slab_outline
from app.plate.model.plan import lay_out_plan
from app.plate.verification.calculation import Verified, verified_design
from app.plate.verification.request import DesignRequest
from app.site.borings import BoringsRequest
from app.site.from_lab.doubts import Import, weigh_import
from app.site.from_lab.lab_file import LabFile
from app.site.methods.seasonal import seasonal_movement
from app.site.parameters import SiteRequest
from app.site.pipeline import SitePipeline
from app.site.result import SiteResult
from app.slab.design_basis import SoilRecord
from app.slab.inputs import DesignSoil
from app.study import handover
from app.study.parts import Part, Study, field_as_sent
from app.study.request import PARTS, FigureRequest, StudyDesign
from app.study.verdict import judge_study

RequestT = TypeVar("RequestT", bound=Request)
AnswerT = TypeVar("AnswerT", bound=Answer)
# Called before each step with a phrase for the user, such as "Reading the plan".
Progress = Callable[[str], None]


def run_study(
    request: FigureRequest,
    library: Library,
    wanted: Collection[str] = PARTS,
    explain: bool = True,
    progress: Progress | None = None,
) -> Study:
    """Calculate the wanted parts of a study and those that they rest on. Each keeps its resolved request."""
    # Every part must see the same version of a stored chart.
    study = Study(request.units, cache(library), fresh=True)
    return Pipeline(request, study, explain).run(list_required_parts(request, wanted), progress)


def list_required_parts(request: FigureRequest, wanted: Collection[str]) -> list[str]:
    """Return the wanted parts that the request has, and those that they take values from, in running order."""
    site, design, analysis = request.site or request.lab, request.design, request.analysis
    # A laboratory file implies a site, and a drawing implies a design.
    present = request.sent_parts | {name for name, file in (("site", request.lab), ("design", request.plan)) if file}
    needed = present & set(wanted)
    soil_source = "seasonal" if request.design_for == "seasonal" or not site else "site"
    # Work back from the last part to the first, adding what each takes values from.
    if analysis and "analysis" in needed:
        takes_soil = not analysis.has_whole_soil
        if analysis.slab is None or analysis.loads is None or (takes_soil and not site):
            needed.add("design")
        if takes_soil:
            needed.add(soil_source)
    elif "analysis" in wanted and (request.plan or (design and design.verify_by_plate)):
        needed.add("design")
    if design and design.site and not site and "site" in wanted:
        needed.add("design")
    if "design" in needed:
        needed |= {"plan"} if design and design.has_whole_soil else {"plan", soil_source}
    if request.seasonal and request.seasonal.layers is None and "seasonal" in needed:
        needed.add("site")
    if site and "site" in needed:
        needed |= {"lab", "climate"} if request.takes_the_climates_index else {"lab"}
    return [name for name in PARTS if name in needed & present]


class Pipeline:
    """Each step resolves one part's request from the parts before it, answers it, and keeps both in the study."""

    def __init__(self, request: FigureRequest, study: Study, explain: bool = True) -> None:
        self.request, self.study, self.explain = request, study, explain
        # One for the study's site, and one for a site inside a slab's request.
        self._site, self._own_site = SitePipeline(request.fill), SitePipeline()
        study.imports, study.accepted, study.fill = request.imports, request.accepted, request.fill
        study.designs_for_seasonal = request.design_for == "seasonal"
        study.edition_is_named = request.named_edition is not None

    def run(self, parts: list[str], progress: Progress | None = None) -> Study:
        """Run the named parts in order, and return the study."""
        steps = {
            "climate": (self._balance_water, "Working out the climate's index"),
            "lab": (self._read_lab_file, "Reading the laboratory file"),
            "site": (self._work_out_site, "Working out the soil's movement"),
            "seasonal": (self._model_seasons, "Modelling the seasons"),
            "plan": (self._read_plan, "Reading the plan"),
            "design": (self._design_slab, "Sizing and checking the slab"),
            "analysis": (self._analyse_plate, "Analysing the slab as a plate"),
            "floor": (self._design_floor, "Designing the floor"),
        }
        for name in parts:
            step, doing = steps[name]
            if progress:
                progress(doing)
            with messages_in_units(self.request.units):
                step()
        return self.study

    def _balance_water(self) -> None:
        assert self.request.climate
        self.study.climate = self._solve("climate", thornthwaite_index, self.request.climate)

    def _read_lab_file(self) -> None:
        sent = self.request.lab
        assert sent
        # The file's own units say what a depth with no unit means, whatever the study is answered in.
        options = sent if "units" in sent.model_fields_set else self._inherit(sent)
        with errors_under("lab"):
            file = LabFile(sent.decoded(), options, sent.borings)
        self.study.lab = self._solve("lab", lambda _, working: self._site.read_file(file, working), sent)
        # A stored study's file is not read again.
        self._site.file, self._site.lab = file, self.study.lab.answer

    def _work_out_site(self) -> None:
        study, sent = self.study, handover.prepare_site(self.request, self.study)
        with errors_under("lab"):
            request = self._inherit(self._site.add_borings(sent) if study.lab else sent)
        try:
            site = self.answer_site(request)
        except InputError as error:
            field = "lab" if error.field == "file" else field_as_sent(study, join_path("site", error.field))
            raise error.at(field) from error
        study.site, study.site_result = Part(request, site.answer), site

    def _model_seasons(self) -> None:
        assert self.request.seasonal
        request = handover.prepare_seasons(self.request.seasonal, self.study)
        self.study.seasonal = self._solve("seasonal", seasonal_movement, request)

    def _read_plan(self) -> None:
        plan = self.request.plan
        assert plan
        with errors_under("plan"):
            options = plan.model_dump(include={"layers", "drawing_units", "candidate"})
            request = OutlineRequest(content=plan.decoded(), **options)
        self.study.plan, self.study.plan_name = self._solve("plan", slab_outline, request), plan.name

    def _design_slab(self) -> None:
        study, sent = self.study, self._inherit(self.request.design or StudyDesign())
        soil = None if sent.site else self.override_soil(sent.soil, study.found_soil)
        with errors_under("design"):
            request = handover.prepare_design(sent, soil, study)
            verified = self.answer_design(request, soil)
        study.design = self._record_origins("design", Part(request, verified.design), soil)
        if verified.analysis and verified.analysis_request and not self.request.analysis:
            # The plate check serves as the study's analysis. The design already carries its warnings.
            check = Part(verified.analysis_request, verified.analysis.model_copy(update={"warnings": []}))
            study.assumed["analysis"], study.analysis_is_plate_check = study.assumed["design"], True
            study.analysis = self._record_origins("analysis", check, study.soils["design"])
            study.drawn = verified.analysis.plan

    def _analyse_plate(self) -> None:
        assert self.request.analysis
        study, sent = self.study, self._inherit(self.request.analysis)
        soil = None if sent.site else self.override_soil(sent.soil, study.found_soil)
        if sent.site is None and sent.soil is None and not (study.site or study.designs_for_seasonal):
            soil = study.soils.get("design", soil)
        with errors_under("analysis"):
            request = handover.prepare_analysis(sent, soil, study)
        part = self._solve("analysis", partial(slab_analysis, pipeline=self._own_site), request)
        study.analysis = self._record_origins("analysis", part, soil)
        study.drawn = study.analysis.answer.plan

    def _design_floor(self) -> None:
        assert self.request.floor
        self.study.floor = self._solve("floor", floor_design, self.request.floor)

    def _record_origins(
        self, name: str, slab: Part[RequestT, AnswerT], soil: SoilRecord | None
    ) -> Part[RequestT, AnswerT]:
        """Keep the soil that a slab was checked for, and return its part with the assumed steps marked.

        `soil` is None for a slab that has its own site.
        """
        if self.study.assumed[name] and slab.steps:
            slab = slab.with_steps(handover.mark_assumed_steps(slab.steps, self.study.assumed[name]))
        if soil is None:
            return self.study.adopt_own_site(name, slab, self.find_own_site(slab))
        self.study.soils[name] = soil
        return slab

    def _inherit(self, part: RequestT) -> RequestT:
        """A part takes the study's units, and the first edition that is named unless it names its own."""
        named = part.edition if "edition" in part.model_fields_set else self.request.named_edition
        return part.model_copy(update={"units": self.request.units, "edition": named or self.request.edition})

    def _solve(
        self, name: str, calculate: Callable[[RequestT, Working], AnswerT], sent: RequestT
    ) -> Part[RequestT, AnswerT]:
        request = self._inherit(sent)
        with errors_under(name):
            return Part(request, self.answer(name, calculate, request))

    # The methods below do the calculating. `study/stored.py` overrides them to reuse a stored answer.

    def answer(self, name: str, calculate: Callable[[RequestT, Working], AnswerT], request: RequestT) -> AnswerT:
        """Answer the named part, as its own route would."""
        return run(calculate, request, self.explain, self.study.library)

    def answer_site(self, request: SiteRequest | BoringsRequest) -> SiteResult:
        """Work out the site, and find which of the files' doubts could make its movement wrong."""
        study, working = self.study, Working(self.explain, self.study.library)
        site = self._site.work_out(request, working)
        study.import_warnings = self._site.file_warnings
        for file in study.imports:
            earlier = Import(file.warnings, file.doubts, same_boring_names=not file.edited)
            study.import_warnings += [replace(each, fields=()) for each in weigh_import(earlier, site, study.library)]
        return replace(site, answer=complete_answer(site.answer, request, working))

    def find_own_site(self, slab: Part[Request, Answer]) -> SiteResult:
        """Return the site inside the request of the slab that has just been answered."""
        assert self._own_site.site
        return self._own_site.site

    def override_soil(self, given: DesignSoil | None, found: SoilRecord | None) -> SoilRecord | None:
        """Return the soil that the study found, with any values given for the slab in place of its own."""
        return (found or SoilRecord()).overridden_by(given) if given else found

    def answer_design(self, request: DesignRequest, soil: SoilRecord | None) -> Verified:
        """Design the slab. Its plate analysis is kept, so that it is not solved again."""
        working = Working(self.explain, self.study.library)
        verified = verified_design(request, working, self._own_site)
        return replace(verified, design=complete_answer(verified.design, request, working))


def prepare_map_study(request: FigureRequest) -> Study:
    """Look up only the site's place, so that the map can be drawn before there are any layers."""
    study, site = Study(request.units), request.site or (request.design.site if request.design else None)
    if site and site.location:
        lookup = LookupRequest.model_construct(units=request.units, **vars(site.location))
        with errors_under("site.location" if request.site else "design.site.location"):
            study.other = Part(lookup, run(thornthwaite_lookup, lookup))
    return study


def prepare_plan_study(request: FigureRequest, library: Library) -> Study:
    """Run the design or, without one, lay out the slab of the analysis, which need not be solved to be drawn."""
    try:
        # A drawing must say so if the slab was designed for less than the site gives.
        study = run_study(request, library, ("site", "seasonal", "design"), explain=False)
    except InputError as error:
        if not error.field.startswith(("site", "seasonal")):
            raise
        study = run_study(request, library, ("design",), explain=False)
    if study.design:
        study.findings = judge_study(study)
    elif request.analysis and request.analysis.slab:
        with errors_under("analysis"), messages_in_units(request.units):
            study.drawn = lay_out_plan(request.analysis.slab, Working())
        study.drawn_supports = request.analysis.supports  # type: ignore[attr-defined]
        study.drawn_loads = request.analysis.loads
    return study


@contextmanager
def errors_under(name: str) -> Iterator[None]:
    """Put a part's name before the field of an error. An error in a reader's `file` is one in the part itself."""
    try:
        yield
    except (InputError, ValidationError) as error:
        first = first_error(error)
        raise first.at(join_path(name, "" if first.field == "file" else first.field)) from error
