"""The tendons as they are ordered and stressed: their marks, live ends, cut lengths and elongations."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from app.plate.answer import PlanTendon
from app.report.foundation.lengths import round_to_tape, round_up_for_cutting, write_length, write_size
from app.report.slab_plan import SlabPlan
from app.slab.inputs import Strand
from app.slab.shape.layout import Tendon
from app.slab.shape.outline import Point
from app.slab.shape.tendons import ENDS, End, ProfilePoint, TendonDetail, count_live_ends, detail_tendon

COLUMNS = ["Mark", "No.", "Length", "Cut length", "Live ends", "Elongation", "Range"]
# An anchor within this many feet of an edge can be reached by a jack.
_REACH = 1.0


@dataclass(frozen=True)
class PlacedTendon:
    """One tendon, with its ends in the plan's own axes. With two live ends, `far` is the second."""

    live: Point
    far: Point
    in_rib: bool
    live_ends: int
    mark: str


@dataclass(frozen=True)
class Schedule:
    tendons: list[PlacedTendon]
    # How the tendons of each mark are cut and stressed.
    marks: dict[str, TendonDetail]
    # False for a slab that was only drawn, whose tendons are just forces.
    has_strand: bool

    @property
    def rows(self) -> list[list[str]]:
        """One row for each mark, under `COLUMNS`."""
        counts, rows = Counter(tendon.mark for tendon in self.tendons), []
        for mark, each in self.marks.items():
            cut, stretch, limits = "–", "–", "–"
            if self.has_strand:
                cut, stretch = write_length(round_up_for_cutting(each.cut_length)), write_size(each.elongation)
                limits = (
                    write_size(each.least_elongation).removesuffix('"') + f" to {write_size(each.greatest_elongation)}"
                )
            length, live = write_length(round_to_tape(each.length)), str(len(each.live_ends))
            rows.append([mark, str(counts[mark]), length, cut, live, stretch, limits])
        return rows


def schedule_tendons(plan: SlabPlan) -> Schedule:
    """Give every tendon a mark: S in the slab and B in a rib, numbered from the longest."""
    pieces = list(_detail_pieces(plan))
    # Stacked anchors make the tendons of one rib differ by an inch or two. All are cut to the longest.
    longest = {(ends, in_rib): detail for ends, in_rib, detail in sorted(pieces, key=lambda piece: piece[2].length)}

    def kind(in_rib: bool, detail: TendonDetail) -> tuple[bool, float, int]:
        return in_rib, -round_to_tape(detail.length), len(detail.live_ends)

    details = {kind(in_rib, each): each for (_, in_rib), each in sorted(longest.items(), key=lambda at: at[1].length)}
    numbers, marks = Counter[bool](), {}
    for each in sorted(details):
        numbers[each[0]] += 1
        marks[each] = f"{'B' if each[0] else 'S'}{numbers[each[0]]}"
    tendons = []
    for ends, in_rib, _ in pieces:
        detail = longest[ends, in_rib]
        live, far = plan.on_grid(ends if "start" in detail.live_ends else ends[::-1])
        tendons.append(PlacedTendon(live, far, in_rib, len(detail.live_ends), marks[kind(in_rib, detail)]))
    return Schedule(tendons, {mark: details[each] for each, mark in marks.items()}, plan.slab is not None)


def _detail_pieces(plan: SlabPlan) -> Iterator[tuple[tuple[Point, ...], bool, TendonDetail]]:
    """Each length of strand: its ends, whether it is in a rib, and the design's own detail wherever it has one."""
    holes = shapely.union_all([shapely.Polygon(opening) for opening in plan.openings])
    designed = plan.study.design.answer.layout.tendons if plan.slab and plan.study.design else []
    known = {_identify(tendon): tendon.detail for tendon in designed}
    strand = plan.slab.strand if plan.slab else Strand()
    for tendon in plan.members.tendons:
        line, in_rib = shapely.LineString([tendon.start, tendon.end]), plan.is_in_rib(tendon)
        is_cut = line.intersects(holes)
        if not is_cut and (detail := known.get(_identify(tendon))):
            yield (tendon.start, tendon.end), in_rib, detail
            continue
        # An opening cuts a tendon in two, as it does in the analysis.
        for piece in shapely.get_parts(line.difference(holes)) if is_cut else [line]:
            if not piece.is_empty:
                ends = tuple((x, y) for x, y in shapely.get_coordinates(piece)[[0, -1]].tolist())
                live_ends = _choose_live_ends(plan, ends, in_rib)
                yield ends, in_rib, detail_tendon(strand, _cut_profile(tendon, ends), live_ends)


def _identify(tendon: Tendon | PlanTendon) -> tuple[float, ...]:
    return tuple(round(value, 4) for value in (*tendon.start, *tendon.end, tendon.profile[0].depth))


def _cut_profile(tendon: Tendon | PlanTendon, ends: tuple[Point, ...]) -> list[ProfilePoint]:
    distances, depths = zip(*((point.distance, point.depth) for point in tendon.profile), strict=True)
    first, last = sorted(math.dist(tendon.start, end) for end in ends)
    stations = [first, *(at for at in distances if first + 1e-6 < at < last - 1e-6), last]
    return [ProfilePoint(distance=at - first, depth=float(np.interp(at, distances, depths))) for at in stations]


def _choose_live_ends(plan: SlabPlan, ends: tuple[Point, ...], in_rib: bool) -> list[End]:
    """A jack needs an outer edge. Rib and slab tendons are stressed from opposite sides, to keep their marks apart."""
    outer = shapely.LinearRing(plan.members.outline)
    order = sorted(zip(ENDS, plan.on_grid(ends), ends, strict=True), key=lambda end: round(sum(end[1]), 6))
    order = order if in_rib else order[::-1]
    free = [name for name, _, at in order if outer.distance(shapely.Point(at)) <= _REACH] or [order[0][0]]
    return free[: max(int(count_live_ends(math.dist(*ends), len(free))), 1)]
