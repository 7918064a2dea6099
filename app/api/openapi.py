"""What the OpenAPI document says beyond the routes: the problem schema, and how a key is sent."""

from typing import Any

from fastapi import FastAPI

from app.api.access import needs_no_key
from app.api.problems import problem_schemas

_KEY = {
    "type": "http",
    "scheme": "bearer",
    "description": "From `claymound keys create`. Until the first is made, the service needs none, on loopback only.",
}


def complete_openapi(app: FastAPI) -> None:
    generate = app.openapi

    def openapi() -> dict[str, Any]:
        document = generate()
        components = document.setdefault("components", {})
        components.setdefault("schemas", {}).update(problem_schemas())
        components["securitySchemes"] = {"key": _KEY}
        for path, operations in document["paths"].items():
            for operation in operations.values():
                # The empty choice is a service with no keys, or one behind a gateway.
                operation["security"] = [] if needs_no_key(path) else [{"key": []}, {}]
        return document

    app.openapi = openapi  # type: ignore[method-assign]
