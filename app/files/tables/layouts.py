"""The ways in which people lay a table out, each put together again as a plain one. Every cell keeps its address."""

import calendar
import re
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from app.files.cells import Address, Colour, Layout, Row, Sheet, StruckThrough
from app.files.limits import MAX_CELLS, check_limit
from app.files.tables.heading_words import LONGEST_HEADING

# A name is a boring's or a lot's; a position is a depth, a date or a chart's index.
Role = Literal["name", "position", "result"]

ROWS_SEARCHED = 40
_COLUMNS_SEARCHED, _ROWS_SAMPLED, _MOST_COLUMNS, _LONGEST_FORM = 200, 200, 500, 400
_NUMBER = re.compile(r"[-+−<~@]? ?[.,]?\d|n[./]?p\b|non[- ]?plastic|#[A-Z]", re.IGNORECASE)
_RESULT = re.compile(r"(test |reported |measured )?(results?|values?|readings?)( value)?", re.IGNORECASE)
_UNIT = re.compile(r"(result )?(units?|uom)( of measure)?", re.IGNORECASE)
# These differ between a sample's tests, and do not tell samples apart.
_OF_THE_TEST = re.compile(
    r".*\b(method|standard|procedure|tested|analy[sz]ed|analyst|technician)\b.*|test date", re.IGNORECASE
)
_MONTHS = [name.casefold()[:3] for name in calendar.month_abbr[1:]]
_MONTH = re.compile(r"[a-z]{3,9}\.?", re.IGNORECASE)
_YEAR = re.compile(r"(1[789]|2[01])\d\d")


@dataclass(frozen=True)
class Vocabulary:
    """What a reader knows of headings. `name_block` gives the name in a title over a block of columns, or nothing."""

    find_role: Callable[[str], Role | None]
    name_block: Callable[[str], str] = lambda title: ""
    # The heading for the column of those names.
    block_heading: str = ""
    # Whether a heading is already that of such a column.
    names_blocks: Callable[[str], bool] = lambda heading: False
    # As `name_block`, but freer, for blocks whose headings are all the same.
    name_like_block: Callable[[str], str] = lambda title: ""

    def role(self, cell: str) -> Role | None:
        """Return what a cell names, if it is a heading. One letter is as likely a lot's name."""
        is_words = type(cell) is str and 1 < len(cell) <= LONGEST_HEADING and not cell.replace(".", "").isdecimal()
        return self.find_role(cell.rstrip(":= ")) if is_words else None

    def known_cells(self, row: Row) -> list[tuple[int, str]]:
        """List the cells of a row that are headings, each with its column."""
        return [(at, cell) for at, cell in enumerate(row.cells[:_COLUMNS_SEARCHED]) if self.role(cell)]

    def is_value(self, cell: str) -> bool:
        """Tell a number from a heading such as "-200"."""
        return is_number(cell) and not self.role(cell)


def is_number(cell: str) -> bool:
    """Tell whether a cell starts as a number does, or stands for one, as NP does."""
    return _NUMBER.match(cell.written if isinstance(cell, StruckThrough) else cell) is not None


@dataclass
class _Gathered:
    """One row of the plain table, as its cells are found."""

    cells: dict[int, str] = field(default_factory=dict)
    origins: dict[int, Address] = field(default_factory=dict)
    colours: dict[int, tuple[Colour, ...]] = field(default_factory=dict)
    line: int = 0
    hidden: bool = False


@dataclass
class _PlainTable:
    """`top` is the position, among the sheet's rows, of the first that is no title."""

    sheet: Sheet
    top: int
    headings: dict[str, int] = field(default_factory=dict)
    rows: list[_Gathered] = field(default_factory=list)
    notes: list[Row] = field(default_factory=list)
    _latest: dict[Hashable, _Gathered] = field(default_factory=dict)

    def row_for(self, identity: Hashable, heading: str) -> tuple[_Gathered, bool]:
        """Return the row that is to take a result, and whether it is new. A second result starts a second row."""
        row = self._latest.get(identity)
        if row and self.headings.get(heading) not in row.cells:
            return row, False
        self._latest[identity] = self.new_row()
        return self.rows[-1], True

    def new_row(self) -> _Gathered:
        self.rows.append(_Gathered())
        check_limit(len(self.rows) * len(self.headings), MAX_CELLS, "cells")
        return self.rows[-1]

    def unused_heading(self, row: _Gathered, heading: str) -> str:
        """Spaces keep two columns with one heading apart, for the reader to weigh."""
        while self.headings.get(heading) in row.cells:
            heading += " "
        return heading

    def put(self, row: _Gathered, heading: str, source: Row, column: int, text: str | None = None) -> None:
        at = self.headings.setdefault(heading, len(self.headings))
        check_limit(at, _MOST_COLUMNS, "kinds of result")
        row.cells[at], row.origins[at] = source.cell(column) if text is None else text, Address(source.line, column)
        if column in source.colours:
            row.colours[at] = source.colours[column]
        row.line = row.line or source.line
        row.hidden |= source.hidden or column in self.sheet.hidden_columns

    def finish(self, layout: Layout) -> Sheet:
        sheet, width = self.sheet, len(self.headings)
        rows = [Row(sheet.rows[self.top].line, tuple(self.headings))]
        for row in self.rows:
            cells = [row.cells.get(at, "") for at in range(width)]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(row.line, tuple(cells), hidden=row.hidden, origins=row.origins, colours=row.colours))
        notes = (*sheet.rows[: self.top], *self.notes)
        return Sheet(sheet.name, rows, sheet.hidden, stale_lines=sheet.stale_lines, layout=layout, notes=notes)


def _is_note(row: Row) -> bool:
    return sum(map(bool, row.cells)) == 1 and not is_number(row.cells[-1])


def _with_unit(heading: str, unit: str) -> str:
    unit = unit[:40].strip("()[]-– ")
    heading = heading[:LONGEST_HEADING].rstrip(":= ")
    return f"{heading} ({unit})" if unit else heading


def gather_tests(sheet: Sheet, vocabulary: Vocabulary) -> Sheet | None:
    """Give each test a column, where one column names the test and another holds its result."""
    for top, header in enumerate(sheet.rows[:ROWS_SEARCHED]):
        results = [at for at, cell in enumerate(header.cells[:_COLUMNS_SEARCHED]) if _RESULT.fullmatch(cell)]
        roles = {at: vocabulary.role(cell) for at, cell in vocabulary.known_cells(header)} if len(results) == 1 else {}
        keys = [at for at, role in roles.items() if role != "result"]
        named = Counter(
            at
            for row in (sheet.rows[top + 1 : top + _ROWS_SAMPLED] if keys else [])
            for at, cell in vocabulary.known_cells(row)
            if at not in roles and at != results[0] and row.cell(results[0]) and vocabulary.role(cell) == "result"
        )
        if named:
            return _gather_tests(_PlainTable(sheet, top), keys, named.most_common(1)[0][0], results[0])
    return None


def _gather_tests(table: _PlainTable, keys: list[int], test: int, result: int) -> Sheet:
    header, *rows = table.sheet.rows[table.top :]
    unit = next((at for at, cell in enumerate(header.cells) if _UNIT.fullmatch(cell)), None)
    width = min(max(len(row.cells) for row in (header, *rows)), _MOST_COLUMNS)
    shared = {at: header.cell(at) or " " * (at + 1) for at in range(width) if at not in (test, result, unit)}
    telling = [at for at, heading in shared.items() if not _OF_THE_TEST.fullmatch(heading[:LONGEST_HEADING])]
    # A sample may be named on its first row only.
    above: dict[int, Row] = {}
    for row in rows:
        if row.cells == header.cells:
            continue
        if not row.cell(test) and not row.cell(result):
            gathered = table.new_row()
            for at, heading in shared.items():
                table.put(gathered, heading, row, at)
            above = {at: row for at in keys if row.cell(at)}
            continue
        given = [at for at in keys if row.cell(at)]
        above = {at: each for at, each in above.items() if not given or at < given[0]} | dict.fromkeys(given, row)
        heading = _with_unit(row.cell(test) or header.cells[result], "" if unit is None else row.cell(unit))
        # A struck or a hidden result must not take the sample's other results with it.
        identity = (*(above.get(at, row).cell(at) for at in telling), row.hidden)
        gathered, is_new = table.row_for(identity, heading)
        for at in shared if is_new else []:
            table.put(gathered, shared[at], above.get(at, row), at)
        gathered.line = row.line if is_new else gathered.line
        table.put(gathered, heading, row, result)
    return table.finish("one test to a row")


def stack_blocks(sheet: Sheet, vocabulary: Vocabulary) -> Sheet | None:
    """Put blocks of columns one under another, where each has the same headings and a name above it."""
    for top, (titles, header) in enumerate(pairwise(sheet.rows[:ROWS_SEARCHED])):
        if not vocabulary.block_heading or sum(map(bool, titles.cells)) < 2 or any(map(is_number, titles.cells[:1])):
            continue
        known = vocabulary.known_cells(header)
        counts = Counter(cell for _, cell in known)
        first = next((cell for _, cell in known if counts[cell] > 1), None)
        starts = [at for at, cell in known if cell == first]
        blocks = [range(*ends) for ends in pairwise([*starts, max(len(header.cells), len(titles.cells))])]
        # With a column of its own for the names, the titles are something else.
        headings = (header.cell(at) or titles.cell(at) for at in range(min(len(header.cells), _COLUMNS_SEARCHED)))
        if not blocks or any(map(vocabulary.names_blocks, headings)):
            continue
        are_alike = len({tuple(filter(None, map(header.cell, block))) for block in blocks}) == 1
        for name_block in (vocabulary.name_block, vocabulary.name_like_block)[: 2 if are_alike else 1]:
            if all(_find_title(titles, block, name_block) for block in blocks):
                return _stack_blocks(_PlainTable(sheet, top), blocks, vocabulary, name_block)
    return None


def _find_title(row: Row, block: range, name_block: Callable[[str], str]) -> tuple[int, str] | None:
    """The column in which a row names a block, and the name."""
    named = [(at, name) for at in block if row.cell(at) and (name := name_block(row.cell(at)))]
    return (
        named[0] if len(named) == 1 and not any(is_number(row.cell(at)) for at in block if at != named[0][0]) else None
    )


def _stack_blocks(
    table: _PlainTable, blocks: list[range], vocabulary: Vocabulary, name_first: Callable[[str], str]
) -> Sheet:
    rows = table.sheet.rows[table.top :]
    shared = range(blocks[0].start)
    for block in blocks:
        titles, title = rows[0], _find_title(rows[0], block, name_first)
        headings: dict[int, str] = {}
        for above, row in pairwise(rows):
            columns = [*shared, *block]
            has_numbers = any(vocabulary.is_value(row.cell(at)) for at in columns)
            if not has_numbers and any(_find_title(row, each, vocabulary.name_block) for each in (blocks[0], block)):
                titles, title = row, _find_title(row, block, vocabulary.name_block)
            elif not has_numbers and any(vocabulary.role(row.cell(at)) == "result" for at in block):
                headings = {at: row.cell(at) or (titles.cell(at) if at in shared else "") for at in columns}
            elif _is_note(row):
                table.notes += [row] if block is blocks[0] else []
            elif not has_numbers and above.line == titles.line + 1:
                headings = {at: _with_unit(heading, row.cell(at)) for at, heading in headings.items()}
            elif any(row.cell(at) for at in block):
                gathered = table.new_row()
                table.put(gathered, vocabulary.block_heading, titles, *(title or (block.start, "")))
                gathered.line = row.line
                for at in columns:
                    table.put(gathered, table.unused_heading(gathered, headings.get(at, "")), row, at)
    # More blocks may follow further down, under names of their own.
    table.rows.sort(key=lambda row: row.origins[0].line)
    return table.finish("side by side")


def stack_months(sheet: Sheet, vocabulary: Vocabulary) -> Sheet | None:
    """Give each month a row, where the months run across. A row's label, or else its table's title, says what it is."""
    top = next((at for at, row in enumerate(sheet.rows[:ROWS_SEARCHED]) if _find_months(row)), None)
    if top is None:
        return None
    table, header, months = _PlainTable(sheet, top), sheet.rows[top], {}
    title = sheet.rows[top - 1].cells[-1] if top else ""
    has_years = any(
        _YEAR.fullmatch(cell) for row in sheet.rows[top:] for cell in row.cells[: min(_find_months(header))]
    )
    for row in sheet.rows[top:]:
        if found := _find_months(row):
            header, months = row, found
            title = next((cell for _, cell in vocabulary.known_cells(row) if vocabulary.role(cell) == "result"), title)
            continue
        left = range(min(months))
        year = next((cell for at in left if _YEAR.fullmatch(cell := row.cell(at))), "")
        if _is_note(row) or (has_years and not year):
            title = row.cells[-1] if _is_note(row) else title
            table.notes.append(row)
            continue
        names = [at for at in left if vocabulary.role(header.cell(at)) == "name"]
        label = " ".join(cell for at in left if at not in names and (cell := row.cell(at)) and cell != year) or title
        for at, month in months.items():
            gathered, is_new = table.row_for((year, month, *map(row.cell, names)), label)
            if is_new:
                table.put(gathered, "Date", row, at, f"{year}-{month:02}".lstrip("-"))
                for name in names:
                    table.put(gathered, header.cell(name), row, name)
            table.put(gathered, label, row, at)
    return table.finish("months across")


def _find_months(row: Row) -> dict[int, int]:
    """The number of the month in each column, if the row names all twelve."""
    cells = enumerate(row.cells[:_COLUMNS_SEARCHED]) if len(row.cells) >= 12 else ()
    months = {
        at: _MONTHS.index(cell[:3].lower()) + 1
        for at, cell in cells
        if _MONTH.fullmatch(cell) and cell[:3].lower() in _MONTHS
    }
    return months if sorted(months.values()) == list(range(1, 13)) else {}


def gather_form(sheet: Sheet, vocabulary: Vocabulary) -> Sheet | None:
    """Make a row of a form's labels and values. A name or a position that comes again starts the next form."""
    if len(sheet.rows) > _LONGEST_FORM:
        return None
    table, roles = _PlainTable(sheet, 0, notes=list(sheet.rows)), set()
    for at, row in enumerate(sheet.rows):
        for column in range(min(len(row.cells), _COLUMNS_SEARCHED)):
            if entry := _read_entry(sheet.rows[at : at + 3], column, vocabulary):
                role, heading, source, place, text = entry
                gathered = table.row_for((), "" if role == "result" else heading)[0]
                table.put(gathered, table.unused_heading(gathered, heading), source, place, text)
                roles.add(role)
    return table.finish("form") if "result" in roles and len(roles) > 1 else None


def _read_entry(rows: list[Row], column: int, vocabulary: Vocabulary) -> tuple[Role, str, Row, int, str] | None:
    """A label's role and heading; and its value's row, column and text. That is in its cell, beside it or under it."""
    row = rows[0]
    label, value = (*re.split(r"\s*[:=]\s*", row.cells[column], maxsplit=1), "")[:2]
    role = vocabulary.role(label)
    if role is None or type(row.cells[column]) is not str:
        return None
    if value:
        return (role, label, row, column, value) if role == "name" or is_number(value) else None
    beside = [at for at in range(column + 1, len(row.cells)) if row.cells[at]][:3]
    ends = (place for place, at in enumerate(beside) if ":" in row.cells[at][-40:] or vocabulary.role(row.cells[at]))
    beside = beside[: next(ends, None)]
    numbers = [at for at in beside if is_number(row.cells[at])]
    units = [row.cells[at] for at in beside[:2] if at not in numbers and re.fullmatch(r"\(?\S{1,6}\)?", row.cells[at])]
    if role == "name" and beside:
        return role, label, row, beside[0], row.cells[beside[0]]
    # Several numbers in a row or a column are a test's trials, and not its result.
    if len(numbers) == 1:
        return role, _with_unit(label, "".join(units[:1])), row, numbers[0], row.cells[numbers[0]]
    below = [other for other in rows[1:] if vocabulary.is_value(other.cell(column))]
    if role == "result" and not numbers and len(below) == 1 and below[0].line == row.line + 1:
        return role, label, below[0], column, below[0].cell(column)
    return None
