"""What differs between two answers."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from pydantic import BaseModel, Field

from app.core.errors import join_path

# Two machines' linear algebra can round differently in the last digits.
ROUNDING = 1e-9


class Difference(BaseModel):
    field: str = Field(description="Dotted path of the value in the answer.")
    before: Any = Field(description="In the first run; null where it was absent.")
    after: Any = Field(description="In the re-run; null where it is absent.")


def differences(before: Any, after: Any, path: str = "") -> Iterator[Difference]:
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from differences(before.get(key), after.get(key), join_path(path, key))
    elif isinstance(before, list) and isinstance(after, list):
        for position, (old, new) in enumerate(zip_longest(before, after)):
            yield from differences(old, new, join_path(path, position))
    elif not _equal(before, after):
        yield Difference(field=path, before=before, after=after)


def _equal(before: Any, after: Any) -> bool:
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=ROUNDING, abs_tol=ROUNDING)
    return bool(before == after)
