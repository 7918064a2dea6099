"""The calculations that this package offers. Slab design is listed by the plate, which can verify it."""

from app.core.calculation import Calculation, Weight
from app.site.catalogue import weigh_site
from app.slab.comparison import slab_comparison
from app.slab.job import list_fields_to_size
from app.slab.request import EquationsRequest

# ACI 360R-06 A4.1.
APARTMENT = {
    "method": "pti-1996",
    "soil": {"center_lift": {"e_m": 4.0, "y_m": 0.384}, "edge_lift": {"e_m": 5.0, "y_m": 0.338}},
    "slab": {
        "length": 120,
        "width": 58,
        "thickness": 4,
        "rib_width": 12,
        "rib_depth": 26,
        "ribs_long": 5,
        "ribs_short": 9,
        "tendons_long": 19,
        "tendons_short": 27,
        "concrete_strength": 3000,
    },
    "loads": {"perimeter": 2280, "live": 40},
    "allowable_bearing": 3400,
    "superstructure": "stucco",
}


def weigh_design(request: EquationsRequest) -> Weight:
    """Return whether a design is light work, or heavy because it searches."""
    slab, site = request.slab, request.site
    sizes = list_fields_to_size(slab) or request.size_rib_tendons or not (slab.ribbed or slab.form)
    searches = sizes or slab.outline or (site and weigh_site(site) == "heavy")
    return "heavy" if searches else "light"


CALCULATIONS = [
    Calculation(
        "slab/comparison",
        slab_comparison,
        "One slab by every design method",
        {**APARTMENT, "older_methods": {"support_index": {"brab": 0.8}}},
        heavy=True,
    ),
]
