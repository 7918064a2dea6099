import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from app.core.working import Working
from app.slab.checks.evaluation import evaluate
from app.slab.design import design_job
from app.slab.job import build_job
from app.slab.request import EquationsRequest
from app.slab.sizing import search as sizing
from app.slab.sizing.costs import take_off
from app.slab.sizing.options import Margins
from app.slab.sizing.sized import compute_slab_cost, find_cheapest_slab
from tests.slab.cases import APARTMENT, ELL, HOUSE, STEPS, TEE, YOU, check, codes, design, with_slab

PLANS = st.one_of(
    st.fixed_dictionaries({"length": st.floats(12, 70), "width": st.floats(12, 50)}),
    st.sampled_from([{"outline": outline} for outline in (ELL, TEE, YOU, STEPS)]),
)
LIFTS = st.fixed_dictionaries({"e_m": st.floats(0, 5), "y_m": st.floats(0, 1.5)})
EDITIONS = st.sampled_from(["pti-1996", "wray-1978", "pti-2008"])
COARSE = {"rib_depth_step": 3, "thickness_step": 2, "min_tendon_spacing": 1.5, "min_rib_spacing": 8}


def one_by_one(request, **ranges):
    """The worst ratio and cost of every combination, each checked as a slab of its own."""
    for values in product(*ranges.values()):
        parts = dict(zip(ranges, values, strict=True))
        if in_ribs := {name: parts.pop(name) for name in ranges if name.startswith("per_rib")}:
            parts["rib_tendons"] = in_ribs
        asked = EquationsRequest.model_validate(with_slab(request, **parts))
        job = build_job(asked, asked.soil)
        slab = job.candidate()
        worst = max(float(limit.ratio) for limit in evaluate(job, slab, Working()).limits)
        yield worst, take_off(job, slab).cost(asked.prices)


RECTANGLE = HOUSE | {
    "slab": {"length": 26, "width": 18},
    "soil": {"center_lift": {"e_m": 5, "y_m": 2}, "edge_lift": {"e_m": 3, "y_m": 0.4}},
    "loads": {"perimeter": 1400},
    "bounds": {"max_rib_depth": 27, "rib_depth_step": 3, "min_rib_spacing": 8, "min_tendon_spacing": 2.6},
}
RECTANGLE_RANGES = {
    "rib_depth": (18, 21, 24, 27),
    "ribs_long": (3,),
    "ribs_short": (3, 4),
    "tendons_long": range(5, 8),
    "tendons_short": range(6, 11),
}
WING = HOUSE | {
    "slab": {"outline": [[0, 0], [30, 0], [30, 14], [14, 14], [14, 24], [0, 24]], "ribs_long": 3},
    "soil": {"center_lift": {"e_m": 4.5, "y_m": 0.9}, "edge_lift": {"e_m": 3, "y_m": 0.4}},
    "prices": {"concrete": 100, "strand": 3, "tendon": 20, "trench": 4},
    "bounds": {"max_rib_depth": 26, "rib_depth_step": 4, "min_rib_spacing": 10, "min_tendon_spacing": 2.7},
}
WING_RANGES = {"rib_depth": (20, 24), "ribs_short": (3, 4), "tendons_long": range(6, 10), "tendons_short": range(7, 12)}
RAFT = HOUSE | {
    "method": "sogad",
    "slab": {"length": 20, "width": 12},
    "soil": {"effective_swell": 0.3, "unsupported_length": 4},
    "bounds": {"max_thickness": 14, "thickness_step": 2, "min_tendon_spacing": 2},
}
RAFT_RANGES = {"thickness": (8, 10, 12, 14), "tendons_long": range(3, 7), "tendons_short": range(5, 11)}
HEAVING = HOUSE | {
    "method": "pti-2008",
    "slab": {"length": 20, "width": 14, "ribs_long": 2, "rib_bars": {"bottom_area": 0.1}},
    "soil": {"center_lift": {"e_m": 6, "y_m": 1}, "edge_lift": {"e_m": 4.5, "y_m": 1.1}},
    "bounds": {
        "max_rib_depth": 26,
        "rib_depth_step": 4,
        "min_rib_spacing": 6.5,
        "min_tendon_spacing": 3,
        "max_rib_tendons": 2,
    },
}
IN_RIBS = {"per_rib_long": (0, 1, 2), "per_rib_short": (0, 1, 2)}
HEAVING_RANGES = {
    "rib_depth": (20, 24),
    "ribs_short": (3, 4),
    "tendons_long": (4, 5),
    "tendons_short": (5, 6, 7),
} | IN_RIBS
HEAVING_WING = with_slab(WING, ribs_short=4) | {
    "size_rib_tendons": True,
    "soil": WING["soil"] | {"edge_lift": {"e_m": 4.5, "y_m": 0.8}},
    "superstructure": "wood_frame",
    "bounds": WING["bounds"] | {"min_tendon_spacing": 3.6, "max_rib_tendons": 2},
}
HEAVING_WING_RANGES = {"rib_depth": (20, 24), "tendons_long": (6, 7), "tendons_short": (7, 8)} | IN_RIBS


@pytest.mark.parametrize(
    ("asked", "ranges"),
    [
        (RECTANGLE, RECTANGLE_RANGES),
        (WING, WING_RANGES),
        (RAFT, RAFT_RANGES),
        (HEAVING, HEAVING_RANGES),
        (HEAVING_WING, HEAVING_WING_RANGES),
    ],
)
def test_sizing_finds_what_an_exhaustive_search_finds(asked, ranges):
    tried = list(one_by_one(asked, **ranges))
    passing = [cost for worst, cost in tried if worst <= 1]
    assert min(cost for _, cost in tried) < min(passing), "the cheapest slab must fail, or this tests nothing"
    answer = design(asked)
    assert (answer.passes, answer.quantities.cost) == (True, approx(min(passing)))
    assert any(tendon.in_rib for tendon in answer.layout.tendons) == ("per_rib_long" in ranges)


def test_if_nothing_passes_the_nearest_slab_and_its_check_are_given():
    asked = RECTANGLE | {"soil": {"center_lift": {"e_m": 8, "y_m": 4}, "edge_lift": {"e_m": 6, "y_m": 2}}}
    answer = design(asked)
    assert answer.governing.ratio == approx(min(worst for worst, _ in one_by_one(asked, **RECTANGLE_RANGES)))
    assert (answer.passes, answer.sizing.runners_up) == (False, [])
    (message,) = (warning.message for warning in answer.warnings if warning.code == "nothing_passes")
    assert f"{answer.governing.ratio:.3f}" in message and answer.governing.name.replace("_", " ") in message


def test_where_nothing_passes_each_remedy_gives_a_slab():
    soil = {"center_lift": {"e_m": 4, "y_m": 1}, "edge_lift": {"e_m": 4, "y_m": 1.5}}
    asked = RECTANGLE | {"soil": soil, "superstructure": "wood_frame"}
    answer = design(asked)
    ways = {remedy.field: remedy.value for remedy in answer.sizing.remedies}

    def moving(most):
        return asked | {"soil": {mode: lift | {"y_m": min(lift["y_m"], most)} for mode, lift in soil.items()}}

    changed = [
        asked | {"size_rib_tendons": bool(ways["size_rib_tendons"])},
        with_slab(asked, rib_width=ways["slab.rib_width"]),
        with_slab(asked, concrete_strength=ways["slab.concrete_strength"]),
        asked | {"bounds": asked["bounds"] | {"max_rib_depth": ways["bounds.max_rib_depth"]}},
        moving(ways["y_m"]),
    ]
    assert [design(request).passes for request in (asked, *changed, moving(ways["y_m"] + 0.05))] == [
        False,
        *[True] * 5,
        False,
    ]
    assert all(remedy.advice in answer.warnings[0].message for remedy in answer.sizing.remedies)


def test_where_less_y_m_cannot_help_a_shorter_e_m_is_offered():
    asked = RECTANGLE | {"soil": {"center_lift": {"e_m": 14, "y_m": 0.1}}}
    *_, remedy = design(asked).sizing.remedies
    assert remedy.field == "e_m" and design(asked, soil={"center_lift": {"e_m": remedy.value, "y_m": 0.1}}).passes


def test_margins_raise_what_is_sized_and_leave_the_checks_alone():
    request = EquationsRequest.model_validate(HOUSE)
    job, key = build_job(request, request.soil), ("moment_tension", "edge_lift", "short")

    def stricter(factor):
        def further(evaluation):
            own = [each for each in evaluation.limits if (each.name, each.mode, each.direction) == key]
            return [each._replace(demand=factor * each.demand) for each in own]

        return Margins(further)

    answer = design_job(job, None, Working(), stricter(1.3))
    assert check(answer, *key).ratio <= 1 / 1.3 < check(design(HOUSE), *key).ratio
    assert answer.checks == design(HOUSE, slab=answer.slab.model_dump()).checks
    assert find_cheapest_slab(job, stricter(50)) is None


def test_stopping_early_loses_nothing(monkeypatch):
    answers = []
    for at_once in (3000, 10**9):
        monkeypatch.setattr(sizing, "_TRIALS_AT_ONCE", at_once)
        answers.append(design(HOUSE, method="pti-2008"))
    assert answers[0] == answers[1]


@given(
    PLANS,
    LIFTS,
    LIFTS,
    st.sampled_from(["pti-1996", "wray-1978", "pti-2008", "sogad"]),
    st.sampled_from([{}, {"form": "uniform"}, {"rib_tendons": {}}]),
)
def test_a_sized_slab_checks_the_same_when_sent_back(plan, center, edge, method, more):
    soil = {"center_lift": center, "edge_lift": edge, "effective_swell": edge["y_m"] / 4}
    request = HOUSE | {"soil": soil, "method": method, "bounds": COARSE}
    sized = design(request, slab=plan | more)
    again = design(request, slab=sized.model_dump(mode="json")["slab"])
    assert sized.passes == ("nothing_passes" not in codes(sized))
    assert (again.checks, again.layout, again.sizing) == (sized.checks, sized.layout, None)


@given(PLANS, LIFTS, LIFTS, LIFTS, LIFTS, EDITIONS)
def test_worse_soil_never_gives_a_cheaper_slab(plan, center, edge, other_center, other_edge, method):
    def sized(choose):
        pairs = {"center_lift": (center, other_center), "edge_lift": (edge, other_edge)}
        soil = {mode: {name: choose(a[name], b[name]) for name in a} for mode, (a, b) in pairs.items()}
        request = EquationsRequest.model_validate(
            HOUSE | {"soil": soil, "slab": plan, "method": method, "bounds": COARSE}
        )
        job = build_job(request, request.soil)
        return compute_slab_cost(job, slab) if (slab := find_cheapest_slab(job)) else math.inf

    assert sized(min) <= sized(max) + 1e-6


def test_a_slab_sized_in_metres_passes_when_sent_back_and_takes_metric_steps():
    request = {
        "units": "si",
        "soil": {"center_lift": {"e_m": 1.4, "y_m": 25}, "edge_lift": {"e_m": 1.2, "y_m": 15}},
        "slab": {"outline": [[x * 0.3, y * 0.3] for x, y in YOU], "thickness": 100, "rib_width": 300},
        "loads": {"perimeter": 15},
        "bounds": {"rib_depth_step": 50},
    }
    slab = design(request).model_dump(mode="json")["slab"]
    assert slab["rib_depth"] % 50 == 0
    assert design(request, slab=slab).passes
    request |= {"slab": {"length": 18, "width": 12}, "bounds": {}, "method": "pti-2008", "round_millimetres": True}
    slab = design(request).model_dump(mode="json")["slab"]
    assert (slab["rib_depth"] % 25, slab["thickness"], slab["rib_width"]) == (0, 100, 300)
    assert [slab["rib_tendons"][name] for name in ("height", "anchor_depth", "drape_length")] == [85, 150, 1.5]
    assert design(request, slab=slab).passes
    assert design(with_slab(request, rib_width=304.8)).slab.rib_width == 12


def test_only_what_is_left_out_is_sized_and_the_answer_says_why_it_is_not_less():
    answer = design(with_slab(APARTMENT, tendons_long=None, tendons_short=None), bounds={"max_tendon_spacing": 8})
    assert (answer.slab.rib_depth, answer.slab.ribs_short, answer.sizing.sized) == (
        26,
        9,
        ["tendons_long", "tendons_short"],
    )
    assert answer.slab.tendons_long == 19
    assert [reason.check.name for reason in answer.sizing.why_not_cheaper] == ["minimum_prestress", "shear"]
    fewer = design(APARTMENT, slab=answer.slab.model_dump() | {"tendons_short": answer.slab.tendons_short - 1})
    assert fewer.governing == answer.sizing.why_not_cheaper[1].check


def test_runners_up_pass_and_cost_more_in_order():
    answer = design(HOUSE)
    again = [design(HOUSE, slab=other.slab.model_dump()) for other in answer.sizing.runners_up]
    assert [other.passes for other in again] == [True] * 3
    assert [other.quantities for other in again] == [other.quantities for other in answer.sizing.runners_up]
    costs = [each.quantities.cost for each in (answer, *again)]
    assert costs == sorted(costs)


def test_prices_steer_the_choice():
    usual, dear_strand = (design(HOUSE, method="wray-1978", prices={"strand": price}).quantities for price in (0.1, 20))
    assert dear_strand.strand_length < usual.strand_length
    assert dear_strand.concrete_volume > usual.concrete_volume
