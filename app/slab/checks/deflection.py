"""Differential deflection, against what the superstructure can take."""

from dataclasses import replace

import numpy as np

from app.core.equations import ACI, WRAY, Line, equation
from app.core.models import Mode
from app.core.units import INCHES, INCHES_TO_FOURTH, Feet, Inches, Pounds, Psi
from app.slab.checks.ledger import Ledger
from app.slab.checks.reinforced import cracked_deflection
from app.slab.dimensions import Inertia
from app.slab.job import Job
from app.slab.methods.demand import Demand
from app.slab.shape.section import Real
from app.slab.shape.span import Span

# A soil that does not move gives SOGAD no span at all, which is not a slab without capacity.
_LEAST_DISTANCE = 1 / 12


@equation("Δ_allow = 12 L_Δ / C_Δ", INCHES, ACI("9-23 and 9-24"))
def allowable_deflection(L_Δ: Feet, C_Δ: float) -> Real:
    """Allowable deflection."""
    return 12 * L_Δ / C_Δ


@equation("Δ_p = P_e e (12 β)² / (2 E_c I)", INCHES, f"{ACI('9-27')}, with β in inches", inertia="I")
def camber(P_e: Pounds, e: Inches, β: Feet, E_c: Psi, inertia: Inertia) -> Real:
    """Rise of the edge from prestress."""
    return P_e * e * (12 * β) ** 2 / (2 * E_c * inertia)


@equation("Δ = max(Δ_o − Δ_p, 0)", INCHES, f"{ACI} §9.8.2", "derived")
def less_camber(Δ_o: Inches, Δ_p: Inches) -> Real:
    """Deflection with prestress."""
    return np.maximum(Δ_o - Δ_p, 0)


@equation("Δ = max(Δ_o + Δ_p, 0)", INCHES, f"{ACI} §9.8.2", "derived")
def plus_camber(Δ_o: Inches, Δ_p: Inches) -> Real:
    """Deflection with prestress."""
    return np.maximum(Δ_o + Δ_p, 0)


@equation("Δ = Δ_o max(1 − e √(6400 / (9 L)) / 100, 0)", INCHES, WRAY("7-44 and 7-45"))
def less_percentage(Δ_o: Inches, e: Inches, L: Feet) -> Real:
    """Deflection with prestress."""
    return Δ_o * np.maximum(1 - e * np.sqrt(6400 / (9 * L)) / 100, 0)


def check_deflection(job: Job, span: Span, mode: Mode, demand: Demand, cracked: Line | None, ledger: Ledger) -> None:
    """Check the deflection, or the stiffness that stands for it. `cracked` is I_e, for a slab without tendons."""
    distance = np.maximum(ledger.note("deflection_distance", demand.distance), _LEAST_DISTANCE)
    allowed = allowable_deflection.line(distance, ledger.write(job.c_delta(mode)))
    if needed := demand.required_inertia:
        ledger.note("required_inertia", needed)
    if needed and demand.judged_by == "stiffness":
        name, inertia = "Moment of inertia provided", span.section.inertia
        provided = Line("I", name, inertia, INCHES_TO_FOURTH, "the section's", {}, needed.source, "derived", "lookup")
        ledger.check("stiffness", needed, cracked or provided)
    elif cracked:
        deflection = cracked_deflection.line(demand.effects.deflection.value, span.section.inertia, cracked.value)
        ledger.check("deflection", deflection, allowed)
    else:
        ledger.check("deflection", _correct_for_prestress(job, span, mode, demand, ledger), allowed)


def _correct_for_prestress(job: Job, span: Span, mode: Mode, demand: Demand, ledger: Ledger) -> Line:
    before, prestress = demand.effects.deflection, span.prestress
    if demand.judged_by == "percentage":
        # Wray corrects center lift alone.
        corrected = less_percentage.line(before.value, prestress.eccentricity, span.length)
        return corrected if mode == "center_lift" else before
    force, modulus = prestress.effective_force, job.slab.creep_modulus
    rise = camber.line(force, prestress.eccentricity, demand.camber_length, modulus, span.section.inertia)
    if job.method == "sogad":
        rise = replace(rise, source=f"{ACI('9-27')}, with half the deflection distance for β", basis="derived")
    return (less_camber if mode == "center_lift" else plus_camber).line(before.value, ledger.write(rise))
