"""A sample's fines and clay, from its curve, its percentages retained or its fractions."""

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from app.core.display.formatting import format_number
from app.lab import warnings
from app.lab.columns.fields import WORDS
from app.lab.columns.vocabulary import CLAY_SIZE, COARSE_CLAY_SIZE, NO_200_SIEVE
from app.lab.findings import ImportFindings, choose, retype, severity_at_depth
from app.lab.formats.tables import Spot
from app.lab.samples.equations import fines_from_fractions, passing_between, passing_from_coarser
from app.lab.samples.records import LabReading, Record

BRITISH_FINES_SIEVE = 0.063
# A straight line is trusted only this close, as a ratio of sizes, to one of the two readings that it joins.
_NEAREST_READING = 2.0
# Sieve and hydrometer readings often overlap by a point or two where they meet, and rounded fractions miss 100.
_SCATTER = 5
_SIZES = {"percent_passing_200": NO_200_SIEVE, "percent_finer_5um": COARSE_CLAY_SIZE, "percent_finer_2um": CLAY_SIZE}
_RETAINED = [
    choose("Each includes the coarser sieves", "retained", "cumulative"),
    choose("Each is one sieve's own", "retained", "individual"),
]


@dataclass
class Grading:
    """Completes a record's values and curve. `where` names the sample in a warning."""

    record: Record
    where: str
    findings: ImportFindings
    notes: list[str] = field(default_factory=list)

    def read(self, retained: str | None) -> None:
        """Work out the fines and the clay. `retained` is the caller's word on percentages retained."""
        record = self.record
        if record.retained:
            self._add_retained(retained)
        self._add_fractions()
        curve = {size: record.values[name] for name, size in _SIZES.items() if name in record.values} | record.curve
        for name, size in _SIZES.items():
            if record.curve and name not in record.values:
                self._read_off(curve, name, size)
        for fine, coarse in pairwise(sorted(curve)):
            if curve[fine].value > curve[coarse].value + _SCATTER:
                self._doubt(
                    f"More passes {format_number(fine, 6)} mm than {format_number(coarse, 6)} mm.",
                    curve[fine].spot,
                    curve[coarse].spot,
                )
                break

    def _add_retained(self, stated: str | None) -> None:
        retained = self.record.retained
        sizes = sorted(retained, reverse=True)
        shares = [retained[size].value for size in sizes]
        totals = list(accumulate(shares))
        rises, adds_up = shares == sorted(shares), totals[-1] <= 100 + _SCATTER / 2
        if stated is None and rises == adds_up and shares != totals:
            self.notes.append("The percentages retained may or may not be cumulative, and are not used.")
            spot, severity = retained[sizes[-1]].spot, severity_at_depth(self.record.top)
            self.findings.doubt(warnings.AMBIGUOUS_RETAINED, spot, self.where, _RETAINED, severity)
            return
        is_cumulative = stated == "cumulative" or (stated is None and rises)
        for size, coarser in zip(sizes, shares if is_cumulative else totals, strict=True):
            self.record.curve.setdefault(size, retained[size].worked_out(passing_from_coarser.line(min(coarser, 100))))

    def _add_fractions(self) -> None:
        values, curve = self.record.values, self.record.curve
        gravel, sand, silt = (values.pop(f"percent_{name}", None) for name in ("gravel", "sand", "silt"))
        clay = values.get("percent_finer_2um") or values.get("percent_finer_5um") or curve.get(COARSE_CLAY_SIZE)
        if "percent_passing_200" in values or NO_200_SIEVE in curve or BRITISH_FINES_SIEVE in curve:
            return
        total = math.fsum(each.value for each in (gravel, sand, silt, clay) if each)
        if silt and clay:
            found, how = silt.worked_out(fines_from_fractions.line(silt.value, clay.value), clay), "silt plus clay"
        elif gravel and sand:
            found = sand.worked_out(passing_from_coarser.line(gravel.value + sand.value), gravel)
            how = "100 less gravel and sand"
        else:
            if gravel or sand or silt:
                self.notes.append("The fractions given do not fix the fines, and are not used.")
            return
        if total > 100 + _SCATTER or (gravel and sand and silt and clay and total < 100 - _SCATTER):
            self._doubt(f"The fractions add up to {format_number(total, 6)} %, and do not give the fines.", found.spot)
        elif found.value > 100 or found.value < 0:
            self.notes.append(f"The fractions add up to {format_number(total, 6)} %, and are taken as 100.")
            values["percent_passing_200"] = LabReading(min(max(found.value, 0), 100), found.source, found.spot)
        elif silt and clay and silt.spot.column and silt.spot.column.size == BRITISH_FINES_SIEVE:
            curve[BRITISH_FINES_SIEVE] = found
        else:
            self.notes.append(f"The fines are {how}.")
            values["percent_passing_200"] = found

    def _read_off(self, curve: dict[float, LabReading], name: str, size: float) -> None:
        found, how = percent_finer(curve, size)
        if how and (found or name != "percent_finer_5um"):
            self.notes.append(f"The {WORDS[name]} is {how}.")
        if found:
            self.record.values[name] = found
            if size > max(curve) == BRITISH_FINES_SIEVE:
                self.findings.warn(warnings.FINES_AT_63UM, self.where)

    def _doubt(self, note: str, *spots: Spot) -> None:
        self.notes.append(note)
        choices = [choice for spot in spots for choice in retype(spot, f"Retype {spot}")]
        self.findings.doubt(warnings.INCONSISTENT_GRADING, spots[0], f"{self.where}. {note}", choices)


def percent_finer(curve: dict[float, LabReading], size: float) -> tuple[LabReading | None, str]:
    """The value, or None; and a note on how it was found, or why it was not. A curve is never extrapolated."""
    if size in curve:
        return curve[size], ""
    sizes = sorted(curve)
    above = bisect_left(sizes, size)
    if above == 0:
        if curve[sizes[0]].value == 0:
            return curve[sizes[0]], f"0, since nothing passes {format_number(sizes[0], 6)} mm"
        return None, f"not known, since the grading stops at {format_number(sizes[0], 6)} mm"
    if above == len(sizes):
        if curve[sizes[-1]].value == 100:
            return curve[sizes[-1]], f"100, since everything passes {format_number(sizes[-1], 6)} mm"
        if size == NO_200_SIEVE and sizes[-1] == BRITISH_FINES_SIEVE:
            return curve[sizes[-1]], "at least this, which is the percent passing 0.063 mm; nothing coarser is given"
        return None, f"not known, since the grading starts at {format_number(sizes[-1], 6)} mm"
    return _between(curve, sizes[above - 1], size, sizes[above])


def _between(curve: dict[float, LabReading], fine: float, size: float, coarse: float) -> tuple[LabReading | None, str]:
    low, high = curve[fine], curve[coarse]
    readings = " and ".join(
        f"{format_number(curve[size].value, 6)} % at {format_number(size, 6)} mm" for size in (fine, coarse)
    )
    if low.value > high.value:
        return None, f"not known, since the grading falls between {readings}"
    if min(size / fine, coarse / size) > _NEAREST_READING:
        return None, f"not known, since the nearest readings are {readings}"
    line = passing_between.line(size, fine, low.value, coarse, high.value)
    return low.worked_out(line, high), f"interpolated on log size between {readings}"
