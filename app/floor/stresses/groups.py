"""Wheels and posts that act together: an axle, a rack, or any set of loads."""

import math
from dataclasses import dataclass, replace
from itertools import accumulate, combinations
from typing import Any

import numpy as np

from app.core.equations import ACI, Inputs, Line
from app.core.errors import InputError
from app.core.units import INCHES, NUMBER, POUNDS, SQUARE_INCHES
from app.core.working import Working
from app.floor import equations, tables, warnings
from app.floor.equations import MOMENT, ON_SPRINGS
from app.floor.loads import Axle, PlacedLoad, RackPosts
from app.floor.request import FloorRequest
from app.floor.stresses import plate_theory
from app.floor.stresses.plate_theory import Circles
from app.floor.stresses.single_load import GROUND_PRESSURES, spread_radius
from app.floor.trial import TrialFloor

PCA_MODULUS = 4e6
FRAMES = 5  # of a rack; any more are too far away to count


@dataclass(frozen=True)
class Group:
    """Wheels, posts or other loads whose stresses add together."""

    name: str  # its field, in the request and in the answer
    loads: list[PlacedLoad]

    def circles(self, floor: TrialFloor) -> Circles:
        radii = [math.sqrt(each.contact_area / math.pi) for each in self.loads]
        if floor.request.method == "pca":
            radii = [spread_radius(radius, floor.thickness) for radius in radii]
        x, y, load = np.array([(12 * each.x, 12 * each.y, each.load) for each in self.loads]).T
        return Circles(x, y, load, np.array(radii))


def list_load_groups(request: FloorRequest, working: Working) -> list[Group]:
    """Place each axle, rack or set of loads that the request gives."""
    found = {
        "axle": _place_wheels(request.axle, working) if request.axle else [],
        "posts": _place_posts(request.posts) if request.posts else [],
        "loads": request.loads,
    }
    for name, loads in found.items():
        for one, other in combinations(loads, 2):
            if _measure_distance(one, other) < min(math.sqrt(each.contact_area / math.pi) for each in (one, other)):
                raise InputError(name, "Two loads stand on each other. Check their spacings, or give them as one.")
    return [Group(name, loads) for name, loads in found.items() if loads]


def _measure_distance(one: PlacedLoad, other: PlacedLoad) -> float:
    return 12 * math.hypot(one.x - other.x, one.y - other.y)


def _place_loads(name: str, places: list[tuple[float, float]], load: float, area: float) -> list[PlacedLoad]:
    return [
        PlacedLoad.model_construct(name=f"{name} {number}", x=x / 12, y=y / 12, load=load, contact_area=area)
        for number, (x, y) in enumerate(places, 1)
    ]


def _place_wheels(axle: Axle, working: Working) -> list[PlacedLoad]:
    rating = min(listed for listed in tables.TRUCKS if listed >= round(axle.truck_capacity or 0))
    read: dict[str, Any] = {"inputs": {"rating": (rating, POUNDS)}, "source": f"{ACI} Table 4.1", "basis": "printed"}
    heaviest, closest = tables.TRUCKS[rating]
    load = axle.load or working.step("P", "Axle load", heaviest, POUNDS, equation="the heaviest", kind="lookup", **read)
    spacing = axle.wheel_spacing or working.step(
        "s", "Wheel spacing", closest, INCHES, equation="the closest", kind="lookup", **read
    )
    if not (axle.load and axle.wheel_spacing):
        working.warn(warnings.STANDARD_TRUCK, rating=(rating, POUNDS))
    pair = [-axle.dual_spacing / 2, axle.dual_spacing / 2] if axle.dual_spacing else [0.0]
    if axle.dual_spacing and axle.dual_spacing >= spacing:
        raise InputError("axle.dual_spacing", "The wheels of a pair must be closer together than the two pairs are.")
    places = [(side * spacing / 2 + offset, 0.0) for side in (-1, 1) for offset in pair]
    wheel = load / len(places)
    area = axle.contact_area or working.apply(equations.tire_contact_area, wheel, axle.tire_pressure)
    return _place_loads("Wheel", places, wheel, area)


def _place_posts(posts: RackPosts) -> list[PlacedLoad]:
    depth = [posts.short_spacing] if posts.short_spacing else []
    rows = list(accumulate([*depth, posts.back_to_back, *depth] if posts.back_to_back else depth, initial=0.0))
    frames = [posts.long_spacing * number for number in range(FRAMES)] if posts.long_spacing else [0.0]
    return _place_loads("Post", [(x, y) for x in frames for y in rows], posts.load, posts.contact_area)


def check_group(group: Group, floor: TrialFloor) -> dict[str, Any]:
    """Check a group's bending, in the interior and at a joint, and return its part of the answer."""
    h, request, transfer = floor.thickness, floor.request, floor.request.load_transfer
    modulus = request.elastic_modulus or (PCA_MODULUS if request.method == "pca" else floor.elastic_modulus)
    radius = equations.stiffness_radius.line(modulus, h, floor.subgrade_modulus)
    L, loads = floor.write(radius, f"{group.name}.radius_of_relative_stiffness"), group.circles(floor)
    under = plate_theory.principal_moments(loads, loads.x, loads.y, L)[0]
    at_joint = None if transfer is None else plate_theory.joint_moments(loads, L, transfer)
    worst = int(under.argmax())
    own = floor.write(equations.own_moment.line(loads.load[worst], loads.radius[worst], L))
    sums: dict[str, tuple[float, str, Inputs]] = {
        "interior": (under[worst], "M_0 and the other loads' moments, in the worst direction", {"M_0": (own, MOMENT)}),
        "top": (
            _greatest_top_moment(loads, L),
            "the greatest top moment of all the loads, between and around them",
            {},
        ),
    }
    if at_joint is not None:
        rule = "each load's moment at a free edge, times 1 − t, or t if it is beyond the joint"
        sums["joint"] = (at_joint.max(), rule, {"t": transfer})
    allowable = _find_allowable_stress(group, floor)
    found: dict[str, Any] = {}
    for where, (moment, rule, inputs) in sums.items():
        title = f"{group.name.capitalize()}, {where}"
        inputs = {**inputs, "L": (L, INCHES), "loads": len(group.loads)}
        floor.write(Line("M", f"{title} moment", moment, MOMENT, rule, inputs, ON_SPRINGS, "derived", "numerical"))
        stress = replace(equations.bending_stress.line(float(moment), h), name=f"{title} stress")
        found[f"{where}_stress"] = floor.write(stress, f"{group.name}.{where}_stress")
        floor.check(f"{group.name}_{where}", stress, allowable)
    if group.name != "axle":
        _check_base_plates(group, floor)
    beside_joint = 0 if transfer is None else (1 - transfer) * GROUND_PRESSURES["edge"] / GROUND_PRESSURES["interior"]
    floor.live_pressures[group.name] = max(1, beside_joint) * plate_theory.ground_pressure(loads, L)
    greatest = max(found.values())
    if group.name == "axle":
        ratio = (greatest - floor.prestress) / floor.modulus_of_rupture
        found["allowable_repetitions"] = tables.repetitions_at(ratio)
    each_load = [
        {
            "name": each.name,
            "x": each.x,
            "y": each.y,
            "load": each.load,
            "radius": loads.radius[number],
            "interior_stress": equations.bending_stress(under[number], h),
            "joint_stress": None if at_joint is None else equations.bending_stress(at_joint[number], h),
        }
        for number, each in enumerate(group.loads)
    ]
    return {
        "joint_stress": None,
        **found,
        "stress": greatest,
        "allowable_stress": floor.write(allowable, f"{group.name}.allowable_stress"),
        "radius_of_relative_stiffness": L,
        "loads": each_load,
    }


def _greatest_top_moment(loads: Circles, L: float) -> float:
    """Sought on rings round each load, since a load's own peaks at about 1.9 L, and midway between neighbours."""
    around = np.multiply.outer(L * np.array([1.5, 2.1]), np.exp(1j * np.arange(8) * np.pi / 4)).ravel()
    centers = loads.x + 1j * loads.y
    between = np.add.outer(centers, centers)[np.triu(np.abs(np.subtract.outer(centers, centers)) < 5 * L, 1)] / 2
    points = np.unique(np.concatenate([np.add.outer(centers, around).ravel(), between]))
    return max(0.0, -float(plate_theory.principal_moments(loads, points.real, points.imag, L)[1].min()))


def _find_allowable_stress(group: Group, floor: TrialFloor) -> Line:
    repetitions = floor.request.axle.repetitions if group.name == "axle" and floor.request.axle else None
    if repetitions is None:
        return floor.allowable
    ratio, source = tables.stress_ratio_for(repetitions), f"{ACI} Table 4.3"
    rule, inputs = "read against the logarithm of N", {"N": repetitions}
    floor.write(Line("SR", "Stress ratio", ratio, NUMBER, rule, inputs, source, "printed", "lookup"))
    stress = floor.write(equations.working_stress_in_fatigue.line(ratio, floor.modulus_of_rupture))
    return equations.allowable_stress.line(stress, floor.prestress)


def _check_base_plates(group: Group, floor: TrialFloor) -> None:
    h, rupture, at_joint = floor.thickness, floor.modulus_of_rupture, floor.request.load_transfer is not None
    pressed = max(group.loads, key=lambda each: each.load / each.contact_area)
    bearing = equations.bearing_stress.line(pressed.load, pressed.contact_area)
    floor.check(
        f"{group.name}_bearing", bearing, equations.allowable_bearing.line(2.1 if at_joint else 4.2, rupture), False
    )
    x, y, load, area = np.array([(12 * each.x, 12 * each.y, each.load, each.contact_area) for each in group.loads]).T
    # Plates whose critical sections meet are all put on one section, which is on the safe side.
    apart = np.maximum(np.abs(x - x[:, None]), np.abs(y - y[:, None]))
    shared = (apart < np.add.outer(np.sqrt(area), np.sqrt(area)) / 2 + h) @ load
    sides = (3, 2) if at_joint else (4, 4)
    worst = max(zip(shared, area, strict=True), key=lambda on: equations.punching_stress(on[0], h, on[1], *sides))
    punching = equations.punching_stress.line(worst[0], h, worst[1], *sides)
    floor.check(f"{group.name}_punching", punching, equations.allowable_punching.line(rupture))


def warn_of_group(group: Group, floor: TrialFloor, L: float) -> None:
    """Warn where joints were left out of a check, or a contact area is too wide for plate theory."""
    if floor.request.load_transfer is None:
        floor.working.warn(warnings.INTERIOR_LOADS_ONLY)
    widest = max(each.contact_area for each in group.loads)
    if math.sqrt(widest / math.pi) > 0.5 * L:
        floor.working.warn(warnings.WIDE_CONTACT_AREA, fields=[group.name], area=(widest, SQUARE_INCHES))
