"""What one cell of a sheet of lots says. Every fault is a `ValueError` that can be shown to the caller."""

import re
from typing import Any, NamedTuple

from app.batches.lot_sheet.columns import LotColumn
from app.batches.lot_sheet.request_fields import CellField
from app.climate.map.lookup import as_zip_text
from app.core.display.formatting import format_number
from app.core.units import PSF, Units
from app.files.cells import DecimalMark, Unreadable, without_footnote
from app.lab.columns.fields import LIMITS, MOST_SWELL, NUMERIC
from app.lab.samples.cell_values import is_blank, read_flag, says_non_plastic
from app.lab.samples.shared_cells import split_limits
from app.soil.charts.columns import number_in, one_line, snake_case

Path = tuple[str, ...]

# No field that a cell can fill takes more, but for a layer's description.
LONGEST_TEXT, _LONGEST_LIST = 200, 1100
# Those that would hide a clay if they were written as fractions of one.
_OF_CLAY = ("liquid_limit", "plastic_limit", "percent_finer_2um", "fine_clay_percent")


class LotCell(NamedTuple):
    values: dict[Path, Any]
    has_footnote: bool = False


def read_cell(text: str, column: LotColumn, units: Units, decimal: DecimalMark | None) -> LotCell:
    """Read one cell into the values of the fields that its column fills."""
    field = column.field
    if isinstance(text, Unreadable):
        raise ValueError(text)
    if len(text) > (longest := _LONGEST_LIST if field.holds == "names" else LONGEST_TEXT):
        raise ValueError(f"The cell has {len(text):,} characters; it may have {longest:,}.")
    if is_blank(text) and snake_case(text) not in field.choices:
        return LotCell({})
    if field.holds == "flag":
        return LotCell({field.path: read_flag(text)})
    if field.holds == "names":
        return LotCell({field.path: [name.strip() for name in re.split(r"[,;]", text) if name.strip()]})
    if field.holds == "text":
        choice = next((choice for choice in field.choices if snake_case(choice) == snake_case(text)), None)
        return LotCell({field.path: choice or (as_zip_text if field.path[-1] == "zip" else str)(one_line(text))})
    text, mark = without_footnote(text)
    values: dict[Path, Any] = {}
    order = tuple(each.path[-1] for each in column.fields)
    pieces = [piece for _, piece in split_limits(text, order)] if order[1:] else [text]
    for field, piece in zip(column.fields, pieces, strict=False):
        if field.path[-1] in LIMITS and says_non_plastic(piece):
            values[*field.path[:-1], "non_plastic"] = True
        elif not is_blank(piece):
            # A percent sign in the cell must not undo what the column does with its values.
            bare = type(piece)(piece.removesuffix("%").rstrip()) if column.turns_values else piece
            value = number_in(bare, field.quantity, column.to_us, decimal)[0]
            _refuse_implausible(piece, value, field)
            values[field.path] = field.quantity.expressed(value, units)
    if column.load is not None:
        values[*field.path[:-1], "swell_test_load"] = PSF.expressed(column.load, units)
    return LotCell(values, bool(mark))


def _refuse_implausible(text: str, value: float, field: CellField) -> None:
    """A percent sign in the cell settles either doubt."""
    if "%" in text or "spreads" in field.path:
        return
    if field.path[-1] in _OF_CLAY and 0 < value <= NUMERIC[field.path[-1]].fraction_below:
        raise ValueError(
            f"{format_number(value, 6)} looks like a fraction, and as a percentage it would hide a clay. Write "
            f"{format_number(100 * value, 6)}, or {format_number(value, 6)}% if that is meant."
        )
    if field.path[-1] == "swell_percent" and value > MOST_SWELL:
        raise ValueError(
            f"A swell of {format_number(value, 6)} % is more likely from a jar of loose soil than from a "
            f"consolidometer. Leave it out, or write {format_number(value, 6)}% if it is an undisturbed "
            "specimen's."
        )
