"""Values as a reader sees them: in the units that `messages_in_units` sets, and rounded to what the method supports."""

import math
import re
from collections.abc import Iterable

from app.core.display.formatting import format_number, round_to_figures
from app.core.display.printable import printable
from app.core.display.tables import Cell, Table
from app.core.models import MODES
from app.core.units import FEET, INCHES, NUMBER, Quantity, caller_units

_SYMBOLS = {word.lower(): word for word in ("CBR", "CEC", "kPa", "pF", "PTI", "SAC", "SSC", "USCS")} | {"2um": "2 µm"}
BLANK = Cell("")


def in_units(value: float, quantity: Quantity) -> float:
    """Convert a US value to the report's units."""
    return quantity.expressed(value, caller_units.get())


def unit_name(quantity: Quantity) -> str:
    """Name a quantity's unit in the report's system."""
    return quantity.unit(caller_units.get())


def label_with_unit(label: str, quantity: Quantity) -> str:
    """Add a quantity's unit to a heading, in brackets."""
    return f"{label} ({unit_name(quantity)})" if quantity.us else label


def spell_out(name: str) -> str:
    """Write one of our own identifiers as words, keeping symbols such as y_m whole."""
    return " ".join(_SYMBOLS.get(word, word) for word in re.findall(r"\b[ey]_m|(?<=_)[ey]_m(?![a-z])|[^_]+", name))


def name_as_label(name: str) -> str:
    """Write one of our own identifiers as a label, with a capital."""
    said = spell_out(name)
    return said if said.startswith(("e_m", "y_m", "pF")) else said[:1].upper() + said[1:]


def text_cell(text: str | None, strong: bool = False) -> Cell:
    """Make a cell of text, which may be a user's."""
    return Cell(printable(text or ""), None, strong)


def fixed_cell(value: float | None, decimals: int) -> Cell:
    """Make a cell of a number with so many decimals; blank for None."""
    return BLANK if value is None else Cell(format_number(value, decimals=decimals), value)


def significant_cell(value: float | None, figures: int = 3) -> Cell:
    """Make a cell of a number with so many significant figures; blank for None."""
    return BLANK if value is None else Cell(format_number(value, figures, keep_zeros=True), value)


def result_cell(value: float | None, quantity: Quantity = NUMBER) -> Cell:
    """Make a cell of a computed US value, in the report's units and rounded to what the methods support."""
    if value is None:
        return BLANK
    shown = in_units(value, quantity)
    if (decimals := quantity.supported_decimals(value)) is not None:
        return fixed_cell(shown, decimals)
    # Zeros added to a round value would claim more than is known.
    return input_cell(shown) if round_to_figures(shown, 2) == shown and abs(shown) < 100 else significant_cell(shown)


def is_typed(value: float) -> bool:
    """Tell whether a value has few enough digits for somebody to have chosen it."""
    return math.isclose(round_to_figures(value, 9), value, rel_tol=1e-12)


def input_cell(value: float | None, quantity: Quantity = NUMBER) -> Cell:
    """Show an input, given as a US value. What was typed keeps every digit, and anything else is rounded."""
    if value is None:
        return BLANK
    shown = in_units(value, quantity)
    figures = quantity.figures_if_converted(value) or (9 if is_typed(shown) else max(4, len(f"{abs(shown):.0f}")))
    return Cell(format_number(shown, figures), shown)


def with_unit(cell: Cell, quantity: Quantity) -> str:
    """Write a cell's text with its unit."""
    return f"{cell.text} {unit_name(quantity)}".rstrip()


def show_result(value: float | None, quantity: Quantity) -> str:
    """Write a computed US value with its unit, rounded as `result_cell` does."""
    return with_unit(result_cell(value, quantity), quantity)


def show_input(value: float | None, quantity: Quantity) -> str:
    """Write an input with its unit, rounded as `input_cell` does."""
    return with_unit(input_cell(value, quantity), quantity)


def lift_columns() -> list[str]:
    """Return the four headings for e_m and y_m in both modes."""
    return [
        label_with_unit(f"{name_as_label(mode)} {name}", unit)
        for mode in MODES
        for name, unit in (("e_m", FEET), ("y_m", INCHES))
    ]


def in_bold(cell: Cell, wanted: bool = True) -> Cell:
    """Return the cell in bold, if that is wanted."""
    return cell._replace(strong=wanted)


def facts_table(caption: str, pairs: Iterable[tuple[str, str | None]]) -> Table:
    """Make a table of labels and values, leaving out each label that has no value."""
    return Table(caption, [], [[text_cell(name), text_cell(value)] for name, value in pairs if value])
