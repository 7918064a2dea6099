"""How much of a file is read. Each limit is more than ten times what the largest real file needs."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from app.core.errors import TooLargeError

MAX_BYTES = 32 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20
MAX_ROWS = 500_000
MAX_CELLS = 5_000_000
MAX_SHEETS = 500
MAX_XML_DEPTH = 100
MAX_XML_ELEMENTS = 5_000_000


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse a file that has more than `limit` of something."""
    if count > limit:
        raise TooLargeError("file", f"The file has more than {limit:,} {what}. Split it, or remove what is not needed.")


@dataclass
class Tally:
    """Counts a file's rows and cells as they are read, so that reading stops at the limit."""

    rows: int = 0
    cells: int = 0
    characters: int = 0

    def add_row(self, cells: int, texts: Iterable[str] = ()) -> None:
        """A workbook stores a text once however many cells repeat it, so its size says nothing of its `texts`."""
        self.rows += 1
        self.cells += cells
        self.characters += sum(map(len, texts))
        check_limit(self.characters, MAX_UNPACKED_BYTES, "characters in its cells")
        check_limit(self.rows, MAX_ROWS, "rows")
        check_limit(self.cells, MAX_CELLS, "cells")


@contextmanager
def collector_paused() -> Iterator[None]:
    """Python's cycle collector walks all that is read so far, again and again, and finds nothing to free."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
