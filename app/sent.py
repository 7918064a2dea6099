"""A request as it was sent. It stays bytes until it is read, once, in the place that its size calls for."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from app.core.calculation import Weight
from app.core.errors import FieldError, InputError, TooLargeError, join_path, validation_errors
from app.core.working import Library
from app.files.formats.json_text import json_object_in, where_not_utf8
from app.site.workload import MOST_LAYERS_IN_ALL
from app.study.attachments import encode_attachment
from app.study.request import FigureRequest

ModelT = TypeVar("ModelT", bound=BaseModel)
Result = TypeVar("Result")
MOST_ERRORS = 50
SEND_AN_OBJECT = "Send a JSON object, with Content-Type: application/json."
_TINY_BYTES = 2**11
# Past either of these, a request is heavy work, whatever it asks for.
_LARGE_BYTES = 2**17
_LARGE_VALUES = 2000


class RefusedError(Exception):
    """Several faults in what was sent. Only these leave a work process, since Pydantic's error may hold anything."""

    def __init__(self, errors: list[FieldError]) -> None:
        super().__init__(errors)
        self.errors = errors

    @classmethod
    def from_validation(cls, error: ValidationError) -> "RefusedError":
        return cls(validation_errors(error.errors(include_url=False, include_input=False)[:MOST_ERRORS]))

    def within(self, field: str) -> "RefusedError":
        """Return the same faults, as seen from a larger request that holds this one at `field`."""
        return RefusedError([each.model_copy(update={"field": join_path(field, each.field)}) for each in self.errors])


@dataclass(frozen=True)
class SentRequest:
    text: bytes
    # A form's files, as a name and content under the part of the request that takes each. None if it was no form.
    files: Mapping[str, tuple[str | None, bytes]] | None = field(default=None, repr=False)

    @classmethod
    def from_object(cls, request: dict[str, Any]) -> "SentRequest":
        return cls(json.dumps(request, separators=(",", ":")).encode())

    @property
    def size(self) -> int:
        return len(self.text) + sum(len(content) for _, content in (self.files or {}).values())

    @property
    def is_large(self) -> bool:
        """Commas count its values without parsing it. Any inside its text only make it seem larger."""
        return self.size > _LARGE_BYTES or self.text.count(b",") > _LARGE_VALUES

    def reads_at_once(self, model: type[BaseModel]) -> bool:
        """Whether reading it is quicker than handing it to a thread. A model's first use builds it, which is not."""
        return self.size <= _TINY_BYTES and model.__pydantic_complete__

    def read(self, model: type[ModelT]) -> ModelT:
        """Parse and validate the request. Raises `InputError` or `RefusedError`."""
        try:
            return model.model_validate(self._parse())
        except ValidationError as error:
            raise RefusedError.from_validation(error) from None

    def plan(
        self, model: type[ModelT], work: Callable[..., Result], weigh: Callable[[ModelT], Weight] | None = None
    ) -> tuple[Callable[..., Result], Weight]:
        """Return `work(request, library=...)` with its request filled in, and its weight; heavy if there is no `weigh`.

        A large request is only counted here. Its models take many times its size, so the work process builds them.
        """
        if self.is_large:
            if self.text.count(b"{") > MOST_LAYERS_IN_ALL:
                _refuse_too_many_layers(self._parse_text())
            return partial(_read_and_work, self, model, work), "heavy"
        request = self.read(model)
        return partial(work, request), weigh(request) if weigh else "heavy"

    def _parse(self) -> dict[str, Any]:
        request = self._parse_text()
        for part, (name, content) in (self.files or {}).items():
            options = request.get(part) or {}
            if not isinstance(options, dict) or "content" in options:
                raise InputError(part, "The form sends this file, so the request may hold only its options.")
            request[part] = encode_attachment(name, content) | options
        return request

    def _parse_text(self) -> dict[str, Any]:
        if self.files is not None:
            return json_object_in(self.text, "request")
        try:
            request = json.loads(self.text)
        except UnicodeDecodeError as error:
            place = where_not_utf8(self.text) or f"byte {error.start + 1}"
            raise InputError("", f"The body must be UTF-8, and is not at {place}. Save it as UTF-8.") from error
        except json.JSONDecodeError as error:
            raise InputError("", f"The body is not valid JSON: {error.msg} at character {error.pos}.") from error
        except (RecursionError, ValueError) as error:
            raise InputError("", "The body is nested too deeply, or holds a number with too many digits.") from error
        if not isinstance(request, dict):
            raise InputError("", SEND_AN_OBJECT)
        return request


def _read_and_work(sent: SentRequest, model: type[BaseModel], work: Callable[..., Result], library: Library) -> Result:
    return work(sent.read(model), library=library)


def _refuse_too_many_layers(request: dict[str, Any]) -> None:
    """Refuse too many layers in the borings of a site, or of a study's site."""
    for path, site in (("", request), ("site", request.get("site"))):
        borings = site.get("borings") if isinstance(site, dict) else None
        if isinstance(borings, list):
            listed = (boring.get("layers") for boring in borings if isinstance(boring, dict))
            if sum(len(layers) for layers in listed if isinstance(layers, list)) > MOST_LAYERS_IN_ALL:
                message = f"A site takes at most {MOST_LAYERS_IN_ALL:,} layers in all."
                raise TooLargeError(join_path(path, "borings"), message)


def make_named_file(make: Callable[..., Result], request: FigureRequest, library: Library) -> tuple[Result, str | None]:
    """Return the file that `make` writes of a request, and its project's name, which the route may never have read."""
    return make(request, library=library), request.project.name if request.project else None
