"""One lot's rows, put together as the request of a calculation."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from app.batches.lot_sheet import warnings as lot_warnings
from app.batches.lot_sheet.cells import LONGEST_TEXT, Path, read_cell
from app.batches.lot_sheet.columns import LotLayout
from app.batches.lot_sheet.request_fields import ADDRESS_PARTS, layer_field
from app.batches.lot_sheet.samples import SampleReader
from app.calculations import CALCULATIONS
from app.core.errors import DoubtChoice, InputError
from app.core.units import Units
from app.core.working import Working
from app.files.cells import DecimalMark, Row, Unreadable
from app.lab.columns.fields import OF_NATURAL_STATE
from app.lab.columns.swapped_limits import PlottedSample, SwapEvidence, find_logged_side, find_swap
from app.lab.formats.surroundings import is_note
from app.lab.formats.tables import LabTable
from app.lab.options import ImportOptions
from app.lab.profiles.logged_soil import rock_or_peat
from app.lab.samples.atterberg import CLAY_LIQUID_LIMIT
from app.lab.samples.cell_values import is_depth, read_depths
from app.lab.samples.names import fold_name, plain_name
from app.lab.samples.peat_notes import mentions_peat, says_only_peat
from app.lab.samples.rows import WITHDRAWN_CHOICES
from app.lab.samples.treatment import remoulding_in, treatment_in
from app.soil.charts.columns import one_line, snake_case
from app.soil.layering import MOST_LAYERS
from app.store.tables import JsonObject
from app.subdivision.request import LotColumns, TiedLotColumns

# A subdivision's lots, with their soil in the sheet or in a laboratory file.
SUBDIVISION_LOT, TIED_LOT = "a lot", "a lot with borings in a laboratory file"
LOT_COLUMNS: dict[str, type[BaseModel]] = {SUBDIVISION_LOT: LotColumns, TIED_LOT: TiedLotColumns}
# The calculation that takes a lot of several borings, for each that has one.
_FOR_SEVERAL_BORINGS = {"soil/parameters": "soil/borings", "study": "study", SUBDIVISION_LOT: SUBDIVISION_LOT}
_SUMMARIES = {"total", "totals", "sum", "average", "mean"}


@dataclass
class TableReading:
    """One table as it is read, with the places that its warnings will name."""

    layout: LotLayout
    options: ImportOptions
    decimal: DecimalMark | None
    footnotes: list[str]
    shortened: int = 0

    @property
    def units(self) -> Units:
        return self.options.units


def find_request_model(kind: str) -> type[BaseModel]:
    """Return the model whose fields the sheet's columns fill."""
    return LOT_COLUMNS.get(kind) or CALCULATIONS[kind].request_model


def is_remark(row: Row) -> bool:
    """Tell whether a row is a sentence of comment. A short one, such as "Lot 12", may name a lot."""
    return is_note(row) and len(" ".join(row.cells).split()) > 3


def read_lot_name(row: Row, column: int | None) -> str:
    """Return the name of a lot or a boring in a row's cell; empty where there is none."""
    cell = "" if column is None else row.cell(column)
    if isinstance(cell, Unreadable):
        raise InputError("file", f"Line {row.line}, the lot's name: {cell}")
    # A workbook can hold NUL, which a database cannot.
    return plain_name(cell[:LONGEST_TEXT].replace("\x00", ""))


def build_request_from_layers(name: str, kind: str, rows: list[Row], reading: TableReading) -> tuple[str, JsonObject]:
    """Return the calculation and the request for a lot that has one row, or a row for each layer."""
    line, layout = rows[0].line, reading.layout
    borings = _name_borings(rows, layout)
    kept = [(row, boring) for row, boring in zip(rows, borings, strict=True) if _keeps_row(row, reading)]
    if snake_case(name) in _SUMMARIES or not any(row.cell(each.position) for row, _ in kept for each in layout.columns):
        raise InputError("", f"Line {line} is not a lot: it sums others up, or has no values.")
    if len(rows) > MOST_LAYERS:
        raise InputError("layers", f"Line {line}: the lot has over {MOST_LAYERS} layers. Name each lot.")
    request: JsonObject = {} if reading.units == "us" else {"units": reading.units}
    layers: dict[str, list[JsonObject]] = {}
    for row, boring in kept:
        if layer := _add_row(request, row, reading):
            layers.setdefault(boring, []).append(layer)
    _join_address(request, layout)
    return _add_borings(request, layers, kind, line)


def build_request_from_samples(
    name: str, kind: str, parts: list[tuple[LabTable, TableReading]], samples: SampleReader
) -> tuple[str, JsonObject]:
    """Return the calculation and the request for a lot whose rows are samples by depth."""
    request: JsonObject = {} if samples.options.units == "us" else {"units": samples.options.units}
    for table, reading in parts:
        for row in table.rows:
            if not is_remark(row):
                _add_row(request, row, reading)
    _join_address(request, parts[0][1].layout)
    borings = samples.read_borings(name, [table for table, _ in parts])
    return _add_borings(request, borings, kind, parts[0][0].rows[0].line)


def check_for_swapped_limits(rows: list[Row], reading: TableReading, working: Working) -> None:
    """Refuse a sheet of layers whose PL and PI fit only the other way round. Only warn, if they could be silts'."""
    samples = []
    for row in [] if reading.options.trust_tests else rows:
        # A faulty row is its own lot's error.
        with suppress(InputError):
            layer = _add_row({}, row, TableReading(reading.layout, reading.options, reading.decimal, []))
            liquid, plastic = layer.get("liquid_limit", 0), layer.get("plastic_limit")
            index = liquid - plastic if plastic else layer.get("plasticity_index", 0)
            if 0 < index < liquid and not row.withdrawal:
                logged = find_logged_side(layer.get("uscs", ""), layer.get("description", ""))
                samples.append(PlottedSample(liquid, index, logged))
    evidence = find_swap(samples)
    if evidence is SwapEvidence.A_LINE:
        working.warn(lot_warnings.LIMITS_MAY_BE_SWAPPED)
    elif evidence:
        raise InputError(
            "file",
            f"PL and PI may be swapped: {evidence}. Correct the headings, or say that they are right.",
            cause="limits_swapped",
            choices=[DoubtChoice(label="They are as headed", option="trust_tests", value="true")],
        )


def _name_borings(rows: list[Row], layout: LotLayout) -> list[str]:
    """A boring goes on until another is named, or until the depths start again."""
    names, name, above = [], "Unnamed", -1.0
    for row in rows:
        cell = "" if layout.depth is None else row.cell(layout.depth)
        depth = read_depths(cell, "ft", None)[0] if is_depth(cell) else None
        if named := read_lot_name(row, layout.boring):
            name, above = named, above if named == name else -1.0
        if depth is not None and depth <= above:
            name = f"From line {row.line}"
        above = above if depth is None else depth
        names.append(name)
    return names


def _keeps_row(row: Row, reading: TableReading) -> bool:
    """Leaving a layer out moves those under it, so the caller must say what a withdrawn row means."""
    withdrawal, choice, layout = row.withdrawal, reading.options.withdrawn, reading.layout
    if withdrawal is None or choice == "read" or any(each.position == withdrawal.column for each in layout.columns):
        return True
    if choice == "skip":
        return False
    raise InputError(
        "file",
        f"Line {row.line} is marked '{withdrawal.words}'. Delete it, or say whether such rows stand.",
        cause="withdrawn_rows",
        choices=WITHDRAWN_CHOICES,
    )


def _add_borings(
    request: JsonObject, borings: dict[str, list[JsonObject]], kind: str, line: int
) -> tuple[str, JsonObject]:
    """Put one boring's layers, or several borings, into a request. Return it with the calculation that takes it."""
    thickness = layer_field("thickness", find_request_model(kind))
    if not borings or thickness is None:
        return kind, request
    site = request
    for name in thickness.path[:-2]:
        site = site.setdefault(name, {})
    if len(borings) == 1:
        site["layers"] = next(iter(borings.values()))
        return kind, request
    if kind not in _FOR_SEVERAL_BORINGS:
        raise InputError(
            "layers",
            f"Line {line}: the lot has {len(borings)} borings, and {kind} takes one.",
            cause="several_borings",
            choices=[
                DoubtChoice(label=f"Work out {each}", option="kind", value=each)
                for each in _FOR_SEVERAL_BORINGS
                if each in CALCULATIONS
            ],
        )
    site["borings"] = [{"name": name, "layers": layers} for name, layers in borings.items()]
    return _FOR_SEVERAL_BORINGS[kind], request


def _add_row(request: JsonObject, row: Row, reading: TableReading) -> JsonObject:
    """Add a row's values for the whole lot to its request, and return those of its layer."""
    layout = reading.layout
    if stray := [cell for position, cell in enumerate(row.cells) if cell and position not in layout.headed]:
        raise InputError("", f"Line {row.line}: '{stray[0][:40]}' is in a column with no heading.")
    layer: JsonObject = {}
    for column in (column for column in layout.columns if row.cell(column.position)):
        try:
            cell = read_cell(row.cell(column.position), column, reading.units, reading.decimal)
            for path, value in cell.values.items():
                _set_request_field(request, layer, path, value)
        except ValueError as error:
            raise InputError(
                str(column.field), f"Line {row.source_line(column.position)}, column '{column.heading.text}': {error}"
            ) from error
        if column.field.path == ("fill", "depth") and not cell.values:
            # "None" must not leave the lot on the fill that the others share.
            request.setdefault("fill", {}).setdefault("depth", 0.0)
        if cell.has_footnote:
            reading.footnotes.append(f"line {row.line}, '{column.heading.text}'")
    _heed_peat_notes(layer, row, layout)
    if not layer:
        return layer
    if layer.get("plastic_limit") == 0 and layer.get("liquid_limit", 0) >= CLAY_LIQUID_LIMIT:
        raise InputError(
            "layers.plastic_limit",
            f"Line {row.line}: a plastic limit of 0 would make this clay non-plastic. Give it, or write NP.",
        )
    remarks = [row.cell(position) for position in layout.remarks]
    if words := treatment_in(*remarks) or (layer.keys() & set(OF_NATURAL_STATE) and remoulding_in(*remarks)):
        raise InputError(
            "layers",
            f"Line {row.line} says '{words}', and such a specimen may move far less than the ground. Give the natural "
            "soil. If the slab will rest on this soil, list the column of remarks among those to ignore.",
        )
    description = row.cell(layout.description.position) if layout.description else ""
    if description and not isinstance(description, Unreadable):
        layer.setdefault("description", one_line(description[:LONGEST_TEXT].replace("\x00", "")))
        reading.shortened += len(description) > LONGEST_TEXT
    return layer


def _heed_peat_notes(layer: JsonObject, row: Row, layout: LotLayout) -> None:
    """A note of peat marks its layer as organic if it can mean nothing else. Otherwise the engineer must say."""
    described = layout.description.position if layout.description else None
    description, uscs = "" if described is None else row.cell(described), layer.get("uscs", "")
    if "organic" in layer or rock_or_peat(uscs, description) == "peat":
        return
    for note in (row.cell(position) for position in layout.remarks if position != described):
        if layer and says_only_peat(note) and not (uscs or description):
            layer["organic"] = True
        elif mentions_peat(note):
            settle = "Say in an Organic column whether this layer is" if layer else "Log it as a layer of the lot"
            raise InputError(
                "layers.organic" if layer else "",
                f"Line {row.line}: the note '{one_line(note[:60])}' speaks of peat or organic soil, which is outside "
                f"every method here. {settle}, or delete the note.",
            )


def _set_request_field(request: JsonObject, layer: JsonObject, path: Path, value: Any) -> None:
    """Put a value in this row's `layer` if it is a layer's, and otherwise in the request."""
    target, names = (layer, path[path.index("layers") + 1 : -1]) if "layers" in path else (request, path[:-1])
    for name in names:
        target = target.setdefault(name, {})
    earlier = target.setdefault(path[-1], value)
    if earlier == value or (path == ("plan",) and fold_name(str(earlier)) == fold_name(value)):
        return
    if target is layer:
        raise ValueError("Another column of this row gives another value.")
    advice = " If each layer has its own, head the column 'Layer suction'." if path[-1] == "suction_pf" else ""
    raise ValueError(f"An earlier row of this lot has another value. If this is a new lot, give its name.{advice}")


def _join_address(request: JsonObject, layout: LotLayout) -> None:
    """A street, a town, a state and a ZIP code in columns of their own are one place."""
    for path in {column.field.path[:-1] for column in layout.columns if column.field.path[-1] in ADDRESS_PARTS}:
        location = request
        for name in path:
            location = location.get(name, {})
        if location.keys() & (set(ADDRESS_PARTS) - {"zip"}):
            location["place"] = ", ".join([location.pop(part) for part in ADDRESS_PARTS if part in location])
