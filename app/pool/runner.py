"""One work process: how it is started, measured and ended, and how it reads the firm's charts."""

import logging.config
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib import import_module
from multiprocessing.connection import Connection
from multiprocessing.context import SpawnContext, SpawnProcess
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import psutil
from pebble import ProcessPool

from app.core.working import Library, Stored
from app.logs import log, log_config
from app.process import share_one_core

Result = TypeVar("Result")
_COLLECT_SECONDS = 0.5
_START_SECONDS = 60
_starting = threading.RLock()


class ProcessDiedError(Exception):
    """The work's process ended without an answer."""


class Runner:
    """One process in a pool of its own: in a shared pool, a process that dies in mid-message breaks the others."""

    def __init__(self, log_level: str) -> None:
        context = _Spawn()
        self._helpers: list[psutil.Process] = []
        with _ignoring_working_folder():
            self._look_ups, theirs = context.Pipe()
            self._pool = ProcessPool(1, initializer=partial(_prepare_process, theirs, log_level), context=context)
            with theirs:
                # Pebble starts its process when it is first given work.
                self._ready = self._schedule(_load_program)
        self.process = context.started
        self._start_by = time.monotonic() + _START_SECONDS

    @property
    def has_started(self) -> bool:
        return self._ready.done() and self._ready.exception() is None

    @property
    def failed_to_start(self) -> bool:
        if self._ready.done():
            return not self.has_started
        return not self.process.is_alive() or time.monotonic() > self._start_by

    def start(self, work: Callable[..., Result], folder: Path, with_library: bool) -> Future[Result]:
        """Begin `work`, with its temporary files in `folder`, since it cannot remove them when it is killed."""
        return self._schedule(partial(_run_work, work, str(folder), with_library))

    def _schedule(self, work: Callable[[], Result]) -> Future[Result]:
        try:
            return self._pool.schedule(work)
        except RuntimeError as error:
            raise ProcessDiedError(f"It could not be given work: {error.__cause__ or error!r}") from None

    def answer_look_up(self, library: Library) -> None:
        """A broken pipe means a dead process, which the work's future is about to tell."""
        try:
            asked = self._look_ups.recv() if self._look_ups.poll() else None
        except (EOFError, OSError):
            return
        if asked:
            found = library(*asked)
            with suppress(OSError):
                self._look_ups.send(found)

    @property
    def memory(self) -> int:
        return measure_memory(self.process.pid)

    def find_helpers(self) -> None:
        """Note the processes that the work has started. They could not be found once their parent had died."""
        self._helpers = _find_helpers(self.process.pid) or self._helpers

    @property
    def memory_with_helpers(self) -> int:
        return self.memory + sum(measure_memory(helper.pid) for helper in self._helpers if helper.is_running())

    def end(self) -> None:
        """Kill the process and its helpers, and leave no zombie even where the service is process 1."""
        self._pool.stop()  # type: ignore[no-untyped-call]
        if self.process.is_alive():
            # First, and with a moment for their own parent to collect them.
            psutil.wait_procs(_kill(_find_helpers(self.process.pid)), _COLLECT_SECONDS)
            self._helpers += _find_helpers(self.process.pid)
        self.process.kill()
        orphans = _kill(self._helpers)
        self._pool.join()
        psutil.wait_procs(orphans, _COLLECT_SECONDS)
        self._look_ups.close()


def measure_memory(pid: int | None) -> int:
    """Return a process's resident memory in bytes, or 0 if it has gone."""
    with suppress(psutil.Error):
        return int(psutil.Process(pid).memory_info().rss)
    return 0


def _find_helpers(pid: int | None) -> list[psutil.Process]:
    """Work may start processes of its own, as a PDF does for its typesetter."""
    with suppress(psutil.Error):
        return list(psutil.Process(pid).children(recursive=True))
    return []


def _kill(processes: list[psutil.Process]) -> list[psutil.Process]:
    """Return those that were still there to kill."""
    killed = []
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
            killed.append(process)
    return killed


def leave_removed_folder() -> None:
    """Move to the root if the working folder is gone, since no process can be spawned from there."""
    try:
        Path.cwd()
    except FileNotFoundError:
        os.chdir(os.sep)


@contextmanager
def _ignoring_working_folder() -> Iterator[None]:
    """A spawned Python would otherwise import the working folder's files, such as a user's own signal.py."""
    with _starting:
        leave_removed_folder()
        before = os.environ.get("PYTHONSAFEPATH")
        os.environ["PYTHONSAFEPATH"] = "1"
        try:
            yield
        finally:
            if before is None:
                del os.environ["PYTHONSAFEPATH"]


class _Process(SpawnProcess):
    def start(self) -> None:
        """A spawned process would first run the program's main script again, which may be anybody's script."""
        with _ignoring_working_folder():
            main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
            try:
                super().start()
            finally:
                sys.modules["__main__"] = main

    def terminate(self) -> None:
        self.kill()


class _Spawn(SpawnContext):
    """Spawn is the only way to start a process that Windows has, and the only safe one beside threads."""

    started: _Process

    def Process(self, **arguments: Any) -> _Process:  # type: ignore[override]
        self.started = _Process(**arguments)
        return self.started


# The rest runs in the work's process.
_look_ups: Connection
_folder: str | None = None


def _prepare_process(look_ups: Connection, log_level: str) -> None:
    global _look_ups
    _look_ups = look_ups
    # No file of the service's folder can then reach the work, and that folder can be removed.
    os.chdir(os.sep)
    # A supervisor signals the whole group, and the service decides how long work in hand may go on.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    logging.config.dictConfig(log_config(log_level))
    share_one_core()


def _load_program() -> None:
    """A process has started only once it can load the calculations, which a half-finished upgrade may prevent."""
    try:
        import_module("app.calculations")
    except Exception:
        log.exception("A work process cannot load the program.")
        raise


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        _kill(_find_helpers(os.getpid()))
        if _folder:
            shutil.rmtree(_folder, ignore_errors=True)
        os._exit(1)


def _run_work(work: Callable[..., Result], folder: str, with_library: bool) -> Result:
    global _folder
    _folder = tempfile.tempdir = folder

    @cache
    def library(kind: str, reference: str) -> Stored | None:
        _look_ups.send((kind, reference))
        found: Stored | None = _look_ups.recv()
        return found

    return work(library=library) if with_library else work()
