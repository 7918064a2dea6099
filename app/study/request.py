"""What a study is asked. A report and a figure take the same request."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, create_model, field_validator, model_validator

from app.climate.balance.monthly import MonthlyRequest
from app.core.errors import InputError
from app.core.models import Edition, Model, Name, Request, Text
from app.floor.request import FloorRequest
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab
from app.plate.request import AnalysisRequest
from app.plate.verification.request import DesignLoads, DesignRequest
from app.site.borings import MOST_BORINGS, Boring
from app.site.ground.fill import SelectFill
from app.site.methods.seasonal import SeasonalRequest, SectionLayer
from app.site.parameters import SiteRequest
from app.slab.inputs import SentSoil
from app.slab.request import PER_CUBIC_YARD, OnSite
from app.soil.envelope.equations import DIFFUSIVITY
from app.soil.layering import MOST_LAYERS
from app.study.acceptance import Acceptance
from app.study.attachments import EarlierImport, StudyLabFile, StudyPlanFile

PARTS = ("climate", "lab", "site", "seasonal", "plan", "design", "analysis", "floor")
# A logo of 1 MB. Base64 takes four characters for three bytes, and may be broken into lines.
_MOST_LOGO_CHARACTERS = 1_400_000
_PLAN_FIELDS = ("length", "width", "outline")


class ReportProject(Model):
    name: Name = Field(min_length=1, description="What the project is called.")
    number: Name | None = Field(None, description="The firm's job number.")
    client: Name | None = Field(None, description="Who the work is for.")
    address: Text | None = Field(None, description="Where the site is.")
    engineer: Name | None = Field(None, description="Who is responsible for it.")
    notes: Text | None = Field(None, description="Printed after the first page.")


class Firm(Model):
    name: Name | None = Field(None, description="The firm's name, at the head of the report.")
    logo: str | None = Field(
        None,
        max_length=_MOST_LOGO_CHARACTERS,
        description="A PNG or JPEG file as base64 or a `data:` URL; at most 1 MB.",
    )


class ReportSite(SiteRequest):
    """A /v1/soil/parameters request or, with `borings` in place of `layers`, a /v1/soil/borings request."""

    borings: list[Boring] | None = Field(
        None, min_length=1, max_length=MOST_BORINGS, description="Several borings, each with its own name."
    )

    @model_validator(mode="after")
    def _layers_or_borings(self) -> Self:
        if self.layers and self.borings:
            raise InputError("layers", "Give one boring's layers or several borings, not both.")
        return self


class StudySeasonal(SeasonalRequest):
    """A /v1/soil/seasonal-movement request, which may leave out the layers that the site gives."""

    layers: list[SectionLayer] | None = Field(  # type: ignore[assignment]
        None, min_length=1, max_length=MOST_LAYERS, description="If left out, the boring that governs center lift."
    )
    diffusivity: Annotated[float | None, DIFFUSIVITY("α of each layer that has none of its own.", 1e-5, 0.1)] = None


def _copy_fields(model: type[Model], *left_out: str) -> dict[str, Any]:
    """Return a model's fields without its validators, which can run only once the study has filled the blanks."""
    return {name: (each.annotation, each) for name, each in model.model_fields.items() if name not in left_out}


_UncheckedSlab = create_model("_UncheckedSlab", __base__=Model, **_copy_fields(AnalysisSlab, *_PLAN_FIELDS))
_UncheckedAnalysis = create_model("_UncheckedAnalysis", __base__=OnSite, **_copy_fields(AnalysisRequest))


class SlabOnPlan(_UncheckedSlab):
    """A slab whose outline is in the study's `plan`."""


class StudyDesign(DesignRequest):
    """A /v1/slab/design request, which may leave out what the site and the plan give."""

    slab: AnalysisSlab | SlabOnPlan = Field(  # type: ignore[assignment]
        SlabOnPlan(), description="Whatever is left out of its depth, ribs and tendons is sized."
    )
    loads: DesignLoads | None = Field(  # type: ignore[assignment]
        None, description="What the slab carries. A light house is assumed, with a critical warning, if left out."
    )
    verify_by_plate: bool | None = Field(  # type: ignore[assignment]
        None, description="Check the slab as a plate too. If left out: only where its outline is in the `plan`."
    )

    @property
    def has_whole_soil(self) -> bool:
        """Whether it needs nothing from the study's site."""
        if self.soil and self.method == "sogad":
            return self.site is not None or None not in (self.soil.effective_swell, self.soil.unsupported_length)
        return self.site is not None or bool(self.soil and self.soil.has_both_modes)

    @field_validator("slab", mode="before", json_schema_input_type=AnalysisSlab | SlabOnPlan)
    @classmethod
    def _choose_slab_model(cls, slab: Any) -> Any:
        """Choose the slab's model here. Pydantic would try both, and report each fault twice."""
        if isinstance(slab, SlabOnPlan):
            return slab
        is_on_plan = isinstance(slab, dict) and all(slab.get(name) is None for name in _PLAN_FIELDS)
        if is_on_plan:
            return SlabOnPlan.model_validate({name: value for name, value in slab.items() if name not in _PLAN_FIELDS})
        return AnalysisSlab.model_validate(slab)

    @model_validator(mode="after")
    def _nothing_is_ignored(self) -> Self:
        """Switch off `DesignRequest`'s check of this name. It runs later, once the plan and the loads are known."""
        return self


class ReportAnalysis(_UncheckedAnalysis):
    """A /v1/slab/analysis request, which may leave out what the site and the design give."""

    soil: SentSoil | None = Field(None, description="Its values win over the site's.")
    site: SiteRequest | None = Field(None, description="A site of its own, in place of the study's.")
    slab: AnalysisSlab | None = Field(None, description="The design's if left out.")
    loads: AnalysisLoads | None = Field(None, description="The design's if left out.")
    mesh_fields: bool = Field(True, description="False leaves the mesh and its fields out of the answer.")

    @property
    def has_whole_soil(self) -> bool:
        """Whether it needs nothing from the study's site."""
        return self.site is not None or bool(self.soil and self.soil.has_both_modes)


# The parts of a study, which is all that a figure needs. A study's request and a report's add to it.
class FigureRequest(Request):
    """`units` and `edition` hold for each part that does not name its own. Everything is shown in these `units`."""

    project: ReportProject | None = Field(None, description="What the work is for; a report needs it.")
    firm: Firm | None = Field(None, description="Who issues the report.")
    climate: MonthlyRequest | None = Field(
        None, description="Monthly values, for the water balance. Their index serves a site that has no other."
    )
    index_from_climate: bool = Field(
        False, description="Use the index of `climate` even where the site has a location."
    )
    lab: StudyLabFile | None = Field(None, description="A laboratory file, which gives the site its borings.")
    imports: list[EarlierImport] = Field([], max_length=20, description="The files that the site's layers came from.")
    site: ReportSite | None = Field(None, description="The location, and one boring's layers or several borings.")
    fill: SelectFill | None = Field(None, description="Design on select fill, in place of the top of every boring.")
    fill_price: Annotated[
        float | None,
        PER_CUBIC_YARD("Of select fill, dug out and placed. The answer then weighs fill against concrete.", 0, 1e9),
    ] = None
    seasonal: StudySeasonal | None = Field(None, description="A /v1/soil/seasonal-movement request.")
    plan: StudyPlanFile | None = Field(None, description="A DXF drawing, which gives the slab its outline.")
    design: StudyDesign | None = Field(
        None, description="A /v1/slab/design request. It takes from the site whatever its `soil` leaves out."
    )
    compare_slab_kinds: bool = Field(
        False, description="Size the other kind of slab too, with tendons or with bars alone, and price both."
    )
    design_for: Literal["site", "seasonal"] = Field(
        "site", description="Whose movement a slab with no soil of its own takes, where the study has both."
    )
    analysis: ReportAnalysis | None = Field(None, description="A plate analysis.")
    floor: FloorRequest | None = Field(None, description="A /v1/slab/floor request: an industrial floor.")
    mesh_fields: bool = Field(
        True, description="False leaves the plate's mesh and fields, which are most of its size, out of the answer."
    )
    accepted: list[Acceptance] = Field(
        [], max_length=100, description="Warnings that the engineer accepts. They no longer make the outcome `review`."
    )

    @property
    def sent_parts(self) -> set[str]:
        """The names of the parts that the request has."""
        return {name for name, part in self if name in PARTS and part is not None}

    @property
    def takes_the_climates_index(self) -> bool:
        """Whether the site's index is that of the monthly weather, where there is any."""
        site = self.site or ReportSite()
        return self.index_from_climate or (site.location is None and site.thornthwaite_index is None)

    @property
    def wants_mesh_fields(self) -> bool:
        """Whether the answer is to hold the plate's fields. The study may say no, or the part with the plate."""
        if self.analysis:
            return self.mesh_fields and self.analysis.mesh_fields
        return self.mesh_fields and (self.design is None or self.design.plate.mesh_fields)

    @property
    def named_edition(self) -> Edition | None:
        """The first edition that the caller named: for the whole, in a part, or with a slab's own soil."""
        parts = (self, self.design, self.site, self.analysis, self.seasonal)
        named: list[Edition | None] = [each.edition for each in parts if each and "edition" in each.model_fields_set]
        named += [each.soil_edition for each in (self.design, self.analysis) if each]
        return next(filter(None, named), None)

    @property
    def _slab_follows_the_site(self) -> bool:
        is_computed = self.design_for == "site" and (self.site is None or self.site.computes_movement)
        return is_computed and (not self.design.has_whole_soil if self.design else self.plan is not None)

    @field_validator("accepted")
    @classmethod
    def _has_one_reason_each(cls, accepted: list[Acceptance]) -> list[Acceptance]:
        codes = [each.code for each in accepted]
        for number, code in enumerate(codes):
            if code in codes[:number]:
                raise InputError(f"{number}.code", f"{code} is accepted twice. Give it one reason.")
        return accepted

    @model_validator(mode="after")
    def _each_thing_has_one_source(self) -> Self:
        if self.lab and self.site and (self.site.layers or self.site.borings):
            raise InputError("lab", "The site already has its layers. Give a laboratory file or layers, not both.")
        has_layers = self.lab or (self.site and (self.site.layers or self.site.borings))
        if self.seasonal and self.seasonal.layers is None and not has_layers:
            raise InputError("seasonal.layers", "Give the layers, or a site to take them from.")
        if self.design_for == "seasonal" and not self.seasonal:
            raise InputError("design_for", "There is no seasonal model to design for. Add one, or design for the site.")
        if self.index_from_climate and (not self.climate or (self.site and self.site.thornthwaite_index is not None)):
            raise InputError("index_from_climate", "Needs monthly weather, and a site with no index of its own.")
        if self.fill and not has_layers:
            raise InputError("fill", "Fill replaces the top of the site's layers, and there are none.")
        if self.fill and self.site and not self.site.computes_movement:
            raise InputError("fill", "Both y_m are given, so fill cannot change them. Leave out one or the other.")
        if self.fill_price is not None and not (has_layers and self._slab_follows_the_site):
            raise InputError(
                "fill_price", "Needs a site's layers, and a slab that is designed for the y_m that they give."
            )
        if self.compare_slab_kinds and not (self.design or self.plan):
            raise InputError("compare_slab_kinds", "Needs a slab to design. Give its size, its outline or its plan.")
        if self.design and isinstance(self.design.slab, AnalysisSlab) and self.plan:
            raise InputError("plan", "The slab already has its size or outline. Give that or a drawing, not both.")
        if self.design and isinstance(self.design.slab, SlabOnPlan) and not self.plan:
            at_fault = "design.slab.length" if "slab" in self.design.model_fields_set else "design.slab"
            raise InputError(at_fault, "Give the slab's length and width, its outline, or a drawing of its plan.")
        return self


class StudyRequest(FigureRequest):
    """`units` and `edition` hold for each part that does not name its own. Everything is answered in these `units`."""

    @model_validator(mode="after")
    def _has_a_subject(self) -> Self:
        if not self.sent_parts:
            raise InputError("site", "There is nothing to study. Give a site, a laboratory file, a slab or a floor.")
        return self


class ReportRequest(StudyRequest):
    project: ReportProject = Field(description="What the report is of.")
