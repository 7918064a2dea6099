"""From the suction in a section to the two mounds under the slab. Wray 1978 Eq. 4-17 and 4-18."""

from dataclasses import dataclass

import numpy as np

from app.core.models import Mode
from app.soil.index_tests.minerals import Array
from app.soil.lift import Surface
from app.soil.seasonal.diffusion import Domain, Suction, middles, solve
from app.soil.seasonal.ground import SoilColumn, SoilSection, Surcharge, build_domain

MODEL = "Linear diffusion of suction; not PTI DC10.5"
LEAST_DEFAULT_DEPTH = 20.0


@dataclass(frozen=True)
class Seasons:
    domain: Domain
    suction: Suction
    distances: Array  # from the edge to the slab's middle
    mounds: dict[Mode, Array]  # in inches against the middle, never below 0

    def y_m(self, mode: Mode) -> float:
        """Return the mound's largest value in one mode."""
        return float(self.mounds[mode].max())

    def surface(self, mode: Mode) -> Surface:
        """Return one mode's mound, from the edge inward."""
        return list(zip(self.distances.tolist(), self.mounds[mode].tolist(), strict=True))

    def e_m(self, mode: Mode, share: float) -> float:
        """How far in from the edge the movement last exceeds this share of y_m."""
        mound, threshold = self.mounds[mode], share * self.y_m(mode)
        if not threshold:
            return 0.0
        last = np.flatnonzero(mound > threshold)[-1]
        return float(np.interp(threshold, mound[[last + 1, last]], self.distances[[last + 1, last]]))


def solve_seasons(section: SoilSection, soil: SoilColumn, vertical_share: float) -> Seasons:
    """Solve a section, and sum its movement in both modes."""
    domain = build_domain(section, soil)
    inches_per_pf = 12 * vertical_share * soil.by_row(soil.gamma_h, domain.z_edges) * np.diff(domain.z_edges)
    return sum_seasonal_movement(domain, solve(domain), inches_per_pf, section.surcharge)


def sum_seasonal_movement(
    domain: Domain, suction: Suction, inches_per_pf: Array, surcharge: Surcharge | None = None
) -> Seasons:
    """Each depth counts at its own extreme, though the extremes do not all come in one month: an upper bound."""
    x, z = middles(domain.x_edges), middles(domain.z_edges)
    under = x > 0
    # A rise in overburden shrinks the soil as a rise in suction does, so Eq. 4-18 adds the two logarithms.
    steady = suction.mean[under] + (overburden_change(surcharge, x[under], z) if surcharge else 0)
    drop = (steady - steady[-1]) @ inches_per_pf
    swing = np.abs(suction.cycle[under] - suction.cycle[-1]) @ inches_per_pf
    mounds: dict[Mode, Array] = {
        "center_lift": _out_to_the_edge(swing + drop, x[under]),
        "edge_lift": _out_to_the_edge(swing - drop, x[under]),
    }
    return Seasons(domain, suction, np.concatenate([[0], x[under]]), mounds)


def overburden_change(surcharge: Surcharge, x: Array, z: Array) -> Array:
    """ΔpP: the change in log₁₀ of vertical stress under a uniform strip on an elastic half-space."""
    near, far = np.arctan2(x[:, None], z), np.arctan2(x[:, None] - surcharge.width, z)
    added = surcharge.pressure / np.pi * (near - far + (np.sin(2 * near) - np.sin(2 * far)) / 2)
    change: Array = np.log10(1 + added / (surcharge.unit_weight * z))
    return change


def _out_to_the_edge(movement: Array, x: Array) -> Array:
    """Values are at the cells' middles; a straight line through the first two gives the edge's."""
    at_edge = movement[0] + (movement[0] - movement[1]) * x[0] / (x[1] - x[0])
    whole = np.concatenate([[at_edge], movement])
    # Below this a movement is the solver's rounding, which must not set an e_m.
    return np.where(whole > 1e-9, whole, 0)
