"""One POST route for each entry of the catalogue."""

from functools import partial
from inspect import getdoc
from typing import Annotated, Any

from fastapi import APIRouter, Body, Request, Response

from app.answers import answer_json
from app.api.bodies import BodyRoute, documented_as
from app.api.work import Explain, compute_sent, json_response
from app.calculations import CALCULATIONS
from app.core.calculation import Calculation
from app.sent import SentRequest

router = APIRouter(prefix="/v1", route_class=BodyRoute)


def _serve(entry: Calculation) -> None:
    async def route(http: Request, body: Any, explain: Explain = False) -> Response:
        work = partial(answer_json, entry.calculate, explain=explain)
        return json_response(await compute_sent(http, body, entry.request_model, work, entry.weigh_request))

    documented = documented_as(entry.request_model)
    # The routes' default edition is an old one, so an example that a caller may copy names its own.
    example = entry.example if "method" in entry.example else {"edition": "pti-2008"} | entry.example
    route.__annotations__["body"] = Annotated[SentRequest, documented, Body(examples=[example])]
    router.add_api_route(
        f"/{entry.kind}",
        route,
        methods=["POST"],
        response_model=entry.answer_model,
        name=entry.calculate.__name__,
        summary=entry.summary,
        description=getdoc(entry.calculate),
        tags=[entry.kind.split("/")[0]],
    )


for _entry in CALCULATIONS.values():
    # A study may also come as a form with files, so it has a route of its own.
    if _entry.kind != "study":
        _serve(_entry)
