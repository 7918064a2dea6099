"""Routes for load balancers, supervisors and Prometheus."""

from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

from app import __version__
from app.api import metrics
from app.api.problems import RETRY_SOON
from app.api.work import CANNOT_START, ask_database
from app.store.batches import count_stalled_batches, count_waiting_items, find_live_workers
from app.store.records import DatabaseUnavailableError

router = APIRouter(tags=["operation"])

_TEXT: dict[int | str, dict[str, Any]] = {200: {"content": {"text/plain": {"schema": {"type": "string"}}}}}


class Health(BaseModel):
    status: Annotated[str, Field(description="Always `ok`; anything else is an error status.")] = "ok"
    version: Annotated[str, Field(description="The release.")] = __version__


@router.get("/healthz", summary="The process is alive")
async def healthz() -> Health:
    """Answer 200 while the process serves. The database is not asked."""
    return Health()


@router.get("/readyz", summary="The database answers, and no work process has failed to start")
async def readyz(http: Request) -> Health:
    """Answer 200 if the service can take work, and 503 if it cannot."""
    await ask_database(http, http.app.state.database.check, as_probe=True)
    if not http.app.state.pool.can_start:
        raise HTTPException(503, CANNOT_START, RETRY_SOON)
    return Health()


@router.get("/metrics", summary="Metrics for Prometheus", response_class=Response, responses=_TEXT)
async def read_metrics(http: Request) -> Response:
    """Return the metrics, as totals over all teams. `CLAYMOUND_METRICS_TEAM` lets only one team's keys read them."""
    state = http.app.state
    if state.settings.metrics_team not in (None, http.scope["claymound.team"]):
        raise HTTPException(403, "The metrics are kept to the team that CLAYMOUND_METRICS_TEAM names.")

    def measure_database() -> bool:
        with state.database.transaction(write=False) as session:
            metrics.WAITING_ITEMS.set(count_waiting_items(session))
            metrics.STALLED.set(count_stalled_batches(session))
            metrics.WORKERS.set(len(find_live_workers(session)))
        return True

    up = False
    with suppress(DatabaseUnavailableError):
        up = await ask_database(http, measure_database, as_probe=True)
    metrics.DATABASE_UP.set(up)
    return Response(await run_in_threadpool(metrics.render_metrics), media_type=CONTENT_TYPE_PLAIN_0_0_4)
