"""The parts of a study: each request with its answer. Nothing here calculates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, Protocol, TypeVar, runtime_checkable

from app.climate.balance.models import BalanceAnswer
from app.climate.map.lookup import LookupAnswer
from app.core.errors import FieldError, join_path
from app.core.models import Answer, Basis, Request, Step
from app.core.notices import Occurrence
from app.core.units import Units
from app.core.working import Library, empty_library
from app.floor.answer import FloorAnswer
from app.floor.request import FloorRequest
from app.lab.models import LabImport
from app.plate.answer import AnalysisAnswer, Plan
from app.plate.model.dxf_outline import OutlineAnswer
from app.plate.request import AnalysisRequest
from app.plate.verification.answer import DesignAnswer, Verification
from app.site.borings import BoringsAnswer, BoringsRequest, GoverningBorings
from app.site.layers import Layer
from app.site.lifts import Lifts
from app.site.parameters import SiteAnswer, SiteRequest
from app.site.seasonal import SeasonalAnswer, SeasonalRequest
from app.slab.answer import EquationsAnswer
from app.slab.checks.ratio import Check
from app.slab.inputs import DesignSoil
from app.slab.request import EquationsRequest, OnSite
from app.study.acceptance import Acceptance
from app.study.answer import Findings
from app.study.attachments import EarlierImport, StudyLabFile
from app.study.fill import SelectFill
from app.study.request import PARTS

FIRST_RELEASE = "0.1.0"
RequestT = TypeVar("RequestT", bound=Request, covariant=True)
AnswerT = TypeVar("AnswerT", bound=Answer, covariant=True)


@runtime_checkable
class _Checked(Protocol):
    """The answer of a slab, a floor or a rib strip."""

    @property
    def checks(self) -> Sequence[Check]: ...


@runtime_checkable
class _Judged(Protocol):
    @property
    def passes(self) -> bool | None: ...


@dataclass(frozen=True)
class Part(Generic[RequestT, AnswerT]):
    request: RequestT
    answer: AnswerT

    @property
    def steps(self) -> list[Step]:
        return self.answer.steps or []

    @property
    def checks(self) -> Sequence[Check]:
        return self.answer.checks if isinstance(self.answer, _Checked) else []

    @property
    def fails(self) -> bool:
        return isinstance(self.answer, _Judged) and self.answer.passes is False


@dataclass(frozen=True)
class Profile:
    """One boring. `path` starts the `field` of each of its steps; a site's only boring has neither it nor a name."""

    name: str
    path: str
    layers: list[Layer]
    answer: SiteAnswer | None
    error: FieldError | None = None


@dataclass
class Study:
    units: Units
    library: Library = empty_library
    # Whether the answers were worked out just now. A stored answer is never added to by calculating.
    fresh: bool = False
    climate: Part[Request, BalanceAnswer] | None = None
    lab: Part[StudyLabFile, LabImport] | None = None
    site: Part[SiteRequest | BoringsRequest, SiteAnswer | BoringsAnswer] | None = None
    seasonal: Part[SeasonalRequest, SeasonalAnswer] | None = None
    plan: Part[Request, OutlineAnswer] | None = None
    design: Part[EquationsRequest, EquationsAnswer] | None = None
    analysis: Part[AnalysisRequest, AnalysisAnswer] | None = None
    floor: Part[FloorRequest, FloorAnswer] | None = None
    # A run of any other kind.
    other: Part[Request, Answer] | None = None
    # The slab of an analysis, which can be drawn without being solved.
    drawn: Plan | None = None
    # Whether `analysis` is the design's own plate check, and not one that the caller asked for.
    analysis_is_plate_check: bool = False
    # False where the edition is only the default.
    edition_is_named: bool = True
    accepted: list[Acceptance] = field(default_factory=list)
    index_from_climate: bool = False
    designs_for_seasonal: bool = False
    # The site's path in an answer. It may have been run inside a slab's request, whose answer holds it.
    site_path: str = "site"
    fill: SelectFill | None = None
    plan_name: str | None = None
    imports: list[EarlierImport] = field(default_factory=list)
    # The fields of the design that the study filled in with a guess.
    assumed: list[str] = field(default_factory=list)
    # The verdict, and the rest of what the parts come to; None for a figure that does not show it.
    findings: Findings | None = None
    # What only shows when the parts are put together.
    notices: list[Occurrence] = field(default_factory=list)

    @property
    def named_parts(self) -> dict[str, Part[Request, Answer]]:
        return {name: part for name in (*PARTS, "other") if (part := getattr(self, name))}

    @property
    def parts(self) -> list[Part[Request, Answer]]:
        return list(self.named_parts.values())

    @property
    def versions(self) -> dict[str, str]:
        return {name: version for part in self.parts for name, version in part.answer.versions.items()}

    @property
    def verification(self) -> Verification | None:
        """The design's plate check."""
        answer = self.design.answer if self.design else None
        return answer.verification if isinstance(answer, DesignAnswer) else None

    @property
    def location(self) -> LookupAnswer | None:
        if self.other and isinstance(self.other.answer, LookupAnswer):
            return self.other.answer
        return self.site.answer.location if self.site else None

    @cached_property
    def profiles(self) -> list[Profile]:
        match self.site:
            case Part(BoringsRequest() as request, BoringsAnswer() as answer):
                return [
                    Profile(found.name, f"borings.{number}.parameters.", sent.layers, found.parameters, found.error)
                    for number, (sent, found) in enumerate(zip(request.borings, answer.borings, strict=True))
                ]
            case Part(SiteRequest() as request, SiteAnswer() as answer):
                return [Profile("", "", request.layers, answer)]
        return []

    @cached_property
    def governors(self) -> dict[str, Profile]:
        """The boring behind the site's `center_lift`, `edge_lift` and, if it has one, `effective_swell`."""
        if self.site and isinstance(self.site.answer, BoringsAnswer):
            named = {profile.name: profile for profile in self.profiles}
            return {what: named[name] for what, name in self.site.answer.governing if name is not None}
        return {what: profile for profile in self.profiles for what in GoverningBorings.model_fields}

    @property
    def governing_profiles(self) -> list[Profile]:
        return list({profile.name: profile for profile in self.governors.values()}.values())

    def basis(self, boring: Profile, path: str) -> Basis | None:
        """Of the step behind a field of that boring's answer."""
        steps = self.site.steps if self.site else []
        return next((step.basis for step in steps if step.field == boring.path + path), None)

    @property
    def design_soil(self) -> DesignSoil | None:
        """What the slab was designed for."""
        return soil_used_by(self.design) if self.design else None


def field_as_sent(study: Study, field: str) -> str:
    """The caller did not send layers that came from a file, and fill renumbers those that were sent."""
    if study.lab and field.startswith("site.borings"):
        return "lab"
    whole, found, _ = field.partition(".layers.")
    return f"{whole}.layers" if study.fill and found and field.startswith("site.") else field


def soil_used_by(part: Part[Request, Answer]) -> DesignSoil | None:
    """A slab's own values, and its own site's for the rest."""
    own: DesignSoil | None = getattr(part.request, "soil", None)
    if (site := getattr(part.answer, "site", None)) is None:
        return own if isinstance(own, DesignSoil) else None
    if part.answer.versions.get("claymound") == FIRST_RELEASE:
        # It designed for the normal year, whatever the other years gave.
        site = site.model_copy(update={"scenarios": None})
    own = own or DesignSoil()
    given = {name: value for name, value in own if value is not None and name not in ("warnings", "versions")}
    # A mound belongs to its own e_m and y_m.
    return DesignSoil.of(site).model_copy(update=({"mounds": None} if own.center_lift or own.edge_lift else {}) | given)


def to_design_for(answer: SiteAnswer | BoringsAnswer | SeasonalAnswer) -> Lifts:
    """The envelope of the years where other years were asked for, and otherwise the normal year."""
    return answer if isinstance(answer, SeasonalAnswer) or answer.scenarios is None else answer.scenarios.envelope


def study_of_run(request: Request, answer: Answer, library: Library) -> Study:
    study = Study(answer.units, library)
    if isinstance(request, OnSite):
        study.edition_is_named = "edition" in request.model_fields_set or request.soil_edition is not None
    add_part(study, request, answer)
    return study


def add_part(study: Study, request: Request, answer: Answer) -> None:
    """A site that was run inside a slab's request becomes the study's site, unless it has one."""
    inner_request, inner = getattr(request, "site", None), getattr(answer, "site", None)
    if study.site is None and isinstance(inner_request, SiteRequest) and isinstance(inner, SiteAnswer):
        site_steps, own_steps = _parted(answer.steps or [])
        study.site_path = f"{'analysis' if isinstance(answer, AnalysisAnswer) else 'design'}.site"
        study.site = Part(inner_request, inner.model_copy(update={"steps": site_steps}))
        answer = answer.model_copy(update={"steps": own_steps})
    match request, answer:
        case _, BalanceAnswer() as balance:
            study.climate = Part(request, balance)
        case SiteRequest() | BoringsRequest() as site, SiteAnswer() | BoringsAnswer() as parameters:
            study.site = Part(site, parameters)
        case SeasonalRequest() as section, SeasonalAnswer() as seasons:
            study.seasonal = Part(section, seasons)
        case EquationsRequest() as job, EquationsAnswer() as design:
            study.design = Part(job, design)
        case AnalysisRequest() as model, AnalysisAnswer() as analysis:
            study.analysis, study.drawn = Part(model, analysis), analysis.plan
        case StudyLabFile() as file, LabImport() as lab:
            study.lab = Part(file, lab)
        case _, OutlineAnswer() as outline:
            study.plan = Part(request, outline)
        case FloorRequest() as floor, FloorAnswer() as thickness:
            study.floor = Part(floor, thickness)
        case _:
            study.other = Part(request, answer)


def _parted(steps: list[Step]) -> tuple[list[Step], list[Step]]:
    """The site's steps, which come first, and the rest."""
    count = max((at + 1 for at, step in enumerate(steps) if (step.field or "").split(".")[0] == "site"), default=0)
    site = [step.model_copy(update={"field": (step.field or "").partition(".")[2] or None}) for step in steps[:count]]
    return site, steps[count:]


def steps_under(name: str, steps: list[Step]) -> list[Step]:
    """A part's steps, as the whole study lists them. One that fills no field names just the part."""
    return [step.model_copy(update={"field": join_path(name, step.field or "")}) for step in steps]


def steps_within(name: str, steps: list[Step]) -> list[Step]:
    """The reverse."""
    paths = ((step, (step.field or "").partition(".")) for step in steps)
    return [step.model_copy(update={"field": inner or None}) for step, (part, _, inner) in paths if part == name]
