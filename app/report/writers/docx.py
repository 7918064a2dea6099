"""DOCX in named styles, so that what is pasted into a firm's own report can take on that report's look."""

import io
import re
from typing import Any
from xml.sax.saxutils import escape

import docx
import numpy as np
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Length, Mm, Pt, RGBColor

from app.core.display.tables import Cell, Table
from app.report.document import Banner, Block, Figure, Form, Items, Paragraph, Report, Section
from app.report.figures.canvas import render_figure
from app.report.layout import (
    CAPITAL_HEIGHT,
    column_shares,
    figure_inches,
    is_short,
    number_sections,
    numeric_columns,
    text_width,
)
from app.report.notation import SUBSCRIPTED, SUBSCRIPTED_IN_WORKING, bind_units, split_at_breaks
from app.report.writers.word_math import equation_xml

_INK, _GREY, _ALARM = map(RGBColor.from_string, ("1D3A4F", "555555", "A4262C"))
_RULE, _FRAME = 'w:sz="4" w:color="C8C8C8"', 'w:sz="12" w:color="1D3A4F"'
_MARGIN = Inches(0.75)
_PAPER = {"us": (Inches(8.5), Inches(11)), "si": (Mm(210), Mm(297))}
_FOOTER = "Computed by Claymound. Not for construction until a licensed engineer has reviewed it. Page "
# In points, and in twips.
_TABLE_SIZE, _KEY_SIZE = 8, 13
_CELL_MARGIN, _INDENT = 60, 100
_LONGEST_UNBROKEN = 14
# Type size, space before and space after in points, and color.
_STYLES = {
    "Normal": (9.5, 0, 5, None),
    "Title": (17, 0, 6, _INK),
    "Heading 1": (12.5, 14, 4, _INK),
    "Caption": (9.5, 8, 2, _INK),
    "Footer": (8, 0, 0, _GREY),
    "Table Text": (_TABLE_SIZE, 0, 0, None),
    "Table Note": (8, 3, 4, _GREY),
    "Numbered Item": (8, 0, 1.5, None),
    "Verdict": (12.5, 8, 2, None),
    "Contents Heading": (12.5, 0, 6, _INK),
    "toc 1": (9.5, 0, 4, None),
}


def write(report: Report) -> bytes:
    """Return a report as the bytes of a DOCX file."""
    writer = _Writer(report)
    writer.head()
    for block in report.summary:
        writer.add(block)
    if sections := number_sections(report):
        writer.contents(sections)
    for number, section in enumerate(sections):
        writer.heading(number, section)
        for block in section.blocks:
            writer.add(block)
    content = io.BytesIO()
    writer.document.save(content)
    return content.getvalue()


class _Writer:
    def __init__(self, report: Report) -> None:
        self.report, self.document = report, docx.Document()
        self.width = Length(_PAPER[report.units][0] - 2 * _MARGIN)
        self._set_styles()
        self._set_page()

    def _set_styles(self) -> None:
        styles = self.document.styles
        for name, (size, before, after, color) in _STYLES.items():
            style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            style.font.name, style.font.size, style.font.color.rgb = "Calibri", Pt(size), color
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
        for name in ("Caption", "Verdict", "Contents Heading"):
            styles[name].font.bold = styles[name].paragraph_format.keep_with_next = True
        styles["toc 1"].paragraph_format.tab_stops.add_tab_stop(self.width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        hanging = styles["Numbered Item"].paragraph_format
        hanging.left_indent, hanging.first_line_indent = Pt(16), Pt(-16)

    def _set_page(self) -> None:
        page, about = self.document.sections[0], self.document.core_properties
        page.page_width, page.page_height = _PAPER[self.report.units]
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
        footer = page.footer.paragraphs[0]
        footer.add_run(_FOOTER)
        footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE">{_run_xml("1")}</w:fldSimple>'))
        about.title, about.author, about.comments = self.report.project, self.report.firm or "Claymound", ""

    def head(self) -> None:
        if self.report.firm or self.report.logo:
            line = self.document.add_paragraph()
            if logo := self.report.logo:
                line.add_run().add_picture(io.BytesIO(logo.png), *map(Inches, logo.inches))
                line.add_run("   ")
            name = line.add_run(self.report.firm)
            name.bold, name.font.size = True, Pt(12)
        self.document.add_paragraph(self.report.title, "Title")

    def contents(self, sections: list[Section]) -> None:
        """Only a word processor knows the pages. LibreOffice fills them in on opening, and Word asks first."""
        self.document.add_paragraph("Contents", "Contents Heading").paragraph_format.page_break_before = True
        for number, section in enumerate(sections):
            page = _field_xml(f"PAGEREF _Section{number} \\h")
            self._paragraph(_run_xml(f"{section.title}\t") + page, "toc 1")

    def heading(self, number: int, section: Section) -> None:
        start, end = (
            f'<w:bookmarkStart w:id="{number}" w:name="_Section{number}"/>',
            f'<w:bookmarkEnd w:id="{number}"/>',
        )
        heading = self._paragraph(start + _run_xml(section.title) + end, "Heading 1")
        heading.paragraph_format.page_break_before = section.new_page

    def add(self, block: Block) -> None:
        match block:
            case Paragraph(text, strong):
                self._paragraph(_run_xml(text, strong))
            case Banner(headline, text):
                self.document.add_paragraph(headline, "Verdict").runs[0].font.color.rgb = RGBColor.from_string(
                    block.color
                )
                self._paragraph(_run_xml(text))
            case Items(caption, items, grave):
                self._caption(caption, _ALARM if grave else None)
                for number, item in enumerate(items, 1):
                    paragraph = self._paragraph(_run_xml(f"{number}.\t{item}"), "Numbered Item")
                    paragraph.paragraph_format.keep_with_next = block.with_next or None
            case Figure(title, note):
                self._caption(title)
                image = io.BytesIO(render_figure(block, self.report.units, "png"))
                picture = self.document.add_picture(image, Inches(figure_inches(block, self.report.units)))
                picture._inline.docPr.set("descr", f"{title}. {note}")
                # LibreOffice would otherwise push it into the margin.
                picture._inline.attrib.update({"distL": "0", "distR": "0"})
            case Form(boxes, caption):
                self._caption(caption)
                self._form(boxes)
            case Table(caption, note=note):
                self._caption(caption)
                self._table(block)
                if note:
                    self._paragraph(_run_xml(note), "Table Note")

    def _paragraph(self, runs: str, style: str | None = None) -> Any:
        paragraph = self.document.add_paragraph(style=style)
        paragraph._p.extend(parse_xml(f"<w:p {nsdecls('w')}>{runs}</w:p>"))
        return paragraph

    def _caption(self, text: str, color: RGBColor | None = None) -> None:
        for run in self._paragraph(_run_xml(text), "Caption").runs if text else ():
            run.font.color.rgb = color

    def _form(self, boxes: dict[str, int]) -> None:
        *lines, (seal, _) = boxes.items()
        table = self.document.add_table(len(lines), 2, "Table Grid")
        for row, (label, height) in zip(table.rows, lines, strict=True):
            row.height, row.cells[0].text = Pt(14 * height), label
        table.cell(0, 1).merge(table.cell(len(lines) - 1, 1)).text = seal
        for number, row in enumerate(table.rows, 1):
            for paragraph in (each for cell in row.cells for each in cell.paragraphs):
                paragraph.style, paragraph.paragraph_format.keep_with_next = "Table Text", number < len(lines)

    def _table(self, table: Table) -> None:
        """Written as XML, since python-docx takes seconds to fill a long table cell by cell."""
        widths, size = fit_columns(table, self.width.twips)
        right, short, last = numeric_columns(table), is_short(table), len(table.rows) - 1

        def row(cells: list[Cell], heading: bool, keep: bool) -> str:
            written = (
                _cell_xml(
                    cell,
                    widths[at],
                    right[at],
                    heading or (at == 0 and not table.columns),
                    keep,
                    _KEY_SIZE if table.key and not heading and cell.strong else size,
                    table.key and not heading,
                    at > 0 and right[at - 1] and not right[at] and size == _TABLE_SIZE,
                )
                for at, cell in enumerate(cells)
            )
            return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * heading}</w:trPr>{''.join(written)}</w:tr>"

        rows = [row([Cell(title, strong=True) for title in table.columns], True, True)] if table.columns else []
        rows += [
            row(cells, False, short and (number < last or bool(table.note))) for number, cells in enumerate(table.rows)
        ]
        edges = (
            dict.fromkeys(("top", "left", "bottom", "right"), _FRAME) if table.key else {"top": _RULE, "bottom": _RULE}
        )
        rules = "".join(f'<w:{side} w:val="single" {line}/>' for side, line in (edges | {"insideH": _RULE}).items())
        sides = (("top", 20), ("left", _CELL_MARGIN), ("bottom", 20), ("right", _CELL_MARGIN))
        margins = "".join(f'<w:{side} w:w="{twips}" w:type="dxa"/>' for side, twips in sides)
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        xml = (
            f'<w:tbl {nsdecls("w", "m")}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblBorders>{rules}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
            f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
        )
        # The body ends with the page's settings.
        self.document.element.body[-1].addprevious(parse_xml(xml))


def fit_columns(table: Table, page_width: int) -> tuple[list[int], float]:
    """Return each column's width in twips, and the type size in points, such that no number or short word is broken.

    A reader without our font gets another, so the widths allow for the widest in common use. Crowded tables are set
    smaller.
    """
    wanted = np.array(column_shares(table)) * page_width
    headings = table.columns or [""] * len(wanted)
    right = numeric_columns(table)
    for size in (_TABLE_SIZE, 7, 6, 5):
        least = np.array(
            [
                max(
                    _longest_word(heading, size, True),
                    *(
                        _longest_word(cell.text, _KEY_SIZE if table.key and cell.strong else size, cell.strong)
                        for cell in set(cells)
                        if not cell.equation
                    ),
                    0,
                )
                + 2 * _CELL_MARGIN
                + (_INDENT if at and right[at - 1] and not right[at] and size == _TABLE_SIZE else 0)
                for at, (heading, cells) in enumerate(zip(headings, zip(*table.rows, strict=True), strict=True))
            ]
        )
        if least.sum() <= page_width:
            break
    spare = np.maximum(wanted - least, 0) + 1
    widths = least + (page_width - least.sum()) * spare / spare.sum() if least.sum() <= page_width else least
    return np.ceil(widths * page_width / widths.sum()).astype(int).tolist(), size


def _longest_word(text: str, size: float, bold: bool) -> float:
    """In twips. A word too long to be a number or a heading may break."""
    ems = max((text_width(word[:_LONGEST_UNBROKEN]) for word in split_at_breaks(text)), default=0) * CAPITAL_HEIGHT
    return 20 * size * ems * (1.15 if bold else 1.02)


def _cell_xml(
    cell: Cell, width: int, right: bool, shaded: bool, keep: bool, size: float, key: bool, clear: bool
) -> str:
    """If `clear`, the text is indented from the number on its left."""
    shading = '<w:shd w:val="clear" w:color="auto" w:fill="EEF2F5"/>' * shaded
    look = '<w:pStyle w:val="TableText"/>' + "<w:keepNext/>" * keep + f'<w:ind w:left="{_INDENT}"/>' * clear
    look += '<w:jc w:val="right"/>' * right
    lines = [_run_xml(cell.text, cell.strong, None if size == _TABLE_SIZE else size)]
    if cell.equation:
        lines = [equation_xml(cell.equation), _run_xml(cell.below_equation, symbols=SUBSCRIPTED_IN_WORKING)]
    paragraphs = "".join(f"<w:p><w:pPr>{look}</w:pPr>{line}</w:p>" for line in lines)
    middle = '<w:vAlign w:val="center"/>' * key
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shading}{middle}</w:tcPr>{paragraphs}</w:tc>'


def _run_xml(text: str, bold: bool = False, size: float | None = None, symbols: str = SUBSCRIPTED) -> str:
    """A symbol's underscore stays as hidden text, so that the words read the same to a program."""

    sized = f'<w:sz w:val="{round(2 * size)}"/>' if size else ""

    def run(words: str, look: str = "", hidden: bool = False) -> str:
        start, properties = '<w:t xml:space="preserve">', "<w:b/>" * bold + (look if hidden else sized + look)
        body = escape(words, {"\n": f"</w:t><w:br/>{start}", "\t": f"</w:t><w:tab/>{start}"})
        return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' * bool(properties)}{start}{body}</w:t></w:r>"

    def subscripted(symbol: str) -> str:
        letter, index = symbol.split("_")
        return run(letter) + run("_", "<w:vanish/>", hidden=True) + run(index, '<w:vertAlign w:val="subscript"/>')

    parts = re.split(f"({symbols})", bind_units(text))
    return "".join(subscripted(part) if at % 2 else run(part) for at, part in enumerate(parts))


def _field_xml(instruction: str) -> str:
    return f'<w:fldSimple w:instr="{instruction}" w:dirty="true">{_run_xml("")}</w:fldSimple>'
