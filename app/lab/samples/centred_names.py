"""A name that stands in the middle or at the end of its rows, as a merged cell's does once the merge is lost."""

from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from app.files.cells import Row
from app.lab import warnings
from app.lab.findings import ImportFindings, remap, retype, severity_at_depth
from app.lab.formats.tables import LabColumn, LabTable, short
from app.lab.options import ImportOptions
from app.lab.samples.cell_values import read_row_depth
from app.lab.samples.names import plain_name

_MOST_CHOICES = 10


class _Placed(NamedTuple):
    """A row with a depth: its position in the table, and the name that is written on it or just above it."""

    position: int
    line: int
    depth: float
    name: str


def move_names_up(table: LabTable, options: ImportOptions, findings: ImportFindings) -> None:
    """Give a boring's or a lot's name to its rows above it, which filling down would give to the one before."""
    top = next((column for column in table.columns if column.field == "top"), None)
    # Borings first, since a lot may start wherever one of them does.
    boring_starts: set[int] | None = None
    for column in sorted(table.name_columns, key=lambda column: column.field != "borehole"):
        has_gaps = not all(_read_own_cell(row, column) for row in table.rows)
        if top and has_gaps and column.field and column.names_stand != "first" and not table.sections:
            _move_names(table, column, _place_rows(table, column, top, options), boring_starts, findings)
        if column.field == "borehole":
            boring_starts = _find_new_names(table, column)


def _find_new_names(table: LabTable, column: LabColumn) -> set[int]:
    named = [(at, name) for at, row in enumerate(table.rows) if (name := plain_name(row.cell(column.index)))]
    return {at for (_, above), (at, name) in pairwise(named) if name != above}


def _move_names(
    table: LabTable, column: LabColumn, rows: list[_Placed], boring_starts: set[int] | None, findings: ImportFindings
) -> None:
    named = [at for at, row in enumerate(rows) if row.name]
    if column.field == "site_name" and len({rows[at].name for at in named}) < 2:
        return
    starts = {
        at: _list_starts(rows, above, at, boring_starts)
        for above, at in pairwise([-1, *named])
        if above < 0 or rows[above].name != rows[at].name
    }
    is_displaced = any(at not in found for at, found in starts.items())
    is_among = bool(column.names_stand) or (is_displaced and not rows[0].name) or _could_be_centred(starts, len(rows))
    # One depth out of order is too little to take a sample from its boring.
    moved = {at: found[0] for at, found in starts.items() if is_among and at not in found and len(found) == 1}
    for at, found in starts.items() if is_among or is_displaced else ():
        if at not in moved and found != [at] and not _was_typed(table, rows, at):
            possible = [rows[each] for each in sorted({*found, at})]
            _doubt_first_row(table, column, possible, rows[at].name, findings)
    for at, start in moved.items():
        for position in range(rows[start].position, rows[at].position):
            table.rows[position] = table.rows[position].with_cell(column.index, rows[at].name)
    if moved and not column.names_stand:
        at, start = next(iter(moved.items()))
        spot = table.heading_spot(column)
        what = f"'{short(rows[at].name)}' stands on line {rows[at].line}, and was read from line {rows[start].line}"
        choices = [
            remap(spot, "Each name stands among its rows", f"{column.field}:among"),
            remap(spot, "Each name stands on its first row", f"{column.field}:first"),
        ]
        findings.doubt(warnings.NAMES_AMONG_ROWS, spot, what, choices)


def _place_rows(table: LabTable, column: LabColumn, top: LabColumn, options: ImportOptions) -> list[_Placed]:
    placed = []
    last = name = table.borehole if column.field == "borehole" else ""
    for position, row in enumerate(table.rows):
        if cell := _read_own_cell(row, column):
            # A ditto mark says that the row is the last name's.
            last = name = plain_name(cell) or last
        with suppress(ValueError):
            depth = read_row_depth(row.cell(top.index), top.unit or "ft", options.decimal or table.decimal)
            placed.append(_Placed(position, row.line, depth, name))
            name = ""
    return placed


def _read_own_cell(row: Row, column: LabColumn) -> str:
    """In a rearranged table, a name may have been filled down already."""
    return row.cell(column.index) if row.source_line(column.index) == row.line else ""


def _list_starts(rows: list[_Placed], above: int, at: int, boring_starts: set[int] | None) -> list[int]:
    """The rows at which a name may start, after the name above it: where depths restart, or else after a gap."""
    # A lot may have several borings, so its depths restart more than once.
    holds_borings = boring_starts is not None
    if above < 0 and holds_borings:
        return [0]
    between = list(range(above + 1, at + 1))
    if restarts := [
        each
        for each in between
        if not each or rows[each].depth < rows[each - 1].depth or rows[each].position in (boring_starts or ())
    ]:
        # A depth that the named row repeats may be another boring's, or a second test's.
        repeats = [at] if at > restarts[-1] and rows[at].depth == rows[at - 1].depth else []
        return (restarts if holds_borings else restarts[-1:]) + repeats
    gaps = [each for each in between if rows[each].line > rows[each - 1].line + 1]
    return gaps if len(gaps) == 1 else between


def _could_be_centred(starts: dict[int, list[int]], count: int) -> bool:
    """Whether the rows can be shared out another way, with every name in the middle of its own or at the end."""
    # Among an even number of rows, a sheet takes either the lower or the upper of the two in the middle.
    for even in (0, 2):
        # Where the rows so far may end, and whether that moves any name.
        ends = {(0, False)}
        for at, found in starts.items():
            fitting = [(start, moves or start < at) for start, moves in ends if start in found]
            ends = {(2 * at - start + more, moves) for start, moves in fitting for more in (1, even)}
        if (count, True) in ends:
            return True
    return all(above + 1 in starts[at] for above, at in pairwise([-1, *starts])) and count - 1 in starts


def _was_typed(table: LabTable, rows: list[_Placed], at: int) -> bool:
    """Whether the caller has written a name on its first row, above the file's own."""
    if rows[at].line not in table.corrected_lines:
        return False
    return next((row.name for row in rows[at + 1 :] if row.name), None) == rows[at].name


def _doubt_first_row(
    table: LabTable, column: LabColumn, rows: list[_Placed], name: str, findings: ImportFindings
) -> None:
    *above, own = (table.spot(table.rows[row.position], column) for row in rows[-_MOST_CHOICES:])
    choices = [remap(own, "Each name stands on its first row", f"{column.field}:first")]
    # A cell that was filled down is not the row's own to correct.
    for spot in above if table.rows[rows[0].position].origins is None else []:
        choices += retype(spot, f"'{short(name)}' starts on line {spot.line}", name)
    what = f"'{short(name)}' may start as high as line {rows[0].line}, and the rows above it went to the name before"
    findings.doubt(warnings.NAMES_AMONG_ROWS, own, what, choices, severity_at_depth(rows[0].depth))
