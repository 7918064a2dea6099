"""The calculations that this package offers."""

from app.core.calculation import Calculation, Weight
from app.floor.calculation import floor_design
from app.floor.request import FloorRequest

# The axle and the rack of ACI 360R-06 A1.2 and A1.3, on one floor.
_WAREHOUSE = {
    "subgrade_modulus": 150,
    "safety_factor": 1.7,
    "axle": {"load": 22_400, "wheel_spacing": 40, "contact_area": 25},
    "posts": {"load": 15_500, "contact_area": 36, "short_spacing": 40, "long_spacing": 100},
    "storage": {"load": 1200},
    "joints": {"spacing": 15, "load_transfer": 0.25, "doweled": True},
}


def _weigh_request(request: FloorRequest) -> Weight:
    return "heavy" if request.has_groups else "light"


CALCULATIONS = [
    Calculation("slab/floor", floor_design, "An industrial floor on stable ground", _WAREHOUSE, weigh=_weigh_request),
]
