"""What the ribs and tendons of a plan add up to, for one slab or for many candidates at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, count, pairwise, takewhile
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from app.core.models import Mode
from app.slab.inputs import Slab, Strand
from app.slab.inputs.steel import STEEPEST_ANCHOR
from app.slab.shape import rib_lines
from app.slab.shape.outline import DIRECTIONS, ON_AN_EDGE, OTHER, SAME, Direction
from app.slab.shape.rectangles import Rectangle, SlabShape
from app.slab.shape.rib_lines import Runs, are_close, find_run
from app.slab.shape.section import Real
from app.slab.shape.tendons import SHORTEST_TENDON, compute_held_share


@dataclass(frozen=True)
class Tendons:
    """Parallel tendons. Lengths are in feet. `count` and `held` have a value for each design rectangle."""

    count: Real
    held: Real  # their count, with a short one as the share of a full force that it holds
    length: Real
    pieces: Real


@dataclass(frozen=True)
class SlabTendons(Tendons):
    room: Real  # the least width that an anchor has to itself


@dataclass(frozen=True)
class Ribs(Tendons):
    """Parallel ribs. What they share with tendons is for one tendon in each rib."""

    in_section: Real  # the ribs that count, in each rectangle
    in_all: Real  # with those that are too close to count
    spacing: Real  # S, in each rectangle
    longest: Real  # of those that count, in each rectangle
    shortest: Real  # of those that can hold a tendon
    widest_bay: Real
    trench_length: Real


@dataclass(frozen=True)
class Footprint:
    """The ribs in plan, with their laps and the thin earth that is dug out. Where two cross, the area counts once."""

    area: Real  # ft²
    share: Real  # of each design rectangle


@dataclass(frozen=True)
class Candidate:
    """A uniform slab has no `rib_depth`, and its `ribs` are those of its ribbed equivalent."""

    thickness: Real
    rib_depth: Real | None
    ribs: dict[Direction, Ribs]
    footprint: Footprint
    tendons: dict[Direction, SlabTendons]
    per_rib: dict[Direction, Real]  # tendons in each rib
    bars: dict[Mode, Real]  # in², in each rib, of the bars that the mode stretches

    @property
    def depth(self) -> Real:
        return self.thickness if self.rib_depth is None else self.rib_depth


def design_spacing(spacings: list[float]) -> float:
    """S for uneven ribs: the mean, or 0.85 of the largest where that is over 1.5 times the smallest. ACI §9.1."""
    uneven = round(max(spacings) / min(spacings), 9) > 1.5
    return 0.85 * max(spacings) if uneven else sum(spacings) / len(spacings)


class RibLines:
    """The lines of ribs that run one way, as each design rectangle sees them where it is weakest. Laps do not count."""

    def __init__(self, plan: SlabShape, direction: Direction, centers: Sequence[float], rib_width: float) -> None:
        self.centers, self.rib_width, self.axis = list(centers), rib_width, plan.grids[direction].axis
        self.carrying = rib_lines.trace_carrying_runs(self.axis, centers, rib_width)
        # For each rectangle, each of its different cross-sections: a station along it, and the lines that count there.
        self.sections: list[list[tuple[float, list[int]]]] = []
        self.in_all: list[int] = []
        self.spacings: list[float] = []
        self.widest_bay = max(after - at for at, after in pairwise(centers))
        for rectangle in plan.rectangles:
            low, high = plan.limits(rectangle, direction)
            carried = self._cut_sections(plan, rectangle, direction)
            self.sections.append([(station, self._thin_out(lines)) for station, lines in carried])
            counted = [[centers[line] for line in lines] for _, lines in self.sections[-1]]
            # Edge ribs count as on the edges, so that even ribs have S = W / (n − 1).
            bays = ([after - at for at, after in pairwise([low, *ribs[1:-1], high])] for ribs in counted)
            self.spacings.append(max(map(design_spacing, bays)))
            self.in_all.append(min(len(lines) for _, lines in carried))
            true_bays = (after - at for ribs in counted for at, after in pairwise(ribs))
            self.widest_bay = max([self.widest_bay, self.spacings[-1], *true_bays])

    def _cut_sections(
        self, plan: SlabShape, rectangle: Rectangle, direction: Direction
    ) -> list[tuple[float, list[int]]]:
        """Each set of ribs that a cut across the rectangle meets, with a station where it does."""
        (low, high), cells = plan.limits(rectangle, direction), rectangle[OTHER[direction]]
        inside = [line for line, at in enumerate(self.centers) if low + ON_AN_EDGE < at < high - ON_AN_EDGE]
        found = {}
        for start, end in pairwise(plan.grids[OTHER[direction]].lines[cells.start : cells.stop + 1].tolist()):
            station = (start + end) / 2
            lines = sorted({carrier for line in inside if (carrier := self._find_carrier(line, station)) is not None})
            found[tuple((line, find_run(self.carrying[line], station)) for line in lines)] = station, lines
        return list(found.values())

    def _find_carrier(self, line: int, station: float) -> int | None:
        """The line itself or, past a jog, the one that has taken over from it."""
        if find_run(self.carrying[line], station):
            return line
        at, lines = self.centers[line], range(len(self.centers))[:: self.axis.sense]
        beside = (other for other in lines if are_close(at, self.centers[other]))
        there = [other for other in beside if find_run(self.carrying[other], station)]
        return min(there, key=lambda other: round(abs(self.centers[other] - at), 3), default=None)

    def _thin_out(self, lines: Sequence[int]) -> list[int]:
        """Of ribs that are too close, only one counts. The two at the edges come first."""
        first, *others = lines[:: self.axis.sense]
        kept, at = [first], self.centers
        for line in others:
            if not are_close(at[line], at[kept[-1]]) and (
                line == others[-1] or not are_close(at[line], at[others[-1]])
            ):
                kept.append(line)
        return sorted(kept)


# One slab is checked on many soils, and its ribs add up to the same on each.
@lru_cache(maxsize=64)
def trace_rib_lines(plan: SlabShape, way: Direction, centers: tuple[float, ...], rib_width: float) -> RibLines:
    """Return the ribs on these center lines."""
    return RibLines(plan, way, centers, rib_width)


@lru_cache(maxsize=64)
def list_rib_options(
    plan: SlabShape, way: Direction, rib_width: float, widest: float, narrowest: float, pinned: tuple[float, ...] = ()
) -> list[RibLines]:
    """Return the fewest ribs with no bay over `widest`, then each greater number while a bay is `narrowest` or more.

    No rib is added that would leave a sliver. If a bay then stays over `widest`, those ribs are the one option.
    """
    axis = plan.grids[way].axis
    fixed = rib_lines.fix_ribs(axis, rib_width, pinned)
    layouts = (rib_lines.space_ribs(fixed, number, axis.sense) for number in count(len(fixed) + 1))

    def can_be_dug(centers: list[float]) -> bool:
        has_sliver = any(are_close(*pair) and not set(pair) <= set(fixed) for pair in pairwise(centers))
        return not has_sliver and len(centers) * rib_width / 12 < axis.breadth

    options: list[RibLines] = []
    for centers in chain([fixed], takewhile(can_be_dug, layouts)):
        if max(after - at for at, after in pairwise(centers)) > widest + SAME:
            continue
        lines = RibLines(plan, way, centers, rib_width)
        if options and lines.widest_bay < narrowest - SAME:
            break
        if lines.widest_bay <= widest + SAME:
            options.append(lines)
            if narrowest >= widest:
                break
    return options or [RibLines(plan, way, centers, rib_width)]


def measure_ribs(
    plan: SlabShape, lines: Mapping[Direction, RibLines], slab: Slab
) -> tuple[dict[Direction, Ribs], Footprint]:
    """Lap the ribs of both ways, and add up what they give the slab and what they take to build."""
    # Whatever the depth, the force is that of the steepest drape.
    turn = STEEPEST_ANCHOR if slab.rib_tendons and slab.rib_tendons.profile == "draped" else 0.0
    return _measure_pair(plan, lines["long"], lines["short"], slab.strand, turn)


# The plate check and the remedies size one plan many times.
@lru_cache(maxsize=256)
def _measure_pair(
    plan: SlabShape, long: RibLines, short: RibLines, strand: Strand, turn: float
) -> tuple[dict[Direction, Ribs], Footprint]:
    lines = dict(zip(DIRECTIONS, (long, short), strict=True))
    axes, centers = {way: each.axis for way, each in lines.items()}, {way: each.centers for way, each in lines.items()}
    dug = rib_lines.lap_runs(axes, centers, {way: each.carrying for way, each in lines.items()}, long.rib_width)
    ribs = {way: _sum_ribs(lines[way], _freeze(dug[way]), strand, turn) for way in DIRECTIONS}
    return ribs, _measure_footprint(plan, lines, dug)


def _freeze(runs: Runs) -> tuple[tuple[rib_lines.Run, ...], ...]:
    return tuple(map(tuple, runs))


# Only laps depend on the ribs of the other way, so sizing asks for the same sums many times.
@lru_cache(maxsize=512)
def _sum_ribs(lines: RibLines, dug: tuple[tuple[rib_lines.Run, ...], ...], strand: Strand, turn: float) -> Ribs:
    pieces = [(line, run) for line, runs in enumerate(dug) for run in runs]
    lengths = np.array([end - start for _, (start, end) in pieces])
    buried = [sum(rib_lines.find_buried_ends(run, lines.axis.runs(lines.centers[line]))) for line, run in pieces]
    shares = compute_held_share(strand, lengths, turn, 2 - np.array(buried))
    stressed = (lengths >= SHORTEST_TENDON) & (np.array(buried) < 2)
    place = {piece: index for index, piece in enumerate(pieces)}
    sections = [
        [[place[line, run] for line in counted if (run := find_run(dug[line], station))] for station, counted in cuts]
        for cuts in lines.sections
    ]

    def find_least(values: Real) -> Real:
        each = values.tolist()
        return np.array([min(sum(each[piece] for piece in cut) for cut in cuts) for cuts in sections], float)

    return Ribs(
        count=find_least(stressed),
        held=find_least(shares),
        length=lengths @ stressed,
        pieces=np.count_nonzero(stressed),
        in_section=find_least(np.ones(len(pieces))),
        in_all=np.array(lines.in_all),
        spacing=np.array(lines.spacings),
        longest=np.array([max(lengths[cut].max() for cut in cuts) for cuts in sections]),
        shortest=lengths.min(where=stressed, initial=lengths.max()),
        widest_bay=lines.widest_bay,
        trench_length=lengths.sum(),
    )


def _measure_footprint(
    plan: SlabShape, lines: Mapping[Direction, RibLines], dug: Mapping[Direction, Runs]
) -> Footprint:
    """The plan is cut along every face of a rib, and the cells that are dug are added up."""
    boxes = []  # each one's limits across the long ribs, then across the short
    for way, ribs in lines.items():
        half = ribs.rib_width / 24
        own = [(run, (at - half, at + half)) for at, runs in zip(ribs.centers, dug[way], strict=True) for run in runs]
        own += rib_lines.find_thin_earth(ribs.axis, ribs.centers, dug[way], ribs.rib_width)
        boxes += [(*across, *along) if way == "long" else (*along, *across) for along, across in own]
    limits, cuts, spans, bands = np.array(boxes), [], [], []
    for way, faces in zip(DIRECTIONS, (limits[:, :2], limits[:, 2:]), strict=True):
        grid = plan.grids[way].lines
        cuts.append(np.unique(np.concatenate([grid, faces.ravel()])))
        spans.append(np.searchsorted(cuts[-1], faces).tolist())
        middles = (cuts[-1][1:] + cuts[-1][:-1]) / 2
        bands.append(np.diff(cuts[-1]) * ((grid[:-1, None] < middles) & (middles < grid[1:, None])))
    is_dug = np.zeros((len(cuts[0]) - 1, len(cuts[1]) - 1))
    for rows, columns in zip(*spans, strict=True):
        is_dug[slice(*rows), slice(*columns)] = 1
    areas = bands[0] @ is_dug @ bands[1].T * plan.grids["long"].inside
    shares = [areas[each["long"], each["short"]].sum() / plan.measure_area(each) for each in plan.rectangles]
    return Footprint(areas.sum(), np.array(shares))


@lru_cache(maxsize=512)
def measure_tendons(plan: SlabShape, direction: Direction, positions: tuple[float, ...], strand: Strand) -> SlabTendons:
    """Add up the slab tendons on these lines. A line on an edge runs only where it has the slab on both sides."""
    grid, at = plan.grids[direction], np.array(positions, float)
    below, above = (np.searchsorted(grid.lines[1:-1], at + side * ON_AN_EDGE) for side in (-1, 1))
    cells = grid.inside[below] & grid.inside[above]
    # The length of the tendon that passes through each cell.
    lengths = _reach_back(cells, grid.cell_lengths) + _reach_back(cells[:, ::-1], grid.cell_lengths[::-1])[:, ::-1]
    lengths -= cells * grid.cell_lengths
    cells &= lengths >= SHORTEST_TENDON
    shares, counts, held = compute_held_share(strand, lengths), [], []
    for each in plan.rectangles:
        crossing, cell = (below >= each[direction].start) & (above < each[direction].stop), each[OTHER[direction]].start
        counts.append(np.count_nonzero(cells[crossing, cell]))
        held.append(shares[crossing, cell].sum())
    low, high = grid.axis.limits
    # Mirrored in the edges, a tendon has as much room as twice its distance from one.
    mirrored = [2 * low - positions[0], *positions, 2 * high - positions[-1]] if positions else [low, high]
    return SlabTendons(
        count=np.array(counts, float),
        held=np.array(held),
        length=(cells @ grid.cell_lengths).sum(),
        pieces=np.count_nonzero(cells) - np.count_nonzero(cells[:, 1:] & cells[:, :-1]),
        room=min(after - before for before, after in pairwise(mirrored)),
    )


def _reach_back(cells: NDArray[np.bool_], lengths: NDArray[np.float64]) -> Real:
    """From the far side of each cell back to where its row's run of cells began."""
    total = np.cumsum(cells * lengths, axis=1)
    return total - np.maximum.accumulate(total * ~cells, axis=1)


Sums = TypeVar("Sums", Ribs, SlabTendons, Footprint)


def stack_options(options: Sequence[Sums]) -> Sums:
    """Return the options as one, along a new last axis."""
    stacked = {name: np.array([getattr(option, name) for option in options]).T for name in vars(options[0])}
    return type(options[0])(**stacked)


def pick(options: Sums, index: Real) -> Sums:
    """Return the option, or the array of options, at this index of those that stand side by side."""
    return type(options)(**{name: values[..., index] for name, values in vars(options).items()})


def concrete_volume(plan: SlabShape, candidate: Candidate) -> Real:
    """Return the slab's volume with its ribs, in ft³."""
    return (plan.area * candidate.thickness + candidate.footprint.area * (candidate.depth - candidate.thickness)) / 12
