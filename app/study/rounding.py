"""The decimals that the methods support. A verdict, a page and a report round alike."""

from app.core.units import Quantity


def rounded(value: float, quantity: Quantity) -> str:
    """Write a US value in the caller's units, with its unit."""
    return quantity.show_rounded(value)
