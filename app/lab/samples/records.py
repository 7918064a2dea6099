"""What a row of a table says: values in US units, by borehole and depth, each with its place in the file."""

from dataclasses import dataclass, field, replace

from app.core.equations import Line
from app.lab.formats.tables import Spot

UNNAMED = "Unnamed"


@dataclass(frozen=True, slots=True)
class LabReading:
    """`line` is the working of a value that comes from others."""

    value: float
    source: str
    spot: Spot
    secondary: bool = False
    line: Line | None = None

    def worked_out(self, line: Line, *others: "LabReading") -> "LabReading":
        """Return the reading that an equation gives from this one and others."""
        source = " and ".join(dict.fromkeys(each.source for each in (self, *others)))
        return replace(self, value=line.value, source=source, line=line)


@dataclass(slots=True)
class Record:
    """`values` are by field, with `non_plastic` as 1. `curve` is the percent passing by size in millimetres."""

    borehole: str
    top: float
    bottom: float | None
    text: dict[str, str]
    # In a sheet, zeros may stand for tests that were not run; a format with a row for each test has no such zeros.
    from_sheet: bool
    values: dict[str, LabReading] = field(default_factory=dict)
    curve: dict[float, LabReading] = field(default_factory=dict)
    # The percent retained on each size, not yet known to be cumulative or not.
    retained: dict[float, LabReading] = field(default_factory=dict)
    # Its limits were tested but cannot be used, so it may be a clay.
    lost_limits: bool = False
    # Its plastic limit is the caller's assumed one.
    assumed_plastic_limit: bool = False
    # The cells of a sheet where a limit that is missing could be typed.
    empty_limits: tuple[Spot, ...] = ()

    @property
    def has_results(self) -> bool:
        """Whether any test value or sieve size was read."""
        return bool(self.values or self.curve or self.retained)
