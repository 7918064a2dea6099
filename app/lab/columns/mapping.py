"""What the caller says about the file's columns and cells."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from app.core.errors import InputError
from app.files.cells import Row
from app.files.heading_words import LONGEST_HEADING
from app.lab import warnings
from app.lab.columns.fields import BY_SIZE, FIELDS, NUMERIC, WORDS, unit_named
from app.lab.columns.headings import GIVEN, limits_in_order
from app.lab.findings import Findings
from app.lab.formats.tables import Column, Spot, Table, short

IGNORE = "ignore"
_CELL = re.compile(r"(?:(?P<table>.*)!)?(?P<letter>[A-Za-z]{1,3})(?P<line>\d{1,8})")


class _Target(NamedTuple):
    key: str
    field: str | None
    unit: str | None = None
    order: tuple[str, ...] = ()


@dataclass
class CallersMapping:
    """The request's `mapping`. A key is a heading or "@C", with "Sheet!" before it to mean one table only."""

    given: dict[str, str]
    _targets: dict[str, _Target] = field(default_factory=dict)
    _used: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._targets = {_plain(key): _target(key, target) for key, target in self.given.items()}

    def mentions(self, table: str, heading: str) -> bool:
        return bool(self._targets) and self._find(table, [heading]) is not None

    def by_letter(self, table: str) -> bool:
        return any(key.startswith(("@", _plain(f"{table}!@"))) for key in self._targets)

    def apply(self, table: str, column: Column, *cells: str) -> None:
        """Overrule a column that the caller names by its letter, its heading, or one of its heading's cells."""
        if self._targets and (found := self._find(table, [f"@{column.letter}", column.heading, *cells])):
            self._used.add(found.key)
            if found.field != column.field:
                column.size = column.size if found.field in BY_SIZE else None
                column.standard_unit = None
            column.field, column.unit, column.order = (
                found.field,
                found.unit or column.unit,
                found.order or column.order,
            )
            column.rank, column.resembles, column.secondary, column.ruled_out = GIVEN, None, False, False
            column.note = "Read as asked." if found.field else "Ignored as asked."

    def check_all_used(self) -> None:
        for key in self.given:
            if key not in self._used:
                raise InputError(f"mapping.{key}", "The file has no such column, or another key names it too.")

    def _find(self, table: str, names: list[str]) -> _Target | None:
        keys = (_plain(prefix + name[: 2 * LONGEST_HEADING]) for prefix in (f"{table}!", "") for name in names if name)
        return next((self._targets[key] for key in keys if key in self._targets), None)


def _plain(heading: str) -> str:
    return " ".join(heading.casefold().split())


def _target(key: str, target: str) -> _Target:
    """The field and the unit of "top:m", or the order of "limits:LL-PI"."""
    name, _, written = (part.strip() for part in target.partition(":"))
    if name == IGNORE:
        return _Target(key, None)
    if name not in FIELDS:
        raise InputError(f"mapping.{key}", f"'{name}' is not a field. Use one of: {', '.join(FIELDS)}, {IGNORE}.")
    if name == "limits" and (order := limits_in_order(written)):
        return _Target(key, name, order=order)
    measured = "top" if name == "borehole_and_depth" else name
    allowed = NUMERIC[measured].kind.factors if measured in NUMERIC else {}
    if written and unit_named(written) not in allowed:
        others = ", ".join(allowed) or ("an order such as LL-PL-PI" if name == "limits" else "none")
        raise InputError(f"mapping.{key}", f"'{written}' is not a unit of the {WORDS[name]}, which takes {others}.")
    return _Target(key, name, unit_named(written))


def correct_cells(tables: list[Table], corrections: dict[str, str], findings: Findings) -> None:
    """Replace the cells that the request's `corrections` name, as "D2" or "Lab!D2"."""
    named = {key: _CELL.fullmatch(key.strip()) for key in corrections}
    lines = {int(cell["line"]) for cell in named.values() if cell}
    rows: defaultdict[int, list[tuple[Table, int]]] = defaultdict(list)
    for table in tables if lines else []:
        for at, row in enumerate(table.rows):
            if row.line in lines:
                rows[row.line].append((table, at))
    for key, cell in named.items():
        found = [
            (table, at, column)
            for table, at in (rows[int(cell["line"])] if cell else [])
            for column in table.columns
            if cell
            and column.letter == cell["letter"].upper()
            and _plain(cell["table"] or table.name) == _plain(table.name)
        ]
        if len(found) != 1:
            why = "names more than one cell" if found else "names no cell in the rows that were read"
            raise InputError(f"corrections.{key}", f"It {why}. Give the table, column and line, as in Lab!D2.")
        _correct(*found[0], corrections[key].strip(), findings)


def _correct(table: Table, at: int, column: Column, text: str, findings: Findings) -> None:
    row: Row = table.rows[at]
    cells = [*row.cells, *[""] * (column.index + 1 - len(row.cells))]
    was, cells[column.index] = cells[column.index], text
    table.rows[at] = replace(row, cells=tuple(cells))
    table.corrected_lines.add(row.line)
    findings.warn(warnings.CELLS_CORRECTED, f"{Spot(table.name, row.line, column)}: '{text}' for '{short(was, 40)}'")
