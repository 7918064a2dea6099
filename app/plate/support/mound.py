"""The unloaded soil's surface near an edge: how far it has dropped, in inches, at each distance in."""

import numpy as np

from app.core.errors import InputError
from app.core.models import Mode, in_mode
from app.core.units import FEET, INCHES
from app.core.working import Working
from app.plate import warnings
from app.plate.request import OnMound
from app.plate.support.contact import Profile
from app.soil.lift import Lift, MoundPoint


def power_law_profile(lift: Lift, exponent: float) -> Profile:
    """Wray Eq. 4-5, level beyond e_m as Walsh has it."""
    if lift.e_m == 0:
        return np.zeros_like
    return lambda distance: lift.y_m * (1 - distance / (12 * lift.e_m)).clip(0) ** exponent


def shape_mound(request: OnMound, mode: Mode, working: Working) -> Profile:
    """Return one mode's surface, from the soil's profile or the power law, and write down which."""
    lift, points = request.soil.lift(mode), in_mode(request.soil.mounds, mode)
    shape = request.mound_shape or ("profile" if points else "power")
    name = f"Unloaded soil surface in {mode.replace('_', ' ')}"
    if shape == "profile" and points:
        movement = _interpolate_profile(points, lift, mode, working)
        if request.soil.edition is None:
            working.given("y", name, "profile")
        else:
            words, source = "the ground moves as the soil calculation's profile does", "the soil answer"
            working.step("y", name, "profile", equation=words, source=source, basis="derived", kind="choice")
    elif shape == "profile" or lift is None:
        if shape == "profile":
            raise InputError(
                f"soil.mounds.{mode}",
                "A mound shaped by a profile needs this mode's profile. Give it, or use the power law.",
            )
        raise InputError(f"soil.{mode}", "The power law needs e_m and y_m. Give them, or use the ground's profile.")
    else:
        exponent = request.center_lift_exponent if mode == "center_lift" else request.edge_lift_exponent
        movement = power_law_profile(lift, exponent)
        working.step(
            "y",
            name,
            "power law",
            equation="the ground moves y_m (1 − x / e_m)^m at x in from the nearest edge",
            inputs={"y_m": (lift.y_m, INCHES), "e_m": (lift.e_m, FEET), "m": exponent},
            source="Wray 1978 Eq. 4-5",
            basis="printed",
            kind="choice",
        )
    sign = 1 if mode == "center_lift" else -1
    return lambda distance: sign * movement(distance)


def _interpolate_profile(points: list[MoundPoint], lift: Lift | None, mode: Mode, working: Working) -> Profile:
    distances, movements = np.array([[point.distance, point.movement] for point in points]).T
    if distances[0] > 0 or (np.diff(distances) < 0).any():
        raise InputError(f"soil.mounds.{mode}", "Distances must start at 0, the edge, and rise inward.")
    rise = movements[0] - movements[-1]
    if lift and abs(rise - lift.y_m) > 0.05 * lift.y_m + 0.005:
        working.warn(
            warnings.MOUND_DIFFERS,
            severity="critical" if rise < lift.y_m else "caution",
            fields=["mound_shape", f"soil.mounds.{mode}"],
            mode=mode.replace("_", " "),
            rise=(rise, INCHES),
            y_m=(lift.y_m, INCHES),
        )
    return lambda distance: np.interp(distance / 12, distances, movements)
