"""One design rectangle bending in one direction: its section, weight and prestress."""

from dataclasses import dataclass

import numpy as np

from app.core.equations import ACI, Line, equation
from app.core.units import FEET, NUMBER, PSF, Inches
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Pcf
from app.slab.job import USUAL_RIB_WIDTH, Job
from app.slab.shape import prestress as forces
from app.slab.shape import section as sections
from app.slab.shape.outline import OTHER, Direction
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import CrossSection, Real


@dataclass(frozen=True)
class Prestress:
    """Forces are in pounds. The eccentricity is at β from the edge, and positive above the centroid."""

    tendons: Real
    in_ribs: Real  # the rib tendons, with a short one as the share of a full force that it holds
    fall: Real  # in, of their drape
    drape: Real  # ft
    effective_force: Real
    friction_loss: Real
    design_force: Real
    eccentricity: Real


@dataclass(frozen=True)
class Span:
    """One design rectangle bending in one direction."""

    rectangle: int
    direction: Direction
    length: float
    width: float
    rib_count: Real
    rib_spacing: Real
    web_width: Real  # in, of all the ribs together, as far as the edition counts it
    section: CrossSection
    beta: Real
    self_weight: Real  # psf
    prestress: Prestress


@equation("w_slab = γ (t + s (h − t)) / 12, with s the share of the plan that is ribs", PSF, f"{ACI} A4.1.2 B")
def self_weight(γ: Pcf, t: Inches, h: Inches, s: float) -> Real:
    """Self-weight."""
    return γ * (t + s * (h - t)) / 12


def build_spans(job: Job, slab: Candidate, index: int, ledger: Ledger) -> list[Span]:
    """Return one design rectangle's spans: the slab's long way, and then its short way."""
    share = slab.footprint.share[index] * job.slab.ribbed
    weight = ledger.note("self_weight", self_weight.line(job.slab.unit_weight, slab.thickness, slab.depth, share))
    return [_build_span(job, slab, index, way, weight, ledger.at(direction=way)) for way in slab.ribs]


def _build_span(job: Job, slab: Candidate, index: int, direction: Direction, weight: Real, ledger: Ledger) -> Span:
    rectangle, ribs = job.plan.rectangles[index], slab.ribs[direction]
    length, width = job.plan.width(rectangle, OTHER[direction]), job.plan.width(rectangle, direction)
    count, spacing = ribs.in_section[index], ribs.spacing[index]
    if slab.rib_depth is None:
        web_width = USUAL_RIB_WIDTH * ribs.in_all[index]
        section = _build_section(slab, 12 * width, 12 * width, 12 * width, ledger)
    else:
        whole = np.minimum(ribs.in_all[index] * job.slab.rib_width, 12 * width)
        web_width = count * min(job.rules.widest_rib, job.slab.rib_width)
        section = _build_section(slab, 12 * width, whole, web_width, ledger)
        rule = "the mean bay, or 0.85 of the widest where that is over 1.5 times the narrowest"
        counted = {"W": (width, FEET), "n": count}
        ledger.note("rib_spacing", Line("S", "Rib spacing", spacing, FEET, rule, counted, f"{ACI} §9.1", kind="choice"))
    moduli = (job.slab.creep_modulus, section.inertia, job.rules.soil_modulus(job.request.soil_modulus))
    beta = ledger.note("beta", sections.relative_stiffness_length.line(*moduli))
    prestress = _sum_prestress(job, slab, index, section, np.minimum(beta, length / 2), weight, ledger, direction)
    return Span(index, direction, length, width, count, spacing, web_width, section, beta, weight, prestress)


def _sum_prestress(
    job: Job,
    slab: Candidate,
    index: int,
    section: CrossSection,
    peak: Real,
    weight: Real,
    ledger: Ledger,
    way: Direction,
) -> Prestress:
    """`peak` is the distance from the edge at which the moment is greatest."""
    ribs, per_rib = slab.ribs[way], slab.per_rib[way]
    in_slab = _count_held("N_s", "Slab", slab.tendons[way].count[index], slab.tendons[way].held[index], ledger)
    in_ribs = _count_held("N_r", "Rib", ribs.count[index] * per_rib, ribs.held[index] * per_rib, ledger)
    slab_depth, rib_depth, fall, drape = job.slab.tendon_depth or slab.thickness / 2, 0.0, 0.0, 0.0
    if tendons := job.slab.rib_tendons:
        line = tendons.size_drape(slab.depth, ribs.longest[index])
        drape = ledger.write(line) if tendons.profile == "draped" else line.value
        low, anchor = tendons.place_tendon(slab.depth, drape, per_rib, np.maximum(per_rib - 1, 0) / 2)
        rib_depth, fall = ledger.write(forces.rib_tendon_depth.line(low, anchor, peak, drape)), low - anchor
    lever = forces.eccentricity.line(section.centroid, in_slab, slab_depth, in_ribs, rib_depth)
    dragged = job.plan.dragged_area(job.plan.rectangles[index], way)
    friction = ledger.note(
        "friction_loss", forces.friction_loss.line(job.request.friction_coefficient, weight, dragged)
    )
    effective = ledger.note("effective_force", forces.effective_force.line(in_slab, in_ribs, job.slab.strand.force))
    if job.request.rules.deduct_friction:
        design = ledger.note("design_force", forces.force_after_friction.line(effective, friction))
    else:
        design = ledger.note("design_force", forces.force_near_the_edge.line(effective))
    count = slab.tendons[way].count[index] + ribs.count[index] * per_rib
    return Prestress(count, in_ribs, fall, drape, effective, friction, design, ledger.note("eccentricity", lever))


def _count_held(symbol: str, place: str, count: Real, held: Real, ledger: Ledger) -> Real:
    if ledger.working.explain and held < count - 1e-9:
        name, source = f"{place} tendons, at what they hold", "Friction and seating, by customary values"
        rule = "each counts for its effective force, less what it lacks of 0.7 f_pu once it is anchored"
        ledger.write(Line(symbol, name, held, NUMBER, rule, {"tendons": count}, source, "unverified", "numerical"))
    return held


def _build_section(slab: Candidate, width: float, whole_web: Real, web_width: Real, ledger: Ledger) -> CrossSection:
    sizes = (width, slab.thickness, web_width, slab.depth)
    area = ledger.note("area", sections.gross_area.line(width, slab.thickness, whole_web, slab.depth))
    centroid = ledger.note("centroid", sections.centroid_depth.line(*sizes))
    inertia = ledger.note("inertia", sections.gross_inertia.line(*sizes, centroid))
    ledger.note("top_modulus", sections.top_modulus.line(inertia, centroid))
    ledger.note("bottom_modulus", sections.bottom_modulus.line(inertia, slab.depth, centroid))
    return CrossSection(slab.depth, area, centroid, inertia, web_width * slab.depth)
