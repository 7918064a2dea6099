"""The record that a calculation keeps as it goes: its steps, its warnings and the versions of what it read."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from app import __version__
from app.core.errors import InputError, join_path
from app.core.models import Basis, Notice, Step
from app.core.units import NUMBER, Quantity, caller_units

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
    return None


@dataclass
class Working:
    explain: bool = False
    library: Library = empty_library
    steps: list[Step] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=lambda: {"claymound": __version__})

    def warn(self, code: str, message: str) -> None:
        if not any(known.code == code and known.message == message for known in self.warnings):
            self.warnings.append(Notice(code=code, message=message))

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
        field: str | None = None,
    ) -> Value:
        """Record one line of the working, and hand the value back."""
        if self.explain:
            units, inputs = caller_units.get(), inputs or {}
            measured = {key: given for key, given in inputs.items() if isinstance(given, tuple)}
            self.steps.append(
                Step(
                    symbol=symbol,
                    name=name,
                    equation=equation,
                    inputs={key: given[0] if isinstance(given, tuple) else given for key, given in inputs.items()},
                    input_units={
                        key: unit if isinstance(unit, str) else unit.us for key, (_, unit) in measured.items()
                    },
                    value=value if isinstance(value, str) else quantity.expressed(value, units),
                    unit=quantity.unit(units),
                    source=source,
                    basis=basis,
                    field=field,
                )
            )
        return value

    def given(
        self, symbol: str, name: str, value: Value, quantity: Quantity = NUMBER, field: str | None = None
    ) -> Value:
        """Record a value that the caller supplied in place of an estimate."""
        return self.step(
            symbol, name, value, quantity, equation="as given", source="the request", basis="given", field=field
        )

    def stored(self, kind: Literal["chart", "region"], reference: str, field: str) -> Stored:
        """Fetch a firm's chart or region that the request names at `field`, and note its version."""
        found = self.library(kind, reference)
        if found is None:
            raise InputError(field, f"There is no stored {kind} named '{reference}'. /v1/{kind}s lists them.")
        self.versions[f"{kind}:{found.name}"] = str(found.version)
        return found

    @contextmanager
    def about(self, field: str, label: str = "") -> Iterator["Working"]:
        """A record for one part of the work, such as a layer. Errors and steps gain its path, words its label."""
        part = Working(self.explain, self.library, versions=self.versions)
        try:
            yield part
        except InputError as error:
            raise type(error)(join_path(field, error.field), error.message) from error
        prefix = f"{label}: " if label else ""
        for warning in part.warnings:
            self.warn(warning.code, prefix + warning.message)
        for step in part.steps:
            moved = {"name": prefix + step.name, "field": step.field and join_path(field, step.field)}
            self.steps.append(step.model_copy(update=moved))
