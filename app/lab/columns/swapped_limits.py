"""Whether a table's plastic limits and plasticity indices fit the plasticity chart only when they change places.

LL = PL + PI holds either way, so no one sample's arithmetic can show it. The lines are ASTM D2487's; the rest is ours.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import StrEnum
from statistics import linear_regression
from typing import Literal, NamedTuple

from app.core.plasticity_chart import a_line, u_line
from app.files.cells import DecimalMark, Row
from app.files.tables.withdrawn import is_withdrawn
from app.lab import warnings
from app.lab.columns.fields import LIMITS
from app.lab.columns.headings import GIVEN
from app.lab.findings import ImportFindings, remap
from app.lab.formats.tables import LabColumn, LabTable
from app.lab.options import ImportOptions
from app.lab.profiles.logged_soil import group_symbol, logged_kind
from app.lab.samples.atterberg import FAR_FROM_A_LINE
from app.lab.samples.cell_values import read_value
from app.lab.samples.shared_cells import split_limits

# Points of PI by which a soil may miss its own side of the A-line; and of LL, over which a trend can be seen.
_SCATTER, _LEAST_RANGE = 3, 10
# Along the A-line, PL gains 0.27 for each point of LL. A clay's seldom gains more than this.
_STEEPEST_PL = 0.4
_SYMBOLS = dict(zip(LIMITS, ("LL", "PL", "PI"), strict=True))
_OTHER = {"plastic_limit": "plasticity_index", "plasticity_index": "plastic_limit"}


class SwapEvidence(StrEnum):
    LOG = "the samples fit their log only the other way round"
    U_LINE = "samples plot above the U-line, and would not the other way round"
    # The weakest, since true silts among lean clays can show it too.
    A_LINE = "samples plot under the A-line, and as ordinary clays the other way round"


class PlottedSample(NamedTuple):
    """A point on the plasticity chart, with the side of the A-line on which its row logs it."""

    liquid: float
    plasticity: float
    logged: Literal["clay", "silt"] | None = None

    def swapped(self) -> "PlottedSample":
        """Return the point that the sample has if its PL is its PI."""
        return self._replace(plasticity=self.liquid - self.plasticity)

    def is_above_u_line(self) -> bool:
        """Tell whether the point is where no natural soil is found."""
        return self.plasticity > u_line(self.liquid)

    def is_misplaced(self) -> bool:
        """Tell whether the point is above the U-line, or on the wrong side of the A-line. No log counts as clay."""
        above = self.plasticity - a_line(self.liquid)
        return self.is_above_u_line() or (above > _SCATTER if self.logged == "silt" else above < -_SCATTER)


def find_swap(samples: Sequence[PlottedSample]) -> SwapEvidence | None:
    """Return what shows that PL and PI have changed places; nothing if the samples do not."""
    telling = [each for each in samples if each.is_misplaced() != each.swapped().is_misplaced()]
    misplaced = [each for each in telling if each.is_misplaced()]
    if len(misplaced) <= 2 * (len(telling) - len(misplaced)):
        return None
    # One odd sample among several says nothing of a column.
    enough = min(2, len(samples))
    if sum(each.logged is not None for each in misplaced) >= enough:
        return SwapEvidence.LOG
    if sum(each.is_above_u_line() for each in misplaced) >= enough:
        return SwapEvidence.U_LINE
    is_far_below = any(each.plasticity < a_line(each.liquid) - FAR_FROM_A_LINE for each in misplaced)
    if is_far_below and len(misplaced) >= max(2, len(samples) / 4) and not _rises_as_silt(samples):
        return SwapEvidence.A_LINE
    return None


def _rises_as_silt(samples: Sequence[PlottedSample]) -> bool:
    """A silt plots under the A-line too. But its PI rises with LL faster than a clay's PL does."""
    liquids = [each.liquid for each in samples]
    is_spread = max(liquids) - min(liquids) >= _LEAST_RANGE
    return is_spread and linear_regression(liquids, [each.plasticity for each in samples]).slope > _STEEPEST_PL


def doubt_swapped_limits(table: LabTable, options: ImportOptions, findings: ImportFindings) -> None:
    """The columns are read as they are headed. To map either of them settles the doubt."""
    columns = [column for column in table.columns if column.field in (*LIMITS, "limits")]
    either = [column for column in columns if column.field in _OTHER or column.order]
    if not either or any(column.rank == GIVEN for column in either):
        return
    if evidence := find_swap(list(_plot_rows(table, columns, options))):
        column = next((each for each in either if each.field == "plastic_limit"), either[0])
        spot, names = table.heading_spot(column), column.order or (column.field or "",)
        readings = {"PL and PI are swapped": [_OTHER.get(name, name) for name in names], "They are as headed": names}
        choices = [
            remap(spot, label, f"limits:{'-'.join(map(_SYMBOLS.__getitem__, each))}" if column.order else each[0])
            for label, each in readings.items()
        ]
        findings.doubt(warnings.LIMITS_SWAPPED, spot, f"read as headed, though {evidence}", choices)


def _plot_rows(table: LabTable, columns: list[LabColumn], options: ImportOptions) -> Iterator[PlottedSample]:
    log = {} if options.trust_tests else {column.field: column.index for column in table.columns}
    for row in table.rows:
        liquid, plastic, index = map(_read_limits(row, columns, options.decimal or table.decimal).get, LIMITS)
        liquid = liquid or (plastic and index and plastic + index)
        index = liquid - plastic if liquid and plastic else index
        if liquid and index and 0 < index < liquid and not is_withdrawn(row):
            uscs, description = (row.cell(log[name]) if name in log else "" for name in ("uscs", "description"))
            yield PlottedSample(liquid, index, find_logged_side(uscs, description))


def find_logged_side(uscs: str, description: str) -> Literal["clay", "silt"] | None:
    """Return the side of the A-line that a symbol names. A "clay" in words may well be on either."""
    symbol = group_symbol(uscs, description)
    if symbol in ("CH", "CL", "SC", "GC"):
        return "clay"
    return "silt" if symbol in ("MH", "OH") or logged_kind(uscs, description) == "silt" else None


def _read_limits(row: Row, columns: list[LabColumn], decimal: DecimalMark | None) -> dict[str, float]:
    """A cell that cannot be read has its own doubt."""
    limits = {}
    for column in (column for column in columns if row.cell(column.index)):
        with suppress(ValueError):
            cell = row.cell(column.index)
            for name, text in split_limits(cell, column.order) if column.order else [(column.field or "", cell)]:
                limits[name] = read_value(text, name, column.unit or "%", decimal)
    return limits
