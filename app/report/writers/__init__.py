"""One writer for each format. Each imports a heavy library, so it is imported only to write."""

from importlib import import_module
from typing import Literal

from app.report.document import Report

Format = Literal["pdf", "docx", "xlsx"]
MEDIA_TYPES: dict[Format, str] = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def write_report(report: Report, format: Format) -> bytes:
    """Write a report in one format. Each writer loads its library when it is first used."""
    content: bytes = import_module(f"app.report.writers.{format}").write(report)
    return content
