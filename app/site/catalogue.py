"""The calculations that this package offers."""

from app.core.calculation import Calculation, Weight
from app.site.borings import BORINGS
from app.site.methods.chain import soil_mound, ym_table
from app.site.methods.comparison import soil_comparison
from app.site.methods.seasonal import seasonal_movement
from app.site.parameters import SiteRequest, soil_parameters
from app.soil.mound import MoundRequest

_FINEST_LIGHT_STEP = 0.1  # ft
_CLAY = {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52}
_SLOWER = {"flow", "scenarios", "moisture_profile", "replacement"}
_SITE = {"location": {"place": "San Antonio, TX"}, "layers": [{"thickness": 10, **_CLAY, "swell_percent": 2.5}]}
_MOST_LIGHT_LAYERS = 40


def weigh_site(request: SiteRequest) -> Weight:
    """Say how much work a boring is, by its size and by what is asked of it."""
    searches_finely = request.replacement and "flow" in request.model_fields_set
    if request.ranges or request.has_features or searches_finely or len(request.layers) > _MOST_LIGHT_LAYERS:
        return "heavy"
    reads_the_database = request.charts or request.region is not None
    is_long = len(request.layers) > 10 or request.model_fields_set & _SLOWER
    return "light" if reads_the_database or is_long else "instant"


def _weigh_mound(request: MoundRequest) -> Weight:
    return "heavy" if request.flow.step < _FINEST_LIGHT_STEP else "light"


CALCULATIONS = [
    Calculation(
        "soil/mound",
        soil_mound,
        "Mound profile and y_m for one lift mode",
        {
            "mode": "center_lift",
            "mineral": "montmorillonite",
            "clay_percent": 60,
            "active_depth": 7,
            "suction_pf": 3.4,
            "velocity": 0.7,
            "e_m": 4,
        },
        weigh=_weigh_mound,
    ),
    Calculation(
        "soil/ym-table",
        ym_table,
        "A table of y_m, asked for in JSON",
        {"mode": "edge_lift", "mineral": "illite", "clay_percent": 50, "e_m": [2, 4, 6]},
    ),
    Calculation(
        "soil/parameters", soil_parameters, "Design parameters from a location and a boring", _SITE, weigh=weigh_site
    ),
    BORINGS,
    Calculation(
        "soil/comparison",
        soil_comparison,
        "Every soil method on one boring, side by side",
        _SITE,
        weigh=lambda request: "heavy" if weigh_site(request) == "heavy" else "light",
    ),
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
