import io
import math

import ezdxf
import pytest
from pytest import approx

from tests.helpers import answered, refused, warning_codes
from tests.plate.cases import EXAMPLE, box, changed

ROUTE = "/v1/slab/outline"
INCHES = box(0, 0, 576, 288)


def drawing(*polylines, units=1, version="R2010", layer="SLAB"):
    document = ezdxf.new(version)
    document.header["$INSUNITS"] = units
    for corners in polylines:
        space = document.modelspace()
        (space.add_polyline2d if version == "R12" else space.add_lwpolyline)(
            corners, close=True, dxfattribs={"layer": layer}
        )
    return document


def saved(document):
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode()


def read(client, document, **query):
    return client.post(ROUTE, params=query, content=document if isinstance(document, bytes) else saved(document))


def test_a_drawing_in_inches_becomes_a_slab_that_analysis_takes(client):
    answer = answered(client.post(ROUTE, files={"file": ("plan.dxf", saved(drawing(box(120, 120, 168, 156), INCHES)))}))
    assert answer["slab"] == {"outline": box(0, 0, 48, 24), "openings": [{"outline": box(10, 10, 14, 13)}]}
    assert warning_codes(answer) == {"openings_read"}
    body = changed(EXAMPLE, slab={**EXAMPLE["slab"], **answer["slab"]}, mesh_size=4)
    assert answered(client.post("/v1/slab/analysis", json=body))["center_lift"]["total_load"] == approx(
        264_960 - 12 * 105
    )


def test_millimetres_are_answered_in_metres(client):
    answer = answered(read(client, drawing(box(0, 0, 12_000, 8000), units=4), units="si"))
    assert answer["slab"]["outline"][2] == approx([12, 8])


@pytest.mark.parametrize(
    "document", [drawing(INCHES, units=0), drawing(INCHES, version="R12")], ids=["unitless", "R12"]
)
def test_units_are_never_guessed(client, document):
    assert "Send one of" in refused(read(client, document))["drawing_units"]
    assert answered(read(client, document, drawing_units="in"))["area"] == approx(1152)


def test_units_that_make_no_slab_are_refused(client):
    assert "check the units" in refused(read(client, drawing(box(0, 0, 48, 24), units=4)))["file"]


@pytest.mark.parametrize(
    "resave",
    [
        lambda content: content.replace(b"\n", b"\r\n"),
        lambda content: b"\xef\xbb\xbf" + content,
        lambda content: content.decode().encode("utf-16"),
        lambda content: b"\n" + content + b"\n\n",
        lambda content: content.replace(b"\n", b"  \n"),
    ],
    ids=["crlf", "bom", "utf-16", "blank lines", "trailing spaces"],
)
def test_a_file_that_an_editor_saved_again_reads_the_same(client, resave):
    assert answered(read(client, resave(saved(drawing(INCHES)))))["slab"]["outline"] == box(0, 0, 48, 24)


def test_binary_dxf(client):
    stream = io.BytesIO()
    drawing(INCHES).write(stream, fmt="bin")
    assert answered(read(client, stream.getvalue()))["area"] == approx(1152)


def test_arcs_and_circles_become_chords(client):
    document = drawing([(0, 0, 0, 0, 0), (576, 0, 0, 0, 1), (576, 288, 0, 0, 0), (0, 288, 0, 0, 0)])
    document.modelspace().add_circle((144, 144), 24, dxfattribs={"layer": "SLAB"})
    answer = answered(read(client, document))
    assert answer["area"] == approx(1152 + math.pi * (72 - 4), rel=1e-3)
    assert "arcs_flattened" in warning_codes(answer)


def test_a_mirrored_block_is_read_where_it_is_inserted(client):
    document = drawing()
    document.blocks.new("HOUSE").add_lwpolyline([*INCHES, INCHES[0]])
    document.modelspace().add_blockref("HOUSE", (1200, 0), dxfattribs={"xscale": -1, "layer": "SLAB"})
    answer = answered(read(client, document, layer="slab"))
    assert sorted(answer["slab"]["outline"]) == sorted(box(52, 0, 100, 24))


def test_a_border_on_another_layer_is_not_taken_for_the_slab(client):
    document = drawing(INCHES)
    document.modelspace().add_lwpolyline(box(-99, -99, 900, 600), close=True, dxfattribs={"layer": "BORDER"})
    assert "'BORDER', 'SLAB'" in refused(read(client, document))["layer"]
    assert "'BORDER', 'SLAB'" in refused(read(client, document, layer="SLABS"))["layer"]
    assert answered(read(client, document, layer="SLAB"))["area"] == approx(1152)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"AC1032\x00\x00", "DWG"),
        (b"x,y\n0,0\n", "not a DXF"),
        (saved(drawing(INCHES))[:9000], "not a DXF"),
        (saved(drawing(INCHES)).replace(b"576.0", b"576,5"), "line"),
        (saved(drawing(INCHES)).replace(b"576.0", b"nan"), "coordinate"),
        (saved(drawing()), "no closed polyline"),
        (saved(drawing(INCHES, box(600, 0, 700, 100))), "neither the outline nor an opening"),
        (saved(drawing([(0, 0), (500, 300), (500, 0), (0, 200)])), "crosses"),
    ],
    ids=["dwg", "csv", "cut short", "decimal comma", "nan", "empty", "two slabs", "bow tie"],
)
def test_what_cannot_be_read_is_refused_with_its_cause(client, content, words):
    assert words in refused(read(client, content))["file"]
