"""What the OpenAPI document says beyond the routes: the schemas that FastAPI does not see, and how a key is sent."""

import json
import threading
from collections.abc import Iterator
from functools import cache
from typing import Any

from fastapi import FastAPI, Request, Response
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema
from starlette.routing import Route

from app.api.files import BODY_MODELS
from app.api.middleware.access import needs_no_key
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
        return _complete_document(generate())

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


def _complete_document(document: dict[str, Any]) -> dict[str, Any]:
    models: list[type[BaseModel]] = [Problem, *BODY_MODELS]
    _, unseen = models_json_schema(
        [(model, "validation") for model in models], ref_template="#/components/schemas/{model}"
    )
    components = document["components"]
    components["schemas"] = dict(sorted((unseen["$defs"] | components["schemas"]).items()))
    for name, schema in components["schemas"].items():
        # Generators name a class by its title, so no two may share one.
        schema["title"] = name
    bodies = [each.get("requestBody") for operations in document["paths"].values() for each in operations.values()]
    for schema in _find_schemas(bodies, components["schemas"], set()):
        for field in schema.get("properties", {}).values():
            _describe_default(field)
    components["securitySchemes"] = {"key": _KEY}
    for path, operations in document["paths"].items():
        for operation in operations.values():
            # The empty choice is a service with no keys, or one behind a gateway.
            operation["security"] = [] if needs_no_key(path) else [{"key": []}, {}]
    return document


def _find_schemas(part: Any, schemas: dict[str, Any], seen: set[str]) -> Iterator[dict[str, Any]]:
    if isinstance(part, dict):
        if "properties" in part:
            yield part
        name = str(part.get("$ref", "")).rpartition("/")[2]
        if name in schemas and name not in seen:
            seen.add(name)
            yield from _find_schemas(schemas[name], schemas, seen)
        part = list(part.values())
    for inner in part if isinstance(part, list) else ():
        yield from _find_schemas(inner, schemas, seen)


def _describe_default(field: dict[str, Any]) -> None:
    """A generated client would require or send a `default`, which is in US units and would pass for a given value."""
    if "default" in field:
        field["x-default"] = default = field.pop("default")
        if isinstance(default, str | float | int) and default != "":
            unit = field.get("x-unit", {}).get("us", "")
            shown = f"`{default}`" if isinstance(default, str) else f"{json.dumps(default)} {unit}".rstrip()
            field["description"] = f"{field.get('description', '')} Default: {shown}.".lstrip()
