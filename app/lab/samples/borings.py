"""Which boring each row belongs to. The names say so, and so do the depths: those that start again are another's."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from app.files.cells import Row, Unreadable
from app.lab import warnings
from app.lab.columns.fields import LIMITS, RESULTS
from app.lab.columns.headings import GIVEN
from app.lab.columns.mapping import IGNORE
from app.lab.findings import ImportFindings, choose, remap
from app.lab.formats.tables import LabColumn, LabTable, short
from app.lab.options import ImportOptions
from app.lab.samples.cell_values import is_blank, read_row_depth
from app.lab.samples.names import label_groups, plain_name, tell_apart
from app.lab.samples.records import UNNAMED
from app.lab.samples.shared_cells import split_place
from app.lab.samples.treatment import is_added, remoulding_in, treatment_in

_BORING_NAME = re.compile(r"(?:B-|(?:BH|TP|TH|SB|WS|HA|DH|TB|boring|borehole|pit)[- ]?)\d\w{0,5}", re.IGNORECASE)
# These part a laboratory's batches, and not its borings.
_OF_THE_WORK = re.compile(r"date|batch|test|\bby\b|method|page|sheet|remark|note|comment", re.IGNORECASE)
_OF_ONE_BORING = re.compile(r"layer|strat|horizon|sampl|type|unit|class|group|spec", re.IGNORECASE)
_OF_A_PLACE = re.compile(r"\b(?:pad|sta|station|chainage|address|probe|point|building|house|plot)\b", re.IGNORECASE)
_NUMBERED_NAME = re.compile(r"([^\W\d]{1,10})[- ]?\d{1,3}")
_BORING_IN_SAMPLE = re.compile(r"((?:B|BH|TP|TH|SB|WS|HA|DH|TB)[- ]?\d{1,3})[-_/ ,]+[A-Z]{0,2}-?\d{1,2}[A-Z]?")
_RESTARTS = [choose("They are separate borings", "restarts", "split"), choose("They are one", "restarts", "join")]
_COLUMNS_TRIED = 50


class _Test(NamedTuple):
    """A row of results on the natural soil, with its depth."""

    row: Row
    depth: float
    results: dict[str, str]

    def repeats(self, other: "_Test") -> bool:
        """Whether the two give different values for one result at one depth."""
        differ = (other.results.get(name, cell) != cell for name, cell in self.results.items())
        return self.depth == other.depth and any(differ)


@dataclass
class _Descent:
    """How far down a boring's rows have got, and how many times they have started again."""

    last: _Test | None = None
    count: int = 1
    current: int = 1


@dataclass
class BoringCursor:
    """What one table of a sheet hands on to the next: the boring last named, and how far down each has got."""

    borehole: str = ""
    is_named: bool = False
    descents: defaultdict[tuple[str, frozenset[str]], _Descent] = field(default_factory=lambda: defaultdict(_Descent))


def is_boring_name(cell: str) -> bool:
    """Tell whether a cell is named as only a boring is, such as B-1 or TP3."""
    return _BORING_NAME.fullmatch(cell) is not None


def split_shared_place(table: LabTable, row: Row, column: LabColumn | None) -> tuple[str, str, str]:
    """Return the boring, the sample and the depth, where one column holds them all."""
    cell = row.cell(column.index) if column else ""
    if is_blank(cell) or isinstance(cell, Unreadable):
        return "", "", ""
    boring, sample, depth = split_place(cell, depth_is_expected=True) or (str(cell), "", "")
    # Under a title that names the boring, "S-1 @ 2" names a sample.
    return ("", sample or boring, depth) if table.borehole or table.sections else (boring, sample, depth)


class BoringNamer:
    """Names the boring of each row of one table."""

    def __init__(self, table: LabTable, options: ImportOptions, findings: ImportFindings) -> None:
        self.table, self.options, self.findings = table, options, findings
        self.columns = {column.field: column for column in table.columns if column.field}
        self.results = [column for column in table.columns if column.field in RESULTS]
        self.unread = [
            column
            for column in table.columns[:_COLUMNS_TRIED]
            if column.field in (None, "sample")
            and not column.resembles
            and column.rank != GIVEN
            and table.role == "sheet"
            and not _OF_THE_WORK.search(column.heading)
        ]

    def name_rows(self, cursor: BoringCursor) -> list[str]:
        """Return a name for each row, which is empty where none can be told."""
        table, written = self.table, self._written_names()
        if table.role != "sheet" and UNNAMED not in written:
            return written
        if table.borehole:
            self._start(cursor, table.borehole)
        has_column = table.reads("borehole", "borehole_and_depth")
        tests = [self._read_test(row) for row in table.rows]
        guessed = [] if has_column or cursor.is_named or table.sections else self._guess_names(tests)
        suspect = self._find_shared_names(written, tests)
        names = []
        for at, (row, name, test) in enumerate(zip(table.rows, written, tests, strict=True)):
            if row.line in table.sections:
                self._start(cursor, table.sections[row.line])
            elif name or table.role != "sheet":
                cursor.borehole, cursor.is_named = name, name != UNNAMED
            elif guessed and guessed[at]:
                cursor.borehole = guessed[at]
            elif not cursor.borehole and not has_column:
                cursor.borehole = short(table.name) or UNNAMED
                self.findings.warn(warnings.BOREHOLE_ASSUMED, f"the rows are taken as those of {cursor.borehole}")
            is_sure = name not in ("", UNNAMED) and name not in suspect
            names.append(self._follow_depths(cursor, test, is_sure) if cursor.borehole else "")
        return names

    def _start(self, cursor: BoringCursor, title: str) -> None:
        cursor.borehole, cursor.is_named = title, True
        descent = self._descent(cursor)
        descent.last, descent.current = None, 1

    def _descent(self, cursor: BoringCursor) -> _Descent:
        """A table of other tests goes down the same borings again. The next page of the same tests does not."""
        fields = frozenset(column.field or "" for column in self.results)
        return cursor.descents[cursor.borehole, frozenset(LIMITS) if fields & {*LIMITS, "limits"} else fields]

    def _follow_depths(self, cursor: BoringCursor, test: _Test | None, is_sure: bool) -> str:
        descent = self._descent(cursor)
        if is_sure or self.options.restarts == "join":
            descent.current = 1
        elif (
            test
            and descent.last
            and (test.depth < descent.last.depth or (not cursor.is_named and test.repeats(descent.last)))
        ):
            descent.count = descent.current = descent.count + 1
            if self.options.restarts is None:
                what = f"it is no deeper than the row above, so it starts {cursor.borehole} ({descent.current})"
                self.findings.doubt(warnings.DEPTHS_RESTART, self.table.spot(test.row, None), what, _RESTARTS)
        descent.last = test or descent.last
        return cursor.borehole if descent.current == 1 else f"{cursor.borehole} ({descent.current})"

    def _written_names(self) -> list[str]:
        """A name that two projects or lots use is two borings."""
        table, column, shared = self.table, self.columns.get("borehole"), self.columns.get("borehole_and_depth")
        cells = (row.cell(column.index) if column else "" for row in table.rows)
        names = [
            cell if isinstance(cell, Unreadable) else str(cell) or split_shared_place(table, row, shared)[0]
            for row, cell in zip(table.rows, cells, strict=True)
        ]
        if table.role != "sheet":
            return names
        names = [plain_name(name) for name in names]
        apart = tell_apart(names, table.rows, self._sites())
        for name, distinct in zip(names, apart, strict=True):
            if distinct != name:
                self.findings.warn(warnings.SIMILAR_BOREHOLES, f"'{distinct}'")
        return apart

    def _sites(self) -> dict[int, str]:
        return {column.index: column.heading for column in self.table.columns if column.field == "site_name"}

    def _read_test(self, row: Row) -> _Test | None:
        """Rows that will be left out, or cannot be placed, say nothing of where a boring starts."""
        top = self.columns.get("top")
        cell = (
            row.cell(top.index)
            if top
            else split_shared_place(self.table, row, self.columns.get("borehole_and_depth"))[2]
        )
        results = {each.heading: text for each in self.results if not is_blank(text := row.cell(each.index))}
        if is_blank(cell) or (self.results and not results) or (row.withdrawal and self.options.withdrawn != "read"):
            return None
        unit = (top or self.columns["borehole_and_depth"]).unit or "ft"
        try:
            depth = read_row_depth(cell, unit, self.options.decimal or self.table.decimal)
        except ValueError:
            return None
        # A grading has many readings at one depth, and a sample may be tested again once it is treated.
        return _Test(row, depth, {} if "particle_size" in self.columns or self._is_altered(row) else results)

    def _is_altered(self, row: Row) -> bool:
        additive = self.columns.get("additive")
        added = row.cell(additive.index) if additive else ""
        return bool(treatment_in(*row.cells) or remoulding_in(*row.cells)) or (not is_blank(added) and is_added(added))

    def _guess_names(self, tests: list[_Test | None]) -> list[str]:
        """With no column of borings, the lots or projects stand for them; or else a column whose values fit."""
        rows = self.table.rows
        sites = label_groups(rows, self._sites())
        if len({site for site, test in zip(sites, tests, strict=True) if test}) > 1:
            self.findings.warn(warnings.BOREHOLE_ASSUMED, f"each lot or project is taken as one, such as {sites[-1]}")
            return sites
        placed = [test for test in tests if test]
        for column in self.unread:
            written = _fill_down(rows, column)
            values = [_strip_sample(value) for value in written]
            in_samples = all(one != other for one, other, test in zip(written, values, tests, strict=True) if test)
            own = [value for value, test in zip(values, tests, strict=True) if test]
            looks_right = (
                in_samples or all(map(is_boring_name, own)) or (not column.field and names_places(column.heading, own))
            )
            if len(set(own)) > 1 and (looks_right or _parts_at_restarts(own, placed)):
                spot = self.table.heading_spot(column)
                choices = [remap(spot, "It is the boring", "borehole"), remap(spot, "Ignore it", IGNORE)]
                self.findings.doubt(warnings.COLUMN_GUESSED, spot, "read as the boring, from its values", choices)
                return values
        return []

    def _find_shared_names(self, written: list[str], tests: list[_Test | None]) -> set[str]:
        """Names that two borings seem to share. Rows that are merely out of order are one boring's."""
        by_name: defaultdict[str, list[_Test]] = defaultdict(list)
        for name, test in zip(written, tests, strict=True):
            if name and test and test.results:
                by_name[name].append(test)
        return {name for name, own in by_name.items() if any(_find_restarts(own)) and self._seem_two(own)}

    def _seem_two(self, tests: list[_Test]) -> bool:
        firsts: dict[float, _Test] = {}
        repeated = {test.depth for test in tests if test.repeats(firsts.setdefault(test.depth, test))}
        columns = (column for column in self.unread if column.field is None)
        return len(repeated) > 1 or any(
            _parts_at_restarts([test.row.cell(column.index) for test in tests], tests) for column in columns
        )


def _fill_down(rows: list[Row], column: LabColumn) -> list[str]:
    values = [""]
    for row in rows:
        values.append(short(str(plain_name(row.cell(column.index)))) or values[-1])
    return values[1:]


def _strip_sample(name: str) -> str:
    """B1-S2 is a sample of boring B1."""
    return both[1] if (both := _BORING_IN_SAMPLE.fullmatch(name)) else name


def names_places(heading: str, values: list[str]) -> bool:
    """Tell whether a column is headed as a place, or repeats the names of one series, such as P-1, P-1, P-2."""
    if _OF_ONE_BORING.search(heading) or not all(values):
        return False
    series = {name[1] if (name := _NUMBERED_NAME.fullmatch(value)) else None for value in values}
    is_series = len(series) == 1 and None not in series and len(set(values)) < len(values)
    # "Point load" is a test.
    return is_series or (bool(_OF_A_PLACE.search(heading)) and "load" not in heading.casefold())


def _find_restarts(tests: list[_Test]) -> list[bool]:
    return [lower.depth < upper.depth or lower.repeats(upper) for upper, lower in pairwise(tests)]


def _parts_at_restarts(values: list[str], tests: list[_Test]) -> bool:
    """Whether a column's values come in runs, and change where the depths start again and nowhere else."""
    runs = [value for value, _ in groupby(values)]
    changes = [one != other for one, other in pairwise(values)]
    return all(runs) and len(set(runs)) == len(runs) < len(values) and changes == _find_restarts(tests)
