"""Rows that their author has withdrawn, by striking them through or by a word such as "void"."""

import re
from dataclasses import replace

from app.core.working import Working
from app.files import warnings
from app.files.cells import Row, StruckThrough, Withdrawal

_LONGEST, _LINES_NAMED, _ROWS_OF_HEADINGS = 200, 5, 30
_ORDER = r"do not use|don['’]t use|not to be used"
_VOID = r"void(?:ed)?(?![ -](?:ratio|space|content))"
WITHDRAWING_WORDS = (
    rf"{_VOID}|withdrawn|super[sc]eded|obsolete|rejected|cancell?ed|deleted|invalid|not valid|disregard(?:ed)?"
    rf"|ignore|mislabell?ed|example (?:row|only)|{_ORDER}"
)
_ANY = re.compile(rf"\b(?:{WITHDRAWING_WORDS})\b", re.IGNORECASE)
_OF_ROW = re.compile(
    rf"\W*(?:(?:sample|row|results?|test) )?(?P<words>{WITHDRAWING_WORDS})(?: by\b|\s*(?:$|[^\w\s]))", re.IGNORECASE
)
# A log may speak of a void in the rock, or of casing that was withdrawn.
_OF_A_TEST = re.compile(
    rf"\b(?:(?:re-?)?test|sample|result|value|limit|swell|suction|sieve|LL\b|PL\b|PI\b|{_ORDER})", re.IGNORECASE
)
_OPENS_VOID = re.compile(r"VOID(?:ED)? (?!(?i:at|from|in|filled|encountered|noted)\b)[^\W\d]")
_TICKED, _DENIED = {"x", "y", "yes", "true", "1", "✓"}, {"n", "no", "false"}
_APPROVAL = re.compile(r"(?:valid|use|include|accept(?:ed)?)\??", re.IGNORECASE)


def find_withdrawal(cells: tuple[str, ...]) -> Withdrawal | None:
    """Find words that withdraw a row, or one of its tests."""
    found = None
    for column, cell in enumerate(cells):
        if len(cell) > 3 and type(cell) is str and (word := _ANY.search(cell, 0, _LONGEST)):
            if whole := _OF_ROW.match(cell, 0, _LONGEST):
                return Withdrawal(whole["words"], column)
            if _OF_A_TEST.search(cell, 0, _LONGEST) or _OPENS_VOID.match(cell):
                found = Withdrawal(word[0], column, of_whole_row=False)
    return found


def mark_withdrawn(rows: list[Row]) -> list[Row]:
    """Give each withdrawn row its `withdrawal`. A row whose numbers are all struck through gets its cells back."""
    marked, flags, approval = [], None, _find_approval(rows)
    for row in rows:
        if StruckThrough in map(type, row.cells) and _is_struck(row):
            cells = tuple(cell.written if isinstance(cell, StruckThrough) else cell for cell in row.cells)
            row = replace(row, cells=cells, withdrawal=Withdrawal("struck through"))
        elif flags and flags.column is not None and row.cell(flags.column).casefold() in _TICKED:
            row = replace(row, withdrawal=Withdrawal(flags.words))
        elif approval and row.cell(approval[0]).casefold() in _DENIED:
            row = replace(row, withdrawal=Withdrawal(f"{approval[1]} {row.cell(approval[0])}"))
        elif withdrawal := find_withdrawal(row.cells):
            # A heading such as "Void?" stands over ticks.
            if withdrawal.of_whole_row and not any(cell[:1].isdigit() for cell in row.cells):
                flags = withdrawal if row.cell(withdrawal.column or 0).rstrip("?") == withdrawal.words else flags
            row = replace(row, withdrawal=withdrawal)
        marked.append(row)
    return marked


def is_withdrawn(row: Row) -> bool:
    """Tell whether a marked row is withdrawn as a whole."""
    return row.withdrawal is not None and row.withdrawal.of_whole_row


def warn_of_withdrawn(rows: list[Row], working: Working) -> None:
    """Name the rows that are left out as withdrawn, and those that may be."""
    for kind, is_whole in ((warnings.WITHDRAWN_ROWS, True), (warnings.DOUBTFUL_ROWS, False)):
        if lines := [f"line {row.line}" for row in rows if row.withdrawal and row.withdrawal.of_whole_row == is_whole]:
            more = [f"{len(lines) - _LINES_NAMED:,} more"] if lines[_LINES_NAMED:] else []
            working.warn(kind, lines=lines[:_LINES_NAMED] + more)


def _find_approval(rows: list[Row]) -> tuple[int, str] | None:
    """The column and the heading, such as "Valid?", under which "No" withdraws a row."""
    cells = (each for row in rows[:_ROWS_OF_HEADINGS] for each in enumerate(row.cells))
    return next(((column, cell) for column, cell in cells if _APPROVAL.fullmatch(cell)), None)


def _is_struck(row: Row) -> bool:
    standing = [cell for cell in row.cells if cell and not isinstance(cell, StruckThrough)]
    struck = [cell.written for cell in row.cells if isinstance(cell, StruckThrough)]
    return not standing or (
        any(cell[:1].isdigit() for cell in struck) and not any(cell[:1].isdigit() for cell in standing)
    )
