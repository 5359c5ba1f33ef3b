"""Schnabel and Frank's way to make any problem singular at a root."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from newton_anderson.problems.base import Problem, dense
from newton_anderson.solvers.vectors import EPSILON, Array


@dataclass(frozen=True, eq=False)
class MadeSingular(Problem):
    """g(x) = f(x) - f'(x*) A (AᵀA)⁻¹ Aᵀ (x - x*), whose Jacobian at x* sends A's columns to 0.

    They are (1, 1, ..., 1) and, for a rank loss of 2, (1, -1, 1, ...).
    """

    regular: Problem
    root: Array
    rank_loss: int

    @cached_property
    def _removed(self) -> Array:
        """The projection averages all components, or the odd ones and the even ones apart.

        No BLAS is used: where a row cancels whole, as in Chebyquad, its rounding decides the runs.
        """
        part = dense(self.regular.jacobian(self.root))
        for first in range(self.rank_loss):
            columns = part[:, first :: self.rank_loss]
            columns[:] = columns.mean(axis=1, keepdims=True)
        return part

    def start(self) -> Array:
        return self.regular.start()

    def residual(self, x: Array) -> Any:
        return dense(self.regular.residual(x)) - self._removed @ (x - self.root)

    def jacobian(self, x: Array) -> Any:
        return dense(self.regular.jacobian(x)) - self._removed

    def roots(self) -> dict[str, Array]:
        return {"x*": self.root}

    def cancelled_constant(self) -> float:
        """x* is computed, so its own error counts: ε times this is about what it does to g."""
        jacobian, f = (
            dense(self.regular.jacobian(self.root)),
            dense(self.regular.residual(self.root)),
        )
        error = 4 * abs(np.linalg.solve(jacobian, f)) + EPSILON * abs(self.root)
        return float(max(abs(self._removed) @ error)) / EPSILON
