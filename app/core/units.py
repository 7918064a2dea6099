"""Quantities and their units.

In Python every value is in US units, those of the sources. In JSON it is in the `units` of its document.
A field declares its quantity, and `Measure` converts it on the way in and on the way out:

    thickness: Annotated[float, FEET("Thickness of the layer.", 0.01, 200)]
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from app.core.display.formatting import count_figures, format_number, round_to_figures

Units = Literal["us", "si"]

# The units of the JSON being read or written; "us" at all other times, so that models built in Python stay as given.
wire_units: ContextVar[Units] = ContextVar("wire_units", default="us")
# The units that the caller reads messages, steps and checks in.
caller_units: ContextVar[Units] = ContextVar("caller_units", default="us")


@contextmanager
def messages_in_units(units: Units) -> Iterator[None]:
    """Have messages, steps and checks written in these units while the block runs."""
    token = caller_units.set(units)
    try:
        yield
    finally:
        caller_units.reset(token)


@dataclass(frozen=True)
class Quantity:
    us: str
    si: str
    si_per_us: float = 1.0
    us_at_si_zero: float = 0.0

    def __call__(self, description: str = "", low: float | None = None, high: float | None = None) -> "Measure":
        """Declare a field of this quantity. The bounds are inclusive, in US units."""
        return Measure(self, description, low, high)

    @property
    def converts(self) -> bool:
        return self.us != self.si

    def unit(self, units: Units) -> str:
        return self.si if units == "si" else self.us

    def to_si(self, value: float) -> float:
        # The last digits are conversion noise: without them, 2 m sent in comes back as 2 m.
        return float(f"{(value - self.us_at_si_zero) * self.si_per_us:.14g}")

    def from_si(self, value: float) -> float:
        # 1.524 m must be exactly 5 ft, since equations change form at such round values.
        exact = value / self.si_per_us + self.us_at_si_zero
        rounded = float(f"{exact:.9g}")
        return rounded if math.isclose(exact, rounded, rel_tol=1e-13) else exact

    def expressed(self, value: float, units: Units) -> float:
        """A US value in the given units."""
        return self.to_si(value) if units == "si" and self.converts else value

    def show(self, value: float, digits: int = 4) -> str:
        """Write a US value in the caller's units, to at most `digits` significant figures, with its unit."""
        units = caller_units.get()
        return f"{format_number(self.expressed(value, units), digits)} {self.unit(units)}".rstrip()

    def figures_if_converted(self, value: float) -> int | None:
        """Return the figures to print of a round US value in SI, so that 12 in is 305 mm and 58 ft is 17.68 m.

        None where the value is as round in the caller's units, as one that was typed in them is.
        """
        shown, own = self.expressed(value, caller_units.get()), count_figures(value)
        if own >= count_figures(shown) or own > 9:
            return None
        return max(3, len(f"{abs(shown):.0f}") + (2 if self == FEET else 0))

    def show_rounded(self, value: float) -> str:
        """Write a computed US value in the caller's units, with the decimals that the methods support and its unit."""
        units = caller_units.get()
        text = format_number(self.expressed(value, units), 3, decimals=self.supported_decimals(value))
        return f"{text} {self.unit(units)}".rstrip()

    def exceeds_as_shown(self, value: float, other: float) -> bool:
        """Return whether one US value is greater than another once both are rounded as `show_rounded` rounds them."""
        return value > other and self._round_as_shown(value) > self._round_as_shown(other)

    def _round_as_shown(self, value: float) -> float:
        shown, decimals = self.expressed(value, caller_units.get()), self.supported_decimals(value)
        return round_to_figures(shown, 3) if decimals is None else round(shown, decimals)

    def supported_decimals(self, value: float) -> int | None:
        """Return the decimals to print of a computed US value; None for a quantity that takes three figures."""
        units = caller_units.get()
        if self == FEET and 0 < abs(self.expressed(value, units)) < 1:
            return 2
        return _DECIMALS[self][units == "si"] if self in _DECIMALS else None


def same_in_both(unit: str) -> Quantity:
    """Declare a quantity whose unit is the same in both systems."""
    return Quantity(unit, unit)


_M_PER_FT = 0.3048
_MM_PER_IN = 25.4
_KN_PER_LB = 4.4482216152605e-3

FEET = Quantity("ft", "m", _M_PER_FT)
MILES = Quantity("mi", "km", 1.609344)
INCHES = Quantity("in", "mm", _MM_PER_IN)
SQUARE_FEET = Quantity("ft²", "m²", _M_PER_FT**2)
SQUARE_INCHES = Quantity("in²", "mm²", _MM_PER_IN**2)
INCHES_CUBED = Quantity("in³", "mm³", _MM_PER_IN**3)
INCHES_TO_FOURTH = Quantity("in⁴", "mm⁴", _MM_PER_IN**4)
CUBIC_YARDS = Quantity("yd³", "m³", (3 * _M_PER_FT) ** 3)
INCHES_PER_MONTH = Quantity("in/month", "mm/month", _MM_PER_IN)
FAHRENHEIT = Quantity("°F", "°C", 5 / 9, 32.0)
FAHRENHEIT_DEGREES = Quantity("°F", "°C", 5 / 9)  # a change of temperature
POUNDS = Quantity("lb", "kN", _KN_PER_LB)
PLF = Quantity("lb/ft", "kN/m", _KN_PER_LB / _M_PER_FT)
PSF = Quantity("psf", "kPa", _KN_PER_LB / _M_PER_FT**2)
PSI = Quantity("psi", "MPa", 1000 * _KN_PER_LB / _MM_PER_IN**2)
PCF = Quantity("pcf", "kN/m³", _KN_PER_LB / _M_PER_FT**3)
PCI = Quantity("pci", "MN/m³", 1e6 * _KN_PER_LB / _MM_PER_IN**3)
KIP_FEET = Quantity("kip·ft", "kN·m", 1000 * _KN_PER_LB * _M_PER_FT)
KIP_FEET_PER_FOOT = Quantity("kip·ft/ft", "kN·m/m", 1000 * _KN_PER_LB)
KIPS_PER_FOOT = Quantity("kip/ft", "kN/m", 1000 * _KN_PER_LB / _M_PER_FT)
PF = same_in_both("pF")
PERCENT = same_in_both("%")
MEQ_PER_100G = same_in_both("meq/100 g")
DEGREES = same_in_both("°")
NUMBER = same_in_both("")

# In US and in SI units. A verdict, the page and a report round alike.
_DECIMALS = {
    FEET: (1, 2),
    INCHES: (2, 1),
    INCHES_PER_MONTH: (2, 1),
    PF: (2, 2),
    FAHRENHEIT: (1, 1),
    MILES: (0, 0),
    DEGREES: (4, 4),
}


def _each(convert: Callable[[float], float], value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return type(value)(_each(convert, item) for item in value)
    return None if value is None else convert(value)


def _refuse_bool(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("Must be a number, not true or false.")
    return value


@dataclass(frozen=True)
class Measure:
    """Annotates a number, an optional number, or lists of numbers to any depth."""

    quantity: Quantity
    description: str
    low: float | None
    high: float | None

    def _read(self, sent: Any) -> Any:
        return _each(self.quantity.from_si, sent) if wire_units.get() == "si" else sent

    def _read_within_bounds(self, sent: Any) -> Any:
        if not isinstance(sent, (float, int)):
            return _each(self._read_within_bounds, sent)
        quantity = self.quantity
        value = quantity.from_si(sent) if wire_units.get() == "si" and quantity.converts else sent
        if (self.low is not None and value < self.low) or (self.high is not None and value > self.high):
            unit = quantity.unit(wire_units.get())
            raise ValueError(f"Must be {self._range()}; got {sent:g} {unit}".rstrip() + ".")
        return value

    def _write(self, value: Any) -> Any:
        return _each(self.quantity.to_si, value) if wire_units.get() == "si" else value

    def _range(self) -> str:
        limits = (("at least", self.low), ("at most", self.high))
        return " and ".join(f"{word} {self.quantity.show(limit, 6)}" for word, limit in limits if limit is not None)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        plain = handler(source)
        bounded = self.low is not None or self.high is not None
        if not (bounded or self.quantity.converts):
            return plain
        write = core_schema.plain_serializer_function_ser_schema(self._write, return_schema=plain)
        return core_schema.no_info_after_validator_function(
            self._read_within_bounds if bounded else self._read,
            core_schema.no_info_before_validator_function(_refuse_bool, plain) if bounded else plain,
            serialization=write if self.quantity.converts else None,
        )

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        described = dict(handler(schema))
        quantity, sentences = self.quantity, [self.description]
        if quantity.us:
            described["x-unit"] = {"us": quantity.us, "si": quantity.si}
            both = f"{quantity.us} (us), {quantity.si} (si)"
            sentences.append(f"Unit: {both if quantity.converts else quantity.us}.")
        if limits := self._range():
            sentences.append(f"Must be {limits}.")
        described["description"] = " ".join(sentences).strip()
        self._describe_bounds(described)
        return described

    def _describe_bounds(self, schema: dict[str, Any]) -> None:
        """One schema serves both systems, so it carries the looser of each pair of bounds."""
        for inner in (*schema.get("anyOf", ()), *schema.get("prefixItems", ()), schema.get("items")):
            if inner:
                self._describe_bounds(inner)
        if schema.get("type") in ("number", "integer"):
            for key, limit, looser in (("minimum", self.low, min), ("maximum", self.high, max)):
                if limit is not None:
                    schema[key] = looser(limit, self.quantity.expressed(limit, "si"))


# For the signatures of equations, and for the items of lists and tuples.
Feet = Annotated[float, FEET()]
Inches = Annotated[float, INCHES()]
Pounds = Annotated[float, POUNDS()]
Plf = Annotated[float, PLF()]
Psf = Annotated[float, PSF()]
Psi = Annotated[float, PSI()]
Pci = Annotated[float, PCI()]
Percent = Annotated[float, PERCENT()]
