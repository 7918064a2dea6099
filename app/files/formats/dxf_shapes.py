"""What a drawing's model space shows, with its blocks counted before any is placed.

A few bytes can insert a block millions of times. So each block is surveyed once and its counts are multiplied, and
a layer is placed only when it is asked for.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from app.core.errors import InputError
from app.files.formats.dxf import decode_dxf_name

# `hidden` is a closed shape that no choice of layer shows. `external` is a reference to another drawing.
Kind = Literal["closed", "open", "hidden", "external", "hatch"]
Census = Counter[tuple[str, Kind]]

_DEEPEST_BLOCK = 8
_MOST_COUNTS = 200_000
_MOST_MARKS, _MOST_HATCH_POINTS = 10_000, 1000
_SPLINE_FRAME = 16
_OTHER_EDGES = ("CIRCLE", "LINE", "ARC", "SPLINE", "ELLIPSE", "MLINE", "REGION")


@dataclass
class Stroke:
    """A line, a curve or a polyline, and the matrix that takes it from its block to model space."""

    layer: str
    entity: Any
    matrix: Any
    closed: bool

    def __str__(self) -> str:
        handle = f" {decode_dxf_name(self.entity.dxf.handle)}" if self.entity.dxf.handle else ""
        return f"The {self.entity.dxftype().lower().removeprefix('lw')}{handle} on layer '{self.layer}'"

    @cached_property
    def path(self) -> Any:
        """Its ezdxf path in model space; None for what has none, such as a region or an arc of no radius."""
        from ezdxf.path import make_path

        try:
            return make_path(self.entity).transform(self.matrix)
        except (ArithmeticError, ValueError, TypeError, IndexError):
            return None


@dataclass(frozen=True)
class Mark:
    """A text and the point where it stands, or a hatch, which has no text, and the points of its boundary."""

    layer: str
    text: str
    points: list[tuple[float, float]]


@dataclass
class _Block:
    """Strokes by their layer, and inserts by their block and layer. Layer 0 stands for that of this block's insert."""

    census: Census = field(default_factory=Counter)
    strokes: dict[str, list[tuple[Any, bool]]] = field(default_factory=lambda: defaultdict(list))
    inserts: dict[tuple[str, str], list[Any]] = field(default_factory=lambda: defaultdict(list))
    depth: int = 0
    # Its own texts and hatches; and whether it shows any, counting those of the blocks in it.
    marks: list[Any] = field(default_factory=list)
    has_marks: bool = False


class ModelSpace:
    """`asked_for` are layers, in lower case, to read even if they are frozen."""

    def __init__(self, drawing: Any, asked_for: set[str]) -> None:
        self._drawing = drawing
        self._blocks: dict[str, _Block] = {}
        self._counts = 0
        layers = {decode_dxf_name(layer.dxf.name).casefold(): layer for layer in drawing.layers}
        self.unseen_layers = {name for name, layer in layers.items() if layer.is_frozen() or layer.is_off()}
        self._frozen = {name for name, layer in layers.items() if layer.is_frozen()} - asked_for - {"0"}
        self._top = self._survey(drawing.modelspace(), 0)
        self.census = self._top.census

    def count(self, layer: str) -> int:
        """Return how many strokes a layer shows, without placing any."""
        return self.census[layer, "closed"] + self.census[layer, "open"]

    def strokes(self, layer: str) -> Iterator[Stroke]:
        """Yield what a layer shows. Look at `count` first, to see how many there will be."""
        from ezdxf.math import Matrix44

        return self._placed(self._top, "0", Matrix44(), layer)

    def marks(self) -> Iterator[Mark]:
        """Yield the texts and hatches that show, those outside blocks first."""
        from ezdxf.math import Matrix44

        # The file's size limits those outside blocks.
        most = len(self._top.marks) + _MOST_MARKS
        for entity, layer, matrix in itertools.islice(self._placed_marks(self._top, "0", Matrix44()), most):
            if layer.casefold() not in self.unseen_layers and (mark := _read_mark(entity, layer, matrix)):
                yield mark

    def _placed_marks(self, block: _Block, outer: str, matrix: Any) -> Iterator[tuple[Any, str, Any]]:
        yield from ((entity, _inherit_layer(_read_layer_name(entity), outer), matrix) for entity in block.marks)
        for (name, own), inserts in block.inserts.items():
            inner = self._blocks[name]
            for placing in itertools.chain.from_iterable(map(_list_placements, inserts if inner.has_marks else [])):
                yield from self._placed_marks(inner, _inherit_layer(own, outer), placing @ matrix)

    def _survey(self, layout: Any, level: int) -> _Block:
        block = _Block()
        for entity in layout:
            kind = _classify_entity(entity)
            if kind:
                layer = _read_layer_name(entity)
                block.census[layer, kind] += 1
                if kind in ("closed", "open"):
                    block.strokes[layer].append((entity, kind == "closed"))
            if entity.dxftype() in ("TEXT", "MTEXT", "HATCH") and not entity.dxf.invisible:
                block.marks.append(entity)
            if entity.dxftype() == "INSERT":
                block.marks += [each for each in entity.attribs if not each.is_invisible]
                block.inserts[entity.dxf.name, _read_layer_name(entity)].append(entity)
        for (name, layer), inserts in block.inserts.items():
            inner = self._block(name, level + 1)
            block.depth = max(block.depth, inner.depth + 1)
            shown = [insert for insert in inserts if not insert.dxf.invisible and layer.casefold() not in self._frozen]
            self._count(
                block.census, inner.census, layer, _count_copies(shown), _count_copies(inserts) - _count_copies(shown)
            )
            inserts[:] = shown
            block.has_marks |= inner.has_marks and bool(shown)
        block.has_marks |= bool(block.marks)
        return block

    def _block(self, name: str, level: int) -> _Block:
        known = self._blocks.get(name)
        if level + (known.depth if known else 0) > _DEEPEST_BLOCK:
            raise InputError("file", f"Blocks are nested more than {_DEEPEST_BLOCK} deep. Export the slab alone.")
        if known is None:
            layout = self._drawing.blocks.get(name)
            if layout is None:
                raise InputError("file", f"The block '{decode_dxf_name(name)}' is inserted, but the file lacks it.")
            known = self._blocks[name] = self._survey(layout, level)
            if layout.block.is_xref or layout.block.is_xref_overlay:
                known.census["0", "external"] += 1
        return known

    def _count(self, census: Census, inner: Census, layer: str, shown: int, hidden: int) -> None:
        self._counts += len(inner)
        if self._counts > _MOST_COUNTS:
            raise InputError("file", "The drawing has too many blocks and layers. Export the slab's layer alone.")
        for (own, kind), count in inner.items():
            if shown:
                census[_inherit_layer(own, layer), kind] += count * shown
            if hidden and kind in ("closed", "hidden"):
                census[_inherit_layer(own, layer), "hidden"] += count * hidden

    def _placed(self, block: _Block, outer: str, matrix: Any, wanted: str) -> Iterator[Stroke]:
        for own in sorted({"0", wanted}):
            if _inherit_layer(own, outer) == wanted:
                yield from (Stroke(wanted, entity, matrix, closed) for entity, closed in block.strokes.get(own, []))
        for (name, own), inserts in block.inserts.items():
            inner, layer = self._blocks[name], _inherit_layer(own, outer)
            if any(
                inner.census[each, "closed"] or inner.census[each, "open"]
                for each in ("0", wanted)
                if _inherit_layer(each, layer) == wanted
            ):
                for placing in itertools.chain.from_iterable(map(_list_placements, inserts)):
                    yield from self._placed(inner, layer, placing @ matrix, wanted)


def _read_mark(entity: Any, layer: str, matrix: Any) -> Mark | None:
    """None for one that cannot be placed. It is no edge, so it must not stop the drawing from being read."""
    from ezdxf.path import from_hatch

    try:
        if entity.dxftype() == "HATCH":
            # One with several boundaries is seldom one area: a wall's has two, round the room.
            vertices = next(from_hatch(entity)).control_vertices() if len(entity.paths) == 1 else []
            text, points = "", list(itertools.islice(vertices, _MOST_HATCH_POINTS))
        elif text := decode_dxf_name(" ".join(entity.plain_text().split())):
            points = [
                entity.dxf.insert if entity.dxftype() == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
            ]
        else:
            return None
        placed = [(point.x, point.y) for point in matrix.transform_vertices(points)]
    except (ArithmeticError, ValueError, TypeError, IndexError, AttributeError):
        return None
    return Mark(layer, text, placed) if placed and all(abs(x) + abs(y) < 1e15 for x, y in placed) else None


def _read_layer_name(entity: Any) -> str:
    return decode_dxf_name(entity.dxf.layer)


def _inherit_layer(own: str, outer: str) -> str:
    """What a block draws on layer 0 takes the layer that the block is inserted on."""
    return outer if own == "0" else own


def _classify_entity(entity: Any) -> Kind | None:
    """None for what cannot be a slab's edge at all, such as text."""
    name = entity.dxftype()
    if name == "LWPOLYLINE" or (name == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
        if name == "POLYLINE":
            # The frame that a spline was fitted to is stored among the curve's own points.
            entity.vertices[:] = [vertex for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]
        points = _read_points(entity)
        closed = len(points) > 1 and (entity.is_closed or math.dist(points[0], points[-1]) < 1e-6)
    elif name in _OTHER_EDGES:
        closed = name == "CIRCLE"
    else:
        return "hatch" if name == "HATCH" else None
    if entity.dxf.invisible:
        return "hidden" if closed else None
    return "closed" if closed else "open"


def _read_points(entity: Any) -> list[tuple[float, float]]:
    points = entity.vertices_in_wcs() if entity.dxftype() == "LWPOLYLINE" else entity.points_in_wcs()
    return [(point.x, point.y) for point in points]


def _count_columns_and_rows(insert: Any) -> tuple[int, int]:
    """Columns and rows. With no spacing they lie on one another."""
    dxf = insert.dxf
    return max(dxf.column_count, 1) if dxf.column_spacing else 1, max(dxf.row_count, 1) if dxf.row_spacing else 1


def _count_copies(inserts: list[Any]) -> int:
    return sum(math.prod(_count_columns_and_rows(insert)) for insert in inserts)


def _list_placements(insert: Any) -> Iterator[Any]:
    """An array turns with its insert, but is not scaled by it."""
    from ezdxf.math import Matrix44, Vec3

    dxf = insert.dxf
    for column, row in itertools.product(*map(range, _count_columns_and_rows(insert))):
        offset = Vec3(column * dxf.column_spacing, row * dxf.row_spacing).rotate_deg(dxf.rotation)
        yield insert.matrix44() @ Matrix44.translate(*insert.ocs().to_wcs(offset))
