"""The columns of a sheet of lots. Each heading names a field with every word and sign, or the sheet is refused."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from pydantic import BaseModel

from app.batches import lot_warnings
from app.batches.request_fields import CellField, fields_named, laboratory_meaning, layer_field
from app.core.errors import InputError
from app.core.units import Units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import Row
from app.lab.columns.headings import is_bare_sieve, meaning_of, says_retained
from app.lab.samples.treatment import treatment_in
from app.soil.charts.columns import Heading, converter, read_heading, snake_case, unit_in

_LOT = re.compile(r"(lot|item)(_(no|number|id|name))?|name|id")
_GROUP = re.compile(r"(block|blk|phase|section|subdivision)(_(no|number|id|name))?")
_REMARKS = {"note", "notes", "remark", "remarks", "comment", "comments", "description"}
_MOST_COLUMNS = 500


@dataclass(frozen=True)
class Column:
    """A cell of Atterberg limits fills several `fields`. `load` is that of a swell test, where its heading has one."""

    position: int
    heading: Heading
    fields: tuple[CellField, ...]
    to_us: Callable[[float], float] = float
    load: float | None = None

    @property
    def field(self) -> CellField:
        return self.fields[0]


@dataclass(frozen=True)
class Layout:
    columns: list[Column]
    lot: int | None
    description: Column | None
    remarks: list[int]
    headed: set[int]
    # The headings, such as Block, that tell two lots of one name apart.
    groups: dict[int, str]


def is_known(heading: Heading, model: type[BaseModel]) -> bool:
    return bool(_LOT.fullmatch(heading.name) or fields_named(heading, model))


def read_layout(
    headings: list[Heading], rows: list[Row], model: type[BaseModel], ignore: str, units: Units, working: Working
) -> Layout:
    if len(headings) > _MOST_COLUMNS:
        raise InputError("file", f"A sheet may have {_MOST_COLUMNS} columns. Remove those that are not needed.")
    ignored = {read_heading(text).name for text in ignore.split(",") if text.strip()}
    headed = {position: heading for position, heading in enumerate(headings) if heading.text}
    wanted = {position: heading for position, heading in headed.items() if heading.name not in ignored}
    remarks = [position for position, heading in wanted.items() if heading.name in _REMARKS]
    lot = next((position for position, heading in wanted.items() if _LOT.fullmatch(heading.name)), None)
    groups = {at: each.text for at, each in headed.items() if lot is not None and _GROUP.fullmatch(each.name)}
    columns = [
        _column(position, heading, headings, model, units, working)
        for position, heading in wanted.items()
        if position != lot and position not in remarks and position not in groups
    ]
    _refuse_twins_that_differ(columns, rows)
    description, has_layers = None, any(column.field.of_layer for column in columns)
    # An ignored Block must still keep one lot's rows from becoming another's layers.
    groups = {at: text for at, text in groups.items() if has_layers or at in wanted}
    if has_layers and (field := layer_field("description", model)):
        described = (position for position in remarks if headed[position].name == "description")
        description = next((Column(position, headed[position], (field,)) for position in described), None)
    read = [*columns, description] if description else columns
    if unread := sorted(headed.keys() - {lot, *groups, *(column.position for column in read)}):
        working.warn(lot_warnings.COLUMN_NOT_READ, columns=[f"'{headed[position].text}'" for position in unread])
    readings = "; ".join(f"'{column.heading.text}' as {_in_words(column)}" for column in read)
    working.warn(lot_warnings.COLUMNS_READ, readings=readings)
    return Layout(columns, lot, description, remarks, set(headed), groups)


def check_words_around(rows: list[Row], layout: Layout, working: Working) -> None:
    """Titles, and a row of words under the headings, may change what the headings mean."""
    text = " ".join(cell for row in rows for cell in row.cells)
    is_retained = says_retained(text) or any(snake_case(cell) == "retained" for row in rows for cell in row.cells)
    for column in layout.columns:
        if is_retained and is_bare_sieve(column.heading.text):
            raise InputError(
                "file", f"Column '{column.heading.text}' may be the percent retained. Head it with Passing or Retained."
            )
    if words := treatment_in(text):
        working.warn(lot_warnings.TREATED_TABLE, words=words)


def _column(
    position: int, heading: Heading, headings: list[Heading], model: type[BaseModel], units: Units, working: Working
) -> Column:
    fields, meaning = fields_named(heading, model), laboratory_meaning(heading)
    if meaning and meaning.order and fields:
        return Column(position, heading, tuple(fields), _converter(heading, fields[0], units))
    if len(fields) != 1:
        raise InputError("file", f"Column '{heading.text}' {_why_not(heading, fields)}")
    field = fields[0]
    _warn_of_guesses(heading, field, model, units, working)
    to_us = _converter(heading, field, units) if field.holds == "number" else float
    if meaning and meaning.field in ("percent_coarser", "percent_retained"):
        sieves = sum(meaning_of(other.text).field in ("percent_retained", "percent_gravel") for other in headings)
        if meaning.field == "percent_retained" and sieves > 1:
            raise InputError(
                "file", f"Column '{heading.text}' may be what stayed on that one sieve. Give the percent passing."
            )
        return Column(position, heading, (field,), lambda retained: round(100 - to_us(retained), 9))
    return Column(position, heading, (field,), to_us, meaning.load if meaning else None)


def _why_not(heading: Heading, fields: list[CellField]) -> str:
    if fields:
        return f"could be {' or '.join(map(str, fields))}. Use one of these as its heading."
    unknown = heading.unknown or meaning_of(heading.text).unknown
    cause = f": '{unknown}' is not understood, and could change its meaning" if unknown else ""
    return f"names no field of the request{cause}. Correct its heading, or list it among the columns to ignore."


def _converter(heading: Heading, field: CellField, units: Units) -> Callable[[float], float]:
    try:
        return converter(_unit_of(heading), field.quantity, units)
    except ValueError as error:
        raise InputError("file", f"Column '{heading.text}': {error}") from error


def _unit_of(heading: Heading) -> str | None:
    """In a laboratory's heading, brackets may hold a size or another name: "Clay (<2 µm)", "Liquid limit (LL)"."""
    meaning = laboratory_meaning(heading)
    return meaning.unit if meaning else unit_in(heading)


def _warn_of_guesses(
    heading: Heading, field: CellField, model: type[BaseModel], units: Units, working: Working
) -> None:
    if field.quantity.converts and heading.unit is None and _unit_of(heading) is None:
        working.warn(file_warnings.UNIT_ASSUMED, name=f"column '{heading.text}'", unit=field.quantity.unit(units))
    if field.holds != "number" and heading.unit and not laboratory_meaning(heading):
        working.warn(lot_warnings.HEADING_WORDS_IGNORED, heading=heading.text, field=field.in_words, words=heading.unit)
    if heading.name == "depth" and layer_field("thickness", model):
        working.warn(lot_warnings.DEPTH_GUESSED, heading=heading.text, field=field.in_words)
    if heading.name == "unit_weight" and not field.of_layer and layer_field("unit_weight", model):
        working.warn(lot_warnings.CONCRETE_UNIT_WEIGHT, heading=heading.text)


def _refuse_twins_that_differ(columns: list[Column], rows: list[Row]) -> None:
    firsts: dict[tuple[CellField, ...], Column] = {}
    for column in columns:
        first = firsts.setdefault(column.fields, column)
        pairs = ((row, row.cell(first.position), row.cell(column.position)) for row in rows if first is not column)
        if first is not column and (row := next((row for row, a, b in pairs if a and b and a != b), None)):
            raise InputError(
                "file",
                f"Columns '{first.heading.text}' and '{column.heading.text}' both give {column.field.in_words}, and "
                f"they differ on line {row.line}. Keep one.",
            )


def _in_words(column: Column) -> str:
    retained = column.field.path[-1] == "percent_passing_200" and column.to_us(0) == 100
    return ", ".join(field.in_words for field in column.fields) + " (100 less each value)" * retained
