"""One tendon from its geometry: what friction and seating leave of the jack's force, its stretch and its cut length."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from app.core.equations import equation
from app.core.models import Model
from app.core.units import FEET, INCHES, POUNDS, Feet, Inches, Pounds, Psi
from app.slab.dimensions import Area, PerFoot
from app.slab.inputs.steel import Strand
from app.slab.shape.outline import SAME
from app.slab.shape.section import Real

End = Literal["start", "end"]
ENDS: tuple[End, End] = ("start", "end")
SHORTEST_TENDON = 6.0 - SAME  # ft; seating would take half of the stretch of a shorter one
LONGEST_FROM_ONE_END = 100.0 + SAME  # ft
ELONGATION_TOLERANCE = 0.1
_CUSTOM = "Customary practice, as recalled"


class ProfilePoint(Model):
    distance: Annotated[float, FEET("Along the tendon, from its start.")]
    depth: Annotated[float, INCHES("Below the top of the slab.")]


class TendonDetail(Model):
    """How a tendon is cut and stressed. The friction, the seating and the 10 % range are customary, and unverified."""

    live_ends: list[End] = Field(description="Where it is jacked. Any other end is a dead end.")
    drape_length: Annotated[float, FEET("From each anchor to where it levels out; 0 for a straight tendon.")]
    length: Annotated[float, FEET("Along the strand, from anchor to anchor.")]
    cut_length: Annotated[float, FEET("With a tail at each live end.")]
    anchored_force: Annotated[float, POUNDS("The mean along it, after friction and seating.")]
    elongation: Annotated[float, INCHES("After seating; with two live ends, the sum of both.")]
    least_elongation: Annotated[float, INCHES("10 % less.")]
    greatest_elongation: Annotated[float, INCHES("10 % more.")]


@equation("P_x = P_j exp(−μ α − K x)", POUNDS, _CUSTOM, "unverified")
def force_along_tendon(P_j: Pounds, μ: float, α: float, K: PerFoot, x: Feet) -> Real:
    """Force after friction."""
    return P_j * np.exp(-μ * α - K * x)


@equation("P_a = max(P_x − n E_p A_ps Δ_s / (12 L), 0)", POUNDS, _CUSTOM, "unverified")
def force_after_seating(P_x: Pounds, n: float, E_p: Psi, A_ps: Area, Δ_s: Inches, L: Feet) -> Real:
    """Mean force once anchored."""
    # However far back the wedges' slip is felt, it takes just that much from the whole stretch.
    return np.maximum(P_x - n * E_p * A_ps * Δ_s / (12 * L), 0)


@equation("Δ_L = 12 P_a L / (E_p A_ps)", INCHES, "Hooke's law", "derived")
def tendon_elongation(P_a: Pounds, L: Feet, E_p: Psi, A_ps: Area) -> Real:
    """Stretch of a tendon once it is anchored."""
    return 12 * P_a * L / (E_p * A_ps)


def compute_anchored_force(strand: Strand, length: Real, turn: float, live_ends: Real) -> Real:
    """Return a tendon's mean force once it is anchored. It turns through `turn` radians before its mid-length."""
    halfway = length / (2 * live_ends)
    pulled = force_along_tendon(strand.jacking_force, strand.curvature_friction, turn, strand.wobble, halfway)
    return force_after_seating(pulled, live_ends, strand.elastic_modulus, strand.area, strand.seating, length)


def compute_held_force(strand: Strand, anchored_force: Real) -> Real:
    """Return the effective force, less whatever a tendon lacks of the 0.7 f_pu that the design starts from."""
    return np.maximum(strand.force - np.maximum(strand.transfer_force - anchored_force, 0), 0)


def count_live_ends(length: Real, free_ends: Real = 2) -> Real:
    """Return how many ends are jacked, of those at the slab's edge. With none, the tendon is not laid."""
    return np.minimum(free_ends, 1 + np.greater(length, LONGEST_FROM_ONE_END)) * (length >= SHORTEST_TENDON)


def compute_held_share(strand: Strand, length: Real, turn: float = 0.0, free_ends: Real = 2) -> Real:
    """Return the share of the design's effective force that tendons of these lengths hold; 0 for one not laid."""
    live = count_live_ends(length, free_ends)
    anchored = compute_anchored_force(strand, np.maximum(length, SHORTEST_TENDON), turn, np.maximum(live, 1))
    return compute_held_force(strand, anchored) / strand.force * (live > 0)


def detail_tendon(strand: Strand, profile: Sequence[ProfilePoint], live_ends: Sequence[End]) -> TendonDetail:
    """Work out the lengths, the force and the elongation of a tendon that is straight between these points."""
    chords = [(after.distance - at.distance, (after.depth - at.depth) / 12) for at, after in pairwise(profile)]
    length = sum(math.hypot(*chord) for chord in chords)
    turn = sum(abs(after - at) for at, after in pairwise(math.atan2(fall, run) for run, fall in chords)) / 2
    force = float(compute_anchored_force(strand, length, turn, len(live_ends)))
    stretch = tendon_elongation(force, length, strand.elastic_modulus, strand.area)
    return TendonDetail(
        live_ends=list(live_ends),
        drape_length=max(profile, key=lambda point: round(point.depth, 9)).distance - profile[0].distance,
        length=length,
        cut_length=length + len(live_ends) * strand.tail,
        anchored_force=force,
        elongation=stretch,
        least_elongation=(1 - ELONGATION_TOLERANCE) * stretch,
        greatest_elongation=(1 + ELONGATION_TOLERANCE) * stretch,
    )
