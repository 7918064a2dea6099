"""What `help()` shows of a function: each keyword with its unit, read from the request's model."""

from collections.abc import Iterator, Mapping
from inspect import Parameter, Signature
from textwrap import fill
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from app.core.units import Measure

_WIDTH = 100
_EXPLAIN = FieldInfo(annotation=bool, default=False, description="Add `steps`: the working behind each number.")


class _Optional:
    """Stands for a default in a signature, since a value in feet would mislead a caller in metres."""

    def __repr__(self) -> str:
        return "..."


_OPTIONAL = _Optional()


def build_signature(fields: Mapping[str, FieldInfo], takes_file: bool) -> Signature:
    """List the keywords, after the file where the function takes one."""
    file = [Parameter("file", Parameter.POSITIONAL_OR_KEYWORD)] if takes_file else []
    keywords = [
        Parameter(name, Parameter.KEYWORD_ONLY, default=Parameter.empty if field.is_required() else _OPTIONAL)
        for name, field in {**fields, "explain": _EXPLAIN}.items()
    ]
    return Signature(file + keywords)


def describe_keywords(fields: Mapping[str, FieldInfo]) -> str:
    """Describe each keyword, and name the fields of any that is a dictionary."""
    lines = ['Keywords, with their units for units="us" and "si":']
    for name, field in {**fields, "explain": _EXPLAIN}.items():
        parts = list(_list_parts(field))
        sentences = [field.description or next((part.description for part in parts if isinstance(part, Measure)), "")]
        if choices := [repr(choice) for part in parts if get_origin(part) is Literal for choice in get_args(part)]:
            sentences.append(f"One of {', '.join(choices)}.")
        if isinstance(field.default, bool | str) and field.default != "":
            sentences.append(f"Default: {field.default!r}.")
        if model := next((part for part in parts if isinstance(part, type) and issubclass(part, BaseModel)), None):
            sentences.append(f"Fields: {', '.join(_name_with_unit(*each) for each in model.model_fields.items())}.")
        lines += ["", _name_with_unit(name, field)]
        lines.append(fill(" ".join(sentences).strip(), _WIDTH, initial_indent="    ", subsequent_indent="    "))
    return "\n".join(lines)


def _name_with_unit(name: str, field: FieldInfo) -> str:
    quantity = next((part.quantity for part in _list_parts(field) if isinstance(part, Measure)), None)
    if quantity is None or not quantity.us:
        return name
    return f"{name} ({quantity.us} or {quantity.si})" if quantity.converts else f"{name} ({quantity.us})"


def _list_parts(field: FieldInfo) -> Iterator[Any]:
    """Everything in a field's annotation, outermost first."""
    waiting = [*field.metadata, field.annotation]
    for part in waiting:
        yield part
        if get_origin(part) is not Literal:
            waiting.extend(get_args(part))
