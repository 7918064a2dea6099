"""Errors that a caller can act on."""

import copy
import re
from collections.abc import Iterable, Mapping
from typing import Any, Self

from pydantic import BaseModel, Field, ValidationError

from app.core.base_model import Model
from app.core.display.printable import printable


class DoubtChoice(Model):
    """A way to settle a doubt, or to get past a refusal: send the same file again with this option."""

    label: str = Field(description="What choosing it means.")
    option: str = Field(description="The option of the file's reader to send, such as `mapping` or `drawing_units`.")
    key: str | None = Field(None, description="The key to add, where that option holds several values.")
    value: str | None = Field(None, description="The value to send; null where the caller must supply it.")


class SlabCandidate(BaseModel):
    """A shape in a drawing that could be the slab. Its numbers are in the request's units."""

    id: str = Field(description="Send it back as `candidate` to take this shape, in these drawing units.")
    area: float = Field(description="Inside the outline, less the openings, in ft² or m².")
    drawing_units: str = Field(description="The units that the drawing is read in for this shape.")
    outline: list[tuple[float, float]] = Field(description="The corners, in order, in ft or m.")
    label: str = Field("", description="The shape in words: its size, how it is drawn, and its layers.")


def _is_empty(value: Any) -> bool:
    return not value


class FieldError(BaseModel):
    field: str = Field(description="Dotted path of the field, such as `layers.0.plastic_limit`; empty for the whole.")
    message: str = Field(description="What is wrong, and what to send instead.")
    cause: str | None = Field(None, description="A code for why a file was refused.", exclude_if=_is_empty)
    choices: list[DoubtChoice] = Field([], description="Ways to get the file read.", exclude_if=_is_empty)
    candidates: list[SlabCandidate] = Field(
        [], description="The shapes of a drawing that could be the slab, likeliest first.", exclude_if=_is_empty
    )


class InputError(ValueError):
    """Input that cannot be answered. Raised in a validator, `field` is relative to the model being validated.

    A refused file also says why, as the code `cause`, and what would get it read, as `choices` or `candidates`.
    """

    status = 422

    def __init__(
        self,
        field: str,
        message: str,
        *,
        cause: str | None = None,
        choices: Iterable[DoubtChoice] = (),
        candidates: Iterable[SlabCandidate] = (),
    ) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message
        self.cause = cause
        self.choices = list(choices)
        self.candidates = list(candidates)

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message

    def __reduce__(self) -> tuple[Any, ...]:
        """Copy and pickle without the constructor, since a subclass may have its own."""
        return _rebuild_error, (type(self), self.field, self.message), vars(self)

    def at(self, field: str, message: str | None = None) -> Self:
        """Return the same refusal under another field, reworded if a message is given. Nothing else is lost."""
        moved = copy.copy(self)
        moved.field, moved.message = field, message or self.message
        moved.args = (moved.field, moved.message)
        return moved


def _rebuild_error(kind: type[InputError], field: str, message: str) -> InputError:
    return kind.__new__(kind, field, message)


class TooLargeError(InputError):
    status = 413


def join_path(*parts: str | int) -> str:
    """Join the parts of a field's dotted path, leaving out the empty ones."""
    return ".".join(str(part) for part in parts if part != "")


_PLAIN_WORDS = {
    "missing": "This field is required.",
    "extra_forbidden": "Unknown field: check its spelling.",
    "finite_number": "Must be a finite number.",
    "float_parsing": "Must be a number.",
    "float_type": "Must be a number.",
    "int_parsing": "Must be a whole number.",
    "int_type": "Must be a whole number.",
    "int_from_float": "Must be a whole number.",
    "bool_parsing": "Must be true or false.",
    "bool_type": "Must be true or false.",
    "string_type": "Must be text.",
    "list_type": "Must be a list.",
    "model_type": "Must be an object with named fields.",
    "model_attributes_type": "Must be an object with named fields.",
    "string_unicode": "Must be valid Unicode text.",
}


def field_errors(error: InputError | ValidationError) -> list[FieldError]:
    """One `{field, message}` for each fault, however it was found."""
    if isinstance(error, InputError):
        return [
            FieldError(
                field=printable(error.field),
                message=printable(error.message),
                cause=error.cause,
                choices=error.choices,
                candidates=error.candidates,
            )
        ]
    return validation_errors(error.errors())


def first_error(error: InputError | ValidationError) -> InputError:
    """Return the first fault as an InputError, to raise again under another field with `at`."""
    return error if isinstance(error, InputError) else _read_detail(error.errors()[0])


def validation_errors(details: Iterable[Mapping[str, Any]]) -> list[FieldError]:
    """Return one `{field, message}` for each of Pydantic's details."""
    return [fault for detail in details for fault in field_errors(_read_detail(detail))]


def _read_detail(detail: Mapping[str, Any]) -> InputError:
    raised = detail.get("ctx", {}).get("error")
    if isinstance(raised, InputError):
        return raised.at(join_path(*detail["loc"], raised.field))
    return InputError(join_path(*detail["loc"]), _PLAIN_WORDS.get(detail["type"], _reword_message(detail["msg"])))


def _reword_message(message: str) -> str:
    """Pydantic's own messages are written for programmers."""
    if message.startswith("Value error, "):
        return message.removeprefix("Value error, ")
    plain = re.sub(r"^(Input|String|List|Tuple|Dictionary) should", "Must", message)
    return re.sub(r" after validation", "", plain).removesuffix(".") + "."
