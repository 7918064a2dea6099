"""Tendons' ends, and marks that are placed where they cover nothing else. Points are complex numbers here."""

import cmath
import math
from collections.abc import Iterator
from itertools import count, product
from typing import NamedTuple

import shapely

from app.report.foundation.schedule import PlacedTendon
from app.report.foundation.view import Label, View

# In letter heights: an arrow's length, the gap after it, and the least spacing at which marks stand side by side.
_ARROW, _GAP, _PITCH = 1.3, 0.5, 1.45
# The places to try, as steps onward and sideways, nearest first.
_PLACES = sorted(
    (complex(2.0 * onward, _PITCH * side) for onward, side in product(range(10), range(-8, 9)) if onward or not side),
    key=lambda place: (0.6 * place.real + abs(place.imag), place.imag),
)


class Callout(NamedTuple):
    """Text that belongs to a point, and runs on from it in the direction `away`."""

    layer: str
    text: str
    at: complex
    away: complex
    # It may stand on the slab, even if its point is not on it.
    on_slab: bool = False


def draw_live_end(view: View, tip: complex, inward: complex, layer: str = "TENDON-ENDS") -> None:
    """Draw an arrow that points the way the jack pulls."""
    head = (tip + view.letter * inward * z for z in (-_ARROW, 0.4j, -0.4j))
    view.stroke(layer, *map(_point, head), filled=True)


def draw_dead_end(view: View, tip: complex, inward: complex, layer: str = "TENDON-ENDS") -> None:
    """Draw a bar across the end of a tendon."""
    bar = (tip + view.letter * inward * z for z in (0.3 + 0.5j, 0.3 - 0.5j, 0.55 - 0.5j, 0.55 + 0.5j))
    view.stroke(layer, *map(_point, bar), filled=True)


def draw_tendons(view: View, tendons: list[PlacedTendon]) -> list[Callout]:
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


def place_callouts(view: View, callouts: list[Callout], concrete: shapely.Polygon) -> None:
    """Write every callout where it covers no text, symbol or leader. One that has to move gets a leader.

    A callout at the slab's edge stays off the slab. One inside the slab hides the lines behind it.
    """
    symbols = [shapely.Polygon(stroke.points) for stroke in view.strokes if stroke.filled]
    texts, leaders = [label.area(view.letter) for label in view.labels], list[shapely.Geometry]()
    near_slab = concrete.buffer(0.3 * view.letter)

    def place(callout: Callout, offset: complex, strict: bool) -> bool:
        start = callout.at + view.letter * callout.away * offset
        is_inside = callout.on_slab or concrete.contains(shapely.Point(_point(callout.at)))
        label = _run_on(callout, start + view.letter * callout.away * _GAP, masked=is_inside)
        area, leader = label.area(view.letter), shapely.LineString([_point(callout.at), _point(start)])
        if (not is_inside and near_slab.intersects(area)) or shapely.intersects(area, symbols + texts + leaders).any():
            return False
        if offset:
            # It starts on its own symbol.
            beyond = shapely.LineString([leader.interpolate(0.2 * view.letter).coords[0], _point(start)])
            if strict and shapely.intersects(beyond, texts + symbols).any():
                return False
            view.stroke(
                callout.layer if callout.layer == "TENDON-MARKS" else "NOTES", _point(callout.at), _point(start)
            )
            leaders.append(leader)
        texts.append(area)
        view.labels.append(label)
        return True

    # First those that fit where they belong, so that a moved mark never takes another's place.
    for callout in [each for each in callouts if not place(each, 0j, True)]:
        if not any(place(callout, offset, True) for offset in _PLACES):
            next(step for step in count(1) if place(callout, complex(2.0 * step), False))


def _run_on(callout: Callout, start: complex, masked: bool) -> Label:
    """The text runs on from a point, the right way up."""
    heading = round(math.degrees(cmath.phase(callout.away)), 6)
    upright = -90 < heading <= 90
    angle = heading if upright else heading + 180
    return Label(callout.layer, callout.text, _point(start), "left" if upright else "right", angle, masked=masked)


def _point(z: complex) -> tuple[float, float]:
    return z.real, z.imag
