"""Writes claymound/__init__.pyi, which gives editors and type checkers each function's keywords and answer."""

from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel

from app.calculations import CALCULATIONS
from claymound._functions import READERS

PATH = Path(__file__).parents[2] / "claymound" / "__init__.pyi"
HEAD = """# `make generated` writes this file.
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias

from pydantic import BaseModel

{imports}
from claymound._functions import InputError as InputError
from claymound._functions import report as report

__version__: str
_File: TypeAlias = str | PathLike[str] | bytes
# A dictionary of the part's fields, or that part of an earlier answer.
_Part: TypeAlias = Mapping[str, Any] | BaseModel
"""


def type_of(annotation):
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return type_of(inner[0])
    if origin in (Union, UnionType):
        return " | ".join(dict.fromkeys(map(type_of, inner)))
    if origin is Literal:
        literal = f"Literal[{', '.join(map(repr, inner))}]".replace("'", '"')
        return literal if len(literal) < 80 else "str"
    if origin in (list, tuple):
        return f"Sequence[{type_of(inner[0])}]"
    if origin is dict:
        return "Mapping[str, Any]"
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return "_Part"
    return "None" if annotation is NoneType else annotation.__name__


def signatures():
    """Each function's name, whether it takes a file, its fields and its answer."""
    for kind, entry in CALCULATIONS.items():
        yield kind.replace("/", "_").replace("-", "_"), False, entry.request_model.model_fields, entry.answer_model
    for name, load in READERS.items():
        reader = load()
        yield name, True, reader.fields, get_type_hints(reader.calculate)["return"]


def render():
    functions, imports = [], set()
    for name, takes_file, fields, answer in signatures():
        imports.add(f"from {answer.__module__} import {answer.__name__}")
        lines = ["file: _File"] * takes_file + ["*"]
        for keyword, field in fields.items():
            or_path = "str | PathLike[str] | " if keyword in ("lab", "plan") else ""
            lines.append(f"{keyword}: {or_path}{type_of(field.annotation)}{'' if field.is_required() else ' = ...'}")
        parameters = "".join(f"    {line},\n" for line in (*lines, "explain: bool = ..."))
        functions.append(f"def {name}(\n{parameters}) -> {answer.__name__}: ...\n")
    return HEAD.format(imports="\n".join(sorted(imports))) + "\n" + "".join(functions)


if __name__ == "__main__":
    PATH.write_text(render(), encoding="utf-8")
