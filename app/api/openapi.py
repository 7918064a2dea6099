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
# /docs opens on these, in the order that they are used.
MAIN_JOBS = [
    ("get", "/v1/climate/thornthwaite"),
    ("post", "/v1/soil/classification"),
    ("post", "/v1/soil/equilibrium-suction"),
    ("post", "/v1/soil/mound"),
    ("post", "/v1/soil/ym-table"),
    ("post", "/v1/soil/effective-swell"),
    ("post", "/v1/slab/design"),
    ("post", "/v1/study"),
]
_MAIN_TAG = "main jobs"
_TAGS = {
    _MAIN_TAG: "From the climate to a slab, one step at a time. A study does them all in one call.",
    "climate": "The Thornthwaite index.",
    "lab": "Laboratory files.",
    "soil": "Suction, movement and swell.",
    "slab": "Slabs and floors, by the equations and as plates.",
    "study": "The whole job, with one verdict.",
    "reports": "Reports, figures and drawings.",
    "projects": "Stored projects, with their borings, files and runs.",
    "library": "A firm's own charts and regions.",
    "batches": "Many calculations, in the background.",
    "subdivisions": "A tract of lots to a few foundation types for each house plan, in the background.",
    "operation": "For load balancers and monitoring.",
}


def complete_openapi(app: FastAPI) -> None:
    """Make the app serve its completed OpenAPI document, built once and off the event loop."""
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
    _put_main_jobs_first(document)
    return document


def _put_main_jobs_first(document: dict[str, Any]) -> None:
    paths = document["paths"]
    for method, path in MAIN_JOBS:
        # Second, since a generated client takes its modules from the first tag.
        paths[path][method]["tags"] = [*paths[path][method]["tags"], _MAIN_TAG]
    document["paths"] = {path: paths[path] for _, path in MAIN_JOBS} | paths
    document["tags"] = [{"name": name, "description": description} for name, description in _TAGS.items()]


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
