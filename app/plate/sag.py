"""Differential deflection along the strips, measured as the design equations measure it. Inches."""

from dataclasses import dataclass

import numpy as np

from app.plate.grid import TOLERANCE
from app.plate.quadrature import Floats
from app.plate.strips import Strips
from app.plate.surface import Surface
from app.slab.section import relative_stiffness_length


@dataclass(frozen=True)
class Sag:
    """For each strip: its largest differential deflection, the span that it is taken over, and its low end."""

    differential: Floats
    span: Floats
    xy: Floats
    beta: float


def sag_of(strips: Strips, surface: Surface, deflection: Floats, soil_modulus: float) -> Sag:
    """Along every grid line of each strip, between points at most L or 6 β apart. ACI 360R-06 Eq. 9-23 and 9-24."""
    plate, axis = strips.plate, strips.axis
    beta = 12 * float(relative_stiffness_length(plate.structure.concrete.modulus, strips.typical_inertia, soil_modulus))
    lines, along, across = plate.mesh.grid.lines(1 - axis), surface.xy[:, axis], surface.xy[:, 1 - axis]
    line = np.searchsorted((lines[:-1] + lines[1:]) / 2, across)
    # A corner of the plan between two lines counts on the nearer.
    counted = (np.abs(across - lines[line]) < TOLERANCE) | surface.is_corner
    spans = np.array([min(np.ptp(outline.bounds[axis::2]), 6 * beta) for outline in strips.outlines])
    differential, where = np.zeros(len(spans)), np.zeros((len(spans), 2))
    for strip, span in enumerate(spans):
        points = np.unique(surface.points[(strips.strip_of[surface.elements] == strip) & counted[surface.points]])
        for own in (points[line[points] == number] for number in np.unique(line[points])):
            near = np.abs(along[own, None] - along[own]) <= span + TOLERANCE
            below = ((deflection[own, None] - deflection[own]) * near).max(axis=1)
            if below.max() >= differential[strip]:
                differential[strip], where[strip] = below.max(), surface.xy[own[below.argmax()]]
    return Sag(differential, spans, where, beta)
