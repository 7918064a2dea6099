"""How the page is served, and that its boxes agree with the API."""

from typing import get_args

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.climate.balance.monthly import MonthlyRequest
from app.core.models import quantities
from app.core.units import NUMBER
from app.files.lengths import feet_and_inches
from app.lab.columns.fields import FIELDS, NUMERIC
from app.lab.models import ProfileLayer
from app.lab.options import ImportOptions
from app.report.build import SectionName
from app.site.ground.fill import SelectFill
from app.site.layers import Layer
from app.slab.inputs import DesignSoil
from app.study.request import StudyRequest
from tests.helpers import refused

MODELS = {
    "SITE": CALCULATIONS["soil/parameters"].request_model,
    "SEASONAL": get_args(StudyRequest.model_fields["seasonal"].annotation)[0],
    "DESIGN": CALCULATIONS["slab/design"].request_model,
    "COMPARISON": CALCULATIONS["slab/comparison"].request_model,
    "ANALYSIS": CALCULATIONS["slab/analysis"].request_model,
    "PLACED_LOADS": CALCULATIONS["slab/analysis"].request_model,
    "REPORTED": DesignSoil,
    "LAYER": Layer,
    "IMPORT_OPTIONS": ImportOptions,
}
BOXES = """async () => {
    const all = {...await import("./inputs/soil-fields.js"), ...await import("./inputs/slab-fields.js")};
    const columns = (item) => item.columns?.map((column) => ({...column, key: `${item.key}.${column.key}`}));
    const flat = (item) => item.fields?.flatMap(flat) ?? columns(item) ?? item;
    const boxes = (items) => [items].flat().flatMap(flat).filter((box) => box.kind);
    return Object.fromEntries(Object.entries(all).map(([name, items]) => [name, boxes(items)]));
}"""


def test_the_page_allows_no_script_but_its_own_and_is_revalidated(client):
    page = client.get("/")
    policy = dict(part.split(" ", 1) for part in page.headers["content-security-policy"].split("; "))
    assert (policy["default-src"], policy["script-src"], policy["connect-src"]) == ("'none'", "'self'", "'self'")
    script = client.get("/static/main.js")
    assert (script.headers["content-type"], script.headers["cache-control"]) == (
        "text/javascript; charset=utf-8",
        "no-cache",
    )
    assert client.get("/static/main.js", headers={"If-None-Match": script.headers["etag"]}).status_code == 304


@pytest.mark.parametrize("name", ["nothing.js", "inputs", "%2e%2e/settings.py", "%00"])
def test_only_the_pages_files_are_served(client, name):
    assert refused(client.get(f"/static/{name}"), 404)


@pytest.fixture(scope="module")
def modules(context):
    """A tab that can import the page's modules, without the page."""
    with context.new_page() as page:
        page.goto("/static/icon.svg")
        yield page


def default_of(model, key):
    *outer, last = key.split(".")
    for name in outer:
        annotation = model.model_fields[name].annotation
        model = getattr(annotation, "__args__", [annotation])[0]
    return model.model_fields[last].default


def test_each_box_has_the_unit_and_the_default_of_its_field(modules):
    boxes = modules.evaluate(BOXES)
    boxes["MONTHLY"] = [box | {"key": box["key"][8:]} for box in boxes["CLIMATE"] if "monthly." in box["key"]]
    boxes["FILL"] = [box | {"key": box["key"][5:]} for box in boxes["SITE"] if box["key"].startswith("fill.")]
    boxes["SITE"] = [box for box in boxes["SITE"] if not box["key"].startswith("fill.")]
    for part, model in (MODELS | {"MONTHLY": MonthlyRequest, "FILL": SelectFill}).items():
        known = quantities(model)
        for box in (box for box in boxes[part] if box.get("quantity")):
            theirs, ours = known.get(box["key"].removesuffix(".0").removesuffix(".1"), NUMBER), box["quantity"]
            assert (ours["us"], ours["si"], ours["usAtSiZero"]) == (theirs.us, theirs.si, theirs.us_at_si_zero), box
            assert ours["siPerUs"] == approx(theirs.si_per_us, rel=1e-14), box
            if isinstance(box.get("blank"), int | float):
                assert box["blank"] == approx(default_of(model, box["key"]), rel=1e-12), box


def test_no_value_that_a_file_gives_and_no_choice_that_a_doubt_offers_lacks_its_box(modules):
    keys = {part: {box["key"] for box in boxes} for part, boxes in modules.evaluate(BOXES).items()}
    assert set(ProfileLayer.model_fields) <= keys["LAYER"]
    assert set(ImportOptions.model_fields) - keys["IMPORT_OPTIONS"] == {"units", "edition", "mapping", "corrections"}


def test_every_box_has_a_line_of_help(modules):
    labels = [box["label"] for boxes in modules.evaluate(BOXES).values() for box in boxes]
    script = "labels => import('./help/terms.js').then(({helpFor}) => labels.filter((label) => !helpFor(label)))"
    assert len(labels) > 120
    assert modules.evaluate(script, labels) == []


def test_the_page_offers_every_section_of_a_report_but_those_of_other_work(user):
    offered = user.page.locator("#downloads input").evaluate_all("all => all.map(box => box.value)")
    assert set(get_args(SectionName)) ^ set(offered) == {"floor", "results"}


def test_feet_and_inches_are_read_as_a_sheet_of_lots_reads_them(modules):
    texts = ["62'-6\"", "62′ 6″", "62' 6 1/2\"", "62'-6½\"", "62 ft 6 in", "62'", "4'6", '14"', "3/4 in", "4.5 ft"]
    texts += ["62", "5'-14\"", "4.5'-6\"", "62-6", "1/3 in", "-4'", "6 m", "1,5'", "'"]
    inches = modules.evaluate("texts => import('./inputs/lengths.js').then(({inchesIn}) => texts.map(inchesIn))", texts)
    assert inches[:2] == [750, 750]
    assert [each and each / 12 for each in inches] == approx([feet_and_inches(text) for text in texts])


def test_a_column_can_be_read_as_any_field_of_the_importer(modules):
    targets = modules.evaluate("import('./files/lab-columns.js').then((module) => module.TARGETS)")
    assert set(targets) == {*FIELDS, "ignore"}
    for name, numeric in NUMERIC.items():
        signs = {"negative %", "positive %"} if name == "swell_percent" else set()
        assert set(targets[name][1] if targets[name][1:] else []) <= set(numeric.kind.factors) | signs


def test_results_are_rounded_to_what_the_method_supports_and_a_failure_never_reads_as_one(modules):
    cases = {
        (5.425, "ft"): "5.4",
        (0.333, "ft"): "0.33",
        (0.125, "in"): "0.12",
        (-0.001, "in"): "0.00",
        (27.249, "mm"): "27.2",
        (-9.996, "psi"): "−10.0",
        (614_822.4, "lb"): "615,000",
    }
    script = """async (cases) => {
        const { rounded, ratio } = await import("./results/rounding.js");
        return [cases.map((each) => rounded(...each)), [1, 1.001].map(ratio)];
    }"""
    assert modules.evaluate(script, list(cases)) == [list(cases.values()), ["1.00", "1.01"]]
