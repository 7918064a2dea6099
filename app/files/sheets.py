"""A CSV, TSV, XLSX or XLS file, recognised by its content, as sheets of rows of text.

    sheet = read_sheets(content).sheets[0]
    for row in sheet.rows:
        value = parse_number(row.cell(2), sheet.decimal)  # name `row.line` in any error

A workbook's date is text such as "2024-02-04", and an XLSX percentage such as "45%". Every fault is an `InputError`
on the field `file`. What a reader cannot see in the cells is in `Workbook.doubts()`: add those to the warnings.
"""

import re
from dataclasses import dataclass, replace
from typing import Literal

from app.core.errors import InputError
from app.core.notices import Occurrence
from app.files import warnings
from app.files.cells import Sheet as Sheet
from app.files.cells import column_letter
from app.files.formats.delimited import read_delimited
from app.files.formats.xls import read_xls
from app.files.formats.xlsx import read_xlsx
from app.files.limits import MAX_BYTES, check_limit
from app.files.tables.colours import read_legend
from app.files.text import decode, doubtful_word

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_BINARY = re.compile(r"[\x00-\x08]")


@dataclass(frozen=True)
class Workbook:
    """At least one sheet, and no empty one."""

    format: Literal["csv", "tsv", "xlsx", "xls"]
    sheets: list[Sheet]
    encoding: str | None = None
    separator: str | None = None
    # A word that the guessed encoding may have garbled.
    doubtful_word: str | None = None

    def doubts(self) -> list[Occurrence]:
        """List the warnings for a reader that takes every row of every sheet."""
        found = [warnings.ENCODING_ASSUMED.occurs(word=self.doubtful_word)] if self.doubtful_word else []
        if hidden := [part for sheet in self.sheets for part in _hidden_parts(sheet)]:
            found.append(warnings.HIDDEN_CELLS.occurs(places="; ".join(hidden[:5])))
        if any(sheet.stale_lines for sheet in self.sheets):
            found.append(warnings.FORMULAS_NOT_RECALCULATED.occurs())
        return found


def _hidden_parts(sheet: Sheet) -> list[str]:
    if sheet.hidden:
        return [f"all of {sheet.name}"]
    filled = [at for at in sorted(sheet.hidden_columns)[:50] if any(row.cell(at) for row in sheet.rows)]
    rows = [f"{sheet.name} row {row.line}" for row in sheet.rows if row.hidden]
    return [*rows, *(f"{sheet.name} column {column_letter(at)}" for at in filled)]


def is_workbook(content: bytes) -> bool:
    """Tell an XLSX or XLS file by its first bytes."""
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read_sheets(content: bytes) -> Workbook:
    """Read a workbook, or a CSV or TSV file, into rows of text."""
    check_limit(len(content), MAX_BYTES, "bytes")
    if content.startswith(_ZIP):
        return Workbook("xlsx", _keep_filled_sheets(read_xlsx(content)))
    if content.startswith(_COMPOUND_FILE):
        return Workbook("xls", _keep_filled_sheets(read_xls(content)))
    return read_text_sheet(*decode(content))


def read_text_sheet(text: str, encoding: str) -> Workbook:
    """Read decoded CSV or TSV text as a workbook of one sheet."""
    # DOS ends a file with Ctrl-Z, and some exports pad it with zeros.
    text = text.rstrip("\x1a\x00")
    if text.startswith("%PDF"):
        raise InputError("file", "A PDF cannot be read. Ask for the values as a spreadsheet.")
    if control := _BINARY.search(text):
        line = text.count("\n", 0, control.start()) + 1
        reason = f"line {line} holds the control character 0x{ord(control[0]):02X}"
        raise InputError("file", f"The file is neither plain text nor a workbook: {reason}.")
    rows, separator = read_delimited(text)
    sheets = _keep_filled_sheets([Sheet("", rows)])
    return Workbook("tsv" if separator == "\t" else "csv", sheets, encoding, separator, doubtful_word(text, encoding))


def _keep_filled_sheets(all_sheets: list[Sheet]) -> list[Sheet]:
    sheets = [sheet for sheet in all_sheets if sheet.rows]
    if not sheets:
        raise InputError("file", "The file has no rows.")
    legend = read_legend(sheets)
    return [replace(sheet, legend=legend) for sheet in sheets]
