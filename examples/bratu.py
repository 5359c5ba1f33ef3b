"""Bratu's problem at its fold: u'' + λ exp(u) = 0 on (0, 1), with u = 0 at both ends.

Below the fold there are two solutions, and above it none. At the fold they merge, so the Jacobian
is singular at the root and Newton's method slows to a linear rate. `n` comes from the config.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar
from scipy.sparse import diags_array, sparray

Vector = NDArray[np.float64]


def start(n: int) -> Vector:
    return np.zeros(n)


def residual(u: Vector, n: int) -> Vector:
    return (n + 1) ** 2 * np.diff(u, 2, prepend=0, append=0) + fold(n) * np.exp(u)


def jacobian(u: Vector, n: int) -> sparray:
    beside = np.full(n - 1, (n + 1.0) ** 2)
    diagonal = fold(n) * np.exp(u) - 2 * (n + 1) ** 2
    return diags_array([beside, diagonal, beside], offsets=[-1, 0, 1], format="csc")


@cache
def fold(n: int) -> float:
    """The largest λ at which the equations on n points have a solution. It tends to 3.5138."""

    def lambda_for(peak: float) -> float:
        # With v = u - max u and peak = λ exp(max u), march from the middle out to the boundary.
        s = peak / (n + 1) ** 2
        v, slope = 0.0, s / 2 if n % 2 else 0.0
        for _ in range((n + 1) // 2):
            slope -= s * np.exp(v)
            v += slope
        return float(peak * np.exp(v))

    best = minimize_scalar(lambda peak: -lambda_for(peak), bracket=(1, 10, 50), tol=1e-10)
    return lambda_for(best.x)
