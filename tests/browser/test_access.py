"""Users' text, the keyboard, small screens and help."""

import io
import zipfile

import docx
from playwright.sync_api import expect

from tests.browser.user import EXAMPLES, User
from tests.helpers import answered

HOSTILE = '<script>alert(1)</script><img src=x onerror=alert(1)> =1+1 #pagebreak() "Peña\'s" &amp;'
UNEXPLAINED = """() => [...document.querySelectorAll("main :is(.line > label, th, .badge, .checks .link)")]
    .filter((each) => /\\p{L}/u.test(each.textContent) && !each.querySelector("[data-term]"))
    .map((each) => each.textContent)"""


def test_users_text_stays_text_in_the_page_and_its_downloads(user, api):
    page, name = user.page, f"{HOSTILE}\nsecond line"
    user.fill({"climate.thornthwaite_index": -14, "project.name": name, "firm.name": HOSTILE})
    quoted = HOSTILE.replace('"', '""')
    rows = "".join(f'"{quoted} {number}",0-9,68,26,92,52,\n' for number in (1, 2))
    user.read_file(f"{HOSTILE}.csv", f'Boring,Depth (ft),LL,PL,P200,Finer than 2 um,"{quoted}"\n{rows}')
    for place in ("#title", "#imports h3 >> nth=0", "#borings summary >> nth=0", "#site .result"):
        expect(page.locator(place)).to_contain_text(HOSTILE)
    user.number("site", "design_soil.center_lift.y_m").click()
    expect(page.locator("#working")).to_contain_text(HOSTILE)

    assert answered(api.get(f"/v1/projects/{user.save()}"))["name"] == name
    page.reload()
    expect(user.box("project.name")).to_have_value(name)
    user.press("Open")
    expect(page.locator("dialog")).to_contain_text(HOSTILE)
    assert page.locator("body script, img[src=x]").count() == 0
    user.press("Cancel")

    word = user.download("Summary as Word")
    assert "=1+1 #pagebreak()" in word.suggested_filename and "Peña's" in word.suggested_filename
    expect(page.locator("#download-status")).to_contain_text(HOSTILE)
    document = docx.Document(io.BytesIO(word.path().read_bytes()))
    assert f"{HOSTILE}.csv" in "".join(document.element.body.xpath(".//w:t/text()"))
    with zipfile.ZipFile(user.download("Full report as Excel").path()) as workbook:
        xml = "".join(workbook.read(part).decode() for part in workbook.namelist() if part.endswith(".xml"))
    assert "=1+1 #pagebreak()" in xml and "<f>" not in xml


def test_the_keyboard_alone_serves_at_tablet_width(tab):
    tab.set_viewport_size({"width": 768, "height": 1024})
    page, user = tab, User(tab).without_figures("/")

    def tab_to(selector):
        for _ in range(120):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        raise AssertionError(f"Tab does not reach {selector}")

    tab_to("#example")
    page.keyboard.press("Enter")
    user.wait_for("design")
    tab_to("#to-layers")
    page.keyboard.press("Enter")
    tab_to("[id='add-borings.0.layers']")
    page.keyboard.press("Enter")
    expect(user.box("borings.0.layers.2.name")).to_be_focused()
    tab_to("[data-field='design_soil.center_lift.e_m']")
    page.keyboard.press("Enter")
    expect(page.locator("#working")).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator("#working")).to_be_hidden()
    expect(user.number("site", "design_soil.center_lift.e_m")).to_be_focused()

    assert page.locator("html, .scrolls").evaluate_all("all => all.every(box => box.scrollWidth <= box.clientWidth)")
    unnamed = "all => all.filter(box => !box.hidden && !box.ariaLabel && !box.labels.length).map(box => box.outerHTML)"
    assert page.locator("input, select, textarea").evaluate_all(unnamed) == []


def test_every_term_of_a_result_has_a_line_of_help_and_a_phone_needs_no_sideways_scrolling(tab):
    tab.set_viewport_size({"width": 375, "height": 740})
    user = User(tab).without_figures("/")
    user.press("Load example")
    user.drop(EXAMPLES / "borings.csv")
    user.press("Replace them")
    user.press("More tests")
    user.unfold("site.scenarios.return_period").select_option("10")
    user.box("site.ranges").check()
    user.fill({"site.suction_pf": 3.6, "site.center_lift.y_m": 0.5, "site.edge_lift.e_m": 3, "analysis.mesh_size": 6})
    user.fill({"design.loads.partition": 300})
    user.wait_for("design")
    user.press("Compare with the other methods")
    user.wait_for("comparison")
    while tab.locator("details:not([open])").count():
        tab.locator("details:not([open])").evaluate_all("all => all.forEach(fold => fold.open = true)")
        tab.evaluate("new Promise(done => setTimeout(done))")
    assert tab.locator("main th").count() > 150
    assert tab.evaluate(UNEXPLAINED) == []
    assert tab.locator("html").evaluate("page => page.scrollWidth <= page.clientWidth")

    user.box("design.loads.perimeter").focus()
    expect(tab.locator("#help")).to_contain_text("load of walls and roof")
    tab.locator("[data-term='Edge distance e_m']").hover()
    expect(tab.locator("#help")).to_contain_text("how far in from the slab's edge")
