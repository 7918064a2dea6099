"""Batches on DBOS: one workflow for each chunk of items, on one queue that all workers share.

A batch is committed before DBOS hears of it, so a request never waits on DBOS and cannot leave half a batch.
Workers then enqueue its chunks; a deduplication id keeps each chunk to one workflow at a time.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import timedelta
from queue import Empty, SimpleQueue
from typing import Any

from dbos import DBOS, DBOSPortableJSONSerializer, Queue, SetEnqueueOptions, SetWorkflowID, WorkflowStatus
from dbos import error as dbos_error
from sqlalchemy import select, text
from sqlalchemy.orm import Session

from app.batches.items import answer_chunk
from app.logs import log
from app.pool import Pool
from app.store.batches import find_live_workers
from app.store.database import Database, open_engine
from app.store.tables import BatchRow, ItemRow, new_id, now

# DBOS resumes a workflow only under the version, name and arguments that began it. These never change, so that a
# later release finishes this one's batches.
APPLICATION_VERSION = "batches-1"
QUEUE = "batch-chunks"
_MOST_ENQUEUED = 500
_STUCK_SECONDS = 60
_TIDY_SECONDS = 30
_KEEP_FINISHED = timedelta(minutes=10)
# DBOS frees a worker only once it has recorded its chunk's end, and does not say when that is.
_ASK_AFTER_SECONDS = (0.01, 0.02, 0.04)


@dataclass
class _Worker:
    database: Database
    stopping: threading.Event
    pool: Pool
    computing: threading.Lock = field(default_factory=threading.Lock)
    moved_at: float = field(default_factory=time.monotonic)
    tidy_at: float = 0.0
    # One entry for each chunk that ends: its batch, if that has just begun a stage, since a step may not enqueue.
    ended: SimpleQueue[str | None] = field(default_factory=SimpleQueue)


# DBOS is one to a process, and a workflow's arguments must be data.
_one_at_a_time = threading.Lock()
_current: _Worker


@DBOS.step(name="answer_chunk")
def _answer_chunk(batch_id: str, chunk: int) -> None:
    worker = _current
    with worker.computing:
        advanced = answer_chunk(worker.database, batch_id, chunk, worker.stopping, worker.pool)
    worker.moved_at = time.monotonic()
    worker.ended.put(batch_id if advanced else None)


@DBOS.workflow(name="batch_chunk")
def _batch_chunk(batch_id: str, chunk: int) -> None:
    _answer_chunk(batch_id, chunk)


@contextmanager
def taking_work(
    database: Database, worker_id: str, stopping: threading.Event, pool: Pool, stop_seconds: int
) -> Iterator[Queue]:
    """Run DBOS as this worker, so that it answers chunks, and yield the queue."""
    global _current
    if database.is_sqlite:
        # A file of its own, so that DBOS never holds up a request's write.
        url, schema = database.url.set(database=f"{database.url.database}.dbos"), "dbos"
    else:
        with database.transaction(write=False) as session:
            url, schema = database.url, _queue_schema(session)
    engine = open_engine(url)
    with _one_at_a_time:
        _current = _Worker(database, stopping, pool)
        try:
            DBOS(
                config={
                    "name": "claymound",
                    "application_version": APPLICATION_VERSION,
                    "executor_id": worker_id,
                    "system_database_engine": engine,
                    "dbos_system_schema": schema,
                    "serializer": DBOSPortableJSONSerializer(),
                    "use_listen_notify": False,
                    "enable_otlp": False,
                    "log_level": "WARNING",
                }
            )
            DBOS.launch()
            # One chunk at a time: a second would wait here while another worker had nothing to do. Teams take turns.
            yield DBOS.register_queue(
                QUEUE, worker_concurrency=1, partition_worker_concurrency=1, polling_interval_sec=0.25
            )
        finally:
            DBOS.destroy(workflow_completion_timeout_sec=stop_seconds if _current.computing.locked() else 0)
            engine.dispose()


def _queue_schema(session: Session) -> str:
    """A schema of its own where there is one or the role may make one; otherwise, beside our tables."""
    choice = """
        SELECT CASE WHEN has_database_privilege(current_database(), 'CREATE')
            OR EXISTS (SELECT FROM information_schema.schemata WHERE schema_name = current_schema() || '_dbos')
        THEN current_schema() || '_dbos' ELSE current_schema() END"""
    return str(session.scalar(text(choice)))


def wait_for_stage(seconds: float) -> str | None:
    """Take chunk after chunk for so long, or until this worker begins a batch's next stage; then return its id."""
    until = time.monotonic() + seconds
    with suppress(Empty):
        while (left := until - time.monotonic()) > 0:
            if advanced := _current.ended.get(timeout=left):
                return advanced
            _ask_for_chunk()
    return None


def _ask_for_chunk() -> None:
    for pause in _ASK_AFTER_SECONDS:
        if _current.stopping.wait(pause) or _current.computing.locked() or not _current.ended.empty():
            return
        DBOS.wake_queue(QUEUE)


def tend_queue(database: Database, queue: Queue, advanced: str | None = None) -> bool:
    """Bring DBOS into line with the batches, and give whether any is unfinished. Every worker does this.

    The `advanced` batch's new chunks are enqueued without waiting for its last workflow to end.
    """
    live = _list_workflows(status=["ENQUEUED", "PENDING"])
    with database.transaction(write=False) as session:
        unfinished = dict(
            session.execute(select(BatchRow.id, BatchRow.team).where(BatchRow.finished_at.is_(None))).all()
        )
        workers = find_live_workers(session)
    _check_progress(live)
    unwanted = []
    for workflow in live:
        orphaned = workflow.status == "PENDING" and workflow.executor_id not in workers
        if _read_batch_id(workflow) not in unfinished:
            unwanted += [workflow.workflow_id] if orphaned or workflow.status == "ENQUEUED" else []
        elif orphaned:
            # By itself, DBOS recovers a workflow only when its own executor comes back.
            log.warning("Taking over %s from worker %s, which is gone.", workflow.workflow_id, workflow.executor_id)
            team = unfinished[_read_batch_id(workflow)]
            DBOS.resume_workflows([workflow.workflow_id], queue_name=QUEUE, queue_partition_key=team)
    if unwanted:
        DBOS.cancel_workflows(unwanted)
    under_way = {_read_batch_id(workflow) for workflow in live} - {advanced}
    if idle := unfinished.keys() - under_way:
        _enqueue(database, queue, {batch_id: unfinished[batch_id] for batch_id in sorted(idle)})
    _delete_old_workflows()
    return bool(unfinished)


def _delete_old_workflows() -> None:
    if time.monotonic() >= _current.tidy_at:
        old = _list_workflows(completed_before=(now() - _KEEP_FINISHED).isoformat(), limit=_MOST_ENQUEUED)
        if old:
            DBOS.delete_workflows([workflow.workflow_id for workflow in old])
        _current.tidy_at = time.monotonic() + (_TIDY_SECONDS if len(old) < _MOST_ENQUEUED else 0)


def _check_progress(live: list[WorkflowStatus]) -> None:
    """DBOS only logs a failure to take from its queue, and the batch would wait for ever."""
    if not live or any(workflow.status == "PENDING" for workflow in live):
        _current.moved_at = time.monotonic()
    elif time.monotonic() - _current.moved_at > _STUCK_SECONDS:
        raise RuntimeError(f"The queue has handed out no work for {_STUCK_SECONDS} s.")


def _enqueue(database: Database, queue: Queue, teams: dict[str, str]) -> None:
    for batch_id, team in teams.items():
        waiting = select(ItemRow.chunk).where(ItemRow.batch_id == batch_id, ItemRow.status == "waiting").distinct()
        with database.transaction(write=False) as session:
            chunks = list(session.scalars(waiting.order_by(ItemRow.chunk).limit(_MOST_ENQUEUED)))
        for chunk in chunks:
            # Early chunks go first, so a small batch does not wait behind the whole of a large one.
            options = SetEnqueueOptions(
                deduplication_id=f"{batch_id}-{chunk}", priority=chunk + 1, queue_partition_key=team
            )
            with (
                SetWorkflowID(f"{batch_id}-{chunk}-{new_id()}"),
                options,
                suppress(dbos_error.DBOSQueueDeduplicatedError),
            ):
                queue.enqueue(_batch_chunk, batch_id, chunk)
            if _current.stopping.is_set():
                return
            if not _current.computing.locked():
                DBOS.wake_queue(QUEUE)


def _list_workflows(**filters: Any) -> list[WorkflowStatus]:
    return DBOS.list_workflows(name="batch_chunk", load_input=False, load_output=False, **filters)


def _read_batch_id(workflow: WorkflowStatus) -> str:
    return workflow.workflow_id.partition("-")[0]
