"""How a process that serves or works shares its core."""

import atexit
import gc
import os
import sys

from threadpoolctl import threadpool_limits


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
