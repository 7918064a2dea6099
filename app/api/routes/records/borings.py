"""A project's borings."""

from typing import Annotated

from fastapi import APIRouter, Body, Path, Request, Response

from app.api.bodies import BodyRoute
from app.api.stored import Creation, IdempotencyKey, IfMatch, Paged, ProjectId, record_response, show, write
from app.store import borings
from app.store.borings import Boring, BoringChanges, BoringSummary, NewBoring
from app.store.records import Page
from app.store.tables import JsonObject

router = APIRouter(prefix="/v1/projects/{project_id}/borings", tags=["projects"], route_class=BodyRoute)

_LAYER = {"thickness": 10, "liquid_limit": 70, "plastic_limit": 25, "percent_passing_200": 95, "percent_finer_2um": 55}
Sent = Annotated[NewBoring, Body(examples=[{"name": "B-1", "layers": [_LAYER]}])]
BoringId = Annotated[str, Path(description="The boring's `id`.")]


@router.post("", summary="Add a boring", status_code=201, response_model=Boring)
async def add_boring(
    http: Request, project_id: ProjectId, boring: Sent, idempotency_key: IdempotencyKey = None
) -> Response:
    """Check a boring's layers, and store it in the project."""
    creation = Creation(
        http, idempotency_key, [boring], lambda records, id: borings.get_boring(records, project_id, id)
    )
    return await creation.make(lambda records: borings.add_boring(records, project_id, boring))


@router.get("", summary="List a project's borings", response_model=Page[BoringSummary])
async def list_borings(http: Request, project_id: ProjectId, paging: Paged) -> Response:
    """Return a page of the project's borings, newest first."""
    return await show(http, lambda records: borings.list_borings(records, project_id, paging))


@router.get("/{boring_id}", summary="Read a boring", response_model=Boring)
async def read_boring(http: Request, project_id: ProjectId, boring_id: BoringId) -> Response:
    """Return a boring with its layers and samples."""
    return await show(http, lambda records: borings.get_boring(records, project_id, boring_id))


@router.put("/{boring_id}", summary="Replace a boring", response_model=Boring)
async def replace_boring(
    http: Request, project_id: ProjectId, boring_id: BoringId, boring: Sent, if_match: IfMatch = None
) -> Response:
    """Replace every field of a boring. A field that is left out takes its default."""
    return await _change(http, project_id, boring_id, boring.model_dump(), if_match)


@router.patch("/{boring_id}", summary="Change some of a boring's fields", response_model=Boring)
async def change_boring(
    http: Request,
    project_id: ProjectId,
    boring_id: BoringId,
    changes: Annotated[BoringChanges, Body(examples=[{"notes": "Water at 14 ft."}])],
    if_match: IfMatch = None,
) -> Response:
    """Change the fields of a boring that are sent, and keep the rest."""
    return await _change(http, project_id, boring_id, changes.model_dump(exclude_unset=True), if_match)


@router.delete("/{boring_id}", summary="Delete a boring", status_code=204)
async def delete_boring(http: Request, project_id: ProjectId, boring_id: BoringId, if_match: IfMatch = None) -> None:
    """Delete a boring from the project."""
    await write(http, lambda records: borings.delete_boring(records, project_id, boring_id, if_match))


async def _change(http: Request, project_id: str, id: str, fields: JsonObject, if_match: str | None) -> Response:
    return await write(
        http, lambda records: record_response(borings.change_boring(records, project_id, id, fields, if_match))
    )
