"""What the OpenAPI document says beyond the routes: the schemas that FastAPI does not see, and how a key is sent."""

from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from app.api.access import needs_no_key
from app.api.files import BODY_MODELS
from app.api.problems import Problem

_KEY = {
    "type": "http",
    "scheme": "bearer",
    "description": "From `claymound keys create`. Until the first is made, the service needs none, on loopback only.",
}


def complete_openapi(app: FastAPI) -> None:
    generate = app.openapi

    def openapi() -> dict[str, Any]:
        if app.openapi_schema:
            return app.openapi_schema
        document = generate()
        components = document["components"]
        models: list[type[BaseModel]] = [Problem, *BODY_MODELS]
        _, unseen = models_json_schema(
            [(model, "validation") for model in models], ref_template="#/components/schemas/{model}"
        )
        components["schemas"] = dict(sorted((unseen["$defs"] | components["schemas"]).items()))
        components["securitySchemes"] = {"key": _KEY}
        for path, operations in document["paths"].items():
            for operation in operations.values():
                # The empty choice is a service with no keys, or one behind a gateway.
                operation["security"] = [] if needs_no_key(path) else [{"key": []}, {}]
        return document

    app.openapi = openapi  # type: ignore[method-assign]
