"""Batches and their items, as their team sees them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from typing import Any, Literal

from pydantic import Field
from sqlalchemy import Row, exists, func, insert, select, update
from sqlalchemy.orm import Session

from app.core.notices import Notice, WarningKind, word_warnings
from app.store.library import list_live_ids
from app.store.records import BusyError, NotFoundError, Page, Paging, Records, View
from app.store.tables import BatchRow, ItemRow, JsonObject, ProjectRow, WorkerRow, now
from app.store.warnings import NO_WORKER, WORKER_FAULT

ItemStatus = Literal["waiting", "succeeded", "failed", "cancelled"]
# A worker takes this many light items at a time.
CHUNK_ITEMS = 100
_MOST_HEAVY_ITEMS, _FEWEST_CHUNKS = 20, 30
_ROWS_AT_ONCE = 200
# A subdivision is a batch whose items are its steps.
IS_SUBDIVISION = exists().where(
    ItemRow.batch_id == BatchRow.id, ItemRow.position == 0, ItemRow.kind.startswith("subdivision/")
)


@dataclass(frozen=True, slots=True)
class NewItem:
    """`request` is JSON. An item that comes with `errors` is stored as failed."""

    name: str | None
    kind: str
    request: str
    errors: list[JsonObject]
    heavy: bool = False
    # Its first line, where it comes from a sheet.
    line: int | None = None
    # The most light items that it counts for in a chunk.
    weight: int = CHUNK_ITEMS


@dataclass(frozen=True)
class NewBatch:
    name: str | None
    explain: bool
    defaults: JsonObject
    items: list[NewItem]
    warnings: list[Notice]
    project_id: str | None = None


class Batch(View):
    name: str | None = Field(description="What the batch is for.")
    status: Literal["queued", "running", "finished", "cancelled"] = Field(
        description="`finished` means that every item has an answer or an error: look at `failed`."
    )
    total: int = Field(description="How many items it has.")
    waiting: int = Field(description="Items not yet done.")
    succeeded: int = Field(description="Items with an answer.")
    failed: int = Field(description="Items with an error.")
    cancelled: int = Field(description="Items that were cancelled before they were done.")
    finished_at: datetime | None = Field(description="When it finished or was cancelled, in UTC.")
    warnings: list[Notice] = Field(description="How its sheet was read, and why it waits, if no worker can take it.")


def add_batch(records: Records, batch: NewBatch, most_waiting: int) -> str:
    """Store a batch and return its id, unless the team would have more than `most_waiting` items waiting."""
    records.take_turn("batches")
    backlog = count_waiting_items(records.session, records.team)
    if backlog and backlog + len(batch.items) > most_waiting:
        raise BusyError("", f"Your team has {backlog:,} items waiting, and may have {most_waiting:,}. Send it later.")
    if batch.project_id is not None:
        try:
            records.get(ProjectRow, batch.project_id, lock=True)
        except NotFoundError as error:
            raise error.at("project_id") from error
    row = records.add(
        BatchRow(
            name=batch.name,
            project_id=batch.project_id,
            explain=batch.explain,
            total=len(batch.items),
            defaults=batch.defaults,
            warnings=[warning.model_dump() for warning in batch.warnings],
            library_ids=list_live_ids(records),
            finished_at=now() if all(item.errors for item in batch.items) else None,
        )
    )
    insert_items(records.session, _item_rows(row.id, batch.items))
    return row.id


def extend_batch(session: Session, batch: BatchRow, items: list[NewItem]) -> None:
    """Add items to the end of a batch, in chunks of their own."""
    last_chunk = session.scalar(select(func.max(ItemRow.chunk)).where(ItemRow.batch_id == batch.id)) or 0
    insert_items(session, _item_rows(batch.id, items, batch.total, last_chunk + 1))
    batch.total += len(items)


def insert_items(session: Session, rows: Iterator[JsonObject]) -> None:
    """Store items from their columns' values, with few in memory at a time."""
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        session.execute(insert(ItemRow), some)


def _item_rows(batch_id: str, items: list[NewItem], first: int = 0, chunk: int = 0) -> Iterator[JsonObject]:
    # A chunk costs the queue about as much as a plate analysis, so heavy items share one if enough chunks remain.
    heavy_weight = CHUNK_ITEMS // min(max(len(items) // _FEWEST_CHUNKS, 1), _MOST_HEAVY_ITEMS)
    filled = 0
    for position, item in enumerate(items, first):
        weight = min(item.weight, heavy_weight) if item.heavy else 1
        if filled and filled + weight > CHUNK_ITEMS:
            chunk, filled = chunk + 1, 0
        filled += weight
        place = {"batch_id": batch_id, "position": position, "chunk": chunk}
        status = "failed" if item.errors else "waiting"
        yield place | {
            "status": status,
            "name": item.name,
            "kind": item.kind,
            "request": item.request,
            "errors": item.errors,
        }


def get_batch(records: Records, id: str) -> Batch:
    """Return a batch with its progress, and why it waits if it does."""
    return _describe_batch(records.session, records.get(BatchRow, id))


def list_batches(records: Records, paging: Paging) -> Page[Batch]:
    """Return a page of the team's batches, newest first. Subdivisions have a list of their own."""
    rows, after = records.page(BatchRow, paging, ~IS_SUBDIVISION)
    return Page(items=[_describe_batch(records.session, row) for row in rows], next=after)


def cancel_batch(records: Records, id: str) -> Batch:
    """Cancel a batch's waiting items. Those that are done keep their results."""
    row = records.get(BatchRow, id, lock=True)
    if row.finished_at is None:
        waiting = update(ItemRow).where(ItemRow.batch_id == id, ItemRow.status == "waiting")
        records.session.execute(waiting.values(status="cancelled"))
        row.finished_at = now()
    return _describe_batch(records.session, row)


def delete_batch(records: Records, id: str) -> None:
    """Delete a batch with its items and results."""
    records.session.delete(records.get(BatchRow, id, lock=True))


@dataclass(frozen=True)
class Selection:
    status: ItemStatus | None = None
    offset: int = 0
    limit: int | None = None


def read_items(records: Records, id: str, selection: Selection) -> Iterator[Row[Any]]:
    """Yield a batch's items in the order that they were sent, with few in memory at a time."""
    query = select(*ItemRow.__table__.columns).where(ItemRow.batch_id == records.get(BatchRow, id).id)
    if selection.status:
        query = query.where(ItemRow.status == selection.status)
    query = query.order_by(ItemRow.position).offset(selection.offset).limit(selection.limit)
    with records.session.execute(query.execution_options(yield_per=20)) as rows:
        yield from rows


def count_waiting_items(session: Session, team: str | None = None) -> int:
    """Count the items not yet done, of one team or of all."""
    unfinished = select(BatchRow.id).where(BatchRow.finished_at.is_(None), *([BatchRow.team == team] if team else []))
    waiting = select(func.count()).where(ItemRow.batch_id.in_(unfinished), ItemRow.status == "waiting")
    return session.scalar(waiting) or 0


def find_live_workers(session: Session) -> set[str]:
    """Return the ids of the workers whose heartbeat has not lapsed."""
    return set(session.scalars(select(WorkerRow.id).where(WorkerRow.alive_until > now())))


def count_stalled_batches(session: Session) -> int:
    """Count the unfinished batches that no worker can take."""
    unfinished = list(session.scalars(select(BatchRow.warnings).where(BatchRow.finished_at.is_(None))))
    if not find_live_workers(session):
        return len(unfinished)
    return sum(drop_worker_fault(warnings) != warnings for warnings in unfinished)


def record_worker_fault(session: Session, kind: WarningKind) -> None:
    """Put a worker's fault on every unfinished batch, until a worker takes some of that batch."""
    fault = word_warnings([kind.occurs()])[0].model_dump()
    unfinished = select(BatchRow).where(BatchRow.finished_at.is_(None)).order_by(BatchRow.id)
    for row in session.scalars(unfinished.with_for_update()):
        row.warnings = [fault, *drop_worker_fault(row.warnings)]


def drop_worker_fault(warnings: list[JsonObject]) -> list[JsonObject]:
    """Return a batch's stored warnings without any fault of a worker's."""
    return [warning for warning in warnings if warning["code"] != WORKER_FAULT]


def _describe_batch(session: Session, row: BatchRow) -> Batch:
    by_status = select(ItemRow.status, func.count()).where(ItemRow.batch_id == row.id).group_by(ItemRow.status)
    counts = {"waiting": 0, "succeeded": 0, "failed": 0, "cancelled": 0} | dict(session.execute(by_status).all())
    if counts["waiting"]:
        status = "queued" if counts["waiting"] == row.total else "running"
    else:
        status = "cancelled" if counts["cancelled"] else "finished"
    warnings = row.warnings if counts["waiting"] else drop_worker_fault(row.warnings)
    stalled = word_warnings([NO_WORKER.occurs()]) if counts["waiting"] and not find_live_workers(session) else []
    stored = {name: getattr(row, name) for name in ("id", "created_at", "name", "total", "finished_at")}
    return Batch.model_validate(stored | counts | {"status": status, "warnings": [*stalled, *warnings]})
