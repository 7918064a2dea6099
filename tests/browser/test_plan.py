"""The live plan: drawing, dragging, tracing, the plate's colours, and the keyboard."""

import cmath
import json
import math
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pytest import approx
from typer.testing import CliRunner

from app.cli import cli
from tests.browser.user import EXAMPLES, REPORTED, User, squeezed
from tests.plate.dxf.test_choice import ELL, plan, scaled
from tests.plate.dxf.test_outline import saved

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
HOUSE = {"soil": REPORTED, "loads": {"perimeter": 1000}, "allowable_bearing": 2500}


@pytest.fixture
def house(user):
    """A report's soil and a house's loads, with no outline yet."""
    user.enter_a_report()
    user.fill({"project.name": "Lot 9", "design.loads.perimeter": 1000, "design.allowable_bearing": 2500})
    user.page.evaluate("scrollTo(0, 0)")
    return user


@pytest.fixture
def slab(house):
    """A rectangle of 48 by 32 ft, checked by the equations alone."""
    house.box("design.verify_by_plate").uncheck()
    house.fill({"design.slab.length": 48, "design.slab.width": 32})
    house.wait_for("design")
    return house


def test_an_l_shaped_house_is_drawn_from_nothing_and_ends_in_its_pdf(house, study):
    page = house.page
    house.press("Outline")
    for length, arrow in (("48", "Right"), ("24'-6\"", "Up"), ("18", "Left"), ("15.5", "Up")):
        page.keyboard.type(length)
        page.keyboard.press(f"Arrow{arrow}")
    with house.holding_the_plate():
        page.keyboard.press("Enter")
        expect(house.result("design")).to_contain_text("Provisional")
        expect(page.locator("#plan-caption")).to_contain_text("1,641 ft². Provisional")
        assert page.locator(".provisional .sized-rib").count() > 6
        expect(page.locator("#verdict, #downloads button:enabled")).to_have_count(0)

    outline = [[0, 0], [48, 0], [48, 24.5], [30, 24.5], [30, 40], [0, 40]]
    design = HOUSE | {"slab": {"outline": outline}, "verify_by_plate": True}
    answer = study({"edition": "pti-2008", "design": design})
    house.assert_page_and_pdf_say(answer)
    assert page.locator(".dimension").all_text_contents()[:2] == ["48′-0″", "24′-6″"]
    drawn = answer["design"]["verification"]["plan"]
    assert [page.locator(f".structure {each}").count() for each in (".sized-rib", ".tendon")] == [
        len(drawn["ribs"]),
        len(drawn["tendons"]),
    ]
    page.evaluate("scrollTo(0, 0)")
    for part in (page.get_by_label("Plan", exact=True), page.locator("#verdict .verdict")):
        expect(part).to_be_in_viewport(ratio=1)


def test_corners_and_edges_are_dragged_square_and_on_the_grid_and_undone(slab):
    slab.drag((48, 32), (52.2, 29.9))
    assert slab.sent()["design"]["slab"] == {"length": 52, "width": 30}
    slab.click_at((20, 30))
    slab.press("Split in two")
    slab.drag((40, 30), (41, 20.1))
    assert slab.sent()["design"]["slab"]["outline"] == [[0, 0], [52, 0], [52, 20], [26, 20], [26, 30], [0, 30]]
    slab.page.get_by_label("Edge's length").fill("20'-6\"")
    slab.page.keyboard.press("Enter")
    expect(slab.box("design.slab.outline.3.0")).to_have_value("31.5")
    for _ in range(4):
        slab.press("Undo on the plan")
    assert slab.sent()["design"]["slab"] == {"length": 48, "width": 32}
    slab.press("Redo on the plan")
    expect(slab.box("design.slab.length")).to_have_value("52")


def test_a_rib_is_dragged_until_the_slab_fails_and_undo_brings_the_pass_back(slab):
    verdict = slab.page.locator("#verdict")
    slab.press("Keep these values")
    before = slab.ribs("short")
    slab.click_at((before[1], 5))
    slab.press("Pin all ribs")
    expect(verdict).to_have_attribute("data-outcome", "passes")
    slab.drag((before[1], 5), (5, 5))
    expect(verdict).to_have_attribute("data-outcome", "fails")
    assert slab.ribs("short") == approx([before[0], 5, *before[2:]])
    slab.page.keyboard.press("Control+z")
    expect(verdict).to_have_attribute("data-outcome", "passes")
    assert slab.ribs("short") == approx(before)


def turn(point, degrees=30):
    """A point of a house that is drawn off square, away from the origin."""
    z = 70 + 20j + complex(*point) * cmath.rect(1, math.radians(degrees))
    return [z.real, z.imag]


@pytest.mark.parametrize("units", ["US", "SI"])
def test_a_rib_is_dragged_on_a_turned_and_chamfered_drawing_and_stays_when_the_pivot_moves(house, tmp_path, units):
    corners = [(0, 0), (34, 0), (40, 6), (40, 28), (0, 28)]
    (file := tmp_path / "turned.dxf").write_bytes(saved(plan(2, SLAB=[list(map(turn, corners))])))
    house.drop(file)
    expect(house.page.locator(".underlay")).to_be_visible()
    house.fill({"analysis.mesh_size": 5})
    house.switch_to(units)
    scale = 1 if units == "US" else 0.3048

    def place(point):
        return [scale * each for each in turn(point)]

    def list_short_ribs():
        """How far along the house each one is, in feet."""
        origin, way = complex(*turn((0, 0))), cmath.rect(1, math.radians(30))
        ends = [[(complex(*rib[end]) / scale - origin) / way for end in ("start", "end")] for rib in house.laid_ribs()]
        return sorted(a.real for a, b in ends if abs(a.real - b.real) < 1e-3)

    before = list_short_ribs()
    expect(house.page.locator("[data-item^=rib-short]")).to_have_count(len(before) - 2)
    house.drag(place((before[1], 4)), place((8, 4)))
    dragged = list_short_ribs()[1]
    assert dragged == approx(8, abs=0.9)
    assert house.sent()["design"]["slab"]["grid_angle"] == approx(30)
    expect(house.page.locator(".item.pin")).to_have_count(1)
    expect(house.result("comparison")).to_contain_text("need every edge to run along x or y")
    expect(house.page.locator("[data-item^=rib-short]")).to_have_count(len(list_short_ribs()) - 2)

    house.page.get_by_label("Selected item").select_option(label="Corner 1")
    house.box("plan-svg").press("ArrowLeft")
    house.box("plan-svg").press("ArrowDown")
    assert approx(dragged, abs=1e-3) in list_short_ribs()


@pytest.mark.parametrize("degrees", [17, 45, 60])
def test_pins_stay_on_a_turned_plan_through_drags_typed_corners_units_and_undo(house, tmp_path, degrees):
    corners = [turn(corner, degrees) for corner in [(0, 0), (34, 0), (40, 6), (40, 28), (0, 28)]]
    (file := tmp_path / "turned.dxf").write_bytes(saved(plan(2, SLAB=[corners])))
    house.drop(file)
    expect(house.page.locator(".underlay")).to_be_visible()
    house.fill({"analysis.mesh_size": 5})
    house.wait_for("design")
    for tool, point in (("Short rib", (9, 14)), ("Long rib", (20, 10))):
        house.press(tool)
        house.page.keyboard.down("Alt")
        house.click_at(turn(point, degrees))
        house.page.keyboard.up("Alt")

    def assert_ribs_are_where_drawn(foot=1.0):
        origin, way = complex(*corners[0]), cmath.rect(1, math.radians(degrees))
        ends = [[(complex(*rib[end]) / foot - origin) / way for end in ("start", "end")] for rib in house.laid_ribs()]
        assert approx((9, 9), abs=0.15) in [(a.real, b.real) for a, b in ends]
        assert approx((10, 10), abs=0.15) in [(a.imag, b.imag) for a, b in ends]
        expect(house.page.locator(".item.pin")).to_have_count(2)

    house.drag(turn((0, 19), degrees), turn((-3, 19), degrees))
    assert_ribs_are_where_drawn()
    for axis, value in enumerate(turn((-6, 0), degrees)):
        house.unfold(f"design.slab.outline.0.{axis}").clear()
        house.box(f"design.slab.outline.0.{axis}").press_sequentially(f"{value:.4f}")
    assert_ribs_are_where_drawn()
    house.switch_to("SI")
    assert_ribs_are_where_drawn(0.3048)
    for _ in range(2):
        house.press("Undo on the plan")
    assert_ribs_are_where_drawn(0.3048)


def test_keeping_the_sized_values_keeps_a_rib_under_its_wall(slab):
    slab.box("design.verify_by_plate").check()
    slab.fill({"analysis.mesh_size": 5})
    slab.press("Wall")
    for end in ((4, 7), (44, 7)):
        slab.click_at(end)
    slab.page.keyboard.type("1200\n")
    expect(slab.box("plan-said")).to_contain_text("Load 1200")
    sized = slab.ribs("long")
    slab.press("Keep these values")
    assert 7 in sized and slab.ribs("long") == approx(sized)


def test_tendons_and_bars_are_priced_side_by_side(slab, study):
    slab.box("design.compare_slab_kinds").check()
    slab.fill({"design.prices.bars": 1.5})
    request = slab.sent()
    answer = study(request)
    assert request["design"]["prices"] == {"bars": 1.5}
    assert {f"slab_kinds.{at}.quantities.cost" for at in (0, 1)} <= slab.numbers("design").keys()
    slab.assert_shows("design", answer)
    depths = slab.box("slab-kinds").locator("tr", has_text="Rib depth").locator("td")
    expect(depths).to_have_text([f"{kind['slab']['rib_depth']:g}" for kind in answer["slab_kinds"]])
    assert squeezed("Bars alone") in slab.summary_text()


def test_a_notice_hides_none_of_an_items_boxes(slab):
    slab.page.get_by_label("Selected item").select_option(label="Corner 1")
    slab.box("item-y").fill("two")
    slab.page.keyboard.press("Tab")
    expect(slab.box("notice")).to_contain_text("not a number")
    notice, plan = (slab.box(name).bounding_box() for name in ("notice", "plan-foot"))
    assert notice["y"] + notice["height"] < plan["y"]


def test_ribs_are_added_and_removed_and_the_rest_are_sized_round_them(slab):
    slab.press("Short rib")
    slab.click_at((7, 10))
    added = slab.ribs("short")
    assert added[1] == 7
    slab.click_at((added[-2], 5))
    slab.page.keyboard.press("Delete")
    fewer = slab.ribs("short")
    assert (fewer[1], len(fewer)) == (7, len(added) - 1)

    # Once the slab is longer the other way, the same rib is a long one.
    slab.click_at((3, 32))
    slab.page.get_by_label("Edge's length").wait_for()
    slab.box("item-y").fill("60")
    slab.page.keyboard.press("Enter")
    expect(slab.box("design.slab.pinned_ribs_long")).to_have_value("7")


def test_what_is_placed_reaches_the_plate_and_no_load_is_assumed(slab):
    page = slab.page
    slab.box("design.verify_by_plate").check()
    slab.fill({"analysis.mesh_size": 4})
    page.evaluate("scrollTo(0, 0)")
    slab.press("Post")
    slab.click_at((20, 14))
    assert "required" in slab.error_at("analysis.loads.points.0.force")
    for tool, points, value in (
        (None, [], 4000),
        ("Wall", [(4, 26), (22, 26)], 300),
        ("Opening", [(28, 13), (31, 17)], None),
        ("Drop", [(40, 2), (45, 8)], 2),
    ):
        if tool:
            slab.press(tool)
        for point in points:
            slab.click_at(point)
        if tool == "Drop":
            expect(slab.result("design").get_by_role("alert")).to_contain_text("Drop 1: ")
        if value:
            page.keyboard.type(f"{value}\n")
            expect(page.locator("#plan-said")).to_contain_text(f"{'Drop' if tool == 'Drop' else 'Load'} {value}")
    design = slab.sent()["design"]
    assert design["loads"]["points"] == [{"at": [20, 14], "force": 4000}]
    assert design["loads"]["lines"] == [{"start": [4, 26], "end": [22, 26], "load": 300}]
    assert design["slab"]["openings"] == [{"outline": [[28, 13], [31, 13], [31, 17], [28, 17]]}]
    assert design["slab"]["regions"] == [{"outline": [[40, 2], [45, 2], [45, 8], [40, 8]], "drop": 2}]
    slab.save()
    page.reload()
    assert slab.sent()["design"] == design


def test_the_plates_results_lie_on_the_plan_and_a_check_shows_where_it_governs(slab, study):
    page, readout = slab.page, slab.page.locator("#plan-readout")
    slab.box("design.verify_by_plate").check()
    analysis = study(slab.sent())["analysis"]
    page.evaluate("scrollTo(0, 0)")
    mesh = analysis["mesh"]
    near = min(range(len(mesh["x"])), key=lambda at: abs(mesh["x"][at] - 4) + abs(mesh["y"][at] - 6))
    page.get_by_label("Result on show").select_option("deflection")
    for mode in ("center_lift", "edge_lift"):
        page.get_by_label("Mode on show").select_option(mode)
        page.mouse.move(*slab.pixel((mesh["x"][near], mesh["y"][near])))
        shown = float(re.search(r"Deflection (\S+) in", readout.inner_text())[1].replace("−", "-"))
        assert shown == approx(analysis[mode]["fields"]["deflection"][near], abs=0.015)
    page.get_by_label("Result on show").select_option("contact")
    page.mouse.move(*slab.pixel((0.2, 0.2)))
    expect(readout).to_contain_text("On the soil")

    check = max((each for each in analysis["checks"] if each["name"] == "moment_tension"), key=lambda c: c["ratio"])
    slab.result("design").get_by_role("button", name="Moment tension").first.click()
    expect(page.get_by_label("Result on show")).to_have_value(f"stress_{check['direction']}")
    expect(page.get_by_label("Mode on show")).to_have_value(check["mode"])
    ring = page.locator(".governs .place").bounding_box()
    assert (ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2) == approx(slab.pixel(check["at"]), abs=1)
    top = float(page.locator("#plan-legend li").last.inner_text().split()[-1].replace(",", ""))
    assert check["demand"] <= top < 2 * check["demand"]

    strip = [each for each in analysis[check["mode"]]["strips"] if each["direction"] == check["direction"]][1]
    sections, share = strip["sections"], strip["sections"]["distance"][4] / math.dist(strip["start"], strip["end"])
    page.mouse.move(*slab.pixel([a + share * (b - a) for a, b in zip(strip["start"], strip["end"], strict=True)]))
    faces = re.search(r"Strip's top (\S+) psi, bottom (\S+) psi", readout.inner_text().replace("−", "-")).groups()
    assert list(map(float, faces)) == approx([sections["top_stress"][4], sections["bottom_stress"][4]], rel=0.01)

    squeeze = max((c for c in analysis["checks"] if c["name"] == "moment_compression"), key=lambda c: c["ratio"])
    slab.result("design").get_by_role("button", name="Moment compression").first.click()
    expect(page.get_by_label("Result on show")).to_have_value(f"compression_{squeeze['direction']}")
    lowest = page.locator("#plan-legend li").first.inner_text().replace(",", "").replace("−", "-")
    low, high = map(float, lowest.split(" to "))
    assert low <= -squeeze["demand"] <= high

    slab.fill({"design.loads.live": "sixty"})
    expect(page.locator(".band, .governs, .sized-rib, #plan-legend li")).to_have_count(0)


def test_a_drawing_shows_at_once_and_one_of_its_shapes_is_picked_on_the_plan(house, tmp_path):
    lot = [(-10, -25), (70, -25), (70, 90), (-10, 90)]
    (file := tmp_path / "lot.dxf").write_bytes(saved(plan(0, L1=[scaled(lot, 0.3048), scaled(ELL, 0.3048)])))
    house.drop(file)
    house.box("design.verify_by_plate").uncheck()
    expect(house.page.locator(".underlay")).to_be_visible()
    house.wait_for("design", "held")
    house.page.locator("path.candidate", has_text="2,180 ft²").click(position={"x": 20, "y": 40})
    expect(house.box("drawing-status")).to_contain_text("56.0 by 46.0 ft")
    assert house.sent()["plan"]["candidate"].startswith("m-")

    house.drag((56, 28), (56, 30))
    request = house.sent()
    assert ("plan" in request, request["design"]["slab"]["outline"][2]) == (False, [56, 30])
    expect(house.page.locator(".underlay")).to_be_visible()


def test_nudging_a_corner_does_not_clear_a_critical_doubt_about_the_drawing(user, tmp_path):
    (file := tmp_path / "small.dxf").write_bytes(saved(plan(1, SLAB=[ELL])))
    user.drop(file)
    expect(user.page.locator("#drawing-status .critical")).to_be_visible()
    user.drag((0, 0), (-0.25, 0))
    expect(user.page.locator("#notice")).to_contain_text("in doubt")
    user.page.locator(".candidates button", has_text="read in feet").click()
    expect(user.page.locator("#plan-caption")).to_have_text("2,180 ft²")
    expect(user.page.locator("#drawing-status .critical")).to_have_count(0)


def test_a_real_drawing_is_traced(house, reference_files, api):
    file = reference_files / "drawings" / "house_on_lot.dxf"
    corners = api.post("/v1/slab/outline", content=file.read_bytes()).json()["candidates"][0]["outline"]
    house.drop(file)
    expect(house.page.locator(".underlay")).to_be_visible()
    expect(house.page.locator(".candidates")).to_be_visible()
    house.press("Outline")
    expect(house.box("plan.drawing_units")).to_have_value("m")
    for x, y in [*corners, corners[0]]:
        house.click_at((x + 0.7, y - 0.6))
    traced = house.sent()["design"]["slab"]["outline"]
    assert traced == [approx(corner, abs=1e-4) for corner in corners]
    expect(house.page.locator("#plan-caption")).to_have_text("1,227 ft²")


def test_the_keyboard_does_what_the_pointer_does_and_the_report_is_four_keys_away(slab):
    page, keys = slab.page, slab.page.keyboard
    page.get_by_label("Plan", exact=True).focus()
    keys.press("PageDown")
    expect(page.locator("#plan-said")).to_contain_text("Long rib 1")
    first = slab.ribs("long")[1]
    keys.press("Shift+ArrowUp")
    assert slab.sent()["design"]["slab"]["pinned_ribs_long"] == [approx(first + 5)]
    keys.press("p")
    assert "pinned_ribs_long" not in slab.sent()["design"]["slab"]
    page.get_by_label("Selected item").select_option(label="Corner 3")
    page.get_by_label("Plan", exact=True).focus()
    keys.press("ArrowRight")
    expect(slab.box("design.slab.length")).to_have_value("49")

    page.get_by_role("button", name="Opening", exact=True).press("Enter")
    for key in ("ArrowLeft", "Enter", "Shift+ArrowRight", "ArrowUp", "ArrowUp", "Enter"):
        keys.press(key)
    expect(page.get_by_label("Size in x")).to_have_value("5")
    keys.press("Delete")
    expect(page.locator(".item.opening")).to_have_count(0)

    slab.save()
    page.reload()
    slab.wait_for("design")
    for key in ("Tab", "Enter", "Tab"):
        keys.press(key)
    with page.expect_download():
        keys.press("Enter")


def test_a_warning_is_accepted_where_it_stands_and_the_reason_is_stored_and_printed(slab):
    page, reason = slab.page, "Bearing is checked in <b>report</b> 26-104."
    slab.fill({"design.allowable_bearing": ""})
    warning = page.locator("#verdict [data-code=bearing_unchecked]")
    expect(page.locator("#verdict")).to_have_attribute("data-outcome", "review")
    warning.get_by_text("Accept with a reason").click()
    warning.get_by_label("Reason for accepting it").fill(reason)
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_have_attribute("data-outcome", "passes")
    slab.save()
    page.reload()
    expect(warning).to_contain_text(reason)
    assert squeezed(reason) in slab.summary_text()
    slab.press("Withdraw")
    expect(page.locator("#verdict")).to_have_attribute("data-outcome", "review")


def test_an_acceptance_counts_only_for_the_finding_that_was_read(slab, study):
    page, verdict = slab.page, slab.page.locator("#verdict")
    slab.fill({"design.allowable_bearing": ""})
    verdict.get_by_text("Accept with a reason").click()
    page.get_by_label("Reason for accepting it").fill("So light a house is safe.")
    page.keyboard.press("Enter")
    expect(verdict).to_have_attribute("data-outcome", "passes")

    slab.fill({"design.loads.perimeter": 2000})
    expect(verdict).to_have_attribute("data-outcome", "review")
    expect(verdict).to_contain_text("changed since you accepted it")
    expect(page.get_by_label("Reason for accepting it")).to_have_value("So light a house is safe.")
    slab.save()
    page.reload()
    expect(verdict).to_have_attribute("data-outcome", "review")
    assert study(slab.sent())["verdict"]["outcome"] == "review"

    slab.fill({"design.loads.perimeter": 1000})
    assert study(slab.sent())["accepted"][0]["reason"] == "So light a house is safe."
    # Once the warning is settled, the reason is no part of the job.
    slab.fill({"design.allowable_bearing": 2500})
    assert not [each for each in study(slab.sent())["warnings"] if each["code"].startswith("acceptance")]


def test_pinned_ribs_stay_in_place_when_a_typed_size_makes_the_slab_longer_the_other_way(slab):
    slab.fill({"design.slab.pinned_ribs_short": 7, "design.slab.tendons_short": 14})
    slab.fill({"design.slab.width": ""})
    slab.page.keyboard.type("50")
    assert slab.sent()["design"]["slab"] == {"length": 48, "width": 50, "pinned_ribs_long": [7], "tendons_long": 14}
    expect(slab.box("design.slab.pinned_ribs_long")).to_have_value("7")
    slab.press("Undo on the plan")
    assert slab.sent()["design"]["slab"] == {"length": 48, "width": 32, "pinned_ribs_short": [7], "tendons_short": 14}
    slab.page.get_by_label("Selected item").select_option(label="Edge 3")
    slab.box("item-y").fill("50")
    slab.page.keyboard.press("Enter")
    expect(slab.box("design.slab.tendons_long")).to_have_value("14")
    expect(slab.box("design.slab.pinned_ribs_long")).to_have_value("7")


def test_undo_takes_back_only_the_last_change_even_if_that_was_typed(slab):
    slab.drag((48, 32), (50, 32))
    slab.fill({"design.slab.width": 30})
    slab.press("Undo on the plan")
    assert slab.sent()["design"]["slab"] == {"length": 50, "width": 32}
    slab.fill({"design.slab.width": 34})
    expect(slab.box("plan-redo")).to_have_attribute("aria-disabled", "true")


def test_the_selected_items_boxes_hold_only_what_is_sent_and_undo_no_other_edit(slab):
    slab.page.get_by_label("Selected item").select_option(label="Corner 1")
    slab.fill({"design.slab.length": 56})
    slab.box("item-y").fill("-2,5")
    slab.page.keyboard.press("Tab")
    expect(slab.page.locator("#notice")).to_contain_text("Corner 1, y: “-2,5”")
    expect(slab.box("item-y")).to_have_value("0")
    slab.box("item-y").fill("-2")
    slab.page.keyboard.press("Enter")
    expect(slab.page.locator("#design .line:visible", has_text=re.compile("^(Length|Width)"))).to_have_count(0)
    assert slab.sent()["design"]["slab"] == {"outline": [[0, -2], [56, -2], [56, 32], [0, 32]]}


def test_a_slab_with_bars_is_sized_and_kept(slab, study):
    slab.box("design.slab.post_tensioned").select_option("no")
    design = study(slab.sent())["design"]
    expect(slab.result("design").locator("tr", has_text="Top bars' size")).to_contain_text(
        design["slab"]["rib_bars"]["top"]["size"]
    )
    expect(slab.page.locator(".tendon")).to_have_count(0)
    slab.press("Keep these values")
    assert study(slab.sent())["design"]["checks"] == design["checks"]


@pytest.mark.parametrize("units", ["us", "si"])
def test_the_page_and_the_command_send_the_same_request(user, units):
    file = EXAMPLES / "house.dxf"
    user.switch_to(units.upper())
    user.fill({"climate.place": "Dallas, TX", "project.name": "Lot 3", "design.loads.perimeter": 14})
    user.fill({f"site.{mode}.{name}": 2 for mode in REPORTED for name in ("e_m", "y_m")})
    user.drop(file)
    flags = f"--units {units} --perimeter-load 14 --center-lift 2 2 --edge-lift 2 2 --print-request".split()
    printed = CliRunner().invoke(cli, ["study", "--place", "Dallas, TX", "--plan", str(file), *flags])
    command, page = json.loads(printed.stdout), user.sent()
    assert {name: page[name] for name in page.keys() - {"project", "firm"}} == {
        name: command[name] for name in command.keys() - {"project", "firm"}
    }
    assert page["design"]["verify_by_plate"]


def test_errors_speak_in_the_pages_words(slab):
    alert = slab.result("design").get_by_role("alert")
    slab.fill({"design.bounds.min_rib_depth": 20.2, "design.bounds.max_rib_depth": 20.8})
    expect(alert).to_contain_text("Deepest rib")
    assert "bounds" not in alert.inner_text()
    slab.press("Post")
    slab.click_at((20, 14))
    slab.unfold("design.method").select_option("sogad")
    assert "SOGAD has no plate check" in slab.error_at("design.method")
    slab.page.get_by_role("radio", name="I have borings").check()
    slab.read_file("notes.csv", "nothing to read here\n")
    refusal = slab.page.locator("#imports").get_by_role("alert")
    expect(refusal).to_be_visible()
    assert not re.search(r"\d\.file|^file:", refusal.inner_text())


@pytest.mark.parametrize("width", [1366, 375])
def test_an_accessibility_check_finds_nothing_serious(tab, width):
    if not AXE.exists():
        pytest.skip("axe-core is not installed; `.ci/lint-js` installs it")
    tab.set_viewport_size({"width": width, "height": 768})
    user = User(tab).without_figures("/")
    tab.evaluate(AXE.read_text())

    def serious():
        found = tab.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
        grave = (each for each in found if each["impact"] in ("serious", "critical"))
        return {each["id"]: [node["html"][:120] for node in each["nodes"][:4]] for each in grave}

    assert serious() == {}
    user.press("Load example")
    user.drop(EXAMPLES / "house.dxf")
    user.fill({"analysis.mesh_size": 6})
    user.drop(EXAMPLES / "borings.csv")
    user.press("Replace them")
    user.wait_for("design")
    tab.get_by_label("Selected item").select_option(label="Edge 1")
    tab.get_by_label("Result on show").select_option("deflection")
    tab.locator("details").evaluate_all("all => all.forEach(fold => fold.open = true)")
    expect(tab.get_by_role("img", name="Boring logs")).to_contain_text("active depth")
    assert serious() == {}
