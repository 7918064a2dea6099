"""The one step that turns a sheet into a plain table: a heading over each column, and a row for each thing.

Laboratory files, lots, charts and weather all pass through `read_plain_table`. Each brings its own vocabulary.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from app.core.display.formatting import format_count
from app.core.notices import Occurrence
from app.files import warnings
from app.files.cells import Row, Sheet, trimmed_row
from app.files.tables.colours import drop_column_colours, keep_marking_colours, list_coloured_lines
from app.files.tables.layouts import (
    ROWS_SEARCHED,
    Vocabulary,
    gather_form,
    gather_tests,
    is_number,
    stack_blocks,
    stack_months,
)
from app.files.tables.withdrawn import mark_withdrawn

Found = TypeVar("Found")

_MOST_LINES_TURNED, _MOST_COLUMNS_TURNED = 200, 1000
_LABEL_COLUMNS, _HEADING_ROWS = 3, 4


def read_plain_table(
    sheet: Sheet, vocabulary: Vocabulary, find: Callable[[Sheet], Found | None]
) -> tuple[Sheet, Found] | None:
    """Return the first plain form of a sheet in which `find` finds its headings, and what it found.

    Its withdrawn rows are marked, and are the caller's to leave out.
    """
    for plain in filter(None, _plain_forms(keep_marking_colours(sheet, vocabulary), vocabulary)):
        plain = drop_column_colours(replace(plain, rows=mark_withdrawn(plain.rows), legend=sheet.legend), vocabulary)
        if found := find(plain):
            return plain, found
    return None


def describe_layout(sheet: Sheet) -> list[Occurrence]:
    """Return what a plain table no longer shows: how the sheet was laid out, and which values were coloured."""
    lines = [f"{sheet.name} line {line}" for line in list_coloured_lines(sheet)]
    found = [warnings.COLOURED_VALUES.occurs(count=format_count(len(lines), "line"), lines=lines[:5])] if lines else []
    if sheet.layout == "turned":
        return [*found, warnings.TABLE_TURNED.occurs()]
    return found if sheet.layout == "plain" else [*found, warnings.TABLE_REARRANGED.occurs(layout=sheet.layout)]


def _plain_forms(sheet: Sheet, vocabulary: Vocabulary) -> Iterator[Sheet | None]:
    yield gather_tests(sheet, vocabulary)
    yield stack_blocks(sheet, vocabulary)
    yield stack_months(sheet, vocabulary)
    if is_plain := _has_column_headings(sheet, vocabulary):
        yield sheet
    is_turned, is_even = _has_row_headings(sheet, vocabulary)
    # A form's rows of trials are longer than its row for the depth.
    if is_turned and is_even:
        yield _turn(sheet)
    yield gather_form(sheet, vocabulary)
    if is_turned and not is_even:
        yield _turn(sheet)
    if not is_plain:
        yield sheet


def _has_column_headings(sheet: Sheet, vocabulary: Vocabulary) -> bool:
    """Whether two known headings stand side by side, with no value after either and values under one that is a key."""
    rows = sheet.rows[:ROWS_SEARCHED]
    for at, row in enumerate(rows):
        headed = [
            column
            for column, cell in vocabulary.known_cells(row)
            if not cell.endswith(":") and not vocabulary.is_value(row.cell(column + 1))
        ]
        keys = [column for column in headed if vocabulary.role(row.cells[column]) != "result"]
        for column in keys if len(headed) > 1 else []:
            below = (other.cell(column) for other in sheet.rows[at + 1 : at + 1 + _HEADING_ROWS])
            if any(cell and not cell.endswith(":") and not vocabulary.role(cell) for cell in below):
                return True
    return False


def _has_row_headings(sheet: Sheet, vocabulary: Vocabulary) -> tuple[bool, bool]:
    """Whether a key and a result are named down the left with values beside them; and whether those line up."""
    if sheet.rows[-1].line > _MOST_LINES_TURNED or max(len(row.cells) for row in sheet.rows) > _MOST_COLUMNS_TURNED:
        return False, False
    keys, results = [], []
    for row in sheet.rows:
        known = vocabulary.known_cells(row)
        if known and known[0][0] < _LABEL_COLUMNS and known[-1][0] < len(row.cells) - 1:
            span = known[-1][0], len(row.cells)
            if not any(vocabulary.role(cell) == "result" for _, cell in known):
                keys += [span] if known[-1][0] - known[0][0] < 2 else []
            elif any(map(is_number, row.cells[known[-1][0] + 1 :])):
                results.append(span)
    if not keys or not results:
        return False, False
    labels_line_up = min(label for label, _ in keys) <= max(label for label, _ in results)
    return True, labels_line_up and max(end for _, end in results) <= max(end for _, end in keys)


def _turn(sheet: Sheet) -> Sheet:
    """Mirror a sheet, so that cell B3 becomes C2."""
    width = max(len(row.cells) for row in sheet.rows)
    # A title is a row of one cell, and would spoil the headings that it stands among.
    by_line = {row.line: row for row in sheet.rows if sum(map(bool, row.cells)) > 1}
    rows = [by_line.get(line, Row(line, ())) for line in range(1, sheet.rows[-1].line + 1)]
    mirrored = []
    for at in range(width):
        colours = {row.line - 1: row.colours[at] for row in rows if at in row.colours}
        mirrored.append(trimmed_row(at + 1, (row.cell(at) for row in rows), at in sheet.hidden_columns, colours))
    hidden = frozenset(row.line - 1 for row in by_line.values() if row.hidden)
    stale = frozenset(range(1, width + 1) if sheet.stale_lines else ())
    notes = tuple(row for row in sheet.rows if row.line not in by_line)
    return Sheet(sheet.name, [row for row in mirrored if row.cells], sheet.hidden, hidden, stale, "turned", notes)
