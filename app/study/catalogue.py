"""The calculations that this package offers."""

from app.core.calculation import Calculation
from app.study.calculation import study

_CLAY = {"liquid_limit": 66, "plastic_limit": 25, "percent_passing_200": 92, "percent_finer_2um": 48}
EXAMPLE = {
    "edition": "pti-2008",
    "project": {"name": "Lot 14, Cibolo Creek", "number": "26-104"},
    "site": {"location": {"place": "San Antonio, TX"}, "layers": [{"thickness": 10, **_CLAY}]},
    "design": {"slab": {"length": 60, "width": 40}, "loads": {"perimeter": 1040}, "allowable_bearing": 2500},
}


STUDY = Calculation("study", study, "The whole job, with one verdict", EXAMPLE, heavy=True)
CALCULATIONS = [STUDY]
