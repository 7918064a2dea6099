"""PDF by Typst. The template is fixed, and everything in the report reaches it as JSON data."""

import json
import subprocess
import sys
import tempfile
from itertools import count
from pathlib import Path
from typing import Any

from app.core.display.tables import Cell, Table
from app.report.document import Banner, Block, Figure, Form, Items, Paragraph, Report
from app.report.figures.canvas import render_figure
from app.report.layout import column_shares, figure_inches, is_short, number_sections, numeric_columns, too_long_error
from app.report.notation import NUMBER_AND_UNIT, SUBSCRIPTED, SUBSCRIPTED_IN_WORKING
from app.report.writers import fonts

_TEMPLATE, _TYPESET = (Path(__file__).with_name(name) for name in ("report.typ", "typeset.py"))
_MOST_SECONDS = 300
# The exit status of typeset.py, which is not imported so that Typst is never loaded here.
_TOO_LONG = 3


def write(report: Report) -> bytes:
    """Return a report as the bytes of a PDF file."""
    with tempfile.TemporaryDirectory(prefix="claymound-report-") as scratch:
        folder = Path(scratch)
        data = _report_data(report, folder)
        # The system's fonts are asked only for a script that the bundled ones lack, such as Chinese.
        unusual = fonts.beyond_bundled(json.dumps(data, ensure_ascii=False))
        if lack := fonts.lack_of_fonts(unusual):
            data["summary"].insert(0, _block_data(Paragraph(lack, strong=True)))
            report.remarks.append(lack)
        (folder / "report.json").write_text(json.dumps(data, ensure_ascii=False), encoding="utf-8")
        (folder / "report.typ").write_bytes(_TEMPLATE.read_bytes())
        options = [str(fonts.BUNDLED_FOLDER), "system" if unusual else "none", str(report.most_pages or "")]
        # -P keeps this folder's modules, such as docx, from hiding libraries.
        done = subprocess.run([sys.executable, "-P", _TYPESET, folder, *options], check=False, timeout=_MOST_SECONDS)
        if done.returncode == _TOO_LONG:
            raise too_long_error()
        done.check_returncode()
        return (folder / "report.pdf").read_bytes()


def _report_data(report: Report, folder: Path) -> dict[str, Any]:
    """Images are written beside it, under names of our own."""
    images = count(1)

    def written(block: Block) -> dict[str, Any]:
        if not isinstance(block, Figure):
            return _block_data(block)
        name = f"figure-{next(images)}.svg"
        (folder / name).write_bytes(render_figure(block, report.units, "svg"))
        return {"kind": "figure", "caption": block.title, "file": name, "inches": figure_inches(block, report.units)}

    if report.logo:
        (folder / "logo.png").write_bytes(report.logo.png)
    return {
        "title": report.title,
        "project": report.project,
        "running": " ".join(report.project.split()),
        "firm": report.firm,
        "logo": report.logo and report.logo.inches,
        "paper": "a4" if report.units == "si" else "us-letter",
        "number_and_unit": NUMBER_AND_UNIT,
        "subscripted": SUBSCRIPTED,
        "subscripted_in_working": SUBSCRIPTED_IN_WORKING,
        "summary": list(map(written, report.summary)),
        "sections": [
            {"title": each.title, "new_page": each.new_page, "blocks": list(map(written, each.blocks))}
            for each in number_sections(report)
        ],
    }


def _block_data(block: Block) -> dict[str, Any]:
    match block:
        case Paragraph(text, strong):
            return {"kind": "paragraph", "text": text, "strong": strong}
        case Banner(headline, text):
            return {"kind": "banner", "headline": headline, "text": text, "color": block.color}
        case Items(caption, items, grave):
            return {"kind": "items", "caption": caption, "items": items, "grave": grave, "with_next": block.with_next}
        case Form(boxes, caption):
            return {"kind": "form", "caption": caption, "boxes": list(boxes.items())}
        case Table(caption, columns, rows, note):
            return {
                "kind": "table",
                "caption": caption,
                "columns": columns,
                "shares": column_shares(block),
                "dense": len(columns) > 12,
                "key": block.key,
                "short": is_short(block),
                "numeric": numeric_columns(block),
                "cells": [_cell_data(cell) for row in rows for cell in row],
                "note": note,
            }
    raise TypeError("A figure needs a file.")


def _cell_data(cell: Cell) -> Any:
    if cell.equation:
        return {"text": cell.below_equation, "equation": cell.equation}
    return {"text": cell.text} if cell.strong else cell.text
