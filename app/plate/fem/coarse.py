"""The same slab on some of its mesh's lines. The fine mesh can take every shape that this one can, exactly."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.plate.fem.assembly import Plate
from app.plate.fem.mesh import Mesh
from app.plate.fem.mesh_lines import MeshLines, spaced_lines
from app.plate.fem.quadrature import Floats, Points


def _some_lines(plate: Plate, axis: int, size: float) -> Floats:
    """About `size` apart, and along every rib, beside which the slab bends most sharply."""
    lines, ribs = plate.mesh.lines[axis], plate.structure.ribs
    at_ribs = ribs.segments[ribs.along(1 - axis), :, axis].mean(axis=1)
    wanted = spaced_lines(np.append(lines[[0, -1]], at_ribs), [], size)
    # A tie between two lines always goes the same way, so that the coarse cells repeat.
    return lines[np.unique(np.searchsorted(0.51 * lines[:-1] + 0.49 * lines[1:], wanted))]


class CoarsePlate(Plate):
    def __init__(self, fine: Plate, size: float) -> None:
        lines = MeshLines(_some_lines(fine, 0, size), _some_lines(fine, 1, size))
        super().__init__(fine.structure, Mesh(fine.mesh.plan, lines))
        # The element that each fine one lies in.
        self.parent = self.mesh.holding(fine.mesh.inner_points)
        corner = np.empty(fine.mesh.node_count, dtype=np.intp)
        corner[fine.mesh.nodes[:, [0, 2, 3, 1]].ravel()] = np.arange(4 * fine.mesh.count)
        nodes = Points(self.parent[corner // 4], fine.mesh.corners.reshape(-1, 1, 2)[corner], np.ones((len(corner), 1)))
        self._at_nodes = self.freedoms.at(nodes, lambda shapes: shapes.node_values(self.freedoms.width))

    def refined(self, displacements: Floats) -> Floats:
        """The same shape, as the fine mesh's displacements."""
        return self._at_nodes.times(displacements).ravel()

    def gathered(self, forces: Floats) -> Floats:
        """The fine mesh's nodal forces, as forces here that do the same work."""
        return self._at_nodes.nodal(forces.reshape(-1, self.freedoms.per_node))


class JoinedPatches:
    """A fine mesh's points in a coarse one. The patches within an element are joined, since few are summed faster."""

    def __init__(self, coarse: CoarsePlate, fine: Points) -> None:
        parent, size = coarse.parent[fine.element], int(np.bincount(coarse.parent).max())
        order, counts = np.argsort(parent, kind="stable"), np.bincount(parent)
        patches = -(-counts // size)
        element, place = np.repeat(np.arange(len(counts)), patches), np.arange(patches.sum() * size)
        # An element's last patch is filled up with weightless copies of one of its own.
        rank, owner = place - (size * (patches.cumsum() - patches))[element].repeat(size), element.repeat(size)
        self._members = order[(counts.cumsum() - counts)[owner] + np.minimum(rank, counts[owner] - 1)]
        self._shape = (len(element), size * fine.weight.shape[1])
        real = (rank < counts[owner]).repeat(fine.weight.shape[1]).reshape(self._shape)
        self.fine, self.points = fine, Points(element, self.regroup(fine.xy), self.regroup(fine.weight) * real)
        self.shapes = coarse.freedoms.at(self.points)

    def regroup(self, values: NDArray[Any]) -> NDArray[Any]:
        """Values at the fine patches' points, arranged as the joined ones are."""
        return np.reshape(values.take(self._members, axis=0), (*self._shape, *values.shape[2:]))
