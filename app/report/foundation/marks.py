"""Tendons' ends, and marks that are placed where they cover nothing else. Points are complex numbers here."""

import cmath
import math
from collections.abc import Iterable, Iterator
from itertools import count, product
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.report.foundation.schedule import PlacedTendon
from app.report.foundation.view import DrawingView, Label

# In letter heights: an arrow's length, the gap after it, and the least spacing at which marks stand side by side.
_ARROW, _GAP, _PITCH = 1.3, 0.5, 1.45
# The places to try, as steps onward and sideways, nearest first.
_PLACES = sorted(
    (complex(2.0 * onward, _PITCH * side) for onward, side in product(range(10), range(-8, 9)) if onward or not side),
    key=lambda place: (0.6 * place.real + abs(place.imag), place.imag),
)
# For all the moved marks of one plan together. In a crowd, the near places are taken anyway.
_MOST_TRIES = 2000


class Callout(NamedTuple):
    """Text that belongs to a point, and runs on from it in the direction `away`."""

    layer: str
    text: str
    at: complex
    away: complex
    # It may stand on the slab, even if its point is not on it.
    on_slab: bool = False


def draw_live_end(view: DrawingView, tip: complex, inward: complex, layer: str = "TENDON-ENDS") -> None:
    """Draw an arrow that points the way the jack pulls."""
    head = (tip + view.letter * inward * z for z in (-_ARROW, 0.4j, -0.4j))
    view.stroke(layer, *map(_point, head), filled=True)


def draw_dead_end(view: DrawingView, tip: complex, inward: complex, layer: str = "TENDON-ENDS") -> None:
    """Draw a bar across the end of a tendon."""
    bar = (tip + view.letter * inward * z for z in (0.3 + 0.5j, 0.3 - 0.5j, 0.55 - 0.5j, 0.55 + 0.5j))
    view.stroke(layer, *map(_point, bar), filled=True)


def draw_tendons(view: DrawingView, tendons: list[PlacedTendon]) -> list[Callout]:
    """Draw each tendon with its ends, and return the marks that belong at the live ends.

    Like tendons that are too close to be marked one by one have their arrows joined, and one mark that counts them.
    """
    for tendon in tendons:
        view.stroke("TENDONS-RIB" if tendon.in_rib else "TENDONS-SLAB", *sorted([tendon.live, tendon.far], key=sum))
    for tendon in dict.fromkeys(tendons):
        draw_live_end(view, complex(*tendon.live), _inward(tendon))
        (draw_live_end if tendon.live_ends == 2 else draw_dead_end)(view, complex(*tendon.far), -_inward(tendon))
    callouts = []
    for group in _group_close_tendons(tendons, view.letter):
        tips = [complex(*each.live) - _ARROW * view.letter * _inward(each) for each in group]
        if len(set(tips)) > 1:
            view.stroke("TENDON-MARKS", *map(_point, dict.fromkeys(tips)))
        text = f"{len(group)}×{group[0].mark}" if len(group) > 1 else group[0].mark
        callouts.append(Callout("TENDON-MARKS", text, tips[len(tips) // 2], -_inward(group[0])))
    return callouts


def _inward(tendon: PlacedTendon) -> complex:
    along = complex(*tendon.far) - complex(*tendon.live)
    return along / abs(along)


def _group_close_tendons(tendons: list[PlacedTendon], letter: float) -> Iterator[list[PlacedTendon]]:
    alike: dict[tuple[str, float, float], list[PlacedTendon]] = {}
    for each in tendons:
        alike.setdefault((each.mark, round(_inward(each).real, 3), round(_inward(each).imag, 3)), []).append(each)
    for same in alike.values():
        group: list[PlacedTendon] = []
        for each in sorted(same, key=lambda each: (complex(*each.live) / _inward(each)).imag):
            if group and math.dist(group[-1].live, each.live) >= _PITCH * letter:
                yield group
                group = []
            group.append(each)
        yield group


class _Taken:
    """Shapes that are already on the drawing. Their bounding boxes answer most questions quickly."""

    def __init__(self, shapes: Iterable[BaseGeometry] = ()) -> None:
        self.shapes = list(shapes)
        self.boxes = np.reshape([shape.bounds for shape in self.shapes], (-1, 4))

    def add(self, shape: BaseGeometry) -> None:
        self.shapes.append(shape)
        self.boxes = np.vstack([self.boxes, shape.bounds])

    def meets(self, shape: BaseGeometry) -> bool:
        (left, bottom, right, top), boxes = shape.bounds, self.boxes.T
        near = (boxes[0] <= right) & (boxes[2] >= left) & (boxes[1] <= top) & (boxes[3] >= bottom)
        return any(shape.intersects(self.shapes[at]) for at in np.flatnonzero(near))


def place_callouts(view: DrawingView, callouts: list[Callout], concrete: shapely.Polygon) -> None:
    """Write every callout where it covers no text, symbol or leader. One that has to move gets a leader.

    A callout at the slab's edge stays off the slab. One inside the slab hides the lines behind it, and so does
    one in a crowd, where marks stand in rows and leaders pass behind the nearer rows.
    """
    symbols = {tuple(stroke.points) for stroke in view.strokes if stroke.filled}
    solid = _Taken([*map(shapely.Polygon, symbols), *(label.area(view.letter) for label in view.labels)])
    leaders, near_slab = _Taken(), concrete.buffer(0.3 * view.letter)
    inside = {each: each.on_slab or concrete.contains(shapely.Point(_point(each.at))) for each in callouts}

    def place(callout: Callout, offset: complex, crowded: bool = False) -> bool:
        step = view.letter * callout.away
        start = callout.at + step * offset
        label = _run_on(callout, start + step * _GAP, masked=inside[callout] or crowded)
        area = label.area(view.letter)
        if solid.meets(area) or (not inside[callout] and near_slab.intersects(area)):
            return False
        if not crowded and leaders.meets(area):
            return False
        if offset:
            # The leader starts on its own symbol, which is no obstacle.
            leader = shapely.LineString([_point(callout.at + 0.2 * step * offset / abs(offset)), _point(start)])
            if not crowded and solid.meets(leader):
                return False
            view.stroke(
                callout.layer if callout.layer == "TENDON-MARKS" else "NOTES", _point(callout.at), _point(start)
            )
            leaders.add(leader)
        solid.add(area)
        view.labels.append(label)
        return True

    # First those that fit where they belong, so that a moved mark never takes another's place.
    moved = [each for each in callouts if not place(each, 0j)]
    for callout in moved:
        if not any(place(callout, offset) for offset in _PLACES[: _MOST_TRIES // len(moved)]):
            next(far for far in count(1) if place(callout, complex(4.5 * far), crowded=True))


def _run_on(callout: Callout, start: complex, masked: bool) -> Label:
    """The text runs on from a point, the right way up."""
    heading = round(math.degrees(cmath.phase(callout.away)), 6)
    upright = -90 < heading <= 90
    angle = heading if upright else heading + 180
    return Label(callout.layer, callout.text, _point(start), "left" if upright else "right", angle, masked=masked)


def _point(z: complex) -> tuple[float, float]:
    return z.real, z.imag
