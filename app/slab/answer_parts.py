"""An evaluated slab, put as the answer gives it."""

import math
from dataclasses import replace
from typing import Any

from app.core.equations import ACI, Line, equation, given
from app.core.units import CUBIC_YARDS, FEET, INCHES, INCHES_TO_FOURTH, NUMBER, POUNDS, PSI, SQUARE_FEET, Psi
from app.core.working import Working
from app.slab.answer import BothWays, Demands, DesignCheck, Quantities, RectangleAnswer, Response, SpanAnswer, Stressing
from app.slab.checks.bearing import edge_bearing_pressure
from app.slab.checks.evaluation import Evaluation, LoadedSpan
from app.slab.checks.ledger import Ledger
from app.slab.checks.ratio import HIGHEST_RATIO
from app.slab.dimensions import PER_FOOT
from app.slab.inputs import DEEPEST, MOST_RIBS, THICKEST, Slab
from app.slab.job import USUAL_THICKNESS, Job
from app.slab.request import MASS, PER_CUBIC_YARD, PER_POUND
from app.slab.shape.outline import DIRECTIONS
from app.slab.shape.prestress import jacking_force, tendon_force
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import rib_depth_for, uniform_thickness
from app.slab.sizing.costs import take_off


def find_governing_check(evaluation: Evaluation) -> DesignCheck:
    """Return the check with the highest ratio."""
    return DesignCheck.from_limit(max(evaluation.limits, key=lambda limit: round(float(limit.ratio), 12)))


def place_members(slab: Slab) -> Slab:
    """Return the slab with every count filled in and, for an outline, every position."""
    known: dict[str, Any] = {}
    for way in DIRECTIONS:
        given = slab.members(way)
        for kind, lines, positions in (
            ("rib", slab.rib_lines(way), given.rib_positions),
            ("tendon", slab.tendon_lines(way), given.tendon_positions),
        ):
            if lines is not None:
                known[f"{kind}s_{way}"] = len(lines)
                if slab.outline or positions:
                    known[f"{kind}_positions_{way}"] = lines
    return slab.model_copy(update=known)


def greatest_demands(evaluation: Evaluation, working: Working) -> dict[str, BothWays]:
    """Return the greatest moment, shear and deflection among the design rectangles, for each case and direction."""
    found: dict[str, BothWays] = {}
    for case in evaluation.spans[0].demands:
        ways = {}
        for way in DIRECTIONS:
            ledger, greatest = Ledger(working, mode=case, direction=way), {}
            along = [each.demands[case].effects.by_name for each in evaluation.spans if each.span.direction == way]
            for name in Demands.model_fields:
                lines = [effects[name] for effects in along]
                line = max(lines, key=lambda line: float(line.value))
                greatest[name] = float(line.value)
                if len(lines) > 1:
                    each = {f"rectangle {index}": (one.value, one.quantity) for index, one in enumerate(lines)}
                    rule, source = "the greatest among the rectangles", "Wray 1978 chapter VII"
                    most = replace(line, equation=rule, inputs=each, source=source, basis="derived", kind="choice")
                    ledger.write(most, f"{case}.{way}.{name}")
            ways[way] = Demands(**greatest)
        found[case] = BothWays(long=ways["long"], short=ways["short"])
    return found


def describe_rectangles(job: Job, evaluation: Evaluation) -> list[RectangleAnswer]:
    """Return each design rectangle with its sections and what the soil asks of them."""
    return [
        RectangleAnswer(
            corners=list(job.plan.opposite_corners(rectangle)),
            self_weight=float(long.span.self_weight),
            design_depth=float(long.design_depth),
            long=_describe_span(job, long),
            short=_describe_span(job, short),
        )
        for rectangle, long, short in zip(
            job.plan.rectangles, evaluation.spans[::2], evaluation.spans[1::2], strict=True
        )
    ]


def _describe_span(job: Job, loaded: LoadedSpan) -> SpanAnswer:
    span, ribbed = loaded.span, job.slab.ribbed
    values: dict[str, Any] = {
        case: Response(
            **{name: float(line.value) for name, line in demand.effects.by_name.items()},
            cracking_moment=float(loaded.cracking[case].moment),
            effective_inertia=None if job.slab.post_tensioned else float(loaded.cracking[case].effective_inertia),
            deflection_distance=float(demand.distance.value),
            required_inertia=float(demand.required_inertia.value) if demand.required_inertia else None,
            sogad_case=None if demand.sogad_case is None else 2 if demand.sogad_case == 2 else 1,
        )
        for case, demand in loaded.demands.items()
    }
    return SpanAnswer(
        length=float(span.length),
        width=float(span.width),
        beta=float(span.beta),
        area=float(span.section.area),
        centroid=float(span.section.centroid),
        inertia=float(span.section.inertia),
        top_modulus=float(span.section.top_modulus),
        bottom_modulus=float(span.section.bottom_modulus),
        effective_force=float(span.prestress.effective_force),
        friction_loss=float(span.prestress.friction_loss),
        design_force=float(span.prestress.design_force),
        eccentricity=float(span.prestress.eccentricity),
        ribs=int(span.rib_count) if ribbed else 0,
        rib_spacing=float(span.rib_spacing) if ribbed else None,
        tendons=int(span.prestress.tendons),
        **values,
    )


def take_off_quantities(job: Job, slab: Candidate, working: Working) -> Quantities:
    """Take off the slab's concrete, trenches and steel, and price them."""
    amounts, prices, ledger = take_off(job, slab), job.request.prices, Ledger(working)
    sizes = {"area": (job.plan.area, SQUARE_FEET), "t": (slab.thickness, INCHES), "h": (slab.depth, INCHES)}
    sizes["rib area"] = (slab.footprint.area if job.slab.ribbed else 0, SQUARE_FEET)
    priced = {
        "volume": (amounts.concrete_volume, CUBIC_YARDS),
        "concrete price": (prices.concrete, PER_CUBIC_YARD),
        "strand": (amounts.strand_length, FEET),
        "strand price": (prices.strand, PER_FOOT),
        "tendons": amounts.tendons,
        "tendon price": prices.tendon,
        "ribs": (amounts.rib_length, FEET),
        "trench price": (prices.trench, PER_FOOT),
        "bars": (amounts.bar_weight, MASS),
        "bar price": (prices.bars, PER_POUND),
    }
    values = {}
    for field, value, quantity, words, inputs in (
        ("concrete_volume", amounts.concrete_volume, CUBIC_YARDS, "the sum of the slab and its ribs", sizes),
        ("rib_length", amounts.rib_length, FEET, "the sum of the ribs' lengths", {}),
        ("strand_length", amounts.strand_length, FEET, "the sum of the tendons' lengths", {"N": amounts.tendons}),
        ("cost", amounts.cost(prices), NUMBER, "the sum of each quantity times its price", priced),
    ):
        name = field.replace("_", " ")
        line = Line(name, name.capitalize(), value, quantity, words, inputs, "The layout", "derived", "numerical")
        values[field] = float(ledger.write(line, f"quantities.{field}"))
    return Quantities(tendons=int(amounts.tendons), bar_weight=float(amounts.bar_weight), **values)


@equation("f'ci,min = f'ci × ratio", PSI, ACI("9-8"), "derived", fci="f'ci")
def least_transfer_strength(fci: Psi, ratio: float) -> float:
    """Least strength for stressing."""
    return fci * ratio


def describe_stressing(job: Job, evaluation: Evaluation, working: Working) -> Stressing | None:
    """Return the jacking force and the concrete strength that stressing needs; None without tendons."""
    ratios = [float(limit.ratio) for limit in evaluation.limits if limit.name == "anchorage_transfer"]
    if not ratios:
        return None
    strand, strength, least = job.slab.strand, job.slab.transfer_strength or job.slab.concrete_strength, None
    if max(ratios) < HIGHEST_RATIO:
        least = working.apply(least_transfer_strength, strength, max(ratios), field="stressing.least_transfer_strength")
    force = tendon_force.line(strand.strength, strand.losses, strand.area)
    if strand.effective_force:
        force = given(force.symbol, force.name, strand.effective_force, POUNDS)
    steel = (strand.strength, strand.yield_ratio * strand.strength, strand.area)
    return Stressing(
        jacking_force=working.apply(jacking_force, *steel, field="stressing.jacking_force"),
        effective_force=working.write(force, "stressing.effective_force"),
        least_transfer_strength=least,
    )


def compute_edge_pressure(job: Job, working: Working) -> float | None:
    """Return the pressure under an edge rib that carries its wall alone; None for a uniform slab."""
    slab = job.slab
    rib = (job.request.loads.perimeter, slab.rib_width, slab.unit_weight, slab.rib_depth)
    return working.apply(edge_bearing_pressure, *rib, field="edge_bearing_pressure") if slab.ribbed else None


def convert_form(job: Job, evaluation: Evaluation, working: Working) -> Slab | None:
    """Return the slab of the other form, ribbed or uniform, that is at least as stiff everywhere."""
    if not job.slab.post_tensioned:
        return None
    spans, bounds = [loaded.span for loaded in evaluation.spans], job.request.bounds
    kept = ("length", "width", "outline", "strand", "concrete_strength", "transfer_strength")
    fields = {name: getattr(job.slab, name) for name in (*kept, "creep_modulus", "unit_weight")}
    if job.slab.ribbed:
        name, symbol, step, most, rule = "thickness", "H", bounds.thickness_step, THICKEST, "(I / W)^(1/3)"
        needs = [uniform_thickness(span.section.inertia, span.width) for span in spans]
        fields["form"] = "uniform"
    else:
        name, symbol, step, most, rule = "rib_depth", "h", bounds.rib_depth_step, DEEPEST, "h for which I_ribbed = I"
        flange = USUAL_THICKNESS
        needs = [max(rib_depth_for(s.section.inertia, 12 * s.width, flange, s.web_width), flange + 1) for s in spans]
        counts = {f"ribs_{way}": len(job.equivalent_ribs[way].centers) for way in DIRECTIONS}
        if max(counts.values()) > MOST_RIBS:
            return None
        fields |= {"form": "ribbed", "thickness": flange, **counts}
    need, span = max(zip(needs, spans, strict=True), key=lambda pair: float(pair[0]))
    fields[name] = step * math.ceil(need / step - 1e-6)
    if fields[name] > most:
        return None
    inputs = {"I": (span.section.inertia, INCHES_TO_FOURTH), "W": (span.width, FEET), "unrounded": (need, INCHES)}
    words, title = f"the greatest {rule}, rounded up to a step", f"Equivalent {name.replace('_', ' ')}"
    line = Line(symbol, title, fields[name], INCHES, words, inputs, ACI("9-33"), "derived", "search")
    Ledger(working).write(line, f"equivalent.{name}")
    return Slab.model_construct(**fields)
