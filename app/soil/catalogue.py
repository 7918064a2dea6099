"""The calculations that this package offers."""

from app.core.calculation import Calculation, Weight
from app.soil.charts.curves import ChartedRequest
from app.soil.heave.calculation import HEAVE
from app.soil.index_tests.classification import soil_classification
from app.soil.sogad.calculation import SwellRequest, effective_swell
from app.soil.suction import equilibrium_suction

# Light work takes about a tenth of a second at most.
_MOST_LIGHT_PROFILES, _MOST_LIGHT_LAYERS = 10, 400


def _weigh_look_up(request: ChartedRequest) -> Weight:
    """Handing it to a thread would cost twice the calculation, unless a firm's chart must be fetched."""
    return "light" if request.charts else "instant"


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
        weigh=_weigh_look_up,
    ),
    Calculation(
        "soil/equilibrium-suction",
        equilibrium_suction,
        "Suction, e_m and velocity for an index",
        {"thornthwaite_index": -16},
        weigh=_weigh_look_up,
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
