"""The views that are text: the schedules, the key and the notes. A letter is 1 high."""

import math
from collections.abc import Iterator
from itertools import accumulate

from app.report.foundation.marks import draw_dead_end, draw_live_end
from app.report.foundation.schedule import COLUMNS, Schedule
from app.report.foundation.view import LINE, DrawingView, Label
from app.report.layout import text_width
from app.report.notation import split_at_breaks

_ROW = 1.9
_NARROW = {"Cut length": "Cut\nlength", "Live ends": "Live\nends", "Elongation": "Elon-\ngation"}
_ROWS_IN_ONE_TABLE = 36


def draw_schedule(schedule: Schedule, most_rows: int | None = None, narrow: bool = False) -> list[DrawingView]:
    """Draw the tendon schedule, in several tables if it is long. A `narrow` one gives only the length to cut."""
    rows = [[_NARROW.get(heading, heading) if narrow else heading for heading in COLUMNS], *schedule.rows[:most_rows]]
    dropped = COLUMNS.index("Length") if narrow and schedule.has_strand else None
    kept = [at for at, column in enumerate(zip(*rows, strict=True)) if at != dropped and set(column[1:]) != {"–"}]
    headings, *rows = ([row[at] for at in kept] for row in rows)
    if not rows:
        return []
    each = math.ceil(len(rows) / math.ceil(len(rows) / _ROWS_IN_ONE_TABLE))
    views = [
        _draw_table("TENDON SCHEDULE" + (", CONTINUED" if start else ""), [headings, *rows[start : start + each]])
        for start in range(0, len(rows), each)
    ]
    if more := len(schedule.marks) - len(rows):
        left_out = f"{more} more marks are in the full schedule."
        views[-1].labels.append(Label("SCHEDULE", left_out, (0, views[-1].bounds[1] - 1.4)))
    _draw_key(views[0])
    return views


def draw_bar_schedule(rows: list[list[str]]) -> list[DrawingView]:
    """Draw the table of bars, if there are any."""
    wrapped = [["\n".join(wrap_text(text, 23)) for text in row] for row in rows]
    return [_draw_table("BAR SCHEDULE", [["Bars", "Where", "Basis"], *wrapped])] if rows else []


def _draw_table(title: str, rows: list[list[str]]) -> DrawingView:
    view, cells = DrawingView(), [[text.split("\n") for text in row] for row in rows]
    widths = (max(text_width(line) for cell in column for line in cell) + 0.9 for column in zip(*cells, strict=True))
    lefts = [0, *accumulate(widths)]
    tops = [0, *accumulate(-_ROW - 1.5 * (max(map(len, row)) - 1) for row in cells)]
    view.heading("SCHEDULE", title, (0, 1.6))
    for row, top in zip(cells, tops, strict=False):
        for cell, left, right in zip(row, lefts, lefts[1:], strict=False):
            places = (((left + right) / 2, top - _ROW / 2 - 1.5 * number) for number in range(len(cell)))
            view.labels += [Label("SCHEDULE", line, at, "center") for line, at in zip(cell, places, strict=True)]
    for top in tops:
        view.stroke("SCHEDULE", (0, top), (lefts[-1], top))
    for left in lefts:
        view.stroke("SCHEDULE", (left, 0), (left, tops[-1]))
    return view


def _draw_key(view: DrawingView) -> None:
    level = view.bounds[1] - 1.6
    view.stroke("SCHEDULE", (8.2, level), (13, level))
    draw_live_end(view, complex(8.2, level), 1, "SCHEDULE")
    draw_dead_end(view, complex(13, level), -1, "SCHEDULE")
    view.labels += [Label("SCHEDULE", "Live end", (0, level)), Label("SCHEDULE", "Dead end", (13.6, level))]
    key = ("S is in the slab, and B in a rib. 2×B1 is two", "tendons B1, in one rib or at joined arrows.")
    view.labels += [Label("SCHEDULE", text, (0, level - LINE * number)) for number, text in enumerate(key, 1)]


def draw_notes(title: str, notes: list[str], width: float) -> DrawingView:
    """Draw a numbered list, wrapped to a width in letter heights."""
    view, level = DrawingView(), -0.7
    view.heading("NOTES", title, (0, 1.6))
    for number, note in enumerate(notes, 1):
        view.labels.append(Label("NOTES", f"{number}.", (2.3, level), "right"))
        for line in wrap_text(note, width - 3):
            view.labels.append(Label("NOTES", line, (2.9, level)))
            level -= 1.6
        level -= 0.15
    return view


def wrap_text(text: str, width: float) -> Iterator[str]:
    """Break text into lines no wider than `width`, unless one word is."""
    line = ""
    for word in split_at_breaks(text):
        if line and text_width(f"{line} {word}") > width:
            yield line
            line = ""
        line = f"{line} {word}".lstrip()
    yield line
