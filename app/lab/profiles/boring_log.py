"""A borehole's log: which soil lies at which depth."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace

from app.lab.profiles.logged_soil import Kind, logged_kind, rock_or_peat

# A sample given by one depth alone is logged as this thick, in feet.
_THIN = 1e-6


@dataclass(frozen=True)
class LoggedStratum:
    top: float
    bottom: float
    uscs: str = ""
    description: str = ""

    @property
    def soil(self) -> str:
        """The soil as it is logged: its Unified group, or else its description."""
        return self.uscs or self.description

    @property
    def kind(self) -> Kind | None:
        """The kind of soil that the log's words name."""
        return logged_kind(self.uscs, self.description)

    @property
    def rock_or_peat(self) -> str | None:
        """Which of the two the log names, if either."""
        return rock_or_peat(self.uscs, self.description)


@dataclass(frozen=True)
class Log:
    """Strata from the top down, with no overlap and no gap between them."""

    strata: list[LoggedStratum]

    @classmethod
    def of(cls, entries: Iterable[LoggedStratum]) -> "Log":
        """Neighbours that name the same soil are one stratum. Others meet halfway across any gap."""
        strata: list[LoggedStratum] = []
        for entry in sorted(entries, key=lambda entry: entry.top):
            top, bottom = (
                max(entry.top, strata[-1].bottom) if strata else entry.top,
                max(entry.bottom, entry.top + _THIN),
            )
            # A remark such as "@ 6'; reddish brown" names no new soil.
            if bottom <= top or (entry.soil.startswith("@") and entry.bottom == entry.top):
                continue
            if strata and same_words(strata[-1].soil, entry.soil):
                strata[-1] = replace(strata[-1], bottom=bottom)
                continue
            if strata and top > strata[-1].bottom:
                top = min(max(round((strata[-1].bottom + top) / 2, 5), strata[-1].bottom), top)
                strata[-1] = replace(strata[-1], bottom=top)
            strata.append(replace(entry, top=top, bottom=bottom))
        return cls(strata)

    def at(self, depth: float) -> LoggedStratum | None:
        """A depth on a boundary belongs to the stratum below."""
        return next(iter(self.between(depth, depth + _THIN / 2)), None)

    def between(self, top: float, bottom: float, at_most: int = 200) -> list[LoggedStratum]:
        """List the strata that reach between two depths."""
        first = bisect_right(self.strata, top + _THIN / 10, key=lambda stratum: stratum.bottom)
        end = bisect_left(self.strata, bottom - _THIN / 10, key=lambda stratum: stratum.top)
        return self.strata[first : min(end, first + at_most)]

    def changes_between(self, one: float, other: float) -> bool:
        """Tell whether the log shows a change of soil between two depths."""
        return len(self.between(min(one, other), max(one, other) + _THIN / 2, at_most=2)) > 1


def same_words(one: str, other: str) -> bool:
    """Compare two descriptions, whatever their case and punctuation."""
    return re.findall(r"\w+", one.casefold()) == re.findall(r"\w+", other.casefold())
