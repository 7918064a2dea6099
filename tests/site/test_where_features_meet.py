"""Values that must survive being combined: many borings, other years, a deep zone, contradicting tests."""

import pytest
from pydantic import ValidationError
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.errors import InputError, field_errors
from app.core.working import Stored
from app.site.ground.strata import make_strata
from app.site.layers import Layer
from app.slab.catalogue import APARTMENT
from tests.site.sites import FAT, LEAN, SAND, borings, deep, message, parameters, severity


def design(soil):
    return CALCULATIONS["slab/design"].answer(APARTMENT | {"soil": soil})


def test_a_deep_dry_zone_is_answered_and_fails_its_slab():
    found = parameters(FAT, thornthwaite_index=-30, active_depth=40)
    assert (found.center_lift.y_m > 24, severity(found, "large_movement")) == (True, "critical")
    slab = design(found.model_dump())
    assert (slab.passes, slab.designed_for.center_lift) == (False, found.center_lift)


def test_a_typed_y_m_beyond_the_equations_is_unchecked_in_the_older_editions_too():
    slab = design(APARTMENT["soil"] | {"center_lift": {"e_m": 2, "y_m": 10}})
    assert (slab.passes, slab.unchecked, severity(slab, "large_movement")) == (True, ["large_movement"], "critical")


@pytest.mark.parametrize(
    ("soil", "field"),
    [
        ({"center_lift": {"e_m": 5, "y_m": -30}}, "soil.center_lift.y_m"),
        ({"units": "si", "frost_heave": {"e_m": 1, "y_m": 700}}, "soil.frost_heave.y_m"),
        ({"mounds": {"edge_lift": [{"distance": 0, "movement": 30}] * 2}}, "soil.mounds.edge_lift.0.movement"),
    ],
)
def test_a_typed_movement_over_24_in_is_a_slip_of_units(soil, field):
    with pytest.raises(ValidationError) as caught:
        design(soil)
    assert [error.field for error in field_errors(caught.value)] == [field]


def test_an_answer_without_design_values_is_refused_as_such():
    with pytest.raises(InputError, match="holds no design values"):
        design(parameters(FAT, kind="comparison").model_dump())


def test_the_unsupported_length_is_the_widest_e_m_of_all_borings_and_years():
    swelling = FAT | {"swell_percent": 3}
    site = borings({"fat": [swelling], "lean": [LEAN]}, edition="pti-2008")
    assert site.effective_swell.unsupported_length == site.borings[1].parameters.center_lift.e_m > 8
    assert parameters(swelling, scenarios={"dry_index": -16}).effective_swell.unsupported_length == approx(5.5)
    assert borings({"fat": [swelling], "lean": [LEAN]}, unsupported_length=3).effective_swell.unsupported_length == 3


@pytest.mark.parametrize("test", [{"swell_percent": 6}, {"expansion_index": 120}])
def test_soil_that_swells_against_its_limits_does_not_pass_quietly(test):
    assert severity(parameters(deep(SAND, 5, **test), SAND), "swell_contradicts_limits") == "critical"
    assert severity(parameters(deep(FAT, 5, **test), SAND), "swell_contradicts_limits") is None


@pytest.mark.parametrize("said", [{"non_plastic": True}, {"plastic_limit": 0}])
def test_a_non_plastic_soil_with_a_fat_clays_liquid_limit_does_not_pass_quietly(said):
    found = [parameters({"thickness": 10, "liquid_limit": limit, **said}) for limit in (61, 24)]
    assert [severity(each, "non_plastic_with_high_liquid_limit") for each in found] == ["critical", None]


def test_a_given_unsupported_length_stands_below_the_regions_minimum_and_says_so():
    region = Stored("north", 1, {"minimum_unsupported_length": 6})
    found = parameters(FAT | {"swell_percent": 1}, region="north", unsupported_length=4, library=lambda *_: region)
    assert (found.effective_swell.unsupported_length, severity(found, "below_regional_minimum")) == (4, "caution")


def test_a_site_says_when_another_boring_shrinks_more_than_the_one_that_swells_most():
    site = borings(
        {name: [FAT | {"swell_percent": swell, "shrink_percent": 4 - swell}] for name, swell in (("A", 3), ("B", 1))}
    )
    assert message(site, "other_boring_shrinks_more").startswith("A swells most, but B has more effective shrink.")


def test_a_given_suction_holds_in_a_dry_year():
    found = parameters(FAT, suction_pf=3.3, scenarios={"dry_index": -30})
    assert (found.scenarios.dry_year.suction_pf, severity(found, "scenarios_use_given_values")) == (3.3, "note")


def test_a_shallow_base_cuts_off_the_cycle_and_flatters_a_barrier():
    body = {"layers": [FAT], "wet_suction_pf": 3, "dry_suction_pf": 4.2, "refinement": 0.5, "equilibrium_depth": 3}
    seasonal = CALCULATIONS["soil/seasonal-movement"].answer
    deep_barrier = seasonal(body | {"barrier": {"depth": 2.5}})
    found = seasonal(body | {"target_y_m": 1.001 * deep_barrier.edge_lift.y_m})
    assert found.barrier_depth == 2.5
    assert (severity(found, "cycle_cut_off"), severity(found, "barrier_near_base")) == ("caution", "caution")


def test_a_measured_suction_sets_the_seasonal_sections_equilibrium():
    def section(layer, **more):
        body = {"layers": [layer], "wet_suction_pf": 3, "dry_suction_pf": 4.2, "refinement": 0.5}
        found = CALCULATIONS["soil/seasonal-movement"].answer(body | more)
        return found.suction_pf, found.center_lift, found.edge_lift

    assert section(deep(FAT, 20, suction_pf=4.1)) == section(deep(FAT, 20), suction_pf=4.1)


@pytest.mark.parametrize(("edition", "clay"), [("pti-1996", 100 * 58 / 95), ("wray-1978", 58)])
def test_a_measured_index_keeps_its_clay_content_but_is_not_looked_up_by_it(edition, clay):
    layers = [FAT | {"suction_compression_index": 0.02}]
    found = parameters(*layers, edition=edition).layers
    assert found[0].clay_percent == approx(clay)
    assert make_strata([Layer(**layers[0])], found, [7])[0].clay_percent is None
