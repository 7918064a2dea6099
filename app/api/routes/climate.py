"""The lookup by query, and sheets of weather. The other climate routes come from the catalogue."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from app.answers import answer_json
from app.api.files import Uploaded, upload_body
from app.api.middleware.body_limit import body_limit
from app.api.work import compute, json_response, perform
from app.climate.exports.calculation import index_from_export
from app.climate.exports.models import NoaaAnswer, NoaaRequest
from app.climate.map.lookup import LookupAnswer, LookupRequest, thornthwaite_lookup
from app.core.calculation import run
from app.core.errors import InputError
from app.core.models import Model

router = APIRouter(prefix="/v1/climate", tags=["climate"])


class Explained(Model):
    explain: bool = Field(False, description="Add `steps`: the working behind each number.")


class LookupQuery(Explained, LookupRequest):
    pass


class NoaaQuery(Explained, NoaaRequest):
    pass


@router.get("/thornthwaite", summary="The Thornthwaite index at a location, by query", response_model=LookupAnswer)
async def get_thornthwaite(http: Request, query: Annotated[LookupQuery, Query()]) -> Response:
    """Look up the index on the map, by `latitude` and `longitude`, `zip` or `place`, as in `?place=Austin, TX`."""
    return await perform(http, lambda: json_response(run(thornthwaite_lookup, query, query.explain)))


@router.post(
    "/import",
    summary="The Thornthwaite index from a sheet of weather",
    response_model=NoaaAnswer,
    openapi_extra=upload_body(),
)
@body_limit("file")
async def import_climate(http: Request, upload: Uploaded, query: Annotated[NoaaQuery, Query()]) -> Response:
    """Takes any sheet with a date, precipitation and temperature, by day or by month, such as NOAA's or PRISM's.

    Incomplete years are left out and named.
    """
    for name in upload.fields:
        raise InputError(name, "Send this in the query: the form takes only the file.")
    request = NoaaRequest.model_construct(query.model_fields_set - {"explain"}, **dict(query))
    work = partial(answer_json, partial(index_from_export, upload.content), request, query.explain)
    return json_response(await compute(http, work))
