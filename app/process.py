"""What a process takes from its machine: one core, and temporary folders that a later start can tell are abandoned."""

import atexit
import gc
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from threadpoolctl import threadpool_limits

_PREFIX = "claymound-scratch-"
# Windows cannot lock a folder, so there one is abandoned by its age.
_ABANDONED_SECONDS = 7 * 24 * 3600


def share_one_core() -> None:
    """Keep this process to one BLAS thread, and make its threads take turns quickly."""
    # The matrices are small, so more BLAS threads only fight over the cores; more processes is how to scale.
    # The variables reach the libraries that load later, and threadpoolctl those that have loaded.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[name] = "1"
    threadpool_limits(1)
    # A request waits this long for a batch to hand over the interpreter, many times; the default is 5 ms.
    sys.setswitchinterval(0.001)


def prepare_for_one_job() -> None:
    """Set up a command that answers once and ends. Call it before NumPy is imported."""
    share_one_core()
    # Nearly all that it makes is modules and models, which the cycle collector would walk for a fifth of its time.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def restore_temporary_folder() -> None:
    """Call this before making a temporary file, since someone may have tidied the whole folder away."""
    Path(tempfile.gettempdir()).mkdir(parents=True, exist_ok=True)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Make a private folder, locked for as long as this process uses it, and remove it afterwards."""
    restore_temporary_folder()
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
