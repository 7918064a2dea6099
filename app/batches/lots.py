"""A sheet of lots: a column for each field, and a row for each lot, or for each of a lot's layers."""

import json
from dataclasses import dataclass
from typing import Any

from app.batches import lot_warnings
from app.batches.lot_cells import LONGEST_TEXT, Path, read_cell
from app.batches.lot_columns import Layout, check_words_around, is_known, read_layout
from app.batches.request_fields import ADDRESS_PARTS
from app.calculations import CALCULATIONS
from app.core.errors import InputError, TooLargeError, field_errors
from app.core.notices import Notice, word_warnings
from app.core.units import Units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import DecimalMark, Row, Unreadable
from app.lab.columns.fields import OF_NATURAL_STATE
from app.lab.samples.atterberg import CLAY_LIQUID_LIMIT
from app.lab.samples.names import plain_name, told_apart
from app.lab.samples.treatment import remoulding_in, treatment_in
from app.soil.charts.columns import find_header, one_line, read_heading, sheets_of, snake_case, warn_of_footnotes
from app.soil.layering import MOST_LAYERS
from app.store.batches import NewItem
from app.store.tables import JsonObject

_SUMMARIES = {"total", "totals", "sum", "average", "mean"}
# A workbook stores a repeated text once and then packs it, so a small one can stand for a huge batch.
_MOST_GROWTH, _ALWAYS_ALLOWED = 100, 2**20


@dataclass
class _Reading:
    """One sheet as it is read, with the places that its warnings will name."""

    layout: Layout
    units: Units
    decimal: DecimalMark | None
    footnotes: list[str]
    shortened: int = 0


def read_lots(
    file: bytes, kind: str, defaults: JsonObject, ignore: str, most_items: int
) -> tuple[list[NewItem], list[Notice]]:
    model, working = CALCULATIONS[kind].request_model, Working()
    units: Units = "si" if defaults.get("units") == "si" else "us"
    room = _ALWAYS_ALLOWED + _MOST_GROWTH * len(file)
    items: list[NewItem] | None = None
    for sheet in sheets_of(file, working):
        found = find_header(sheet, lambda heading: is_known(heading, model))
        if found is None:
            working.warn(file_warnings.SHEET_NOT_READ, sheet=sheet.name[:40], what="this calculation")
            continue
        headings, rows = found
        above = sheet.rows[: len(sheet.rows) - len(rows)]
        heading_rows = {row.cells for row in above[-2:]}
        # A long sheet repeats its headings on each page.
        rows = [row for row in rows if row.cells not in heading_rows]
        layout = read_layout(headings, rows, model, ignore, units, working)
        texts = tuple(each.text for each in headings)
        titles = [row for row in above if tuple(read_heading(cell).text for cell in row.cells) != texts]
        worded = [row for row in rows[:1] if not any(map(str.isdigit, "".join(row.cells)))]
        check_words_around(titles + worded, layout, working)
        reading = _Reading(layout, units, sheet.decimal, [f"'{each.text}'" for each in headings if each.has_footnote])
        items = items or []
        lots = _lots(rows, layout)
        if len(items) + len(lots) > most_items:
            raise TooLargeError("file", f"A batch may have {most_items:,} items. Split the sheet.")
        for name, lot in lots:
            items.append(item := _item(name, kind, lot, reading))
            room -= len(name.encode(errors="replace")) + len(item.request) + len(str(item.errors))
            if room < 0:
                raise TooLargeError(
                    "file",
                    f"The lots would take over {_MOST_GROWTH} times the file's size to store. Put what every lot "
                    "repeats in the batch's defaults, or send the sheet as CSV.",
                )
        _warn(reading, working)
    if items is None:
        raise InputError("file", f"No heading names a field of {kind}. Send JSON, or a sheet with a row of headings.")
    return items, word_warnings(working.warnings)


def _lots(rows: list[Row], layout: Layout) -> list[tuple[str, list[Row]]]:
    """Where there are layers, a row with the same name as the one above, or with none, is that lot's next layer."""
    layered = layout.lot is not None and any(column.field.of_layer for column in layout.columns)
    lots: list[tuple[str, list[Row]]] = []
    first_lines: dict[str, int] = {}
    names = [_name(row, layout.lot) for row in rows]
    for row, name in zip(rows, told_apart(names, rows, layout.groups), strict=True):
        if layered and lots and name in ("", lots[-1][0]):
            lots[-1][1].append(row)
            continue
        if layered and first_lines.setdefault(name, row.line) != row.line:
            earlier = f"lot '{name}' is also on line {first_lines[name]}"
            raise InputError(
                "file", f"Line {row.line}: {earlier}. Keep a lot's layers together, from the surface down."
            )
        lots.append((name or f"line {row.line}", [row]))
    return lots


def _name(row: Row, column: int | None) -> str:
    cell = "" if column is None else row.cell(column)
    if isinstance(cell, Unreadable):
        raise InputError("file", f"Line {row.line}, the lot's name: {cell}")
    # A workbook can hold NUL, which a database cannot.
    return plain_name(cell[:LONGEST_TEXT].replace("\x00", ""))


def _item(name: str, kind: str, rows: list[Row], reading: _Reading) -> NewItem:
    try:
        if snake_case(name) in _SUMMARIES or not any(
            row.cell(column.position) for row in rows for column in reading.layout.columns
        ):
            raise InputError("", f"Line {rows[0].line} is not a lot: it sums others up, or has no values.")
        if len(rows) > MOST_LAYERS:
            raise InputError("layers", f"Line {rows[0].line}: the lot has over {MOST_LAYERS} layers. Name each lot.")
        request: JsonObject = {} if reading.units == "us" else {"units": reading.units}
        for row in rows:
            _add_row(request, row, reading)
        _join_address(request, reading.layout)
        return NewItem(name, kind, json.dumps(request, separators=(",", ":")), [])
    except InputError as error:
        return NewItem(name, kind, "{}", [fault.model_dump() for fault in field_errors(error)])


def _add_row(request: JsonObject, row: Row, reading: _Reading) -> None:
    layout = reading.layout
    if stray := [cell for position, cell in enumerate(row.cells) if cell and position not in layout.headed]:
        raise InputError("", f"Line {row.line}: '{stray[0][:40]}' is in a column with no heading.")
    layer: JsonObject = {}
    for column in (column for column in layout.columns if row.cell(column.position)):
        try:
            cell = read_cell(row.cell(column.position), column, reading.units, reading.decimal)
            for path, value in cell.values.items():
                _place(request, layer, path, value)
        except ValueError as error:
            raise InputError(str(column.field), f"Line {row.line}, column '{column.heading.text}': {error}") from error
        if cell.has_footnote:
            reading.footnotes.append(f"line {row.line}, '{column.heading.text}'")
    if not layer:
        return
    if layer.get("plastic_limit") == 0 and layer.get("liquid_limit", 0) >= CLAY_LIQUID_LIMIT:
        raise InputError(
            "layers.plastic_limit",
            f"Line {row.line}: a plastic limit of 0 would make this clay non-plastic. Give it, or write NP.",
        )
    remarks = [row.cell(position) for position in layout.remarks]
    if words := treatment_in(*remarks) or (layer.keys() & set(OF_NATURAL_STATE) and remoulding_in(*remarks)):
        raise InputError(
            "layers",
            f"Line {row.line} says '{words}', and such a specimen may move far less than the ground. Give the natural "
            "soil. If the slab will rest on this soil, list the column of remarks among those to ignore.",
        )
    description = row.cell(layout.description.position) if layout.description else ""
    if description and not isinstance(description, Unreadable):
        layer.setdefault("description", one_line(description[:LONGEST_TEXT].replace("\x00", "")))
        reading.shortened += len(description) > LONGEST_TEXT


def _place(request: JsonObject, layer: JsonObject, path: Path, value: Any) -> None:
    """`layer` is this row's, and joins the request with its first value."""
    target = request
    for name in path[:-1]:
        if name != "layers":
            target = target.setdefault(name, {})
            continue
        if not layer:
            target.setdefault(name, []).append(layer)
        target = layer
    if target.setdefault(path[-1], value) == value:
        return
    if target is layer:
        raise ValueError("Another column of this row gives another value.")
    advice = " If each layer has its own, head the column 'Layer suction'." * (path[-1] == "suction_pf")
    raise ValueError(f"An earlier row of this lot has another value. If this is a new lot, give its name.{advice}")


def _join_address(request: JsonObject, layout: Layout) -> None:
    """A street, a town, a state and a ZIP code in columns of their own are one place."""
    for path in {column.field.path[:-1] for column in layout.columns if column.field.path[-1] in ADDRESS_PARTS}:
        location = request
        for name in path:
            location = location.get(name, {})
        if location.keys() & (set(ADDRESS_PARTS) - {"zip"}):
            location["place"] = ", ".join([location.pop(part) for part in ADDRESS_PARTS if part in location])


def _warn(reading: _Reading, working: Working) -> None:
    warn_of_footnotes(reading.footnotes, working)
    if reading.shortened:
        working.warn(lot_warnings.DESCRIPTIONS_SHORTENED, count=reading.shortened, length=LONGEST_TEXT)
