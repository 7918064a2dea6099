"""`/v1/slab/floor`: a floor on stable ground, by ACI 360R-06."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any, get_args

from app.core.equations import ACI, Line, given
from app.core.units import INCHES, NUMBER, PCI, PSI
from app.core.working import Working
from app.floor import details, equations, warnings
from app.floor.answer import FloorAnswer, ThicknessRange
from app.floor.loads import Position
from app.floor.request import THICKEST, THINNEST, FloorRequest
from app.floor.stresses import groups, single_load, spread_loads
from app.floor.trial import FloorLimit, TrialFloor
from app.slab.checks.ratio import Check

PRACTICAL_THICKNESS = 4.0  # in; §9.5.1
QUARTER_INCHES = [quarters / 4 for quarters in range(int(4 * THINNEST), int(4 * THICKEST) + 1)]
# A floor may well be built this much thicker than it is drawn.
NEARLY_AS_THICK = 1.0
FloorAt = Callable[[float], TrialFloor]


@dataclass(frozen=True)
class LoadCase:
    """Loads that act together. Each loading is checked on its own (§4.4)."""

    name: str
    stresses: Callable[[TrialFloor], dict[str, Any]]
    is_checked: bool = True
    holds: Callable[[TrialFloor], bool] = lambda floor: True

    def passes(self, floor: TrialFloor) -> bool:
        before = len(floor.limits)
        self.stresses(floor)
        return self.holds(floor) and all(limit.passes for limit in floor.limits[before:] if limit.sizes)


def floor_design(request: FloorRequest, working: Working) -> FloorAnswer:
    """The thickness of a floor under axles, racks, stored goods and walls, with its fibers, steel, tendons and joints.

    For industrial floors in full contact with stable ground. Curling and expansive soil are not covered.
    """
    modulus = _subgrade_modulus(request, working)
    rupture = equations.modulus_of_rupture.line(request.concrete_strength)
    if request.modulus_of_rupture:
        rupture = given("MOR", rupture.name, request.modulus_of_rupture, PSI)
    floor_at = partial(TrialFloor, request, modulus or 0, working.write(rupture, "modulus_of_rupture"))
    grouped = groups.list_load_groups(request, working)
    loadings = _list_loadings(request, grouped)
    carries, passing = _try_thicknesses(floor_at, loadings)
    floor = floor_at(_choose_thickness(request, passing, carries, working), working)
    found: dict[str, Any] = {
        "radius_of_relative_stiffness": modulus and floor.write(floor.radius, "radius_of_relative_stiffness")
    }
    floor.write(floor.working_stress)
    found["allowable_stress"] = floor.write(floor.allowable, "allowable_stress")
    for loading in loadings:
        before = len(floor.limits)
        found[loading.name] = loading.stresses(floor)
        found[loading.name]["required_thickness"] = _required_thickness(
            loading, carries[loading.name], floor_at, working
        )
        if not loading.is_checked:
            del floor.limits[before:]
    found |= _design_details(floor)
    if point := request.concentrated_load:
        single_load.warn_of_single_load(floor, point)
        if request.fibers and request.fibers.method == "yield_line":
            found["fibers"] = single_load.size_fibers(floor, point, request.fibers)
    if request.aisle:
        spread_loads.warn_of_aisle(floor, found["aisle"]["stress"])
    for group in grouped:
        groups.warn_of_group(group, floor, found[group.name]["radius_of_relative_stiffness"])
    checks = [_build_check(limit, number, working) for number, limit in enumerate(floor.limits)]
    passes = all(check.passes for check in checks) if checks else None
    return FloorAnswer(
        **found,
        passes=passes,
        thickness=floor.thickness,
        subgrade_modulus=modulus,
        modulus_of_rupture=floor.modulus_of_rupture,
        steel=details.size_steel(floor),
        thicker_that_fail=_thicker_that_fail(floor.thickness, passing, working) if passes else [],
        checks=checks,
    )


def _subgrade_modulus(request: FloorRequest, working: Working) -> float | None:
    if request.subgrade_modulus:
        line = given("k", "Subgrade modulus", request.subgrade_modulus, PCI)
    elif request.plate_test:
        line = equations.modulus_from_plate_test.line(request.plate_test.pressure, request.plate_test.deflection)
    elif request.resilient_modulus or request.cbr:
        resilience = request.resilient_modulus or working.apply(equations.resilient_modulus, request.cbr)
        line = equations.modulus_from_resilience.line(resilience)
        working.warn(warnings.SUBGRADE_MODULUS_FROM_CBR)
        if not request.resilient_modulus and (request.cbr or 0) > 10:
            working.warn(warnings.CBR_OUTSIDE_FITTED_RANGE)
    else:
        return None
    if request.subgrade_factor != 1:
        line = equations.adjusted_modulus.line(request.subgrade_factor, working.write(line))
    return float(working.write(line, "subgrade_modulus"))


def _list_loadings(request: FloorRequest, grouped: list[groups.Group]) -> list[LoadCase]:
    found = []
    if point := request.concentrated_load:
        for at in get_args(Position):
            stresses, holds = (
                partial(each, point, at) for each in (single_load.check_position, single_load.equations_hold)
            )
            found.append(LoadCase(at, stresses, at in point.positions, holds))  # type: ignore[arg-type]
    found += [LoadCase(group.name, partial(groups.check_group, group)) for group in grouped]
    if request.aisle:
        found.append(LoadCase("aisle", partial(spread_loads.aisle_stress, request.aisle)))
    if request.storage:
        found.append(LoadCase("storage", partial(spread_loads.storage_stress, request.storage)))
    if request.wall:
        found.append(LoadCase("wall", partial(spread_loads.wall_stress, request.wall)))
    return found


def _design_details(floor: TrialFloor) -> dict[str, Any]:
    request = floor.request
    return {
        "post_tensioning": request.post_tensioning and details.space_tendons(request.post_tensioning, floor),
        "joints": request.joints and details.design_joints(request.joints, floor),
        "shrinkage_compensating": request.shrinkage_compensating
        and details.allow_for_expansion(request.shrinkage_compensating, floor),
        "insulation": request.insulation and details.check_insulation(request.insulation, floor),
    }


def _try_thicknesses(floor_at: FloorAt, loadings: list[LoadCase]) -> tuple[dict[str, list[float]], dict[float, bool]]:
    """The thicknesses that carry each loading; and those that carry them all, with whether every other check passes.

    Every quarter inch is tried, since a thicker floor can fail where a thinner one passes.
    """
    carries: dict[str, list[float]] = {loading.name: [] for loading in loadings}
    passing = {}
    for thickness in QUARTER_INCHES:
        floor, carried = floor_at(thickness), True
        for loading in loadings:
            if loading.passes(floor):
                carries[loading.name].append(thickness)
            elif loading.is_checked:
                carried = False
        before = len(floor.limits)
        _design_details(floor)
        if carried and all(limit.passes for limit in floor.limits[before:] if limit.sizes):
            passing[thickness] = all(limit.passes for limit in floor.limits[before:])
    return carries, passing


def _required_thickness(loading: LoadCase, carries: list[float], floor_at: FloorAt, working: Working) -> float | None:
    if not carries:
        return None
    hundredths = range(round(100 * max(carries[0] - 0.24, THINNEST)), round(100 * carries[0]) + 1)
    least = next(each / 100 for each in hundredths if loading.passes(floor_at(each / 100)))
    name, rule = f"Thickness for the {loading.name}", "the least that passes, to 0.01 in"
    line = Line("h", name, least, INCHES, rule, {}, f"{ACI} §6.2", "derived", "search")
    return float(working.write(line, f"{loading.name}.required_thickness"))


def _choose_thickness(
    request: FloorRequest, passing: dict[float, bool], carries: dict[str, list[float]], working: Working
) -> float:
    if request.thickness:
        return working.given("h", "Thickness", request.thickness, INCHES, "thickness")
    least = min((each for each in passing if each >= PRACTICAL_THICKNESS), default=None)
    if least is None:
        unmet = " or the ".join(name for name, thicknesses in carries.items() if not thicknesses) or "loads together"
        working.warn(warnings.NOTHING_PASSES, thickest=(THICKEST, INCHES), loads=unmet)
    rule = "the least that passes, in quarter inches from 4 in"
    line = Line("h", "Thickness", least or THICKEST, INCHES, rule, {}, f"{ACI} §9.5.1", "derived", "search")
    return float(working.write(line, "thickness"))


def _thicker_that_fail(thickness: float, passing: dict[float, bool], working: Working) -> list[ThicknessRange]:
    thicker = groupby((each for each in QUARTER_INCHES if each > thickness), lambda each: passing.get(each, False))
    runs = [list(run) for passes, run in thicker if not passes]
    if runs:
        spans = [f"{INCHES.show(run[0])} to {INCHES.show(run[-1])}" for run in runs]
        is_near = runs[0][0] <= thickness + NEARLY_AS_THICK
        working.warn(warnings.THICKER_FLOOR_FAILS, severity="critical" if is_near else "caution", thicknesses=spans)
    return [ThicknessRange(thinnest=run[0], thickest=run[-1]) for run in runs]


def _build_check(limit: FloorLimit, number: int, working: Working) -> Check:
    demand, capacity = limit.demand, limit.capacity
    check = Check.of(limit.name, None, None, demand.value, capacity.value, demand.quantity)
    working.write(demand, f"checks.{number}.demand")
    working.write(capacity, f"checks.{number}.capacity")
    inputs = {"demand": (demand.value, demand.quantity), "capacity": (capacity.value, capacity.quantity)}
    name, rule = f"Check of {limit.name.replace('_', ' ')}", "min(999, demand / max(capacity, 1e-12)), at most 1"
    working.write(
        Line("ratio", name, check.ratio, NUMBER, rule, inputs, capacity.source, "derived", "formula"),
        f"checks.{number}.ratio",
    )
    return check
