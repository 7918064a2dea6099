"""The steepest slope between two points of the slab that are at least a given length apart. ADAPT 2020 §5.5.5.2.1."""

from dataclasses import dataclass

import numpy as np

from app.plate.fem.geometry import TOLERANCE
from app.plate.fem.quadrature import Floats, batches


@dataclass(frozen=True)
class Chord:
    """Inches, in the mesh's axes."""

    slope: float
    low: Floats
    high: Floats


def find_steepest_chord(xy: Floats, deflection: Floats, length: float) -> Chord | None:
    """Search the mesh's points, from the lowest up. None where no two of them are so far apart."""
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
