"""Demand against capacity."""

from collections.abc import Sequence

from app.core.tables import Cell, Table
from app.core.units import FEET
from app.report.cells import BLANK, fixed, label, result, significant, spoken, strong, titled, words
from app.slab.checks.ratio import HIGHEST_RATIO, Check

# What a check is, for a reader who is no engineer. Any other goes by its own name.
_TITLES = {
    "anchorage_service": "Bearing at anchors, in service",
    "anchorage_transfer": "Bearing at anchors, when stressed",
    "bearing": "Bearing on the soil",
    "cracked_section": "Strength once cracked",
    "ductility": "Bars yield before concrete crushes",
    "minimum_prestress": "Least prestress",
    "moment_compression": "Bending, compression",
    "moment_tension": "Bending, tension",
    "partition": "Bending under a partition",
    "prestress_tension": "Tension from prestress",
}


def check_title(name: str) -> str:
    """Name a kind of check in plain words."""
    return _TITLES.get(name) or label(name)


def check_place(check: Check) -> str:
    """Name the mode and the direction of a check, where it has them."""
    return ", ".join(filter(None, [spoken(check.mode or ""), check.direction and f"{check.direction} way"]))


def ratio(check: Check) -> Cell:
    """Show a check's ratio, with more decimals where two would hide a failure."""
    if check.ratio >= HIGHEST_RATIO:
        return Cell("no capacity")
    decimals = next((count for count in range(2, 9) if check.passes or round(check.ratio, count) > 1), 9)
    return fixed(check.ratio, decimals)


def check_amounts(check: Check) -> list[Cell]:
    """Show a check's demand and capacity, with enough figures that a failing pair never reads the same."""
    for figures in range(3, 10):
        demand, capacity = significant(check.demand, figures), significant(check.capacity, figures)
        if check.passes or demand.text != capacity.text:
            break
    return [demand, capacity]


def in_words(check: Check) -> str:
    """Describe one check in a clause."""
    place = [spoken(check.name), check_place(check)]
    demand, capacity = check_amounts(check)
    amounts = f"{demand.text} against {capacity.text} {check.unit}".rstrip()
    return f"{', '.join(filter(None, place))}: {amounts}, ratio {ratio(check).text}"


def verdict(checks: Sequence[Check], unchecked: Sequence[str] = ()) -> str:
    failing, worst = sum(not check.passes for check in checks), max(checks, key=lambda check: round(check.ratio, 12))
    outcome = f"FAILS {failing} of {len(checks)} checks." if failing else f"Passes all {len(checks)} checks made."
    omitted = f" NOT CHECKED: {', '.join(map(spoken, unchecked))}." if unchecked else ""
    return f"{outcome}{omitted} Governing: {in_words(worst)}."


def checks_table(caption: str, checks: Sequence[Check]) -> Table:
    several = any(getattr(check, "rectangle", None) for check in checks)
    rows = []
    for check in checks:
        rectangle, at = getattr(check, "rectangle", None), getattr(check, "at", None)
        row = [
            words(label(check.name)),
            words(spoken(check.mode or "")),
            words(check.direction),
            words(f"R{rectangle + 1}") if several and rectangle is not None else BLANK,
            words(", ".join(result(coordinate, FEET).text for coordinate in at)) if at else BLANK,
            *check_amounts(check),
            words(check.unit),
            ratio(check),
            words("passes" if check.passes else "FAILS"),
        ]
        rows.append([strong(cell, not check.passes) for cell in row])
    columns = ["Check", "Mode", "Way", "Rectangle", titled("At x, y", FEET), "Demand", "Capacity", "Unit", "Ratio"]
    return Table.from_values(caption, [*columns, "Result"], rows, "The ratio is demand over capacity, before rounding.")
