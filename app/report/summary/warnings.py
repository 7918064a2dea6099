"""The warnings as a report lists them."""

from collections.abc import Sequence
from dataclasses import replace

from app.core.display.tables import Table
from app.core.notices import Notice, Severity
from app.report.cells import text_cell
from app.report.document import Block, Items, Section
from app.report.layout import estimate_lines

_CAPTIONS: dict[Severity, str] = {"critical": "Critical warnings", "caution": "Cautions", "note": "Notes"}
_MOST_OTHERS, _MOST_LINES_WITH_SEAL = 8, 25


def list_warnings(warnings: Sequence[Notice], severity: Severity) -> list[Block]:
    """List the warnings of one severity that still stand, each with what would settle it."""
    messages = [
        _with_others(each.message, each) for each in warnings if each.severity == severity and not each.accepted
    ]
    return [Items(_CAPTIONS[severity], messages, grave=severity == "critical")] if messages else []


def list_cautions_for_client(warnings: Sequence[Notice], most: int) -> list[Block]:
    """List what the first cautions found. Their advice is for the engineer, and is in the full report."""
    findings = [each.finding or each.message for each in warnings if each.severity == "caution"][:most]
    return [Items(_CAPTIONS["caution"], findings)] if findings else []


def list_accepted(warnings: Sequence[Notice]) -> list[Block]:
    """List each accepted warning with the engineer's reason. The list stays on the page of the seal."""
    items = [
        f"{_with_others(each.finding or each.message, each)}\nAccepted because: {each.accepted}"
        for each in warnings
        if each.accepted
    ]
    are_critical = all(each.severity == "critical" for each in warnings if each.accepted)
    subject = _CAPTIONS["critical"] if are_critical else "Warnings"
    listed = Items(f"{subject} that the engineer has accepted", items, grave=True)
    # A list that is held to the seal cannot break, so a long one would run off its page.
    return [replace(listed, with_next=estimate_lines(listed) <= _MOST_LINES_WITH_SEAL)] if items else []


def _with_others(said: str, warning: Notice) -> str:
    """A warning that arose in many ways gives only the first in its message. A critical one needs the others too."""
    others = warning.unsaid if warning.severity == "critical" else []
    return " ".join([said, *(others if len(others) <= _MOST_OTHERS else ["The full report lists them all."])])


def occurrences(warnings: Sequence[Notice]) -> list[Section]:
    """Tabulate every occurrence of the warnings whose messages give only the first."""
    rows = [
        [text_cell(warning.severity), text_cell(detail)]
        for warning in warnings
        if warning.unsaid
        for detail in warning.details
    ]
    return [Section("All warnings", [Table("Each occurrence", ["Severity", "Warning"], rows, shares=(0.1, 0.9))])]
