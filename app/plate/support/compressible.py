"""Soil that settles under the house: a half-space just soft enough to give the settlement that was reported."""

import numpy as np
import shapely

from app.core.equations import equation
from app.core.units import PSI, Inches, Psi
from app.core.working import Working
from app.plate.fem.assembly import Plate
from app.plate.fem.geometry import list_segments
from app.plate.support.boussinesq import integrate_side
from app.plate.support.half_space import HalfSpace


@equation(
    "E_s = q (1 − ν²) I / (π δ)",
    PSI,
    "Boussinesq, with I the greatest ∫ dA / r on the plan",
    "derived",
    nu="ν",
    reach="I",
)
def settling_modulus(q: Psi, nu: float, reach: Inches, δ: Inches) -> float:
    """Modulus of the compressible soil."""
    return q * (1 - nu**2) * reach / (np.pi * δ)


def fit_half_space(plate: Plate, settlement: float, poisson: float, working: Working) -> HalfSpace:
    """Return the soil that the total load, spread evenly with no slab to stiffen it, would sink by `settlement`.

    That is how ACI 360R-06 defines δ. It is read as the deepest point of the dish.
    """
    plan = plate.structure.plan
    start, end = (list_segments(shapely.orient_polygons(plan).boundary) @ [1, 1j]).T
    reach = integrate_side(start, end, (plate.mesh.inner_points @ [1, 1j])[None]).sum(axis=0).max()
    return HalfSpace(working.apply(settling_modulus, plate.total_load / plan.area, poisson, reach, settlement), poisson)
