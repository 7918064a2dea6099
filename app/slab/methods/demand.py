"""What a movement of the soil asks of one span, by any method."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from app.core.equations import Line
from app.slab.editions import DeflectionRule
from app.slab.shape.section import Real

# Sides closer than this make a square, where it is chance which way is called the long one.
SQUARE_BELOW = 1.05
TURNED = "with the square turned"
Found = TypeVar("Found")


class Effects(NamedTuple):
    """The service moment, shear and deflection of one span."""

    moment: Line
    shear: Line
    deflection: Line  # before prestress
    leading: tuple[Line, ...] = ()  # the steps on the way to them

    @property
    def by_name(self) -> dict[str, Line]:
        return {"moment": self.moment, "shear": self.shear, "deflection": self.deflection}

    def at_least(self, floor: "Effects", why: str) -> "Effects":
        moment = at_least(self.moment, floor.moment, why)
        shear = at_least(self.shear, floor.shear, why)
        deflection = at_least(self.deflection, floor.deflection, why)
        if moment is self.moment and shear is self.shear and deflection is self.deflection:
            return self
        more = (replace(line, name=f"{line.name} {why}") for line in floor.leading)
        return Effects(moment, shear, deflection, (*self.leading, *more))


class Demand(NamedTuple):
    """A span's effects, with how its deflection is to be judged."""

    effects: Effects
    distance: Line  # over which the deflection is judged
    camber_length: Real  # ft, over which eccentric prestress curls the edge
    judged_by: DeflectionRule = "camber"
    required_inertia: Line | None = None
    sogad_case: Real = None


def either(condition: Real, line: Line, otherwise: Line) -> Line:
    """For one slab, the line that applies. For arrays of slabs, each one's value."""
    if np.ndim(condition):
        return replace(line, value=np.where(condition, line.value, otherwise.value))
    return line if condition else otherwise


def at_least(line: Line, floor: Line, why: str) -> Line:
    """The greater of the two, whose name says why where it is the floor."""
    governs = floor.value > line.value * (1 + 1e-9)
    if not np.count_nonzero(governs):
        return line
    return either(governs, replace(floor, name=f"{floor.name} {why}"), line)


def each_way(
    lengths: Sequence[float],
    as_long_and_short: Callable[[int, int], Sequence[Found]],
    worse: Callable[[Found, Found], Found],
) -> list[Found]:
    """For two spans in their own order. Each side of a square is taken both as the long one and as the short."""
    long, short = (1, 0) if lengths[1] > lengths[0] else (0, 1)
    found = list(as_long_and_short(long, short))
    if round(lengths[long] / lengths[short], 9) < SQUARE_BELOW:
        found = list(map(worse, found, as_long_and_short(short, long)[::-1]))
    return found[::-1] if long else found
