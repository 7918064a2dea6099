"""Warnings. A package declares each kind in its `warnings.py`; a calculation raises it with values; it is worded last.

DEPTH_ASSUMED = WarningKind(
    "active_depth_default", "caution", "The active depth is taken as {depth}.", "Measure it.", ("active_depth",)
)
working.warn(DEPTH_ASSUMED, depth=(7.0, FEET))
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, Literal, get_args

from pydantic import Field, PrivateAttr, model_validator

from app.core.base_model import Model
from app.core.errors import join_path
from app.core.units import Quantity, Units, caller_units, messages_in_units

Severity = Literal["critical", "caution", "note"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)
# Text, a number, a US value with its quantity and perhaps its significant digits, or a list of any of these.
WarningValue = str | float | tuple[float, Quantity] | tuple[float, Quantity, int] | list[Any]

_PLACES_NAMED = 6
_FINDINGS_SHOWN = 3
# Release 0.1.0 stored its warnings with no severity. These are the critical ones; the rest read as cautions.
_CRITICAL_IN_0_1_0 = {
    "borings_not_computed",
    "center_lift_unchecked",
    "crushes_in_service",
    "edge_lift_unchecked",
    "envelope_exceeds_normal_year",
    "large_movement",
    "load_off_slab",
    "mound_governs",
    "nothing_passes",
    "suction_beyond_published",
}


@dataclass(frozen=True)
class WarningKind:
    """One cause, in one form of words. Kinds may share a code. Both sentences take values by name, as `str.format`."""

    code: str
    severity: Severity
    # What happened, and what it may do to the result. A client reads this.
    finding: str
    # How to settle it.
    advice: str = ""
    # The request's fields that would settle it.
    fields: tuple[str, ...] = ()
    # The job is outside the method or fails a check, so no engineer's reason can clear it.
    cannot_be_accepted: bool = False
    # For the manual, where the finding does not read well without its values.
    meaning: str = ""

    def occurs(
        self, severity: Severity | None = None, fields: Iterable[str] | None = None, **values: WarningValue
    ) -> "Occurrence":
        """Raise this warning with its values. The severity and the fields are the kind's unless they are given."""
        settled_by = self.fields if fields is None else tuple(fields)
        return Occurrence(self, severity or self.severity, settled_by, values, caller_units.get())


@dataclass(frozen=True)
class Occurrence:
    """One raising of a warning, as data. Change one with `dataclasses.replace`."""

    kind: WarningKind
    severity: Severity
    fields: tuple[str, ...]
    values: Mapping[str, WarningValue]
    units: Units
    # Where it arose, outermost first, such as a boring's name and then a scenario's. Layers count from 1.
    labels: tuple[str, ...] = ()
    layer: int | None = None
    # The boring and the depth in feet that it concerns, where it concerns only one.
    boring: str | None = None
    depth: float | None = None
    # A warning that came as JSON has only its words.
    carried: "Notice | None" = None
    # The engineer's reason for accepting it.
    accepted: str | None = None

    @property
    def code(self) -> str:
        return self.kind.code

    @cached_property
    def finding(self) -> str:
        return (self.carried.finding or self.carried.message) if self.carried else self._fill_in(self.kind.finding)

    @cached_property
    def message(self) -> str:
        """The finding and the advice, without the place."""
        return self.carried.message if self.carried else f"{self.finding} {self._fill_in(self.kind.advice)}".rstrip()

    def within(
        self, field: str = "", label: str = "", layer: int | None = None, boring: str | None = None
    ) -> "Occurrence":
        """The same warning, as seen from a larger request that holds its own at `field` and calls it `label`."""
        return replace(
            self,
            fields=tuple(join_path(field, inner) for inner in self.fields),
            labels=(label, *self.labels) if label else self.labels,
            layer=self.layer or layer,
            boring=self.boring or boring,
        )

    def _fill_in(self, sentence: str) -> str:
        if "{" not in sentence:
            return sentence
        with messages_in_units(self.units):
            return sentence.format_map({name: _show_value(value) for name, value in self.values.items()})


class Notice(Model):
    code: str = Field(description="A stable name for this kind of warning.")
    message: str = Field(description="What happened, what it may do to the result, and what to do.")
    severity: Severity = Field(
        "caution",
        description="`critical`: the design may be unsafe or the value wrong. `caution`: something was assumed. "
        "`note`: the rest.",
    )
    fields: list[str] = Field(
        default_factory=list, description="Dotted paths of the request's fields that would settle it."
    )
    places: list[str] = Field(default_factory=list, description="The borings, layers or cases that it concerns.")
    details: list[str] = Field(
        default_factory=list, description="Each occurrence in full, where they differ in their words."
    )
    finding: str | None = Field(None, description="The message without its advice, as a client would read it.")
    cannot_be_accepted: bool = Field(
        False, description="The job fails a check or is outside the method, so a study cannot accept this warning."
    )
    accepted: str | None = Field(None, description="The engineer's reason for accepting it, in a study.")
    _occurrences: tuple[Occurrence, ...] = PrivateAttr(())

    @model_validator(mode="before")
    @classmethod
    def _rank_if_unranked(cls, data: Any) -> Any:
        if isinstance(data, dict) and "severity" not in data and str(data.get("code")) in _CRITICAL_IN_0_1_0:
            return {**data, "severity": "critical"}
        return data

    def __eq__(self, other: object) -> bool:
        """A warning equals itself read back from JSON, which has lost its occurrences."""
        return isinstance(other, Notice) and vars(self) == vars(other)

    @property
    def occurrences(self) -> tuple[Occurrence, ...]:
        """The data that this warning was worded from. One read from JSON is a single occurrence of its words."""
        if self._occurrences:
            return self._occurrences
        kind = WarningKind(self.code, self.severity, "", cannot_be_accepted=self.cannot_be_accepted)
        return (Occurrence(kind, self.severity, tuple(self.fields), {}, "us", carried=self),)

    @property
    def unsaid(self) -> list[str]:
        """The occurrences that the message only counts."""
        return self.details[1:] if len(self.details) > _FINDINGS_SHOWN else []


def list_occurrences(warnings: Iterable[Occurrence | Notice]) -> list[Occurrence]:
    """Open any worded warnings into their occurrences, so that they can be moved, filtered or merged again."""
    return [
        each for warning in warnings for each in (warning.occurrences if isinstance(warning, Notice) else [warning])
    ]


def word_warnings(warnings: Iterable[Occurrence | Notice]) -> list[Notice]:
    """Merge and word warnings: one for each code, gravest first, and otherwise in the order in which they arose."""
    by_code: dict[str, list[Occurrence]] = {}
    for occurrence in list_occurrences(warnings):
        by_code.setdefault(occurrence.code, []).append(occurrence)
    return sorted((_word_one_code(sorted(alike, key=_rank_severity)) for alike in by_code.values()), key=_rank_severity)


def _rank_severity(warning: Occurrence | Notice) -> int:
    return SEVERITIES.index(warning.severity)


def _word_one_code(alike: list[Occurrence]) -> Notice:
    if len(alike) == 1 and not (alike[0].labels or alike[0].layer or alike[0].carried):
        return _word_lone(alike[0])
    by_message: dict[str, list[Occurrence]] = {}
    for occurrence in alike:
        by_message.setdefault(occurrence.message, []).append(occurrence)
    too_many = len(by_message) > _FINDINGS_SHOWN
    messages, findings = [], []
    for message, same in islice(by_message.items(), 1 if too_many else None):
        place = _name_places(same)
        messages.append(place + message)
        findings.append(place + same[0].finding)
    more = [f"There are {len(by_message) - 1:,} more like this."] if too_many else []
    details = []
    if len(by_message) > 1 or alike[0].carried:
        details = _remove_repeats(
            detail for message, same in by_message.items() for detail in _list_details(message, same)
        )
    notice = Notice(
        code=alike[0].code,
        message=" ".join(messages + more),
        severity=alike[0].severity,
        fields=_remove_repeats(field for each in alike for field in each.fields),
        places=_remove_repeats(place for each in alike for place in _list_places(each)),
        details=details if len(details) > 1 else [],
        finding=" ".join(findings + more),
        cannot_be_accepted=any(each.kind.cannot_be_accepted for each in alike),
        accepted=alike[0].accepted,
    )
    notice._occurrences = tuple(alike)
    return notice


def _word_lone(only: Occurrence) -> Notice:
    """Most warnings arise once and have no place, so there is nothing to merge."""
    notice = Notice(
        code=only.code,
        message=only.message,
        severity=only.severity,
        fields=_remove_repeats(only.fields),
        finding=only.finding,
        cannot_be_accepted=only.kind.cannot_be_accepted,
        accepted=only.accepted,
    )
    notice._occurrences = (only,)
    return notice


def _list_details(message: str, same: list[Occurrence]) -> list[str]:
    carried = same[0].carried
    return [_name_places(same, most=None) + text for text in (carried and carried.details) or [message]]


def _list_places(occurrence: Occurrence) -> list[str]:
    own = name_place(_join_labels(occurrence), [occurrence.layer] if occurrence.layer else [])
    inner = occurrence.carried.places if occurrence.carried else []
    return [f"{own}, {place}" if own else place for place in inner] or ([own] if own else [])


def _join_labels(occurrence: Occurrence) -> str:
    """Our own words lose their capital in the middle of a place. A boring's name keeps it."""
    return ", ".join(
        label[0].lower() + label[1:] if at and label != occurrence.boring and re.match("[A-Z][a-z]+ ", label) else label
        for at, label in enumerate(occurrence.labels)
    )


def _name_places(same: Sequence[Occurrence], most: int | None = _PLACES_NAMED) -> str:
    """The start of a sentence, such as "B-1, layers 1, 2; B-2, layer 1: "."""
    layers_by_label: dict[str, dict[int, None]] = {}
    for each in same:
        if each.labels or each.layer:
            layers = layers_by_label.setdefault(_join_labels(each), {})
            if each.layer:
                layers[each.layer] = None
    if not layers_by_label:
        return ""
    names = [name_place(label, list(layers)) for label, layers in islice(layers_by_label.items(), most)]
    more = f" and {len(layers_by_label) - len(names):,} more" if len(layers_by_label) > len(names) else ""
    return f"{('; ' if any(',' in name for name in names) else ', ').join(names)}{more}: "


def name_place(label: str, layers: list[int]) -> str:
    """Name a place such as "B-1, layers 1 to 3" or "Layer 2"."""
    if not layers:
        return label
    is_run = len(layers) > 2 and layers == list(range(layers[0], layers[0] + len(layers)))
    numbers = f"{layers[0]} to {layers[-1]}" if is_run else ", ".join(map(str, layers))
    plural = "s" if len(layers) > 1 else ""
    return f"{label}, layer{plural} {numbers}" if label else f"Layer{plural} {numbers}"


def _show_value(value: WarningValue) -> str | float:
    """A plain number is left for the sentence's own format, as in `{ratio:.2f}`."""
    if isinstance(value, tuple):
        number, quantity, *digits = value
        return quantity.show(number, *digits or [quantity.figures_if_converted(number) or 4])
    if isinstance(value, list):
        *others, last = [str(_show_value(each)) for each in value] or [""]
        return f"{', '.join(others)} and {last}" if others else last
    return value


def _remove_repeats(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))
