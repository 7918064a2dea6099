"""Arranges the foundation plan on a report's pages, at a standard scale. Sizes are in letter heights."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product

import numpy as np

from app.core.display.formatting import format_count
from app.core.units import FEET, caller_units
from app.report.foundation.bars import schedule_bars
from app.report.foundation.details import draw_details
from app.report.foundation.notes import critical_warnings, write_notes
from app.report.foundation.plan_view import draw_plan
from app.report.foundation.schedule import schedule_tendons
from app.report.foundation.tables import draw_bar_schedule, draw_notes, draw_schedule
from app.report.foundation.view import DrawingView, Label
from app.report.slab_plan import SlabPlan

# A sheet, and the height of a capital letter in inches.
WIDTH, HEIGHT, LETTER = 116.0, 145.0, 0.0575
MOST_ROWS = 72
_HEAD, _GAP = 6.5, 2.5
# The least that marks and dimensions add to the slab's own size.
_LEAST_MARGIN = 10
# The plan is not drawn smaller than this just to keep everything on one sheet.
_SMALLEST_SHARED = 250
_ARCHITECTS = {24: '1/2"', 48: '1/4"', 64: '3/16"', 96: '1/8"', 128: '3/32"', 192: '1/16"'}


@dataclass(frozen=True)
class Scale:
    """One length on paper stands for `ratio` of them on the ground."""

    ratio: int

    def __str__(self) -> str:
        if caller_units.get() == "si":
            return f"1:{self.ratio}"
        return f"{_ARCHITECTS[self.ratio]} = 1'-0\"" if self.ratio in _ARCHITECTS else f"1\" = {self.ratio // 12}'"


def standard_scales() -> Iterator[Scale]:
    """Yield the scales that a drafter's rule has, from the largest down, without end."""
    if caller_units.get() == "si":
        yield from map(Scale, (25, 50, 75, 100, 125, 150, 200, 250, 300, 400))
        yield from (Scale(step * 10**power) for power in count(2) for step in (5, 10, 20, 25))
    else:
        yield from map(Scale, sorted([*_ARCHITECTS, 120]))
        yield from (Scale(12 * feet * 10**power) for power in count(1) for feet in (2, 3, 4, 5, 6, 10))


def arrange_sheets(plan: SlabPlan) -> tuple[Scale, list[list[DrawingView]]]:
    """Choose the plan's scale and lay out its sheets, with y down from 0. What the first cannot hold goes on others."""
    schedule, notes = schedule_tendons(plan), write_notes(plan)
    if critical := len(critical_warnings(plan)):
        notes.insert(
            0, f"READ THE REPORT'S {format_count(critical, 'critical warning').upper()} BEFORE USING THIS PLAN."
        )
    blocks = [
        draw_notes("NOTES", notes, WIDTH),
        *draw_schedule(schedule, MOST_ROWS, narrow=True),
        *(detail.placed(1, (0, 0)) for detail in draw_details(plan)),
        *draw_bar_schedule(schedule_bars(plan, schedule)),
    ]
    room, extent = np.array([WIDTH, HEIGHT - _HEAD]), np.ptp(plan.on_grid(plan.members.outline), axis=0)

    def loss(rest: list[DrawingView]) -> list[bool]:
        """A smaller scale is worth it to keep the notes, then the schedule, then all the rest, on the first sheet."""
        return [*(any(block is each for each in rest) for block in blocks[:2]), bool(rest)]

    best: tuple[Scale, list[DrawingView], list[DrawingView]] | None = None
    overflows = 0
    for scale in standard_scales():
        if best and (not best[2] or scale.ratio > _SMALLEST_SHARED):
            break
        letter = LETTER * scale.ratio / 12
        if (extent / letter + _LEAST_MARGIN > room).any():
            continue
        # Where two scales have failed, it is a crowd of marks that overflows, and only smaller lettering helps.
        lettering = 0.6 ** max(overflows - 1, 0) if best is None else 1.0
        drawn = draw_plan(plan, schedule, lettering * letter).placed(lettering, (0, -_HEAD))
        overflows += 1
        # Once the slab is a speck, a smaller scale cannot help.
        if (drawn.size <= room).all() or extent.max() / letter < _LEAST_MARGIN:
            placed, rest = _fill_sheet([drawn], blocks)
            if best is None or loss(rest) < loss(best[2]):
                best = scale, placed, rest
    assert best is not None
    scale, first, rest = best
    sheets = [first]
    while rest:
        more, rest = _fill_sheet([rest[0].placed(1, (0, -_HEAD))], rest[1:], notes_at_foot=False)
        sheets.append(more)
    for number, sheet in enumerate(sheets, 1):
        sheet.append(_draw_head(plan, scale if number == 1 else None, f"Sheet {number} of {len(sheets)}"))
    return scale, sheets


def _fill_sheet(
    placed: list[DrawingView], blocks: list[DrawingView], notes_at_foot: bool = True
) -> tuple[list[DrawingView], list[DrawingView]]:
    """Put each block in the highest place that is free. Returns the sheet's views, and the blocks that did not fit."""
    taken, rest = [view.bounds for view in placed], []
    for number, block in enumerate(blocks):
        (width, height), lefts = block.size, [0, *(right + _GAP for _, _, right, _ in taken)]
        tops = [height - HEIGHT] if notes_at_foot and number == 0 else [-_HEAD, *(low - _GAP for _, low, _, _ in taken)]
        for top, left in product(sorted(tops, reverse=True), sorted(lefts)):
            box = (left, top - height, left + width, top)
            if box[2] <= WIDTH and box[1] >= -HEIGHT - 1e-6 and not any(_are_close(box, other) for other in taken):
                placed.append(block.placed(1, (left, top)))
                taken.append(box)
                break
        else:
            rest.append(block)
    if notes_at_foot and all(top <= taken[0][1] for *_, top in taken[1:]):
        # With nothing beside it, the plan stands in the middle.
        placed[0] = placed[0].moved(1, ((WIDTH - taken[0][2]) / 2, 0))
    return placed, rest


def _are_close(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    gap = _GAP - 1e-6
    return all(one[axis] < other[axis + 2] + gap and other[axis] < one[axis + 2] + gap for axis in (0, 1))


def _draw_head(plan: SlabPlan, scale: Scale | None, sheet: str) -> DrawingView:
    """The bar stays true if the sheet is printed at another size."""
    view = DrawingView()
    view.heading("NOTES", plan.status, (0, -1))
    view.labels.append(Label("NOTES", sheet, (WIDTH, -1), "right"))
    if scale:
        view.labels.append(Label("NOTES", f"Scale {scale}", (0, -3.8)))
        units = caller_units.get()
        letter = FEET.expressed(LETTER * scale.ratio / 12, units)
        step = next(each * 10**power for power in count() for each in (1, 2, 5) if each * 10**power / letter > 3)
        left, wide = 22, step / letter
        for at in range(4):
            x0, x1 = left + at * wide, left + (at + 1) * wide
            view.stroke("SCALE", (x0, -3.5), (x1, -3.5), (x1, -4.1), (x0, -4.1), closed=True, filled=at % 2 == 0)
        view.labels.append(Label("NOTES", "0", (left - 0.5, -3.8), "right"))
        view.labels.append(Label("NOTES", f"{4 * step} {FEET.unit(units)}", (left + 4 * wide + 0.5, -3.8)))
    return view
