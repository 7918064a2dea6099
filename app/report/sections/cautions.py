"""The warnings, as many as page one has room for, and the whole list where that is not all."""

import textwrap
from collections import Counter

from app.core.models import Notice
from app.report.cells import fixed, words
from app.report.document import Block, Items, Paragraph, Section, Table
from app.report.layout import lines_of
from app.report.sections.parameters import shortfalls
from app.report.study import Study

_ALL = "All warnings"
_LONGEST = 420
# The endings of the codes that mean that a result may be unsafe as it stands.
_GRAVE = ("less_movement_used", "borings_not_computed", "nothing_passes", "_unchecked", "edition_mismatch")


def warnings_of(study: Study) -> list[Notice]:
    """Each once, the gravest first."""
    found = [*shortfalls(study), *study.notices, *(warning for part in study.parts for warning in part.answer.warnings)]
    return sorted(dict.fromkeys(found), key=lambda warning: not warning.code.endswith(_GRAVE))


def fitted(warnings: list[Notice], room: float) -> tuple[list[Block], list[Section]]:
    """`room` is in lines. Failing the whole list, the first of each kind; failing that, the first few of those."""
    if not warnings:
        return [Paragraph("There are no warnings.")], []
    whole = Items("Warnings", [warning.message for warning in warnings])
    if lines_of(whole) <= room:
        return [whole], []
    counts = Counter(warning.code for warning in warnings)
    first = {warning.code: warning.message for warning in reversed(warnings)}
    kinds = [
        textwrap.shorten(first[code], _LONGEST, placeholder=" …") + f" (And {count - 1} more like it.)" * (count > 1)
        for code, count in counts.items()
    ]
    while len(kinds) > 1 and lines_of(Items("Warnings", kinds)) > room - 1.5:
        kinds.pop()
    pointer = Paragraph(f"This page has room for {len(kinds)} of {len(warnings)} warnings. Read '{_ALL}', next.", True)
    rows = [[fixed(number, 0), words(each.code), words(each.message)] for number, each in enumerate(warnings, 1)]
    return [Items("Warnings", kinds), pointer], [Section(_ALL, [Table("Warnings", ["No.", "Code", "Warning"], rows)])]
