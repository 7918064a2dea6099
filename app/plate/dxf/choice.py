"""Which shape is the slab, and in which units. One is taken only when it is clear; otherwise the shapes are offered."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

from app.core.display.formatting import format_count
from app.core.errors import DoubtChoice, InputError, SlabCandidate
from app.core.units import FEET, SQUARE_FEET, caller_units
from app.plate.dxf.flatwork import find_flatwork, list_readings
from app.plate.dxf.layers import Role, layer_role, quote_layers, suggests_building
from app.plate.dxf.lines import FEET_PER_UNIT, UNITS_IN_WORDS, Drawing, DrawingUnits
from app.plate.dxf.loops import list_corners
from app.plate.dxf.shapes import (
    CONFIRMED,
    MOST_CORNERS,
    MOST_OPENINGS,
    SMALLEST_BUILDING,
    SMALLEST_HOUSE,
    WIDEST_BEAM,
    Making,
    Shape,
    find_shapes,
    is_same_outline,
    read_polyline,
)
from app.slab.shape.outline import show_point, slab_polygon

MOST_CANDIDATES = 12
# Our own judgement of size: ft² at the least, and ft long at the most.
USUAL, CREDIBLE = (SMALLEST_HOUSE, 250), (SMALLEST_BUILDING, 400)
WHOLE_HOUSE = (800, 130)
_SHARE_OF_A_BORDER = 0.1
_MOST_LAYERS = 60
_MADE_OF: dict[Making, str] = {
    "polyline": "a closed polyline",
    "outlines": "closed polylines that adjoin",
    "lines": "joined lines",
    "gaps": "lines with their gaps closed",
    "notched": "a polyline less a notch",
    "trimmed": "an outline less its flatwork",
}


def has_size(shape: Shape, bounds: tuple[float, float], scale: float = 1) -> bool:
    """Say whether a shape, made `scale` times as long, is within a least area and a greatest length."""
    return bool(shape.concrete.area * scale**2 >= bounds[0] and max(shape.size) * scale <= bounds[1])


class Search:
    """The shapes of one drawing, found once for each of the units tried."""

    def __init__(self, drawing: Drawing, given_units: DrawingUnits | None) -> None:
        self.drawing = drawing
        self.stated_units = given_units or drawing.declared_units
        self._found: dict[tuple[DrawingUnits, bool], list[Shape]] = {}

    def role(self, shape: Shape) -> Role:
        """Return the role of the layers that draw a shape's edge. A layer that the caller named is the slab's."""
        roles = {Role.SLAB if layer in self.drawing.asked else layer_role(layer) for layer in shape.layers}
        return min(roles - {Role.OPENING} or roles, default=Role.SHEET)

    def shapes(self, units: DrawingUnits, everywhere: bool = False) -> list[Shape]:
        """Return the shapes on the layers asked for or, with none or with `everywhere`, on all that show."""
        everywhere = everywhere or not self.drawing.asked
        if (units, everywhere) not in self._found:
            found = self._search_layers(units) if everywhere else self._search([self.drawing.asked], units)
            self._found[units, everywhere] = found
        return self._found[units, everywhere]

    def find(self, candidate: str) -> Shape:
        """Return the shape that a candidate's id names."""
        for units in FEET_PER_UNIT:
            for everywhere in (False, True) if candidate.startswith(f"{units}-") else ():
                for shape in self.shapes(units, everywhere):
                    is_read_again = candidate.endswith(CONFIRMED) and has_size(shape, CREDIBLE) and _can_be_slab(shape)
                    for each in list_readings(shape, find_flatwork(shape, self.drawing)) if is_read_again else [shape]:
                        if each.id == candidate and _can_be_slab(each):
                            return each
        raise self.refuse("candidate", "unknown_candidate", "The drawing has no such shape; it may have been revised.")

    def choose(self) -> Shape:
        """Return the shape that is clearly the slab, or refuse with the candidates."""
        if crowded := [layer for layer in self.drawing.asked if not self.drawing.strokes(layer)]:
            count = sum(map(self.drawing.space.count, crowded))
            reason = f"There are {count:,} lines and polylines on {quote_layers(crowded)}: too many to read."
            raise self.refuse("file", "too_many_lines", reason)
        if self.stated_units:
            return self._clear_shape(self.stated_units)
        fitting = [units for units in UNITS_IN_WORDS if any(has_size(each, CREDIBLE) for each in self._best(units))]
        if len(fitting) == 1:
            with suppress(InputError):
                if has_size(shape := self._clear_shape(fitting[0]), USUAL):
                    return shape
        if not any(self.shapes(units) for units in UNITS_IN_WORDS):
            raise self._refuse_without_shapes("ft")
        reason = f"The drawing does not declare its units. Send one of: {', '.join(FEET_PER_UNIT)}."
        raise self.refuse("drawing_units", "units_not_declared", reason)

    @cached_property
    def offered(self) -> list[Shape]:
        """The shapes that could be the slab, in any likely units, the likeliest first."""
        for everywhere in (False, True):
            stated = self._usable([self.stated_units] if self.stated_units else [], everywhere)
            if any(has_size(shape, CREDIBLE) for shape in stated):
                shapes = [shape for shape in stated if has_size(shape, CREDIBLE)]
            else:
                others = self._usable((units for units in UNITS_IN_WORDS if units != self.stated_units), everywhere)
                shapes = [shape for shape in others if has_size(shape, CREDIBLE)] + stated or others
            if shapes:
                return sorted(shapes, key=self._likelihood, reverse=True)[:MOST_CANDIDATES]
        return []

    def refuse(self, field: str, cause: str, reason: str) -> InputError:
        """Return a refusal that offers every shape that could be the slab."""
        candidates = [describe_candidate(shape) for shape in self.offered]
        choices = [DoubtChoice(label=each.label, option="candidate", value=each.id) for each in candidates]
        advice = " Choose one of the candidates." if candidates else ""
        return InputError(field, reason + advice, cause=cause, choices=choices, candidates=candidates)

    def _usable(self, all_units: Iterable[DrawingUnits], everywhere: bool) -> list[Shape]:
        return [shape for units in all_units for shape in self.shapes(units, everywhere) if _can_be_slab(shape)]

    def _likelihood(self, shape: Shape) -> tuple[float, ...]:
        role = self.role(shape)
        is_dwarfed = role == Role.SLAB and any(self._dwarfs(other, shape) for other in self.shapes(shape.units))
        return (
            has_size(shape, CREDIBLE),
            Role.PART if is_dwarfed else role,
            not self._may_be_a_lot(shape),
            has_size(shape, USUAL),
            has_size(shape, WHOLE_HOUSE),
            not shape.ring.is_alternative,
            any(map(suggests_building, shape.layers)),
            round(shape.outline.area),
        )

    def _may_be_a_lot(self, shape: Shape) -> bool:
        """Nothing names it as the slab, and a building stands inside it, clear of its edge."""
        if self.role(shape) == Role.SLAB:
            return False
        middle = shape.outline.buffer(-WIDEST_BEAM)
        least = min(SMALLEST_HOUSE, _SHARE_OF_A_BORDER * shape.outline.area)
        for other in self.shapes(shape.units):
            is_opening = any(is_same_outline(opening, other.outline) for opening in shape.openings)
            # A smaller opening may be a courtyard, and a warning asks about it.
            if other.outline.area >= (WHOLE_HOUSE[0] if is_opening else least) and middle.covers(other.outline):
                return True
        return any(opening.area >= WHOLE_HOUSE[0] for opening in shape.openings)

    def _search_layers(self, units: DrawingUnits) -> list[Shape]:
        """Each layer alone, the slab's layers together, and then all of the house. The sheet is the last resort."""
        seen = sorted(self.drawing.seen, key=layer_role, reverse=True)
        house = [layer for layer in seen if layer_role(layer) > Role.SHEET][:_MOST_LAYERS]
        openings = [layer for layer in house if layer_role(layer) == Role.OPENING]
        slab = [layer for layer in house if layer_role(layer) == Role.SLAB]
        groups = [[layer, *openings] for layer in house if layer not in openings]
        shapes = self._search([*groups, *([slab + openings] if len(slab) > 1 else [])], units)
        if len(house) > 1 or openings:
            together = [shape.as_alternative() for shape in self._search([house], units) if not shape.openings]
            shapes = _remove_repeated_shapes(shapes + together)
        for rest in ([layer for layer in seen if layer not in house], self.drawing.unseen):
            if not any(shape.outline.area >= SMALLEST_BUILDING for shape in shapes):
                shapes = _remove_repeated_shapes(
                    shapes + self._search([[layer] for layer in rest[:_MOST_LAYERS]], units)
                )
        return shapes

    def _search(self, groups: list[list[str]], units: DrawingUnits) -> list[Shape]:
        return _remove_repeated_shapes(
            shape for group in groups for shape in find_shapes(self.drawing.lines(group, units), units)
        )

    def _best(self, units: DrawingUnits) -> list[Shape]:
        """The shapes on the likeliest layers, the largest first."""
        shapes = [shape for shape in self.shapes(units) if not shape.ring.is_alternative]
        top = max(map(self.role, shapes), default=Role.SHEET)
        return sorted((shape for shape in shapes if self.role(shape) == top), key=lambda shape: -shape.outline.area)

    def _clear_shape(self, units: DrawingUnits) -> Shape:
        if not self._best(units):
            raise self._refuse_without_shapes(units)
        leader = self._best(units)[0]
        if unseen := set(leader.layers) & set(self.drawing.unseen) - set(self.drawing.asked):
            reason = f"The only shapes are on {quote_layers(unseen)}, frozen or turned off."
            raise self.refuse("layer", "only_hidden_shapes", reason)
        if fault := _first_fault(leader):
            raise self.refuse("file", "faulty_polyline", fault)
        try:
            _check_outline(leader)
        except InputError as error:
            reason = f"The shape on {quote_layers(leader.layers)}, read in {units}: {error.message}"
            raise self.refuse("file", "no_slab_in_these_units", reason) from error
        if reason := self._doubt_about(leader):
            raise self.refuse("file", "unclear_shape", reason)
        if rivals := [shape for shape in self.shapes(units) if self._is_rival(shape, leader)]:
            layers = {layer for shape in (leader, *rivals) for layer in shape.layers}
            if len(layers) > 1 and not self.drawing.asked:
                raise self.refuse("layer", "unclear_shape", f"Shapes on {quote_layers(layers)} could be the slab.")
            raise self.refuse("file", "unclear_shape", _describe_stray_shape(list_corners(rivals[0].outline)[0]))
        return leader

    def _doubt_about(self, shape: Shape) -> str:
        if shape.stray:
            return _describe_stray_shape(list_corners(shape.stray)[0])
        if shape.filled:
            return f"The outline has {shape.filled:,} shapes inside it; a slab may have {MOST_OPENINGS} openings."
        if self._may_be_a_lot(shape):
            return "The largest shape has one of a building's size inside it, so it may be a lot line or a border."
        if self.role(shape) < Role.UNNAMED and not shape.ring.parts:
            return f"The only loop is on {quote_layers(shape.layers)}, which is not named as a slab's layer."
        return ""

    def _is_rival(self, shape: Shape, leader: Shape) -> bool:
        """Another building-sized shape, unless the leader's layer outranks it or it is a detail of the leader."""
        if shape.ring.is_alternative or shape.outline.area < SMALLEST_BUILDING:
            return False
        if is_same_outline(leader.outline, shape.outline):
            return False
        is_named = self.role(leader) == Role.SLAB and leader.outline.area >= SMALLEST_HOUSE
        if is_named and self.role(shape) < Role.SLAB:
            return self._dwarfs(shape, leader)
        is_inside = leader.outline.buffer(0.1).covers(shape.outline)
        if is_inside and shape.among is leader.among:
            return False
        return not (is_inside and shape.outline.area < min(SMALLEST_HOUSE, leader.outline.area / 2))

    def _dwarfs(self, shape: Shape, named: Shape) -> bool:
        """A name does not make a garage the slab, beside a house twice its size. A lot stands clear all round it."""
        if shape.ring.is_alternative or shape.outline.area <= 2 * named.outline.area:
            return False
        is_unnamed = Role.SHEET < self.role(shape) < Role.SLAB
        return is_unnamed and not shape.outline.buffer(-WIDEST_BEAM).covers(named.outline)

    def _refuse_without_shapes(self, units: DrawingUnits) -> InputError:
        drawing = self.drawing
        lines = drawing.lines(drawing.asked or [n for n in drawing.seen if layer_role(n) > Role.SHEET], units)
        for line in lines:
            try:
                if line.stroke.closed:
                    read_polyline(line)
            except InputError as error:
                return self.refuse("file", "faulty_polyline", error.message)
        if drawing.asked:
            return self.refuse("layer", "no_shape", f"Nothing on {quote_layers(drawing.asked)} closes into a shape.")
        advice = "Close the gaps in the slab's edge, or give its outline as corners."
        if drawing.layers_with("hidden"):
            advice = "Some polylines are invisible, or in a block on a frozen layer: make the slab's visible."
        elif drawing.layers_with("hatch"):
            advice = "If the slab is a hatch, draw its boundary as a polyline."
        elif drawing.layers_with("external"):
            advice = "If the slab is in an external reference, bind it into the drawing."
        reason = f"Model space shows no closed polyline, and no layer's lines close into a loop. {advice}"
        return self.refuse("file", "no_shape", reason)


def describe_candidate(shape: Shape) -> SlabCandidate:
    """Return a shape as the caller is offered it, in the caller's units."""
    units = caller_units.get()
    size = " by ".join(FEET.show(side, 3) for side in shape.size)
    openings = format_count(len(shape.openings), "opening") if shape.openings else "no openings"
    inside = f", with {openings}" if shape.openings or shape.filled else ""
    if shape.is_confirmed and shape.ring.making != "trimmed":
        inside += ", all of it one slab"
    return SlabCandidate(
        id=shape.id,
        area=SQUARE_FEET.expressed(shape.concrete.area, units),
        drawing_units=shape.units,
        outline=[(FEET.expressed(x, units), FEET.expressed(y, units)) for x, y in list_corners(shape.outline)],
        label=f"{SQUARE_FEET.show(shape.concrete.area)}, {size}{inside}: {_MADE_OF[shape.ring.making]} on "
        f"{quote_layers(shape.layers)}, read in {UNITS_IN_WORDS.get(shape.units, shape.units)}",
    )


def _remove_repeated_shapes(shapes: Iterable[Shape]) -> list[Shape]:
    """The first of each reading, where several layers draw the same one."""
    kept: list[Shape] = []
    for shape in shapes:
        if not any(
            len(shape.openings) == len(k.openings) and is_same_outline(k.concrete, shape.concrete) for k in kept
        ):
            kept.append(shape)
    return kept


def _check_outline(shape: Shape) -> None:
    corners = slab_polygon(list_corners(shape.outline))
    if len(corners) > MOST_CORNERS:
        raise InputError("", f"It has {len(corners):,} corners; the limit is {MOST_CORNERS}.")


def _can_be_slab(shape: Shape) -> bool:
    try:
        _check_outline(shape)
    except InputError:
        return False
    return True


def _first_fault(shape: Shape) -> str:
    """What is wrong with a closed polyline among the shape's lines: it may be the true outline, or an opening."""
    for line in shape.among:
        try:
            if line.stroke.closed and len(set(line.points)) != 2:
                read_polyline(line)
        except InputError as error:
            return error.message
    return ""


def _describe_stray_shape(corner: tuple[float, float]) -> str:
    return (
        f"The shape at {show_point(corner)} is neither the outline nor an opening clear inside it, and shares no "
        "outer edge with it."
    )
