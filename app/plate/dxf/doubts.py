"""What the rest of a drawing says against the shape that was read. The limits are our own judgement."""

import shapely

from app.core.notices import Severity
from app.core.units import FEET
from app.core.working import Working
from app.plate.dxf import warnings
from app.plate.dxf.choice import CREDIBLE, USUAL, WHOLE_HOUSE, Search, has_size
from app.plate.dxf.layers import Role, layer_role, quote_layers
from app.plate.dxf.lines import FEET_PER_UNIT, UNITS_IN_WORDS, Drawing, DrawnLine
from app.plate.dxf.loops import WIDEST_GAP
from app.plate.dxf.shapes import SMALLEST_BUILDING, SMALLEST_HOUSE, WIDEST_BEAM, Shape

_LARGEST_USUAL_OPENING = 0.2  # of the outline's area
_OVERSHOOT, _DIMENSION_OVERSHOOT = 1.0, 0.1  # ft
_LARGEST_HOUSE = 10_000  # ft²


def warn_about_units(shape: Shape, search: Search, were_given: bool, was_picked: bool, working: Working) -> None:
    """Warn where the units were guessed or overruled, or give a size that is no house's."""
    declared, units = search.drawing.declared_units, UNITS_IN_WORDS.get(shape.units, shape.units)
    length, width = ((side, FEET, 3) for side in shape.size)
    if declared not in (None, shape.units):
        working.warn(warnings.UNITS_OVERRIDDEN, declared=str(declared), units=shape.units)
    elif not (declared or were_given or was_picked):
        working.warn(warnings.UNITS_INFERRED, units=units, length=length, width=width)
    scales = {name: FEET_PER_UNIT[other] / FEET_PER_UNIT[shape.units] for other, name in UNITS_IN_WORDS.items()}
    # A template's units are often left as they were, so that a house in feet is declared in metres.
    is_huge = shape.concrete.area > _LARGEST_HOUSE and not (were_given or was_picked)
    as_a_house = [name for name, scale in scales.items() if scale < 0.5 and has_size(shape, WHOLE_HOUSE, scale)]
    enlarged = as_a_house if is_huge else []
    if has_size(shape, USUAL) and not enlarged:
        return
    severity: Severity | None = "caution" if (has_size(shape, CREDIBLE) or was_picked) and not enlarged else None
    usual = [name for name, scale in scales.items() if has_size(shape, USUAL, scale)]
    if likelier := next(iter(enlarged or usual), None):
        other_length, other_width = ((side * scales[likelier], FEET, 3) for side in shape.size)
        working.warn(
            warnings.SIZE_SUGGESTS_UNITS,
            severity=severity,
            units=units,
            length=length,
            width=width,
            other_units=likelier,
            other_length=other_length,
            other_width=other_width,
        )
    else:
        severity = "caution" if were_given else severity
        working.warn(warnings.IMPLAUSIBLE_SIZE, severity=severity, units=units, length=length, width=width)


def warn_about_shape(shape: Shape, was_picked: bool, working: Working) -> None:
    """Say how the shape was put together, and what else on its own layers was left out."""
    if shape.ring.making == "outlines":
        working.warn(warnings.OUTLINES_JOINED, count=len(shape.ring.parts))
    elif shape.ring.making == "lines":
        working.warn(warnings.LINES_JOINED, layers=quote_layers(shape.layers))
    elif shape.ring.making == "gaps":
        working.warn(warnings.GAPS_CLOSED)
    if shape.beams:
        working.warn(warnings.BEAM_FACES_IGNORED, count=len(shape.beams))
    if shape.openings:
        share = 1 - shape.concrete.area / shape.outline.area
        # A room's size on the slab's own layer is as likely a garage's drop as a courtyard.
        is_named = Role.OPENING in map(layer_role, shape.layers)
        least = SMALLEST_HOUSE if is_named else SMALLEST_BUILDING
        are_large = share > _LARGEST_USUAL_OPENING or shape.openings[0].area >= least
        severity: Severity | None = None if are_large and not was_picked else "caution"
        working.warn(warnings.OPENINGS_READ, severity=severity, count=len(shape.openings), share=f"{share:.0%}")
    if error := max((line.chord_error for line in shape.edges), default=0):
        working.warn(warnings.ARCS_FLATTENED, error=(error, FEET, 2))
    for line in shape.edges:
        if not line.is_level:
            working.warn(warnings.NOT_LEVEL, name=str(line.stroke))
    _warn_about_leftovers(shape, was_picked, working)


def _warn_about_leftovers(shape: Shape, was_picked: bool, working: Working) -> None:
    used = {id(line) for line in shape.edges}
    own = [line for line in shape.among if line.layer in shape.layers or layer_role(line.layer) == Role.OPENING]
    loose = [line for line in own if not line.stroke.closed]
    # A line that draws an edge may still run on past its corner.
    beyond = _reaching_beyond(loose, shape, _OVERSHOOT)
    if shape.ring.making == "lines" and len(used) < len(own) and Role.SLAB not in map(layer_role, shape.layers):
        # Dimension and grid lines cross at their ends, and close a loop outside the true edge.
        beyond = _reaching_beyond(loose, shape, _DIMENSION_OVERSHOOT)
    left_out = {id(line) for line in loose} - used | {id(line) for line in beyond}
    if beyond:
        working.warn(warnings.LINES_BEYOND, severity="caution" if was_picked else None, count=len(left_out))
    elif left_out:
        working.warn(warnings.LINES_WITHIN, count=len(left_out))
    closed = [line for line in own if line.stroke.closed]
    if outside := _reaching_beyond(closed, shape, 2 * WIDEST_GAP):
        working.warn(warnings.SHAPES_LEFT_OUT, count=len(outside))


def warn_about_other_layers(shape: Shape, search: Search, was_picked: bool, working: Working) -> None:
    """Warn where other layers show more of the slab than was read, and name the layers that were left out."""
    drawing = search.drawing
    read = {line.layer for line in shape.among if line.layer in shape.layers + drawing.asked}
    was_named = was_picked or bool(drawing.asked)
    if against := _contradicting_layers(shape, drawing, read, was_named):
        is_settled = was_named and (max(map(layer_role, read)) == Role.SLAB or max(against.values()) < Role.SLAB)
        working.warn(
            warnings.SHAPE_CONTRADICTED, severity="caution" if is_settled else None, layers=quote_layers(against)
        )
    if not was_named and search.role(shape) < Role.SLAB and _looks_like_a_border(shape, drawing):
        working.warn(warnings.MAY_BE_A_BORDER)
    hatched = [layer for layer in drawing.layers_with("hatch") if layer_role(layer) == Role.SLAB]
    if hatched and not was_named and search.role(shape) < Role.SLAB:
        working.warn(warnings.SLAB_IS_HATCHED, layers=quote_layers(hatched))
    closed, unseen = drawing.layers_with("closed"), set(drawing.unseen)
    if read & unseen:
        working.warn(warnings.HIDDEN_LAYER_READ, layers=quote_layers(read & unseen))
    if others := closed - unseen - read:
        working.warn(warnings.LAYERS_NOT_READ, read=quote_layers(shape.layers), layers=quote_layers(others))
    if hidden := (closed & unseen) - read | drawing.layers_with("hidden"):
        working.warn(warnings.HIDDEN_SHAPES_IGNORED, layers=quote_layers(hidden))
    if crowded := [layer for layer in drawing.crowded if layer_role(layer) >= Role.UNNAMED]:
        working.warn(warnings.CROWDED_LAYERS, layers=quote_layers(crowded))
    if drawing.layers_with("external"):
        working.warn(warnings.EXTERNAL_REFERENCE_IGNORED)


def _contradicting_layers(shape: Shape, drawing: Drawing, read: set[str], was_named: bool) -> dict[str, Role]:
    """A footing or an eave stands out by less than a beam's width, and so says nothing against the outline."""
    on_slab_layer = max(map(layer_role, read), default=Role.SHEET) == Role.SLAB
    against: dict[str, Role] = {}
    for layer in drawing.seen:
        role = layer_role(layer)
        if layer in read or role not in (Role.SLAB, Role.WING, Role.UNNAMED) or (role == Role.UNNAMED and was_named):
            continue
        beyond = [line.geometry for line in _reaching_beyond(drawing.lines([layer], shape.units), shape, WIDEST_BEAM)]
        adjoins = bool(shapely.dwithin(beyond, shape.outline, _OVERSHOOT).any()) if beyond else False
        if role == Role.UNNAMED:
            # Walls that go on from the shape, for at least half as far again. Beside a named slab, for as far again.
            outside = shapely.length(shapely.difference(beyond, shape.outline.buffer(WIDEST_BEAM))).sum()
            is_against = adjoins and outside > shape.outline.length * (1 if on_slab_layer else 0.5)
        else:
            is_against = adjoins or (role == Role.SLAB and bool(beyond) and not on_slab_layer)
        if is_against:
            against[layer] = role
    return against


def _looks_like_a_border(shape: Shape, drawing: Drawing) -> bool:
    """Walls and ribs run to a slab's edge. In a border or a lot, nearly all that is drawn stands clear of it."""
    middle = shape.outline.buffer(-WIDEST_BEAM)
    shapely.prepare(middle)
    edges = {id(line) for line in shape.edges}
    lines = drawing.lines([layer for layer in drawing.seen if layer_role(layer) >= Role.UNNAMED], shape.units)
    others = [line.geometry for line in lines if len(line.points) > 1 and id(line) not in edges]
    clear = sum(line.length for line in others if middle.covers(line))
    return bool(clear > shape.outline.length / 2 and clear > 0.75 * sum(line.length for line in others))


def _reaching_beyond(lines: list[DrawnLine], shape: Shape, margin: float) -> list[DrawnLine]:
    near = shape.outline.buffer(margin, join_style="mitre")
    shapely.prepare(near)
    return [line for line in lines if len(line.points) > 1 and not near.covers(line.geometry)]
