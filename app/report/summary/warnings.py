"""The warnings, each one whole."""

from collections.abc import Sequence

from app.core.notices import Notice, Severity
from app.core.tables import Table
from app.report.cells import words
from app.report.document import Block, Items, Paragraph, Section

_CAPTIONS: dict[Severity, str] = {"critical": "Critical warnings", "caution": "Cautions", "note": "Notes"}
_MOST_OTHERS = 8


def listed(warnings: Sequence[Notice], severity: Severity, most: int | None = None) -> list[Block]:
    messages = [_whole(warning) for warning in warnings if warning.severity == severity][:most]
    return [Items(_CAPTIONS[severity], messages, grave=severity == "critical")] if messages else []


def _whole(warning: Notice) -> str:
    """A warning that arose in many ways gives only the first in its message. A critical one needs the others too."""
    others = warning.unsaid
    if warning.severity != "critical" or not others:
        return warning.message
    return " ".join(
        [warning.message, *(others if len(others) <= _MOST_OTHERS else ["The full report lists them all."])]
    )


def left_out(count: int) -> list[Block]:
    """Says how many lesser warnings a summary had no room for."""
    said = "1 more caution or note is" if count == 1 else f"{count} more cautions and notes are"
    return [Paragraph(f"{said} in the full report. None of them is critical.")] if count else []


def occurrences(warnings: Sequence[Notice]) -> list[Section]:
    """A warning that arose in many places gives only the first in its message."""
    rows = [
        [words(warning.severity), words(detail)] for warning in warnings if warning.unsaid for detail in warning.details
    ]
    return [Section("All warnings", [Table("Each occurrence", ["Severity", "Warning"], rows, shares=(0.1, 0.9))])]
