"""No result may outlive its inputs, and nothing typed may be misread."""

import re

from playwright.sync_api import expect
from pytest import approx

from tests.browser.user import EXAMPLE, HOUSE, LAYERS, SITE, User, pages_of
from tests.helpers import answered

THICKNESS = "borings.0.layers.0.thickness"
STUDY = "**/v1/study*"
# Edits a box, and counts what is left on the page before anything else can run.
EDIT = """(box, [value, results]) => {
    box.value = value;
    box.dispatchEvent(new Event("input"));
    return document.querySelectorAll(results).length;
}"""
SLABS_RESULTS = ":is(#design, #detail) :is([data-field], figure, .structure:not(.provisional)), "
SLABS_RESULTS += "#verdict, #to-verdict, #downloads button:enabled"


def is_whole(request):
    return "/v1/study" in request.url and "design" in request.post_data_json


def test_an_edit_takes_away_every_result_that_rests_on_it_and_a_late_reply_is_ignored(example, study):
    page, held = example.page, []
    example.number("design", "design.slab.rib_depth").click()
    page.route(STUDY, lambda route: held.append(route), times=1)
    with page.expect_request(STUDY) as slow:
        results = f"{SLABS_RESULTS}, #site :is([data-field], figure), #working article, #to-site span"
        assert example.run_on_box("site.suction_pf", EDIT, ["3.2", results]) == 0
    expect(example.result("site").get_by_role("progressbar")).to_be_visible()

    with page.expect_event("requestfailed", lambda request: request == slow.value):
        example.fill({"site.suction_pf": 4})
    example.wait_for("design")
    held[0].fulfill(json=study(slow.value.post_data_json))
    example.assert_shows("site", study(EXAMPLE | {"site": SITE | {"suction_pf": 4}}))

    assert example.run_on_box("design.loads.live", EDIT, ["sixty", SLABS_RESULTS]) == 0
    expect(example.number("site", "design_soil.edge_lift.y_m")).to_be_visible()


def test_the_plates_verdict_follows_by_itself_and_an_edit_cancels_the_check_that_it_outdates(example, study):
    page = example.page
    with example.holding_the_plate():
        with page.expect_request(lambda request: '"verify_by_plate":true' in (request.post_data or "")) as outdated:
            example.box("design.verify_by_plate").check()
        expect(example.result("design")).to_contain_text("Provisional")
        expect(page.locator(SLABS_RESULTS)).to_have_count(0)
        with page.expect_event("requestfailed", lambda request: request == outdated.value):
            example.fill({"analysis.mesh_size": 5, "design.slab.length": 40, "design.slab.width": 30})
    checked = {"slab": {"length": 40, "width": 30}, "verify_by_plate": True, "plate": {"mesh_size": 5}}
    answer = study(EXAMPLE | {"design": HOUSE | checked})
    example.assert_verdict(answer)
    example.assert_shows("analysis", answer)
    example.assert_shows("detail", answer)
    assert example.run_on_box("design.loads.live", EDIT, ["60", f"{SLABS_RESULTS}, #analysis [data-field]"]) == 0


def test_a_post_is_never_dropped_by_turning_the_plate_check_off(example):
    example.box("design.verify_by_plate").check()
    example.unfold("add-analysis.loads.points").click()
    example.paste("analysis.loads.points.0.at.0", "20\t15\t4000\n")
    example.box("design.verify_by_plate").uncheck()
    assert "plate check" in example.error_at("analysis.loads.points")


def test_a_length_in_feet_and_inches_means_the_same_in_either_units(example):
    example.fill({"design.slab.length": "62'-6\"", "design.slab.rib_depth": "2'-6\""})
    example.switch_to("SI")
    with example.page.expect_request(is_whole) as request:
        example.fill({"design.slab.width": "40 ft"})
    assert request.value.post_data_json["design"]["slab"] == {"length": 19.05, "width": 12.192, "rib_depth": 762}


def test_what_is_not_plainly_a_number_is_refused_at_its_box(example):
    sent = []
    example.page.on("request", lambda request: sent.append(request.url))
    for typed in ("1,5", "1,500", "4 m", "1 000", "1/2", "4'-13\"", "0x10", "1e999", "Infinity", "1.2.3", "４"):
        example.fill({THICKNESS: typed})
        assert f"“{typed}”" in example.error_at(THICKNESS)
        assert example.page.locator(":is(#site, #design) [data-field]").count() == 0
    example.switch_to("SI")
    expect(example.page.get_by_role("radio", name="US")).to_be_checked()
    expect(example.box(THICKNESS)).to_be_focused()
    assert sent == []
    with example.page.expect_request(STUDY) as request:
        example.fill({THICKNESS: " +.45e1 ", "site.center_lift.y_m": "−0.125"})
    assert request.value.post_data_json["site"]["layers"][0]["thickness"] == 4.5
    expect(example.number("site", "design_soil.center_lift.y_m")).to_have_text("0.125")


def test_the_services_errors_appear_at_their_boxes(example):
    for path, typed, words in (
        ("design.slab.strand.area", "9", "at most 1 in²"),
        ("design.slab.ribs_long", "2.5", "whole"),
        ("design.slab.width", "", "width"),
        ("site.fill.depth", "90", "30"),
        ("borings.0.layers.1.plastic_limit", "90", "PL: "),
        ("climate.place", "Nowhereville, TX", "Nowhereville"),
    ):
        before = example.boxes()[path]
        example.fill({path: typed})
        assert words in example.error_at(path)
        example.fill({path: before})


def test_a_service_that_is_busy_or_gone_is_asked_again(example):
    page = example.page
    example.press("Keep these values")
    kept = example.numbers("design")
    page.route(STUDY, lambda route: route.abort(), times=1)
    example.unfold("size").click()
    expect(example.result("design")).to_contain_text("did not answer")
    page.route(STUDY, lambda route: route.fulfill(status=503, headers={"Retry-After": "0.01"}), times=1)
    example.press("Try again")
    expect(example.result("design").get_by_text("sized", exact=True)).to_have_count(7)
    example.press("Undo")
    assert example.numbers("design") == kept


def test_switching_units_converts_every_value_and_loses_no_digit(example, study):
    example.press("Keep these values")
    example.unfold("design.round_millimetres").uncheck()
    example.fill({"site.active_depth": "9.123456789"})
    typed, ratios = example.boxes(), {k: v for k, v in example.numbers("design").items() if k.endswith("ratio")}
    with example.page.expect_request(is_whole) as request:
        example.switch_to("SI")
    assert [example.boxes()[path] for path in (THICKNESS, "design.slab.thickness")] == ["1.2192", "101.6"]
    sent = request.value.post_data_json
    assert sent["design"]["loads"]["perimeter"] == approx(1040 * 4.4482216152605 / 304.8, rel=1e-12)
    example.assert_shows("design", study(sent))
    assert ratios.items() <= example.numbers("design").items()
    example.fill({"design.slab.length": "15.24"})
    example.switch_to("US")
    assert example.boxes() == typed | {"design.slab.length": "50"}


def test_given_values_an_edition_scenarios_and_a_stored_region_reach_the_study(user, api, study):
    answered(api.post("/v1/regions", json={"name": "coast", "sac": [{"to_depth": 20, "value": 0.05}]}))
    user.page.reload()
    user.press("Load example")
    user.box("design.verify_by_plate").uncheck()
    user.open_fold("Your firm's charts")
    user.box("site.region").select_option("coast@1")
    user.box("climate.edition").select_option("wray-1978")
    user.unfold("site.scenarios.return_period").select_option("50")
    user.box("design.size_rib_tendons").select_option("yes")
    user.fill({"site.suction_pf": 3.9})
    site = SITE | {"region": "coast@1", "scenarios": {"return_period": 50}, "suction_pf": 3.9}
    answer = study({"edition": "wray-1978", "site": site, "design": HOUSE | {"size_rib_tendons": True}})
    user.assert_shows("site", answer)
    user.assert_verdict(answer)
    user.press("Compare with the other methods")
    same = {"edition": "wray-1978", "slab": answer["design"]["slab"], "soil": answer["design_soil"]}
    user.assert_shows("comparison", answered(api.post("/v1/slab/comparison", json=HOUSE | same)))
    expect(user.page.locator("#comparison .passes")).to_have_count(0)


def test_fill_is_designed_on_only_once_it_is_adopted_and_trees_count(example, study):
    example.fill({"site.replacement.target_y_m": 1.5})
    example.unfold("add-site.trees").click()
    example.paste("site.trees.0.distance", "10\t6\n")
    site = SITE | {"replacement": {"target_y_m": 1.5}, "trees": [{"distance": 10, "depth": 6}]}
    offered = study({"edition": "pti-2008", "site": site})
    example.assert_shows("site", offered)
    example.press("Design on this fill")
    on_fill = study(EXAMPLE | {"site": site, "fill": {"depth": offered["recommendations"][0]["depth"]}})
    example.assert_verdict(on_fill)
    example.assert_shows("site", on_fill)
    expect(example.result("design").locator("p.caution")).to_contain_text("count on")
    assert on_fill["design_soil"]["edge_lift"]["y_m"] <= 1.5 < offered["design_soil"]["edge_lift"]["y_m"]


def test_the_deep_heave_is_given_and_shown_with_the_logs(example, study):
    given = {"potential_vertical_rise": 6, "heave_limit": 5, "groundwater_depth": 10}
    example.fill({f"site.{name}": value for name, value in given.items()} | {"site.fill.depth": 2})
    answer = study({"edition": "pti-2008", "site": SITE | given, "fill": {"depth": 2}})
    example.assert_shows("site", answer)
    assert {"site.heave", "site.heave_limit", "site.effective_pi"} <= set(example.numbers("site"))
    expect(example.result("site").locator("tr", has_text="Kind of foundation")).to_contain_text("Suspended")
    logs = example.page.get_by_role("img", name="Boring logs")
    expect(logs).to_contain_text(re.compile("PI 41 to 4 ft, PI 26 to 12 ft, active depth .* fill to 2 ft.*Groundwater"))


def test_monthly_weather_replaces_the_map_and_the_seasonal_model_can_be_designed_for(example, api, study):
    monthly = {
        "latitude": 30,
        "temperature": [52, 56, 62, 69, 77, 83, 85, 85, 80, 71, 61, 53],
        "precipitation": [2.5] * 12,
    }
    example.fill({"climate.monthly.latitude": 30, "climate.monthly.precipitation": "2,5 " * 12})
    assert "“2,5”" in example.error_at("climate.monthly.precipitation")
    example.fill({f"climate.monthly.{name}": str(monthly[name])[1:-1] for name in ("temperature", "precipitation")})
    example.assert_shows("climate", answered(api.post("/v1/climate/thornthwaite", json=monthly)))
    by_weather = study({"edition": "pti-2008", "climate": monthly, "site": {"layers": LAYERS}})
    shown = example.number("site", "design_soil.edge_lift.e_m")
    expect(shown).to_have_text(f"{by_weather['design_soil']['edge_lift']['e_m']:.1f}")

    suctions = {"wet_suction_pf": 3, "dry_suction_pf": 4.2}
    example.fill({f"seasonal.{name}": value for name, value in suctions.items()})
    example.unfold("design.movement").select_option("seasonal")
    seasonal = study({"edition": "pti-2008", "seasonal": suctions | {"layers": LAYERS}, "design": HOUSE})
    for section in ("seasonal", "design"):
        example.assert_shows(section, seasonal)
    expect(example.page.locator("#verdict .critical [data-code=slab_design_uses_less]")).to_be_visible()
    expect(example.page.locator("#verdict")).to_have_attribute("data-outcome", "fails")


def test_a_figure_is_drawn_only_once_it_is_in_view_and_a_report_takes_the_sections_chosen(tab):
    user, requested = User(tab), []
    tab.on("request", lambda request: requested.append(request.url))
    tab.goto("/")
    user.press("Load example")
    user.box("design.verify_by_plate").uncheck()
    user.wait_for("design")
    for name in ("index-map", "mounds"):
        tab.locator(f'[data-figure="{name}"]').scroll_into_view_if_needed()
        assert tab.locator(f'[data-figure="{name}"] img').evaluate("image => image.decode().then(() => image.width)")
    assert not any("mineral-chart" in url or "foundation-plan" in url for url in requested)

    whole = pages_of(user.download("Full report as PDF"))
    user.open_fold("Sections of the full report")
    tab.get_by_role("checkbox", name="Working").uncheck()
    assert 4 < len(pages_of(user.download("Full report as PDF"))) < len(whole)
