"""SLAB2's soil: an elastic half-space, in which a load at one place settles every other (Boussinesq)."""

import itertools
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.core.errors import InputError
from app.plate.fem.assembly import BandedCholesky, Plate
from app.plate.fem.blocks import Blocks, assemble_band
from app.plate.fem.elements import Shapes
from app.plate.fem.geometry import Polygons, convex_parts
from app.plate.fem.mesh import Mesh
from app.plate.fem.quadrature import Floats, Indices, Mask
from app.plate.results.surface import Surface
from app.plate.support.boussinesq import Pads
from app.plate.support.contact import PlateSystem, Profile, Solution, first_guess, refuse_unconverged, release_and_tie

MOST_PADS = 5000
# The pressure rises without bound toward a stiff slab's edge, so pads narrow toward it: these shares of an element.
_RIMS = (0.02, 0.11, 0.43)
# A pad smaller than this share of an element is left out.
_SMALLEST = 1e-4


@dataclass
class HalfSpace:
    """Keeps its pads from one mode to the next."""

    modulus: float
    poisson: float
    _last: "_Ground | None" = field(default=None, init=False)

    def bed(self, plate: Plate, drop: Profile | None = None) -> "HalfSpaceBed":
        """Return this soil under a plate, level unless it has a drop."""
        if not (self._last and self._last.plate is plate):
            self._last = _Ground(self, plate)
        return HalfSpaceBed(self._last, drop)


def cut_into_pads(mesh: Mesh) -> tuple[Polygons, Indices]:
    """Convex pieces of the elements, cut along lines that follow the edges, and the element of each."""
    insets = [mesh.plan, *(mesh.plan.buffer(-rim * mesh.typical_size, join_style="mitre") for rim in _RIMS)]
    zones = [*(outer.difference(inner) for outer, inner in itertools.pairwise(insets)), insets[-1]]
    pieces = [mesh.within(zone) for zone in zones if not zone.is_empty]
    element = np.concatenate([np.append(own.whole, own.cut) for own in pieces])
    polygons, parent = convex_parts(
        np.concatenate([np.append(mesh.outlines[own.whole], own.polygons) for own in pieces])
    )
    large = shapely.area(polygons) > _SMALLEST * mesh.typical_size**2
    if large.sum() > MOST_PADS:
        raise InputError(
            "mesh_size",
            f"With so much edge, this mesh needs {large.sum():,} pads on the half-space, and the limit is "
            f"{MOST_PADS:,}. Use larger elements.",
        )
    return polygons[large], element[parent[large]]


class _Ground:
    """Pads of even pressure, each of which settles as the slab does on average over it."""

    def __init__(self, soil: HalfSpace, plate: Plate) -> None:
        self.plate, mesh = plate, plate.mesh
        polygons, element = cut_into_pads(mesh)
        self.pads = pads = Pads(polygons)
        shapes = Shapes(mesh, replace(pads.points, element=element[pads.points.element]))
        self.shapes = Blocks(plate.freedoms, element, pads.mean(shapes.w())[:, None])
        self.flexibility = pads.mean_inverse_distances()
        self.flexibility *= (1 - soil.poisson**2) / (np.pi * soil.modulus)
        # Springs about as stiff as the half-space is under the slab, to guide the iteration.
        reach = (plate.structure.concrete.rigidity / soil.modulus) ** (1 / 3)
        self.guide = pads.area[:, None] * soil.modulus / (4 * max(reach, mesh.typical_size))


class HalfSpaceBed:
    def __init__(self, ground: _Ground, drop: Profile | None) -> None:
        plate, pads, self.shapes = ground.plate, ground.pads, ground.shapes
        self.extent: BaseGeometry = plate.mesh.plan
        self.element, self.area, self.xy = self.shapes.element, pads.area[:, None], pads.centre[:, None]
        self._flexibility, self._guide, self._drop = ground.flexibility, ground.guide, np.zeros(len(pads.area))
        if drop:
            self._drop = pads.mean(drop(plate.structure.edge_distance(pads.points.xy))[..., None])[:, 0]
        self.edge_distance = plate.structure.edge_distance(self.xy)
        self._displacements = np.zeros(plate.freedoms.count)

    def rest(self, system: PlateSystem, start: Solution | None) -> Solution:
        """Find the contact by exact trials."""
        touching = first_guess(self, start)
        return Solution(system, self, *release_and_tie(system, partial(self._respond, system), touching))

    def _respond(self, system: PlateSystem, touching: Mask) -> tuple[Floats, Floats]:
        """Solve (K + Bᵀ F⁻¹ B) u = f + Bᵀ F⁻¹ g by conjugate gradients, so that only the soil's F is dense."""
        from scipy.linalg import cho_factor, cho_solve
        from scipy.sparse.linalg import LinearOperator, cg

        plate, tied = system.plate, touching[:, 0]
        soil = cho_factor(self._flexibility[np.ix_(tied, tied)].T, lower=True, overwrite_a=True, check_finite=False)
        guide = self.shapes.on_springs(self._guide * touching)

        def pad_forces(settlement: Floats) -> Floats:
            forces = np.zeros(len(tied))
            forces[tied] = cho_solve(soil, settlement[tied], check_finite=False)
            return forces

        def nodal(settlement: Floats) -> Floats:
            return self.shapes.nodal(pad_forces(settlement)[:, None])

        def resistance(displacements: Floats) -> Floats:
            system.clock.check()
            return system.resistance(displacements) + nodal(self.shapes.times(displacements)[:, 0])

        shape = (plate.freedoms.count, plate.freedoms.count)
        displacements, unfinished = cg(
            LinearOperator(shape, resistance, dtype=float),
            system.loads + nodal(self._drop),
            x0=self._displacements,
            M=LinearOperator(shape, BandedCholesky(assemble_band([*system.stiffness, guide])).solve, dtype=float),
            rtol=0,
            atol=1e-9 * plate.total_load,
            maxiter=500,
        )
        if unfinished:
            raise refuse_unconverged("the half-space's equations could not be solved.")
        self._displacements = displacements
        sunk = self.shapes.times(displacements)[:, 0] - self._drop
        forces = pad_forces(sunk)
        overlap = sunk - self._flexibility @ forces
        return displacements, np.where(tied, forces, overlap / self._flexibility.diagonal())[:, None]

    def pressure_on(self, surface: Surface, solution: Solution) -> Floats:
        """Return the pressure at each point, as the mean of the elements around it."""
        return surface.mean_around(solution.element_pressures)
