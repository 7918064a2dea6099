"""The ledger of a slab: its lines of working, and the limits that it must keep."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from app.core.equations import Line
from app.core.errors import join_path
from app.core.models import Basis
from app.core.units import NUMBER, Quantity
from app.core.working import Working
from app.slab.checks.ratio import HIGHEST_RATIO, Case, compute_ratio
from app.slab.shape.outline import Direction
from app.slab.shape.section import Real

AT_DROP = "_at_drop"


class Limit(NamedTuple):
    """One demand against one capacity, before it is put in the answer."""

    name: str
    mode: Case | None
    direction: Direction | None
    rectangle: int | None
    demand: Real
    capacity: Real
    quantity: Quantity

    @property
    def ratio(self) -> Real:
        return compute_ratio(self.demand, self.capacity)


# Not frozen, which would make it several times slower to build.
@dataclass
class Ledger:
    """While sizing, values are arrays and nothing is explained, so only the limits are kept."""

    working: Working
    several_rectangles: bool = False
    limits: list[Limit] = field(default_factory=list)
    mode: Case | None = None
    direction: Direction | None = None
    rectangle: int | None = None
    # Whether this is the section that a drop leaves. Only its checks are in the answer.
    at_drop: bool = False

    def at(self, **place: Any) -> "Ledger":
        return Ledger(**vars(self) | place)

    def write(self, line: Line, field: str | None = None) -> Real:
        """Record a line, and hand its value back."""
        if self.working.explain:
            place = (
                self.mode and self.mode.replace("_", " "),
                self.direction and f"{self.direction} direction",
                self.several_rectangles and self.rectangle is not None and f"rectangle {self.rectangle}",
                self.at_drop and "at the drop",
            )
            if self.at_drop and not (field or "").startswith("checks."):
                field = None
            self.working.write(line, field, ", ".join(part for part in (line.name, *place) if part))
        return line.value

    def note(self, field: str, line: Line) -> Real:
        """Record a line whose value the answer holds under this rectangle, direction and mode."""
        if not self.working.explain:
            return line.value
        place = ("rectangles", self.rectangle, self.direction, self.mode, field)
        return self.write(line, join_path(*(part for part in place if part is not None)))

    def check(self, name: str, demand: Line, capacity: Line) -> None:
        name += AT_DROP if self.at_drop else ""
        limit = Limit(name, self.mode, self.direction, self.rectangle, demand.value, capacity.value, demand.quantity)
        self.limits.append(limit)
        if self.working.explain:
            at = f"checks.{len(self.limits) - 1}"
            self.write(demand, f"{at}.demand")
            self.write(capacity, f"{at}.capacity")
            inputs = {line.symbol: (line.value, line.quantity) for line in (demand, capacity)}
            title, rule = f"Check of {name.replace('_', ' ')}", f"{demand.symbol} / {capacity.symbol}, at most 1"
            basis: Basis = "unverified" if "unverified" in (demand.basis, capacity.basis) else "derived"
            line = Line("ratio", title, limit.ratio, NUMBER, rule, inputs, capacity.source, basis, "formula")
            if limit.ratio >= HIGHEST_RATIO:
                line = replace(line, equation="the highest ratio, for a check with no capacity", kind="choice")
            self.write(line, f"{at}.ratio")
