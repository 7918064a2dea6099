"""Draws a figure with Matplotlib, in our own style. The settings of a program that calls us are left as they were."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from matplotlib.layout_engine import ConstrainedLayoutEngine

from app.core.units import Units, messages_in_units
from app.report.document import Figure
from app.report.figures.style import INK
from app.report.layout import FIGURE_WIDTH

DOTS_PER_INCH = 170
_NOTE_CHARACTERS = 132

_STYLE: dict[Any, Any] = {
    # Otherwise a name with dollar signs would be set as a formula.
    "text.parse_math": False,
    # Unhinted, text is as wide in either format.
    "text.hinting": "none",
    "svg.fonttype": "none",
    "svg.hashsalt": "claymound",
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 10),
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 7.5,
}
# Matplotlib's settings belong to the whole process, so one thread draws at a time.
_DRAWING = threading.RLock()


@contextmanager
def _own_style() -> Iterator[None]:
    with _DRAWING, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        # An SVG keeps such a character as text, and a PNG shows a box in its place.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


class _Canvas(Canvas):
    def _repr_png_(self) -> bytes:
        """A notebook shows this, even where pyplot was never imported."""
        return _save_image(self, "png", {})


def draw_canvas(figure: Figure, units: Units, titled: bool = True) -> Canvas:
    """Draw a figure as a Matplotlib figure. A document leaves the title off, and sets it as its own caption."""
    with _own_style():
        height = figure.height + (0.25 if titled else 0)
        canvas = _Canvas(figsize=(figure.true_width or FIGURE_WIDTH, height), dpi=DOTS_PER_INCH)
        canvas.set_layout_engine("none" if figure.true_width else "compressed")
        FigureCanvasAgg(canvas)
        with messages_in_units(units):
            figure.draw(canvas)
        top, foot = ({"y": 1 - 0.05 / height}, {"y": 0.02 / height}) if figure.true_width else ({}, {})
        if titled:
            canvas.suptitle(figure.title, x=0.01, **top, ha="left", fontsize=9.5, fontweight="bold", color=INK)
        canvas.supxlabel(
            textwrap.fill(figure.note, _NOTE_CHARACTERS), x=0.01, **foot, ha="left", fontsize=6.5, color="#555555"
        )
        if not figure.true_width:
            # Left to `savefig`, the layout costs a whole extra drawing.
            ConstrainedLayoutEngine(compress=True).execute(canvas)
        canvas.set_layout_engine("none")
    return canvas


def render_figure(figure: Figure, units: Units, format: Literal["svg", "png"], titled: bool = False) -> bytes:
    """Draw a figure, and return the bytes of its file."""
    metadata = {"Title": figure.title} | ({"Date": None} if format == "svg" else {})
    return _save_image(draw_canvas(figure, units, titled), format, metadata)


def _save_image(canvas: Canvas, format: str, metadata: dict[str, Any]) -> bytes:
    content = io.BytesIO()
    with _own_style():
        canvas.savefig(content, format=format, metadata=metadata)
    return content.getvalue()
