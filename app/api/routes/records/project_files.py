"""A project's files."""

from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response

from app.api.files import Uploaded, upload_body
from app.api.large_files import large_download
from app.api.middleware.body_limit import body_limit
from app.api.stored import Creation, IdempotencyKey, Paged, ProjectId, show, write
from app.store import projects
from app.store.projects import FileName, ProjectFile
from app.store.records import Page
from app.store.sent_json import Title, read_part

router = APIRouter(prefix="/v1/projects/{project_id}/files", tags=["projects"])

FileId = Annotated[str, Path(description="The file's `id`.")]
_BYTES = "application/octet-stream"
_CONTENT: dict[int | str, dict[str, Any]] = {
    200: {"description": "The file as it was sent.", "content": {_BYTES: {"schema": {"type": "string"}}}}
}


@router.post("", summary="Add a file", status_code=201, response_model=ProjectFile, openapi_extra=upload_body())
@body_limit("file")
async def add_file(
    http: Request,
    project_id: ProjectId,
    upload: Uploaded,
    name: Annotated[Title | None, Query(description="The file's name; a multipart file's own if left out.")] = None,
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Store any file in the project, such as a laboratory sheet or a plan. It is kept byte for byte."""
    named = read_part(FileName, {"name": name or upload.filename or "file"}, "").name
    sent = [named, upload.content]
    creation = Creation(http, idempotency_key, sent, lambda records, id: projects.get_file(records, project_id, id))
    return await creation.make(lambda records: projects.add_file(records, project_id, named, upload.content))


@router.get("", summary="List a project's files", response_model=Page[ProjectFile])
async def list_files(http: Request, project_id: ProjectId, paging: Paged) -> Response:
    """Return a page of the project's files, newest first."""
    return await show(http, lambda records: projects.list_files(records, project_id, paging))


@router.get("/{file_id}", summary="Read a file's name, size and hash", response_model=ProjectFile)
async def read_file(http: Request, project_id: ProjectId, file_id: FileId) -> Response:
    """Describe a stored file, without its content."""
    return await show(http, lambda records: projects.get_file(records, project_id, file_id))


@router.get("/{file_id}/content", summary="Download a file", response_class=Response, responses=_CONTENT)
async def download_file(http: Request, project_id: ProjectId, file_id: FileId) -> Response:
    """Return a stored file exactly as it was sent."""
    return await large_download(
        http, lambda records, file: projects.write_file(records, project_id, file_id, file), _BYTES
    )


@router.delete("/{file_id}", summary="Delete a file", status_code=204)
async def delete_file(http: Request, project_id: ProjectId, file_id: FileId) -> None:
    """Delete a file. The answer is 409 while a boring names it as its source."""
    await write(http, lambda records: projects.delete_file(records, project_id, file_id))
