"""The slab's stiffness and loads, element by element."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.plate.fem.blocks import Blocks, Freedoms, group_alike_patches
from app.plate.fem.elements import BENDING, Shapes, layer_stiffness, rib_stiffness, slab_stiffness
from app.plate.fem.geometry import list_segments, measure_lengths
from app.plate.fem.mesh import Mesh
from app.plate.fem.quadrature import Floats, Indices, LinePoints, Points, batches, over_quadrilaterals
from app.plate.model.structure import Structure

# A cut cell keeps this much of the whole cell's stiffness, so that a sliver of concrete is never singular.
_SLIVER = 1e-7
# An edge is held by a line of springs this many times as stiff as the elements on it.
_HELD = 1e3


def add_rows(total: Floats, rows: Indices, values: Floats) -> None:
    """total[rows] += values, where rows may repeat and values may be narrower."""
    columns = values.shape[1]
    np.add.at(total.reshape(-1), (rows[:, None] * total.shape[1] + np.arange(columns)).ravel(), values.ravel())


@dataclass(frozen=True)
class HeldEdge:
    """Each point's weight is the stiffness of its spring."""

    points: Points
    shapes: Blocks

    @cached_property
    def matrices(self) -> Blocks:
        return self.shapes.on_springs(self.points.weight)


@dataclass(frozen=True)
class SupportSprings(HeldEdge):
    """The rigid supports, as very stiff springs."""

    # Of each patch, the support that it belongs to; and of each point, how far down its spring starts.
    owner: Indices
    level: Floats


class Plate:
    """A structure on its mesh."""

    def __init__(self, structure: Structure, mesh: Mesh) -> None:
        self.structure, self.mesh = structure, mesh
        self.freedoms = Freedoms(mesh, structure.has_axial_forces)

    @cached_property
    def _slab(self) -> tuple[Floats, Floats, Indices]:
        """The slab's distinct element matrices, those of springs with k = 1, and which of them each element has."""
        mesh = self.mesh

        def matrices(points: Points) -> Floats:
            return slab_stiffness(mesh, points, self.structure.concrete, self.freedoms.width)

        _, typical, kind = np.unique(mesh.size.round(7) @ [1, 1j], return_index=True, return_inverse=True)
        whole = matrices(over_quadrilaterals(typical, mesh.corners[typical], 4))
        cut = _SLIVER * whole[kind[mesh.whole_count :]]
        if len(cut):
            points = mesh.over(replace(mesh.everywhere, whole=np.arange(0)), order=5)
            for batch in batches(len(points.element), 200):
                own = matrices(points[batch])
                add_rows(cut.reshape(len(cut), -1), points.element[batch] - mesh.whole_count, own.reshape(len(own), -1))
        both = np.concatenate([whole, cut])
        return both[:, 0], both[:, 1], np.append(kind[: mesh.whole_count], len(whole) + np.arange(len(cut)))

    def slab_on_springs(self, modulus: float) -> Blocks:
        """Return the plain slab's stiffness, with springs of this modulus under all of it."""
        slab, springs, kind = self._slab
        return Blocks(self.freedoms, np.arange(self.mesh.count), slab + modulus * springs, kind)

    @cached_property
    def stiffness(self) -> list[Blocks]:
        """Of the slab, and then of any layers and ribs."""
        return [self.slab_on_springs(0), *self._layers, *([self._ribs] if self._ribs else [])]

    @cached_property
    def layer_points(self) -> list[Points]:
        """Gauss points over each of the structure's layers."""
        return [self.mesh.over(self.mesh.within(layer.area), order=5) for layer in self.structure.layers]

    @cached_property
    def _layers(self) -> list[Blocks]:
        """What each layer has more or less than the plain slab."""
        mesh, concrete, blocks = self.mesh, self.structure.concrete, []
        for layer, points in zip(self.structure.layers, self.layer_points, strict=True):
            typical, kind = group_alike_patches(mesh, points, points.weight[:, 0])
            matrices = [
                layer_stiffness(mesh, some, concrete, layer.drop, layer.thickness)
                - layer_stiffness(mesh, some, concrete, 0, concrete.thickness)
                for some in (points[typical[batch]] for batch in batches(len(typical), 100))
            ]
            blocks += [Blocks(self.freedoms, points.element, np.concatenate(matrices), kind)] if matrices else []
        return blocks

    def resistance(self, displacements: Floats) -> list[Floats]:
        """For each axis, (element, freedom): the nodal forces of the slab and of the ribs along that axis."""
        slab = self.stiffness[0].times(displacements)
        for part in self._layers:
            add_rows(slab, part.element, part.times(displacements))
        if not self._ribs:
            return [slab, slab]
        by_axis, in_ribs = [slab, slab.copy()], self._ribs.times(displacements)
        for axis, forces in enumerate(by_axis):
            along = self.structure.ribs.along(axis)[self.rib_points.segment]
            add_rows(forces, self._ribs.element[along], in_ribs[along])
        return by_axis

    @cached_property
    def rib_points(self) -> LinePoints:
        """Gauss points along every rib."""
        return self.mesh.along(self.structure.ribs.segments, order=5)

    @cached_property
    def _ribs(self) -> Blocks | None:
        line, concrete = self.rib_points, self.structure.concrete
        if not len(line.segment):
            return None
        stems = self.structure.ribs.stems[line.segment]
        typical, kind = group_alike_patches(
            self.mesh, line.points, line.points.weight[:, 0], stems.width, stems.depth, stems.drop, stems.soffit
        )
        matrices = [
            rib_stiffness(self.mesh, line.points[some], line.tangent[some], stems[some], concrete)
            for some in (typical[batch] for batch in batches(len(typical), 200))
        ]
        return Blocks(self.freedoms, line.points.element, np.concatenate(matrices), kind)

    def nodal(self, points: Points, intensity: Floats | float, dx: int = 0, dy: int = 0) -> Floats:
        """(element, 16): ∫ N q, the nodal forces of a load at Gauss points. A slope of N gives those of a moment."""
        forces, weight = np.zeros((self.mesh.count, BENDING)), points.weight * intensity
        for batch in batches(len(weight)):
            add_rows(forces, points.element[batch], Shapes(self.mesh, points[batch]).integrated(weight[batch], dx, dy))
        return forces

    @cached_property
    def gravity(self) -> Floats:
        """(element, 16): every downward load."""
        mesh, loading = self.mesh, self.structure.loading
        line = mesh.along(loading.lines)
        start, end = loading.intensities[line.segment].T[..., None]
        forces = self.nodal(line.points, start + (end - start) * line.fraction)
        forces += self._turning(line.points, loading.line_tilts[line.segment])
        for region, pressure in loading.areas:
            pieces = mesh.within(region)
            points = mesh.over(pieces, order=4 if len(pieces.cut) or callable(pressure) else 2)
            forces += self.nodal(points, pressure(points.xy) if callable(pressure) else pressure)
        if len(loading.points):
            post, element, share = mesh.locate(loading.points)
            points = Points(element, loading.points[post, None], share[:, None])
            forces += self.nodal(points, loading.forces[post, None]) + self._turning(points, loading.point_tilts[post])
        return forces

    def _turning(self, points: Points, tilts: Floats) -> Floats | float:
        if not tilts.any():
            return 0.0
        return self.nodal(points, tilts[:, :1], dx=1) + self.nodal(points, tilts[:, 1:], dy=1)

    def on_columns(self, forces: Floats, axis: int) -> Floats:
        """(element, 4): nodal forces as force and moment on each element's near side, then its far side."""
        square = forces[:, :BENDING].reshape(-1, 4, 4)
        sides: Floats = square[:, 0] + square[:, 2] if axis else square[:, :, 0] + square[:, :, 2]
        return sides

    @cached_property
    def total_load(self) -> float:
        return float(self.on_columns(self.gravity, 0)[:, [0, 2]].sum())

    @cached_property
    def centre_of_load(self) -> list[float]:
        moments = []
        for axis in (0, 1):
            near, near_moment, far, far_moment = self.on_columns(self.gravity, axis).T
            low, high = self.mesh.corners[:, 0, axis], self.mesh.corners[:, 2, axis]
            moments.append(float((near * low + near_moment + far * high + far_moment).sum()))
        return [moment / self.total_load for moment in moments]

    @cached_property
    def prestress(self) -> Floats:
        """−∫ P (u′ − z w″) ds along every tendon: its anchorage forces and moments and the pull of its drape."""
        tendons, forces = self.structure.tendons, np.zeros(self.freedoms.count)
        if not len(tendons.segments):
            return forces
        line = self.mesh.along(tendons.segments, order=4)
        start, end = tendons.depth[line.segment].T[..., None]
        depth = start + (end - start) * line.fraction
        weight = -tendons.force[line.segment, None] * line.points.weight
        for batch in batches(len(weight)):
            work = Shapes(self.mesh, line.points[batch]).stretched(line.tangent[batch], depth[batch], weight[batch])
            forces += self.freedoms.summed(line.points.element[batch], work)
        return forces

    @cached_property
    def loads(self) -> Floats:
        """Gravity and prestress, at the nodes."""
        return self.freedoms.summed(np.arange(self.mesh.count), self.gravity) + self.prestress

    @cached_property
    def held_edge(self) -> HeldEdge:
        points = self.mesh.along(list_segments(self.structure.edge), order=4).points
        return self.held_at(replace(points, weight=self._holding_stiffness * points.weight))

    @property
    def _holding_stiffness(self) -> float:
        return _HELD * self.structure.concrete.rigidity / self.mesh.typical_size**3

    @cached_property
    def supports(self) -> SupportSprings | None:
        """A point support is as stiff as a line of them ten elements long."""
        mesh, supports = self.mesh, self.structure.supports
        if not len(supports.segments):
            return None
        piers = supports.segments[measure_lengths(supports.segments) == 0, 0]
        pier, element, share = mesh.locate(piers)
        line = mesh.along(supports.segments[len(piers) :], order=4)
        points = Points(
            np.append(element, line.points.element),
            np.concatenate([piers[pier, None].repeat(4, axis=1), line.points.xy]),
            self._holding_stiffness
            * np.concatenate([np.outer(share, np.full(4, 10 * mesh.typical_size / 4)), line.points.weight]),
        )
        owner = np.append(pier, len(piers) + line.segment)
        start, end = supports.displacements[owner].T[..., None]
        level = start + (end - start) * np.concatenate([np.zeros((len(pier), 4)), line.fraction])
        return SupportSprings(points, self.freedoms.at(points), owner, level)

    def held_at(self, springs: Points) -> HeldEdge:
        """Return a held edge with these springs, on this plate's mesh."""
        return HeldEdge(springs, self.freedoms.at(springs))


class BandedCholesky:
    """Factorises in place, in its own precision, a positive-definite A given as `band[j, i - j] = A[i, j]`, i ≥ j."""

    def __init__(self, band: NDArray[np.floating[Any]]) -> None:
        from scipy.linalg import get_lapack_funcs

        # Unlike `cho_solve_banded`, these never copy the factor to match the right side's precision.
        factorise, self._solve = get_lapack_funcs(("pbtrf", "pbtrs"), (band,))
        self._factor, failed_row = factorise(band.T, lower=True, overwrite_ab=True)
        if failed_row:
            raise np.linalg.LinAlgError(f"The matrix is not positive definite at row {failed_row}.")

    def solve(self, right_side: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return x of A x = b, in double precision."""
        solution, _ = self._solve(self._factor, right_side.astype(self._factor.dtype), lower=True, overwrite_b=True)
        return np.asarray(solution, dtype=np.float64)
