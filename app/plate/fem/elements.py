"""The element: a Bogner-Fox-Schmit (1965) plate in bending, bilinear in its plane, with ribs as offset beams.

w and z are positive downward, z from the slab's mid-depth. The strain at depth z along a line is u′ − z w″.
An element's 16 bending freedoms are the products of four cubics in x and four in y (value and slope at each
end). Where the slab has ribs or tendons, 8 more follow: u at the four nodes, then v.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from app.plate.fem.mesh import Mesh
from app.plate.fem.quadrature import Floats, Indices, Mask, Points

BENDING = 16
IN_PLANE = 8
# The node, and the freedom there (w, w_x, w_y, w_xy, u, v), of each of an element's freedoms.
NODE = np.array([2 * (i // 2) + j // 2 for i in range(4) for j in range(4)] + [0, 1, 2, 3] * 2)
FREEDOM = np.array([i % 2 + 2 * (j % 2) for i in range(4) for j in range(4)] + [4] * 4 + [5] * 4)
# Nothing holds the slab in its plane, where its loads balance. Springs of this share of E t in all stop it drifting.
_DRIFT = 1e-8

# Coefficients of 1, s, s², s³ down each column.
_CUBICS = np.array([[1.0, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1]])
_LINES = np.array([[1.0, 0], [-1, 1], [0, 0], [0, 0]])
_DERIVATIVES = (np.eye(4), np.diag([1.0, 2, 3], k=1), np.diag([2.0, 6], k=2))


class Shapes:
    """Shape functions and their derivatives at points, each as (patch, point, freedom)."""

    def __init__(self, mesh: Mesh, points: Points) -> None:
        self._shape = points.weight.shape
        # With the points along the last axis, NumPy's inner loops are long ones.
        self._size, origin = (
            values.take(points.element, axis=0).T.repeat(self._shape[1], axis=1) for values in (mesh.size, mesh.origin)
        )
        self._powers = np.ones((2, 4, points.weight.size))
        for axis, powers in enumerate(self._powers):
            powers[1] = (points.xy[..., axis].ravel() - origin[axis]) / self._size[axis]
            powers[2] = powers[1] * powers[1]
            powers[3] = powers[2] * powers[1]

    def _factor(self, polynomials: Floats, axis: int, derivative: int) -> Floats:
        size = self._size[axis]
        values: Floats = (_DERIVATIVES[derivative] @ polynomials).T @ self._powers[axis]
        if polynomials is _CUBICS:
            values[1::2] *= size
        return values / size**derivative if derivative else values

    def _product(self, polynomials: Floats, dx: int, dy: int) -> Floats:
        both = self._factor(polynomials, 0, dx)[:, None] * self._factor(polynomials, 1, dy)
        count = polynomials.shape[1] ** 2
        return np.ascontiguousarray(both.reshape(count, both.shape[2]).T).reshape(*self._shape, count)

    def w(self, dx: int = 0, dy: int = 0) -> Floats:
        """Return the shape functions of the deflection, differentiated so many times in x and in y."""
        return self._product(_CUBICS, dx, dy)

    def in_plane(self) -> Floats:
        """Of u, and likewise of v, at the four nodes."""
        return self._product(_LINES, 0, 0)

    def node_values(self, freedoms: int) -> Floats:
        """(patch, 4 or 6 rows for each point, freedom): what a node would hold there."""
        rows = np.zeros((*self._shape, freedoms // 4, freedoms))
        for row, (dx, dy) in enumerate(((0, 0), (1, 0), (0, 1), (1, 1))):
            rows[..., row, :BENDING] = self.w(dx, dy)
        if freedoms > BENDING:
            rows[..., 4, BENDING:-4] = rows[..., 5, -4:] = self.in_plane()
        return rows.reshape(len(rows), self._shape[1] * freedoms // 4, freedoms)

    def integrated(self, weight: Floats, dx: int = 0, dy: int = 0, polynomials: Floats = _CUBICS) -> Floats:
        """(patch, freedom): Σ weight · N over each patch's points, or the same of a derivative of N."""
        count = polynomials.shape[1]
        in_x, in_y = (self._factor(polynomials, *way).reshape(count, *self._shape) for way in enumerate((dx, dy)))
        sums: Floats = (in_x * weight).transpose(1, 0, 2) @ in_y.transpose(1, 2, 0)
        return sums.reshape(-1, count**2)

    def stretched(self, tangent: Floats, depth: Floats, weight: Floats) -> Floats:
        """(patch, 24): Σ weight · (u′ − z w″), the strain along a line at the depth z."""
        c, s = tangent.T[..., None]
        curving = ((c * c, 2, 0), (s * s, 0, 2), (2 * c * s, 1, 1))
        bending = -sum(share * self.integrated(weight * depth, dx, dy) for share, dx, dy in curving)
        slope = c * self.integrated(weight, 1, 0, _LINES) + s * self.integrated(weight, 0, 1, _LINES)
        return np.column_stack([bending, c * slope, s * slope])

    def curvatures(self) -> Floats:
        """(patch, point, 3, 16): −w_xx, −w_yy, −2 w_xy. Sagging is positive."""
        return -np.stack([self.w(2, 0), self.w(0, 2), 2 * self.w(1, 1)], axis=2)

    def strains(self) -> Floats:
        """(patch, point, 3, 8): u_x, v_y, u_y + v_x."""
        by_x, by_y = self._product(_LINES, 1, 0), self._product(_LINES, 0, 1)
        none = np.zeros_like(by_x)
        return np.stack([np.dstack(pair) for pair in ((by_x, none), (none, by_y), (by_y, by_x))], axis=2)

    def shear_strain(self) -> Floats:
        """(patch, point, 8): u_y + v_x alone."""
        return np.concatenate([self._product(_LINES, 0, 1), self._product(_LINES, 1, 0)], axis=2)

    def along(self, tangent: Floats) -> tuple[Floats, Floats, Floats]:
        """Strain at mid-depth, curvature and rate of twist along a line, in all 24 freedoms."""
        c, s = tangent.T
        direct, cross = np.column_stack([c * c, s * s, c * s]), np.column_stack([-c * s, c * s, (c * c - s * s) / 2])
        curvatures, resolve = self.curvatures(), "pk,pqkf->pqf"
        strain, curvature, twist = np.zeros((3, *self._shape, BENDING + IN_PLANE))
        strain[..., BENDING:] = np.einsum(resolve, direct, self.strains())
        curvature[..., :BENDING] = np.einsum(resolve, direct, curvatures)
        twist[..., :BENDING] = np.einsum(resolve, cross, curvatures)
        return strain, curvature, twist


def gram(rows: Floats, weight: Floats) -> Floats:
    """Σ weight · rowᵀ row over each patch's points."""
    matrices: Floats = (rows * weight[..., None]).transpose(0, 2, 1) @ rows
    return matrices


@dataclass(frozen=True)
class Concrete:
    thickness: float
    modulus: float
    poisson: float

    @property
    def rigidity(self) -> float:
        """D of the slab between ribs. Wray Eq. 4-30."""
        return self.modulus * self.thickness**3 / (12 * (1 - self.poisson**2))

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))


def _strain_energy(points: Points, nu: float, strains: Floats) -> Floats:
    # Rᵀ R is the plane-stress matrix [[1, ν, 0], [ν, 1, 0], [0, 0, (1 − ν) / 2]].
    root = np.array([[1, nu, 0], [0, (1 - nu**2) ** 0.5, 0], [0, 0, ((1 - nu) / 2) ** 0.5]])
    weight = points.weight.repeat(3, axis=1)
    return gram((root @ strains).reshape(*weight.shape, strains.shape[-1]), weight)


def layer_stiffness(mesh: Mesh, points: Points, concrete: Concrete, drop: float, thickness: float) -> Floats:
    """(patch, 24, 24): ∫ Bᵀ C B dA of concrete of another thickness or level, about the slab's mid-depth."""
    shapes, offset = Shapes(mesh, points), drop + (thickness - concrete.thickness) / 2
    curvatures = shapes.curvatures()
    matrices = thickness * _strain_energy(
        points, concrete.poisson, np.concatenate([offset * curvatures, shapes.strains()], axis=3)
    )
    matrices[:, :BENDING, :BENDING] += thickness**3 / 12 * _strain_energy(points, concrete.poisson, curvatures)
    return concrete.modulus / (1 - concrete.poisson**2) * matrices


def slab_stiffness(mesh: Mesh, points: Points, concrete: Concrete, freedoms: int) -> Floats:
    """(patch, 2, freedom, freedom): ∫ Bᵀ C B dA of the slab, and ∫ Nᵀ N dA of springs under it with k = 1."""
    shapes, energy = Shapes(mesh, points), partial(_strain_energy, points, concrete.poisson)
    matrices = np.zeros((len(points.weight), 2, freedoms, freedoms))
    slab, springs = matrices[:, 0], matrices[:, 1]
    slab[:, :BENDING, :BENDING] = concrete.rigidity * energy(shapes.curvatures())
    springs[:, :BENDING, :BENDING] = gram(shapes.w(), points.weight)
    if freedoms > BENDING:
        stretching = 12 * concrete.rigidity / concrete.thickness**2
        drift = _DRIFT / mesh.plan.area * np.kron(np.eye(2), gram(shapes.in_plane(), points.weight))
        slab[:, BENDING:, BENDING:] = stretching * (energy(shapes.strains()) + drift)
    return matrices


@dataclass(frozen=True)
class Stems:
    """The part of each rib below the slab. `depth`, `drop` and `soffit` are below the top of the plain slab."""

    width: Floats
    depth: Floats
    # The top and the underside of the concrete that it hangs from.
    drop: Floats
    soffit: Floats
    # Of the plain slab.
    thickness: float

    def __getitem__(self, which: Indices | Mask | slice) -> "Stems":
        return Stems(self.width[which], self.depth[which], self.drop[which], self.soffit[which], self.thickness)

    @property
    def area(self) -> Floats:
        return self.width * (self.depth - self.soffit)

    @property
    def web_area(self) -> Floats:
        """Of the rib's whole rectangle, which carries the shear."""
        return self.width * (self.depth - self.drop)

    @property
    def eccentricity(self) -> Floats:
        """From the slab's mid-depth down to the stem's centroid."""
        return (self.depth + self.soffit - self.thickness) / 2

    @property
    def inertia(self) -> Floats:
        return self.width * (self.depth - self.soffit) ** 3 / 12

    @property
    def torsion_constant(self) -> Floats:
        """Of the rib's whole rectangle, less the b t³ / 3 that the slab's own twisting already gives."""
        short, long = np.sort([self.width, self.depth - self.drop], axis=0)
        whole = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        return np.asarray(np.maximum(whole - self.width * (self.soffit - self.drop) ** 3 / 3, 0))


def rib_stiffness(mesh: Mesh, points: Points, tangent: Floats, stems: Stems, concrete: Concrete) -> Floats:
    """∫ (EA ε² + EI κ² + GJ θ′²) ds of each patch, with ε at the stem's centroid."""
    strain, curvature, twist = Shapes(mesh, points).along(tangent)
    stem_strain = strain + stems.eccentricity[:, None, None] * curvature
    rigidities = [
        concrete.modulus * stems.area,
        concrete.modulus * stems.inertia,
        concrete.shear_modulus * stems.torsion_constant,
    ]
    weight = np.hstack([rigidity[:, None] * points.weight for rigidity in rigidities])
    return gram(np.hstack([stem_strain, curvature, twist]), weight)
