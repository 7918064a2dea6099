"""The force of the tendons and where it acts. A subscript s is for the slab's tendons, and r for the ribs'."""

import numpy as np

from app.core.equations import ACI, WRAY, equation
from app.core.units import FEET, INCHES, POUNDS, PSI, Feet, Inches, Pounds, Psf, Psi
from app.slab.dimensions import Area, PlanArea
from app.slab.shape.section import Real


@equation("P_j = min(0.8 f_pu, 0.94 f_py) A_ps", POUNDS, ACI("9-9"))
def jacking_force(f_pu: Psi, f_py: Psi, A_ps: Area) -> Real:
    """Greatest jacking force."""
    return min(0.8 * f_pu, 0.94 * f_py) * A_ps


@equation("P_1 = (0.7 f_pu − losses) A_ps", POUNDS, ACI("9-10 and A4.1.2 D"))
def tendon_force(f_pu: Psi, losses: Psi, A_ps: Area) -> Real:
    """Effective force of one tendon."""
    return (0.7 * f_pu - losses) * A_ps


@equation("P_e = (N_s + N_r) P_1", POUNDS, f"{ACI} A4.1.2 D")
def effective_force(N_s: float, N_r: float, P_1: Pounds) -> Real:
    """Effective prestress."""
    return (N_s + N_r) * P_1


@equation("SG = μ w_slab A_drag / 2", POUNDS, ACI("9-1"))
def friction_loss(μ: float, w_slab: Psf, A_drag: PlanArea) -> Real:
    """Loss to subgrade friction."""
    return μ * w_slab * A_drag / 2


@equation("P_r = max(P_e − SG, 0)", POUNDS, f"{ACI} §9.1")
def force_after_friction(P_e: Pounds, SG: Pounds) -> Real:
    """Prestress for stresses."""
    return np.maximum(P_e - SG, 0)


@equation("P_r = P_e, since friction is least near the edge", POUNDS, f"{ACI} A4.1.2 D")
def force_near_the_edge(P_e: Pounds) -> Real:
    """Prestress for stresses."""
    return P_e


@equation("f_p = max(P_e − SG, 0) / A", PSI, f"{WRAY} chapter VII; {ACI} A4.1.2 D")
def residual_prestress(P_e: Pounds, SG: Pounds, A: Area) -> Real:
    """Average prestress after all losses."""
    return np.maximum(P_e - SG, 0) / A


@equation("a = min(max(a_min, 8 f / 12), L_rib / 2)", FEET, "A drape of at least 8 times its fall", "derived")
def drape_length(a_min: Feet, f: Inches, L_rib: Feet) -> Real:
    """Length of the drape."""
    return np.minimum(np.maximum(a_min, 8 * f / 12), L_rib / 2)


@equation("d_r = d_low − (d_low − d_a) max(1 − x / a, 0)²", INCHES, "A parabola from the anchor", "derived")
def rib_tendon_depth(d_low: Inches, d_a: Inches, x: Feet, a: Feet) -> Real:
    """Depth of the rib tendons where the moment peaks."""
    return d_low - (d_low - d_a) * np.maximum(1 - x / a, 0) ** 2


@equation("e = (N_s (c − d_s) + N_r (c − d_r)) / max(N_s + N_r, 0.01)", INCHES, WRAY("7-18"))
def eccentricity(c: Inches, N_s: float, d_s: Inches, N_r: float, d_r: Inches) -> Real:
    """Eccentricity of the prestress."""
    return (N_s * (c - d_s) + N_r * (c - d_r)) / np.maximum(N_s + N_r, 0.01)
