"""What a drawing is made of. A view has its own coordinates, and the height of a capital letter in them."""

import cmath
import math
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import Literal

import shapely

from app.report.layout import text_width
from app.slab.shape.outline import Point

Align = Literal["left", "center", "right"]
# In letter heights: the room that a line of text takes.
LINE = 1.75


@dataclass(frozen=True)
class Polyline:
    layer: str
    points: list[Point]
    closed: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Label:
    """`at` is level with the middle of its capitals."""

    layer: str
    text: str
    at: Point
    align: Align = "left"
    angle: float = 0
    heading: bool = False
    # It hides the lines behind it, where the format can.
    masked: bool = False

    def corners(self, letter: float) -> list[Point]:
        """Return the corners of the room that it takes."""
        length, along = (
            text_width(self.text) * (1.3 if self.heading else 1),
            cmath.rect(letter, math.radians(self.angle)),
        )
        start = {"left": 0, "center": -length / 2, "right": -length}[self.align]
        offsets = (start - 0.68j, start + length - 0.68j, start + length + 0.68j, start + 0.68j)
        return [(z.real, z.imag) for z in (complex(*self.at) + along * offset for offset in offsets)]

    def area(self, letter: float) -> shapely.Polygon:
        """Return the room that it takes."""
        return shapely.Polygon(self.corners(letter))


@dataclass(frozen=True)
class Dimension:
    """The distance between two points along `angle`, drawn on the line through `base`."""

    layer: str
    start: Point
    end: Point
    base: Point
    angle: float
    text: str
    text_at: Point

    @property
    def label(self) -> Label:
        return Label(self.layer, self.text, self.text_at, "center", self.angle)

    @property
    def line(self) -> list[Point]:
        along, base = cmath.rect(1, math.radians(self.angle)), complex(*self.base)
        feet = [base + along * ((complex(*point) - base) / along).real for point in (self.start, self.end)]
        return [(foot.real, foot.imag) for foot in feet]


def circle(at: Point, radius: float) -> list[Point]:
    """Return the corners of a polygon that is drawn as a circle."""
    around = (complex(*at) + cmath.rect(radius, math.tau * step / 16) for step in range(16))
    return [(z.real, z.imag) for z in around]


@dataclass
class DrawingView:
    letter: float = 1.0
    strokes: list[Polyline] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)

    def stroke(self, layer: str, *points: Point, closed: bool = False, filled: bool = False) -> None:
        self.strokes.append(Polyline(layer, list(points), closed or filled, filled))

    def dot(self, layer: str, at: Point, radius: float) -> None:
        self.stroke(layer, *circle(at, radius), filled=True)

    def heading(self, layer: str, text: str, at: Point) -> None:
        self.labels.append(Label(layer, text, at, heading=True))

    def dimension(self, layer: str, start: Point, end: Point, line: float, axis: int, text: str) -> None:
        """Along x (axis 0) or y, on the line at that y or x. The text stands above the line or left of it."""
        middle, needed = (start[axis] + end[axis]) / 2, (text_width(text) + 0.7) * self.letter
        # Text too long to fit between its witness lines goes beyond their ends, in the first row that has room.
        rows = (math.copysign(row, line - start[1 - axis]) for row in count(1.5, 1.5))
        levels = rows if needed > abs(end[axis] - start[axis]) else chain([1 - 2.0 * axis], rows)
        taken = [label.area(self.letter) for label in self.texts]
        for level in levels:
            base, at = ((place, middle) if axis else (middle, place) for place in (line, line + level * self.letter))
            dimension = Dimension(layer, start, end, base, 90 * axis, text, at)
            padded = replace(dimension.label, text=f" {text} ")
            if not shapely.intersects(padded.area(self.letter), taken).any():
                self.dimensions.append(dimension)
                return

    @property
    def texts(self) -> list[Label]:
        """The labels, and the text of each dimension."""
        return [*self.labels, *(dimension.label for dimension in self.dimensions)]

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        points = [point for stroke in self.strokes for point in stroke.points]
        points += [point for dimension in self.dimensions for point in dimension.line]
        points += [corner for label in self.texts for corner in label.corners(self.letter)]
        xs, ys = zip(*points or [(0.0, 0.0)], strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def size(self) -> tuple[float, float]:
        left, bottom, right, top = self.bounds
        return right - left, top - bottom

    def moved(self, scale: float, shift: Point, degrees: float = 0) -> "DrawingView":
        """Scaled and turned about the origin, then shifted."""
        factor, offset = cmath.rect(scale, math.radians(degrees)), complex(*shift)

        def move(point: Point) -> Point:
            z = complex(*point) * factor + offset
            return z.real, z.imag

        return DrawingView(
            self.letter * scale,
            [replace(stroke, points=list(map(move, stroke.points))) for stroke in self.strokes],
            [replace(label, at=move(label.at), angle=label.angle + degrees) for label in self.labels],
            [
                Dimension(d.layer, move(d.start), move(d.end), move(d.base), d.angle + degrees, d.text, move(d.text_at))
                for d in self.dimensions
            ],
        )

    def placed(self, letter: float, top_left: Point) -> "DrawingView":
        scale, (left, _, _, top) = letter / self.letter, self.bounds
        return self.moved(scale, (top_left[0] - scale * left, top_left[1] - scale * top))
