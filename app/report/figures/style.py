"""What the figures share."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.core.display.printable import printable
from app.core.models import Mode
from app.core.units import Quantity, caller_units

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From Okabe and Ito's set, which colour-blind readers can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
INK, GREY, PALE = "#222222", "#777777", "#d9d9d9"
MODE_COLORS: dict[Mode, str] = {"center_lift": RED, "edge_lift": BLUE}
_LONGEST_NAME = 32


def to_figure_units(values: ArrayLike, quantity: Quantity) -> NDArray[np.float64]:
    """Convert US values to the figure's units."""
    return np.asarray(np.multiply(values, quantity.si_per_us if caller_units.get() == "si" else 1), float)


def shorten_name(name: str) -> str:
    """Put a user's name on one line that fits a figure."""
    line = " ".join(printable(name).split())
    return line if len(line) <= _LONGEST_NAME else line[: _LONGEST_NAME - 1] + "…"


def legend_beside(axes: "Axes", *entries: Any) -> None:
    """Put the legend to the right of the axes."""
    axes.legend(*entries, loc="upper left", bbox_to_anchor=(1.01, 1), borderaxespad=0)
