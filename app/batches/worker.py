"""A worker, in the service or in a process of its own. It starts DBOS when there is a batch, and stops it after."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.exc import DBAPIError, ProgrammingError

from app.core.notices import WarningKind
from app.logs import log
from app.pool import CannotStartError, Pool
from app.settings import Settings
from app.store.batches import record_worker_fault
from app.store.database import Database
from app.store.records import DatabaseUnavailableError
from app.store.tables import BatchRow, WorkerRow, new_id, now
from app.store.warnings import QUEUE_FAILED, QUEUE_NOT_PERMITTED, WORK_CANNOT_START

_LOOK_SECONDS = 0.5
_LINGER_SECONDS = 3
_NOT_PERMITTED = "42501"


class Worker:
    def __init__(self, database: Database, settings: Settings, pool: Pool | None = None) -> None:
        self._pool = pool or Pool(settings)
        self._database = database
        self._settings = settings
        self._id = new_id()
        self._stopping = threading.Event()
        # The heartbeat has its own thread, so that a long pass over the batches does not look like death.
        self._threads = [
            threading.Thread(target=self._repeat, args=work, name="worker", daemon=True)
            for work in ((self._beat, settings.worker_timeout_seconds / 4), (self._work, _LOOK_SECONDS))
        ]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """Finishes the item in hand. What else it held goes to other workers at once."""
        self._stopping.set()
        deadline = time.monotonic() + self._settings.stop_seconds
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))
        self._pool.close()
        with suppress(DatabaseUnavailableError), self._database.transaction(write=True) as session:
            session.execute(delete(WorkerRow).where(WorkerRow.id == self._id))

    def _repeat(self, work: Callable[[], None], seconds: float) -> None:
        failing = False
        while not self._stopping.is_set():
            try:
                work()
                failing = False
            except Exception as error:
                if not failing:
                    log.error("The worker waits. %s", error, exc_info=not isinstance(error, DatabaseUnavailableError))
                failing = True
            self._stopping.wait(min(seconds, 1) if failing else seconds)

    def _beat(self) -> None:
        timeout = timedelta(seconds=self._settings.worker_timeout_seconds)
        with self._database.transaction(write=True) as session:
            session.execute(delete(WorkerRow).where(WorkerRow.alive_until < now() - timedelta(days=1)))
            session.merge(WorkerRow(id=self._id, alive_until=now() + timeout))

    def _work(self) -> None:
        with self._database.transaction(write=False) as session:
            if session.scalar(select(BatchRow.id).where(BatchRow.finished_at.is_(None)).limit(1)) is None:
                return
        try:
            self._take_work()
        except DatabaseUnavailableError:
            raise
        except Exception as error:
            with self._database.transaction(write=True) as session:
                record_worker_fault(session, _explain_fault(error))
            raise

    def _take_work(self) -> None:
        from app.batches import workflows

        self._check_pool()
        stop_seconds = self._settings.stop_seconds
        with workflows.taking_work(self._database, self._id, self._stopping, self._pool, stop_seconds) as queue:
            busy_at, advanced = time.monotonic(), None
            while not self._stopping.is_set() and time.monotonic() - busy_at < _LINGER_SECONDS:
                self._check_pool()
                try:
                    busy = workflows.tend_queue(self._database, queue, advanced)
                except ProgrammingError:
                    raise
                except (DatabaseUnavailableError, DBAPIError) as error:
                    # DBOS stays up: it holds chunks, and carries on when the database does.
                    log.warning("The worker waits for the database. %s", error)
                    busy = True
                if busy:
                    busy_at = time.monotonic()
                advanced = workflows.wait_for_stage(_LOOK_SECONDS)

    def _check_pool(self) -> None:
        """A worker that cannot start a process leaves the queue to those that can."""
        if not self._pool.can_start:
            raise CannotStartError("No work process can be started.")


def _explain_fault(error: Exception) -> WarningKind:
    if isinstance(error, CannotStartError):
        return WORK_CANNOT_START
    sqlstate = getattr(getattr(error, "orig", None), "sqlstate", None)
    return QUEUE_NOT_PERMITTED if sqlstate == _NOT_PERMITTED else QUEUE_FAILED
