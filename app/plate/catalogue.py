"""The calculations that this package offers."""

from app.core.calculation import Calculation
from app.plate.analysis import slab_analysis

CALCULATIONS = [
    Calculation(
        "slab/analysis",
        slab_analysis,
        "Analyse the slab as it is drawn, by finite elements",
        {
            "procedure": "enhanced-pti",
            "soil": {"center_lift": {"e_m": 4, "y_m": 4}},
            "subgrade_modulus": 74,
            "slab": {"outline": [[0, 0], [48, 0], [48, 24], [0, 24]], "thickness": 12, "unit_weight": 105},
            "loads": {"perimeter": 1000, "live": 0},
        },
        heavy=True,
    ),
]
