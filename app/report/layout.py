"""How much room things take on a page, judged by counting characters. PDF and DOCX are laid out alike from this."""

import math
from collections.abc import Iterator
from dataclasses import replace

from app.core.units import Units
from app.report.document import Block, Items, Paragraph, Report, Section, Table

# Page one below its title, and the width of the text, at the size of a table's type.
PAGE_LINES: dict[Units, int] = {"us": 64, "si": 69}
PAGE_CHARACTERS = 146
ITEM_CHARACTERS = PAGE_CHARACTERS - 5
MOST_PRINTED_ROWS = 1500
_PADDING, _LONGEST_WORD, _LONGEST_LINE = 3, 22, 70
_LABEL_SHARE = 0.14
_SHORT_TABLE = 26


def numeric_columns(table: Table) -> list[bool]:
    """Those that are set flush right: most of their filled cells are numbers."""
    return [
        sum(cell.number is not None for cell in column) >= max(sum(bool(cell.text) for cell in column) / 2, 1)
        for column in zip(*table.rows, strict=True)
    ]


def column_shares(table: Table) -> list[float]:
    """Of the page's width. Each column holds its longest word, and long text shares what is left."""
    if table.shares:
        return list(table.shares)
    if not table.columns:
        return [_LABEL_SHARE, 1 - _LABEL_SHARE]
    least, wanted = [], []
    for title, cells in zip(table.columns, zip(*table.rows, strict=True), strict=True):
        texts = {cell.text for cell in cells}
        word = max(len(word) for text in (title, *texts) for word in (*text.split(), ""))
        lines = sorted(max(map(len, cell.text.split("\n"))) for cell in cells)
        least.append(1.1 * min(word, _LONGEST_WORD) + _PADDING)
        wanted.append(max(least[-1], min(lines[len(lines) * 9 // 10], _LONGEST_LINE) + _PADDING))
    if sum(wanted) <= PAGE_CHARACTERS:
        least, wanted = (
            wanted,
            [max(want, len(title) + _PADDING) for want, title in zip(wanted, table.columns, strict=True)],
        )
    slack = sum(wanted) - sum(least)
    part = min(max((PAGE_CHARACTERS - sum(least)) / slack, 0), 1) if slack else 0
    widths = [low + part * (high - low) for low, high in zip(least, wanted, strict=True)]
    return [width / sum(widths) for width in widths]


def is_short(table: Table) -> bool:
    """Whether to keep it on one page."""
    return len(table.rows) <= _SHORT_TABLE and lines_of(table) <= 1.5 * _SHORT_TABLE


def wrapped_lines(text: str, characters: float) -> int:
    return sum(max(math.ceil(len(line) / max(characters, 1)), 1) for line in text.split("\n"))


def lines_of(block: Block) -> float:
    match block:
        case Paragraph(text):
            return wrapped_lines(text, PAGE_CHARACTERS) + 0.5
        case Items(_, items):
            return 2 + sum(wrapped_lines(item, ITEM_CHARACTERS) + 0.2 for item in items)
        case Table(caption, columns, rows, note):
            widths = [share * PAGE_CHARACTERS - _PADDING for share in column_shares(block)]
            texts = [[cell.text for cell in row] for row in rows] + [columns] * bool(columns)
            body = sum(max(map(wrapped_lines, row, widths)) + 0.35 for row in texts)
            return body + 1 + bool(caption) * 1.3 + (wrapped_lines(note, PAGE_CHARACTERS) if note else 0)
    raise TypeError("Page one holds no figures.")


def printed(report: Report) -> list[Section]:
    """The sections less what only a workbook holds."""
    sections = (replace(section, blocks=list(_printed(section.blocks))) for section in report.sections)
    return [section for section in sections if section.blocks]


def _printed(blocks: list[Block]) -> Iterator[Block]:
    for block in blocks:
        if not isinstance(block, Table):
            yield block
        elif not block.workbook_only:
            yield replace(block, rows=block.rows[:MOST_PRINTED_ROWS])
            if len(block.rows) > MOST_PRINTED_ROWS:
                cut = f"That table stops at row {MOST_PRINTED_ROWS:,} of {len(block.rows):,}."
                yield Paragraph(f"{cut} The XLSX report has them all.", strong=True)
