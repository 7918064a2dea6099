"""The plate's one route that takes a file. Its calculations are served from the catalogue."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.answers import answer_json
from app.api.files import Uploaded, upload_body
from app.api.middleware.body_limit import body_limit
from app.api.work import compute, json_response
from app.core.errors import InputError
from app.core.units import Units
from app.plate.dxf.linework import LineworkAnswer, LineworkRequest, read_linework
from app.plate.dxf.outline import CANDIDATE, DrawingUnits, OutlineAnswer, OutlineRequest, slab_outline

router = APIRouter(prefix="/v1", tags=["slab"])


@router.post(
    "/slab/outline",
    response_model=OutlineAnswer,
    summary="Read a slab's outline and openings from a DXF drawing",
    openapi_extra=upload_body(),
)
@body_limit("file")
async def read_outline(
    http: Request,
    upload: Uploaded,
    units: Annotated[Units, Query(description="The unit system of the answer.")] = "us",
    layer: Annotated[
        list[str] | None,
        Query(
            max_length=20, description="A layer to read, and may be repeated. By default the slab is looked for on all."
        ),
    ] = None,
    drawing_units: Annotated[DrawingUnits | None, Query(description="Wins over the drawing's own units.")] = None,
    candidate: Annotated[str | None, Query(max_length=40, pattern=r"^[\w -]*$", description=CANDIDATE)] = None,
) -> Response:
    """Find the slab's outline in a DXF drawing.

    Loose lines are joined, and the shapes are ranked. Where none is clearly the slab, the 422 has `candidates`.
    """
    for name in upload.fields:
        raise InputError(name, "Send everything but the file in the query.")
    request = OutlineRequest(
        units=units, content=upload.content, layers=layer or [], drawing_units=drawing_units, candidate=candidate
    )
    return json_response(await compute(http, partial(answer_json, slab_outline, request)))


@router.post(
    "/slab/outline/linework",
    response_model=LineworkAnswer,
    summary="List a DXF drawing's lines, to show or trace",
    openapi_extra=upload_body(),
)
@body_limit("file")
async def list_linework(http: Request, upload: Uploaded) -> Response:
    """Return a drawing's lines by layer. It answers even where /v1/slab/outline finds no slab."""
    request = LineworkRequest(content=upload.content)
    return json_response(await compute(http, partial(answer_json, read_linework, request)))
