"""A slab as its engineer describes it."""

import itertools
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from app.core.errors import InputError
from app.core.models import MODES, Model
from app.core.units import FEET, INCHES, PCF, PSI
from app.slab.inputs.bars import LEAST_COVER, RibBars, SlabBars, Stirrups
from app.slab.inputs.steel import RibTendons, Strand
from app.slab.shape.outline import (
    DIRECTIONS,
    LARGEST_SIDE,
    SAME,
    SMALLEST_SIDE,
    Axis,
    Coordinate,
    Direction,
    Point,
    require_rectilinear,
    show_coordinate,
    slab_polygon,
)
from app.slab.shape.rib_lines import fix_ribs, space_ribs
from app.slab.shape.section import Real

THINNEST, THICKEST, DEEPEST = 3.0, 48.0, 96.0
MOST_RIBS, MOST_TENDONS = 200, 1000


def _count_field(what: str, least: int, most: int) -> Any:
    return Field(None, ge=least, le=most, description=what)


def _positions_field(what: str, most: int) -> Any:
    across = "each a coordinate across that direction; a line runs wherever it is inside the outline"
    return Field(None, max_length=most, description=f"{what}, {across}. Evenly spaced if left out.")


def _pins_field(way: str) -> Any:
    what = f"Center lines of {way} ribs that must stay; the rest are spaced between them. Positions win."
    return Field(None, max_length=MOST_RIBS // 2, description=what, exclude_if=lambda pins: pins is None)


class Members(NamedTuple):
    """What a slab gives of the ribs and slab tendons that run one way. Each is its field, less the direction."""

    ribs: int | None
    rib_positions: list[float] | None
    pinned_ribs: list[float] | None
    tendons: int | None
    tendon_positions: list[float] | None


class Slab(Model):
    """A rectangle (x along `length`, y along `width`) or an outline. The long way is that of the greater extent."""

    length: Annotated[float | None, FEET("Of a rectangle.", SMALLEST_SIDE, LARGEST_SIDE)] = None
    width: Annotated[float | None, FEET("Of a rectangle.", SMALLEST_SIDE, LARGEST_SIDE)] = None
    outline: list[tuple[Coordinate, Coordinate]] | None = Field(
        None, max_length=200, description="Corners [x, y] in order around the slab, in place of length and width."
    )
    form: Literal["ribbed", "uniform"] | None = Field(
        None, description="If left out: ribbed where ribs are described or an edition sizes them, else uniform."
    )
    post_tensioned: bool = Field(True, strict=True, description="If false, the ribs have bars and no tendons.")
    thickness: Annotated[float | None, INCHES("Between the ribs, or of a uniform slab.", THINNEST, THICKEST)] = None
    rib_width: Annotated[float, INCHES("Width of each rib.", 6, 36)] = 12.0
    rib_depth: Annotated[float | None, INCHES("From the top of the slab to the rib's bottom.", 4, DEEPEST)] = None
    ribs_long: int | None = _count_field("Lines of ribs that run the long way, edge ribs included.", 2, MOST_RIBS)
    ribs_short: int | None = _count_field("Lines of ribs that run the short way, edge ribs included.", 2, MOST_RIBS)
    tendons_long: int | None = _count_field("Lines of slab tendons that run the long way.", 0, MOST_TENDONS)
    tendons_short: int | None = _count_field("Lines of slab tendons that run the short way.", 0, MOST_TENDONS)
    rib_positions_long: list[Coordinate] | None = _positions_field("Center lines of the long ribs", MOST_RIBS)
    rib_positions_short: list[Coordinate] | None = _positions_field("Center lines of the short ribs", MOST_RIBS)
    pinned_ribs_long: list[Coordinate] | None = _pins_field("long")
    pinned_ribs_short: list[Coordinate] | None = _pins_field("short")
    tendon_positions_long: list[Coordinate] | None = _positions_field("Lines of the long slab tendons", MOST_TENDONS)
    tendon_positions_short: list[Coordinate] | None = _positions_field("Lines of the short slab tendons", MOST_TENDONS)
    tendon_depth: Annotated[
        float | None, INCHES("Of the slab tendons, below the top; half the thickness if left out.", 1, THICKEST)
    ] = None
    rib_tendons: RibTendons | None = Field(None, description="Tendons in the ribs; none if left out.")
    rib_bars: RibBars | None = Field(None, description="Bars in the ribs. If left out: none with tendons, else sized.")
    slab_bars: SlabBars | None = Field(
        None, description="Bars in the slab. If left out: none with tendons, else sized."
    )
    stirrups: Stirrups | None = Field(
        None, description="Stirrups in the ribs. If left out: none, except in a slab without tendons that is sized."
    )
    strand: Strand = Field(Strand(), description="The steel, losses and anchor of every tendon.")
    concrete_strength: Annotated[float, PSI("28-day strength, f'c.", 1500, 12_000)] = 3000.0
    transfer_strength: Annotated[float | None, PSI("Strength when the tendons are stressed.", 500, 12_000)] = None
    creep_modulus: Annotated[float, PSI("Long-term modulus of the concrete, E_c.", 300_000, 8e6)] = 1.5e6
    unit_weight: Annotated[float, PCF("Of the concrete.", 60, 200)] = 150.0

    @property
    def corners(self) -> list[Point]:
        if self.length is None or self.width is None:
            return self.outline or []
        return [(0.0, 0.0), (self.length, 0.0), (self.length, self.width), (0.0, self.width)]

    @property
    def ribbed(self) -> bool:
        return self.form == "ribbed" or self._rib_field() is not None

    @property
    def depth_field(self) -> str:
        """The field that says how deep the slab is."""
        return "rib_depth" if self.ribbed else "thickness"

    @property
    def depth(self) -> float | None:
        """The rib depth, or a uniform slab's thickness; None while it is left to be sized."""
        return self.rib_depth if self.ribbed else self.thickness

    @property
    def shallowest_cage(self) -> float:
        """The rib depth at which the top and bottom bars are 2 in apart."""
        bars = self.rib_bars or RibBars()
        return bars.top_depth + bars.bottom_height + 2

    def axis(self, direction: Direction) -> Axis:
        return Axis.from_corners(self.corners, direction)

    def members(self, direction: Direction) -> Members:
        if direction == "long":
            ribs = (self.ribs_long, self.rib_positions_long, self.pinned_ribs_long)
            return Members(*ribs, self.tendons_long, self.tendon_positions_long)
        ribs = (self.ribs_short, self.rib_positions_short, self.pinned_ribs_short)
        return Members(*ribs, self.tendons_short, self.tendon_positions_short)

    def rib_lines(self, direction: Direction) -> list[float] | None:
        """Center lines of the ribs; None where the slab does not say."""
        given = self.members(direction)
        if given.rib_positions is not None:
            return self.axis(direction).flush_ribs(given.rib_positions, self.rib_width)
        if given.ribs is None:
            return None
        return space_ribs(self.fixed_ribs(direction), given.ribs, self.axis(direction).sense)

    def fixed_ribs(self, direction: Direction) -> list[float]:
        """Center lines of the ribs under the edges, and of those that are pinned."""
        return fix_ribs(self.axis(direction), self.rib_width, self.members(direction).pinned_ribs or ())

    def tendon_lines(self, direction: Direction) -> list[float] | None:
        """Lines of the slab tendons; None where the slab does not say."""
        given = self.members(direction)
        if given.tendon_positions is not None:
            return sorted(given.tendon_positions)
        return None if given.tendons is None else self.axis(direction).even_tendons(given.tendons)

    def tendons_per_rib(self, direction: Direction) -> int:
        if self.rib_tendons is None:
            return 0
        return int(self.rib_tendons.per_rib_long if direction == "long" else self.rib_tendons.per_rib_short)

    def find_bar_depth(self, rib_depth: Real) -> Real:
        """Return the lesser d of the two modes, which is as far as the stirrups reach."""
        return np.minimum(*((self.rib_bars or RibBars()).find_depth(mode, rib_depth) for mode in MODES))

    def find_widest_stirrup_spacing(self, rib_depth: Real) -> Real:
        """Return the spacing beyond which the stirrups do not count, in inches."""
        return (self.stirrups or Stirrups()).find_widest_spacing(self.find_bar_depth(rib_depth), self.rib_width)

    def _rib_field(self) -> str | None:
        """Name the first field that is given and that only a ribbed slab can have."""
        fields = {
            "rib_depth": self.rib_depth,
            "ribs_long": self.ribs_long,
            "ribs_short": self.ribs_short,
            "rib_positions_long": self.rib_positions_long,
            "rib_positions_short": self.rib_positions_short,
            "pinned_ribs_long": self.pinned_ribs_long,
            "pinned_ribs_short": self.pinned_ribs_short,
            "rib_tendons": self.rib_tendons,
            "rib_bars": self.rib_bars,
            "stirrups": self.stirrups,
        }
        return next((name for name, value in fields.items() if value is not None), None)

    @field_validator("ribs_long", "ribs_short", "tendons_long", "tendons_short", mode="before")
    @classmethod
    def _not_true_or_false(cls, count: Any) -> Any:
        if isinstance(count, bool):
            raise ValueError("Must be a whole number, not true or false.")
        return count

    @field_validator("outline")
    @classmethod
    def _is_a_polygon(cls, outline: list[Point] | None) -> list[Point] | None:
        return None if outline is None else slab_polygon(outline)

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        for name, side in (("length", self.length), ("width", self.width)):
            if (side is None) == (self.outline is None):
                raise InputError(name, "Give a length and a width, or an outline, and not both.")
        if self.form == "uniform" and (rib_field := self._rib_field()):
            raise InputError(rib_field, "A uniform slab has no ribs: leave this out, or make the slab ribbed.")
        if not self.post_tensioned:
            self._check_no_tendons()
        self.check_depths()
        self.check_bars_fit()
        for direction in DIRECTIONS:
            self._check_ribs(direction)
            self._check_tendons(direction)
        return self

    def _check_no_tendons(self) -> None:
        if self.form == "uniform":
            raise InputError("form", "A slab without tendons is designed only with ribs. Make it ribbed.")
        fields: dict[str, object] = {f"tendons_{way}": self.members(way).tendons for way in DIRECTIONS}
        fields |= {f"tendon_positions_{way}": self.members(way).tendon_positions for way in DIRECTIONS}
        for name, given in (fields | {"rib_tendons": self.rib_tendons}).items():
            if given:
                raise InputError(name, "This slab is not post-tensioned: leave this out, or make it post-tensioned.")

    def check_depths(self) -> None:
        if self.thickness and self.rib_depth and self.rib_depth <= self.thickness:
            raise InputError("rib_depth", "Must exceed the thickness: it is measured from the top of the slab.")
        if self.thickness and self.tendon_depth and self.tendon_depth > self.thickness - 1:
            raise InputError("tendon_depth", f"Must be at least {INCHES.show(1)} less than the thickness.")
        in_ribs = any(self.tendons_per_rib(direction) for direction in DIRECTIONS)
        if in_ribs and self.rib_tendons and self.rib_depth and self.rib_depth < self.rib_tendons.shallowest_rib:
            least = INCHES.show(self.rib_tendons.shallowest_rib)
            raise InputError("rib_depth", f"Must be at least {least} to hold the rib tendons as they are described.")
        if (self.stirrups or not self.post_tensioned) and self.rib_depth and self.rib_depth < self.shallowest_cage:
            raise InputError("rib_depth", f"Must be at least {INCHES.show(self.shallowest_cage)} to hold its bars.")
        if self.transfer_strength and self.transfer_strength > self.concrete_strength:
            raise InputError("transfer_strength", "Cannot exceed the 28-day strength.")

    def check_bars_fit(self) -> None:
        """Refuse more bars than one layer holds, since their depth is taken as that of one layer."""
        for face, bars in self.rib_bars.faces.items() if self.rib_bars else ():
            if (needed := bars.width + 2 * LEAST_COVER) > self.rib_width + 1e-9:
                advice = "Give fewer and larger bars, or a wider rib; for two layers, give their area and their depth"
                raise InputError(
                    f"rib_bars.{face}", f"In one layer these need a rib {INCHES.show(needed, 3)} wide. {advice}."
                )

    @staticmethod
    def _check_count(counted: str, count: int | None, positions: list[float] | None) -> None:
        if count is not None and positions is not None and count != len(positions):
            raise InputError(counted, f"Is {count}, but {len(positions)} positions are listed. Leave one of them out.")

    def _check_ribs(self, direction: Direction) -> None:
        counted, placed = f"ribs_{direction}", f"rib_positions_{direction}"
        members = self.members(direction)
        count, given, pinned = members.ribs, members.rib_positions, members.pinned_ribs
        self._check_count(counted, count, given)
        if count is None and given is None and not pinned:
            return
        require_rectilinear(self.corners, "outline", "Ribs by count or position need edges that run along x or y.")
        axis, half = self.axis(direction), self.rib_width / 24
        if given is None:
            lines, listed = self.fixed_ribs(direction), f"pinned_ribs_{direction}"
            if count is not None and count < len(lines):
                why = "every edge of this outline needs a rib" + (", and so does each pin" if pinned else "")
                raise InputError(counted, f"Must be at least {len(lines)}: {why}.")
        else:
            lines, listed = axis.flush_ribs(given, self.rib_width), placed
        if (count or len(lines)) * 2 * half >= axis.breadth:
            at_fault = counted if given is None and count else listed
            raise InputError(at_fault, "These ribs side by side are wider than the slab.")
        if given is None and not pinned:
            return
        low, high = axis.limits
        if len(lines) < 2 or any(after - at <= SAME for at, after in itertools.pairwise(lines)):
            raise InputError(listed, "Must list two or more ribs, each at a different position.")
        if lines[0] < low + half - SAME or lines[-1] > high - half + SAME:
            # With a fourth decimal, a limit in metres is taken if it is typed back.
            inside = f"from {show_coordinate(low + half, 4)} to {show_coordinate(high - half, 4)}"
            raise InputError(listed, f"Each center line must be on an edge, or {inside}, so that the rib is inside.")

    def _check_tendons(self, direction: Direction) -> None:
        placed, members = f"tendon_positions_{direction}", self.members(direction)
        self._check_count(f"tendons_{direction}", members.tendons, members.tendon_positions)
        if given := members.tendon_positions:
            low, high = self.axis(direction).limits
            if min(given) <= low or max(given) >= high:
                raise InputError(placed, f"Each must lie between {show_coordinate(low)} and {show_coordinate(high)}.")
