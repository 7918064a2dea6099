"""The tables of ACI 360R-06 that a floor's design reads."""

import numpy as np

# Table 4.1, by rated capacity in lb: the heaviest axle load in lb, and the closest wheels in inches.
TRUCKS = {
    2000: (7200, 24),
    3000: (9400, 26),
    4000: (11_600, 30),
    5000: (13_800, 30),
    6000: (15_500, 30),
    7000: (18_100, 34),
    8000: (20_400, 34),
    10_000: (23_800, 37),
    12_000: (27_500, 38),
    15_000: (35_300, 34),
    20_000: (43_700, 36),
}
# Table 5.2, by the thickest slab in inches: the thickness of a 4.5 in diamond plate, and its spacing.
DIAMOND_PLATES = {6: (0.25, 18), 8: (0.375, 18), 11: (0.75, 20)}

# Table 4.3: the repetitions at each stress ratio. From 0.55 up their logarithm is a straight line.
ENDLESS_RATIO = 0.45
_FATIGUE = {
    ENDLESS_RATIO: 62_790_761,
    0.46: 14_335_236,
    0.47: 5_202_474,
    0.48: 2_402_754,
    0.49: 1_286_914,
    0.50: 762_043,
    0.51: 485_184,
    0.52: 326_334,
    0.53: 229_127,
    0.54: 166_533,
    0.55: 124_523,
    0.70: 1917,
    1.00: 0.456,  # where that line ends
}
_RATIOS, _LOG_REPETITIONS = np.array(list(_FATIGUE)), np.log(list(_FATIGUE.values()))


def stress_ratio_for(repetitions: float) -> float:
    """Return the share of the modulus of rupture that concrete bears this many times."""
    return float(np.interp(-np.log(repetitions), -_LOG_REPETITIONS, _RATIOS))


def repetitions_at(stress_ratio: float) -> int | None:
    """Return how many loadings concrete bears at this stress ratio; None where there is no limit."""
    if stress_ratio < ENDLESS_RATIO:
        return None
    return 0 if stress_ratio >= 1 else round(float(np.exp(np.interp(stress_ratio, _RATIOS, _LOG_REPETITIONS))))
