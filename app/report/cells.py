"""Values as a reader sees them: in the units that `speaking` sets, and rounded to what the method supports."""

import math
import re
from collections.abc import Iterable

from app.core.formatting import format_number, round_to_figures
from app.core.models import MODES
from app.core.printable import printable
from app.core.tables import Cell, Table
from app.core.units import FEET, INCHES, NUMBER, Quantity, caller_units

_SYMBOLS = {word.lower(): word for word in ("CBR", "CEC", "kPa", "pF", "PTI", "SAC", "SSC", "USCS")} | {"2um": "2 µm"}
BLANK = Cell("")


def in_units(value: float, quantity: Quantity) -> float:
    return quantity.expressed(value, caller_units.get())


def unit_of(quantity: Quantity) -> str:
    return quantity.unit(caller_units.get())


def titled(label: str, quantity: Quantity) -> str:
    return f"{label} ({unit_of(quantity)})" if quantity.us else label


def spoken(name: str) -> str:
    """One of our own identifiers, in words."""
    return " ".join(_SYMBOLS.get(word, word) for word in re.findall(r"\b[ey]_m|(?<=_)[ey]_m(?![a-z])|[^_]+", name))


def label(name: str) -> str:
    said = spoken(name)
    return said if said.startswith(("e_m", "y_m", "pF")) else said[:1].upper() + said[1:]


def words(text: str | None, strong: bool = False) -> Cell:
    return Cell(printable(text or ""), None, strong)


def fixed(value: float | None, decimals: int) -> Cell:
    return BLANK if value is None else Cell(format_number(value, decimals=decimals), value)


def significant(value: float | None, figures: int = 3) -> Cell:
    return BLANK if value is None else Cell(format_number(value, figures, keep_zeros=True), value)


def result(value: float | None, quantity: Quantity = NUMBER) -> Cell:
    """A computed US value."""
    if value is None:
        return BLANK
    shown = in_units(value, quantity)
    if (decimals := quantity.supported_decimals(value)) is not None:
        return fixed(shown, decimals)
    # Zeros added to a round value would claim more than is known.
    return given(shown) if round_to_figures(shown, 2) == shown and abs(shown) < 100 else significant(shown)


def is_typed(value: float) -> bool:
    """Whether it has few enough digits for somebody to have chosen it."""
    return math.isclose(round_to_figures(value, 9), value, rel_tol=1e-12)


def _count_figures(value: float) -> int:
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))


def given(value: float | None, quantity: Quantity = NUMBER) -> Cell:
    """Show an input, given as a US value. What was typed keeps every digit, and anything else is rounded."""
    if value is None:
        return BLANK
    shown = in_units(value, quantity)
    if _count_figures(value) < _count_figures(shown) and is_typed(value):
        # A round US value, such as a default: 12 in is 305 mm, and 58 ft is 17.68 m.
        figures = max(3, len(f"{abs(shown):.0f}") + (2 if quantity == FEET else 0))
        return Cell(format_number(shown, figures), shown)
    figures = 9 if is_typed(shown) else max(4, len(f"{abs(shown):.0f}"))
    return Cell(format_number(shown, figures), shown)


def with_unit(cell: Cell, quantity: Quantity) -> str:
    return f"{cell.text} {unit_of(quantity)}".rstrip()


def amount(value: float | None, quantity: Quantity) -> str:
    return with_unit(result(value, quantity), quantity)


def given_amount(value: float | None, quantity: Quantity) -> str:
    return with_unit(given(value, quantity), quantity)


def lift_columns() -> list[str]:
    return [titled(f"{label(mode)} {name}", unit) for mode in MODES for name, unit in (("e_m", FEET), ("y_m", INCHES))]


def strong(cell: Cell, wanted: bool = True) -> Cell:
    return cell._replace(strong=wanted)


def facts(caption: str, pairs: Iterable[tuple[str, str | None]]) -> Table:
    return Table(caption, [], [[words(name), words(value)] for name, value in pairs if value])
