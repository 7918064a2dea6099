"""The slab and its loads as the finite elements see them: inches and pounds, in the mesh's own axes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.plate.fem.elements import Concrete, Stems
from app.plate.fem.geometry import ROUND_OFF, TOLERANCE, list_segments, measure_lengths
from app.plate.fem.quadrature import Floats, Mask

# A rib within 10° of an axis belongs to that direction's design strips.
_ALONG = np.cos(np.radians(10.001))
# The sines between which an edge is a little askew, and half of the widest strip in inches.
_SQUARE, _SLIGHT, _HALF_STRIP = 1e-4, 0.05, 90.0


@dataclass(frozen=True)
class RibSegments:
    segments: Floats
    stems: Stems
    # The slab's edges, at which the ribs end.
    edges: Floats

    def along(self, axis: int) -> Mask:
        """Whether each rib runs within 10° of an axis."""
        return np.asarray(
            np.abs(self.segments[:, 1, axis] - self.segments[:, 0, axis]) > _ALONG * measure_lengths(self.segments)
        )

    @property
    def oblique(self) -> Mask:
        return ~(self.along(0) | self.along(1))

    def in_joint(self, xy: Floats, heading: Floats, length: Floats, element_size: float) -> Mask:
        """Whether a rib crosses or meets each length of a line, given by its middle, other than at its ends.

        A rib that does not follow the mesh spreads its joints over its own width and one more element.
        """
        if not len(self.segments):
            return np.zeros(len(xy), dtype=bool)
        lines = np.asarray(shapely.linestrings(self.segments))
        point, rib = shapely.STRtree(lines).query(
            shapely.points(xy), "dwithin", self.stems.width.max() + length.max() + element_size
        )
        tangent = (self.segments[:, 1] - self.segments[:, 0]) / measure_lengths(self.segments)[:, None]
        askew = np.abs(tangent).min(axis=1)[rib] + np.abs(heading).min(axis=1)[point] > 2e-3
        reach = length[point] / 2 + (self.stems.width[rib] / 2 + element_size) * askew - TOLERANCE
        crossing = np.abs((tangent[rib] * heading[point]).sum(axis=1)) < _ALONG
        near = shapely.distance(shapely.points(xy[point]), lines[rib]) < reach
        return (np.bincount(point[near & crossing], minlength=len(xy)) > 0) | self._shaved(xy, heading, length)

    def _shaved(self, xy: Floats, heading: Floats, length: Floats) -> Mask:
        """An edge that is a little askew cuts the end of a strip to a wedge of its edge rib, which is no section."""
        shaved = np.zeros(len(xy), dtype=bool)
        tangents = (self.edges[:, 1] - self.edges[:, 0]) / measure_lengths(self.edges)[:, None]
        for edge, tangent in zip(self.edges, tangents, strict=True):
            if _SQUARE < (skew := np.abs(tangent).min()) < _SLIGHT:
                near = shapely.distance(shapely.points(xy), shapely.linestrings(edge)) < length / 2 + skew * _HALF_STRIP
                shaved |= near & (np.abs(heading @ tangent) < _SLIGHT)
        return shaved


@dataclass(frozen=True)
class TendonSegments:
    """Lengths of tendon, each straight."""

    segments: Floats
    force: Floats
    depth: Floats  # (segment, 2): below the slab's mid-depth at its start and its end


@dataclass(frozen=True)
class Loading:
    """Everything that pushes down, the concrete's own weight included. A tilt is a moment, as the way that it leans."""

    points: Floats
    forces: Floats
    point_tilts: Floats
    lines: Floats
    intensities: Floats  # (line, 2): at its start and its end
    line_tilts: Floats
    # Each with its pressure, or with what gives the pressure at any points.
    areas: list[tuple[BaseGeometry, float | Callable[[Floats], Floats]]]


@dataclass(frozen=True)
class ThicknessZone:
    """A part of the slab of another thickness or level."""

    area: BaseGeometry
    drop: float
    thickness: float


def find_layers(layers: list[ThicknessZone], thickness: float, xy: Floats) -> tuple[Floats, Floats]:
    """Return the concrete's drop and thickness at each point. On the line between two layers, the lower counts."""
    drops, thicknesses = np.zeros(len(xy)), np.full(len(xy), thickness)
    for layer in sorted(layers, key=lambda layer: layer.drop):
        inside = shapely.dwithin(layer.area, shapely.points(xy), 100 * ROUND_OFF)
        drops[inside], thicknesses[inside] = layer.drop, layer.thickness
    return drops, thicknesses


@dataclass(frozen=True)
class RigidSupports:
    """Points, whose two ends are the same, and then lines."""

    segments: Floats
    displacements: Floats  # (support, 2): downward, at its start and its end
    tied: Mask


@dataclass(frozen=True)
class Structure:
    plan: shapely.Polygon
    # The edges beyond which the ground is open to the weather.
    edge: shapely.MultiLineString
    concrete: Concrete
    ribs: RibSegments
    tendons: TendonSegments
    loading: Loading
    weight: float
    layers: list[ThicknessZone]
    supports: RigidSupports

    def layer_at(self, xy: Floats) -> tuple[Floats, Floats]:
        """Return the concrete's drop and thickness at each point."""
        return find_layers(self.layers, self.concrete.thickness, xy)

    @property
    def has_axial_forces(self) -> bool:
        return len(self.ribs.segments) + len(self.tendons.segments) + len(self.layers) > 0

    @property
    def extent(self) -> tuple[float, float]:
        low_x, low_y, high_x, high_y = self.plan.bounds
        return high_x - low_x, high_y - low_y

    def edge_distance(self, xy: Floats) -> Floats:
        """From each point to the nearest exposed edge."""
        x, y = xy[..., 0], xy[..., 1]
        squared = np.full(x.shape, np.inf)
        for (x0, y0), (x1, y1) in list_segments(self.edge):
            run, rise = x1 - x0, y1 - y0
            foot = (((x - x0) * run + (y - y0) * rise) / (run**2 + rise**2)).clip(0, 1)
            np.minimum(squared, (x - x0 - foot * run) ** 2 + (y - y0 - foot * rise) ** 2, out=squared)
        return np.asarray(np.sqrt(squared))
