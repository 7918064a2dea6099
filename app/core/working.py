"""The record that a calculation keeps as it goes: its steps, its warnings and the versions of what it read."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from app import __version__
from app.core.equations import Equation, Line, given
from app.core.errors import InputError, join_path
from app.core.models import Basis, Step, StepKind
from app.core.notices import Notice, Occurrence, Severity, WarningKind, WarningValue, list_occurrences, name_place
from app.core.units import NUMBER, Quantity, caller_units

Result = TypeVar("Result")
Value = TypeVar("Value", bound=float | str)
# A plain value, or a US value with its quantity, or a value with the name of the unit that it is in.
StepInput = float | str | tuple[float, Quantity | str]


@dataclass(frozen=True)
class Stored:
    """One version of a firm's own chart or region. `content` is its JSON."""

    name: str
    version: int
    content: dict[str, Any]


# Finds "name" (the newest version) or "name@3"; None where there is no such thing.
Library = Callable[[Literal["chart", "region"], str], Stored | None]


def empty_library(kind: str, reference: str) -> None:
    """Stand in for a firm's library where there is no database: it finds nothing."""
    return


@dataclass
class Working:
    explain: bool = False
    library: Library = empty_library
    steps: list[Step] = field(default_factory=list)
    warnings: list[Occurrence] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=lambda: {"claymound": __version__})

    def warn(
        self,
        kind: WarningKind,
        /,
        severity: Severity | None = None,
        fields: Iterable[str] | None = None,
        **values: WarningValue,
    ) -> None:
        """Raise a declared warning with its values. The answer has one warning for each code."""
        self.warnings.append(kind.occurs(severity, fields, **values))

    def carry(self, warnings: Iterable[Occurrence | Notice]) -> None:
        """Take on the warnings of an earlier answer, or of another record."""
        self.warnings += list_occurrences(warnings)

    def apply(self, equation: Equation[..., Result], *inputs: Any, field: str | None = None, name: str = "") -> Result:
        """An equation's value, with its step recorded."""
        if not self.explain:
            return equation.function(*inputs)
        value: Result = self.write(equation.line(*inputs), field, name)
        return value

    def write(self, line: Line, field: str | None = None, name: str = "") -> Any:
        """Record one line of the working, perhaps under another name, and hand its value back."""
        if self.explain:
            units = caller_units.get()
            measured = {key: sent[1] for key, sent in line.inputs.items() if isinstance(sent, tuple)}
            value = _to_text_or_float(line.value)
            self.steps.append(
                Step(
                    symbol=line.symbol,
                    name=name or line.name,
                    equation=line.equation,
                    inputs={
                        key: _to_text_or_float(sent[0] if key in measured else sent)
                        for key, sent in line.inputs.items()
                    },
                    input_units={key: unit if isinstance(unit, str) else unit.us for key, unit in measured.items()},
                    value=value if isinstance(value, str) else line.quantity.expressed(value, units),
                    unit=line.quantity.unit(units),
                    source=line.source,
                    basis=line.basis,
                    kind=line.kind,
                    field=field,
                )
            )
        return line.value

    def step(
        self,
        symbol: str,
        name: str,
        value: Value,
        quantity: Quantity = NUMBER,
        *,
        equation: str,
        inputs: Mapping[str, StepInput] | None = None,
        source: str,
        basis: Basis,
        kind: StepKind,
        field: str | None = None,
    ) -> Value:
        """Record a step that no declared equation gives, such as a look-up or a search, and hand the value back."""
        if self.explain:
            self.write(Line(symbol, name, value, quantity, equation, inputs or {}, source, basis, kind), field)
        return value

    def given(
        self, symbol: str, name: str, value: Value, quantity: Quantity = NUMBER, field: str | None = None
    ) -> Value:
        """Record a value that the caller supplied in place of an estimate."""
        if self.explain:
            self.write(given(symbol, name, value, quantity), field)
        return value

    def stored(self, kind: Literal["chart", "region"], reference: str, field: str) -> Stored:
        """Fetch a firm's chart or region that the request names at `field`, and note its version."""
        found = self.library(kind, reference)
        if found is None:
            raise InputError(field, f"There is no stored {kind} named '{reference}'. Check the name, or store it.")
        self.versions[f"{kind}:{found.name}"] = str(found.version)
        return found

    @contextmanager
    def about(
        self, field: str, label: str = "", layer: int | None = None, boring: str | None = None
    ) -> Iterator["Working"]:
        """A record for one part of the work. Fields gain its path, and words its label and its layer's number."""
        part = Working(self.explain, self.library, versions=self.versions)
        try:
            yield part
        except InputError as error:
            raise error.at(join_path(field, error.field)) from error
        place = name_place(label, [layer] if layer else [])
        prefix = f"{place}: " if place else ""
        self.warnings += [warning.within(field, label, layer, boring) for warning in part.warnings]
        for step in part.steps:
            moved = {"name": prefix + step.name, "field": step.field and join_path(field, step.field)}
            self.steps.append(step.model_copy(update=moved))


class _Unrecorded(Working):
    def warn(self, *raised: Any, **values: Any) -> None:
        pass


# For side calculations, such as a search's trials, whose warnings and steps belong in no answer.
UNRECORDED = _Unrecorded()


def _to_text_or_float(value: Any) -> float | str:
    return value if isinstance(value, str) else float(value)
