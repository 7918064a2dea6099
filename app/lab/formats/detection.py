"""Recognises a file by its content, and gives its tables."""

import re
from dataclasses import dataclass, replace

from app.core.errors import DoubtChoice, InputError
from app.files.limits import MAX_BYTES, check_limit
from app.files.sheets import Workbook, is_workbook, read_sheets, read_text_sheet
from app.files.text import decode
from app.lab.columns.mapping import CallersMapping
from app.lab.findings import ImportFindings
from app.lab.formats.ags import ags_version, read_ags
from app.lab.formats.diggs import read_diggs
from app.lab.formats.spreadsheet import SheetReader
from app.lab.formats.tables import MAX_TABLES, LabTable, short
from app.lab.models import FileFormat
from app.lab.options import ImportOptions

_MOST_NOTES = 100
# A sheet may start with a heading such as "<2 µm".
_XML = re.compile(r"[\ufeff\s]*<(?:[?!]|[A-Za-z][\w:.-]*(?:\s*/?>|\s+[\w:.-]+\s*=))")


@dataclass(frozen=True)
class FileTables:
    """`holds` says what else is in the file, for when it has no results."""

    format: FileFormat
    tables: list[LabTable]
    holds: str
    encoding: str | None = None
    separator: str | None = None


def read_file(content: bytes, options: ImportOptions, mapping: CallersMapping, findings: ImportFindings) -> FileTables:
    """Recognise a file by its content, and find its tables."""
    check_limit(len(content), MAX_BYTES, "bytes")
    if is_workbook(content):
        return _from_sheets(read_workbook(content, options), options, mapping, findings)
    if options.sheet is not None:
        raise InputError("sheet", "The file is not a workbook, so it has no sheets to choose from.")
    text, encoding = decode(content, options.encoding)
    if _XML.match(text):
        tables, classes = read_diggs(text, options, findings)
        found = FileTables("diggs", tables, f"Its tests measure: {_join_names(classes)}.", encoding)
    elif version := ags_version(text):
        lines = read_text_sheet(text, encoding)
        tables, groups = read_ags(lines.sheets[0].rows, version, findings)
        found = FileTables(version, tables, f"Its groups are: {_join_names(groups)}.", encoding, lines.separator)
    else:
        return _from_sheets(read_text_sheet(text, encoding), options, mapping, findings)
    for table in found.tables:
        for column in table.columns:
            mapping.apply(table.name, column)
    return found


def read_workbook(content: bytes, options: ImportOptions) -> Workbook:
    """Read a workbook or a text sheet, keeping to the caller's sheet and code page."""
    check_limit(len(content), MAX_BYTES, "bytes")
    workbook = read_sheets(content) if is_workbook(content) else read_text_sheet(*decode(content, options.encoding))
    sheets = workbook.sheets
    if options.sheet is not None:
        sheets = [sheet for sheet in sheets if sheet.name.strip().casefold() == options.sheet.strip().casefold()]
        if not sheets:
            names = _join_names([sheet.name for sheet in workbook.sheets])
            choices = [
                DoubtChoice(label=f"Read '{each.name}'", option="sheet", value=each.name) for each in workbook.sheets
            ]
            raise InputError(
                "sheet",
                f"No sheet of that name holds anything. These do: {names}.",
                cause="no_such_sheet",
                choices=choices,
            )
    return replace(workbook, sheets=sheets)


def _from_sheets(
    workbook: Workbook, options: ImportOptions, mapping: CallersMapping, findings: ImportFindings
) -> FileTables:
    reader = SheetReader(mapping, findings, delimited=workbook.separator is not None, options=options)
    tables: list[LabTable] = []
    for sheet in workbook.sheets:
        tables += reader.tables(sheet)
        check_limit(len(tables), MAX_TABLES, "tables")
    for table in tables:
        table.notes += reader.legend[:_MOST_NOTES]
    holds = "It needs a row of headings such as Depth and LL, or to be told what each column holds."
    holds = "Its headings have no results under them." if tables else holds
    return FileTables(workbook.format, tables, holds, workbook.encoding, workbook.separator)


def _join_names(names: list[str]) -> str:
    return short(", ".join(names[:100]), 500) or "none"
