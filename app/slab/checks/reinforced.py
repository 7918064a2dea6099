"""Ribs with bars and no tendons, by ACI 318's rules as they are recalled. Neither source designs such steel.

In these equations b is the width of all the ribs together, or of the slab where edge lift compresses it, and A_s is the
area of all their bars.
"""

import numpy as np

from app.core.equations import Line, equation
from app.core.models import Mode
from app.core.units import INCHES, INCHES_TO_FOURTH, KIP_FEET_PER_FOOT, PSI, SQUARE_INCHES, Feet, Inches, Psi, Quantity
from app.core.working import Working
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Area, Inertia, Moment, Shear
from app.slab.inputs import RibBars
from app.slab.inputs.bars import FACES
from app.slab.job import Job
from app.slab.shape.ribs_and_tendons import Candidate
from app.slab.shape.section import Real
from app.slab.shape.span import Span

ACI_318 = "ACI 318, as recalled"
_CRACKED = "The cracked transformed section"
# The checks that each mode's bars must meet even where the soil has no such mode.
LEAST_BARS: dict[str, Mode] = {f"least_{face}_bars": mode for mode, face in FACES.items()}


@equation("M_u = 1.6 M", KIP_FEET_PER_FOOT, ACI_318, "unverified")
def factored_moment(M: Moment) -> Real:
    """Factored moment."""
    return 1.6 * M


@equation("a = A_s f_y / (0.85 f'c b)", INCHES, ACI_318, "unverified", fc="f'c")
def stress_block(A_s: Area, f_y: Psi, fc: Psi, b: Inches) -> Real:
    """Depth of the compressed concrete."""
    return A_s * f_y / (0.85 * fc * b)


@equation("φM_n = 0.9 A_s f_y (d − a / 2) / (12,000 W)", KIP_FEET_PER_FOOT, ACI_318, "unverified")
def bending_strength(A_s: Area, f_y: Psi, d: Inches, a: Inches, W: Feet) -> Real:
    """Bending strength."""
    return 0.9 * A_s * f_y * (d - a / 2) / (12_000 * W)


@equation("a_max = min(0.375 d min(max(1.05 − f'c / 20,000, 0.65), 0.85), t)", INCHES, ACI_318, "unverified", fc="f'c")
def deepest_stress_block(d: Inches, fc: Psi, t: Inches) -> Real:
    """Deepest block that lets the bars yield well, within the compressed part's depth."""
    return np.minimum(0.375 * d * min(max(1.05 - fc / 20_000, 0.65), 0.85), t)


@equation("A_min = max(200, 3 √f'c) b d / f_y", SQUARE_INCHES, ACI_318, "unverified", fc="f'c")
def least_bar_area(fc: Psi, b: Inches, d: Inches, f_y: Psi) -> Real:
    """Least bars in one face of a rib."""
    return max(200, 3 * fc**0.5) * b * d / f_y


@equation("v_u = 1.6 × 1,000 V W / (b d)", PSI, ACI_318, "unverified")
def factored_shear_stress(V: Shear, W: Feet, b: Inches, d: Inches) -> Real:
    """Factored shear stress."""
    return 1.6 * 1000 * V * W / (b * d)


@equation("v_s = min(A_v min(f_y, 60,000) / (b s), 4 √f'c)", PSI, ACI_318, "unverified", fc="f'c")
def stirrup_stress(A_v: Area, f_y: Psi, b: Inches, s: Inches, fc: Psi) -> Real:
    """Shear that the stirrups of one rib carry."""
    return np.minimum(A_v * min(f_y, 60_000) / (b * s), 4 * fc**0.5)


@equation("φv_n = 0.75 (2 √f'c + v_s)", PSI, ACI_318, "unverified", fc="f'c")
def shear_strength(fc: Psi, v_s: Psi) -> Real:
    """Shear strength."""
    return 0.75 * (2 * fc**0.5 + v_s)


@equation("v_allow = v_c + 0.75 v_s d / (1.6 h)", PSI, ACI_318, "unverified")
def shear_with_stirrups(v_c: Psi, v_s: Psi, d: Inches, h: Inches) -> Real:
    """Allowable shear stress, with the stirrups of a post-tensioned rib."""
    return v_c + 0.75 * v_s * d / (1.6 * h)


@equation("nA = 29,000,000 A_s / E_c", SQUARE_INCHES, _CRACKED, "derived")
def transformed_area(A_s: Area, E_c: Psi) -> Real:
    """The bars as creeping concrete."""
    return 29e6 * A_s / E_c


@equation("x = (√((A_f + nA)² + b (A_f t + 2 nA d)) − A_f − nA) / b", INCHES, _CRACKED, "derived")
def neutral_axis(b: Inches, A_f: Area, t: Inches, nA: Area, d: Inches) -> Real:
    """Depth of the neutral axis."""
    # A_f is the slab beside the ribs, where all of its thickness is compressed.
    return (np.sqrt((A_f + nA) ** 2 + b * (A_f * t + 2 * nA * d)) - A_f - nA) / b


@equation("I_cr = b x³ / 3 + A_f (t² / 12 + (x − t / 2)²) + nA (d − x)²", INCHES_TO_FOURTH, _CRACKED, "derived")
def cracked_inertia(b: Inches, A_f: Area, t: Inches, nA: Area, d: Inches, x: Inches) -> Real:
    """Cracked moment of inertia."""
    return b * x**3 / 3 + A_f * (t**2 / 12 + (x - t / 2) ** 2) + nA * (d - x) ** 2


@equation(
    "I_e = min(I_cr / (1 − min(2 M_cr / (3 max(M, 1e-9)), 1)² (1 − I_cr / I)), I)",
    INCHES_TO_FOURTH,
    ACI_318,
    "unverified",
    inertia="I",
)
def effective_inertia(I_cr: Inertia, inertia: Inertia, M_cr: Moment, M: Moment) -> Real:
    """Effective moment of inertia."""
    uncracked = np.minimum(2 * M_cr / (3 * np.maximum(M, 1e-9)), 1) ** 2
    return np.minimum(I_cr / (1 - uncracked * (1 - I_cr / inertia)), inertia)


@equation("Δ = Δ_o I / I_e", INCHES, ACI_318, "unverified", inertia="I")
def cracked_deflection(Δ_o: Inches, inertia: Inertia, I_e: Inertia) -> Real:
    """Deflection of the cracked section."""
    return Δ_o * inertia / I_e


def check_bars(job: Job, slab: Candidate, ledger: Ledger) -> None:
    """Check the least steel of the ribs and of the slab between them, which hold whatever the soil does."""
    bars, mesh = job.slab.rib_bars or RibBars(), job.slab.slab_bars
    for name, mode in LEAST_BARS.items():
        depth = bars.find_depth(mode, slab.depth)
        least = least_bar_area.line(job.slab.concrete_strength, job.slab.rib_width, depth, bars.yield_strength)
        ledger.check(name, least, _layout_line("A_s", f"{FACES[mode].capitalize()} bars in one rib", slab.bars[mode]))
    # Listed only where it fails: the spacing is usually set right at the limit.
    if mesh and mesh.spacing and mesh.spacing > (widest := mesh.find_widest_spacing(slab.thickness)) + 1e-6:
        rule, inputs = "that gives 0.0018 of the slab's area, and at most 18 in", {"t": (slab.thickness, INCHES)}
        limit = Line("s_max", "Widest spacing allowed", widest, INCHES, rule, inputs, ACI_318, "unverified", "choice")
        ledger.check("slab_bars", _layout_line("s", "Spacing of the slab's bars", mesh.spacing, INCHES), limit)


def check_strength(
    job: Job, slab: Candidate, span: Span, mode: Mode, moment: Real, shear: Real, ledger: Ledger
) -> None:
    """Check the ribs' factored moment and shear, and that their bars yield well before the concrete crushes."""
    bars, fc = job.slab.rib_bars or RibBars(), job.slab.concrete_strength
    steel, depth = span.rib_count * slab.bars[mode], bars.find_depth(mode, slab.depth)
    width, room = (span.web_width, slab.depth) if mode == "center_lift" else (12 * span.width, slab.thickness)
    block = stress_block.line(steel, bars.yield_strength, fc, width)
    ledger.check("ductility", block, deepest_stress_block.line(depth, fc, room))
    strength = bending_strength.line(steel, bars.yield_strength, depth, block.value, span.width)
    ledger.check("bending_strength", factored_moment.line(moment), strength)
    carried = compute_stirrup_stress(job, slab.depth, span.web_width / span.rib_count, ledger)
    stress = factored_shear_stress.line(shear, span.width, span.web_width, depth)
    ledger.check("shear", stress, shear_strength.line(fc, carried))


def compute_stirrup_stress(job: Job, rib_depth: Real, rib_width: Real, ledger: Ledger) -> Real:
    """Return v_s on a rib of this width: nothing where there are no stirrups, or where they are too far apart."""
    if (stirrups := job.slab.stirrups) is None:
        return 0.0
    spacing = job.space_stirrups(rib_depth)
    counts = spacing <= job.slab.find_widest_stirrup_spacing(rib_depth) + 1e-6
    steel = (stirrups.area * counts, stirrups.yield_strength, rib_width, spacing)
    return ledger.write(stirrup_stress.line(*steel, job.slab.concrete_strength))


def compute_stirrups_gain(job: Job) -> float:
    """Return what the stirrups of a job's one slab add to the capacity of each of its shear checks, in psi."""
    slab, depth = job.slab, job.slab.rib_depth or 0
    carried = compute_stirrup_stress(job, depth, min(slab.rib_width, job.rules.widest_rib), Ledger(Working()))
    if slab.post_tensioned:
        return float(shear_with_stirrups(0, carried, slab.find_bar_depth(depth), depth))
    return float(shear_strength(0, carried))


def compute_effective_inertia(
    job: Job, slab: Candidate, span: Span, mode: Mode, moment: Real, cracking: Real, ledger: Ledger
) -> Line:
    """Return the stiffness left by cracking. The slab's own bars, and bars in compression, are left out."""
    depth, thickness = (job.slab.rib_bars or RibBars()).find_depth(mode, slab.depth), slab.thickness
    steel = ledger.write(transformed_area.line(span.rib_count * slab.bars[mode], job.slab.creep_modulus))
    width, overhang = span.web_width, 0.0
    if mode == "edge_lift":
        in_slab = neutral_axis(12 * span.width, 0, thickness, steel, depth) <= thickness
        width = np.where(in_slab, 12 * span.width, span.web_width)
        overhang = (12 * span.width - width) * thickness
    section = (width, overhang, thickness, steel, depth)
    cracked = ledger.write(cracked_inertia.line(*section, ledger.write(neutral_axis.line(*section))))
    return effective_inertia.line(cracked, span.section.inertia, cracking, moment)


def _layout_line(symbol: str, name: str, value: Real, quantity: Quantity = SQUARE_INCHES) -> Line:
    return Line(symbol, name, value, quantity, "as laid out", {}, "The layout", "derived", "lookup")
