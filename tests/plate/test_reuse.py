"""A model that is kept from one analysis for the next."""

import pytest

from app.core.calculation import run
from app.core.working import Working
from app.plate.analysis import slab_analysis
from app.plate.model.reuse import find_model, reusing_models
from app.plate.request import AnalysisRequest
from tests.plate.cases import HOUSE

MILD = {"center_lift": {"e_m": 4, "y_m": 0.3}, "edge_lift": {"e_m": 2.5, "y_m": 0.1}}


def request(**changes):
    return AnalysisRequest.model_validate({name: each for name, each in (HOUSE | changes).items() if each})


def plate(**changes):
    return find_model(request(**changes), Working()).plate


def test_only_a_change_of_soil_keeps_the_model_and_only_the_last_two_are_kept():
    with reusing_models():
        first = plate()
        assert plate(subgrade_modulus=31) is not first
        assert plate(soil=MILD) is first
        assert plate(slab=HOUSE["slab"] | {"thickness": 6}) is not first
        assert (last := plate()) is not first
    assert plate() is not last


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"mesh_size": 1},
        {"procedure": "enhanced-pti"},
        {"soil_model": "half_space", "subgrade_modulus": None, "soil_regions": None, "mesh_size": 3},
    ],
)
def test_a_kept_model_gives_the_answer_of_a_new_one(changes):
    with reusing_models():
        run(slab_analysis, request(**changes), True)
        again = run(slab_analysis, request(**changes, soil=MILD), True)
    assert again.model_dump() == run(slab_analysis, request(**changes, soil=MILD), True).model_dump()
