"""Files into and out of a route."""

import re
from collections.abc import AsyncIterator, Iterable
from contextlib import aclosing, asynccontextmanager
from dataclasses import dataclass, field
from typing import Annotated, Any, TypeVar
from urllib.parse import quote

from fastapi import Depends, Request, Response
from pydantic import BaseModel
from starlette.datastructures import FormData, UploadFile
from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException, MultiPartParser

from app.api.middleware.body_limit import count_as_json
from app.core.errors import InputError, TooLargeError
from app.files.formats.json_text import where_not_utf8
from app.process import restore_temporary_folder
from app.store.sent_json import read_part

Options = TypeVar("Options", bound=BaseModel)
# Models that a route reads by itself, which FastAPI therefore does not publish.
BODY_MODELS: list[type[BaseModel]] = []


@dataclass(frozen=True)
class Upload:
    content: bytes
    filename: str | None = None
    # The other parts of a multipart form.
    fields: dict[str, str] = field(default_factory=dict)

    def options(self, query: Options) -> Options:
        """The query's options with the form's; an empty box of a form is one left out."""
        filled = {name: value for name, value in self.fields.items() if value}
        in_form = read_part(type(query), filled, "").model_dump(exclude_unset=True)
        return read_part(
            type(query), gather_options([*query.model_dump(exclude_none=True).items(), *in_form.items()]), ""
        )


def gather_options(sent: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Return options by name. One that is sent twice must agree with itself, or half of it would be dropped unseen."""
    options: dict[str, Any] = {}
    for name, value in sent:
        if options.setdefault(name, value) != value:
            raise InputError(name, "Is given twice, and the two differ.")
    return options


def is_form(http: Request) -> bool:
    """Whether the body is a multipart form."""
    return http.headers.get("content-type", "").lower().startswith("multipart/form-data")


class _WholeForm(MultiPartParser):
    """Starlette's own drops the last part of a form that is cut short, and reads text that is not UTF-8 as Latin-1."""

    ended = False

    def on_part_end(self) -> None:
        part = self._current_part
        if part.file is None:
            try:
                part.data.decode()
            except UnicodeDecodeError as error:
                place = where_not_utf8(bytes(part.data)) or f"byte {error.start + 1}"
                raise InputError(part.field_name, f"Must be UTF-8, and is not at {place}.") from error
        super().on_part_end()

    def on_end(self) -> None:
        self.ended = True


@asynccontextmanager
async def read_form(http: Request, max_files: int, max_fields: int) -> AsyncIterator[FormData]:
    """Read a whole multipart form. Use this in place of `http.form`."""
    limits = {"max_files": max_files, "max_fields": max_fields, "max_part_size": http.app.state.settings.max_body_bytes}
    restore_temporary_folder()
    try:
        async with aclosing(http.stream()) as stream:
            parser = _WholeForm(http.headers, stream, **limits)
            form = await parser.parse()
    except MultiPartException as error:
        raise HTTPException(400, error.message) from error
    try:
        if not parser.ended:
            raise HTTPException(400, "The form has no closing boundary, so part of it may be missing. Send it again.")
        _count_text(http, form)
        yield form
    finally:
        await form.close()


def _count_text(http: Request, form: FormData) -> None:
    """A form's text, and its `request` however that is sent, cost what a JSON body of their size does."""
    most_bytes, total = http.app.state.settings.max_json_bytes, 0
    for name, part in form.multi_items():
        if isinstance(part, str) or name == "request":
            size = len(part.encode()) if isinstance(part, str) else part.size or 0
            if size > most_bytes:
                raise TooLargeError(name, f"Is larger than the limit of {most_bytes:,} bytes.")
            total += size
    count_as_json(http, total)


async def _read_upload(http: Request) -> Upload:
    if is_form(http):
        async with read_form(http, max_files=1, max_fields=50) as form:
            file = form.get("file")
            if not isinstance(file, UploadFile):
                raise InputError("file", "Send the file in the form's field named file, or as the whole body.")
            text = [(name, value) for name, value in form.multi_items() if isinstance(value, str)]
            filled = gather_options((name, value) for name, value in text if value.strip())
            upload = Upload(await file.read(), file.filename, dict(text) | filled)
    else:
        upload = Upload(await http.body())
    if not upload.content:
        raise InputError("file", "The file is empty. Check that it was saved, and send it again.")
    return upload


Uploaded = Annotated[Upload, Depends(_read_upload)]


def upload_body(**text_fields: str) -> dict[str, Any]:
    """Return the `openapi_extra` of a route that takes `Uploaded`. Each keyword describes another form field."""
    binary = {"type": "string", "format": "binary"}
    others = {name: {"type": "string", "description": description} for name, description in text_fields.items()}
    form = {"type": "object", "required": ["file"], "properties": {"file": binary, **others}}
    content = {"multipart/form-data": {"schema": form}, "application/octet-stream": {"schema": binary}}
    return {"requestBody": {"required": True, "content": content}}


def file_or_json_body(models: list[type[BaseModel]], example: Any, options: type[BaseModel]) -> dict[str, Any]:
    """Return the `openapi_extra` of a route that takes a file with `options`, or the JSON of one of `models`."""
    BODY_MODELS.extend(models)
    extra = upload_body(**{name: field.description or "" for name, field in options.model_fields.items()})
    schema = {"anyOf": [{"$ref": f"#/components/schemas/{model.__name__}"} for model in models], "examples": [example]}
    extra["requestBody"]["content"] = {"application/json": {"schema": schema}, **extra["requestBody"]["content"]}
    return extra


def download(content: bytes | str, media_type: str, filename: str) -> Response:
    """Return an attachment that keeps its name as typed (RFC 6266), and that a browser will not run."""
    plain = re.sub(r"[^A-Za-z0-9._ -]", "_", filename)
    exact = quote(filename, safe="", errors="replace")
    headers = {
        "Content-Disposition": f"attachment; filename=\"{plain}\"; filename*=UTF-8''{exact}",
        "X-Content-Type-Options": "nosniff",
    }
    return Response(content, media_type=media_type, headers=headers)
