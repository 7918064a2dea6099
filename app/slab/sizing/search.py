"""The cheapest slab that passes, among all that the bounds allow.

A frame is a depth with a number of ribs each way. Given the frame, each direction's checks depend only on its own
tendons, in the slab and in the ribs, so the two directions are chosen apart. Without tendons, so are the top and the
bottom bars. Frames are tried from the cheapest up, until none that is left could win.
"""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np

from app.core.models import MODES
from app.core.working import Working
from app.slab.checks.evaluation import evaluate
from app.slab.checks.ledger import Limit
from app.slab.checks.ratio import find_mode
from app.slab.checks.reinforced import LEAST_BARS
from app.slab.shape.outline import DIRECTIONS
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import Real
from app.slab.sizing.costs import TakeOff, take_off, take_off_bars, take_off_frame, take_off_tendons
from app.slab.sizing.options import Choice, Options

# These bound the memory, which grows with the rectangles.
_TRIALS_AT_ONCE, _RECTANGLES_AT_FULL_SIZE = 48_000, 6
_FRAMES_PRICED_AT_ONCE = 20_000


@dataclass(frozen=True, order=True)
class Found:
    """Ordered as wanted: passing slabs by cost, then failing ones by how near they come."""

    excess: float  # the worst ratio, and 1 for any slab that passes
    cost: float
    choice: Choice

    @property
    def passes(self) -> bool:
        return self.excess <= 1


def search_options(options: Options, wanted: int = 1) -> list[Found]:
    """The best slab of each of the best few frames."""
    share = min(_RECTANGLES_AT_FULL_SIZE / len(options.job.plan.rectangles), 1)
    floors, at_once = _least_costs(options), max(int(share * _TRIALS_AT_ONCE) // options.trials_of_a_frame, 1)
    order, best = np.argsort(floors, kind="stable"), list[Found]()
    for start in range(0, len(order), at_once):
        if len(best) == wanted and best[-1].passes and best[-1].cost < floors[order[start]] - 1e-5:
            break
        best = sorted(best + _choose_steel(options, order[start : start + at_once], wanted))[:wanted]
    return best


def _with_all_steel(options: Options, frames: Real) -> Candidate:
    """Frames lie along the first axis, and each part of the steel along another."""
    parts: dict[str, Real] = {}
    for steel, names in options.steel.items():
        parts.update(zip(names, np.indices(options.count_choices(steel), sparse=True), strict=True))
    column = frames.reshape(-1, *[1] * len(names))
    return options.candidate(Choice(*np.unravel_index(column, options.frames))._replace(**parts))


def _find_steel(limit: Limit, post_tensioned: bool) -> str | None:
    """The steel that a limit depends on; None where it depends on the frame alone."""
    if post_tensioned:
        return limit.direction
    return find_mode(limit.mode) if limit.mode else LEAST_BARS.get(limit.name)


def _least_costs(options: Options) -> Real:
    """Of each frame with the cheapest steel, whether or not that passes."""
    job, frames, costs = options.job, np.arange(math.prod(options.frames))[:, None], []
    every = [np.arange(len(options.values[f"tendons_{way}"])) for way in DIRECTIONS]
    # The fewest in each rib cost least, and the cheapest count for the slab is the same in every frame.
    one_frame = options.candidate(Choice(tendons_long=every[0], tendons_short=every[1]))
    long, short = (take_off_tendons(one_frame, way).cost(job.request.prices).argmin() for way in DIRECTIONS)
    for start in range(0, len(frames), _FRAMES_PRICED_AT_ONCE):
        depth, ribs_long, ribs_short = np.unravel_index(frames[start : start + _FRAMES_PRICED_AT_ONCE], options.frames)
        slab = options.candidate(Choice(depth, ribs_long, ribs_short, long, short))
        costs.append(take_off(job, slab).cost(job.request.prices)[:, 0])
    return np.concatenate(costs)


def _choose_steel(options: Options, frames: Real, wanted: int) -> list[Found]:
    job, slab, prices = options.job, _with_all_steel(options, frames), options.job.request.prices
    evaluation, further = evaluate(job, slab, Working()), options.margins.further
    limits = [*evaluation.limits, *(further(evaluation) if further else [])]

    def worst(steel: str | None, shape: tuple[int, ...]) -> Real:
        """A row for each frame, and a column for each choice of the steel."""
        ratios = (limit.ratio for limit in limits if _find_steel(limit, job.slab.post_tensioned) == steel)
        return reduce(np.maximum, ratios, np.ones((len(frames), *shape))).reshape(len(frames), -1)

    added: dict[str, TakeOff] = {way: take_off_tendons(slab, way) for way in DIRECTIONS}
    added |= {mode: take_off_bars(job, slab, mode) for mode in MODES}
    fixed = [take_off_frame(job, slab), *(amounts for steel, amounts in added.items() if steel not in options.steel)]
    cost = reduce(np.add, (amounts.cost(prices) for amounts in fixed)).ravel()
    excess, chosen = worst(None, (1,) * (slab.footprint.area.ndim - 1))[:, 0], dict[str, Real]()
    for steel, parts in options.steel.items():
        shape = options.count_choices(steel)
        ratios, costs = worst(steel, shape), added[steel].cost(prices).reshape(len(frames), -1)
        nearest = ratios.min(axis=1, keepdims=True)
        # Rounded, so that conversion noise cannot break a tie one way in feet and the other in metres.
        costs = np.where(ratios <= nearest, costs, np.inf).round(6)
        chosen.update(zip(parts, np.unravel_index(costs.argmin(axis=1), shape), strict=True))
        excess, cost = np.maximum(excess, nearest[:, 0]), cost + costs.min(axis=1)
    choices = np.column_stack(
        np.broadcast_arrays(*Choice(*np.unravel_index(frames, options.frames))._replace(**chosen))
    )
    excess, cost = np.where(excess > 1, np.maximum(excess.round(9), 1 + 1e-9), 1), cost.round(5)
    ranked = np.lexsort((frames, cost, excess))[:wanted]
    return [Found(float(excess[row]), float(cost[row]), Choice(*choices[row].tolist())) for row in ranked]
