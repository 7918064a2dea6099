"""What the shape of a laboratory's table shows: copies side by side, a merged depth, and rows that hold no sample."""

import re
from dataclasses import replace
from itertools import pairwise

from app.files.cells import Row
from app.files.tables.heading_words import LONGEST_HEADING
from app.lab.columns.fields import NUMERIC, RESULTS
from app.lab.columns.headings import GIVEN, interpret_heading
from app.lab.formats.tables import LabColumn, LabTable
from app.lab.samples.cell_values import is_blank, read_depths, says_non_plastic

_METHOD = re.compile(
    r"\(?(?:(?:test )?(?:methods?|standard)|clause|cl\.|part|astm|aashto|bs|en|iso|as(?:/nzs)?|nzs|is|tex|[dt])"
    r"[ :-]*(?:[a-z]{0,3} ?\d.*)?\)?|[-–]",
    re.IGNORECASE,
)
_WORDS = re.compile(r"[^\W\d]{2}\D*")


def side_by_side(table: LabTable) -> list[LabTable]:
    """Each copy of a table that is printed several times across the page, with its own boring and depth."""
    borings = [column for column in table.columns if column.field == "borehole"]
    if len(borings) < 2 or not borings[0].heading or len({column.heading for column in borings}) > 1:
        return [table]
    lead = next(column.index for column in table.columns if column.heading) - borings[0].index
    starts = [0, *(column.index + lead for column in borings[1:]), len(table.columns)]
    parts = [replace(table, columns=table.columns[start:end]) for start, end in pairwise(starts)]
    return parts if all(part.reads("top") and part.reads(*RESULTS) for part in parts) else [table]


def adopt_bottom(table: LabTable) -> None:
    """A merged "Depth" may cover the top and the bottom, with or without a dash between, and no second heading."""
    top = next((column for column in table.columns if column.field == "top"), None)
    if top is None or table.reads("bottom"):
        return
    for column in table.columns[top.index + 1 : top.index + 3]:
        if column.heading or column.rank == GIVEN:
            return
        cells = [(row.cell(top.index), row.cell(column.index)) for row in table.rows]
        if pairs := [pair for pair in cells if pair[0] and not is_blank(pair[1]) and pair[1] != "to"]:
            if all(_is_range(*pair) for pair in pairs):
                column.field, column.note = "bottom", "It has no heading, and its depths lie just below the tops."
            return


def _is_range(top: str, bottom: str) -> bool:
    """No sample is longer than 5 ft or 5 m, so a number further off is something else."""
    try:
        return 0 < read_depths(bottom, "ft", None)[0] - read_depths(top, "ft", None)[0] <= 5
    except ValueError:
        return False


def is_other_headings(row: Row, columns: list[LabColumn]) -> bool:
    """Whether a row starts another table: it has words where the depth and the results were, and names a column."""
    cells = [row.cell(column.index) for column in columns if column.field == "top"]
    if not cells or not _is_words(cells[0]):
        return False
    cells = [cell for column in columns if column.field in RESULTS and (cell := row.cell(column.index))]
    meanings = (interpret_heading(cell[:LONGEST_HEADING]) for cell in cells)
    return all(map(_is_words, cells)) and any(each.field or each.resembles for each in meanings)


def _is_words(cell: str) -> bool:
    return cell.lstrip("%# ")[:1].isalpha() and not is_blank(cell) and not says_non_plastic(cell)


def names_methods(row: Row) -> bool:
    """Whether a row gives each test's standard or clause, and nothing else."""
    filled = [cell for cell in row.cells if cell]
    return all(_METHOD.fullmatch(cell[:LONGEST_HEADING]) for cell in filled) and any(len(cell) > 4 for cell in filled)


def numbers_columns(row: Row) -> bool:
    """Whether a row reads (1), (2), (3) and so on."""
    numbers = [cell[:10].strip("()[]-") for cell in row.cells if cell]
    return len(numbers) > 3 and numbers == [str(number + 1) for number in range(len(numbers))]


def join_description(row: Row, columns: list[LabColumn], extra: int) -> Row | None:
    """Put together a description that unquoted separators have split, where its words can belong nowhere else."""
    at = next((column.index for column in columns if column.field == "description"), None)
    if (
        at is None
        or row.withdrawal
        or row.hidden
        or any(each.field not in NUMERIC for each in columns[at + 1 : at + 2])
    ):
        return None
    words = row.cells[at : at + extra + 1]
    if len(words) <= extra or not all(_WORDS.fullmatch(each) and not says_non_plastic(each) for each in words[1:]):
        return None
    if any(map(is_blank, words)):
        return None
    return replace(row, cells=(*row.cells[:at], ", ".join(words), *row.cells[at + extra + 1 :]))
