"""A ribbed slab that has cracked must still carry half of its service moment. Depths are from the compressed face."""

from app.core.equations import equation
from app.core.models import Mode
from app.core.units import INCHES, KIP_FEET_PER_FOOT, POUNDS, Feet, Inches, Pounds, Psi
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Area, Moment
from app.slab.editions import RECALLED
from app.slab.job import Job
from app.slab.shape.section import Real
from app.slab.shape.span import Span


@equation("M_half = 0.5 M", KIP_FEET_PER_FOOT, RECALLED, "unverified")
def cracked_demand(M: Moment) -> Real:
    """Moment on the cracked section."""
    return 0.5 * M


@equation("T_b = n A_s f_y / 2", POUNDS, RECALLED, "unverified")
def bar_force(n: float, A_s: Area, f_y: Psi) -> Real:
    """Force of the bars on the stretched side."""
    return n * A_s * f_y / 2


@equation("a = (P_e + T_b) / (0.85 f'c b)", INCHES, "The rectangular stress block", "derived", fc="f'c")
def block_depth(P_e: Pounds, T_b: Pounds, fc: Psi, b: Inches) -> Real:
    """Depth of the compressed concrete."""
    return (P_e + T_b) / (0.85 * fc * b)


@equation("M_n = (P_e (d_p − a / 2) + T_b (d_b − a / 2)) / (12,000 W)", KIP_FEET_PER_FOOT, RECALLED, "unverified")
def cracked_capacity(P_e: Pounds, d_p: Inches, T_b: Pounds, d_b: Inches, a: Inches, W: Feet) -> Real:
    """Moment that the cracked section carries."""
    return (P_e * (d_p - a / 2) + T_b * (d_b - a / 2)) / (12_000 * W)


def check_cracked_section(job: Job, span: Span, mode: Mode, moment: Real, ledger: Ledger) -> None:
    """Check half of the moment on the cracked section. Center lift compresses the ribs, and edge lift the top."""
    hogs, depth, force = mode == "center_lift", span.section.depth, span.prestress.effective_force
    below_top = span.section.centroid - span.prestress.eccentricity
    width, to_tendons = (span.web_width, depth - below_top) if hogs else (12 * span.width, below_top)
    pull, to_bars = 0.0, 0.0
    if bars := job.slab.rib_bars:
        area, cover = (bars.top_area, bars.top_depth) if hogs else (bars.bottom_area, bars.bottom_height)
        pull, to_bars = ledger.write(bar_force.line(span.rib_count, area, bars.yield_strength)), depth - cover
    block = ledger.write(block_depth.line(force, pull, job.slab.concrete_strength, width))
    capacity = cracked_capacity.line(force, to_tendons, pull, to_bars, block, span.width)
    ledger.check("cracked_section", cracked_demand.line(moment), capacity)
