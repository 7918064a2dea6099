"""What the caller says about the file's columns and cells."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from app.core.errors import InputError
from app.files.cells import Row, StruckThrough, Withdrawal
from app.files.tables.heading_words import LONGEST_HEADING
from app.files.tables.withdrawn import find_withdrawal
from app.lab import warnings
from app.lab.columns.fields import BY_SIZE, FIELDS, NAMES, NUMERIC, WORDS, unit_named
from app.lab.columns.headings import GIVEN, limits_in_order, unit_in_heading
from app.lab.findings import ImportFindings
from app.lab.formats.tables import LabColumn, LabTable, short

IGNORE = "ignore"
# As a correction of any cell, each of these settles its whole row and replaces nothing.
ROW_VOID, ROW_STANDS = "row void", "row stands"
_SIGNS = {"positive": 1, "negative": -1}
_CELL = re.compile(r"(?:(?P<table>.*)!)?(?P<letter>[A-Za-z]{1,3})(?P<line>\d{1,8})")


class _Target(NamedTuple):
    key: str
    field: str | None
    unit: str | None = None
    order: tuple[str, ...] = ()
    swell_sign: int | None = None
    names_stand: str = ""


@dataclass
class CallersMapping:
    """The request's `mapping`. A key is a heading or "@C", with "Sheet!" before it to mean one table only."""

    given: dict[str, str]
    _targets: dict[str, _Target] = field(default_factory=dict)
    _used: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._targets = {_plain(key): _target(key, target) for key, target in self.given.items()}

    def mentions(self, table: str, heading: str) -> bool:
        """Tell whether the caller maps this heading."""
        return bool(self._targets) and self._find(table, [heading]) is not None

    def field_for(self, table: str, heading: str) -> str | None:
        """Return the field that the caller gives a heading, or a column written as "@C"."""
        found = self._find(table, [heading]) if self._targets else None
        return found.field if found else None

    def by_letter(self, table: str) -> bool:
        """Tell whether the caller maps any of a table's columns by its letter."""
        return any(key.startswith(("@", _plain(f"{table}!@"))) for key in self._targets)

    def apply(self, table: str, column: LabColumn, *cells: str) -> None:
        """Overrule a column that the caller names by its letter, its heading, or one of its heading's cells."""
        if self._targets and (found := self._find(table, [f"@{column.letter}", column.heading, *cells])):
            self._used.add(found.key)
            if found.field != column.field:
                column.size = column.size if found.field in BY_SIZE else None
                column.standard_unit = None
            column.field, column.unit, column.order = (
                found.field,
                found.unit or column.unit or _stated_unit(column.heading, found.field),
                found.order or column.order,
            )
            column.swell_sign, column.names_stand = found.swell_sign, found.names_stand
            column.rank, column.resembles, column.secondary, column.ruled_out = GIVEN, None, False, False
            column.note = "Read as asked." if found.field else "Ignored as asked."

    def check_all_used(self) -> None:
        """Refuse a key that named no column."""
        for key in self.given:
            if key not in self._used:
                raise InputError(f"mapping.{key}", "The file has no such column, or another key names it too.")

    def _find(self, table: str, names: list[str]) -> _Target | None:
        keys = (_plain(prefix + name[: 2 * LONGEST_HEADING]) for prefix in (f"{table}!", "") for name in names if name)
        return next((self._targets[key] for key in keys if key in self._targets), None)


def _stated_unit(heading: str, name: str | None) -> str | None:
    """A heading whose words are not known may still state its unit, as "Prof. (m)" does."""
    unit = unit_in_heading(heading)
    return unit if name in NUMERIC and unit in NUMERIC[name].kind.factors else None


def _plain(heading: str) -> str:
    return " ".join(heading.casefold().split())


def _target(key: str, target: str) -> _Target:
    """The field and what follows it in "top:m", "limits:LL-PI", "swell_percent:negative" or "borehole:among"."""
    name, _, written = (part.strip() for part in target.partition(":"))
    if name == IGNORE:
        return _Target(key, None)
    if name not in FIELDS:
        raise InputError(f"mapping.{key}", f"'{name}' is not a field. Use one of: {', '.join(FIELDS)}, {IGNORE}.")
    if name == "limits" and (order := limits_in_order(written)):
        return _Target(key, name, order=order)
    if name in NAMES and written in ("first", "among"):
        return _Target(key, name, names_stand=written)
    sign = _SIGNS.get(written.partition(" ")[0]) if name == "swell_percent" else None
    written = written.partition(" ")[2] if sign else written
    measured = "top" if name == "borehole_and_depth" else name
    allowed = NUMERIC[measured].kind.factors if measured in NUMERIC else {}
    if written and unit_named(written) not in allowed:
        others = ", ".join(allowed) or ("an order such as LL-PL-PI" if name == "limits" else "none")
        raise InputError(f"mapping.{key}", f"'{written}' is not a unit of the {WORDS[name]}, which takes {others}.")
    return _Target(key, name, unit_named(written), swell_sign=sign)


def correct_cells(tables: list[LabTable], corrections: dict[str, str], findings: ImportFindings) -> None:
    """Replace the cells that the request's `corrections` name, as "D2" or "Lab!D2"."""
    named = {key: _CELL.fullmatch(key.strip()) for key in corrections}
    lines = {int(cell["line"]) for cell in named.values() if cell}
    cells: defaultdict[str, list[tuple[LabTable, int, LabColumn]]] = defaultdict(list)
    for table in tables if lines else []:
        for at, row in enumerate(table.rows):
            if row.line in lines or any(origin.line in lines for origin in (row.origins or {}).values()):
                for column in table.columns:
                    cells[table.spot(row, column).cell or ""].append((table, at, column))
    for key, cell in named.items():
        found = cells[f"{cell['letter'].upper()}{int(cell['line'])}"] if cell else []
        found = [each for each in found if cell and _plain(cell["table"] or each[0].name) == _plain(each[0].name)]
        # A rearranged table may use one cell in several rows, as it does a depth that borings share.
        is_shared = len({id(table) for table, _, _ in found}) == 1 and found[0][0].rows[found[0][1]].origins
        if len(found) != 1 and not is_shared:
            why = "names more than one cell" if found else "names no cell in the rows that were read"
            raise InputError(f"corrections.{key}", f"It {why}. Give the table, column and line, as in Lab!D2.")
        for each in found:
            _correct(*each, corrections[key].strip(), findings)


def _correct(table: LabTable, at: int, column: LabColumn, text: str, findings: ImportFindings) -> None:
    row: Row = table.rows[at]
    if text in (ROW_VOID, ROW_STANDS):
        table.rows[at] = replace(row, colours={}, withdrawal=Withdrawal(text) if text == ROW_VOID else None)
        findings.warn(warnings.CELLS_CORRECTED, f"{table.spot(row, None)}: {text}")
        return
    was, row = row.cell(column.index), row.with_cell(column.index, text)
    if row.withdrawal is None or row.withdrawal.column is not None:
        row = replace(row, withdrawal=find_withdrawal(row.cells))
    table.rows[at] = row
    table.corrected_lines.add(row.source_line(column.index))
    was = was.written if isinstance(was, StruckThrough) else was
    findings.warn(warnings.CELLS_CORRECTED, f"{table.spot(row, column)}: '{text}' for '{short(was, 40)}'")
