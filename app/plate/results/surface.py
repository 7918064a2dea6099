"""The slab's top as points and triangles: where the fields are reported."""

from functools import cached_property

import numpy as np
import shapely

from app.plate.fem.assembly import Plate
from app.plate.fem.elements import BENDING
from app.plate.fem.geometry import triangulate
from app.plate.fem.quadrature import Floats, Indices, Points


class Surface:
    """The points are the mesh's nodes on the slab, the plan's corners, and the places where an edge cuts the mesh."""

    def __init__(self, plate: Plate) -> None:
        self._structure, mesh = plate.structure, plate.mesh
        whole = mesh.nodes[: mesh.whole_count, [0, 2, 3, 1]]
        cut, parent = triangulate(mesh.polygons)
        # One corner of a whole cell for each node of those, and then the corners of the cut cells' triangles.
        corner = np.full(mesh.node_count, -1)
        corner[whole.ravel()[::-1]] = np.arange(whole.size)[::-1]
        slot, corner = (corner >= 0).cumsum() - 1, corner[corner >= 0]
        cut = shapely.get_coordinates(cut).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
        places = np.concatenate([mesh.corners.reshape(-1, 2)[corner], cut])
        keys, first, point = np.unique(places.round(4) @ [1, 1j], return_index=True, return_inverse=True)
        of_whole, of_cut, owner = point[slot[whole]], point[len(corner) :], (parent + mesh.whole_count).repeat(3)
        thirds = of_cut.reshape(-1, 3)
        thirds = thirds[(thirds != np.roll(thirds, 1, axis=1)).all(axis=1)]
        self.triangles: Indices = np.concatenate([of_whole[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), thirds])
        self.xy: Floats = places[first]
        self.is_corner = np.isin(keys, shapely.get_coordinates(mesh.plan).round(4) @ [1, 1j])
        # Every element with each of its points.
        elements, points = np.divmod(np.unique(owner * len(first) + of_cut), len(first))
        self.elements, self.points = np.append(np.arange(whole.size) // 4, elements), np.append(of_whole, points)
        # A node holds its own deflection and slopes. Only the other points need the shape functions.
        self._per_node, self._is_node = plate.freedoms.per_node, first < len(corner)
        self._nodes, others = whole.ravel()[corner[first[self._is_node]]], first[~self._is_node] - len(corner)
        between = Points(owner[others], cut[others, None], np.ones((len(others), 1)))
        self._between = plate.freedoms.at(between, lambda shapes: shapes.node_values(BENDING)) if len(others) else None

    @cached_property
    def edge_distance(self) -> Floats:
        return self._structure.edge_distance(self.xy)

    def _read(self, displacements: Floats, freedom: int) -> Floats:
        """Return w (0), w_x (1) or w_y (2) at each point."""
        values = np.empty(len(self.xy))
        values[self._is_node] = displacements[freedom :: self._per_node][self._nodes]
        if self._between:
            values[~self._is_node] = self._between.times(displacements)[:, freedom]
        return values

    def deflection(self, displacements: Floats) -> Floats:
        """Return w at each point."""
        return self._read(displacements, 0)

    def slope(self, displacements: Floats) -> Floats:
        """Return the steepest slope at each point, as rise over run."""
        steepest: Floats = np.hypot(self._read(displacements, 1), self._read(displacements, 2))
        return steepest

    def mean_around(self, by_element: Floats) -> Floats:
        """At each point, the mean of the elements that meet there."""
        return np.bincount(self.points, by_element[self.elements]) / np.bincount(self.points)
