"""The one table model. A report, a notebook and the terminal all show a `Table`, which holds no markup."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Literal, NamedTuple

from app.core.display.formatting import format_number
from app.core.display.printable import Printable, printable

_MOST_LISTED = 12


class Math(NamedTuple):
    """A piece of a typeset equation.

    A `letter`, `word` or `sign` has only text. The others have only parts, but for a `fence`, which has both.
    """

    kind: Literal["letter", "word", "sign", "row", "fraction", "power", "index", "root", "fence"]
    text: str = ""
    parts: tuple["Math", ...] = ()


class Cell(NamedTuple):
    """`text` is what a reader sees. A number also keeps its unrounded value, for a workbook."""

    text: str
    number: float | None = None
    strong: bool = False
    # Typeset in place of the text's first line, where the format can.
    equation: Math | None = None

    @classmethod
    def from_value(cls, value: object) -> "Cell":
        """Make a cell of any plain value. A float gets four figures, None is blank, and a long list is counted."""
        if isinstance(value, Cell):
            return value
        if isinstance(value, list):
            listed = (cls.from_value(item).text for item in value)
            return cls(", ".join(listed) if len(value) <= _MOST_LISTED else f"{len(value):,} values")
        if isinstance(value, float):
            return cls(format_number(value), value)
        return cls("" if value is None else printable(str(value)), value if type(value) is int else None)

    @property
    def below_equation(self) -> str:
        """The text that the typeset equation does not replace."""
        return self.text.partition("\n")[2]


@dataclass
class Table(Printable):
    """Rows of cells under a caption. Without `columns`, each row is a label and its value."""

    caption: str
    columns: list[str]
    rows: list[list[Cell]]
    note: str = ""
    # Detail that would only lengthen a printed report.
    workbook_only: bool = False
    # Each column's share of the page; judged from the text if left out.
    shares: tuple[float, ...] = ()
    # The one table of the values to design with, which is framed.
    key: bool = False
    # Whether it may run on to another page, even if it is short.
    may_break: bool = False

    @classmethod
    def from_values(
        cls, caption: str, columns: Sequence[str], rows: Iterable[Iterable[object]], note: str = ""
    ) -> "Table":
        """Make a table of plain values or cells, leaving out each column that no row fills."""
        table = cls(caption, list(columns), [[Cell.from_value(value) for value in row] for row in rows], note)
        kept = [at for at in range(len(columns)) if any(row[at].text for row in table.rows)]
        return replace(
            table, columns=[table.columns[at] for at in kept], rows=[[row[at] for at in kept] for row in table.rows]
        )

    def to_lines(self) -> Iterator[str]:
        """Write the table for a terminal: a blank line, the caption, then one line for each row. Nothing if empty."""
        if not self.rows:
            return
        rows = [[" ".join(cell.text.split()) for cell in row] for row in self.rows]
        rows = [self.columns, *rows] if self.columns else rows
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        yield f"\n{self.caption}"
        for row in rows:
            yield "  ".join(text.ljust(width) for text, width in zip(row, widths, strict=True)).rstrip()
        if self.note:
            yield self.note

    def to_html(self) -> str:
        """Write the table for a notebook, with all text escaped. Nothing if empty."""
        if not self.rows:
            return ""
        caption = f'<caption style="text-align:left">{escape(self.caption)}</caption>' if self.caption else ""
        head = "".join(f'<th style="text-align:left">{escape(heading)}</th>' for heading in self.columns)
        body = "".join(f"<tr>{''.join(map(_html_cell, row))}</tr>" for row in self.rows)
        note = f"<p>{escape(self.note)}</p>" if self.note else ""
        return f"<table>{caption}<tr>{head}</tr>{body}</table>{note}"


def _html_cell(cell: Cell) -> str:
    return f'<td style="text-align:left{";font-weight:bold" if cell.strong else ""}">{escape(cell.text)}</td>'
