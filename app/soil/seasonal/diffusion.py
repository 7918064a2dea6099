"""Linear diffusion of suction, ∂u/∂t = ∇·(α ∇u), in a vertical section, by finite volumes.

Under a yearly cycle the settled answer is u = mean + Re(cycle · e^{iωt}), and each part is one sparse solve.
Arrays are indexed [column, row]: x runs toward the slab's middle and z runs down, both in feet; time is in years.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.soil.index_tests.minerals import Array
from app.soil.soilsuk.suction_flow import CM_PER_FT

FT2_PER_YEAR_IN_A_CM2_PER_S = 365.25 * 86_400 / CM_PER_FT**2
DEFAULT_DIFFUSIVITY = 0.004
OMEGA = 2 * np.pi

# Cells are this size at a corner where the field is sharp, and grow by this share of their distance from it.
_SMALLEST_CELL = 0.1
_GROWTH = 0.1

Cycle = NDArray[np.complex128]
Mask = NDArray[np.bool_]


def damping_depth(diffusivity: float) -> float:
    """Feet in which a yearly cycle falls to 1/e in open ground: √(α T / π), for α in cm²/s."""
    return math.sqrt(diffusivity * FT2_PER_YEAR_IN_A_CM2_PER_S / math.pi)


def graded_edges(breaks: Sequence[float], sharp: Sequence[float], refinement: float) -> Array:
    """Cell edges that fall on every break, closest together at the sharp points."""
    edges = [np.array([min(breaks)])]
    for start, end in pairwise(np.unique(np.round(breaks, 6))):
        along = start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, 201))) / 2
        density = refinement / (_SMALLEST_CELL + _GROWTH * np.abs(along[:, None] - np.array(sharp)).min(axis=1))
        cells = np.concatenate([[0], np.cumsum(np.diff(along) * middles(density))])
        edges.append(np.interp(np.linspace(0, cells[-1], int(np.ceil(cells[-1])) + 1), cells, along)[1:])
    return np.concatenate(edges)


def middles(edges: Array) -> Array:
    """Return the middle of each cell, from the cells' edges."""
    return (edges[1:] + edges[:-1]) / 2


@dataclass(frozen=True)
class Suction:
    """In pF. The dry season's peak is at t = 0."""

    mean: Array
    cycle: Cycle

    @classmethod
    def between(cls, wet: Array, dry: Array) -> "Suction":
        """Build the cycle that swings between a wet and a dry suction."""
        return cls((wet + dry) / 2, ((dry - wet) / 2).astype(np.complex128))

    @property
    def wettest(self) -> Array:
        """Each cell's lowest suction over the year."""
        return self.mean - np.abs(self.cycle)

    @property
    def driest(self) -> Array:
        """Each cell's highest suction over the year."""
        return self.mean + np.abs(self.cycle)


@dataclass(frozen=True)
class Domain:
    """No water crosses the two sides, a covered surface or a blocked face. The base stays at equilibrium."""

    x_edges: Array
    z_edges: Array
    diffusivity: Array  # of each row, in ft²/year
    equilibrium: float
    exposed: Mask  # columns open to the weather
    surface: Suction  # of each column
    blocked: Mask  # faces between neighbouring columns
    held: Mask  # cells whose suction is imposed
    imposed: Suction  # of each cell


def solve(domain: Domain) -> Suction:
    """Solve for the yearly cycle of suction that the section settles into."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import splu

    width, height, alpha = np.diff(domain.x_edges), np.diff(domain.z_edges), domain.diffusivity
    shape, rows = (len(width), len(height)), len(height)
    # Conductance is face length over resistance; the half cells on either side of a face are in series.
    half = height / (2 * alpha)
    down, across, top, base = np.zeros((4, *shape))
    down[:, :-1] = width[:, None] / (half[:-1] + half[1:])
    across[:-1] = alpha * height / middles(width)[:, None] * ~domain.blocked
    top[:, 0], base[:, -1] = width / half[0] * domain.exposed, width / half[-1]
    links = diags_array([down.ravel()[:-1], across.ravel()[:-rows]], offsets=[1, rows], shape=(down.size, down.size))
    links = (links + links.T).tocsr()
    outflow = links.sum(axis=1) + (top + base).ravel()
    free = ~domain.held.ravel()
    among_free = links[free][:, free]

    def settled(storage: Any, surface: Any, at_base: float, imposed: Any) -> Any:
        field = np.where(free, 0, imposed.ravel())
        inflow = (top * surface[:, None] + base * at_base).ravel() + links @ field
        matrix = (diags_array((outflow + storage)[free]) - among_free).tocsc()
        field[free] = splu(matrix, permc_spec="MMD_AT_PLUS_A").solve(inflow[free])
        return field.reshape(shape)

    return Suction(
        mean=settled(0, domain.surface.mean, domain.equilibrium, domain.imposed.mean),
        cycle=settled(1j * OMEGA * np.outer(width, height).ravel(), domain.surface.cycle, 0, domain.imposed.cycle),
    )
