"""PDF by Typst. The template is fixed, and everything in the report reaches it as JSON data."""

import json
import subprocess
import sys
import tempfile
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.ft2font import FT2Font

from app.report.document import Block, Figure, Form, Items, Paragraph, Report, Table
from app.report.figures.canvas import rendered
from app.report.layout import column_shares, is_short, numeric_columns, printed

_TEMPLATE, _TYPESET = (Path(__file__).with_name(name) for name in ("report.typ", "typeset.py"))
_MOST_SECONDS = 300
# Typst brings Libertinus Serif. Matplotlib brings DejaVu Sans, for the figures and for what Libertinus lacks.
_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def write(report: Report) -> bytes:
    with tempfile.TemporaryDirectory(prefix="claymound-report-") as scratch:
        folder = Path(scratch)
        data = json.dumps(_data(report, folder), ensure_ascii=False)
        (folder / "report.json").write_text(data, encoding="utf-8")
        (folder / "report.typ").write_bytes(_TEMPLATE.read_bytes())
        # The system's fonts are asked only for a script that the bundled ones lack, such as Chinese.
        other_fonts = "none" if _bundled_characters().issuperset(data) else "system"
        # -P keeps this folder's modules, such as docx, from hiding libraries.
        subprocess.run([sys.executable, "-P", _TYPESET, folder, _FONTS, other_fonts], check=True, timeout=_MOST_SECONDS)
        return (folder / "report.pdf").read_bytes()


@cache
def _bundled_characters() -> frozenset[str]:
    return frozenset(map(chr, FT2Font(str(_FONTS / "DejaVuSans.ttf")).get_charmap()))


def _data(report: Report, folder: Path) -> dict[str, Any]:
    """Images are written beside it, under names of our own."""
    tables, figures = count(1), count(1)

    def numbered(block: Block) -> dict[str, Any]:
        if isinstance(block, Figure):
            name = f"figure-{(number := next(figures))}.svg"
            (folder / name).write_bytes(rendered(block, report.units, "svg"))
            return {"kind": "figure", "caption": f"Figure {number}. {block.title}", "file": name}
        if isinstance(block, Table):
            return _block(block) | {"caption": f"Table {next(tables)}. {block.caption}"}
        return _block(block)

    if report.logo:
        (folder / "logo.png").write_bytes(report.logo.png)
    return {
        "title": report.title,
        "project": report.project,
        "running": " ".join(report.project.split()),
        "firm": report.firm,
        "logo": report.logo and report.logo.inches,
        "paper": "a4" if report.units == "si" else "us-letter",
        "summary": [_block(block) for block in report.summary],
        "sections": [{"title": each.title, "blocks": list(map(numbered, each.blocks))} for each in printed(report)],
    }


def _block(block: Block) -> dict[str, Any]:
    match block:
        case Paragraph(text, strong):
            return {"kind": "paragraph", "text": text, "strong": strong}
        case Items(caption, items):
            return {"kind": "items", "caption": caption, "items": items}
        case Form(boxes):
            return {"kind": "form", "boxes": list(boxes.items())}
        case Table(caption, columns, rows, note):
            return {
                "kind": "table",
                "caption": caption,
                "columns": columns,
                "shares": column_shares(block),
                "dense": bool(block.shares) or len(columns) > 12,
                "short": is_short(block),
                "numeric": numeric_columns(block),
                "cells": [[cell.text] if cell.strong else cell.text for row in rows for cell in row],
                "note": note,
            }
    raise TypeError("Page one holds no figures.")
