"""Where SOILSUK leaves the printed values that it was calibrated on."""

from app.core.models import Mode
from app.core.units import FEET, INCHES_PER_MONTH, PF
from app.core.working import Working
from app.soil import warnings
from app.soil.index_tests.minerals import Array
from app.soil.soilsuk import suction_flow as soilsuk
from app.soil.soilsuk.suction_flow import Flow

DEEPEST = 7.0
WIDEST = 8.0
FASTEST = 0.75
WETTEST_PF = 3.1
# No printed value checks center lift that is both wider and drier than this.
STEEP_E_M, STEEP_PF = 5.5, 3.5
_CONSTANTS = (Flow().k0, Flow().a, Flow().n, Flow().step)


def warn_of_limits(
    mode: Mode, flow: Flow, depth: float, suction_pf: float, velocity: float, e_m: float, working: Working
) -> None:
    """Warn of each input that lies outside the calibration."""
    if suction_pf > soilsuk.DRIEST_TABULATED_PF:
        working.warn(warnings.SUCTION_HELD if flow.calibrated else warnings.SUCTION_EXTRAPOLATED)
    _warn_of_flow(flow, working)
    is_steep = mode == "center_lift" and e_m > STEEP_E_M and suction_pf >= STEEP_PF
    beyond = (
        (depth > DEEPEST, warnings.DEEPER_THAN_CALIBRATED, "active_depth", DEEPEST, FEET),
        (velocity > FASTEST, warnings.FASTER_THAN_CALIBRATED, "velocity", FASTEST, INCHES_PER_MONTH),
        (e_m > WIDEST, warnings.WIDER_THAN_CALIBRATED, f"{mode}.e_m", WIDEST, FEET),
        (is_steep, warnings.STEEPER_THAN_CALIBRATED, f"{mode}.e_m", STEEP_E_M, FEET),
        (suction_pf < WETTEST_PF, warnings.WETTER_THAN_CALIBRATED, "suction_pf", WETTEST_PF, PF),
    )
    for is_beyond, kind, field, limit, quantity in beyond:
        if is_beyond:
            working.warn(kind, fields=[field], limit=(limit, quantity, 3))


def _warn_of_flow(flow: Flow, working: Working) -> None:
    if not flow.calibrated:
        working.warn(warnings.FLOW_AS_WRITTEN)
    elif (flow.k0, flow.a, flow.n, flow.step) != _CONSTANTS:
        working.warn(warnings.FLOW_CHANGED)


def warn_of_bounds(h: Array, working: Working) -> None:
    """Warn where the suction under the edge reaches one of its bounds."""
    if h.max() >= soilsuk.DRIEST or h.min() <= soilsuk.WETTEST:
        working.warn(warnings.SUCTION_BOUND_REACHED)
