"""Each edition's rules for the soil."""

from dataclasses import dataclass, replace
from typing import Literal

from app.core.models import Edition
from app.core.working import Working
from app.soil import warnings


@dataclass(frozen=True)
class SoilRules:
    method: Literal["soilsuk", "envelope"]
    # The edition whose built-in charts are read.
    charts: Edition
    # Whether γ_h follows the clay's share of the fines, or its share of the whole sample.
    clay_of_fines: bool
    velocity_limits: tuple[float, float]
    velocity_source: str
    prints_velocity_limits: bool
    # Whether it is rebuilt from second-hand sources.
    rebuilt: bool = False


_PTI_1996 = SoilRules(
    method="soilsuk",
    charts="pti-1996",
    clay_of_fines=True,
    velocity_limits=(0.5, 0.7),
    velocity_source="UBC 1997 §1817, step 5",
    prints_velocity_limits=True,
)
SOIL_RULES: dict[Edition, SoilRules] = {
    "pti-1996": _PTI_1996,
    "wray-1978": SoilRules(
        method="soilsuk",
        charts="wray-1978",
        clay_of_fines=False,
        # Wray's rule alone gives no movement at index 0, and runs away in a desert: 10 in for a common clay at Las
        # Vegas. These limits are his slowest and fastest cases, Fort Worth and Houston.
        velocity_limits=(1 / 6, 0.75),
        velocity_source="Wray 1978 chapter VII",
        prints_velocity_limits=False,
    ),
    "pti-2008": replace(_PTI_1996, method="envelope", rebuilt=True),
}


def warn_if_rebuilt(edition: Edition, working: Working) -> None:
    """Warn of an edition that is rebuilt from second-hand sources."""
    if SOIL_RULES[edition].rebuilt:
        working.warn(warnings.EDITION_REBUILT, edition=edition)
