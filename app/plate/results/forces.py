"""Forces and stresses on sections, from the elements' nodal forces, so that they are in equilibrium with the loads."""

from dataclasses import dataclass

import numpy as np

from app.plate.fem.elements import BENDING, FREEDOM, NODE, Shapes
from app.plate.fem.geometry import measure_lengths
from app.plate.fem.quadrature import Floats, Indices, Mask
from app.plate.results.strips import CrossSections, Strips
from app.plate.support.contact import Solution

# Among an element's freedoms: u on its side of high x, and v on its side of high y.
_PULLS_ON_FAR_SIDE = ((FREEDOM == 4) & (NODE >= 2), (FREEDOM == 5) & (NODE % 2 == 1))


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

    section: CrossSections
    moment: Floats
    shear: Floats
    axial: Floats
    stresses: Stresses
    # The axial force in each slice, before subgrade friction.
    pull: Floats


def strip_forces(strips: Strips, solution: Solution, friction_coefficient: float) -> StripForces:
    """Sum the forces on each section of the strips, and find its stresses."""
    plate, axis, at = strips.plate, strips.axis, strips.stations_checked
    resisted = solution.resisted_forces[axis]
    _, near_moment, shear, far_moment = (strips.total(side) for side in plate.on_columns(resisted, axis).T)
    applied = [strips.total(side) for side in plate.on_columns(solution.applied_forces, axis).T]
    mean, near, far = (near_moment - far_moment) / 2, near_moment - applied[1], applied[3] - far_moment
    twist, drag = _forces_on_sides(strips, solution)
    shear += twist / strips.length
    shear = at.read(shear, (shear + applied[0], shear - applied[2]))
    pull = strips.total(resisted @ _PULLS_ON_FAR_SIDE[axis][: plate.freedoms.width])
    near_pull, mid_pull, far_pull = (
        _after_friction(strips, pull + share * drag, friction_coefficient) for share in (0.5, 0, -0.5)
    )
    axial = at.read(mid_pull, (near_pull, far_pull))
    section = strips.sections_checked
    # At the middle, the parabola that has this mean and these ends; then from the slab's mid-depth to the centroid.
    moment = at.read(1.5 * mean - (near + far) / 4, (near, far)) - axial * section.centroid

    start, strip = strips.stations[strips.column], at.read(strips.strip.astype(float)).astype(np.intp)
    station = at.read(start + strips.length / 2, (start, start + strips.length))
    in_joint = (at.read(strips.in_joint.astype(float)) > 0) | at.on_a_crossing_rib
    mean_stress, gradient = axial / section.area, moment / section.inertia
    stresses = Stresses(
        member=strip,
        station=station,
        xy=strips.place(station, section.position),
        top=mean_stress - gradient * (section.centroid - section.top),
        bottom=mean_stress + gradient * (section.bottom - section.centroid),
        shear=read_shear_at_faces(np.abs(shear) / section.shear_area, in_joint, strip, station),
        axial=mean_stress,
    )
    return StripForces(section, moment, read_shear_at_faces(shear, in_joint, strip, station), axial, stresses, pull)


def read_shear_at_faces(shear: Floats, in_joint: Mask, member: Indices, station: Floats) -> Floats:
    """Where ribs join, the moment jumps and dM/dx is no shear at all. It is read at the joint's faces instead."""
    bridged = shear.copy()
    for number in np.unique(member[in_joint]):
        inside, clear = (member == number) & in_joint, (member == number) & ~in_joint
        if clear.any():
            bridged[inside] = np.interp(station[inside], station[clear], shear[clear])
    return bridged


def _forces_on_sides(strips: Strips, solution: Solution) -> tuple[Floats, Floats]:
    """∫ M_xy dx and ∫ N_xy dx on each slice's far side, less those on its near side.

    Wray Eq. 4-23: across a strip, ∂M_xy/∂y sums to M_xy on its sides. A free edge's own shear cancels it there.
    """
    plate, sides, concrete = strips.plate, strips.sides, strips.plate.structure.concrete
    (twisting, sliding), own = strips.side_shapes, solution.displacements[plate.freedoms.of_element[sides.element]]
    twist = -2 * np.einsum("pqf,pf->pq", twisting, own[:, :BENDING])
    slide = np.zeros_like(twist)
    if plate.structure.has_axial_forces:
        slide = np.einsum("pqf,pf->pq", sliding, own[:, BENDING:])
    inward = 0.99 * sides.xy.mean(axis=1) + 0.01 * (plate.mesh.origin + plate.mesh.size / 2)[sides.element]
    drop, thickness = (values[:, None] for values in plate.structure.layer_at(inward))
    offset = drop + (thickness - concrete.thickness) / 2
    force = concrete.shear_modulus * thickness * (slide + offset * twist)
    moment = concrete.shear_modulus * thickness**3 / 12 * twist + offset * force
    # Each side's points carry half its length, since two strips share it.
    weight = 2 * strips.side_signs[:, None] * sides.weight
    return (
        strips.total((weight * moment).sum(axis=1), sides.element),
        strips.total((weight * force).sum(axis=1), sides.element),
    )


def central_prestress(strips: Strips, forces: StripForces, friction_coefficient: float) -> float:
    """The mean compression over the whole width at mid-length, where friction has taken most."""
    middles = (strips.stations[:-1] + strips.stations[1:]) / 2
    central = np.abs(middles - (strips.stations[0] + strips.stations[-1]) / 2).argmin()
    cut, axial = (strips.column == central) & strips.counts, _after_friction(strips, forces.pull, friction_coefficient)
    return max(float(-axial[cut].sum() / strips.sections.area[cut].sum()), 0.0) if cut.any() else 0.0


def _after_friction(strips: Strips, axial: Floats, coefficient: float) -> Floats:
    """Friction is μ times the weight between a slice and its strip's nearer end: μ W / 2 midway, as ACI 360R-06 9-1."""
    if not strips.is_prestressed:
        return axial
    friction = coefficient * strips.dragged_weights
    return np.where(axial < 0, np.minimum(axial + friction, 0), axial)


def sum_whole_width(strips: Strips, solution: Solution) -> tuple[Floats, Floats]:
    """Return the moment and shear per inch across the whole slab, from the loads and the reactions alone."""
    sides = strips.plate.on_columns(solution.applied_forces, strips.axis).T
    near, near_moment, far, far_moment = (strips.whole_width(strips.total(side)) for side in sides)
    shear = far - (near + far).cumsum()
    moment = (shear * np.diff(strips.stations) + near_moment + far_moment).cumsum()
    width = strips.whole_width(strips.sections.width)
    return moment[:-1] / np.minimum(width[:-1], width[1:]), shear / width


def oblique_rib_stresses(solution: Solution) -> Stresses:
    """Find the stresses in ribs that run along neither direction of the strips, from their own strains.

    Each rib is cut into lengths of at least an element and half its depth, and each length is one section.
    """
    plate = solution.system.plate
    ribs, concrete, size = plate.structure.ribs, plate.structure.concrete, plate.mesh.typical_size
    segments, stems = ribs.segments[ribs.oblique], ribs.stems[ribs.oblique]
    counts = (measure_lengths(segments) / np.maximum(size, stems.depth / 2) + 0.001).astype(int).clip(2)
    rib = np.repeat(np.arange(len(segments)), counts)
    index = np.arange(len(rib)) - (counts.cumsum() - counts)[rib]
    step = (segments[rib, 1] - segments[rib, 0]) / counts[rib, None]
    start, length = segments[rib, 0] + index[:, None] * step, np.hypot(*step.T)
    line = plate.mesh.along(np.stack([start, start + step], axis=1))
    displacements = solution.displacements[plate.freedoms.of_element[line.points.element]]
    strain, curvature = (
        np.bincount(line.segment, np.einsum("pq,pqf,pf->p", line.points.weight, rows, displacements), len(rib)) / length
        for rows in Shapes(plate.mesh, line.points).along(line.tangent)[:2]
    )
    stems, top, station = stems[rib], concrete.thickness / 2, (index + 0.5) * length
    stem_force = concrete.modulus * stems.area * (strain + stems.eccentricity * curvature)
    moment = concrete.modulus * stems.inertia * curvature + stem_force * stems.eccentricity
    shear = np.concatenate([np.gradient(part) for part in np.split(moment, counts.cumsum()[:-1])]) / length
    # The gradient reaches into the lengths on either side.
    in_joint = ribs.in_joint(start + step / 2, step / length[:, None], 3 * length, size)
    return Stresses(
        member=rib,
        station=station,
        xy=start + step / 2,
        top=concrete.modulus * (strain + (stems.drop - top) * curvature),
        bottom=concrete.modulus * (strain + (stems.depth - top) * curvature),
        shear=read_shear_at_faces(np.abs(shear) / stems.web_area, in_joint, rib, station),
        # The shear strength of these ribs takes no credit for prestress.
        axial=np.zeros(len(rib)),
    )
