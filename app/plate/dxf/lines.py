"""A drawing's strokes as plain lines in feet, within limits on how much is placed."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import shapely

from app.core.units import FEET
from app.files.formats.dxf import open_drawing, refuse_damaged_drawing
from app.files.formats.dxf_shapes import Kind, Mark, ModelSpace, Stroke
from app.slab.shape.outline import Point

DrawingUnits = Literal["in", "ft", "us_survey_ft", "yd", "mm", "cm", "m"]
FEET_PER_UNIT: dict[DrawingUnits, float] = {
    "in": 1 / 12,
    "ft": 1,
    "us_survey_ft": 1200 / 3937 / 0.3048,
    "yd": 3,
    "mm": 1 / 304.8,
    "cm": 1 / 30.48,
    "m": 1 / 0.3048,
}
# The units that houses are drawn in, the commonest first.
UNITS_IN_WORDS: dict[DrawingUnits, str] = {"in": "inches", "mm": "mm", "ft": "feet", "m": "metres", "cm": "cm"}
_INSUNITS: dict[int, DrawingUnits] = {1: "in", 2: "ft", 21: "us_survey_ft", 10: "yd", 4: "mm", 5: "cm", 6: "m"}

_CHORD_ERROR = 0.02  # ft
_FARTHEST = 1e8  # ft
# For the whole drawing. A file of 10 MB holds fewer strokes, unless blocks repeat them.
_MOST_STROKES, _MOST_POINTS = 100_000, 500_000


@dataclass(frozen=True)
class DrawnLine:
    """A stroke in feet, its arcs as chords. One that cannot be drawn has no points, and a `fault`."""

    stroke: Stroke
    points: list[Point]
    chord_error: float = 0
    is_level: bool = True
    fault: str = ""

    @property
    def layer(self) -> str:
        return self.stroke.layer

    @cached_property
    def geometry(self) -> shapely.LineString:
        return shapely.LineString(self.points)


class Drawing:
    """A DXF file's model space. `asked_for` are layers, in lower case, to read even if they are frozen."""

    def __init__(self, content: bytes, asked_for: set[str]) -> None:
        document, code = open_drawing(content)
        with refuse_damaged_drawing():
            self.space = ModelSpace(document, asked_for)
        self.declared_units = _INSUNITS.get(code)
        # The emptiest first, so that a forest of trees cannot crowd the slab out.
        layers = sorted(self.layers_with("closed") | self.layers_with("open"), key=lambda n: (self.space.count(n), n))
        self.asked = [layer for layer in layers if layer.casefold() in asked_for]
        self.unseen = [layer for layer in layers if layer.casefold() in self.space.unseen_layers]
        self.seen = [layer for layer in layers if layer.casefold() not in self.space.unseen_layers]
        self.crowded: set[str] = set()
        self._strokes: dict[str, list[Stroke]] = {}
        self._lines: dict[tuple[str, DrawingUnits], list[DrawnLine]] = {}
        self._strokes_left, self._points_left = _MOST_STROKES, _MOST_POINTS

    def layers_with(self, wanted: Kind) -> set[str]:
        """Return the layers that hold anything of this kind."""
        return {layer for (layer, kind), count in self.space.census.items() if kind == wanted and count}

    @cached_property
    def marks(self) -> list[Mark]:
        """The texts and hatches that show, in the drawing's own units."""
        with refuse_damaged_drawing():
            return list(self.space.marks())

    def strokes(self, layer: str) -> list[Stroke]:
        """Return a layer's strokes. A layer with too many gives none, and joins `crowded`."""
        if layer not in self._strokes:
            with refuse_damaged_drawing():
                placed = self._place(layer)
            self._strokes[layer] = placed or []
            if placed is None:
                self.crowded.add(layer)
        return self._strokes[layer]

    def lines(self, layers: list[str], units: DrawingUnits) -> list[DrawnLine]:
        """Return the lines of these layers in feet, if the drawing is in `units`."""
        for layer in layers:
            if (layer, units) not in self._lines:
                self._lines[layer, units] = [flatten(each, FEET_PER_UNIT[units]) for each in self.strokes(layer)]
        return [line for layer in layers for line in self._lines[layer, units]]

    def _place(self, layer: str) -> list[Stroke] | None:
        if self.space.count(layer) > self._strokes_left:
            return None
        placed = []
        for stroke in self.space.strokes(layer):
            placed.append(stroke)
            self._strokes_left -= 1
            self._points_left -= len(stroke.path or ())
            if self._points_left < 0:
                return None
        return placed


def flatten(stroke: Stroke, feet: float, chord_error: float = _CHORD_ERROR) -> DrawnLine:
    """Return a stroke as a line in feet, where one unit of the drawing is `feet` long."""
    if stroke.path is None:
        return DrawnLine(stroke, [], fault=f"{stroke} has an arc that cannot be drawn.")
    guides = stroke.path.control_vertices()
    if not guides or not all(abs(value * feet) <= _FARTHEST for point in guides for value in point):
        return DrawnLine(stroke, [], fault=f"{stroke} has no size, or a coordinate beyond {FEET.show(_FARTHEST)}.")
    heights = [point.z * feet for point in guides]
    is_level = math.isclose(min(heights), max(heights), abs_tol=_CHORD_ERROR)
    error = 0.0
    if stroke.path.has_curves:
        error = max(chord_error, 2e-4 * feet * max(point.distance(guides[0]) for point in guides))
        guides = stroke.path.flattening(error / feet, segments=2)
    return DrawnLine(stroke, [(round(p.x * feet, 9), round(p.y * feet, 9)) for p in guides], error, is_level)
