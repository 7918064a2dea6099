"""Projects, and the way to what is in them."""

from typing import TypeVar

from pydantic import Field
from sqlalchemy import or_

from app.core.models import Model, Name, Text
from app.store.fields import FreeObject, Title
from app.store.records import Page, Paging, Records, RevisedView, check_revision, revise
from app.store.tables import InProject, JsonObject, ProjectRow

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
    return records.add(ProjectRow(**project.model_dump())).id


def get_project(records: Records, id: str) -> Project:
    return Project.of(records.get(ProjectRow, id))


def list_projects(records: Records, paging: Paging, search: str | None) -> Page[ProjectSummary]:
    searched = (ProjectRow.name, ProjectRow.number, ProjectRow.client, ProjectRow.address)
    conditions = [or_(*(column.icontains(search, autoescape=True) for column in searched))] if search else []
    rows, after = records.page(ProjectRow, paging, *conditions)
    return Page(items=[ProjectSummary.of(row) for row in rows], next=after)


def change_project(records: Records, id: str, changes: JsonObject, if_match: str | None) -> Project:
    row = records.get(ProjectRow, id, lock=True)
    revise(row, changes, if_match)
    return Project.of(row)


def delete_project(records: Records, id: str, if_match: str | None) -> None:
    row = records.get(ProjectRow, id, lock=True)
    check_revision(row, if_match)
    records.session.delete(row)


def add_part(records: Records, project_id: str, row: InProject) -> str:
    row.project_id = records.get(ProjectRow, project_id, lock=True).id
    return records.add(row).id


def get_part(records: Records, table: type[Part], project_id: str, id: str, lock: bool = False) -> Part:
    """A boring, file or run. Locking the project puts all changes to its parts in one order."""
    records.get(ProjectRow, project_id, lock=lock)
    return records.get(table, id, table.project_id == project_id)


def page_of_parts(
    records: Records, table: type[Part], project_id: str, paging: Paging
) -> tuple[list[Part], str | None]:
    records.get(ProjectRow, project_id)
    return records.page(table, paging, table.project_id == project_id)
