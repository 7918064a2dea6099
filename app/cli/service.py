"""`claymound serve`, `worker` and `openapi`."""

import gc
import json
import logging.config
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from app.cli.console import reporting_bad_input
from app.core.errors import InputError, field_errors
from app.logs import log, log_config
from app.process import remove_abandoned_folders, scratch_folder, share_one_core

if TYPE_CHECKING:
    from fastapi import FastAPI

    from app.settings import Settings

commands = typer.Typer()


def read_settings() -> "Settings":
    """Read the settings, or exit naming the environment variable that is wrong."""
    from pydantic import ValidationError

    from app.settings import Settings

    with reporting_bad_input():
        try:
            return Settings()
        except ValidationError as error:
            fault = field_errors(error)[0]
            raise InputError(f"CLAYMOUND_{fault.field.upper()}", fault.message) from error


@commands.command()
def serve(
    host: Annotated[str, typer.Option(help="Address to listen on. Any but loopback needs a key.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="Port to listen on.")] = 8000,
    workers: Annotated[int, typer.Option(min=1, help="Number of processes.")] = 1,
) -> None:
    """Start the service."""
    import uvicorn

    with _loading(), reporting_bad_input():
        settings = read_settings()
        check_may_listen(host, settings)
    # Uvicorn stops cleanly, then raises the signal again, which by default would end in a failing status.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with scratch_folder() as folder, suppress(KeyboardInterrupt):
        if workers > 1:
            # The second keeps a user's own files, such as a signal.py, from being imported by the other processes.
            os.environ.update(PROMETHEUS_MULTIPROC_DIR=str(folder), PYTHONSAFEPATH="1")
            threading.Thread(target=_stay_able_to_spawn, args=[folder], daemon=True).start()
        uvicorn.run(
            "app.cli.service:load_service",
            factory=True,
            host=host,
            port=port,
            workers=workers,
            ws="none",
            log_config=log_config(settings.log_level),
            access_log=False,
            server_header=False,
            # Longer than a load balancer's usual minute, so that it never sends on a connection that we are closing.
            timeout_keep_alive=75,
            timeout_graceful_shutdown=settings.stop_seconds,
        )
    leave(0)


def _stay_able_to_spawn(metrics_folder: Path) -> None:
    """Uvicorn replaces a process that dies, which fails if the working folder or the metrics' has been removed."""
    from app.pool.runner import leave_removed_folder

    while True:
        leave_removed_folder()
        with suppress(OSError):
            metrics_folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        time.sleep(0.5)


def _stop_with_parent() -> None:
    """One of `--workers` would otherwise live on, and keep the port, when its parent is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        signal.raise_signal(signal.SIGTERM)


def load_service() -> "FastAPI":
    """Build the service in one of the server's processes."""
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    with _loading():
        share_one_core()
        from app.main import create_app

        return create_app()


@contextmanager
def _loading() -> Iterator[None]:
    """Spare the garbage collector the modules that are loaded meanwhile, which never become garbage."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def check_may_listen(host: str, settings: "Settings") -> None:
    """Refuse an address beyond loopback unless a key or a gateway guards it."""
    from app.api.middleware.access import is_loopback
    from app.store.database import Database
    from app.store.keys import read_key_teams

    if is_loopback(host) or settings.gateway_authenticates:
        return
    with closing(Database(settings.database_url)) as database, database.transaction(write=False) as session:
        if not any(read_key_teams(session).values()):
            raise InputError(
                "--host",
                f"With no keys, anyone who can reach '{host}' could use the service. Run claymound keys create, "
                "or set CLAYMOUND_GATEWAY_AUTHENTICATES=true if a gateway in front of it checks every caller.",
            )


@commands.command()
def worker() -> None:
    """Work on batches until stopped. Run one for each core, on any machine that reaches the database."""
    from app.batches.worker import Worker
    from app.store.database import Database

    settings = read_settings()
    logging.config.dictConfig(log_config(settings.log_level))
    share_one_core()
    remove_abandoned_folders()
    told_to_stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: told_to_stop.set())
    working = Worker(Database(settings.database_url), settings)
    working.start()
    log.info("The worker has started.")
    while not told_to_stop.wait(1):
        pass
    working.stop()
    log.info("The worker has stopped.")
    leave(0)


def leave(status: int) -> NoReturn:
    """Exit without waiting for threads, since one of DBOS's may wait for ever on a database that is down."""
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


@commands.command()
def openapi() -> None:
    """Print the OpenAPI document."""
    from app.main import create_app

    print(json.dumps(create_app().openapi(), indent=1, ensure_ascii=False))
