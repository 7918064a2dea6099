"""Builds the service."""

import warnings
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from pydantic.warnings import UnsupportedFieldAttributeWarning
from starlette.concurrency import run_in_threadpool
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.gzip import GZipMiddleware

from app import __version__
from app.api.lanes import Lane, Lanes
from app.api.metrics import WORK_CAN_START
from app.api.middleware.access import Access
from app.api.middleware.body_limit import BodyLimit
from app.api.middleware.head import Head
from app.api.middleware.keyring import Keyring
from app.api.middleware.observe import Observe
from app.api.middleware.stopping import Stopping, close_on_signal
from app.api.openapi import complete_openapi
from app.api.problems import PROBLEM_RESPONSES, answer_errors_as_problems
from app.api.routes import calculations, climate, health, lab, page, plate, reports, soil, study
from app.api.routes.records import batches, borings, library, project_files, projects, runs, subdivisions
from app.batches.worker import Worker
from app.pool import Pool
from app.process import remove_abandoned_folders, share_one_core
from app.settings import Settings
from app.store.database import Database

# FastAPI silences this while it declares a route. Our models are built later, on first use, so we must too.
warnings.filterwarnings("ignore", "The 'alias' attribute", UnsupportedFieldAttributeWarning)

DESCRIPTION = """Soil parameters and slab design for slabs-on-ground on expansive clay.

Values are in the `units` of their request, `us` or `si`; `?explain=true` adds the working.
Some charts are derived, this is not PTI DC10.5, and a licensed engineer must review a design."""

# From this size, Starlette compresses in a thread.
_COMPRESSED_BYTES = 2**17

ROUTERS = [
    health.router,
    climate.router,
    calculations.router,
    soil.router,
    plate.router,
    lab.router,
    study.router,
    reports.router,
    projects.router,
    borings.router,
    project_files.router,
    runs.router,
    library.router,
    batches.router,
    subdivisions.router,
    page.router,
]


def create_app(settings: Settings | None = None) -> FastAPI:
    """Build the service, with the environment's settings unless others are given."""
    settings = settings or Settings()
    app: FastAPI = FastAPIOffline(
        title="Claymound",
        version=__version__,
        description=DESCRIPTION,
        redoc_url=None,
        responses=PROBLEM_RESPONSES,
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
        swagger_ui_parameters={"validatorUrl": None},
        lifespan=_running,
    )
    app.state.settings = settings
    app.state.database = Database(settings.database_url)
    app.state.keyring = Keyring(app.state.database)
    app.state.lanes = Lanes(Lane("heavy", settings.max_heavy_running, settings.max_heavy_waiting))
    app.state.pool = Pool(settings, WORK_CAN_START.set)
    answer_errors_as_problems(app)
    _add_layers(app, settings)
    for router in ROUTERS:
        app.include_router(router)
    complete_openapi(app)
    return app


def _add_layers(app: FastAPI, settings: Settings) -> None:
    """From the inside out."""
    app.add_middleware(GZipMiddleware, minimum_size=_COMPRESSED_BYTES, compresslevel=3)
    app.add_middleware(Head)
    app.add_middleware(Stopping, lane=app.state.lanes.heavy)
    app.add_middleware(BodyLimit, settings=settings)
    app.add_middleware(Access, settings=settings, keyring=app.state.keyring)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"],
            allow_headers=["Authorization", "Content-Type", "Idempotency-Key", "If-Match", "X-Request-ID"],
            expose_headers=["Content-Disposition", "ETag", "Location", "Retry-After", "X-Request-ID"],
        )
    app.add_middleware(Observe)


@asynccontextmanager
async def _running(app: FastAPI) -> AsyncIterator[None]:
    """Reading the keys migrates the database. If it is down the service starts all the same, and keeps trying."""
    state = app.state
    share_one_core()
    close_on_signal(state.lanes.heavy)
    await run_in_threadpool(remove_abandoned_folders)
    await run_in_threadpool(state.keyring.start)
    worker = Worker(state.database, state.settings, state.pool) if state.settings.service_runs_batches else None
    if worker:
        worker.start()
    yield
    if worker:
        await run_in_threadpool(worker.stop)
    await run_in_threadpool(state.pool.close)
    state.keyring.stop()
    state.database.close()
