"""The calculations that this package offers."""

from app.core.calculation import Calculation
from app.site.parameters import soil_parameters

_CLAY = {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}

CALCULATIONS = [
    Calculation(
        "soil/parameters",
        soil_parameters,
        "Design parameters from a location and a boring",
        {"location": {"place": "San Antonio, TX"}, "layers": [{"thickness": 10, **_CLAY, "swell_percent": 2.5}]},
    ),
]
