"""One mound by SOILSUK: the suction field under the edge, the soil's surface, and y_m."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.core.equations import Line
from app.core.errors import InputError
from app.core.models import Mode
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, PF
from app.core.working import Working
from app.soil.charts.curves import Charts, Cited
from app.soil.charts.printed_tables import YmTables
from app.soil.index_tests.minerals import Array
from app.soil.layering import Stratum
from app.soil.lift import Surface
from app.soil.soilsuk import suction_flow as soilsuk
from app.soil.soilsuk.limits import warn_of_bounds, warn_of_limits
from app.soil.soilsuk.suction_flow import Flow

SUCTION = PF("Equilibrium suction at the active depth.", 0, 7)
VELOCITY = INCHES_PER_MONTH("Moisture velocity.", 0, 100)
MOST_STEPS = 2000
SOURCE = "Wray 1978 Eq. 4-10 to 4-17 (SOILSUK), with k₀ and F fitted to printed values; not the printed tables"


@dataclass(frozen=True)
class FlowConditions:
    strata: Sequence[Stratum]
    suction_pf: float
    velocity: float
    flow: Flow

    @property
    def active_depth(self) -> float:
        """The depth of the lowest stratum's bottom, in feet."""
        return self.strata[-1].bottom

    @cached_property
    def column(self) -> tuple[Array, Array, Array]:
        """What both modes start from: the nodes' depths, their equilibrium suction, and each layer's share of them."""
        depths = soilsuk.depth_nodes(self.active_depth)
        equilibrium = soilsuk.equilibrium_column(self.suction_pf, depths, self.flow)
        return depths, equilibrium, soilsuk.layer_shares(depths, [stratum.bottom for stratum in self.strata])


@dataclass(frozen=True)
class Mound:
    """Columns run from the equilibrium one, e_m inside, to the edge."""

    y_m: float
    distances: list[float]
    movements: list[float]
    depths: Array
    suction_pf: Array

    def surface(self) -> Surface:
        """Return the mound, from the edge inward."""
        return list(zip(reversed(self.distances), reversed(self.movements), strict=True))

    def exponent(self) -> float | None:
        """m of y = y_m (x / e_m)^m, by least squares on logarithms; None where no column lies between the ends."""
        e_m = self.distances[0]
        inner = [
            (1 - d / e_m, y / self.y_m)
            for d, y in zip(self.distances[1:-1], self.movements[1:-1], strict=True)
            if y > 0 and e_m
        ]
        if not inner:
            return None
        x, y = np.log(inner).T
        return float(x @ y / (x @ x))


def march_mound(
    mode: Mode, ground: FlowConditions, e_m: float, charts: Charts, working: Working, field: str | None
) -> Mound:
    """Work out one mound by SOILSUK. Where the request names printed tables, they give y_m and this only the shape."""
    flow, steps = ground.flow, soilsuk.steps_to(e_m, ground.flow)
    if steps > MOST_STEPS:
        raise InputError("flow.step", f"Makes {steps:,} steps across e_m; the limit is {MOST_STEPS:,}.")
    depths, equilibrium, shares = ground.column
    weights = np.array([stratum.gamma_h for stratum in ground.strata]) @ shares
    h = np.array(list(soilsuk.march(mode, equilibrium, ground.velocity, e_m, flow)))
    movements, suction = soilsuk.movement(equilibrium, h, flow.factor(mode) * weights), np.log10(h)
    at_edge = soilsuk.step_shares(e_m, steps, flow)
    movements[-1], suction[-1] = at_edge @ movements, at_edge @ suction
    if tables := charts.ym_tables():
        y_m = _tabulated(mode, ground, e_m, shares.sum(axis=1), tables.chart)
        movements = y_m * (movements / movements[-1] if movements[-1] else np.linspace(0, 1, steps + 1))
    else:
        y_m = float(movements[-1])
        # The method's limits do not matter in ground that cannot move.
        if weights.any():
            warn_of_limits(mode, flow, ground.active_depth, ground.suction_pf, ground.velocity, e_m, working)
            warn_of_bounds(h, working)
    if working.explain:
        working.write(_line(mode, ground, e_m, y_m, weights.sum(), suction[:, 0], tables), field)
    distances = [e_m - step * flow.step for step in range(steps)]
    return Mound(y_m, [*distances, 0.0], movements.tolist(), depths, suction)


def _line(
    mode: Mode,
    ground: FlowConditions,
    e_m: float,
    y_m: float,
    weight: float,
    surface: Array,
    tables: Cited[YmTables] | None,
) -> Line:
    flow, name = ground.flow, f"Differential movement, {mode.replace('_', ' ')}"
    inputs: dict[str, object] = {
        "z_m": (ground.active_depth, FEET),
        "pF at z_m": (ground.suction_pf, PF),
        "v": (ground.velocity, INCHES_PER_MONTH),
        "e_m": (e_m, FEET),
    }
    if tables:
        how = "straight lines between table entries; layers weighted by thickness"
        return Line("y_m", name, y_m, INCHES, how, inputs, tables.source, "given", "lookup")
    inputs |= {
        "pF at z_m": (min(ground.suction_pf, flow.driest_equilibrium), PF),
        "F": flow.factor(mode),
        "∫ γ_h dz": (weight, INCHES),
        "surface pF inside": (surface[0], PF),
        "surface pF at the edge": (surface[-1], PF),
        "Δx": (flow.step, FEET),
        "k₀": (flow.permeability, "cm/s"),
        "a": flow.a,
        "n": flow.n,
    }
    how = "F ∫ γ_h |ΔpF| dz, where each step adds Δh = ± Δx v (1 + a hⁿ) / k₀"
    return Line("y_m", name, y_m, INCHES, how, inputs, SOURCE, "derived", "numerical")


def _tabulated(mode: Mode, ground: FlowConditions, e_m: float, thicknesses: Array, tables: YmTables) -> float:
    y_m = 0.0
    for stratum, share in zip(ground.strata, thicknesses / thicknesses.sum(), strict=True):
        if stratum.mineral is not None and stratum.clay_percent is not None:
            point = (stratum.clay_percent, ground.active_depth, ground.suction_pf, ground.velocity, e_m)
            y_m += share * tables.y_m(mode, stratum.mineral, *point)
        elif stratum.gamma_h:
            raise InputError("charts", "Printed y_m tables cannot use a measured γ_h. Leave out one or the other.")
    return float(y_m)
