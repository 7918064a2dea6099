"""A gathered record as a sample: its limits interpreted, its grading read off, its values checked."""

from dataclasses import dataclass, replace
from functools import cached_property

from app.lab import warnings
from app.lab.columns.fields import LIMITS
from app.lab.findings import ImportFindings, choose, retype, severity_at_depth
from app.lab.formats.tables import short
from app.lab.models import GradingPoint, Sample
from app.lab.options import ImportOptions
from app.lab.samples.atterberg import interpret_limits
from app.lab.samples.equations import moist_unit_weight
from app.lab.samples.gathering import PLASTICITY, label
from app.lab.samples.grading import Grading
from app.lab.samples.records import LabReading, Record

_SYMBOLS = dict(zip(("LL", "PL", "PI"), LIMITS, strict=True))


@dataclass(frozen=True)
class FinishedSample:
    """A sample, its position in the answer's `samples`, and where each of its values stands in the file."""

    number: int
    sample: Sample
    readings: dict[str, LabReading]
    lost_limits: bool
    assumed_plastic_limit: bool

    @cached_property
    def bottom(self) -> float:
        """The depth of the sample's bottom, or of its top if it has only one depth."""
        return self.sample.top if self.sample.bottom is None else self.sample.bottom

    @cached_property
    def middle(self) -> float:
        """The depth of the sample's middle."""
        return (self.sample.top + self.bottom) / 2


def finish_sample(number: int, record: Record, options: ImportOptions, findings: ImportFindings) -> FinishedSample:
    """Turn a gathered record into the answer's sample of this number."""
    notes = _settle_limits(record, options.assumed_plastic_limit, findings)
    grading = Grading(record, label(record), findings)
    grading.read(options.retained)
    notes += [*grading.notes, *_settle_unit_weight(record, findings)]
    sample = Sample(
        borehole=record.borehole,
        top=record.top,
        bottom=record.bottom,
        sample=short(record.text["sample"], 200) or None,
        uscs=short(record.text["uscs"], 200) or None,
        description=short(record.text["description"], 1000) or None,
        grading=[GradingPoint(size=size, percent_passing=record.curve[size].value) for size in sorted(record.curve)],
        notes=notes,
        **{name: reading.value for name, reading in record.values.items()},
    )
    return FinishedSample(number, sample, record.values, record.lost_limits, record.assumed_plastic_limit)


def _settle_limits(record: Record, assumed: float | None, findings: ImportFindings) -> list[str]:
    written = {name: record.values.pop(name) for name in PLASTICITY if name in record.values}
    if not written:
        return []
    liquid, plastic, index, marked = (written[name].value if name in written else None for name in PLASTICITY)
    limits = interpret_limits(liquid, plastic, index, bool(marked), record.from_sheet)
    # A limit that could not be read must be corrected, and not assumed.
    may_assume = limits.doubt is warnings.INCOMPLETE_LIMITS and not plastic and not record.lost_limits
    if assumed and may_assume and (whole := interpret_limits(liquid, assumed, index, False, record.from_sheet)).plastic:
        limits, record.assumed_plastic_limit = replace(whole, note=f"PL is assumed, and {whole.note}"), True
    first = next(iter(written.values()))
    source = " and ".join(dict.fromkeys(reading.source for reading in written.values()))
    values = (limits.liquid, limits.plastic, limits.index, limits.non_plastic or None)
    for name, value in zip(PLASTICITY, values, strict=True):
        line = limits.derived if limits.derived and _SYMBOLS[limits.derived.symbol] == name else None
        if value is not None:
            record.values[name] = LabReading(value, source, written.get(name, first).spot, line=line)
    # A cell that could not be read has its own doubt.
    if limits.doubt and not (record.lost_limits and limits.doubt == warnings.INCOMPLETE_LIMITS):
        record.lost_limits |= limits.non_plastic is None and limits.doubt != warnings.ZERO_LIMITS
        # Retyping a lone limit cannot give a second.
        cells = {} if may_assume else {str(each.spot): each.spot for each in written.values()}
        choices = [choice for name, spot in cells.items() for choice in retype(spot, f"Retype {name}")]
        choices += [choice for spot in record.empty_limits for choice in retype(spot, f"Fill in {spot}")]
        if may_assume:
            choices.append(choose("Assume a plastic limit wherever one is missing", "assumed_plastic_limit"))
        takes_more = limits.liquid and limits.plastic and limits.liquid - limits.plastic > (limits.index or 0)
        severity = "caution" if limits.doubt == warnings.ZERO_LIMITS or takes_more else severity_at_depth(record.top)
        findings.doubt(
            limits.doubt, first.spot._replace(column=None), f"{label(record)}, {limits.note}", choices, severity
        )
    return [limits.note] if limits.note else []


def _settle_unit_weight(record: Record, findings: ImportFindings) -> list[str]:
    moist, dry, water = (record.values.get(name) for name in ("unit_weight", "dry_unit_weight", "water_content"))
    if moist and dry and dry.value > moist.value and moist.source == dry.source:
        del record.values["unit_weight"], record.values["dry_unit_weight"]
        findings.doubt(warnings.INCONSISTENT_WEIGHTS, dry.spot, label(record), retype(dry.spot))
        return ["The dry unit weight is above the moist one, so neither is used."]
    if dry and water and not moist:
        record.values["unit_weight"] = dry.worked_out(moist_unit_weight.line(dry.value, water.value), water)
        return ["The moist unit weight is worked out from the dry one and the water content."]
    return []
