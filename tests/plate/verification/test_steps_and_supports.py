"""What the equations cannot see must not let a design pass that its own parts would fail."""

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.plate.model.drawing import AnalysisSlab
from app.plate.verification.fitting import measure_drops
from tests.plate.cases import analyse

PLAN = {"length": 44, "width": 28}
SLAB = PLAN | {"thickness": 4, "rib_depth": 24, "ribs_long": 3, "ribs_short": 6, "tendons_long": 7, "tendons_short": 10}
JOB = {
    "soil": {"center_lift": {"e_m": 3, "y_m": 0.3}, "edge_lift": {"e_m": 4, "y_m": 0.9}},
    "loads": {"perimeter": 1000},
    "allowable_bearing": 2000,
    "superstructure": "brick_veneer",
}
ON_PLATE = {"verify_by_plate": True, "plate": {"mesh_size": 4}}


def design(explain=False, **body):
    return CALCULATIONS["slab/design"].answer(JOB | body, explain)


def region(left, bottom, right, top, **sizes):
    return {"outline": [[left, bottom], [right, bottom], [right, top], [left, top]], **sizes}


def test_a_slab_that_is_dropped_all_over_fails_as_the_shallower_slab_does():
    shallow = design(slab=SLAB | {"rib_depth": 18})
    dropped = design(True, slab=SLAB | {"regions": [region(0, 0, 44, 28, drop=6)]}, **ON_PLATE)
    assert design(slab=SLAB).passes and not shallow.passes and not dropped.passes
    assert (dropped.governing.name, dropped.governing.ratio) == (
        "moment_tension_at_drop",
        approx(shallow.governing.ratio),
    )
    fields = [step.field for step in dropped.steps if (step.field or "").startswith(("checks.", "rectangles."))]
    assert len(fields) == len(set(fields))


def test_ribs_and_stirrups_are_sized_for_what_the_drop_leaves():
    bars, first = PLAN | {"post_tensioned": False}, {"mesh_size": 4, "most_analyses": 1}
    slab = design(slab=bars | {"regions": [region(0, 0, 22, 28, drop=4)]}, verify_by_plate=True, plate=first).slab
    left = slab.model_dump(exclude={"regions"}) | {"rib_depth": slab.rib_depth - 4}
    assert design(slab=left).passes and slab.stirrups.spacing <= (slab.rib_depth - 4 - 3.5) / 2


@pytest.mark.parametrize(
    ("regions", "drops"),
    [
        ([region(0, 0, 20, 20, drop=4)], [4 * 20 / 26, 4]),
        ([region(30, 0, 44, 10, drop=2), region(0, 0, 5, 5, thickness=12)], [0, 1]),
        ([region(0, 0, 44, 34, drop=4), region(0, 0, 44, 34, drop=1)], [1, 1]),
    ],
)
def test_a_drop_is_averaged_across_each_rectangle_where_it_takes_most(regions, drops):
    slab = AnalysisSlab(outline=[[0, 0], [44, 0], [44, 20], [26, 20], [26, 34], [0, 34]], regions=regions)
    # The rectangles are 26 by 34 ft and 44 by 20 ft. A 20 ft square takes most from the first's 26 ft section.
    assert list(measure_drops(slab)) == approx(drops)


def test_a_thin_part_of_a_uniform_slab_is_not_passed_over():
    slab = PLAN | {"thickness": 15, "form": "uniform", "tendons_long": 14, "tendons_short": 20, "tendon_depth": 5}
    answer = design(slab=slab | {"regions": [region(0, 0, 22, 28, thickness=9)]}, **ON_PLATE)
    assert answer.unchecked == ["thin_region"]
    assert ("thin_region_unchecked", "critical") in {(each.code, each.severity) for each in answer.warnings}


@pytest.mark.slow
def test_piers_under_a_settling_slab_fail_a_design_as_they_fail_an_analysis():
    level = {"e_m": 3, "y_m": 0}
    soil = {"center_lift": level, "edge_lift": level, "settlement": 1.5}
    plate = {"mesh_size": 4, "supports": {"points": [{"at": [x, 14], "displacement": 0.2} for x in (17.7, 26.3)]}}
    alone = analyse(JOB | plate | {"slab": SLAB, "soil": soil})
    answer = design(slab=SLAB, soil=soil, verify_by_plate=True, plate=plate)
    assert alone.governing.mode == "settlement" and not answer.passes
    assert answer.verification.governing.ratio == approx(alone.governing.ratio)


def loaded(slab=SLAB, **loads):
    soil = {"center_lift": {"e_m": 3, "y_m": 0.3}}
    return analyse(JOB | {"slab": slab, "soil": soil, "mesh_size": 6, "loads": {"perimeter": 1000, **loads}})


def test_posts_at_one_place_on_a_pad_bend_it_together():
    answer = loaded(
        SLAB | {"regions": [region(11, 5, 15, 9, thickness=8)]}, points=[{"at": [13, 7], "force": 6500}] * 3
    )
    (bending,) = (check for check in answer.checks if check.name == "pad_bending")
    assert bending.demand == approx(3 * 19_500 / 8**2) and not answer.passes


@pytest.mark.parametrize(
    ("kind", "load", "apart"),
    [
        ("points", {"at": [13, 7], "force": 1500}, {"at": [16, 7]}),
        ("lines", {"start": [2, 7], "end": [20, 7], "load": 700}, {"start": [13, 2], "end": [13, 12]}),
        ("areas", region(10, 3, 16, 11, pressure=200), region(19, 3, 25, 11)),
    ],
)
def test_a_heavy_load_is_still_heavy_when_it_is_entered_in_two_parts(kind, load, apart):
    assert "slab_under_loads" in loaded(**{kind: [load, load]}).unchecked
    assert "slab_under_loads" not in loaded(**{kind: [load, load | apart]}).unchecked
