"""The fast way to the fine mesh's answer on springs: one factorisation, whatever the area of contact.

Contact changes how the slab takes long waves, which a coarse mesh follows cheaply. In short waves the slab is so much
stiffer than the soil that contact hardly matters. So the coarse mesh finds the contact, and conjugate gradients remove
what is still out of balance on the fine one. The coarse mesh and the rounded factor only steer the search: the forces
that it balances are the fine mesh's, in double precision.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from app.plate.fem.assembly import BandedCholesky
from app.plate.fem.blocks import Band, assemble_band
from app.plate.fem.coarse import CoarsePlate, JoinedPatches
from app.plate.fem.quadrature import Floats, Mask
from app.plate.support.contact import PlateSystem, refuse_unconverged, release_and_tie
from app.plate.support.point_springs import PointSprings, TiedSprings

MOST_STEPS = 40
# As shares of the slab's settlement under its load spread evenly, all measured by their energy: the last correction,
# and the next if they go on shrinking as they have.
_LAST, _NEXT = 1e-5, 3e-7

# The rest set the speed, and not the answer.
# A coarse element's side: in lengths (D / k)^¼, and at least and at most in fine elements.
_COARSE, _FEWEST, _MOST = 3.5, 2, 6
# As a share of the total load: the force that the coarse mesh may leave in the wrong state.
_ROUGHLY_SETTLED = 1e-2
# The coarse mesh is factorised again when this share of the touching points has changed.
_STALE = 0.02
# Single precision would lose the slab's softest movements in rounding. So much more on the diagonal keeps them stable.
_ROUNDING = 5e-7
# BLAS takes a column 32 entries at a time and the rest one by one, so a last batch that is half full is filled up.
_BATCH = 32
# For the first guess. Each trial about halves the area of contact on a steep mound.
_RIGID_TRIALS = 7
# Multiplications in one factorisation. A mesh that takes fewer is solved as fast by exact trials.
SMALL = 3e7


def is_worth_two_meshes(system: PlateSystem) -> bool:
    """Whether the mesh is large enough for this to be faster than exact trials."""
    return system.plate.freedoms.count * system.plate.freedoms.band_width**2 > SMALL


def _under_rigid_slab(springs: PointSprings, load: float) -> Mask:
    """Roughly, the springs that a slab would touch if it sank evenly."""
    touching = np.ones(springs.drop.shape, dtype=bool)
    for _ in range(_RIGID_TRIALS):
        tied = springs.stiffness * touching
        touching = springs.drop <= (load + np.vdot(tied, springs.drop)) / tied.sum()
    return touching


class TwoMeshes:
    """For one plate, with its edge held or free, on springs no stiffer than `modulus`."""

    def __init__(self, system: PlateSystem, modulus: float) -> None:
        self._system, self._modulus, plate = system, modulus, system.plate
        bending_length, size = (plate.structure.concrete.rigidity / modulus) ** 0.25, plate.mesh.typical_size
        self._coarse = CoarsePlate(plate, min(max(_COARSE * bending_length, _FEWEST * size), _MOST * size))
        self._joined: JoinedPatches | None = None

    def serves(self, system: PlateSystem) -> bool:
        """Whether this solver's factors fit another system."""
        return system.plate is self._system.plate and (system.edge_lift is None) == (self._system.edge_lift is None)

    @cached_property
    def _factor(self) -> BandedCholesky:
        """Of the fine mesh on springs half as stiff as the soil, which is midway between touching and not."""
        plate, (_, *ribs_and_edge) = self._system.plate, self._system.stiffness
        unfilled = -(plate.freedoms.band_width - 1) % _BATCH
        spare = unfilled if unfilled <= _BATCH / 2 else 0
        band = assemble_band([plate.slab_on_springs(self._modulus / 2), *ribs_and_edge], np.float32, spare)
        band[:, 0] *= 1 + _ROUNDING
        return BandedCholesky(band)

    @cached_property
    def _coarse_band(self) -> Band:
        coarse = self._coarse
        if self._system.edge_lift is None:
            return assemble_band(coarse.stiffness)
        edge = self._system.plate.held_edge.points
        return assemble_band(
            [*coarse.stiffness, coarse.held_at(replace(edge, element=coarse.parent[edge.element])).matrices]
        )

    def solve(self, system: PlateSystem, springs: PointSprings, touching: Mask) -> tuple[Floats, Floats, int]:
        """The displacements, each spring's force, and the iterations that they took on both meshes."""
        if springs.drop.any():
            touching = touching & _under_rigid_slab(springs, system.plate.total_load)
        if not (self._joined and self._joined.fine is springs.points):
            self._joined = JoinedPatches(self._coarse, springs.points)
        coarse, joined = self._coarse, self._joined
        same_springs = PointSprings(joined.points, joined.shapes, joined.regroup(springs.drop))
        rough = TiedSprings(same_springs, self._coarse_band.copy(), coarse.gathered(system.loads))
        start, _, trials = release_and_tie(system, rough.respond, joined.regroup(touching), _ROUGHLY_SETTLED)
        search = _Search(system, springs, coarse.refined(start))

        def long_waves_under(forces: Floats) -> Floats:
            return coarse.refined(rough.factor.solve(coarse.gathered(forces)))

        settlement = system.plate.total_load**2 / (self._modulus * system.plate.mesh.plan.area)
        before = 0.0
        for step in range(1, MOST_STEPS + 1):
            system.clock.check()
            touching, imbalance = joined.regroup(search.touching), search.imbalance()
            if np.count_nonzero(touching != rough.tied) > _STALE * np.count_nonzero(touching):
                rough.tie(touching)
            short_waves = self._factor.solve(imbalance)
            correction = short_waves + long_waves_under(imbalance - search.resistance(short_waves))
            search.advance(correction, imbalance)
            share = float(abs(imbalance @ correction) / settlement) ** 0.5
            if share <= _LAST and share**2 <= _NEXT * before:
                # Reactions far apart turn a trace of imbalance into a moment, so the long waves have the last word.
                found = search.displacements + long_waves_under(search.imbalance())
                return found, springs.push(found), trials + step
            before = share
        raise refuse_unconverged(f"the forces were still out of balance after {MOST_STEPS} steps.")


class _Search:
    """Conjugate gradients on the fine mesh, with the contact found afresh after each step."""

    def __init__(self, system: PlateSystem, springs: PointSprings, displacements: Floats) -> None:
        self._system, self._springs, self.displacements = system, springs, displacements
        self._unresisted = system.loads - system.resistance(displacements)
        self._push = springs.push(displacements)
        # The last direction, and the forces that resist it over the work that they do on it.
        self._direction = self._conjugate = np.zeros(len(displacements))

    @property
    def touching(self) -> Mask:
        return self._push > 0

    def imbalance(self) -> Floats:
        """f − K u less the soil's reactions."""
        return self._unresisted - self._springs.shapes.nodal(self._push * self.touching)

    def _response(self, movement: Floats) -> tuple[Floats, Floats, Floats]:
        """To a small further movement: the slab's nodal forces, each spring's, and the slab's and soil's together."""
        slab, push = self._system.resistance(movement), self._springs.stiffness * self._springs.shapes.times(movement)
        return slab, push, slab + self._springs.shapes.nodal(push * self.touching)

    def resistance(self, movement: Floats) -> Floats:
        return self._response(movement)[2]

    def advance(self, correction: Floats, imbalance: Floats) -> None:
        direction = correction - (correction @ self._conjugate) * self._direction
        slab, push, both = self._response(direction)
        work = direction @ both
        if work == 0:
            return
        length = imbalance @ direction / work
        self.displacements += length * direction
        self._unresisted -= length * slab
        self._push += length * push
        self._direction, self._conjugate = direction, both / work
