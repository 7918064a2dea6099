"""Ribs as a crew would dig them. What is measured here is measured by shapely, on the answer's own layout."""

import random
from itertools import combinations

import pytest
import shapely
from pytest import approx

from app.core.errors import InputError
from app.core.working import Working
from app.slab.checks.evaluation import evaluate
from app.slab.job import build_job
from app.slab.request import EquationsRequest
from app.slab.shape.layout import layout
from app.slab.shape.outline import DIRECTIONS
from app.slab.shape.ribs_and_tendons import list_rib_options
from app.slab.sizing.costs import take_off
from tests.helpers import refused
from tests.slab.cases import BUILT, ELL, HOUSE, codes, design, with_slab

JOG = [[0, 0], [48, 0], [48, 30], [24, 30], [24, 32], [0, 32]]
ON_THE_JOG = {"outline": JOG, "rib_depth": 24, "ribs_long": 4, "ribs_short": 5, "rib_tendons": {}}


def draw_house(seed):
    """A rectangle with notches and bays on every side, most of them 1 to 3 ft deep."""
    pick = random.Random(seed)
    length, width = pick.randint(40, 75), pick.randint(30, 60)
    plan = shapely.box(0, 0, length, width)
    for _ in range(pick.randint(2, 6)):
        along_x, far = pick.random() < 0.5, pick.random() < 0.5
        side, across = (length, width) if along_x else (width, length)
        start, depth = pick.randint(-6, side - 6), pick.choice([0.5, 1, 1.5, 2, 2.5, 3, 3, 5, 8])
        end, edge, adds = start + pick.randint(12, 22), across * far, pick.random() < 0.5
        # What comes near a corner goes right to it, and a notch takes anything that stands out beside it.
        start, end = (-9 * (not adds) if start < 6 else start), (side + 9 * (not adds) if end > side - 6 else end)
        low, high = (edge - depth, edge + depth) if adds else (edge - depth, edge + 9) if far else (-9, depth)
        limits = (start, low, end, high) if along_x else (low, start, high, end)
        plan = plan | shapely.box(*limits) if adds else plan - shapely.box(*limits)
    return plan.simplify(0)


def build_house(seed):
    plan, pick = draw_house(seed), random.Random(seed)
    if plan.geom_type != "Polygon" or plan.interiors:
        return None
    slab = {"outline": plan.exterior.coords[:], "rib_depth": 30, "tendons_long": 12, "tendons_short": 15}
    request = EquationsRequest.model_validate(HOUSE | {"slab": slab | {"rib_tendons": {"per_rib_long": 2}}})
    try:
        job = build_job(request, request.soil)
    except InputError as error:
        assert "narrower" in error.message
        return None
    counts = {f"ribs_{way}": len(pick.choice(list_rib_options(job.plan, way, 12, 15, 6)).centers) for way in DIRECTIONS}
    return job.built_as(job.slab.model_copy(update=counts))


def trace(member):
    return shapely.LineString([member.start, member.end])


def check_buildable(job):
    plan, drawn, slab = shapely.Polygon(job.slab.corners), layout(job.slab), job.candidate()
    trenches = [trace(rib).buffer(0.5, cap_style="flat") for rib in drawn.ribs]
    dug = shapely.union_all(trenches + [shapely.envelope(shapely.MultiPoint(each.corners)) for each in drawn.infill])
    assert plan.buffer(1e-6).contains(dug), "a trench is outside the slab"
    assert dug.buffer(1e-6).contains(plan.exterior), "an edge has no rib"
    earth = plan - dug.buffer(1e-6, join_style="mitre")
    standing = earth.buffer(-0.99, join_style="mitre").buffer(0.991, join_style="mitre")
    assert (earth - standing).area < 1e-3, "earth under 2 ft wide is left between trenches"
    assert earth.buffer(-7.01, join_style="mitre").is_empty, "a bay is over 15 ft both ways"
    for rib in drawn.ribs:
        crossing = shapely.union_all(
            [t for t, o in zip(trenches, drawn.ribs, strict=True) if o.direction != rib.direction]
        )
        for end in ("start", "end"):
            at = shapely.Point(getattr(rib, end))
            assert (at.distance(plan.exterior) > 1e-6) == (end in rib.buried)
            assert at.distance(crossing) < 1e-6, "a rib ends in the earth"
        assert len(rib.buried) < 2, "no jack can reach this rib"
    for one, other in combinations(drawn.ribs, 2):
        if one.direction == other.direction and 0 < abs(one.position - other.position) < 4 - 1e-6:
            assert all(
                min(abs(abs(rib.position - edge) - 0.5) for edge, _ in job.slab.axis(rib.direction).edges) < 1e-6
                for rib in (one, other)
            )
    for tendon in drawn.tendons:
        first, second = tendon.profile[:2]
        assert (second.depth - first.depth) / (12 * second.distance) <= 0.25, "it meets its anchor at over 14°"
        assert tendon.detail.live_ends and not set(tendon.detail.live_ends) & set(tendon.buried)
        assert trace(tendon).length > 5.99
    amounts = take_off(job, slab)
    assert amounts.concrete_volume == approx((4 * plan.area + 26 * dug.area) / 324)
    assert amounts.rib_length == approx(sum(trace(rib).length for rib in drawn.ribs))
    assert (amounts.tendons, amounts.strand_length) == (
        len(drawn.tendons),
        approx(sum(trace(t).length for t in drawn.tendons)),
    )
    # No cut across a design rectangle, or across a jog just beside it, finds less than the equations count.
    for loaded in evaluate(job, slab, Working()).spans:
        span, axis = loaded.span, job.slab.axis(loaded.span.direction)
        along, across = (
            job.plan.limits(job.plan.rectangles[span.rectangle], way)
            for way in DIRECTIONS[:: 1 if span.direction == "short" else -1]
        )
        for share in (0.013, 0.31, 0.62, 0.987):
            station = along[0] + share * (along[1] - along[0])
            cut = shapely.LineString([axis.point(station, across[0] - 3.5), axis.point(station, across[1] + 3.5)])
            ribs, tendons = (
                [m for m in members if m.direction == span.direction and trace(m).intersects(cut)]
                for members in (drawn.ribs, drawn.tendons)
            )
            assert len(ribs) >= span.rib_count
            assert sum(tendon.force for tendon in tendons) >= span.prestress.effective_force * (1 - 1e-6)


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 200), marks=pytest.mark.slow)])
def test_random_outlines_never_give_a_layout_that_cannot_be_built(seeds):
    jobs = {seed: job for seed in seeds if (job := build_house(seed))}
    assert len(jobs) > 0.6 * len(seeds)
    for seed, job in jobs.items():
        try:
            check_buildable(job)
        except AssertionError as error:
            raise AssertionError(f"seed {seed}: {job.slab.corners}") from error


def test_at_a_small_jog_the_two_ribs_lap_over_one_bay_and_count_as_one():
    answer = design(HOUSE, slab=ON_THE_JOG)
    inner, outer = (rib for rib in answer.layout.ribs if rib.direction == "long" and rib.position > 29)
    assert (outer.start, outer.end, outer.buried) == ((0, 31.5), (24, 31.5), [])
    assert (inner.start, inner.end, inner.buried) == ((11.5, 29.5), (48, 29.5), ["start"])
    (lapped,) = (tendon for tendon in answer.layout.tendons if tendon.buried)
    assert (lapped.start, lapped.detail.live_ends) == (inner.start, ["end"])
    assert [each.corners for each in answer.layout.infill] == [[(11.5, 30), (24, 31)]]
    assert [(each.long.ribs, each.long.rib_spacing) for each in answer.rectangles] == [(3, 15), (3, 16)]
    assert "ribs_too_close" not in codes(answer)


def test_sizing_makes_even_bays_and_no_sliver():
    ribs = design(HOUSE, slab={"outline": ELL}, bounds={"max_rib_spacing": 11}).slab.rib_positions_long
    assert ribs == approx([0.5, 10, 19.5, 29.5, 39.5, 49.5])
    narrow = design(HOUSE, slab={"length": 30, "width": 8.5}, bounds={"min_rib_spacing": 4, "max_rib_spacing": 6})
    assert (narrow.slab.ribs_long, "bay_over_bound" in codes(narrow)) == (2, True)


def test_a_callers_ribs_that_are_too_close_are_built_and_warned_of_but_count_as_one():
    plain, doubled = (
        design(with_slab(HOUSE, **BUILT | {"ribs_long": None, "rib_positions_long": lines}))
        for lines in ([0, 14, 30], [0, 14, 16, 30])
    )
    assert codes(doubled) - codes(plain) == {"ribs_too_close"}
    assert doubled.rectangles[0].long.inertia == plain.rectangles[0].long.inertia
    # One more trench and the foot of earth beside it, between the four cross ribs.
    assert doubled.quantities.concrete_volume - plain.quantities.concrete_volume == approx(2 * 44 * 20 / 324)


def test_pinned_ribs_stay_and_the_rest_are_spaced_between_them(client):
    answer = design(with_slab(HOUSE, pinned_ribs_short=[7]))
    lines = [rib.position for rib in answer.layout.ribs if rib.direction == "short"]
    assert (answer.passes, lines[:2]) == (True, [0.5, 7])
    assert lines[1:] == approx([7 + 40.5 * bay / (len(lines) - 2) for bay in range(len(lines) - 1)])
    assert design(HOUSE, slab=answer.slab.model_dump()).layout == answer.layout
    for slab, field in (
        ({"pinned_ribs_long": [31]}, "pinned_ribs_long"),
        ({"pinned_ribs_long": [9], "ribs_long": 2}, "ribs_long"),
    ):
        assert list(refused(client.post("/v1/slab/design", json=with_slab(HOUSE, **slab)))) == [f"slab.{field}"]


def test_trenches_and_tendons_are_priced_unless_the_caller_prices_anything():
    usual, empty, own = (
        design(with_slab(HOUSE, **BUILT) | prices).quantities
        for prices in ({}, {"prices": {}}, {"prices": {"strand": 0.8}})
    )
    assert own.cost == approx(160 * own.concrete_volume + 0.8 * own.strand_length)
    assert usual.cost == empty.cost == approx(own.cost + 6 * (3 * 48 + 4 * 30) + 20 * 22)
