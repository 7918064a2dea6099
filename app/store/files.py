"""A project's files, kept byte for byte in the database so that replicas hold nothing of their own."""

import hashlib
from typing import IO

from pydantic import Field

from app.core.models import Model
from app.store.errors import ConflictError
from app.store.fields import Title
from app.store.projects import add_part, get_part, page_of_parts
from app.store.records import Page, Paging, Records, View
from app.store.tables import BoringRow, FileRow


class FileName(Model):
    name: Title


class ProjectFile(View):
    project_id: str = Field(description="The project that holds it.")
    name: str = Field(description="The file's name.")
    size: int = Field(description="Its length in bytes.")
    sha256: str = Field(description="The SHA-256 of its content, in hex.")


def file_row(name: str, content: bytes) -> FileRow:
    return FileRow(name=name, size=len(content), sha256=hashlib.sha256(content).hexdigest(), content=content)


def add_file(records: Records, project_id: str, name: str, content: bytes) -> str:
    return add_part(records, project_id, file_row(name, content))


def get_file(records: Records, project_id: str, id: str) -> ProjectFile:
    return ProjectFile.of(get_part(records, FileRow, project_id, id))


def write_file(records: Records, project_id: str, id: str, file: IO[bytes]) -> str:
    """Gives the file's name."""
    row = get_part(records, FileRow, project_id, id)
    file.write(row.content)
    return row.name


def list_files(records: Records, project_id: str, paging: Paging) -> Page[ProjectFile]:
    rows, after = page_of_parts(records, FileRow, project_id, paging)
    return Page(items=[ProjectFile.of(row) for row in rows], next=after)


def delete_file(records: Records, project_id: str, id: str) -> None:
    row = get_part(records, FileRow, project_id, id, lock=True)
    boring = records.session.scalar(
        records.select(BoringRow, BoringRow.project_id == project_id, BoringRow.file_id == id).limit(1)
    )
    if boring:
        raise ConflictError("", f"Boring '{boring.name}' names this file as its source. Change or delete it first.")
    records.session.delete(row)
