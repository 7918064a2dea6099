"""Requests to report, and each format read back by a library other than the one that wrote it, where there is one."""

import base64
import io
import json
from functools import cache
from pathlib import Path

import docx
from PIL import Image
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from app.core.display.tables import Table
from app.report.build import build_report
from app.study.request import ReportRequest

EXAMPLE = Path(__file__).parents[2] / "examples" / "san-antonio.json"
JOB = json.loads(EXAMPLE.read_text())
SITE, DESIGN = JOB["site"], {name: value for name, value in JOB.items() if name not in ("site", "edition")}
CLAY = {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}
PROJECT = {"name": "Lot 14"}
SOIL = {"center_lift": {"e_m": 4.0, "y_m": 0.384}, "edge_lift": {"e_m": 5.0, "y_m": 0.338}}
CLIMATE = {
    "latitude": 29.5,
    "temperature": [52, 56, 62, 69, 77, 82, 85, 85, 80, 71, 61, 53],
    "precipitation": [1.8, 1.8, 2.3, 2.1, 4.0, 4.1, 2.7, 2.1, 3.0, 4.1, 2.3, 1.9],
}


def borings(*clays, **options):
    """One boring for each clay content."""
    listed = [
        {"name": f"B-{number}", "layers": [{"thickness": 10, **CLAY, "percent_finer_2um": clay}]}
        for number, clay in enumerate(clays, 1)
    ]
    return {"thornthwaite_index": -16, "active_depth": 7, "borings": listed, **options}


def image(size=(60, 20), format="PNG", mode="RGB"):
    content = io.BytesIO()
    Image.new(mode, size).save(content, format)
    return base64.b64encode(content.getvalue()).decode()


def file_of(response):
    assert response.status_code == 200, response.text
    return response.content


def reported(client, format, **body):
    return file_of(client.post(f"/v1/reports?format={format}", json={"project": PROJECT, **body}))


def model_of(**body):
    return build_report(ReportRequest.model_validate({"project": PROJECT, **body}))


def printed_steps(answer):
    """A cost at placeholder prices is left out of a report, and a choice is named in words."""
    steps = (step for step in answer["steps"] if not (step["field"] or "").endswith("quantities.cost"))
    return [
        step | {"value": step["value"].replace("_", " ")} if isinstance(step["value"], str) else step for step in steps
    ]


def blocks_of(report):
    return [*report.summary, *(block for section in report.sections for block in section.blocks)]


def table_of(report, caption):
    """Each row as `{column: cell}`."""
    (table,) = (block for block in blocks_of(report) if isinstance(block, Table) and block.caption == caption)
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


@cache
def pdf_pages(content, count=None):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages[:count]]


def docx_rows(content):
    document = docx.Document(io.BytesIO(content))
    rows = [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]
    rows += [[paragraph.text] for paragraph in document.paragraphs]
    return [[text.replace("\N{NO-BREAK SPACE}", " ") for text in row] for row in rows]


def xlsx_sheets(content):
    """Each sheet's rows, without their empty cells."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {
        name: [[cell for cell in row if cell != ""] for row in workbook.get_sheet_by_name(name).to_python()]
        for name in workbook.sheet_names
    }


def rounds_to(text, value):
    """Whether the text is the value to within half of its last digit, or of its third figure."""
    digits = text.replace(",", "")
    last = 10.0 ** -len(digits.partition(".")[2]) if "." in digits else 10.0 ** max(len(digits.lstrip("-")) - 3, 0)
    return abs(float(digits) - value) <= last / 2 + 1e-12
