"""XLS, read by xlrd in a process of its own, since a damaged file can make it take any time or memory."""

import contextlib
import io
import json
import subprocess
import sys
from itertools import pairwise
from typing import Any

from app import PACKAGE
from app.core.errors import InputError, TooLargeError
from app.files.cells import Sheet, StoredNumber, StruckThrough, trimmed_row
from app.files.formats.cell_colours import Rgb, name_colours
from app.files.formats.xlsx import RAISED, format_codes, unit_in_format
from app.files.limits import MAX_CELLS, MAX_SHEETS, MAX_UNPACKED_BYTES, Tally, check_limit

_MOST_MEMORY = 2**29
_MOST_SECONDS = 30
# A cell as it travels between the processes: text, a number with its suffix, or either of those under "struck".
_Shown = str | list[Any] | dict[str, Any]


def read_xls(content: bytes) -> list[Sheet]:
    """Read every sheet of an XLS workbook."""
    command = [sys.executable, "-m", __name__]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS, cwd=PACKAGE.parent)
    except subprocess.TimeoutExpired as error:
        raise TooLargeError("file", "The XLS workbook takes too long to read. Save it as XLSX or CSV.") from error
    if done.returncode:
        raise InputError(
            "file",
            "The file cannot be read as an XLS workbook: it is damaged, has a password, is another kind of Office "
            f"file, or holds more than {MAX_CELLS:,} cells. Save it as XLSX or CSV.",
        )
    tally = Tally()
    sheets: list[Sheet] = []
    palette, listed = json.loads(done.stdout)
    colours = [name_colours(*(rgb and tuple(rgb) for rgb in style)) for style in palette]
    for name, hidden, hidden_columns, lines in listed:
        rows = [
            trimmed_row(
                line,
                map(_restore_cell, cells),
                is_hidden,
                {at: colours[n] for at, n in enumerate(styles) if colours[n]},
            )
            for line, is_hidden, cells, styles in lines
        ]
        sheets.append(Sheet(name, [row for row in rows if row.cells], hidden, frozenset(hidden_columns)))
        for row in sheets[-1].rows:
            tally.add_row(len(row.cells), row.cells)
    return sheets


def _restore_cell(shown: _Shown) -> str:
    if isinstance(shown, dict):
        return StruckThrough.of(_restore_cell(shown["struck"]))
    return shown if isinstance(shown, str) else StoredNumber.of(*shown)


def _convert_to_json() -> None:
    """The other process: a workbook on standard input, its sheets as JSON on standard output."""
    import xlrd

    # Windows has no such limit, and macOS may refuse it.
    with contextlib.suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    content = sys.stdin.buffer.read()
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    check_limit(book.nsheets, MAX_SHEETS, "sheets")
    check_limit(sum(sheet.row_len(at) for sheet in book.sheets() for at in range(sheet.nrows)), MAX_CELLS, "cells")
    text = json.dumps([_list_style_colours(book), [_as_lists(sheet) for sheet in book.sheets()]])
    check_limit(len(text), MAX_UNPACKED_BYTES, "bytes unpacked")
    sys.stdout.write(text)


def _list_style_colours(book: Any) -> list[tuple[Rgb | None, Rgb | None]]:
    """The colour of each style's text, and of its fill."""
    fonts = dict(enumerate(font.colour_index for font in book.font_list))
    return [
        (
            book.colour_map.get(fonts.get(style.font_index)),
            book.colour_map.get(style.background.pattern_colour_index) if style.background.fill_pattern else None,
        )
        for style in book.xf_list
    ]


def _as_lists(sheet: Any) -> list[Any]:
    hidden = {at for at, row in sheet.rowinfo_map.items() if row.hidden}
    lines = [
        [
            at + 1,
            at in hidden,
            [_mark_if_struck(sheet, at, column) for column in range(sheet.row_len(at))],
            [sheet.cell_xf_index(at, column) for column in range(sheet.row_len(at))],
        ]
        for at in range(sheet.nrows)
        if sheet.row_len(at)
    ]
    return [sheet.name, bool(sheet.visibility), [at for at, each in sheet.colinfo_map.items() if each.hidden], lines]


def _mark_if_struck(sheet: Any, row: int, column: int) -> _Shown:
    shown, fonts = _read_shown_value(sheet, row, column), sheet.book.font_list
    font = sheet.book.xf_list[sheet.cell_xf_index(row, column)].font_index
    if isinstance(shown, str) and (runs := sheet.rich_text_runlist_map.get((row, column))):
        kept = ""
        for (start, run_font), (end, _) in pairwise([(0, font), *runs, (len(shown), 0)]):
            if not fonts[run_font].struck_out:
                kept += shown[start:end].translate(RAISED) if fonts[run_font].escapement == 1 else shown[start:end]
        return kept if kept.strip() else {"struck": shown}
    return {"struck": shown} if shown and fonts[font].struck_out else shown


def _read_shown_value(sheet: Any, row: int, column: int) -> str | list[Any]:
    import xlrd

    book, cell = sheet.book, sheet.cell(row, column)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return str(moment.isoformat(" ", "seconds")).removesuffix(" 00:00:00")
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        written = (style and style.format_str) or ""
        return [100 * cell.value, "%"] if "%" in format_codes(written) else [cell.value, unit_in_format(written)]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    return str(cell.value).replace("\x00", "")


if __name__ == "__main__":
    _convert_to_json()
