"""Cuts a sheet into tables: the rows of data under each set of headings, with their titles and notes."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from app.core.errors import DoubtChoice
from app.files.cells import Row
from app.files.sheets import Sheet
from app.files.tables.heading_words import LONGEST_HEADING
from app.files.tables.withdrawn import mark_withdrawn
from app.lab import warnings
from app.lab.columns.fields import LIMITS, NAMES, RESULTS
from app.lab.columns.headings import GIVEN, interpret_heading, lookalike
from app.lab.columns.mapping import CallersMapping
from app.lab.findings import ImportFindings, remap
from app.lab.formats.heading_rows import MOST_HEADING_ROWS, PLACES, HeadingFinder, Headings, has_depth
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
from app.lab.formats.tables import LabColumn, LabTable, Spot, short
from app.lab.options import ImportOptions
from app.lab.profiles.logged_soil import logged_kind
from app.lab.samples.cell_values import is_depth
from app.lab.samples.shared_cells import labelled_results

_ROWS_OF_TITLES = 30
_OF_THE_GROUND = re.compile(
    r"fill|layer|strat|horizon|unit|zone|formation|soil|ground|rock|stone|natural|native|test|sample|limit",
    re.IGNORECASE,
)
_PAGE = re.compile(r"(page|sheet) \d+( ?(of|/) ?\d+)?", re.IGNORECASE)
SUMMARY_ROW = re.compile(
    r"((sub|grand )?totals?|sum|averages?|avg|mean|median|min(imum)?|max(imum)?|count|st(d|andard)\.? ?dev\w*)[.:]?",
    re.IGNORECASE,
)


@dataclass
class SheetReader:
    mapping: CallersMapping
    findings: ImportFindings
    # In a text file, a row with more cells than its headings has had a separator typed inside a value.
    delimited: bool
    options: ImportOptions
    # The first rows of the sheets that hold no table, where a workbook may keep its notes.
    legend: list[Row] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._headings = HeadingFinder(self.mapping, self.findings)

    def tables(self, sheet: Sheet) -> list[LabTable]:
        """Find the tables of one sheet, however it is laid out."""
        if sheet.hidden and self.options.hidden_rows == "skip":
            self.findings.pass_over(Spot(sheet.name, sheet.rows[0].line), "A hidden sheet, skipped as asked.")
            return []
        sheet, found = self._headings.find(sheet)
        if sheet.layout == "turned":
            self.findings.warn(warnings.TABLE_TURNED, sheet.name or "the whole file")
        elif sheet.layout != "plain":
            self.findings.warn(warnings.TABLE_REARRANGED, f"{sheet.name or 'the whole file'}: {sheet.layout}")
        if not found and self.mapping.by_letter(sheet.name):
            sheet = replace(sheet, rows=mark_withdrawn(sheet.rows))
            found = [self._headings.map_by_letter(sheet)]
        if not found:
            self._pass_over_sheet(sheet)
            self.legend += sheet.rows[:_ROWS_OF_TITLES]
            return []
        return self._split_tables(sheet, found)

    def _split_tables(self, sheet: Sheet, found: list[Headings]) -> list[LabTable]:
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
                if column.field in PLACES:
                    column.unit = column.unit or depth_unit
            rows = list(self._data_rows(sheet, headings, sheet.rows[headings.end : end]))
            line, sections = sheet.rows[headings.start].line, _sections(headings.columns, rows)
            table = LabTable(sheet.name, "sheet", headings.columns, rows, line, sheet.decimal, borehole, sections)
            methods = [row for row in sheet.rows[headings.end : headings.end + MOST_HEADING_ROWS] if names_methods(row)]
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
        for table in tables:
            table.name_columns = [column for column in table.columns if column.field in NAMES]
        return tables

    def _data_rows(self, sheet: Sheet, headings: Headings, rows: list[Row]) -> Iterator[Row]:
        width = max((row.width for row in sheet.rows[headings.start : headings.end]), default=0)
        usual = Counter(row.width for row in rows).most_common(1)[0][0] if rows else 0
        for at, row in enumerate(rows):
            if at < MOST_HEADING_ROWS and names_methods(row) and not borehole_in_title(row):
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
            elif SUMMARY_ROW.fullmatch(next(cell for cell in row.cells if cell)[:LONGEST_HEADING]):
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


def _find_remarks(table: LabTable) -> None:
    for column in table.columns:
        if column.rank != GIVEN and column.field in (None, "description", "limits") and not column.ruled_out:
            column.holds_remarks = any(labelled_results(row.cell(column.index)) for row in table.rows)
            if column.holds_remarks:
                column.field = column.field if column.field == "description" else None
                column.note = "Its labelled results, such as LL=61, are read."


def _sections(columns: list[LabColumn], rows: list[Row]) -> dict[int, str]:
    """The rows that are no data but titles, such as "Boring B-2", by line."""
    placing = [column for column in columns if column.field in (*PLACES, "borehole")]
    sections = {}
    for row in rows:
        named = any(column.field == "borehole" and row.cell(column.index) for column in placing)
        is_data = named or (has_depth(row, placing) and not row.cells[0].endswith(":"))
        if not is_data and (name := borehole_in_title(row)):
            sections[row.line] = name
    return sections or ({} if any(column.field == "borehole" for column in placing) else _name_places(placing, rows))


def _name_places(placing: list[LabColumn], rows: list[Row]) -> dict[int, str]:
    """Titles such as "Front of lot" that part a table from its first row on, unless they name soils or strata."""
    titles = {
        row.line: row.cells[0]
        for row, below in pairwise(rows)
        if len(row.cells) == 1 and not row.withdrawal and not has_depth(row, placing) and has_depth(below, placing)
    }
    of_ground = any(
        _OF_THE_GROUND.search(title[:LONGEST_HEADING]) or logged_kind("", title) for title in titles.values()
    )
    if len(set(titles.values())) < 2 or rows[0].line not in titles or of_ground:
        return {}
    return {line: short(title) for line, title in titles.items()}
