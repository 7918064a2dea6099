"""The parts of a study: each request with its answer. No movement or slab is calculated here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, Protocol, TypeVar, runtime_checkable

from app.climate.balance.models import BalanceAnswer
from app.climate.map.lookup import LookupAnswer
from app.core.errors import FieldError, join_path
from app.core.models import MODES, Answer, Basis, Mode, Request, Step
from app.core.notices import Occurrence
from app.core.units import Units
from app.core.working import Library, empty_library
from app.floor.answer import FloorAnswer
from app.floor.request import FloorRequest
from app.lab.models import LabImport
from app.plate.answer import AnalysisAnswer, Plan
from app.plate.dxf.outline import OutlineAnswer
from app.plate.model.drawing import AnalysisLoads, Supports
from app.plate.request import AnalysisRequest
from app.plate.verification.answer import DesignAnswer, Verification
from app.site.borings import BoringsAnswer, BoringsRequest, GoverningBorings
from app.site.ground.fill import SelectFill
from app.site.layers import Layer
from app.site.methods.seasonal import SeasonalAnswer, SeasonalRequest
from app.site.parameters import SiteAnswer, SiteRequest
from app.site.result import SiteResult
from app.slab.answer import EquationsAnswer
from app.slab.checks.ratio import Check
from app.slab.design_basis import FoundBy, SoilRecord
from app.slab.inputs import DesignSoil
from app.slab.request import EquationsRequest, OnSite
from app.study.acceptance import Acceptance
from app.study.answer import Findings
from app.study.attachments import EarlierImport, StudyLabFile
from app.study.request import PARTS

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
    """One step of a study: its request, with every blank filled from the steps before it, and its answer."""

    request: RequestT
    answer: AnswerT

    @property
    def steps(self) -> list[Step]:
        """The answer's working; empty if none was asked for."""
        return self.answer.steps or []

    def with_steps(self, steps: list[Step]) -> "Part[RequestT, AnswerT]":
        """Return this part with other working."""
        return Part(self.request, self.answer.model_copy(update={"steps": steps}))

    @property
    def checks(self) -> Sequence[Check]:
        """The answer's checks; empty for a part that checks nothing, such as the site."""
        return self.answer.checks if isinstance(self.answer, _Checked) else []

    @property
    def fails(self) -> bool:
        """Whether the answer says that it fails. A part with no verdict of its own does not."""
        return isinstance(self.answer, _Judged) and self.answer.passes is False


@dataclass(frozen=True)
class StudyBoring:
    """One boring. The `field` of each of its steps starts with `path`. Plain `layers` have no path or name."""

    name: str
    path: str
    layers: list[Layer]
    answer: SiteAnswer | None
    error: FieldError | None = None

    def y_m(self, mode: Mode) -> float:
        """Return its y_m to design for, which is the worst year's where other years were asked for."""
        if self.answer is None:
            return 0.0
        return (self.answer.scenarios.envelope if self.answer.scenarios else self.answer).lift(mode).y_m


@dataclass
class Study:
    """Everything that is known of one job. The pipeline fills it in; the verdict and the report read it."""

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
    # The site's ground and movement, each value with its origin.
    site_result: SiteResult | None = None
    # The soil that `design`, `analysis` and `other` were each checked for.
    soils: dict[str, SoilRecord] = field(default_factory=dict)
    # A run of any other kind.
    other: Part[Request, Answer] | None = None
    # The slab of an analysis, which can be drawn without being solved.
    drawn: Plan | None = None
    drawn_supports: Supports = field(default_factory=Supports)
    drawn_loads: AnalysisLoads | None = None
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
    # The warnings of `lab` and `imports`, once they are weighed against the site.
    import_warnings: list[Occurrence] | None = None
    # The fields of `design` and of `analysis` that the study filled in with a guess.
    assumed: dict[str, list[str]] = field(default_factory=lambda: {"design": [], "analysis": []})
    # The verdict, and the rest of what the parts come to; None for a figure that does not show it.
    findings: Findings | None = None
    # Warnings that arise when the parts are joined, such as that the loads were assumed.
    notices: list[Occurrence] = field(default_factory=list)

    @property
    def named_parts(self) -> dict[str, Part[Request, Answer]]:
        """The parts that were run, by name, in running order."""
        return {name: part for name in (*PARTS, "other") if (part := getattr(self, name))}

    @property
    def parts(self) -> list[Part[Request, Answer]]:
        """The parts that were run, in running order."""
        return list(self.named_parts.values())

    @property
    def versions(self) -> dict[str, str]:
        """The versions that the parts were worked out with, merged."""
        return {name: version for part in self.parts for name, version in part.answer.versions.items()}

    @property
    def verification(self) -> Verification | None:
        """The plate check that the design asked for, if it did."""
        answer = self.design.answer if self.design else None
        return answer.verification if isinstance(answer, DesignAnswer) else None

    @property
    def location(self) -> LookupAnswer | None:
        """The site's place and its climate index, if a place was looked up."""
        if self.other and isinstance(self.other.answer, LookupAnswer):
            return self.other.answer
        return self.site.answer.location if self.site else None

    @cached_property
    def profiles(self) -> list[StudyBoring]:
        """Each boring, with its layers as the slab will find them: on the fill, if there is any."""
        grounds = self.site_result.grounds if self.site_result else {}
        match self.site:
            case Part(BoringsRequest() as request, BoringsAnswer() as answer):
                return [
                    StudyBoring(
                        found.name,
                        f"borings.{number}.parameters.",
                        grounds[found.name].logged if found.parameters else sent.layers,
                        found.parameters,
                        found.error,
                    )
                    for number, (sent, found) in enumerate(zip(request.borings, answer.borings, strict=True))
                ]
            case Part(SiteRequest(), SiteAnswer() as answer):
                return [StudyBoring("", "", grounds[""].logged, answer)]
        return []

    @cached_property
    def governors(self) -> dict[str, StudyBoring]:
        """The boring behind the site's `center_lift`, `edge_lift` and, if it has one, `effective_swell`."""
        if self.site and isinstance(self.site.answer, BoringsAnswer):
            named = {profile.name: profile for profile in self.profiles}
            return {what: named[name] for what, name in self.site.answer.governing if name is not None}
        return {what: profile for profile in self.profiles for what in GoverningBorings.model_fields}

    @property
    def governing_profiles(self) -> list[StudyBoring]:
        """Each boring that governs a design value, once."""
        return list({profile.name: profile for profile in self.governors.values()}.values())

    def basis(self, boring: StudyBoring, path: str) -> Basis | None:
        """Return the basis of the step behind a field of that boring's answer."""
        steps = self.site.steps if self.site else []
        return next((step.basis for step in steps if step.field == boring.path + path), None)

    @property
    def moving_most(self) -> list[StudyBoring]:
        """The borings with the largest y_m: one, or one for each mode."""
        return list({self.governors[mode].name: self.governors[mode] for mode in MODES}.values())

    @property
    def is_by_sogad(self) -> bool:
        """Whether the slab was designed by SOGAD, and not by an edition's equations."""
        return self.design is not None and self.design.answer.method == "sogad"

    @property
    def site_soil(self) -> SoilRecord | None:
        """The movement that the site gives, before any given soil is laid over it."""
        return SoilRecord.from_site(self.site_result) if self.site_result else None

    @property
    def seasonal_soil(self) -> SoilRecord | None:
        """The movement that the seasonal model gives, if it was run."""
        return SoilRecord.from_seasons(self.seasonal.answer) if self.seasonal else None

    @property
    def found_soil(self) -> SoilRecord | None:
        """What a slab takes where it has no soil of its own."""
        site, seasons = self.site_soil, self.seasonal_soil
        return (seasons or site) if self.designs_for_seasonal else (site or seasons)

    @property
    def soil(self) -> SoilRecord | None:
        """What the slab was checked for or, with no slab, what one should be."""
        return next(iter(self.soils.values()), None) or self.found_soil

    @property
    def design_soil(self) -> DesignSoil | None:
        """The values that the slab was designed for."""
        return self.soils["design"].values if self.design else None

    def adopt_own_site(
        self, name: str, part: Part[RequestT, AnswerT], site: SiteResult, normal_year: bool = False
    ) -> Part[RequestT, AnswerT]:
        """Record the soil of a slab whose request has its own site, and return the slab's part.

        If the study has no other site, that one becomes the study's, and its steps move out of the slab's part.
        """
        assert isinstance(part.request, OnSite)
        found_by: FoundBy = "normal_year" if normal_year else "own_site" if self.site else "site"
        self.soils[name] = SoilRecord.from_site(site, found_by).overridden_by(part.request.soil)
        if self.site:
            return part
        site_steps, own_steps = _split_steps(part.steps)
        self.site, self.site_result = Part(site.options, site.answer).with_steps(site_steps), site
        self.site_path = "analysis.site" if name == "analysis" else "design.site"
        return part.with_steps(own_steps)


def field_as_sent(study: Study, field: str) -> str:
    """Return a field as the caller knows it. A file's layers were not sent, and fill renumbers those that were."""
    if study.lab and field.startswith("site.borings"):
        return "lab.borings" if field == "site.borings" else "lab"
    whole, found, _ = field.partition(".layers.")
    return f"{whole}.layers" if study.fill and found and field.startswith("site.") else field


def _split_steps(steps: list[Step]) -> tuple[list[Step], list[Step]]:
    """The site's steps, which come first, and the rest."""
    count = max((at + 1 for at, step in enumerate(steps) if (step.field or "").split(".")[0] == "site"), default=0)
    site = [step.model_copy(update={"field": (step.field or "").partition(".")[2] or None}) for step in steps[:count]]
    return site, steps[count:]


def prefix_steps(name: str, steps: list[Step]) -> list[Step]:
    """Return one part's steps, with the part's name put before their fields."""
    return [step.model_copy(update={"field": join_path(name, step.field or "")}) for step in steps]


def select_part_steps(name: str, steps: list[Step]) -> list[Step]:
    """Return one part's steps from the study's, with the part's name taken off their fields."""
    paths = ((step, (step.field or "").partition(".")) for step in steps)
    return [step.model_copy(update={"field": inner or None}) for step, (part, _, inner) in paths if part == name]
