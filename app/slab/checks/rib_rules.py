"""The limits that an edition sets on the ribs and on its own use."""

import math

import numpy as np

from app.core.equations import Line
from app.core.units import FEET, INCHES, PSI
from app.slab.checks.ledger import Ledger
from app.slab.editions import RECALLED, SECOND_HAND
from app.slab.job import Job
from app.slab.shape.outline import SAME
from app.slab.shape.ribs_and_tendons import Candidate


def check_rib_rules(job: Job, slab: Candidate, ledger: Ledger) -> None:
    """Record the edition's limits on the ribs, and check the widest bay."""
    rules = job.rules
    lines = [
        Line(symbol, name, value, quantity, "the edition's rule", {}, source, "unverified", "lookup")
        for symbol, name, value, quantity, source in (
            ("S_max", "Widest bay allowed", rules.widest_bay, FEET, RECALLED),
            ("S_min", "Least rib spacing put into the equations", rules.least_spacing, FEET, RECALLED),
            ("b_max", "Widest rib that counts in the section", rules.widest_rib, INCHES, SECOND_HAND),
            ("y_max", "Greatest y_m within the method", rules.greatest_y_m, INCHES, RECALLED),
            ("E_s", "Soil modulus in β", rules.stiffest_soil, PSI, SECOND_HAND),
        )
    ]
    for line in lines:
        if 0 < line.value < math.inf:
            ledger.write(line)
    for way, ribs in slab.ribs.items():
        too_wide = ribs.widest_bay > rules.widest_bay + SAME
        # Listed only where it fails: ribs are often set out right at the limit, which says nothing of their strength.
        if job.slab.ribbed and np.count_nonzero(too_wide):
            widest = np.where(too_wide, ribs.widest_bay, 0)
            found = Line("S", "Widest bay", widest, FEET, "as laid out", {}, "The layout", "derived", "lookup")
            ledger.at(direction=way).check("rib_spacing", found, lines[0])
