"""Each edition's tables and limits, against the source that prints them."""

from math import inf

import pytest

from app.slab.editions import EDITIONS, FITTED_SOIL_MODULUS, MINIMUM_PRESTRESS
from app.soil.editions import SOIL_RULES


def read_c_delta(edition, superstructure):
    lines = [EDITIONS[edition].c_delta(superstructure, mode) for mode in ("center_lift", "edge_lift")]
    return lines[0].value, lines[1].value, lines[0].basis


@pytest.mark.parametrize("edition", ["pti-1996", "pti-2008"])
@pytest.mark.parametrize(
    ("printed", "center", "edge", "borrowers"),
    [
        ("wood_frame", 240, 480, []),
        ("stucco", 360, 720, ["wallboard"]),
        ("brick_veneer", 480, 960, ["articulated_brick_veneer"]),
        ("concrete_masonry", 960, 1920, ["articulated_masonry", "partly_articulated_masonry"]),
        ("roof_trusses", 1000, 2000, []),
    ],
)
def test_deflection_coefficients_of_adapt_table_5_4_1(edition, printed, center, edge, borrowers):
    """A kind of house that the table lacks borrows the nearest stricter row."""
    assert read_c_delta(edition, printed) == (center, edge, "printed")
    assert [read_c_delta(edition, name) for name in borrowers] == [(center, edge, "derived")] * len(borrowers)


@pytest.mark.parametrize(
    ("superstructure", "center"),
    [
        ("wood_frame", 200),
        ("wallboard", 300),
        ("stucco", 360),
        ("articulated_brick_veneer", 300),
        ("brick_veneer", 480),
        ("articulated_masonry", 500),
        ("partly_articulated_masonry", 800),
        ("concrete_masonry", 2000),
    ],
)
def test_deflection_coefficients_of_wrays_table_12(superstructure, center):
    """Edge lift takes the 800 of Eq. 7-41, unless the table is stricter."""
    assert read_c_delta("wray-1978", superstructure) == (center, max(center, 800), "printed")


def test_wray_has_no_row_for_trusses_so_they_take_the_later_tables():
    assert read_c_delta("wray-1978", "roof_trusses") == (1000, 1000, "derived")


@pytest.mark.parametrize(
    ("edition", "center_tension", "cracking", "shear"),
    [("pti-1996", 300, 375, 105), ("wray-1978", 100, 300, 75), ("pti-2008", 300, 375, 140)],
)
def test_allowable_stresses_of_2500_psi_concrete_with_100_psi_of_prestress(edition, center_tension, cracking, shear):
    """ACI 360R-06 Eq. 9-3 to 9-6 and Wray Eq. 7-20 to 7-24, by hand. The shear of pti-2008 is recalled."""
    rules = EDITIONS[edition]
    lines = [rules.tension("center_lift", 2500), rules.tension("edge_lift", 2500), rules.compression(2500)]
    lines += [rules.cracking(2500), rules.shear(2500, 100)]
    assert [line.value for line in lines] == pytest.approx([center_tension, 300, 1125, cracking, shear])
    assert lines[1].source == ("Wray 1978 Eq. 7-21" if edition == "wray-1978" else "ACI 360R-06 Eq. 9-3")


@pytest.mark.parametrize(
    ("edition", "limits", "newest", "one_moment_below"),
    [
        ("pti-1996", (inf, inf, 0, inf), False, 1.1),
        ("wray-1978", (inf, inf, 0, inf), False, 0),
        ("pti-2008", (14, 15, 6, 4), True, 1.1),
    ],
)
def test_the_limits_that_the_manual_states_for_each_edition(edition, limits, newest, one_moment_below):
    rules = EDITIONS[edition]
    assert (rules.widest_rib, rules.widest_bay, rules.least_spacing, rules.greatest_y_m) == limits
    assert (rules.checks_cracked_section, rules.sizes_rib_tendons, rules.limits_shape_factor) == (newest,) * 3
    assert rules.one_moment_below == one_moment_below
    assert (rules.soil_modulus(500), rules.soil_modulus(3000)) == (1000, 1000 if newest else 3000)
    assert (MINIMUM_PRESTRESS, FITTED_SOIL_MODULUS) == (50, 1000)


@pytest.mark.parametrize(
    ("edition", "velocities", "is_ubc", "rebuilt"),
    [
        ("pti-1996", (0.5, 0.7), True, False),
        ("wray-1978", (1 / 6, 0.75), False, False),
        ("pti-2008", (0.5, 0.7), True, True),
    ],
)
def test_the_soils_rules_of_each_edition(edition, velocities, is_ubc, rebuilt):
    """UBC 1997 §1817 prints its velocities and takes the clay's share of the fines; Wray does neither."""
    rules = SOIL_RULES[edition]
    assert rules.velocity_limits == velocities
    assert (rules.clay_of_fines, rules.prints_velocity_limits, rules.rebuilt) == (is_ubc, is_ubc, rebuilt)
