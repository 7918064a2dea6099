"""The one place where a number becomes text. `Quantity.show` adds the unit, and converts first."""

import math

# Outside this range, a number with its zeros kept is easier to read with an exponent.
_PLAIN_FROM, _PLAIN_BELOW = 1e-4, 1e9


def format_number(value: float, figures: int = 4, *, decimals: int | None = None, keep_zeros: bool = False) -> str:
    """Write a number with thousands separators, and never as "-0".

    It is rounded to `figures` significant figures, or to `decimals` places where those are given. Zeros after the last
    figure are dropped unless `keep_zeros` is set: 2.5 is "2.5", "2.500" with zeros kept, and "2.50" to two decimals.
    """
    if decimals is not None:
        return f"{value:z,.{decimals}f}"
    rounded = round_to_figures(value, figures)
    if not keep_zeros or rounded == 0:
        return f"{rounded:z,.12g}"
    if not _PLAIN_FROM <= abs(rounded) < _PLAIN_BELOW:
        return f"{value:.{figures - 1}e}"
    return f"{rounded:,.{max(figures - 1 - math.floor(math.log10(abs(rounded))), 0)}f}"


def format_count(count: int, noun: str) -> str:
    """Write a count with its noun, as in "1 boring" or "1,200 borings"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def round_to_figures(value: float, figures: int) -> float:
    """Round a number to so many significant figures."""
    return float(f"{value:.{figures}g}")


def count_figures(value: float) -> int:
    """Count a number's significant figures, up to twelve: 3 for 0.0125 and for 12,500."""
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))
