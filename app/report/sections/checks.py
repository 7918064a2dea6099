"""Demand against capacity."""

from collections.abc import Sequence

from app.core.tables import Cell, Table
from app.core.units import FEET
from app.report.cells import BLANK, fixed, label, result, significant, spoken, strong, titled, words
from app.slab.checks.ratio import HIGHEST_RATIO, Check


def ratio(check: Check) -> Cell:
    """With more decimals where two would hide a failure."""
    if check.ratio >= HIGHEST_RATIO:
        return Cell("no capacity")
    decimals = next((count for count in range(2, 9) if check.passes or round(check.ratio, count) > 1), 9)
    return fixed(check.ratio, decimals)


def _amounts(check: Check) -> list[Cell]:
    """Likewise: a failing demand never reads the same as its capacity."""
    for figures in range(3, 10):
        demand, capacity = significant(check.demand, figures), significant(check.capacity, figures)
        if check.passes or demand.text != capacity.text:
            break
    return [demand, capacity]


def in_words(check: Check) -> str:
    place = [spoken(check.name), check.mode and spoken(check.mode), check.direction and f"{check.direction} way"]
    demand, capacity = _amounts(check)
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
            *_amounts(check),
            words(check.unit),
            ratio(check),
            words("passes" if check.passes else "FAILS"),
        ]
        rows.append([strong(cell, not check.passes) for cell in row])
    columns = ["Check", "Mode", "Way", "Rectangle", titled("At x, y", FEET), "Demand", "Capacity", "Unit", "Ratio"]
    return Table.from_values(caption, [*columns, "Result"], rows, "The ratio is demand over capacity, before rounding.")
