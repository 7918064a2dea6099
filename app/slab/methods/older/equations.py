"""The methods of Wray's chapter III, for a rectangle L long and L' wide. Each moment is divided by the width."""

import json
from functools import cache
from typing import Annotated, Any

import numpy as np

from app import DATA
from app.core.equations import WRAY, equation
from app.core.models import Mode
from app.core.units import INCHES, KIP_FEET_PER_FOOT, KIPS_PER_FOOT, NUMBER, PERCENT, Feet, Inches, Pci, Plf, Psf
from app.slab.dimensions import STIFFNESS, Moment, Stiffness

_MOMENT = KIP_FEET_PER_FOOT


@equation("M = w L² (1 − C) / 8,000", _MOMENT, WRAY("3-1"))
def brab_moment(w: Psf, L: Feet, C: float) -> float:
    """Service moment."""
    return w * L**2 * (1 - C) / 8000


@equation("V = 4 M / L", KIPS_PER_FOOT, WRAY("3-2 and 3-11"))
def shear(M: Moment, L: Feet) -> float:
    """Service shear."""
    return 4 * M / L


@equation("Δ = 12,000 M L' (12 L)² / (n EI)", INCHES, WRAY("3-3 and 3-12"), width="L'")
def deflection(M: Moment, L: Feet, width: Feet, n: float, EI: Stiffness) -> float:
    """Deflection."""
    return 12_000 * M * width * (12 * L) ** 2 / (n * EI)


@equation("EI = 12,000 M L' (12 L)² / (n Δ_allow)", STIFFNESS, WRAY("3-3 and 3-12"), width="L'")
def stiffness(M: Moment, L: Feet, width: Feet, n: float, Δ_allow: Inches) -> float:
    """Stiffness needed."""
    return 12_000 * M * width * (12 * L) ** 2 / (n * Δ_allow)


@equation("c = (m + 1) / (m + 2) × ((m + 1) w / (144 m k y_m))^(1 / (m + 1))", NUMBER, WRAY("3-13"))
def lytton_support_index(m: float, w: Psf, k: Pci, y_m: Inches) -> float:
    """Support index."""
    return float((m + 1) / (m + 2) * ((m + 1) * w / (144 * m * k * y_m)) ** (1 / (m + 1)))


@equation("M = (q_e L / 2 + L² ((2 q_e + q_c) / L' + w_l − c w) / 8) / 1,000", _MOMENT, WRAY("3-4 to 3-7"), width="L'")
def lytton_center_lift(L: Feet, width: Feet, q_e: Plf, q_c: Plf, w_l: Psf, w: Psf, c: float) -> float:
    """Service moment."""
    return (q_e * L / 2 + L**2 * ((2 * q_e + q_c) / width + w_l - c * w) / 8) / 1000


@equation("M = (q_c L / 4 + L² (2 q_e / L' + w_l − c w) / 8) / 1,000", _MOMENT, WRAY("3-4 to 3-7"), width="L'")
def lytton_edge_lift(L: Feet, width: Feet, q_e: Plf, q_c: Plf, w_l: Psf, w: Psf, c: float) -> float:
    """Service moment."""
    return (q_c * L / 4 + L**2 * (2 * q_e / width + w_l - c * w) / 8) / 1000


@equation("M = M_1 (1.4 − 0.4 L / L_1)", _MOMENT, WRAY("3-8"))
def lytton_long_moment(M_1: Moment, L: Feet, L_1: Feet) -> float:
    """Service moment."""
    return M_1 * (1.4 - 0.4 * L / L_1)


@equation("M = M_1 (1.5 − c)", _MOMENT, WRAY("3-9"))
def lytton_least_long_moment(M_1: Moment, c: float) -> float:
    """Service moment."""
    return M_1 * (1.5 - c)


@equation(
    "M = M_1 (L_1 / L) (1 + 0.9 (1.2 − c) (L / L_1 − 1))",
    _MOMENT,
    f"{WRAY('3-10')}, with 1 for the second c, as Table 21 implies",
    "unverified",
)
def lytton_short_moment(M_1: Moment, L: Feet, L_1: Feet, c: float) -> float:
    """Service moment."""
    # M_1 is the long way's, for each foot of L_1. The short way spreads the same total over L.
    return M_1 * (L_1 / L) * (1 + 0.9 * (1.2 - c) * (L / L_1 - 1))


@equation("M = 2 K W (L / 2)² / (2,000 L'), for the two walls that run this way", _MOMENT, WRAY("3-15"), width="L'")
def rigby_moment(K: float, W: Plf, L: Feet, width: Feet) -> float:
    """Service moment."""
    return 2 * K * W * (L / 2) ** 2 / (2000 * width)


@equation("M = w (L / 2)² (1 − w / q_f) / 2,000", _MOMENT, WRAY("3-16"))
def salas_moment(w: Psf, L: Feet, q_f: Psf) -> float:
    """Service moment."""
    return w * (L / 2) ** 2 * (1 - w / q_f) / 2000


@equation("M = (p_1 − w) (L / 2)² / 6,000", _MOMENT, WRAY("3-18"))
def salas_relieved_moment(w: Psf, L: Feet, p_1: Psf) -> float:
    """Service moment."""
    return (p_1 - w) * (L / 2) ** 2 / 6000


@equation("M = w (E_ls max(1.22 − 0.3048 D, 0) / (0.905 × 0.3048))² / 8,000", _MOMENT, WRAY("3-20"), "unverified")
def knox_moment(w: Psf, E_ls: Annotated[float, PERCENT()], D: Feet) -> float:
    """Service moment."""
    # For Wray's form to give kN·m, the shrinkage in percent must stand for a span in metres.
    return w * (E_ls * max(1.22 - 0.3048 * D, 0) / (0.905 * 0.3048)) ** 2 / 8000


@cache
def _walsh_table() -> dict[str, Any]:
    table: dict[str, Any] = json.loads((DATA / "slab" / "walsh-support-index.json").read_text(encoding="utf-8"))
    return table


def walsh_support_index(mode: Mode, edge: float, load: float, deflection: float) -> tuple[float, bool]:
    """Table 6 at e / L, w / (k y_m) and Δ / y_m, and whether all three are within it. Beyond it, its ends hold."""
    table = _walsh_table()
    axes = (table["edge_over_span"], table["load_over_swell"], table[mode]["deflection_over_swell"])
    values, within = np.array(table[mode]["support_index"]), True
    for at, axis in zip((edge, load, deflection), axes, strict=True):
        weights = [np.interp(at, axis, unit) for unit in np.eye(len(axis))]
        values, within = np.tensordot(weights, values, 1), within and axis[0] <= at <= axis[-1]
    return float(values), within
