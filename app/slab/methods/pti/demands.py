"""The demands on a design rectangle by an edition."""

import numpy as np

from app.core.equations import ACI, Line, equation
from app.core.units import FEET, INCHES, INCHES_TO_FOURTH, KIPS_PER_FOOT, Feet, Inches, Psi
from app.slab.checks.ledger import Ledger
from app.slab.checks.ratio import Case, find_mode
from app.slab.dimensions import Area, Inertia, Moment, Shear
from app.slab.editions import RECALLED
from app.slab.job import USUAL_THICKNESS, Job
from app.slab.methods.demand import Demand, Effects
from app.slab.methods.pti.effects import RibLayout, effects
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import Real, rib_depth_for
from app.slab.shape.span import Span
from app.soil.lift import Lift

_FLAT = "Ribs relieve a slab no more than they add to its section"


@equation("L_Δ = min(L, 6 β)", FEET, f"{ACI} §9.8.2")
def deflection_distance(L: Feet, β: Feet) -> Real:
    """Deflection distance."""
    return np.minimum(L, 6 * β)


@equation("I_req = 12,000 M W C_Δ L_Δ / E_c", INCHES_TO_FOURTH, RECALLED, "unverified")
def required_inertia(M: Moment, W: Feet, C_Δ: float, L_Δ: Feet, E_c: Psi) -> Real:
    """Moment of inertia needed."""
    return 12_000 * M * W * C_Δ * L_Δ / E_c


@equation("Δ_o = 12,000 M W (12 L_Δ)² / (12 E_c I)", INCHES, RECALLED, "unverified", inertia="I")
def implied_deflection(M: Moment, W: Feet, L_Δ: Feet, E_c: Psi, inertia: Inertia) -> Real:
    """Deflection that the stiffness rule stands for."""
    return 12_000 * M * W * (12 * L_Δ) ** 2 / (12 * E_c * inertia)


@equation("V = V_flat nbh / A", KIPS_PER_FOOT, _FLAT, "derived")
def flat_shear(V_flat: Shear, nbh: Area, A: Area) -> Real:
    """Service shear."""
    return V_flat * nbh / A


@equation("Δ_o = Δ_flat W t³ / I", INCHES, _FLAT, "derived", inertia="I")
def flat_deflection(Δ_flat: Inches, W: Feet, t: Inches, inertia: Inertia) -> Real:
    """Deflection before prestress."""
    return Δ_flat * W * t**3 / inertia


def regression_demands(
    job: Job, slab: Candidate, spans: list[Span], ledger: Ledger
) -> tuple[Real, dict[Case, list[Demand]]]:
    """The h of the equations; and in each case that the soil names, each span's demand."""
    flat, stands_for = _ribs_of_flat_slab(job, slab.thickness, spans)
    depth = ledger.note("design_depth", stands_for) if slab.rib_depth is None else slab.rib_depth
    ribs = [RibLayout(span.length, np.maximum(span.rib_spacing, job.rules.least_spacing), depth) for span in spans]
    found = {}
    for case, movement in job.soil.movements.items():
        both = _under_every_wall(job, case, movement, ribs)
        if slab.rib_depth is not None:
            floors = map(_as_flat_slab, _under_every_wall(job, case, movement, flat), spans, [slab.thickness] * 2)
            both = [way.at_least(floor, "as a slab without ribs") for way, floor in zip(both, floors, strict=True)]
        found[case] = [_demand(job, case, span, way) for span, way in zip(spans, both, strict=True)]
    return depth, found


def _ribs_of_flat_slab(job: Job, thickness: Real, spans: list[Span]) -> tuple[list[RibLayout], Line]:
    """Those of the deepest ribbed slab that ACI 360R-06 §9.8.4 would convert to this thickness."""
    ribs, index = [job.equivalent_ribs[span.direction] for span in spans], spans[0].rectangle
    depth, flange = thickness, np.minimum(thickness, USUAL_THICKNESS)
    webs = [way.rib_width * way.in_all[index] for way in ribs]
    if np.count_nonzero(thickness > flange):
        widths = [span.width for span in spans]
        depth = np.minimum(
            *(rib_depth_for(W * thickness**3, 12 * W, flange, nb) for W, nb in zip(widths, webs, strict=True))
        )
    inputs = {
        "H": (thickness, INCHES),
        "t": (flange, INCHES),
        "nb long": (webs[0], INCHES),
        "nb short": (webs[1], INCHES),
    }
    rule, source = "the deepest ribs that are no stiffer than this slab either way", f"{ACI('9-33')}, inverted"
    line = Line(
        "h", "Rib depth that this thickness stands for", depth, INCHES, rule, inputs, source, "derived", "search"
    )
    return [RibLayout(span.length, way.spacings[index], depth) for span, way in zip(spans, ribs, strict=True)], line


def _under_every_wall(job: Job, case: Case, movement: Lift | float, ribs: list[RibLayout]) -> list[Effects]:
    loads = job.request.loads
    found = effects(case, ribs, movement, loads.perimeter, job.rules)
    if loads.least_perimeter is None:
        return found
    lightest = effects(case, ribs, movement, loads.least_perimeter, job.rules)
    return [way.at_least(light, "under the lightest wall") for way, light in zip(found, lightest, strict=True)]


def _as_flat_slab(flat: Effects, span: Span, thickness: Real) -> Effects:
    """The equations see only the ribs' depth, so shallow ribs under a thick slab would otherwise get too little."""
    shear = flat_shear.line(flat.shear.value, span.section.shear_area, span.section.area)
    deflection = flat_deflection.line(flat.deflection.value, span.width, thickness, span.section.inertia)
    return Effects(flat.moment, shear, deflection, (*flat.leading, flat.shear, flat.deflection))


def _demand(job: Job, case: Case, span: Span, found: Effects) -> Demand:
    distance, rule = deflection_distance.line(span.length, span.beta), job.rules.deflection
    if rule != "stiffness":
        return Demand(found, distance, span.beta, rule)
    if case == "settlement":
        # The stiffness rule is for expansive soil.
        return Demand(found, distance, span.beta)
    moment, modulus = found.moment.value, job.slab.creep_modulus
    deflection = implied_deflection.line(moment, span.width, distance.value, modulus, span.section.inertia)
    needed = required_inertia.line(moment, span.width, job.c_delta(find_mode(case)).value, distance.value, modulus)
    return Demand(found._replace(deflection=deflection), distance, span.beta, rule, needed)
