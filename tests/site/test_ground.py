"""Untested ground, rock, peat, and suction at depth."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from app.core.errors import InputError
from tests.site.sites import EDITIONS, FAT, LEAN, SAND, borings, deep, limits_only, message, parameters, severity, y_m

GAP = {"thickness": 2}


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize(
    ("layers", "same_as"),
    [
        ([deep(LEAN, 2), GAP, FAT], [deep(LEAN, 2), FAT]),
        ([deep(FAT, 2), GAP, GAP, LEAN], [deep(FAT, 6), LEAN]),
        ([GAP, SAND], [SAND]),
        (
            [deep(SAND, 1), GAP | {"uscs": "CL"}, deep(SAND, 1), LEAN],
            [deep(SAND, 1), deep(LEAN, 2), deep(SAND, 1), LEAN],
        ),
        ([GAP | {"description": "Stiff brown CLAY"}, deep(SAND, 2), FAT], [deep(FAT, 2), deep(SAND, 2), FAT]),
        ([GAP | {"uscs": "CH"}, deep(LEAN, 2, uscs="SC"), FAT], [deep(FAT, 2), deep(LEAN, 2), FAT]),
        ([deep(SAND, 2, uscs="CH"), FAT], [FAT]),
        ([GAP | {"liquid_limit": 60}, LEAN], [deep(LEAN, 2, liquid_limit=60), LEAN]),
    ],
)
def test_untested_ground_takes_its_more_plastic_neighbour_and_logged_clay_only_a_clay(edition, layers, same_as):
    found = parameters(*layers, edition=edition)
    assert y_m(found) == approx(y_m(parameters(*same_as, edition=edition)))
    assert severity(found, "untested_ground") == "caution"
    assert any(layer.untested and layer.values_from is not None for layer in found.layers)


def test_logged_clay_over_only_sand_is_refused_until_a_clay_is_known():
    layers = [GAP | {"uscs": "CH"}, SAND]
    with pytest.raises(InputError, match=r"layers\.0\.plastic_limit: This is clay"):
        parameters(*layers)
    expected, limits = y_m(parameters(deep(FAT, 2), SAND)), {name: FAT[name] for name in list(FAT)[1:]}
    assert y_m(parameters(*layers, untested_clay=limits)) == expected
    body = {"A": layers, "B": [LEAN], "C": [FAT], "D": layers[:1]}
    site = borings(body)
    assert (y_m(site.borings[0].parameters), site.borings[3].parameters, site.complete) == (expected, None, False)


@pytest.mark.parametrize(
    ("layers", "code"),
    [
        ([GAP | {"uscs": "CH"}, LEAN], "fat_clay_untested"),
        ([SAND | {"uscs": "CH"}], "logged_clay_non_plastic"),
        ([{"thickness": 12}, LEAN], "active_zone_untested"),
        ([deep(SAND, 1)], "borings_too_short"),
    ],
)
def test_ground_that_may_move_far_more_than_it_is_counted_for_is_critical(layers, code):
    assert severity(parameters(*layers), code) == "critical"


def test_non_plastic_soil_needs_no_swell_test():
    found = [parameters(deep(top, 3), FAT | {"swell_percent": 2}) for top in (SAND, LEAN)]
    assert found[0].effective_swell.effective_swell == found[1].effective_swell.effective_swell
    assert [severity(each, "layer_untested") for each in found] == [None, "caution"]


def test_untested_ground_swells_as_its_more_active_neighbour():
    swell = [
        parameters(deep(FAT, 2, swell_percent=1), between, FAT | {"swell_percent": 3})
        for between in (GAP, GAP | {"swell_percent": 3})
    ]
    assert swell[0].effective_swell.effective_swell == swell[1].effective_swell.effective_swell


@given(layers=limits_only, share=st.floats(0.05, 0.95), edition=st.sampled_from(EDITIONS), data=st.data())
def test_a_split_layer_changes_nothing_whatever_is_untested_or_measured(layers, share, edition, data):
    layers = [GAP, *(each | {"suction_pf": 3.2 + 0.1 * n} for n, each in enumerate(layers))]
    at = data.draw(st.integers(0, len(layers) - 1))
    halves = [deep(layers[at], layers[at]["thickness"] * part) for part in (share, 1 - share)]
    whole, split = (parameters(*each, edition=edition) for each in (layers, [*layers[:at], *halves, *layers[at + 1 :]]))
    assert (*y_m(split), split.center_lift.e_m) == approx((*y_m(whole), whole.center_lift.e_m))


@pytest.mark.parametrize("edition", EDITIONS)
def test_suctions_below_the_active_depth_set_the_equilibrium(edition):
    layers = [deep(FAT, 4, suction_pf=suction) for suction in (4.3, 4.1, 4.0, 4.0)]
    found = parameters(*layers, edition=edition, thornthwaite_index=-30)
    assert (found.suction_pf, found.suction_origin, severity(found, "suction_estimated")) == (4.0, "measured", None)
    assert y_m(found) == approx(y_m(parameters(FAT, edition=edition, thornthwaite_index=-30, suction_pf=4.0)))
    assert severity(found, "suction_beyond_published") == (None if edition == "pti-2008" else "critical")
    assert parameters(*layers, edition=edition, suction_pf=3.3).suction_pf == 3.3


def test_a_shallow_suction_is_not_used_and_the_answer_says_why():
    found = parameters(deep(FAT, 7.5, suction_pf=4.4), FAT)
    assert (found.suction_origin, severity(found, "suction_not_used")) == ("climate", "caution")


@pytest.mark.parametrize(
    "log",
    [{"description": "Weathered CLAYSTONE, olive"}, {"name": "gray shale"}, {"uscs": "CL", "description": "Marl"}],
)
def test_untested_claystone_never_takes_a_leaner_neighbours_limits(log):
    rock = {"thickness": 20, **log}
    found = parameters(deep(LEAN, 3), rock, edition="pti-2008")
    assert (found.layers[1].plasticity_index, severity(found, "untested_claystone")) == (35, "critical")
    for other, pi in ((FAT, 46), (LEAN | log, 19)):
        site = borings({"A": [deep(LEAN, 3), rock], "B": [other]})
        assert (site.borings[0].parameters.layers[1].plasticity_index, severity(site, "untested_claystone")) == (
            pi,
            None,
        )


def test_untested_fat_clay_takes_a_fat_clay_from_another_boring_before_a_lean_neighbour():
    site = borings({"A": [GAP | {"uscs": "CH"}, LEAN], "B": [FAT]})
    assert (site.borings[0].parameters.layers[0].liquid_limit, severity(site, "fat_clay_untested")) == (72, None)


def test_untested_sand_takes_the_most_plastic_soil_of_its_own_group_before_a_clay_neighbour():
    def tested(symbol, pi):
        return {"thickness": 5, "uscs": symbol, "plastic_limit": 20, "plasticity_index": pi}

    untested = [GAP | {"uscs": symbol} for symbol in ("SM", "SC", "GP", "ML")]
    site = borings({"A": [*untested, FAT], "B": [tested("SM", 3), tested("SM", 6), tested("SC", 14)]}, active_depth=9)
    assert [layer.plasticity_index for layer in site.borings[0].parameters.layers] == [6, 14, 6, 46, 46]


@pytest.mark.parametrize(
    ("description", "moves"),
    [
        ("Tan LIMESTONE, fractured", False),
        ("Weathered sandstone", False),
        ("Limestone with clay seams", True),
        ("Shaly limestone", True),
        ("Crushed limestone base", True),
        ("Brown CLAY with limestone", True),
        ("Interbedded sandstone and claystone", True),
        ("Bedrock", True),
    ],
)
def test_only_sound_rock_that_does_not_swell_ends_the_clay(description, moves):
    found = parameters(deep(FAT, 3), GAP | {"description": description})
    assert y_m(found) == approx(y_m(parameters(deep(FAT, 3), FAT if moves else SAND)))
    assert (severity(found, "borings_too_short"), severity(found, "untested_rock")) == (
        ("critical", None) if moves else (None, "note")
    )


@pytest.mark.parametrize(
    ("log", "is_organic"),
    [
        ({"description": "Spongy black PEAT"}, True),
        ({"description": "Soft organic silty CLAY"}, True),
        ({"description": "Dark clay (OH)"}, True),
        ({"uscs": "Pt"}, True),
        ({"organic": True}, True),
        ({"description": "CLAY with organic matter and peat lenses"}, False),
        ({"description": "Slightly organic clay"}, False),
        ({"description": "Inorganic clay"}, False),
        ({"uscs": "CH", "description": "Black organic clay"}, False),
    ],
)
def test_peat_gives_no_y_m_and_lends_no_limits(log, is_organic):
    layer = {"thickness": 3, "liquid_limit": 140, "plastic_limit": 60, **log}
    found = parameters(layer, GAP, LEAN, edition="pti-2008", ranges={"samples": 200})
    assert (found.layers[0].organic, found.foundation_type == "suspended_floor") == (is_organic, is_organic)
    if is_organic:
        assert y_m(found) == approx(y_m(parameters(deep(SAND, 3), LEAN, edition="pti-2008")))
        assert [(each.severity, each.cannot_be_accepted) for each in found.warnings if each.code == "organic_soil"] == [
            ("critical", True)
        ]


def test_topsoil_and_deep_peat_do_not_rule_out_a_slab():
    for layers in ([{"thickness": 0.5, "uscs": "OL"}, LEAN], [LEAN, {"thickness": 3, "uscs": "PT"}]):
        found = parameters(*layers)
        assert (y_m(found), severity(found, "organic_soil")) == (approx(y_m(parameters(LEAN))), None)


@pytest.mark.parametrize(("pi", "index"), [(14, 50), (24, 90), (34, 130)])
def test_an_expansion_index_that_outranks_the_limits_is_critical(pi, index):
    def doubt(pi, index):
        layer = {"thickness": 15, "plastic_limit": 20, "plasticity_index": pi, "expansion_index": index}
        return severity(parameters(layer), "swell_contradicts_limits")

    assert (doubt(pi, index + 1), doubt(pi, index), doubt(pi + 1, index + 1)) == ("critical", None, None)


def test_limits_as_fractions_are_refused_at_any_depth():
    with pytest.raises(InputError, match=r"layers\.1\.liquid_limit: 0\.72 .* 72"):
        parameters(deep(LEAN, 10), {"thickness": 5, "liquid_limit": 0.72, "plastic_limit": 0.26})


def test_the_sites_ibc_screen_is_its_gravest_layers():
    assert parameters(SAND).ibc_screen == "not_expansive"
    assert borings({"A": [SAND], "B": [SAND, FAT]}).ibc_screen == "presumed_expansive"


@pytest.mark.parametrize(
    ("log", "code"),
    [
        ({"description": "Fat clay, gray"}, "fat_clay_untested"),
        ({"description": "Gray CLAY, highly plastic"}, "fat_clay_untested"),
        ({"description": "Bentonite"}, "fat_clay_untested"),
        ({"uscs": "CL-CH"}, "fat_clay_untested"),
        ({"description": "BEDROCK (claystone)"}, "untested_claystone"),
        ({"description": "Bedrock. Shale, hard"}, "untested_claystone"),
    ],
)
def test_fat_clay_and_claystone_are_known_by_the_logs_words(log, code):
    found = parameters(deep(LEAN, 2), {"thickness": 13, **log}, edition="pti-2008")
    assumed = {"thickness": 13, "liquid_limit": 60, "plastic_limit": 25}
    assert y_m(found) == approx(y_m(parameters(deep(LEAN, 2), assumed, edition="pti-2008")))
    assert severity(found, code) == "critical"


@pytest.mark.parametrize("description", ["Lean clay", "Sand with rock and shale fragments", "Fat clay (CL)"])
def test_other_logs_still_take_their_neighbour(description):
    found = parameters(deep(LEAN, 2), {"thickness": 13, "description": description}, edition="pti-2008")
    assert y_m(found) == approx(y_m(parameters(LEAN, edition="pti-2008")))


@pytest.mark.parametrize(
    ("known", "expected"), [({}, "critical"), ({"water_content": 9}, "critical"), ({"uscs": "SP"}, None)]
)
def test_a_blank_layer_does_not_make_a_boring_deep_enough(known, expected):
    assert severity(parameters(deep(SAND, 1), {"thickness": 19, **known}), "borings_too_short") == expected


@pytest.mark.parametrize(
    ("log", "options", "liquid_limit"),
    [
        ({"description": "Gray CLAY"}, {}, 60),
        ({"description": "Gray CLAY"}, {"untested_clay": {"liquid_limit": 45, "plastic_limit": 20}}, 45),
        ({"description": "Brown CLAY"}, {}, 38),
        ({"description": "Gray lean CLAY"}, {}, 38),
        ({"uscs": "A-6b"}, {}, 38),
        ({"description": "Gray CLAY", "uscs": "CL"}, {}, 38),
    ],
)
def test_untested_clay_takes_lean_limits_only_if_it_is_logged_lean_or_as_the_same_stratum(log, options, liquid_limit):
    answer = parameters(deep(LEAN, 3, description="Brown CLAY"), {"thickness": 12, **log}, **options)
    assert answer.layers[1].liquid_limit == liquid_limit
    assert ("LL 60" in message(answer, "untested_ground")) == (liquid_limit == 60)


@pytest.mark.parametrize(
    ("tested", "logged", "expected"),
    [
        ([FAT], {"uscs": "CH"}, "caution"),
        ([LEAN], {"uscs": "CL"}, "caution"),
        ([deep(SAND, 5), FAT], {"uscs": "CH"}, "critical"),
        ([LEAN], {"uscs": "CH"}, "critical"),
        ([FAT], {"uscs": "SP"}, "critical"),
        ([FAT], {}, "critical"),
    ],
)
def test_a_boring_with_only_a_log_is_critical_unless_that_ground_would_move_no_more(tested, logged, expected):
    answer = borings({"A": tested, "B": [{"thickness": 15, **logged}]}, edition="pti-2008")
    assert severity(answer, "borings_not_computed") == expected
