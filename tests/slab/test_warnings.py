"""Warnings that no other test raises: each comes with its cause, and goes without it."""

import pytest

from tests.slab.cases import BUILT, HOUSE, codes, design, with_slab

QUIET = with_slab(HOUSE, **BUILT, transfer_strength=2500)
FLAT = {"length": 48, "width": 30, "form": "uniform", "thickness": 12, "tendons_long": 20, "tendons_short": 32}


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("live_load_unchecked", {"loads": {"perimeter": 1040, "live": 100}}),
        ("outside_fitted_range", {"loads": {"perimeter": 1600}}),
        ("section_cracks", {"soil": HOUSE["soil"] | {"edge_lift": {"e_m": 6, "y_m": 1.1}}}),
        ("transfer_strength_assumed", {"slab": HOUSE["slab"] | BUILT}),
        ("uniform_by_conversion", {"slab": FLAT}),
    ],
)
def test_a_warning_follows_its_cause(code, cause):
    assert code in codes(design(QUIET | cause)) - codes(design(QUIET))


def test_the_strength_at_stressing_is_rounded_up_as_on_the_plan():
    answer = design(HOUSE | {"slab": HOUSE["slab"] | BUILT})
    [warning] = [each for each in answer.warnings if each.code == "transfer_strength_assumed"]
    said = int(warning.finding.split()[-2].replace(",", ""))
    assert said % 50 == 0 and 0 <= said - answer.stressing.least_transfer_strength < 50
