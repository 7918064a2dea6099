"""How far the slab is out of level: its differential deflection along the strips, and its steepest slope. Inches."""

from dataclasses import dataclass

import numpy as np

from app.plate.fem.geometry import TOLERANCE
from app.plate.fem.quadrature import Floats, batches
from app.plate.results.strips import Strips
from app.plate.results.surface import Surface
from app.slab.shape.section import relative_stiffness_length


@dataclass(frozen=True)
class Sag:
    """For each point of each strip: how far it is below the highest point within a span of it."""

    differential: Floats
    span: Floats
    xy: Floats
    beta: float


def measure_sag(strips: Strips, surface: Surface, deflection: Floats, soil_modulus: float) -> Sag:
    """Measure along each strip's mesh lines, between points at most L or 6 β apart. ACI 360R-06 Eq. 9-23 and 9-24."""
    plate, axis = strips.plate, strips.axis
    beta = 12 * float(relative_stiffness_length(plate.structure.concrete.modulus, strips.typical_inertia, soil_modulus))
    lines, along, across = plate.mesh.lines[1 - axis], surface.xy[:, axis], surface.xy[:, 1 - axis]
    line = np.searchsorted((lines[:-1] + lines[1:]) / 2, across)
    # A corner of the plan between two lines counts on the nearer.
    counted = (np.abs(across - lines[line]) < TOLERANCE) | surface.is_corner
    spans = np.array([min(np.ptp(outline.bounds[axis::2]), 6 * beta) for outline in strips.outlines])
    strip, point = strips.strip_of[surface.elements], surface.points
    _, once = np.unique((strip * len(along) + point)[counted[point]], return_index=True)
    strip, point = strip[counted[point]][once], point[counted[point]][once]
    # Laid end to end with room between them, the lines of every strip are searched together.
    place = along[point] + 3 * np.ptp(along) * (strip * len(lines) + line[point])
    order = np.argsort(place)
    strip, point, place = strip[order], point[order], place[order]
    reach = spans[strip] + TOLERANCE
    windows = np.column_stack([np.searchsorted(place, place - reach), np.searchsorted(place, place + reach)])
    highest = np.minimum.reduceat(np.append(deflection[point], 0), windows.ravel())[::2]
    differential = deflection[point] - highest
    return Sag(differential, spans[strip], surface.xy[point], beta)


@dataclass(frozen=True)
class Chord:
    """Inches, in the mesh's axes."""

    slope: float
    low: Floats
    high: Floats


def find_steepest_chord(xy: Floats, deflection: Floats, length: float) -> Chord | None:
    """Return the steepest slope between two points at least `length` apart, or None if no two are so far apart."""
    order = np.argsort(-deflection.round(9), kind="stable")
    (x, y), sunk, best = xy[order].T, deflection[order], None
    for lower in batches(len(sunk), 100):
        # Only a point this much higher could give a steeper chord than the best so far.
        first = np.searchsorted(-sunk, (best.slope if best else 0) * length - sunk[lower.start] - 1e-9)
        if first >= len(sunk):
            break
        squared = (x[lower, None] - x[first:]) ** 2 + (y[lower, None] - y[first:]) ** 2
        far_enough = squared >= max(length - TOLERANCE, TOLERANCE) ** 2
        slopes = np.where(far_enough, np.abs(sunk[lower, None] - sunk[first:]) / np.sqrt(squared + 1e-12), -1)
        one, other = np.unravel_index(slopes.round(12).argmax(), slopes.shape)
        if slopes[one, other] > (best.slope * (1 + 1e-9) if best else -1):
            low, high = sorted((lower.start + int(one), int(first + other)))
            best = Chord(float(slopes[one, other]), xy[order[low]], xy[order[high]])
    return best
