"""Loose lines, the ranking of shapes and units, and the candidates. Lengths are in feet."""

import itertools
import json
import math
import random

import pytest
import shapely
from pytest import approx

from app.core.errors import InputError
from app.slab.shape.outline import require_rectilinear, sides
from tests.helpers import answered
from tests.plate.cases import box
from tests.plate.dxf.test_outline import ROUTE, drawing, outline, read, saved, severities

ELL = [(0, 0), (56, 0), (56, 28), (34, 28), (34, 46), (0, 46)]
ELL_AREA = 56 * 28 + 34 * 18
GARAGE = box(1, 1, 23, 21)


def plan(units=2, **layers):
    """A list of corners is drawn as a closed polyline, and a pair of points as a line."""
    document = drawing(units=units)
    for name, shapes in layers.items():
        on = {"layer": name.replace("_", "-")}
        for points in shapes:
            if len(points) == 2:
                document.modelspace().add_line(*points, dxfattribs=on)
            else:
                document.modelspace().add_lwpolyline(points, close=True, dxfattribs=on)
    return document


def scaled(corners, by):
    return [(x * by, y * by) for x, y in corners]


def inset(corners, by):
    return list(shapely.Polygon(corners).buffer(-by, join_style="mitre").exterior.coords[:-1])


def refusal(document, **options):
    with pytest.raises(InputError) as caught:
        outline(document, **options)
    return caught.value


@pytest.mark.parametrize("seed", range(12))
def test_an_outline_cut_up_shuffled_and_sloppily_drawn_is_the_same_outline(seed):
    draw = random.Random(seed)
    code, per_foot = draw.choice([(1, 12), (2, 1), (4, 304.8), (6, 0.3048)])
    east, north = draw.choice([(0, 0), (2_130_000, 13_700_000)])
    lines = []
    for start, end in sides([(x + east, y + north) for x, y in ELL]):
        length = math.dist(start, end)
        cuts = [0, *sorted(draw.uniform(1, length - 1) for _ in range(draw.randrange(3))), length]
        for near, far in itertools.pairwise(cuts):
            # Each end stops short or runs on, by up to a tenth of an inch.
            shares = [(at + draw.uniform(-0.008, 0.008)) / length for at in (near, far)]
            piece = [tuple(a + (b - a) * share for a, b in zip(start, end, strict=True)) for share in shares]
            lines += [scaled(piece, per_foot)[:: draw.choice([1, -1])]] * draw.choice([1, 1, 2])
    draw.shuffle(lines)
    answer = outline(plan(code, S_SLAB=lines))
    assert sorted((round(x - east, 3), round(y - north, 3)) for x, y in answer.slab.outline) == sorted(ELL)
    require_rectilinear(answer.slab.outline, "", "")
    assert severities(answer) == {"lines_joined": "note"}


def test_arcs_join_lines_and_loose_lines_in_a_block_are_read():
    document = drawing(units=2)
    block = document.blocks.new("HOUSE")
    block.add_lwpolyline([(48, 0), (0, 0), (0, 24), (48, 24)])
    block.add_arc((48, 12), 12, -90, 90)
    for side in sides(box(10, 10, 14, 13)):
        block.add_line(*side)
    document.modelspace().add_blockref("HOUSE", (100, 50), {"layer": "FOUNDATION", "rotation": 30})
    answer = outline(document)
    assert (answer.area, len(answer.slab.openings)) == (approx(1152 + 72 * math.pi - 12, rel=1e-3), 1)


def test_ribs_drawn_across_a_slab_leave_its_outer_edge():
    ribs = [[(x, 0), (x, 28)] for x in (14, 28, 42)] + [[(0, 14), (56, 14)]]
    answer = outline(plan(SLAB=sides(ELL) + ribs))
    assert (answer.area, severities(answer)["open_lines_ignored"]) == (approx(ELL_AREA), "caution")


def test_an_edge_on_two_layers_of_the_slab_is_one_loop():
    assert outline(plan(SLAB_EDGE=sides(ELL)[:4], SLAB_STEP=sides(ELL)[4:])).area == approx(ELL_AREA)


def test_the_garage_is_not_the_slab_because_only_it_is_closed():
    document = plan(S_FNDN=sides(ELL), A_GARAGE=[GARAGE])
    answer = outline(document)
    assert (answer.area, [round(each.area) for each in answer.candidates]) == (approx(ELL_AREA), [ELL_AREA, 440])
    for options in ({"layers": ["A-GARAGE"]}, {"candidate": answer.candidates[1].id}):
        assert severities(outline(document, **options))["shape_contradicted"] == "critical"


@pytest.mark.parametrize("house", ["S_SLAB", "WALLS"])
@pytest.mark.parametrize("garage", ["A_GARAGE", "L1", "SLAB"])
def test_a_lone_shape_is_critical_where_lines_that_do_not_close_go_on_beyond_it(house, garage):
    broken = [side for side in sides(ELL) if side not in (sides(ELL)[2], sides(ELL)[4])]
    answer = outline(plan(**{house: broken, garage: [GARAGE]}))
    assert severities(answer)["shape_contradicted"] == "critical"


def test_a_garage_beside_the_slab_is_asked_about_and_offered_with_it():
    document = plan(SLAB=[box(0, 0, 50, 30)], GARAGE=[box(50, 0, 70, 20)])
    answer = outline(document)
    assert severities(answer)["shape_contradicted"] == "critical"
    for area in (1500, 1900):
        (chosen,) = (each.id for each in answer.candidates if each.area == approx(area))
        assert "critical" not in severities(outline(document, candidate=chosen)).values()


def test_a_footing_an_eave_and_the_sheet_do_not_contradict_a_slab():
    document = plan(SLAB=[ELL], S_FNDN_FTG=[inset(ELL, -1)], ROOF=[inset(ELL, -2)], C_PROP=[box(-20, -30, 80, 90)])
    assert (outline(document).area, severities(outline(document))) == (approx(ELL_AREA), {"layers_not_read": "note"})


def test_openings_on_a_layer_named_for_them_are_read_with_the_slab():
    answer = outline(plan(S_SLAB=[ELL], S_SLAB_OPNG=[box(5, 5, 8, 9)], A_FIXTURE=[box(20, 5, 23, 10)]))
    assert (answer.area, answer.layers) == (approx(ELL_AREA - 12), ["S-SLAB", "S-SLAB-OPNG"])


@pytest.mark.parametrize(
    "inner",
    [
        [inset(ELL, 1)],
        [box(1, 1, 14, 13.5), box(15, 1, 55, 13.5), box(1, 14.5, 33, 45), box(34, 14.5, 55, 27)],
        [box(1, 13, 55, 14)],
    ],
    ids=["edge beam", "bays", "rib"],
)
def test_a_beams_face_is_no_opening(inner):
    answer = outline(plan(SLAB=[ELL, *inner]))
    assert (answer.area, severities(answer)) == (approx(ELL_AREA), {"beam_faces_ignored": "caution"})


def test_an_opening_inside_a_beams_face_is_still_one():
    assert outline(plan(SLAB=[ELL, inset(ELL, 1), box(10, 10, 14, 13)])).area == approx(ELL_AREA - 12)


def test_units_are_taken_only_where_no_others_fit():
    answer = outline(plan(0, SLAB=[scaled(ELL, 304.8)]))
    assert (answer.area, severities(answer)) == (approx(ELL_AREA), {"drawing_units_inferred": "caution"})


def test_a_border_round_walls_that_do_not_close_is_critical():
    walls = [[(x, 0), (x, 40)] for x in range(0, 60, 10)]
    assert severities(outline(plan(L1=[box(-20, -20, 80, 60)], L2=walls)))["shape_contradicted"] == "critical"


def test_large_openings_are_settled_by_choosing_either_reading():
    document = plan(SLAB=[box(0, 0, 70, 60), box(25, 20, 50, 40)])
    answer = outline(document)
    assert severities(answer) == {"openings_read": "critical"}
    assert [each.area for each in answer.candidates][:2] == approx([3700, 4200])
    for each in answer.candidates[:2]:
        assert "critical" not in severities(outline(document, candidate=each.id)).values()


def frozen(document):
    document.layers.add("SLAB").freeze()
    return document


UNCLEAR = {
    "a lot line": (plan(L1=[box(-10, -25, 70, 90), ELL]), {}, ELL_AREA),
    "a border round loose lines": (plan(L1=[box(-40, -40, 99, 90), *sides(ELL)]), {}, ELL_AREA),
    "a border on a layer with no name": (plan(L1=[box(-9, -9, 36, 21)], L2=sides(box(0, 0, 20, 9))), {}, 180),
    "two views": (plan(SLAB=[ELL, box(100, 0, 156, 12)]), {}, ELL_AREA),
    "two layers": (plan(SLAB=[ELL], FOUNDATION=[box(0, 0, 56, 28)]), {}, ELL_AREA),
    "a garage in three lines": (plan(SLAB=[box(0, 0, 50, 30), *sides(box(50, 0, 70, 20))[:3]]), {}, 1900),
    "a doorway": (plan(SLAB=[*sides(ELL)[1:], [(0, 0), (20, 0)], [(23, 0), (56, 0)]]), {}, ELL_AREA),
    "a side left out": (plan(SLAB=sides(ELL)[1:]), {}, ELL_AREA),
    "inches declared as mm": (plan(4, SLAB=[scaled(ELL, 12)]), {}, ELL_AREA),
    "inches given as mm": (plan(1, SLAB=[scaled(ELL, 12)]), {"drawing_units": "mm"}, ELL_AREA),
    "no units": (plan(0, SLAB=[scaled(ELL, 12)]), {}, ELL_AREA),
    "no units, in metres": (plan(0, SLAB=[scaled(ELL, 0.3048)]), {}, ELL_AREA),
    "a misspelt layer": (plan(SLAB=[ELL]), {"layers": ["SLUB"]}, ELL_AREA),
    "a layer of notes": (plan(SLAB=[ELL], NOTES=[[(0, 0), (9, 9)]]), {"layers": ["notes"]}, ELL_AREA),
    "a frozen layer": (frozen(plan(SLAB=[ELL])), {}, ELL_AREA),
    "a stale candidate": (plan(SLAB=[ELL]), {"candidate": "ft-000000"}, ELL_AREA),
    "many piers": (plan(SLAB=[ELL, *(box(x, 9, x + 1, 10) for x in range(4, 52, 2))]), {}, ELL_AREA),
    "a spike": (plan(SLAB=[[*ELL, (0, 20), (-5, 20), (0, 20)]]), {}, ELL_AREA),
}


@pytest.mark.parametrize(("document", "options", "area"), UNCLEAR.values(), ids=UNCLEAR)
def test_an_unclear_drawing_offers_the_slab_first_and_every_choice_gives_an_answer(document, options, area):
    content = saved(document)
    error = refusal(content, **options)
    assert error.cause
    assert error.candidates[0].area == approx(area)
    for choice, candidate in zip(error.choices, error.candidates, strict=True):
        answer = outline(content, **options | {choice.option: choice.value})
        assert (answer.area, answer.drawing_units) == (candidate.area, candidate.drawing_units)


def test_a_shape_on_the_edge_is_offered_as_a_notch_too():
    areas = [each.area for each in refusal(plan(SLAB=[box(0, 0, 50, 30), box(35, 0, 50, 10)])).candidates]
    assert areas[:2] == approx([1500, 1350])


def test_closing_a_gap_is_warned_of():
    document = plan(SLAB=sides(ELL)[1:])
    assert "gaps_closed" in severities(outline(document, candidate=refusal(document).candidates[0].id))


@pytest.mark.slow
def test_a_grid_too_fine_to_join_is_passed_over():
    grid = [[(0, n), (500, n)] for n in range(500)] + [[(n, 0), (n, 500)] for n in range(500)]
    assert refusal(plan(L1=grid)).cause == "no_shape"


def test_what_could_not_be_looked_at_is_named():
    document = plan(SLAB=[[(0, 0), (40, 0), (40, 30), (0, 30)]])
    document.blocks.new("DOT").add_circle((0, 0), 1)
    document.modelspace().add_blockref("DOT", (90, 0), {"layer": "L1"}).grid((1000, 1000), (5, 5))
    document.add_xref_def("site.dxf", "SITE")
    document.modelspace().add_blockref("SITE", (0, 0))
    assert {"crowded_layers_ignored", "external_reference_ignored"} < severities(outline(document)).keys()


def test_a_tilted_outline_is_read_from_above():
    document = drawing(units=2)
    document.modelspace().add_polyline3d([(0, 0, 0), (40, 0, 1), (40, 30, 1), (0, 30, 0)], close=True)
    assert (outline(document).area, severities(outline(document))) == (approx(1200), {"not_level": "caution"})


@pytest.mark.slow
def test_the_route_and_the_study_offer_candidates_in_the_callers_units_and_take_one_back(client):
    content = saved(plan(0, SLAB=[scaled(ELL, 0.3048)]))
    first = read(client, content, units="si").json()["candidates"][0]
    assert (first["area"], first["drawing_units"]) == (approx(ELL_AREA * 0.3048**2), "m")
    assert max(first["outline"]) == approx([56 * 0.3048, 28 * 0.3048])
    assert answered(read(client, content, candidate=first["id"]))["area"] == approx(ELL_AREA)

    def study(options):
        soil = {"center_lift": {"e_m": 1.2, "y_m": 10}, "edge_lift": {"e_m": 1.2, "y_m": 8}}
        request = {"units": "si", "plan": options, "design": {"soil": soil, "verify_by_plate": False}}
        return client.post("/v1/study", data={"request": json.dumps(request)}, files={"plan": content})

    assert study({}).json()["candidates"][0] == first
    assert answered(study({"candidate": first["id"]}))["plan"]["area"] == approx(first["area"])


def test_the_linework_comes_in_the_drawings_own_units_where_no_slab_is_found(client):
    document = plan(4, WALLS=[[(0, 0), (9000.5, 0)]])
    document.modelspace().add_circle((0, 0), 500, dxfattribs={"layer": "TREES"})
    assert read(client, plan(4, WALLS=[[(0, 0), (9000, 0)]])).status_code == 422
    answer = answered(client.post(f"{ROUTE}/linework", content=saved(document)))
    walls, trees = answer["layers"]
    assert (answer["drawing_units"], walls) == ("mm", {"name": "WALLS", "lines": [[[0, 0], [9000.5, 0]]]})
    assert [math.hypot(*point) for point in trees["lines"][0]] == approx([500] * len(trees["lines"][0]), rel=1e-3)


@pytest.mark.parametrize(("name", "square_metres", "corners"), [("shed_floor", 14.5, 4), ("house_on_lot", 114, 6)])
@pytest.mark.slow
def test_a_real_plan_is_not_guessed_at_and_its_floor_is_offered_first(reference_files, name, square_metres, corners):
    content = (reference_files / "drawings" / f"{name}.dxf").read_bytes()
    candidates = refusal(content, units="si").candidates
    assert (candidates[0].area, len(candidates[0].outline)) == (approx(square_metres, abs=0.05), corners)
    assert "critical" not in severities(outline(content, candidate=candidates[0].id)).values()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_any_jumble_of_lines_is_answered_or_refused_and_each_candidate_is_answered(seed):
    draw = random.Random(seed)
    document = drawing(units=draw.choice([0, 1, 2, 2, 6]))
    space = document.modelspace()

    def point():
        return tuple(draw.randrange(0, 61, 10) + draw.choice([0, 0, 0, 0.01, 1]) for _ in "xy")

    for _ in range(draw.randrange(1, 9)):
        on = {"layer": draw.choice(["SLAB", "SLAB", "0", "GARAGE", "OPENINGS", "NOTES"])}
        corners = box(*point(), *point())
        match draw.randrange(6):
            case 0:
                space.add_lwpolyline([point() for _ in range(draw.randrange(6))], close=True, dxfattribs=on)
            case 1:
                space.add_arc(point(), draw.choice([0, 1, 10]), 0, draw.choice([0, 180, 360]), dxfattribs=on)
            case 2 | 3:
                space.add_lwpolyline(corners, close=draw.random() < 0.8, dxfattribs=on)
            case _:
                for side in draw.sample(sides(corners), draw.choice([3, 4])):
                    space.add_line(*side, dxfattribs=on)
    content = saved(document)
    try:
        candidates = outline(content).candidates
    except InputError as error:
        assert error.cause
        candidates = error.candidates
    for each in candidates[:: max(len(candidates) // 3, 1)]:
        slab = outline(content, candidate=each.id).slab
        concrete = shapely.Polygon(slab.outline, [opening.outline for opening in slab.openings])
        assert (concrete.is_valid, concrete.area) == (True, approx(each.area))


@pytest.mark.parametrize(("count", "words"), [(1, "with 1 opening:"), (2, "with 2 openings:")])
def test_a_candidate_counts_its_openings_in_plain_words(client, count, words):
    openings = [box(10, 10, 16, 16), box(24, 10, 30, 16)][:count]
    answer = answered(client.post(ROUTE, content=saved(plan(SLAB=[ELL, *openings]))))
    assert words in answer["candidates"][0]["label"]
