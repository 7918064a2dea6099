import io
from functools import partial
from pathlib import Path

import pytest
import xlsxwriter

from app.core.calculation import run
from app.core.errors import InputError
from app.lab.importing import import_file
from app.lab.options import ImportOptions

FILES = Path(__file__).parent / "files"
EXAMPLE = Path(__file__).parents[2] / "examples" / "borings.csv"
RED = {"font_color": "#FF0000"}


def imported(content, explain=False, **options):
    content = content.encode() if isinstance(content, str) else content
    return run(partial(import_file, content), ImportOptions.model_validate(options), explain).model_dump()


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        imported(content, **options)
    return caught.value


def values(answer, *names):
    return [tuple(sample[name] for name in names) for sample in answer["samples"]]


def warning(answer, code):
    return " ".join(each["message"] for each in answer["warnings"] if each["code"] == code)


def workbook(**sheets):
    """A cell is a value, or a value with its number format or with a whole style."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                for column, cell in enumerate(row):
                    value, style = cell if isinstance(cell, tuple) else (cell, None)
                    style = {"num_format": style} if isinstance(style, str) else style
                    sheet.write(line, column, value, style and book.add_format(style))
    return out.getvalue()


def styled(style, *cells):
    return [(cell, style) for cell in cells]


def struck(*cells):
    return styled({"font_strikeout": True}, *cells)


def critical(answer):
    return {each["code"] for each in answer["warnings"] if each["severity"] == "critical"}


def doubt(answer, code):
    return next(each for each in answer["doubts"] if each["code"] == code)


def settled(doubt, words, typed=None):
    """The options that make the choice whose label has the words."""
    choice = next(each for each in doubt["choices"] if words in each["label"])
    value = typed if choice["value"] is None else choice["value"]
    return {choice["option"]: {choice["key"]: value} if choice["key"] else value}


def ags4(**groups):
    """Each group is its own headings, then its rows, which start with the sample's top in metres."""
    lines = []
    for name, (headings, *rows) in groups.items():
        own = headings.split()
        lines += [["GROUP", name], ["HEADING", "LOCA_ID", "SAMP_TOP", *own], ["UNIT", "", "m", *[""] * len(own)]]
        lines += [["DATA", "TP4", *row] for row in rows]
    return "\n".join(",".join(f'"{cell}"' for cell in line) for line in lines)
