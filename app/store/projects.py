"""Projects, and their files, which are kept byte for byte in the database so that replicas hold nothing."""

import hashlib
from typing import IO, TypeVar

from pydantic import Field
from sqlalchemy import or_

from app.core.models import Model, Name, Text
from app.store.records import (
    ConflictError,
    Page,
    Paging,
    Records,
    RevisedView,
    View,
    check_revision,
    revise,
)
from app.store.sent_json import FreeObject, Title
from app.store.tables import BoringRow, FileRow, InProject, JsonObject, ProjectRow

Part = TypeVar("Part", bound=InProject)


class NewProject(Model):
    name: Title = Field(description="What the project is called.")
    number: Name | None = Field(None, description="The firm's job number.")
    client: Name | None = Field(None, description="Who the work is for.")
    address: Text | None = Field(None, description="Where the site is.")
    engineer: Name | None = Field(None, description="Who is responsible for it.")
    notes: Text | None = Field(None, description="Anything else worth keeping.")
    inputs: FreeObject = Field({}, description="Work in progress: any JSON object, kept as it is sent.")


class ProjectChanges(NewProject):
    """Only the fields that are sent change. Null clears one; `inputs` is replaced whole."""

    name: Title = Field(default_factory=str, description="What the project is called.")


class ProjectSummary(RevisedView):
    name: str = Field(description="What the project is called.")
    number: str | None = Field(description="The firm's job number.")
    client: str | None = Field(description="Who the work is for.")
    address: str | None = Field(description="Where the site is.")
    engineer: str | None = Field(description="Who is responsible for it.")
    notes: str | None = Field(description="Anything else worth keeping.")


class Project(ProjectSummary):
    inputs: JsonObject = Field(description="Work in progress, as it was sent.")


def add_project(records: Records, project: NewProject) -> str:
    """Store a new project and return its id."""
    return records.add(ProjectRow(**project.model_dump())).id


def get_project(records: Records, id: str) -> Project:
    """Return a project's own fields, without its borings, files or runs."""
    return Project.from_row(records.get(ProjectRow, id))


def list_projects(records: Records, paging: Paging, search: str | None) -> Page[ProjectSummary]:
    """Return a page of the team's projects, or of those with `search` in their name, number, client or address."""
    searched = (ProjectRow.name, ProjectRow.number, ProjectRow.client, ProjectRow.address)
    conditions = [or_(*(column.icontains(search, autoescape=True) for column in searched))] if search else []
    rows, after = records.page(ProjectRow, paging, *conditions)
    return Page(items=[ProjectSummary.from_row(row) for row in rows], next=after)


def change_project(records: Records, id: str, changes: JsonObject, if_match: str | None) -> Project:
    """Change the given fields of a project, unless `if_match` names an earlier revision."""
    row = records.get(ProjectRow, id, lock=True)
    revise(row, changes, if_match)
    return Project.from_row(row)


def delete_project(records: Records, id: str, if_match: str | None) -> None:
    """Delete a project and all that is in it, unless `if_match` names an earlier revision."""
    row = records.get(ProjectRow, id, lock=True)
    check_revision(row, if_match)
    records.session.delete(row)


def add_part(records: Records, project_id: str, row: InProject) -> str:
    """Store a boring, file or run in a project, and return its id."""
    row.project_id = records.get(ProjectRow, project_id, lock=True).id
    return records.add(row).id


def get_part(records: Records, table: type[Part], project_id: str, id: str, lock: bool = False) -> Part:
    """Return a project's boring, file or run. `lock` puts all changes to that project's parts in one order."""
    records.get(ProjectRow, project_id, lock=lock)
    return records.get(table, id, table.project_id == project_id)


def list_parts(records: Records, table: type[Part], project_id: str, paging: Paging) -> tuple[list[Part], str | None]:
    """Return a page of a project's borings, files or runs, and where the next page starts."""
    records.get(ProjectRow, project_id)
    return records.page(table, paging, table.project_id == project_id)


class FileName(Model):
    name: Title


class ProjectFile(View):
    project_id: str = Field(description="The project that holds it.")
    name: str = Field(description="The file's name.")
    size: int = Field(description="Its length in bytes.")
    sha256: str = Field(description="The SHA-256 of its content, in hex.")


def build_file_row(name: str, content: bytes) -> FileRow:
    """Return a file's row, with its size and hash, ready to store."""
    return FileRow(name=name, size=len(content), sha256=hashlib.sha256(content).hexdigest(), content=content)


def add_file(records: Records, project_id: str, name: str, content: bytes) -> str:
    """Store a file in a project and return its id."""
    return add_part(records, project_id, build_file_row(name, content))


def get_file(records: Records, project_id: str, id: str) -> ProjectFile:
    """Return a stored file's name, size and hash."""
    return ProjectFile.from_row(get_part(records, FileRow, project_id, id))


def write_file(records: Records, project_id: str, id: str, file: IO[bytes]) -> str:
    """Write a stored file's content to `file`, and return its name."""
    row = get_part(records, FileRow, project_id, id)
    file.write(row.content)
    return row.name


def list_files(records: Records, project_id: str, paging: Paging) -> Page[ProjectFile]:
    """Return a page of a project's files, newest first."""
    rows, after = list_parts(records, FileRow, project_id, paging)
    return Page(items=[ProjectFile.from_row(row) for row in rows], next=after)


def delete_file(records: Records, project_id: str, id: str) -> None:
    """Delete a file, unless a boring names it as its source."""
    row = get_part(records, FileRow, project_id, id, lock=True)
    boring = records.session.scalar(
        records.select(BoringRow, BoringRow.project_id == project_id, BoringRow.file_id == id).limit(1)
    )
    if boring:
        raise ConflictError("", f"Boring '{boring.name}' names this file as its source. Change or delete it first.")
    records.session.delete(row)
