"""The demands on a design rectangle by SOGAD. Edge drop is answered as center lift, its name in the other methods."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.core.equations import Line
from app.core.units import NUMBER
from app.slab.checks.ledger import Ledger
from app.slab.checks.ratio import Case
from app.slab.job import Job
from app.slab.methods.demand import TURNED, Demand, Effects, each_way, either
from app.slab.methods.sogad import equations as eq
from app.slab.shape.section import Real
from app.slab.shape.span import Span
from app.soil.sogad.effective_swell import PAPER

_ON_THE_WAY = "just before the slab lifts clear"


class _Strip(NamedTuple):
    length: float  # ft
    width: float  # ft, of the section that it is cut from
    load: Real  # psf
    stiffness: Real  # lb·in²


def find_unsupported_length(job: Job) -> float | None:
    """Return SOGAD's UL. Center lift's e_m stands in where it is not given."""
    soil = job.soil
    return soil.center_lift.e_m if soil.unsupported_length is None and soil.center_lift else soil.unsupported_length


def sogad_demands(job: Job, spans: list[Span], ledger: Ledger) -> dict[Case, list[Demand]]:
    """Return each span's demand by SOGAD, in each case that the soil names."""
    loads, soil, strips = job.request.loads, job.soil, []
    load = ledger.write(eq.uniform_load.line(spans[0].self_weight, loads.dead, loads.live))
    for span in spans:
        stiffness = eq.strip_stiffness.line(job.slab.creep_modulus, span.section.inertia, span.width)
        strips.append(_Strip(span.length, span.width, load, ledger.at(direction=span.direction).write(stiffness)))
    found: dict[Case, list[Demand]] = {}
    if (unsupported := find_unsupported_length(job)) is not None:
        found["center_lift"] = [_edge_drop(job, strip, unsupported) for strip in strips]
    if soil.effective_swell is not None:
        found["edge_lift"] = _edge_lift_demands(job, strips, soil.effective_swell)
    if soil.frost_heave:
        found["frost_heave"] = _edge_lift_demands(job, strips, soil.frost_heave.y_m)
    return found


def _edge_lift_demands(job: Job, strips: list[_Strip], swell: Real) -> list[Demand]:
    lengths = [strip.length for strip in strips]
    aspect = max(lengths) / min(lengths)
    found = each_way(
        lengths, lambda long, short: _lift_by_every_swell(strips[long], strips[short], swell, aspect), _take_worse
    )
    c_delta = job.c_delta("edge_lift").value
    span = eq.needed_span.line(swell, c_delta, min(lengths))
    return [
        demand._replace(
            effects=demand.effects._replace(leading=(*demand.effects.leading, span)),
            required_inertia=eq.required_inertia.line(
                span.value, c_delta, strip.load, strip.width, job.slab.creep_modulus
            ),
        )
        for demand, strip in zip(found, strips, strict=True)
    ]


def _lift_by_every_swell(long: _Strip, short: _Strip, swell: Real, aspect: float) -> list[Demand]:
    """The worst of every swell up to this one. Demands grow until the short way is clear, and then drop by r."""
    final = _lift_slab(long, short, swell, aspect)
    clearing = eq.clearing_swell.line(short.load, short.length, short.stiffness)
    if not np.any(swell > clearing.value):
        return final
    found = []
    for strip, last in zip((long, short), final, strict=True):
        before = _lift_strip(strip, np.minimum(swell, clearing.value), 1.0)
        worst = _take_worse(last, before, _ON_THE_WAY)
        # The paper's own values stay in the working, beside those that govern.
        paper = last.effects.by_name.values()
        leading = (*worst.effects.leading, clearing, *(replace(line, name=f"{line.name} once clear") for line in paper))
        found.append(worst._replace(effects=worst.effects._replace(leading=leading)))
    return found


def _lift_slab(long: _Strip, short: _Strip, swell: Real, aspect: float) -> list[Demand]:
    """Two beams; but once the short way spans clear, one plate with one deflection."""
    along, across = _lift_strip(long, swell, 1.0), _lift_strip(short, swell, eq.two_way_factor(aspect))
    clear, r_long = across.sogad_case == 2, eq.long_way_factor(aspect)
    rule, sides = "the greatest long moment of a simply supported plate, over w L_S² / 8", {"L_L / L_S": aspect}
    factor = Line("r_L", "Long way's factor", r_long, NUMBER, rule, sides, "Lévy's series", "derived", "numerical")
    moment = eq.plate_long_moment.line(r_long, long.load, short.length, long.stiffness, short.stiffness)
    plate = across.effects._replace(moment=moment)
    lines = {name: either(clear, line, along.effects.by_name[name]) for name, line in plate.by_name.items()}
    effects = Effects(leading=(factor,) if np.all(clear) else along.effects.leading, **lines)
    span = either(clear, across.distance, along.distance)
    return [Demand(effects, span, span.value / 2, sogad_case=np.where(clear, 2, along.sogad_case)), across]


def _lift_strip(strip: _Strip, swell: Real, r_when_clear: float) -> Demand:
    half = eq.half_span.line(strip.stiffness, swell, strip.load)
    span, clear = eq.lifted_span.line(half.value, strip.length), 2 * half.value > 12 * strip.length
    r: Real = np.where(clear, r_when_clear, 1.0)
    rule = "from the paper's table once the short way spans clear, and 1 until then"
    factor = Line("r", "Two-way factor", r, NUMBER, rule, {}, PAPER, kind="lookup")
    moment, shear = eq.span_moment.line(r, strip.load, span.value), eq.span_shear.line(r, strip.load, span.value)
    deflection = eq.span_deflection.line(r, strip.load, span.value, strip.stiffness)
    return Demand(Effects(moment, shear, deflection, (half, factor)), span, span.value / 2, sogad_case=1 + clear)


def _take_worse(one: Demand, other: Demand, why: str = TURNED) -> Demand:
    """The greater of each demand, over the shorter span."""
    span = either(other.distance.value < one.distance.value, other.distance, one.distance)
    case = np.maximum(one.sogad_case, other.sogad_case)
    return Demand(one.effects.at_least(other.effects, why), span, span.value / 2, sogad_case=case)


def _edge_drop(job: Job, strip: _Strip, unsupported: Real) -> Demand:
    (length, _, load, stiffness), wall, bearing = strip, job.request.loads.perimeter, job.request.allowable_bearing
    arm = eq.cantilever.line(unsupported, length)
    if bearing:
        arm = eq.borne_cantilever.line(unsupported, length, wall, load, bearing)
    moment = eq.cantilever_moment.line(wall, load, arm.value)
    # Load on the back span resists the rotation, so the live load is left off it.
    dead = load - job.request.loads.live
    back = eq.back_span.line(length, arm.value, moment.value, dead)
    deflection = eq.cantilever_deflection.line(wall, load, arm.value, moment.value, back.value, dead, stiffness)
    effects = Effects(moment, eq.cantilever_shear.line(wall, load, arm.value), deflection, (arm, back))
    return Demand(effects, eq.cantilever_distance.line(arm.value), arm.value, sogad_case=1 + (arm.value < unsupported))
