"""Finds the rows of a sheet that are headings, however many they are and wherever they stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from app.files.cells import Row, column_letter
from app.files.limits import check_limit
from app.files.sheets import Sheet
from app.files.tables.heading_words import LONGEST_HEADING
from app.files.tables.layouts import Role, Vocabulary, is_number
from app.files.tables.plain_table import read_plain_table
from app.lab import warnings
from app.lab.columns.fields import RESULTS, unit_named
from app.lab.columns.headings import GIVEN, PARTIAL, interpret_heading, ruling_out
from app.lab.columns.mapping import CallersMapping
from app.lab.findings import ImportFindings, remap
from app.lab.formats.surroundings import (
    borehole_in_title,
)
from app.lab.formats.tables import MAX_COLUMNS, LabColumn, Spot, short
from app.lab.samples.shared_cells import labelled_results, split_place

MOST_HEADING_ROWS = 3
_ROWS_SAMPLED = 10
_MOST_HEADING_CELLS = 100_000
_DEPTH_WORD = re.compile(r"depth|top|from|start|upper|interval", re.IGNORECASE)
_PLACE_WORD = re.compile(r"sample|boring|hole|location", re.IGNORECASE)
PLACES = ("top", "borehole_and_depth")
_LOT_TITLE = re.compile(r"lot \w{1,10}", re.IGNORECASE)
_OF_ONE_BORING = re.compile(r"\b(layer|sample|specimen|trial|test|run) ?#?\d", re.IGNORECASE)


@dataclass(frozen=True)
class Headings:
    """The headings that rows `start` to `end` (not included) would give."""

    start: int
    end: int
    columns: list[LabColumn]

    @property
    def merit(self) -> tuple[int, ...]:
        """A title or a row of data taken in spoils headings; a row of units or a second row of names adds to them."""
        read = [column for column in self.columns if column.field]
        ruled_out = sum(column.ruled_out for column in self.columns)
        sure = ruled_out + sum(column.rank > PARTIAL for column in read)
        doubted = sum(column.resembles in RESULTS and bool(column.unknown) for column in self.columns)
        return (
            sure,
            ruled_out,
            doubted,
            sum((column.unit is not None) + (column.size is not None) for column in read),
            len(read),
            self.start - self.end,
        )


@dataclass
class HeadingFinder:
    mapping: CallersMapping
    findings: ImportFindings
    # Counted over the whole file, against a limit.
    heading_cells: int = 0

    def find(self, sheet: Sheet) -> tuple[Sheet, list[Headings]]:
        """Return the sheet, rearranged if it is no plain table, and the headings of each table in it."""
        vocabulary = Vocabulary(
            partial(self._find_role, sheet.name), _name_boring, "Boring", _names_borings, _name_freely
        )
        return read_plain_table(sheet, vocabulary, self._find_headings) or (sheet, [])

    def map_by_letter(self, sheet: Sheet) -> Headings:
        """Return the columns of a sheet that has no headings, as the caller maps them by their letters."""
        return Headings(0, 0, self._columns(sheet, [], max(len(row.cells) for row in sheet.rows)))

    def _find_role(self, table: str, heading: str) -> Role | None:
        meaning = interpret_heading(heading)
        name = self.mapping.field_for(table, heading) or (meaning.field if meaning.rank > PARTIAL else None)
        if name is None:
            return None
        return (
            "position" if name in (*PLACES, "bottom") else "result" if name in (*RESULTS, "swell_test_load") else "name"
        )

    def _find_headings(self, sheet: Sheet) -> list[Headings]:
        """A key to a report's symbols also lists Depth and LL down its left, so a rearranged sheet needs a depth."""
        found = list(self._all_headings(sheet))
        if sheet.layout == "plain" or not found:
            return found
        return found if any(has_depth(row, found[0].columns) for row in sheet.rows) else []

    def _all_headings(self, sheet: Sheet) -> Iterator[Headings]:
        """Headings are sought around each row that names a depth, since a report repeats them on every page."""
        free = 0
        above: list[LabColumn] = []
        for at, row in enumerate(sheet.rows):
            if (
                at < free
                or has_depth(row, above)
                or not (
                    any(self._names_depth(sheet.name, cell) for cell in row.cells)
                    or _names_place(sheet, at)
                    or self._heads_mapped_depth(sheet, at, is_first=not above)
                )
            ):
                continue
            candidates = [
                Headings(start, end, self._columns(sheet, sheet.rows[start:end]))
                for start in range(max(free, at - MOST_HEADING_ROWS + 1), at + 1)
                for end in range(at + 1, min(start + MOST_HEADING_ROWS, len(sheet.rows)) + 1)
            ]
            best = max(candidates, key=lambda headings: headings.merit)
            if best.end < len(sheet.rows) and _is_units(sheet.rows[best.end]):
                best = Headings(best.start, best.end + 1, self._columns(sheet, sheet.rows[best.start : best.end + 1]))
            _find_shared_place(best.columns, sheet.rows[best.end : best.end + _ROWS_SAMPLED])
            fields = {column.field or column.resembles for column in best.columns if column.rank != PARTIAL} - {None}
            has_remarks = any(
                labelled_results(cell) for row in sheet.rows[best.end : best.end + _ROWS_SAMPLED] for cell in row.cells
            )
            if any(column.field in PLACES for column in best.columns) and len(fields) + has_remarks > 1:
                free, above = best.end, [column for column in best.columns if column.field in PLACES]
                yield best
            elif fields & RESULTS and (depth := next((each for each in best.columns if each.resembles == "top"), None)):
                spot = Spot(sheet.name, row.line, depth)
                what = f"'{depth.unknown}' is not understood, so the table under it was not read."
                self.findings.doubt(warnings.POSSIBLE_COLUMN, spot, what, [remap(spot, "It is the depth", "top")])

    def _names_depth(self, table: str, cell: str) -> bool:
        if self.mapping.mentions(table, cell):
            return True
        if len(cell) > LONGEST_HEADING or not _DEPTH_WORD.search(cell):
            return False
        return (interpret_heading(cell).field or interpret_heading(cell).resembles) in PLACES

    def _heads_mapped_depth(self, sheet: Sheet, at: int, is_first: bool) -> bool:
        """Whether a row has words over the numbers of a column that the caller maps to the depth by its letter."""
        if not self.mapping.by_letter(sheet.name):
            return False
        row, below = sheet.rows[at], sheet.rows[at + 1 : at + MOST_HEADING_ROWS]
        if any(is_number(cell) and not interpret_heading(cell).field for cell in row.cells):
            return False
        return (is_first or any(interpret_heading(cell).field in RESULTS for cell in row.cells)) and any(
            cell
            and self.mapping.field_for(sheet.name, f"@{column_letter(index)}") in PLACES
            and any(re.search(r"\d", other.cell(index)[:60]) for other in below)
            for index, cell in enumerate(row.cells[:MAX_COLUMNS])
        )

    def _columns(self, sheet: Sheet, rows: list[Row], width: int = 0) -> list[LabColumn]:
        width = max([width, *(len(row.cells) for row in rows)])
        check_limit(width, MAX_COLUMNS, "columns")
        self.heading_cells += width
        check_limit(self.heading_cells, _MOST_HEADING_CELLS, "cells that look like headings")
        columns: list[LabColumn] = []
        spanning, unknown_above = [""] * len(rows), ""
        for index in range(width):
            own = [row.cell(index) for row in rows]
            # A merged heading is stored in its first cell only, and spans the empty cells to its right.
            first = next((at for at, cell in enumerate(own) if cell), len(rows))
            spanning[first:] = own[first:]
            column = _column(index, own, spanning, unknown_above if first else "")
            unknown_above = unknown_above if first else column.unknown if column.resembles in RESULTS else ""
            self.mapping.apply(sheet.name, column, *own)
            columns.append(column)
        return columns


def _name_boring(title: str) -> str:
    return title if _LOT_TITLE.fullmatch(title) else borehole_in_title(Row(0, (title,)))


def _name_freely(title: str) -> str:
    """Over like blocks of columns, any title is a boring's, unless it numbers or treats the tests of one."""
    is_of_tests = _OF_ONE_BORING.search(title[:LONGEST_HEADING]) or ruling_out(title[:LONGEST_HEADING], "liquid_limit")
    return "" if is_of_tests or interpret_heading(title).field else short(title)


def _names_borings(heading: str) -> bool:
    return interpret_heading(heading).field == "borehole"


def _column(index: int, own: list[str], spanning: list[str], unknown_above: str) -> LabColumn:
    """`unknown_above` is what was not understood in the heading of the first column under the same merged cell."""
    cells, wider = ([cell[: 2 * LONGEST_HEADING] for cell in stack if cell] for stack in (own, spanning))
    meaning = interpret_heading(*cells)
    under_span = interpret_heading(*wider) if cells else meaning
    # "Depth" over "From" and "To" completes the second; "Depth" beside "LL" must not spoil it.
    completes = under_span.rank > PARTIAL or (under_span.field and not meaning.field)
    if cells and (completes or (unknown_above and unknown_above in under_span.unknown)):
        meaning, cells = under_span, wider
    name = meaning.field or meaning.resembles or under_span.resembles
    if word := ruling_out(_joined(wider), name):
        return LabColumn(index, _joined(wider), size=meaning.size, resembles=name, unknown=word, ruled_out=True)
    return LabColumn(index, _joined(cells), **vars(meaning))


def _is_units(row: Row) -> bool:
    return all(unit_named(cell[:20].strip("()[]")) or not cell[:20].strip("()[]-–") for cell in row.cells)


def _names_place(sheet: Sheet, at: int) -> bool:
    """Whether a row has a heading such as "Sample" over cells such as "B-1 @ 0-4'"."""
    named = [index for index, cell in enumerate(sheet.rows[at].cells) if len(cell) < 40 and _PLACE_WORD.search(cell)]
    below = sheet.rows[at + 1 : at + 1 + MOST_HEADING_ROWS] if named else []
    placed = (index for index in named if any(split_place(row.cell(index)) for row in below))
    return any(interpret_heading(sheet.rows[at].cell(index)).field in ("sample", "borehole") for index in placed)


def _find_shared_place(columns: list[LabColumn], rows: list[Row]) -> None:
    """A column of borings or samples may hold the depth too."""
    names: tuple[str, ...] = ("borehole",) if any(column.field == "borehole" for column in columns) else ("sample",)
    if not any(column.field in PLACES for column in columns):
        names = ("borehole", "sample")
    for column in columns:
        if column.field in names and column.rank != GIVEN and any(split_place(row.cell(column.index)) for row in rows):
            column.field = "borehole_and_depth"
            return


def _joined(cells: list[str]) -> str:
    return short(" ".join(" ".join(cells).split()), LONGEST_HEADING)


def has_depth(row: Row, columns: list[LabColumn]) -> bool:
    """Return whether a row has a depth in one of these columns, as a row of data has."""
    cells = ((column.field, row.cell(column.index)) for column in columns if column.field in PLACES)
    return any(cell[:1].isdigit() if field == "top" else split_place(cell, True) for field, cell in cells)
