"""What passes, what needs review, what may be accepted, and what no reason can clear."""

import pytest

from tests.helpers import refused
from tests.study.jobs import FAT, HOUSE, LEAN, REPORTED, TOO_LIGHT, critical, site, studied

WITHOUT_BEARING = {**HOUSE, "soil": REPORTED, "allowable_bearing": None}
DALLAS_CLAY = site(FAT, FAT, FAT, thornthwaite_index=0)


def accepting(*codes):
    return [{"code": code, "reason": f"I have weighed {code}."} for code in codes]


def by_code(answer):
    return {each.code: each for each in answer.warnings}


def test_an_accepted_warning_stays_with_its_reason_and_no_longer_needs_review():
    before = studied(design=WITHOUT_BEARING)
    assert (before.verdict.outcome, before.verdict.acceptable) == ("review", ["bearing_unchecked"])
    after = studied(design=WITHOUT_BEARING, accepted=accepting("bearing_unchecked"))
    warning, (listed,) = by_code(after)["bearing_unchecked"], after.accepted
    assert (after.verdict.outcome, after.passes, warning.severity) == ("passes", True, "critical")
    assert warning.accepted == listed.reason == "I have weighed bearing_unchecked."
    assert after.verdict.headline == "The slab passes, with 1 critical warning accepted by the engineer"


def test_an_acceptance_that_quotes_its_finding_lapses_when_the_finding_changes():
    read = by_code(studied(design=WITHOUT_BEARING))["bearing_unchecked"]
    by_code_alone = accepting("bearing_unchecked")
    tied = [by_code_alone[0] | {"finding": read.finding, "details": read.details}]
    heavier = WITHOUT_BEARING | {"loads": {"perimeter": 2000}}
    assert studied(design=WITHOUT_BEARING, accepted=tied).verdict.outcome == "passes"
    assert studied(design=heavier, accepted=by_code_alone).verdict.outcome == "passes"
    lapsed = studied(design=heavier, accepted=tied)
    assert (lapsed.verdict.outcome, lapsed.accepted) == ("review", [])
    assert "bearing_unchecked" in by_code(lapsed)["acceptance_lapsed"].message
    assert studied(design=WITHOUT_BEARING, accepted=[tied[0] | {"details": ["Another."]}]).verdict.outcome == "review"


@pytest.mark.parametrize("among_others", [False, True])
def test_accepted_deep_clay_needs_review_again_when_it_is_made_more_plastic(among_others):
    def study(deepest, **more):
        ground = site(LEAN, LEAN, deepest)
        if among_others:
            other = {"name": "B-2", "layers": site(LEAN, LEAN, FAT | {"liquid_limit": 58})["layers"]}
            ground["borings"] = [other, {"name": "B-1", "layers": ground.pop("layers")}]
        return by_code(studied(site=ground, **more))["deep_expansive_clay"]

    read = study(FAT)
    assert read.message.count("Expansive clay") == 1 and "up to 38," in read.finding
    tied = [{"code": read.code, "reason": "The owner takes the risk.", "finding": read.finding}]
    assert study(FAT, accepted=tied).accepted == "The owner takes the risk."
    assert study(FAT | {"liquid_limit": 90}, accepted=tied).accepted is None


def test_a_deep_layer_with_no_limits_does_not_hide_the_pi_of_the_clay_beside_it():
    bare = {"mineral": "montmorillonite", "percent_finer_2um": 40, "percent_passing_200": 90}
    answer = studied(site=site(LEAN, LEAN, FAT | {"thickness": 2}, bare))
    assert "up to 38," in by_code(answer)["deep_expansive_clay"].finding


def test_accepting_one_warning_leaves_the_others_standing():
    doubt = {"name": "lab.csv", "warnings": [{"code": "free_swell", "message": "Free?", "severity": "critical"}]}
    answer = studied(design=WITHOUT_BEARING, imports=[doubt], accepted=accepting("free_swell", "bearing_uncheked"))
    assert answer.verdict.headline == "The slab passes, subject to 1 critical warning"
    assert "bearing_uncheked" in by_code(answer)["acceptance_unused"].message


def test_a_warning_that_is_sent_in_as_accepted_is_not():
    warning = {"code": "free_swell", "message": "Free?", "severity": "critical", "accepted": "In another job."}
    assert studied(design={**HOUSE, "soil": {**REPORTED, "warnings": [warning]}}).verdict.outcome == "review"


OVER_4_IN = {**REPORTED, "edge_lift": {"e_m": 2.5, "y_m": 4.1}}


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({"design": {**HOUSE, "soil": OVER_4_IN, "method": "pti-2008"}}, "large_movement"),
        ({"edition": "pti-2008", "site": DALLAS_CLAY, "design": {**HOUSE, "soil": REPORTED}}, "slab_design_uses_less"),
        ({"site": DALLAS_CLAY, "design": HOUSE}, "edition_not_named"),
    ],
)
def test_checks_that_pass_outside_the_method_show_nothing_and_no_reason_clears_that(body, code):
    answer = studied(**body)
    assert answer.design.passes and code in critical(answer) and code not in answer.verdict.acceptable
    assert (answer.passes, answer.verdict.headline) == (False, "The slab is not shown to pass")
    insisted = studied(**body, accepted=accepting(*critical(answer)))
    assert insisted.passes is False and by_code(insisted)[code].accepted is None
    assert code in by_code(insisted)["acceptance_refused"].message


def test_a_failed_check_cannot_be_accepted():
    design = {**HOUSE, "soil": REPORTED, "slab": TOO_LIGHT}
    accepted = accepting("shear", *critical(studied(design=design)))
    assert studied(design=design, accepted=accepted).verdict.headline == "The slab fails"


def test_naming_the_older_edition_leaves_its_doubt_to_the_engineer():
    answer = studied(edition="pti-1996", site=DALLAS_CLAY, design=HOUSE)
    assert answer.verdict.outcome == "review" and "newer_method_moves_more" in answer.verdict.acceptable


def test_no_edition_is_needed_where_the_slab_is_checked_for_the_newer_ones_movement():
    newer = studied(site=DALLAS_CLAY).site.cross_check
    soil = {mode: {"e_m": 5, "y_m": getattr(newer, mode).y_m} for mode in REPORTED}
    assert "edition_not_named" not in critical(studied(site=DALLAS_CLAY, design={**HOUSE, "soil": soil}))


@pytest.mark.parametrize(
    ("accepted", "field"),
    [([{"code": "a", "reason": "  "}], "accepted.0.reason"), (accepting("a", "a"), "accepted.1.code")],
)
def test_each_acceptance_needs_one_reason(client, accepted, field):
    assert list(refused(client.post("/v1/study", json={"site": DALLAS_CLAY, "accepted": accepted}))) == [field]


def test_a_slab_on_peat_is_not_shown_to_pass():
    answer = studied(edition="pti-2008", site=site(LEAN, {"uscs": "PT"}, LEAN), design=HOUSE)
    assert (answer.design.passes, answer.passes) == (True, False) and "organic_soil" not in answer.verdict.acceptable
    assert "peat" in answer.recommendations[0].text


def test_a_remedy_that_misses_its_target_cannot_make_the_design_wrong():
    ground = site(LEAN, LEAN, LEAN, replacement={"target_y_m": 0.01, "fill": LEAN})
    answer = studied(edition="pti-2008", site=ground, design=HOUSE)
    assert "target_not_reached" in critical(answer.site) and answer.verdict.outcome == "passes"


@pytest.mark.parametrize(("fill", "expected"), [(FAT, ["deep_expansive_clay"]), (LEAN, [])])
def test_deep_fill_of_fat_clay_is_deep_clay_too(fill, expected):
    sand = site(*[{"non_plastic": True}] * 4)
    assert critical(studied(edition="pti-2008", site=sand, fill={"depth": 14, "soil": fill})) == expected


SOGAD = HOUSE | {"method": "sogad"}
TESTED = LEAN | {"swell_percent": 0.1}


def two_borings(*soils):
    named = [{"name": f"B-{at}", "layers": [{"thickness": 20, **soil}]} for at, soil in enumerate(soils)]
    return {"thornthwaite_index": 25, "borings": named}


@pytest.mark.parametrize(
    ("ground", "design", "is_critical"),
    [
        (site(TESTED, FAT, TESTED), SOGAD, True),
        (two_borings(TESTED, FAT), SOGAD, True),
        (None, SOGAD | {"site": site(TESTED, FAT, TESTED)}, True),
        (site(TESTED, FAT | {"swell_percent": 0}, TESTED), SOGAD, False),
        (site(TESTED, TESTED, TESTED, FAT), SOGAD, False),
        (two_borings(TESTED, LEAN), SOGAD, False),
        (site(TESTED, FAT, TESTED), SOGAD | {"soil": {"effective_swell": 0.3}}, False),
        (site(TESTED, FAT, TESTED), HOUSE, False),
    ],
)
def test_a_slab_by_sogad_does_not_pass_quietly_on_clay_that_its_sum_leaves_out(ground, design, is_critical):
    answer = studied(edition="pti-2008", site=ground, design=design)
    assert ("swell_not_tested" in critical(answer)) == is_critical


@pytest.mark.slow
def test_the_plate_check_settles_the_pressure_under_sogads_lifted_edges():
    design = SOGAD | {"soil": REPORTED | {"effective_swell": 1.5, "unsupported_length": 4}}
    assert "slab_spans_clear" in critical(studied(design=design))
    assert "slab_spans_clear" not in critical(studied(design=design | {"verify_by_plate": True}))


@pytest.mark.parametrize(("perimeter", "severity"), [(1100, "caution"), (2000, "critical")])
def test_an_overloaded_edge_rib_is_critical_only_if_the_excess_asks_more_than_center_lift(perimeter, severity):
    design = HOUSE | {"soil": REPORTED, "loads": {"perimeter": perimeter}, "allowable_bearing": 1500}
    design["slab"] = HOUSE["slab"] | {"rib_depth": 36, "ribs_long": 4, "ribs_short": 5}
    answer = studied(design=design)
    # The rib weighs 450 lb/ft, and the next one is 12 ft away.
    moment, checked = (perimeter + 450 - 1500) * 12 / 1000, answer.design.center_lift.long.moment
    assert (by_code(answer)["edge_rib_bearing"].severity, moment > checked) == (severity, severity == "critical")


def test_the_advised_width_of_an_edge_rib_is_enough():
    design = HOUSE | {
        "soil": {"edge_lift": REPORTED["edge_lift"]},
        "loads": {"perimeter": 1300},
        "allowable_bearing": 1500,
    }
    design["slab"] = HOUSE["slab"] | {"rib_depth": 18}
    # 1,300 lb/ft on 1,500 psf, less 225 psf of rib, needs 12.24 in.
    assert "Widen it to 13 in" in by_code(studied(design=design))["edge_rib_bearing"].message
    design["slab"]["rib_width"] = 13
    assert "edge_rib_bearing" not in by_code(studied(design=design))
