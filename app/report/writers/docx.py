"""DOCX in named styles, so that what is pasted into a firm's own report can take on that report's look."""

import io
from itertools import count
from xml.sax.saxutils import escape

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Length, Mm, Pt, RGBColor

from app.report.document import Block, Cell, Figure, Form, Items, Paragraph, Report, Table
from app.report.figures.canvas import rendered
from app.report.layout import column_shares, is_short, numeric_columns, printed

_INK, _GREY = RGBColor(0x1D, 0x3A, 0x4F), RGBColor(0x55, 0x55, 0x55)
_MARGIN = Inches(0.75)
_PAPER = {"us": (Inches(8.5), Inches(11)), "si": (Mm(210), Mm(297))}
_FOOTER = "Computed by Claymound. Not for construction until a licensed engineer has reviewed it. Page "
# Type size, space before and space after in points, and color.
_STYLES = {
    "Normal": (9.5, 0, 5, None),
    "Title": (17, 0, 6, _INK),
    "Heading 1": (12.5, 14, 4, _INK),
    "Caption": (9.5, 8, 2, _INK),
    "Footer": (8, 0, 0, _GREY),
    "Table Text": (8, 0, 0, None),
    "Table Note": (8, 3, 4, _GREY),
    "Numbered Item": (8, 0, 1.5, None),
}


def write(report: Report) -> bytes:
    writer = _Writer(report)
    writer.head()
    for block in report.summary:
        writer.add(block, numbered=False)
    for number, section in enumerate(printed(report), 1):
        writer.document.add_heading(section.title).paragraph_format.page_break_before = number == 1
        for block in section.blocks:
            writer.add(block, numbered=True)
    content = io.BytesIO()
    writer.document.save(content)
    return content.getvalue()


class _Writer:
    def __init__(self, report: Report) -> None:
        self.report, self.document = report, docx.Document()
        self.tables, self.figures = count(1), count(1)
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
        styles["Caption"].paragraph_format.keep_with_next = True
        hanging = styles["Numbered Item"].paragraph_format
        hanging.left_indent, hanging.first_line_indent = Pt(16), Pt(-16)

    def _set_page(self) -> None:
        page, about = self.document.sections[0], self.document.core_properties
        page.page_width, page.page_height = _PAPER[self.report.units]
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
        footer = page.footer.paragraphs[0]
        footer.add_run(_FOOTER)
        footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE">{_run("1")}</w:fldSimple>'))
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

    def add(self, block: Block, numbered: bool) -> None:
        match block:
            case Paragraph(text, strong):
                self.document.add_paragraph().add_run(text).bold = strong or None
            case Items(caption, items):
                self._caption(caption)
                for number, item in enumerate(items, 1):
                    self.document.add_paragraph(f"{number}.\t{item}", "Numbered Item")
            case Figure(title, note):
                self._caption(f"Figure {next(self.figures)}. {title}")
                image = io.BytesIO(rendered(block, self.report.units, "png"))
                self.document.add_picture(image, self.width)._inline.docPr.set("descr", f"{title}. {note}")
            case Form(boxes):
                self._table(Table("", [], [[Cell(name), Cell("\n" * (lines - 1))] for name, lines in boxes.items()]))
            case Table(caption, note=note):
                self._caption(f"Table {next(self.tables)}. {caption}" if numbered else caption)
                self._table(block)
                if note:
                    self.document.add_paragraph(note, "Table Note")

    def _caption(self, text: str) -> None:
        if text:
            self.document.add_paragraph(text, "Caption")

    def _table(self, table: Table) -> None:
        """Written as XML, since python-docx takes seconds to fill a long table cell by cell."""
        widths = [round(share * self.width.twips) for share in column_shares(table)]
        right, short, last = numeric_columns(table), is_short(table), len(table.rows) - 1

        def row(cells: list[Cell], heading: bool, keep: bool) -> str:
            written = (
                _cell(cell, widths[at], right[at], shaded=heading or (at == 0 and not table.columns), keep=keep)
                for at, cell in enumerate(cells)
            )
            return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * heading}</w:trPr>{''.join(written)}</w:tr>"

        rows = [row([Cell(title, strong=True) for title in table.columns], True, True)] if table.columns else []
        rows += [row(cells, False, short and number < last) for number, cells in enumerate(table.rows)]
        rules = "".join(
            f'<w:{side} w:val="single" w:sz="4" w:color="C8C8C8"/>' for side in ("top", "bottom", "insideH")
        )
        sides = (("top", 20), ("left", 60), ("bottom", 20), ("right", 60))
        margins = "".join(f'<w:{side} w:w="{twips}" w:type="dxa"/>' for side, twips in sides)
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        xml = (
            f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblBorders>{rules}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
            f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
        )
        # The body ends with the page's settings.
        self.document.element.body[-1].addprevious(parse_xml(xml))


def _cell(cell: Cell, width: int, right: bool, shaded: bool, keep: bool) -> str:
    shading = '<w:shd w:val="clear" w:color="auto" w:fill="EEF2F5"/>' * shaded
    paragraph = '<w:pStyle w:val="TableText"/>' + "<w:keepNext/>" * keep + '<w:jc w:val="right"/>' * right
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shading}</w:tcPr>'
        f"<w:p><w:pPr>{paragraph}</w:pPr>{_run(cell.text, cell.strong)}</w:p></w:tc>"
    )


def _run(text: str, bold: bool = False) -> str:
    start = '<w:t xml:space="preserve">'
    body = escape(text, {"\n": f"</w:t><w:br/>{start}", "\t": f"</w:t><w:tab/>{start}"})
    return f"<w:r>{'<w:rPr><w:b/></w:rPr>' * bold}{start}{body}</w:t></w:r>"
