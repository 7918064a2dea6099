"""Rows of text cells, and the numbers that people write in them."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from app.files.text import FULL_WIDTH

DecimalMark = Literal[".", ","]
Layout = Literal["plain", "turned", "one test to a row", "side by side", "months across", "form"]


class StoredNumber(str):
    """The text of a cell that a workbook holds as a number: its point is always a decimal point."""

    __slots__ = ()

    @classmethod
    def of(cls, value: float, suffix: str = "") -> "StoredNumber":
        """Write a workbook's number, followed by the percent sign or the unit that its format shows."""
        return cls(f"{value:.15g}{suffix}")

    def split_unit(self) -> tuple["StoredNumber", str]:
        """Return the number, and the unit that its format shows."""
        number, _, unit = self.partition(" ")
        return StoredNumber(number), unit


class Unreadable(str):
    """A workbook's cell that has no value to trust. Its text says why, and `parse_number` raises that."""

    __slots__ = ()


class StruckThrough(Unreadable):
    """A cell that is struck through. `written` is what it holds."""

    written: str

    @classmethod
    def of(cls, written: str) -> "StruckThrough":
        """Mark a cell's text or number as struck through."""
        cell = cls(f"'{written[:40]}' is struck through. Clear the cell, or type its value again.")
        cell.written = written
        return cell


class Colour(NamedTuple):
    """The colour of a cell's text or of its fill, such as "red text"."""

    name: str
    part: str
    rgb: tuple[int, ...]
    is_pale: bool

    def __str__(self) -> str:
        return f"{self.name} {self.part}"


class Address(NamedTuple):
    """Where a cell stands in the file: its line, and its column counted from 0."""

    line: int
    column: int


class Withdrawal(NamedTuple):
    """What marks a row as not to be used. `column` holds the words; if not `of_whole_row`, they may mean one test."""

    words: str
    column: int | None = None
    of_whole_row: bool = True


NOT_CALCULATED = Unreadable("The cell's formula was never calculated. Recalculate the workbook and save it again.")
TWO_VALUES = Unreadable("The cell holds two different values. Type it again.")
_NO_COLOURS: Mapping[int, tuple[Colour, ...]] = {}


@dataclass(frozen=True, slots=True)
class Row:
    """`line` is the number that an editor or a spreadsheet shows. Cells are trimmed; empty ones at the end dropped."""

    line: int
    cells: tuple[str, ...]
    # The count of cells as written, empty ones included.
    width: int = field(default=0, compare=False)
    hidden: bool = field(default=False, compare=False)
    withdrawal: Withdrawal | None = field(default=None, compare=False)
    # For a row that was put together from other cells: where each of its own came from, by column.
    origins: Mapping[int, Address] | None = field(default=None, compare=False)
    # By column. In a plain table, only those that may withdraw a value.
    colours: Mapping[int, tuple[Colour, ...]] = field(default_factory=lambda: _NO_COLOURS, compare=False)

    def with_cell(self, column: int, text: str) -> "Row":
        """Return the row with one cell replaced. The new cell has no colour."""
        cells = (*map(self.cell, range(column)), text, *self.cells[column + 1 :])
        return replace(self, cells=cells, colours={at: own for at, own in self.colours.items() if at != column})

    def cell(self, column: int) -> str:
        """Return a cell's text, which is empty past the row's end."""
        return self.cells[column] if column < len(self.cells) else ""

    def address(self, column: int) -> Address | None:
        """Return where a cell stands in the file; None for one that a put-together row never had."""
        return Address(self.line, column) if self.origins is None else self.origins.get(column)

    def source_line(self, column: int) -> int:
        """Return the line of the file on which a cell stands."""
        return self.origins[column].line if self.origins and column in self.origins else self.line


@dataclass(frozen=True)
class Sheet:
    """Only rows that hold something. The one sheet of a text file has no name."""

    name: str
    rows: list[Row]
    hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    # The lines with a formula whose stored value may be out of date.
    stale_lines: frozenset[int] = frozenset()
    # How the file laid it out, before `read_plain_table` made it plain.
    layout: Layout = "plain"
    # The titles and notes that were set aside in making it plain.
    notes: tuple[Row, ...] = ()
    # The colours that its workbook says are withdrawn, as "red", "red text" or "fill".
    legend: frozenset[str] = frozenset()

    @cached_property
    def decimal(self) -> DecimalMark | None:
        """The decimal mark that the sheet's own numbers show, if they agree on one."""
        return decimal_mark(cell for row in self.rows for cell in row.cells)


def column_letter(index: int) -> str:
    """Name a column as a spreadsheet does: 0 is A, and 26 is AA."""
    letters, number = "", index + 1
    while number:
        number, place = divmod(number - 1, 26)
        letters = chr(ord("A") + place) + letters
    return letters


def trimmed_row(
    line: int, cells: Iterable[str], hidden: bool = False, colours: Mapping[int, tuple[Colour, ...]] = _NO_COLOURS
) -> Row:
    """Make a row, without the spaces around its cells or the empty cells at its end."""
    kept = [_tidy_spaces(cell) if type(cell) is str else cell for cell in cells]
    width = len(kept)
    while kept and not kept[-1]:
        kept.pop()
    return Row(line, tuple(kept), width, hidden, colours=colours)


def _tidy_spaces(cell: str) -> str:
    """No-break spaces would hide a pasted note's words. A name such as "Lot 12" is a key, and stays as written."""
    cell = cell.strip().strip("\ufeff\u200b")
    if "\xa0" in cell and not (len(cell.split(maxsplit=2)) == 2 and cell[-1].isdigit()):
        return cell.replace("\xa0", " ")
    return cell


class AmbiguousNumberError(ValueError):
    """Text such as "1,250", where nothing says whether the comma is a decimal mark."""


_LONGEST_NUMBER = 40
_PLAIN = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,15})?")
_EXPONENT = r"(?:[eE][+-]?\d+)?"
_WRITTEN_WITH = {
    ".": re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[, ']\d{{3}})+)(?:\.\d*)?|\.\d+){_EXPONENT}"),
    ",": re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[. ']\d{{3}})+)(?:,\d+)?|,\d+){_EXPONENT}"),
}
_TYPOGRAPHY = FULL_WIDTH | str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """The finite number in a cell, or a `ValueError` whose message can be shown to the caller.

    "2,5", "1,250.5" and "1.250,5" can be read only one way. "1,250" follows `decimal`, and without it raises
    `AmbiguousNumberError`. "1.250" is one and a quarter unless `decimal` is a comma.
    """
    if decimal != "," and _PLAIN.fullmatch(text):
        return float(text)
    if isinstance(text, Unreadable):
        raise ValueError(str(text))
    readings = _read_by_each_decimal_mark(text)
    if not readings:
        raise ValueError(f"'{text[:_LONGEST_NUMBER]}' is not a number.")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal is None and "," in text:
        # A thousands separator here would only repeat the doubt.
        raise AmbiguousNumberError(f"'{text}' could be {readings[',']:g} or {readings['.']:g}.")
    return readings[decimal or "."]


_FOOTNOTE = r"[*†‡§]{1,3}|⁽?[¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ]⁾?"
# The power of a unit, as in kg/m³, is no footnote.
_POWER = r"(?:(?<=m)|(?<=ft)|(?<=in))[²³]"
_FOOTNOTE_IN_HEADING = re.compile(rf"(?<=\S)(?!{_POWER})\s*({_FOOTNOTE}|\([1-9]\))(?=\s*(?:$|[(\[,]))")
_FOOTNOTE_IN_CELL = re.compile(rf"(?<=\S)\s*({_FOOTNOTE}|\([1-9a-d]\)|\[[1-9a-d]\])$")


def without_footnote(text: str, in_heading: bool = False) -> tuple[str, str]:
    """The text, and the mark that followed it: 66* gives "66" and "*". The caller must say that it had one."""
    pattern = _FOOTNOTE_IN_HEADING if in_heading else _FOOTNOTE_IN_CELL
    mark = pattern.search(text) if type(text) is str and len(text) <= 300 else None
    return (text[: mark.start()] + text[mark.end() :], mark[1]) if mark else (text, "")


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The mark that the cells' unambiguous numbers use; None where they show neither, or both."""
    marks: set[DecimalMark] = set()
    for cell in cells:
        if len(cell) <= _LONGEST_NUMBER and ("," in cell or "." in cell) and type(cell) is not StoredNumber:
            readings = _read_by_each_decimal_mark(cell.rstrip("% "))
            if len(readings) == 1:
                marks.update(readings)
    return marks.pop() if len(marks) == 1 else None


def _read_by_each_decimal_mark(text: str) -> dict[DecimalMark, float]:
    """The text's value under each decimal mark that fits it."""
    if len(text) > _LONGEST_NUMBER:
        return {}
    marks: tuple[DecimalMark, ...] = (".",) if type(text) is StoredNumber else (".", ",")
    # A leading apostrophe is how a spreadsheet is told to keep a number as text.
    plain = text.translate(_TYPOGRAPHY).strip().removeprefix("'")
    values = {mark: float(plain.translate(_TO_PLAIN[mark])) for mark in marks if _WRITTEN_WITH[mark].fullmatch(plain)}
    return {mark: value for mark, value in values.items() if math.isfinite(value)}
