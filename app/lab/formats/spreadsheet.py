"""Finds the tables in a sheet: their headings, however many rows these fill and wherever they stand."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from app.files.cells import Row
from app.files.heading_words import LONGEST_HEADING
from app.files.limits import check_limit
from app.files.sheets import Sheet
from app.lab import warnings
from app.lab.columns.fields import LIMITS, RESULTS, unit_named
from app.lab.columns.headings import GIVEN, PARTIAL, lookalike, meaning_of, ruling_out
from app.lab.columns.mapping import CallersMapping
from app.lab.findings import Findings, remap
from app.lab.formats.layouts import adopt_bottom, is_other_headings, numbers_columns, side_by_side, turned
from app.lab.formats.surroundings import (
    borehole_in_title,
    depth_unit_in_notes,
    doubt_unseen,
    doubt_words_above,
    notes_among,
)
from app.lab.formats.tables import MAX_COLUMNS, Column, Spot, Table, short
from app.lab.samples.shared_cells import labelled_results, split_place

_MOST_HEADING_ROWS = 3
_ROWS_SAMPLED, _ROWS_OF_TITLES = 10, 30
_MOST_HEADING_CELLS = 100_000
_DEPTH_WORD = re.compile(r"depth|top|from|start|upper|interval", re.IGNORECASE)
_PLACE_WORD = re.compile(r"sample|boring|hole|location", re.IGNORECASE)
_PLACES = ("top", "borehole_and_depth")
_PAGE = re.compile(r"(page|sheet) \d+( ?(of|/) ?\d+)?", re.IGNORECASE)
_SUMMARY = re.compile(
    r"((sub|grand )?totals?|sum|averages?|avg|mean|median|min(imum)?|max(imum)?|count|st(d|andard)\.? ?dev\w*)[.:]?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Headings:
    """The headings that rows `start` to `end` (not included) would give."""

    start: int
    end: int
    columns: list[Column]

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
class SheetReader:
    mapping: CallersMapping
    findings: Findings
    # In a text file, a row with more cells than its headings has had a separator typed inside a value.
    delimited: bool
    hidden_rows: str | None = None
    heading_cells: int = 0

    def tables(self, sheet: Sheet) -> list[Table]:
        if sheet.hidden and self.hidden_rows == "skip":
            self.findings.pass_over(Spot(sheet.name, sheet.rows[0].line), "A hidden sheet, skipped as asked.")
            return []
        found = list(self._all_headings(sheet))
        notes: list[Row] = []
        if not found and (other_way := turned(sheet)) and (found := self._over_depths(other_way)):
            sheet, notes = other_way, [Row(0, row.cells) for row in notes_among(sheet.rows)]
            self.findings.warn(warnings.TABLE_TURNED, sheet.name or "the whole file")
        if not found and self.mapping.by_letter(sheet.name):
            found = [_Headings(0, 0, self._columns(sheet, [], max(len(row.cells) for row in sheet.rows)))]
        if not found:
            self._pass_over_sheet(sheet)
            return []
        titles = sheet.rows[: found[0].start]
        for row in titles:
            self.findings.pass_over(Spot(sheet.name, row.line), "Above the headings.")
        borehole = next(filter(None, map(borehole_in_title, reversed(titles))), "")
        depth_unit = depth_unit_in_notes(titles + notes, sheet.rows)
        tables: list[Table] = []
        for headings, end in zip(found, [*(later.start for later in found[1:]), len(sheet.rows)], strict=True):
            for column in headings.columns:
                # A report may give the unit on its first page only.
                if column.field in _PLACES:
                    column.unit = column.unit or depth_unit
            rows = list(self._data_rows(sheet, headings, sheet.rows[headings.end : end]))
            line, sections = sheet.rows[headings.start].line, _sections(headings.columns, rows)
            table = Table(sheet.name, "sheet", headings.columns, rows, line, sheet.decimal, borehole, sections)
            borehole = ""
            depth_unit = next((column.unit for column in table.columns if column.field == "top"), depth_unit)
            adopt_bottom(table)
            _find_remarks(table)
            doubt_unseen(sheet, table, titles + notes, self.hidden_rows, self.findings)
            if headings is found[0] and titles and titles[-1].line == line - 1 and not borehole_in_title(titles[-1]):
                doubt_words_above(table, titles[-1], self.findings)
            tables += side_by_side(table)
        return tables

    def _over_depths(self, sheet: Sheet) -> list[_Headings]:
        """A key to a report's symbols also lists Depth and LL down its left."""
        found = list(self._all_headings(sheet))
        return found if found and any(_has_depth(row, found[0].columns) for row in sheet.rows) else []

    def _all_headings(self, sheet: Sheet) -> Iterator[_Headings]:
        """Headings are sought around each row that names a depth, since a report repeats them on every page."""
        free = 0
        above: list[Column] = []
        for at, row in enumerate(sheet.rows):
            if (
                at < free
                or _has_depth(row, above)
                or not (any(self._names_depth(sheet.name, cell) for cell in row.cells) or _names_place(sheet, at))
            ):
                continue
            candidates = [
                _Headings(start, end, self._columns(sheet, sheet.rows[start:end]))
                for start in range(max(free, at - _MOST_HEADING_ROWS + 1), at + 1)
                for end in range(at + 1, min(start + _MOST_HEADING_ROWS, len(sheet.rows)) + 1)
            ]
            best = max(candidates, key=lambda headings: headings.merit)
            if best.end < len(sheet.rows) and _is_units(sheet.rows[best.end]):
                best = _Headings(best.start, best.end + 1, self._columns(sheet, sheet.rows[best.start : best.end + 1]))
            _find_shared_place(best.columns, sheet.rows[best.end : best.end + _ROWS_SAMPLED])
            fields = {column.field or column.resembles for column in best.columns if column.rank != PARTIAL} - {None}
            has_remarks = any(
                labelled_results(cell) for row in sheet.rows[best.end : best.end + _ROWS_SAMPLED] for cell in row.cells
            )
            if any(column.field in _PLACES for column in best.columns) and len(fields) + has_remarks > 1:
                free, above = best.end, [column for column in best.columns if column.field in _PLACES]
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
        return (meaning_of(cell).field or meaning_of(cell).resembles) in _PLACES

    def _columns(self, sheet: Sheet, rows: list[Row], width: int = 0) -> list[Column]:
        width = max([width, *(len(row.cells) for row in rows)])
        check_limit(width, MAX_COLUMNS, "columns")
        self.heading_cells += width
        check_limit(self.heading_cells, _MOST_HEADING_CELLS, "cells that look like headings")
        columns: list[Column] = []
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

    def _data_rows(self, sheet: Sheet, headings: _Headings, rows: list[Row]) -> Iterator[Row]:
        width = max((row.width for row in sheet.rows[headings.start : headings.end]), default=0)
        usual = Counter(row.width for row in rows).most_common(1)[0][0] if rows else 0
        for row in rows:
            if is_other_headings(row, headings.columns):
                reason = f"These headings name no depth, so the rows down to line {rows[-1].line} were not read."
                self.findings.lose(Spot(sheet.name, row.line), reason)
                return
            if row is rows[0] and numbers_columns(row):
                self.findings.pass_over(Spot(sheet.name, row.line), "It numbers the columns.")
            elif self.delimited and 0 < width < row.width and (len(row.cells) > width or row.width > usual):
                reason = f"{row.width} cells under {width} headings: quote any value that holds the separator."
                self.findings.lose(Spot(sheet.name, row.line), reason)
            elif _PAGE.fullmatch(" ".join(cell[:40] for cell in row.cells).strip()):
                self.findings.pass_over(Spot(sheet.name, row.line), "A page's number.")
            elif row.hidden and self.hidden_rows == "skip":
                self.findings.pass_over(Spot(sheet.name, row.line), "A hidden row, skipped as asked.")
            elif _SUMMARY.fullmatch(next(cell for cell in row.cells if cell)[:LONGEST_HEADING]):
                self.findings.pass_over(Spot(sheet.name, row.line), "A summary of other rows.")
            else:
                yield row

    def _pass_over_sheet(self, sheet: Sheet) -> None:
        first = sheet.rows[0]
        headings = short(", ".join(short(cell) for cell in first.cells[:30] if cell), 200)
        reason = f"No row of headings names a depth beside a result. The first row reads: {headings}."
        names_results = any(lookalike(cell) not in (None, "borehole") for cell in first.cells[:200]) or any(
            meaning_of(cell[:LONGEST_HEADING]).field in LIMITS and (below.cell(at) + row.cell(at + 1))[:1].isdigit()
            for row, below in pairwise(sheet.rows[:_ROWS_OF_TITLES])
            for at, cell in enumerate(row.cells[:50])
        )
        note = self.findings.lose if names_results and len(sheet.rows) > 1 else self.findings.pass_over
        note(Spot(sheet.name, first.line), reason)


def _column(index: int, own: list[str], spanning: list[str], unknown_above: str) -> Column:
    """`unknown_above` is what was not understood in the heading of the first column under the same merged cell."""
    cells, wider = ([cell[: 2 * LONGEST_HEADING] for cell in stack if cell] for stack in (own, spanning))
    meaning = meaning_of(*cells)
    under_span = meaning_of(*wider) if cells else meaning
    # "Depth" over "From" and "To" completes the second; "Depth" beside "LL" must not spoil it.
    completes = under_span.rank > PARTIAL or (under_span.field and not meaning.field)
    if cells and (completes or (unknown_above and unknown_above in under_span.unknown)):
        meaning, cells = under_span, wider
    name = meaning.field or meaning.resembles or under_span.resembles
    if word := ruling_out(_joined(wider), name):
        return Column(index, _joined(wider), size=meaning.size, resembles=name, unknown=word, ruled_out=True)
    return Column(index, _joined(cells), **vars(meaning))


def _is_units(row: Row) -> bool:
    return all(unit_named(cell[:20].strip("()[]")) or not cell[:20].strip("()[]-–") for cell in row.cells)


def _names_place(sheet: Sheet, at: int) -> bool:
    """Whether a row has a heading such as "Sample" over cells such as "B-1 @ 0-4'"."""
    named = [index for index, cell in enumerate(sheet.rows[at].cells) if len(cell) < 40 and _PLACE_WORD.search(cell)]
    below = sheet.rows[at + 1 : at + 1 + _MOST_HEADING_ROWS] if named else []
    placed = (index for index in named if any(split_place(row.cell(index)) for row in below))
    return any(meaning_of(sheet.rows[at].cell(index)).field in ("sample", "borehole") for index in placed)


def _find_shared_place(columns: list[Column], rows: list[Row]) -> None:
    """A column of borings or samples may hold the depth too."""
    names: tuple[str, ...] = ("borehole",) if any(column.field == "borehole" for column in columns) else ("sample",)
    if not any(column.field in _PLACES for column in columns):
        names = ("borehole", "sample")
    for column in columns:
        if column.field in names and column.rank != GIVEN and any(split_place(row.cell(column.index)) for row in rows):
            column.field = "borehole_and_depth"
            return


def _find_remarks(table: Table) -> None:
    for column in table.columns:
        if column.rank != GIVEN and column.field in (None, "description", "limits") and not column.ruled_out:
            column.holds_remarks = any(labelled_results(row.cell(column.index)) for row in table.rows)
            if column.holds_remarks:
                column.field = column.field if column.field == "description" else None
                column.note = "Its labelled results, such as LL=61, are read."


def _joined(cells: list[str]) -> str:
    return short(" ".join(" ".join(cells).split()), LONGEST_HEADING)


def _has_depth(row: Row, columns: list[Column]) -> bool:
    cells = ((column.field, row.cell(column.index)) for column in columns if column.field in _PLACES)
    return any(cell[:1].isdigit() if field == "top" else split_place(cell, True) for field, cell in cells)


def _sections(columns: list[Column], rows: list[Row]) -> dict[int, str]:
    """The rows that are no data but titles, such as "Boring B-2", by line."""
    placing = [column for column in columns if column.field in (*_PLACES, "borehole")]
    sections = {}
    for row in rows:
        named = any(column.field == "borehole" and row.cell(column.index) for column in placing)
        is_data = named or (_has_depth(row, placing) and not row.cells[0].endswith(":"))
        if not is_data and (name := borehole_in_title(row)):
            sections[row.line] = name
    return sections
