"""One work process: how it is started, measured and ended, and how it reads the firm's charts."""

import logging.config
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import cache, partial
from multiprocessing.connection import Connection
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any, TypeVar

import psutil
from pebble import ProcessPool

from app.core.working import Library, Stored
from app.logs import log, log_config
from app.threads import share_one_core

Result = TypeVar("Result")


class ProcessDiedError(Exception):
    """The work's process ended without an answer."""


class Runner:
    """One process in a pool of its own: in a shared pool, a process that dies in mid-message breaks the others."""

    def __init__(self, log_level: str) -> None:
        context = _Spawn()
        self._look_ups, theirs = context.Pipe()
        # Its temporary files, which it cannot remove itself when it is killed.
        self._folder = tempfile.TemporaryDirectory(prefix="claymound-work-", ignore_cleanup_errors=True)
        prepare = partial(_prepare, theirs, self._folder.name, log_level)
        self._pool = ProcessPool(1, initializer=prepare, context=context)
        with theirs:
            # Pebble starts its process when it is first given work.
            self.start(os.getpid)
        self.process = context.started

    def start(self, work: Callable[[], Result]) -> Future[Result]:
        try:
            return self._pool.schedule(work)
        except RuntimeError as error:
            log.error("A work process could not be given work: %r", error.__cause__ or error)
            raise ProcessDiedError from error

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

    @property
    def memory_with_helpers(self) -> int:
        return self.memory + sum(map(measure_memory, _helpers(self.process.pid)))

    def end(self) -> None:
        self._pool.stop()  # type: ignore[no-untyped-call]
        helpers = _helpers(self.process.pid) if self.process.is_alive() else []
        self.process.kill()
        _kill(helpers)
        self._pool.join()
        self._look_ups.close()
        self._folder.cleanup()


def measure_memory(pid: int | None) -> int:
    """Measured from outside, which works alike on Linux, macOS and Windows."""
    with suppress(psutil.Error):
        return int(psutil.Process(pid).memory_info().rss)
    return 0


def _helpers(pid: int | None) -> list[int]:
    """Work may start processes of its own, as a PDF does for its typesetter."""
    with suppress(psutil.Error):
        return [helper.pid for helper in psutil.Process(pid).children(recursive=True)]
    return []


def _kill(pids: list[int]) -> None:
    for pid in pids:
        with suppress(psutil.Error):
            psutil.Process(pid).kill()


class _Process(SpawnProcess):
    _starting = threading.Lock()

    def start(self) -> None:
        """A spawned process would first run the program's main script again, which may be anybody's script."""
        with self._starting:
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


def _prepare(look_ups: Connection, folder: str, log_level: str) -> None:
    global _look_ups
    _look_ups, tempfile.tempdir = look_ups, folder
    # A supervisor signals the whole group, and the service decides how long work in hand may go on.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, args=(folder,), daemon=True).start()
    logging.config.dictConfig(log_config(log_level))
    share_one_core()


def _end_with_parent(folder: str) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        _kill(_helpers(os.getpid()))
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)


def with_library(work: Callable[..., Result]) -> Result:
    @cache
    def library(kind: str, reference: str) -> Stored | None:
        _look_ups.send((kind, reference))
        found: Stored | None = _look_ups.recv()
        return found

    return work(library=library)
