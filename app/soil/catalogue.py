"""The calculations that this package offers."""

from app.core.calculation import Calculation, Weight
from app.soil.charts.by_index import equilibrium_suction
from app.soil.heave.calculation import HEAVE
from app.soil.index_tests.classification import soil_classification
from app.soil.mound import MoundRequest, soil_mound
from app.soil.sogad.calculation import SwellRequest, effective_swell
from app.soil.soilsuk.ym_table import ym_table

# Light work takes about a tenth of a second at most.
_MOST_LIGHT_PROFILES, _MOST_LIGHT_LAYERS = 10, 400
_FINEST_LIGHT_STEP = 0.1  # ft


def _weigh_mound(request: MoundRequest) -> Weight:
    return "heavy" if request.flow.step < _FINEST_LIGHT_STEP else "light"


def _weigh_swell(request: SwellRequest) -> Weight:
    profiles = request.profiles or []
    layers = sum(len(profile.layers) for profile in profiles)
    return "heavy" if len(profiles) > _MOST_LIGHT_PROFILES or layers > _MOST_LIGHT_LAYERS else "light"


CALCULATIONS = [
    Calculation(
        "soil/classification",
        soil_classification,
        "Clay mineral and γ_h of a sample",
        {"liquid_limit": 68, "plastic_limit": 26, "percent_passing_200": 92, "percent_finer_2um": 52},
    ),
    Calculation(
        "soil/equilibrium-suction",
        equilibrium_suction,
        "Suction, e_m and velocity for an index",
        {"thornthwaite_index": -16},
    ),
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
        "soil/effective-swell",
        effective_swell,
        "SOGAD effective swell and shrink",
        {"layers": [{"thickness": 8, "swell_percent": 3.5}, {"thickness": 12, "swell_percent": 1.2}]},
        weigh=_weigh_swell,
    ),
    HEAVE,
]
