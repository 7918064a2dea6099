"""Saving loses nothing and doubles nothing; keys; and a path prefix."""

from contextlib import closing

from playwright.sync_api import expect

from app.store.database import Database
from app.store.keys import NewKey, create_key
from benchmarks.harness import service
from tests.browser.user import LAYERS, User, pages_of, squeezed
from tests.helpers import answered


def lose_the_answer(route):
    route.fetch()
    route.abort()


def named(api, name):
    return answered(api.get("/v1/projects", params={"search": name}))["items"]


def test_a_save_whose_answer_is_lost_makes_one_project_and_keeps_each_run_once(example, api):
    page = example.page
    example.fill({"project.name": "Lost answer"})
    page.route("**/v1/projects", lose_the_answer, times=1)
    example.press("Save")
    expect(page.locator("#notice")).to_contain_text("Not saved")
    example.fill({"project.client": "typed since"})
    project = example.save()
    assert [found["client"] for found in named(api, "Lost answer")] == ["typed since"]

    example.fill({"design.loads.live": 50})
    page.route(f"**/v1/projects/{project}", lose_the_answer, times=1)
    example.press("Save")
    expect(page.locator("#notice")).to_contain_text("Not saved")
    example.save()
    runs = [run["kind"] for run in answered(api.get(f"/v1/projects/{project}/runs"))["items"]]
    assert runs == ["study", "study"]
    page.get_by_text("2 runs kept").click()
    with page.expect_download() as started:
        page.get_by_label("PDF of the run: Study").first.click()
    assert squeezed(page.locator("#to-verdict").inner_text()) in pages_of(started.value)[0]


def test_a_colleagues_save_is_never_overwritten_unasked_and_costs_no_edit(user, api):
    user.fill({"project.name": "Shared", "design.slab.length": "1,5"})
    first = user.save()
    answered(api.patch(f"/v1/projects/{first}", json={"client": "theirs"}))
    user.fill({"project.client": "mine"})
    user.press("Save")
    user.press("Cancel")
    expect(user.page.locator("#saved")).to_have_text("Not saved")
    user.press("New")
    user.press("Cancel")

    user.press("Save")
    user.press("Save mine as a new project")
    second = user.saved_id()
    assert {found["id"]: found["client"] for found in named(api, "Shared")} == {first: "theirs", second: "mine"}

    answered(api.patch(f"/v1/projects/{second}", json={"client": "theirs again"}))
    user.press("Save")
    user.press("Replace theirs with mine")
    assert user.saved_id() == second
    user.page.reload()
    expect(user.box("project.client")).to_have_value("mine")
    expect(user.box("design.slab.length")).to_have_value("1,5")


def test_a_project_that_a_program_made_opens_as_new_work_and_keeps_what_that_program_put_in_it(user, api):
    project = answered(api.post("/v1/projects", json={"name": "Stored", "inputs": {"theirs": [1, 2]}}))["id"]
    answered(api.post(f"/v1/projects/{project}/borings", json={"name": "B-9", "layers": LAYERS}))
    user.page.goto(f"/?project={project}")
    expect(user.page.locator("#notice")).to_contain_text("not in its results: B-9")
    user.press("Add them")
    expect(user.box("borings.0.layers.0.thickness")).to_have_value("4")
    expect(user.box("climate.edition")).to_have_value("pti-2008")
    user.save()
    assert answered(api.get(f"/v1/projects/{project}"))["inputs"]["theirs"] == [1, 2]


def test_saved_work_is_found_by_its_name_and_opens_on_the_same_way_in(user):
    user.enter_a_report()
    user.box("design.verify_by_plate").uncheck()
    user.fill({"design.slab.length": "42'-6\"", "design.slab.width": 30, "project.name": "Lot 9, Search Lane"})
    numbers, entered = user.numbers("design"), user.boxes()
    user.save()
    user.press("New")
    user.press("Open")
    user.page.get_by_label("Search", exact=True).fill("search lane")
    user.press("Lot 9, Search Lane")
    expect(user.box("reported.edge_lift.y_m")).to_be_visible()
    assert (user.numbers("design"), user.boxes()) == (numbers, entered)


def test_a_project_is_deleted_only_when_confirmed_and_unchanged_and_the_page_keeps_its_entries(user, api):
    user.fill({"project.name": "Doomed"})
    project = user.save()
    user.press("Open")
    user.press("Delete Doomed")
    user.page.keyboard.press("Enter")
    expect(user.page.locator("dialog")).to_have_count(1)
    user.press("Delete Doomed")
    answered(api.patch(f"/v1/projects/{project}", json={"client": "theirs"}))
    user.press("Delete it")
    expect(user.page.locator("dialog")).to_contain_text("It was not deleted")
    expect(user.page.locator("dialog")).to_contain_text("theirs")

    user.press("Delete Doomed")
    user.press("Delete it")
    expect(user.page.locator("#saved")).to_have_text("Not saved")
    assert named(api, "Doomed") == []
    user.press("Cancel")
    assert user.save() != project


def test_the_page_takes_a_key_and_works_behind_a_path_prefix(tab, tmp_path):
    url = f"sqlite:///{tmp_path}/keys.sqlite"
    with closing(Database(url)) as database, database.transaction(write=True) as session:
        _, key = create_key(session, NewKey(team="office", name=""))
    with service(database_url=url, run_batches=False) as (_, port):
        front, outside = f"http://127.0.0.1:{port}/tools/clay/", []
        tab.route("**/*", lambda route: (outside.append(route.request.url), route.abort()))
        tab.route(f"{front}**", lambda route: route.continue_(url=route.request.url.replace("/tools/clay", "")))
        user = User(tab).without_figures(front)
        for tried, said in (("wrong", "needs a key"), (key, "unknown or revoked")):
            expect(tab.locator("dialog")).to_contain_text(said)
            tab.get_by_label("Your team's key").fill(tried)
            tab.keyboard.press("Enter")
        user.fill({"project.name": "With a key", "site.center_lift.e_m": 5})
        user.save()
        tab.reload()
        expect(user.box("site.center_lift.e_m")).to_have_value("5")
        assert tab.url.startswith(front) and key not in tab.url
        assert tab.evaluate("localStorage.length") == 0 and outside == []
