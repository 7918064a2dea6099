"""Gross section properties, in inches. B is the slab's width, and nb that of all the ribs together."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from app.core.equations import ACI, WRAY, equation
from app.core.units import FEET, INCHES, INCHES_CUBED, INCHES_TO_FOURTH, SQUARE_INCHES, Inches, Psi
from app.slab.dimensions import Inertia

# A float, or an array with one value for each candidate slab: checking and sizing share every equation.
Real: TypeAlias = Any
_GEOMETRY = f"Geometry, in place of {WRAY} Figs. 68 to 70"


@equation("A = B t + nb (h − t)", SQUARE_INCHES, WRAY("7-16"))
def gross_area(B: Inches, t: Inches, nb: Inches, h: Inches) -> Real:
    """Gross area."""
    return B * t + nb * (h - t)


@equation("c = (B t² + nb (h² − t²)) / (2 (B t + nb (h − t)))", INCHES, _GEOMETRY, "derived")
def centroid_depth(B: Inches, t: Inches, nb: Inches, h: Inches) -> Real:
    """Depth of the centroid."""
    return (B * t**2 + nb * (h**2 - t**2)) / (2 * (B * t + nb * (h - t)))


@equation("I = (B t³ + nb (h³ − t³)) / 3 − (B t + nb (h − t)) c²", INCHES_TO_FOURTH, _GEOMETRY, "derived")
def gross_inertia(B: Inches, t: Inches, nb: Inches, h: Inches, c: Inches) -> Real:
    """Gross moment of inertia."""
    return (B * t**3 + nb * (h**3 - t**3)) / 3 - (B * t + nb * (h - t)) * c**2


@equation("S_t = I / c", INCHES_CUBED, _GEOMETRY, "derived", inertia="I")
def top_modulus(inertia: Inertia, c: Inches) -> Real:
    """Section modulus of the top."""
    return inertia / c


@equation("S_b = I / (h − c)", INCHES_CUBED, _GEOMETRY, "derived", inertia="I")
def bottom_modulus(inertia: Inertia, h: Inches, c: Inches) -> Real:
    """Section modulus of the bottom."""
    return inertia / (h - c)


@equation("β = (E_c I / E_s)^0.25 / 12", FEET, ACI("9-22"), inertia="I")
def relative_stiffness_length(E_c: Psi, inertia: Inertia, E_s: Psi) -> Real:
    """Relative stiffness length."""
    return (E_c * inertia / E_s) ** 0.25 / 12


@dataclass(frozen=True)
class CrossSection:
    """Gross properties of a cross-section, in inches."""

    depth: Real
    area: Real
    centroid: Real  # below the top
    inertia: Real
    shear_area: Real  # of the ribs alone

    @property
    def top_modulus(self) -> Real:
        return top_modulus(self.inertia, self.centroid)

    @property
    def bottom_modulus(self) -> Real:
        return bottom_modulus(self.inertia, self.depth, self.centroid)


def ribbed_section(flange_width: Real, thickness: Real, web_width: Real, depth: Real) -> CrossSection:
    """Return the section of a slab on ribs. A uniform slab is one rib as wide as itself."""
    sizes = (flange_width, thickness, web_width, depth)
    centroid = centroid_depth(*sizes)
    return CrossSection(depth, gross_area(*sizes), centroid, gross_inertia(*sizes, centroid), web_width * depth)


def uniform_thickness(inertia: Real, width: Real) -> Real:
    """The uniform slab of the same stiffness; `width` is in feet. ACI 360R-06 Eq. 9-33."""
    return (inertia / width) ** (1 / 3)


def rib_depth_for(inertia: Real, flange_width: Real, thickness: Real, web_width: Real) -> Real:
    """The depth at which a ribbed section has this inertia, by bisection; `thickness` if that alone has more."""
    low, gap = thickness + 0 * inertia, 256.0
    for _ in range(40):
        gap /= 2
        low = low + gap * np.less_equal(ribbed_section(flange_width, thickness, web_width, low + gap).inertia, inertia)
    return low
