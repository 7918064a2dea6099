"""The closed-form steps of the suction envelope. Neither PTI's third edition nor DC10.5 could be read."""

import math
from typing import Annotated

import numpy as np

from app.core.equations import equation
from app.core.units import FEET, NUMBER, PF, same_in_both
from app.soil.index_tests.minerals import Numbers, Percent

SEEN = "PTI's third edition, seen second-hand"
RECALLED = "PTI's third edition, as recalled"
INDEX = "Volumetric suction compression index"
DIFFUSIVITY = same_in_both("cm²/s")
Diffusivity = Annotated[float, DIFFUSIVITY()]
Pf = Annotated[float, PF()]


@equation("γ = γ₀ fine clay / 100", NUMBER, SEEN, "unverified", gamma_0="γ₀", fine_clay="fine clay")
def index_from_chart(gamma_0: float, fine_clay: Percent) -> Numbers:
    """Volumetric suction compression index."""
    return gamma_0 * fine_clay / 100


@equation("γ = 3 ln(1 + COLE) / 2.97", NUMBER, "COLE spans 2.97 pF, from pF 2.53 to 5.5", "derived")
def index_from_cole(COLE: Numbers) -> Numbers:
    """Volumetric suction compression index."""
    return 3 * np.log1p(COLE) / 2.97


@equation("γ = 3 γ_h", NUMBER, "Wray's γ_h is a linear strain", "derived", gamma_h="γ_h")
def index_from_linear(gamma_h: float) -> float:
    """Volumetric suction compression index."""
    return 3 * gamma_h


@equation("γ = 3 I_ss / 100", NUMBER, "I_ss is a linear strain, in percent for each pF", "derived")
def index_from_shrink_swell(I_ss: float) -> float:
    """Volumetric suction compression index."""
    return 3 * I_ss / 100


@equation("γ_h = γ / 3", NUMBER, "Wray's γ_h is a linear strain", "derived", gamma="γ")
def linear_index(gamma: Numbers) -> Numbers:
    """Suction compression index."""
    return gamma / 3


@equation("γ_swell = γ exp(γ)", NUMBER, SEEN, "unverified", gamma="γ")
def swelling_index(gamma: Numbers) -> Numbers:
    """Index for swelling."""
    return gamma * math.e**gamma


@equation("γ_shrink = γ exp(−γ)", NUMBER, SEEN, "unverified", gamma="γ")
def shrinking_index(gamma: Numbers) -> Numbers:
    """Index for shrinking."""
    return gamma * math.e**-gamma


@equation("pF = min(max(3.659 exp(−0.0033 I_m), 3.2), 4.2)", PF, f"{RECALLED}; the bounds are ours", "unverified")
def equilibrium_suction(I_m: float) -> float:
    """Equilibrium suction."""
    return min(max(3.659 * math.exp(-0.0033 * I_m), 3.2), 4.2)


DRIEST_START = 3.6


@equation(
    "pF = min(estimate, 3.6)", PF, "Our rule: ground under a watered lot gets wetter, and can dry back", "derived"
)
def drying_start(estimate: Pf) -> float:
    """Suction that drying starts from."""
    return min(estimate, DRIEST_START)


@equation("Δ = max(drier − wetter, least)", PF, RECALLED, "unverified")
def surface_change(drier: Pf, wetter: Pf, least: Pf) -> float:
    """Change of suction at the surface."""
    return max(drier - wetter, least)


@equation("z₀ = 3 × 40 / (30.48 (1 + 2 K₀))", FEET, RECALLED, "unverified", K_0="K₀")
def free_depth(K_0: float) -> float:
    """Depth above which the overburden restrains nothing.

    There the mean stress is that of 40 cm of soil.
    """
    return 3 * 40 / (30.48 * (1 + 2 * K_0))


@equation("S_s = −20.29 + 0.1555 LL − 0.117 PI + 0.0684 F", NUMBER, SEEN, "unverified")
def suction_slope(LL: Percent, PI: Percent, F: Percent) -> Numbers:
    """Slope of suction against water content."""
    return -20.29 + 0.1555 * LL - 0.117 * PI + 0.0684 * F


@equation("α = 0.0029 − 0.000162 S_s − 0.0122 γ", DIFFUSIVITY, SEEN, "unverified", gamma="γ")
def diffusivity(S_s: float, gamma: float) -> float:
    """Diffusivity."""
    return 0.0029 - 0.000162 * S_s - 0.0122 * gamma


_FITTED = "A public program's fit to the chart of PTI's third edition"


@equation("e_m = min(50,102 α^1.5909, 9)", FEET, _FITTED, "unverified", alpha="α")
def center_lift_distance(alpha: Diffusivity) -> float:
    """Edge distance from the soil, center lift."""
    return min(50_102 * math.pow(alpha, 1.5909), 9)


@equation("e_m = −45,118 α² + 1,395.5 α − 0.7712", FEET, _FITTED, "unverified", alpha="α")
def edge_lift_distance(alpha: Diffusivity) -> float:
    """Edge distance from the soil, edge lift."""
    return -45_118 * alpha**2 + 1395.5 * alpha - 0.7712
