"""What the commands share: their output, reading a request file, and reporting bad input."""

import codecs
import io
import json
import shlex
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer
from pydantic import ValidationError

from app.core.display.printable import printable
from app.core.errors import InputError, field_errors
from app.files.formats.json_text import where_not_utf8
from app.files.text import decode

if TYPE_CHECKING:
    from app.core.working import Library

_FLAGS = {"mapping": "map", "corrections": "correct"}


def print_any_character() -> None:
    """Windows gives a file or a pipe its old code page, which has no Greek. A terminal keeps what it can show."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and codecs.lookup(stream.encoding).name != "utf-8":
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def reporting_bad_input(has_flags: bool = True, own_flags: Collection[str] = (), place: str = "") -> Iterator[None]:
    """Print each fault with its field and its ways out to standard error, and exit with status 2.

    A command that lacks the file readers' flags may still have those in `own_flags`. `place` says where the others go.
    """
    try:
        yield
    except (InputError, ValidationError) as error:
        for fault in field_errors(error):
            typer.echo(f"error: {fault.field}: {fault.message}" if fault.field else f"error: {fault.message}", err=True)
            for each in fault.choices:
                option = (each.option, each.key, each.value)
                written = (
                    write_flag(*option) if has_flags or each.option in own_flags else _write_field(*option) + place
                )
                typer.echo(printable(f"  {written}   {each.label}"), err=True)
        raise typer.Exit(2) from error
    except OSError as error:
        typer.echo(f"error: {error}", err=True)
        raise typer.Exit(2) from error


def write_flag(option: str, key: str | None, value: str | None) -> str:
    """Write a file reader's option as the flag to add. With no value, the user must supply one."""
    flag = "--" + _FLAGS.get(option, option.replace("_", "-"))
    if option == "trust_tests":
        return flag
    value = "VALUE" if value is None else value
    return f"{flag} {shlex.quote(f'{key}={value}' if key else value)}"


def _write_field(option: str, key: str | None, value: str | None) -> str:
    value = "VALUE" if value is None else value
    return json.dumps({option: {key: value} if key else value}, ensure_ascii=False)


@contextmanager
def showing_progress() -> Iterator[Callable[[str], None]]:
    """Yield a function that shows what is being done, on a terminal. A file or a pipe gets nothing."""
    if not sys.stderr.isatty():
        yield lambda doing: None
        return
    from rich.console import Console

    with Console(stderr=True).status("Starting") as status:
        yield status.update


def open_library() -> "Library":
    """Return the firm's charts and regions. Most jobs name none, and so never load the database's code."""

    @cache
    def library() -> "Library":
        from app.store.library import local_library

        return local_library()

    return lambda kind, reference: library()(kind, reference)


def read_json(path: Path) -> Any:
    """Read a JSON file in whatever encoding it was saved in, or name the line and column of its fault."""
    content = path.read_bytes()
    text, encoding = decode(content)
    if place := where_not_utf8(content):
        advice = f"It is read as {encoding}: check its names, or save it as UTF-8."
        typer.echo(f"warning: {path} must be UTF-8, and is not at {place}. {advice}", err=True)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            "", f"{path} is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}."
        ) from error


def given_options(**options: Any) -> dict[str, Any]:
    """Return the options that the user gave."""
    return {name: value for name, value in options.items() if value is not None}
