"""Answering a batch's items. Any of this may run twice after a crash, so an item takes only its first result."""

import json
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, TypeVar

from pydantic import ValidationError
from sqlalchemy import select, update

from app.answers import answer_json
from app.batches.subdivisions import queue_next_stage
from app.calculations import CALCULATIONS
from app.core.calculation import Weight
from app.core.errors import InputError, field_errors, join_path
from app.core.working import Library
from app.logs import log
from app.pool import AbandonedError, CannotStartError, Pool, ProcessDiedError
from app.sent import RefusedError, SentRequest
from app.store.batches import drop_worker_fault
from app.store.database import Database
from app.store.library import team_library
from app.store.records import DatabaseUnavailableError
from app.store.tables import BatchRow, ItemRow, JsonObject, now
from app.subdivision.request import Tract
from app.subdivision.steps import STAGES, answer_step, weigh_step

Result = TypeVar("Result")
# An item that kills its worker, say by running it out of memory, must not do so for ever.
MOST_ATTEMPTS = 5
_GIVEN_UP = f"A worker stopped on this item {MOST_ATTEMPTS} times, so it was given up."
_CANCELLATION_SECONDS = 1
# Slow items are saved as they go, so that progress shows and a crash loses little.
_SAVE_SECONDS = 2


@dataclass(frozen=True)
class Taken:
    items: list[ItemRow]
    defaults: JsonObject
    explain: bool
    library: Library


@dataclass(frozen=True)
class _Saved:
    has_more_in_chunk: bool = False
    began_stage: bool = False


def answer_chunk(database: Database, batch_id: str, chunk: int, stopping: threading.Event, pool: Pool) -> bool:
    """Answer and save a chunk's waiting items, waiting out a database that is down. True if that began a new stage.

    Told to stop, or unable to start a work process, it keeps what it has done and leaves the rest waiting.
    """

    def patiently(work: Callable[[], Result]) -> Result | None:
        while True:
            try:
                return work()
            except DatabaseUnavailableError as error:
                log.warning("Batch %s waits. %s", batch_id, error)
                if stopping.wait(1):
                    return None

    def answer_some() -> _Saved:
        # Afresh each time, since what was cancelled may have been resumed.
        in_pool = partial(_run_in_pool, pool, _Cancellation(database, batch_id))
        taken = patiently(lambda: _take_items(database, batch_id, chunk))
        if taken is None:
            return _Saved()
        results: dict[int, JsonObject | None] = dict.fromkeys(item.position for item in taken.items)
        save_at = time.monotonic() + _SAVE_SECONDS
        for item in taken.items:
            if stopping.is_set() or not pool.can_start:
                break
            results[item.position] = patiently(partial(_answer_item, item, taken, in_pool))
            if time.monotonic() > save_at:
                break
        return patiently(lambda: _save_results(database, batch_id, chunk, results)) or _Saved()

    saved = _Saved(has_more_in_chunk=True)
    while saved.has_more_in_chunk and not stopping.is_set() and pool.can_start:
        saved = answer_some()
    return saved.began_stage


def _waiting_conditions(batch_id: str) -> tuple[Any, ...]:
    return ItemRow.batch_id == batch_id, ItemRow.status == "waiting"


def _take_items(database: Database, batch_id: str, chunk: int) -> Taken | None:
    """All the chunk's items; but after a crash one at a time, to find any that caused it."""
    with database.transaction(write=True) as session:
        batch = session.get(BatchRow, batch_id, with_for_update=True)
        query = select(ItemRow).where(*_waiting_conditions(batch_id), ItemRow.chunk == chunk)
        items = sorted(session.scalars(query), key=lambda item: item.position)
        if batch is None or not items:
            return None
        batch.warnings = drop_worker_fault(batch.warnings)
        if any(item.attempts for item in items):
            items = items[:1]
        for item in items:
            item.attempts += 1
        return Taken(items, batch.defaults, batch.explain, cache(team_library(database, batch.team, batch.library_ids)))


class _Cancellation:
    """Whether a batch has been cancelled or deleted, looked up now and then."""

    def __init__(self, database: Database, batch_id: str) -> None:
        self._database = database
        self._wanted = select(BatchRow.id).where(BatchRow.id == batch_id, BatchRow.finished_at.is_(None))
        self._looked_at = time.monotonic()
        self._cancelled = False

    def __call__(self) -> bool:
        if not self._cancelled and time.monotonic() - self._looked_at > _CANCELLATION_SECONDS:
            with suppress(DatabaseUnavailableError), self._database.transaction(write=False) as session:
                self._cancelled = session.scalar(self._wanted) is None
            self._looked_at = time.monotonic()
        return self._cancelled


def _run_in_pool(pool: Pool, cancelled: _Cancellation, work: Callable[..., str], library: Library) -> str:
    """A process may die through no fault of the item's, and nobody is there to send it again."""
    for _ in range(MOST_ATTEMPTS):
        if cancelled():
            raise AbandonedError
        with suppress(ProcessDiedError):
            return pool.run(work, library, cancelled)
    raise InputError("", _GIVEN_UP)


def plan_item(kind: str, request: str, defaults: JsonObject, explain: bool) -> tuple[Callable[..., str], Weight]:
    """Return an item's work and its weight, as its own route would find them."""
    entry, sent = CALCULATIONS[kind], SentRequest.from_object(apply_defaults(defaults, json.loads(request)))
    return sent.plan(entry.request_model, partial(answer_json, entry.calculate, explain=explain), entry.weigh_request)


def _plan_work(item: ItemRow, taken: Taken) -> tuple[Callable[..., str], Weight]:
    if item.kind in STAGES:
        step = item.kind, Tract.model_validate(taken.defaults), item.request
        return partial(answer_step, *step), weigh_step(*step)
    return plan_item(item.kind, item.request, taken.defaults, taken.explain)


def _answer_item(item: ItemRow, taken: Taken, in_pool: Callable[..., str]) -> JsonObject | None:
    try:
        if item.attempts > MOST_ATTEMPTS:
            raise InputError("", _GIVEN_UP)
        work, weight = _plan_work(item, taken)
        answer = in_pool(work, taken.library) if weight == "heavy" else work(library=taken.library)
        return {"status": "succeeded", "answer": answer, "errors": []}
    except (AbandonedError, CannotStartError):
        return None
    except RefusedError as error:
        errors = [fault.model_dump() for fault in error.errors]
    except (InputError, ValidationError) as error:
        errors = [fault.model_dump() for fault in field_errors(error)[:50]]
    except DatabaseUnavailableError:
        raise
    except Exception:
        log.exception("Item %s of batch %s failed.", item.position, item.batch_id)
        errors = [{"field": "", "message": "The service failed on this item. The fault is in its log."}]
    return {"status": "failed", "answer": None, "errors": errors}


def apply_defaults(defaults: JsonObject, own: JsonObject, path: str = "", outer_units: Any = "us") -> JsonObject:
    """Lay an item's request over the defaults. Objects merge field by field; a list or value replaces the default."""
    units = defaults.get("units", outer_units)
    if own.get("units", outer_units if path else units) != units and _defaults_have_numbers(defaults):
        raise InputError(join_path(path, "units"), "The item and the batch's defaults are in different units.")
    return defaults | {
        name: apply_defaults(defaults[name], value, join_path(path, name), units)
        if isinstance(value, dict) and isinstance(defaults.get(name), dict)
        else value
        for name, value in own.items()
    }


def _defaults_have_numbers(defaults: JsonObject) -> bool:
    return bool(defaults.keys() - {"units", "edition", "charts", "region"})


def _save_results(database: Database, batch_id: str, chunk: int, results: dict[int, JsonObject | None]) -> _Saved:
    """`results` is by position, with None for an item that was not reached."""
    with database.transaction(write=True) as session:
        # With the batch locked no status can change, and whoever saves its last item sees that it is the last.
        batch = session.get(BatchRow, batch_id, with_for_update=True)
        if batch is None:
            return _Saved()
        waiting = set(
            session.scalars(select(ItemRow.position).where(*_waiting_conditions(batch_id), ItemRow.chunk == chunk))
        )
        changes = [
            {"batch_id": batch_id, "position": position, **(results[position] or {"attempts": 0})}
            for position in waiting & results.keys()
        ]
        if changes:
            session.execute(update(ItemRow), changes)
        any_waiting = select(ItemRow.chunk).where(*_waiting_conditions(batch_id)).order_by(ItemRow.chunk).limit(1)
        if batch.finished_at is None and session.scalar(any_waiting) is None:
            if queue_next_stage(session, batch):
                return _Saved(began_stage=True)
            batch.finished_at = now()
        return _Saved(has_more_in_chunk=any(results.get(position) is None for position in waiting))
