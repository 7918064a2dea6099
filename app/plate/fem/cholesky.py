"""Cholesky factorisations by LAPACK. Each overwrites its matrix, which may be most of an analysis's memory."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


class BandedCholesky:
    """Factorises in place, in its own precision, a positive-definite A given as `band[j, i - j] = A[i, j]`, i ≥ j."""

    def __init__(self, band: NDArray[np.floating[Any]]) -> None:
        from scipy.linalg import get_lapack_funcs

        # Unlike `cho_solve_banded`, these never copy the factor to match the right side's precision.
        factorise, self._solve = get_lapack_funcs(("pbtrf", "pbtrs"), (band,))
        self._factor, failed_row = factorise(band.T, lower=True, overwrite_ab=True)
        if failed_row:
            raise np.linalg.LinAlgError(f"The matrix is not positive definite at row {failed_row}.")

    def solve(self, right_side: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return x of A x = b, in double precision."""
        solution, _ = self._solve(self._factor, right_side.astype(self._factor.dtype), lower=True, overwrite_b=True)
        return np.asarray(solution, dtype=np.float64)
