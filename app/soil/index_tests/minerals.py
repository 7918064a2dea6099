"""The equations that lead from index tests to a clay mineral and its compressibility."""

from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray

from app.core.equations import WRAY, Equation, Publication, equation
from app.core.units import MEQ_PER_100G, NUMBER, PERCENT

UBC = Publication("UBC 1997")
Mineral = Literal["kaolinite", "illite", "montmorillonite"]
MINERALS: tuple[Mineral, ...] = ("kaolinite", "illite", "montmorillonite")

Array = NDArray[np.float64]
# A float, or an array of them when ranges are drawn.
Numbers = Any
Percent = Annotated[Numbers, PERCENT()]


@equation("fine clay = 100 clay / F", PERCENT, f"{UBC} §1817, step 3.2")
def fine_clay_percent(clay: Percent, F: Percent) -> Numbers:
    """Clay as a share of the fines, F."""
    return 100 * clay / F


@equation("Ac = PI / fine clay", NUMBER, WRAY("7-2"), fine_clay="fine clay")
def activity_ratio(PI: Percent, fine_clay: Percent) -> Numbers:
    """Activity ratio."""
    return PI / fine_clay


@equation("CEAc = CEC / fine clay", NUMBER, WRAY("7-1"), fine_clay="fine clay")
def cation_exchange_activity(CEC: Annotated[Numbers, MEQ_PER_100G()], fine_clay: Percent) -> Numbers:
    """Cation exchange activity."""
    return CEC / fine_clay


@equation("CEC = PL^1.17", MEQ_PER_100G, f"{UBC} §1818")
def cec_from_plastic_limit(PL: Percent) -> Numbers:
    """Cation exchange capacity.

    §1817 Eq. 2 misprints PI for PL.
    """
    return PL**1.17


@equation("CEC = 100 N dilution extract / (14,000 aliquot mass)", MEQ_PER_100G, f"{UBC} §1818, step 11")
def cec_from_nitrogen(N: float, aliquot: float, dilution: float, extract: float, mass: float) -> float:
    """Cation exchange capacity.

    From the ammonium that the soil held, in µg, ml and g; nitrogen weighs 14,000 µg/meq.
    """
    return 100 * N * dilution * extract / (14_000 * aliquot * mass)


def positive_part(value: Numbers) -> Numbers:
    """Return max(value, 0), for a float or an array."""
    return (value + abs(value)) / 2


@equation("γ_h = max(0, 0.00018 clay − 0.000098)", NUMBER, WRAY("4-13"))
def kaolinite_index(clay: Percent) -> Numbers:
    """Suction compression index."""
    return positive_part(0.00018 * clay - 0.000098)


@equation("γ_h = max(0, 0.00047 clay − 0.00351)", NUMBER, WRAY("4-14"))
def illite_index(clay: Percent) -> Numbers:
    """Suction compression index."""
    return positive_part(0.00047 * clay - 0.00351)


@equation("γ_h = max(0, 0.00056 clay − 0.00433)", NUMBER, WRAY("4-15"))
def montmorillonite_index(clay: Percent) -> Numbers:
    """Suction compression index."""
    return positive_part(0.00056 * clay - 0.00433)


COMPRESSION_INDEX: dict[Mineral, Equation[..., Numbers]] = {
    "kaolinite": kaolinite_index,
    "illite": illite_index,
    "montmorillonite": montmorillonite_index,
}
