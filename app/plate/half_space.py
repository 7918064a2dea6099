"""SLAB2's soil: an elastic half-space, in which a load at one place settles every other (Boussinesq)."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.plate.assembly import Plate, add_rows, packed
from app.plate.cholesky import BandedCholesky, DenseCholesky
from app.plate.contact import Drop, NotConvergedError, Solution, System
from app.plate.elements import BENDING, Shapes, gram
from app.plate.quadrature import Floats, Mask, batches
from app.plate.surface import Surface

# Pads further apart than this many of their sizes see each other through a short series.
_NEAR = 2.6
# A pad smaller than this share of its cell is left out.
_SMALLEST = 1e-3


@dataclass(frozen=True)
class HalfSpace:
    modulus: float
    poisson: float

    def bed(self, plate: Plate, drop: Drop) -> "HalfSpaceBed":
        return HalfSpaceBed(plate, drop, self)

    def flexibility(self, centre: Floats, size: Floats) -> Floats:
        """The mean settlement of each rectangle under a unit force spread over each other."""
        matrix = np.empty((len(centre), len(centre)))
        for rows in batches(len(centre), 200):
            matrix[rows] = _mean_inverse_distance(centre[rows], size[rows], centre, size)
        matrix *= (1 - self.poisson**2) / (np.pi * self.modulus)
        return matrix


def _mean_inverse_distance(centre: Floats, size: Floats, others: Floats, other_size: Floats) -> Floats:
    dx, dy = (centre[:, [axis]] - others[:, axis] for axis in (0, 1))
    spread_x, spread_y = (size[:, [axis]] ** 2 + other_size[:, axis] ** 2 for axis in (0, 1))
    near = dx**2 + dy**2 < _NEAR**2 * (spread_x + spread_y)
    squared = np.where(near, 1, dx**2 + dy**2)
    correction = (spread_x * (3 * dx**2 - squared) + spread_y * (3 * dy**2 - squared)) / (24 * squared**2)
    mean: Floats = (1 + correction) / np.sqrt(squared)
    one, other = np.nonzero(near)
    mean[near] = _exactly(centre[one] - others[other], size[one], other_size[other])
    return mean


def _exactly(offset: Floats, size: Floats, other_size: Floats) -> Floats:
    """The mean of 1/r between two rectangles, from its fourfold antiderivative at the differences of their sides."""
    total, difference = (size + other_size) / 2, (size - other_size) / 2
    gaps = np.abs(offset[..., None] + np.stack([total, -total, difference, -difference], axis=-1)) + 1e-12
    x, y = gaps[:, 0, :, None], gaps[:, 1, None, :]
    antiderivative = x * y * (x * np.arcsinh(y / x) + y * np.arcsinh(x / y)) / 2 - np.hypot(x, y) ** 3 / 6
    signs = np.array([1, 1, -1, -1])
    mean: Floats = antiderivative @ signs @ signs / (size * other_size).prod(axis=1)
    return mean


class HalfSpaceBed:
    """Each element presses on one pad, evenly. The pad of a cut cell is a rectangle of its area and centroid."""

    def __init__(self, plate: Plate, drop: Drop, soil: HalfSpace) -> None:
        self._plate, mesh = plate, plate.mesh
        self.extent: BaseGeometry = mesh.plan
        points = mesh.over(mesh.everywhere)
        values = np.dstack([np.ones(points.weight.shape), drop(points.xy), points.xy, Shapes(mesh, points).w()])
        sums = np.zeros((mesh.count, values.shape[2]))
        add_rows(sums, points.element, (points.weight[:, None] @ values)[:, 0])
        self.element = np.flatnonzero(sums[:, 0] > _SMALLEST * mesh.size.prod(axis=1))
        self.area = sums[self.element, :1]
        means = sums[self.element] / self.area
        self._drop, self.xy, self.shapes = means[:, 1], means[:, None, 2:4], means[:, None, 4:]
        low, high = np.hsplit(shapely.bounds(mesh.outlines[self.element]), 2)
        size = (high - low) * np.sqrt(self.area / (high - low).prod(axis=1, keepdims=True))
        self._flexibility = soil.flexibility(self.xy[:, 0], size)
        # Springs about as stiff as the half-space is under the slab, to guide the iteration.
        reach = (plate.structure.concrete.rigidity / soil.modulus) ** (1 / 3)
        self._guide = self.area * soil.modulus / (4 * max(reach, mesh.typical_size))

    def _mean_deflection(self, displacements: Floats) -> Floats:
        return self._plate.deflection(displacements, self.element, self.shapes)[:, 0]

    def _nodal(self, pad_forces: Floats) -> Floats:
        forces = np.zeros((self._plate.mesh.count, BENDING))
        forces[self.element] = pad_forces[:, None] * self.shapes[:, 0]
        return self._plate.vector(forces)

    def respond(self, system: System, touching: Mask) -> tuple[Floats, Floats]:
        """Solve (K + Bᵀ F⁻¹ B) u = f + Bᵀ F⁻¹ g by conjugate gradients, so that only the soil's F is dense."""
        from scipy.sparse.linalg import LinearOperator, cg

        plate, tied = self._plate, touching[:, 0]
        soil = DenseCholesky(self._flexibility[np.ix_(tied, tied)])
        on_springs = system.stiffness.copy()
        add_rows(on_springs, self.element, packed(gram(self.shapes, self._guide * touching)))

        def pad_forces(settlement: Floats) -> Floats:
            forces = np.zeros(len(tied))
            forces[tied] = soil.solve(settlement[tied])
            return forces

        def resistance(displacements: Floats) -> Floats:
            system.clock.check()
            forces: Floats = system.matrix @ displacements
            return forces + self._nodal(pad_forces(self._mean_deflection(displacements)))

        shape = (plate.size, plate.size)
        displacements, unfinished = cg(
            LinearOperator(shape, resistance, dtype=float),
            system.loads + self._nodal(pad_forces(self._drop)),
            M=LinearOperator(shape, BandedCholesky(plate.band(on_springs)).solve, dtype=float),
            rtol=0,
            atol=1e-9 * plate.total_load,
            maxiter=500,
        )
        if unfinished:
            raise NotConvergedError("the half-space's equations could not be solved.")
        sunk = self._mean_deflection(displacements) - self._drop
        forces = pad_forces(sunk)
        overlap = sunk - self._flexibility @ forces
        return displacements, np.where(tied, forces, overlap / self._flexibility.diagonal())[:, None]

    def pressure_on(self, surface: Surface, solution: Solution) -> Floats:
        pressure = np.zeros(self._plate.mesh.count)
        pressure[self.element] = (solution.soil_forces / self.area)[:, 0]
        return surface.mean_around(pressure)
