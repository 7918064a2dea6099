"""SOILSUK: steady flow under the slab's edge, and the movement that follows. Wray 1978 Eq. 4-10 to 4-17.

Suction h is positive, in cm of water. Depth is the last axis of every array, and any axes before it are cases.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from app.core.models import Mode, Model
from app.core.units import FEET, INCHES_PER_MONTH, NUMBER, same_in_both
from app.soil.index_tests.minerals import Array

CM_PER_FT = 30.48
CM_PER_S_IN_AN_INCH_PER_MONTH = 2.54 / (30 * 86_400)
WETTEST_PF, DRIEST_PF = 1.0, 4.8
WETTEST, DRIEST = 10**WETTEST_PF, 10**DRIEST_PF

# Wray's text as written gives only 0.4 to 0.7 of the y_m that he prints. These three constants are fitted to 13 printed
# values (docs/validation.md). What in his program accounts for F is unknown, and no physical meaning is claimed for it.
CALIBRATED_K0, TABLE_11_K0 = 5e-6, 2e-6
CALIBRATED_F: dict[Mode, float] = {"center_lift": 6.6, "edge_lift": 5.2}
# The printed tables end here, and past it the calibrated march runs away.
DRIEST_TABULATED_PF = 3.6


class Flow(Model):
    """Permeability k = k₀ / (1 + a hⁿ), from Wray 1978 Table 11, and how the flow is followed."""

    calibrated: bool = Field(
        True, description="False follows Wray's text to the letter, which gives 0.4 to 0.7 of his printed y_m."
    )
    k0: Annotated[
        float, same_in_both("cm/s")("Saturated permeability; the calibration multiplies it by 2.5.", 1e-12, 1e-2)
    ] = TABLE_11_K0
    a: Annotated[float, NUMBER("Gardner's constant, for suction in cm of water.", 0, 1)] = 1e-9
    n: Annotated[float, NUMBER("Gardner's exponent.", 0, 6)] = 3
    step: Annotated[float, FEET("Horizontal step; the default reproduces the published values.", 0.01, 5)] = 1
    vertical_flux: Annotated[float, INCHES_PER_MONTH("Steady flow in the inner column, upward positive.", -10, 10)] = 0

    @property
    def permeability(self) -> float:
        """k0 as the flow equation takes it: scaled by the fitted factor where the flow is calibrated."""
        return self.k0 * (CALIBRATED_K0 / TABLE_11_K0 if self.calibrated else 1)

    def factor(self, mode: Mode) -> float:
        """Return the calibration's F for one mode."""
        return CALIBRATED_F[mode] if self.calibrated else 1.0

    @property
    def driest_equilibrium(self) -> float:
        """The highest equilibrium suction that the flow is worked out for, in pF."""
        return DRIEST_TABULATED_PF if self.calibrated else math.inf

    def gradient(self, h: Array, velocity: float | Array) -> Array:
        """v / k: the change of suction in one foot of flow, in cm. Eq. 4-10 and 4-16."""
        power = h * h * h if self.n == 3 else h**self.n  # The product is several times faster.
        return velocity * (CM_PER_S_IN_AN_INCH_PER_MONTH * CM_PER_FT / self.permeability) * (1 + self.a * power)

    def dried(self, h: Array, velocity: float | Array, distance: float | Array) -> Array:
        """Return the suction after drying over a distance."""
        drier: Array = np.minimum(h + distance * self.gradient(h, velocity), DRIEST)
        return drier

    def wetted(self, h: Array, velocity: float | Array, distance: float | Array) -> Array:
        """A step stops where it has halved h, and takes k afresh. Unsplit, it overshoots to zero from about pF 4."""
        while True:
            drop = distance * self.gradient(h, velocity)
            half = h / 2
            if (drop <= half).all():
                wetter: Array = np.maximum(h - drop, WETTEST)
                return wetter
            h = np.maximum(h - np.minimum(drop, half), WETTEST)
            distance = distance * (1 - half / np.maximum(drop, half)) * (h > WETTEST)


def depth_nodes(active_depth: float | Array) -> Array:
    """Every foot from the surface, then the active depth. Shallower cases repeat their last node."""
    deepest = np.asarray(active_depth, dtype=np.float64)[..., None]
    return np.minimum(np.arange(math.ceil(deepest.max()) + 1.0), deepest)


def equilibrium_column(suction_pf: float | Array, depths: Array, flow: Flow) -> Array:
    """Suction under the interior: it gains 1 cm for each cm up from the active depth. Eq. 4-11 and 4-12."""
    h: Array = 10.0 ** np.minimum(suction_pf, flow.driest_equilibrium)[..., None] + CM_PER_FT * (
        depths[..., -1:] - depths
    )
    h = np.minimum(np.maximum(h, WETTEST), DRIEST)
    if flow.vertical_flux:
        carried = flow.dried if flow.vertical_flux > 0 else flow.wetted
        for node in range(depths.shape[-1] - 1, 0, -1):
            rise = depths[..., node] - depths[..., node - 1]
            h[..., node - 1] = np.minimum(
                carried(h[..., node], abs(flow.vertical_flux), rise) + CM_PER_FT * rise, DRIEST
            )
    return h


def march(mode: Mode, h: Array, velocity: float | Array, reach: float, flow: Flow) -> Iterator[Array]:
    """Each column from the equilibrium one toward the edge, a step apart, until `reach` is passed. Eq. 4-16."""
    carried = flow.dried if mode == "center_lift" else flow.wetted
    yield h
    for _ in range(steps_to(reach, flow)):
        h = carried(h, velocity, flow.step)
        yield h


def steps_to(reach: float, flow: Flow) -> int:
    """Count the steps of the march that reach this far."""
    return max(math.ceil(reach / flow.step - 1e-9), 1)


def node_shares(depths: Array, down_to: float | Array = np.inf) -> Array:
    """Inches of the soil above a depth that belong to each node: trapezoids, cut exactly at that depth."""
    upper, spacing = depths[..., :-1], depths[..., 1:] - depths[..., :-1]
    length = np.minimum(np.maximum(down_to - upper, 0), spacing)
    to_lower = length * length / np.maximum(2 * spacing, 1e-12)
    shares = np.zeros((*to_lower.shape[:-1], depths.shape[-1]))
    shares[..., :-1] = length - to_lower
    shares[..., 1:] += to_lower
    return 12 * shares


def layer_shares(depths: Array, bottoms: Sequence[float]) -> Array:
    """`node_shares` of each layer, one row a layer. The last layer reaches to the active depth."""
    above = node_shares(depths, np.array([0, *bottoms[:-1], depths[-1]])[:, None])
    return above[1:] - above[:-1]


def movement(equilibrium: Array, h: Array, weights: Array) -> Array:
    """F ∫ γ_h |ΔpF| dz in inches, where `weights` is F γ_h times the node shares. Eq. 4-17.

    All columns carry one overburden, so the second term of Eq. 4-18 drops out of a differential movement.
    """
    inches: Array = (np.abs(np.log10(h / equilibrium)) * weights).sum(axis=-1)
    return inches


def step_shares(e_m: float | Array, steps: int, flow: Flow) -> Array:
    """The share of each of `march`'s columns, on the last axis, in the value at e_m: straight lines between steps."""
    shares: Array = np.maximum(1 - np.abs(np.asarray(e_m)[..., None] / flow.step - np.arange(steps + 1)), 0)
    return shares
