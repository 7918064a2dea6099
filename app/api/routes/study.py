"""`/v1/study`, and the form in which it and the reports take files."""

import json
from collections.abc import Callable, Coroutine
from functools import partial
from inspect import getdoc
from typing import Annotated, Any

from fastapi import APIRouter, Body, Request, Response
from fastapi.routing import APIRoute
from pydantic import Field
from starlette.datastructures import FormData, UploadFile
from starlette.types import Message

from app.answers import answer_json
from app.api.files import BODY_MODELS
from app.api.middleware.body_limit import body_limit
from app.api.work import Explain, compute, json_response, open_library
from app.core.errors import InputError, TooLargeError
from app.core.models import Model
from app.files.json_text import json_object_in
from app.study.answer import StudyAnswer
from app.study.attachments import attached
from app.study.calculation import study
from app.study.catalogue import EXAMPLE, STUDY
from app.study.request import StudyRequest

_FILES = ("lab", "plan")
_BINARY: dict[str, Any] = {"format": "binary"}


class StudyForm(Model):
    request: str = Field("{}", description="The JSON request. Its `lab` and `plan` hold only the files' options.")
    lab: str = Field("", description="A laboratory file.", json_schema_extra=_BINARY)
    plan: str = Field("", description="A DXF drawing of the slab's outline.", json_schema_extra=_BINARY)


BODY_MODELS.append(StudyForm)
# The `openapi_extra` of each route of the class below that takes a form.
ALSO_A_FORM = {
    "requestBody": {"content": {"multipart/form-data": {"schema": {"$ref": "#/components/schemas/StudyForm"}}}}
}


class FormAsJson(APIRoute):
    """Turns a form into the JSON request that it stands for, so that a route reads both alike."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_either(http: Request) -> Response:
            is_form = http.headers.get("content-type", "").lower().startswith("multipart/form-data")
            if not (is_form and self.openapi_extra == ALSO_A_FORM):
                return await handle(http)
            most = http.app.state.settings.max_json_bytes
            async with http.form(max_files=3, max_fields=3, max_part_size=most) as form:
                return await handle(_with_json(http, await _request_in(form, most)))

        return handle_either


async def _request_in(form: FormData, most_bytes: int) -> dict[str, Any]:
    for name in form:
        if name not in StudyForm.model_fields or len(form.getlist(name)) > 1:
            raise InputError(name, "A form holds the request, a laboratory file and a plan, each at most once.")
    sent = form.get("request") or "{}"
    text = await sent.read() if isinstance(sent, UploadFile) else sent.encode()
    if len(text) > most_bytes:
        raise TooLargeError("request", f"Is larger than the limit of {most_bytes:,} bytes.")
    body = json_object_in(text, "request")
    for name in _FILES:
        file, options = form.get(name), body.get(name) or {}
        if isinstance(file, UploadFile) and (file.filename or file.size):
            if not (content := await file.read()):
                raise InputError(name, "The file is empty.")
            if not isinstance(options, dict) or "content" in options:
                raise InputError(name, "The form sends this file, so the request may hold only its options.")
            body[name] = attached(file.filename, content) | options
        elif isinstance(file, str) and file:
            raise InputError(name, "Must be sent as a file, not as text.")
    return body


def _with_json(http: Request, body: dict[str, Any]) -> Request:
    unsent: list[Message] = [{"type": "http.request", "body": json.dumps(body).encode()}]

    async def receive() -> Message:
        return unsent.pop() if unsent else await http.receive()

    headers = [(name, value) for name, value in http.scope["headers"] if not name.startswith(b"content-")]
    return Request({**http.scope, "headers": [*headers, (b"content-type", b"application/json")]}, receive)


router = APIRouter(prefix="/v1", tags=["study"], route_class=FormAsJson)


@router.post(
    "/study",
    name="study",
    summary=STUDY.summary,
    description=getdoc(study),
    response_model=StudyAnswer,
    openapi_extra=ALSO_A_FORM,
)
@body_limit("form")
async def answer_study(
    http: Request, body: Annotated[StudyRequest, Body(examples=[EXAMPLE])], explain: Explain = False
) -> Response:
    work = partial(answer_json, study, body, explain)
    return json_response(await compute(http, work, library=open_library(http)))
