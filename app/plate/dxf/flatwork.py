"""Parts of an outline that may be a driveway, a walk or a patio. Lengths are in feet; the limits are ours."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.ops import split

from app.core.units import FEET
from app.files.formats.dxf_shapes import Mark
from app.plate.dxf.layers import Role, layer_role
from app.plate.dxf.lines import FEET_PER_UNIT, Drawing
from app.plate.dxf.loops import WIDEST_GAP, find_cells, list_corners
from app.plate.dxf.shapes import SMALLEST_HOUSE, SYMBOL_AREA, Shape, make_ring
from app.slab.shape.outline import show_point

_FLATWORK = re.compile(r"\b(?:drive ?way|dwy|side ?walk|walkway|footpath|flatwork)\b")
# These are also in "walk-in closet", "patio door" and "12 Oak Drive", so they count only among words for paving.
_LOOSE_NAMES = {"drive", "walk", "path", "patio", "terrace", "apron"}
_OF_PAVING = re.compile(
    r"conc\w*|slab|pad|pav\w+|thi?c?k|broom|finish|stamped|exposed|agg\w*|uncovered|open|outdoor|front|rear|back|side"
    r"|lead|entry|garden|new|prop\w*|exist\w*|opt\w*|ext\w*|future|by|others|owner|area|sq|ft|sf|mm|\d+ ?in|[a-z]"
)
# A slope to the drive, or a note of a door, stands beside what it names.
_POINTS_ELSEWHERE = re.compile(r"\b(?:doors?|pins?|to|towards?|at)\b")
_ROOFED = r"cov(?:ered|['’]?d)?|cvr?d|roofed|screened|enclosed"
_ROOM = re.compile(
    rf"\b(?:{_ROOFED}|garage|carport|porch|veranda\w*|alfresco|rv|(?:work)?shop|bed\w*|bath\w*|master|suite|kitchen"
    r"|living|dining|family|nook|study|office|utility|laundry|closet|storage|\w*room)\b"
)
# A label's lines are often separate texts, within this distance.
_NEXT_LINE, _OTHER_LINE = 2.5, re.compile(rf"{_ROOFED}|-?in(?: \w+)?|doors?")
_MOST_WORDS, _MOST_PARTS, _MOST_CUTS = 6, 6, 3
# An arm is as wide as a double driveway at most, and this many times as long as it is wide.
_WIDEST_ARM, _LEAST_SLENDERNESS = 20.5, 2.45
# In widths of the arm: the house's width at the least, and the joint between them at the most.
_NARROWEST_HOUSE, _LONGEST_JOINT = 1.5, 1.2
# A hatch marks a part if it covers this share of it, and lies this far inside it.
_HATCHED = 0.8


@dataclass(frozen=True)
class Flatwork:
    """What shows a part to be no part of the slab, and the ways to cut it off, the likeliest first."""

    evidence: str
    cuts: tuple[shapely.Polygon, ...]


def find_flatwork(shape: Shape, drawing: Drawing) -> list[Flatwork]:
    """Find the parts that a label, a hatch or their own shape sets apart from the house."""
    feet, outline = FEET_PER_UNIT[shape.units], shape.outline
    labels = [(mark.text, shapely.Point(_scale(mark, feet))) for mark in drawing.marks if mark.text]
    labels = [(text, spot) for text, spot in labels if outline.contains(spot)]
    rooms = shapely.MultiPoint([spot for text, spot in labels if _names_room(text)])
    parts = [part for part in _list_parts(shape) if not part.intersects(rooms)]
    arms = [part for part in reversed(parts) if _is_arm(part, outline)]
    likeliest = [*arms, *(part for part in parts if part not in arms)]
    others = shapely.MultiPoint([spot for text, spot in labels if _OTHER_LINE.fullmatch(text.casefold())])
    named = [
        (text, spot)
        for text, spot in labels
        if _names_flatwork(text) and shape.concrete.contains(spot) and not shapely.dwithin(spot, others, _NEXT_LINE)
    ]
    found = [
        Flatwork(f"the label '{text}'", tuple(part for part in likeliest if part.contains(spot))[:_MOST_CUTS])
        for text, spot in named[:_MOST_PARTS]
    ]
    drawn = [shapely.Polygon(_scale(mark, feet)).buffer(0) for mark in drawing.marks if _may_hatch_flatwork(mark)]
    hatches = [hatch.intersection(outline) for hatch in drawn if hatch.area >= SYMBOL_AREA]
    areas = shapely.area(hatches).tolist()
    for part in likeliest:
        if len(found) >= _MOST_PARTS or any(_overlaps(part, cut) for each in found for cut in each.cuts[:1]):
            continue
        place = show_point(list_corners(part)[0])
        if part in arms:
            found.append(Flatwork(f"an arm {FEET.show(_measure_width(part), 2)} wide at {place}", (part,)))
        elif _is_hatched(part, hatches, areas):
            found.append(Flatwork(f"a hatched part at {place}", (part,)))
    return found


def list_readings(shape: Shape, found: list[Flatwork]) -> list[Shape]:
    """Return the readings that settle the doubt: the slab less all of its flatwork, less each part, and whole."""
    cuts = [[cut for each in found for cut in each.cuts[:1]], *([cut] for each in found for cut in each.cuts)]
    readings = {}
    for parts in filter(None, cuts):
        rest = shape.outline.difference(shapely.union_all(parts))
        # Rounding may leave a hair of the slab beside a cut.
        rest = rest.buffer(-WIDEST_GAP, join_style="mitre").buffer(WIDEST_GAP, join_style="mitre")
        house = max(shapely.get_parts(shapely.transform(rest, lambda points: points.round(6))), key=shapely.area)
        if house.area >= SMALLEST_HOUSE and (ring := make_ring(house, "trimmed", is_alternative=True)):
            openings = tuple(each for each in shape.openings if ring.polygon.contains_properly(each))
            trimmed = replace(shape, ring=ring, openings=openings, is_confirmed=True)
            readings[trimmed.id] = trimmed
    return [*list(readings.values())[: _MOST_PARTS + 1], replace(shape, is_confirmed=True)] if found else []


def _scale(mark: Mark, feet: float) -> list[tuple[float, float]]:
    return [(x * feet, y * feet) for x, y in mark.points]


def _names_flatwork(text: str) -> bool:
    text = text.casefold()
    if len(text.split()) > _MOST_WORDS or _POINTS_ELSEWHERE.search(text) or re.search(rf"\b(?:{_ROOFED})\b", text):
        return False
    words = {word for word in re.findall(r"\d+ ?in\b|[a-z]+", text) if not _OF_PAVING.fullmatch(word)}
    return bool(_FLATWORK.search(text)) or (bool(words) and words <= _LOOSE_NAMES)


def _names_room(text: str) -> bool:
    """What is roofed is poured with the house."""
    text = text.casefold()
    return bool(_ROOM.search(text)) and not (_POINTS_ELSEWHERE.search(text) or _FLATWORK.search(text))


def _may_hatch_flatwork(mark: Mark) -> bool:
    """A layer's name may say that its hatch is a garage's or a drop's."""
    if mark.text or len(mark.points) < 3:
        return False
    layer = mark.layer.casefold()
    return layer_role(mark.layer) not in (Role.PART, Role.WING) or any(name in layer for name in _LOOSE_NAMES)


def _list_parts(shape: Shape) -> list[shapely.Polygon]:
    """What was drawn apart or can be cut off along a wall's line. The smallest come first."""
    outline = shape.outline
    parts = [*shape.ring.parts]
    if shape.ring.making == "lines":
        parts += find_cells([line.geometry for line in shape.among if len(line.points) > 1])[: 10 * _MOST_PARTS]
    for chord in _list_chords(outline):
        parts += shapely.get_parts(split(outline, chord)).tolist()
    parts = [
        part
        for part in parts
        if SYMBOL_AREA <= part.area <= min(outline.area * 2 / 3, outline.area - SMALLEST_HOUSE)
        and outline.contains(part.representative_point())
        # A room has the slab all round it.
        and _measure_joint(part, outline) < 0.9 * part.length
    ]
    return sorted(parts, key=lambda part: part.area)


def _list_chords(outline: shapely.Polygon) -> list[shapely.LineString]:
    """Each edge that ends at an inside corner, carried on across the slab to its next edge."""
    corners, chords = shapely.get_coordinates(outline.exterior)[:-1], []
    for at, corner in enumerate(corners):
        for neighbour in (corners[at - 1], corners[(at + 1) % len(corners)]):
            step = (corner - neighbour) * WIDEST_GAP / math.dist(corner, neighbour)
            if outline.contains(shapely.Point(corner + step)):
                ray = shapely.LineString([corner + step, corner + step * outline.length / WIDEST_GAP])
                length = ray.intersection(outline.exterior).distance(shapely.Point(corner))
                chords.append(shapely.LineString([corner, corner + step * (length / WIDEST_GAP + 1)]))
    return chords


def _measure_joint(part: shapely.Polygon, outline: shapely.Polygon) -> float:
    return float(part.exterior.intersection(outline.buffer(-WIDEST_GAP, join_style="mitre")).length)


def _measure_width(part: shapely.Polygon) -> float:
    """The diameter of the largest circle that fits in it."""
    return float(2 * shapely.maximum_inscribed_circle(part, WIDEST_GAP).length)


def _is_arm(part: shapely.Polygon, outline: shapely.Polygon) -> bool:
    """Long, narrow and joined by its end. A porch is joined by its side, and a wing is as wide as the house."""
    width = _measure_width(part)
    return (
        width <= _WIDEST_ARM
        and part.area >= _LEAST_SLENDERNESS * width**2
        and _measure_joint(part, outline) <= _LONGEST_JOINT * width
        and _measure_width(outline) >= _NARROWEST_HOUSE * width
    )


def _is_hatched(part: shapely.Polygon, hatches: Sequence[shapely.Geometry], areas: list[float]) -> bool:
    """Comparing the areas first spares nearly all of a drawing's hatches the slower test."""
    own = part.area
    return any(
        part.intersection(hatch).area > _HATCHED * max(own, area)
        for hatch, area in zip(hatches, areas, strict=True)
        if min(own, area) > _HATCHED * max(own, area)
    )


def _overlaps(one: shapely.Polygon, other: shapely.Polygon) -> bool:
    return bool(one.intersection(other).area > 1)
