"""Where a designer runs ribs: under every edge and on through inside corners, in even bays, and lapped at small jogs.

A line is a position across the slab. A run is a stretch of it that is dug. All are in feet, but for the ribs' width.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from app.slab.shape.outline import DIRECTIONS, OTHER, SAME, Axis, Direction

LEAST_BAY = 4.0  # closer lines of ribs count as one
LEAST_LAP = 4.0  # a lap passes the cross rib at the jog, and ends at the next
THINNEST_EARTH = 2.0  # less than this will not stand between two trenches

Run = tuple[float, float]
Runs = list[list[Run]]  # of each line


def are_close(one: float, other: float) -> bool:
    """Whether two lines of ribs count as one."""
    return abs(one - other) < LEAST_BAY - SAME


def find_run(runs: Sequence[Run], station: float) -> Run | None:
    """Return the run that reaches this place along its line, if any does."""
    return next((run for run in runs if run[0] - SAME <= station <= run[1] + SAME), None)


def share_runs(one: Sequence[Run], other: Sequence[Run]) -> list[Run]:
    """Return the stretches that two lines have in common."""
    shared = ((max(a[0], b[0]), min(a[1], b[1])) for a in one for b in other)
    return [(start, end) for start, end in shared if end - start > SAME]


def fix_ribs(axis: Axis, rib_width: float, pinned: Sequence[float] = ()) -> list[float]:
    """Return the lines that sizing cannot move: one under each edge, and those that the caller pins."""
    lines = sorted([*axis.edge_ribs(rib_width), *axis.flush_ribs(pinned, rib_width)])
    return [at for before, at in pairwise([-math.inf, *lines]) if at - before > SAME]


def space_ribs(fixed: Sequence[float], count: int, sense: int) -> list[float]:
    """Add lines to the fixed ones until there are `count`, each in the widest bay that it leaves no sliver in."""
    gaps = [end - start for start, end in pairwise(fixed)]
    bays = _share_bays(fixed, gaps, count - len(fixed), sense) if len(gaps) > 1 else [max(count - 1, 1)] * len(gaps)
    between = zip(fixed, gaps, bays, strict=False)
    return [*(start + gap * bay / parts for start, gap, parts in between for bay in range(parts)), fixed[-1]]


def _share_bays(fixed: Sequence[float], gaps: Sequence[float], added: int, sense: int) -> list[int]:
    """Return how many bays each gap between the fixed lines is cut into."""
    # Where a line stops at a jog, the bay beside it reaches to the line that takes over.
    behind = [max(at - other for other in fixed if are_close(at, other)) for at in fixed]
    ahead = [max(other - at for other in fixed if are_close(at, other)) for at in fixed]
    bays = [1] * len(gaps)

    def rank(gap: int) -> tuple[bool, float]:
        jogs, width = (behind[gap], ahead[gap + 1]), gaps[gap] / bays[gap]
        if are_close(0, gaps[gap] / (bays[gap] + 1)):
            return False, round(width, 6)
        return True, round(width + (sum(jogs) if bays[gap] == 1 else max(jogs)), 6)

    for _ in range(added):
        bays[max(range(len(gaps))[::sense], key=rank)] += 1
    return bays


def find_edges_over(axis: Axis, centers: Sequence[float], rib_width: float) -> dict[int, list[Run]]:
    """Return the stretches of the slab's edge that lie over each line. A line under no edge is left out."""
    found: dict[int, list[Run]] = {}
    for position, side, run in axis.edge_runs if centers else ():
        line = min(range(len(centers)), key=lambda line: abs(centers[line] - position - side * rib_width / 24))
        if SAME < (centers[line] - position) * side <= rib_width / 12 + SAME:
            found.setdefault(line, []).append(run)
    return found


def find_slivers(axis: Axis, centers: Sequence[float], rib_width: float) -> list[tuple[float, float]]:
    """Return each pair of neighbouring lines that are too close, other than the two edges of a jog."""
    close = [(line, at, after) for line, (at, after) in enumerate(pairwise(centers)) if are_close(at, after)]
    edges = find_edges_over(axis, centers, rib_width) if close else {}
    return [(at, after) for line, at, after in close if not (line in edges and line + 1 in edges)]


def trace_carrying_runs(axis: Axis, centers: Sequence[float], rib_width: float) -> Runs:
    """Return where each line is the rib that counts. That is right across the slab, except at a small jog.

    There each line keeps its own edges, and runs on from them until it comes beside another.
    """
    runs = [axis.runs(center) for center in centers]
    if not any(are_close(at, after) for at, after in pairwise(centers)):
        return runs
    edges = find_edges_over(axis, centers, rib_width)
    beside = {line: [o for o in edges if o != line and are_close(centers[o], centers[line])] for line in edges}
    jogged = [line for line in sorted(edges)[:: axis.sense] if beside[line]]
    jogged.sort(key=lambda line: -round(sum(end - start for start, end in edges[line]), 3))
    stations = sorted({along for along, _ in axis.corners} | {end for i in jogged for run in runs[i] for end in run})
    cells = [(start, end) for start, end in pairwise(stations) if end - start > SAME]
    room = {line: _find_cells(cells, _find_room(axis, centers[line], rib_width)) for line in jogged}
    kept = {line: _find_cells(cells, edges[line]) & room[line] for line in jogged}

    def find_free(line: int) -> set[int]:
        return room[line].difference(kept[line], *(kept[other] for other in beside[line]))

    for line in jogged:
        while onward := {cell for cell in find_free(line) if {cell - 1, cell + 1} & kept[line]}:
            kept[line] |= onward
    # What is left lies beyond a notch, or past a jog that the line has already lapped.
    for line in jogged:
        kept[line] |= find_free(line)
        runs[line] = _join_runs([cells[cell] for cell in kept[line]])
    return runs


def lap_runs(
    axes: Mapping[Direction, Axis],
    centers: Mapping[Direction, Sequence[float]],
    carrying: Mapping[Direction, Runs],
    rib_width: float,
) -> dict[Direction, Runs]:
    """Return the runs as they are dug: each that stops at a jog goes on to a cross rib, beside the next line."""
    dug = {}
    for way in DIRECTIONS:
        axis, lines, runs = axes[way], centers[way], list(carrying[way])
        cross = list(zip(centers[OTHER[way]], carrying[OTHER[way]], strict=True))
        close = {line + step for line, pair in enumerate(pairwise(lines)) if are_close(*pair) for step in (0, 1)}
        for line in sorted(close)[:: axis.sense]:
            at, right_across = lines[line], axis.runs(lines[line])
            if runs[line] == right_across:
                continue
            room = _find_room(axis, at, rib_width)
            beside = [run for other in close - {line} if are_close(at, lines[other]) for run in runs[other]]
            crossing = [position for position, own in cross if find_run(own, at)]
            lapped = _join_runs([_lap_run(run, room, beside, crossing, rib_width / 24) for run in runs[line]])
            sense = axes[OTHER[way]].sense
            runs[line] = _join_runs([_reach_an_edge(run, room, right_across, sense) for run in lapped])
        dug[way] = runs
    return dug


def find_buried_ends(run: Run, right_across: Sequence[Run]) -> tuple[bool, bool]:
    """Return whether a run's start and its end are inside the slab, where no jack can reach."""
    start, end = find_run(right_across, sum(run) / 2) or run
    return run[0] - start > SAME, end - run[1] > SAME


def find_thin_earth(axis: Axis, centers: Sequence[float], runs: Runs, rib_width: float) -> Iterator[tuple[Run, Run]]:
    """Yield each wall of earth between two trenches that is too thin to stand, as its extent along and across."""
    half = rib_width / 24
    if all(after - at - 2 * half >= THINNEST_EARTH for at, after in pairwise(centers)):
        return
    for one, other in combinations(range(len(centers)), 2):
        faces = centers[one] + half, centers[other] - half
        if SAME < faces[1] - faces[0] < THINNEST_EARTH - SAME:
            shared = share_runs(runs[one], runs[other])
            for across in (*faces, sum(faces) / 2) if shared else ():
                shared = share_runs(shared, axis.runs(across))
            yield from ((along, faces) for along in shared)


def _find_room(axis: Axis, center: float, rib_width: float) -> list[Run]:
    """Where a rib on this line would be inside the slab for its whole width."""
    room = axis.runs(center)
    for position, _, (start, end) in axis.edge_runs:
        if abs(position - center) < rib_width / 24 - SAME:
            room = share_runs(room, [(-math.inf, start), (end, math.inf)])
    return room


def _find_cells(cells: Sequence[Run], runs: Sequence[Run]) -> set[int]:
    return {index for index, cell in enumerate(cells) if any(start < sum(cell) / 2 < end for start, end in runs)}


def _join_runs(runs: Sequence[Run]) -> list[Run]:
    joined: list[Run] = []
    for start, end in sorted(runs):
        if joined and start <= joined[-1][1] + 2 * SAME:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined


def _lap_run(run: Run, room: Sequence[Run], beside: Sequence[Run], crossing: Sequence[float], half: float) -> Run:
    ends = []
    for end, limit, outward in zip(run, find_run(room, sum(run) / 2) or run, (-1, 1), strict=True):
        # One lap is enough: where the other line already comes back past this end, this one stops at the first rib.
        is_lapped = any(find_run([other], end) and find_run([other], end - outward * LEAST_LAP) for other in beside)
        least = 0 if is_lapped else LEAST_LAP
        far_faces = [at + outward * half for at in crossing if (at - end) * outward + half >= least - SAME]
        ends.append(outward * min(outward * stop for stop in (limit, *far_faces)))
    return ends[0], ends[1]


def _reach_an_edge(run: Run, room: Sequence[Run], right_across: Sequence[Run], sense: int) -> Run:
    """A jack needs an edge, so a rib that is buried at both ends runs on to the nearer one."""
    if not all(find_buried_ends(run, right_across)):
        return run
    start, end = find_run(room, sum(run) / 2) or run
    onward = [each for each in ((start, run[1]), (run[0], end)) if not all(find_buried_ends(each, right_across))]
    return min(onward[::sense], key=lambda each: round(each[1] - each[0], 3), default=run)
