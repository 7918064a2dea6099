"""What Prometheus reads. No label holds a team, an id or anything else that a caller chose."""

import os
from contextlib import suppress
from pathlib import Path

import psutil
from prometheus_client import REGISTRY, CollectorRegistry, Counter, Gauge, Histogram, generate_latest, multiprocess

REQUESTS = Counter("claymound_requests", "Requests answered.", ["method", "route", "status"])
REQUEST_SECONDS = Histogram(
    "claymound_request_seconds",
    "Time to answer a request.",
    ["method", "route"],
    buckets=(0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 30),
)
WORK_STOPPED = Counter("claymound_work_stopped", "Heavy requests that were ended early.", ["reason"])
WORK_IN_HAND = Gauge("claymound_work_in_hand", "Requests running or waiting.", ["lane"], multiprocess_mode="livesum")
WORK_CAN_START = Gauge(
    "claymound_work_can_start", "0 while work processes fail to start, otherwise 1.", multiprocess_mode="livemin"
)
DATABASE_UP = Gauge("claymound_database_up", "1 if the database answers.", multiprocess_mode="mostrecent")
WAITING_ITEMS = Gauge("claymound_batch_items_waiting", "Batch items not yet done.", multiprocess_mode="mostrecent")
STALLED = Gauge("claymound_batches_stalled", "Batches that no worker can take.", multiprocess_mode="mostrecent")
WORKERS = Gauge("claymound_batch_workers", "Processes that take batch items.", multiprocess_mode="mostrecent")


def render_metrics() -> bytes:
    """Return the metrics as Prometheus reads them, totalled over all of the server's processes."""
    if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
        return generate_latest(REGISTRY)
    _forget_the_dead(Path(os.environ["PROMETHEUS_MULTIPROC_DIR"]))
    registry = CollectorRegistry()
    multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)


def _forget_the_dead(folder: Path) -> None:
    """A process that was killed could not take its work in hand off the gauge."""
    for file in folder.glob("gauge_live*.db"):
        if not _is_alive(int(file.stem.rpartition("_")[2])):
            # Another process may be removing it too.
            with suppress(OSError):
                file.unlink()


def _is_alive(pid: int) -> bool:
    with suppress(psutil.Error):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False
