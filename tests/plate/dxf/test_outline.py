import io
import math
import random

import ezdxf
import pytest
from pytest import approx

from app.core.calculation import run
from app.core.errors import InputError
from app.plate.dxf.outline import OutlineRequest, slab_outline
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
def test_units_that_could_be_several_are_not_guessed(client, document):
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
    assert answered(read(client, document))["area"] == approx(1152)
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


def outline(document, **options):
    content = document if isinstance(document, bytes) else saved(document)
    return run(slab_outline, OutlineRequest(content=content, **options))


def severities(answer):
    return {warning.code: warning.severity for warning in answer.warnings}


@pytest.mark.parametrize(
    ("units", "corners", "severity", "words"),
    [
        (1, box(0, 0, 72, 48), "critical", "In feet it would be 72 ft by 48 ft"),
        (2, INCHES, "critical", "In inches it would be 48 ft by 24 ft"),
        (2, box(0, 0, 18, 11), "caution", "In metres it would be 59.1 ft by 36.1 ft"),
    ],
    ids=["feet as inches", "inches as feet", "metres as feet"],
)
def test_a_size_that_suggests_other_units_is_doubted(units, corners, severity, words):
    (warning,) = outline(drawing(corners, units=units)).warnings
    assert (warning.code, warning.severity, warning.fields) == ("implausible_size", severity, ["drawing_units"])
    assert words in warning.message


@pytest.mark.parametrize("how", ["invisible", "invisible insert", "frozen", "off", "frozen insert"])
def test_what_the_drawing_does_not_show_is_not_the_outline(how):
    document = drawing(INCHES)
    old = document.layers.add("OLD")
    old.off() if how == "off" else old.freeze()
    own = {"invisible": {"invisible": 1}, "frozen": {"layer": "OLD"}, "off": {"layer": "OLD"}}
    document.blocks.new("B").add_lwpolyline(
        box(-9, -9, 900, 600), close=True, dxfattribs={"layer": "SLAB"} | own.get(how, {})
    )
    insert = {"invisible insert": {"invisible": 1}, "frozen insert": {"layer": "OLD"}}
    document.modelspace().add_blockref("B", (0, 0), dxfattribs=insert.get(how, {}))
    answer = outline(document)
    assert (answer.area, severities(answer)) == (approx(1152), {"hidden_shapes_ignored": "note"})


def test_a_frozen_layer_is_read_only_by_name():
    document = drawing(INCHES)
    document.layers.add("SLAB").freeze()
    with pytest.raises(InputError, match=r"layer: .*'SLAB', frozen"):
        outline(document)
    answer = outline(document, layers=["slab"])
    assert (answer.area, severities(answer)) == (approx(1152), {"hidden_layer_read": "caution"})


@pytest.mark.parametrize(("encoding", "layer"), [("cp1251", "Фундамент"), ("cp932", "基礎"), ("cp1252", "Losa año")])
def test_an_old_drawing_is_read_in_the_code_page_that_it_declares(encoding, layer):
    document = drawing(INCHES, version="R2000", layer=layer)
    document.encoding = encoding
    for content in (saved(document).decode().encode(encoding), saved(document)):
        assert outline(content, layers=[layer]).layers == [layer]


@pytest.mark.parametrize("gap", [0, 0.01, -0.01])
def test_outlines_that_touch_are_one_slab(gap):
    porch, garage = box(70, 5, 76, 15), box(50 + gap, 0, 70, 20)
    answer = outline(drawing(porch, box(0, 0, 50, 30), garage, box(55, 5, 58, 8), units=2))
    corners = [(0, 0), (70, 0), (70, 5), (76, 5), (76, 15), (70, 15), (70, 20), (50, 20), (50, 30), (0, 30)]
    assert sorted(answer.slab.outline) == sorted(corners)
    assert answer.area == approx(1500 + 400 + 60 - 9)
    assert severities(answer) == {"outlines_joined": "caution", "openings_read": "caution"}


@pytest.mark.parametrize(
    "other",
    [box(45, 5, 70, 20), box(50, 30, 70, 50), box(30, 0, 50, 20), box(50.1, 0, 70, 20)],
    ids=["overlaps", "meets at a corner", "inside, on an edge", "an inch away"],
)
def test_outlines_that_share_no_outer_edge_are_refused(other):
    with pytest.raises(InputError, match="shares no outer edge"):
        outline(drawing(box(0, 0, 50, 30), other, units=2))


def test_a_splines_frame_is_not_its_outline():
    document = drawing(units=2)
    polyline = document.modelspace().add_polyline2d([], close=True, dxfattribs={"flags": 4})
    polyline.append_vertices(box(0, 0, 50, 30), dxfattribs={"flags": 16})
    polyline.append_vertices([(25, 0), (50, 15), (25, 30), (0, 15)], dxfattribs={"flags": 8})
    assert outline(document).area == approx(750)


def test_a_lot_line_or_an_outline_of_loose_lines_is_critical():
    assert severities(outline(drawing(box(0, 0, 60, 110), box(5, 25, 55, 70), units=2))) == {
        "openings_read": "critical"
    }
    in_a_wide_border = drawing(box(0, 0, 150, 110), box(5, 25, 55, 70), units=2)
    assert severities(outline(in_a_wide_border)) == {"openings_read": "critical"}
    document = drawing(box(0, 0, 22, 22), units=2)
    document.modelspace().add_line((0, 11), (22, 11), dxfattribs={"layer": "SLAB"})
    assert severities(outline(document)) == {"open_lines_ignored": "caution"}
    document.modelspace().add_line((22, 0), (60, 0), dxfattribs={"layer": "SLAB"})
    assert severities(outline(document)) == {"open_lines_ignored": "critical"}


def test_arrays_of_blocks_are_counted_and_never_placed():
    """A million million trees: placing them would not end."""
    document = drawing(INCHES)
    document.blocks.new("TREE").add_circle((0, 0), 9, dxfattribs={"layer": "TREES"})
    document.blocks.new("GROVE").add_blockref("TREE", (0, 0)).grid((1000, 1000), (20, 20))
    document.modelspace().add_blockref("GROVE", (900, 0)).grid((1000, 1000), (1e5, 1e5))
    answer = outline(document, layers=["SLAB"])
    assert (answer.area, severities(answer)) == (approx(1152), {"layers_not_read": "note"})
    with pytest.raises(InputError, match="1,000,000,000,000 lines and polylines on 'TREES'"):
        outline(document, layers=["SLAB", "TREES"])
    document.blocks["TREE"].add_blockref("GROVE", (0, 0))
    with pytest.raises(InputError, match="nested more than 8 deep"):
        outline(document)


@pytest.mark.parametrize("seed", range(4))
def test_openings_in_nested_arrays_lie_where_ezdxf_draws_them(seed):
    draw = random.Random(seed)

    def placing():
        scale = draw.uniform(0.8, 1.2)
        flipped = {"extrusion": (0, 0, draw.choice([1, -1])), "xscale": scale * draw.choice([1, -1])}
        return flipped | {"yscale": scale, "rotation": draw.uniform(0, 360)}

    document = drawing(box(-90, -90, 90, 90), units=2, layer="0")
    document.blocks.new("HOLE", base_point=(1, 2)).add_lwpolyline([(0, 0), (3, 0), (0, 2)], close=True)
    document.blocks.new("ROW").add_blockref("HOLE", (3, 1), placing())
    insert = document.modelspace().add_blockref("ROW", (5, 7), placing()).grid((2, 2), (8, 9))
    expected = [
        point.vec2
        for row in insert.multi_insert()
        for cell in row.virtual_entities()
        for hole in cell.virtual_entities()
        for point in hole.vertices_in_wcs()
    ]
    read = [corner for opening in outline(document).slab.openings for corner in opening.outline]
    assert len(read) == len(expected) == 12
    assert max(min(math.dist(corner, point) for corner in read) for point in expected) < 1e-6
