"""The suctions between which the surface swings, in the envelope's two cases."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from app.core.errors import InputError
from app.core.models import Mode, Model
from app.core.units import PF
from app.core.working import Working
from app.soil import warnings
from app.soil.envelope import equations

SuctionCase = Literal["post_equilibrium", "post_construction"]
SUCTION_CASES: tuple[SuctionCase, ...] = get_args(SuctionCase)

WET_PF, WATERED_PF, DRY_PF = 2.9, 2.5, 4.5
POST_CONSTRUCTION_CHANGE = 1.5
# The case is post-construction for an index within this much of 0.
CASE_LIMIT = 15.0


class SurfaceSuctions(Model):
    suction_case: SuctionCase | None = Field(
        None, description="For `pti-2008`; by default post-construction for an index within ±15."
    )
    suction_change_pf: Annotated[
        float, PF("For `pti-2008`: the change each way in the post-construction case.", 0, 4)
    ] = POST_CONSTRUCTION_CHANGE
    watered: bool = Field(False, description="The ground beside the slab is watered or poorly drained.")
    wet_suction_pf: Annotated[
        float | None, PF("The surface's wettest suction; by default 2.9, or 2.5 if watered.", 0, 7)
    ] = None
    dry_suction_pf: Annotated[float, PF("The surface's driest suction.", 0, 7)] = DRY_PF

    @property
    def wet(self) -> float:
        """The surface's wettest suction in pF: as given, or the default."""
        if self.wet_suction_pf is not None:
            return self.wet_suction_pf
        return WATERED_PF if self.watered else WET_PF

    @model_validator(mode="after")
    def _wet_is_below_dry(self) -> Self:
        if self.wet > self.dry_suction_pf:
            raise InputError("wet_suction_pf", "Is above the dry suction. Suction is lower in wet ground.")
        return self

    def case_at(self, index: float) -> SuctionCase:
        """Return the given case, or else the one for this index."""
        return self.suction_case or ("post_construction" if abs(index) <= CASE_LIMIT else "post_equilibrium")

    def change(
        self, mode: Mode, case: SuctionCase, equilibrium: float, working: Working, from_climate: bool = False
    ) -> float:
        """Return the change from equilibrium to the dry or the wet value. After construction it is never less.

        `from_climate` says that the equilibrium suction is only the climate's estimate.
        """
        if from_climate and mode == "center_lift" and equilibrium > equations.DRIEST_START:
            equilibrium = working.apply(equations.drying_start, equilibrium)
        ends = (self.dry_suction_pf, equilibrium) if mode == "center_lift" else (equilibrium, self.wet)
        least = self.suction_change_pf if case == "post_construction" else 0.0
        name = f"{'Drying' if mode == 'center_lift' else 'Wetting'} at the surface"
        return working.apply(equations.surface_change, *ends, least, name=name)


def other_case(case: SuctionCase | None) -> SuctionCase:
    """Return the suction case that this one is not."""
    return "post_equilibrium" if case == "post_construction" else "post_construction"


def name_suction_case(case: SuctionCase) -> str:
    """Write a suction case as it reads in a sentence."""
    return case.replace("_", "-")


def case_without_index(given: SuctionCase | None, working: Working) -> SuctionCase:
    """Return the given suction case, or else post-equilibrium with a critical warning."""
    if given is None:
        working.warn(warnings.SUCTION_CASE_ASSUMED)
    return given or "post_equilibrium"
