"""What an analysis adds to a design's slab and loads: anything that can be drawn, anywhere on the plan."""

import itertools
import math
from typing import Annotated, Any, Self

import numpy as np
import shapely
from numpy.typing import ArrayLike
from pydantic import Field, field_validator, model_validator

from app.core.errors import InputError
from app.core.models import Model
from app.core.units import DEGREES, FEET, INCHES, KIP_FEET, KIP_FEET_PER_FOOT, NUMBER, PLF, POUNDS, PSF
from app.plate.fem.quadrature import Floats
from app.plate.model.squaring import squared_off, turn_points
from app.slab.inputs import DEEPEST, THINNEST, Loads, Slab
from app.slab.shape.outline import Coordinate, Point, simple_polygon

Place = tuple[Coordinate, Coordinate]
SHORTEST = 0.1  # ft
_SUPPORT_LEVEL = "Downward from the undisturbed ground; 0 is a support that does not sink."


class DrawnArea(Model):
    outline: list[Place] = Field(max_length=200, description="Corners [x, y] in order around it.")

    @field_validator("outline")
    @classmethod
    def _is_a_polygon(cls, outline: list[Point]) -> list[Point]:
        return simple_polygon(outline)


class Segment(Model):
    start: Place = Field(description="One end, as [x, y].")
    end: Place = Field(description="The other end.")

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.length < SHORTEST:
            raise InputError("end", f"Must be at least {FEET.show(SHORTEST)} from the start.")
        return self


class Opening(DrawnArea):
    exposed: bool = Field(
        False,
        description="A courtyard: its edges move with the weather and carry the perimeter load, as outer ones do.",
    )


class SlabRegion(DrawnArea):
    """A garage's drop, a porch, or a pad under a post. Ribs keep the level of their bottoms through it."""

    thickness: Annotated[float | None, INCHES("The slab's own if left out.", THINNEST, DEEPEST)] = None
    drop: Annotated[float, INCHES("Of its top, below the top of the slab.", 0, 24)] = 0.0


class RibSize(Model):
    width: Annotated[float, INCHES("Its width.", 4, 60)] = 12.0
    depth: Annotated[float, INCHES("From the top of the slab to its bottom.", 4, DEEPEST)]


class DrawnRib(Segment, RibSize):
    """A straight rib, by its center line."""


class TendonPoint(Model):
    distance: Annotated[float, FEET("Along the tendon, from its start.", 0, 1500)]
    depth: Annotated[float, INCHES("Below the top of the slab.", 0.5, DEEPEST)]


class DrawnTendon(Segment):
    """A tendon that is straight in plan, from anchor to anchor."""

    force: Annotated[float | None, POUNDS("After losses; that of `strand` if left out.", 100, 1_000_000)] = None
    depth: Annotated[float | None, INCHES("Of its anchors, below the top; mid-slab if left out.", 0.5, DEEPEST)] = None
    middle_depth: Annotated[float | None, INCHES("At mid-length, for a drape of one parabola.", 0.5, DEEPEST)] = None
    profile: list[TendonPoint] | None = Field(
        None,
        min_length=2,
        max_length=100,
        description="Any other drape, from anchor to anchor, straight between points.",
    )

    @model_validator(mode="after")
    def _has_one_profile(self) -> Self:
        if self.profile is None:
            return self
        if self.depth is not None or self.middle_depth is not None:
            raise InputError("profile", "Give a profile, or the depths at the anchors and the middle, and not both.")
        distances = [point.distance for point in self.profile]
        rising = all(after > before for before, after in itertools.pairwise(distances))
        if not rising or distances[0] > 0 or abs(distances[-1] - self.length) > SHORTEST:
            raise InputError("profile", f"Distances must rise from 0 to the tendon's length, {FEET.show(self.length)}.")
        return self


def _if_used(default: Any, **described: Any) -> Any:
    """Left out of an answer while it is unused, so that a plain slab goes on to routes that take only plain ones."""
    return Field(default, exclude_if=lambda value: value == default, **described)


class _Extension(Model):
    @model_validator(mode="before")
    @classmethod
    def _from_a_design(cls, data: Any) -> Any:
        if isinstance(data, Slab | Loads):
            return {name: value for name, value in data if value is not None}
        return data


class AnalysisSlab(Slab, _Extension):
    """A design's slab as it is, and whatever else is drawn on it."""

    openings: list[Opening] = _if_used([], max_length=20, description="Holes in the slab.")
    regions: list[SlabRegion] = _if_used(
        [], max_length=40, description="Parts of another thickness or level. Later ones lie over earlier."
    )
    edge_rib: RibSize | None = _if_used(
        None, description="A rib flush with every exposed edge that has no counted rib, sloping ones included."
    )
    ribs: list[DrawnRib] = _if_used([], max_length=300, description="Ribs of any size, length and direction.")
    tendons: list[DrawnTendon] = _if_used([], max_length=500, description="Tendons of any length, direction and drape.")
    poisson_ratio: Annotated[float, NUMBER("Of the concrete.", 0, 0.35)] = _if_used(0.15)
    grid_angle: Annotated[
        float | None,
        DEGREES(
            "Ribs and tendons by count, pin or position follow x and y after those are turned this far "
            "counterclockwise about the outline's first corner. A design finds it from the edges. Give it with pins.",
            -45,
            45,
        ),
    ] = _if_used(None)

    @property
    def true_corners(self) -> list[Point]:
        return super().corners

    @property
    def corners(self) -> list[Point]:
        """The outline that counted ribs and tendons are spaced over."""
        on_grid = self.on_grid(self.true_corners)
        return squared_off(on_grid) if self._has_rib_lines else on_grid

    @property
    def _has_rib_lines(self) -> bool:
        is_placed = self.rib_positions_long is not None or self.rib_positions_short is not None
        return bool(is_placed or self.ribs_long or self.ribs_short or self.pinned_ribs_long or self.pinned_ribs_short)

    def on_grid(self, points: list[Point]) -> list[Point]:
        """Turn the caller's points into the axes that counted ribs follow."""
        return turn_points(points, -self.grid_angle, self.true_corners[0]) if self.grid_angle else points

    def off_grid(self, points: list[Point]) -> list[Point]:
        """Turn points from the axes that counted ribs follow back into the caller's."""
        return turn_points(points, self.grid_angle or 0, self.true_corners[0])

    @model_validator(mode="after")
    def _ribs_are_below_the_slab(self) -> Self:
        sized = {"edge_rib": self.edge_rib} | {f"ribs.{index}": rib for index, rib in enumerate(self.ribs)}
        for field, rib in sized.items():
            if rib and self.thickness and rib.depth <= self.thickness:
                raise InputError(
                    f"{field}.depth", "Must exceed the thickness: it is measured from the top of the slab."
                )
        return self


_ABOUT_X, _ABOUT_Y = "About x; positive lifts the side of greater y.", "About y; positive lowers the side of greater x."


class PointLoad(Model):
    at: Place = Field(description="Where it stands, as [x, y].")
    force: Annotated[float, POUNDS("Downward.", 0, 1_000_000)]
    moment_x: Annotated[float, KIP_FEET(_ABOUT_X, -1000, 1000)] = _if_used(0.0)
    moment_y: Annotated[float, KIP_FEET(_ABOUT_Y, -1000, 1000)] = _if_used(0.0)
    width: Annotated[float, INCHES("The side of its square base, for punching.", 1, 96)] = _if_used(4.0)


class LineLoad(Segment):
    load: Annotated[float, PLF("Downward, at the start.", 0, 50_000)]
    end_load: Annotated[float | None, PLF("At the end, where it differs.", 0, 50_000)] = None
    moment_x: Annotated[float, KIP_FEET_PER_FOOT(_ABOUT_X, -100, 100)] = _if_used(0.0)
    moment_y: Annotated[float, KIP_FEET_PER_FOOT(_ABOUT_Y, -100, 100)] = _if_used(0.0)

    @property
    def end_loads(self) -> tuple[float, float]:
        return self.load, self.load if self.end_load is None else self.end_load


class AreaLoad(DrawnArea):
    pressure: Annotated[float, PSF("Downward, on top of the uniform loads. Where it varies, at `start`.", 0, 50_000)]
    end_pressure: Annotated[float | None, PSF("At `end`. It varies in a straight line.", 0, 50_000)] = _if_used(None)
    start: Place | None = _if_used(None, description="Where a pressure that varies is `pressure`, as [x, y].")
    end: Place | None = _if_used(None, description="Where it is `end_pressure`.")

    def pressures_at(self, places: ArrayLike) -> Floats:
        """Return the pressure at each [x, y], in psf."""
        xy = np.asarray(places, dtype=float)
        if self.start is None or self.end is None or self.end_pressure is None:
            return np.full(xy.shape[:-1], self.pressure)
        run = np.subtract(self.end, self.start)
        return np.asarray(self.pressure + (self.end_pressure - self.pressure) * ((xy - self.start) @ run) / (run @ run))

    @property
    def force(self) -> float:
        area = shapely.Polygon(self.outline)
        return float(area.area * self.pressures_at(area.centroid.coords[0]))

    @model_validator(mode="after")
    def _varies_between_two_places(self) -> Self:
        fields = {"end_pressure": self.end_pressure, "start": self.start, "end": self.end}
        missing = [name for name, value in fields.items() if value is None]
        if 0 < len(missing) < 3:
            raise InputError(missing[0], "A pressure that varies needs its start, its end and the pressure at the end.")
        if self.start and self.end and math.dist(self.start, self.end) < SHORTEST:
            raise InputError("end", f"Must be at least {FEET.show(SHORTEST)} from the start.")
        if self.pressures_at(self.outline).min() < -1e-3 * max(self.pressure, self.end_pressure or 0):
            raise InputError("end_pressure", "Carried on to the outline, the pressure falls below zero. Move the ends.")
        return self


class PointSupport(Model):
    """A pier, or a point that is moved by a known amount."""

    at: Place = Field(description="Where it is, as [x, y].")
    displacement: Annotated[float, INCHES(_SUPPORT_LEVEL, -24, 24)] = 0.0
    tied: bool = Field(False, description="Whether it holds the slab down too. If not, the slab can lift off it.")
    width: Annotated[float, INCHES("The side of a square of its area, for punching.", 1, 96)] = 10.0


class LineSupport(Segment):
    """A wall under the slab, or a line that is moved by a known amount. It holds the slab both up and down."""

    displacement: Annotated[float, INCHES(_SUPPORT_LEVEL, -24, 24)] = 0.0
    end_displacement: Annotated[float | None, INCHES("At the end, where it differs.", -24, 24)] = None


class Supports(Model):
    points: list[PointSupport] = Field([], max_length=200, description="Piers and displaced points.")
    lines: list[LineSupport] = Field([], max_length=50, description="Walls below, and displaced lines.")

    def __bool__(self) -> bool:
        return bool(self.points or self.lines)


class AnalysisLoads(Loads, _Extension):
    """A design's loads, and others anywhere on the slab. All are unfactored and act together."""

    least_perimeter: Annotated[
        float | None, PLF("The lightest wall, which can govern edge lift. The worse of the two is answered.", 1, 20_000)
    ] = None
    points: list[PointLoad] = Field([], max_length=300, description="Posts.")
    lines: list[LineLoad] = Field([], max_length=300, description="Walls, besides the perimeter load.")
    areas: list[AreaLoad] = Field([], max_length=30, description="Fireplaces, garages and the like.")

    @property
    def placed_force(self) -> float:
        """The posts, walls and area loads together, in pounds."""
        walls = sum(wall.length * sum(wall.end_loads) / 2 for wall in self.lines)
        return sum(post.force for post in self.points) + walls + sum(area.force for area in self.areas)
