"""A firm's sheet as a chart. docs/charts.md gives the columns of each kind."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from pydantic import ValidationError

from app.core.display.formatting import format_number
from app.core.errors import DoubtChoice, InputError, field_errors
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, Units, messages_in_units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import Row, Sheet, Unreadable
from app.files.limits import check_limit
from app.files.tables.layouts import Role, Vocabulary
from app.files.tables.withdrawn import is_withdrawn, warn_of_withdrawn
from app.soil import warnings
from app.soil.charts.columns import (
    Heading,
    find_table,
    number_in,
    open_sheets,
    read_heading,
    snake_case,
    warn_of_footnotes,
)
from app.soil.charts.curves import DistancePoint, MineralRegion, SuctionPoint
from app.soil.charts.headings import ChartColumn, find_chart_field, in_words, read_columns
from app.soil.charts.printed_tables import PrintedTable

MOST_CELLS = 200_000
# A workbook stores a repeated text once, so a small one could otherwise make a huge chart.
_MOST_TEXT = 2 * 2**20
# A sheet gives these once, for the rows below too.
_Y_M_KEYS = ("mode", "mineral", "clay_percent", "active_depth", "suction_pf", "velocity")
_LABELS = ("mode", "mineral", "region")
_MODES = {"center": "center_lift", "edge": "edge_lift"}
_EXPECTED = (
    "index and suction; index and e_m; mineral, Ac and CEAc; "
    "or mode, mineral, clay, depth, suction, velocity, e_m and y_m"
)
# What each kind of chart takes from its sheet.
_USES = {
    "suction": {"index", "suction_pf", "source"},
    "center_e_m": {"index", "mode", "e_m", "center_e_m", "source"},
    "edge_e_m": {"index", "mode", "e_m", "edge_e_m", "source"},
    "mineral_regions": {"mineral", "region", "ac", "ceac"},
    "ym_table": {*_Y_M_KEYS, "e_m", "y_m", "bound_reached"},
}


@dataclass(frozen=True)
class ChartRow:
    """One row's values by field, in US units. A row with a y_m for each e_m gives an entry for each."""

    place: str
    values: dict[str, Any]

    def need(self, *fields: str) -> list[Any]:
        """Return these fields' values, or refuse the row for lacking one."""
        for field in fields:
            if field not in self.values:
                raise InputError("file", f"{self.place}: there is no value for {in_words(field)}.")
        return [self.values[field] for field in fields]

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Turn a fault in a model's values into a refusal that names this row."""
        try:
            yield
        except ValidationError as error:
            fault = field_errors(error)[0]
            field = [part for part in fault.field.split(".") if not part.isdecimal()][-1]
            raise InputError("file", f"{self.place}, {in_words(field)}: {fault.message}") from error


def chart_from_sheet(content: bytes, kind: str | None, units: Units, working: Working) -> dict[str, Any]:
    """The chart's JSON in `units`, for `read_chart`. The columns tell its kind, but for which mode an e_m curve is."""
    sheets = open_sheets(content, working)
    check_limit(sum(len(row.cells) for sheet in sheets for row in sheet.rows), MOST_CELLS, "cells")
    check_limit(
        sum(len(cell) for sheet in sheets for row in sheet.rows for cell in row.cells), _MOST_TEXT, "characters"
    )
    entries = [entry for sheet in sheets for entry in _entries(sheet, units, working)]
    if not entries:
        raise InputError("file", f"No rows of a chart were found. The headings must name {_EXPECTED}.")
    kind = kind or _infer_kind(entries)
    chart: dict[str, Any] = {"kind": kind, "units": units}
    if any(entry.values.get("basis") in ("derived", "unverified") for entry in entries):
        chart["source"] = "its file marks the values as derived or unverified, not printed"
        working.warn(warnings.NOT_PRINTED)
    if unused := {field for entry in entries for field in entry.values} - _USES[kind] - {"basis"}:
        working.warn(warnings.VALUES_NOT_USED, columns=sorted(map(in_words, unused)))
    with messages_in_units(units):
        if kind == "ym_table":
            return chart | {"tables": _tables(entries, units)}
        if kind == "mineral_regions":
            return chart | {"regions": _regions(entries)}
        return chart | {"points": _points(entries, kind, units)}


def _find_role(heading: str) -> Role | None:
    field = find_chart_field(read_heading(heading))
    return None if field is None else "name" if field in _LABELS else "position" if field == "index" else "result"


def _name_mode(title: str) -> str:
    return title if snake_case(title) in (*_MODES, *_MODES.values()) else ""


_VOCABULARY = Vocabulary(
    _find_role, _name_mode, "Mode", lambda heading: find_chart_field(read_heading(heading)) == "mode"
)


def _entries(sheet: Sheet, units: Units, working: Working) -> Iterator[ChartRow]:
    found = find_table(sheet, _VOCABULARY, working)
    if found is None:
        working.warn(file_warnings.SHEET_NOT_READ, sheet=sheet.name[:40], what="a chart")
        return
    sheet, headings, rows = found
    warn_of_withdrawn(rows, working)
    footnotes = [f"'{heading.text}'" for heading in headings if heading.has_footnote]
    # Several tables in one file, each under its own headings.
    for is_header, run in groupby(rows, _is_header):
        table = list(run)
        if not is_header:
            yield from _table_entries(sheet, table, headings, read_columns(headings, table, units, working), footnotes)
        elif [heading.text for heading in headings] != [read_heading(cell).text for cell in table[-1].cells]:
            headings = [read_heading(cell) for cell in table[-1].cells]
    warn_of_footnotes(footnotes, working)


def _is_header(row: Row) -> bool:
    return sum(find_chart_field(read_heading(cell)) is not None for cell in row.cells if cell[:1].isalpha()) >= 2


def _table_entries(
    sheet: Sheet, rows: list[Row], headings: list[Heading], columns: list[ChartColumn], footnotes: list[str]
) -> Iterator[ChartRow]:
    repeated = _Y_M_KEYS if any(column.field == "y_m" for column in columns) else _LABELS
    carried: dict[str, Any] = {}
    for row in rows:
        place = f"Sheet '{sheet.name[:40]}', line {row.line}" if sheet.name else f"Line {row.line}"
        if len(row.cells) > len(headings):
            raise InputError("file", f"{place} has more cells than there are headings.")
        read = []
        # A withdrawn row may still give the mode or the mineral for the rows below.
        wanted = [column for column in columns if column.field in repeated] if is_withdrawn(row) else columns
        for column in (column for column in wanted if row.cell(column.position)):
            try:
                value, mark = _value(row.cell(column.position), column, sheet)
            except ValueError as error:
                raise InputError("file", f"{place}, column '{column.heading}': {error}") from error
            read.append((column, value))
            if mark:
                footnotes.append(f"{place}, '{column.heading}'")
        values = carried | {column.field: value for column, value in read if column.e_m is None}
        carried = {field: values[field] for field in repeated if field in values}
        wide = [values | {"e_m": column.e_m, "y_m": value} for column, value in read if column.e_m is not None]
        if not is_withdrawn(row):
            yield from (ChartRow(place, each) for each in wide or [values])


def _value(cell: str, column: ChartColumn, sheet: Sheet) -> tuple[Any, str]:
    """With its footnote mark."""
    if isinstance(cell, Unreadable):
        raise ValueError(cell)
    if column.quantity:
        return number_in(cell, column.quantity, column.to_us, sheet.decimal)
    word = _MODES.get(snake_case(cell), snake_case(cell))
    if column.field == "mode" and word not in _MODES.values():
        raise ValueError(f"'{cell[:40]}' is neither center lift nor edge lift.")
    return cell if column.field == "source" else word, ""


def _infer_kind(entries: list[ChartRow]) -> str:
    fields = {field for entry in entries for field in entry.values}
    if "y_m" in fields:
        return "ym_table"
    if "ac" in fields:
        return "mineral_regions"
    curves = {"suction": "suction_pf", "center_e_m": "center_e_m", "edge_e_m": "edge_e_m"}
    kinds = {kind for kind, field in curves.items() if field in fields}
    kinds |= {f"{entry.values.get('mode')}".replace("lift", "e_m") for entry in entries if "e_m" in entry.values}
    if not kinds:
        raise InputError("file", f"The headings must name {_EXPECTED}.")
    if len(kinds) > 1 or not kinds <= set(curves):
        offered = sorted(kinds) if kinds <= set(curves) else sorted(kinds & set(curves) | {"center_e_m", "edge_e_m"})
        raise InputError(
            "kind",
            f"The sheet does not show which curve to read. Send one of: {', '.join(offered)}.",
            cause="ambiguous_chart",
            choices=[DoubtChoice(label=f"Store its {in_words(kind)}", option="kind", value=kind) for kind in offered],
        )
    return kinds.pop()


def _points(entries: list[ChartRow], kind: str, units: Units) -> list[dict[str, Any]]:
    mode = kind.replace("e_m", "lift")
    points: dict[float, dict[str, Any]] = {}
    for entry in entries:
        if kind != "suction" and entry.values.get("mode", mode) != mode:
            continue
        field = "suction_pf" if kind == "suction" else kind if kind in entry.values else "e_m"
        index, value = entry.need("index", field)
        source = {"source": entry.values["source"]} if "source" in entry.values else {}
        with entry.checking():
            if kind == "suction":
                SuctionPoint(index=index, suction_pf=value, **source)
            else:
                DistancePoint(index=index, e_m=value, **source)
        if index in points:
            raise InputError("file", f"{entry.place}: there is already a point at index {format_number(index, 6)}.")
        shown = {"suction_pf": value} if kind == "suction" else {"e_m": FEET.expressed(value, units)}
        points[index] = {"index": index, **shown, **source}
    return list(points.values())


def _regions(entries: list[ChartRow]) -> list[dict[str, Any]]:
    regions = []
    for (mineral, _), group in groupby(entries, lambda entry: (*entry.need("mineral"), entry.values.get("region"))):
        corners = list(group)
        region = {"mineral": mineral, "polygon": [corner.need("ac", "ceac") for corner in corners]}
        with ChartRow(f"{corners[0].place} and those of its region below", {}).checking():
            MineralRegion.model_validate(region)
        regions.append(region)
    return regions


def _tables(entries: list[ChartRow], units: Units) -> list[dict[str, Any]]:
    cells: dict[tuple[Any, ...], dict[tuple[float, ...], dict[float, float]]] = defaultdict(lambda: defaultdict(dict))
    places: dict[tuple[Any, ...], str] = {}
    for entry in entries:
        mode, mineral, clay, depth, suction, velocity, e_m, y_m = entry.need(*_Y_M_KEYS, "e_m", "y_m")
        with entry.checking():
            PrintedTable.model_validate(_table((mode, mineral, clay), {(depth, suction, velocity): {e_m: y_m}}, "us"))
        row = cells[mode, mineral, clay][depth, suction, velocity]
        if e_m in row:
            raise InputError("file", f"{entry.place}: an earlier line gives this case at e_m {FEET.show(e_m)}.")
        row[e_m] = y_m
        places[mode, mineral, clay, depth, suction, velocity] = entry.place
    for table, rows in cells.items():
        distances = set().union(*rows.values())
        for case, row in rows.items():
            if missing := distances - set(row):
                raise InputError("file", f"{places[*table, *case]}: this case lacks e_m {FEET.show(min(missing))}.")
    return [_table(table, rows, units) for table, rows in cells.items()]


def _table(table: tuple[Any, ...], rows: dict[tuple[float, ...], dict[float, float]], units: Units) -> dict[str, Any]:
    distances = sorted(next(iter(rows.values())))
    return dict(zip(("mode", "mineral", "clay_percent"), table, strict=True)) | {
        "e_m": [FEET.expressed(e_m, units) for e_m in distances],
        "rows": [
            {
                "active_depth": FEET.expressed(depth, units),
                "suction_pf": suction,
                "velocity": INCHES_PER_MONTH.expressed(velocity, units),
                "y_m": [INCHES.expressed(row[e_m], units) for e_m in distances],
            }
            for (depth, suction, velocity), row in rows.items()
        ],
    }
