"""Quantities and their cost."""

from dataclasses import dataclass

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


def frame_of(job: Job, slab: Candidate) -> TakeOff:
    """Everything but the tendons."""
    ribs, bars = sum(slab.ribs[way].trench_length for way in DIRECTIONS if job.slab.ribbed), job.slab.rib_bars
    steel = _STEEL * (bars.top_area + bars.bottom_area) if bars else 0.0
    return TakeOff(concrete_volume(job.plan, slab) / 27, ribs, bar_weight=steel * ribs)


def tendons_of(slab: Candidate, direction: Direction) -> TakeOff:
    in_slab, ribs, per_rib = slab.tendons[direction], slab.ribs[direction], slab.per_rib[direction]
    return TakeOff(strand_length=in_slab.length + per_rib * ribs.length, tendons=in_slab.pieces + per_rib * ribs.pieces)


def take_off(job: Job, slab: Candidate) -> TakeOff:
    parts = [frame_of(job, slab), *(tendons_of(slab, direction) for direction in DIRECTIONS)]
    return TakeOff(**{name: sum(getattr(part, name) for part in parts) for name in vars(parts[0])})
