"""Batches: many calculations, answered in the background."""

from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response

from app.api.files import Uploaded, file_or_json_body
from app.api.large_files import large_download, send_file
from app.api.middleware.body_limit import body_limit
from app.api.stored import Creation, IdempotencyKey, Paged, read, record_response, show, write
from app.api.work import compute
from app.batches.results import MEDIA_TYPES, Format, Results, save_items, tabulate_saved_items, write_results
from app.batches.submission import BatchOptions, BatchRequest, read_batch
from app.core.calculation import Weight
from app.process import scratch_folder
from app.store import batches
from app.store.batches import Batch, ItemStatus, Selection
from app.store.records import Page

router = APIRouter(prefix="/v1/batches", tags=["batches"])

BatchId = Annotated[str, Path(description="The batch's `id`.")]
# A table of more answers than this is heavy work, and has its time again for each `_BYTES_A_DEADLINE` of them.
_LIGHT_ANSWER_BYTES, _BYTES_A_DEADLINE = 2**20, 2**24
_CLAY = {"thickness": 10, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}
_EXAMPLE = {
    "name": "Oak Hollow, phase 1",
    "kind": "soil/parameters",
    "defaults": {"location": {"place": "San Antonio, TX"}},
    "items": [
        {"name": "Lot 1", "request": {"layers": [{**_CLAY, "liquid_limit": 68}]}},
        {"name": "Lot 2", "request": {"layers": [{**_CLAY, "liquid_limit": 55}]}},
    ],
}
_TABLES: dict[int | str, dict[str, Any]] = {200: {"content": {MEDIA_TYPES["csv"]: {}, MEDIA_TYPES["xlsx"]: {}}}}


@router.post(
    "",
    summary="Start a batch",
    status_code=202,
    response_model=Batch,
    openapi_extra=file_or_json_body([BatchRequest], _EXAMPLE, BatchOptions),
)
@body_limit("file")
async def start_batch(
    http: Request, upload: Uploaded, query: Annotated[BatchOptions, Query()], idempotency_key: IdempotencyKey = None
) -> Response:
    """Send JSON, or a CSV or workbook of lots. The batch is stored before this answers, and outlives a restart."""
    settings, options = http.app.state.settings, upload.options(query)
    creation = Creation(http, idempotency_key, [options, upload.content], batches.get_batch, status=202)
    if earlier := await creation.earlier():
        return earlier
    batch = await compute(http, partial(read_batch, upload.content, options, settings))
    return await creation.make(lambda records: batches.add_batch(records, batch, settings.max_waiting_items))


@router.get("", summary="List batches", response_model=Page[Batch])
async def list_batches(http: Request, paging: Paged) -> Response:
    """Return a page of the team's batches, newest first. Subdivisions have a list of their own."""
    return await show(http, lambda records: batches.list_batches(records, paging))


@router.get("/{batch_id}", summary="A batch's progress", response_model=Batch)
async def read_progress(http: Request, batch_id: BatchId) -> Response:
    """Return a batch's state, and how many of its items are done."""
    return await show(http, lambda records: batches.get_batch(records, batch_id))


@router.post("/{batch_id}/cancel", summary="Cancel a batch", response_model=Batch)
async def cancel_batch(http: Request, batch_id: BatchId) -> Response:
    """Cancel a batch's waiting items. Those that are done keep their results."""
    return await write(http, lambda records: record_response(batches.cancel_batch(records, batch_id)))


@router.get("/{batch_id}/results", summary="A batch's results", response_model=Results, responses=_TABLES)
async def read_results(
    http: Request,
    batch_id: BatchId,
    format: Annotated[Format, Query(description="CSV and XLSX hold each answer's single values.")] = "json",
    status: Annotated[ItemStatus | None, Query(description="Only the items in this state.")] = None,
    offset: Annotated[int, Query(ge=0, le=10**9, description="Items to pass over.")] = 0,
    limit: Annotated[int | None, Query(ge=1, le=10**9, description="The most to give; all by default.")] = None,
) -> Response:
    """Return a batch's results so far. An item that is not done yet is listed as `waiting`."""
    selection = Selection(status, offset, limit)
    if format == "json":
        return await large_download(
            http, lambda records, file: write_results(records, batch_id, selection, format, file), MEDIA_TYPES[format]
        )
    with scratch_folder() as folder:
        saved, table = folder / "items", folder / "table"
        name = await read(
            http, lambda records: save_items(records, batch_id, selection, format, saved), whole_file=True
        )
        size = saved.stat().st_size
        weight: Weight = "heavy" if size > _LIGHT_ANSWER_BYTES else "light"
        seconds = http.app.state.settings.max_work_seconds * (1 + size // _BYTES_A_DEADLINE)
        await compute(http, partial(tabulate_saved_items, saved, format, table), weight, seconds=seconds)
        return send_file(table.open("rb"), name, MEDIA_TYPES[format])


@router.delete("/{batch_id}", summary="Delete a batch and its results", status_code=204)
async def delete_batch(http: Request, batch_id: BatchId) -> None:
    """Delete a batch with its items and results. This cannot be undone."""
    await write(http, lambda records: batches.delete_batch(records, batch_id))
