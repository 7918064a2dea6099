"""Every check of a slab. Sizing calls this same function, with arrays of candidates in place of one slab."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from app.core.working import Working
from app.slab.checks.anchorage import check_anchorage
from app.slab.checks.bearing import check_bearing
from app.slab.checks.cracked_section import check_cracked_section
from app.slab.checks.deflection import check_deflection
from app.slab.checks.ledger import Ledger, Limit
from app.slab.checks.moment import check_moment, cracking_moment
from app.slab.checks.prestress import check_prestress
from app.slab.checks.ratio import Case, find_mode
from app.slab.checks.reinforced import check_bars, check_strength, compute_effective_inertia
from app.slab.checks.rib_rules import check_rib_rules
from app.slab.checks.shear import check_shear
from app.slab.job import Job
from app.slab.methods.demand import Demand, Effects
from app.slab.methods.pti.demands import regression_demands
from app.slab.methods.sogad.demands import sogad_demands
from app.slab.shape.outline import DIRECTIONS, SAME
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import Real
from app.slab.shape.span import Span, build_spans


class Cracking(NamedTuple):
    """When a span cracks in one case, and what stiffness that leaves it."""

    moment: Real
    effective_inertia: Real = None  # of a slab without tendons


@dataclass(frozen=True)
class LoadedSpan:
    """One span with what each movement of the soil does to it."""

    span: Span
    design_depth: Real  # the h of the regression equations
    demands: dict[Case, Demand]
    cracking: dict[Case, Cracking]


class RectangleSection(NamedTuple):
    """One design rectangle both ways, whole or as a drop leaves it. No load and no movement enters it."""

    slab: Candidate
    spans: list[Span]
    at_drop: bool


@dataclass(frozen=True)
class Evaluation:
    """Every span and limit of a slab, or of an array of candidates."""

    spans: list[LoadedSpan]
    sections: list[RectangleSection]
    limits: list[Limit]
    total_load: Real
    bearing_pressure: Real


def evaluate(job: Job, slab: Candidate, working: Working) -> Evaluation:
    """Work out every demand and capacity of a slab."""
    count = len(job.plan.rectangles)
    ledger = Ledger(working, several_rectangles=count > 1)
    parts = [(index, slab, False) for index in range(count)]
    # A stepped slab lies between the whole section and what the drop leaves of it, so both must pass.
    parts += [(index, _lower_ribs(slab, drop), True) for index, drop in enumerate(job.drops) if drop]
    sections, spans = [], []
    for index, own, at_drop in parts:
        part = ledger.at(rectangle=index, at_drop=at_drop)
        sections.append(RectangleSection(own, build_spans(job, own, index, part), at_drop))
        loaded = _check_rectangle(job, sections[-1], part)
        spans += [] if at_drop else loaded
    for direction in DIRECTIONS:
        check_anchorage(job, slab, direction, ledger.at(direction=direction))
    if not job.slab.post_tensioned:
        check_bars(job, slab, ledger)
    check_rib_rules(job, slab, ledger)
    return Evaluation(spans, sections, ledger.limits, *check_bearing(job, slab, ledger))


def check_sections_again(job: Job, evaluation: Evaluation) -> list[Limit]:
    """Check an evaluated slab's sections under this job's loads and movements."""
    ledger = Ledger(Working())
    for section in evaluation.sections:
        _check_rectangle(job, section, ledger.at(rectangle=section.spans[0].rectangle, at_drop=section.at_drop))
    return ledger.limits


def _lower_ribs(slab: Candidate, drop: float) -> Candidate:
    return replace(slab, rib_depth=np.maximum(slab.depth - drop, slab.thickness + SAME))


def _check_rectangle(job: Job, section: RectangleSection, ledger: Ledger) -> list[LoadedSpan]:
    slab, spans, at_drop = section
    if at_drop:
        # This section has lost its drop already.
        job = replace(job, drops=())
    if job.method == "sogad":
        depth, both_ways = slab.depth, sogad_demands(job, spans, ledger)
    else:
        depth, both_ways = regression_demands(job, slab, spans, ledger)
    found = []
    for way, span in enumerate(spans):
        part, demands = ledger.at(direction=span.direction), {case: pair[way] for case, pair in both_ways.items()}
        if not at_drop:
            check_prestress(job, slab, span, part)
        cracking = {case: _check_case(job, slab, span, demand, part.at(mode=case)) for case, demand in demands.items()}
        found.append(LoadedSpan(span, depth, demands, cracking))
    return found


def _check_case(job: Job, slab: Candidate, span: Span, demand: Demand, ledger: Ledger) -> Cracking:
    mode = find_mode(ledger.mode)
    if ledger.working.explain:
        _write_effects(demand.effects, ledger)
    if not job.slab.post_tensioned:
        moment, cracking = demand.effects.moment.value, cracking_moment(job, span, mode, ledger)
        check_strength(job, slab, span, mode, moment, demand.effects.shear.value, ledger)
        stiffness = compute_effective_inertia(job, slab, span, mode, moment, cracking, ledger)
        ledger.note("effective_inertia", stiffness)
        check_deflection(job, span, mode, demand, stiffness, ledger)
        return Cracking(cracking, stiffness.value)
    check_moment(job, span, mode, demand.effects.moment, ledger)
    check_shear(job, span, mode, demand.effects.shear.value, ledger)
    check_deflection(job, span, mode, demand, None, ledger)
    if job.rules.checks_cracked_section and job.slab.ribbed:
        check_cracked_section(job, span, mode, demand.effects.moment.value, ledger)
    return Cracking(cracking_moment(job, span, mode, ledger))


def _write_effects(effects: Effects, ledger: Ledger) -> None:
    for line in effects.leading:
        ledger.write(line)
    for name, line in effects.by_name.items():
        if ledger.several_rectangles:
            ledger.note(name, line)
        else:
            ledger.write(line, f"{ledger.mode}.{ledger.direction}.{name}")
