"""The calculations that this package offers."""

from app.core.calculation import Calculation
from app.site.borings import BORINGS
from app.site.parameters import soil_parameters
from app.site.seasonal import seasonal_movement

_CLAY = {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}

CALCULATIONS = [
    Calculation(
        "soil/parameters",
        soil_parameters,
        "Design parameters from a location and a boring",
        {"location": {"place": "San Antonio, TX"}, "layers": [{"thickness": 10, **_CLAY, "swell_percent": 2.5}]},
        heavy_when=lambda request: request.ranges is not None,
    ),
    BORINGS,
    Calculation(
        "soil/seasonal-movement",
        seasonal_movement,
        "Movement beside barriers, trees and watered beds",
        {
            "layers": [{"thickness": 20, "suction_compression_index": 0.025, "diffusivity": 0.002}],
            "wet_suction_pf": 3.0,
            "dry_suction_pf": 4.2,
            "barrier": {"depth": 4},
            "trees": [{"distance": 6, "depth": 6, "suction_pf": 4.4}],
        },
        heavy=True,
    ),
]
