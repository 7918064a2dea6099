"""The columns of a sheet of lots. Each heading names a field with every word and sign, or the sheet is refused."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

from pydantic import BaseModel

from app.batches.lot_sheet import warnings as lot_warnings
from app.batches.lot_sheet.request_fields import CellField, fields_named, laboratory_meaning, layer_field
from app.core.errors import DoubtChoice, InputError
from app.core.units import Units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import Row
from app.files.tables.layouts import Role, Vocabulary
from app.lab.columns.evidence import find_metric_standard, notes_leave_sign_unclear, notes_say_swell_is_negative
from app.lab.columns.headings import interpret_heading, is_bare_sieve, says_retained
from app.lab.samples.borings import is_boring_name, names_places
from app.lab.samples.treatment import treatment_in
from app.soil.charts.columns import Heading, converter, read_heading, snake_case, unit_in

_LOT = re.compile(r"(lot|item)(_(no|number|id|name))?|name|id")
_GROUP = re.compile(r"(block|blk|phase|section|subdivision)(_(no|number|id|name))?")
_LOT_TITLE = re.compile(r"lot (?:no\.? )?(\S{1,20})", re.IGNORECASE)
_REMARKS = {"note", "notes", "remark", "remarks", "comment", "comments", "description"}
_MOST_COLUMNS = 500


@dataclass(frozen=True)
class LotColumn:
    """A cell of Atterberg limits fills several `fields`. `load` is that of a swell test, where its heading has one."""

    position: int
    heading: Heading
    fields: tuple[CellField, ...]
    to_us: Callable[[float], float] = float
    load: float | None = None
    # `to_us` does more than convert: it changes the sign, or takes the value from 100.
    turns_values: bool = False

    @property
    def field(self) -> CellField:
        return self.fields[0]


@dataclass(frozen=True)
class LotLayout:
    columns: list[LotColumn]
    lot: int | None
    description: LotColumn | None
    remarks: list[int]
    headed: set[int]
    # The headings, such as Block, that tell two lots of one name apart.
    groups: dict[int, str]
    boring: int | None
    # A column of depths that is ignored, and still shows where a boring starts.
    depth: int | None


def names_lot(heading: str) -> bool:
    """Tell whether a heading is that of the lots' names."""
    return _LOT.fullmatch(read_heading(heading).name) is not None


def names_group(heading: str) -> bool:
    """Tell whether a heading, such as Block, is one that tells two lots of one name apart."""
    return _GROUP.fullmatch(read_heading(heading).name) is not None


def lot_vocabulary(model: type[BaseModel]) -> Vocabulary:
    """Return the headings that a sheet of lots may have, for a calculation that takes this request."""

    def find_role(heading: str) -> Role | None:
        if names_lot(heading):
            return "name"
        fields = fields_named(read_heading(heading), model)
        return None if not fields else "position" if fields[0].path[-2:] == ("layers", "thickness") else "result"

    return Vocabulary(
        find_role, lambda title: found[1] if (found := _LOT_TITLE.fullmatch(title)) else "", "Lot", names_lot
    )


def names_remarks(heading: str) -> bool:
    """Tell whether a heading is that of notes or remarks."""
    return read_heading(heading).name in _REMARKS


def is_ignored(heading: Heading, ignore: str) -> bool:
    """Tell whether `ignore` lists a column. "LL (oven dried)" lists only that one; "Depth" lists it in any unit."""
    listed = (text for text in ignore.split(",") if text.strip())
    return any(
        snake_case(text) == snake_case(heading.text) if "(" in text else read_heading(text).name == heading.name
        for text in listed
    )


def read_layout(
    headings: list[Heading], rows: list[Row], model: type[BaseModel], ignore: str, units: Units, working: Working
) -> LotLayout:
    """Settle what each column of a sheet of lots fills, or refuse the sheet."""
    if len(headings) > _MOST_COLUMNS:
        raise InputError("file", f"A sheet may have {_MOST_COLUMNS} columns. Remove those that are not needed.")
    headed = {position: heading for position, heading in enumerate(headings) if heading.text}
    wanted = {position: heading for position, heading in headed.items() if not is_ignored(heading, ignore)}
    remarks = [position for position, heading in wanted.items() if heading.name in _REMARKS]
    lot = next((position for position, heading in wanted.items() if _LOT.fullmatch(heading.name)), None)
    groups = {at: each.text for at, each in headed.items() if lot is not None and _GROUP.fullmatch(each.name)}
    # Borings are kept apart even where their column is ignored, since one under another would hide a clay.
    boring = next(
        (at for at, each in headed.items() if at != lot and _is_boring_column(at, each, at in wanted, rows, model)),
        None,
    )
    columns = []
    for position, heading in wanted.items():
        if position not in (lot, boring, *remarks, *groups):
            with _offering_to_ignore(heading, ignore):
                columns.append(_read_column(position, heading, headings, model, units, working))
    _refuse_twins_that_differ(columns, rows, ignore)
    description, has_layers = None, any(column.field.of_layer for column in columns)
    # An ignored Block must still keep one lot's rows from becoming another's layers.
    groups = {at: text for at, text in groups.items() if has_layers or at in wanted}
    if has_layers and (field := layer_field("description", model)):
        described = (position for position in remarks if headed[position].name == "description")
        description = next((LotColumn(position, headed[position], (field,)) for position in described), None)
    read = [*columns, description] if description else columns
    if unread := sorted(headed.keys() - {lot, boring, *groups, *(column.position for column in read)}):
        working.warn(lot_warnings.COLUMN_NOT_READ, columns=[f"'{headed[position].text}'" for position in unread])
    if readings := "; ".join(f"'{column.heading.text}' as {_describe_column(column)}" for column in read):
        working.warn(lot_warnings.COLUMNS_READ, readings=readings)
    depth = next(
        (at for at, each in headed.items() if at not in wanted and interpret_heading(each.text).field == "top"), None
    )
    return LotLayout(columns, lot, description, remarks, set(headed), groups, boring, depth)


def _is_boring_column(
    position: int, heading: Heading, is_wanted: bool, rows: list[Row], model: type[BaseModel]
) -> bool:
    if not layer_field("thickness", model) or fields_named(heading, model):
        return False
    names = [cell for row in rows if (cell := row.cell(position))]
    return interpret_heading(heading.text).field == "borehole" or (
        not is_wanted and bool(names) and (all(map(is_boring_name, names)) or names_places(heading.text, names))
    )


def _build_ignore_choice(heading: Heading, ignore: str) -> DoubtChoice:
    listed = [*filter(None, [ignore]), heading.text.replace(",", " ")]
    return DoubtChoice(label=f"Ignore '{heading.text}'", option="ignore", value=",".join(listed))


@contextmanager
def _offering_to_ignore(heading: Heading, ignore: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(
            error.field, error.message, cause="unknown_column", choices=[_build_ignore_choice(heading, ignore)]
        ) from error


def apply_notes(notes: list[Row], rows: list[Row], layout: LotLayout, units: Units, working: Working) -> None:
    """Follow a note that swell is negative, and doubt a thickness of no unit beside a metric standard."""
    for at, column in enumerate(layout.columns):
        name, heading = column.field.path[-1], column.heading
        if name == "swell_percent" and notes_say_swell_is_negative(notes):
            if any(row.cell(column.position).startswith(("-", "−")) for row in rows):
                layout.columns[at] = replace(column, to_us=partial(_negative_as_swell, column.to_us), turns_values=True)
                working.warn(lot_warnings.SWELL_IS_NEGATIVE, heading=heading.text)
        elif name == "swell_percent" and notes_leave_sign_unclear(notes):
            if any(row.cell(column.position).startswith(("-", "−")) for row in rows):
                reason = (
                    "A note on the sign of swell is not understood. Reword it as 'Swell is negative', or remove it."
                )
                raise InputError("file", reason, cause="swell_sign")
        elif name == "thickness" and not heading.unit and units == "us" and (standard := find_metric_standard(notes)):
            working.warn(lot_warnings.METRIC_STANDARD, heading=heading.text, standard=standard)


def _negative_as_swell(to_us: Callable[[float], float], value: float) -> float:
    return max(0.0, -to_us(value))


def check_words_around(rows: list[Row], layout: LotLayout, working: Working) -> None:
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


def _read_column(
    position: int, heading: Heading, headings: list[Heading], model: type[BaseModel], units: Units, working: Working
) -> LotColumn:
    fields, meaning = fields_named(heading, model), laboratory_meaning(heading)
    if meaning and meaning.order and fields:
        return LotColumn(position, heading, tuple(fields), _converter(heading, fields[0], units))
    if len(fields) != 1:
        raise InputError("file", f"Column '{heading.text}' {_why_not(heading, fields)}")
    field = fields[0]
    _warn_of_guesses(heading, field, model, units, working)
    to_us = _converter(heading, field, units) if field.holds == "number" else float
    if meaning and meaning.field in ("percent_coarser", "percent_retained"):
        sieves = sum(
            interpret_heading(other.text).field in ("percent_retained", "percent_gravel") for other in headings
        )
        if meaning.field == "percent_retained" and sieves > 1:
            raise InputError(
                "file", f"Column '{heading.text}' may be what stayed on that one sieve. Give the percent passing."
            )
        return LotColumn(
            position, heading, (field,), lambda retained: round(100 - to_us(retained), 9), turns_values=True
        )
    return LotColumn(position, heading, (field,), to_us, meaning.load if meaning else None)


def _why_not(heading: Heading, fields: list[CellField]) -> str:
    if fields:
        return f"could be {' or '.join(map(str, fields))}. Use one of these as its heading."
    unknown = heading.unknown or interpret_heading(heading.text).unknown
    cause = f": '{unknown}' is not understood, and could change its meaning" if unknown else ""
    return f"names no field of the request{cause}. Correct its heading, or list it among the columns to ignore."


def _converter(heading: Heading, field: CellField, units: Units) -> Callable[[float], float]:
    try:
        return converter(_find_stated_unit(heading), field.quantity, units)
    except ValueError as error:
        raise InputError("file", f"Column '{heading.text}': {error}") from error


def _find_stated_unit(heading: Heading) -> str | None:
    """In a laboratory's heading, brackets may hold a size or another name: "Clay (<2 µm)", "Liquid limit (LL)"."""
    meaning = laboratory_meaning(heading)
    return meaning.unit if meaning else unit_in(heading)


def _warn_of_guesses(
    heading: Heading, field: CellField, model: type[BaseModel], units: Units, working: Working
) -> None:
    if field.quantity.converts and heading.unit is None and _find_stated_unit(heading) is None:
        working.warn(file_warnings.UNIT_ASSUMED, name=f"column '{heading.text}'", unit=field.quantity.unit(units))
    if field.holds != "number" and heading.unit and not laboratory_meaning(heading):
        working.warn(lot_warnings.HEADING_WORDS_IGNORED, heading=heading.text, field=field.in_words, words=heading.unit)
    if heading.name == "depth" and layer_field("thickness", model):
        working.warn(lot_warnings.DEPTH_GUESSED, heading=heading.text, field=field.in_words)
    if heading.name == "unit_weight" and not field.of_layer and layer_field("unit_weight", model):
        working.warn(lot_warnings.CONCRETE_UNIT_WEIGHT, heading=heading.text)


def _refuse_twins_that_differ(columns: list[LotColumn], rows: list[Row], ignore: str) -> None:
    firsts: dict[tuple[CellField, ...], LotColumn] = {}
    for column in columns:
        first = firsts.setdefault(column.fields, column)
        pairs = ((row, row.cell(first.position), row.cell(column.position)) for row in rows if first is not column)
        if first is not column and (row := next((row for row, a, b in pairs if a and b and a != b), None)):
            raise InputError(
                "file",
                f"Columns '{first.heading.text}' and '{column.heading.text}' both give {column.field.in_words}, and "
                f"they differ on line {row.line}. Keep one.",
                cause="ambiguous_column",
                choices=[
                    _build_ignore_choice(each.heading, ignore)
                    for each in (first, column)
                    if first.heading.name != column.heading.name
                ],
            )


def _describe_column(column: LotColumn) -> str:
    retained = column.field.path[-1] == "percent_passing_200" and column.turns_values
    names = ", ".join(field.in_words for field in column.fields)
    return f"{names} (100 less each value)" if retained else names
