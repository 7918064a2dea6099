"""What the headings of a chart's sheet mean."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from app.core.errors import InputError
from app.core.units import FEET, INCHES, INCHES_PER_MONTH, NUMBER, PERCENT, PF, Quantity, Units
from app.core.working import Working
from app.files import warnings as file_warnings
from app.files.cells import Row, column_letter, parse_number
from app.files.lengths import feet_and_inches
from app.soil import warnings
from app.soil.charts.columns import Heading, converter, unit_in

# Each field's quantity (None for text) and the names that it goes by.
_FIELDS: dict[str, tuple[Quantity | None, str]] = {
    "index": (NUMBER, r"(thornthwaite_)?(moisture_)?index|thornthwaite|tmi|i_?m"),
    "suction_pf": (PF, r"((constant|equilibrium)_)?(soil_)?suction(_pf)?|pf"),
    "e_m": (FEET, r"e_?m|edge_(moisture_variation_)?distance"),
    "center_e_m": (FEET, r"center(_lift)?_e_?m|e_?m_center(_lift)?"),
    "edge_e_m": (FEET, r"edge(_lift)?_e_?m|e_?m_edge(_lift)?"),
    "y_m": (INCHES, r"y_?m|differential_(swell|movement)"),
    "clay_percent": (PERCENT, r"(percent_)?clay(_percent|_content)?"),
    "active_depth": (FEET, r"(active_)?depth|depth_to_constant_suction|z_?m"),
    "velocity": (INCHES_PER_MONTH, r"(moisture_)?velocity(_of_moisture_flow)?"),
    "ac": (NUMBER, r"ac|activity(_ratio)?"),
    "ceac": (NUMBER, r"ceac|cation_exchange_activity"),
    "mode": (None, r"(lift_)?mode"),
    "mineral": (None, r"(clay_)?mineral"),
    "region": (None, r"region"),
    "source": (None, r"source"),
    "basis": (None, r"basis"),
    "bound_reached": (None, r"bound_reached"),
}
# One e_m's column of y_m: "y_m (in) at e_m 4 ft", "e_m = 4 ft", or only "4 ft".
_Y_M_COLUMN = re.compile(
    r"(?:y[_ ]?m[ _]*(?:\((?P<y_unit>[^()]*)\))?[ _]*(?:at[ _]*)?)?(?:e[_ ]?m[ _=]*)?"
    r"(?P<e_m>\d+(?:[.,]\d+)?)[ _]*\(?(?P<e_unit>[a-z']*)\)?",
    re.IGNORECASE,
)
_MOST_PLACES = 2_000_000
_FEET_AND_INCHES = re.compile(r"(?<![\d.,])\d+ ?['′’].+$")


@dataclass(frozen=True)
class ChartColumn:
    """`e_m` is set where the column holds y_m for that distance."""

    position: int
    heading: str
    field: str
    quantity: Quantity | None
    to_us: Callable[[float], float] = float
    e_m: float | None = None


def in_words(field: str) -> str:
    """Name a chart's field as an engineer would."""
    named = {"suction_pf": "suction", "clay_percent": "clay content", "ac": "Ac", "ceac": "CEAc"}
    return named.get(field) or re.sub(r"_(?!m$)", " ", field)


def find_chart_field(heading: Heading) -> str | None:
    """Return the chart's field that a heading names, if any."""
    return next((field for field, (_, names) in _FIELDS.items() if re.fullmatch(names, heading.name)), None)


def read_columns(headings: list[Heading], rows: list[Row], units: Units, working: Working) -> list[ChartColumn]:
    """Of two columns that agree in all `rows`, one is read."""
    if len(headings) * len(rows) > _MOST_PLACES:
        raise InputError("file", "The sheet has too many rows and columns for a chart. Remove what is not part of it.")
    unread = []
    columns: dict[tuple[str, float | None], ChartColumn] = {}
    for position, heading in enumerate(headings):
        try:
            column = _column(position, heading, units, working)
        except ValueError as error:
            raise InputError("file", f"Column '{heading.text}': {error}") from error
        if column is None:
            if heading.text or any(row.cell(position) for row in rows):
                unread.append(f"'{heading.text}'" if heading.text else f"column {column_letter(position)}")
            continue
        first = columns.setdefault((column.field, column.e_m), column)
        if first is not column and (
            headings[first.position].unit != heading.unit
            or any(row.cell(first.position) != row.cell(position) for row in rows)
        ):
            raise InputError("file", f"Columns '{first.heading}' and '{column.heading}' hold the same thing. Keep one.")
    if unread:
        working.warn(warnings.COLUMN_NOT_READ, columns=", ".join(unread[:20]))
    return list(columns.values())


def _without_inches(heading: str) -> str:
    """4'-6" becomes 4.5 ft."""
    length = _FEET_AND_INCHES.search(heading)
    feet = feet_and_inches(length[0]) if length else None
    return f"{heading[: length.start()]}{feet:.6f} ft" if length and feet else heading


def _column(position: int, heading: Heading, units: Units, working: Working) -> ChartColumn | None:
    def to_us(name: str, unit: str | None, quantity: Quantity) -> Callable[[float], float]:
        if not unit and quantity.converts:
            working.warn(file_warnings.UNIT_ASSUMED, name=name, unit=quantity.unit(units))
        return converter(unit or None, quantity, units)

    if wide := _Y_M_COLUMN.fullmatch(_without_inches(heading.text)):
        e_m = to_us("e_m", wide["e_unit"], FEET)(parse_number(wide["e_m"]))
        # A unit in the row below could be either's, and y_m's is the likelier: so it must suit y_m.
        y_unit = wide["y_unit"] or (None if heading.unit == wide["e_unit"] else heading.unit)
        if y_unit and not wide["y_unit"] and y_unit.casefold() not in ("in", "mm"):
            raise ValueError("write both units in the heading, as in 'y_m (in) at e_m 4 ft'.")
        return ChartColumn(position, heading.text, "y_m", INCHES, to_us("y_m", y_unit, INCHES), e_m)
    field = find_chart_field(heading)
    if field is None:
        return None
    if heading.unknown:
        raise ValueError(f"'{heading.unknown}' is not understood, and could change its meaning. Reword the heading.")
    quantity = _FIELDS[field][0]
    return ChartColumn(
        position,
        heading.text,
        field,
        quantity,
        to_us(in_words(field), unit_in(heading), quantity) if quantity else float,
    )
