"""How much room things take on a page, judged by counting characters. PDF and DOCX are laid out alike from this."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from string import ascii_uppercase

from app.core.display.tables import Table
from app.core.errors import InputError
from app.core.units import Units
from app.report.document import Banner, Block, Figure, Form, Items, Paragraph, Report, Section

SUMMARY_PAGES = 4
# The height and the width of a page's text, at the size of a table's type.
PAGE_LINES: dict[Units, int] = {"us": 71, "si": 76}
_LINES_PER_INCH = 7.5
# In inches: the width that a figure is drawn at, and that of the text on Letter and on A4.
FIGURE_WIDTH = 6.8
_TEXT_WIDTH: dict[Units, float] = {"us": 7.0, "si": 6.76}
PAGE_CHARACTERS = 146
_ITEM_CHARACTERS = PAGE_CHARACTERS - 12
MOST_PRINTED_ROWS = 1500
_PADDING, _LONGEST_WORD, _LONGEST_LINE = 3, 22, 70
_LABEL_SHARE = 0.14
_SHORT_TABLE = 26

# DejaVu Sans, the font of the figures and the widest that a word processor is likely to put in place of another.
# A capital's height is this share of the type size, and each character's width is in heights of a capital.
CAPITAL_HEIGHT = 0.73
_WIDTHS = {
    **dict.fromkeys(" .,:;'ijlI/", 0.45),
    **dict.fromkeys("-()frt", 0.56),
    **dict.fromkeys('"sczk', 0.76),
    **dict.fromkeys("ABCDGHKNOQRUVXZ", 1.04),
    **dict.fromkeys("#×=+±w", 1.16),
    **dict.fromkeys("mMW%", 1.35),
}


def text_width(text: str) -> float:
    """Estimate the width of one line of text, in heights of a capital."""
    return sum(_WIDTHS.get(character, 0.875) for character in text)


def numeric_columns(table: Table) -> list[bool]:
    """Tell which columns are set flush right: those whose filled cells are mostly numbers."""
    return [
        sum(cell.number is not None for cell in column) >= max(sum(bool(cell.text) for cell in column) / 2, 1)
        for column in zip(*table.rows, strict=True)
    ]


def column_shares(table: Table) -> list[float]:
    """Return each column's share of the page. Each holds its longest word, and long text shares what is left."""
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
    """Tell whether a table is short enough to keep on one page."""
    return not table.may_break and len(table.rows) <= _SHORT_TABLE and estimate_lines(table) <= 1.5 * _SHORT_TABLE


def wrapped_lines(text: str, characters: float) -> int:
    """Estimate how many lines a text takes at so many characters to the line."""
    return sum(max(math.ceil(len(line) / max(characters, 1)), 1) for line in text.split("\n"))


def estimate_lines(block: Block) -> float:
    """Estimate the height of a block, in lines of a table's type."""
    match block:
        case Paragraph(text):
            return 1.1 * wrapped_lines(text, 0.9 * PAGE_CHARACTERS) + 0.5
        case Banner(_, text):
            return 4 + estimate_lines(Paragraph(text))
        case Figure(height=height):
            return 2.5 + _LINES_PER_INCH * height
        case Form(boxes):
            return 2.5 + 1.4 * sum(list(boxes.values())[:-1])
        case Items(_, items):
            return 2 + sum(wrapped_lines(item, _ITEM_CHARACTERS) + 0.2 for item in items)
        case Table(caption, columns, rows, note):
            widths = [share * PAGE_CHARACTERS - _PADDING for share in column_shares(block)]
            texts = [[cell.text for cell in row] for row in rows] + ([columns] if columns else [])
            body = sum(max(map(wrapped_lines, row, widths)) + (1 if block.key else 0.35) for row in texts)
            return body + 1 + bool(caption) * 1.3 + (wrapped_lines(note, PAGE_CHARACTERS) if note else 0)


def figure_inches(figure: Figure, units: Units) -> float:
    """Return the width at which a figure is printed: its true width, or else the text's."""
    return figure.true_width or _TEXT_WIDTH[units]


def estimate_pages(blocks: list[Block], units: Units, taken: float) -> int:
    """Estimate the pages that blocks fill after `taken` lines. Only text and long tables break across pages."""
    pages, room, held = 1, PAGE_LINES[units], 0.0
    for block in blocks:
        lines, held = held + estimate_lines(block), 0
        if isinstance(block, Items) and block.with_next:
            held = lines
            continue
        breaks = isinstance(block, Paragraph | Items) or (isinstance(block, Table) and not is_short(block))
        if taken + lines > room and not breaks:
            pages, taken = pages + 1, 0
        more, taken = divmod(taken + lines, room)
        pages += int(more)
    return pages


def too_long_error() -> InputError:
    """Make the error for a summary that cannot fit its pages."""
    message = f"The critical warnings and names do not fit in {SUMMARY_PAGES} pages. Ask for the full report."
    return InputError("detail", message)


def number_sections(report: Report) -> list[Section]:
    """Return the printed sections, with a number in each title and caption. The working follows, under letters."""
    tables, figures, chapters, letters = count(1), count(1), count(1), iter(ascii_uppercase)

    def captioned(block: Block) -> Block:
        if isinstance(block, Table):
            return replace(block, caption=f"Table {next(tables)}. {block.caption}")
        return replace(block, title=f"Figure {next(figures)}. {block.title}") if isinstance(block, Figure) else block

    sections: list[Section] = []
    for section in printed_sections(report):
        mark = f"Appendix {next(letters)}." if section.is_working else str(next(chapters))
        new_page = section.new_page or mark in ("1", "Appendix A.")
        sections.append(Section(f"{mark} {section.title}", list(map(captioned, section.blocks)), new_page))
    return sections


def printed_sections(report: Report) -> list[Section]:
    """Return the sections less what only a workbook holds."""
    sections = (replace(section, blocks=list(_list_printed_blocks(section.blocks))) for section in report.sections)
    return [section for section in sections if section.blocks]


def _list_printed_blocks(blocks: list[Block]) -> Iterator[Block]:
    for block in blocks:
        if not isinstance(block, Table):
            yield block
        elif not block.workbook_only:
            yield replace(block, rows=block.rows[:MOST_PRINTED_ROWS])
            if len(block.rows) > MOST_PRINTED_ROWS:
                cut = f"That table stops at row {MOST_PRINTED_ROWS:,} of {len(block.rows):,}."
                yield Paragraph(f"{cut} The XLSX report has them all.", strong=True)
