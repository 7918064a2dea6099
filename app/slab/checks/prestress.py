"""The checks of the prestress itself, and of a partition that it must carry, whatever the soil does."""

import numpy as np

from app.core.equations import ACI, Line, equation, given
from app.core.units import INCHES, PSI, Feet, Inches, Pci, Plf, Pounds, Psi
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Area, Inertia, Modulus
from app.slab.editions import MINIMUM_PRESTRESS, allowable_tension
from app.slab.job import Job
from app.slab.shape.prestress import residual_prestress
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import Real
from app.slab.shape.span import Span


@equation("f = max(max(P_e e / S_b, −P_e e / S_t) − P_e / A, 0)", PSI, ACI("9-21"), "derived")
def prestress_tension(P_e: Pounds, e: Inches, S_t: Modulus, S_b: Modulus, A: Area) -> Real:
    """Tension from prestress alone."""
    return np.maximum(np.maximum(P_e * e / S_b, -P_e * e / S_t) - P_e / A, 0)


@equation("β = (4 E_c t³ / (12 k_s))^0.25", INCHES, ACI("9-35 and 9-36"))
def partition_length(E_c: Psi, t: Inches, k_s: Pci) -> Real:
    """Stiffness length under a partition."""
    return (4 * E_c * t**3 / (12 * k_s)) ** 0.25


@equation("β = min(β_slab, max(12 S, β_slab W t³ / I))", INCHES, ACI("9-35"), "derived", inertia="I")
def length_between_ribs(β_slab: Inches, S: Feet, W: Feet, t: Inches, inertia: Inertia) -> Real:
    """Stiffness length under a partition, between the ribs."""
    # Ribs shorten it to their spacing, but only as far as they stiffen the slab.
    return np.minimum(β_slab, np.maximum(12 * S, β_slab * W * t**3 / inertia))


@equation("f = max(P β / (8 t²) − f_p, 0)", PSI, ACI("9-34 to 9-41"))
def partition_tension(P: Plf, β: Inches, t: Inches, f_p: Psi) -> Real:
    """Tension under a partition."""
    return np.maximum(P * β / (8 * t**2) - f_p, 0)


def check_prestress(job: Job, slab: Candidate, span: Span, ledger: Ledger) -> None:
    """Check a span's least prestress, the tension that prestress alone causes, and the slab under a partition."""
    prestress, section, least = span.prestress, span.section, job.request.rules.minimum_prestress
    residual = residual_prestress.line(prestress.effective_force, prestress.friction_loss, section.area)
    name, allowed = "Minimum prestress", job.rules.cited(allowable_tension.line(job.slab.concrete_strength))
    usual = Line("f_min", name, least, PSI, "the method's minimum", {}, residual.source, kind="lookup")
    required = usual if least == MINIMUM_PRESTRESS else given("f_min", name, least, PSI)
    # Near the edge no friction has built up, and the soil may not yet have moved.
    tension = prestress_tension.line(
        prestress.effective_force, prestress.eccentricity, section.top_modulus, section.bottom_modulus, section.area
    )
    if job.slab.post_tensioned:
        ledger.check("minimum_prestress", required, residual)
        ledger.check("prestress_tension", tension, allowed)
    if (wall := job.request.loads.partition) is not None:
        beta = ledger.write(partition_length.line(job.slab.creep_modulus, slab.thickness, job.request.subgrade_modulus))
        if job.slab.ribbed:
            ribs = (span.rib_spacing, span.width, slab.thickness, section.inertia)
            beta = ledger.write(length_between_ribs.line(beta, *ribs))
        # A partition can stand at the middle of the slab, where friction has taken its full share.
        tension = partition_tension.line(wall, beta, slab.thickness, residual.value)
        ledger.check("partition", tension, allowed)
