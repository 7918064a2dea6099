"""The lines of working that say what was analysed: the slab's rigidity, the soil's stiffness, and the gap or lift."""

from app.core.equations import WRAY, equation
from app.core.units import FEET, INCHES, KIP_FEET, PCI, PSI, Inches, Psi
from app.core.working import Working
from app.plate.procedures import ProcedureResult
from app.plate.request import AnalysisRequest


@equation("D = E t³ / (12 (1 − ν²)) / 12,000", KIP_FEET, WRAY("4-30"), nu="ν")
def flexural_rigidity(E: Psi, t: Inches, nu: float) -> float:
    """Flexural rigidity of the slab."""
    return E * t**3 / (12 * (1 - nu**2)) / 12_000


def note_stiffnesses(request: AnalysisRequest, thickness: float, working: Working) -> None:
    """Write down the slab's rigidity and the soil's stiffness."""
    working.apply(flexural_rigidity, request.slab.creep_modulus, thickness, request.slab.poisson_ratio)
    field, symbol, value, quantity = "subgrade_modulus", "k", request.subgrade_modulus, PCI
    name, source = "Stiffness of the soil", f"{WRAY} chapter IV"
    if request.procedure == "enhanced-pti":
        source = "ADAPT 2020 §5.5.3"
    if request.soil_model == "half_space":
        field, symbol, value, quantity = "soil_modulus", "E_s", request.soil_modulus, PSI
    if field in request.model_fields_set:
        working.given(symbol, name, value, quantity)
    else:
        working.step(symbol, name, value, quantity, equation="default", source=source, basis="printed", kind="choice")


def note_procedure(outcome: ProcedureResult, working: Working) -> None:
    """Write down the gap or the edge displacement that the Enhanced PTI procedure ended with."""
    mode, settings = outcome.assessment.mode, outcome.assessment.model.request.enhanced_pti
    if outcome.edge_displacement is not None:
        given = settings.edge_displacement
        field, symbol, value, quantity = "edge_displacement", "Δ", outcome.edge_displacement, INCHES
        rule, source = "the least of Δ_o, d and the Δ that opens the widest gap allowed", "ADAPT 2020 §4.3.1"
    elif outcome.gap is not None:
        given = settings.gap
        field, symbol, value, quantity = "gap", "a", outcome.gap / 12, FEET
        rule, source = "e_m, reduced until the edge's drop or every check is within its limit", "ADAPT 2020 §4.2"
    else:
        return
    name, path = f"{field.capitalize()}, {mode}".replace("_", " "), f"{mode}.{field}"
    if given is None:
        working.step(
            symbol, name, value, quantity, equation=rule, source=source, basis="printed", kind="search", field=path
        )
    else:
        working.given(symbol, name, value, quantity, path)
