"""Temporary folders that a later start can tell are abandoned, however their process ended."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_PREFIX = "claymound-scratch-"
# Windows cannot lock a folder, so there one is abandoned by its age.
_ABANDONED_SECONDS = 7 * 24 * 3600


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Make a private folder, locked for as long as this process uses it, and remove it afterwards."""
    Path(tempfile.gettempdir()).mkdir(parents=True, exist_ok=True)
    # It takes its name only once it is locked, or a service that is starting could remove it.
    folder = Path(tempfile.mkdtemp(prefix=f".{_PREFIX}"))
    with ExitStack() as held:
        try:
            # A file system may have no locks. Then nobody can take this one either.
            with suppress(OSError):
                held.enter_context(_lock(folder))
            folder = folder.rename(folder.with_name(folder.name.removeprefix(".")))
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def remove_abandoned_folders() -> None:
    """Remove the folders of processes that were killed. The system gave up their locks for them."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError), _lock(folder):
            if sys.platform != "win32" or time.time() - folder.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(folder)


@contextmanager
def _lock(folder: Path) -> Iterator[None]:
    with ExitStack() as opened:
        if sys.platform != "win32":
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
            opened.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield
