"""SOGAD's beam models (Graves, Juedes and Stoker 2012), for a strip 1 ft wide.

The paper prints only L_HS and r; docs/sogad.md derives the rest.
"""

from functools import lru_cache

import numpy as np

from app.core.equations import equation
from app.core.units import (
    FEET,
    INCHES,
    INCHES_TO_FOURTH,
    KIP_FEET_PER_FOOT,
    KIPS_PER_FOOT,
    PSF,
    Feet,
    Inches,
    Plf,
    Psf,
    Psi,
)
from app.slab.dimensions import STIFFNESS, Inertia, Moment, Stiffness
from app.slab.shape.section import Real
from app.soil.sogad.effective_swell import PAPER

_BEAM = f"Beam theory for a 1 ft strip, on the model of {PAPER}"
_ASPECTS = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0, 3.0, 4.0, 5.0)
_R = (0.38, 0.44, 0.50, 0.56, 0.60, 0.65, 0.69, 0.73, 0.76, 0.79, 0.81, 0.95, 0.99, 1.0)


def two_way_factor(aspect: float) -> float:
    """r, from the paper's table."""
    return float(np.interp(aspect, _ASPECTS, _R))


@lru_cache(maxsize=256)
def long_way_factor(aspect: float) -> float:
    """r's counterpart the long way: a simply supported plate's greatest long moment, over w L_S² / 8.

    By Lévy's series along the middle line, with the Poisson's ratio that gives the paper's r.
    """
    poisson, m = 0.3, np.arange(1, 40, 2)[:, None]
    half = m * np.pi * min(aspect, _ASPECTS[-1]) / 2
    along = half * np.linspace(0, 1, 201)
    cosh, sinh = np.cosh(along) / np.cosh(half), along * np.sinh(along) / np.cosh(half)
    bowed = (half * np.tanh(half) + 2) / 2 * cosh - sinh / 2
    terms = np.sin(m * np.pi / 2) / m**3 * (poisson * (1 - bowed) + bowed - cosh)
    return float(32 / np.pi**3 * terms.sum(axis=0).max())


@equation("w = w_slab + dead + live", PSF, PAPER, "derived")
def uniform_load(w_slab: Psf, dead: Psf, live: Psf) -> Real:
    """Uniform load."""
    return w_slab + dead + live


@equation("EI = E_c I / W", STIFFNESS, PAPER, "derived", inertia="I")
def strip_stiffness(E_c: Psi, inertia: Inertia, W: Feet) -> Real:
    """Stiffness of a strip."""
    return E_c * inertia / W


@equation("L_HS = (4.8 EI ES / (w / 12))^0.25", INCHES, PAPER)
def half_span(EI: Stiffness, ES: Inches, w: Psf) -> Real:
    """Half of the simple span that sags by ES."""
    return (4.8 * EI * ES / (w / 12)) ** 0.25


@equation("L_Δ = min(2 L_HS / 12, L)", FEET, f"{PAPER}, Figs. 3 and 4")
def lifted_span(L_HS: Inches, L: Feet) -> Real:
    """Span."""
    return np.minimum(2 * L_HS / 12, L)


@equation("M = r w L_Δ² / 8,000", KIP_FEET_PER_FOOT, _BEAM, "derived")
def span_moment(r: float, w: Psf, L_Δ: Feet) -> Real:
    """Service moment."""
    return r * w * L_Δ**2 / 8000


@equation(
    "M = r_L w L_S² max(EI_L / EI_S, 1) / 8,000", KIP_FEET_PER_FOOT, f"Plate theory, on the model of {PAPER}", "derived"
)
def plate_long_moment(r_L: float, w: Psf, L_S: Feet, EI_L: Stiffness, EI_S: Stiffness) -> Real:
    """Service moment, as a plate that spans the short way."""
    # Ribs that are stiffer the long way take more moment from the same dished shape.
    return r_L * w * L_S**2 * np.maximum(EI_L / EI_S, 1) / 8000


@equation("V = r w L_Δ / 2,000", KIPS_PER_FOOT, _BEAM, "derived")
def span_shear(r: float, w: Psf, L_Δ: Feet) -> Real:
    """Service shear."""
    return r * w * L_Δ / 2000


@equation("Δ_o = 1,728 r × 5 w L_Δ⁴ / (384 EI), which is ES in case 1", INCHES, _BEAM, "derived")
def span_deflection(r: float, w: Psf, L_Δ: Feet, EI: Stiffness) -> Real:
    """Deflection before prestress."""
    return 1728 * r * 5 * w * L_Δ**4 / (384 * EI)


@equation("s = min(ES C_Δ / 12, L_S)", FEET, f"{PAPER}: L_HS = ES C_Δ / 2", "derived")
def needed_span(ES: Inches, C_Δ: float, L_S: Feet) -> Real:
    """Span over which the swell is within the limit."""
    return np.minimum(ES * C_Δ / 12, L_S)


@equation("I_req = 1.875 w s³ C_Δ W / E_c", INCHES_TO_FOURTH, f"{PAPER}: L_HS, solved for I", "derived")
def required_inertia(s: Feet, C_Δ: float, w: Psf, W: Feet, E_c: Psi) -> Real:
    """Moment of inertia needed, before prestress."""
    # Short of L_S, this is w L_HS⁴ / (4.8 E_c ES).
    return 1.875 * w * s**3 * C_Δ * W / E_c


@equation("ES_clear = 1,728 × 5 w L_S⁴ / (384 EI)", INCHES, _BEAM, "derived")
def clearing_swell(w: Psf, L_S: Feet, EI: Stiffness) -> Real:
    """Swell that lifts the short way clear of the soil."""
    return 1728 * 5 * w * L_S**4 / (384 * EI)


@equation("c = min(UL, max(L − (2 P + w L) / q_allow, 0) / 2)", FEET, f"{PAPER}, Figs. 5 and 6", "derived")
def borne_cantilever(UL: Feet, L: Feet, P: Plf, w: Psf, q_allow: Psf) -> Real:
    """Cantilever that leaves enough soil to bear the strip."""
    return np.minimum(UL, np.maximum(L - (2 * P + w * L) / q_allow, 0) / 2)


@equation("c = min(UL, L / 2)", FEET, f"{PAPER}, Figs. 5 and 6", "derived")
def cantilever(UL: Feet, L: Feet) -> Real:
    """Cantilever."""
    return np.minimum(UL, L / 2)


@equation("M = (P c + w c² / 2) / 1,000", KIP_FEET_PER_FOOT, _BEAM, "derived")
def cantilever_moment(P: Plf, w: Psf, c: Feet) -> Real:
    """Service moment."""
    return (P * c + w * c**2 / 2) / 1000


@equation("V = (P + w c) / 1,000", KIPS_PER_FOOT, _BEAM, "derived")
def cantilever_shear(P: Plf, w: Psf, c: Feet) -> Real:
    """Service shear."""
    return (P + w * c) / 1000


@equation("b = min(L − 2 c, 2 √(1,000 M / w_d))", FEET, _BEAM, "derived")
def back_span(L: Feet, c: Feet, M: Moment, w_d: Psf) -> Real:
    """Back span, held at the length whose ends turn most."""
    return np.minimum(L - 2 * c, 2 * np.sqrt(1000 * M / w_d))


@equation("Δ_o = 1,728 (P c³ / 3 + w c⁴ / 8 + c (1,000 M b / 2 − w_d b³ / 24)) / EI", INCHES, _BEAM, "derived")
def cantilever_deflection(P: Plf, w: Psf, c: Feet, M: Moment, b: Feet, w_d: Psf, EI: Stiffness) -> Real:
    """Deflection before prestress."""
    return 1728 * (P * c**3 / 3 + w * c**4 / 8 + c * (1000 * M * b / 2 - w_d * b**3 / 24)) / EI


@equation("L_Δ = 2 c", FEET, "A cantilever as half a span", "derived")
def cantilever_distance(c: Feet) -> Real:
    """Deflection distance."""
    return 2 * c
