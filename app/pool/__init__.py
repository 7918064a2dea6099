"""Heavy work runs in processes of its own, so that it can be ended: for its time, its memory, or a caller who left."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, suppress
from itertools import count
from typing import TYPE_CHECKING, TypeVar

from pebble import ProcessExpired

from app.core.display.formatting import format_number
from app.core.errors import InputError
from app.core.working import Library
from app.logs import log
from app.pool.runner import ProcessDiedError as ProcessDiedError
from app.pool.runner import Runner, measure_memory
from app.process import scratch_folder

if TYPE_CHECKING:
    from app.settings import Settings

Result = TypeVar("Result")
IDLE_SECONDS = 60
# For this process and one at rest. With multiprocessing's own small helper, an idle service stays under 300 MB.
_MOST_IDLE_BYTES = 280 * 2**20
_WATCH_SECONDS = 0.02
_RETRY_SECONDS = 2


class OverTimeError(InputError):
    def __init__(self, seconds: float) -> None:
        advice = "Split the job, use a coarser mesh or step, or ask whoever runs the service to allow more time."
        limit = format_number(seconds, 6)
        super().__init__("", f"The work was stopped at this service's limit of {limit} s. {advice}")


class OverMemoryError(InputError):
    def __init__(self, most_bytes: int) -> None:
        advice = "Split the job, use a coarser mesh or step, or ask whoever runs the service to allow more memory."
        super().__init__("", f"The work was stopped at this service's limit of {most_bytes >> 20:,} MB. {advice}")


class AbandonedError(Exception):
    """Nobody waits for the answer any longer."""


class CannotStartError(Exception):
    """No work process could be started, which is no fault of the work's."""


class Pool:
    """Starts a process for each piece of work in hand, and keeps it for the next. Its callers bound how many."""

    def __init__(self, settings: "Settings", show_can_start: Callable[[bool], object] = bool) -> None:
        self._settings = settings
        self._idle: list[Runner] = []
        self._changing = threading.Lock()
        self._resting: threading.Timer | None = None
        self._closed = False
        # False from a failure to start a process until one has started. Meanwhile the pool keeps trying by itself.
        self.can_start = True
        self._show_can_start = show_can_start
        self._retrying = False
        show_can_start(True)

    def run(
        self,
        work: Callable[..., Result],
        library: Library | None = None,
        abandoned: Callable[[], bool] = bool,
        seconds: float | None = None,
    ) -> Result:
        """`work` and its result must pickle. Given a library, `work` gets it as `library=`; it is read from here."""
        limit = seconds or self._settings.max_work_seconds
        with ExitStack() as held:
            try:
                # A folder for each piece of work, so that a resting process has none for anyone to tidy away.
                folder = held.enter_context(scratch_folder())
                runner = self._take()
            except (OSError, ProcessDiedError) as error:
                raise self._note_failed_start(error) from error
            try:
                future = runner.start(work, folder, with_library=library is not None)
                self._watch(runner, future, library, abandoned, limit)
            except BaseException as error:
                has_started = runner.has_started
                runner.end()
                if isinstance(error, ProcessDiedError) and not has_started:
                    raise self._note_failed_start(error) from error
                raise
        self._give_back(runner)
        return future.result()

    def _watch(
        self,
        runner: Runner,
        future: Future[Result],
        library: Library | None,
        abandoned: Callable[[], bool],
        limit: float,
    ) -> None:
        """Wait for the work, and raise if its process has died or must be ended."""
        most_bytes, deadline, looks = self._settings.max_work_bytes, time.monotonic() + limit, count(1)
        while not wait([future], _WATCH_SECONDS).done:
            if library:
                runner.answer_look_up(library)
            if abandoned() or self._closed:
                raise AbandonedError
            if time.monotonic() > deadline:
                raise OverTimeError(limit)
            if runner.failed_to_start:
                raise ProcessDiedError(f"It never became ready; its exit status is {runner.process.exitcode}.")
            look = next(looks)
            # Least often, since it means looking through all of the machine's processes.
            if look % 25 == 0:
                runner.find_helpers()
            if look % 5 == 0 and runner.memory_with_helpers > most_bytes:
                raise OverMemoryError(most_bytes)
        if isinstance(future.exception(), MemoryError):
            raise OverMemoryError(most_bytes)
        if not runner.has_started or isinstance(future.exception(), ProcessExpired | BrokenProcessPool):
            log.error("A work process died: %s, with status %s.", future.exception(), runner.process.exitcode)
            raise ProcessDiedError(f"It ended with status {runner.process.exitcode}.")

    def _note_failed_start(self, error: Exception) -> CannotStartError:
        with self._changing:
            if self.can_start:
                log.error("A work process cannot start. %s", error.__cause__ or error)
            self.can_start = False
            self._show_can_start(False)
            if not self._retrying:
                self._retrying = True
                threading.Thread(target=self._retry, name="pool", daemon=True).start()
        return CannotStartError()

    def _retry(self) -> None:
        """A service that is not ready gets no requests, so none would show that the cause is gone."""
        while not self._closed:
            time.sleep(_RETRY_SECONDS)
            with suppress(Exception):
                self.run(os.getpid)
                with self._changing:
                    self.can_start, self._retrying = True, False
                    self._show_can_start(True)
                log.info("Work processes start again.")
                return

    def close(self) -> None:
        """Work in hand is abandoned."""
        with self._changing:
            self._closed = True
            if self._resting:
                self._resting.cancel()
            while self._idle:
                self._idle.pop().end()

    def _take(self) -> Runner:
        with self._changing:
            while self._idle:
                if (runner := self._idle.pop()).process.is_alive():
                    return runner
                runner.end()
        return Runner(self._settings.log_level)

    def _give_back(self, runner: Runner) -> None:
        # What a process keeps after large work would count against the next.
        if runner.memory < self._settings.max_work_bytes / 4:
            with self._changing:
                if not self._closed:
                    self._idle.append(runner)
                    self._rest_later()
                    return
        runner.end()

    def _rest_later(self) -> None:
        if self._resting:
            self._resting.cancel()
        self._resting = threading.Timer(IDLE_SECONDS, self._rest)
        self._resting.daemon = True
        self._resting.start()

    def _rest(self) -> None:
        """Keep the smallest process ready, if there is room for it."""
        with self._changing:
            self._idle.sort(key=lambda runner: runner.memory)
            room = _MOST_IDLE_BYTES - measure_memory(os.getpid())
            while len(self._idle) > 1 or (self._idle and self._idle[0].memory > room):
                self._idle.pop().end()
