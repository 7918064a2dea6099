"""A sheet of lots: a column for each field, and a row for each lot, for each of its layers or for each sample."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from pydantic import BaseModel, ValidationError

from app.batches.lot_sheet import warnings as lot_warnings
from app.batches.lot_sheet.cells import LONGEST_TEXT, Path, read_cell
from app.batches.lot_sheet.columns import LotLayout, apply_notes, check_words_around, lot_vocabulary, read_layout
from app.batches.lot_sheet.request_fields import ADDRESS_PARTS, layer_field
from app.batches.lot_sheet.samples import SampleReader, SampleTable, refuse_if_critical
from app.calculations import CALCULATIONS
from app.core.errors import InputError, RefusalChoice, TooLargeError, field_errors, first_error, join_path
from app.core.notices import Notice, word_warnings
from app.core.units import Units, messages_in_units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import DecimalMark, Row, Sheet, Unreadable
from app.files.limits import collector_paused
from app.lab.columns.fields import OF_NATURAL_STATE
from app.lab.findings import ImportFindings
from app.lab.formats.detection import read_workbook
from app.lab.formats.surroundings import doubt_withdrawing_notes, is_note, notes_among
from app.lab.formats.tables import MAX_COLUMNS, LabTable
from app.lab.options import ImportOptions, json_object
from app.lab.profiles.logged_soil import rock_or_peat
from app.lab.samples.atterberg import CLAY_LIQUID_LIMIT
from app.lab.samples.cell_values import is_depth, read_depths
from app.lab.samples.names import add_labels_to_shared, label_groups, plain_name, tell_apart
from app.lab.samples.peat_notes import mentions_peat, says_only_peat
from app.lab.samples.rows import WITHDRAWN_CHOICES
from app.lab.samples.treatment import remoulding_in, treatment_in
from app.soil.charts.columns import Heading, find_table, one_line, read_heading, snake_case, warn_of_footnotes
from app.soil.layering import MOST_LAYERS
from app.store.batches import NewItem
from app.store.tables import JsonObject
from app.subdivision.request import LotColumns, TiedLotColumns

# A subdivision's lots, with their soil in the sheet or in a laboratory file.
SUBDIVISION_LOT, TIED_LOT = "a lot", "a lot with borings in a laboratory file"
_LOT_COLUMNS: dict[str, type[BaseModel]] = {SUBDIVISION_LOT: LotColumns, TIED_LOT: TiedLotColumns}
# The calculation that takes a lot of several borings, for each that has one.
_FOR_SEVERAL_BORINGS = {"soil/parameters": "soil/borings", "study": "study", SUBDIVISION_LOT: SUBDIVISION_LOT}
_SUMMARIES = {"total", "totals", "sum", "average", "mean"}
# A workbook stores a repeated text once and then packs it, so a small one can stand for a huge batch.
_MOST_GROWTH, _ALWAYS_ALLOWED = 100, 2**20


@dataclass
class _Reading:
    """One table as it is read, with the places that its warnings will name."""

    layout: LotLayout
    options: ImportOptions
    decimal: DecimalMark | None
    footnotes: list[str]
    shortened: int = 0

    @property
    def units(self) -> Units:
        return self.options.units


def read_lots(
    file: bytes, kind: str, defaults: JsonObject, ignore: str, most_items: int, reading: str | None = None
) -> tuple[list[NewItem], list[Notice]]:
    """Read a sheet into a request of this `kind` for each lot. `reading` is a laboratory import's options, as JSON."""
    options, working = _read_sample_options(reading, defaults), Working()
    room = _ALWAYS_ALLOWED + _MOST_GROWTH * len(file)
    items: list[NewItem] = []
    with messages_in_units(options.units), collector_paused():
        for item in _read_items(file, kind, ignore, options, working):
            items.append(item)
            room -= len((item.name or "").encode(errors="replace")) + len(item.request) + len(str(item.errors))
            if len(items) > most_items:
                raise TooLargeError("file", f"A batch may have {most_items:,} items. Split the sheet.")
            if room < 0:
                raise TooLargeError(
                    "file",
                    f"The lots would take over {_MOST_GROWTH} times the file's size to store. Put what every lot "
                    "repeats in the batch's defaults, or send the sheet as CSV.",
                )
    return items, word_warnings(working.warnings)


def _find_model(kind: str) -> type[BaseModel]:
    return _LOT_COLUMNS.get(kind) or CALCULATIONS[kind].request_model


def _read_sample_options(reading: str | None, defaults: JsonObject) -> ImportOptions:
    units = "si" if defaults.get("units") == "si" else "us"
    try:
        return ImportOptions.model_validate(json_object(reading or {}) | {"units": units})
    except ValidationError as error:
        fault = first_error(error)
        raise fault.at(join_path("reading", fault.field)) from error
    except ValueError as error:
        raise InputError("reading", str(error)) from error


def _read_items(file: bytes, kind: str, ignore: str, options: ImportOptions, working: Working) -> Iterator[NewItem]:
    model = _find_model(kind)
    workbook = read_workbook(file, options)
    samples = SampleReader(model, options, ignore, working)
    of_samples = samples.find_tables(workbook.sheets, is_text=workbook.separator is not None)
    working.carry(replace(workbook, sheets=[each for each in workbook.sheets if each.name not in of_samples]).doubts())
    any_read = bool(of_samples)
    for sheet in workbook.sheets:
        if sheet.name in of_samples:
            yield from _lots_of_samples(of_samples[sheet.name], kind, samples)
        elif found := find_table(sheet, lot_vocabulary(model), working):
            any_read = True
            yield from _lots_of_layers(*found, kind, ignore, options, working)
        else:
            working.warn(file_warnings.SHEET_NOT_READ, sheet=sheet.name[:40], what="this calculation")
    if not any_read:
        raise InputError("file", f"No heading names a field of {kind}. Send JSON, or a sheet with a row of headings.")


def _lots_of_layers(
    sheet: Sheet,
    headings: list[Heading],
    rows: list[Row],
    kind: str,
    ignore: str,
    options: ImportOptions,
    working: Working,
) -> Iterator[NewItem]:
    above = sheet.rows[: len(sheet.rows) - len(rows)]
    heading_rows = {row.cells for row in above[-2:]}
    # A long sheet repeats its headings on each page.
    rows = [row for row in rows if row.cells not in heading_rows]
    layout = read_layout(headings, rows, _find_model(kind), ignore, options.units, working)
    texts = tuple(each.text for each in headings)
    titles = [row for row in above if tuple(read_heading(cell).text for cell in row.cells) != texts]
    worded = [row for row in rows[:1] if not any(map(str.isdigit, "".join(row.cells)))]
    check_words_around([*sheet.notes, *titles, *worded], layout, working)
    apply_notes([*sheet.notes, *above, *filter(is_note, rows)], rows, layout, options.units, working)
    if options.withdrawn is None:
        findings = ImportFindings()
        notes = [Row(0, (sheet.name,)), *sheet.notes, *titles, *notes_among(rows)]
        doubt_withdrawing_notes(sheet.name, notes, findings)
        refuse_if_critical(findings)
    reading = _Reading(layout, options, sheet.decimal, [f"'{each.text}'" for each in headings if each.has_footnote])
    # A subdivision fails each lot of a repeated name by itself.
    for name, lot in _group_rows_by_lot(rows, layout, may_repeat=kind in _LOT_COLUMNS):
        yield _make_item(name, kind, lot[0].line, partial(_request_from_layers, name, kind, lot, reading))
    _warn_of_sheet(reading, working)


def _lots_of_samples(tables: list[SampleTable], kind: str, samples: SampleReader) -> Iterator[NewItem]:
    """A lot's rows may be anywhere in the sheet, in one table or in several."""
    readings, rows, names, labels = [], [], [""], []
    for each in tables:
        layout = read_layout(
            each.headings, each.table.rows, samples.model, samples.ignore, samples.options.units, samples.working
        )
        if layered := next((column for column in layout.columns if column.field.of_layer), None):
            raise InputError(
                "file", f"Column '{layered.heading.text}' is a layer's, and needs a Thickness column, not depths."
            )
        # The laboratory's reader accounts for every other column.
        layout = replace(layout, headed=set(range(MAX_COLUMNS)))
        readings.append(_Reading(layout, samples.options, each.table.decimal, []))
        labels += label_groups(each.table.rows, layout.groups)
        for row in each.table.rows:
            # A note under the table names no lot.
            names.append(("" if _is_remark(row) else _read_lot_name(row, layout.lot)) or names[-1])
            rows.append((len(readings) - 1, row))
    lots: defaultdict[str, defaultdict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for name, (number, row) in zip(add_labels_to_shared(names[1:], labels), rows, strict=True):
        lots[name or "Unnamed"][number].append(row)
    for name, own in lots.items():
        parts = [(replace(tables[number].table, rows=rows), readings[number]) for number, rows in own.items()]
        line = parts[0][0].rows[0].line
        yield _make_item(name, kind, line, partial(_request_from_samples, name, kind, parts, samples))
    for reading in readings:
        _warn_of_sheet(reading, samples.working)


def _group_rows_by_lot(rows: list[Row], layout: LotLayout, may_repeat: bool) -> list[tuple[str, list[Row]]]:
    """Where there are layers, a row with the same name as the one above, or with none, is that lot's next layer."""
    layered = layout.lot is not None and any(column.field.of_layer for column in layout.columns)
    lots: list[tuple[str, list[Row]]] = []
    first_lines: dict[str, int] = {}
    names = [_read_lot_name(row, layout.lot) for row in rows]
    for row, name in zip(rows, tell_apart(names, rows, layout.groups), strict=True):
        if layered and lots and name in ("", lots[-1][0]):
            lots[-1][1].append(row)
            continue
        if layered and not may_repeat and first_lines.setdefault(name, row.line) != row.line:
            earlier = f"lot '{name}' is also on line {first_lines[name]}"
            raise InputError(
                "file", f"Line {row.line}: {earlier}. Keep a lot's layers together, from the surface down."
            )
        lots.append((name or f"line {row.line}", [row]))
    return lots


def _is_remark(row: Row) -> bool:
    """A lot may be named on a row of its own, as "Lot 12" is, but not in a sentence."""
    return is_note(row) and len(" ".join(row.cells).split()) > 3


def _read_lot_name(row: Row, column: int | None) -> str:
    cell = "" if column is None else row.cell(column)
    if isinstance(cell, Unreadable):
        raise InputError("file", f"Line {row.line}, the lot's name: {cell}")
    # A workbook can hold NUL, which a database cannot.
    return plain_name(cell[:LONGEST_TEXT].replace("\x00", ""))


def _make_item(name: str, kind: str, line: int, make_request: Callable[[], tuple[str, JsonObject]]) -> NewItem:
    """A fault in a lot is that lot's error, and the others go on."""
    try:
        own_kind, request = make_request()
        if isinstance(fill := request.get("fill"), dict) and fill.get("depth") == 0:
            request["fill"] = None
        return NewItem(name, own_kind, json.dumps(request, separators=(",", ":")), [], line=line)
    except InputError as error:
        return NewItem(name, kind, "{}", [fault.model_dump() for fault in field_errors(error)], line=line)


def _request_from_layers(name: str, kind: str, rows: list[Row], reading: _Reading) -> tuple[str, JsonObject]:
    line, layout = rows[0].line, reading.layout
    borings = _name_borings(rows, layout)
    kept = [(row, boring) for row, boring in zip(rows, borings, strict=True) if _keeps_row(row, reading)]
    if snake_case(name) in _SUMMARIES or not any(row.cell(each.position) for row, _ in kept for each in layout.columns):
        raise InputError("", f"Line {line} is not a lot: it sums others up, or has no values.")
    if len(rows) > MOST_LAYERS:
        raise InputError("layers", f"Line {line}: the lot has over {MOST_LAYERS} layers. Name each lot.")
    request: JsonObject = {} if reading.units == "us" else {"units": reading.units}
    layers: dict[str, list[JsonObject]] = {}
    for row, boring in kept:
        if layer := _add_row(request, row, reading):
            layers.setdefault(boring, []).append(layer)
    _join_address(request, layout)
    return _add_borings(request, layers, kind, line)


def _request_from_samples(
    name: str, kind: str, parts: list[tuple[LabTable, _Reading]], samples: SampleReader
) -> tuple[str, JsonObject]:
    request: JsonObject = {} if samples.options.units == "us" else {"units": samples.options.units}
    for table, reading in parts:
        for row in table.rows:
            if not _is_remark(row):
                _add_row(request, row, reading)
    _join_address(request, parts[0][1].layout)
    borings = samples.read_borings(name, [table for table, _ in parts])
    return _add_borings(request, borings, kind, parts[0][0].rows[0].line)


def _name_borings(rows: list[Row], layout: LotLayout) -> list[str]:
    """A boring goes on until another is named, or until the depths start again."""
    names, name, above = [], "Unnamed", -1.0
    for row in rows:
        cell = "" if layout.depth is None else row.cell(layout.depth)
        depth = read_depths(cell, "ft", None)[0] if is_depth(cell) else None
        if named := _read_lot_name(row, layout.boring):
            name, above = named, above if named == name else -1.0
        if depth is not None and depth <= above:
            name = f"From line {row.line}"
        above = above if depth is None else depth
        names.append(name)
    return names


def _keeps_row(row: Row, reading: _Reading) -> bool:
    """Leaving a layer out moves those under it, so the caller must say what a withdrawn row means."""
    withdrawal, choice, layout = row.withdrawal, reading.options.withdrawn, reading.layout
    if withdrawal is None or choice == "read" or any(each.position == withdrawal.column for each in layout.columns):
        return True
    if choice == "skip":
        return False
    raise InputError(
        "file",
        f"Line {row.line} is marked '{withdrawal.words}'. Delete it, or say whether such rows stand.",
        cause="withdrawn_rows",
        choices=[RefusalChoice(**vars(each)) for each in WITHDRAWN_CHOICES],
    )


def _add_borings(
    request: JsonObject, borings: dict[str, list[JsonObject]], kind: str, line: int
) -> tuple[str, JsonObject]:
    """Put one boring's layers, or several borings, into a request. Return it with the calculation that takes it."""
    thickness = layer_field("thickness", _find_model(kind))
    if not borings or thickness is None:
        return kind, request
    site = request
    for name in thickness.path[:-2]:
        site = site.setdefault(name, {})
    if len(borings) == 1:
        site["layers"] = next(iter(borings.values()))
        return kind, request
    if kind not in _FOR_SEVERAL_BORINGS:
        raise InputError(
            "layers",
            f"Line {line}: the lot has {len(borings)} borings, and {kind} takes one.",
            cause="several_borings",
            choices=[
                RefusalChoice(label=f"Work out {each}", option="kind", value=each)
                for each in _FOR_SEVERAL_BORINGS
                if each in CALCULATIONS
            ],
        )
    site["borings"] = [{"name": name, "layers": layers} for name, layers in borings.items()]
    return _FOR_SEVERAL_BORINGS[kind], request


def _add_row(request: JsonObject, row: Row, reading: _Reading) -> JsonObject:
    """Add a row's values for the whole lot to its request, and return those of its layer."""
    layout = reading.layout
    if stray := [cell for position, cell in enumerate(row.cells) if cell and position not in layout.headed]:
        raise InputError("", f"Line {row.line}: '{stray[0][:40]}' is in a column with no heading.")
    layer: JsonObject = {}
    for column in (column for column in layout.columns if row.cell(column.position)):
        try:
            cell = read_cell(row.cell(column.position), column, reading.units, reading.decimal)
            for path, value in cell.values.items():
                _set_request_field(request, layer, path, value)
        except ValueError as error:
            raise InputError(
                str(column.field), f"Line {row.source_line(column.position)}, column '{column.heading.text}': {error}"
            ) from error
        if column.field.path == ("fill", "depth") and not cell.values:
            # "None" must not leave the lot on the fill that the others share.
            request.setdefault("fill", {}).setdefault("depth", 0.0)
        if cell.has_footnote:
            reading.footnotes.append(f"line {row.line}, '{column.heading.text}'")
    _heed_peat_notes(layer, row, layout)
    if not layer:
        return layer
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
    return layer


def _heed_peat_notes(layer: JsonObject, row: Row, layout: LotLayout) -> None:
    """A note of peat marks its layer as organic if it can mean nothing else. Otherwise the engineer must say."""
    described = layout.description.position if layout.description else None
    description, uscs = "" if described is None else row.cell(described), layer.get("uscs", "")
    if "organic" in layer or rock_or_peat(uscs, description) == "peat":
        return
    for note in (row.cell(position) for position in layout.remarks if position != described):
        if layer and says_only_peat(note) and not (uscs or description):
            layer["organic"] = True
        elif mentions_peat(note):
            settle = "Say in an Organic column whether this layer is" if layer else "Log it as a layer of the lot"
            raise InputError(
                "layers.organic" if layer else "",
                f"Line {row.line}: the note '{one_line(note[:60])}' speaks of peat or organic soil, which is outside "
                f"every method here. {settle}, or delete the note.",
            )


def _set_request_field(request: JsonObject, layer: JsonObject, path: Path, value: Any) -> None:
    """Put a value in this row's `layer` if it is a layer's, and otherwise in the request."""
    target, names = (layer, path[path.index("layers") + 1 : -1]) if "layers" in path else (request, path[:-1])
    for name in names:
        target = target.setdefault(name, {})
    if target.setdefault(path[-1], value) == value:
        return
    if target is layer:
        raise ValueError("Another column of this row gives another value.")
    advice = " If each layer has its own, head the column 'Layer suction'." if path[-1] == "suction_pf" else ""
    raise ValueError(f"An earlier row of this lot has another value. If this is a new lot, give its name.{advice}")


def _join_address(request: JsonObject, layout: LotLayout) -> None:
    """A street, a town, a state and a ZIP code in columns of their own are one place."""
    for path in {column.field.path[:-1] for column in layout.columns if column.field.path[-1] in ADDRESS_PARTS}:
        location = request
        for name in path:
            location = location.get(name, {})
        if location.keys() & (set(ADDRESS_PARTS) - {"zip"}):
            location["place"] = ", ".join([location.pop(part) for part in ADDRESS_PARTS if part in location])


def _warn_of_sheet(reading: _Reading, working: Working) -> None:
    warn_of_footnotes(reading.footnotes, working)
    if reading.shortened:
        working.warn(lot_warnings.DESCRIPTIONS_SHORTENED, count=reading.shortened, length=LONGEST_TEXT)
