"""A small matrix for each patch of a mesh. A mesh repeats itself, so each distinct matrix is worked out once."""

import math
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.plate.fem.elements import BENDING, FREEDOM, IN_PLANE, NODE, Shapes, gram
from app.plate.fem.mesh import Mesh
from app.plate.fem.quadrature import Floats, Indices, Points, batches

# A symmetric matrix A, as `band[j, i - j] = A[i, j]` for i ≥ j.
Band = NDArray[np.floating[Any]]

# A matrix is applied to all of its patches in one product, where copies of it would have this many entries in all.
_COMMON = 3000


def group_alike_patches(mesh: Mesh, points: Points, *more: Floats) -> tuple[Indices, Indices]:
    """(one patch of each kind, each patch's kind). Alike patches lie alike in equal cells, and agree in `more`."""
    count = points.xy.shape[1]
    local = points.xy.reshape(-1, 2 * count) - np.tile(mesh.origin[points.element], count)
    traits = np.rint(1e9 * np.column_stack([mesh.size[points.element], local, *more])).astype(np.int64)
    first: dict[bytes, int] = {}
    rows = traits.view(f"V{traits.itemsize * traits.shape[1]}")[:, 0].tolist()
    same_as = np.fromiter(map(first.setdefault, rows, range(len(rows))), np.intp, len(rows))
    typical = np.fromiter(first.values(), np.intp, len(first))
    return typical, np.searchsorted(typical, same_as)


@cache
def _lower_triangle(width: int) -> tuple[Indices, Indices]:
    """(rows, columns) of an element's matrix that land on or below the slab's diagonal. Its nodes rise in number."""
    rank = (6 * NODE + FREEDOM)[:width]
    rows, columns = np.nonzero(rank[:, None] >= rank)
    return rows, columns


class Freedoms:
    """The unknowns: w, w_x, w_y and w_xy at each node, and u and v too where the slab is stressed in its plane."""

    def __init__(self, mesh: Mesh, in_plane: bool) -> None:
        self.mesh, self.width = mesh, BENDING + IN_PLANE * in_plane
        self.per_node = self.width // 4
        self.of_element: Indices = (self.per_node * mesh.nodes).take(NODE[: self.width], axis=1) + FREEDOM[: self.width]
        self.count = self.per_node * mesh.node_count
        self.band_width = self.per_node * (int((mesh.nodes[:, 3] - mesh.nodes[:, 0]).max()) + 1)

    def summed(self, element: Indices, forces: Floats) -> Floats:
        """(patch, freedom) forces, added up at the nodes."""
        return np.asarray(np.bincount(self.of_element[element, : forces.shape[1]].ravel(), forces.ravel(), self.count))

    def at(self, points: Points, rows: Callable[[Shapes], Floats] = Shapes.w) -> "Blocks":
        """What turns the displacements into w at each point, or into other rows of the shape functions."""
        typical, kind = group_alike_patches(self.mesh, points)
        return Blocks(self, points.element, rows(Shapes(self.mesh, points[typical])), kind)


class Blocks:
    """Patch i lies in `element[i]` and has the matrix `distinct[kind[i]]`, whose columns are the element's freedoms."""

    def __init__(self, freedoms: Freedoms, element: Indices, distinct: Floats, kind: Indices | None = None) -> None:
        self.freedoms, self.element, self.distinct = freedoms, element, distinct
        self.kind = np.arange(len(element)) if kind is None else kind

    def times(self, displacements: Floats) -> Floats:
        """(patch, row): each patch's matrix times its element's displacements."""
        runs = self._runs
        return runs.times(displacements.take(runs.freedoms)).take(runs.place, axis=0)

    def element_forces(self, forces: Floats) -> Floats:
        """(patch, freedom): the transpose of `times`, which takes forces at points to their element's nodes."""
        runs = self._runs
        return runs.times(forces.take(runs.order, axis=0), transposed=True).take(runs.place, axis=0)

    def nodal(self, forces: Floats) -> Floats:
        """Those forces, added up at the nodes."""
        return self._runs.summed(self._runs.times(forces.take(self._runs.order, axis=0), transposed=True))

    def on_springs(self, springs: Floats) -> "Blocks":
        """The stiffness of a spring on each row. Patches that have none are left out."""
        patches, width = np.flatnonzero(springs.any(axis=1)), self.distinct.shape[2]
        matrices = np.empty((len(patches), width, width))
        # Batches this small stay in the processor's cache.
        for batch in batches(len(patches), 1 + 2000 // springs.shape[1]):
            matrices[batch] = gram(self.distinct.take(self.kind[patches[batch]], axis=0), springs[patches[batch]])
        return Blocks(self.freedoms, self.element[patches], matrices)

    def resistance(self, displacements: Floats) -> Floats:
        """K u, where the matrices are stiffnesses."""
        return self._runs.summed(self._runs.times(displacements.take(self._runs.freedoms)))

    def add_to(self, band: Band) -> None:
        """Sum the matrices, which are stiffnesses, into the slab's."""
        rows, columns = _lower_triangle(self.distinct.shape[2])
        entries = self.distinct[:, rows, columns].astype(band.dtype).T
        used = entries.any(axis=1)
        rows, columns, entries = rows[used], columns[used], entries[used]
        for batch in batches(len(self.element), 200):
            own = self.freedoms.of_element[self.element[batch]].T.copy()
            places = (own * (band.shape[1] - 1))[columns] + own[rows]
            np.add.at(band.reshape(-1), places.ravel(), entries.take(self.kind[batch], axis=1).ravel())

    @cached_property
    def _runs(self) -> "_Runs":
        return _Runs(self)


class _Runs:
    """The patches in the order that multiplies fastest: a run for each common matrix, and then all the others."""

    def __init__(self, blocks: Blocks) -> None:
        counts = np.bincount(blocks.kind)
        is_common = counts * math.prod(blocks.distinct.shape[1:]) >= _COMMON
        common = np.flatnonzero(is_common)
        self.order = np.argsort(np.where(is_common[blocks.kind], blocks.kind, len(counts)), kind="stable")
        self.place = np.argsort(self.order)
        self.freedoms = blocks.freedoms.of_element[blocks.element[self.order], : blocks.distinct.shape[2]]
        self._count, ends = blocks.freedoms.count, [0, *counts[common].cumsum().tolist()]
        self._slices, self._others = list(map(slice, ends, ends[1:])), slice(ends[-1], None)
        self._common = [blocks.distinct[kind] for kind in common]
        # BLAS is twice as fast with a matrix that it need not transpose, which repays a copy for a long run.
        is_long = counts[common] > blocks.distinct.shape[1]
        self._flipped = [each.T.copy() if long else each.T for each, long in zip(self._common, is_long, strict=True)]
        self._own = blocks.distinct[blocks.kind[self.order[self._others]]]

    def times(self, vectors: Floats, transposed: bool = False) -> Floats:
        own = self._own if transposed else self._own.transpose(0, 2, 1)
        products = np.empty((len(vectors), own.shape[2]))
        for run, matrix in zip(self._slices, self._common if transposed else self._flipped, strict=True):
            np.dot(vectors[run], matrix, out=products[run])
        np.matmul(vectors[self._others, None], own, out=products[self._others, None])
        return products

    def summed(self, forces: Floats) -> Floats:
        return np.asarray(np.bincount(self.freedoms.ravel(), forces.ravel(), self._count), dtype=float)


def assemble_band(stiffness: list[Blocks], precision: type[np.floating[Any]] = np.float64, spare: int = 0) -> Band:
    """Sum the parts of the stiffness K into its lower band, with so many `spare` diagonals of zeros."""
    freedoms = stiffness[0].freedoms
    band = np.zeros((freedoms.count, freedoms.band_width + spare), precision)
    for part in stiffness:
        part.add_to(band)
    return band
