"""The request of a slab design."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import Edition, Model, Request
from app.core.units import CUBIC_YARDS, FEET, INCHES, NUMBER, PCI, PLF, PSF, PSI, Quantity
from app.site.parameters import SiteRequest
from app.slab.dimensions import PER_FOOT
from app.slab.editions import MINIMUM_PRESTRESS
from app.slab.inputs import DEEPEST, MOST_RIB_TENDONS, THICKEST, THINNEST, Loads, SentSoil, Slab, Superstructure

Method = Literal["pti-1996", "wray-1978", "sogad", "pti-2008"]

PER_CUBIC_YARD = Quantity("per yd³", "per m³", 1 / CUBIC_YARDS.si_per_us)
MASS = Quantity("lb", "kg", 0.45359237)
PER_POUND = Quantity("per lb", "per kg", 1 / MASS.si_per_us)


class EquationsLoads(Loads):
    partition: Annotated[
        float | None, PLF("A bearing wall that stands between the ribs; checks the slab under it.", 0, 20_000)
    ] = None
    least_perimeter: Annotated[
        float | None, PLF("The lightest wall, which governs edge lift. The slab is checked for both.", 1, 20_000)
    ] = None

    @model_validator(mode="after")
    def _least_is_least(self) -> Self:
        if self.least_perimeter and self.least_perimeter > self.perimeter:
            raise InputError("least_perimeter", f"Cannot exceed the perimeter load, {PLF.show(self.perimeter)}.")
        return self


class DeflectionCoefficients(Model):
    """C_Δ: the distance over the deflection that is allowed in it. Each wins over the superstructure's."""

    center_lift: Annotated[float | None, NUMBER("For center lift.", 50, 5000)] = None
    edge_lift: Annotated[float | None, NUMBER("For edge lift, frost heave and settlement.", 50, 5000)] = None


class Rules(Model):
    """The defaults are the edition's. ACI 360R-06 A4.1 departs from its own chapter 9 in the first three."""

    deduct_friction: bool = Field(
        True, description="Whether stresses use the prestress left after subgrade friction. Its minimum always does."
    )
    allowable_shear: Edition | None = Field(
        None,
        description="`pti-1996` allows 1.7 √f'c + 0.2 f_p, `wray-1978` 1.5 √f'c, and `pti-2008` 2.4 √f'c + 0.2 f_p.",
    )
    c_delta: DeflectionCoefficients = Field(DeflectionCoefficients(), description="Deflection limits.")
    minimum_prestress: Annotated[float, PSI("Least average compression after all losses.", 25, 500)] = MINIMUM_PRESTRESS
    equivalent_rib_spacing: Annotated[
        float, FEET("Greatest rib spacing in the ribbed equivalent of a uniform slab.", 6, 20)
    ] = 16.0


class Bounds(Model):
    """Limits on what is sized. They do not apply to what the slab gives."""

    min_rib_depth: Annotated[float, INCHES("Shallowest rib.", 4, DEEPEST)] = 18.0
    max_rib_depth: Annotated[float, INCHES("Deepest rib.", 4, DEEPEST)] = 48.0
    rib_depth_step: Annotated[float, INCHES("A sized depth is a multiple of this.", 0.25, 12)] = 1.0
    min_thickness: Annotated[float, INCHES("Thinnest uniform slab.", THINNEST, THICKEST)] = 8.0
    max_thickness: Annotated[float, INCHES("Thickest uniform slab.", THINNEST, THICKEST)] = 30.0
    thickness_step: Annotated[float, INCHES("A sized thickness is a multiple of this.", 0.125, 6)] = 0.5
    min_rib_spacing: Annotated[float, FEET("Ribs are not added once the widest bay is down to this.", 4, 40)] = 6.0
    max_rib_spacing: Annotated[float, FEET("Widest bay between ribs.", 4, 40)] = 17.0
    min_tendon_spacing: Annotated[float, FEET("Closest slab tendons.", 0.5, 20)] = 1.0
    max_tendon_spacing: Annotated[float, FEET("Widest spacing of slab tendons.", 0.5, 20)] = 5.0
    max_rib_tendons: int = Field(3, ge=0, le=MOST_RIB_TENDONS, strict=True, description="Most tendons in one rib.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for name, least, most, quantity in (
            ("rib_depth", self.min_rib_depth, self.max_rib_depth, INCHES),
            ("thickness", self.min_thickness, self.max_thickness, INCHES),
            ("rib_spacing", self.min_rib_spacing, self.max_rib_spacing, FEET),
            ("tendon_spacing", self.min_tendon_spacing, self.max_tendon_spacing, FEET),
        ):
            if least > most:
                both = f"the least is {quantity.show(least)} and the greatest is {quantity.show(most)}"
                at_fault = f"max_{name}" if f"max_{name}" in self.model_fields_set else f"min_{name}"
                raise InputError(at_fault, f"The bounds are the wrong way round: {both}.")
        return self

    def depth_range(self, ribbed: bool) -> tuple[float, float, float]:
        """Return the least, the greatest and the step of the rib depth, or of a uniform slab's thickness."""
        if ribbed:
            return self.min_rib_depth, self.max_rib_depth, self.rib_depth_step
        return self.min_thickness, self.max_thickness, self.thickness_step


class Prices(Model):
    """In any one currency. The defaults are placeholders, not market prices: only their ratios steer the sizing."""

    concrete: Annotated[float, PER_CUBIC_YARD("Concrete, placed.", 0, 1e9)] = 160.0
    strand: Annotated[float, PER_FOOT("Strand, placed.", 0, 1e9)] = 0.8
    tendon: Annotated[float, NUMBER("The anchors and stressing of one tendon; 0 if only others are given.", 0, 1e9)] = (
        20.0
    )
    trench: Annotated[float, PER_FOOT("Digging a rib; 0 if only others are given.", 0, 1e9)] = 6.0
    bars: Annotated[float, PER_POUND("Bonded bars, placed.", 0, 1e9)] = 0.9

    @model_validator(mode="before")
    @classmethod
    def _add_nothing_to_given_prices(cls, data: Any) -> Any:
        """The caller's prices may already hold the digging and the anchors."""
        return {"tendon": 0.0, "trench": 0.0, **data} if isinstance(data, dict) and data else data


class OnSite(Request):
    """A request that gives its soil, or the site to work it out from."""

    soil: SentSoil | None = Field(None, description="Soil values, or a soil answer. Its values win over `site`'s.")
    site: SiteRequest | None = Field(None, description="A /v1/soil/parameters request, to run the whole chain.")

    @property
    def soil_edition(self) -> Edition | None:
        """The edition that the soil's values came from, or that the site names."""
        if self.site and "edition" in self.site.model_fields_set:
            return self.site.edition
        return self.soil.edition if self.soil else None

    @model_validator(mode="after")
    def _share_one_edition(self) -> Self:
        """A slab that names no edition takes its soil's, and a site that names none takes the slab's."""
        # Set past the frozen model's guard, so that `model_fields_set` still says what the caller named.
        if "edition" not in self.model_fields_set and self.soil_edition:
            vars(self)["edition"] = self.soil_edition
        if self.site and "edition" not in self.site.model_fields_set and self.site.edition != self.edition:
            vars(self)["site"] = self.site.model_copy(update={"edition": self.edition})
        return self


class EquationsRequest(OnSite):
    method: Method | None = Field(
        None, description="An edition, or `sogad`, which takes its allowable values from `edition`."
    )
    slab: Slab = Field(description="Whatever is left out of its depth, ribs and tendons is sized.")
    loads: EquationsLoads = Field(description="What the slab carries.")
    superstructure: Superstructure | None = Field(
        None, description="Sets the deflection limits; `brick_veneer`, with a warning, if left out."
    )
    allowable_bearing: Annotated[float | None, PSF("Bearing is unchecked without it.", 100, 100_000)] = None
    friction_coefficient: Annotated[float, NUMBER("Between slab and subgrade, μ.", 0, 3)] = 0.75
    soil_modulus: Annotated[float, PSI("E_s in β, held at 1,000 psi or more.", 100, 50_000)] = 1000.0
    subgrade_modulus: Annotated[float, PCI("Long-term k, for partitions and Lytton and Walsh.", 0.5, 1000)] = 4.0
    rules: Rules = Field(Rules(), description="Departures from the edition's rules.")
    bounds: Bounds = Field(Bounds(), description="Limits and steps for sizing.")
    prices: Prices = Field(Prices(), description="Unit prices, for the cost and for sizing.")
    size_rib_tendons: bool | None = Field(
        None,
        description="Whether to choose the tendons in each rib, where the slab gives no count. If left out: only in "
        "`pti-2008`, and only for a slab that has something else to size and says nothing of rib tendons.",
    )
    round_millimetres: bool = Field(
        False, description="In SI: sizes, bounds and strengths that are left out are round, not converted."
    )

    @model_validator(mode="before")
    @classmethod
    def _edition_follows_method(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("method") in get_args(Edition):
            return {"edition": data["method"], **data}
        return data

    @model_validator(mode="after")
    def _one_edition(self) -> Self:
        if self.method not in (None, "sogad", self.edition):
            raise InputError("edition", f"Is {self.edition}, but the method is {self.method}. Leave one of them out.")
        if self.round_millimetres and self.units != "si":
            raise InputError("round_millimetres", "Needs a request in SI units.")
        return self
