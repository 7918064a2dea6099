"""The ribs and tendons that a slab gives by count or position, laid on its true outline. Feet."""

import math
from typing import Any, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray

from app.core.errors import InputError
from app.plate.fem.geometry import Polygons
from app.plate.fem.quadrature import Floats
from app.plate.model.drawing import SHORTEST, AnalysisSlab, RibSize
from app.plate.model.squaring import is_rectilinear
from app.slab.inputs import Slab
from app.slab.shape.layout import Layout, Rib, Tendon, lay_rib_tendons, layout
from app.slab.shape.outline import DIRECTIONS, Axis, Point

Member = TypeVar("Member", Rib, Tendon)
# In radians: a turn under the first is no corner at all, and one under the second is part of a curve.
_STRAIGHT, _CURVE = 1e-4, 0.45
# Where a sloping edge cuts a line to less than this, seating would take most of a tendon's stretch.
_SHORTEST_TENDON = 6.0
# A rib that it cuts to less than this is held by the ribs at its ends: a drape so steep would only add shear.
_SHORTEST_STRESSED_RIB = 12.0


def lay_out_counted_members(slab: AnalysisSlab) -> Layout:
    """Lay counted ribs and tendons on the true outline. A sloping edge, or `edge_rib`, adds ribs to bare edges."""
    outline = slab.on_grid(slab.true_corners)
    counted = layout(_fix_member_positions(slab, outline))
    ribs, tendons = counted.ribs, counted.tendons
    sloping = bool(ribs) and not is_rectilinear(outline)
    if size := slab.edge_rib or (RibSize(width=ribs[0].width, depth=ribs[0].depth) if sloping else None):
        courtyards = [slab.on_grid(opening.outline) for opening in slab.openings if opening.exposed]
        edges = _edge_ribs(shapely.Polygon(outline, courtyards), size)
        edges = [rib for rib in edges if _share_within(rib, ribs) < 0.9]
        if slab.edge_rib and not (edges or courtyards or sloping):
            raise InputError(
                "slab.edge_rib", "Ribs by count or position already include the edge ribs: leave this out."
            )
        doubled = {(rib.start, rib.end) for rib in ribs if _share_within(rib, edges) > 0.6}
        ribs = [rib for rib in ribs if (rib.start, rib.end) not in doubled] + edges
        tendons = [tendon for tendon in tendons if not (tendon.in_rib and (tendon.start, tendon.end) in doubled)]
        tendons += [tendon for rib in edges for tendon in lay_rib_tendons(rib, slab) if _is_worth_stressing(tendon)]
    if sloping:
        tendons = [tendon for tendon in tendons if _is_worth_stressing(tendon)]
    return Layout(
        outline=slab.true_corners,
        thickness=counted.thickness,
        ribs=[_off_grid(rib, slab) for rib in ribs],
        tendons=[_off_grid(tendon, slab) for tendon in tendons],
        infill=[each.model_copy(update={"corners": slab.off_grid(each.corners)}) for each in counted.infill],
    )


def _fix_member_positions(slab: AnalysisSlab, outline: list[Point]) -> Slab:
    """The lines are spaced over the squared outline, and then run wherever they are inside the true one."""
    fields: dict[str, Any] = {name: getattr(slab, name) for name in Slab.model_fields}
    if slab.ribs or slab.edge_rib:
        # Drawn ribs can hold the bars, so none of these asks for counted ribs too.
        fields |= {"form": None, "rib_bars": None, "stirrups": None}
    for way in DIRECTIONS:
        fields |= {f"rib_positions_{way}": slab.rib_lines(way), f"tendon_positions_{way}": slab.tendon_lines(way)}
    fields |= {"length": None, "width": None, "outline": outline}
    return Slab.model_construct(**fields)


def _off_grid(member: Member, slab: AnalysisSlab) -> Member:
    start, end = slab.off_grid([member.start, member.end])
    return member.model_copy(update={"start": start, "end": end})


def _is_worth_stressing(tendon: Tendon) -> bool:
    return math.dist(tendon.start, tendon.end) >= (_SHORTEST_STRESSED_RIB if tendon.in_rib else _SHORTEST_TENDON)


def footprints(ribs: Any, widened: float = 0) -> Polygons:
    """The area in plan of each of these ribs."""
    lines = shapely.linestrings(np.reshape([[rib.start, rib.end] for rib in ribs], (-1, 2, 2)))
    areas = shapely.buffer(lines, [rib.width / 24 for rib in ribs], cap_style="flat")
    return np.asarray(shapely.buffer(areas, widened) if widened else areas)


def _share_within(rib: Rib, others: list[Rib]) -> float:
    line = shapely.LineString([rib.start, rib.end])
    return float(line.intersection(shapely.union_all(footprints(others))).length / line.length) if others else 0.0


def _edge_ribs(concrete: shapely.Polygon, size: RibSize) -> list[Rib]:
    """Half a width inside each edge. At a corner each runs on through the other, as a design's ribs do."""
    half, ribs = size.width / 24, []
    long_is_x = Axis.from_corners(shapely.get_coordinates(concrete).tolist(), "long").along_x
    for ring in shapely.get_rings(shapely.orient_polygons(concrete)):
        corners = shapely.get_coordinates(ring)[:-1].astype(np.complex128) @ [1, 1j]
        corners = corners[np.abs(_measure_turns(corners)) > _STRAIGHT]
        sides, turns = np.roll(corners, -1) - corners, _measure_turns(corners)
        # From the corner to where the center lines meet. Around a curve, running on would only double the rib.
        setback = half * (np.tan(turns / 2).clip(-2) - (np.abs(turns) > _CURVE))
        start, end = setback + 1j * half, np.abs(sides) - np.roll(setback, -1) + 1j * half
        ends = (corners + np.array([start, end]) * sides / np.abs(sides)).T[(end - start).real > SHORTEST].round(9)
        for a, b in ends:
            way = DIRECTIONS[int((abs((b - a).real) >= abs((b - a).imag)) != long_is_x)]
            ribs.append(Rib(direction=way, start=(a.real, a.imag), end=(b.real, b.imag), **dict(size)))
    return ribs


def _measure_turns(corners: NDArray[np.complex128]) -> Floats:
    """The angle turned to the left at each corner, given as x + iy."""
    sides = np.roll(corners, -1) - corners
    return np.angle(sides / np.roll(sides, 1))
