"""One wheel or post on its own: Westergaard's stresses, or Meyerhof's yield lines."""

import math
from typing import Any

import numpy as np

from app.core.equations import Line
from app.core.errors import InputError
from app.core.notices import Severity
from app.core.units import INCHES, PSI
from app.floor import equations, warnings
from app.floor.answer import FibersAnswer
from app.floor.loads import ConcentratedLoad, Position
from app.floor.request import SteelFibers
from app.floor.stresses.plate_theory import free_edge_moment
from app.floor.trial import TrialFloor

# Meyerhof's n and m in P = n (1 + m a / L) M.
_YIELD_LINES: dict[Position, tuple[float, float]] = {"interior": (6, 2), "edge": (3.5, 3), "corner": (2, 4)}
# Westergaard's deflections under a point load, as the pressure in P / L².
GROUND_PRESSURES: dict[Position, float] = {"interior": 0.125, "edge": 0.433, "corner": 1.1}
LEAST_DUCTILE = 30.0


def spread_radius(contact_radius: float, thickness: float) -> float:
    """The equivalent radius meets the true one at 1.724 h, and a wider load keeps its own."""
    return (
        equations.equivalent_radius(contact_radius, thickness) if contact_radius < 1.724 * thickness else contact_radius
    )


def _find_load_transfer(floor: TrialFloor, position: Position) -> float:
    return (floor.request.load_transfer or 0) if position == "edge" else 0


def _compute_stress(floor: TrialFloor, point: ConcentratedLoad, position: Position, h: float) -> Line:
    k, modulus, spread = floor.subgrade_modulus, floor.elastic_modulus, spread_radius(point.radius, h)
    if position == "corner":
        return equations.corner_stress.line(point.load, h, point.radius, equations.stiffness_radius(modulus, h, k))
    if position == "interior":
        return equations.interior_stress.line(point.load, h, spread, k, modulus)
    return equations.edge_stress.line(point.load, h, spread, k, modulus, _find_load_transfer(floor, position))


def check_position(point: ConcentratedLoad, position: Position, floor: TrialFloor) -> dict[str, Any]:
    """Check one concentrated load at a corner, an edge or the interior, and return its part of the answer."""
    stress, fibers, radius = (
        _compute_stress(floor, point, position, floor.thickness),
        floor.request.fibers,
        floor.radius.value,
    )
    if position == "interior" and point.radius < 1.724 * floor.thickness:
        floor.write(equations.equivalent_radius.line(point.radius, floor.thickness))
    if fibers and fibers.method == "yield_line":
        residual = 0 if position == "corner" else fibers.residual_strength
        capacity = equations.yield_line_capacity.line(residual, floor.modulus_of_rupture, floor.thickness)
        floor.check(f"{position}_yield_lines", _yield_demand(floor, point, position, fibers), capacity)
    else:
        floor.check(position, stress, floor.allowable)
    if position in point.positions:
        share = GROUND_PRESSURES[position] * (1 - _find_load_transfer(floor, position))
        floor.live_pressures[position] = share * point.load / radius**2
    return {"stress": floor.write(stress, f"{position}.stress")}


def equations_hold(point: ConcentratedLoad, position: Position, floor: TrialFloor) -> bool:
    """On a slab that is thin beside the load's width, they give less stress the thinner it is."""
    here, thicker = (_compute_stress(floor, point, position, floor.thickness + more).value for more in (0, 0.01))
    return bool(point.radius * math.sqrt(2) < floor.radius.value and here > thicker)


def _yield_demand(floor: TrialFloor, point: ConcentratedLoad, position: Position, fibers: SteelFibers) -> Line:
    loading = (
        point.load,
        floor.request.safety_factor,
        _find_load_transfer(floor, position),
        point.radius,
        floor.radius.value,
    )
    return equations.yield_line_demand.line(*loading, *_YIELD_LINES[position], fibers.shrinkage_stress, floor.thickness)


def size_fibers(floor: TrialFloor, point: ConcentratedLoad, fibers: SteelFibers) -> FibersAnswer:
    """Return the residual strength that yield lines need of the fibers, at each position of the load."""

    def needed(position: Position, field: str) -> float:
        moment = _yield_demand(floor, point, position, fibers).value
        return floor.write(
            equations.needed_residual_strength.line(moment, floor.modulus_of_rupture, floor.thickness), field
        )

    if fibers.residual_strength <= LEAST_DUCTILE:
        floor.working.warn(warnings.FIBERS_NOT_DUCTILE)
    return FibersAnswer(
        needed_in_interior=needed("interior", "fibers.needed_in_interior"),
        needed_at_edge=needed("edge", "fibers.needed_at_edge"),
    )


def warn_of_single_load(floor: TrialFloor, point: ConcentratedLoad) -> None:
    """Warn of the limits of Westergaard's equations, and refuse a load that is too wide for them."""
    radius, warn = floor.radius.value, floor.working.warn
    wide = f"The contact radius, {INCHES.show(point.radius)}, is large beside the radius of relative stiffness"
    if point.radius * math.sqrt(2) >= radius:
        advice = "Westergaard's equations do not hold. Try a thicker floor, or a plate analysis."
        raise InputError("concentrated_load", f"{wide}, {INCHES.show(radius)}: {advice}")
    if point.radius > 0.3 * radius:
        severity: Severity = (
            "caution" if all(equations_hold(point, at, floor) for at in point.positions) else "critical"
        )
        warn(warnings.WIDE_CONTACT_RADIUS, severity=severity, radius=(point.radius, INCHES))
    warn(warnings.LOAD_TAKEN_ALONE, reach=(2 * radius, INCHES, 2))
    if any(limit.name == "edge" for limit in floor.limits):
        inward = np.array([spread_radius(point.radius, floor.thickness) / radius])
        moment = (
            (1 - _find_load_transfer(floor, "edge"))
            * point.load
            * float(free_edge_moment(0 * inward, inward, inward)[0])
        )
        stress = equations.bending_stress(moment, floor.thickness)
        warn(
            warnings.EDGE_STRESS_LOW,
            severity="critical" if stress > floor.allowable.value else "note",
            stress=(stress, PSI, 3),
        )
