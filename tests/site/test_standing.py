"""A critical warning means that this job's design could be wrong, and its own advice settles it."""

import random
from itertools import pairwise

import pytest

from tests.site.sites import FAT, LEAN, SAND, criticals, deep, on_site, parameters, severity
from tests.site.test_cities import CITIES, CLAY

SEEDS = range(60)
SOILS = {"CH": (55, 80, 24), "CL": (34, 49, 18)}


def site(layers, **more):
    return on_site(layers, **{"edition": "pti-2008", "suction_case": "post_equilibrium"} | more).answer


def draw_boring(seed):
    """A logged boring of 20 ft, in which every clay has its limits and most have a swell test."""
    draw = random.Random(seed)
    depths = [0, *sorted(draw.sample(range(1, 13), draw.randint(0, 3))), 20]
    layers = []
    for top, bottom in pairwise(depths):
        if (symbol := draw.choice(["CH", "CH", "CL", "SP"])) == "SP":
            layers.append({"thickness": bottom - top, "uscs": symbol, "non_plastic": True})
            continue
        least, most, plastic = SOILS[symbol]
        limits = {"liquid_limit": draw.randint(least, most), "plastic_limit": plastic, "percent_passing_200": 90}
        swell = draw.uniform(0, 3.5 if symbol == "CH" else 0.9) if draw.random() < 0.8 else None
        layers.append({"thickness": bottom - top, "uscs": symbol, "swell_percent": swell, **limits})
    return layers


@pytest.mark.parametrize("city", CITIES)
def test_a_fully_tested_ordinary_site_has_nothing_critical_once_its_suction_case_is_chosen(city):
    layers, place = [deep(CLAY, 5, swell_percent=swell) for swell in (1.5, 1.2, 0.8, 0.5)], {"location": city}
    first = parameters(*layers, edition="pti-2008", thornthwaite_index=None, **place)
    assert criticals(first) <= {"suction_case_uncertain"}
    for case in ("post_equilibrium", "post_construction"):
        assert criticals(site(layers, thornthwaite_index=None, suction_case=case, **place)) == set()


def test_cutting_a_boring_short_in_its_last_layer_never_clears_it():
    doubted = 0
    for layers in map(draw_boring, SEEDS):
        if criticals(site(layers)):
            doubted += 1
            for share in (0.05, 0.4, 0.8):
                assert criticals(site([*layers[:-1], deep(layers[-1], share * layers[-1]["thickness"])])), layers
    assert doubted >= 10


def test_removing_a_kind_of_test_never_clears_a_site():
    """A fat clay's limits and the swell tests are removed together or apart. The log stays."""
    doubted = 0
    for layers in map(draw_boring, SEEDS):
        if not criticals(site(layers)) or all(each["uscs"] != "CL" for each in layers):
            continue
        doubted += 1
        no_swell = [each | {"swell_percent": None} for each in layers]
        no_limits = {"liquid_limit": None, "plastic_limit": None}
        assert criticals(site(no_swell)), layers
        for tested in (layers, no_swell):
            assert criticals(site([each | no_limits if each["uscs"] == "CH" else each for each in tested])), layers
    assert doubted >= 5


@pytest.mark.parametrize("edition", [pytest.param("pti-1996", marks=pytest.mark.slow), "pti-2008"])
def test_designing_on_the_advised_fill_meets_both_targets(edition):
    filled = 0
    for seed in SEEDS[:30]:
        layers = {"A": draw_boring(seed), "B": draw_boring(seed + 1000)}
        options = {"edition": edition, "thornthwaite_index": -20, "heave_limit": 3}
        advised = site(layers, replacement={"target_y_m": 0.75}, **options).replacement
        if advised.depth:
            filled += 1
            built = site(layers, fill=advised.depth, **options)
            assert max(built.center_lift.y_m, built.edge_lift.y_m) <= 0.75
            assert (built.heave, built.edge_lift.y_m) == (advised.heave, pytest.approx(advised.edge_lift.y_m))
            assert not criticals(built) & {"deep_heave", "heave_below_boring"}
    assert filled >= 20


SWELLS = FAT | {"swell_percent": 2.2}
PEAT = {"thickness": 3, "uscs": "PT"}
CLAYSTONE = {"thickness": 20, "description": "Weathered claystone"}
LIMITS = {"liquid_limit": 55, "plastic_limit": 22}


@pytest.mark.parametrize(
    ("code", "layers", "options", "advice"),
    [
        ("deep_expansive_clay", [FAT], {}, {"layers": [FAT | {"swell_percent": 1}]}),
        ("deep_expansive_clay", [FAT], {}, {"potential_vertical_rise": 2}),
        ("deep_heave", [deep(SWELLS, 20)], {}, {"fill": 3.5}),
        ("heave_below_boring", [SWELLS], {}, {"layers": [SWELLS, deep(FAT, 5, swell_percent=0.5)]}),
        ("heave_below_boring", [SWELLS], {}, {"potential_vertical_rise": 4}),
        ("borings_too_short", [deep(LEAN, 5)], {}, {"layers": [LEAN]}),
        (
            "borings_too_short",
            [deep(LEAN, 5)],
            {},
            {"layers": [deep(LEAN, 5), {"thickness": 1, "description": "granite"}]},
        ),
        ("borings_too_short", [deep(LEAN, 5)], {}, {"layers": {"A": [deep(LEAN, 5)], "B": [LEAN]}}),
        ("untested_claystone", [deep(LEAN, 3), CLAYSTONE], {}, {"layers": [deep(LEAN, 3), CLAYSTONE | LIMITS]}),
        ("fat_clay_untested", [{"thickness": 3, "uscs": "CH"}, LEAN], {}, {"layers": [deep(LIMITS, 3), LEAN]}),
        ("active_zone_untested", [{"thickness": 12}, LEAN], {}, {"layers": [deep(LEAN, 3), {"thickness": 9}, LEAN]}),
        ("organic_soil", [PEAT, LEAN], {}, {"fill": 3}),
        ("organic_soil", [PEAT, LEAN], {}, {"layers": [PEAT | {"organic": False}, LEAN]}),
        (
            "swell_contradicts_limits",
            [LEAN | {"expansion_index": 100}],
            {},
            {"layers": [LEAN | {"expansion_index": 100, "cole": 0.07}]},
        ),
        ("logged_clay_non_plastic", [SAND | {"uscs": "CL"}], {}, {"layers": [SAND | {"uscs": "SM"}]}),
        ("non_plastic_with_high_liquid_limit", [SAND | {"liquid_limit": 55}], {}, {"layers": [deep(LIMITS, 15)]}),
        ("measured_movement_low", [FAT | {"cole": 0.001}], {}, {"layers": [FAT]}),
        (
            "fractions_not_percent",
            [deep(LIMITS, 15, percent_passing_200=0.9)],
            {},
            {"layers": [deep(LIMITS, 15, percent_passing_200=90)]},
        ),
        (
            "suction_case_uncertain",
            [LEAN],
            {"suction_case": None, "thornthwaite_index": 16},
            {"suction_case": "post_construction"},
        ),
        ("equilibrium_outside_cycle", [LEAN], {"suction_pf": 4.6}, {"suction_case": "post_construction"}),
        ("newer_method_moves_more", [FAT], {"edition": "pti-1996", "thornthwaite_index": 30}, {"edition": "pti-2008"}),
        ("suction_beyond_published", [FAT], {"edition": "pti-1996", "suction_pf": 4}, {"edition": "pti-2008"}),
        ("large_movement", [FAT], {"suction_case": "post_construction"}, {"fill": 2}),
    ],
)
def test_following_a_critical_warnings_advice_removes_it(code, layers, options, advice):
    assert severity(site(layers, **options), code) == "critical"
    # Heave within its limit is still reported.
    assert severity(site(**{"layers": layers} | options | advice), code) == (
        "caution" if code == "deep_heave" else None
    )


def test_a_doubt_whose_other_reading_would_not_govern_is_no_critical_one():
    doubtful = [deep(LEAN, 4), deep(SAND, 1, liquid_limit=55), SAND]
    code = "non_plastic_with_high_liquid_limit"
    assert severity(site(doubtful, suction_case="post_construction"), code) == "critical"
    beside_worse = site({"A": doubtful, "B": [deep(FAT, 6), SAND]}, suction_case="post_construction")
    assert (severity(beside_worse, code), severity(beside_worse, "doubt_does_not_govern")) == ("caution", "note")
    assert severity(site([deep(LEAN, 8.6), deep(SAND, 0.4, liquid_limit=55), SAND]), code) == "caution"


def test_a_boring_with_no_shallow_test_is_critical_only_if_it_governs():
    def beside(tested):
        return severity(site({"A": [{"thickness": 12}, deep(LIMITS, 8)], "B": [tested]}), "active_zone_untested")

    assert (beside(FAT), beside(LEAN)) == ("caution", "critical")


@pytest.mark.parametrize(
    "more",
    [{"edition": "pti-1996", "suction_pf": 4.2}, {"suction_pf": 4.6}, {"suction_case": None, "thornthwaite_index": 15}],
)
def test_the_methods_limits_do_not_matter_in_ground_that_cannot_move(more):
    assert criticals(site([SAND], **more)) == set()
