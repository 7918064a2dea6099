"""The units of the slab's equations, for their signatures."""

from typing import Annotated

from app.core import units
from app.core.units import FEET, INCHES, POUNDS, Quantity

STIFFNESS = Quantity("lb·in²", "kN·m²", POUNDS.si_per_us * (INCHES.si_per_us / 1000) ** 2)
PER_FOOT = Quantity("per ft", "per m", 1 / FEET.si_per_us)

Area = Annotated[float, units.SQUARE_INCHES()]
Inertia = Annotated[float, units.INCHES_TO_FOURTH()]
Modulus = Annotated[float, units.INCHES_CUBED()]
Moment = Annotated[float, units.KIP_FEET_PER_FOOT()]
Pcf = Annotated[float, units.PCF()]
PerFoot = Annotated[float, PER_FOOT()]
PlanArea = Annotated[float, units.SQUARE_FEET()]
Shear = Annotated[float, units.KIPS_PER_FOOT()]
Stiffness = Annotated[float, STIFFNESS()]
