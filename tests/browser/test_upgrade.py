"""Work that an earlier release's page saved opens whole.

Each file in a saved-*/ folder was made with that release's page: the project's export, less its runs, and every box as
it showed. Add files there, and never change one.
"""

import json
from pathlib import Path

from playwright.sync_api import expect

from tests.helpers import answered

# Release 0.1.0 also opened a draft that lacked whole parts.
SPARSE = {
    "format": 1,
    "units": "si",
    "climate": {"thornthwaite_index": "-14"},
    "borings": [{"name": "B-1", "layers": [{"thickness": {"typed": 10, "units": "us"}, "non_plastic": True}]}],
    "site": {"center_lift.y_m": {"typed": "25", "units": "si"}, "edge_lift.y_m": {"typed": "0.5", "units": "us"}},
    "design": {"slab.outline": [{"0": {"typed": "1", "units": "si"}}], "superstructure": "stucco"},
}


def opened(user, api, name, release="0.1.0"):
    """Returns the project's id, and the boxes that no longer show what they did."""
    saved = json.loads((Path(__file__).parent / f"saved-{release}" / f"{name}.json").read_text())
    project = answered(api.post("/v1/projects/import", content=json.dumps(saved["export"])))["id"]
    user.page.goto(f"/?project={project}")
    expect(user.page.locator("#saved")).to_have_text("Saved")
    for fold in user.page.locator("summary", has_text="Columns:").all():
        fold.click()
        expect(user.page.get_by_label("Read LL as")).to_be_visible()
    now = user.boxes()
    return project, {path: now.get(path) for path, value in saved["boxes"].items() if now.get(path) != value}


def test_typed_work_keeps_its_edition_its_envelope_and_its_plate(user, api):
    with user.page.expect_response(lambda reply: '"verify_by_plate":true' in (reply.request.post_data or "")) as reply:
        project, changed = opened(user, api, "typed")
    # The first was the empty choice's meaning. The second is no longer a choice, since it always holds.
    assert changed == {"climate.edition": "pti-1996", "design.movement": ""}
    sent, answer = reply.value.request.post_data_json, reply.value.json()
    assert answer["edition"] == "pti-1996"
    assert answer["design_soil"]["center_lift"] == answer["site"]["scenarios"]["envelope"]["center_lift"]
    assert sent["design"]["loads"]["points"] == [{"at": [20, 15], "force": 4000}]
    user.assert_verdict(answer)
    for section in ("seasonal", "analysis"):
        user.assert_shows(section, answer)
    user.wait_for("comparison")

    boxes = user.boxes()
    user.save()
    user.page.reload()
    user.assert_verdict(answer)
    assert user.boxes() == boxes
    assert answered(api.get(f"/v1/projects/{project}"))["inputs"]["page"]["firm"]["logo"].startswith("data:image/png")


def test_a_file_stays_as_it_was_read_and_edited_until_it_is_read_again(user, api):
    _, changed = opened(user, api, "from-file")
    assert changed == {}
    imports, old_reading = (
        user.page.locator("#imports"),
        user.page.locator("#verdict [data-code=read_by_release_0_1_0]"),
    )
    user.wait_for("design")
    expect(old_reading).to_have_count(1)
    expect(imports).to_contain_text("You have edited its layers")

    user.press("Read it again")
    expect(imports).to_contain_text("would replace your edits")
    expect(user.box("borings.1.layers.0.liquid_limit")).to_have_value("51")
    user.press("Replace my edits")
    expect(user.box("borings.1.layers.0.liquid_limit")).to_have_value("49")
    user.wait_for("design")
    expect(old_reading).to_have_count(0)


def test_a_draft_that_lacks_whole_parts_still_opens(user, api):
    project = answered(api.post("/v1/projects", json={"name": "Sparse", "inputs": {"page": SPARSE}}))["id"]
    user.page.goto(f"/?project={project}")
    expect(user.number("site", "design_soil.edge_lift.y_m")).to_have_text("12.7")
    boxes = user.boxes()
    paths = ("climate.edition", "borings.0.layers.0.thickness", "borings.0.layers.0.non_plastic")
    assert [boxes[path] for path in (*paths, "design.slab.outline.0.0")] == ["pti-1996", "3.048", True, "1"]


def test_typed_work_of_0_2_0_keeps_its_outline_its_sizes_and_its_plate_check_off(user, api):
    assert opened(user, api, "typed", "0.2.0")[1] == {}
    design = user.sent()["design"]
    assert design["slab"] == {"outline": [[0, 0], [14, 0], [14, 7], [8, 7], [8, 11], [0, 11]], "rib_depth": 800}
    assert (design["verify_by_plate"], "round_millimetres" in design) == (False, False)
    expect(user.page.locator("#plan-caption")).to_have_text("130.0 m²")


def test_a_drawing_of_0_2_0_opens_on_the_plan_with_its_post_and_its_wall(user, api):
    assert opened(user, api, "drawn", "0.2.0")[1] == {}
    request = user.sent()
    assert (request["plan"]["layers"], request["design"]["plate"]) == (["SLAB"], {"mesh_size": 5})
    assert request["design"]["loads"]["points"] == [{"at": [20, 15], "force": 4000}]
    expect(user.page.locator(".item.post, .item.wall, .underlay")).to_have_count(3)
