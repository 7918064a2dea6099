"""CSV and TSV: finding the separator, and splitting lines so that a stray quote costs no row."""

import csv
import re
from collections.abc import Iterator

from app.files.cells import Row, trimmed_row
from app.files.limits import MAX_CELLS, MAX_ROWS, Tally, check_limit
from app.files.text import split_lines

_SEPARATORS = "\t;|,"
_HINT = re.compile(r'"?sep=([^"])"?[,;\t]*', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_LINES_SAMPLED = 200
_MOST_LINES_IN_A_ROW = 50


def read_delimited(text: str) -> tuple[list[Row], str]:
    """The rows that are not empty, and the separator."""
    check_limit(max(text.count("\n"), text.count("\r") // 2), 4 * MAX_ROWS, "lines")
    lines = split_lines(text)
    if hint := _HINT.fullmatch(lines[0]):
        separator, lines[0] = hint[1], ""
    else:
        sample = [line[:5000] for line in lines[:_LINES_SAMPLED]]
        separator = max(",\t;|", key=lambda candidate: _clean_cells(sample, candidate))
    check_limit(text.count(separator), 2 * MAX_CELLS, "separators")
    rows, tally = [], Tally()
    for line, cells in _split_records(lines, separator):
        row = trimmed_row(line, cells)
        if row.cells:
            tally.add_row(len(row.cells))
            rows.append(row)
    return rows, separator


def _clean_cells(lines: list[str], separator: str) -> int:
    """The right separator leaves the most cells that hold no other separator, and the fewest that do."""
    return sum(
        -1 if any(other in _DECIMAL_COMMA.sub("", cell) for other in _SEPARATORS if other != separator) else 2
        for _, cells in _split_records(lines, separator)
        if len(cells) > 1
        for cell in cells
    )


def _split_records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    index = 0
    while index < len(lines):
        line = lines[index]
        cells, used = _quoted_record(lines, index, separator) if '"' in line else (line.split(separator), 1)
        yield index + 1, cells
        index += used


def _quoted_record(lines: list[str], index: int, separator: str) -> tuple[list[str], int]:
    """A well-quoted row may run over several lines. A badly quoted one ends with its own line."""
    following = (lines[at] + "\n" for at in range(index, min(index + _MOST_LINES_IN_A_ROW, len(lines))))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=separator != " ", strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return _all_quoted(lines[index], separator) or _badly_quoted(lines[index], separator), 1
    # An inch mark before a comma, as in "3/8", washed", looks like the end of a cell.
    if f'"{separator} ' in lines[index] and reader.line_num == 1 and any(cell.endswith('"') for cell in cells):
        cells = _all_quoted(lines[index], separator) or cells
    return cells, reader.line_num


def _all_quoted(line: str, separator: str) -> list[str] | None:
    """Where every cell is quoted, as in AGS, only a separator between two quotes ends one."""
    line = line.strip()
    cells = line[1:-1].split(f'"{separator}"')
    if line[0] != '"' or line[-1] != '"' or len(cells) < 2:
        return None
    bare_cell = re.compile(rf'"{re.escape(separator)}(?! )')
    return None if any(bare_cell.search(cell) for cell in cells) else [cell.replace('""', '"') for cell in cells]


def _badly_quoted(line: str, separator: str) -> list[str]:
    """A cell that opens with a quote runs to the next piece that ends with one; failing that, the quote is text."""
    pieces = line.split(separator)
    last_closing = max((at for at, piece in enumerate(pieces) if piece.rstrip().endswith('"')), default=-1)
    cells, start = [], 0
    while start < len(pieces):
        end, opening = start, pieces[start].strip()
        if opening.startswith('"') and start + (opening == '"') <= last_closing:
            end += opening == '"'
            while not pieces[end].rstrip().endswith('"'):
                end += 1
            opening = separator.join(pieces[start : end + 1]).strip()[1:-1].replace('""', '"')
        cells.append(opening)
        start = end + 1
    return cells
