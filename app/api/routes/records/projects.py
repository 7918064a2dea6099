"""Projects, and their export and import."""

from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Request, Response

from app.api.bodies import BodyRoute
from app.api.files import upload_body
from app.api.large_files import large_download, large_upload
from app.api.middleware.body_limit import body_limit
from app.api.stored import Creation, IdempotencyKey, IfMatch, Paged, ProjectId, record_response, show, write
from app.api.work import compute
from app.core.models import Name
from app.store import export, projects
from app.store.projects import NewProject, Project, ProjectChanges, ProjectSummary
from app.store.records import Page

router = APIRouter(prefix="/v1/projects", tags=["projects"], route_class=BodyRoute)

Sent = Annotated[NewProject, Body(examples=[{"name": "Oak Hollow, lot 12", "number": "26-104"}])]
# An export holds the answers of many requests, so a large one has more time than any one of them.
_BYTES_A_DEADLINE = 2**27
_EXPORT: dict[int | str, dict[str, Any]] = {
    200: {"description": "The project's file.", "content": {"application/json": {"schema": {"type": "object"}}}}
}


@router.post("", summary="Create a project", status_code=201, response_model=Project)
async def create_project(http: Request, project: Sent, idempotency_key: IdempotencyKey = None) -> Response:
    """Store a new project, which can then hold borings, files and runs."""
    creation = Creation(http, idempotency_key, [project], projects.get_project)
    return await creation.make(lambda records: projects.add_project(records, project))


@router.get("", summary="List projects", response_model=Page[ProjectSummary])
async def list_projects(
    http: Request,
    paging: Paged,
    search: Annotated[Name | None, Query(description="Text in the name, number, client or address.")] = None,
) -> Response:
    """Return a page of the team's projects, newest first."""
    return await show(http, lambda records: projects.list_projects(records, paging, search))


@router.post(
    "/import", summary="Import a project", status_code=201, response_model=Project, openapi_extra=upload_body()
)
@body_limit("export")
async def import_project(http: Request, idempotency_key: IdempotencyKey = None) -> Response:
    """Store an exported file as a new project. Its records get new ids and keep their dates."""
    async with large_upload(http) as (file, sha256):
        creation = Creation(http, idempotency_key, [sha256], projects.get_project, router.prefix)
        if earlier := await creation.earlier():
            return earlier
        rows = file.with_name("rows")
        seconds = http.app.state.settings.max_work_seconds * (1 + file.stat().st_size // _BYTES_A_DEADLINE)
        project = await compute(http, partial(export.check_export, file, rows), seconds=seconds)
        return await creation.make(lambda records: export.store_export(records, project, rows), whole_file=True)


@router.get("/{project_id}", summary="Read a project", response_model=Project)
async def read_project(http: Request, project_id: ProjectId) -> Response:
    """Return a project's own fields. Its borings, files and runs have their own routes."""
    return await show(http, lambda records: projects.get_project(records, project_id))


@router.put("/{project_id}", summary="Replace a project's fields", response_model=Project)
async def replace_project(http: Request, project_id: ProjectId, project: Sent, if_match: IfMatch = None) -> Response:
    """Replace every field of a project, and clear any that is left out. Its borings, files and runs stay."""
    fields = project.model_dump()
    return await write(
        http, lambda records: record_response(projects.change_project(records, project_id, fields, if_match))
    )


@router.patch("/{project_id}", summary="Change some of a project's fields", response_model=Project)
async def change_project(
    http: Request,
    project_id: ProjectId,
    changes: Annotated[ProjectChanges, Body(examples=[{"notes": "Pad regraded in May."}])],
    if_match: IfMatch = None,
) -> Response:
    """Change the fields of a project that are sent, and keep the rest."""
    fields = changes.model_dump(exclude_unset=True)
    return await write(
        http, lambda records: record_response(projects.change_project(records, project_id, fields, if_match))
    )


@router.delete("/{project_id}", summary="Delete a project with all that is in it", status_code=204)
async def delete_project(http: Request, project_id: ProjectId, if_match: IfMatch = None) -> None:
    """Delete a project with its borings, files and runs. This cannot be undone."""
    await write(http, lambda records: projects.delete_project(records, project_id, if_match))


@router.get("/{project_id}/export", summary="Export a project", response_class=Response, responses=_EXPORT)
async def export_project(http: Request, project_id: ProjectId) -> Response:
    """Return one JSON file with the project's borings, files, subdivisions and runs, with each run's charts."""
    return await large_download(
        http, lambda records, file: f"{export.write_export(records, project_id, file)}.json", "application/json"
    )
