"""Every error leaves as RFC 9457 `application/problem+json`."""

from collections.abc import Iterator, Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match
from starlette.staticfiles import StaticFiles

from app.core.errors import FieldError, InputError, SlabCandidate, field_errors, validation_errors
from app.logs import log, request_id
from app.sent import MOST_ERRORS, RefusedError
from app.store.records import BusyError, DatabaseUnavailableError

MEDIA_TYPE = "application/problem+json"
RETRY_SOON = {"Retry-After": "2"}


class Problem(BaseModel):
    type: str = Field("about:blank", description="The status code says what kind of problem this is.")
    title: str = Field(description="The name of the status code.")
    status: int = Field(description="The HTTP status code.")
    detail: str = Field(description="What went wrong, in one line.")
    errors: list[FieldError] = Field(description="Each fault, with the field that it is in.")
    candidates: list[SlabCandidate] = Field(
        [],
        description="Where a drawing has no clear slab, the shapes that could be it, likeliest first.",
        exclude_if=lambda candidates: not candidates,
    )


def problem(
    status: int, detail: str = "", errors: Sequence[FieldError] = (), headers: Mapping[str, str] | None = None
) -> Response:
    """Return an error response. Give `detail` for one message, or `errors` for faults in named fields."""
    listed = list(errors[:MOST_ERRORS]) or [FieldError(field="", message=detail)]
    detail = detail or " ".join(f"{error.field}: {error.message}".removeprefix(": ") for error in listed[:3])
    body = Problem(
        title=HTTPStatus(status).phrase,
        status=status,
        detail=detail,
        errors=[error.model_copy(update={"candidates": []}) for error in listed],
        candidates=[candidate for error in listed for candidate in error.candidates],
    )
    return Response(body.model_dump_json(), status, headers, MEDIA_TYPE)


def answer_errors_as_problems(app: FastAPI) -> None:
    """Make the app answer every exception with a problem document."""

    @app.exception_handler(InputError)
    async def _bad_input(_: Request, error: InputError) -> Response:
        headers = {"Retry-After": "30"} if isinstance(error, BusyError) else None
        return problem(error.status, errors=field_errors(error), headers=headers)

    @app.exception_handler(RefusedError)
    async def _bad_part(_: Request, error: RefusedError) -> Response:
        return problem(422, errors=error.errors)

    @app.exception_handler(DatabaseUnavailableError)
    async def _no_database(_: Request, error: DatabaseUnavailableError) -> Response:
        # The reason can name the database's host and user, so only the log has it.
        log.warning("%s", error)
        return problem(503, "The database is not available. The reason is in the service's log.", headers=RETRY_SOON)

    @app.exception_handler(ClientDisconnect)
    async def _gone(_: Request, error: ClientDisconnect) -> Response:
        return problem(400, "The connection closed before the request was answered.")

    @app.exception_handler(RequestValidationError)
    async def _invalid(_: Request, error: RequestValidationError) -> Response:
        # FastAPI starts each path with "query", "path" or "header".
        details = [{**detail, "loc": detail["loc"][1:]} for detail in error.errors()[:MOST_ERRORS]]
        return problem(422, errors=validation_errors(details))

    @app.exception_handler(HTTPException)
    async def _refused(http: Request, error: HTTPException) -> Response:
        if error.status_code == 405:
            allowed = ", ".join(_allowed_methods(http))
            return problem(405, f"This address takes only {allowed}.", headers={"Allow": allowed})
        return problem(error.status_code, error.detail, headers=error.headers)

    @app.exception_handler(Exception)
    async def _fault(_: Request, error: Exception) -> Response:
        headers = {"X-Request-ID": request_id.get() or ""}
        return problem(500, "The service failed on this request. The fault is in its log.", headers=headers)


def _allowed_methods(http: Request) -> Iterator[str]:
    """Starlette names only those of the first route that has this path."""
    if isinstance(http.scope.get("endpoint"), StaticFiles):
        yield from ("GET", "HEAD")
        return
    for method in ("GET", "POST", "PUT", "PATCH", "DELETE"):
        if any(route.matches({**http.scope, "method": method})[0] is Match.FULL for route in http.app.routes):
            yield from ("GET", "HEAD") if method == "GET" else (method,)


PROBLEM_RESPONSES: dict[int | str, dict[str, Any]] = {
    status: {"description": description, "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}}
    for status, description in (
        ("4XX", "The request was refused."),
        (503, "The service is busy or has no database. Send the request again after `Retry-After` seconds."),
    )
}
