import pytest
import shapely
from pytest import approx

from app.core.errors import InputError
from app.slab.inputs import Slab
from app.slab.shape.layout import layout
from tests.helpers import refused
from tests.slab.cases import BUILT, ELL, HOUSE, STEPS, TEE, YOU, check, codes, design, with_slab

SMALL_STEP = [[0, 0], [50, 0], [50, 30], [25, 30], [25, 30.5], [0, 30.5]]
ZED = [[0, 0], [40, 0], [40, 20], [60, 20], [60, 40], [20, 40], [20, 20], [0, 20]]


def footprint(member, width):
    return shapely.LineString([member.start, member.end]).buffer(width / 24, cap_style="flat")


@pytest.mark.parametrize(("outline", "count"), [(ELL, 2), (TEE, 2), (YOU, 3), (STEPS, 3), (SMALL_STEP, 2), (ZED, 3)])
def test_the_rectangles_and_quantities_agree_with_the_drawn_slab(outline, count):
    answer = design(HOUSE, slab={"outline": outline, "rib_tendons": {"per_rib_short": 0}})
    plan, drawn = shapely.Polygon(outline), answer.layout
    boxes = [shapely.box(*each.corners[0], *each.corners[1]) for each in answer.rectangles]
    assert (answer.passes, len(boxes), shapely.union_all(boxes).equals(plan)) == (True, count, True)
    ribs = shapely.union_all([footprint(rib, rib.width) for rib in drawn.ribs]) & plan
    assert ribs.buffer(1e-6).contains(plan.exterior)
    assert answer.quantities.concrete_volume == approx((plan.area * 4 + ribs.area * (answer.slab.rib_depth - 4)) / 324)
    assert answer.bearing_pressure == approx(answer.total_load / ribs.area)
    strands = [(tendon.direction, shapely.LineString([tendon.start, tendon.end])) for tendon in drawn.tendons]
    assert answer.quantities.strand_length == approx(sum(line.length for _, line in strands))
    assert answer.quantities.tendons == len(strands)
    for box, rectangle in zip(boxes, answer.rectangles, strict=True):
        for way in ("long", "short"):
            crossing = [line for direction, line in strands if direction == way and line.intersects(box.buffer(-1e-6))]
            # These two have a lap, where two tendons count as one.
            lapped = way == "long" and outline in (SMALL_STEP, ZED)
            assert 0 <= len(crossing) - getattr(rectangle, way).tendons <= lapped
    assert answer.shape_factor == approx(plan.length**2 / plan.area)


def test_a_rectangle_given_as_an_outline_is_the_same_slab_however_it_is_drawn():
    plain = design(with_slab(HOUSE, **BUILT))
    drawn = [[1e6, 5], [1e6, 53], [1e6 + 30, 53], [1e6 + 30, 20], [1e6 + 30, 5], [1e6, 5]]
    assert [c.ratio for c in design(HOUSE, slab={"outline": drawn} | BUILT).checks] == approx(
        [c.ratio for c in plain.checks]
    )


def test_an_outline_is_the_same_turned_or_listed_backward():
    costs = [
        design(HOUSE, slab={"outline": each}).quantities.cost for each in (YOU, YOU[::-1], [[y, x] for x, y in YOU])
    ]
    assert costs == approx([costs[0]] * 3)


def test_a_wing_bends_as_the_rectangle_it_is_but_drags_what_its_tendons_run_through():
    answer = design(HOUSE, slab={"outline": ELL, "rib_depth": 24, "ribs_long": 5, "ribs_short": 5})
    wing = answer.rectangles[0]
    alone = design(
        HOUSE,
        slab={
            "length": 50,
            "width": 30,
            "rib_depth": 24,
            "ribs_long": 3,
            "rib_positions_short": [0, 10, 19.5, 34.5, 50],
        },
    )
    assert (wing.corners, wing.short.length) == ([(0, 0), (30, 50)], 50)
    assert wing.short.center_lift.shear == approx(alone.center_lift.long.shear)
    assert wing.long.edge_lift.moment == approx(alone.edge_lift.short.moment)
    assert wing.long.friction_loss / alone.rectangles[0].short.friction_loss == approx((30 * 50 + 30 * 20) / (30 * 50))
    assert answer.edge_lift.long.moment == max(each.long.edge_lift.moment for each in answer.rectangles)
    assert check(answer, "shear", "edge_lift", "long", 1).rectangle == 1


def test_ribs_that_overlap_under_a_small_step_do_not_shorten_the_spacing():
    answer = design(HOUSE, slab={"outline": SMALL_STEP, "rib_positions_long": [0, 15, 29.5, 30.5]})
    assert [each.long.rib_spacing for each in answer.rectangles] == approx([15, 15.25])


def test_plate_analysis_is_advised_above_a_shape_factor_of_24():
    assert "plate_analysis_advised" in codes(design(HOUSE, slab={"outline": YOU})) - codes(
        design(HOUSE, slab={"outline": ELL})
    )


def test_a_sliver_between_two_notches_is_set_aside_and_named():
    outline = [[0, 0], [40, 0], [40, 22], [60, 22], [60, 44], [20, 44], [20, 24], [0, 24]]
    answer = design(HOUSE, slab={"outline": outline})
    assert (len(answer.rectangles), "narrow_rectangle_skipped" in codes(answer)) == (3, True)


@pytest.mark.parametrize(
    ("outline", "cause"),
    [
        ([[0, 0], [40, 0], [40, 20], [20, 20], [20, -10], [10, -10], [10, 30], [0, 30]], "crosses"),
        ([[0, 0], [40, 30], [40, 0], [0, 30]], "crosses"),
        ([[0, 0], [20, 0], [20, 20], [40, 20], [40, 40], [20, 40], [20, 20], [0, 20]], "touches"),
        ([], "empty"),
        ([[0, 0], [10, 0], [40, 0]], "empty"),
        ([[0, 0], [40, 0], [38, 30], [0, 30]], "sloping"),
        ([[0, 0], [14_000, 0], [14_000, 9000], [0, 9000]], "check the units"),
        ([[0, 0], [40, 0], [40, 2], [20, 2], [20, 20], [0, 20]], "narrower"),
    ],
)
def test_a_bad_outline_is_refused_with_its_cause(client, outline, cause):
    errors = refused(client.post("/v1/slab/design", json=HOUSE | {"slab": {"outline": outline}}))
    assert cause in errors["slab.outline"]


def test_the_apartment_house_is_laid_out_as_aci_draws_it():
    """A4.1.4 C: ribs at 14 ft 3 in and 14 ft 10 1/2 in, and tendons from 1 ft inside each edge."""
    drawn = layout(Slab(length=120, width=58, thickness=4, rib_depth=26, ribs_long=5, ribs_short=9, tendons_long=19))
    assert [rib.start[1] for rib in drawn.ribs[:5]] == approx([0.5 + 14.25 * n for n in range(5)])
    assert [rib.start[0] for rib in drawn.ribs[5:]] == approx([0.5 + 14.875 * n for n in range(9)])
    assert (drawn.tendons[0].start, drawn.tendons[-1].end, len(drawn.tendons)) == ((0, 1), approx((120, 57)), 19)


def test_a_sloping_edge_cuts_tendons():
    (cut,) = layout(Slab(outline=[(0, 0), (40, 0), (0, 20)], thickness=8, tendons_long=1)).tendons
    assert (cut.start, cut.end) == ((0, 10), (20, 10))


def test_a_slab_with_something_left_out_has_no_layout():
    with pytest.raises(InputError, match=r"slab\.ribs_short"):
        layout(Slab(length=40, width=20, thickness=4, rib_depth=24, ribs_long=3))


def test_a_place_in_an_error_has_three_decimals_however_large_it_is():
    crossed = [[2_100_000 + x, y] for x, y in ((0, 0), (40, 20), (40, 0), (0, 10))]
    with pytest.raises(ValueError, match=r"itself at \(2,100,013.333 ft, 6.667 ft\)"):
        Slab(outline=crossed)
