"""Subdivisions: a tract of lots to a few foundation types, worked out in the background."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query, Request, Response
from starlette.datastructures import UploadFile

from app.api.bodies import receive_json
from app.api.files import BODY_MODELS, download, is_form, read_form
from app.api.middleware.access import require_team
from app.api.middleware.body_limit import body_limit
from app.api.stored import Creation, IdempotencyKey, Paged, read, record_response, show, write
from app.api.work import compute
from app.batches import subdivisions
from app.batches.subdivision_files import MOST_LOTS, SentSubdivision, read_sent
from app.batches.subdivisions import SavedSteps, Subdivision
from app.core.display.printable import printable
from app.core.errors import InputError
from app.process import scratch_folder
from app.report.writers import MEDIA_TYPES, Format
from app.sent import SentRequest
from app.store.batches import add_batch
from app.store.library import team_library
from app.store.records import NotFoundError, Page
from app.study.request import StudyRequest
from app.subdivision.answer import SubdivisionAnswer
from app.subdivision.report import write_lot_summary, write_results
from app.subdivision.request import MOST_PLANS
from app.subdivision.stages import compose_lot_study

router = APIRouter(prefix="/v1/subdivisions", tags=["subdivisions"])

SubdivisionId = Annotated[str, Path(description="The subdivision's `id`.")]
InProject = Annotated[str | None, Query(description="List only this project's.")]
LotNumber = Annotated[int, Path(ge=0, description="The lot's place in the results' `lots`, from 0.")]
_EXAMPLE = {
    "project": {"name": "Oak Hollow"},
    "edition": "pti-2008",
    "sheet": "Lot,Plan,Thickness (ft),LL,PL\n1,aspen,15,38,18\n2,aspen,15,52,21\n",
    "plans": [{"name": "aspen", "design": {"slab": {"length": 52, "width": 36}}}],
    "types": 2,
    "site": {"location": {"place": "San Antonio, TX"}},
    "design": {"loads": {"perimeter": 1200}, "allowable_bearing": 2000},
}
# Finding a lot's type means reading the checks of all the others.
_MOST_LIGHT_LOTS = 500
_BINARY = {"type": "string", "format": "binary"}
_FORM = {
    "file": _BINARY | {"description": "The sheet of lots: CSV, XLSX or XLS."},
    "plan": {
        "type": "array",
        "items": _BINARY,
        "description": "A DXF of each house plan, named as the sheet names it.",
    },
    "lab": _BINARY | {"description": "A laboratory file, where the sheet names borings."},
    "request": {"type": "string", "description": "The JSON request. Its `plans` and `lab` need hold only options."},
}
BODY_MODELS.append(SentSubdivision)
_BODIES = {
    "application/json": {"schema": {"$ref": "#/components/schemas/SentSubdivision", "examples": [_EXAMPLE]}},
    "multipart/form-data": {"schema": {"type": "object", "required": ["file"], "properties": _FORM}},
}
_FILES: dict[int | str, dict[str, Any]] = {
    200: {"content": {each: {"schema": _BINARY} for each in MEDIA_TYPES.values()}}
}


@router.post(
    "",
    summary="Start a subdivision",
    status_code=202,
    response_model=Subdivision,
    openapi_extra={"requestBody": {"required": True, "content": _BODIES}},
)
@body_limit("form")
async def start_subdivision(http: Request, idempotency_key: IdempotencyKey = None) -> Response:
    """Send a sheet of lots and its house plans. It is stored before this answers, and outlives a restart."""
    settings, (text, files) = http.app.state.settings, await _receive(http)
    creation = Creation(http, idempotency_key, [text, files], subdivisions.get_subdivision, status=202)
    if earlier := await creation.earlier():
        return earlier
    batch = await compute(http, partial(read_sent, text, files, min(settings.max_batch_items, MOST_LOTS)))
    return await creation.make(lambda records: add_batch(records, batch, settings.max_waiting_items))


async def _receive(http: Request) -> tuple[bytes, list[tuple[str, str, bytes]]]:
    """Return the request's JSON, and each file's field, name and content."""
    if not is_form(http):
        return (await receive_json(http)).text, []
    text, files = b"{}", []
    async with read_form(http, max_files=MOST_PLANS + 3, max_fields=4) as form:
        for name, part in form.multi_items():
            if name not in _FORM or (name != "plan" and len(form.getlist(name)) > 1):
                raise InputError(name, "A form holds each plan, and at most one file, lab and request.")
            content = await part.read() if isinstance(part, UploadFile) else part.encode()
            if name == "request":
                text = content or text
            elif isinstance(part, UploadFile) and (part.filename or content):
                if not content:
                    raise InputError(name, "The file is empty.")
                files.append((name, part.filename or "", content))
            elif content:
                raise InputError(name, "Must be sent as a file, not as text.")
    return text, files


@router.get("", summary="List subdivisions", response_model=Page[Subdivision])
async def list_subdivisions(http: Request, paging: Paged, project_id: InProject = None) -> Response:
    """Return a page of the team's subdivisions, newest first."""
    return await show(http, lambda records: subdivisions.list_subdivisions(records, paging, project_id))


@router.get("/{subdivision_id}", summary="A subdivision's progress", response_model=Subdivision)
async def read_subdivision_progress(http: Request, subdivision_id: SubdivisionId) -> Response:
    """Return a subdivision's state, and how far its work has come."""
    return await show(http, lambda records: subdivisions.get_subdivision(records, subdivision_id))


@router.post("/{subdivision_id}/cancel", summary="Cancel a subdivision", response_model=Subdivision)
async def cancel_subdivision(http: Request, subdivision_id: SubdivisionId) -> Response:
    """Stop a subdivision. What is done is kept, so it can be resumed."""
    return await write(http, lambda records: record_response(subdivisions.cancel_subdivision(records, subdivision_id)))


@router.post("/{subdivision_id}/resume", summary="Resume a cancelled subdivision", response_model=Subdivision)
async def resume_subdivision(http: Request, subdivision_id: SubdivisionId) -> Response:
    """Carry on with a cancelled subdivision. After a restart or a crash, a subdivision carries on by itself."""
    return await write(http, lambda records: record_response(subdivisions.resume_subdivision(records, subdivision_id)))


@router.delete("/{subdivision_id}", summary="Delete a subdivision and its results", status_code=204)
async def delete_subdivision(http: Request, subdivision_id: SubdivisionId) -> None:
    """Delete a subdivision with its results. This cannot be undone."""
    await write(http, lambda records: subdivisions.delete_subdivision(records, subdivision_id))


@asynccontextmanager
async def _open_finished(http: Request, id: str, lot: int = 0) -> AsyncIterator[SavedSteps]:
    with scratch_folder() as folder:
        saved = await read(http, lambda records: subdivisions.save_steps(records, id, folder), whole_file=True)
        if lot >= saved.progress.lots:
            raise NotFoundError("", "There is no such lot.")
        yield saved


@router.get(
    "/{subdivision_id}/results", summary="A subdivision's results", response_model=SubdivisionAnswer, responses=_FILES
)
async def read_subdivision_results(
    http: Request,
    subdivision_id: SubdivisionId,
    format: Annotated[Literal["json", Format], Query(description="A PDF or DOCX has each type's plan.")] = "json",
) -> Response:
    """Return a finished subdivision's `lots` and `types`; 409 until it finishes. Nothing is recomputed."""
    async with _open_finished(http, subdivision_id) as saved:
        content = await compute(http, partial(write_results, saved.tract, saved.find, saved.progress.warnings, format))
    if format == "json":
        return record_response(content)
    return download(content, MEDIA_TYPES[format], f"{printable(saved.progress.name or 'subdivision')}.{format}")


@router.get("/{subdivision_id}/lots/{number}", summary="One lot as a study's request", response_model=StudyRequest)
async def read_lot_study(http: Request, subdivision_id: SubdivisionId, number: LotNumber) -> Response:
    """Return a study's request with the lot's soil and its type's slab. Send it to `/v1/study` or `/v1/reports`."""
    async with _open_finished(http, subdivision_id, number) as saved:
        work = partial(compose_lot_study, saved.tract, saved.find, number)
        request = await compute(http, work, "heavy" if saved.progress.lots > _MOST_LIGHT_LOTS else "light")
    return record_response(SentRequest.from_object(request).text)


@router.get(
    "/{subdivision_id}/lots/{number}/summary",
    summary="One lot's own summary",
    response_class=Response,
    responses=_FILES,
)
async def summarise_lot(
    http: Request,
    subdivision_id: SubdivisionId,
    number: LotNumber,
    format: Annotated[Format, Query(description="The kind of document.")] = "pdf",
) -> Response:
    """Runs the lot's study on its type's slab, with a plate check on its own soil."""
    async with _open_finished(http, subdivision_id, number) as saved:
        library = team_library(http.app.state.database, require_team(http), saved.library_ids)
        work = partial(write_lot_summary, saved.tract, saved.find, number, format)
        return download(await compute(http, work, library=library), MEDIA_TYPES[format], f"lot.{format}")
