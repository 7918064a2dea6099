"""What an import could not read or is not sure of, gathered so that a thousand alike make one warning."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from app.core.errors import DoubtChoice, InputError
from app.core.notices import SEVERITIES, Occurrence, Severity, WarningKind
from app.files.limits import check_limit
from app.lab import warnings
from app.lab.columns.fields import BEARS_ON_MOVEMENT
from app.lab.formats.tables import Spot
from app.lab.models import Doubt, LeftOut

MAX_LEFT_OUT = 100_000
MOST_DOUBTS = 1_000
_EXAMPLES_IN_A_WARNING = 3
_MOST_CHOICES = 20
# Ground deeper than this, in feet, is well under the depth that the methods count unless they are told otherwise.
SHALLOW = 15.0
# A doubt about one of these changes that field of a layer, and no other.
_OWN_FIELDS = ("cec", "cole", "expansion_index", "suction_pf", "swell_percent", "swell_pressure", "swell_test_load")
# The truth may be none of these doubts' choices: a test may simply be wrong, or a column hold something else.
_OPEN_ENDED = (
    warnings.WITHDRAWAL_NOTED,
    warnings.CONTRADICTS_LOG,
    warnings.TREATED_TABLE,
    warnings.LEFT_OUT,
    warnings.POSSIBLE_COLUMN,
    warnings.NAMES_AMONG_ROWS,
)


def severity_at_depth(depth: float) -> Severity:
    """How grave it is to be wrong about the soil at a depth."""
    return "critical" if depth < SHALLOW else "caution"


def severity_of_losing(*fields: str | None) -> Severity:
    """How grave it is to lose results of these kinds."""
    return "critical" if BEARS_ON_MOVEMENT.intersection(fields) else "caution"


def choose(label: str, option: str, value: str | None = None) -> DoubtChoice:
    """Offer an option of the import. With no value, the caller must supply one."""
    return DoubtChoice(label=label, option=option, value=value)


def remap(spot: Spot, label: str, target: str) -> DoubtChoice:
    """A DIGGS file has many tables of one name, so a heading is a surer key than a letter, if it is the only one."""
    assert spot.column is not None
    name = spot.column.heading if spot.table in ("Test", "Grading") else f"@{spot.column.letter}"
    return DoubtChoice(label=label, option="mapping", key=_in_table(spot, name), value=target)


def retype(spot: Spot, label: str = "Type the right value", value: str | None = None) -> list[DoubtChoice]:
    """Offer to replace a cell, if the place is one."""
    if spot.column is None or spot.cell is None:
        return []
    key = _in_table(spot, spot.cell)
    return [DoubtChoice(label=label, option="corrections", key=key, value=value)]


def refuse_file(message: str, doubts: list[Doubt], otherwise: str) -> InputError:
    """Refuse a file, offering the choices of its gravest doubts. `otherwise` is the cause where it has no doubts."""
    gravest = [doubt for doubt in doubts if doubt.severity == doubts[0].severity != "note"]
    choices: dict[tuple[str, str | None, str | None], DoubtChoice] = {}
    for doubt in gravest:
        for choice in doubt.choices:
            # Leaving out more cannot get a file read.
            if choice.value not in ("ignore", "skip", ""):
                label = f"{doubt.heading}: {choice.label}" if doubt.heading else choice.label
                offered = choice.model_copy(update={"label": label})
                choices.setdefault((choice.option, choice.key, choice.value), offered)
    cause = gravest[0].code if gravest else otherwise
    return InputError("file", message, cause=cause, choices=list(choices.values())[:_MOST_CHOICES])


def _in_table(spot: Spot, name: str) -> str:
    return f"{spot.table}!{name}" if spot.table else name


@dataclass
class ImportFindings:
    """With `borings`, doubts about any other boring are dropped."""

    borings: Collection[str] | None = None
    left_out: list[LeftOut] = field(default_factory=list)
    _doubts: defaultdict[Severity, list[Doubt]] = field(default_factory=lambda: defaultdict(list))
    _examples: defaultdict[WarningKind, dict[str, Severity]] = field(default_factory=lambda: defaultdict(dict))
    _options: defaultdict[WarningKind, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))

    def for_boring(self, borehole: str | None) -> "ImportFindings":
        """Return these findings, or for a boring that is not wanted, some that nobody reads."""
        return self if self.borings is None or borehole is None or borehole in self.borings else ImportFindings()

    def warn(self, kind: WarningKind, example: str, severity: Severity | None = None) -> None:
        """Count one more example of a warning. A critical one must be raised as a doubt, so that it can be settled."""
        self._examples[kind][example.rstrip(".")] = severity or kind.severity

    def doubt(
        self,
        kind: WarningKind,
        spot: Spot,
        what: str,
        choices: Sequence[DoubtChoice] = (),
        severity: Severity | None = None,
    ) -> None:
        """Raise a warning about one place in the file, with the ways to settle it."""
        if self.for_boring(spot.borehole) is not self:
            return
        severity, column = severity or kind.severity, spot.column
        example = f"{where}: {what}" if (where := str(spot)) else what
        if example.rstrip(".") not in self._examples[kind] and len(self._doubts[severity]) < MOST_DOUBTS:
            self._options[kind] |= dict.fromkeys(choice.option for choice in choices)
            name = column and (column.field or column.resembles)
            self._doubts[severity].append(
                Doubt(
                    code=kind.code,
                    severity=severity,
                    message=what,
                    table=spot.table,
                    line=spot.line,
                    column=column.letter if column else None,
                    heading=column.heading if column else None,
                    choices=list(choices),
                    borehole=spot.borehole,
                    depth=spot.depth,
                    fields=[name] if name in _OWN_FIELDS else [],
                    open_ended=kind in _OPEN_ENDED or not choices or any(each.value is None for each in choices),
                )
            )
        self.warn(kind, example, severity)

    def pass_over(self, spot: Spot, reason: str) -> None:
        """List something that holds no result, such as a title."""
        heading = spot.column.heading if spot.column else None
        self.left_out.append(LeftOut(table=spot.table, line=spot.line or 0, column=heading, reason=reason))
        check_limit(len(self.left_out), MAX_LEFT_OUT, "rows and cells that cannot be read")

    def lose(self, spot: Spot, reason: str, severity: Severity | None = None) -> None:
        """List something that may hold a result and could not be read."""
        self.pass_over(spot, reason)
        self.doubt(warnings.LEFT_OUT, spot, reason, retype(spot), severity)

    def doubts(self) -> list[Doubt]:
        """List the doubts, gravest first."""
        return [doubt for severity in SEVERITIES for doubt in self._doubts[severity]][:MOST_DOUBTS]

    def list_warnings(self) -> list[Occurrence]:
        """List one warning of each kind, with its gravest examples."""
        return [self._merge(kind, examples) for kind, examples in self._examples.items() if examples]

    def _merge(self, kind: WarningKind, examples: dict[str, Severity]) -> Occurrence:
        shown = sorted(examples, key=lambda example: SEVERITIES.index(examples[example]))[:_EXAMPLES_IN_A_WARNING]
        more = [f"and {len(examples) - len(shown):,} more"] if len(examples) > len(shown) else []
        return kind.occurs(examples[shown[0]], self._options[kind] or None, examples="; ".join(shown + more))
