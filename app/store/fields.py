"""The types of stored fields: JSON that is kept as it was sent, and names."""

import math
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, StringConstraints, ValidationError

from app.core.errors import InputError, field_errors, join_path

MAX_DEPTH = 32


def check_storable(value: Any, path: tuple[str | int, ...] = ()) -> Any:
    """Python's parser accepts NaN, half a surrogate pair and any depth, none of which could be sent back."""
    if isinstance(value, dict | list):
        if len(path) >= MAX_DEPTH:
            raise InputError(join_path(*path), f"Objects and lists may nest at most {MAX_DEPTH} deep.")
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            check_storable(key, path)
            check_storable(inner, (*path, key))
    elif isinstance(value, float) and not math.isfinite(value):
        raise InputError(join_path(*path), "Must be a finite number.")
    elif isinstance(value, str) and not value.isascii() and value.encode(errors="replace").decode() != value:
        raise InputError(join_path(*path), "Must be valid Unicode text.")
    return value


FreeObject = Annotated[dict[str, Any], AfterValidator(check_storable)]


def _not_blank(name: str) -> str:
    if not name.strip():
        raise ValueError("Must not be blank.")
    return name


Title = Annotated[
    str, StringConstraints(min_length=1, max_length=200, pattern=r"^[^\x00]*$"), AfterValidator(_not_blank)
]


ModelT = TypeVar("ModelT", bound=BaseModel)


def read_part(model: type[ModelT], value: Any, field: str) -> ModelT:
    """Validate the part at `field` of a file that is read a piece at a time."""
    try:
        return model.model_validate(value)
    except ValidationError as error:
        first = field_errors(error)[0]
        raise InputError(join_path(field, first.field), first.message) from error
