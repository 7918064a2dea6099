"""What a subdivision is asked, and the records that it is turned into once its files are read."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, model_validator

from app.core.errors import FieldError, InputError, join_path
from app.core.models import Edition, Model, Name, Request
from app.core.notices import Notice
from app.core.units import FEET, Units
from app.plate.dxf.outline import CANDIDATE, DrawingUnits
from app.site.ground.fill import SelectFill
from app.site.options import SiteOptions
from app.site.parameters import SiteRequest
from app.study.acceptance import Acceptance
from app.study.attachments import StudyLabFile, encode_attachment
from app.study.request import Firm, ReportProject

Json = dict[str, Any]
MOST_TYPES, MOST_PLANS = 12, 50


class HousePlan(Model):
    """A drawing of the slab's outline or, with none, a `design` whose `slab` has its size or outline."""

    name: Name = Field(min_length=1, description="What the sheet's `Plan` column calls it. `.dxf` is dropped.")
    content: str | None = Field(None, repr=False, description="The DXF file, as base64. A form sends the file instead.")
    layers: list[Name] = Field([], max_length=20, description="The layers that hold the outline and its openings.")
    drawing_units: DrawingUnits | None = Field(None, description="Wins over the units that the drawing declares.")
    candidate: Name | None = Field(None, description=CANDIDATE)
    design: Json = Field({}, description="Part of a study's `design`, laid over the subdivision's for this plan.")

    @model_validator(mode="before")
    @classmethod
    def _from_a_path(cls, data: Any) -> Any:
        """Only Python can send a `Path`, so no request over HTTP can name a file of the server's."""
        return encode_attachment(data.name, data.read_bytes()) if isinstance(data, Path) else data


class SubdivisionRequest(Request):
    """Each lot is a study. What is given here holds for every lot, unless its own row of the sheet says otherwise."""

    project: ReportProject | None = Field(None, description="What the work is for.")
    firm: Firm | None = Field(None, description="Who issues the report.")
    plans: list[HousePlan] = Field(min_length=1, max_length=MOST_PLANS, description="The house plans.")
    types: int = Field(4, ge=1, le=MOST_TYPES, strict=True, description="The most foundation types for each plan.")
    lab: StudyLabFile | None = Field(
        None, description="A laboratory file. The sheet then names each lot's borings, in a `Borings` column."
    )
    site: Json = Field({}, description="A study's `site` without its layers, such as the `location`.")
    fill: Json | None = Field(None, description="A study's `fill`, which every lot is then designed on.")
    design: Json = Field(
        {}, description="A study's `design` without its soil. The plate check is on unless this turns it off."
    )
    fill_price: float | None = Field(
        None, ge=0, le=1e9, description="Of select fill, dug out and placed, per yd³ or m³. Each lot then weighs fill."
    )
    accepted: list[Acceptance] = Field([], max_length=100, description="Warnings that are accepted for every lot.")
    ignore: Name = Field("", description="Headings of the sheet's columns to leave out, between commas.")
    reading: Json = Field({}, description="Options of `/v1/lab/import`, to settle the sheet's doubts.")


class _OnTheTract(Model):
    plan: Name | None = None
    fill: SelectFill | None = None
    easting: Annotated[float | None, FEET("For the map.")] = None
    northing: Annotated[float | None, FEET("For the map.")] = None


class LotColumns(SiteRequest, _OnTheTract):
    """The fields that the headings of a sheet of lots may name."""


class TiedLotColumns(SiteOptions, _OnTheTract):
    """The same, where a laboratory file holds the soil."""

    borings: list[Name] | None = None
    boring: list[Name] | None = None


class Lot(Model):
    """One lot as it was read. `study` is its own part of a study's request, in the tract's units."""

    number: int
    name: str
    line: int | None = None
    plan: str | None = None
    study: Json = Field(default_factory=dict)
    # Its latitude and longitude, or its easting and northing, by name.
    position: dict[str, float] = Field(default_factory=dict)
    # Why it could not be read. Each names its own line.
    errors: list[FieldError] = Field(default_factory=list)

    def add_line(self, errors: list[FieldError]) -> list[FieldError]:
        """Return errors of the whole lot, with its first line before each message."""
        place = f"Line {self.line}: " if self.line else ""
        return [each.model_copy(update={"message": place + each.message}) for each in errors]


class Tract(Model):
    """What the lots share: part of a study's request, and each plan's `design` with its outline read."""

    units: Units
    edition: Edition
    study: Json
    plans: dict[str, Json]
    types: int
    fill_price: float | None = None

    def compose_study(self, lot: Lot, slab: Json | None = None) -> Json:
        """Return one lot's request for `/v1/study`: on the given slab, or with its plan's left to be sized."""
        shared = dict(self.study)
        if "location" in lot.study.get("site", {}):
            # Half of one place and half of another is neither.
            shared["site"] = {name: value for name, value in shared["site"].items() if name != "location"}
        assert lot.plan
        design = self.plans[lot.plan] | ({"slab": slab} if slab else {})
        return lay_over(shared, lot.study) | {"design": design}

    def compose_design(self, plan: str, soil: Json) -> Json:
        """Return the request of a study that designs one plan for this soil, with no site."""
        shared = {name: self.study[name] for name in ("units", "edition") if name in self.study}
        return shared | {"design": lay_over(self.plans[plan], {"soil": soil})}


@dataclass(frozen=True)
class ReadSubdivision:
    """A subdivision with its files read. The warnings are its sheet's."""

    tract: Tract
    lots: list[Lot]
    warnings: list[Notice]


def lay_over(shared: Json, own: Json) -> Json:
    """Merge two objects field by field. A list or a value of `own` replaces the shared one."""
    return shared | {
        name: lay_over(shared[name], value) if isinstance(value, dict) and isinstance(shared.get(name), dict) else value
        for name, value in own.items()
    }


def refuse_fields(part: Json, path: str, reasons: dict[str, str]) -> None:
    """Refuse the first of these fields that a part gives, for its reason."""
    for name, reason in reasons.items():
        if part.get(name) is not None:
            raise InputError(join_path(path, name), reason)
