"""SciPy's sparse matrices. Imports wait for the first use, to keep start-up short."""

import sys
from typing import Any

from newton_anderson.solvers.checks import real_array
from newton_anderson.solvers.linear.base import require_finite
from newton_anderson.solvers.result import Breakdown, Status
from newton_anderson.solvers.vectors import Array


def is_sparse(matrix: Any) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(matrix))


def solve_sparse(matrix: Any, rhs: Array) -> Array:
    from scipy.sparse.linalg import splu

    columns = matrix.tocsc(copy=True)
    columns.data = real_array("the Jacobian", columns.data)
    require_finite(columns.data)
    try:
        solution: Array = splu(columns).solve(rhs)
    except RuntimeError as error:  # how SuperLU reports a zero pivot
        raise Breakdown(Status.SINGULAR_JACOBIAN) from error
    return solution
