"""How far the slab is out of level: its differential deflection along the strips, and its steepest slope. Inches."""

from dataclasses import dataclass

import numpy as np

from app.plate.fem.geometry import TOLERANCE
from app.plate.fem.quadrature import Floats, Indices, batches
from app.plate.results.strips import Strips
from app.plate.results.surface import Surface
from app.plate.results.ties import TRACE_OF_SLOPE, find_greatest, find_least_alike
from app.slab.shape.section import relative_stiffness_length


@dataclass(frozen=True)
class Sag:
    """For each point of each strip: how far it is below the highest point within a span of it."""

    differential: Floats
    span: Floats
    xy: Floats
    beta: float


class SagLines:
    """Each strip's mesh lines, where sag is measured between points at most L or 6 β apart. ACI 360R-06 9-23, 9-24."""

    def __init__(self, strips: Strips, surface: Surface, soil_modulus: float) -> None:
        plate, axis, modulus = strips.plate, strips.axis, strips.plate.structure.concrete.modulus
        self._beta = 12 * float(relative_stiffness_length(modulus, strips.typical_inertia, soil_modulus))
        lines, along, across = plate.mesh.lines[1 - axis], surface.xy[:, axis], surface.xy[:, 1 - axis]
        # A corner of the plan between two lines counts on the nearer. Halfway it counts on both, or round-off chooses.
        line, other = np.searchsorted((lines[:-1] + lines[1:]) / 2, [across - TOLERANCE, across + TOLERANCE])
        counted = (np.abs(across - lines[[line, other]]).min(axis=0) < TOLERANCE) | surface.is_corner
        spans = np.array([min(np.ptp(outline.bounds[axis::2]), 6 * self._beta) for outline in strips.outlines])
        is_on_strip = np.zeros((len(spans), len(along)), dtype=bool)
        is_on_strip[strips.strip_of[surface.elements], surface.points] = True
        strip, point = np.nonzero(is_on_strip & counted)
        twice = np.flatnonzero(other[point] != line[point])
        line = np.append(line[point], other[point[twice]])
        strip, point = np.append(strip, strip[twice]), np.append(point, point[twice])
        # Laid end to end with room between them, the lines of every strip are searched together.
        place = along[point] + 3 * np.ptp(along) * (strip * len(lines) + line)
        order = np.argsort(place)
        self._point, self._span, place = point[order], spans[strip[order]], place[order]
        self._xy, reach = surface.xy[self._point], self._span + TOLERANCE
        self._windows = np.column_stack([np.searchsorted(place, place - reach), np.searchsorted(place, place + reach)])

    def measure_sag(self, deflection: Floats) -> Sag:
        """Measure the sag of one deflected surface."""
        own = deflection[self._point]
        highest = np.minimum.reduceat(np.append(own, 0), self._windows.ravel())[::2]
        return Sag(own - highest, self._span, self._xy, self._beta)


@dataclass(frozen=True)
class Chord:
    """Inches, in the mesh's axes."""

    slope: float
    low: Floats
    high: Floats


def find_steepest_chord(xy: Floats, deflection: Floats, length: float) -> Chord | None:
    """Return the steepest slope between two points at least `length` apart, or None if no two are so far apart."""
    order = np.argsort(-deflection.round(9), kind="stable")
    points, slope, found = np.column_stack([xy, deflection])[order], 0.0, {}
    x, y, sunk = points.T
    # The lowest point goes first and alone, since its steepest chord rules out most others.
    for lower in (slice(0, 1), *batches(len(sunk), 100)):
        # Only a point this much higher could give a chord about as steep as the best so far.
        first = np.searchsorted(-sunk, slope * length - sunk[lower.start] - 1e-9)
        if first >= len(sunk):
            break
        higher = first + _find_steep_partners(points[lower], points[first:], slope)
        if not len(higher):
            continue
        squared = (x[lower, None] - x[higher]) ** 2 + (y[lower, None] - y[higher]) ** 2
        far_enough = squared >= max(length - TOLERANCE, TOLERANCE) ** 2
        slopes = np.where(far_enough, np.abs(sunk[lower, None] - sunk[higher]) / np.sqrt(squared + 1e-12), -1)
        if (steepest := slopes.max()) >= slope:
            slope = max(slope, alike := find_least_alike(steepest, TRACE_OF_SLOPE))
            # Noise sets the order of twins that are equally deep, so a tie goes to the points with the least numbers.
            one, other = np.nonzero(slopes >= alike)
            ends = lower.start + one, higher[other]
            low, high = order[np.minimum(*ends)], order[np.maximum(*ends)]
            at = (low * len(order) + high).argmin()
            found[low[at], high[at]] = float(slopes[one[at], other[at]])
    chords = [Chord(found[low, high], xy[low], xy[high]) for low, high in sorted(found)]
    return chords[find_greatest([chord.slope for chord in chords], TRACE_OF_SLOPE)] if chords else None


def _find_steep_partners(points: Floats, others: Floats, slope: float) -> Indices:
    """Return those of `others` that are about this steep, or steeper, from any of `points`. Each is [x, y, w]."""
    # Δw² − slope² (Δx² + Δy²) is positive for such a pair. Multiplied out, all pairs take one product of matrices.
    weights = np.array([-0.999 * slope**2, -0.999 * slope**2, 1])
    excess = (-2 * weights * points) @ others.T
    excess += (points**2 @ weights)[:, None]
    return np.flatnonzero(excess.max(axis=0) + others**2 @ weights > -1e-9)
