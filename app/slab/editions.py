"""Each edition as one record of its rules, with the stresses and deflections that it allows."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import inf
from typing import Literal

from app.core.equations import ACI, WRAY, Equation, Line, equation
from app.core.models import Basis, Edition, Mode
from app.core.units import NUMBER, PSI, Psi
from app.slab.inputs import Superstructure
from app.slab.shape.section import Real

MINIMUM_PRESTRESS = 50.0  # psi; Wray chapter VII, ACI 360R-06 A4.1.2 D
FITTED_SOIL_MODULUS = 1000.0  # psi; the one soil that Wray's equations were fitted on
RECALLED = "PTI 2008, as recalled"
SECOND_HAND = "PTI 2008, seen second-hand"


@equation("f_t = 6 √f'c", PSI, ACI("9-3"), fc="f'c")
def allowable_tension(fc: Psi) -> Real:
    """Allowable tension."""
    return 6 * fc**0.5


@equation("f_t = 2 √f'c", PSI, WRAY("7-20"), fc="f'c")
def wray_center_lift_tension(fc: Psi) -> Real:
    """Allowable tension."""
    return 2 * fc**0.5


@equation("f_c = 0.45 f'c", PSI, ACI("9-4"), fc="f'c")
def allowable_compression(fc: Psi) -> Real:
    """Allowable compression."""
    return 0.45 * fc


@equation("f_cr = 7.5 √f'c", PSI, ACI("9-5"), fc="f'c")
def cracking_stress(fc: Psi) -> Real:
    """Cracking stress."""
    return 7.5 * fc**0.5


@equation("f_cr = 6 √f'c", PSI, WRAY("7-22"), fc="f'c")
def wray_cracking_stress(fc: Psi) -> Real:
    """Cracking stress."""
    return 6 * fc**0.5


@equation("v_c = 1.7 √f'c + 0.2 f_p", PSI, ACI("9-6"), fc="f'c")
def allowable_shear(fc: Psi, f_p: Psi) -> Real:
    """Allowable shear stress."""
    return 1.7 * fc**0.5 + 0.2 * f_p


@equation("v_c = 1.5 √f'c", PSI, WRAY("7-24"), fc="f'c")
def wray_allowable_shear(fc: Psi, f_p: Psi) -> Real:
    """Allowable shear stress."""
    return 1.5 * fc**0.5


@equation("v_c = 2.4 √f'c + 0.2 f_p", PSI, RECALLED, "unverified", fc="f'c")
def allowable_shear_2008(fc: Psi, f_p: Psi) -> Real:
    """Allowable shear stress."""
    return 2.4 * fc**0.5 + 0.2 * f_p


# C_Δ in center lift and in edge lift. A type that a table lacks takes its nearest stricter row.
Coefficients = Mapping[Superstructure, tuple[float, float, Basis]]
_PTI_C_DELTA: Coefficients = {
    "wood_frame": (240, 480, "printed"),
    "wallboard": (360, 720, "derived"),
    "stucco": (360, 720, "printed"),
    "articulated_brick_veneer": (480, 960, "derived"),
    "brick_veneer": (480, 960, "printed"),
    "articulated_masonry": (960, 1920, "derived"),
    "partly_articulated_masonry": (960, 1920, "derived"),
    "concrete_masonry": (960, 1920, "printed"),
    "roof_trusses": (1000, 2000, "printed"),
}
# Masonry takes the strict end of Wray's 1,500 to 2,000. He has no row for trusses, which take the later table's.
_WRAY_C_DELTA: Coefficients = {
    "wood_frame": (200, 800, "printed"),
    "wallboard": (300, 800, "printed"),
    "stucco": (360, 800, "printed"),
    "articulated_brick_veneer": (300, 800, "printed"),
    "brick_veneer": (480, 800, "printed"),
    "articulated_masonry": (500, 800, "printed"),
    "partly_articulated_masonry": (800, 800, "printed"),
    "concrete_masonry": (2000, 2000, "printed"),
    "roof_trusses": (1000, 1000, "derived"),
}
# Wray's number for each equation that he shares with ACI 360R-06, with the misprints that ACI's form corrects.
_IN_WRAY = {
    "9-3": "7-21",
    "9-4": "7-23",
    "9-11": "7-25",
    "9-12": "7-26",
    "9-16": "7-28",
    "9-18": "7-29",
    "9-19": "7-30, with ACI 360R-06's 57.75 for the printed 21",
    "9-25": "7-43",
    "9-26": "7-42",
    "9-28": "7-46",
    "9-29": "7-47, with ACI 360R-06's y_m^0.16 for the printed y_m^0.10",
    "9-30": "7-48",
}


# With the prestress's camber, less a percentage for the prestress, or as a least moment of inertia.
DeflectionRule = Literal["camber", "percentage", "stiffness"]


@dataclass(frozen=True)
class EditionRules:
    """The defaults are those of ACI 360R-06 chapter 9."""

    center_lift_tension: Equation[[float], Real] = allowable_tension
    cracking_stress: Equation[[float], Real] = cracking_stress
    allowable_shear: Equation[[float, float], Real] = allowable_shear
    coefficients: Coefficients = field(default_factory=lambda: _PTI_C_DELTA)
    coefficients_source: str = "PTI 1996, as ADAPT 2020 Table 5.4-1"
    deflection: DeflectionRule = "camber"
    # The short way takes the long way's moment where the long side is under this many times the short.
    one_moment_below: float = 1.1
    own_sources: Mapping[str, str] = field(default_factory=dict)
    checks_cracked_section: bool = False
    sizes_rib_tendons: bool = False
    widest_rib: float = inf  # in; what is wider adds only weight
    widest_bay: float = inf  # ft
    least_spacing: float = 0.0  # ft; S in the equations
    greatest_y_m: float = inf  # in
    limits_shape_factor: bool = False
    stiffest_soil: float = inf  # psi

    def allowables_only(self) -> "EditionRules":
        return EditionRules(
            own_sources=self.own_sources,
            center_lift_tension=self.center_lift_tension,
            cracking_stress=self.cracking_stress,
            allowable_shear=self.allowable_shear,
            coefficients=self.coefficients,
            coefficients_source=self.coefficients_source,
        )

    def soil_modulus(self, given: float) -> float:
        """E_s for β. A softer soil would lengthen 6 β, and so loosen the deflection limit for nothing."""
        return min(max(given, FITTED_SOIL_MODULUS), self.stiffest_soil)

    def cited(self, line: Line) -> Line:
        """A shared equation under this edition's own number."""
        return replace(line, source=self.own_sources[line.source]) if line.source in self.own_sources else line

    def tension(self, mode: Mode, fc: float) -> Line:
        return self.cited((self.center_lift_tension if mode == "center_lift" else allowable_tension).line(fc))

    def compression(self, fc: float) -> Line:
        return self.cited(allowable_compression.line(fc))

    def cracking(self, fc: float) -> Line:
        return self.cracking_stress.line(fc)

    def shear(self, fc: float, f_p: Real) -> Line:
        return self.allowable_shear.line(fc, f_p)

    def c_delta(self, superstructure: Superstructure, mode: Mode) -> Line:
        center, edge, basis = self.coefficients[superstructure]
        value, name = float(center if mode == "center_lift" else edge), "Deflection coefficient"
        row = {"superstructure": superstructure.replace("_", " ")}
        return Line("C_Δ", name, value, NUMBER, "from the table", row, self.coefficients_source, basis, "lookup")


EDITIONS: dict[Edition, EditionRules] = {
    "pti-1996": EditionRules(),
    "wray-1978": EditionRules(
        center_lift_tension=wray_center_lift_tension,
        cracking_stress=wray_cracking_stress,
        allowable_shear=wray_allowable_shear,
        coefficients=_WRAY_C_DELTA,
        coefficients_source=f"{WRAY} Table 12 and Eq. 7-41",
        deflection="percentage",
        one_moment_below=0.0,
        own_sources={ACI(theirs): WRAY(his) for theirs, his in _IN_WRAY.items()},
    ),
    "pti-2008": EditionRules(
        allowable_shear=allowable_shear_2008,
        deflection="stiffness",
        checks_cracked_section=True,
        sizes_rib_tendons=True,
        widest_rib=14.0,
        widest_bay=15.0,
        least_spacing=6.0,
        greatest_y_m=4.0,
        limits_shape_factor=True,
        stiffest_soil=FITTED_SOIL_MODULUS,
    ),
}
