"""Laboratory files in: `/v1/lab/import` and `/v1/lab/parameters`."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from fastapi import APIRouter, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ValidationError

from app.answers import answer_json
from app.api.files import Upload, Uploaded, gather_options, upload_body
from app.api.middleware.body_limit import body_limit
from app.api.work import Explain, compute, json_response, open_library, perform
from app.climate.map.lookup import Location
from app.lab.importing import import_file
from app.lab.models import LabImport
from app.lab.options import ImportOptions
from app.site.from_lab.parameters import (
    SITE_FIELDS,
    SITE_SWITCHES,
    LabParameters,
    LabParametersRequest,
    file_parameters,
    read_flat_request,
)
from app.site.options import SiteOptions

router = APIRouter(prefix="/v1/lab", tags=["lab"])
Options = TypeVar("Options")
_SENT_AS_JSON = ("mapping", "corrections", "site")
_EXAMPLE = "Boring,Depth (ft),LL,PL,Passing No. 200,Finer than 2 um\nB-1,0-4,68,26,92,52\nB-1,4-8,47,19,85,36\n"
_EXAMPLES = {"place": "San Antonio, TX", "mapping": '{"LL": "liquid_limit"}', "site": '{"velocity": 0.7}'}


def _schemas(model: type[BaseModel], *only: str) -> dict[str, Any]:
    properties = model.model_json_schema()["properties"]
    return {name: properties[name] for name in only or properties}


def _document_options(schemas: dict[str, Any]) -> dict[str, Any]:
    """Each option can be sent in the query or as a field of the form, which FastAPI cannot declare by itself."""
    parameters = []
    for name, schema in schemas.items():
        plain = {"type": "string"} if name in _SENT_AS_JSON else schema.get("anyOf", [schema])[0]
        # A default of this code is in US units, and would be sent back as it stands in an SI request.
        plain = {key: value for key, value in plain.items() if key != "default"}
        example = {"examples": [_EXAMPLES[name]]} if name in _EXAMPLES else {}
        parameters.append(
            {"name": name, "in": "query", "description": schema["description"], "schema": plain | example}
        )
    body = upload_body(**{name: schema["description"] for name, schema in schemas.items()})
    body["requestBody"]["content"]["application/octet-stream"]["example"] = _EXAMPLE
    return {**body, "parameters": parameters}


def _read_options(http: Request, upload: Upload, read: Callable[[dict[str, Any]], Options]) -> Options:
    """A form sends its empty boxes, which say nothing."""
    options = (*http.query_params.multi_items(), *upload.fields.items())
    sent = gather_options((name, value) for name, value in options if value.strip())
    if "explain" in http.query_params:
        sent.pop("explain", None)
    try:
        return read(sent)
    except ValidationError as error:
        details = [{**detail, "loc": ("query", *detail["loc"])} for detail in error.errors()]
        raise RequestValidationError(details) from error


@router.post(
    "/import",
    summary="Read a laboratory file into samples and layered profiles",
    response_model=LabImport,
    openapi_extra=_document_options(_schemas(ImportOptions)),
)
@body_limit("file")
async def lab_import(http: Request, upload: Uploaded, explain: Explain = False) -> Response:
    """Read a laboratory file: CSV, TSV, XLSX, XLS, AGS 4, AGS 3 or DIGGS. Its content says which it is.

    The answer shows which column was read as what, each row left out, and where each layer's values come from.
    """
    options = await perform(http, partial(_read_options, http, upload, ImportOptions.model_validate))
    calculate = partial(import_file, upload.content)
    return json_response(await compute(http, partial(answer_json, calculate, options, explain)))


@router.post(
    "/parameters",
    summary="Design parameters for every borehole of a laboratory file, and the site's governing values",
    response_model=LabParameters,
    openapi_extra=_document_options(
        _schemas(Location)
        | {
            name: schema | {"description": f"As for `/v1/soil/parameters`. {schema['description']}"}
            for name, schema in _schemas(SiteOptions, *SITE_FIELDS, *SITE_SWITCHES).items()
        }
        | _schemas(LabParametersRequest)
    ),
)
@body_limit("file")
async def lab_parameters(http: Request, upload: Uploaded, explain: Explain = False) -> Response:
    """Import a laboratory file, and work out the soil movement of its borings as `/v1/soil/borings` does.

    Send a location or `thornthwaite_index` with the file.
    """
    request = await perform(http, partial(_read_options, http, upload, read_flat_request))
    work = partial(answer_json, partial(file_parameters, upload.content), request, explain)
    return json_response(await compute(http, work, library=open_library(http)))
