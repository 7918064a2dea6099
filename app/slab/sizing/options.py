"""Every slab that sizing may choose from."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from app.core.errors import InputError
from app.core.units import INCHES
from app.slab.checks.evaluation import Evaluation
from app.slab.checks.ledger import Limit
from app.slab.inputs import MOST_RIBS, MOST_TENDONS, Slab
from app.slab.inputs.bars import FACES, list_bar_options
from app.slab.job import Job
from app.slab.shape.outline import DIRECTIONS, SAME, TENDON_INSET, Direction
from app.slab.shape.ribs_and_tendons import (
    Candidate,
    RibLines,
    list_rib_options,
    measure_ribs,
    measure_tendons,
    pick,
    stack_options,
)
from app.slab.shape.section import Real

MOST_TRIALS = 30_000_000  # frames × choices of tendons × rectangles, should nothing pass
_SAMPLED = {"depth": 7, "ribs": 3, "tendons": 9, "rib_tendons": 5}
_AREAS = {f"{face}_area": mode for mode, face in FACES.items()}


class Choice(NamedTuple):
    """A position in each list of options; or arrays of them."""

    depth: Real = 0
    ribs_long: Real = 0
    ribs_short: Real = 0
    tendons_long: Real = 0
    tendons_short: Real = 0
    rib_tendons_long: Real = 0
    rib_tendons_short: Real = 0
    top_area: Real = 0
    bottom_area: Real = 0


@dataclass(frozen=True)
class Margins:
    """What a further analysis asks of the sizing, beyond the equations."""

    # Limits of its own, for the same candidates. One with a direction may depend only on that direction's tendons.
    further: Callable[[Evaluation], list[Limit]] | None = None


NO_MARGINS = Margins()


class Options:
    """Every value that each part may take. What the slab gives is its only option.

    With `sample_near`, only a few of each are kept: the ends, some between, and that slab's own.
    """

    def __init__(self, job: Job, margins: Margins = NO_MARGINS, sample_near: Slab | None = None) -> None:
        self.job, self.margins = job, margins
        self.depth_field = job.slab.depth_field
        ribs = {way: {len(lines.centers): lines for lines in _rib_options(job, way)} for way in DIRECTIONS}
        self.values: dict[str, list[Any]] = {"depth": _list_depths(job)}
        self.values |= {f"ribs_{way}": list(ribs[way]) for way in DIRECTIONS}
        self.values |= {f"tendons_{way}": _tendon_counts(job, way) for way in DIRECTIONS}
        self.values |= {f"rib_tendons_{way}": _rib_tendon_counts(job, way) for way in DIRECTIONS}
        for part, values in self.values.items():
            name = self.depth_field if part == "depth" else part
            if sample_near and name in job.to_size:
                values[:] = _sample(
                    values, _SAMPLED[part.rpartition("_")[0] or part], read_sized_value(sample_near, name)
                )
        self._bars = (
            list_bar_options(job.slab.rib_width, job.request.round_millimetres) if _AREAS.keys() & job.to_size else {}
        )
        for name in _AREAS:
            self.values[name] = list(self._bars) if name in job.to_size else [read_sized_value(job.slab, name)]
        # Given the frame, each of these is chosen apart: the tendons of a direction, or the bars of a mode.
        self.steel: dict[str, tuple[str, ...]] = {mode: (name,) for name, mode in _AREAS.items()}
        if job.slab.post_tensioned:
            self.steel = {way: (f"rib_tendons_{way}", f"tendons_{way}") for way in DIRECTIONS}
        self.frames = tuple(len(self.values[part]) for part in Choice._fields[:3])
        self.trials_of_a_frame = sum(math.prod(self.count_choices(steel)) for steel in self.steel)
        self.trials = math.prod(self.frames) * self.trials_of_a_frame * len(job.plan.rectangles)
        if self.trials > MOST_TRIALS:
            many = f"Sizing this slab could take {self.trials:,} trials, and the limit is {MOST_TRIALS:,}"
            raise InputError("bounds", f"{many}. Narrow the bounds, take larger steps, or give the ribs.")
        # Laps tie the two ways together, so ribs are measured for each pair of counts.
        pairs = product(*([ribs[way][count] for count in self.values[f"ribs_{way}"]] for way in DIRECTIONS))
        measured = [measure_ribs(job.plan, dict(zip(DIRECTIONS, pair, strict=True)), job.slab) for pair in pairs]
        self._footprints = stack_options([footprint for _, footprint in measured])
        self._ribs, self._tendons = {}, {}
        for way in DIRECTIONS:
            self._ribs[way] = stack_options([both[way] for both, _ in measured])
            given, axis = job.slab.tendon_lines(way), job.plan.grids[way].axis
            lines = map(axis.even_tendons, self.values[f"tendons_{way}"]) if given is None else [given]
            tendons = [measure_tendons(job.plan, way, tuple(at), job.slab.strand) for at in lines]
            self._tendons[way] = stack_options(tendons)

    def count_choices(self, steel: str) -> tuple[int, ...]:
        """Return how many options there are for each part of one direction's tendons, or one mode's bars."""
        return tuple(len(self.values[part]) for part in self.steel[steel])

    def _chosen(self, choice: Choice, part: str) -> Real:
        return np.array(self.values[part])[getattr(choice, part)]

    def candidate(self, choice: Choice) -> Candidate:
        depth, slab = self._chosen(choice, "depth"), self.job.slab
        tendons = {"long": choice.tendons_long, "short": choice.tendons_short}
        pair = choice.ribs_long * self.frames[2] + choice.ribs_short
        return Candidate(
            slab.thickness if slab.ribbed else depth,
            depth if slab.ribbed else None,
            {way: pick(self._ribs[way], pair) for way in DIRECTIONS},
            pick(self._footprints, pair),
            {way: pick(self._tendons[way], tendons[way]) for way in DIRECTIONS},
            {way: self._chosen(choice, f"rib_tendons_{way}") for way in DIRECTIONS},
            {mode: self._chosen(choice, name) for name, mode in _AREAS.items()},
        )

    def slab(self, choice: Choice) -> Slab:
        slab, chosen = self.job.slab, {part: self._chosen(choice, part).item() for part in Choice._fields}
        chosen[self.depth_field] = chosen["depth"]
        sized = {name: chosen[name] for name in self.job.to_size if name in type(slab).model_fields}
        if slab.rib_tendons:
            counts = {f"per_rib_{way}": chosen[f"rib_tendons_{way}"] for way in DIRECTIONS}
            sized["rib_tendons"] = slab.rib_tendons.model_copy(update=counts)
        if slab.rib_bars:
            areas = {name: chosen[name] for name in _AREAS if name in self.job.to_size}
            bars = {FACES[_AREAS[name]]: self._bars[area] for name, area in areas.items()}
            sized["rib_bars"] = slab.rib_bars.model_copy(update=areas | bars)
        return self.job.fill_in_stirrups(slab.model_copy(update=sized))


def find_sized_path(name: str) -> str:
    """Return a sized field's dotted path within the slab."""
    return f"rib_bars.{name}" if name in _AREAS else name.replace("rib_tendons_", "rib_tendons.per_rib_")


def read_sized_value(slab: Slab, name: str) -> float:
    """Return the value of a sized field, by its name in the job."""
    if name in _AREAS:
        return slab.rib_bars.find_area(_AREAS[name]) if slab.rib_bars else 0.0
    counts = {f"rib_tendons_{way}": slab.tendons_per_rib(way) for way in DIRECTIONS}
    return float(counts[name] if name in counts else getattr(slab, name))


def _sample(values: Sequence[float], count: int, own: float) -> list[float]:
    """Closer together at the low end, where one step matters most."""
    spread = np.geomspace(values[0] + 1, values[-1] + 1, count) - 1
    return sorted({min(values, key=lambda value: abs(value - near)) for near in (*spread, own)})


def _list_depths(job: Job) -> list[float]:
    slab = job.slab
    if slab.depth:
        return [float(slab.depth)]
    least, most, step = job.request.bounds.depth_range(slab.ribbed)
    if not slab.ribbed:
        least = max(least, (slab.tendon_depth or 0) + 1)
    elif slab.rib_tendons and any(map(slab.tendons_per_rib, DIRECTIONS)):
        least = max(least, slab.rib_tendons.shallowest_rib)
    if slab.stirrups:
        least = max(least, slab.shallowest_cage)
    least = max(least, (slab.thickness or 0) + SAME)
    depths = step * np.arange(math.ceil(least / step - 1e-9), math.floor(most / step + 1e-9) + 1)
    if not depths.size:
        between = f"{INCHES.show(least)}, the least that the bounds and this slab allow, and {INCHES.show(most)}"
        raise InputError(
            f"bounds.max_{slab.depth_field}", f"No multiple of {INCHES.show(step)} lies between {between}."
        )
    return [float(depth) for depth in np.clip(depths, least, most)]


def _rib_options(job: Job, direction: Direction) -> list[RibLines]:
    if given := job.trace_ribs(direction):
        return [given]
    bounds, width, breadth = job.request.bounds, job.slab.rib_width, job.plan.grids[direction].axis.breadth
    widest = min(bounds.max_rib_spacing, job.rules.widest_bay)
    pinned = tuple(job.slab.members(direction).pinned_ribs or ())
    options = list_rib_options(job.plan, direction, width, widest, bounds.min_rib_spacing, pinned)
    options = [at for at in options if len(at.centers) <= MOST_RIBS and len(at.centers) * width / 12 < breadth]
    if not options:
        raise InputError("bounds.max_rib_spacing", "This needs more ribs than the slab can hold: allow wider bays.")
    return options


def _tendon_counts(job: Job, direction: Direction) -> list[int]:
    if (given := job.slab.tendon_lines(direction)) is not None:
        return [len(given)]
    bounds, between = job.request.bounds, job.plan.grids[direction].axis.breadth - 2 * TENDON_INSET
    fewest = math.ceil(between / bounds.max_tendon_spacing - 1e-9) + 1
    most = max(math.floor(between / bounds.min_tendon_spacing + 1e-9) + 1, fewest)
    if fewest > MOST_TENDONS:
        raise InputError("bounds.max_tendon_spacing", f"This needs over {MOST_TENDONS} tendons: allow a wider spacing.")
    return list(range(fewest, min(most, MOST_TENDONS) + 1))


def _rib_tendon_counts(job: Job, direction: Direction) -> list[int]:
    if f"rib_tendons_{direction}" in job.to_size:
        return list(range(job.request.bounds.max_rib_tendons + 1))
    return [job.slab.tendons_per_rib(direction)]
