"""What the plate would find on other slabs, forecast from one that it has analysed.

The plate can take only one slab at a time, but beam theory can take every candidate at once. A forecast only chooses
which slab to analyse next: no answer is checked by it.
"""

from collections.abc import Iterator

import numpy as np

from app.core.units import NUMBER, PSI, caller_units
from app.plate.answer import MESH_ERROR, ModeResult, PlateCheck
from app.plate.results.checks import ON_MOUND
from app.plate.verification.trial import AnalysedSlab
from app.slab.checks.evaluation import Evaluation
from app.slab.checks.ledger import Limit
from app.slab.shape.outline import DIRECTIONS, Direction
from app.slab.shape.section import Real
from app.slab.shape.span import Span

# A stiffer slab bridges more of the mound, so its moment grows with about this power of its inertia.
_BRIDGING = 0.15
# However the tendons balance the soil's moment, this share of it is taken to bend the slab.
_UNBALANCED = 0.3
# The soil carries more of a slab that bends more, so its deflection goes with about this power of its flexibility.
_SOIL_SHARES = 0.6


def forecast(trial: AnalysedSlab, checks: list[PlateCheck], margin: float, candidates: Evaluation) -> Iterator[Limit]:
    """Yield each of a trial's checks as a limit on every candidate, raised by a margin."""
    for check in checks:
        # The margin allows for the usual error of the elements, and shear has more.
        raised = margin * (1 - MESH_ERROR) / (1 - max(check.mesh_error, MESH_ERROR))
        # A rib that runs neither way is helped by both.
        for way in [check.direction] if check.direction else DIRECTIONS:
            index = _span_at(trial, check, way)
            before, after = (evaluation.spans[index].span for evaluation in (trial.evaluation, candidates))
            if (ratio := _forecast_ratio(trial, check, before, after, candidates)) is not None:
                yield Limit("plate", check.mode, way, None, raised * ratio, 1.0, NUMBER)


def _span_at(trial: AnalysedSlab, check: PlateCheck, way: Direction) -> int:
    """The largest design rectangle that holds the check's place, or else the largest of all."""
    plan, holding = trial.proposal.job.plan, []
    for x, y in trial.request.slab.on_grid([check.at] if check.at else []):
        for number, rectangle in enumerate(plan.rectangles):
            (x0, y0), (x1, y1) = plan.opposite_corners(rectangle)
            if x0 <= x <= x1 and y0 <= y <= y1:
                holding.append(number)
    spans = {index: each.span for index, each in enumerate(trial.evaluation.spans) if each.span.direction == way}
    return max(spans, key=lambda index: (spans[index].rectangle in holding, -index))


def _forecast_ratio(
    trial: AnalysedSlab, check: PlateCheck, before: Span, after: Span, candidates: Evaluation
) -> Real | None:
    name, hogs = check.name.removesuffix(ON_MOUND), check.mode == "center_lift"
    growth = (after.section.inertia / before.section.inertia) ** _BRIDGING
    if not hogs:
        floor = trial.request.loads.live + trial.request.loads.dead
        growth = growth * (after.self_weight + floor) / (before.self_weight + floor)
    if name in ("moment_tension", "moment_compression"):
        sign, at_the_top = (1, hogs) if name == "moment_tension" else (-1, not hogs)
        net = _net_moment(after, growth * _soil_moment(check, before, hogs), hogs)
        return (net / _section_modulus(after, at_the_top) - sign * _average_prestress(after)) / _convert_to_psi(
            check.capacity
        )
    if name in ("deflection", "slope") and not trial.request.slab.post_tensioned:
        was, will = (
            next(
                each.cracking[check.mode or "center_lift"].effective_inertia
                for each in found.spans
                if each.span is span
            )
            for found, span in ((trial.evaluation, before), (candidates, after))
        )
        return check.ratio * (was / will) ** _SOIL_SHARES
    if name in ("deflection", "slope"):
        # On soft soil the walls can hog a slab even in edge lift, so the plate's own moments say which way it bends.
        found = trial.on_plate.cases[check.mode or "center_lift"]
        hogs = _hogs_near(found, before.direction, check)
        moment = _strongest_moment(found, before, hogs)
        was, will = (
            np.maximum(_net_moment(span, load, hogs), _UNBALANCED * abs(load) + 1) / span.section.inertia
            for span, load in ((before, moment), (after, growth * moment))
        )
        return check.ratio * (will / was) ** _SOIL_SHARES
    # Shear, strength and prestress move as the equations' own ratios do.
    was, will = (_own_ratio(each, name, check, before) for each in (trial.evaluation, candidates))
    return check.ratio * will / was if was and will is not None else None


def _hogs_near(found: ModeResult, way: Direction, check: PlateCheck) -> bool:
    """Whether the place that has sunk most is toward an end of the slab, and not toward its middle."""
    ends = np.array([[strip.start, strip.end] for strip in found.strips if strip.direction == way])
    along = ends[0, 1] - ends[0, 0]
    places = ends @ along
    return bool(abs((np.dot(check.at or ends[0, 0], along) - places.min()) / np.ptp(places) - 0.5) > 0.3)


def _strongest_moment(found: ModeResult, span: Span, hogs: bool) -> float:
    """In lb·in: what would give this section the plate's greatest moment of one sign, along with its prestress."""
    strips = [strip.sections for strip in found.strips if strip.direction == span.direction]
    peaks = [(np.multiply(each.moment, -1 if hogs else 1)).max() for each in strips]
    per_foot = np.average(peaks, weights=[sum(each.width) for each in strips])
    return float(12_000 * per_foot * span.width - _net_moment(span, 0, hogs))


def _own_ratio(evaluation: Evaluation, name: str, check: PlateCheck, span: Span) -> Real | None:
    alike = (each for each in evaluation.limits if (each.name, each.direction) == (name, span.direction))
    return next(
        (each.ratio for each in alike if each.rectangle == span.rectangle and each.mode in (check.mode, None)), None
    )


def _soil_moment(check: PlateCheck, span: Span, hogs: bool) -> float:
    """In lb·in: what would give this section the stress that the plate found, along with its prestress."""
    sign, at_the_top = (1, hogs) if check.name.startswith("moment_tension") else (-1, not hogs)
    net = (_convert_to_psi(check.demand) + sign * _average_prestress(span)) * _section_modulus(span, at_the_top)
    return float(net - _net_moment(span, 0, hogs))


def _net_moment(span: Span, moment: Real, hogs: bool) -> Real:
    """Prestress above the centroid works against center lift and with edge lift."""
    return moment + (-1 if hogs else 1) * span.prestress.effective_force * span.prestress.eccentricity


def _average_prestress(span: Span) -> Real:
    return np.maximum(span.prestress.effective_force - span.prestress.friction_loss, 0) / span.section.area


def _section_modulus(span: Span, at_the_top: bool) -> Real:
    return span.section.top_modulus if at_the_top else span.section.bottom_modulus


def _convert_to_psi(stress: float) -> float:
    """A check's values are in the caller's units."""
    return PSI.from_si(stress) if caller_units.get() == "si" else stress
