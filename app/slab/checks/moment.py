"""The moment that a span can carry. Prestress above the centroid helps in center lift, and hinders in edge lift."""

from dataclasses import replace

from app.core.equations import ACI, WRAY, Line, equation
from app.core.models import Mode
from app.core.units import KIP_FEET_PER_FOOT, Feet, Inches, Pounds, Psi
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Area, Modulus
from app.slab.job import Job
from app.slab.shape.section import Real
from app.slab.shape.span import Span

_SOURCE = f"{ACI('9-21')}; {WRAY('7-33 to 7-38')}"


@equation("M_t = (S_t (P_r / A + f_t) + P_r e) / (12,000 W)", KIP_FEET_PER_FOOT, _SOURCE)
def top_in_tension(S_t: Modulus, f_t: Psi, P_r: Pounds, e: Inches, A: Area, W: Feet) -> Real:
    """Allowable moment, in tension."""
    return (S_t * (P_r / A + f_t) + P_r * e) / (12_000 * W)


@equation("M_c = (S_b (f_c − P_r / A) + P_r e) / (12,000 W)", KIP_FEET_PER_FOOT, _SOURCE)
def bottom_in_compression(S_b: Modulus, f_c: Psi, P_r: Pounds, e: Inches, A: Area, W: Feet) -> Real:
    """Allowable moment, in compression."""
    return (S_b * (f_c - P_r / A) + P_r * e) / (12_000 * W)


@equation("M_t = (S_b (P_r / A + f_t) − P_r e) / (12,000 W)", KIP_FEET_PER_FOOT, _SOURCE)
def bottom_in_tension(S_b: Modulus, f_t: Psi, P_r: Pounds, e: Inches, A: Area, W: Feet) -> Real:
    """Allowable moment, in tension."""
    return (S_b * (P_r / A + f_t) - P_r * e) / (12_000 * W)


@equation("M_c = (S_t (f_c − P_r / A) − P_r e) / (12,000 W)", KIP_FEET_PER_FOOT, _SOURCE)
def top_in_compression(S_t: Modulus, f_c: Psi, P_r: Pounds, e: Inches, A: Area, W: Feet) -> Real:
    """Allowable moment, in compression."""
    return (S_t * (f_c - P_r / A) - P_r * e) / (12_000 * W)


def check_moment(job: Job, span: Span, mode: Mode, moment: Line, ledger: Ledger) -> None:
    """Check a prestressed span's moment against its allowable tension and compression."""
    strength = job.slab.concrete_strength
    tension = ledger.write(job.rules.tension(mode, strength))
    ledger.check("moment_tension", moment, _tension_capacity(span, mode, tension))
    compression = ledger.write(job.rules.compression(strength))
    if mode == "center_lift":
        capacity = bottom_in_compression.line(span.section.bottom_modulus, compression, *_prestress_inputs(span))
    else:
        capacity = top_in_compression.line(span.section.top_modulus, compression, *_prestress_inputs(span))
    ledger.check("moment_compression", moment, capacity)


def cracking_moment(job: Job, span: Span, mode: Mode, ledger: Ledger) -> Real:
    """Return the moment that would crack a span in this mode."""
    line = _tension_capacity(span, mode, ledger.write(job.rules.cracking(job.slab.concrete_strength)))
    if ledger.working.explain:
        ledger.note("cracking_moment", replace(line, symbol="M_cr", name="Cracking moment, with f_cr for f_t"))
    return line.value


def _tension_capacity(span: Span, mode: Mode, stress: float) -> Line:
    if mode == "center_lift":
        return top_in_tension.line(span.section.top_modulus, stress, *_prestress_inputs(span))
    return bottom_in_tension.line(span.section.bottom_modulus, stress, *_prestress_inputs(span))


def _prestress_inputs(span: Span) -> tuple[Real, Real, Real, float]:
    return span.prestress.design_force, span.prestress.eccentricity, span.section.area, span.width
