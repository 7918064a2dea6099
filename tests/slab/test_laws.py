"""What must hold for any slab: its verdict is the same however it is drawn, and a harder job never passes quietly."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.slab.cases import BUILT, ELL, HOUSE, STEPS, TEE, YOU, check, codes, design, with_slab

FEWER = settings(max_examples=settings().max_examples // 2)
METHODS = st.sampled_from(["pti-1996", "wray-1978", "pti-2008", "sogad"])
COARSE = {"rib_depth_step": 3, "thickness_step": 2, "min_tendon_spacing": 2, "min_rib_spacing": 9}
# The last two have equal bays to choose between, and equal extents.
OUTLINES = [ELL, TEE, YOU, STEPS, [[0, 0], [61, 0], [61, 21], [31, 21], [31, 41], [0, 41]]]
OUTLINES += [[[0, 0], [48, 0], [48, 20], [28, 20], [28, 48], [0, 48]], [[0, 0], [40, 0], [40, 40], [0, 40]]]
SOILS = st.fixed_dictionaries(
    {
        "center_lift": st.fixed_dictionaries({"e_m": st.floats(2, 9), "y_m": st.floats(0.2, 4)}),
        "edge_lift": st.fixed_dictionaries({"e_m": st.floats(2, 5.5), "y_m": st.floats(0.1, 1.5)}),
        "effective_swell": st.floats(0.05, 1.5),
    }
)


def ratios(answer):
    return sorted(each.ratio for each in answer.checks)


@given(
    st.sampled_from(OUTLINES),
    st.tuples(*[st.sampled_from([1, -1])] * 4),
    st.integers(0, 7),
    st.tuples(st.integers(4, 8), st.integers(4, 8), st.integers(9, 22), st.integers(9, 22)),
    SOILS,
    METHODS,
)
def test_a_slab_is_the_same_turned_mirrored_moved_or_listed_from_another_corner(
    outline, flips, first, counts, soil, method
):
    across, up, swap, order = flips
    moved = [[across * x + 100, up * y - 7][::swap] for x, y in outline][::order]
    redrawn = moved[first % len(moved) :] + moved[: first % len(moved)]
    # Where the extents are equal the long way is x, so a quarter turn swaps the names.
    square = max(x for x, _ in outline) == max(y for _, y in outline)

    def checked(corners, ways):
        names = [f"{kind}_{way}" for kind in ("ribs", "tendons") for way in ways]
        slab = {"outline": corners, "rib_depth": 24, "rib_tendons": {}, **dict(zip(names, counts, strict=True))}
        return design(HOUSE, method=method, soil=soil, slab=slab)

    one, other = checked(outline, ("long", "short")), checked(redrawn, ("long", "short")[:: swap if square else 1])
    assert (ratios(other), other.quantities.cost) == (approx(ratios(one), abs=1e-9), approx(one.quantities.cost))
    assert codes(other) == codes(one)


@pytest.mark.parametrize("length", [40, 40.1, 41.5])
def test_a_square_takes_the_worse_of_both_ways(length):
    """With three ribs, the long way's shear equation fails where the short way's would pass."""
    soil = {"center_lift": {"e_m": 4, "y_m": 2}, "edge_lift": {"e_m": 3, "y_m": 0.3}}
    slab = {"length": length, "width": 40, "rib_depth": 18, "tendons_long": 9, "tendons_short": 9}
    for long, short in ((3, 4), (4, 3)):
        request = {"soil": soil, "loads": {"perimeter": 1000}, "superstructure": "wood_frame"}
        answer = design(request, slab=slab | {"ribs_long": long, "ribs_short": short})
        assert (answer.passes, answer.governing.name) == (False, "shear")


def test_wray_gives_a_near_square_no_relief():
    soil = {"edge_lift": {"e_m": 4.5, "y_m": 0.5}}
    request = with_slab(HOUSE, **BUILT | {"length": 43.9, "width": 40}) | {"soil": soil}
    aci, wray = (design(request, method=method).edge_lift for method in ("pti-1996", "wray-1978"))
    assert aci.short.moment == aci.long.moment == wray.long.moment
    assert wray.short.moment == approx(24**0.35 * 23.5 / 57.75 * wray.long.moment)


def easier(request, name, share):
    """The request with one input moved toward the easy side. The wall keeps at least half its load."""
    loads, soil = request["loads"], request["soil"]
    if name in ("allowable_bearing", "soil_modulus"):
        return request | {name: request[name] / share}
    if name in loads:
        return request | {"loads": loads | {name: loads[name] * max(share, 0.5)}}
    mode, _, value = name.partition(".")
    return request | {
        "soil": soil | {mode: soil[mode] | {value: soil[mode][value] * share} if value else soil[mode] * share}
    }


INPUTS = ["perimeter", "live", "allowable_bearing", "soil_modulus", "effective_swell"]
INPUTS += [f"{mode}.{name}" for mode in ("center_lift", "edge_lift") for name in ("e_m", "y_m")]


@FEWER
@given(SOILS, st.floats(600, 2200), st.floats(24, 70), METHODS, st.floats(0.25, 0.99))
def test_more_load_softer_soil_or_more_movement_never_turns_a_failure_into_a_quiet_pass(
    soil, wall, length, method, share
):
    """A sized slab only just passes, so it shows any reversal."""
    hard = HOUSE | {"soil": soil, "loads": {"perimeter": wall, "live": 40}, "method": method, "soil_modulus": 250}
    answer = design(hard, slab={"length": length, "width": 30}, bounds=COARSE, size_rib_tendons=True)
    named = {"fails_with_less", "unsupported_length_shortened"} & codes(answer)
    for name in INPUTS if answer.passes and not named else ():
        assert design(easier(hard, name, share), slab=answer.slab.model_dump()).passes, name


def test_a_pass_that_rests_on_a_heavy_wall_is_named_and_the_lightest_wall_can_be_designed_for():
    """Eq. 9-18 falls as P^−0.04."""
    request = HOUSE | {"soil": HOUSE["soil"] | {"edge_lift": {"e_m": 5, "y_m": 0.9}}, "loads": {"perimeter": 2200}}
    light, both = {"perimeter": 613}, {"perimeter": 2200, "least_perimeter": 613}
    heavy, safe = design(request), design(request, loads=both)
    assert "fails_with_less" in codes(heavy) - codes(safe)
    assert [design(request, slab=each.slab.model_dump(), loads=light).passes for each in (heavy, safe)] == [False, True]


def test_a_softer_soil_changes_nothing_and_a_stiffer_one_says_that_it_is_stricter():
    request = with_slab(HOUSE, **BUILT | {"length": 100, "ribs_short": 8})
    soft, usual, stiff = (design(request, soil_modulus=modulus) for modulus in (400, 1000, 3000))
    assert (soft.checks, codes(soft) - codes(usual)) == (usual.checks, {"soil_modulus_held"})
    limit = ("deflection", "center_lift", "long")
    assert check(stiff, *limit).capacity == approx(check(usual, *limit).capacity / 3**0.25)
    assert "stiffer_soil_is_stricter" in codes(stiff)


@FEWER
@given(
    st.floats(4, 14),
    st.sampled_from([6, 12, 36]),
    st.integers(3, 7),
    SOILS,
    st.sampled_from(["pti-1996", "wray-1978", "pti-2008"]),
)
def test_token_ribs_are_no_better_than_none(thickness, rib_width, ribs, soil, method):
    flat = {"length": 48, "width": 30, "thickness": thickness, "tendons_long": 20, "tendons_short": 32}
    token = {"rib_depth": thickness + 0.001, "rib_width": rib_width, "ribs_long": ribs, "ribs_short": ribs + 2}
    request = HOUSE | {"soil": soil, "method": method, "loads": {"perimeter": 1040, "partition": 600}}
    uniform = design(request, slab=flat | {"form": "uniform", "rib_width": rib_width})
    ribbed = design(request, slab=flat | token)
    for each in uniform.checks:
        assert check(ribbed, each.name, each.mode, each.direction).ratio >= 0.995 * each.ratio, each
    assert uniform.checks == design(request, slab=flat | {"form": "uniform"}).checks
