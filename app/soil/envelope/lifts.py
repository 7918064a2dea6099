"""y_m, e_m and the mound by the suction envelope."""

from collections.abc import Sequence

from app.core.models import Mode
from app.core.units import FEET, INCHES, PF
from app.core.working import Working
from app.soil import warnings
from app.soil.envelope import equations
from app.soil.envelope.equations import DIFFUSIVITY, RECALLED, SEEN
from app.soil.envelope.strain import MODE_RULES, stress_change_factors
from app.soil.layering import Stratum
from app.soil.lift import Surface
from app.soil.seasonal.diffusion import DEFAULT_DIFFUSIVITY

# The range over which the fits of e_m are trusted.
LEAST_DIFFUSIVITY, MOST_DIFFUSIVITY = 0.001, 0.007
_MOUND_SHARES = [segment / 12 for segment in range(13)]


def sum_strain(mode: Mode, change: float, strata: Sequence[Stratum], working: Working, field: str | None) -> float:
    """Return y_m: the strain summed over depth, for a change of suction at the surface."""
    rules, (factors, reach) = MODE_RULES[mode], stress_change_factors(mode, change, strata)
    if not working.explain:
        return float(sum(rules.index(each.gamma) * factor for each, factor in zip(strata, factors, strict=True)))
    z_0, words, y_m, terms = working.apply(equations.free_depth, rules.K_0), mode.replace("_", " "), 0.0, {}
    for number, (stratum, factor) in enumerate(zip(strata, factors, strict=True), 1):
        if factor and stratum.gamma:
            gamma = working.apply(rules.index, stratum.gamma, name=f"Layer {number}: {rules.index.name}")
            working.step(
                "SCF",
                f"Layer {number}: Stress change factor, {words}",
                factor,
                INCHES,
                equation="∫ f max(0, Δ exp(−z √(π / αT)) − log₁₀(max(1, z / z₀))) dz over the layer; T is a year",
                inputs={
                    "f": rules.f,
                    "Δ": (change, PF),
                    "α": (stratum.alpha, DIFFUSIVITY),
                    "z₀": (z_0, FEET),
                    "down to": (min(stratum.bottom, reach), FEET),
                },
                source=f"{RECALLED}; Mitchell's decay with depth",
                basis="unverified",
                kind="numerical",
            )
            terms[f"layer {number}"] = (gamma * factor, INCHES)
            y_m += gamma * factor
    return working.step(
        "y_m",
        f"Differential movement, {words}",
        y_m,
        INCHES,
        equation=f"the sum of each layer's {rules.index.symbol} × SCF",
        inputs=terms,
        source=RECALLED,
        basis="unverified",
        kind="numerical",
        field=field,
    )


def find_soil_e_m(mode: Mode, strata: Sequence[Stratum], working: Working) -> float:
    """Return e_m from the soil's diffusivity. The climate's chart may give more."""
    top, weighted, weights, fabric = 0.0, 0.0, 0.0, {}
    for number, stratum in enumerate(strata, 1):
        if weight := _weight_above(stratum.bottom) - _weight_above(top):
            weighted += weight * stratum.fabric_factor * _diffusivity(mode, number, stratum, working)
            weights += weight
            fabric[f"fabric factor of layer {number}"] = stratum.fabric_factor
        top = stratum.bottom
    mean = weighted / weights
    if mean > MOST_DIFFUSIVITY:
        working.warn(warnings.DIFFUSIVITY_HELD, limit=MOST_DIFFUSIVITY)
    alpha = working.step(
        "α",
        f"Mean diffusivity, {mode.replace('_', ' ')}",
        min(max(mean, LEAST_DIFFUSIVITY), MOST_DIFFUSIVITY),
        DIFFUSIVITY,
        equation="α × fabric factor, weighted 3, 2 and 1 over the top three 3 ft, and held within 0.001 to 0.007",
        inputs={"weighted mean": (mean, DIFFUSIVITY), **fabric},
        source=f"{SEEN}; the fabric factor of 1.2 for a fat clay is recalled, and the bounds are ours",
        basis="unverified",
        kind="numerical",
    )
    return working.apply(MODE_RULES[mode].distance, alpha)


def _weight_above(depth: float) -> float:
    return min(depth, 3) + min(depth, 6) + min(depth, 9)


def _diffusivity(mode: Mode, number: int, stratum: Stratum, working: Working) -> float:
    name = f"Layer {number}: Diffusivity"
    if stratum.diffusivity:
        return working.given("α", name, stratum.diffusivity, DIFFUSIVITY)
    if stratum.plasticity is None:
        # A non-plastic soil has no limits to give.
        if stratum.gamma:
            fields = [f"layers.{number - 1}.diffusivity"]
            working.warn(warnings.DIFFUSIVITY_WITHOUT_LIMITS, fields=fields, diffusivity=DEFAULT_DIFFUSIVITY)
        return DEFAULT_DIFFUSIVITY
    slope = working.apply(equations.suction_slope, *stratum.plasticity, name=f"Layer {number}: Slope of suction")
    return working.apply(equations.diffusivity, slope, MODE_RULES[mode].index(stratum.gamma), name=name)


def power_law(mode: Mode, e_m: float, y_m: float) -> Surface:
    """Return a mound by Wray's Eq. 4-5, since the envelope gives no shape."""
    exponent = MODE_RULES[mode].exponent
    return [(e_m * share, y_m * (1 - share) ** exponent) for share in _MOUND_SHARES]
