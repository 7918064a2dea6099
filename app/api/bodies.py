"""How a route takes its body. FastAPI would parse and validate it on the event loop, so it only documents it."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, Field, GetJsonSchemaHandler, GetPydanticSchema
from pydantic_core import CoreSchema, core_schema
from starlette.datastructures import UploadFile

from app.api.files import BODY_MODELS, is_form, read_form
from app.api.work import perform
from app.core.errors import InputError
from app.core.models import Model
from app.sent import SEND_AN_OBJECT, SentRequest

_FILES = ("lab", "plan")
_BINARY: dict[str, Any] = {"format": "binary"}


class StudyForm(Model):
    request: str = Field("{}", description="The JSON request. Its `lab` and `plan` hold only the files' options.")
    lab: str = Field("", description="A laboratory file.", json_schema_extra=_BINARY)
    plan: str = Field("", description="A DXF drawing of the slab's outline.", json_schema_extra=_BINARY)


BODY_MODELS.append(StudyForm)
# The `openapi_extra` of a route that takes a study's request as a form with files too.
ALSO_A_FORM = {
    "requestBody": {"content": {"multipart/form-data": {"schema": {"$ref": "#/components/schemas/StudyForm"}}}}
}


def documented_as(model: type[BaseModel]) -> GetPydanticSchema:
    """Annotate a `SentRequest` body with this, to publish the model that the route will read it as."""

    def describe(_: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        model.model_rebuild()
        # Wrapped, so that the document refers to the model by name and does not repeat it.
        return handler(core_schema.definitions_schema(model.__pydantic_core_schema__, []))

    return GetPydanticSchema(lambda *_: core_schema.any_schema(), describe)


class BodyRoute(APIRoute):
    """Gives its function a body declared as `SentRequest` unread, and one declared as a model read in a thread."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        if self.body_field is None:
            return handle
        declared: Any = self.body_field.field_info.annotation
        takes_form = self.openapi_extra == ALSO_A_FORM

        async def handle_body(http: Request) -> Response:
            sent = await (_receive_form(http) if takes_form and is_form(http) else receive_json(http))
            if declared is SentRequest:
                return await handle(_Received(http, sent))
            read = partial(sent.read, declared)
            return await handle(_Received(http, read() if sent.reads_at_once(declared) else await perform(http, read)))

        return handle_body


class _Received(Request):
    """Hands FastAPI a body that is already what the route declares."""

    def __init__(self, http: Request, content: SentRequest | BaseModel) -> None:
        super().__init__(http.scope, http.receive)
        self._content = content

    async def body(self) -> Any:
        return self._content

    async def json(self) -> Any:
        return self._content


async def receive_json(http: Request) -> SentRequest:
    """Return a JSON body, unread."""
    text = await http.body()
    media_type = http.headers.get("content-type", "").partition(";")[0].strip().lower()
    # Another site's page can send any other type without the browser asking us first.
    if not (text and media_type.startswith("application/") and media_type.endswith(("/json", "+json"))):
        raise InputError("", SEND_AN_OBJECT)
    return SentRequest(text)


async def _receive_form(http: Request) -> SentRequest:
    async with read_form(http, max_files=3, max_fields=3) as form:
        for name in form:
            if name not in StudyForm.model_fields or len(form.getlist(name)) > 1:
                raise InputError(name, "A form holds the request, a laboratory file and a plan, each at most once.")
        request = form.get("request") or "{}"
        text = await request.read() if isinstance(request, UploadFile) else request.encode()
        files = {}
        for name in _FILES:
            file = form.get(name)
            if isinstance(file, UploadFile) and (file.filename or file.size):
                if not (content := await file.read()):
                    raise InputError(name, "The file is empty.")
                files[name] = (file.filename, content)
            elif isinstance(file, str) and file:
                raise InputError(name, "Must be sent as a file, not as text.")
    return SentRequest(text, files)
