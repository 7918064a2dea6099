"""Fills in the tests that a layer's own sample lacks, from its neighbours in the same soil."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from app.core.display.formatting import format_number
from app.core.units import FEET
from app.lab.columns.fields import WORDS
from app.lab.columns.vocabulary import NO_200_SIEVE
from app.lab.models import Borrowing, Sample
from app.lab.options import ImportOptions
from app.lab.profiles.boring_log import same_words
from app.lab.profiles.ground import SampledGround, has_limits, usable
from app.lab.samples.finishing import FinishedSample

# Samples whose liquid limits, or whose fines, differ by more points than this are taken as different soils.
SAME_SOIL_POINTS = 10
# Samples whose middles are closer than this, in feet, lie at one depth.
SAME_DEPTH = 0.1
# A sample with one of these makes a layer, since each belongs to its own depth.
OF_OWN_DEPTH = ("suction_pf", "swell_pressure", "expansion_index", "cole", "shrink_swell_index")
_NEIGHBOURS_TRIED = 25
_LEAST_CLAY = 0.1
_PLASTICITY = ["liquid_limit", "plastic_limit", "non_plastic"]
_OPTIONAL = ("cec", "swell_percent", "unit_weight", "fine_clay_percent", *OF_OWN_DEPTH)


def _has_clay(sample: Sample, fines: float | None) -> bool:
    """A plastic soil holds some clay, and no more clay than fines: a clay of 0 stands for a test not run."""
    return sample.percent_finer_2um is not None and _LEAST_CLAY <= sample.percent_finer_2um <= (fines or 100)


def _is_result(sample: Sample, name: str) -> bool:
    """Fines of 0 stand for a test not run."""
    return bool(getattr(sample, name)) if name in ("non_plastic", "percent_passing_200") else usable(sample, name)


def _most_fines(sample: Sample) -> float:
    """No more passes the No. 200 sieve than passes a coarser one. A 0 beside limits stands for not measured."""
    coarser = [point.percent_passing for point in sample.grading if point.size > NO_200_SIEVE]
    return min([sample.percent_passing_40 or 100, *coarser]) if sample.percent_passing_200 is None else 100


@dataclass
class PairedLayer:
    """One layer's values as they are gathered."""

    own: FinishedSample
    ground: SampledGround
    options: ImportOptions
    values: dict[str, Any] = field(default_factory=dict)
    # The sample that each value comes from.
    donors: dict[str, FinishedSample] = field(default_factory=dict)
    borrowed: list[Borrowing] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def limits(self) -> Sample:
        """The sample that gives the layer its Atterberg limits."""
        return self._limits_donor.sample

    @property
    def is_sand(self) -> bool:
        """Whether the sample that gives the limits is of sand."""
        return self.ground.is_sand(self._limits_donor)

    @property
    def _limits_donor(self) -> FinishedSample:
        return self.donors.get("plastic_limit") or self.donors.get("non_plastic") or self.own

    def fill(self) -> "PairedLayer":
        """Take each value from the layer's own sample, or else from a like one nearby."""
        own, near = self.own.sample, self.options.pairing_distance
        self._take(["percent_passing_200"], lambda sample: bool(sample.percent_passing_200), None)
        self._take(["water_content"], lambda sample: usable(sample, "water_content"), None)
        if not self._take(_PLASTICITY, has_limits, self.options.reach):
            self.missing += ["liquid_limit", "plastic_limit"]
        elif self._limits_donor.assumed_plastic_limit:
            self.assumed.append("plastic_limit")
        self._take(["swell_percent", "swell_test_load"], lambda sample: sample.swell_percent is not None, near)
        for name in OF_OWN_DEPTH:
            self._take([name], partial(usable, name=name), SAME_DEPTH)
        for name in ("swell_percent", "cole"):
            if self.values.get(name, 0) < 0:
                self.notes.append(
                    f"A {WORDS[name]} of {format_number(self.values[name], 6)} is settlement, and counts as 0."
                )
                self.values[name] = 0.0
        self._take(["unit_weight"], partial(usable, name="unit_weight"), near)
        if own.shrinkage_limit and own.shrinkage_limit <= self.values.get("liquid_limit", 0):
            self._take(["shrinkage_limit"], lambda _: True, None)
        if not self.values.get("non_plastic"):
            self._take(["cec"], lambda sample: bool(sample.cec), near)
            self._fill_grading()
        return self

    def _fill_grading(self) -> None:
        own, values, options = self.own.sample, self.values, self.options
        if own.percent_finer_2um is not None and not _has_clay(own, own.percent_passing_200):
            self.notes.append(
                f"Its own clay, {format_number(own.percent_finer_2um)} %, is nil or above its fines, and is not used."
            )

        def gives_clay(sample: Sample) -> bool:
            return _has_clay(sample, sample.percent_passing_200) and _has_clay(sample, own.percent_passing_200)

        def gives_fines(sample: Sample) -> bool:
            return (sample.percent_passing_200 or 0) >= float(values.get("percent_finer_2um", _LEAST_CLAY))

        self._take(["percent_finer_2um", "percent_passing_200"], gives_clay, options.pairing_distance)
        if "percent_passing_200" not in values:
            self._take(["percent_passing_200"], gives_fines, options.pairing_distance)
        self._take(["fine_clay_percent"], lambda sample: bool(sample.fine_clay_percent), options.pairing_distance)
        self._take_coarse_clay()
        fines = options.assumed_percent_passing_200
        if "percent_passing_200" not in values and fines and fines >= values.get("percent_finer_2um", 0):
            self._assume("percent_passing_200", fines)
        if "fine_clay_percent" in values:
            return
        if "percent_finer_2um" in values:
            if "percent_passing_200" not in values:
                self.missing.append("percent_passing_200")
        elif options.assumed_fine_clay_percent:
            self._assume("fine_clay_percent", options.assumed_fine_clay_percent)
        else:
            self.missing.append("percent_finer_2um")

    def _take_coarse_clay(self) -> None:
        """It comes with the rest of the grading, and must fit it."""
        name, values = "percent_finer_5um", self.values
        donor = self.donors.get("percent_finer_2um") or self.donors.get("percent_passing_200") or self.own
        share = donor.sample.percent_finer_5um
        if share is not None and values.get("percent_finer_2um", 0) <= share <= values.get("percent_passing_200", 100):
            values[name], self.donors[name] = share, donor
            if donor is not self.own:
                next(each for each in reversed(self.borrowed) if each.sample == donor.number).fields.append(name)

    def _assume(self, name: str, value: float) -> None:
        self.values[name] = value
        self.assumed.append(name)

    def _take(self, names: list[str], gives: Callable[[Sample], bool], within: float | None) -> bool:
        """Take the values not yet known from the layer's own sample, or else from the nearest like neighbour."""
        if names[0] in _OPTIONAL and names[0] not in self.ground.results:
            return False
        donor = (
            self.own if gives(self.own.sample) else None if within is None else self._nearest(names[0], gives, within)
        )
        if donor is None:
            return False
        taken = [name for name in names if name not in self.values and _is_result(donor.sample, name)]
        for name in taken:
            self.values[name], self.donors[name] = getattr(donor.sample, name), donor
        if donor is not self.own:
            self.borrowed.append(Borrowing(fields=taken, sample=donor.number, distance=self._distance(donor)))
        return True

    def _nearest(self, name: str, gives: Callable[[Sample], bool], within: float) -> FinishedSample | None:
        at = bisect_left(self.ground.samples, self.own.middle, key=lambda each: each.middle)
        around = self.ground.samples[max(0, at - _NEIGHBOURS_TRIED) : at + _NEIGHBOURS_TRIED]
        for other in sorted((each for each in around if gives(each.sample)), key=self._distance):
            source = f"The {WORDS[name]} at {FEET.show(other.sample.top)} is not used"
            if self._distance(other) > within:
                if name not in _OPTIONAL:
                    self.notes.append(f"{source}: it is {FEET.show(self._distance(other), 3)} away.")
                return None
            if not (difference := self._other_soil(other)):
                return other
            self.notes.append(f"{source}: {difference}.")
        return None

    def _distance(self, other: FinishedSample) -> float:
        exact = abs(other.middle - self.own.middle)
        return FEET.from_si(round(exact * FEET.si_per_us, 7))

    def _other_soil(self, other: FinishedSample) -> str:
        """The evidence that a neighbour is another soil, if there is any."""
        own, sample = self.own.sample, other.sample
        if own.uscs and sample.uscs and not same_words(own.uscs, sample.uscs):
            return f"it is {sample.uscs}, not {own.uscs}"
        if self.ground.log.changes_between(self.own.middle, other.middle):
            return "the log shows another soil there"
        knows_limits = "plastic_limit" in self.values or "non_plastic" in self.values
        if knows_limits and has_limits(sample) and sample.non_plastic != ("non_plastic" in self.values):
            return "only one of the two is plastic"
        swells = (own.swell_percent or 0) > 0
        is_clay = self.ground.logged_at(self.own).kind == "clay" or self.ground.shows_clay(self.own)
        if not knows_limits and ((swells and sample.non_plastic) or (is_clay and self.ground.is_sand(other))):
            return "it is a sand or a silt"
        if (sample.percent_passing_200 or 0) > _most_fines(own) + SAME_SOIL_POINTS:
            theirs_shown, most = (
                format_number(each or 0, 3) for each in (sample.percent_passing_200, _most_fines(own))
            )
            return f"it has {theirs_shown} % of fines, and this has at most {most} %"
        for name in ("liquid_limit", "percent_passing_200"):
            ours, theirs = self.values.get(name), getattr(sample, name)
            if ours is not None and theirs is not None and abs(ours - theirs) > SAME_SOIL_POINTS:
                return f"its {WORDS[name]} is {format_number(theirs, 3)}, not {format_number(ours, 3)}"
        return ""
