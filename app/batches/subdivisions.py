"""A subdivision on the batches' queue. Its steps are a batch's items, and what its lots share is that batch's defaults.

Whoever saves the last step of a stage adds the next stage's in the same transaction, so a crash loses nothing.
"""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Literal

from pydantic import Field
from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from app.core.notices import Notice
from app.store import batches
from app.store.batches import CHUNK_ITEMS, IS_SUBDIVISION, NewBatch, NewItem
from app.store.records import ConflictError, Page, Paging, Records, View
from app.store.tables import BatchRow, ItemRow, ProjectRow
from app.subdivision.request import ReadSubdivision, Tract
from app.subdivision.stages import DOING, TractStep, list_first_steps, list_next_steps
from app.subdivision.steps import CHECK, SOIL, STAGES

# A chunk costs the queue more than a lot's soil does, so short steps share one.
_STEPS_IN_A_CHUNK = {SOIL: 50, CHECK: 3}


class Subdivision(View):
    name: str | None = Field(description="Its project's name.")
    project_id: str | None = Field(description="The stored project that it belongs to, if any.")
    status: Literal["queued", "running", "finished", "cancelled"] = Field(
        description="`finished` means that every lot has its outcome, whatever that is."
    )
    lots: int = Field(description="How many lots it has.")
    stage: int = Field(description="The stage that it has reached, from 1.")
    stages: int = Field(description="How many stages there are.")
    doing: str = Field(description="That stage, in words.")
    steps: int = Field(description="How many steps that stage has.")
    done: int = Field(description="How many of them are done.")
    finished_at: datetime | None = Field(description="When it finished or was cancelled, in UTC.")
    warnings: list[Notice] = Field(description="How its sheet was read, and why it waits, if no worker can take it.")


def make_batch(job: ReadSubdivision, project_id: str | None) -> NewBatch:
    """Return the batch that starts a subdivision."""
    name = (job.tract.study.get("project") or {}).get("name")
    items = _make_items(list_first_steps(job.lots), are_slow=job.tract.fill_price is not None)
    return NewBatch(name, False, job.tract.model_dump(), items, job.warnings, project_id)


def _make_items(steps: Iterable[TractStep], are_slow: bool = False) -> list[NewItem]:
    """Weighing fill makes a lot's soil as slow as a type's design."""
    weights = {kind: CHUNK_ITEMS // (1 if are_slow else _STEPS_IN_A_CHUNK.get(kind, 1)) for kind in STAGES}
    return [
        NewItem(step.name, step.kind, step.request, step.errors, heavy=True, weight=weights[step.kind])
        for step in steps
    ]


def queue_next_stage(session: Session, batch: BatchRow) -> bool:
    """Add the next stage of a subdivision that has no step waiting. False if it is done, or is a plain batch."""
    finished = _find_stage(session, batch)
    if finished not in STAGES:
        return False
    if items := _make_items(list_next_steps(finished, partial(_read_steps, session, batch.id))):
        batches.extend_batch(session, batch, items)
    return bool(items)


def _find_stage(session: Session, batch: BatchRow) -> str:
    last = select(ItemRow.kind).where(ItemRow.batch_id == batch.id, ItemRow.position == batch.total - 1)
    return session.scalar(last) or ""


def _read_steps(session: Session, id: str, kind: str) -> Iterator[TractStep]:
    query = select(ItemRow.name, ItemRow.request, ItemRow.answer, ItemRow.errors)
    query = query.where(ItemRow.batch_id == id, ItemRow.kind == kind).order_by(ItemRow.position)
    with session.execute(query.execution_options(yield_per=20)) as rows:
        yield from (TractStep(kind, name or "", request, answer, errors) for name, request, answer, errors in rows)


def get_subdivision(records: Records, id: str) -> Subdivision:
    """Return a subdivision with its progress."""
    row = _get_subdivision_row(records, id)
    batch, stage = batches.get_batch(records, id), _find_stage(records.session, row)
    counting = select(ItemRow.kind, ItemRow.status, func.count()).where(ItemRow.batch_id == id)
    counts = records.session.execute(counting.group_by(ItemRow.kind, ItemRow.status)).all()
    by_status = {status: count for kind, status, count in counts if kind == stage}
    return Subdivision(
        **batch.model_dump(include={"id", "created_at", "name", "status", "finished_at", "warnings"}),
        project_id=row.project_id,
        lots=sum(count for kind, _, count in counts if kind == SOIL),
        stage=STAGES.index(stage) + 1,
        stages=len(STAGES),
        doing=DOING[stage],
        steps=sum(by_status.values()),
        done=by_status.get("succeeded", 0) + by_status.get("failed", 0),
    )


def _get_subdivision_row(records: Records, id: str, lock: bool = False) -> BatchRow:
    return records.get(BatchRow, id, IS_SUBDIVISION, lock=lock)


def list_subdivisions(records: Records, paging: Paging, project_id: str | None = None) -> Page[Subdivision]:
    """Return a page of the team's subdivisions, or of one project's, newest first."""
    wanted = IS_SUBDIVISION if project_id is None else BatchRow.project_id == records.get(ProjectRow, project_id).id
    rows, after = records.page(BatchRow, paging, wanted)
    return Page(items=[get_subdivision(records, row.id) for row in rows], next=after)


def cancel_subdivision(records: Records, id: str) -> Subdivision:
    """Stop a subdivision. The steps that are done are kept, for when it is resumed."""
    batches.cancel_batch(records, _get_subdivision_row(records, id).id)
    return get_subdivision(records, id)


def resume_subdivision(records: Records, id: str) -> Subdivision:
    """Carry on with a subdivision that was cancelled. Any other is left as it is."""
    row = _get_subdivision_row(records, id, lock=True)
    if batches.get_batch(records, id).status == "cancelled":
        cancelled = update(ItemRow).where(ItemRow.batch_id == id, ItemRow.status == "cancelled")
        records.session.execute(cancelled.values(status="waiting", attempts=0))
        row.finished_at = None
    return get_subdivision(records, id)


def delete_subdivision(records: Records, id: str) -> None:
    """Delete a subdivision with its results."""
    batches.delete_batch(records, _get_subdivision_row(records, id).id)


@dataclass(frozen=True)
class SavedSteps:
    """A finished subdivision in a folder, where a work process can read it a step at a time."""

    folder: Path
    tract: Tract
    progress: Subdivision
    library_ids: list[str]

    def find(self, kind: str) -> Iterator[TractStep]:
        """Yield the steps of one kind, in order."""
        with (self.folder / str(STAGES.index(kind))).open(encoding="ascii") as lines:
            yield from (TractStep(**json.loads(line)) for line in lines)


def save_steps(records: Records, id: str, folder: Path) -> SavedSteps:
    """Copy a finished subdivision's steps into a folder."""
    row, progress = _get_subdivision_row(records, id), get_subdivision(records, id)
    if progress.status != "finished":
        advice = "Resume it." if progress.status == "cancelled" else "Ask again when it has finished."
        raise ConflictError("", f"The subdivision is {progress.status}, so it has no results yet. {advice}")
    for number, kind in enumerate(STAGES):
        with (folder / str(number)).open("w", encoding="ascii") as lines:
            lines.writelines(json.dumps(vars(step)) + "\n" for step in _read_steps(records.session, id, kind))
    return SavedSteps(folder, Tract.model_validate(row.defaults), progress, row.library_ids)
