"""Heavy work runs in processes of its own, so that it can be ended: for its time, its memory, or a caller who left."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import wait
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, TypeVar

from pebble import ProcessExpired

from app.core.errors import InputError
from app.core.working import Library
from app.logs import log
from app.pool.runner import ProcessDiedError as ProcessDiedError
from app.pool.runner import Runner, measure_memory, with_library

if TYPE_CHECKING:
    from app.settings import Settings

Result = TypeVar("Result")
IDLE_SECONDS = 60
# For this process and one at rest. With multiprocessing's own small helper, an idle service stays under 300 MB.
_MOST_IDLE_BYTES = 280 * 2**20
_WATCH_SECONDS = 0.02


class OverTimeError(InputError):
    def __init__(self, seconds: float) -> None:
        advice = "Split the job, use a coarser mesh or step, or ask whoever runs the service to allow more time."
        super().__init__("", f"The work was stopped at this service's limit of {seconds:g} s. {advice}")


class OverMemoryError(InputError):
    def __init__(self, most_bytes: int) -> None:
        advice = "Split the job, use a coarser mesh or step, or ask whoever runs the service to allow more memory."
        super().__init__("", f"The work was stopped at this service's limit of {most_bytes >> 20:,} MB. {advice}")


class AbandonedError(Exception):
    """Nobody waits for the answer any longer."""


class Pool:
    """Starts a process for each piece of work in hand, and keeps it for the next. Its callers bound how many."""

    def __init__(self, settings: "Settings") -> None:
        self._settings = settings
        self._idle: list[Runner] = []
        self._changing = threading.Lock()
        self._resting: threading.Timer | None = None
        self._closed = False

    def run(
        self,
        work: Callable[..., Result],
        library: Library | None = None,
        abandoned: Callable[[], bool] = bool,
        seconds: float | None = None,
    ) -> Result:
        """`work` and its result must pickle. Given a library, `work` gets it as `library=`; it is read from here."""
        seconds, most_bytes = seconds or self._settings.max_work_seconds, self._settings.max_work_bytes
        runner, deadline, looks = self._take(), time.monotonic() + seconds, count(1)
        try:
            future = runner.start(partial(with_library, work) if library else work)
            while not wait([future], _WATCH_SECONDS).done:
                if library:
                    runner.answer_look_up(library)
                if abandoned() or self._closed:
                    raise AbandonedError
                if time.monotonic() > deadline:
                    raise OverTimeError(seconds)
                # Less often, since finding a process's helpers means looking through all of the machine's.
                if next(looks) % 5 == 0 and runner.memory_with_helpers > most_bytes:
                    raise OverMemoryError(most_bytes)
            if isinstance(future.exception(), MemoryError):
                raise OverMemoryError(most_bytes)
            if isinstance(death := future.exception(), ProcessExpired | BrokenProcessPool):
                log.error("A work process died: %s, with status %s.", death, runner.process.exitcode)
                raise ProcessDiedError
        except BaseException:
            runner.end()
            raise
        self._give_back(runner)
        return future.result()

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
