"""One rib with its share of a rectangular slab, as the cracking beam takes it: per inch of width."""

from dataclasses import dataclass, replace

import numpy as np

from app.core.errors import InputError
from app.core.units import FEET, INCHES
from app.plate.fem.quadrature import Floats
from app.plate.rib_strip.cracking import Beam, Fibers, Unbonded, stations_for
from app.plate.rib_strip.models import RibStripRequest
from app.plate.support.contact import Clock
from app.slab.shape.layout import Layout, layout
from app.slab.shape.section import CrossSection, ribbed_section

_LAYERS = 40


@dataclass(frozen=True)
class StripSection:
    request: RibStripRequest
    stations: Floats
    # Of slab for each rib.
    width: float
    gross: CrossSection
    fibers: Fibers
    tendons: list[Unbonded]
    # In psi, with the ribs that cross.
    weight: float

    @property
    def centroid(self) -> float:
        """Below the slab's mid-depth."""
        return float(self.gross.centroid + self.fibers.faces[0])

    def beam(self, clock: Clock, eccentricity: float | None = None) -> Beam:
        """As it is built, or with every tendon straight and this far above the centroid."""
        request, tendons, inside = self.request, self.tendons, self.stations[1:]
        if eccentricity is not None:
            tendons = [replace(tendon, depth=np.full(len(inside), self.centroid - eccentricity)) for tendon in tendons]
        friction = np.minimum(request.friction_coefficient * self.weight * inside, sum(t.force for t in tendons))
        beam = Beam(self.stations, self.fibers, tendons, friction, request.subgrade_modulus, clock)
        if request.existing_crack:
            beam.cracked[np.abs(inside - 12 * request.existing_crack).argmin()] = True
        return beam


def strip_section(request: RibStripRequest) -> StripSection:
    """Cut one rib and its share of the slab, tendons and bars from a rectangle."""
    slab, drawn = request.slab, layout(request.slab)
    breadth = 12 * slab.axis(request.direction).breadth
    length = 12 * slab.axis("short" if request.direction == "long" else "long").breadth
    if request.existing_crack and 12 * request.existing_crack > length / 2:
        raise InputError("existing_crack", f"Must be at most half the strip's length, {FEET.show(length / 24)}.")
    count = sum(rib.direction == request.direction for rib in drawn.ribs)
    web, crossing = count * slab.rib_width / breadth, (len(drawn.ribs) - count) * slab.rib_width / length
    thickness, depth = drawn.thickness, slab.rib_depth or drawn.thickness
    # A crack softens one station's length, which is taken as half the depth.
    stations = stations_for(length / 2, max(depth / 2, 6))
    width = breadth / max(count, 1)
    return StripSection(
        request=request,
        stations=stations,
        width=width,
        gross=ribbed_section(1.0, thickness, web, depth),
        fibers=_divide_into_fibers(request, thickness, depth, web, width),
        tendons=_group_tendons(request, drawn, stations[1:], breadth),
        weight=slab.unit_weight / 1728 * (thickness + (depth - thickness) * (web + crossing - web * crossing)),
    )


def _divide_into_fibers(request: RibStripRequest, thickness: float, depth: float, web: float, width: float) -> Fibers:
    for index, bars in enumerate(request.bars):
        if bars.depth >= depth:
            raise InputError(f"bars.{index}.depth", f"Must be less than the section's depth, {INCHES.show(depth)}.")
    steel = request.list_bars()
    faces = np.append(np.linspace(0, thickness, _LAYERS + 1), np.linspace(thickness, depth, _LAYERS + 1)[1:])
    return Fibers(
        depth=(faces[:-1] + faces[1:] - thickness) / 2,
        area=np.diff(faces) * np.repeat([1, web], _LAYERS),
        faces=(-thickness / 2, depth - thickness / 2),
        modulus=request.slab.creep_modulus,
        strength=request.slab.concrete_strength,
        bar_depth=np.array([bars.depth - thickness / 2 for bars in steel]),
        bar_area=np.array([bars.area / width for bars in steel]),
        bar_yield=np.array([bars.yield_strength for bars in steel]),
    )


def _group_tendons(request: RibStripRequest, drawn: Layout, stations: Floats, breadth: float) -> list[Unbonded]:
    strand, groups = request.slab.strand, []
    for in_rib in (False, True):
        if alike := [t for t in drawn.tendons if t.direction == request.direction and t.in_rib == in_rib]:
            distances, depths = np.array([[point.distance, point.depth] for point in alike[0].profile]).T
            share, depth = len(alike) / breadth, np.interp(stations / 12, distances, depths) - drawn.thickness / 2
            yield_force = strand.yield_ratio * strand.strength * strand.area
            groups.append(Unbonded(share * strand.force, share * yield_force, share * strand.area, depth))
    return groups
