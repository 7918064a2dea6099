"""Why a batch waits, and where a subdivision came from."""

from app.core.notices import WarningKind

NO_WORKER = WarningKind(
    "no_worker",
    "caution",
    "No worker is running, so the batch waits.",
    "Ask whoever runs the service to start one (claymound worker).",
)
# The worker's own error can name the database's host and user, and every team reads these.
WORKER_FAULT = "worker_fault"
QUEUE_NOT_PERMITTED = WarningKind(
    WORKER_FAULT,
    "caution",
    "The batch waits, because the service's database role may not create or use the tables of its queue.",
    "Ask whoever runs the service to grant that; the manual's page on batches says how.",
)
QUEUE_FAILED = WarningKind(
    WORKER_FAULT,
    "caution",
    "The batch waits, because a worker cannot run its queue.",
    "Ask whoever runs the service to read the worker's log.",
)
WORK_CANNOT_START = WarningKind(
    WORKER_FAULT,
    "caution",
    "The batch waits, because a worker cannot start a work process.",
    "Ask whoever runs the service to read the worker's log.",
)
SUBDIVISION_IMPORTED = WarningKind(
    "subdivision_imported",
    "caution",
    "This subdivision was imported, so its results were not computed here.",
    "To check a lot, ask for its summary, which is worked out afresh with this team's charts.",
)
