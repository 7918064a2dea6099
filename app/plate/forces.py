"""Forces and stresses on sections, from the elements' nodal forces, so that they are in equilibrium with the loads."""

from dataclasses import dataclass

import numpy as np

from app.plate.contact import Solution
from app.plate.elements import BENDING, Shapes
from app.plate.grid import lengths_of
from app.plate.quadrature import Floats, Indices, Mask
from app.plate.strips import CrossSections, Strips


@dataclass(frozen=True)
class Stresses:
    """In psi, tension positive, at places along strips or ribs."""

    member: Indices
    station: Floats
    xy: Floats
    top: Floats
    bottom: Floats
    shear: Floats
    axial: Floats


@dataclass(frozen=True)
class StripForces:
    """Pounds and inches, over each section's whole width."""

    width: Floats
    moment: Floats
    shear: Floats
    axial: Floats
    stresses: Stresses


def strip_forces(strips: Strips, solution: Solution, friction: Floats) -> StripForces:
    """At the middle of every slice, and on each grid line where the section carries on unchanged."""
    plate, axis = strips.plate, strips.axis
    resisted = plate.resistance(solution.displacements, axis)
    _, near_moment, shear, far_moment = (strips.total(side) for side in plate.on_columns(resisted, axis).T)
    applied = [strips.total(side) for side in plate.on_columns(solution.applied_forces, axis).T]
    shear += _twist_on_sides(strips, solution)
    in_plane = resisted[:, BENDING + 4 * axis : BENDING + 4 * axis + 4].reshape(plate.mesh.count, -1)
    axial = strips.total(in_plane[:, [1, 3] if axis else [2, 3]].sum(axis=1) if in_plane.size else resisted[:, 0] * 0)
    mean, near, far = (near_moment - far_moment) / 2, near_moment - applied[1], applied[3] - far_moment
    # The middle of the parabola that has this mean and these ends.
    middle = 1.5 * mean - (near + far) / 4

    sections, before = strips.sections, np.flatnonzero(strips.counts[:-1] & strips.counts[1:])
    unchanged = np.abs(np.log(sections.inertia[before] / sections.inertia[before + 1])) < 0.1
    unchanged &= sections.bottom[before] == sections.bottom[before + 1]
    before = before[unchanged & (strips.strip[before] == strips.strip[before + 1])]
    after, counted = before + 1, np.flatnonzero(strips.counts)
    order = np.argsort(np.append(counted, before + 0.5))

    def interleaved(inside: Floats, far_end: Floats | None = None, near_end: Floats | None = None) -> Floats:
        on_line = (
            (inside if far_end is None else far_end)[before] + (inside if near_end is None else near_end)[after]
        ) / 2
        return np.append(inside[counted], on_line)[order]

    start = strips.stations[strips.column]
    section = CrossSections(**{name: interleaved(values) for name, values in vars(sections).items()})
    axial = interleaved(np.where(axial < 0, np.minimum(axial + friction, 0), axial))
    moment = interleaved(middle, far, near) - axial * section.centroid
    shear = interleaved(shear, shear - applied[2], shear + applied[0])
    strip = np.append(strips.strip[counted], strips.strip[before])[order]
    station = interleaved(start + strips.length / 2, start + strips.length, start)
    in_joint = interleaved(strips.in_joint.astype(float)) > 0
    mean_stress, gradient = axial / section.area, moment / section.inertia
    stresses = Stresses(
        member=strip,
        station=station,
        xy=strips.place(station, section.position),
        top=mean_stress - gradient * (section.centroid + plate.structure.concrete.thickness / 2),
        bottom=mean_stress + gradient * (section.bottom - section.centroid),
        shear=from_the_faces(np.abs(shear) / section.shear_area, in_joint, strip, station),
        axial=mean_stress,
    )
    return StripForces(section.width, moment, from_the_faces(shear, in_joint, strip, station), axial, stresses)


def from_the_faces(shear: Floats, in_joint: Mask, member: Indices, station: Floats) -> Floats:
    """Where ribs join, the moment jumps and dM/dx is no shear at all. It is read at the joint's faces instead."""
    bridged = shear.copy()
    for number in np.unique(member[in_joint]):
        inside, clear = (member == number) & in_joint, (member == number) & ~in_joint
        if clear.any():
            bridged[inside] = np.interp(station[inside], station[clear], shear[clear])
    return bridged


def _twist_on_sides(strips: Strips, solution: Solution) -> Floats:
    """Wray Eq. 4-23: across a strip, ∂M_xy/∂y sums to M_xy on its sides. A free edge's own shear cancels it there."""
    plate, sides, concrete = strips.plate, strips.sides, strips.plate.structure.concrete
    twist = plate.deflection(solution.displacements, sides.element, Shapes(plate.mesh, sides).w(1, 1))
    # Each side's points carry half its length, since two strips share it.
    moment = -2 * concrete.rigidity * (1 - concrete.poisson) * (twist * sides.weight).sum(axis=1)
    return strips.total(strips.side_signs * moment, sides.element) / strips.length


def subgrade_friction(strips: Strips, coefficient: float) -> Floats:
    """μ times the weight between each slice and its strip's nearer end: μ W / 2 midway, as ACI 360R-06 Eq. 9-1."""
    tendons = strips.plate.structure.tendons.segments
    if not (np.abs(np.diff(tendons[..., strips.axis]))[:, 0] > 0.1 * lengths_of(tendons)).any():
        return np.zeros(len(strips.strip))
    weight = strips.sections.area * strips.length
    ribs = strips.plate.structure.ribs
    others = ~ribs.along(strips.axis)
    crossing = strips.plate.mesh.along(ribs.segments[others], order=1)
    weight += strips.total(
        crossing.points.weight[:, 0] * ribs.stems[others].area[crossing.segment], crossing.points.element
    )
    weight *= strips.plate.structure.weight / weight.sum()
    totals = np.bincount(strips.strip, weight)
    behind = weight.cumsum() - weight / 2 - (totals.cumsum() - totals)[strips.strip]
    friction: Floats = coefficient * np.minimum(behind, totals[strips.strip] - behind)
    return friction


def statics(strips: Strips, solution: Solution) -> tuple[Floats, Floats]:
    """Moment and shear per inch across the whole slab, from the loads and the soil alone."""
    sides = strips.plate.on_columns(solution.applied_forces, strips.axis).T
    near, near_moment, far, far_moment = (strips.whole_width(strips.total(side)) for side in sides)
    shear = far - (near + far).cumsum()
    moment = (shear * np.diff(strips.stations) + near_moment + far_moment).cumsum()
    width = strips.whole_width(strips.sections.width)
    return moment[:-1] / np.minimum(width[:-1], width[1:]), shear / width
