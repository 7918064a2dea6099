"""An equation's printed form, source and code in one place, and the line of working that is drawn from them.

    @equation("V = L^0.07 h^0.4 / (3 S^0.015)", KIPS_PER_FOOT, ACI("9-30"))
    def shear(L: Feet, h: Inches, S: Feet) -> float:
        '''Service shear.'''
        return L**0.07 * h**0.4 / (3 * S**0.015)

`shear(...)` is the plain function. `working.apply(shear, ...)` also records the step.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from inspect import getdoc, signature
from typing import Any, Generic, ParamSpec, TypeVar, get_args, get_type_hints

from app.core.models import Basis, StepKind
from app.core.units import NUMBER, Measure, Quantity

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
# Each input is a plain value, or a US value with its quantity, or a value with the name of the unit that it is in.
Inputs = Mapping[str, Any]


@dataclass(frozen=True)
class Publication:
    name: str

    def __call__(self, number: str) -> str:
        """Cite one of its equations."""
        return f"{self.name} Eq. {number}"

    def __str__(self) -> str:
        return self.name


ACI = Publication("ACI 360R-06")
WRAY = Publication("Wray 1978")


# Not frozen, which would make it several times slower to build. Change one with `dataclasses.replace`.
@dataclass(slots=True)
class Line:
    """One line of working before it is recorded. While a slab is being sized, its values are arrays."""

    symbol: str
    name: str
    value: Any
    quantity: Quantity
    equation: str
    inputs: Inputs
    source: str
    basis: Basis = "printed"
    kind: StepKind = "formula"


def given(symbol: str, name: str, value: Any, quantity: Quantity = NUMBER) -> Line:
    """A value that the caller supplied."""
    return Line(symbol, name, value, quantity, "as given", {}, "the request", "given", "given")


@dataclass(frozen=True)
class Equation(Generic[Arguments, Result]):
    function: Callable[Arguments, Result]
    symbol: str
    formula: str
    quantity: Quantity
    source: str
    basis: Basis
    symbols: Mapping[str, str] = field(compare=False)

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return self.function(*args, **kwargs)

    @cached_property
    def name(self) -> str:
        return (getdoc(self.function) or self.symbol).splitlines()[0].removesuffix(".")

    @cached_property
    def parameters(self) -> dict[str, Quantity]:
        """Each parameter's quantity, by its name in the code."""
        hints = get_type_hints(self.function, include_extras=True)
        return {name: next(_quantities(hints.get(name)), NUMBER) for name in signature(self.function).parameters}

    @cached_property
    def _defaults(self) -> dict[str, Any]:
        return {name: parameter.default for name, parameter in signature(self.function).parameters.items()}

    def line(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Line:
        """The value with its working."""
        inputs = _SentInputs(self, args, kwargs)
        value = self.function(*args, **kwargs)
        return Line(
            self.symbol, self.name, value, self.quantity, self.formula, inputs, self.source, self.basis, "formula"
        )


class _SentInputs(Mapping[str, Any]):
    """An equation's inputs by their printed symbols. Most lines are never explained, so they are named on first use."""

    def __init__(self, equation: Equation[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
        self._call = equation, args, kwargs

    @cached_property
    def _named(self) -> dict[str, Any]:
        equation, args, kwargs = self._call
        sent = equation._defaults | dict(zip(equation.parameters, args, strict=False)) | kwargs
        return {
            equation.symbols.get(name, name): (sent[name], quantity) if quantity.us else sent[name]
            for name, quantity in equation.parameters.items()
        }

    def __getitem__(self, symbol: str) -> Any:
        return self._named[symbol]

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __len__(self) -> int:
        return len(self._named)


def _quantities(annotation: Any) -> Iterator[Quantity]:
    if isinstance(annotation, Measure):
        yield annotation.quantity
    for inner in get_args(annotation):
        yield from _quantities(inner)


EQUATIONS: list[Equation[..., Any]] = []


def equation(
    printed: str, quantity: Quantity, source: str, basis: Basis = "printed", **symbols: str
) -> Callable[[Callable[Arguments, Result]], Equation[Arguments, Result]]:
    """Declare an equation. Its docstring's first line names the step, and its annotations give the inputs' units.

    A parameter is printed under its own name, unless `symbols` gives another, as in `fc="f'c"`.
    """
    symbol, formula = printed.split(" = ", 1)

    def declare(function: Callable[Arguments, Result]) -> Equation[Arguments, Result]:
        declared = Equation(function, symbol, formula, quantity, source, basis, symbols)
        EQUATIONS.append(declared)
        return declared

    return declare
