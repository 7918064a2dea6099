"""Each step, with its equation, its numbers, its source and its basis."""

import re
from collections.abc import Sequence

from app.core.models import Step
from app.core.units import caller_units
from app.report.cells import given, significant, words
from app.report.document import Cell, Table

_COLUMNS = {
    "Step": 0.19,
    "Equation, and the numbers put in": 0.335,
    "Value": 0.115,
    "Unit": 0.07,
    "Source": 0.205,
    "Basis": 0.085,
}
# One more than a result shows, so that the arithmetic can be followed.
_FIGURES = 4
_MOST_INPUTS = 16


def steps_table(caption: str, steps: Sequence[Step], workbook_only: bool = False) -> Table:
    """A step that several checks share is shown once."""
    note = "The equations hold in their sources' units, so the numbers put in are not converted."
    rows = [list(row) for row in dict.fromkeys(tuple(_row(step)) for step in steps)]
    in_si = caller_units.get() == "si"
    return Table(caption, list(_COLUMNS), rows, note if in_si else "", workbook_only, tuple(_COLUMNS.values()))


def with_rectangles_named(steps: Sequence[Step]) -> list[Step]:
    """An answer counts a slab's rectangles from 0; the plan and the checks call them R1, R2 and so on."""

    def named(text: str) -> str:
        return re.sub(r"rectangle (\d+)", lambda found: f"R{int(found[1]) + 1}", text)

    return [
        step.model_copy(
            update={
                "name": named(step.name),
                "inputs": {named(name): value for name, value in step.inputs.items()},
                "input_units": {named(name): unit for name, unit in step.input_units.items()},
            }
        )
        for step in steps
    ]


def _row(step: Step) -> list[Cell]:
    return [
        words(step.name),
        words("\n".join(filter(None, [f"{step.symbol} = {step.equation}", _numbers(step)]))),
        _value(step),
        words(step.unit),
        words(step.source),
        words(step.basis, strong=step.basis == "unverified"),
    ]


def _value(step: Step) -> Cell:
    if isinstance(step.value, str):
        return words(step.value)
    if step.basis == "given" or step.unit == "°" or float(f"{step.value:.{_FIGURES - 1}g}") == step.value:
        return given(step.value)
    return significant(step.value, _FIGURES)


def _numbers(step: Step) -> str:
    said = [
        f"{name} = {value if isinstance(value, str) else given(value).text} {step.input_units.get(name, '')}".rstrip()
        for name, value in step.inputs.items()
    ]
    more = f"; and {len(said) - _MOST_INPUTS} more" if len(said) > _MOST_INPUTS else ""
    return "; ".join(said[:_MOST_INPUTS]) + more
