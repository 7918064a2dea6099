"""Gathers the records of one borehole and depth into samples."""

import re
from collections import defaultdict
from collections.abc import Iterable
from unicodedata import normalize

from app.core.units import FEET
from app.files.limits import check_limit
from app.lab import warnings
from app.lab.columns.fields import LIMITS
from app.lab.findings import ImportFindings
from app.lab.models import Sample
from app.lab.samples.records import LabReading, Record

MAX_BOREHOLES = 20_000
# A record is tried against this many samples at its depth, which keeps the work linear.
_SAMPLES_TRIED = 8
PLASTICITY = (*LIMITS, "non_plastic")


def gather(records: Iterable[Record], findings: ImportFindings) -> list[Record]:
    """Records of one sample become one. Results that disagree stay apart, as two samples at the same depth."""
    by_depth: dict[tuple[str, float], list[Record]] = defaultdict(list)
    for record in _with_whole_curves(records):
        here = by_depth[record.borehole, round(record.top, 3)]
        same = [other for other in here[:_SAMPLES_TRIED] if _same_sample(other, record)]
        if host := next((other for other in same if not _disagree(other, record)), None):
            _absorb(host, record)
        else:
            here.append(record)
            if same:
                findings.warn(warnings.REPEATED_SAMPLE, label(record))
    order = {name: rank for rank, name in enumerate(dict.fromkeys(borehole for borehole, _ in by_depth))}
    check_limit(len(order), MAX_BOREHOLES, "boreholes")
    _warn_of_similar_names(order, findings)
    gathered = (record for here in by_depth.values() for record in here)
    return sorted(gathered, key=lambda record: (order[record.borehole], record.top))


def _with_whole_curves(records: Iterable[Record]) -> list[Record]:
    """Joins the rows of a curve that is written one reading to a row. A size that comes again starts a new curve."""
    whole: list[Record] = []
    open_curves: dict[tuple[str, float, str, str], Record] = {}
    for record in records:
        key = (record.borehole, record.top, record.text["sample"], record.text["specimen"])
        is_point = len(record.curve) == 1 and not record.values and not _is_secondary(record.curve)
        curve = open_curves.get(key) if is_point else None
        if curve and not any(_differ(curve.curve.get(size), point) for size, point in record.curve.items()):
            curve.curve |= record.curve
        else:
            whole.append(record)
            if is_point:
                open_curves[key] = record
    return whole


def _is_secondary(curve: dict[float, LabReading]) -> bool:
    return all(point.secondary for point in curve.values())


def _differ(one: LabReading | None, other: LabReading) -> bool:
    return one is not None and one.value != other.value and not (one.secondary or other.secondary)


def _same_sample(one: Record, other: Record) -> bool:
    names = {one.text["sample"], other.text["sample"]} - {""}
    return len(names) <= 1 and (one.bottom is None or other.bottom is None or abs(one.bottom - other.bottom) < 1e-3)


def _disagree(one: Record, other: Record) -> bool:
    limits = [{name: each.values[name].value for name in PLASTICITY if name in each.values} for each in (one, other)]
    return (
        (all(limits) and ("non_plastic" in limits[0]) != ("non_plastic" in limits[1]))
        or any(_differ(one.values.get(name), reading) for name, reading in other.values.items())
        or any(_differ(one.curve.get(size), point) for size, point in other.curve.items())
        or any(_differ(one.retained.get(size), point) for size, point in other.retained.items())
    )


def _absorb(host: Record, record: Record) -> None:
    host.bottom = record.bottom if host.bottom is None else host.bottom
    host.text = {name: text or record.text[name] for name, text in host.text.items()}
    host.empty_limits = host.empty_limits or record.empty_limits
    host.retained, host.lost_limits = record.retained | host.retained, host.lost_limits or record.lost_limits
    for name, reading in record.values.items():
        if name not in host.values or (host.values[name].secondary and not reading.secondary):
            host.values[name] = reading
    for size, point in record.curve.items():
        if size not in host.curve or (host.curve[size].secondary and not point.secondary):
            host.curve[size] = point


def _warn_of_similar_names(boreholes: Iterable[str], findings: ImportFindings) -> None:
    first: dict[tuple[str, ...], str] = {}
    for name in boreholes:
        other = first.setdefault(
            tuple(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", normalize("NFKC", name).casefold())), name
        )
        if other != name:
            findings.warn(warnings.SIMILAR_BOREHOLES, f"'{other}' and '{name}'")


def label(sample: Record | Sample) -> str:
    """Name a sample, as "B-1 at 2 ft"."""
    return f"{sample.borehole} at {FEET.show(sample.top)}"
