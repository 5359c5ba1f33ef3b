"""The sparse systems of one run, each much like the last, solved with few factorisations."""

from typing import Any

import numpy as np

from newton_anderson.solvers.result import Breakdown, Status
from newton_anderson.solvers.vectors import Array, norm

# With this many entries a row in its factors, a factorisation costs as much as many solves.
_COSTLY_FILL = 30
_MOST_SWEEPS, _ACCURACY = 10, 1e-5


class SparseSequence:
    """Old factors precondition a new matrix for as long as that converges quickly."""

    def __init__(self) -> None:
        self._kept: tuple[Any, Array] | None = None

    def solve(self, matrix: Any, rhs: Array, row_units: Array) -> Array:
        """`matrix` is in CSC form. Raises `Breakdown` if it is singular."""
        solution = None if self._kept is None else _by_old_factors(matrix, rhs, *self._kept)
        if solution is None:
            self._kept = None  # free them first
            factors, units = _factorise(matrix, row_units)
            solution = factors.solve(rhs / units)
            if factors.nnz > _COSTLY_FILL * len(rhs):
                self._kept = factors, units
        return np.asarray(solution)


def _factorise(matrix: Any, row_units: Array) -> tuple[Any, Array]:
    """The factors of the matrix with its rows divided by some units, and those units."""
    from scipy.sparse.linalg import splu

    ones = np.ones(len(row_units))
    try:
        # Where the diagonal can supply the pivots, as in most PDEs, this order has half the fill.
        if (4 * abs(matrix.diagonal()) >= abs(matrix) @ ones).all():
            return splu(matrix, "MMD_AT_PLUS_A", 1e-3, options={"SymmetricMode": True}), ones
        scaled = matrix.copy()
        scaled.data /= row_units[scaled.indices]
        return splu(scaled), row_units
    except RuntimeError as error:  # how SuperLU reports a zero pivot
        raise Breakdown(Status.SINGULAR_JACOBIAN) from error


def _by_old_factors(matrix: Any, rhs: Array, factors: Any, units: Array) -> Array | None:
    """The conjugate residual method, given up as soon as it falls behind."""
    defect = factors.solve(rhs / units)
    first, solution = norm(defect), np.zeros(len(rhs))
    taken: list[tuple[Array, Array]] = []
    for sweep in range(1, _MOST_SWEEPS + 1):
        direction, image = defect, factors.solve(matrix @ defect / units)
        for old_direction, old_image in taken:
            share = image @ old_image
            direction, image = direction - share * old_direction, image - share * old_image
        taken.append((direction / norm(image), image / norm(image)))
        share = defect @ taken[-1][1]
        solution, defect = solution + share * taken[-1][0], defect - share * taken[-1][1]
        if norm(defect) <= _ACCURACY * first:
            return np.asarray(solution)
        if not norm(defect) <= 2 * first * _ACCURACY ** (sweep / _MOST_SWEEPS):
            break
    return None
