"""What a caller says of a site, apart from its layers."""

from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from app.climate.map.lookup import Location, LookupAnswer
from app.core.models import Mode, Model, Name
from app.core.units import FEET, INCHES, NUMBER, PERCENT, PF
from app.soil.active_depth import ACTIVE_DEPTH, MoistureReading
from app.soil.charts.curves import THORNTHWAITE_INDEX
from app.soil.editions import SOIL_RULES
from app.soil.envelope.cases import SurfaceSuctions
from app.soil.index_tests.classification import EstimatingRequest
from app.soil.index_tests.lab_values import LabValues
from app.soil.lift import MAX_E_M, MAX_Y_M
from app.soil.seasonal.ground import Apron, Barrier, Bed, Tree
from app.soil.sogad.effective_swell import SwellOptions
from app.soil.soilsuk.mound import SUCTION, VELOCITY
from app.soil.soilsuk.suction_flow import Flow

MOST_SAMPLES = 50_000
# In inches. A custom in Texas, which was not checked against a publication.
HEAVE_LIMIT = 4.5
GROUNDWATER = FEET("Depth to groundwater. It is reported, and lowers neither y_m nor the heave.", 0, 5000)
_ROOT_SUCTION = PF("Suction in the root zone in the dry season; by default, the site's dry value.", 1, 7)


class GivenLift(Model):
    e_m: Annotated[float | None, FEET("Edge moisture variation distance.", 0, MAX_E_M)] = None
    y_m: Annotated[float | None, INCHES("Differential movement; read as a magnitude.", -MAX_Y_M, MAX_Y_M)] = None


class ScenarioOptions(Model):
    return_period: Literal[10, 50] = Field(10, description="The dry and the wet year are the 1-in-this years.")
    dry_index: Annotated[float | None, NUMBER("The dry year's index, in place of the map's.", -100, 5000)] = None
    wet_index: Annotated[float | None, NUMBER("The wet year's index, in place of the map's.", -100, 5000)] = None
    irrigation_shift: Annotated[
        float, NUMBER("What watering adds to the index; Rogers has −20 becoming +40.", 0, 200)
    ] = 60


class Spreads(Model):
    """One standard deviation of each input. Defaults are assumptions of ours; 0 holds an input fixed."""

    thornthwaite_index: Annotated[float | None, NUMBER("Default: the lookup's uncertainty, or 5.", 0, 100)] = None
    suction_pf: Annotated[float, PF("About the charted or given suction.", 0, 1)] = 0.1
    liquid_limit: Annotated[float, PERCENT("In points.", 0, 50)] = 4
    plastic_limit: Annotated[float, PERCENT("In points.", 0, 50)] = 2
    percent_passing_200: Annotated[float, PERCENT("In points.", 0, 50)] = 3
    percent_finer_2um: Annotated[float, PERCENT("In points; also of a given `fine_clay_percent`.", 0, 50)] = 5
    cec: Annotated[float, PERCENT("Of a measured CEC, as a share of it.", 0, 100)] = 10
    suction_compression_index: Annotated[
        float, PERCENT("Of a measured γ_h, γ, γ₀ or COLE, as a share of it.", 0, 100)
    ] = 15
    estimates: Annotated[float, NUMBER("Scales the measured errors of what is estimated from PI.", 0, 3)] = 1


class RangeOptions(Model):
    samples: int = Field(2000, ge=200, le=MOST_SAMPLES, description="How many sets of inputs to draw.")
    seed: int = Field(0, ge=0, le=2**53, description="The same seed gives the same answer.")
    spreads: Spreads = Field(Spreads(), description="How far each input may be off.")


class ReplacementOptions(Model):
    target_y_m: Annotated[float, INCHES("The y_m that neither mode may exceed.", 0, MAX_Y_M)]
    fill: LabValues | None = Field(None, description="The select fill's laboratory values; by default, non-plastic.")


class SiteTree(Tree):
    suction_pf: Annotated[float | None, _ROOT_SUCTION] = None  # type: ignore[assignment]


class SiteBed(Bed):
    suction_pf: Annotated[float | None, PF("Its surface suction all year; by default, pF 2.5.", 1, 7)] = None


class SiteOptions(SurfaceSuctions, SwellOptions, EstimatingRequest):
    location: Location | None = Field(None, description="Where the site is: coordinates, a ZIP code or a US place.")
    thornthwaite_index: Annotated[float | None, THORNTHWAITE_INDEX] = None
    index_uncertainty: Annotated[float | None, NUMBER("The standard error of a given index.", 0, 1000)] = None
    suction_pf: Annotated[float | None, SUCTION] = None
    velocity: Annotated[float | None, VELOCITY] = None
    active_depth: Annotated[float | None, ACTIVE_DEPTH] = None
    moisture_profile: list[MoistureReading] | None = Field(
        None,
        min_length=1,
        max_length=200,
        description="For estimating the active depth; by default, the layers' values.",
    )
    center_lift: GivenLift = Field(GivenLift(), description="Values to use in place of the estimates.")
    edge_lift: GivenLift = Field(GivenLift(), description="Values to use in place of the estimates.")
    unsupported_length: Annotated[float | None, FEET("SOGAD's UL.", 0, MAX_E_M)] = None
    flow: Flow = Field(Flow(), description="Permeability and step for SOILSUK.")
    scenarios: ScenarioOptions | None = Field(None, description="Send `{}` to add the dry, wet and irrigated cases.")
    ranges: RangeOptions | None = Field(None, description="Send `{}` to add percentiles of y_m and what drives them.")
    untested_clay: LabValues | None = Field(
        None,
        description="The limits for logged clay whose boring has no tested clay, and for untested claystone. "
        "In a site of several borings it is by default their most plastic clay.",
    )
    replacement: ReplacementOptions | None = Field(
        None, description="Find the least depth of select fill that meets a target y_m and the heave limit."
    )
    potential_vertical_rise: Annotated[
        float | None, INCHES("The engineer's heave of the ground as it will be built, fill included.", 0, 100)
    ] = None
    heave_limit: Annotated[float, INCHES("The most heave that a slab on the ground may stand on.", 0, 100)] = (
        HEAVE_LIMIT
    )
    groundwater_depth: Annotated[float | None, GROUNDWATER] = None
    barrier: Barrier = Field(Barrier(), description="A vertical moisture barrier all round the slab.")
    apron: Apron = Field(Apron(width=0), description="A horizontal moisture barrier all round the slab.")
    trees: list[SiteTree] = Field([], max_length=10, description="Root zones; they raise center lift.")
    beds: list[SiteBed] = Field([], max_length=10, description="Watered beds or lawn; they raise edge lift.")

    def given(self, mode: Mode) -> GivenLift:
        """Return what the caller gave for one mode."""
        return self.center_lift if mode == "center_lift" else self.edge_lift

    def find_index_error(self, climate: LookupAnswer | None) -> float | None:
        """Return the index's standard error: as given, or else the map's where the map gave the index."""
        if self.index_uncertainty is None and climate and self.thornthwaite_index is None:
            return climate.uncertainty
        return self.index_uncertainty

    @property
    def computes_movement(self) -> bool:
        """Whether either mode's y_m is left to be worked out."""
        return self.center_lift.y_m is None or self.edge_lift.y_m is None

    @property
    def by_envelope(self) -> bool:
        """Whether the edition finds y_m by the suction envelope, and not by SOILSUK."""
        return SOIL_RULES[self.edition].method == "envelope"

    @property
    def has_features(self) -> bool:
        """Whether the site has a barrier, an apron, trees or watered beds."""
        return bool(self.barrier.depth or self.apron.width or self.trees or self.beds)

    @field_validator("location", mode="before", json_schema_input_type=Location | Name | None)
    @classmethod
    def _text_is_a_place(cls, location: Any) -> Any:
        return {"place": location} if isinstance(location, str) else location
