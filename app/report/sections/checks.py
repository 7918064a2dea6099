"""Demand against capacity."""

from collections.abc import Sequence

from app.core.display.tables import Cell, Table
from app.core.units import FEET
from app.plate.answer import PlateCheck
from app.report.cells import (
    BLANK,
    fixed_cell,
    in_bold,
    label_with_unit,
    name_as_label,
    result_cell,
    significant_cell,
    spell_out,
    text_cell,
)
from app.slab.answer import DesignCheck
from app.slab.checks.ledger import AT_DROP
from app.slab.checks.ratio import HIGHEST_RATIO, Check

# The verdict names a check by its own words, so these only add to them.
_TITLES = {
    "anchorage_service": "Anchorage, in service",
    "anchorage_transfer": "Anchorage, at transfer",
    "bearing": "Bearing on the soil",
    "moment_compression": "Moment: compression",
    "moment_tension": "Moment: tension",
    "partition": "Partition: bending under it",
}


def check_title(name: str) -> str:
    """Name a kind of check in plain words."""
    if name.endswith(AT_DROP):
        return f"{check_title(name.removesuffix(AT_DROP))}, at the drop"
    return _TITLES.get(name) or name_as_label(name)


def check_place(check: Check) -> str:
    """Name the mode and the direction of a check, where it has them."""
    return ", ".join(filter(None, [spell_out(check.mode or ""), check.direction and f"{check.direction} way"]))


def ratio_cell(check: Check) -> Cell:
    """Show a check's ratio, with more decimals where two would hide a failure."""
    if check.ratio >= HIGHEST_RATIO:
        return Cell("no capacity")
    decimals = next((count for count in range(2, 9) if check.passes or round(check.ratio, count) > 1), 9)
    return fixed_cell(check.ratio, decimals)


def check_amounts(check: Check) -> list[Cell]:
    """Show a check's demand and capacity, with enough figures that a failing pair never reads the same."""
    for figures in range(3, 10):
        demand, capacity = significant_cell(check.demand, figures), significant_cell(check.capacity, figures)
        if check.passes or demand.text != capacity.text:
            break
    return [demand, capacity]


def describe_check(check: Check) -> str:
    """Describe one check in a clause."""
    place = [spell_out(check.name), check_place(check)]
    demand, capacity = check_amounts(check)
    amounts = f"{demand.text} against {capacity.text} {check.unit}".rstrip()
    return f"{', '.join(filter(None, place))}: {amounts}, ratio {ratio_cell(check).text}"


def summarise_checks(checks: Sequence[Check], unchecked: Sequence[str] = ()) -> str:
    """Say how many checks pass, what was not checked, and which check governs."""
    failing, worst = sum(not check.passes for check in checks), max(checks, key=lambda check: round(check.ratio, 12))
    outcome = f"FAILS {failing} of {len(checks)} checks." if failing else f"Passes all {len(checks)} checks made."
    omitted = f" NOT CHECKED: {', '.join(map(spell_out, unchecked))}." if unchecked else ""
    return f"{outcome}{omitted} Governing: {describe_check(worst)}."


def checks_table(caption: str, checks: Sequence[Check]) -> Table:
    """Tabulate every check, with the failures in bold."""
    several = any(check.rectangle for check in checks if isinstance(check, DesignCheck))
    rows = []
    for check in checks:
        rectangle = check.rectangle if isinstance(check, DesignCheck) else None
        at = check.at if isinstance(check, PlateCheck) else None
        row = [
            text_cell(name_as_label(check.name)),
            text_cell(spell_out(check.mode or "")),
            text_cell(check.direction),
            text_cell(f"R{rectangle + 1}") if several and rectangle is not None else BLANK,
            text_cell(", ".join(result_cell(coordinate, FEET).text for coordinate in at)) if at else BLANK,
            *check_amounts(check),
            text_cell(check.unit),
            ratio_cell(check),
            text_cell("passes" if check.passes else "FAILS"),
        ]
        rows.append([in_bold(cell, not check.passes) for cell in row])
    columns = [
        "Check",
        "Mode",
        "Way",
        "Rectangle",
        label_with_unit("At x, y", FEET),
        "Demand",
        "Capacity",
        "Unit",
        "Ratio",
    ]
    return Table.from_values(caption, [*columns, "Result"], rows, "The ratio is demand over capacity, before rounding.")
