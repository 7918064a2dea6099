"""What bears on a sheet's table from outside its cells: titles, notes, hidden rows and formulas."""

import re
from itertools import pairwise

from app.files.cells import Row
from app.files.sheets import Sheet
from app.files.tables.heading_words import LONGEST_HEADING
from app.files.tables.withdrawn import find_withdrawal
from app.lab import warnings
from app.lab.columns.fields import DEPTH, RESULTS, unit_named
from app.lab.columns.headings import GIVEN, interpret_heading, is_bare_sieve, says_retained
from app.lab.columns.mapping import IGNORE
from app.lab.findings import ImportFindings, choose, remap, severity_of_losing
from app.lab.formats.tables import LabTable, Spot, short
from app.lab.options import ImportOptions
from app.lab.samples.treatment import treatment_in

_HIDDEN_CHOICES = [choose("Read hidden rows", "hidden_rows", "read"), choose("Skip them", "hidden_rows", "skip")]
_TITLE_BOREHOLE = re.compile(
    r"(?:(?:log|record) of )?(?:soil |test |exploratory )?(?:boring|bore ?hole|test pit|trial pit|hole)(?: log)?"
    r"(?: (?:no|number|id|name)\b)?[\s.:#]+(?P<name>(?:[a-z]{1,4} )?[\w./-]*\d[\w./-]*)"
    r"(?:\s*[(,].*|\s+[-–—]\s.*|\s+(?:cont|sheet|page|elev|surface|date).*)?",
    re.IGNORECASE,
)
_SEVERAL = re.compile(r"\s*(?:,|[-–—])\s*[a-z]{0,4}-?\d+\s*(?:$|,|and\b|&)", re.IGNORECASE)
_BARE_BOREHOLE = re.compile(r"[A-Z]{1,3}-?\d{1,4}[A-Z]?")
_NOTE_LABEL = re.compile(
    r"(notes?|remarks?|key|legend|symbols|standards?|methods?) ?\d?:?|.{1,30}:|\d[.)]|\(\d\)|\*+", re.IGNORECASE
)
_TRIALS = re.compile(r"blows|trial|penetration", re.IGNORECASE)
_NATURAL = re.compile(r"nat|situ|field|received", re.IGNORECASE)
_DEPTH_UNIT = re.compile(r"depths?(?: are| is)?(?: given| shown| measured)?(?: in)? (\w+)", re.IGNORECASE)


def borehole_in_title(row: Row) -> str:
    """The name in "Log of Boring No. B-2", whether it has a cell of its own or not; or a row of just "B-2"."""
    filled = [cell[:LONGEST_HEADING] for cell in row.cells[:30] if cell]
    if len(filled) == 1 and _BARE_BOREHOLE.fullmatch(filled[0]):
        return filled[0]
    titles = filter(None, map(_TITLE_BOREHOLE.fullmatch, [*filled, *map(" ".join, pairwise(filled))]))
    return next((title["name"] for title in titles if not _SEVERAL.match(title.string, title.end("name"))), "")


def notes_among(rows: list[Row]) -> list[Row]:
    """List the rows of one cell."""
    return [row for row in rows if sum(map(bool, row.cells)) == 1]


def is_note(row: Row) -> bool:
    """Tell whether a row is a sentence, perhaps after a label or a number such as "Note:" or "1."."""
    filled = [cell for cell in row.cells if cell]
    return (
        not row.withdrawal
        and " " in filled[-1]
        and (len(filled) == 1 or (len(filled) == 2 and bool(_NOTE_LABEL.fullmatch(filled[0]))))
    )


def rule_out_trials(table: LabTable) -> None:
    """On the form of a limit test, a water content is a trial's, unless it is called natural."""
    if any(_TRIALS.search(cell[:LONGEST_HEADING]) for row in table.notes for cell in row.cells):
        for column in table.columns:
            if column.field == "water_content" and column.rank != GIVEN and not _NATURAL.search(column.heading):
                column.field, column.note = None, "It may be that of one of the limit test's trials."


def depth_unit_in_notes(titles: list[Row], rows: list[Row]) -> str | None:
    """From "All depths are in metres", among the titles or on a row of its own anywhere."""
    notes = [*titles, *notes_among(rows)]
    stated = filter(None, (_DEPTH_UNIT.search(" ".join(cell[:500] for cell in row.cells[:20])) for row in notes))
    units = {unit_named(each[1]) for each in stated} & DEPTH.factors.keys()
    return units.pop() if len(units) == 1 else None


def doubt_words_above(table: LabTable, above: Row, findings: ImportFindings) -> None:
    """A title starts at the left. Plain words that start over a result may be the top of its heading."""
    for column in table.columns:
        cell, is_result = above.cell(column.index), column.field in RESULTS and column.rank != GIVEN
        is_value = re.search(r"[\d:]", cell) or (column.index and above.cell(column.index - 1).endswith(":"))
        if cell and is_result and not is_value and interpret_heading(cell, column.heading).field != column.field:
            spot, what = table.heading_spot(column), f"read, though '{short(cell)}' above it is not understood"
            choices = [remap(spot, "Read it", column.field or ""), remap(spot, "Ignore it", IGNORE)]
            findings.doubt(warnings.COLUMN_GUESSED, spot, what, choices, severity_of_losing(column.field))


def doubt_unseen(
    sheet: Sheet, table: LabTable, titles: list[Row], options: ImportOptions, findings: ImportFindings
) -> None:
    """What bears on a table's values and is not in its cells."""
    if not table.reads(*RESULTS, "uscs", "description"):
        return
    hidden = [None] if sheet.hidden else [row.line for row in table.rows if row.hidden]
    for line in [] if options.hidden_rows else hidden:
        findings.doubt(warnings.HIDDEN_CELLS, Spot(sheet.name, line), "hidden", _HIDDEN_CHOICES)
    for column in table.columns:
        if column.index in sheet.hidden_columns and column.field in RESULTS and column.rank != GIVEN:
            spot = table.heading_spot(column)
            choices = [remap(spot, "Read it", column.field), remap(spot, "Ignore it", IGNORE)]
            findings.doubt(warnings.HIDDEN_CELLS, spot, "a hidden column", choices, "caution")
    if stale := next((row for row in table.rows if row.line in sheet.stale_lines), None):
        findings.warn(warnings.FORMULAS_NOT_RECALCULATED, f"first at {Spot(sheet.name, stale.line)}")
    notes = [Row(0, (sheet.name,)), *titles, *notes_among(table.rows)]
    for row in notes if table.reads(*RESULTS) and options.treated != "read" else []:
        if words := treatment_in(" ".join(row.cells)):
            spot = Spot(sheet.name, row.line or None)
            findings.doubt(
                warnings.TREATED_TABLE, spot, f"'{words}'", [choose("Read the rows, treated or not", "treated", "read")]
            )
    if table.reads(*RESULTS) and options.withdrawn is None:
        doubt_withdrawing_notes(sheet.name, notes, findings)
    if any(says_retained(cell) for row in notes for cell in row.cells):
        for column in table.columns:
            if column.field and column.rank != GIVEN and is_bare_sieve(column.heading):
                column.field, column.resembles, column.unknown = None, column.field, "retained, in a title or a note"


def doubt_withdrawing_notes(sheet: str, notes: list[Row], findings: ImportFindings) -> None:
    """A sheet's name, a title or a footnote may withdraw results whose own rows say nothing."""
    choices = [
        choose("Only rows that are themselves marked are withdrawn", "withdrawn", "skip"),
        choose("No row is withdrawn", "withdrawn", "read"),
    ]
    for row in notes:
        # One cell among several is a heading, such as "Void?".
        if sum(map(bool, row.cells)) <= 2 and (found := find_withdrawal(row.cells)):
            what = f"'{short(row.cell(found.column or 0))}'"
            findings.doubt(warnings.WITHDRAWAL_NOTED, Spot(sheet, row.line or None), what, choices)
