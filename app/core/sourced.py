"""A value that remembers where it came from."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

ValueT = TypeVar("ValueT", covariant=True)


class Origin(StrEnum):
    GIVEN = "given"
    MEASURED = "measured"
    ESTIMATED = "estimated"
    ASSUMED = "assumed"


@dataclass(frozen=True, slots=True)
class Sourced(Generic[ValueT]):
    value: ValueT
    origin: Origin
    boring: str | None = None
