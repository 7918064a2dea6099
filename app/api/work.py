"""How a route runs its work: off the event loop, with the caller's stored charts at hand."""

from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import Query, Request, Response
from pydantic import BaseModel
from starlette.concurrency import run_in_threadpool

from app.core.working import Library, empty_library

Result = TypeVar("Result")
Explain = Annotated[bool, Query(description="Add `steps`: the working behind each number.")]


def library_of(http: Request) -> Library:
    """The stored charts and regions that this caller may name."""
    return empty_library


async def perform(http: Request, work: Callable[[], Result], heavy: bool = False) -> Result:
    return await run_in_threadpool(work)


def json_response(answer: BaseModel) -> Response:
    """Written directly, since FastAPI would validate the answer a second time."""
    return Response(answer.model_dump_json(), media_type="application/json")
