"""Values that a workbook's author has withdrawn by their colour, or may have. The rules are ours."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from app.files.cells import Colour, Row, Sheet, StruckThrough, Unreadable
from app.files.tables.layouts import ROWS_SEARCHED, Vocabulary, is_number
from app.files.tables.withdrawn import WITHDRAWING_WORDS, is_withdrawn

_LONGEST_NOTE, _LONGEST_KEY, _NAME_COLUMNS = 300, 4, 3
_WITHDRAWS = re.compile(
    rf"\b(?:{WITHDRAWING_WORDS}|not used|excluded?|omit(?:ted)?|discard(?:ed)?|ignored|unreliable|not to be relied)\b"
)
_HUE = r"red|pink|orange|yellow|green|blue|purple|gr[ae]y"
# "Red text" and "in grey" are a legend's words. "Red clay" is not.
_NAMES_COLOUR = re.compile(
    rf"\bin ({_HUE})\b|\b({_HUE})(?:ed)?(?=\s*[-–=:)]|[ -](?:out|text|font|type|cell|row|value|number|figure|result"
    r"|entr|data|fill|shad|highlight|is\b|are\b|indicate|denote|mark|mean))"
)
_NAMES_FILL = re.compile(r"\b(?:shad(?:ed|ing)|highlight(?:ed|ing)|colou?red)\b")
_SAME_COLOUR = {"gray": "grey", "pink": "red"}
_ANY_FILL = "fill"
# With no legend, only these are taken for a mark.
_USUAL_MARKS = ("red", "grey")
# Bands change on at least this share of the rows, since a page's headings may put them out of step.
_LEAST_ALTERNATION = 0.7
# A style may stop short of a row of totals.
_MOST_OF_A_COLUMN = 0.75


def read_legend(sheets: Sequence[Sheet]) -> frozenset[str]:
    """Return the colours that a workbook's notes tie to withdrawal, by naming them or by a sample of them."""
    rows = [row for sheet in sheets for row in sheet.rows]
    return frozenset().union(*map(_read_key, rows)) if any(row.colours for row in rows) else frozenset()


def _read_key(row: Row) -> set[str]:
    tied: set[str] = set()
    for at, cell in enumerate(row.cells):
        if len(cell) > 3 and _WITHDRAWS.search(note := cell[:_LONGEST_NOTE].casefold()):
            # A row with a digit is of one sample, and "Void?" is a heading.
            is_key = sum(map(bool, row.cells)) <= 3 and not re.search(r"[\d?]", "".join(row.cells))
            label = row.cell(at - 1)[:_LONGEST_NOTE].casefold() if is_key and at else ""
            named = _find_named_colours(f"{label}: {note}")
            sample = row.colours.get(at - 1) or row.colours.get(at, ())
            tied |= named or {str(colour) for colour in sample if is_key and len(note.split()) <= _LONGEST_KEY}
    return tied


def _find_named_colours(note: str) -> set[str]:
    """A note may explain several colours, each in its own clause."""
    named = set()
    for clause in filter(_WITHDRAWS.search, re.split(rf"[;.\n]|,(?= (?:{_HUE})\w* ?[-–=:])", note)):
        hues = {_SAME_COLOUR.get(hue, hue) for found in _NAMES_COLOUR.findall(clause) for hue in found if hue}
        named |= hues or ({_ANY_FILL} if _NAMES_FILL.search(clause) else set())
    return named


def heed_legend(sheet: Sheet, vocabulary: Vocabulary) -> Sheet:
    """Strike out the values in a colour that the legend withdraws. Keep only the other colours that may be marks."""
    if not any(row.colours for row in sheet.rows):
        return sheet
    rows = _list_rows_of_values(sheet, vocabulary)
    lines: defaultdict[Colour, set[int]] = defaultdict(set)
    for row in rows:
        for colour in {each for at, colours in row.colours.items() if row.cell(at) for each in colours}:
            lines[colour].add(row.line)
    unbanded = {colour for colour, own in lines.items() if colour.part == "text" or not _is_banding(colour, own, rows)}
    tied = {colour for colour in lines if {colour.name, colour.part, str(colour)} & sheet.legend}
    # Where there are grey bands and greyer rows, "grey" means the rows.
    tied = tied & unbanded or tied
    marks = tied | {colour for colour in unbanded if colour.name in _USUAL_MARKS}
    marked = {row.line: _strike_out(_keep_colours(row, lambda _, colour: colour in marks), tied) for row in rows}
    return replace(sheet, rows=[marked.get(row.line) or replace(row, colours={}) for row in sheet.rows])


def drop_column_colours(sheet: Sheet, vocabulary: Vocabulary) -> Sheet:
    """A colour that runs down a column of a plain table is its style, and marks nothing."""
    if not any(row.colours for row in sheet.rows):
        return sheet
    rows = _list_rows_of_values(sheet, vocabulary)
    filled = Counter(at for row in rows for at, cell in enumerate(row.cells) if cell)
    counts = Counter((at, colour) for row in rows for at, colours in row.colours.items() for colour in colours)
    styles = {
        (at, colour)
        for (at, colour), count in counts.items()
        if (1 < count == filled[at] if colour.name == "red" else count > _MOST_OF_A_COLUMN * filled[at])
    }
    return replace(sheet, rows=[_keep_colours(row, lambda *place: place not in styles) for row in sheet.rows])


def list_coloured_lines(sheet: Sheet) -> list[int]:
    """Return the lines of a plain table with a value whose colour may withdraw it."""
    rows = (row for row in sheet.rows if not is_withdrawn(row))
    return sorted({row.source_line(at) for row in rows for at in row.colours if is_number(row.cell(at))})


def _list_rows_of_values(sheet: Sheet, vocabulary: Vocabulary) -> list[Row]:
    """A number among the headings, such as a sieve's, is no value."""
    header = max(sheet.rows[:ROWS_SEARCHED], key=lambda row: len(vocabulary.known_cells(row)))
    below = sheet.rows[sheet.rows.index(header) + 1 :]
    return [row for row in below if row.cells != header.cells and any(map(vocabulary.is_value, row.cells))]


def _keep_colours(row: Row, is_kept: Callable[[int, Colour], bool]) -> Row:
    kept = {at: tuple(each for each in own if is_kept(at, each)) for at, own in row.colours.items() if row.cell(at)}
    return replace(row, colours={at: own for at, own in kept.items() if own}) if row.colours else row


def _strike_out(row: Row, tied: set[Colour]) -> Row:
    for at, colours in row.colours.items():
        cell, own = row.cell(at), [colour for colour in colours if colour in tied]
        if own and is_number(cell) and not isinstance(cell, Unreadable):
            row = row.with_cell(at, StruckThrough.of(cell, f"withdrawn by its {own[0]}"))
    return row


def _is_banding(colour: Colour, lines: set[int], rows: list[Row]) -> bool:
    """Whether a fill on these lines shades every other row, every other run of rows, or every other boring."""
    if len(lines) < len(rows) / 10:
        return False
    shaded = [row.line in lines for row in rows]
    runs = [len(list(run)) for _, run in groupby(shaded)]
    changes = [upper != lower for upper, lower in pairwise(shaded)]
    is_even = len(set(runs[:-1])) == 1 and runs[-1] <= runs[0]
    is_by_name = any(changes == _list_new_names(rows, at) for at in range(_NAME_COLUMNS))
    is_regular = is_even or is_by_name or sum(changes) >= _LEAST_ALTERNATION * len(changes)
    # One shaded run is a mark, unless it is too pale to be meant as one.
    return is_regular and (len(runs) + shaded[0] > 3 or colour.is_pale)


def _list_new_names(rows: list[Row], column: int) -> list[bool]:
    """For each row after the first, whether it has another name in this column."""
    changes, name = [], rows[0].cell(column)
    for row in rows[1:]:
        changes.append(row.cell(column) not in ("", name))
        name = row.cell(column) or name
    return changes
