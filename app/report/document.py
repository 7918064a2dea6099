"""The one model that PDF, DOCX, XLSX and the terminal are written from. It holds text and numbers, never markup."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from app.core.display.printable import Printable
from app.core.display.tables import Table as Table
from app.core.units import Units
from app.report.logo import Logo

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass
class Paragraph(Printable):
    text: str
    strong: bool = False


@dataclass
class Banner(Printable):
    """The verdict."""

    headline: str
    text: str
    tone: Literal["good", "doubtful", "bad", "plain"]

    @property
    def color(self) -> str:
        """The colour of its tone, as RRGGBB."""
        return {"good": "1E6B3A", "doubtful": "8A5A00", "bad": "A4262C", "plain": "1D3A4F"}[self.tone]


@dataclass
class Items(Printable):
    """A numbered list."""

    caption: str
    items: list[str]
    grave: bool = False
    # On the same page as the block that follows it.
    with_next: bool = False


@dataclass
class Figure(Printable):
    """`note` gives its source and basis, and is drawn on it. `height` is in inches."""

    title: str
    note: str
    height: float
    draw: Callable[["Canvas"], None]
    # In inches, of a drawing to scale, which places its own axes and is never stretched to the page.
    true_width: float | None = None


@dataclass
class Form:
    """Empty boxes to fill in by hand: each label, and its box's height in lines. The last is for the seal."""

    boxes: dict[str, int]
    caption: str = ""


Block = Paragraph | Banner | Items | Table | Figure | Form


@dataclass
class Section(Printable):
    title: str
    blocks: list[Block]
    new_page: bool = False
    # The working is gathered in an appendix.
    is_working: bool = False


@dataclass
class Report(Printable):
    """`summary` comes first. A contents page leads the `sections`, where there are any."""

    title: str
    project: str
    firm: str
    logo: Logo | None
    units: Units
    summary: list[Block]
    sections: list[Section]
    most_pages: int | None = None
    # What a writer could not show, for whoever asked for the report.
    remarks: list[str] = field(default_factory=list)
