"""Quantities and their cost."""

from dataclasses import dataclass

from app.core.models import MODES, Mode
from app.slab.inputs import RibBars
from app.slab.inputs.bars import EARTH_COVER
from app.slab.job import Job
from app.slab.request import Prices
from app.slab.shape.outline import DIRECTIONS, Direction
from app.slab.shape.ribs_and_tendons import Candidate, concrete_volume
from app.slab.shape.section import Real

_STEEL = 490 / 144  # lb in a foot of bar of 1 in²


@dataclass(frozen=True)
class TakeOff:
    """In yd³, ft and lb. Strand is measured in plan, from anchor to anchor."""

    concrete_volume: Real = 0.0
    rib_length: Real = 0.0
    strand_length: Real = 0.0
    tendons: Real = 0.0
    bar_weight: Real = 0.0

    def cost(self, prices: Prices) -> Real:
        frame = self.concrete_volume * prices.concrete + self.rib_length * prices.trench + self.bar_weight * prices.bars
        return frame + self.strand_length * prices.strand + self.tendons * prices.tendon


def take_off_frame(job: Job, slab: Candidate) -> TakeOff:
    """Take off everything but the tendons and the bars along the ribs."""
    ribs, steel = _measure_trenches(job, slab), 0.0
    if (mesh := job.slab.slab_bars) and mesh.spacing:
        steel = 2 * job.plan.area * mesh.bar_area * 12 / mesh.spacing
    if stirrups := job.slab.stirrups:
        bars = job.slab.rib_bars or RibBars()
        height, across = slab.depth - bars.top_depth - bars.bottom_height, job.slab.rib_width - 2 * EARTH_COVER
        # It goes around the bars, which adds about an inch to each side.
        length = stirrups.legs * (height + 1) + 2 * (across + 1)
        steel = steel + ribs * length * stirrups.bar_area / job.space_stirrups(slab.depth)
    return TakeOff(concrete_volume(job.plan, slab) / 27, ribs, bar_weight=_STEEL * steel)


def take_off_bars(job: Job, slab: Candidate, mode: Mode) -> TakeOff:
    """Take off the bars along the ribs that this mode stretches."""
    return TakeOff(bar_weight=_STEEL * slab.bars[mode] * _measure_trenches(job, slab))


def _measure_trenches(job: Job, slab: Candidate) -> Real:
    return sum(slab.ribs[way].trench_length for way in DIRECTIONS if job.slab.ribbed)


def take_off_tendons(slab: Candidate, direction: Direction) -> TakeOff:
    """Take off one direction's tendons, in the slab and in the ribs."""
    in_slab, ribs, per_rib = slab.tendons[direction], slab.ribs[direction], slab.per_rib[direction]
    return TakeOff(strand_length=in_slab.length + per_rib * ribs.length, tendons=in_slab.pieces + per_rib * ribs.pieces)


def take_off(job: Job, slab: Candidate) -> TakeOff:
    """Add up a slab's concrete, trenches, tendons and bars."""
    parts = [take_off_frame(job, slab), *(take_off_tendons(slab, direction) for direction in DIRECTIONS)]
    parts += [take_off_bars(job, slab, mode) for mode in MODES]
    return TakeOff(**{name: sum(getattr(part, name) for part in parts) for name in vars(parts[0])})
