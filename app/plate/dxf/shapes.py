"""The shapes that a set of lines makes, each with its openings. Lengths are in feet; the limits are ours."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import shapely

from app.core.errors import InputError
from app.plate.dxf.lines import DrawingUnits, DrawnLine
from app.plate.dxf.loops import WIDEST_GAP, close_doorways, find_cells, list_corners, outer_loops, tidy_corners
from app.slab.shape.outline import SAME, extents, simple_polygon

MOST_CORNERS, MOST_OPENINGS = 200, 20
# In ft²: under the first, a pier or a symbol; under the second, no building; under the third, no house.
SYMBOL_AREA, SMALLEST_BUILDING, SMALLEST_HOUSE = 10, 100, 400
WIDEST_BEAM = 3.0
_NARROWEST_JOINT = 0.5
# Only the largest rings of a layer are compared with each other.
_MOST_RINGS = 200
CONFIRMED = "-slab"

Making = Literal["polyline", "outlines", "lines", "gaps", "notched", "trimmed"]


@dataclass(frozen=True)
class Ring:
    """A closed loop. `parts` are the polylines that it is made of."""

    polygon: shapely.Polygon
    making: Making
    parts: tuple[shapely.Polygon, ...] = ()
    # One reading of a larger whole, such as a house without the garage that adjoins it: offered, but never taken.
    is_alternative: bool = False


@dataclass(frozen=True)
class Shape:
    """One reading of the slab."""

    ring: Ring
    units: DrawingUnits
    # The lines that it was found among.
    among: list[DrawnLine]
    openings: tuple[shapely.Polygon, ...] = ()
    beams: tuple[shapely.Polygon, ...] = ()
    # Closed shapes inside it that this reading does not take for openings.
    filled: int = 0
    # A polyline that crosses its edge or stands outside it, and so may be a notch or a wing.
    stray: shapely.Polygon | None = None
    # Whoever chooses it has been told of the flatwork, and says that this is the slab.
    is_confirmed: bool = False

    def as_alternative(self) -> "Shape":
        """Return the same shape, to be offered but never taken."""
        return replace(self, ring=replace(self.ring, is_alternative=True))

    @property
    def outline(self) -> shapely.Polygon:
        return self.ring.polygon

    @cached_property
    def concrete(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline.exterior, [opening.exterior for opening in self.openings])

    @cached_property
    def size(self) -> tuple[float, float]:
        return extents(list_corners(self.outline))

    @cached_property
    def id(self) -> str:
        """Name it by its geometry, so that a choice made for one drawing never picks another shape in its revision."""
        rings = sorted(sorted(list_corners(ring)) for ring in (self.outline, *self.openings))
        points = sorted((round(x, 3) + 0.0, round(y, 3) + 0.0) for ring in rings for x, y in ring)
        digest = hashlib.sha256(repr(points).encode()).hexdigest()[:6]
        return f"{self.units}-{digest}{CONFIRMED if self.is_confirmed else ''}"

    @cached_property
    def edges(self) -> list[DrawnLine]:
        """The lines that draw its outline and its openings."""
        band = self.concrete.boundary.buffer(2 * WIDEST_GAP)
        shapely.prepare(band)
        touching = [line for line in self.among if len(line.points) > 1 and band.intersects(line.geometry)]
        return [
            line
            for line in touching
            if band.intersection(line.geometry).length > min(_NARROWEST_JOINT, line.geometry.length / 2)
        ]

    @cached_property
    def layers(self) -> list[str]:
        return sorted({line.layer for line in self.edges})


def read_polyline(line: DrawnLine) -> shapely.Polygon:
    """Return what a closed line encloses, or refuse it by name."""
    if line.fault:
        raise InputError("file", line.fault)
    if len(line.points) > 10 * MOST_CORNERS:
        raise InputError("file", f"{line.stroke} has too many corners; the limit is {MOST_CORNERS}.")
    try:
        corners = simple_polygon(line.points)
    except InputError as error:
        raise error.at("file", f"{line.stroke}: {error.message}") from error
    if len(corners) > MOST_CORNERS:
        raise InputError("file", f"{line.stroke} has {len(corners)} corners; the limit is {MOST_CORNERS}.")
    return shapely.Polygon(corners)


def find_shapes(lines: list[DrawnLine], units: DrawingUnits) -> list[Shape]:
    """Return every reading of the slab that these lines allow, the largest first."""
    polylines, loose = _sort_lines(lines)
    rings = _join_adjoining(polylines)
    network = loose + [shapely.LineString(each.exterior) for each in polylines if each.area >= SYMBOL_AREA]
    if loose or len(network) > 1:
        cells = find_cells(network)
        rooms = [shapely.Polygon(cell.exterior) for cell in cells if cell.area >= SMALLEST_HOUSE]
        rings += _new_rings(outer_loops(cells), rings, "lines", is_alternative=False)
        rings += _new_rings(rooms, rings, "lines", is_alternative=True)
    if doorways := close_doorways(loose):
        loops = [loop for loop in outer_loops(find_cells(network + doorways)) if loop.area >= SMALLEST_BUILDING]
        rings += _new_rings(loops, rings, "gaps", is_alternative=True)
    rings.sort(key=lambda ring: -ring.polygon.area)
    # A small ring is a slab only where there is nothing larger.
    outlines = [ring for ring in rings if ring.polygon.area >= SMALLEST_BUILDING] or rings[:3]
    return [shape for ring in outlines[:30] for shape in _read_ring(Shape(ring, units, lines), rings)]


def _sort_lines(lines: list[DrawnLine]) -> tuple[list[shapely.Polygon], list[shapely.LineString]]:
    """The sound closed polylines, largest first, and all else. One that was copied onto itself is one."""
    closed, loose = {}, []
    for line in lines:
        try:
            if line.stroke.closed:
                polygon = read_polyline(line)
                closed[frozenset(list_corners(polygon))] = polygon
                continue
        except InputError:
            pass
        if len(line.points) > 1:
            loose.append(line.geometry)
    return sorted(closed.values(), key=lambda polygon: -polygon.area)[:_MOST_RINGS], loose


def _join_adjoining(polylines: list[shapely.Polygon]) -> list[Ring]:
    """Each set of polylines that share edges as one ring, with its members as alternatives."""
    rings, rest = [], list(polylines)
    while rest:
        whole, *rest = rest
        parts = [whole]
        while found := next(((part, both) for part in rest if (both := _join_two(whole, part))), None):
            parts.append(found[0])
            rest.remove(found[0])
            whole = found[1]
        rings += [Ring(part, "polyline", (part,), is_alternative=len(parts) > 1) for part in parts]
        if len(parts) > 1:
            rings.append(Ring(whole, "outlines", tuple(parts)))
    return rings


def _join_two(slab: shapely.Polygon, part: shapely.Polygon) -> shapely.Polygon | None:
    """None unless they share an edge. One that overlaps could as well be a notch as a garage."""
    if not slab.dwithin(part, WIDEST_GAP) or slab.buffer(-WIDEST_GAP).intersects(part):
        return None
    grown = shapely.union_all(shapely.buffer([slab, part], WIDEST_GAP / 2, join_style="mitre"))
    both = shapely.transform(grown.buffer(-WIDEST_GAP / 2, join_style="mitre"), lambda points: points.round(6))
    if not isinstance(both, shapely.Polygon) or not isinstance(both.buffer(-_NARROWEST_JOINT / 2), shapely.Polygon):
        return None
    return shapely.Polygon(shapely.simplify(both, SAME))


def _new_rings(loops: list[shapely.Polygon], known: list[Ring], making: Making, is_alternative: bool) -> list[Ring]:
    found: list[Ring] = []
    for loop in sorted(loops, key=lambda loop: -loop.area)[:_MOST_RINGS]:
        ring = make_ring(loop, making, is_alternative)
        if ring and not any(is_same_outline(ring.polygon, other.polygon) for other in known + found):
            found.append(ring)
    return found


def make_ring(loop: shapely.Polygon, making: Making, is_alternative: bool) -> Ring | None:
    """Return a loop with only its true corners; None if it crosses itself."""
    try:
        return Ring(shapely.Polygon(simple_polygon(tidy_corners(loop))), making, (), is_alternative)
    except InputError:
        return None


def is_same_outline(one: shapely.Polygon, other: shapely.Polygon) -> bool:
    """Say whether two outlines differ by no more than a drafting slip."""
    slip = min(SYMBOL_AREA, one.area / 200)
    return bool(abs(one.area - other.area) <= slip and one.symmetric_difference(other).area <= slip)


def _read_ring(bare: Shape, rings: list[Ring]) -> Iterator[Shape]:
    """The ring less its openings, and then the other ways to read what is drawn in and across it."""
    ring, outline = bare.ring, shapely.Polygon(bare.outline.exterior)
    # Beside a polyline, a loop of loose lines is taken for something else than an opening.
    peers = [each.polygon for each in rings if not each.is_alternative and (each.parts or not ring.parts)]
    inside = [polygon for polygon in peers if outline.contains_properly(polygon)]
    beams = [polygon for polygon in inside if _is_beam(polygon) or _is_beam_face(polygon, outline, inside)]
    holes = [polygon for polygon in inside if polygon not in beams]
    # Polylines that adjoin may close round a courtyard.
    holes += [shapely.Polygon(court) for court in ring.polygon.interiors]
    openings = _merge_overlapping(holes)
    strays = [
        polygon
        for each in rings
        for polygon in each.parts
        if polygon.area >= SYMBOL_AREA
        and polygon not in ring.parts
        and not outline.contains_properly(polygon)
        and not (polygon.buffer(WIDEST_GAP).covers(outline) or _is_beam(polygon))
    ]
    solid = replace(
        bare,
        ring=replace(ring, polygon=outline),
        beams=tuple(beams),
        stray=next(iter(strays), None),
    )
    if len(openings) > MOST_OPENINGS:
        yield replace(solid, filled=len(openings))
    else:
        yield replace(solid, openings=tuple(openings))
        if openings:
            yield replace(solid, filled=len(openings)).as_alternative()
    for polygon in [each for each in strays if each.intersects(outline)][:3]:
        rest = outline.difference(polygon)
        if isinstance(rest, shapely.Polygon) and rest.area > outline.area / 2:
            for notched in _new_rings([rest], rings, "notched", is_alternative=True):
                kept = [opening for opening in openings if notched.polygon.contains_properly(opening)]
                yield replace(bare, ring=notched, openings=tuple(kept[:MOST_OPENINGS]))


def _merge_overlapping(holes: list[shapely.Polygon]) -> list[shapely.Polygon]:
    """A hole that stands alone keeps its corners in the order drawn."""
    merged = [shapely.Polygon(part.exterior) for part in shapely.get_parts(shapely.union_all(holes))]
    return sorted((next((hole for hole in holes if hole.equals(each)), each) for each in merged), key=lambda p: -p.area)


def _is_beam(polygon: shapely.Polygon) -> bool:
    """Long and narrow, as a rib is when both its faces are drawn."""
    return bool(polygon.length > 8 * WIDEST_BEAM and polygon.buffer(-WIDEST_BEAM / 3).is_empty)


def _is_beam_face(polygon: shapely.Polygon, outline: shapely.Polygon, inside: list[shapely.Polygon]) -> bool:
    """Nearly all of it runs a beam's width from the edge or from a neighbour, as the side of a bay does."""
    if polygon.area < SYMBOL_AREA * 2:
        return False
    neighbours = [each.exterior for each in inside if each.disjoint(polygon) and each.dwithin(polygon, WIDEST_BEAM)]
    beside = shapely.union_all(shapely.buffer([outline.exterior, *neighbours], WIDEST_BEAM + SAME, join_style="mitre"))
    return bool(polygon.exterior.intersection(beside).length > 0.95 * polygon.length)
