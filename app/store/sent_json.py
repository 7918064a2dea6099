"""JSON as it was sent: checked so that it can be stored, and read a piece at a time.

Parsed whole, JSON can take thirty times its size in memory. ijson took twice as long as this reader, names no line in
an error, and turns broken Unicode into question marks.
"""

import io
import json
import math
import re
from collections.abc import Collection, Iterator
from typing import IO, Annotated, Any, NoReturn, TypeVar

from pydantic import AfterValidator, BaseModel, StringConstraints, ValidationError

from app.core.errors import InputError, TooLargeError, first_error, join_path
from app.files.text import decode

MAX_DEPTH = 32
_CONTAINERS = (dict, list)


def check_storable(value: Any) -> Any:
    """Refuse NaN, half a surrogate pair and deep nesting, which Python parses but could not send back."""
    if not _is_sound(value):
        _name_the_fault(value, ())
    return value


def _is_sound(value: Any) -> bool:
    """Many times quicker than the walk below, which keeps each value's path."""
    level: list[Any] = [[value]]
    for _ in range(MAX_DEPTH + 1):
        inside = (inner for outer in level for inner in (outer.values() if isinstance(outer, dict) else outer))
        level = [inner for inner in inside if isinstance(inner, _CONTAINERS)]
    try:
        return not level and bool(json.dumps(value, allow_nan=False, ensure_ascii=False).encode())
    except (TypeError, ValueError):
        return False


def _name_the_fault(value: Any, path: tuple[str | int, ...]) -> None:
    if isinstance(value, dict | list):
        if len(path) >= MAX_DEPTH:
            raise InputError(join_path(*path), f"Objects and lists may nest at most {MAX_DEPTH} deep.")
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _name_the_fault(key, path)
            _name_the_fault(inner, (*path, key))
    elif isinstance(value, float) and not math.isfinite(value):
        raise InputError(join_path(*path), "Must be a finite number.")
    elif isinstance(value, str) and not value.isascii() and value.encode(errors="replace").decode() != value:
        raise InputError(join_path(*path), "Must be valid Unicode text.")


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
        first = first_error(error)
        raise first.at(join_path(field, first.field)) from error


_FIRST_READ = 2**16
_NOT_SPACE = re.compile(r"[^ \t\r\n]")
_DECODER = json.JSONDecoder()


def is_json(content: bytes) -> bool:
    """Whether a file starts as a JSON object or list does."""
    return decode(content[:256])[0].lstrip().startswith(("{", "["))


def read_members(
    file: IO[bytes], lists: Collection[str], most_characters: int
) -> Iterator[tuple[str, int | None, Any]]:
    """Yield `(name, None, value)` for each member of an object, or `(name, position, element)` for those in `lists`."""
    reader = _JsonStream(file, most_characters)
    seen = set()
    for _ in reader.between("{", "}"):
        if reader.peek() != '"':
            reader.fail("expected a name in quotes")
        name = reader.value("")
        if name in seen:
            raise InputError(name, "This field is given twice.")
        seen.add(name)
        reader.take(":")
        if name not in lists:
            yield name, None, reader.value(name)
        elif reader.peek() != "[":
            raise InputError(name, "Must be a list.")
        else:
            for position in reader.between("[", "]"):
                yield name, position, reader.value(join_path(name, position))
    if reader.peek():
        reader.fail("there is more after the closing brace")


class _JsonStream:
    def __init__(self, file: IO[bytes], most_characters: int) -> None:
        encoding = json.detect_encoding(file.read(4))
        file.seek(0)
        self._file = io.TextIOWrapper(file, encoding)
        self._most_characters = most_characters
        self._text = ""
        self._at = 0
        self._lines_dropped = 0

    def between(self, opening: str, closing: str) -> Iterator[int]:
        """Stops before each element, which the caller reads."""
        self.take(opening)
        count = 0
        while self.peek() != closing:
            if count:
                self.take(",")
            yield count
            count += 1
        self.take(closing)

    def peek(self) -> str:
        while not (found := _NOT_SPACE.search(self._text, self._at)):
            self._at = len(self._text)
            if not self._read_more():
                return ""
        self._at = found.start()
        return found[0]

    def take(self, mark: str) -> None:
        if self.peek() != mark:
            self.fail(f"expected '{mark}'")
        self._at += 1

    def value(self, field: str) -> Any:
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                # The text read so far may only be cut short: in a string, or in a token at its very end.
                cut_short = error.msg.startswith("Unterminated") or len(self._text) - error.pos < 16
                ahead = error.pos - self._at
                if not (cut_short and self._read_more_within_limit(field)):
                    self._at += ahead
                    self.fail(error.msg)
            except (ValueError, RecursionError):
                self.fail("a number is too long, or values nest too deep")
            else:
                # So may a number: "1.5" of "1.5e3".
                if not (isinstance(value, int | float) and len(self._text) - end < 3 and self._read_more()):
                    self._at = end
                    return value

    def fail(self, reason: str) -> NoReturn:
        line = self._lines_dropped + self._text.count("\n", 0, self._at) + 1
        raise InputError("", f"The file is not a whole JSON object: at line {line}, {reason}.")

    def _read_more_within_limit(self, field: str) -> bool:
        if len(self._text) - self._at > self._most_characters:
            raise TooLargeError(field, f"This is larger than the limit of {self._most_characters:,} characters.")
        return self._read_more()

    def _read_more(self) -> bool:
        try:
            more = self._file.read(max(len(self._text) - self._at, _FIRST_READ))
        except UnicodeDecodeError as error:
            before = self._text + error.object[: error.start].decode(error.encoding, "replace")
            line = self._lines_dropped + before.count("\n") + 1
            raise InputError("", f"The file must be UTF-8, and is not at line {line}. Save it as UTF-8.") from error
        if more:
            self._lines_dropped += self._text.count("\n", 0, self._at)
            self._text, self._at = self._text[self._at :] + more, 0
        return bool(more)
