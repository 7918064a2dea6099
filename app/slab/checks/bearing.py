"""The pressure on the soil. A ribbed slab bears on its ribs alone."""

from app.core.equations import ACI, equation, given
from app.core.units import POUNDS, PSF, Feet, Inches, Plf, Pounds, Psf
from app.slab.checks.ledger import Ledger
from app.slab.dimensions import Pcf, PlanArea
from app.slab.job import Job
from app.slab.shape.ribs_and_tendons import Candidate, concrete_volume
from app.slab.shape.section import Real


@equation("T = weight + P × perimeter + (live + dead) × area", POUNDS, f"{ACI} A4.1.2 B")
def total_load(weight: Pounds, P: Plf, perimeter: Feet, live: Psf, dead: Psf, area: PlanArea) -> Real:
    """Total load."""
    return weight + P * perimeter + (live + dead) * area


@equation("q = T / A_bearing", PSF, f"{ACI} A4.1.2 B")
def bearing_pressure(T: Pounds, A_bearing: PlanArea) -> Real:
    """Bearing pressure."""
    return T / A_bearing


@equation("q_edge = 12 P / b + γ h / 12", PSF, "Statics, for an edge rib that carries its wall alone", "derived")
def edge_bearing_pressure(P: Plf, b: Inches, γ: Pcf, h: Inches) -> float:
    """Pressure under an edge rib."""
    return 12 * P / b + γ * h / 12


def check_bearing(job: Job, slab: Candidate, ledger: Ledger) -> tuple[Real, Real]:
    """Check the mean pressure on the soil. Return the total load and that pressure."""
    plan, loads, allowed = job.plan, job.request.loads, job.request.allowable_bearing
    weight = job.slab.unit_weight * concrete_volume(plan, slab)
    total = total_load.line(weight, loads.perimeter, plan.perimeter, loads.live, loads.dead, plan.area)
    area = slab.footprint.area if job.slab.ribbed else plan.area
    pressure = bearing_pressure.line(ledger.write(total, "total_load"), area)
    ledger.write(pressure, "bearing_pressure")
    if allowed:
        ledger.check("bearing", pressure, given("q_allow", "Allowable bearing", allowed, PSF))
    return total.value, pressure.value
