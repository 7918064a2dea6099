"""What a plate analysis is asked."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import MODES, Mode, Model, Request, in_mode
from app.core.units import FEET, INCHES, NUMBER, PCI, PSF, PSI
from app.plate.model.drawing import AnalysisLoads, AnalysisSlab, DrawnArea, Supports
from app.slab.inputs import DesignSoil, SentSoil, Superstructure
from app.slab.request import DeflectionCoefficients, OnSite, Rules
from app.soil.lift import MAX_E_M, MAX_Y_M

Procedure = Literal["enhanced-pti", "mound"]
SoilModel = Literal["springs", "half_space"]
LARGEST_MESH = 25.0  # ft
# In pci. Wray's long-term springs carry a whole mound; ADAPT 2020 §5.5.3's go with its own, much smaller, displacement.
USUAL_SUBGRADE_MODULUS: dict[Procedure, float] = {"mound": 5.0, "enhanced-pti": 74.0}
_SOIL_POISSON_RATIO = 0.4
NEEDS_LIFT = "The Enhanced PTI procedure needs e_m and y_m, not only a profile."


class SoilRegion(DrawnArea):
    subgrade_modulus: Annotated[float, PCI("k within this region; 0 is a void.", 0, 2000)]


class EnhancedPti(Model):
    edge_drop_limit: Annotated[
        float, NUMBER("Center lift: the share of y_m that the edge may drop before the gap is reduced.", 0.05, 1)
    ] = 1 / 3
    gap: Annotated[float | None, FEET("Center lift: the gap a, used as given.", 0, MAX_E_M)] = None
    loss_of_contact_limit: Annotated[float, NUMBER("Edge lift: the widest gap, in multiples of e_m.", 0.5, 10)] = 3.0
    edge_displacement: Annotated[float | None, INCHES("Edge lift: Δ, used as given.", 0, MAX_Y_M)] = None
    k_factor: Annotated[
        float, NUMBER("K: a uniform slab's ribbed equivalent has its stiffness at 1 and its area at 0.", 0, 1)
    ] = 1.0


class MoundShape(Model):
    mound_shape: Literal["power", "profile"] | None = Field(
        None, description="The power law on e_m and y_m, or `soil.mounds`. If left out: the profile where there is one."
    )
    center_lift_exponent: Annotated[float, NUMBER("m of the power law. Wray 1978 Table 22.", 0.5, 10)] = 3.0
    edge_lift_exponent: Annotated[float, NUMBER("m of the power law. Wray 1978 Table 22.", 0.5, 10)] = 0.92


class OnMound(MoundShape, Request):
    """What the plate and the rib strip share."""

    soil: SentSoil = Field(description="The movement in each mode: its own values, or a soil answer as it came.")

    @property
    def modes(self) -> list[Mode]:
        return [mode for mode in MODES if self.soil.lift(mode) or in_mode(self.soil.mounds, mode)]

    @property
    def settles(self) -> bool:
        """Whether compressible soil is a case to analyse. The rib strip has no such case."""
        return False

    @model_validator(mode="after")
    def _names_a_mode(self) -> Self:
        if not self.modes and not (isinstance(self, OnSite) and self.site) and not self.settles:
            raise InputError("soil", "Give center lift, edge lift or both. For level ground, give one with a y_m of 0.")
        return self


class PlateOptions(MoundShape):
    """How the plate and its soil are modelled, in an analysis and in a design's check."""

    procedure: Procedure = Field(
        "mound", description="`mound` rests the slab on the soil's own surface; `enhanced-pti` is ADAPT 2020 chapter 4."
    )
    soil_model: SoilModel = Field("springs", description="Winkler springs, or Wray's elastic half-space.")
    subgrade_modulus: Annotated[
        float, PCI("k of the springs. If left out: 5 pci under a mound, and 74 pci in `enhanced-pti`.", 1, 2000)
    ] = USUAL_SUBGRADE_MODULUS["mound"]
    soil_regions: list[SoilRegion] = Field([], max_length=20, description="Other springs; later ones lie over earlier.")
    soil_poisson_ratio: Annotated[float, NUMBER("ν_s of the half-space.", 0, 0.5)] = _SOIL_POISSON_RATIO
    mesh_size: Annotated[
        float | None, FEET("The longest side of an element; chosen if left out.", 0.1, LARGEST_MESH)
    ] = None
    enhanced_pti: EnhancedPti = Field(EnhancedPti(), description="That procedure's settings.")
    supports: Supports = Field(Supports(), description="Rigid supports and applied displacements, besides the soil.")
    slope_limit: Annotated[
        float | None, NUMBER("The slope is checked against 1 in this, if it is given.", 50, 5000)
    ] = None
    slope_length: Annotated[
        float | None,
        FEET(
            "The shortest length that a slope is taken over. If left out, any length is checked and 8 ft reported.",
            1,
            500,
        ),
    ] = None
    mesh_fields: bool = Field(
        True,
        description="False leaves the lists in `mesh` and in each mode's `fields` empty, for a far smaller answer.",
    )

    def model_post_init(self, context: Any, /) -> None:
        """Give springs that were left out their procedure's modulus, without marking it as given."""
        super().model_post_init(context)
        if "subgrade_modulus" not in self.model_fields_set:
            object.__setattr__(self, "subgrade_modulus", USUAL_SUBGRADE_MODULUS[self.procedure])

    @property
    def changes_nothing(self) -> bool:
        """Whether every setting is a default. A caller that writes out the defaults may send either usual modulus."""
        changed = {name for name, usual in type(self)() if getattr(self, name) != usual}
        return (
            changed <= {"subgrade_modulus", "mesh_fields"} and self.subgrade_modulus in USUAL_SUBGRADE_MODULUS.values()
        )

    @model_validator(mode="after")
    def _nothing_is_ignored(self) -> Self:
        on_springs = self.soil_model == "springs"
        for name, is_ignored in (
            ("subgrade_modulus", not on_springs and self.subgrade_modulus not in USUAL_SUBGRADE_MODULUS.values()),
            ("soil_regions", not on_springs and self.soil_regions),
            ("soil_poisson_ratio", on_springs and self.soil_poisson_ratio != _SOIL_POISSON_RATIO),
        ):
            if is_ignored:
                raise InputError(name, "Has no effect with this model of the soil. Leave it out, or use the other.")
        if self.procedure == "enhanced-pti" and self.soil_model == "half_space":
            raise InputError(
                "soil_model",
                "The Enhanced PTI procedure is defined on springs: a half-space's overall settlement would swamp its "
                "limits on the edge's movement. Rest the slab on the mound instead.",
            )
        if self.procedure == "mound" and self.enhanced_pti != EnhancedPti():
            raise InputError("enhanced_pti", "Has no effect on a slab that rests on the mound. Leave it out.")
        if self.procedure == "enhanced-pti" and self.mound_shape:
            raise InputError("mound_shape", "Has no effect in the Enhanced PTI procedure. Leave it out.")
        return self


class AnalysisRequest(PlateOptions, OnMound, OnSite):
    soil: SentSoil = Field(
        DesignSoil(),
        description="The movement in each mode, or a soil answer as it came. Its values win over `site`'s.",
    )
    slab: AnalysisSlab = Field(description="The slab as drawn, or as a design answered it.")
    loads: AnalysisLoads = Field(description="What the slab carries, besides its own weight.")
    soil_modulus: Annotated[float, PSI("E_s of the half-space, and in β with either soil.", 50, 50_000)] = 1000.0
    superstructure: Superstructure | None = Field(
        None, description="Sets the deflection limits; `brick_veneer`, with a warning, if left out."
    )
    c_delta: DeflectionCoefficients = Field(DeflectionCoefficients(), description="Wins over `rules.c_delta`.")
    rules: Rules = Field(Rules(), description="A design's `rules`, as they are. The rib spacing is not used here.")
    allowable_bearing: Annotated[float | None, PSF("Bearing is checked if this is given.", 100, 100_000)] = None
    friction_coefficient: Annotated[float, NUMBER("μ of the subgrade, which takes up prestress.", 0, 3)] = 0.75

    @property
    def settles(self) -> bool:
        return bool(self.soil.settlement)

    def given_c_delta(self, mode: Mode) -> float | None:
        """Return the caller's own C_Δ for a mode, if there is one."""
        return in_mode(self.c_delta, mode) or in_mode(self.rules.c_delta, mode)

    @model_validator(mode="after")
    def _has_e_m_and_y_m(self) -> Self:
        for mode in self.modes if self.procedure == "enhanced-pti" and self.site is None else ():
            if self.soil.lift(mode) is None:
                raise InputError(f"soil.{mode}", NEEDS_LIFT)
        return self
