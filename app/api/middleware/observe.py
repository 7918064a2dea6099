"""Gives each request an id, a line in the log and a place in the metrics."""

import logging
import os
import re
import time

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.metrics import REQUEST_SECONDS, REQUESTS
from app.logs import log, request_id

_CALLERS_ID = re.compile(r"[A-Za-z0-9._:-]{1,100}")
_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
_PROBES = {"/healthz", "/readyz", "/metrics"}


class Observe:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        sent = Headers(scope=scope).get("x-request-id", "")
        id = sent if _CALLERS_ID.fullmatch(sent) else os.urandom(12).hex()
        # Left set on the way out, so that the server's own line about a fault carries it too.
        request_id.set(id)
        start, status = time.perf_counter(), 500

        async def marked(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message.get("headers", ()), (b"x-request-id", id.encode())]
            await send(message)

        try:
            await self.app(scope, receive, marked)
        finally:
            _log_request(scope, status, time.perf_counter() - start)


def _log_request(scope: Scope, status: int, seconds: float) -> None:
    method = scope["method"] if scope["method"] in _METHODS else "other"
    route = getattr(scope.get("route"), "path", "other")
    REQUESTS.labels(method, route, status).inc()
    REQUEST_SECONDS.labels(method, route).observe(seconds)
    level = logging.DEBUG if route in _PROBES and status == 200 else logging.WARNING if status >= 500 else logging.INFO
    if log.isEnabledFor(level):
        # The query is left out: it can hold an address, or a key sent by mistake.
        fields = {"method": method, "path": scope["path"][:300], "status": status, "ms": round(1000 * seconds, 2)}
        log.log(level, "request", extra={"fields": fields | {"team": scope.get("claymound.team")}})
