"""What a user types comes out as typed, and never runs."""

import io
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree

import ezdxf
import pytest
from ezdxf.lldxf.encoding import decode_dxf_unicode

from tests.report.documents import CLAY, DESIGN, SOIL, docx_rows, file_of, pdf_pages, reported, xlsx_sheets

NAMES = [
    "<script>alert(1)</script>",
    "=1+1",
    "{=SUM(1,1)}",
    "#pagebreak()",
    '#read("/etc/hostname") ] *b* _i_ $x^2$ @ref // no -- ~',
    '"Peña" O\'Brien & Søn \\u{41}',
    "<r><t>rich</t></r>",
    "_x0041_ http://example.invalid",
    "two\nlines",
]
CONTROLS = "a\x01b\x1b[31m\x7f\uffffc"
SHOWN = "a\ufffdb\ufffd[31m\ufffd\ufffdc"


def body(names):
    """With y_m given and no tests, there is nothing to draw."""
    listed = [{"name": name, "layers": [{"name": name, "thickness": 5}]} for name in names]
    project = {"name": names[0], "number": names[1], "client": names[2], "address": names[3], "notes": names[4]}
    return {"project": project, "firm": {"name": names[3]}, "site": {**SOIL, "borings": listed}}


def test_in_pdf(client):
    pages = pdf_pages(reported(client, "pdf", **body([*NAMES, CONTROLS])))
    text = "".join(pages).replace(" ", "")
    assert all(text.count("".join(name.split())) >= 3 for name in [*NAMES, SHOWN])
    assert pages[0].count("#pagebreak()") == 2 and "Design parameters" in pages[0]


def test_in_docx(client):
    cells = [cell for row in docx_rows(reported(client, "docx", **body([*NAMES, CONTROLS]))) for cell in row]
    assert all(cells.count(name) >= 3 for name in [*NAMES, SHOWN])


def test_in_xlsx(client):
    content = reported(client, "xlsx", **body([*NAMES, CONTROLS]))
    cells = [cell for rows in xlsx_sheets(content).values() for row in rows for cell in row]
    assert all(cells.count(name) >= 3 for name in [*NAMES, SHOWN])
    package = zipfile.ZipFile(io.BytesIO(content))
    sheets = b"".join(package.read(name) for name in package.namelist() if "worksheets/sheet" in name)
    assert b"<c " in sheets and b"<f" not in sheets and b"<hyperlink" not in sheets


@pytest.mark.filterwarnings("ignore:Glyph")
def test_on_a_figure(client):
    names = ["<script>alert(1)</script>", "$\\frac{$ 5 $", "_hidden", "Peña 桥", CONTROLS]
    site = {
        "thornthwaite_index": 0,
        "borings": [{"name": name, "layers": [{"thickness": 9, **CLAY}]} for name in names],
    }
    root = ElementTree.fromstring(file_of(client.post("/v1/figures/plasticity-chart", json={"site": site})))
    assert {*names[:-1], SHOWN} <= {element.text for element in root.iter()}
    assert not [element for element in root.iter() if element.tag.endswith("script")]


def test_in_dxf_and_its_download_header(client):
    name = 'Peña "7"\r\n0\nEOF ^J %%d \\U+0041'
    response = client.post("/v1/drawings/plan", json={"project": {"name": name}, "design": {**DESIGN, "soil": SOIL}})
    texts = [text.dxf.text for text in ezdxf.read(io.StringIO(file_of(response).decode())).modelspace().query("TEXT")]
    as_cad_shows = [decode_dxf_unicode(text.replace("%%%", "%").replace("^ ", "^")) for text in texts]
    assert as_cad_shows[1:4] == name.splitlines() and texts[3] != as_cad_shows[3]
    assert unquote(response.headers["content-disposition"].partition("UTF-8''")[2]) == f"{name}.dxf"


@pytest.mark.parametrize("format", ["pdf", "docx", "xlsx"])
def test_the_download_is_named_for_the_project(client, format):
    name = 'Peña "7";\n=1+1 <b>'
    response = client.post(f"/v1/reports?format={format}", json={"project": {"name": name}, "site": SOIL})
    assert unquote(response.headers["content-disposition"].partition("UTF-8''")[2]) == f"{name}.{format}"
