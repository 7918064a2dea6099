"""The subdivision's page, from the dropped files to one lot's study."""

import re

import httpx
import pytest
from playwright.sync_api import expect

from benchmarks.harness import service
from tests.browser.conftest import watched
from tests.browser.user import EXAMPLES, PATIENCE
from tests.subdivision.tracts import draw_two_houses

SHEET = b"""Lot,Thickness (ft),LL,PL,Latitude,Longitude
<b>9</b>,15,34,17,29.3,-100.8
10,15,48,20,29.3004,-100.8003
11,15,fat,20,,
"""


@pytest.mark.slow
def test_a_tract_is_designed_sorted_filtered_and_a_lot_opened(browser):
    with service() as (_, port), browser.new_page(base_url=f"http://127.0.0.1:{port}") as page, watched(page):
        page.set_default_timeout(PATIENCE)
        page.goto("/subdivision")
        page.set_input_files("#file", {"name": "lots.csv", "mimeType": "text/csv", "buffer": SHEET})
        page.set_input_files("#plan", EXAMPLES / "tract" / "aspen.dxf")
        for box, value in (("types", "1"), ("design.loads.perimeter", "1200"), ("design.allowable_bearing", "2000")):
            page.fill(f'[id="tract.{box}"]', value)
        page.click("#start")
        names = page.locator("#lots tbody td:first-child")
        expect(names).to_have_text(["<b>9</b>", "10", "11"], timeout=5 * PATIENCE)
        expect(page.locator("#map circle")).to_have_count(2)
        for _ in range(2):
            page.get_by_role("button", name="Edge lift y").click()
        expect(names).to_have_text(["10", "<b>9</b>", "11"])
        page.get_by_label("Outcome", exact=True).select_option("error")
        expect(page.locator("#lots tbody tr")).to_contain_text(["Line 4"])
        id = page.url.partition("id=")[2]
        answer = httpx.get(f"http://127.0.0.1:{port}/v1/subdivisions/{id}/results", trust_env=False, timeout=60).json()
        page.reload()
        with page.expect_response(
            lambda response: "v1/study" in response.url and "design" in response.request.post_data
        ) as sent:
            page.get_by_role("link", name="10", exact=True).click()
        study = sent.value.json()
        assert study["design_soil"]["edge_lift"] == answer["lots"][1]["edge_lift"]
        assert study["design"]["quantities"] == pytest.approx(answer["types"][0]["quantities"])
        assert "no box" not in page.inner_text("#notice")


@pytest.mark.slow
def test_a_refusal_offers_a_drawings_shapes_and_a_column_to_leave_out(browser):
    sheet = b"Lot,Thickness (ft),LL,PL,Thornthwaite index,Buyer\n1,15,34,17,-25,Ann\n"
    with service() as (_, port), browser.new_page(base_url=f"http://127.0.0.1:{port}") as page:
        page.set_default_timeout(PATIENCE)
        project = page.request.post("/v1/projects", data={"name": "Oak Hollow"}).json()["id"]
        page.goto("/subdivision")
        page.select_option("#project", label="Oak Hollow")
        page.set_input_files("#file", {"name": "lots.csv", "mimeType": "text/csv", "buffer": sheet})
        page.set_input_files("#plan", {"name": "two.dxf", "mimeType": "image/vnd.dxf", "buffer": draw_two_houses()})
        page.click("#start")
        expect(page.locator("#state .shapes")).to_be_visible(timeout=PATIENCE)
        assert page.locator("#state button").count() == page.locator(".shapes button").count()
        page.locator(".shapes button", has_text=re.compile(r"\b36\b")).first.click()
        page.get_by_role("button", name="Ignore 'Buyer'").click()
        expect(page.locator("#lots tbody tr")).to_contain_text(["two-A"], timeout=5 * PATIENCE)
        answer = page.request.get(f"/v1/subdivisions/{page.url.partition('id=')[2]}/results").json()
        assert {x for x, _ in answer["types"][0]["slab"]["outline"]} == {60, 96}
        assert page.request.get(f"/v1/projects/{project}/export").json()["counts"]["subdivisions"] == 1
        page.get_by_role("button", name="Shapes in two.dxf").click()
        page.locator(".shapes button", has_text=re.compile(r"\b40\b")).first.click()
        expect(page.locator("#choices li")).to_contain_text(["Ignore 'Buyer'", "40"])
