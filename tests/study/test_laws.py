"""Laws of the verdict, on seeded sites: knowing less never helps, and advice that is followed works."""

import random
from contextlib import suppress
from copy import deepcopy

import pytest

from app.core.errors import InputError
from app.core.models import MODES
from app.core.units import messages_in_units
from app.core.working import empty_library
from app.study.evidence.remedies import recommend_remedies
from app.study.pipeline import run_study
from app.study.request import StudyRequest
from app.study.verdict import judge_study
from tests.study.jobs import HOUSE, critical

LIMITS = ("liquid_limit", "plastic_limit")
# Each soil's log, and the ranges of its liquid limit and its swell.
SOILS = [
    ({"uscs": "CH"}, (52, 75), (1.0, 4.0)),
    ({"uscs": "CL"}, (32, 48), (0.2, 1.2)),
    ({"uscs": "SC"}, (24, 32), (0.0, 0.3)),
    ({"description": "Gray claystone"}, (50, 70), (1.0, 4.0)),
]
# The first few run every time.
SEEDS = [pytest.param(seed, marks=[pytest.mark.slow] if seed >= 2 else []) for seed in range(10)]


def random_job(seed, depth=20):
    draw, borings = random.Random(seed), []
    for number in range(draw.randint(1, 2)):
        layers, has_swell = [], draw.random() < 0.6
        for thickness in (draw.randint(2, 5), draw.randint(2, 5)):
            layers.append(random_layer(draw, thickness, has_swell))
        layers.append(random_layer(draw, depth - sum(each["thickness"] for each in layers), has_swell))
        borings.append({"name": f"B-{number + 1}", "layers": layers})
    site = {"thornthwaite_index": draw.choice([-35, -22, -14, 0, 17, 24, 40]), "borings": borings}
    return {"edition": "pti-2008", "site": site, "design": HOUSE | {"slab": {"length": 36, "width": 28}}}


def random_layer(draw, thickness, has_swell):
    log, liquid, swell = draw.choice(SOILS)
    liquid_limit = draw.randint(*liquid)
    tests = {"liquid_limit": liquid_limit, "plastic_limit": round(11 + 0.2 * liquid_limit)}
    return {"thickness": thickness, **log, **tests, **({"swell_percent": draw.uniform(*swell)} if has_swell else {})}


def parts_of(job):
    return run_study(StudyRequest.model_validate(job), empty_library, explain=False)


def judged(job):
    return judge_study(parts_of(job))


def changed(job, boring, layer, **values):
    job = deepcopy(job)
    job["site"]["borings"][boring]["layers"][layer] |= values
    return job


def list_layers(job):
    return [(b, at) for b, boring in enumerate(job["site"]["borings"]) for at in range(len(boring["layers"]))]


def with_its_case(job):
    """The climate's doubt stands whatever the tests are, and would hide theirs."""
    case = "post_construction" if abs(job["site"]["thornthwaite_index"]) <= 15 else "post_equilibrium"
    return job | {"site": job["site"] | {"suction_case": case}}


def soil_doubts(job):
    """The site alone, since a slab is sized for whatever movement it is given."""
    return critical(judged({"edition": job["edition"], "site": job["site"]}))


def list_clearing_removals(job):
    """Yield each test whose removal leaves a doubtful site with no critical warning, and the answer without it."""
    for number, at in list_layers(job) if soil_doubts(job) else ():
        for tests in (LIMITS, ("swell_percent",)):
            site = changed(job, number, at, **dict.fromkeys(tests))["site"]
            # A site that is refused is not cleared.
            with suppress(InputError):
                if not critical(answer := judged({"edition": job["edition"], "site": site})):
                    yield job["site"]["borings"][number]["layers"], at, tests[0], answer


# Each of the last seeds has a site that one removal clears, or once cleared.
@pytest.mark.parametrize(
    "seed",
    [*SEEDS, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (17, 63, 67, 99, 321, 861, 996, 1092, 1101))],
)
def test_removing_a_test_clears_a_site_only_if_it_was_worse_than_its_neighbours_and_the_answer_says_so(seed):
    """The exception is the method's own: untested ground takes a test nearby, which cannot show worse soil."""
    for layers, at, test, answer in list_clearing_removals(with_its_case(random_job(seed))):
        beside = [each[test] for number, each in enumerate(layers) if abs(number - at) == 1]
        assert layers[at][test] > max(beside), (at, test)
        said = "swell_test_borrowed" if test == "swell_percent" else "untested_ground"
        gives_no_heave = test == "swell_percent" and answer.deep_heave is None
        assert gives_no_heave or said in [each.code for each in answer.warnings], (at, test)


@pytest.mark.parametrize("seed", SEEDS)
def test_cutting_a_boring_short_in_its_last_layer_never_improves_the_verdict(seed):
    job, order = with_its_case(random_job(seed)), ["fails", "review", "passes"]
    before = order.index(judged(job).verdict.outcome)
    for number in range(len(job["site"]["borings"])):
        for thickness in (0.5, 6):
            assert order.index(judged(changed(job, number, -1, thickness=thickness)).verdict.outcome) <= before


def advised_fill(job):
    parts = parts_of(job)
    with messages_in_units("us"):
        remedies = recommend_remedies(parts, parts.site_result)
    return next((each for each in remedies if each.kind == "fill" and not each.in_design_soil), None)


@pytest.mark.parametrize("seed", SEEDS)
def test_designing_on_the_advised_fill_meets_its_targets(seed):
    job = random_job(seed)
    fill = advised_fill(job)
    built = judged(job | {"fill": {"depth": fill.depth}} if fill else job)
    assert max(getattr(built.design_soil, mode).y_m for mode in MODES) <= 1
    assert (built.deep_heave or 0) <= 4.5 and built.foundation_type != "suspended_floor"
    assert fill is None or built.deep_heave == pytest.approx(fill.heave)


def follow_advice(code, job, whole):
    """Do what the warning says. `whole` is the same site with every test made and every boring taken to 20 ft."""
    site = job["site"]
    match code:
        case "suction_case_uncertain":
            return job | {"site": site | {"suction_case": "post_construction"}}
        case "deep_expansive_clay" | "untested_soil_may_heave":
            return job | {"site": site | {"potential_vertical_rise": 2}}
        case "deep_heave" | "large_movement" | "nothing_passes":
            return job | {"fill": {"depth": advised_fill(job).depth}}
        case "borings_too_short" | "heave_below_boring":
            for number, boring in enumerate(whole["site"]["borings"]):
                job = changed(job, number, -1, thickness=boring["layers"][-1]["thickness"])
            return job
        case "fat_clay_untested" | "untested_claystone" | "active_zone_untested" | "governing_boring_untested":
            for b, at in list_layers(job):
                job = changed(job, b, at, **{name: whole["site"]["borings"][b]["layers"][at][name] for name in LIMITS})
            return job
        case "edge_rib_bearing":
            return job | {"design": job["design"] | {"slab": job["design"]["slab"] | {"rib_width": 14}}}
    raise AssertionError(f"No advice is known for {code}.")


@pytest.mark.parametrize("seed", SEEDS)
def test_following_a_critical_warnings_advice_removes_it(seed):
    whole, draw = random_job(seed), random.Random(seed)
    job = changed(whole, *draw.choice(list_layers(whole)), **dict.fromkeys(LIMITS))
    for number in range(len(job["site"]["borings"])):
        job = changed(job, number, -1, thickness=draw.choice([0.5, 4]))
    for code in critical(judged(job)):
        assert code not in critical(judged(follow_advice(code, job, whole)))


CITIES = [
    *("Dallas, TX", "Houston, TX", "San Antonio, TX", "Austin, TX", "El Paso, TX", "Denver, CO", "Phoenix, AZ"),
    *("Las Vegas, NV", "Los Angeles, CA", "Sacramento, CA", "Oklahoma City, OK", "Tulsa, OK", "Kansas City, MO"),
    *("Jackson, MS", "Baton Rouge, LA", "Montgomery, AL", "Albuquerque, NM", "Billings, MT", "Omaha, NE"),
    "Richmond, VA",
]
ORDINARY = [
    {"thickness": 5, "liquid_limit": 54, "plastic_limit": 23, "swell_percent": 1.5},
    {"thickness": 5, "liquid_limit": 50, "plastic_limit": 22, "swell_percent": 1.0},
    {"thickness": 10, "liquid_limit": 44, "plastic_limit": 20, "swell_percent": 0.5},
]


@pytest.mark.slow
@pytest.mark.parametrize("city", CITIES)
def test_a_fully_tested_ordinary_site_passes_once_its_case_is_chosen(city):
    site = {"location": city, "layers": [each | {"percent_passing_200": 88} for each in ORDINARY]}
    site["suction_case"] = parts_of({"edition": "pti-2008", "site": site}).site.answer.suction_case
    house = {"slab": {"length": 60, "width": 40}, "loads": {"perimeter": 1040}, "allowable_bearing": 2000}
    # The plate check is most of the time, so only one city gets it.
    answer = judged({"edition": "pti-2008", "site": site, "design": house | {"verify_by_plate": city == "Dallas, TX"}})
    assert (answer.verdict.headline, critical(answer)) == ("The slab passes", [])
