"""Bounds a request's body: its size, how long it may stall, and how many large ones are held at once."""

import time
from collections import Counter
from collections.abc import Callable
from typing import Any, Literal, TypeVar

from anyio import move_on_after
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.problems import RETRY_SOON
from app.settings import Settings

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])
# A `form` has a file's limit when it is multipart, and otherwise that of JSON.
BodyKind = Literal["json", "file", "form", "export"]
FULL_BODIES_AT_ONCE = 4
# A body up to this size is never kept waiting by large ones.
SMALL_BYTES = 2**17
# Less than this within the timeout is a stall, so that a byte now and then cannot keep a place.
_PROGRESS_BYTES = 2**13
_CLOSE = {"Connection": "close"}


def body_limit(kind: BodyKind) -> Callable[[Endpoint], Endpoint]:
    """Say what kind of body a route takes, under its decorator. One without this has the limit of JSON."""

    def declared(endpoint: Endpoint) -> Endpoint:
        endpoint.body_kind = kind  # type: ignore[attr-defined]
        return endpoint

    return declared


def count_as_json(http: Request, size: int) -> None:
    """Count JSON that a request holds by another way than as its body, such as in a form or from the database."""
    http.scope["claymound.count_as_json"](size)


class BodyLimit:
    """Acts when a route first reads its body, since only then is it known which route that is."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app = app
        self.settings = settings
        # The part of its limit that each large body has taken, by team and request.
        self._shares: dict[tuple[str | None, int], float] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        holder, patience = (scope["claymound.team"], id(scope)), self.settings.body_timeout_seconds
        limit = received = next_mark = json_inside = 0
        deadline, whole = 0.0, False

        async def counted() -> Message:
            nonlocal limit, received, next_mark, deadline, whole
            if whole:
                return await receive()
            limit = limit or self._limit(scope)
            if received >= next_mark:
                next_mark, deadline = received + _PROGRESS_BYTES, time.monotonic() + patience
            message = await _before(deadline, receive)
            received += len(message.get("body", b""))
            whole = not message.get("more_body")
            _refuse_if_too_large(received, limit)
            hold()
            return message

        def count_json(size: int) -> None:
            nonlocal json_inside
            json_inside = size
            hold()

        def hold() -> None:
            if max(received, json_inside) > SMALL_BYTES:
                as_json = json_inside / self.settings.max_json_bytes
                self._hold(holder, as_json + (max(received - json_inside, 0) / limit if limit else 0))

        scope["claymound.count_as_json"] = count_json
        try:
            return await self.app(scope, counted, send)
        finally:
            self._shares.pop(holder, None)

    def _limit(self, scope: Scope) -> int:
        headers, settings = Headers(scope=scope), self.settings
        kind = getattr(scope.get("endpoint"), "body_kind", "json")
        if kind == "form":
            kind = "file" if headers.get("content-type", "").lower().startswith("multipart/form-data") else "json"
        limit = {
            "json": min(settings.max_json_bytes, settings.max_body_bytes),
            "file": settings.max_body_bytes,
            "export": settings.max_import_bytes,
        }[kind]
        if (declared := headers.get("content-length", "")).isdecimal():
            _refuse_if_too_large(int(declared), limit)
        return limit

    def _hold(self, holder: tuple[str | None, int], share: float) -> None:
        """Past the total, a team is refused if it has more than its part. Its only large body is always let in."""
        self._shares[holder] = share
        bodies = Counter(team for team, _ in self._shares)
        own = sum(each for (team, _), each in self._shares.items() if team == holder[0])
        has_too_much = bodies[holder[0]] > 1 and own > FULL_BODIES_AT_ONCE / len(bodies)
        if has_too_much and sum(self._shares.values()) > FULL_BODIES_AT_ONCE:
            del self._shares[holder]
            raise HTTPException(503, "Too many large requests are arriving at once. Send it again shortly.", RETRY_SOON)


async def _before(deadline: float, receive: Receive) -> Message:
    with move_on_after(deadline - time.monotonic()):
        return await receive()
    raise HTTPException(408, "The request stopped arriving before its end. Send it again.", _CLOSE)


def _refuse_if_too_large(size: int, limit: int) -> None:
    if size > limit:
        advice = "Split it, or ask whoever runs the service to raise the limit."
        raise HTTPException(413, f"The request body is larger than the limit of {limit:,} bytes. {advice}")
