"""From a blank page to a report, by both ways in. The page, the PDF and the API must say the same."""

import re

import ezdxf
from playwright.sync_api import expect

from tests.browser.user import REPORTED, User, pages_of, squeezed
from tests.helpers import answered


def test_i_have_borings(tab, api, study):
    requested = []
    tab.on("request", lambda request: requested.append(request.url))
    user = User(tab).without_figures("/")
    expect(tab.locator(".limits")).to_contain_text(re.compile("derived.*not PTI DC10.5.*licensed engineer", re.S))

    tab.get_by_label("Town or ZIP code").fill("San Antonio, TX")
    user.paste("borings.0.layers.0.thickness", "4\t66\t25\r\n8\t47\t21\r\n")
    layers = [{"thickness": 4, "liquid_limit": 66, "plastic_limit": 25}]
    layers += [{"thickness": 8, "liquid_limit": 47, "plastic_limit": 21}]
    request = {"edition": "pti-2008", "site": {"location": {"place": "San Antonio, TX"}, "layers": layers}}
    soil = study(request)
    user.assert_shows("site", soil)
    user.assert_verdict(soil)
    beside_y_m = {"suction_cases.0.edge_lift.y_m", "sensitivity.0.edge_lift.high", "methods.1.edge_lift.y_m"}
    assert beside_y_m <= set(user.numbers("site"))

    user.number("site", "design_soil.center_lift.y_m").click()
    step = next(step for step in soil["steps"] if step["field"] == "site.center_lift.y_m")
    assert squeezed(step["equation"]) in squeezed(tab.locator("#working").text_content())

    user.fill({"design.slab.length": "42'-6\"", "design.slab.width": 30, "design.loads.perimeter": 900})
    user.fill({"project.name": "Lot 7, Journey Lane"})
    house = {"slab": {"length": 42.5, "width": 30}, "loads": {"perimeter": 900}, "verify_by_plate": True}
    whole = study(request | {"design": house})
    assert any(warning["severity"] == "critical" for warning in whole["warnings"])
    report = user.assert_page_and_pdf_say(whole)
    assert report.suggested_filename == "Lot 7, Journey Lane.pdf"
    for mode in ("center_lift", "edge_lift"):
        assert user.number("site", f"design_soil.{mode}.y_m").inner_text() in pages_of(report)[0]

    project = user.save()
    assert [run["kind"] for run in answered(api.get(f"/v1/projects/{project}/runs"))["items"]] == ["study"]
    assert all(url.removeprefix("blob:").startswith(str(api.base_url)) for url in requested)


def test_i_have_a_geotechnical_report(user, study):
    user.enter_a_report()
    user.box("design.verify_by_plate").uncheck()
    expect(user.page.locator("#layers")).to_be_hidden()
    user.fill({"design.loads.perimeter": 1000, "design.allowable_bearing": 2500, "project.name": "Lot 8"})
    user.fill({"design.slab.length": 50, "design.slab.width": 36})
    house = {"slab": {"length": 50, "width": 36}, "loads": {"perimeter": 1000}, "allowable_bearing": 2500}
    answer = study({"edition": "pti-2008", "design": house | {"soil": REPORTED}})
    assert answer["verdict"]["outcome"] == "passes"
    user.assert_page_and_pdf_say(answer)
    assert len(ezdxf.readfile(user.download("Foundation plan as DXF").path()).modelspace()) > 10

    user.press("Keep these values")
    expect(user.box("design.slab.rib_depth")).to_have_value(f"{answer['design']['slab']['rib_depth']:g}")
    expect(user.page.locator("#verdict .verdict")).to_contain_text(answer["verdict"]["reason"])
    user.fill({"reported.edge_lift.y_m": 3})
    expect(user.page.locator("#verdict")).to_have_attribute("data-outcome", "fails")
