"""Tables of any model, labelled by its fields' names and quantities."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from app.core.display.tables import Cell, Table
from app.core.errors import join_path
from app.core.models import Answer, quantities
from app.core.units import NUMBER, Quantity
from app.report.cells import (
    BLANK,
    fixed_cell,
    input_cell,
    label_with_unit,
    name_as_label,
    result_cell,
    spell_out,
    text_cell,
    unit_name,
)
from app.report.sections.checks import checks_table
from app.slab.checks.ratio import Check

Number = Callable[[float, Quantity], Cell]
# These have their own places in a report.
_ELSEWHERE = frozenset(Answer.model_fields)
# Positions that JSON counts from 0, and a report from 1.
_FROM_ZERO = ("layer", "governing_profile")
_MOST_COLUMNS = 11


class _Entry(NamedTuple):
    path: str
    name: str
    value: Any
    quantity: Quantity
    sent: bool


def _list_field_entries(model: BaseModel, skip: Collection[str] = (), within: str = "") -> Iterator[_Entry]:
    """Each field that has a value; those of nested models follow under their parent's name."""
    for name, value in model:
        path = join_path(within, name)
        if value is None or value == [] or value == "" or path in skip or name in _ELSEWHERE:
            continue
        said = ": ".join(
            spell_out(part) if depth else name_as_label(part) for depth, part in enumerate(path.split("."))
        )
        if isinstance(value, BaseModel):
            yield from _list_field_entries(value, skip, path)
        elif isinstance(value, dict):
            yield from (_Entry(path, f"{said}: {key}", inner, NUMBER, True) for key, inner in value.items())
        else:
            quantity = quantities(type(model)).get(name, NUMBER)
            if isinstance(value, str) and _is_a_choice(type(model).model_fields[name].annotation):
                value = value.replace("_", " ")
            yield _Entry(
                path, said, value + 1 if name in _FROM_ZERO else value, quantity, name in model.model_fields_set
            )


def _is_a_choice(annotation: Any) -> bool:
    """One of our own words, where any other text is a user's."""
    return get_origin(annotation) is Literal or any(map(_is_a_choice, get_args(annotation)))


def _is_table(entry: _Entry) -> bool:
    return isinstance(entry.value, list) and isinstance(entry.value[0], BaseModel)


def _value_cell(value: Any, quantity: Quantity, number: Number) -> Cell:
    match value:
        case bool():
            return text_cell("yes" if value else "no")
        case int() if quantity is NUMBER:
            return Cell(str(value), value)
        case int() | float():
            return number(value, quantity)
        case tuple():
            return text_cell(f"({', '.join(_value_cell(item, quantity, number).text for item in value)})")
        case list() if isinstance(value[0], BaseModel):
            return text_cell(f"{len(value)} entries, in the JSON")
        case list():
            return text_cell("; ".join(_value_cell(item, quantity, number).text for item in value))
    return BLANK if value is None else text_cell(str(value))


def _list_tables(caption: str, models: Sequence[BaseModel], number: Number) -> list[Table]:
    """A row for each model. A table too wide for the page continues in another."""
    if isinstance(models[0], Check):
        return [checks_table(caption, [model for model in models if isinstance(model, Check)])]
    rows = [
        {
            label_with_unit(entry.name, entry.quantity): _value_cell(entry.value, entry.quantity, number)
            for entry in _list_field_entries(model)
        }
        for model in models
    ]
    columns = list(dict.fromkeys(name for row in rows for name in row))
    return [
        Table(
            f"{caption}, continued" if start else caption,
            ["No.", *names],
            [[fixed_cell(count, 0), *(row.get(name, BLANK) for name in names)] for count, row in enumerate(rows, 1)],
        )
        for start in range(0, len(columns), _MOST_COLUMNS)
        for names in [columns[start : start + _MOST_COLUMNS]]
    ]


def _entry_tables(
    caption: str, entries: list[_Entry], number: Number, last: str, said: Callable[[_Entry], str]
) -> list[Table]:
    """The single values, with what is `said` of each in a `last` column; then a table for each list of models."""
    rows = [
        [
            text_cell(each.name),
            _value_cell(each.value, each.quantity, number),
            text_cell(unit_name(each.quantity)),
            text_cell(said(each)),
        ]
        for each in entries
        if not _is_table(each)
    ]
    lists = [table for entry in entries if _is_table(entry) for table in _list_tables(entry.name, entry.value, number)]
    return [Table.from_values(caption, ["Item", "Value", "Unit", last], rows), *lists]


def input_tables(
    request: BaseModel, skip: Collection[str] = (), caption: str = "Inputs", assumed: Collection[str] = ()
) -> list[Table]:
    """Tabulate a request. `skip` holds dotted paths to leave out, and `assumed` those that a study filled in."""

    def origin(entry: _Entry) -> str:
        return "assumed" if entry.path in assumed else "given" if entry.sent else "default"

    return _entry_tables(caption, list(_list_field_entries(request, skip)), input_cell, "From", origin)


def result_tables(answer: Answer) -> list[Table]:
    """Tabulate an answer, less its bare lists of numbers, which are for figures and programs."""
    bases = {step.field: step.basis for step in answer.steps or []}
    entries = [entry for entry in _list_field_entries(answer) if _is_table(entry) or not isinstance(entry.value, list)]
    return _entry_tables("Results", entries, result_cell, "Basis", lambda entry: bases.get(entry.path, ""))


def list_tables(caption: str, models: Sequence[BaseModel]) -> list[Table]:
    """Tabulate a list of models, with a row for each."""
    return _list_tables(caption, models, result_cell) if models else []
