"""A driveway, a walk or a patio that is drawn as a part of the slab. Lengths are in feet."""

import pytest
import shapely
from pytest import approx

from app.slab.shape.outline import sides
from tests.plate.cases import box
from tests.plate.dxf.test_choice import ELL, ELL_AREA, plan, refusal, scaled
from tests.plate.dxf.test_outline import outline, severities

DRIVE, WALK, PATIO = box(0, -45, 16, 0), box(30, -20, 34, 0), box(56, 6, 70, 22)
BENT_WALK = [(30, 0), (30, -12), (50, -12), (50, -8), (34, -8), (34, 0)]


def merged(*parts):
    return list(shapely.union_all([shapely.Polygon(part) for part in parts]).simplify(0).exterior.coords[:-1])


def turned(corners):
    return list(shapely.affinity.rotate(shapely.Polygon(corners), 31, origin=(-900, 70)).exterior.coords[:-1])


def labelled(document, text, point):
    document.modelspace().add_text(text, dxfattribs={"layer": "NOTES", "insert": point})
    return document


def tagged(document, text, point):
    document.blocks.new("TAG").add_mtext(text, dxfattribs={"insert": (1, 1)})
    document.modelspace().add_blockref("TAG", point)
    return document


def hatched(document, *boundaries):
    hatch = document.modelspace().add_hatch(dxfattribs={"layer": "HATCH"})
    for corners in boundaries:
        hatch.paths.add_polyline_path(corners)
    return document


JOINED = {
    "a driveway in one outline": plan(SLAB=[merged(ELL, DRIVE)]),
    "a driveway that adjoins": plan(SLAB=[ELL, DRIVE]),
    "a driveway in loose lines": plan(SLAB=[*sides(ELL), *sides(DRIVE)]),
    "a driveway at an angle": plan(SLAB=[turned(merged(ELL, DRIVE))]),
    "a walk that bends": plan(SLAB=[merged(ELL, BENT_WALK)]),
    "a short driveway": labelled(plan(SLAB=[merged(ELL, box(0, -22, 18, 0))]), "CONC. DRIVE", (4, -10)),
    "a patio in inches": labelled(plan(1, SLAB=[scaled(merged(ELL, PATIO), 12)]), "Patio", (720, 150)),
    "a patio in the corner": labelled(plan(SLAB=[ELL, box(34, 28, 56, 46)]), "PATIO", (40, 35)),
    "a patio named in a block": tagged(plan(SLAB=[ELL, PATIO]), r"{\fArial;4in CONC.\PPATIO}", (60, 12)),
    "a hatched patio": hatched(plan(SLAB=[merged(ELL, PATIO)]), PATIO),
    "a driveway under the garage door's note": labelled(plan(SLAB=[merged(ELL, DRIVE)]), "16' GARAGE DOOR", (2, -2)),
    "a patio with its size": labelled(plan(SLAB=[merged(ELL, PATIO)]), "14'x16' 4 in THK. CONC. PATIO", (60, 12)),
    "all three": labelled(plan(SLAB=[merged(ELL, DRIVE, WALK, PATIO)]), "PATIO", (60, 12)),
}
HOUSES = {
    "L": plan(SLAB=[ELL]),
    "L with a long wing": plan(SLAB=[merged(box(0, 0, 60, 30), box(0, 30, 20, 70))]),
    "narrow L": plan(SLAB=[merged(box(0, 0, 70, 18), box(0, 18, 16, 66))]),
    "T": plan(SLAB=[merged(box(0, 0, 80, 28), box(30, 28, 48, 60))]),
    "U": plan(SLAB=[merged(box(0, 0, 64, 26), box(0, 26, 16, 56), box(48, 26, 64, 56))]),
    "a single garage": plan(SLAB=[ELL, box(0, -24, 12, 0)]),
    "a porch along the front": plan(SLAB=[merged(ELL, box(10, -6, 50, 0))]),
    "a tandem garage": labelled(plan(SLAB=[merged(ELL, box(0, -40, 13, 0))]), "GARAGE", (3, -20)),
    "a hatched garage": labelled(hatched(plan(SLAB=[ELL, PATIO]), PATIO), "GARAGE", (60, 12)),
    "a covered patio": labelled(plan(SLAB=[ELL, PATIO]), "COVERED PATIO", (58, 12)),
    "a hatched slab": hatched(plan(SLAB=[ELL]), ELL),
    "a closet": labelled(plan(SLAB=[ELL]), "WALK-IN CLOSET", (5, 40)),
    "a wing of bedrooms": labelled(plan(SLAB=[merged(box(0, 0, 60, 32), box(0, 32, 16, 74))]), "BEDROOM 2", (4, 60)),
    "a tiled kitchen": labelled(hatched(plan(SLAB=[ELL]), box(34, 0, 56, 28)), "KITCHEN", (40, 10)),
    "hatched walls": hatched(plan(SLAB=[ELL]), box(34, 0, 56, 28), box(34.5, 0.5, 55.5, 27.5)),
    "a label in two texts": labelled(labelled(plan(SLAB=[ELL, PATIO]), "COVERED", (60, 14)), "PATIO", (60, 13)),
    "a driveway on its own layer": labelled(plan(SLAB=[ELL], DRIVEWAY=[DRIVE]), "DRIVEWAY", (4, -10)),
}


@pytest.mark.parametrize("document", JOINED.values(), ids=JOINED)
def test_flatwork_is_critical_and_the_house_is_offered_first(document):
    answer = outline(document)
    assert severities(answer)["flatwork_joined"] == "critical"
    assert answer.candidates[0].area == approx(ELL_AREA)
    settling = [each for each in answer.candidates if each.id.endswith("-slab")]
    assert settling[-1].area == answer.area
    for candidate in settling:
        assert any(candidate.id in each.message for each in answer.warnings)
        chosen = outline(document, candidate=candidate.id)
        assert chosen.area == candidate.area
        assert "critical" not in severities(chosen).values()


@pytest.mark.parametrize("document", HOUSES.values(), ids=HOUSES)
def test_an_ordinary_house_does_not_warn(document):
    assert "critical" not in severities(outline(document)).values()


@pytest.mark.parametrize(
    "text", ["WALK – IN CLOSET", "6068 PATIO SLIDER", "1234 OAK DRIVE", "LOAD PATH", "APRON SINK", "CVRD. PATIO"]
)
def test_a_word_for_flatwork_may_mean_something_else(text):
    assert "flatwork_joined" not in severities(outline(labelled(plan(SLAB=[ELL]), text, (10, 38))))


def test_a_label_is_seen_however_many_texts_come_before_it(monkeypatch):
    monkeypatch.setattr("app.files.formats.dxf_shapes._MOST_MARKS", 1)
    document = labelled(labelled(plan(SLAB=[merged(ELL, PATIO)]), "NOTE", (1, 1)), "PATIO", (60, 12))
    assert "flatwork_joined" in severities(outline(document))


def test_choosing_the_units_does_not_settle_the_driveway():
    document = plan(0, SLAB=[scaled(merged(ELL, DRIVE), 12)])
    in_inches = next(each for each in refusal(document).candidates if each.drawing_units == "in")
    assert severities(outline(document, candidate=in_inches.id))["flatwork_joined"] == "critical"


def test_a_label_warns_even_where_no_line_shows_where_to_cut():
    answer = outline(labelled(plan(SLAB=[box(0, 0, 56, 46)]), "PATIO", (40, 35)))
    assert severities(answer)["flatwork_joined"] == "critical"
    assert "all of it one slab" in answer.candidates[0].label
