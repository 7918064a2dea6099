"""Shear on the ribs. A draped tendon's anchor pushes the edge down: with center lift's shear, against edge lift's."""

import numpy as np

from app.core.equations import ACI, WRAY, equation
from app.core.models import Mode
from app.core.units import KIPS_PER_FOOT, PSI, Feet, Inches, Pounds
from app.slab.checks.ledger import Ledger
from app.slab.checks.reinforced import compute_stirrup_stress, shear_with_stirrups
from app.slab.dimensions import Area, Shear
from app.slab.editions import EDITIONS
from app.slab.job import Job
from app.slab.shape.section import Real
from app.slab.shape.span import Span

_DRAPE = f"{WRAY} Fig. 72; ADAPT 2020 §5.5.5.2.3"


@equation("v = 1,000 V W / nbh", PSI, ACI("9-31 and 9-32"))
def shear_stress(V: Shear, W: Feet, nbh: Area) -> Real:
    """Shear stress."""
    return 1000 * V * W / nbh


@equation("V_p = N_r P_1 f / (1,000 W √(f² + (6 a)²)), for a fall f in a length a", KIPS_PER_FOOT, f"{WRAY} Fig. 72")
def tendon_shear(N_r: float, P_1: Pounds, f: Inches, a: Feet, W: Feet) -> Real:
    """Shear of the draped tendons."""
    return N_r * P_1 * f / (1000 * W * np.sqrt(f**2 + (6 * a) ** 2))


@equation("V_net = V + V_p", KIPS_PER_FOOT, _DRAPE, "derived")
def added_shear(V: Shear, V_p: Shear) -> Real:
    """Shear with the draped tendons."""
    return V + V_p


@equation("V_net = max(V − V_p, V_p, V (1 − a / β))", KIPS_PER_FOOT, _DRAPE, "derived")
def relieved_shear(V: Shear, V_p: Shear, a: Feet, β: Feet) -> Real:
    """Shear with the draped tendons."""
    # The soil's shear dies away over the distance β and the tendons' over the drape; either may act alone.
    return np.maximum(np.maximum(V - V_p, V_p), V * (1 - a / β))


@equation("V_net = max(V, V_p), since tendons that run on are level at its side", KIPS_PER_FOOT, _DRAPE, "derived")
def unrelieved_shear(V: Shear, V_p: Shear) -> Real:
    """Shear with the draped tendons."""
    return np.maximum(V, V_p)


def check_shear(job: Job, span: Span, mode: Mode, shear: Real, ledger: Ledger) -> None:
    """Check a prestressed span's shear, with its draped tendons and its stirrups."""
    tendons = job.slab.rib_tendons
    if tendons and tendons.profile == "draped":
        count, fall, drape = span.prestress.in_ribs, span.prestress.fall, span.prestress.drape
        push = ledger.write(tendon_shear.line(count, job.slab.strand.force, fall, drape, span.width))
        if mode == "center_lift":
            shear = ledger.write(added_shear.line(shear, push))
        elif len(job.plan.rectangles) > 1:
            shear = ledger.write(unrelieved_shear.line(shear, push))
        else:
            shear = ledger.write(relieved_shear.line(shear, push, drape, span.beta))
    rules = EDITIONS[job.request.rules.allowable_shear or job.request.edition]
    allowed = rules.shear(job.slab.concrete_strength, span.prestress.design_force / span.section.area)
    if job.slab.stirrups:
        depth = span.section.depth
        carried = compute_stirrup_stress(job, depth, span.web_width / span.rib_count, ledger)
        allowed = shear_with_stirrups.line(ledger.write(allowed), carried, job.slab.find_bar_depth(depth), depth)
    ledger.check("shear", shear_stress.line(shear, span.width, span.section.shear_area), allowed)
