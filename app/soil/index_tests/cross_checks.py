"""What the limits alone say of a soil: its USCS group, and empirical swell estimates. Neither feeds the design."""

import math
from typing import Annotated

from app.core.equations import WRAY, equation
from app.core.models import Model
from app.core.plasticity_chart import a_line, u_line
from app.core.units import PERCENT
from app.core.working import Working
from app.soil import warnings
from app.soil.index_tests.lab_values import LabValues


def fine_grained_group(liquid_limit: float, plasticity_index: float) -> str:
    """Return the Unified group of an inorganic soil with at least half passing the No. 200 sieve."""
    is_clay = plasticity_index >= a_line(liquid_limit)
    if liquid_limit >= 50:
        return "CH" if is_clay else "MH"
    if not is_clay or plasticity_index < 4:
        return "ML"
    return "CL" if plasticity_index > 7 else "CL-ML"


@equation("S = 3.6e-5 (PI / (C − 5))^2.44 C^3.44", PERCENT, WRAY("4-2, corrected"))
def swell_from_activity(PI: float, C: float) -> float:
    """Empirical swell from activity.

    C is the percent clay. Wray misprints 3.6e-4.
    """
    return 3.6e-5 * math.pow(PI / (C - 5), 2.44) * math.pow(C, 3.44)


@equation("S = 2.16e-3 PI^2.44", PERCENT, WRAY("4-3"))
def swell_from_plasticity(PI: float) -> float:
    """Empirical swell from plasticity index."""
    return 2.16e-3 * math.pow(PI, 2.44)


@equation("S = 41.13e-5 SI^2.67", PERCENT, WRAY("4-4"))
def swell_from_shrinkage(SI: float) -> float:
    """Empirical swell from shrinkage index."""
    return 41.13e-5 * math.pow(SI, 2.67)


class SwellEstimates(Model):
    """Correlations from laboratory swell tests: a check on the order of magnitude, not a field value."""

    from_activity: Annotated[float | None, PERCENT("Seed, Woodward and Lundgren; needs 10 % clay or more.")]
    from_plasticity_index: Annotated[float, PERCENT("Seed, Woodward and Lundgren.")]
    from_shrinkage_index: Annotated[float | None, PERCENT("Ranganathan and Satyanarayana; needs the shrinkage limit.")]


def uscs_group(values: LabValues, working: Working) -> str | None:
    """Return the Unified group of a fine-grained soil, or None for a coarse or untested one."""
    if not (values.limits or values.is_non_plastic):
        return None
    ll, pi = values.liquid or 0, values.plasticity or 0
    if pi > max(u_line(ll), 0):
        working.warn(warnings.ABOVE_U_LINE)
    if (values.percent_passing_200 or 0) < 50:
        return None
    return working.step(
        "USCS",
        "Unified soil group, if inorganic",
        fine_grained_group(ll, pi),
        equation="plasticity chart; A-line PI = 0.73 (LL − 20)",
        inputs={"LL": ll, "PI": pi},
        source="ASTM D2487",
        basis="unverified",
        kind="lookup",
        field="uscs_group",
    )


def swell_estimates(values: LabValues, working: Working) -> SwellEstimates | None:
    """Estimate a plastic soil's swell by each correlation that its tests allow."""
    if values.is_non_plastic or not values.limits:
        return None
    pi, clay = values.limits[1], values.percent_finer_2um
    by_activity = by_shrinkage = None
    # The activity PI / (C − 5) runs away as the clay content nears 5 %.
    if clay is not None and clay >= 10:
        by_activity = working.apply(swell_from_activity, pi, clay, field="swell_estimates.from_activity")
    by_plasticity = working.apply(swell_from_plasticity, pi, field="swell_estimates.from_plasticity_index")
    if values.shrinkage_limit is not None:
        index = max(sum(values.limits) - values.shrinkage_limit, 0)
        by_shrinkage = working.apply(swell_from_shrinkage, index, field="swell_estimates.from_shrinkage_index")
    return SwellEstimates(
        from_activity=by_activity, from_plasticity_index=by_plasticity, from_shrinkage_index=by_shrinkage
    )
