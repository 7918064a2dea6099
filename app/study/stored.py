"""A study put together from an answer that exists already. Nothing is calculated.

Whatever must be known of what an earlier release stored is here, and nowhere else.
"""

from collections.abc import Callable
from typing import Protocol, cast, runtime_checkable

from app.climate.balance.models import BalanceAnswer
from app.core.errors import InputError
from app.core.models import Answer, Request
from app.core.working import Library, Working
from app.floor.answer import FloorAnswer
from app.floor.request import FloorRequest
from app.plate.answer import AnalysisAnswer
from app.plate.request import AnalysisRequest, OnMound
from app.plate.verification.calculation import Verified
from app.plate.verification.handover import plate_request
from app.plate.verification.request import DesignRequest
from app.site.borings import BoringsAnswer, BoringsRequest
from app.site.calculation import recall_site
from app.site.methods.seasonal import SeasonalAnswer, SeasonalRequest
from app.site.parameters import SiteAnswer, SiteRequest
from app.site.result import SiteResult
from app.slab.answer import EquationsAnswer
from app.slab.design_basis import SoilRecord
from app.slab.inputs import DesignSoil
from app.slab.request import EquationsRequest, OnSite
from app.study.answer import StudyAnswer
from app.study.first_release import is_from_first_release
from app.study.parts import Part, Study, select_part_steps
from app.study.pipeline import AnswerT, Pipeline, RequestT, list_required_parts
from app.study.request import PARTS, FigureRequest


@runtime_checkable
class _HoldsASite(Protocol):
    @property
    def site(self) -> SiteAnswer | None: ...


def recall_study(request: FigureRequest, answer: StudyAnswer, library: Library) -> Study:
    """Return a stored study's parts, each with the request that it was given."""
    study = _StoredPipeline(request, answer, library).run(list_required_parts(request, PARTS))
    study.design = study.design and _in_its_edition(study.design)
    study.analysis = study.analysis and _in_its_edition(study.analysis)
    return study


def recall_run(request: Request, answer: Answer, library: Library) -> Study:
    """Return one calculation of any other kind, as a study of that one part."""
    study, part = Study(answer.units, library), _in_its_edition(Part(request, answer))
    if isinstance(request, OnSite):
        study.edition_is_named = "edition" in request.model_fields_set or request.soil_edition is not None
    match part.request, answer:
        case _, BalanceAnswer() as balance:
            study.climate = Part(request, balance)
        case SiteRequest() | BoringsRequest() as site, SiteAnswer() | BoringsAnswer() as parameters:
            study.site, study.site_result = Part(site, parameters), recall_site(site, parameters, library=library)
        case SeasonalRequest() as section, SeasonalAnswer() as seasons:
            study.seasonal = Part(section, seasons)
        case EquationsRequest() as job, EquationsAnswer() as design:
            study.design = _recall_soil(study, "design", Part(job, design))
        case AnalysisRequest() as model, AnalysisAnswer() as analysis:
            study.analysis = _recall_soil(study, "analysis", Part(model, analysis))
            study.drawn = analysis.plan
        case FloorRequest() as floor, FloorAnswer() as thickness:
            study.floor = Part(floor, thickness)
        case OnSite() | OnMound(), _:
            study.other = _recall_soil(study, "other", part)
        case _:
            study.other = part
    return study


def _recall_soil(study: Study, name: str, part: Part[RequestT, AnswerT]) -> Part[RequestT, AnswerT]:
    """Record the soil that a lone slab was checked for, and return the slab's part."""
    request: Request = part.request
    if isinstance(request, OnSite) and request.site:
        # Release 0.1.0 designed for the normal year, whatever the other years gave.
        normal_year = is_from_first_release(part.answer.versions)
        return study.adopt_own_site(name, part, _recall_own_site(part, study.library), normal_year)
    assert isinstance(request, OnSite | OnMound)
    study.soils[name] = SoilRecord().overridden_by(request.soil)
    return part


def _recall_own_site(part: Part[Request, Answer], library: Library) -> SiteResult:
    request, answer = part.request, part.answer
    if not (isinstance(request, OnSite) and request.site and isinstance(answer, _HoldsASite) and answer.site):
        raise InputError("site", "The stored answer lacks this part of its request.")
    return recall_site(request.site.model_copy(update={"edition": answer.site.edition}), answer.site, library=library)


def _in_its_edition(part: Part[RequestT, AnswerT]) -> Part[RequestT, AnswerT]:
    """Up to release 0.2.0, a slab that named no edition did not take its soil's."""
    if part.request.edition == part.answer.edition:
        return part
    return Part(part.request.model_copy(update={"edition": part.answer.edition}), part.answer)


class _StoredPipeline(Pipeline):
    def __init__(self, request: FigureRequest, stored: StudyAnswer, library: Library) -> None:
        super().__init__(request, Study(stored.units, library))
        self._stored = stored

    def answer(self, name: str, calculate: Callable[[RequestT, Working], AnswerT], request: RequestT) -> AnswerT:
        return cast(AnswerT, self._recall(name, getattr(self._stored, name)))

    def answer_site(self, request: SiteRequest | BoringsRequest) -> SiteResult:
        answer = self._recall("site", self._stored.site)
        request = request.model_copy(update={"edition": answer.edition})
        return recall_site(request, answer, self.study.fill, self.study.library)

    def find_own_site(self, slab: Part[Request, Answer]) -> SiteResult:
        return _recall_own_site(slab, self.study.library)

    def override_soil(self, given: DesignSoil | None, found: SoilRecord | None) -> SoilRecord | None:
        # Release 0.2.0, which stored no `design_values`, gave a slab with any soil of its own nothing from the site.
        stands_alone = given is not None and "design_values" not in self._stored.model_fields_set
        return super().override_soil(given, None if stands_alone else found)

    def answer_design(self, request: DesignRequest, soil: SoilRecord | None) -> Verified:
        design = self._recall("design", self._stored.design)
        if design.verification is None or self.request.analysis:
            return Verified(design)
        soil = soil or SoilRecord.from_site(self.find_own_site(Part(request, design))).overridden_by(request.soil)
        on_plate = plate_request(request, design.slab, soil.values)
        return Verified(design, on_plate, self._recall("analysis", self._stored.analysis))

    def _recall(self, name: str, answer: AnswerT | None) -> AnswerT:
        if answer is None:
            raise InputError("", "The stored answer lacks this part of its request.")
        return answer.model_copy(update={"steps": select_part_steps(name, self._stored.steps or [])})
