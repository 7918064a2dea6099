"""The cheapest slab that a few plate analyses can show to pass."""

import math

from app.core.models import MODES
from app.core.units import INCHES, caller_units
from app.plate.answer import MESH_ERROR
from app.plate.verification.forecast import forecast
from app.plate.verification.trial import AnalysedSlab, Proposal, Trials
from app.slab.checks.evaluation import Evaluation
from app.slab.checks.ledger import Limit
from app.slab.sizing.options import Margins

# A forecast is only a guide, so each slab that fails moves the next one's aim this much further inside the limits.
_AIM = 0.02
# Once a slab passes, an analysis is spent only on one that would save this share of its cost.
_WORTH_TRYING = 0.02
# Where no slab is forecast to pass, those forecast to come this near are analysed instead.
_NEAR = (1.0, 0.9, 0.75, 0.55)
# Past this many, analyses are better spent on finding the y_m that the nearest slab can take.
_HOPELESS_TRIES, _HALVINGS = 4, 4


def stiffen_until_passing(trials: Trials) -> None:
    """Analyse the equations' slab; then stiffer ones until one passes; then cheaper ones while any is promising."""
    proposal: Proposal | None = trials.first()
    while proposal and trials.analyse(proposal).passes_the_equations and trials.remaining > 0:
        if trials.made[0].passes:
            return
        proposal = _propose_cheaper(trials) if trials.best().passes else _propose_stiffer(trials)
    trials.ran_out = proposal is not None and trials.remaining <= 0
    if trials.job.to_size and trials.best().passes_the_equations and not trials.best().on_plate.passes:
        _find_a_tolerable_y_m(trials)


def _find_a_tolerable_y_m(trials: Trials) -> None:
    nearest, step = trials.best(), INCHES.from_si(1) if caller_units.get() == "si" else 0.05
    failing = {check.mode for check in nearest.on_plate.checks if not check.passes}
    lifts = [lift for mode in MODES if mode in failing and (lift := nearest.request.soil.lift(mode))]
    low, high = 0, math.ceil(max((lift.y_m for lift in lifts), default=0) / step)
    for _ in range(min(_HALVINGS, trials.remaining)):
        if (middle := (low + high) // 2) == low:
            return
        if trials.passes_with(nearest, middle * step):
            low, trials.tolerable_y_m = middle, round(middle * step, 12)
        else:
            high = middle


def _propose_stiffer(trials: Trials) -> Proposal | None:
    hopeful = trials.count < _HOPELESS_TRIES or trials.best().governing.ratio < 1 / _NEAR[1]
    for margin in (1 + MESH_ERROR + _AIM * len(trials.made), *(_NEAR if hopeful else ())):
        proposal = trials.proposal(_forecast_margins(trials.made[-1], trials.made[:-1] if margin > 1 else [], margin))
        if proposal and trials.is_new(proposal):
            return proposal
    return None


def _propose_cheaper(trials: Trials) -> Proposal | None:
    best = trials.best()
    since = trials.made[trials.made.index(best) + 1 :]
    proposal = trials.proposal(_forecast_margins(best, since, 1 + MESH_ERROR + _AIM))
    promising = proposal and trials.is_new(proposal) and proposal.cost < (1 - _WORTH_TRYING) * best.proposal.cost
    return proposal if promising else None


def _forecast_margins(guide: AnalysedSlab, others: list[AnalysedSlab], margin: float) -> Margins:
    """Every check as the guide forecasts it, and those that the others failed as they do."""

    def limits(candidates: Evaluation) -> list[Limit]:
        found = list(forecast(guide, guide.on_plate.checks, margin, candidates))
        for trial in others:
            found += forecast(
                trial, [check for check in trial.on_plate.checks if not check.is_clear], 1 + MESH_ERROR, candidates
            )
        return found

    return Margins(further=limits)
