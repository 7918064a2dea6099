"""What the OpenAPI document says beyond the routes: the schemas that FastAPI does not see, and how a key is sent."""

import threading
from functools import cache
from typing import Any

from fastapi import FastAPI, Request, Response
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema
from starlette.routing import Route

from app.api.access import needs_no_key
from app.api.files import BODY_MODELS
from app.api.problems import Problem
from app.api.work import perform

_KEY = {
    "type": "http",
    "scheme": "bearer",
    "description": "From `claymound keys create`. Until the first is made, the service needs none, on loopback only.",
}


def complete_openapi(app: FastAPI) -> None:
    generate, building = app.openapi, threading.Lock()

    @cache
    def built() -> dict[str, Any]:
        return _completed(generate())

    def openapi() -> dict[str, Any]:
        with building:
            return built()

    (own_route,) = [route for route in app.routes if isinstance(route, Route) and route.path == app.openapi_url]

    async def serve(http: Request) -> Response:
        """Building the document takes about a second, which FastAPI's own route would spend on the event loop."""
        await perform(http, openapi)
        response: Response = await own_route.endpoint(http)
        return response

    app.openapi = openapi  # type: ignore[method-assign]
    app.router.routes[app.router.routes.index(own_route)] = Route(own_route.path, serve, include_in_schema=False)


def _completed(document: dict[str, Any]) -> dict[str, Any]:
    models: list[type[BaseModel]] = [Problem, *BODY_MODELS]
    _, unseen = models_json_schema(
        [(model, "validation") for model in models], ref_template="#/components/schemas/{model}"
    )
    components = document["components"]
    components["schemas"] = dict(sorted((unseen["$defs"] | components["schemas"]).items()))
    components["securitySchemes"] = {"key": _KEY}
    for path, operations in document["paths"].items():
        for operation in operations.values():
            # The empty choice is a service with no keys, or one behind a gateway.
            operation["security"] = [] if needs_no_key(path) else [{"key": []}, {}]
    return document
