"""A job with its slab sized, and the reasons for the choice."""

from app.core.units import FEET, INCHES, NUMBER, SQUARE_INCHES
from app.core.working import Working
from app.slab import answer_parts as results
from app.slab import warnings
from app.slab.answer import Obstacle, Remedy, RunnerUp, Sizing
from app.slab.checks.evaluation import Evaluation, evaluate
from app.slab.inputs import Slab
from app.slab.job import Job
from app.slab.shape.outline import SAME
from app.slab.shape.rib_lines import LEAST_BAY
from app.slab.sizing.costs import take_off
from app.slab.sizing.options import NO_MARGINS, Choice, Margins, Options, find_sized_path, read_sized_value
from app.slab.sizing.remedies import remedies
from app.slab.sizing.search import search_options

RUNNERS_UP = 3


def find_cheapest_slab(job: Job, margins: Margins = NO_MARGINS) -> Slab | None:
    """Return the cheapest slab that passes, or None if none does."""
    options = Options(job, margins)
    (best,) = search_options(options)
    return options.slab(best.choice) if best.passes else None


def compute_slab_cost(job: Job, slab: Slab) -> float:
    """Return the cost of a job's slab at the request's prices."""
    built = job.built_as(slab)
    return float(take_off(built, built.candidate()).cost(job.request.prices))


def size_slab(job: Job, working: Working, margins: Margins = NO_MARGINS) -> tuple[Job, Sizing | None]:
    """Size what a job leaves out. Return the job with its whole slab, and the reasons for the choice."""
    if not job.to_size:
        return job, None
    options = Options(job, margins)
    best, *others = search_options(options, RUNNERS_UP + 1)
    slab = options.slab(best.choice)
    for name in job.to_size:
        working.step(
            name.replace("_", " "),
            f"Sized {name.replace('_', ' ')}",
            read_sized_value(slab, name),
            INCHES if name == options.depth_field else SQUARE_INCHES if name.endswith("_area") else NUMBER,
            equation="the least cost that passes every check" if best.passes else "the nearest to passing",
            source="A search of every slab within the bounds",
            basis="derived",
            kind="search",
            field=f"slab.{find_sized_path(name)}",
        )
    bound = job.request.bounds.max_rib_spacing
    for way, ribs in options.candidate(best.choice).ribs.items():
        if f"ribs_{way}" in job.to_size and ribs.widest_bay > bound + SAME:
            bay, least = (float(ribs.widest_bay), FEET, 3), (LEAST_BAY, FEET, 2)
            working.warn(warnings.BAY_OVER_BOUND, direction=way, bay=bay, bound=(bound, FEET, 3), least=least)
    ways_out = [] if best.passes else remedies(job, slab)
    if not best.passes:
        _warn_that_nothing_passes(_evaluate_choice(options, best.choice), ways_out, working)
    return job.built_as(slab), Sizing(
        sized=[find_sized_path(name) for name in job.to_size],
        why_not_cheaper=[_find_obstacle(options, best.choice, name) for name in job.to_size if best.passes],
        runners_up=[_runner_up(options, other.choice) for other in others if other.passes],
        remedies=ways_out,
    )


def _evaluate_choice(options: Options, choice: Choice) -> Evaluation:
    return evaluate(options.job, options.candidate(choice), Working())


def _warn_that_nothing_passes(nearest: Evaluation, ways_out: list[Remedy], working: Working) -> None:
    worst = results.find_governing_check(nearest)
    # The nearest slab often trades one check against another, such as fewer tendons for less edge lift tension.
    others = sorted({limit.name for limit in nearest.limits if limit.ratio > 1} - {worst.name})
    failures = "; it also fails ".join(filter(None, [worst.in_words(), ", ".join(others).replace("_", " ")]))
    if not ways_out:
        working.warn(warnings.NOTHING_PASSES_OR_HELPS, failures=failures)
        return
    fields = [remedy.field if remedy.field not in ("y_m", "e_m") else "soil" for remedy in ways_out]
    advice = "; or with ".join(remedy.advice for remedy in ways_out)
    working.warn(warnings.NOTHING_PASSES, fields=fields, failures=failures, remedies=advice)


def _find_obstacle(options: Options, choice: Choice, name: str) -> Obstacle:
    part, check = "depth" if name == options.depth_field else name, None
    place = getattr(choice, part)
    if not options.values[part][place]:
        reason = "None is needed."
    elif place == 0:
        reason = "It is the least that the bounds and the slab allow."
    elif not (
        worst := results.find_governing_check(_evaluate_choice(options, choice._replace(**{part: place - 1})))
    ).passes:
        reason, check = f"One step less fails {worst.in_words()}.", worst
    elif options.margins.further:
        reason = "One step less passes the equations, but without the margin that the plate analysis needs."
    else:
        reason = "One step less passes too, but costs no less at these prices."
    return Obstacle(field=find_sized_path(name), reason=reason, check=check)


def _runner_up(options: Options, choice: Choice) -> RunnerUp:
    return RunnerUp(
        slab=results.place_members(options.slab(choice)),
        quantities=results.take_off_quantities(options.job, options.candidate(choice), Working()),
        governing=results.find_governing_check(_evaluate_choice(options, choice)),
    )
