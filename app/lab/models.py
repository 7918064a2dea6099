"""What an import answers."""

from typing import Annotated, Any, Literal

from pydantic import Field

from app.core.errors import DoubtChoice
from app.core.models import Answer, Model
from app.core.notices import Severity
from app.core.units import FEET, MEQ_PER_100G, NUMBER, PCF, PERCENT, PF, PSF
from app.files.limits import collector_paused
from app.lab.columns.fields import MILLIMETRES

FileFormat = Literal["csv", "tsv", "xlsx", "xls", "ags4", "ags3", "diggs"]


class GradingPoint(Model):
    size: Annotated[float, MILLIMETRES("Particle size.")]
    percent_passing: Annotated[float, PERCENT("Share of the whole sample that is finer.")]


class IndexTests(Model):
    """The results that a sample and a layer share."""

    liquid_limit: Annotated[float | None, PERCENT("Liquid limit.")] = None
    plastic_limit: Annotated[float | None, PERCENT("Plastic limit.")] = None
    non_plastic: bool = Field(False, description="The limits were tested, and the soil is non-plastic.")
    shrinkage_limit: Annotated[float | None, PERCENT("Shrinkage limit.")] = None
    percent_passing_200: Annotated[float | None, PERCENT("Share passing the No. 200 sieve (75 µm).")] = None
    percent_finer_2um: Annotated[float | None, PERCENT("Share of the whole sample finer than 2 µm.")] = None
    water_content: Annotated[float | None, PERCENT("Natural water content.")] = None
    cec: Annotated[float | None, MEQ_PER_100G("Cation exchange capacity.")] = None
    swell_percent: Annotated[float | None, PERCENT("Swell.")] = None
    swell_test_load: Annotated[float | None, PSF("The load under which the swell was measured.")] = None
    swell_pressure: Annotated[float | None, PSF("Swelling pressure.")] = None
    suction_pf: Annotated[float | None, PF("Suction.")] = None
    unit_weight: Annotated[float | None, PCF("Moist unit weight.")] = None
    percent_finer_5um: Annotated[float | None, PERCENT("Share of the whole sample finer than 5 µm.")] = None
    fine_clay_percent: Annotated[float | None, PERCENT("Clay as a share of the fines, where given or assumed.")] = None
    cole: Annotated[float | None, NUMBER("Coefficient of linear extensibility, as a fraction.")] = None
    shrink_swell_index: Annotated[float | None, NUMBER("I_ss, in percent for each pF.")] = None
    expansion_index: Annotated[float | None, NUMBER("Expansion index.")] = None
    uscs: str | None = Field(None, description="The Unified group, as in the file.")
    description: str | None = Field(None, description="The soil's description, as in the file.")


class SamplePlace(Model):
    borehole: str = Field(description="The borehole's name, as in the file.")
    top: Annotated[float, FEET("Depth of the sample's top.")]
    bottom: Annotated[float | None, FEET("Depth of its bottom.")] = None
    sample: str | None = Field(None, description="The sample's reference.")


class Sample(IndexTests, SamplePlace):
    plasticity_index: Annotated[float | None, PERCENT("Plasticity index.")] = None
    dry_unit_weight: Annotated[float | None, PCF("Dry unit weight.")] = None
    percent_passing_40: Annotated[float | None, PERCENT("Share passing 425 µm, as reported with the limits.")] = None
    grading: list[GradingPoint] = Field([], description="The other readings of its grading, from fine to coarse.")
    notes: list[str] = Field([], description="How a value was derived, or why one is missing.")


class ProfileLayer(IndexTests):
    thickness: Annotated[float, FEET("Thickness of the layer.")]
    name: str = Field(description="The sample that it stands on, and anything borrowed, assumed or lacking.")


class Borrowing(Model):
    fields: list[str] = Field(description="The layer's fields that come from another sample.")
    sample: int = Field(description="That sample's position in `samples`.")
    distance: Annotated[float, FEET("Distance between the middles of the two samples.")]


class Pairing(Model):
    top: Annotated[float, FEET("Depth of the layer's top.")]
    bottom: Annotated[float, FEET("Depth of its bottom.")]
    sample: int | None = Field(description="Position in `samples` of the layer's own sample; null if untested.")
    borrowed: list[Borrowing] = Field([], description="What comes from other samples.")
    assumed: list[str] = Field([], description="The fields that the caller's assumed values filled.")
    missing: list[str] = Field(
        [], description="Tests that the layer lacks. The soil calculation estimates them, unless it is strict."
    )
    notes: list[str] = Field([], description="Why a neighbour was not used, and other soils that the layer covers.")


class Profile(Model):
    borehole: str = Field(description="The borehole's name.")
    layers: list[ProfileLayer] = Field(description="From the surface down, ready for `/v1/soil/parameters`.")
    pairings: list[Pairing] = Field(description="Where each layer's values come from, in the same order.")


class ColumnReading(Model):
    table: str = Field(description="The sheet, AGS group or DIGGS element; empty for a text sheet.")
    line: int = Field(description="The line of its headings.")
    column: str = Field(description="The column's letter.")
    heading: str = Field(description="Its heading.")
    field: str | None = Field(description="What it was read as; null if it was not read.")
    unit: str | None = Field(description="The unit that it was read in.")
    unit_stated: bool = Field(description="False where neither the file nor `mapping` states that unit.")
    note: str = Field(description="Any doubt about it, or why it was not read.")


class LeftOut(Model):
    table: str = Field(description="The sheet, AGS group or DIGGS element; empty for a text sheet.")
    line: int = Field(description="The line of the file, or the row of the sheet.")
    column: str | None = Field(description="The heading, where only one cell was left out.")
    reason: str = Field(description="Why.")


class Doubt(Model):
    code: str = Field(description="The code of the warning that counts it.")
    severity: Severity = Field(description="`critical` if it could lower a movement.")
    message: str = Field(description="What is in doubt, and what was done meanwhile.")
    table: str = Field(description="The sheet, AGS group or DIGGS element; empty for a text sheet.")
    line: int | None = Field(description="The line of the file, or the row of the sheet; null for the whole file.")
    column: str | None = Field(description="The column's letter, where it concerns one.")
    heading: str | None = Field(description="That column's heading.")
    choices: list[DoubtChoice] = Field(description="Ways to settle it; none where only a corrected file can.")
    borehole: str | None = Field(None, description="The boring that it concerns; null if it may concern any.")
    depth: Annotated[float | None, FEET("The depth that it concerns; null if it may concern any.")] = None
    fields: list[str] = Field([], description="The fields of a layer that it could change; empty if any.")
    open_ended: bool = Field(True, description="False where `choices` are all the ways in which it can be read.")


class UnusedResults(Model):
    sample: int = Field(description="The sample's position in `samples`.")
    fields: list[str] = Field(description="Its results that reach no layer.")
    reason: str = Field(description="Why.")


class LabImport(Answer):
    format: FileFormat = Field(description="What the file was recognised as.")
    encoding: str | None = Field(description="The encoding of a text file.")
    separator: str | None = Field(description="The separator of a CSV, TSV or AGS file.")
    samples: list[Sample] = Field(description="By borehole in the file's order, then by depth.")
    sources: list[dict[str, str]] = Field(description="For each sample, the table and line of each of its values.")
    columns: list[ColumnReading] = Field(description="Each column of each table that was read.")
    left_out: list[LeftOut] = Field(description="Each row or cell that gave nothing.")
    doubts: list[Doubt] = Field([], description="What the caller should settle, gravest first; at most 1,000.")
    unused: list[UnusedResults] = Field([], description="Each result that was read and reaches no layer.")
    pairing_rule: str = Field(description="How samples became layers.")
    profiles: list[Profile] = Field(description="One for each borehole; without limits or swell it has no layers.")

    def model_dump_json(self, **options: Any) -> str:
        """Write the answer as JSON, in a time that stays in step with the file's size."""
        with collector_paused():
            return super().model_dump_json(**options)
