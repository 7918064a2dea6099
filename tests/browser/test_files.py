"""Laboratory files, sites with several borings, and drawings."""

import io
import json

import ezdxf
import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner

from app.cli import cli
from app.study.attachments import encode_attachment
from tests.browser.user import EXAMPLE, EXAMPLES, REPORTED, SITE, squeezed
from tests.helpers import answered

MESSY = """Hole,Depth,LL,Plastic thing,Passing No. 200,Finer than 2 um,Swell
B-1,0-3,68,26,92,52,3.1
B-1,3-6,71,27,,,2.6
B-2,0-9,abc,23,89,45,2.2
B-2,,59,23,89,45,2.2
"""


def from_file(name, content, **options):
    return EXAMPLE | {"site": {"location": SITE["location"]}, "lab": encode_attachment(name, content) | options}


def test_a_dropped_file_gives_the_governing_values_and_no_boring_is_passed_over(example, study):
    page, file = example.page, EXAMPLES / "borings.csv"
    example.drop(file)
    example.press("Replace them")
    expect(page.locator("#imports")).to_contain_text("15 samples in 3 borings")
    answer = study(from_file(file.name, file.read_bytes()))
    example.assert_shows("site", answer)
    expect(example.result("site")).to_contain_text(f"rom boring {answer['site']['governing']['center_lift']}")
    expect(page.locator("#made-up")).to_be_hidden()

    example.box("climate.edition").select_option("pti-1996")
    example.fill({"borings.1.layers.0.percent_finer_2um": ""})
    example.unfold("site.strict").check()
    assert example.error_at("borings.1.layers.0.percent_finer_2um")
    expect(example.result("site").get_by_role("alert")).to_contain_text("leave out B-2")
    expect(page.locator("#verdict .critical [data-code=borings_not_computed]")).to_be_visible()
    example.press("Remove them")
    expect(example.box("borings.1.name")).to_have_value("B-3")
    expect(page.locator("#imports")).to_contain_text("You have edited its layers")


def test_among_many_borings_only_those_chosen_count_and_the_verdict_says_so(example, study):
    page = example.page
    content = "Boring,Depth (ft),LL,PL\n" + "".join(f"B-{number},0-12,{35 + number},20\n" for number in range(1, 21))
    example.read_file("estate.csv", content)
    example.press("Replace them")
    expect(example.result("site")).to_contain_text("Choose which")
    example.press("Choose borings")
    page.get_by_label("Find a boring").fill("b-2")
    example.press("Tick all shown")
    example.press("Use 2 borings")
    example.assert_shows("site", study(from_file("estate.csv", content.encode(), borings=["B-2", "B-20"])))
    expect(page.locator("#verdict [data-code=borings_not_chosen]")).to_contain_text("18 of the borings in estate.csv")

    example.fill({"borings.1.layers.0.liquid_limit": 80})
    example.save()
    page.reload()
    example.press("Choose borings")
    page.get_by_role("checkbox", name="B-3", exact=True).check()
    example.press("Use 3 borings")
    assert [example.boxes()[f"borings.{at}.layers.0.liquid_limit"] for at in range(3)] == ["37", "38", "80"]
    expect(page.locator("#verdict [data-code=borings_not_chosen]")).to_contain_text("17 of the borings in estate.csv")


def with_two_fines(other):
    """Two columns disagree on the fines, so neither is read."""
    rows = "".join(f"A,{depths},34,18,60,{other}\n" for depths in ("0-8", "8-16"))
    return f"Boring,Depth (ft),LL,PL,Passing No. 200,Passing No. 200\n{rows}"


def run_command(*flags):
    run = CliRunner().invoke(cli, ["study", *map(str, flags), "--json"])
    assert run.exit_code == 0, run.output
    return json.loads(run.stdout)


FLAGS = ["--place", "Houston, TX", "--suction-case", "post_equilibrium", "--size", 60, 40, "--perimeter-load", 1040]
FLAGS += ["--allowable-bearing", 2500, "--superstructure", "brick_veneer", "--no-plate-check"]
SPOILT_BORINGS = "".join(f"X-{number},0-8,3x,18\nX-{number},8-16,34,18\n" for number in range(210))


def read_in_houston(user, content):
    user.fill({"climate.place": "Houston, TX"})
    user.unfold("site.suction_case").select_option("post_equilibrium")
    user.read_file("lab.csv", content)
    user.press("Replace them")


@pytest.mark.parametrize(("other", "outcome"), [(62, "passes"), (98, "review")])
def test_a_doubts_other_readings_are_worked_out_as_the_command_does(example, api, tmp_path, other, outcome):
    (file := tmp_path / "lab.csv").write_text(with_two_fines(other))
    answer = run_command(file, *FLAGS)
    assert answer["verdict"]["outcome"] == outcome
    read_in_houston(example, file.read_text())
    example.assert_page_and_pdf_say(answer)

    project = example.save()
    example.page.reload()
    example.assert_verdict(answer)
    (run,) = answered(api.get(f"/v1/projects/{project}/runs"))["items"]
    stored = answered(api.get(f"/v1/projects/{project}/runs/{run['id']}"))["answer"]
    (exported := tmp_path / "request.json").write_text(json.dumps(example.sent()))
    for again in (stored, run_command("--request", exported)):
        assert (again["verdict"], again["design"]["slab"]) == (answer["verdict"], answer["design"]["slab"])

    # The layers are no longer the file's, so its other readings cannot be tried.
    example.fill({"borings.0.layers.0.liquid_limit": 35})
    assert example.sent()["site"]["borings"][0]["layers"][0]["liquid_limit"] == 35
    expect(example.page.locator("#verdict .critical [data-code=ambiguous_column]")).to_be_visible()


def test_hundreds_of_doubts_about_other_borings_do_not_hold_the_verdict(example, tmp_path):
    (file := tmp_path / "lab.csv").write_text(f"Boring,Depth (ft),LL,PL\nA,0-16,34,18\n{SPOILT_BORINGS}")
    answer = run_command(file, "--boring", "A", *FLAGS)
    assert answer["verdict"]["outcome"] == "passes"
    read_in_houston(example, file.read_text())
    example.press("Choose borings")
    example.page.get_by_role("checkbox", name="A", exact=True).check()
    example.press("Use 1 boring")
    example.assert_verdict(answer)


def test_a_boring_with_only_a_log_can_be_left_out_as_its_warning_advises(example):
    read_in_houston(example, "Boring,Depth (ft),Description,LL,PL\nA,0-16,Lean clay,34,18\nB,0-16,Claystone,,\n")
    expect(example.page.locator("#verdict .critical [data-code=worse_soil_untested]")).to_be_visible()
    example.press("Choose borings")
    example.press("Use 1 boring")
    expect(example.page.locator("#verdict")).to_have_attribute("data-outcome", "passes")


def test_a_file_that_another_release_read_gives_the_layers_on_show_until_it_is_read_again(example, api):
    read_in_houston(example, with_two_fines(62))
    assert "lab" in example.sent()
    route = f"/v1/projects/{example.save()}"
    project = answered(api.get(route))
    project["inputs"]["page"]["imports"][0]["reading"]["release"] = "0.0.1"
    body, revision = {name: project[name] for name in ("name", "inputs")}, {"If-Match": f'"{project["revision"]}"'}
    answered(api.put(route, json=body, headers=revision))
    example.page.reload()
    assert "lab" not in example.sent()
    example.press("Read it again")
    expect(example.page.locator("#verdict")).to_have_attribute("data-outcome", "passes")


def test_a_files_critical_doubt_reaches_the_verdict_and_the_pdf_until_it_is_settled(example):
    page, critical = example.page, example.page.locator("#verdict .critical [data-code=incomplete_limits] .message")
    example.read_file("doubts.csv", "Boring,Depth,LL,PL,PI\nB-1,0-4,48,20,28\nB-1,4-12,?,24,\n")
    example.press("Replace them")
    expect(critical).to_be_visible()
    assert squeezed(critical.text_content())[:40] in example.summary_text()

    page.locator("[data-doubt] input[aria-label$=PL]").fill("25")
    page.keyboard.press("Enter")
    expect(page.locator("[data-doubt=incomplete_limits]")).to_contain_text("PL 25")
    example.open_fold("How to read it")
    page.get_by_label("Cell", exact=True).fill("C3")
    page.get_by_label("What it should hold").fill("70")
    example.press("Correct this cell")
    expect(example.box("borings.0.layers.1.liquid_limit")).to_have_value("70")
    page.locator("[data-doubt=depth_unit_assumed] button").first.click()
    expect(example.box("imports.0.depth_unit")).to_have_value("ft")
    example.wait_for("design")
    expect(page.locator("[data-doubt], [data-code=incomplete_limits]")).to_have_count(0)
    page.get_by_role("button", name="Forget").last.click()
    expect(critical).to_be_visible()


def test_a_dropped_drawing_gives_the_plate_checked_slab_that_the_study_gives_for_the_file(user, study):
    file = EXAMPLES / "house.dxf"
    user.enter_a_report()
    user.fill({"design.loads.perimeter": 1000, "design.allowable_bearing": 2500, "project.name": "Lot 8"})
    user.drop(file)
    design = {"soil": REPORTED, "loads": {"perimeter": 1000}, "allowable_bearing": 2500}
    answer = study({"edition": "pti-2008", "plan": encode_attachment(file.name, file.read_bytes()), "design": design})
    user.assert_page_and_pdf_say(answer)
    user.assert_shows("analysis", answer)

    user.box("design.verify_by_plate").uncheck()
    expect(user.page.locator("#verdict .critical [data-code=corners_not_checked]")).to_be_visible()
    expect(user.page.locator(":is(.verdict, .outcome).passes, #analysis [data-field]")).to_have_count(0)


def test_a_drawing_with_no_units_waits_for_them_and_is_saved_with_the_project(example, tmp_path):
    drawing, text = ezdxf.new(units=0), io.StringIO()
    drawing.modelspace().add_lwpolyline([(0, 0), (600, 0), (600, 360), (0, 360)], close=True)
    drawing.write(text)
    (file := tmp_path / "bare.dxf").write_text(text.getvalue())
    example.drop(file)
    expect(example.box("drawing-status")).to_contain_text("does not say its units")
    expect(example.box("design.verify_by_plate")).to_be_checked()
    example.box("design.verify_by_plate").uncheck()
    example.wait_for("design", "held")
    example.box("plan.drawing_units").select_option("in")
    expect(example.box("drawing-status")).to_contain_text("50.0 by 30.0 ft")
    numbers = example.numbers("design")
    example.save()
    expect(example.page.locator("#notice")).to_be_empty()
    example.page.reload()
    assert example.numbers("design") == numbers

    example.press("Remove this drawing")
    example.fill({"design.slab.length": 50, "design.slab.width": 30})
    assert example.numbers("design") == numbers


def test_a_misread_file_shows_how_it_was_read_and_can_be_mended_after_reopening(user, api):
    page, imports = user.page, user.page.locator("#imports")
    user.fill({"climate.thornthwaite_index": -14, "project.name": "Messy"})
    user.read_file("messy.csv", MESSY)
    user.open_fold("Columns:")
    expect(page.get_by_label("Read Plastic thing as")).to_have_value("ignore")
    expect(page.get_by_label("Read Depth as")).to_have_value("top:ft")
    expect(imports.locator("[data-code=depth_unit_assumed]")).to_have_count(1)
    user.open_fold("Rows and cells left out")
    for row in answered(api.post("/v1/lab/import", content=MESSY))["left_out"]:
        expect(imports.get_by_role("cell", name=row["reason"], exact=True)).to_be_visible()

    # Read again in SI, depths with no unit must not turn into metres.
    user.switch_to("SI")
    user.save()
    page.reload()
    expect(imports.locator("[data-code=depth_unit_assumed]")).to_have_count(1)
    user.open_fold("Columns:")
    page.get_by_label("Read Plastic thing as").select_option("plastic_limit:%")
    expect(user.box("borings.0.layers.0.plastic_limit")).to_have_value("26")
    expect(user.box("borings.0.layers.0.thickness")).to_have_value("0.9144")
    user.open_fold("Where each layer")
    expect(imports.get_by_role("cell", name="from the sample at 0 m")).to_be_visible()

    user.fill({"borings.0.layers.0.liquid_limit": 70})
    user.unfold("imports.0.depth_unit").select_option("m")
    expect(imports).to_contain_text("would replace your edits")
    expect(user.box("borings.0.layers.0.liquid_limit")).to_have_value("70")
    user.wait_for("site", "held")
    user.press("Replace my edits")
    expect(user.box("borings.0.layers.0.thickness")).to_have_value("3")


def test_a_file_that_cannot_be_read_holds_the_results_until_its_columns_are_named(example):
    page = example.page
    example.read_file("odd.csv", "Qq,LL,PL,P200,Finer than 2 um\n0-9,68,26,92,52\n")
    example.press("Join them")
    expect(page.locator("#imports").get_by_role("alert")).to_be_visible()
    example.wait_for("site", "held")
    page.get_by_label("Heading or letter").fill("Qq")
    example.press("Name this column")
    expect(example.number("site", "site.borings.1.parameters.center_lift.y_m")).to_be_visible()
    expect(example.box("borings.0.layers.0.name")).to_have_value("Dark brown fat clay")


def test_a_refused_file_offers_its_choices_and_one_of_them_gets_it_read(user):
    user.read_file("indices.csv", "Boring,Qq,LL,PL\nB-1,0-9,68,26\n")
    user.page.locator("#imports .offers button").first.click()
    expect(user.box("borings.0.layers.0.liquid_limit")).to_have_value("68")
