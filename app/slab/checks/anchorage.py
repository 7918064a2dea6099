"""Bearing under the tendons' anchors."""

import numpy as np

from app.core.equations import ACI, Line, equation
from app.core.units import INCHES, NUMBER, PSI, Pounds, Psi
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Area
from app.slab.job import Job
from app.slab.shape.outline import Direction
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import Real


@equation("f_b = P / A_b", PSI, ACI("9-7 and 9-8"))
def anchor_stress(P: Pounds, A_b: Area) -> Real:
    """Bearing under an anchor."""
    return P / A_b


@equation("f_bp = min(0.6 √R_A, 1) f'c", PSI, ACI("9-7"), fc="f'c")
def allowable_in_service(R_A: float, fc: Psi) -> Real:
    """Allowable bearing in service."""
    return np.minimum(0.6 * np.sqrt(R_A), 1) * fc


@equation("f_bp = min(0.8 √max(R_A − 0.2, 0), 1.25) f'ci", PSI, ACI("9-8"), fci="f'ci")
def allowable_at_transfer(R_A: float, fci: Psi) -> Real:
    """Allowable bearing at transfer."""
    return np.minimum(0.8 * np.sqrt(np.maximum(R_A - 0.2, 0)), 1.25) * fci


def check_anchorage(job: Job, slab: Candidate, direction: Direction, ledger: Ledger) -> None:
    """Check the concrete behind one direction's most cramped anchor, in service and at transfer."""
    if not np.count_nonzero(slab.per_rib[direction] + slab.tendons[direction].pieces):
        return
    strand, scale, strength = job.slab.strand, _room_to_grow(job, slab, direction), job.slab.concrete_strength
    plate = {"width": (strand.anchor_width, INCHES), "height": (strand.anchor_height, INCHES)}
    rule = "the most cramped plate, scaled up until it meets a face or its neighbour's; 0 if it does not fit"
    name, area = "Supporting area over an anchor's own, A'_b / A_b", strand.anchor_width * strand.anchor_height
    ratio = ledger.write(
        Line("R_A", name, scale**2 * (scale >= 1), NUMBER, rule, plate, f"{ACI} §9.1", "derived", "choice")
    )
    ledger.check(
        "anchorage_service", anchor_stress.line(strand.force, area), allowable_in_service.line(ratio, strength)
    )
    allowed = allowable_at_transfer.line(ratio, job.slab.transfer_strength or strength)
    ledger.check("anchorage_transfer", anchor_stress.line(strand.transfer_force, area), allowed)


def _room_to_grow(job: Job, slab: Candidate, direction: Direction) -> Real:
    strand, tendons, per_rib = job.slab.strand, job.slab.rib_tendons, slab.per_rib[direction]

    def scale(depth: Real, room: Real) -> Real:
        return np.minimum(2 * np.minimum(depth, slab.depth - depth) / strand.anchor_height, room / strand.anchor_width)

    in_slab = scale(job.slab.tendon_depth or slab.thickness / 2, 12 * slab.tendons[direction].room)
    if tendons is None:
        return in_slab
    # The highest anchor is in a long rib, and the lowest in the shortest.
    drapes = (np.inf, tendons.size_drape(slab.depth, slab.ribs[direction].shortest).value)
    stack = zip(drapes, (0, per_rib - 1), strict=True)
    ends = [scale(tendons.place_tendon(slab.depth, a, per_rib, place)[1], job.slab.rib_width) for a, place in stack]
    between = np.where(per_rib > 1, tendons.anchor_spacing / strand.anchor_height, np.inf)
    in_rib = np.minimum(np.minimum(*ends), between) * tendons.fit(slab.depth, per_rib)
    with_slab = np.where(slab.tendons[direction].pieces > 0, np.minimum(in_slab, in_rib), in_rib)
    return np.where(per_rib > 0, with_slab, in_slab)
