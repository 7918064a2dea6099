"""The calculations that this package offers."""

from app.core.calculation import Calculation, Weight
from app.plate.analysis import slab_analysis
from app.plate.rib_strip.calculation import rib_strip
from app.plate.verification.calculation import slab_design
from app.plate.verification.request import DesignRequest
from app.slab.catalogue import APARTMENT, weigh_design


def _design_weight(request: DesignRequest) -> Weight:
    return "heavy" if request.verify_by_plate else weigh_design(request)


CALCULATIONS = [
    Calculation(
        "slab/design",
        slab_design,
        "Check or size a post-tensioned slab",
        APARTMENT,
        heavy=True,
        weigh=_design_weight,
    ),
    Calculation(
        "slab/analysis",
        slab_analysis,
        "Analyse the slab as it is drawn, by finite elements",
        {
            "edition": "pti-1996",
            "procedure": "enhanced-pti",
            "soil": {"center_lift": {"e_m": 4, "y_m": 4}},
            "subgrade_modulus": 74,
            "slab": {"outline": [[0, 0], [48, 0], [48, 24], [0, 24]], "thickness": 12, "unit_weight": 105},
            "loads": {"perimeter": 1000, "live": 0},
        },
        heavy=True,
    ),
    Calculation(
        "slab/rib-strip",
        rib_strip,
        "Load one prestressed rib on the mound past cracking",
        {
            "soil": {"center_lift": {"e_m": 4, "y_m": 2}},
            "slab": {
                "length": 60,
                "width": 40,
                "thickness": 4,
                "rib_width": 10,
                "rib_depth": 24,
                "ribs_long": 4,
                "ribs_short": 5,
                "tendons_long": 9,
                "tendons_short": 13,
            },
            "loads": {"perimeter": 1000},
        },
        heavy=True,
    ),
]
