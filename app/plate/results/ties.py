"""Choosing among places that are alike, such as a symmetric slab's twins, so that the solver's noise does not."""

import numpy as np
from numpy.typing import ArrayLike

# The solver's noise, as a share of the greatest value.
_NOISE = 1e-6
# Where every value is nothing but noise: in a ratio or a deflection, and in a slope.
TRACE, TRACE_OF_SLOPE = 1e-9, 1e-12
# A slab that hangs from its raised edges bends almost alike under any wall. The first case, the full wall, then stays.
_CLEARLY_MILDER = 0.999


def find_least_alike(greatest: float, trace: float = TRACE) -> float:
    """Return the least value that ties with the greatest."""
    return greatest - max(_NOISE * abs(greatest), trace)


def find_greatest(values: ArrayLike, trace: float = TRACE) -> int:
    """Return the index of the first value that ties with the greatest."""
    own = np.asarray(values, dtype=float)
    greatest = own.max()
    return int(np.where(own >= find_least_alike(greatest, trace), greatest, own).argmax())


def find_worst_case(ratios: list[list[float]]) -> int:
    """Return the case with the highest ratio. Prestress is alike under any load, so a tie goes to the next highest."""
    ranked = [sorted(own, reverse=True) for own in ratios]
    least = find_least_alike(max(own[0] for own in ranked))
    tied = [case for case, own in enumerate(ranked) if not own[0] < least]
    for rank in zip(*ranked, strict=False):
        least = _CLEARLY_MILDER * max(rank[case] for case in tied)
        tied = [case for case in tied if not rank[case] < least]
    return tied[0]
