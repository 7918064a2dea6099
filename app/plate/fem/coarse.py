"""The same slab on some of its mesh's lines. The fine mesh can take every shape that this one can, exactly."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.plate.fem.assembly import Plate
from app.plate.fem.mesh import Mesh
from app.plate.fem.mesh_lines import MeshLines, spaced_lines
from app.plate.fem.quadrature import Floats, Indices, Points

# In fine elements. Every patch is filled up to the largest, so an element with crowded lines is cut into several.
_WIDEST_PATCH = 8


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
        (xs, column), (ys, row) = (self._find_fine_lines(fine.mesh, axis) for axis in (0, 1))
        # A patch has a point wherever two of its fine lines cross, and each fine node is one of those.
        key = (self.parent * len(fine.mesh.lines.xs) + xs[:, 0]) * len(fine.mesh.lines.ys) + ys[:, 0]
        _, first, patch = np.unique(key, return_index=True, return_inverse=True)
        x, y = fine.mesh.lines.xs[xs[first, :, None]], fine.mesh.lines.ys[ys[first, None]]
        xy = np.stack(np.broadcast_arrays(x, y), axis=3).reshape(len(first), -1, 2)
        crossings, up = Points(self.parent[first], xy, np.ones(xy.shape[:2])), ys.shape[1]
        self._at_crossings = self.freedoms.at(crossings, lambda shapes: shapes.node_values(self.freedoms.width))
        crossing = np.empty(fine.mesh.node_count, dtype=np.intp)
        crossing[fine.mesh.nodes] = (patch * xy.shape[1] + column * up + row)[:, None] + [0, 1, up, up + 1]
        self._rows = (self.freedoms.per_node * crossing[:, None] + np.arange(self.freedoms.per_node)).ravel()

    def _find_fine_lines(self, fine: Mesh, axis: int) -> tuple[Indices, Indices]:
        """For each fine element: the lines of its patch, filled up with the last, and the one that it starts at."""
        cell, own = self.mesh.column_and_row[axis][self.parent], fine.column_and_row[axis]
        ends = np.searchsorted(fine.lines[axis], self.mesh.lines[axis])
        width = min(np.diff(ends).max(), _WIDEST_PATCH)
        place = (own - ends[cell]) % width
        return np.minimum((own - place)[:, None] + np.arange(width + 1), ends[cell + 1, None]), place

    def refined(self, displacements: Floats) -> Floats:
        """The same shape, as the fine mesh's displacements."""
        return self._at_crossings.times(displacements).take(self._rows)

    def gathered(self, forces: Floats) -> Floats:
        """The fine mesh's nodal forces, as forces here that do the same work."""
        # The two sides of a narrow slot have a node each at one crossing.
        patches, rows = len(self._at_crossings.element), self._at_crossings.distinct.shape[1]
        at_crossings = np.bincount(self._rows, forces, patches * rows)
        return self._at_crossings.nodal(np.asarray(at_crossings, dtype=float).reshape(patches, rows))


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
