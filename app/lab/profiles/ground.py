"""What is known of one boring's ground, from its log and from its samples, and where the two disagree."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from app.core.display.formatting import format_number
from app.core.plasticity_chart import a_line
from app.lab import warnings
from app.lab.findings import ImportFindings, choose, severity_at_depth
from app.lab.models import Sample
from app.lab.profiles.boring_log import Log, LoggedStratum
from app.lab.profiles.logged_soil import group_symbol, logged_kind
from app.lab.samples.atterberg import CLAY_LIQUID_LIMIT, FAR_FROM_A_LINE, HIGH_LIQUID_LIMIT
from app.lab.samples.finishing import FinishedSample
from app.lab.samples.gathering import label

# A soil with this share of fines is fine-grained (ASTM D2487).
FINE_GRAINED = 50
# With no limits, this much clay or swell, in percent, still shows a clay.
_CLAY_CONTENT, _CLAY_SWELL = 20, 1
# A logger's eye may be this many points of liquid limit out.
_LOGGING_ERROR = 10
# The most that the soil calculation takes.
_HIGHEST = {"liquid_limit": 900, "plastic_limit": 700, "water_content": 2000, "swell_pressure": 200_000}
_CLAY_BY_TESTS = "Clay, by its tests"


def usable(sample: Sample, name: str) -> bool:
    """Tell whether a sample has this result, within the range that the soil calculation takes."""
    value = getattr(sample, name)
    if name == "unit_weight":
        return value is not None and 30 <= value <= 200
    return value is not None and value <= _HIGHEST.get(name, value)


def has_limits(sample: Sample) -> bool:
    """Tell whether a sample is non-plastic, or has both its limits."""
    return sample.non_plastic or (usable(sample, "liquid_limit") and usable(sample, "plastic_limit"))


def plasticity(sample: Sample) -> float:
    """Return a sample's plasticity index, which is 0 without both limits."""
    return (sample.liquid_limit or 0) - (sample.plastic_limit or sample.liquid_limit or 0)


def _plots_far_below_clay(sample: Sample) -> bool:
    return plasticity(sample) < a_line(sample.liquid_limit or 0) - FAR_FROM_A_LINE


@dataclass
class SampledGround:
    """`samples` are one borehole's, in order of their middles."""

    samples: list[FinishedSample]
    log: Log

    @cached_property
    def results(self) -> set[str]:
        """The names of the tests that any of the borehole's samples has."""
        return {name for each in self.samples for name in each.readings}

    def logged_at(self, each: FinishedSample) -> LoggedStratum:
        """The sample's own group or description, or else its stratum's."""
        sample, stratum = each.sample, self.log.at(each.middle)
        if stratum and not logged_kind(sample.uscs, sample.description):
            return stratum
        return LoggedStratum(sample.top, each.bottom, sample.uscs or "", sample.description or "")

    def check_limits(self, trust_tests: bool, findings: ImportFindings) -> dict[int, str]:
        """Sets aside a non-plastic result in logged clay. Gives the reason for each such sample, by its number."""
        set_aside = {}
        for at, each in enumerate([] if trust_tests else self.samples):
            sample, logged = each.sample, self.logged_at(each)
            symbol = group_symbol(logged.uscs, logged.description)
            is_fat = symbol in ("CH", "MH", "OH")
            if sample.non_plastic and logged.kind == "clay":
                what = "is non-plastic, so its limits were not used"
                set_aside[each.number] = "It is non-plastic, but the log shows a clay there."
                self.samples[at] = replace(each, sample=sample.model_copy(update={"non_plastic": False}))
            elif is_fat and has_limits(sample) and (sample.liquid_limit or 0) < HIGH_LIQUID_LIMIT - _LOGGING_ERROR:
                what = f"has LL {format_number(sample.liquid_limit or 0, 6)}, which was used"
            elif symbol == "CH" and has_limits(sample) and _plots_far_below_clay(sample):
                what = f"has a PI of only {format_number(plasticity(sample))}, which was used: PL and PI may be swapped"
            else:
                continue
            spot = each.readings["non_plastic" if sample.non_plastic else "liquid_limit"].spot._replace(column=None)
            what = f"{label(sample)} is logged as {symbol or 'clay'} but {what}"
            choices = [choose("The tests are right", "trust_tests", "true")]
            findings.doubt(warnings.CONTRADICTS_LOG, spot, what, choices, severity_at_depth(sample.top))
        return set_aside

    def is_sand(self, each: FinishedSample) -> bool:
        """Whether a sample's limits are those of a soil that cannot stand for a clay."""
        sample = each.sample
        if sample.non_plastic or not has_limits(sample):
            return sample.non_plastic
        return self.logged_at(each).kind in ("granular", "clayey") and (sample.percent_passing_200 or 0) < FINE_GRAINED

    def shows_clay(self, each: FinishedSample) -> bool:
        """Whether a sample with no usable limits is a clay by its other tests, or may be one."""
        sample = each.sample
        is_fine = (sample.percent_passing_200 or 0) >= FINE_GRAINED and self.logged_at(each).kind != "silt"
        return not has_limits(sample) and (
            each.lost_limits
            or is_fine
            or (sample.liquid_limit or 0) >= CLAY_LIQUID_LIMIT
            or (sample.percent_finer_2um or 0) >= _CLAY_CONTENT
            or (sample.swell_percent or 0) >= _CLAY_SWELL
        )

    @cached_property
    def _by_tests(self) -> Log:
        clays = {each.number for each in self.samples if self.shows_clay(each)}
        return Log.of(
            LoggedStratum(each.sample.top, each.bottom, description=_CLAY_BY_TESTS if each.number in clays else "Other")
            for each in (self.samples if clays else [])
            if each.number in clays or has_limits(each.sample) or each.sample.percent_passing_200 is not None
        )

    @property
    def bottom(self) -> float:
        """The greatest depth that is logged or tested, in feet."""
        return round(max((log.strata[-1].bottom for log in (self.log, self._by_tests) if log.strata), default=0), 5)

    def between(self, top: float, bottom: float) -> list[LoggedStratum]:
        """The ground cut at each change of soil, with no name where the log says nothing."""
        strata = [*self.log.between(top, bottom), *self._by_tests.between(top, bottom)]
        cuts = {top, bottom, *(end for each in strata for end in (each.top, each.bottom) if top < end < bottom)}
        return [self._piece(upper, lower) for upper, lower in pairwise(sorted(cuts))]

    def _piece(self, top: float, bottom: float) -> LoggedStratum:
        logged, tested = (log.at((top + bottom) / 2) for log in (self.log, self._by_tests))
        if tested and tested.description == _CLAY_BY_TESTS and not (logged and logged.kind == "clay"):
            logged = tested
        return replace(logged, top=top, bottom=bottom) if logged else LoggedStratum(top, bottom)
