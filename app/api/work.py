"""How a route runs its work: off the event loop, with the caller's stored charts at hand."""

from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import Query, Request, Response
from pydantic import BaseModel

from app.api.access import team_of
from app.api.lanes import Lanes
from app.core.working import Library
from app.store.library import team_library

Result = TypeVar("Result")
Explain = Annotated[bool, Query(description="Add `steps`: the working behind each number.")]


def library_of(http: Request) -> Library:
    """The stored charts and regions that this caller may name."""
    return lambda kind, reference: team_library(http.app.state.database, team_of(http))(kind, reference)


async def perform(http: Request, work: Callable[[], Result], heavy: bool = False) -> Result:
    """Refuses with 503 when too much work of its weight is waiting."""
    lanes: Lanes = http.app.state.lanes
    return await (lanes.heavy if heavy else lanes.light).run(work)


def json_response(answer: BaseModel) -> Response:
    """Written directly, since FastAPI would validate the answer a second time."""
    return Response(answer.model_dump_json(), media_type="application/json")
