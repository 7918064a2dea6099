"""Lengths as a drawing writes them: feet and inches with fractions, or millimetres."""

import math
from fractions import Fraction

from app.core.units import INCHES, caller_units


def write_size(inches: float) -> str:
    """Write a size to the nearest eighth of an inch, or millimetre."""
    if caller_units.get() == "si":
        return f"{INCHES.to_si(inches):.0f}"
    whole, eighths = divmod(round(8 * inches), 8)
    if not eighths:
        return f'{whole}"'
    return f'{whole} {Fraction(eighths, 8)}"' if whole else f'{Fraction(eighths, 8)}"'


def write_length(feet: float) -> str:
    """Write a length in feet and inches, or millimetres."""
    if caller_units.get() == "si":
        return write_size(12 * feet)
    whole, eighths = divmod(round(96 * feet), 96)
    return f"{whole}'-{'0 ' if 0 < eighths < 8 else ''}{write_size(eighths / 8)}"


def round_to_tape(feet: float, fine: bool = False) -> float:
    """Round a length to half an inch or 5 mm; or, if `fine`, as finely as it is written."""
    millimetres, inches = (1, 1 / 8) if fine else (5, 1 / 2)
    step = (INCHES.from_si(millimetres) if caller_units.get() == "si" else inches) / 12
    return step * round(feet / step)


def round_up_for_cutting(feet: float) -> float:
    """Round a length of strand up to a whole inch or 10 mm."""
    step = (INCHES.from_si(10) if caller_units.get() == "si" else 1) / 12
    return step * math.ceil(feet / step - 1e-6)
