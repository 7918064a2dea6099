"""Loads on a wide, thin plate on springs, superposed. This is what the PCA's and the WRI's charts were drawn from.

Lengths are in inches and moments in lb·in/in, positive where the bottom is in tension.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from app.floor.equations import POISSON

Array = NDArray[np.float64]
# In radii of relative stiffness: no load is narrower than the first, and none is felt beyond the second.
_NEAREST, _FARTHEST = 0.002, 12.0
_DISTANCES = np.geomspace(_NEAREST, _FARTHEST, 4000)
_STEP = 0.06


@dataclass(frozen=True)
class Circles:
    """Loads, each spread over a circle."""

    x: Array
    y: Array
    load: Array
    radius: Array


@cache
def _kelvin_tables() -> dict[str, Array]:
    """SciPy is loaded on first use, since it would add to every process's start and memory."""
    from scipy.special import kei, keip, ker

    return {"ker": ker(_DISTANCES), "kei": kei(_DISTANCES), "kei′ / x": keip(_DISTANCES) / _DISTANCES}


def _interpolate_kelvin(function: str, distance: Array) -> Array:
    return np.interp(distance, _DISTANCES, _kelvin_tables()[function], right=0.0)


def principal_moments(loads: Circles, x: Array, y: Array, L: float) -> tuple[Array, Array]:
    """The greatest and the least moment at each point. Within its circle, a load gives the moment at its center."""
    dx, dy = x[..., None] - loads.x, y[..., None] - loads.y
    distance = np.hypot(dx, dy)
    inside, reach = distance < loads.radius, np.maximum(distance, loads.radius) / L
    ker, slope = _interpolate_kelvin("ker", reach), _interpolate_kelvin("kei′ / x", reach)
    radial = np.where(inside, (1 + POISSON) * slope, ker - (1 - POISSON) * slope) * loads.load / (2 * np.pi)
    around = np.where(inside, (1 + POISSON) * slope, POISSON * ker + (1 - POISSON) * slope) * loads.load / (2 * np.pi)
    # Mohr's circle, summed over the loads.
    center = ((radial + around) / 2).sum(axis=-1)
    spread = np.abs(((radial - around) / 2 * np.exp(2j * np.arctan2(dy, dx))).sum(axis=-1))
    return center + spread, center - spread


def ground_pressure(loads: Circles, L: float) -> float:
    """Return the greatest pressure on the ground under any of the loads, in psi."""
    distance = np.hypot(loads.x[:, None] - loads.x, loads.y[:, None] - loads.y)
    return float((-_interpolate_kelvin("kei", distance / L) * loads.load).sum(axis=-1).max() / (2 * np.pi * L**2))


def joint_moments(loads: Circles, L: float, transfer: float) -> Array:
    """For each load, the moment along a joint that touches it, on whichever of its four sides is worst.

    The joint carries shear and no moment. So a load counts 1 − `transfer` times its moment at a free edge, and a load
    beyond the joint counts `transfer` times.
    """
    worst = np.zeros(len(loads.load))
    for along, across in ((loads.x, loads.y), (loads.x, -loads.y), (loads.y, loads.x), (loads.y, -loads.x)):
        inward = across - across[:, None] + loads.radius[:, None]
        share = np.where(inward > -loads.radius, 1 - transfer, transfer)
        clear = np.maximum(np.abs(inward), loads.radius)
        moments = free_edge_moment((along - along[:, None]) / L, clear / L, loads.radius / L)
        worst = np.maximum(worst, (share * loads.load * moments).sum(axis=-1))
    return worst


def free_edge_moment(along: Array, inward: Array, radius: Array) -> Array:
    """The moment along a free edge, under a unit load on a circle so far along it and so far in. All are in radii."""
    from scipy import ndimage

    along, inward = np.abs(along), np.maximum(inward, _NEAREST)
    place = np.array([np.log(inward / _NEAREST), np.arcsinh(along / _NEAREST)]) / _STEP
    at_center, curvature = (ndimage.map_coordinates(table, place, order=1) for table in _free_edge_tables())
    # The mean of any smooth field over a circle.
    moments: Array = at_center + radius**2 / 8 * curvature / (along**2 + inward**2)
    return moments


@cache
def _free_edge_tables() -> tuple[Array, Array]:
    """The moment from a point load, and its Laplacian times the distance squared.

    A cosine transform along the edge leaves, for each wave number s, a beam whose free end has a closed form.
    """
    steps = np.arange(0, np.arcsinh(_FARTHEST / _NEAREST), _STEP)
    inward, along = _NEAREST * np.exp(steps)[:, None], _NEAREST * np.sinh(steps)
    s = np.concatenate([[0], np.geomspace(0.01, 20 / _NEAREST, 1200)])
    root, bending = np.sqrt(s**2 + 1j), (1 - POISSON) * s**2 - 1j
    deflection = 1j * bending * np.exp(-root * inward) / (1j * root * bending**2).real
    waves = (1 - POISSON**2) * s**2 * deflection / np.pi
    # The integral of straight pieces times a cosine is exact, however fast the cosine turns.
    weights = np.diff(np.cos(np.outer(along[1:], s))) / along[1:, None] ** 2
    moment = np.column_stack([np.trapezoid(waves, s), np.diff(waves) / np.diff(s) @ weights.T])
    return moment.real, -moment.imag * (along**2 + inward**2)


def strip_moments(pressure: float, edges: list[float], x: Array, decay: float) -> Array:
    """Of a beam on springs, under a pressure in psi that starts at the first edge, stops at the next, and so on."""
    turns = decay * (x[:, None] - np.array(edges))
    moments: Array = (np.exp(-np.abs(turns)) * np.sin(turns)) @ (-1.0) ** np.arange(len(edges))
    return moments * pressure / (4 * decay**2)
