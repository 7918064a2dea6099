"""Where every rib and tendon of a slab lies. Plate analysis, figures and drawings all start from this."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress
from typing import Annotated, Any

from pydantic import Field

from app.core.errors import InputError
from app.core.models import Model
from app.core.units import FEET, INCHES, POUNDS, Feet
from app.slab.inputs import Slab, Strand
from app.slab.shape import rib_lines
from app.slab.shape.outline import DIRECTIONS, SAME, Direction
from app.slab.shape.prestress import rib_tendon_depth
from app.slab.shape.tendons import ENDS, End, TendonDetail, compute_held_force, count_live_ends, detail_tendon
from app.slab.shape.tendons import ProfilePoint as ProfilePoint

_CHORDS_IN_A_DRAPE = 8


class Rib(Model):
    direction: Direction = Field(description="The way that it runs.")
    start: tuple[Feet, Feet] = Field(description="One end of its center line.")
    end: tuple[Feet, Feet] = Field(description="The other end.")
    width: Annotated[float, INCHES("Its width.")]
    depth: Annotated[float, INCHES("From the top of the slab to its bottom.")]
    position: Annotated[float | None, FEET("Its line, as in the slab's rib positions; null for a rib on no line.")] = (
        None
    )
    buried: list[End] = Field([], description="The ends that stop inside the slab, where it laps another at a jog.")


class Infill(Model):
    """Earth between two trenches that is too thin to stand. It is dug out, and cast with the ribs."""

    corners: list[tuple[Feet, Feet]] = Field(description="Two opposite corners.")
    depth: Annotated[float, INCHES("From the top of the slab to its bottom.")]


class Tendon(Model):
    direction: Direction = Field(description="The way that it runs.")
    start: tuple[Feet, Feet] = Field(description="One anchor.")
    end: tuple[Feet, Feet] = Field(description="The other anchor.")
    in_rib: bool = Field(description="Whether it is in a rib. Tendons that share a rib are each listed.")
    force: Annotated[float, POUNDS("What it holds, after every loss but subgrade friction.")]
    profile: list[ProfilePoint] = Field(description="From anchor to anchor, straight between points.")
    buried: list[End] = Field([], description="The dead ends that are inside the slab, in a lap.")
    detail: TendonDetail | None = Field(None, description="How it is cut and stressed; null in an older stored run.")


class Layout(Model):
    outline: list[tuple[Feet, Feet]] = Field(description="The corners, in order.")
    thickness: Annotated[float, INCHES("Between the ribs, or of a uniform slab.")]
    ribs: list[Rib] = Field(description="Each straight rib; ribs overlap where they cross.")
    tendons: list[Tendon] = Field(description="Each tendon.")
    infill: list[Infill] = Field([], description="Where two trenches are dug as one.")


def layout(slab: Slab) -> Layout:
    """Lay out a slab. One that says nothing of ribs is uniform, and one that says nothing of tendons has none."""
    if slab.thickness is None:
        raise InputError("slab.thickness", "The thickness is needed here. A slab design can size it.")
    ribs, infill = _lay_ribs(slab) if slab.ribbed else ([], [])
    depth = slab.tendon_depth or slab.thickness / 2
    tendons = [tendon for direction in DIRECTIONS for tendon in _lay_slab_tendons(slab, direction, depth)]
    tendons += [tendon for rib in ribs for tendon in lay_rib_tendons(rib, slab)]
    return Layout(outline=slab.corners, thickness=slab.thickness, ribs=ribs, tendons=tendons, infill=infill)


def _lay_ribs(slab: Slab) -> tuple[list[Rib], list[Infill]]:
    axes, centers, width = {way: slab.axis(way) for way in DIRECTIONS}, {}, slab.rib_width
    for way in DIRECTIONS:
        if (lines := slab.rib_lines(way)) is None or slab.rib_depth is None:
            missing = f"ribs_{way}" if lines is None else "rib_depth"
            raise InputError(f"slab.{missing}", "A ribbed slab needs this here. A slab design can size it.")
        centers[way], depth = lines, slab.rib_depth
    carrying = {way: rib_lines.trace_carrying_runs(axes[way], centers[way], width) for way in DIRECTIONS}
    ribs, infill = [], []
    for way, dug in rib_lines.lap_runs(axes, centers, carrying, width).items():
        axis = axes[way]
        for at, runs in zip(centers[way], dug, strict=True):
            for run in runs:
                start, end = (axis.point(along, at) for along in run)
                buried = list(compress(ENDS, rib_lines.find_buried_ends(run, axis.runs(at))))
                ribs.append(
                    Rib(direction=way, start=start, end=end, width=width, depth=depth, position=at, buried=buried)
                )
        for along, across in rib_lines.find_thin_earth(axis, centers[way], dug, width):
            infill.append(Infill(corners=list(map(axis.point, along, across)), depth=depth))
    return ribs, infill


def _lay_slab_tendons(slab: Slab, direction: Direction, depth: float) -> Iterator[Tendon]:
    axis = slab.axis(direction)
    for line in slab.tendon_lines(direction) or []:
        for start, end in axis.runs(line):
            if stressed := _stress_straight_tendon(slab.strand, end - start, depth):
                ends = {"start": axis.point(start, line), "end": axis.point(end, line)}
                yield Tendon(direction=direction, in_rib=False, buried=[], **ends, **stressed)


def lay_rib_tendons(rib: Rib, slab: Slab) -> list[Tendon]:
    """Lay one rib's tendons, from the first in the stack to the last. A rib too short to stress has none."""
    tendons, length, found = slab.rib_tendons, math.dist(rib.start, rib.end), []
    free = [end for end in ENDS if end not in rib.buried]
    if tendons is None or not (live_ends := free[: count_live_ends(length, len(free))]):
        return []
    chords, count = _CHORDS_IN_A_DRAPE if tendons.profile == "draped" else 0, slab.tendons_per_rib(rib.direction)
    drape = float(tendons.size_drape(rib.depth, length).value)
    near = [drape * chord / _CHORDS_IN_A_DRAPE for chord in range(chords + 1)]
    # Where the two drapes meet, their middle point is listed once.
    stations = near + [length - at for at in reversed(near) if length - at > near[-1] + SAME]
    for place in range(count):
        low, anchor = map(float, tendons.place_tendon(rib.depth, drape, count, place))
        profile = [
            ProfilePoint(distance=at, depth=rib_tendon_depth(low, anchor, min(at, length - at), drape))
            for at in stations
        ]
        stressed = _stress_tendon(slab.strand, profile, live_ends)
        found.append(
            Tendon(direction=rib.direction, start=rib.start, end=rib.end, in_rib=True, buried=rib.buried, **stressed)
        )
    return found


# Most of a slab's tendons are alike.
@lru_cache(maxsize=8)
def _stress_straight_tendon(strand: Strand, length: float, depth: float) -> dict[str, Any] | None:
    """Slab tendons are jacked from the side opposite to the ribs', which keeps their marks apart on the plan."""
    live_ends = ENDS[2 - count_live_ends(length) :]
    profile = [ProfilePoint(distance=0, depth=depth), ProfilePoint(distance=length, depth=depth)]
    return _stress_tendon(strand, profile, live_ends) if live_ends else None


def _stress_tendon(strand: Strand, profile: list[ProfilePoint], live_ends: Sequence[End]) -> dict[str, Any]:
    """Those of a tendon's fields that follow from its profile."""
    detail = detail_tendon(strand, profile, live_ends)
    return {"profile": profile, "detail": detail, "force": compute_held_force(strand, detail.anchored_force)}
