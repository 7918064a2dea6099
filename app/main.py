"""Builds the service."""

from typing import Any

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app import __version__
from app.api import calculations, climate, health, lab, page, plate, reports, soil
from app.api.body_limit import BodyLimit
from app.api.problems import PROBLEM_RESPONSES, answer_errors_as_problems, problem_schemas
from app.settings import Settings

DESCRIPTION = """Soil parameters and slab design for slabs-on-ground on expansive clay.

Values are in the `units` of their request, `us` or `si`; `?explain=true` adds the working.
Some charts are derived, this is not PTI DC10.5, and a licensed engineer must review a design."""

ROUTERS = [
    health.router,
    climate.router,
    calculations.router,
    soil.router,
    plate.router,
    lab.router,
    reports.router,
    page.router,
]


def create_app(settings: Settings | None = None) -> FastAPI:
    settings = settings or Settings()
    app: FastAPI = FastAPIOffline(
        title="Claymound",
        version=__version__,
        description=DESCRIPTION,
        redoc_url=None,
        responses=PROBLEM_RESPONSES,
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
        swagger_ui_parameters={"validatorUrl": None},
    )
    app.state.settings = settings
    answer_errors_as_problems(app)
    app.add_middleware(BodyLimit, max_bytes=settings.max_body_bytes)
    for router in ROUTERS:
        app.include_router(router)
    _publish_problem_schema(app)
    return app


def _publish_problem_schema(app: FastAPI) -> None:
    generate = app.openapi

    def openapi() -> dict[str, Any]:
        document = generate()
        document.setdefault("components", {}).setdefault("schemas", {}).update(problem_schemas())
        return document

    app.openapi = openapi  # type: ignore[method-assign]
