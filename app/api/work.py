"""How a route runs its work: off the event loop, with the caller's stored charts at hand."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Annotated, Any, TypeVar

from anyio import CancelScope, from_thread, move_on_after, to_thread
from fastapi import Query, Request, Response
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.api.lanes import Lanes
from app.api.metrics import WORK_STOPPED
from app.api.middleware.access import require_team
from app.api.problems import RETRY_SOON
from app.core.calculation import Weight
from app.core.working import Library, Stored
from app.pool import AbandonedError, CannotStartError, OverMemoryError, OverTimeError, Pool, ProcessDiedError
from app.sent import SentRequest
from app.store.library import Kind, team_library
from app.store.records import DatabaseUnavailableError

Result = TypeVar("Result")
PATIENCE_SECONDS = 4
Explain = Annotated[bool, Query(description="Add `steps`: the working behind each number.")]
CANNOT_START = "The service cannot start a work process. The reason is in its log."
_DIED = "The process that was working on this request stopped. Send it again; if it stops again, the log says more."


def open_library(http: Request) -> Library:
    """Return the stored charts and regions that this caller may name, for work that runs in a thread."""

    def look_up(kind: Kind, reference: str) -> Stored | None:
        known = http.app.state.keyring.known
        if known is None or known.age > PATIENCE_SECONDS:
            raise DatabaseUnavailableError("The database has stopped answering.")
        library = team_library(http.app.state.database, require_team(http))
        return from_thread.run(ask_database, http, lambda: library(kind, reference))

    return look_up


async def ask_database(http: Request, query: Callable[[], Result], as_probe: bool = False) -> Result:
    """Run a query, but give up on a frozen database, which must not hold up a probe or a calculation."""
    lanes: Lanes = http.app.state.lanes
    with move_on_after(PATIENCE_SECONDS):
        if as_probe:
            return await to_thread.run_sync(query, limiter=lanes.probes, abandon_on_cancel=True)
        return await lanes.reading.run(http.scope["claymound.team"], query, abandon_on_cancel=True)
    raise DatabaseUnavailableError(f"The database did not answer within {PATIENCE_SECONDS} s.")


async def perform(http: Request, work: Callable[[], Result]) -> Result:
    """Run light work in a thread, or refuse with 503 when too much of it is waiting."""
    lanes: Lanes = http.app.state.lanes
    return await lanes.light.run(http.scope["claymound.team"], work)


async def compute_sent(
    http: Request,
    sent: SentRequest,
    model: type[BaseModel],
    work: Callable[..., Result],
    weigh: Callable[[Any], Weight] | None = None,
    library: Library | None = None,
) -> Result:
    """Read a request as `model`, once, and run `work(request, library=...)` where its size and `weigh` put it."""
    plan = partial(sent.plan, model, work, weigh)
    planned, weight = plan() if sent.reads_at_once(model) else await perform(http, plan)
    return await compute(http, planned, weight, library or open_library(http))


async def compute(
    http: Request,
    work: Callable[..., Result],
    weight: Weight = "heavy",
    library: Library | None = None,
    seconds: float | None = None,
) -> Result:
    """Run `work` where its weight belongs; given a library, as `work(library=...)`.

    Heavy work goes to another process, so it must be a `partial` of a module's own function, and its result must
    pickle. That process imports the function's module, so keep it out of `app.api`. Read the body first.
    """
    if weight != "heavy":
        here = partial(work, library=library) if library else work
        return here() if weight == "instant" else await perform(http, here)
    pool: Pool = http.app.state.pool
    lanes: Lanes = http.app.state.lanes
    abandoned, waiting = threading.Event(), CancelScope()
    watching = asyncio.create_task(_until_the_caller_leaves(http, abandoned, waiting))
    try:
        with waiting, suppress(AbandonedError):
            in_pool = partial(pool.run, work, library, abandoned.is_set, seconds)
            return await lanes.heavy.run(http.scope["claymound.team"], in_pool)
    except (OverTimeError, OverMemoryError) as error:
        WORK_STOPPED.labels("time" if isinstance(error, OverTimeError) else "memory").inc()
        raise
    except ProcessDiedError as error:
        WORK_STOPPED.labels("died").inc()
        raise HTTPException(503, _DIED, RETRY_SOON) from error
    except CannotStartError as error:
        WORK_STOPPED.labels("not_started").inc()
        raise HTTPException(503, CANNOT_START, RETRY_SOON) from error
    finally:
        abandoned.set()
        watching.cancel()
    WORK_STOPPED.labels("caller_left").inc()
    raise ClientDisconnect


async def _until_the_caller_leaves(http: Request, abandoned: threading.Event, waiting: CancelScope) -> None:
    with suppress(HTTPException):
        while (await http.receive())["type"] != "http.disconnect":
            pass
    abandoned.set()
    waiting.cancel()


def json_response(answer: BaseModel | bytes | str) -> Response:
    """Return an answer as it is, since FastAPI would validate it a second time."""
    content = answer.model_dump_json() if isinstance(answer, BaseModel) else answer
    return Response(content, media_type="application/json")
