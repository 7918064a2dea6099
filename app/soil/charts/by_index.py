"""What follows from the Thornthwaite index: equilibrium suction, e_m and moisture velocity."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.core.equations import equation
from app.core.models import Basis, Mode
from app.core.units import FEET, INCHES_PER_MONTH, PF, Quantity, same_in_both
from app.core.working import Working
from app.soil import warnings
from app.soil.charts.curves import (
    Charts,
    CurveKind,
    Provenance,
)
from app.soil.editions import SoilRules
from app.soil.envelope import equations as envelope
from app.soil.index_tests.minerals import Array, Numbers

KILOPASCALS = same_in_both("kPa")
KPA_PER_CM_OF_WATER = 0.0980665

E_M_CURVES: dict[Mode, CurveKind] = {"center_lift": "center_e_m", "edge_lift": "edge_e_m"}


def suction_kpa(suction_pf: float) -> float:
    """Convert a suction from pF to kPa."""
    return float(10**suction_pf * KPA_PER_CM_OF_WATER)


@equation("v = min(max(|I_m| / 24, least), most)", INCHES_PER_MONTH, "Wray 1978 chapter VII")
def moisture_velocity(I_m: Numbers, least: float, most: float) -> Numbers:
    """Moisture velocity."""
    return np.minimum(np.maximum(abs(I_m) / 24, least), most)


def velocity_at(index: float, rules: SoilRules, working: Working) -> float:
    """Return the edition's moisture velocity at a Thornthwaite index."""
    velocity = float(moisture_velocity(index, *rules.velocity_limits))
    is_ours = velocity != abs(index) / 24 and not rules.prints_velocity_limits
    if is_ours:
        kind = warnings.VELOCITY_RAISED if velocity > abs(index) / 24 else warnings.VELOCITY_HELD
        working.warn(kind, velocity=(velocity, INCHES_PER_MONTH, 3))
    if working.explain:
        line = moisture_velocity.line(index, *rules.velocity_limits)
        working.write(
            replace(line, source=rules.velocity_source, basis="derived" if is_ours else "printed"), "velocity"
        )
    return velocity


def suction_at(index: float, charts: Charts, working: Working) -> float:
    """Estimate the equilibrium suction at a Thornthwaite index."""
    if not charts.is_own("suction"):
        working.warn(warnings.SUCTION_ESTIMATED)
        if charts.rules.method == "envelope":
            return working.apply(envelope.equilibrium_suction, index, field="suction_pf")
    return _read(charts, "suction", index, working, "pF", "Equilibrium suction", PF, "suction_pf")


def suctions_at(indices: Array, charts: Charts) -> Array:
    """Estimate the equilibrium suction at many indices at once."""
    if charts.rules.method == "envelope" and not charts.is_own("suction"):
        return np.array([envelope.equilibrium_suction(index) for index in indices.tolist()])
    return np.asarray(charts.curve("suction").chart.at(indices))


def e_m_at(index: float, mode: Mode, charts: Charts, working: Working) -> float:
    """Read one mode's e_m from its chart, at a Thornthwaite index."""
    name = f"Edge moisture variation distance, {mode.replace('_', ' ')}"
    return _read(charts, E_M_CURVES[mode], index, working, "e_m", name, FEET, f"{mode}.e_m")


def e_m_basis(index: float, mode: Mode, charts: Charts) -> Basis:
    """Return how sure the chart's e_m is at this index."""
    cited = charts.curve(E_M_CURVES[mode])
    return _find_basis(cited.basis, cited.chart.points_around(index))


def _find_basis(chart: Basis, points: Sequence[Provenance]) -> Basis:
    """A value is no surer than the points that it lies between."""
    if chart != "given" and any(point.basis == "unverified" for point in points):
        return "unverified"
    return chart


def _read(
    charts: Charts,
    kind: CurveKind,
    index: float,
    working: Working,
    symbol: str,
    name: str,
    quantity: Quantity,
    field: str,
) -> float:
    cited = charts.curve(kind)
    points = cited.chart.points_around(index)
    if len(points) == 1 and points[0].index != index:
        working.warn(warnings.INDEX_BEYOND_CHART, fields=[field])
    if (basis := _find_basis(cited.basis, points)) == "unverified":
        working.warn(warnings.CHART_UNVERIFIED, fields=[field])
    low, high = points[0], points[-1]
    value = low.value + (high.value - low.value) * (index - low.index) / (high.index - low.index or 1)
    if not working.explain:
        return value
    return working.step(
        symbol,
        name,
        value,
        quantity,
        equation="straight line between the chart's points",
        inputs={"I_m": index, **{f"at {point.index:g}": (point.value, quantity) for point in points}},
        source=cited.source,
        basis=basis,
        kind="lookup",
        field=field,
    )
