"""Each step, with its equation, its numbers, its source and its basis."""

import re
from collections.abc import Sequence

from app.core.display.formatting import round_to_figures
from app.core.display.tables import Cell, Table
from app.core.models import Step
from app.core.units import caller_units
from app.report.cells import input_cell, significant_cell, text_cell
from app.report.notation import typeset

_COLUMNS = {
    "Step": 0.17,
    "Equation, and the numbers put in": 0.35,
    "Value": 0.1,
    "Unit": 0.085,
    "Source": 0.19,
    "Basis": 0.105,
}
# One more than a result shows, so that the arithmetic can be followed.
_FIGURES = 4
_MOST_INPUTS = 16


def steps_table(caption: str, steps: Sequence[Step], workbook_only: bool = False) -> Table:
    """Tabulate steps of the working. One that several checks share is shown once."""
    note = "The equations hold in their sources' units, so the numbers put in are not converted."
    rows = [list(row) for row in dict.fromkeys(tuple(_step_row(step)) for step in steps)]
    in_si = caller_units.get() == "si"
    return Table(caption, list(_COLUMNS), rows, note if in_si else "", workbook_only, tuple(_COLUMNS.values()))


def with_rectangles_named(steps: Sequence[Step]) -> list[Step]:
    """Return the steps with rectangles called R1, R2 and so on, as the plan does. An answer counts them from 0."""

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


def _step_row(step: Step) -> list[Cell]:
    return [
        text_cell(step.name),
        _equation_cell(step),
        _step_value_cell(step),
        text_cell(step.unit),
        text_cell(step.source),
        text_cell(step.basis, strong=step.basis == "unverified"),
    ]


def _equation_cell(step: Step) -> Cell:
    """Release 0.1.0's steps state no kind, and stay text."""
    formula = typeset(step.symbol, step.equation, step.inputs) if step.kind == "formula" else None
    math, remark = formula or (None, "")
    printed = step.equation.removesuffix(remark).rstrip(",; ")
    cell = text_cell("\n".join(filter(None, [f"{step.symbol} = {printed}", remark, _format_inputs(step)])))
    # An imported run may hold anything, and only text is made safe to print.
    is_plain = all(each.isprintable() for each in (step.symbol, step.equation))
    return cell._replace(equation=math if is_plain else None)


def _step_value_cell(step: Step) -> Cell:
    if isinstance(step.value, str):
        return text_cell(
            step.value.replace("_", " ") if step.value.isidentifier() and step.value.islower() else step.value
        )
    return input_cell(step.value) if step.unit == "°" or step.basis == "given" else _rounded_cell(step.value)


def _rounded_cell(value: float) -> Cell:
    """With no zeros added to a round value."""
    return input_cell(value) if round_to_figures(value, _FIGURES - 1) == value else significant_cell(value, _FIGURES)


def _format_input(value: float | str, unit: str) -> str:
    if isinstance(value, str):
        return value
    return f"{(input_cell(value) if unit == '°' else _rounded_cell(value)).text} {unit}".rstrip()


def _format_inputs(step: Step) -> str:
    said = [f"{name} = {_format_input(value, step.input_units.get(name, ''))}" for name, value in step.inputs.items()]
    more = f"; and {len(said) - _MOST_INPUTS} more" if len(said) > _MOST_INPUTS else ""
    return "; ".join(said[:_MOST_INPUTS]) + more
