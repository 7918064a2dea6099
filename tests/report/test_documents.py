"""Each format is read back, and its numbers are compared with those of the calculation routes."""

import io
import re
import zipfile

import pytest
from pypdf import PdfReader
from pytest import approx

from app.core.models import MODES
from app.report.writers import write_report
from app.report.writers.fonts import beyond_bundled
from tests.helpers import answered, refused
from tests.report.documents import (
    CLAY,
    DESIGN,
    JOB,
    PROJECT,
    SITE,
    SOIL,
    blocks_of,
    docx_rows,
    image,
    model_of,
    pdf_pages,
    printed_steps,
    reported,
    rounds_to,
    xlsx_sheets,
)

NUMBER = r"(-?[\d,.]+)"
COARSE = {"mesh_size": 5}


def words(check):
    return [(check[name] or "").replace("_", " ") for name in ("name", "mode", "direction")]


@pytest.fixture(scope="module")
def design(client):
    return answered(client.post("/v1/slab/design?explain=true", json=JOB))


@pytest.fixture(scope="module")
def pdf(client):
    firm = {"name": "Example Engineering", "logo": image()}
    return reported(client, "pdf", site=SITE, design=DESIGN, analysis=COARSE, firm=firm)


def test_page_one_holds_what_a_structural_engineer_needs(pdf, design):
    first = pdf_pages(pdf)[0]
    for said in ("Example Engineering", "Lot 14", "San Antonio, TX", "pti-1996", "not PTI DC10.5", "All 25 checks"):
        assert said in first
    for mode, name in zip(MODES, ("Center lift", "Edge lift"), strict=True):
        lift = design["site"][mode]
        assert f"{name} {lift['e_m']:.1f} {lift['y_m']:.2f} unverified derived" in first
    opening = "".join(pdf_pages(pdf)).partition("Contents")[0].replace(" ", "")
    for warning in design["warnings"]:
        where = first.replace(" ", "") if warning["severity"] == "critical" else opening
        assert warning["message"].replace(" ", "") in where
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) == 1


def test_the_pdf_has_its_sections_in_order_and_its_figures(pdf):
    pages = pdf_pages(pdf)
    contents = next(number for number, page in enumerate(pages) if "Contents" in page)
    text = " ".join(pages[contents + 1 :]).replace("y_ m", "y_m")
    titles = ["Laboratory data", "Tables of y_m", "Slab design", "Plate analysis", "Limits"]
    titles += ["Versions", "Engineer's review", "Soil working", "Slab working", "Plate working"]
    places = [re.search(rf"(?<!of )\b(\d\d?|Appendix [A-Z]\.) {title}(?! \(%)", text).start() for title in titles]
    listed = re.search(r"Slab working[ .]+(\d+)", pages[contents])
    assert re.search(r"Appendix [A-Z]\. Slab working", pages[int(listed[1]) - 1])
    assert places == sorted(places)
    assert len(re.findall(r"Figure \d+\. ", text)) == 16
    assert text.count("Derived: finite elements.") == 8


def test_the_pdfs_checks_are_those_of_the_routes(client, pdf, design):
    limits = {name: JOB[name] for name in ("loads", "superstructure", "allowable_bearing")}
    request = {"soil": design["site"], "slab": design["slab"], **limits, **COARSE}
    analysis = answered(client.post("/v1/slab/analysis", json=request))
    text = " ".join(pdf_pages(pdf))
    for caption, checks in (("Slab checks", design["checks"]), ("Plate checks", analysis["checks"])):
        table = text[text.index(caption) :].partition("The ratio is demand over capacity")[0]
        rows = re.findall(rf"{NUMBER} {NUMBER} (\S+) {NUMBER} (passes|FAILS)", table)
        for (demand, capacity, unit, ratio, result), check in zip(rows, checks, strict=True):
            assert rounds_to(demand, check["demand"]) and rounds_to(capacity, check["capacity"])
            assert rounds_to(ratio, check["ratio"])
            assert (unit, result == "passes") == (check["unit"], check["passes"])
    movements = re.search(rf"Largest movement \(in\) {NUMBER} {NUMBER}", text).groups()
    assert all(rounds_to(shown, analysis[mode]["max_deflection"]) for shown, mode in zip(movements, MODES, strict=True))


def test_the_bundled_fonts_have_every_symbol_of_the_working(pdf):
    report = model_of(site=SITE | {"scenarios": {}, "ranges": {}}, design=DESIGN)
    assert not beyond_bundled(repr(blocks_of(report)) + "′″éñüßøčłΔ")
    text = "".join(pdf_pages(pdf))
    assert all(symbol in text for symbol in "γβΔφ∫√⁴²₀ⁿ·µ§")


def test_the_docx_has_every_step_and_check(client, design, no_trials):
    content = reported(client, "docx", site=SITE, design=DESIGN, firm={"logo": image(format="JPEG")})
    rows = docx_rows(content)
    for step in printed_steps(design):
        value, about = step["value"], [step["unit"], step["source"], step["basis"]]
        alike = [row for row in rows if row[0] == step["name"] and row[3:] == about]
        row = next(row for row in alike if row[2] == value or rounds_to(row[2], value))
        assert all(f"{name} = " in row[1] for name in step["inputs"])
        assert (f"{step['symbol']} = " in row[1].partition("\n")[0]) == (step["kind"] != "formula")
    shown = [row for row in rows if row[-1] in ("passes", "FAILS") and row[2] != "equations"]
    for row, check in zip(shown, design["checks"], strict=True):
        assert [row[0].lower(), *row[1:3]] == words(check)
        assert rounds_to(row[3], check["demand"]) and rounds_to(row[4], check["capacity"])
    xml = zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml")
    formulas = {step["name"] for step in printed_steps(design) if step["kind"] == "formula"}
    assert xml.count(b"<m:oMath>") == xml.count(b"<mc:Fallback>") >= len(formulas) > 50 and b"<m:f>" in xml
    assert all([name, version] in rows for name, version in design["versions"].items())
    assert ["Reviewed by", "Seal"] in rows
    assert sum(name.startswith("word/media/") for name in zipfile.ZipFile(io.BytesIO(content)).namelist()) == 9


def test_the_xlsx_holds_the_routes_unrounded_numbers_in_si(client, no_trials):
    site = {"thornthwaite_index": -16, "active_depth": 2.1, "layers": [{"thickness": 3, **CLAY}]}
    design = {"slab": {"length": 18, "width": 12}, "loads": {"perimeter": 15}}
    answer = answered(client.post("/v1/slab/design?explain=true", json={"units": "si", "site": site, **design}))
    sheets = xlsx_sheets(reported(client, "xlsx", units="si", site=site, design=design))
    assert ["Mode", "e_m (m)", "y_m (mm)", "Basis of e_m", "Basis of y_m", "From"] in sheets["Summary"]
    for mode, name in zip(MODES, ("Center lift", "Edge lift"), strict=True):
        row = next(row for row in sheets["Summary"] if row[:1] == [name])
        assert row[1:3] == approx(list(answer["site"][mode].values()), rel=1e-12)
    shown = [row[-5:-1] for row in sheets["Slab design"] if row[-1:] == ["passes"]]
    expected = [[check[name] for name in ("demand", "capacity", "unit", "ratio")] for check in answer["checks"]]
    assert shown == [approx(row) for row in expected]
    working = [row for name in ("Soil working", "Slab working") for row in sheets[name] if row[2:]]
    values = [(row[0], row[1].partition(" = ")[0], row[2]) for row in working]
    for step in printed_steps(answer):
        assert (step["name"], step["symbol"], approx(step["value"])) in values


def test_page_one_keeps_the_design_values_however_long_the_names():
    lines = "\n".join("W" * 66)
    project = {"name": lines, "client": lines, "engineer": "W" * 200, "address": "Far away. " * 900}
    report = model_of(project=project, site=SOIL)
    first, *rest = pdf_pages(write_report(report, "pdf"))
    assert "Design parameters" in first and "Design parameters" not in "".join(rest)
    assert "".join(rest).count("Far") == 900


@pytest.mark.parametrize(
    ("logo", "why"),
    [
        ("not base64!", "not base64"),
        (image(format="GIF"), "PNG or JPEG"),
        (image((300, 300))[:120], "PNG or JPEG"),
        (image((5000, 4000), mode="1"), "pixels"),
        ("A" * 1_390_000, "the limit is 1,000,000"),
    ],
    ids=["text", "gif", "cut short", "pixels", "bytes"],
)
def test_a_bad_logo_is_refused(client, logo, why):
    body = {"project": PROJECT, "site": SOIL, "firm": {"logo": logo}}
    assert why in refused(client.post("/v1/reports", json=body))["firm.logo"]


def test_a_logo_may_be_a_data_url_and_keeps_its_shape():
    report = model_of(site=SOIL, firm={"logo": "data:image/jpeg;base64," + image((2400, 300), "JPEG", "CMYK")})
    assert report.logo.inches == approx((2, 0.25))
