"""What to doubt in a sample's classification."""

from app.core.notices import WarningKind
from app.core.working import Working
from app.soil import warnings
from app.soil.charts.curves import MineralRegions
from app.soil.editions import SoilRules
from app.soil.envelope.equations import index_from_cole
from app.soil.index_tests import estimates
from app.soil.index_tests.estimates import MOST_FITTED_PI, Estimate
from app.soil.index_tests.lab_values import LabValues
from app.soil.index_tests.minerals import Mineral
from app.soil.index_tests.sample import SoilSample
from app.soil.index_tests.screening import IBC_PI

TABULATED_CLAY = (30, 70)
# A soil with less than this share of fines is coarse-grained (ASTM D2487).
FINE_GRAINED = 50
# A sample is near a boundary that lies within 10 % of itself from the sample's Ac or CEAc.
_NEARBY = (1 / 1.1, 1 / 0.9)
_FAR_BELOW = 4

_ESTIMATED: dict[Estimate, WarningKind] = {
    "percent_passing_200": warnings.FINES_ESTIMATED,
    "fine_clay_percent": warnings.CLAY_ESTIMATED,
    "cole": warnings.COLE_ESTIMATED,
    "mineral": warnings.MINERAL_ASSUMED,
}


def warn_of_sample(sample: SoilSample, rules: SoilRules, from_clay: bool) -> None:
    """Warn of what was estimated for a sample, and of a grading that does not suit the method."""
    working, fines, pi = sample.working, sample.values.percent_passing_200, sample.values.plasticity
    for name in sample.estimated:
        working.warn(_ESTIMATED[name])
    if sample.estimated and (pi or 0) > MOST_FITTED_PI:
        working.warn(warnings.ESTIMATE_EXTRAPOLATED)
    if fines is None or not pi:
        return
    if fines <= 1:
        working.warn(warnings.FINES_AS_FRACTION)
    elif from_clay and fines < FINE_GRAINED:
        working.warn(warnings.COARSE_SOIL_AS_FINES if rules.clay_of_fines else warnings.COARSE_SOIL_BY_CLAY)


def warn_if_implausibly_low(values: LabValues, gamma: float, working: Working) -> None:
    """Warn of a measured γ far below what PI suggests. A 0 that stands for "not tested" must not still a clay."""
    pi = values.plasticity or 0
    expected = index_from_cole(estimates.cole(pi, values.percent_passing_200 or estimates.fines(pi)))
    if pi >= IBC_PI and gamma < expected / _FAR_BELOW:
        working.warn(warnings.MEASURED_MOVEMENT_LOW, fields=list(values.measures))


def warn_of_clay(clay: float, working: Working) -> None:
    """Warn of a clay content outside the published tables."""
    if not TABULATED_CLAY[0] <= clay <= TABULATED_CLAY[1]:
        working.warn(warnings.CLAY_OUTSIDE_TABLES)


def warn_of_neighbours(mineral: Mineral, ac: float, ceac: float, chart: MineralRegions, working: Working) -> None:
    """Warn where a sample plots within 10 % of another mineral."""
    neighbours = {chart.mineral_at(ac * across, ceac * up) for across in _NEARBY for up in _NEARBY} - {mineral}
    if neighbours:
        working.warn(
            warnings.NEAR_MINERAL_BOUNDARY,
            severity="note" if mineral == "montmorillonite" else "caution",
            mineral=mineral,
            neighbours=sorted(neighbours),
        )
