"""XLSX: a sheet for each section. A number is stored unrounded and shown rounded; text is never a formula."""

import io
import math
from typing import Any

import xlsxwriter

from app.core.display.tables import Cell, Table
from app.report.document import Banner, Block, Figure, Form, Items, Paragraph, Report
from app.report.figures.canvas import render_figure
from app.report.layout import numeric_columns, wrapped_lines

_NARROWEST, _WIDEST, _PROSE_WIDTH = 14, 56, 110  # characters
_ROW_POINTS, _TALLEST_ROW = 15, 409
_INK = "#1D3A4F"


def write(report: Report) -> bytes:
    """Return a report as the bytes of an XLSX file, with a sheet for each section."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": report.project, "author": report.firm or "Claymound"})
        styles = _Styles(workbook)
        _Sheet(styles, report, "Summary", report.summary).write(report.title, with_firm=True)
        for section in report.sections:
            _Sheet(styles, report, section.title, section.blocks).write(section.title)
    return content.getvalue()


class _Styles:
    def __init__(self, workbook: Any) -> None:
        self.workbook, self._made = workbook, dict[tuple[tuple[str, Any], ...], Any]()

    def __call__(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._made:
            self._made[key] = self.workbook.add_format({"valign": "top", "text_wrap": True, **properties})
        return self._made[key]


def _number_format(shown: str) -> str:
    """The one that shows the same digits as the printed report."""
    digits, _, exponent = shown.partition("e")
    decimals = len(digits.partition(".")[2])
    return (
        ("#,##0" if "," in digits else "0") + (f".{'0' * decimals}" if decimals else "") + ("E+00" if exponent else "")
    )


def _widths(blocks: list[Block]) -> list[float]:
    widths: list[float] = [_NARROWEST] * 2
    for table in (block for block in blocks if isinstance(block, Table) and block.columns):
        widths += [_NARROWEST] * (len(table.columns) - len(widths))
        for at, cells in enumerate(zip(*table.rows, strict=True)):
            longest = max(map(len, [*table.columns[at].split(), *(cell.text for cell in cells)]))
            widths[at] = max(widths[at], min(longest + 3, _WIDEST))
    widths[0] = max(widths[0], 26 * any(isinstance(block, Form) for block in blocks))
    widths[-1] += max(_PROSE_WIDTH - sum(widths), 0) if len(widths) == 2 else 0
    return widths + [_NARROWEST] * math.ceil((_PROSE_WIDTH - sum(widths)) / _NARROWEST)


class _Sheet:
    def __init__(self, styles: _Styles, report: Report, name: str, blocks: list[Block]) -> None:
        self.style, self.report, self.blocks = styles, report, blocks
        self.sheet, self.widths, self.row = styles.workbook.add_worksheet(name), _widths(blocks), 0

    def write(self, title: str, with_firm: bool = False) -> None:
        for at, width in enumerate(self.widths):
            self.sheet.set_column(at, at, width)
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.set_paper(9 if self.report.units == "si" else 1)
        self.sheet.fit_to_pages(1, 0)
        if with_firm and (logo := self.report.logo):
            # Its pixels are taken as a 96th of an inch.
            scale = 96 * logo.inches[0] / logo.pixels[0]
            self._image(logo.png, logo.inches[1], {"x_scale": scale, "y_scale": scale, "description": "Logo"})
        if with_firm and self.report.firm:
            self._across(self.report.firm, bold=True)
        self._across(title, bold=True, font_size=14, font_color=_INK)
        self.sheet.set_row(self.row - 1, 22)
        for block in self.blocks:
            self.row += 1
            self._block(block)

    def _block(self, block: Block) -> None:
        match block:
            case Paragraph(text, strong):
                self._across(text, bold=strong)
            case Banner(headline, text):
                self._across(headline, bold=True, font_color=f"#{block.color}")
                self._across(text)
            case Items(caption, items):
                self._caption(caption)
                for number, item in enumerate(items, 1):
                    self._across(f"{number}. {item}")
            case Figure(title, note, height):
                self._caption(title)
                self._image(render_figure(block, self.report.units, "png"), height, {"description": f"{title}. {note}"})
            case Form(boxes, caption):
                self._caption(caption)
                for name, lines in boxes.items():
                    self._text(0, name, self.style(border=1))
                    self._across("\n" * (lines - 1), first=1, border=1)
            case Table():
                self._table(block)

    def _table(self, table: Table) -> None:
        self._caption(table.caption)
        rule = {"bottom": 1, "bottom_color": "#C8C8C8"}
        if table.columns:
            sides = ["right" if numeric else "left" for numeric in numeric_columns(table)]
            self._cells([Cell(title, strong=True) for title in table.columns], sides, bg_color="#EEF2F5", **rule)
            for cells in table.rows:
                self._cells(cells, sides, **rule)
        else:
            for name, value in table.rows:
                self._text(0, name.text, self.style(bg_color="#EEF2F5", **rule))
                self._across(value.text, first=1, bold=value.strong, **rule)
        if table.note:
            self._across(table.note, font_color="#555555")

    def _cells(self, cells: list[Cell], sides: list[str], **look: Any) -> None:
        for at, cell in enumerate(cells):
            own = {"bold": cell.strong, "align": sides[at], "indent": int(at > 0 and sides[at] == "left"), **look}
            if cell.number is None:
                self._text(at, cell.text, self.style(**own))
            else:
                style = self.style(num_format=_number_format(cell.text), **own)
                self.sheet.write_number(self.row, at, cell.number, style)
        self._end_row(max(wrapped_lines(cell.text, width - 2) for cell, width in zip(cells, self.widths, strict=False)))

    def _end_row(self, lines: int) -> None:
        """Not every program grows a row to fit its text, and none does for merged cells."""
        if lines > 1:
            self.sheet.set_row(self.row, min(_ROW_POINTS * lines, _TALLEST_ROW))
        self.row += 1

    def _caption(self, text: str) -> None:
        if text:
            self._across(text, bold=True, font_color=_INK)

    def _across(self, text: str, first: int = 0, **look: Any) -> None:
        style, last = self.style(**look), len(self.widths) - 1
        if first < last:
            self.sheet.merge_range(self.row, first, self.row, last, "", style)
        self._text(first, text.strip("\n") and text, style)
        self._end_row(wrapped_lines(text, 1.1 * sum(self.widths[first:])))

    def _text(self, column: int, text: str, style: Any) -> None:
        if not text:
            self.sheet.write_blank(self.row, column, None, style)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own rich-text XML, and write it unescaped.
            self.sheet.write_rich_string(self.row, column, text[:1], text[1:2], text[2:], style)
        else:
            self.sheet.write_string(self.row, column, text, style)

    def _image(self, png: bytes, inches: float, options: dict[str, Any]) -> None:
        self.sheet.insert_image(self.row, 0, "image.png", {"image_data": io.BytesIO(png), **options})
        self.row += math.ceil(inches * 72 / _ROW_POINTS)
