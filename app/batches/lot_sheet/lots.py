"""A sheet of lots, divided into its lots. It has a row for each lot, for each of its layers or for each sample."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from pydantic import ValidationError

from app.batches.lot_sheet import warnings as lot_warnings
from app.batches.lot_sheet.cells import LONGEST_TEXT
from app.batches.lot_sheet.columns import LotLayout, apply_notes, check_words_around, lot_vocabulary, read_layout
from app.batches.lot_sheet.lot_request import (
    LOT_COLUMNS,
    TableReading,
    build_request_from_layers,
    build_request_from_samples,
    check_for_swapped_limits,
    find_request_model,
    is_remark,
    read_lot_name,
)
from app.batches.lot_sheet.samples import SampleReader, SampleTable, refuse_if_critical
from app.core.errors import InputError, TooLargeError, field_errors, first_error, join_path
from app.core.notices import Notice, word_warnings
from app.core.units import messages_in_units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import Row, Sheet
from app.files.limits import collector_paused
from app.lab.findings import ImportFindings
from app.lab.formats.detection import read_workbook
from app.lab.formats.spreadsheet import SUMMARY_ROW
from app.lab.formats.surroundings import doubt_withdrawing_notes, is_note, notes_among
from app.lab.formats.tables import MAX_COLUMNS
from app.lab.options import ImportOptions, json_object
from app.lab.samples.names import add_labels_to_shared, label_groups, tell_apart
from app.soil.charts.columns import Heading, find_table, read_heading, warn_of_footnotes
from app.store.batches import NewItem
from app.store.tables import JsonObject

# A workbook stores a repeated text once and then packs it, so a small one can stand for a huge batch.
_MOST_GROWTH, _ALWAYS_ALLOWED = 100, 2**20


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
    settled = file_warnings.COLOURED_VALUES if options.withdrawn == "read" else None
    return items, word_warnings(each for each in working.warnings if each.kind is not settled)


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
    model = find_request_model(kind)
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
    layout = read_layout(headings, rows, find_request_model(kind), ignore, options.units, working)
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
    reading = TableReading(layout, options, sheet.decimal, [f"'{each.text}'" for each in headings if each.has_footnote])
    check_for_swapped_limits(rows, reading, working)
    # A subdivision fails each lot of a repeated name by itself.
    is_tract, summaries = kind in LOT_COLUMNS, []
    for name, lot in _group_rows_by_lot(rows, layout, may_repeat=is_tract):
        if is_tract and _sums_up_lots(name, lot, layout):
            summaries.append(f"'{name}' on line {lot[0].line}")
        else:
            yield _make_item(name, kind, lot[0].line, partial(build_request_from_layers, name, kind, lot, reading))
    if summaries:
        working.warn(lot_warnings.SUMMARY_ROWS, rows=summaries)
    _warn_of_sheet(reading, working)


def _sums_up_lots(name: str, rows: list[Row], layout: LotLayout) -> bool:
    """A row that names a plan is a lot, whatever it is called. Rows under a total may be some lot's layers."""
    plans = (rows[0].cell(each.position) for each in layout.columns if each.field.path == ("plan",))
    return bool(SUMMARY_ROW.fullmatch(name)) and len(rows) == 1 and not any(plans)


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
        readings.append(TableReading(layout, samples.options, each.table.decimal, []))
        labels += label_groups(each.table.rows, layout.groups)
        for row in each.table.rows:
            # A note under the table names no lot.
            names.append(("" if is_remark(row) else read_lot_name(row, layout.lot)) or names[-1])
            rows.append((len(readings) - 1, row))
    lots: defaultdict[str, defaultdict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for name, (number, row) in zip(add_labels_to_shared(names[1:], labels), rows, strict=True):
        lots[name or "Unnamed"][number].append(row)
    for name, own in lots.items():
        parts = [(replace(tables[number].table, rows=rows), readings[number]) for number, rows in own.items()]
        line = parts[0][0].rows[0].line
        yield _make_item(name, kind, line, partial(build_request_from_samples, name, kind, parts, samples))
    for reading in readings:
        _warn_of_sheet(reading, samples.working)


def _group_rows_by_lot(rows: list[Row], layout: LotLayout, may_repeat: bool) -> list[tuple[str, list[Row]]]:
    """Where there are layers, a row with the same name as the one above, or with none, is that lot's next layer."""
    layered = layout.lot is not None and any(column.field.of_layer for column in layout.columns)
    lots: list[tuple[str, list[Row]]] = []
    first_lines: dict[str, int] = {}
    names = [read_lot_name(row, layout.lot) for row in rows]
    # With no depths, nothing shows where a name that stands among its rows starts.
    if layered and any(names) and not names[0] and any(cell[:1].isdigit() for cell in rows[0].cells):
        reason = f"Line {rows[0].line} names no lot, though later lines do. Put each name on its lot's first layer."
        raise InputError("file", reason, cause="names_among_rows")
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


def _make_item(name: str, kind: str, line: int, make_request: Callable[[], tuple[str, JsonObject]]) -> NewItem:
    """A fault in a lot is that lot's error, and the others go on."""
    try:
        own_kind, request = make_request()
        if isinstance(fill := request.get("fill"), dict) and fill.get("depth") == 0:
            request["fill"] = None
        return NewItem(name, own_kind, json.dumps(request, separators=(",", ":")), [], line=line)
    except InputError as error:
        return NewItem(name, kind, "{}", [fault.model_dump() for fault in field_errors(error)], line=line)


def _warn_of_sheet(reading: TableReading, working: Working) -> None:
    warn_of_footnotes(reading.footnotes, working)
    if reading.shortened:
        working.warn(lot_warnings.DESCRIPTIONS_SHORTENED, count=reading.shortened, length=LONGEST_TEXT)
