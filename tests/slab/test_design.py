import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.calculation import run
from app.core.units import PSI
from app.site.calculation import recall_site
from app.site.parameters import SiteRequest, soil_parameters
from app.slab.checks.ratio import Check
from app.slab.design_basis import SoilRecord
from app.slab.editions import EDITIONS
from app.slab.inputs import DesignSoil
from app.slab.methods.pti.effects import RibLayout, effects
from app.slab.request import EquationsRequest
from app.soil.lift import Lift
from tests.formulas import evaluated
from tests.helpers import answered, refused, warning_codes
from tests.slab.cases import APARTMENT, BUILT, ELL, HOUSE, check, codes, critical, design, with_slab

URL = "/v1/slab/design"
BUILT_HOUSE = with_slab(HOUSE, **BUILT)
CLAY = {"thickness": 10, "plastic_limit": 25, "liquid_limit": 65, "percent_passing_200": 90, "percent_finer_2um": 50}
SITE = {"thornthwaite_index": -16, "layers": [CLAY | {"swell_percent": 0.3}]}


def test_the_aci_apartment_house_fails_in_center_lift_shear_and_nothing_else(client):
    answer = answered(client.post(URL, json=APARTMENT))
    (failed,) = (check for check in answer["checks"] if not check["passes"])
    assert (failed["name"], failed["mode"], failed["direction"]) == ("shear", "center_lift", "short")
    assert (failed["demand"], failed["capacity"]) == approx((107, 103), abs=0.5)
    assert (answer["passes"], answer["governing"], answer["sizing"]) == (False, failed, None)
    assert CALCULATIONS["slab/design"].answer_model.model_validate(answer).model_dump(mode="json") == answer


def test_every_check_and_demand_has_its_working():
    soil = HOUSE["soil"] | {"settlement": 0.5, "frost_heave": {"e_m": 3, "y_m": 0.4}, "effective_swell": 0.3}
    loads = {"perimeter": 1040, "partition": 400}
    for method, slab, more in (
        ("pti-1996", {"length": 48, "width": 30, "rib_tendons": {}}, {}),
        ("wray-1978", {"outline": ELL, "form": "uniform"}, {}),
        ("pti-1996", {"length": 30, "width": 30, "thickness": 8, "rib_depth": 9}, {}),
        ("sogad", {"length": 30, "width": 20}, {"settlement": None, "effective_swell": 2}),
        ("sogad", {"outline": ELL, "form": "ribbed"}, {"settlement": None}),
    ):
        answer = design(HOUSE, explain=True, method=method, slab=slab, soil=soil | more, loads=loads)
        sent, steps = answer.model_dump(), {step.field: step for step in answer.steps if step.field}
        for field, step in steps.items():
            value = sent
            for part in field.split("."):
                value = value[int(part) if part.isdigit() else part]
            assert value == approx(step.value), field
        for index in range(len(answer.checks)):
            assert all(steps[f"checks.{index}.{part}"].source for part in ("demand", "capacity", "ratio"))
        assert "edge_lift.short.moment" in steps
        for step in answer.steps:
            assert step.kind != "formula" or evaluated(step.equation, step.inputs) == approx(step.value), step


@given(
    st.floats(20, 90),
    st.floats(20, 90),
    st.floats(0, 8),
    st.floats(0, 3),
    st.sampled_from(["pti-1996", "wray-1978", "pti-2008", "sogad"]),
)
def test_both_unit_systems_agree(length, width, e_m, y_m, method):
    lift = {"e_m": e_m, "y_m": y_m}
    soil = {"center_lift": lift, "edge_lift": lift, "effective_swell": y_m}
    us = EquationsRequest.model_validate(
        HOUSE | {"method": method, "soil": soil, "slab": {"length": length, "width": width} | BUILT}
    )
    in_si = us.model_copy(update={"units": "si", "soil": us.soil.model_copy(update={"units": "si"})}).model_dump()
    assert in_si["slab"]["length"] == approx(length * 0.3048)
    first, second = design(us.model_dump()), design(in_si)
    assert [check.ratio for check in second.checks] == approx([check.ratio for check in first.checks], abs=1e-9)
    assert second.quantities.cost == approx(first.quantities.cost)
    assert (check(second, "bearing").capacity, check(second, "bearing").unit) == (approx(119.7, abs=0.01), "kPa")


@pytest.mark.parametrize("units", ["us", "si"])
def test_a_soil_answer_is_taken_as_it_came_and_gives_what_the_chain_gives(client, units):
    site = SITE | {"units": units}
    soil = answered(client.post("/v1/soil/parameters?explain=true", json=site))
    request = {name: value for name, value in BUILT_HOUSE.items() if name != "soil"}
    for method in ("pti-1996", "sogad"):
        pasted, chained = design(request, soil=soil, method=method), design(request, site=site, method=method)
        assert [check.ratio for check in pasted.checks] == approx([check.ratio for check in chained.checks])
        assert warning_codes(soil) and warning_codes(soil) <= codes(pasted) == codes(chained)
        assert chained.site.center_lift == run(soil_parameters, SiteRequest(**site)).center_lift


def test_a_seasonal_answer_is_taken_as_it_came(client):
    soil = answered(client.post("/v1/soil/seasonal-movement", json=CALCULATIONS["soil/seasonal-movement"].example))
    lifts = {name: soil[name] for name in ("units", "center_lift", "edge_lift")}
    assert design(BUILT_HOUSE, soil=soil).checks == design(BUILT_HOUSE, soil=lifts).checks


def test_the_site_follows_the_method_unless_it_names_an_edition():
    request = BUILT_HOUSE | {"soil": None, "method": "wray-1978"}
    follows, differs = design(request, site=SITE), design(request, site=SITE | {"edition": "pti-1996"})
    assert (follows.edition, follows.site.edition, differs.site.edition) == ("wray-1978", "wray-1978", "pti-1996")
    assert "edition_mismatch" in codes(differs) - codes(follows)
    assert "edition_mismatch" in codes(design(request, soil=differs.site.model_dump()))
    stored = EquationsRequest.model_validate(request | {"site": SITE}).model_dump()
    assert design(stored).site == follows.site


def test_given_soil_values_win_over_the_site():
    edge = {"edge_lift": HOUSE["soil"]["edge_lift"]}
    mixed = design(BUILT_HOUSE, soil=edge, site=SITE)
    assert mixed.edge_lift == design(BUILT_HOUSE).edge_lift
    assert mixed.center_lift == design(BUILT_HOUSE, soil=None, site=SITE).center_lift


def test_what_is_not_checked_is_said():
    answer = design(
        BUILT_HOUSE, soil={"center_lift": {"e_m": 4, "y_m": -0.5}}, allowable_bearing=None, superstructure=None
    )
    assert (answer.unchecked, answer.edge_lift) == (["edge_lift", "bearing"], None)
    assert critical(answer) == {"edge_lift_unchecked", "bearing_unchecked"} and "superstructure_default" in codes(
        answer
    )
    assert design(BUILT_HOUSE, slab=BUILT_HOUSE["slab"] | {"transfer_strength": 2500}).warnings == []


@pytest.mark.parametrize(
    ("loads", "unchecked"),
    [({"live": 250}, ["live_load"]), ({"dead": 30}, ["dead_load"]), ({"live": 25, "dead": 15}, [])],
)
def test_a_floor_load_over_the_40_psf_in_the_equations_is_unchecked(loads, unchecked):
    answer = design(BUILT_HOUSE, loads=HOUSE["loads"] | loads)
    assert (answer.unchecked, critical(answer)) == (unchecked, {f"{name}_unchecked" for name in unchecked})
    assert (
        design(
            BUILT_HOUSE,
            loads=HOUSE["loads"] | loads,
            method="sogad",
            soil={"effective_swell": 0, "unsupported_length": 3},
        ).unchecked
        == []
    )


def test_an_edge_rib_has_its_own_pressure_and_a_width_that_would_do():
    request = with_slab(BUILT_HOUSE, rib_depth=18) | {"loads": {"perimeter": 1450}, "allowable_bearing": 1600}
    # With no center lift, nothing shows that the slab can carry the wall inward.
    request["soil"] = request["soil"] | {"center_lift": {"e_m": 4, "y_m": 0}}
    answer = design(request)
    assert (answer.edge_bearing_pressure, check(answer, "bearing").passes) == (approx(1450 + 150 * 1.5), True)
    assert critical(answer) == {"edge_rib_bearing"} and "13 in" in answer.warnings[0].message
    assert critical(design(with_slab(request, rib_width=12.7))) == set()


@pytest.mark.parametrize("units", ["us", "si"])
def test_scenarios_are_designed_for_from_a_site_or_from_its_answer(units):
    site = SiteRequest(
        **SITE | {"units": units, "thornthwaite_index": 0, "scenarios": {"dry_index": -20, "wet_index": 20}}
    )
    soil = run(soil_parameters, site)
    envelope, request = soil.scenarios.envelope, HOUSE | {"soil": None}
    assert envelope.center_lift.y_m > soil.center_lift.y_m
    for answer in (design(request, site=site), design(request, soil=soil.model_dump(mode="json"))):
        for mode in ("center_lift", "edge_lift"):
            assert vars(getattr(answer.designed_for, mode)) == approx(vars(getattr(envelope, mode)))
        again = design(request, slab=answer.slab.model_dump(), soil=envelope.model_dump() | {"units": "us"})
        assert [each.ratio for each in again.checks] == approx([each.ratio for each in answer.checks])
    assert "center_lift" not in SoilRecord.from_site(recall_site(site, soil)).mounds
    assert DesignSoil.model_validate(soil.model_dump(mode="json")).mounds.center_lift is None


@pytest.mark.parametrize(("profile", "depths"), [("draped", [6, 10, 14]), ("straight", [20.75, 16.75, 12.75])])
def test_the_anchors_of_one_rib_are_stacked(profile, depths):
    tendons = {"per_rib_long": 3, "per_rib_short": 0, "profile": profile}
    answer = design(with_slab(BUILT_HOUSE, rib_tendons=tendons))
    assert [tendon.profile[0].depth for tendon in answer.layout.tendons if tendon.in_rib][:3] == depths
    assert check(answer, "anchorage_service", None, "long").ratio == approx(24_327 / (5 * 2.25) / 3000)
    for cramped in ({"rib_depth": 12, "rib_tendons": tendons}, {"rib_tendons": tendons | {"anchor_spacing": 2}}):
        assert check(design(with_slab(BUILT_HOUSE, **cramped)), "anchorage_service", None, "long").ratio == 999


def test_wray_shares_the_demands_and_has_his_own_limits():
    pti, wray = design(APARTMENT), design(APARTMENT, method="wray-1978")
    assert (wray.center_lift, wray.edge_lift) == (pti.center_lift, pti.edge_lift)
    span, root = wray.rectangles[0].long, math.sqrt(3000)
    lost = (
        check(pti, "moment_tension", "center_lift", "long").capacity
        - check(wray, "moment_tension", "center_lift", "long").capacity
    )
    assert lost == approx(4 * root * span.top_modulus / (12_000 * 58))
    assert check(wray, "shear", "edge_lift", "long").capacity == approx(1.5 * root)
    assert check(wray, "deflection", "edge_lift", "short").capacity == approx(12 * 58 / 800)
    # Eq. 7-44 with e = 4.18 in and L = 120 ft takes off 10.2 %.
    assert check(wray, "deflection", "center_lift", "long").demand / wray.center_lift.long.deflection == approx(
        0.898, abs=5e-4
    )
    assert span.edge_lift.cracking_moment == approx(check(wray, "moment_tension", "edge_lift", "long").capacity)


def test_prestress_above_the_centroid_lifts_the_edges():
    answer = design(APARTMENT)
    camber = 19 * 24_327 * 4.181 * (12 * 11.079) ** 2 / (2 * 1.5e6 * 208_281)
    assert check(answer, "deflection", "edge_lift", "long").demand == approx(0.296 + camber, abs=1e-3)
    assert check(answer, "deflection", "center_lift", "long").demand == approx(
        answer.center_lift.long.deflection - camber, abs=1e-4
    )


@given(st.floats(5, 12), st.floats(0.01, 6), st.floats(300, 4000))
def test_the_center_lift_moment_never_falls_below_its_value_at_five_feet(e_m, y_m, load):
    ways, rules = [RibLayout(60, 14, 24), RibLayout(40, 14, 24)], EDITIONS["pti-1996"]
    at_five, beyond = (
        effects("center_lift", ways, Lift(e_m=at, y_m=y_m), load, rules)[0].moment.value for at in (5, e_m)
    )
    assert beyond >= at_five * (1 - 1e-9)


def test_past_five_feet_the_answer_says_which_form_was_used():
    def at(y_m):
        return design(BUILT_HOUSE, soil={"center_lift": {"e_m": 6, "y_m": y_m}})

    assert "center_lift_moment_held" in codes(at(1))
    assert "center_lift_moment_discontinuous" in codes(at(4))
    assert at(4).center_lift.long.moment == approx(
        48**0.013 * 15**0.306 * 24**0.688 * 1040**0.534 * 4**0.193 * 6**1.238 / 727
    )


def test_a_near_square_has_one_moment_and_turning_a_slab_changes_nothing():
    square = design(with_slab(BUILT_HOUSE, length=32, width=30))
    assert square.edge_lift.short.moment == square.edge_lift.long.moment
    assert design(with_slab(BUILT_HOUSE, length=30, width=48)).checks == design(BUILT_HOUSE).checks


def test_compressible_soil_by_hand():
    """Eq. 9-42 to 9-49 at L 48 ft, S 15 ft, h 24 in, P 1,040 lb/ft and δ 0.75 in."""
    answer = design(BUILT_HOUSE, soil={"settlement": 0.75})
    growth = 0.75 / (141.9 * 8.727 / (133 * 2.435 * 74.23))
    moment = growth**0.5 * 72.99 * 2.651 / (80 * 1.591 * 2.003)
    shear = growth**0.3 * 17.47 * 18.11 / (550 * 1.473)
    long, short = answer.settlement.long, answer.settlement.short
    assert (long.moment, short.moment) == approx((moment, moment * 946 / 880), rel=2e-3)
    assert (long.shear, short.shear) == approx((shear, shear * 92 / 94), rel=2e-3)
    assert long.deflection == approx(0.75 * math.exp(1.78 - 2.472 - 1.716 + 0.4272), rel=1e-3)


def test_frost_heave_is_checked_as_edge_lift():
    answer = design(BUILT_HOUSE, soil=HOUSE["soil"] | {"frost_heave": HOUSE["soil"]["edge_lift"]})
    ratios = {
        mode: [check.ratio for check in answer.checks if check.mode == mode] for mode in ("frost_heave", "edge_lift")
    }
    assert ratios["frost_heave"] == ratios["edge_lift"] != []


def test_a_partition_is_checked_by_eq_9_41():
    answer = design(BUILT_HOUSE, loads={"perimeter": 1040, "partition": 1200})
    prestress = check(answer, "minimum_prestress", None, "long").capacity
    assert check(answer, "partition", None, "long").demand == approx(2.35 * 1200 / 4**1.25 - prestress, abs=0.2)
    assert not answer.passes


def test_anchors_need_strong_enough_concrete_and_room():
    least = design(BUILT_HOUSE).stressing.least_transfer_strength
    assert least == approx(0.7 * 270_000 * 0.153 / (5 * 2.25) / 1.25)
    for strength, passes in ((least + 1, True), (least - 1, False)):
        assert (
            check(design(with_slab(BUILT_HOUSE, transfer_strength=strength)), "anchorage_transfer", None, "long").passes
            is passes
        )
    crowded = design(with_slab(BUILT_HOUSE, tendons_long=90))
    assert (check(crowded, "anchorage_service", None, "long").ratio, crowded.stressing.least_transfer_strength) == (
        999,
        None,
    )


def test_tendons_in_the_ribs_lower_the_prestress_and_a_drape_moves_shear_to_center_lift():
    plain, straight, draped = (
        design(with_slab(BUILT_HOUSE, rib_tendons=each)) for each in (None, {"profile": "straight"}, {})
    )
    span = draped.rectangles[0].long
    at_beta = 20.75 - 14.75 * (1 - span.beta / (8 * 14.75 / 12)) ** 2
    assert (span.tendons, span.eccentricity) == (12, approx(span.centroid - (9 * 2 + 3 * at_beta) / 12))
    assert check(straight, "shear", "center_lift", "long").demand == check(plain, "shear", "center_lift", "long").demand
    push = 24_327 * math.sin(math.atan(2 / 8)) / (12 * 24)
    assert check(draped, "shear", "center_lift", "long").demand == approx(
        check(plain, "shear", "center_lift", "long").demand + push
    )
    assert check(draped, "shear", "edge_lift", "long").demand < check(plain, "shear", "edge_lift", "long").demand
    assert draped.quantities.strand_length - plain.quantities.strand_length == approx(3 * 48 + 4 * 30)


@pytest.mark.parametrize(("positions", "spacing"), [([0, 14, 30], 15), ([0, 12, 30], 15), ([0, 10, 30], 17)])
def test_uneven_ribs_take_the_mean_spacing_until_the_widest_is_half_as_wide_again(positions, spacing):
    answer = design(with_slab(BUILT_HOUSE, rib_positions_long=positions))
    assert answer.rectangles[0].long.rib_spacing == approx(spacing)
    assert answer.slab.rib_positions_long == [0.5, positions[1], 29.5]


def test_tendons_bunched_to_one_side_are_not_passed_quietly():
    bunched = design(with_slab(BUILT_HOUSE, tendon_positions_long=list(range(1, 10))))
    assert "wide_tendon_spacing" in codes(bunched) - codes(design(BUILT_HOUSE))


def test_a_ribbed_slab_converts_to_a_uniform_one_that_carries_the_same_demands():
    ribbed = design(BUILT_HOUSE)
    exact = max(
        (span.inertia / span.width) ** (1 / 3) for span in (ribbed.rectangles[0].long, ribbed.rectangles[0].short)
    )
    assert exact <= ribbed.equivalent.thickness < exact + 0.5
    uniform = design(HOUSE, slab=ribbed.equivalent.model_dump() | {"thickness": exact})
    assert uniform.rectangles[0].design_depth == approx(24)
    assert uniform.edge_lift.short.moment == approx(ribbed.edge_lift.short.moment)
    assert check(uniform, "shear", "edge_lift", "long").demand == approx(
        1000 * uniform.edge_lift.long.shear / (12 * exact)
    )
    assert (uniform.layout.ribs, uniform.equivalent.rib_depth >= 24) == ([], True)


def test_a_slab_without_prestress_gets_its_demands_and_never_passes():
    answer = design(with_slab(BUILT_HOUSE, tendons_long=0, tendons_short=0))
    assert answer.center_lift == design(BUILT_HOUSE).center_lift
    assert (answer.passes, answer.stressing, "not_prestressed" in codes(answer)) == (False, None, True)


@pytest.mark.parametrize("capacity", [0, -5])
def test_no_capacity_fails_with_a_finite_ratio(capacity):
    failed = Check.of("shear", None, None, 0, capacity, PSI)
    assert (failed.passes, failed.ratio) == (False, 999)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"soil": None}, "soil"),
        ({"soil": {"center_lift": {"e_m": 4, "y_m": 1}, "edgelift": {}}}, "soil.edgelift"),
        ({"soil": {"effective_swell": 1}}, "soil.center_lift"),
        ({"soil": None, "site": {"thornthwaite_index": 0}}, "site.layers"),
        ({"method": "wray-1978", "edition": "pti-1996"}, "edition"),
        ({"method": "sogad"}, "soil.effective_swell"),
        ({"method": "sogad", "soil": {"effective_swell": 1, "settlement": 1}}, "soil.settlement"),
        ({"loads": {"perimeter": 0}}, "loads.perimeter"),
        ({"loads": {"perimeter": 900, "least_perimeter": 1000}}, "loads.least_perimeter"),
        ({"round_millimetres": True}, "round_millimetres"),
        ({"soil": {"legend": {}, "scenarios": {"envelope": {"edge_lift": 3}}}}, "soil.edge_lift"),
        ({"bounds": {"max_rib_depth": 12}}, "bounds.max_rib_depth"),
        ({"slab": {"length": 48}}, "slab.width"),
        ({"slab": {"length": 900, "width": 900}}, "bounds"),
        *(
            ({"slab": HOUSE["slab"] | slab}, f"slab.{field}")
            for slab, field in (
                ({"rib_depth": 4}, "rib_depth"),
                ({"tendon_depth": 3.5}, "tendon_depth"),
                ({"ribs_long": 1}, "ribs_long"),
                ({"ribs_long": 40}, "ribs_long"),
                ({"tendons_long": True}, "tendons_long"),
                ({"form": "uniform", "ribs_long": 3}, "ribs_long"),
                ({"form": "uniform", "rib_bars": {}}, "rib_bars"),
                ({"ribs_long": 4, "rib_positions_long": [0, 30]}, "ribs_long"),
                ({"rib_positions_long": [0, 15, 25]}, "rib_positions_long"),
                ({"rib_positions_long": [0, 15, 31]}, "rib_positions_long"),
                ({"tendon_positions_short": [0, 20]}, "tendon_positions_short"),
                ({"strand": {"effective_force": 40_000}}, "strand.effective_force"),
                ({"rib_depth": 8, "rib_tendons": {}}, "rib_depth"),
            )
        ),
    ],
)
def test_bad_input_names_its_field(client, change, field):
    assert list(refused(client.post(URL, json=HOUSE | change))) == [field]
