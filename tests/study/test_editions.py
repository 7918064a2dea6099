"""One job is worked out by one edition."""

import pytest

from app.calculations import CALCULATIONS
from tests.study.jobs import FAT, HOUSE, site, studied

NEWEST = "pti-2008"
SITE = site(FAT, FAT, FAT)


def designed(**fields):
    return CALCULATIONS["slab/design"].answer(HOUSE | fields)


def test_a_design_with_no_method_takes_its_soils_edition():
    soil = CALCULATIONS["soil/parameters"].answer(SITE | {"edition": NEWEST}).model_dump(mode="json")
    named = designed(method=NEWEST, site=SITE)
    for answer in (designed(site=SITE | {"edition": NEWEST}), designed(soil=soil)):
        assert (answer.edition, answer.method, answer.checks) == (NEWEST, NEWEST, named.checks)
        assert "edition_mismatch" not in {each.code for each in answer.warnings}


def test_a_method_that_is_named_wins_and_the_mixture_is_warned_of():
    answer = designed(method="pti-1996", site=SITE | {"edition": NEWEST})
    assert (answer.method, answer.site.edition) == ("pti-1996", NEWEST)
    assert "edition_mismatch" in {each.code for each in answer.warnings}


@pytest.mark.parametrize(
    "body",
    [
        {"edition": NEWEST, "design": HOUSE | {"site": SITE}},
        {"design": HOUSE | {"site": SITE | {"edition": NEWEST}}},
        {"site": SITE | {"edition": NEWEST}, "design": HOUSE},
    ],
)
def test_an_edition_named_anywhere_in_a_study_holds_for_soil_and_slab(body):
    answer = studied(**body)
    assert (answer.edition, answer.site.edition, answer.design.method) == (NEWEST,) * 3
