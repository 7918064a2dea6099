"""Stored goods and walls, which bend the floor as a beam on springs."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from app.core.equations import ACI, Line, given
from app.core.units import FEET, INCHES, KIP_FEET_PER_FOOT, PSF, PSI
from app.floor import equations, warnings
from app.floor.equations import PER_INCH
from app.floor.loads import Aisle, FloorWall, Storage
from app.floor.stresses.plate_theory import strip_moments
from app.floor.trial import TrialFloor

_UNBOUNDED = 1e6  # in
# ACI 360R-06 A2.3, by this method and by the WRI's chart: the stress on 8 in, and the least thickness.
EXAMPLE_STRESSES, EXAMPLE_THICKNESSES = (162.0, 190.0), (5.0, 8.0)


def aisle_stress(aisle: Aisle, floor: TrialFloor) -> dict[str, Any]:
    """Check the floor beside an aisle between stored goods, and return its part of the answer."""
    decay = floor.write(equations.decay.line(floor.elastic_modulus, floor.thickness, floor.subgrade_modulus))
    worst = floor.write(equations.critical_aisle_width.line(decay), "aisle.critical_width")
    width = aisle.width or worst
    half, far = 6 * width, 6 * width + (12 * aisle.load_width if aisle.load_width else _UNBOUNDED)
    # A moment peaks within π / λ of an edge of the goods.
    near_edges = np.add.outer([half, far], np.linspace(-math.pi, math.pi, 257) / decay).ravel()
    moments = strip_moments(aisle.load / 144, [-far, -half, half, far], np.append(0, near_edges), decay)
    inputs = {"w": (aisle.load, PSF), "λ": (decay, PER_INCH), "aisle": (width, FEET)}
    if aisle.load_width:
        inputs["goods"] = (aisle.load_width, FEET)
    found, source = {"width": width, "critical_width": worst}, f"{ACI('6-6')}, for each edge of the goods"
    for field, name, moment, rule in (
        ("center_moment", "Moment at the aisle's center", -moments[0], "the sum at the center"),
        ("moment", "Greatest moment", np.abs(moments).max(), "the greatest sum anywhere across the floor"),
    ):
        rule = f"{rule} of w exp(−λ x) sin(λ x) / (4 λ²), x from each edge"
        line = Line("M", name, moment / 1000, KIP_FEET_PER_FOOT, rule, inputs, source, "derived", "numerical")
        found[field] = floor.write(line, f"aisle.{field}")
    stress = replace(
        equations.bending_stress.line(1000 * found["moment"], floor.thickness), name="Stress beside the aisle"
    )
    floor.check("aisle", stress, floor.allowable)
    floor.live_pressures["aisle"] = aisle.load / 144
    return found | {"stress": floor.write(stress, "aisle.stress")}


def warn_of_aisle(floor: TrialFloor, stress: float) -> None:
    """Say that the one published example is missed. That is critical where the same miss would fail this floor."""
    (ours, chart), (thinner, thicker), allowed = EXAMPLE_STRESSES, EXAMPLE_THICKNESSES, floor.allowable.value
    floor.working.warn(
        warnings.AISLE_BELOW_WRI_CHART,
        severity="critical" if stress * chart / ours > allowed else "caution",
        ours=(ours, PSI, 3),
        chart=(chart, PSI, 3),
        thinner=(thinner, INCHES, 2),
        thicker=(thicker, INCHES, 2),
        stress=(stress * chart / ours, PSI, 3),
        allowed=(allowed, PSI, 3),
    )


def storage_stress(storage: Storage, floor: TrialFloor) -> dict[str, Any]:
    """Check goods whose layout may change, and return their part of the answer."""
    stress = equations.variable_storage_stress.line(storage.load, floor.thickness, floor.subgrade_modulus)
    floor.check("storage", stress, floor.allowable)
    floor.live_pressures["storage"] = storage.load / 144
    return {
        "stress": floor.write(stress, "storage.stress"),
        "allowable_load": storage.load * floor.allowable.value / stress.value,
    }


def wall_stress(wall: FloorWall, floor: TrialFloor) -> dict[str, Any]:
    """Check the floor under a wall, and return the wall's part of the answer."""
    modulus = floor.request.elastic_modulus or floor.write(
        equations.wall_elastic_modulus.line(floor.modulus_of_rupture)
    )
    decay = floor.write(equations.decay.line(modulus, floor.thickness, floor.subgrade_modulus))
    moments, floor.wall_pressure = [equations.interior_wall_moment.line(wall.load, decay)], wall.load / 12 * decay / 2
    if wall.position != "interior":
        transfer = (floor.request.load_transfer or 0) if wall.position == "joint" else 0
        moments.append(equations.edge_wall_moment.line(wall.load, decay, transfer))
        floor.wall_pressure *= 4 * (1 - transfer)
    # A wall near a good joint may be worse off than one right on it, so the interior moment always counts.
    moment = floor.write(max(moments, key=lambda line: line.value))
    stress = replace(equations.bending_stress.line(moment, floor.thickness), name="Stress under the wall")
    working_stress = equations.wall_working_stress.line(floor.modulus_of_rupture)
    if wall.working_stress:
        working_stress = given("f_t", working_stress.name, wall.working_stress, PSI)
    allowable = equations.allowable_stress.line(floor.write(working_stress), floor.prestress)
    floor.check("wall", stress, allowable)
    return {"stress": floor.write(stress, "wall.stress"), "allowable_load": wall.load * allowable.value / stress.value}
