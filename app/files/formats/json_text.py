"""A request as JSON text."""

import json
from typing import Any

from app.core.errors import InputError
from app.files.text import decode


def where_not_utf8(content: bytes) -> str | None:
    """The first byte that is not UTF-8, as an editor shows its place. JSON may also be UTF-16 or UTF-32."""
    if json.detect_encoding(content).startswith("utf-8"):
        try:
            content.decode("utf-8-sig")
        except UnicodeDecodeError as error:
            lines = error.object[: error.start].decode().split("\n")
            return f"line {len(lines)}, column {len(lines[-1]) + 1} (byte 0x{error.object[error.start]:02X})"
    return None


def json_object_in(content: bytes, field: str) -> dict[str, Any]:
    """Read a JSON object from bytes, or refuse them under `field`."""
    if place := where_not_utf8(content):
        raise InputError(field, f"Must be UTF-8, and is not at {place}.")
    try:
        body = json.loads(decode(content)[0])
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(field, f"Is not valid JSON: {error.msg} at {where}.") from error
    except (RecursionError, ValueError) as error:
        raise InputError(field, "Is nested too deeply, or holds a number with too many digits.") from error
    if not isinstance(body, dict):
        raise InputError(field, "Must be a JSON object.")
    return body
