"""Winkler's soil: pressure is k times the distance that the slab has sunk into the unloaded surface."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.core.errors import InputError
from app.plate.fem.assembly import Plate
from app.plate.fem.blocks import assemble_band
from app.plate.fem.geometry import ROUND_OFF, keep_polygons
from app.plate.fem.quadrature import Floats, Mask, Points
from app.plate.results.surface import Surface
from app.plate.support.contact import (
    NotConvergedError,
    PlateSystem,
    Profile,
    Solution,
    first_guess,
    release_and_tie,
    require_equilibrium,
)
from app.plate.support.point_springs import PointSprings, TiedSprings
from app.plate.support.two_meshes import TwoMeshes, is_worth_two_meshes


@dataclass
class Springs:
    """Keeps what one mode or trial can hand to the next."""

    modulus: float
    # A later region lies over an earlier one.
    regions: list[tuple[shapely.Polygon, float]] = field(default_factory=list)
    _last: "_Supported | None" = field(default=None, init=False)
    _solver: TwoMeshes | None = field(default=None, init=False)
    _two_meshes_failed: bool = field(default=False, init=False)

    def bed(self, plate: Plate, drop: Profile | None = None, gap: float = 0) -> "SpringBed":
        """On level ground unless it has a drop, and with no springs within `gap` of an exposed edge."""
        if not (self._last and self._last.plate is plate and self._last.gap == gap):
            self._last = _Supported(self, plate, gap)
        return SpringBed(self, self._last, drop)

    def on_two_meshes(self, system: PlateSystem, bed: "SpringBed", touching: Mask) -> Solution | None:
        """None where exact trials are as fast, on rigid supports, and from the first time that it fails."""
        if self._two_meshes_failed or system.plate.supports or not is_worth_two_meshes(system):
            return None
        if not (self._solver and self._solver.serves(system)):
            self._solver = TwoMeshes(system, max([self.modulus, *(modulus for _, modulus in self.regions)]))
        try:
            return require_equilibrium(Solution(system, bed, *self._solver.solve(system, bed.springs, touching)))
        except (np.linalg.LinAlgError, NotConvergedError):
            self._solver, self._two_meshes_failed = None, True
            return None


class _Supported:
    """A spring at each Gauss point of the area that is truly supported."""

    def __init__(self, soil: Springs, plate: Plate, gap: float) -> None:
        self.plate, self.gap, mesh = plate, gap, plate.mesh
        zones: list[tuple[BaseGeometry, float]] = []
        rest: BaseGeometry = plate.structure.plan
        if gap:
            rest = keep_polygons(rest.difference(plate.structure.edge.buffer(gap, quad_segs=8)))
        for region, modulus in reversed(soil.regions):
            zones.append((keep_polygons(rest.intersection(region)), modulus))
            rest = keep_polygons(rest.difference(region))
        self.zones = [zone for zone in (*zones, (rest, soil.modulus)) if zone[1] > 0 and not zone[0].is_empty]
        if not (self.zones or gap or plate.supports):
            raise InputError("soil_regions", "The voids leave no soil under the slab. Make them smaller.")
        parts = [(mesh.over(mesh.within(zone)), modulus) for zone, modulus in self.zones]
        parts = parts or [(mesh.over(mesh.everywhere)[:0], 0.0)]
        self.area = np.concatenate([points.weight for points, _ in parts])
        self.points = Points(
            np.concatenate([points.element for points, _ in parts]),
            np.concatenate([points.xy for points, _ in parts]),
            np.concatenate([points.weight * modulus for points, modulus in parts]),
        )
        self.shapes = plate.freedoms.at(self.points)

    @cached_property
    def edge_distance(self) -> Floats:
        return self.plate.structure.edge_distance(self.points.xy)


class SpringBed:
    def __init__(self, soil: Springs, supported: _Supported, drop: Profile | None) -> None:
        self._soil, self._supported, self._zones, self._drop = soil, supported, supported.zones, drop
        self.extent: BaseGeometry = shapely.GeometryCollection([zone for zone, _ in self._zones])
        points, self.area, self.shapes = supported.points, supported.area, supported.shapes
        self.element, self.xy = points.element, points.xy
        self.springs = PointSprings(points, self.shapes, drop(supported.edge_distance) if drop else 0 * self.area)

    @property
    def edge_distance(self) -> Floats:
        return self._supported.edge_distance

    def rest(self, system: PlateSystem, start: Solution | None) -> Solution:
        """Find the contact on two meshes where that is faster, and otherwise by exact trials."""
        touching = first_guess(self, start)
        if solution := self._soil.on_two_meshes(system, self, touching):
            return solution
        exact = TiedSprings(self.springs, assemble_band(system.stiffness), system.loads)
        return Solution(system, self, *release_and_tie(system, exact.respond, touching))

    def pressure_on(self, surface: Surface, solution: Solution) -> Floats:
        """Return the pressure at each point, by Winkler's law."""
        modulus = np.zeros(len(surface.xy))
        for zone, own in self._zones:
            if zone is self._supported.plate.mesh.plan:
                modulus[:] = own
            else:
                inside = shapely.intersects_xy(zone.buffer(100 * ROUND_OFF, quad_segs=1), *surface.xy.T)
                modulus = np.maximum(modulus, own * inside)
        sunk = surface.deflection(solution.displacements) - (self._drop(surface.edge_distance) if self._drop else 0)
        return np.asarray(modulus * sunk.clip(0))
