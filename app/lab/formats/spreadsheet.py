"""Finds the tables in a sheet: their headings, however many rows these fill and wherever they stand."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

from app.files.cells import Row, column_letter
from app.files.limits import check_limit
from app.files.sheets import Sheet
from app.files.tables.heading_words import LONGEST_HEADING
from app.files.tables.layouts import Role, Vocabulary, is_number
from app.files.tables.plain_table import read_plain_table
from app.files.tables.withdrawn import mark_withdrawn
from app.lab import warnings
from app.lab.columns.fields import LIMITS, RESULTS, unit_named
from app.lab.columns.headings import GIVEN, PARTIAL, interpret_heading, lookalike, ruling_out
from app.lab.columns.mapping import CallersMapping
from app.lab.findings import ImportFindings, remap
from app.lab.formats.surroundings import (
    borehole_in_title,
    depth_unit_in_notes,
    doubt_unseen,
    doubt_words_above,
    is_note,
    rule_out_trials,
)
from app.lab.formats.table_shape import (
    adopt_bottom,
    is_other_headings,
    join_description,
    names_methods,
    numbers_columns,
    side_by_side,
)
from app.lab.formats.tables import MAX_COLUMNS, LabColumn, LabTable, Spot, short
from app.lab.models import DoubtChoice
from app.lab.options import ImportOptions
from app.lab.profiles.logged_soil import logged_kind
from app.lab.samples.cell_values import is_depth
from app.lab.samples.shared_cells import labelled_results, split_place

_MOST_HEADING_ROWS = 3
_ROWS_SAMPLED, _ROWS_OF_TITLES = 10, 30
_MOST_HEADING_CELLS = 100_000
_DEPTH_WORD = re.compile(r"depth|top|from|start|upper|interval", re.IGNORECASE)
_PLACE_WORD = re.compile(r"sample|boring|hole|location", re.IGNORECASE)
_PLACES = ("top", "borehole_and_depth")
_LOT_TITLE = re.compile(r"lot \w{1,10}", re.IGNORECASE)
_OF_ONE_BORING = re.compile(r"\b(layer|sample|specimen|trial|test|run) ?#?\d", re.IGNORECASE)
_OF_THE_GROUND = re.compile(
    r"fill|layer|strat|horizon|unit|zone|formation|soil|ground|rock|stone|natural|native|test|sample|limit",
    re.IGNORECASE,
)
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
class SheetReader:
    mapping: CallersMapping
    findings: ImportFindings
    # In a text file, a row with more cells than its headings has had a separator typed inside a value.
    delimited: bool
    options: ImportOptions
    heading_cells: int = 0
    # The first rows of the sheets that hold no table, where a workbook may keep its notes.
    legend: list[Row] = field(default_factory=list)

    def tables(self, sheet: Sheet) -> list[LabTable]:
        """Find the tables of one sheet, however it is laid out."""
        if sheet.hidden and self.options.hidden_rows == "skip":
            self.findings.pass_over(Spot(sheet.name, sheet.rows[0].line), "A hidden sheet, skipped as asked.")
            return []
        vocabulary = Vocabulary(
            partial(self._find_role, sheet.name), _name_boring, "Boring", _names_borings, _name_freely
        )
        sheet, found = read_plain_table(sheet, vocabulary, self._find_headings) or (sheet, [])
        if sheet.layout == "turned":
            self.findings.warn(warnings.TABLE_TURNED, sheet.name or "the whole file")
        elif sheet.layout != "plain":
            self.findings.warn(warnings.TABLE_REARRANGED, f"{sheet.name or 'the whole file'}: {sheet.layout}")
        if not found and self.mapping.by_letter(sheet.name):
            sheet = replace(sheet, rows=mark_withdrawn(sheet.rows))
            found = [_Headings(0, 0, self._columns(sheet, [], max(len(row.cells) for row in sheet.rows)))]
        if not found:
            self._pass_over_sheet(sheet)
            self.legend += sheet.rows[:_ROWS_OF_TITLES]
            return []
        return self._split_tables(sheet, found)

    def _split_tables(self, sheet: Sheet, found: list[_Headings]) -> list[LabTable]:
        # A turned sheet's lines are the file's columns.
        notes = [replace(row, line=0) if sheet.layout == "turned" else row for row in sheet.notes]
        titles = sheet.rows[: found[0].start]
        for row in titles:
            self.findings.pass_over(Spot(sheet.name, row.line), "Above the headings.")
        borehole = next(filter(None, map(borehole_in_title, reversed(notes + titles))), "")
        if sheet.layout in ("side by side", "form"):
            borehole = ""
        depth_unit = depth_unit_in_notes(titles + notes, sheet.rows)
        loose_notes = [row for row in sheet.rows[found[0].end :] if is_note(row)][-_ROWS_OF_TITLES:]
        tables: list[LabTable] = []
        for headings, end in zip(found, [*(later.start for later in found[1:]), len(sheet.rows)], strict=True):
            for column in headings.columns:
                # A report may give the unit on its first page only.
                if column.field in _PLACES:
                    column.unit = column.unit or depth_unit
            rows = list(self._data_rows(sheet, headings, sheet.rows[headings.end : end]))
            line, sections = sheet.rows[headings.start].line, _sections(headings.columns, rows)
            table = LabTable(sheet.name, "sheet", headings.columns, rows, line, sheet.decimal, borehole, sections)
            methods = [
                row for row in sheet.rows[headings.end : headings.end + _MOST_HEADING_ROWS] if names_methods(row)
            ]
            table.notes = [*titles, *notes, *sheet.rows[headings.start : headings.end], *methods, *loose_notes]
            if sheet.layout == "form":
                rule_out_trials(table)
            borehole = ""
            depth_unit = next((column.unit for column in table.columns if column.field == "top"), depth_unit)
            adopt_bottom(table)
            _find_remarks(table)
            doubt_unseen(sheet, table, titles + notes, self.options, self.findings)
            if headings is found[0] and titles and titles[-1].line == line - 1 and not borehole_in_title(titles[-1]):
                doubt_words_above(table, titles[-1], self.findings)
            tables += side_by_side(table)
        return tables

    def _find_role(self, table: str, heading: str) -> Role | None:
        meaning = interpret_heading(heading)
        name = self.mapping.field_for(table, heading) or (meaning.field if meaning.rank > PARTIAL else None)
        if name is None:
            return None
        return (
            "position"
            if name in (*_PLACES, "bottom")
            else "result"
            if name in (*RESULTS, "swell_test_load")
            else "name"
        )

    def _find_headings(self, sheet: Sheet) -> list[_Headings]:
        """A key to a report's symbols also lists Depth and LL down its left, so a rearranged sheet needs a depth."""
        found = list(self._all_headings(sheet))
        if sheet.layout == "plain" or not found:
            return found
        return found if any(_has_depth(row, found[0].columns) for row in sheet.rows) else []

    def _all_headings(self, sheet: Sheet) -> Iterator[_Headings]:
        """Headings are sought around each row that names a depth, since a report repeats them on every page."""
        free = 0
        above: list[LabColumn] = []
        for at, row in enumerate(sheet.rows):
            if (
                at < free
                or _has_depth(row, above)
                or not (
                    any(self._names_depth(sheet.name, cell) for cell in row.cells)
                    or _names_place(sheet, at)
                    or self._heads_mapped_depth(sheet, at, is_first=not above)
                )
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
        return (interpret_heading(cell).field or interpret_heading(cell).resembles) in _PLACES

    def _heads_mapped_depth(self, sheet: Sheet, at: int, is_first: bool) -> bool:
        """Whether a row has words over the numbers of a column that the caller maps to the depth by its letter."""
        if not self.mapping.by_letter(sheet.name):
            return False
        row, below = sheet.rows[at], sheet.rows[at + 1 : at + _MOST_HEADING_ROWS]
        if any(is_number(cell) and not interpret_heading(cell).field for cell in row.cells):
            return False
        return (is_first or any(interpret_heading(cell).field in RESULTS for cell in row.cells)) and any(
            cell
            and self.mapping.field_for(sheet.name, f"@{column_letter(index)}") in _PLACES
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

    def _data_rows(self, sheet: Sheet, headings: _Headings, rows: list[Row]) -> Iterator[Row]:
        width = max((row.width for row in sheet.rows[headings.start : headings.end]), default=0)
        usual = Counter(row.width for row in rows).most_common(1)[0][0] if rows else 0
        for at, row in enumerate(rows):
            if at < _MOST_HEADING_ROWS and names_methods(row) and not borehole_in_title(row):
                self.findings.pass_over(Spot(sheet.name, row.line), "It names the tests' methods.")
                continue
            if is_other_headings(row, headings.columns):
                reason = f"These headings name no depth, so the rows down to line {rows[-1].line} were not read."
                self.findings.lose(Spot(sheet.name, row.line), reason)
                return
            if row is rows[0] and numbers_columns(row):
                self.findings.pass_over(Spot(sheet.name, row.line), "It numbers the columns.")
            elif self.delimited and 0 < width < row.width and (len(row.cells) > width or row.width > usual):
                reason = f"{row.width} cells under {width} headings"
                if joined := join_description(row, headings.columns, row.width - width):
                    self.findings.warn(warnings.DESCRIPTION_JOINED, f"{Spot(sheet.name, row.line)}: {reason}")
                    yield joined
                else:
                    self.findings.lose(
                        Spot(sheet.name, row.line), f"{reason}: quote any value that holds the separator."
                    )
            elif _PAGE.fullmatch(" ".join(cell[:40] for cell in row.cells).strip()):
                self.findings.pass_over(Spot(sheet.name, row.line), "A page's number.")
            elif row.hidden and self.options.hidden_rows == "skip":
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
            interpret_heading(cell[:LONGEST_HEADING]).field in LIMITS
            and (below.cell(at) + row.cell(at + 1))[:1].isdigit()
            for row, below in pairwise(sheet.rows[:_ROWS_OF_TITLES])
            for at, cell in enumerate(row.cells[:50])
        )
        self.findings.pass_over(spot := Spot(sheet.name, first.line), reason)
        if names_results and len(sheet.rows) > 1:
            choices = _offer_depth_columns(sheet)
            step = "" if choices else " Add a column headed 'Depth (ft)' or 'Depth (m)', with each sample's depth."
            self.findings.doubt(warnings.LEFT_OUT, spot, reason + step, choices)


def _offer_depth_columns(sheet: Sheet) -> list[DoubtChoice]:
    """Offer as the depth each column of depths that stands beside known results, under a heading that is not known."""
    for row, below in pairwise(sheet.rows[:_ROWS_OF_TITLES]):
        fields = [interpret_heading(cell).field for cell in row.cells[:50]]
        if RESULTS.intersection(fields):
            return [
                remap(
                    Spot(sheet.name, row.line, LabColumn(at, short(row.cell(at)))),
                    f"'{short(row.cell(at))}' is the depth",
                    "top",
                )
                for at, name in enumerate(fields)
                if row.cell(at) and not name and is_depth(below.cell(at))
            ]
    return []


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
    below = sheet.rows[at + 1 : at + 1 + _MOST_HEADING_ROWS] if named else []
    placed = (index for index in named if any(split_place(row.cell(index)) for row in below))
    return any(interpret_heading(sheet.rows[at].cell(index)).field in ("sample", "borehole") for index in placed)


def _find_shared_place(columns: list[LabColumn], rows: list[Row]) -> None:
    """A column of borings or samples may hold the depth too."""
    names: tuple[str, ...] = ("borehole",) if any(column.field == "borehole" for column in columns) else ("sample",)
    if not any(column.field in _PLACES for column in columns):
        names = ("borehole", "sample")
    for column in columns:
        if column.field in names and column.rank != GIVEN and any(split_place(row.cell(column.index)) for row in rows):
            column.field = "borehole_and_depth"
            return


def _find_remarks(table: LabTable) -> None:
    for column in table.columns:
        if column.rank != GIVEN and column.field in (None, "description", "limits") and not column.ruled_out:
            column.holds_remarks = any(labelled_results(row.cell(column.index)) for row in table.rows)
            if column.holds_remarks:
                column.field = column.field if column.field == "description" else None
                column.note = "Its labelled results, such as LL=61, are read."


def _joined(cells: list[str]) -> str:
    return short(" ".join(" ".join(cells).split()), LONGEST_HEADING)


def _has_depth(row: Row, columns: list[LabColumn]) -> bool:
    cells = ((column.field, row.cell(column.index)) for column in columns if column.field in _PLACES)
    return any(cell[:1].isdigit() if field == "top" else split_place(cell, True) for field, cell in cells)


def _sections(columns: list[LabColumn], rows: list[Row]) -> dict[int, str]:
    """The rows that are no data but titles, such as "Boring B-2", by line."""
    placing = [column for column in columns if column.field in (*_PLACES, "borehole")]
    sections = {}
    for row in rows:
        named = any(column.field == "borehole" and row.cell(column.index) for column in placing)
        is_data = named or (_has_depth(row, placing) and not row.cells[0].endswith(":"))
        if not is_data and (name := borehole_in_title(row)):
            sections[row.line] = name
    return sections or ({} if any(column.field == "borehole" for column in placing) else _name_places(placing, rows))


def _name_places(placing: list[LabColumn], rows: list[Row]) -> dict[int, str]:
    """Titles such as "Front of lot" that part a table from its first row on, unless they name soils or strata."""
    titles = {
        row.line: row.cells[0]
        for row, below in pairwise(rows)
        if len(row.cells) == 1 and not row.withdrawal and not _has_depth(row, placing) and _has_depth(below, placing)
    }
    of_ground = any(
        _OF_THE_GROUND.search(title[:LONGEST_HEADING]) or logged_kind("", title) for title in titles.values()
    )
    if len(set(titles.values())) < 2 or rows[0].line not in titles or of_ground:
        return {}
    return {line: short(title) for line, title in titles.items()}
