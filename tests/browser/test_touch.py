"""The plan under fingers, at a phone's width. Chromium turns these touches into the events that a screen would give."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.browser.conftest import watched
from tests.browser.user import PATIENCE, User

_SCALE = "import('./static/plan/view.js').then(({view}) => view.scale)"


class Phone(User):
    def __init__(self, page):
        super().__init__(page)
        self.screen = page.context.new_cdp_session(page)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).tap()

    def touch(self, kind, *pixels):
        points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(pixels)]
        self.screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    def slide(self, starts, ends):
        """Each finger goes from a pixel to another."""
        self.touch("Start", *starts)
        for share in (0.25, 0.5, 0.75, 1):
            paths = zip(starts, ends, strict=True)
            self.touch("Move", *([a + share * (b - a) for a, b in zip(*path, strict=True)] for path in paths))
        self.touch("End")

    def click_at(self, point):
        """No finger is quite still."""
        x, y = self.pixel(list(point))
        self.touch("Start", (x, y))
        self.touch("Move", (x + 1, y + 1))
        self.touch("End")

    def drag(self, start, end):
        self.slide([self.pixel(list(start))], [self.pixel(list(end))])


@pytest.fixture
def phone(browser, api):
    screen = {"viewport": {"width": 375, "height": 740}, "has_touch": True, "is_mobile": True}
    with browser.new_context(base_url=str(api.base_url), **screen) as context, watched(context.new_page()) as page:
        context.set_default_timeout(PATIENCE)
        user = Phone(page).without_figures("/")
        user.enter_a_report()
        user.box("design.verify_by_plate").uncheck()
        user.fill({"project.name": "Lot 9", "design.loads.perimeter": 1000, "design.allowable_bearing": 2500})
        yield user


@pytest.fixture
def slab(phone):
    phone.fill({"design.slab.length": 40, "design.slab.width": 30})
    phone.wait_for("design")
    return phone


def test_an_outline_is_tapped_out_and_a_new_post_asks_for_its_load(phone):
    corners = [[0, 0], [48, 0], [48, 24], [30, 24], [30, 40], [0, 40]]
    phone.press("Outline")
    # The last tap is 12 pixels from the first corner.
    for corner in [*corners, (-2, -2)]:
        phone.click_at(corner)
    assert phone.sent()["design"]["slab"] == {"outline": corners}
    phone.press("Post")
    phone.click_at((12, 14))
    expect(phone.box("item-Load")).to_be_focused()
    expect(phone.box("item-Load")).to_be_in_viewport(ratio=1)


def test_a_finger_drags_a_rib_and_a_corner(slab):
    rib = slab.ribs("short")[1]
    slab.drag((rib + 1.2, 4), (7.2, 4))
    assert slab.sent()["design"]["slab"] == {"length": 40, "width": 30, "pinned_ribs_short": [6]}
    slab.box("plan-sheet").evaluate("sheet => sheet.scrollIntoView()")
    expect(slab.box("to-verdict")).to_be_in_viewport(ratio=1)
    slab.drag((40, 30), (42, 26))
    assert slab.sent()["design"]["slab"] == {"length": 42, "width": 26, "pinned_ribs_short": [6]}
    slab.press("Undo on the plan")
    expect(slab.box("design.slab.width")).to_have_value("30")


def test_one_finger_pans_and_two_zoom_and_neither_moves_the_page_or_a_rib(slab):
    page, request = slab.page, slab.sent()
    x, y = slab.pixel([5, 5])
    scrolled, scale = page.evaluate("scrollY"), page.evaluate(_SCALE)
    slab.slide([(x, y)], [(x + 30, y - 60)])
    assert slab.pixel([5, 5]) == approx((x + 30, y - 60), abs=0.5)

    on_a_rib = [slab.ribs("short")[1], 5]
    x, y = slab.pixel(on_a_rib)
    slab.slide([(x, y), (x + 60, y)], [(x - 20, y + 25), (x + 100, y + 25)])
    assert page.evaluate(_SCALE) == approx(2 * scale, rel=0.01)
    assert slab.pixel(on_a_rib) == approx((x - 20, y + 25), abs=0.5)
    assert page.evaluate("[scrollY, visualViewport.scale]") == [scrolled, 1]
    assert slab.sent() == request


def test_the_page_holds_still_while_a_drag_changes_the_boxes_under_the_plan(slab):
    rib = slab.ribs("short")[1]
    slab.drag((rib, 4), (6, 4))
    slab.wait_for("design")
    slab.box("plan-svg").evaluate("svg => scrollBy(0, svg.getBoundingClientRect().top - 160)")
    start, end = slab.pixel([12, 30]), slab.pixel([12, 34])
    slab.touch("Start", start)
    slab.touch("Move", end)
    expect(slab.page.get_by_label("Edge's length")).to_be_visible()
    assert slab.pixel([12, 34]) == approx(end, abs=0.5)
    slab.touch("End")
    assert slab.sent()["design"]["slab"]["width"] == 34
