"""The form that every reader gives its file."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from app.files.cells import DecimalMark, Row, column_letter
from app.lab.columns.headings import USUAL

MAX_TABLES = 5_000
MAX_COLUMNS = 1_000


@dataclass
class LabColumn:
    """A reader proposes `field` and `unit`; `ColumnSettler` decides, and says why in `note`."""

    index: int
    heading: str
    field: str | None = None
    unit: str | None = None
    rank: int = USUAL
    size: float | None = None
    # The load in psf that a heading of swells names.
    load: float | None = None
    # The limits that one cell holds, in order.
    order: tuple[str, ...] = ()
    # A by-product of another test, such as an oedometer specimen's water content. The test proper wins over it.
    secondary: bool = False
    # What an unread column might hold, and the words of its heading that are not accounted for.
    resembles: str | None = None
    unknown: str = ""
    # A word such as "optimum" shows that it is not what it resembles.
    ruled_out: bool = False
    # The unit that the format's standard prescribes, for a file that states none.
    standard_unit: str | None = None
    unit_stated: bool = True
    # Its cells hold results with their own labels, such as "LL=61, PI=39".
    holds_remarks: bool = False
    # -1 where swell is written as a negative number; None where nothing says.
    swell_sign: int | None = None
    # "first" or "among": where the caller says that a name stands in its rows.
    names_stand: str = ""
    note: str = ""

    @property
    def letter(self) -> str:
        """The column's letter, as a spreadsheet shows it."""
        return column_letter(self.index)


@dataclass
class LabTable:
    """A sheet is typed by people and read leniently. The other roles are those of AGS groups and DIGGS elements."""

    name: str
    role: Literal["sheet", "tests", "samples", "log"]
    columns: list[LabColumn]
    rows: list[Row] = field(default_factory=list)
    heading_line: int = 0
    decimal: DecimalMark | None = None
    # The borehole that a title above the headings names; and those that titles among the rows name, by line.
    borehole: str = ""
    sections: dict[int, str] = field(default_factory=dict)
    corrected_lines: set[int] = field(default_factory=set)
    # It describes the ground, and has no results.
    is_log: bool = False
    # Its titles, its notes and its rows of test methods.
    notes: list[Row] = field(default_factory=list)
    # A sheet's columns of borings and lots, whose names carry down. A sheet of lots takes its own out of `columns`.
    name_columns: list[LabColumn] = field(default_factory=list)

    def reads(self, *fields: str) -> bool:
        """Tell whether any column is read as one of these fields."""
        return any(column.field in fields for column in self.columns)

    def spot(
        self, row: Row, column: LabColumn | None, borehole: str | None = None, depth: float | None = None
    ) -> "Spot":
        """Return the place of a row, or of one of its cells."""
        address = row.address(column.index) if column else None
        if address is None:
            return Spot(self.name, row.line, column, borehole, depth)
        return Spot(self.name, address.line, column, borehole, depth, f"{column_letter(address.column)}{address.line}")

    def heading_spot(self, column: LabColumn) -> "Spot":
        """Return the place of a column's heading."""
        return Spot(self.name, self.heading_line, column)


class Spot(NamedTuple):
    """A place in the file: a row, or one cell; and the boring and the depth in feet that it is of, if known."""

    table: str = ""
    line: int | None = None
    column: LabColumn | None = None
    borehole: str | None = None
    depth: float | None = None
    # The cell's own name in the file, such as D7, where it has one.
    cell: str | None = None

    def __str__(self) -> str:
        row = place(self.table, self.line) if self.line else self.table
        return f"{row}, {self.column.heading or f'column {self.column.letter}'}" if self.column else row


def place(table: str, line: int) -> str:
    """Name a line of a table, as "Lab line 7"."""
    return f"{table} line {line}".strip()


def short(text: str, length: int = 60) -> str:
    """Text from the file, cut to fit in a message."""
    return text if len(text) <= length else text[: length - 1] + "…"
