"""Springs at points of a plate, and its equations with some of them tied to it."""

from dataclasses import dataclass

import numpy as np

from app.plate.fem.assembly import BandedCholesky
from app.plate.fem.blocks import Band, Blocks
from app.plate.fem.quadrature import Floats, Mask, Points


@dataclass(frozen=True)
class PointSprings:
    points: Points
    shapes: Blocks
    # How far below the slab each spring starts.
    drop: Floats

    @property
    def stiffness(self) -> Floats:
        return self.points.weight

    def push(self, displacements: Floats) -> Floats:
        """The force in each spring, were it tied to the slab."""
        return self.stiffness * (self.shapes.times(displacements) - self.drop)


class TiedSprings:
    """The plate's equations, solved exactly. `band` is the plate's own stiffness, and gains the springs'."""

    def __init__(self, springs: PointSprings, band: Band, loads: Floats) -> None:
        self._springs, self._band, self._loads = springs, band, loads
        self.tied = np.zeros(springs.drop.shape, dtype=bool)
        self.factor: BandedCholesky

    def tie(self, touching: Mask) -> None:
        """Bring the stiffness up to date, from the patches that have changed, and factorise it."""
        change = self._springs.stiffness * np.subtract(touching, self.tied, dtype=float)
        self._springs.shapes.on_springs(change).add_to(self._band)
        self.tied, self.factor = touching, BandedCholesky(self._band.copy())

    def respond(self, touching: Mask) -> tuple[Floats, Floats]:
        """Return the displacements with these springs tied, and the force that each has or would have."""
        springs = self._springs
        self.tie(touching)
        # Wray Eq. 4-37: a spring that starts below the slab pushes only once the slab has come down to it.
        offsets = springs.shapes.nodal(springs.stiffness * touching * springs.drop)
        displacements = self.factor.solve(self._loads + offsets)
        return displacements, springs.push(displacements)
