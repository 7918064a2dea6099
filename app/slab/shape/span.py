"""One design rectangle bending in one direction: its section, weight and prestress."""

from dataclasses import dataclass

import numpy as np

from app.core.equations import ACI, Line, equation
from app.core.units import FEET, PSF, Inches
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Pcf
from app.slab.job import Job
from app.slab.shape import prestress as forces
from app.slab.shape import section as sections
from app.slab.shape.layout import drape_length
from app.slab.shape.outline import Direction
from app.slab.shape.rectangles import OTHER
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import Real, Section


@dataclass(frozen=True)
class Prestress:
    """Forces are in pounds. The eccentricity is at β from the edge, and positive above the centroid."""

    in_slab: Real
    in_ribs: Real
    per_rib: Real
    effective_force: Real
    friction_loss: Real
    design_force: Real
    eccentricity: Real

    @property
    def tendons(self) -> Real:
        return self.in_slab + self.in_ribs


@dataclass(frozen=True)
class Span:
    rectangle: int
    direction: Direction
    length: float
    width: float
    rib_count: Real
    rib_spacing: Real
    web_width: Real  # in, of all the ribs together, as far as the edition counts it
    section: Section
    beta: Real
    self_weight: Real  # psf
    prestress: Prestress


@equation("w_slab = γ (t + s (h − t)) / 12, with s the share of the plan that is ribs", PSF, f"{ACI} A4.1.2 B")
def self_weight(γ: Pcf, t: Inches, h: Inches, s: float) -> Real:
    """Self-weight."""
    return γ * (t + s * (h - t)) / 12


def spans_of(job: Job, slab: Candidate, index: int, ledger: Ledger) -> list[Span]:
    """One design rectangle, the slab's long way and then its short way."""
    rectangle = job.plan.rectangles[index]
    long, short = (ribs.web_width[index] / job.plan.width(rectangle, way) for way, ribs in slab.ribs.items())
    share = 0 * long if slab.rib_depth is None else long + short - long * short
    weight = ledger.note("self_weight", self_weight.line(job.slab.unit_weight, slab.thickness, slab.depth, share))
    return [_span(job, slab, index, way, weight, ledger.at(direction=way)) for way in slab.ribs]


def _span(job: Job, slab: Candidate, index: int, direction: Direction, weight: Real, ledger: Ledger) -> Span:
    rectangle, ribs = job.plan.rectangles[index], slab.ribs[direction]
    length, width = job.plan.width(rectangle, OTHER[direction]), job.plan.width(rectangle, direction)
    count, spacing, web_width = ribs.count[index], ribs.spacing[index], 12 * ribs.web_width[index]
    if slab.rib_depth is None:
        section = _section(slab, 12 * width, 12 * width, 12 * width, ledger)
    else:
        whole, web_width = web_width, web_width * min(job.rules.widest_rib / job.slab.rib_width, 1)
        section = _section(slab, 12 * width, whole, web_width, ledger)
        rule = "the mean bay, or 0.85 of the widest where that is over 1.5 times the narrowest"
        counted = {"W": (width, FEET), "n": count}
        ledger.note("rib_spacing", Line("S", "Rib spacing", spacing, FEET, rule, counted, f"{ACI} §9.1", kind="choice"))
    moduli = (job.slab.creep_modulus, section.inertia, job.rules.soil_modulus(job.request.soil_modulus))
    beta = ledger.note("beta", sections.relative_stiffness_length.line(*moduli))

    per_rib = slab.per_rib[direction]
    in_slab, in_ribs = slab.tendons[direction].count[index], count * per_rib
    slab_depth, rib_depth = job.slab.tendon_depth or slab.thickness / 2, 0.0
    if tendons := job.slab.rib_tendons:
        peak, drape = np.minimum(beta, length / 2), drape_length(tendons, length)
        rib_depth = ledger.write(forces.rib_tendon_depth.line(*tendons.mean_depths(slab.depth, per_rib), peak, drape))
    lever = forces.eccentricity.line(section.centroid, in_slab, slab_depth, in_ribs, rib_depth)
    dragged = job.plan.dragged_area(rectangle, direction)
    friction = ledger.note(
        "friction_loss", forces.friction_loss.line(job.request.friction_coefficient, weight, dragged)
    )
    effective = ledger.note("effective_force", forces.effective_force.line(in_slab, in_ribs, job.slab.strand.force))
    if job.request.rules.deduct_friction:
        design = ledger.note("design_force", forces.force_after_friction.line(effective, friction))
    else:
        design = ledger.note("design_force", forces.force_near_the_edge.line(effective))
    prestress = Prestress(in_slab, in_ribs, per_rib, effective, friction, design, ledger.note("eccentricity", lever))
    return Span(index, direction, length, width, count, spacing, web_width, section, beta, weight, prestress)


def _section(slab: Candidate, width: float, whole_web: Real, web_width: Real, ledger: Ledger) -> Section:
    sizes = (width, slab.thickness, web_width, slab.depth)
    area = ledger.note("area", sections.gross_area.line(width, slab.thickness, whole_web, slab.depth))
    centroid = ledger.note("centroid", sections.centroid_depth.line(*sizes))
    inertia = ledger.note("inertia", sections.gross_inertia.line(*sizes, centroid))
    ledger.note("top_modulus", sections.top_modulus.line(inertia, centroid))
    ledger.note("bottom_modulus", sections.bottom_modulus.line(inertia, slab.depth, centroid))
    return Section(slab.depth, area, centroid, inertia, web_width * slab.depth)
