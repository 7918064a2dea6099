"""Each way that a verdict can come out, on one given slab."""

from dataclasses import replace

import pytest

from app.core.working import empty_library
from app.study.pipeline import run_study
from app.study.request import StudyRequest
from app.study.verdict import judge_study
from tests.study.jobs import HOUSE, LEAN, REPORTED, TOO_LIGHT, critical, site, studied

STRONG = {"length": 50, "width": 36, "rib_depth": 28, "ribs_long": 4, "ribs_short": 5}
STRONG |= {"tendons_long": 14, "tendons_short": 18}
FOUND = site(LEAN, LEAN, LEAN, **REPORTED)
DESIGN = HOUSE | {"slab": STRONG}
DOUBT = {"code": "a_doubt", "message": "A doubt.", "severity": "critical"}
REASON = [{"code": "a_doubt", "reason": "Known ground."}]


def judge(design, **parts):
    return studied(edition="pti-1996", design=DESIGN | design, **parts)


def doubted(*warnings):
    return {"soil": REPORTED | {"warnings": list(warnings)}}


@pytest.mark.parametrize("mode", REPORTED)
@pytest.mark.parametrize(("symbol", "unit"), [("e_m", "ft"), ("y_m", "in")])
def test_less_of_any_one_value_than_the_site_gives_is_not_shown_to_pass(mode, symbol, unit):
    def checked_for(share):
        return judge({"soil": REPORTED | {mode: REPORTED[mode] | {symbol: share * REPORTED[mode][symbol]}}}, site=FOUND)

    less = checked_for(0.9)
    assert (less.passes, less.verdict.headline) == (False, "The slab is not shown to pass")
    assert critical(less) == ["slab_design_uses_less"] and less.verdict.acceptable == []
    assert f"{mode.replace('_', ' ')} {symbol} " in less.warnings[0].message and unit in less.warnings[0].message
    assert less.warnings[0].fields == ["design.soil"]
    # Rounding a value as a report does is no shortfall, and neither is more.
    assert [checked_for(share).verdict.outcome for share in (0.999, 1.05)] == ["passes", "passes"]


@pytest.mark.parametrize(
    ("design", "accepted", "outcome", "passes", "headline"),
    [
        (doubted(), [], "passes", True, "The slab passes"),
        (doubted(DOUBT | {"severity": "caution"}), [], "passes", True, "The slab passes"),
        (doubted(DOUBT), [], "review", True, "The slab passes, subject to 1 critical warning"),
        (doubted(DOUBT, DOUBT | {"code": "b"}), [], "review", True, "The slab passes, subject to 2 critical warnings"),
        (doubted(DOUBT), REASON, "passes", True, "The slab passes, with 1 critical warning accepted by the engineer"),
        (doubted(DOUBT | {"cannot_be_accepted": True}), REASON, "fails", False, "The slab is not shown to pass"),
        (doubted(DOUBT) | {"slab": TOO_LIGHT}, REASON, "fails", False, "The slab fails"),
    ],
)
def test_the_outcome_follows_the_checks_and_the_warnings(design, accepted, outcome, passes, headline):
    answer = judge(design, accepted=accepted)
    assert (answer.verdict.outcome, answer.passes, answer.verdict.headline) == (outcome, passes, headline)


def test_the_reason_counts_the_checks_and_names_the_closest_or_the_worst():
    for slab, start, link in (
        (STRONG, "All {all} checks pass; the closest", "of"),
        (TOO_LIGHT, "It fails {bad}", "times"),
    ):
        answer = judge(doubted() | {"slab": slab})
        checks, reason = answer.design.checks, answer.verdict.reason
        worst = max(checks, key=lambda check: check.ratio)
        assert reason.startswith(start.format(all=len(checks), bad=sum(not check.passes for check in checks)))
        assert f"is {worst.name.replace('_', ' ')}" in reason and reason.endswith("It was not analysed as a plate.")
        assert f"at {worst.ratio:.2f} {link} its limit" in reason and "calls for" not in reason
        assert f"{worst.direction} way" in reason if worst.direction else "None" not in reason


def test_an_acceptance_is_listed_with_its_warning_and_one_that_counts_for_nothing_is_warned_of():
    answer = judge(doubted(DOUBT), accepted=[*REASON, {"code": "gone", "reason": "Was raised before."}])
    assert [(each.code, each.reason, each.message) for each in answer.accepted] == [
        ("a_doubt", "Known ground.", "A doubt.")
    ]
    assert answer.verdict.acceptable == ["a_doubt"]
    codes = {warning.code for warning in answer.warnings}
    assert "acceptance_unused" in codes and "acceptance_refused" not in codes


def test_with_no_slab_there_is_no_pass_or_fail():
    answer = studied(site=FOUND)
    assert (answer.verdict.outcome, answer.passes, answer.verdict.headline) == ("no_slab", None, "Soil parameters only")


def test_a_warning_names_its_parts_field_and_a_site_inside_a_design_warns_only_once():
    estimated = site(LEAN, LEAN, LEAN)
    for answer, path in ((judge({}, site=estimated), "site"), (judge({"site": estimated}), "design.site")):
        [warning] = [each for each in answer.warnings if each.code == "suction_estimated"]
        assert warning.fields == [f"{path}.suction_pf"]
        assert "calls for" not in answer.verdict.reason


def test_the_study_answers_in_the_edition_of_its_slab():
    assert studied(site=FOUND | {"edition": "wray-1978"}).edition == "wray-1978"
    mixed = studied(site=FOUND | {"edition": "wray-1978"}, design=DESIGN | {"edition": "pti-1996"})
    assert mixed.edition == "pti-1996"


def test_only_a_slab_that_no_plate_checked_is_warned_of_its_corners():
    ell = {"outline": [[0, 0], [24, 0], [24, 12], [12, 12], [12, 20], [0, 20]]}
    alone = judge(doubted() | {"slab": ell})
    assert "corners_not_checked" in critical(alone) and "of the design equations" not in alone.verdict.reason
    both = judge(doubted() | {"slab": ell}, analysis={"mesh_size": 2})
    assert "corners_not_checked" not in critical(both) and "not analysed" not in both.verdict.reason
    assert "of the design equations" in both.verdict.reason and "of the plate analysis" in both.verdict.reason


@pytest.mark.parametrize(("method", "can_be_accepted"), [("pti-1996", False), ("sogad", True)])
def test_the_limit_on_y_m_is_the_editions_own(method, can_be_accepted):
    ground = site(LEAN | {"swell_percent": 0.1}, **REPORTED | {"edge_lift": {"e_m": 4.5, "y_m": 4.5}})
    answer = judge({"method": method}, site=ground)
    assert "large_movement" in critical(answer)
    assert ("large_movement" in answer.verdict.acceptable) == can_be_accepted


def judge_altered(passes=True, check=None):
    """The verdict on a slab that passes, once its answer's own flag or its first check is altered."""
    study = run_study(StudyRequest.model_validate({"design": DESIGN | doubted()}), empty_library, explain=False)
    first, *rest = study.design.answer.checks
    altered = {"passes": passes, "checks": [first.model_copy(update=check), *rest]}
    study.design = replace(study.design, answer=study.design.answer.model_copy(update=altered))
    return judge_study(study).verdict


def test_either_a_parts_own_failure_or_one_failed_check_fails_the_slab():
    assert judge_altered().outcome == "passes"
    assert judge_altered(passes=False).outcome == "fails"
    assert judge_altered(check={"passes": False, "ratio": 1.2}).outcome == "fails"


@pytest.mark.parametrize(
    ("ratio", "said"),
    [(1.2, "at 1.20 times"), (1.004, "at 1.004 times"), (1.00004, "at 1.00004 times"), (999, "which has no capacity")],
)
def test_a_failure_is_never_rounded_to_its_limit(ratio, said):
    assert said in judge_altered(check={"passes": False, "ratio": ratio}).reason


def test_an_accepted_warning_is_listed_without_its_advice():
    answer = judge(doubted() | {"allowable_bearing": None}, accepted=[{"code": "bearing_unchecked", "reason": "Rock."}])
    [warning] = [each for each in answer.warnings if each.accepted]
    assert answer.accepted[0].message == warning.finding != warning.message


def test_the_plate_check_still_counts_beside_an_analysis_of_its_own():
    small = doubted() | {"slab": {"length": 24, "width": 20}, "verify_by_plate": True, "plate": {"mesh_size": 2}}
    assert "of the plate check" not in judge(small).verdict.reason
    assert "of the plate check" in judge(small, analysis={"mesh_size": 2}).verdict.reason


def test_with_no_design_the_study_answers_in_the_edition_of_its_analysis_or_else_its_site():
    climate = {"latitude": 30, "temperature": [60] * 12, "precipitation": [3] * 12, "edition": "pti-1996"}
    ground = FOUND | {"edition": "wray-1978"}
    analysis = {
        "slab": STRONG | {"thickness": 4, "rib_width": 12},
        "loads": HOUSE["loads"],
        "mesh_size": 4,
        "edition": "pti-1996",
    }
    assert studied(climate=climate, site=ground).edition == "wray-1978"
    assert studied(site=ground, analysis=analysis).edition == "pti-1996"
