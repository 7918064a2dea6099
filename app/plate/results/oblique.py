"""Stresses in ribs that run along neither direction of the strips, from their own strains."""

import numpy as np

from app.plate.fem.elements import Shapes
from app.plate.fem.geometry import lengths_of
from app.plate.results.forces import Stresses, from_the_faces
from app.plate.support.contact import Solution


def oblique_rib_stresses(solution: Solution) -> Stresses:
    """Each rib is cut into lengths of at least an element and half its depth, and each length is one section."""
    plate = solution.system.plate
    ribs, concrete, size = plate.structure.ribs, plate.structure.concrete, plate.mesh.typical_size
    segments, stems = ribs.segments[ribs.oblique], ribs.stems[ribs.oblique]
    counts = (lengths_of(segments) / np.maximum(size, stems.depth / 2) + 0.001).astype(int).clip(2)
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
        shear=from_the_faces(np.abs(shear) / stems.web_area, in_joint, rib, station),
        # The shear strength of these ribs takes no credit for prestress.
        axial=np.zeros(len(rib)),
    )
