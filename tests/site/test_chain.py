"""Each small route takes the last one's answer, and together they agree with the route that does it all."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import claymound
from tests.helpers import answered, refused

MODES = ("center_lift", "edge_lift")
PLACES = ("Dallas, TX", "San Antonio, TX", "Houston, TX", "Denver, CO", "Phoenix, AZ", "Atlanta, GA", "Tulsa, OK")
FAT_CLAY = {"liquid_limit": 66, "plastic_limit": 25, "percent_passing_200": 92, "percent_finer_2um": 48}
HOUSE = {"slab": {"length": 50, "width": 36}, "loads": {"perimeter": 900}, "allowable_bearing": 2500}


@st.composite
def clays(draw):
    plastic_limit = draw(st.integers(12, 32))
    clay = {"plastic_limit": plastic_limit, "liquid_limit": plastic_limit + draw(st.integers(6, 55))}
    tests = [{}, {"percent_passing_200": 85}, {"percent_passing_200": 90, "percent_finer_2um": 45}, {"cole": 0.08}]
    return clay | draw(st.sampled_from([*tests, {"expansion_index": 140}, {"cec": 12, "fine_clay_percent": 55}]))


def list_critical(*answers):
    return {each["code"] for answer in answers for each in answer["warnings"] if each["severity"] == "critical"}


@pytest.fixture(scope="module")
def post(client):
    return lambda route, **body: answered(client.post(f"/v1/{route}", json=body))


@pytest.fixture(scope="module")
def earlier(client, post):
    def answers(place="Dallas, TX", clay=FAT_CLAY, **named):
        climate = answered(client.get("/v1/climate/thornthwaite", params={"place": place}))
        suction = post("soil/equilibrium-suction", climate=climate, **named)
        return {"suction": suction, "classification": post("soil/classification", **clay, **named)}

    return answers


@pytest.mark.parametrize("edition", [None, "pti-1996", "wray-1978", "pti-2008"])
@settings(max_examples=12)
@given(place=st.sampled_from(PLACES), clay=clays(), units=st.tuples(*[st.sampled_from(["us", "si"])] * 2))
def test_the_chain_agrees_with_the_one_call(post, earlier, edition, place, clay, units):
    named = {"edition": edition} if edition else {}
    layer = {"thickness": 20 if units[1] == "us" else 6, **clay}
    whole = post("soil/parameters", location={"place": place}, layers=[layer], units=units[1], **named)
    sent = earlier(place, clay, units=units[0], **named)
    for mode in MODES:
        mound = post("soil/mound", mode=mode, units=units[1], **sent)
        assert {"e_m": mound["e_m"], "y_m": mound["y_m"]} == approx(whole[mode])
        assert (mound["edition"], mound["suction_case"]) == (whole["edition"], whole["suction_case"])
        assert list_critical(mound) == list_critical(whole)
    table = post("soil/ym-table", mode=mode, units=units[1], **sent)
    assert table["rows"][-1]["y_m"] == approx([whole[mode]["y_m"]], rel=1e-6)
    assert list_critical(table) == list_critical(whole)


@pytest.mark.parametrize("edition", ["pti-1996", "wray-1978", "pti-2008"])
@pytest.mark.parametrize("units", ["us", "si"])
def test_a_slab_on_two_mounds_is_the_slab_on_the_sites_answer(post, earlier, edition, units):
    sent = earlier(edition=edition)
    mounds = {mode: post("soil/mound", mode=mode, units=units, **sent) for mode in MODES}
    whole = post("soil/parameters", location="Dallas, TX", layers=[{"thickness": 20, **FAT_CLAY}], edition=edition)
    chained, direct = post("slab/design", soil=mounds, **HOUSE), post("slab/design", soil=whole, **HOUSE)
    assert chained["method"] == edition and chained["slab"] == direct["slab"]
    assert [check["ratio"] for check in chained["checks"]] == approx([check["ratio"] for check in direct["checks"]])
    assert "deep_expansive_clay" in list_critical(chained) == list_critical(direct)


def test_a_plate_rests_on_a_mounds_own_profile(post, earlier):
    mound = post("soil/mound", mode="center_lift", **earlier(edition="pti-1996"))
    plate = {"slab": {"length": 24, "width": 16, "thickness": 10}, "loads": {"perimeter": 600}}
    typed = {"center_lift": {"e_m": mound["e_m"], "y_m": mound["y_m"]}, "mounds": {"center_lift": mound["profile"]}}
    chained, direct = (post("slab/analysis", soil=soil, **plate) for soil in ({"center_lift": mound}, typed))
    assert chained["center_lift"]["max_deflection"] == approx(direct["center_lift"]["max_deflection"])
    assert list_critical(mound) <= list_critical(chained)


@pytest.mark.parametrize("edition", ["pti-1996", "wray-1978", "pti-2008"])
def test_a_field_given_beside_an_answer_wins(post, earlier, edition):
    own = {"mineral": "illite", "clay_percent": 40, "suction_pf": 3.3, "velocity": 0.5, "e_m": 3, "active_depth": 5}
    own |= {"mode": "edge_lift", "edition": edition, "suction_case": "post_equilibrium"}
    alone = post("soil/mound", **own)["y_m"]
    for names in (["suction"], ["classification"], ["suction", "classification"]):
        sent = {name: answer for name, answer in earlier().items() if name in names}
        assert post("soil/mound", **own, **sent)["y_m"] == approx(alone)


def test_the_engineers_own_rise_settles_the_chains_deep_clay(post, earlier):
    sent = earlier(edition="pti-2008") | {"mode": "center_lift"}
    assert "deep_expansive_clay" in list_critical(post("soil/mound", **sent))
    assert list_critical(post("soil/mound", **sent, potential_vertical_rise=2)) == set()


def test_monthly_weather_gives_the_index_that_the_charts_were_drawn_for(post):
    weather = {"latitude": 30, "temperature": [68] * 12, "precipitation": [2] * 12}
    climate = post("climate/thornthwaite", **weather, formula="thornthwaite-mather-1955", edition="wray-1978")
    suction = post("soil/equilibrium-suction", climate=climate)
    assert suction["thornthwaite_index"] == climate["indices"]["thornthwaite_1948"] != climate["index"]
    assert suction["edition"] == "wray-1978"
    assert post("soil/equilibrium-suction", climate=climate, thornthwaite_index=0)["thornthwaite_index"] == 0


@pytest.mark.parametrize(
    ("ac", "ceac", "mineral"), [(0.9, 0.9, "montmorillonite"), (0.9, 0.4, "illite"), (0.4, 0.15, "kaolinite")]
)
def test_ac_and_ceac_give_the_mineral(client, post, earlier, ac, ceac, mineral):
    activities = {"activity_ratio": ac, "cation_exchange_activity": ceac}
    alone = post("soil/classification", **activities)
    assert (alone["mineral"], alone["suction_compression_index"]) == (mineral, None)
    assert post("soil/classification", **activities, **FAT_CLAY)["mineral"] == mineral
    sent = {"mode": "edge_lift", "suction": earlier()["suction"]}
    by_name = post("soil/mound", mineral=mineral, clay_percent=50, **sent)
    with_clay = post("soil/classification", **activities, fine_clay_percent=50)
    assert with_clay["suction_compression_index"] == by_name["suction_compression_index"]
    assert post("soil/mound", classification=with_clay, **sent)["y_m"] == by_name["y_m"]
    assert post("soil/mound", classification=alone, clay_percent=50, **sent)["y_m"] == by_name["y_m"]
    assert list(refused(client.post("/v1/soil/mound", json=sent | {"classification": alone}))) == ["clay_percent"]
    lacking = client.post("/v1/soil/classification", json={"activity_ratio": ac})
    assert list(refused(lacking)) == ["cation_exchange_activity"]


def test_effective_swell_hands_its_unsupported_length_to_sogad(post):
    layers = [{"thickness": 3, "swell_percent": 0.3}]
    swell = post("soil/effective-swell", layers=layers, unsupported_length=1.2192, units="si")
    typed = {"effective_swell": swell["effective_swell"] / 25.4, "unsupported_length": 4}
    chained, direct = (post("slab/design", method="sogad", soil=soil, **HOUSE) for soil in (swell, typed))
    assert swell["unsupported_length"] == 1.2192 and chained["slab"] == direct["slab"]


def test_answers_that_do_not_belong_together_are_refused(client, post, earlier):
    def refusal(route, **body):
        return list(refused(client.post(f"/v1/{route}", json=body)))

    old, new = earlier(edition="pti-1996"), earlier(edition="pti-2008")
    center = {"mode": "center_lift", **old}
    assert refusal("soil/mound", **center | {"suction": new["suction"]}) == ["edition"]
    assert refusal("soil/mound", **center | {"suction": old["suction"] | {"suction_pf": 3}}) == ["suction.suction_pf"]
    assert refusal("soil/mound", mode="edge_lift", classification=old["classification"]) == ["suction_pf"]
    mound = post("soil/mound", **center)
    assert refusal("slab/design", soil={"edge_lift": mound}, **HOUSE) == ["soil.edge_lift.mode"]
    mixed = {"center_lift": mound, "edge_lift": post("soil/mound", mode="edge_lift", **new)}
    assert refusal("slab/design", soil=mixed, **HOUSE) == ["soil.edge_lift"]


def test_the_chain_in_python():
    climate = claymound.climate_lookup(place="Denver, CO", edition="pti-2008")
    sent = {
        "suction": claymound.soil_equilibrium_suction(climate=climate, units="si"),
        "classification": claymound.soil_classification(**FAT_CLAY),
    }
    mounds = {mode: claymound.soil_mound(mode=mode, units="si", **sent) for mode in MODES}
    site = {"location": "Denver, CO", "layers": [{"thickness": 20, **FAT_CLAY}], "edition": "pti-2008"}
    assert claymound.slab_design(soil=mounds, **HOUSE).slab == claymound.slab_design(site=site, **HOUSE).slab
