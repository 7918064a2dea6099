"""Values that a workbook's author may have withdrawn by their colour. The rules are ours.

A colour only raises a doubt. Notes speak of colours for too many reasons for one to leave a value out.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from app.files.cells import Colour, Row, Sheet
from app.files.tables.layouts import ROWS_SEARCHED, Vocabulary, is_number
from app.files.tables.withdrawn import WITHDRAWING_WORDS, is_withdrawn

_LONGEST_NOTE, _LONGEST_KEY, _NAME_COLUMNS = 300, 4, 3
_WITHDRAWS = re.compile(
    rf"\b(?:{WITHDRAWING_WORDS}|not used|excluded?|omit(?:ted)?|discard(?:ed)?|ignored|unreliable|not to be relied)\b"
)
# "Must not be deleted" and "rejected as select fill" withdraw no result.
_WITHDRAWS_NOTHING = re.compile(r"\b(?:not|never) be (?!used|relied)|\b(?:as|for) (?:\w+ )?(?:back)?fill\b")
_HUE = r"red|pink|orange|yellow|green|blue|purple|gr[ae]y"
# "Red text" and "in grey" are a legend's words. "Red clay" is not.
_NAMES_COLOUR = re.compile(
    rf"\bin ({_HUE})\b(?! (?:\w+ )?(?:clay|silt|sand|shale|soil))"
    rf"|\b({_HUE})(?:ed)?(?=\s*[-–=:)]|[ -](?:out|text|font|type|cell|row|value|number|figure|result"
    r"|entr|data|fill|shad|highlight|is\b|are\b|indicate|denote|mark|mean))"
)
_NAMES_FILL = re.compile(r"\b(?:shad(?:ed|ing)|highlight(?:ed|ing)|colou?red(?= ?[=:]| (?:cell|row|value|result)))\b")
_NEXT_CLAUSE = re.compile(rf"[;.\n]|(?:,| and) (?=(?:{_HUE}|white|black)(?: ?[-–=:]| \w+ (?:is|are)\b))")
_RISES_WITH_SWELL = re.compile(r"\b(?:LL|PI|wL|Ip|EI|liquid|plasticity|swell|expansion)\b", re.IGNORECASE)
_UNSIGNED = re.compile(r"\d+(?:\.\d+)?")
_SAME_COLOUR = {"gray": "grey", "pink": "red"}
_ANY_FILL = "fill"
# With no legend, only these are taken for a mark.
_USUAL_MARKS = ("red", "grey")
# Bands change on at least this share of the rows, since a page's headings may put them out of step.
_LEAST_ALTERNATION = 0.7
# A style may stop short of a row of totals.
_MOST_OF_A_COLUMN = 0.75

_ColumnColour = tuple[int, Colour]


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
            opens_with_it = _WITHDRAWS.match(note.lstrip("=-–: ")) and len(note.split()) <= _LONGEST_KEY
            tied |= named or (_find_sampled_colours(row, at) if is_key and opens_with_it else set())
    return tied


def _find_sampled_colours(row: Row, at: int) -> set[str]:
    """The colour beside a key's words, or their own. One that is on several of the row's texts is its style."""
    on_texts = Counter(colour for column, own in row.colours.items() if row.cell(column) for colour in own)
    beside, own = ([each for each in row.colours.get(column, ()) if on_texts[each] < 2] for column in (at - 1, at))
    return set(map(str, beside or own))


def _find_named_colours(note: str) -> set[str]:
    """A note may explain several colours, each in its own clause."""
    named = set()
    for clause in _NEXT_CLAUSE.split(note):
        if _WITHDRAWS.search(clause) and not _WITHDRAWS_NOTHING.search(clause):
            hues = {_SAME_COLOUR.get(hue, hue) for found in _NAMES_COLOUR.findall(clause) for hue in found if hue}
            named |= hues or ({_ANY_FILL} if _NAMES_FILL.search(clause) else set())
    return named


def keep_marking_colours(sheet: Sheet, vocabulary: Vocabulary) -> Sheet:
    """Keep only the colours that may withdraw a value: the legend's, and red or grey that is not in bands."""
    if not any(row.colours for row in sheet.rows):
        return sheet
    rows = _split_at_headings(sheet, vocabulary)[1]
    coloured = _find_coloured_lines(rows)
    styles = _find_column_styles(coloured, rows)
    lines: defaultdict[Colour, set[int]] = defaultdict(set)
    for (at, colour), own in coloured.items():
        # A shaded column would hide bands of the same colour.
        lines[colour] |= set() if (at, colour) in styles else own
    unbanded = {colour for colour, own in lines.items() if colour.part == "text" or not _is_banding(colour, own, rows)}
    tied = {colour for colour in lines if _is_in_legend(colour, sheet)}
    # Where there are grey bands and greyer rows, "grey" means the rows.
    marks = (tied & unbanded or tied) | {colour for colour in unbanded if colour.name in _USUAL_MARKS}
    marked = {row.line: _keep_colours(row, lambda _, colour: colour in marks) for row in rows}
    return replace(sheet, rows=[marked.get(row.line) or replace(row, colours={}) for row in sheet.rows])


def drop_column_colours(sheet: Sheet, vocabulary: Vocabulary) -> Sheet:
    """In a plain table, a column's own colour marks nothing. Nor does red on the worst clays."""
    if not any(row.colours for row in sheet.rows):
        return sheet
    header, rows = _split_at_headings(sheet, vocabulary)
    coloured = _find_coloured_lines(rows)
    styles = _find_column_styles(coloured, rows)
    tied = {(at, colour) for at, colour in coloured if _is_in_legend(colour, sheet)}
    # A legend means a whole column only where it can mean nothing else.
    dropped = (styles | _find_emphasis(coloured, header, rows)) - (tied - styles or tied)
    return replace(sheet, rows=[_keep_colours(row, lambda *place: place not in dropped) for row in sheet.rows])


def list_coloured_lines(sheet: Sheet) -> list[int]:
    """Return the lines of a plain table with a value whose colour may withdraw it."""
    rows = (row for row in sheet.rows if not is_withdrawn(row))
    return sorted({row.source_line(at) for row in rows for at in row.colours if is_number(row.cell(at))})


def _split_at_headings(sheet: Sheet, vocabulary: Vocabulary) -> tuple[Row, list[Row]]:
    """The headings, and the rows of values under them. A number among the headings, such as a sieve's, is no value."""
    header = max(sheet.rows[:ROWS_SEARCHED], key=lambda row: len(vocabulary.known_cells(row)))
    below = sheet.rows[sheet.rows.index(header) + 1 :]
    return header, [row for row in below if row.cells != header.cells and any(map(vocabulary.is_value, row.cells))]


def _is_in_legend(colour: Colour, sheet: Sheet) -> bool:
    return not sheet.legend.isdisjoint((colour.name, colour.part, str(colour)))


def _find_coloured_lines(rows: list[Row]) -> dict[_ColumnColour, set[int]]:
    lines = defaultdict(set)
    for row in rows:
        for at, colours in row.colours.items():
            for colour in colours if row.cell(at) else ():
                lines[at, colour].add(row.line)
    return lines


def _find_column_styles(coloured: dict[_ColumnColour, set[int]], rows: list[Row]) -> set[_ColumnColour]:
    filled = Counter(at for row in rows for at, cell in enumerate(row.cells) if cell)
    return {
        (at, colour)
        for (at, colour), own in coloured.items()
        if (1 < len(own) == filled[at] if colour.name == "red" else len(own) > _MOST_OF_A_COLUMN * filled[at])
    }


def _find_emphasis(coloured: dict[_ColumnColour, set[int]], header: Row, rows: list[Row]) -> set[_ColumnColour]:
    """Red on every LL, PI or swell above some limit, and on the rest of those rows. One alone may be a bad test."""
    reds = {(at, colour): own for (at, colour), own in coloured.items() if colour.name == "red"}
    emphasised = {
        colour: own for (at, colour), own in reds.items() if len(own) > 1 and _are_highest(own, at, header, rows)
    }
    return {
        (at, colour)
        for (at, colour), own in reds.items()
        if colour in emphasised
        and (
            _are_highest(own, at, header, rows)
            or own == {row.line for row in rows if row.cell(at) and row.line in emphasised[colour]}
        )
    }


def _are_highest(lines: set[int], column: int, header: Row, rows: list[Row]) -> bool:
    if not _RISES_WITH_SWELL.search(header.cell(column)):
        return False
    values = {row.line: float(row.cell(column)) for row in rows if _UNSIGNED.fullmatch(row.cell(column))}
    others = [value for line, value in values.items() if line not in lines]
    return bool(others) and min(values.get(line, 0) for line in lines) > max(others)


def _keep_colours(row: Row, is_kept: Callable[[int, Colour], bool]) -> Row:
    kept = {at: tuple(each for each in own if is_kept(at, each)) for at, own in row.colours.items() if row.cell(at)}
    return replace(row, colours={at: own for at, own in kept.items() if own}) if row.colours else row


def _is_banding(colour: Colour, lines: set[int], rows: list[Row]) -> bool:
    """Whether a fill on these lines shades rows at even steps, every other boring, or the first row of each."""
    if len(lines) < len(rows) / 10:
        return False
    shaded = [row.line in lines for row in rows]
    runs = [len(list(run)) for _, run in groupby(shaded)]
    changes = [upper != lower for upper, lower in pairwise(shaded)]
    is_even = len(set(runs[:-1])) == 1 and runs[-1] <= runs[0]
    # Every third row, or every fifth.
    is_even |= sum(shaded) > 2 and any(shaded == _shade_each(step, len(rows)) for step in (3, 5))
    new_names = [_list_new_names(rows, at) for at in range(_NAME_COLUMNS)]
    is_by_name = changes in new_names or (shaded[0] and shaded[1:] in new_names)
    is_regular = is_even or is_by_name or sum(changes) >= _LEAST_ALTERNATION * len(changes)
    # One shaded run is a mark, unless it is too pale to be meant as one.
    return is_regular and (len(runs) + shaded[0] > 3 or colour.is_pale)


def _shade_each(step: int, count: int) -> list[bool]:
    return [at % step == 0 for at in range(1, count + 1)]


def _list_new_names(rows: list[Row], column: int) -> list[bool]:
    """For each row after the first, whether it has another name in this column."""
    changes, name = [], rows[0].cell(column)
    for row in rows[1:]:
        changes.append(row.cell(column) not in ("", name))
        name = row.cell(column) or name
    return changes
