"""The paper's problems on mpmath numbers, with constants and roots exact to the working precision.

B3, D1 and the planar system serve as they are. B3's √5 and √10 are float64 numbers, but they scale
whole equations, which changes no Newton step.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from newton_anderson.audit.high_precision import numbers_with
from newton_anderson.problems import benchmarks, degenerate
from newton_anderson.problems.base import Problem
from newton_anderson.solvers.driver import Stopping, iterate
from newton_anderson.solvers.linear.base import Structured
from newton_anderson.solvers.methods.newton import Newton
from newton_anderson.solvers.system import Function, System
from newton_anderson.solvers.vectors import Array, dot


@cache
def start_and_root(problem: Problem, start: tuple[float, ...], digits: int) -> tuple[Array, Array]:
    # Read as decimals, so that 0.1 is a tenth.
    x0 = np.array([numbers_with(digits).mpf(str(component)) for component in start])
    return x0, precise_root(problem, x0)


def precise_root(problem: Problem, x0: Array) -> Array:
    """The root that the runs from x0 are measured against, in x0's precision."""
    if isinstance(problem, Chandrasekhar):
        return _regular_root(problem.pinned_residual, problem.pinned_jacobian, x0)
    if isinstance(problem, MixedPowers):
        return _solve_second_differences(-problem.bases(x0 * 0))
    if known := problem.roots():  # whole numbers, in every problem here
        return np.array([x0[0].context.mpf(c) for c in next(iter(known.values())).tolist()])
    return _regular_root(problem.residual, problem.jacobian, x0)


def _regular_root(residual: Function, jacobian: Function, x0: Array) -> Array:
    stopping = Stopping(tol=1000 * x0[0].context.eps, maxiter=30)
    result = iterate(System(residual, jacobian, x0), x0, Newton(), stopping)
    if not result.success:
        raise ArithmeticError(f"Newton's method found no root to measure against: {result.message}")
    return result.x


class HelicalValley(benchmarks.HelicalValley):
    """B2, with π in full."""

    def residual(self, x: Array) -> Any:
        (x1, x2, x3), mp = x, x[0].context
        return [10 * x3 - 50 * mp.atan2(x2, x1) / mp.pi, 10 * (mp.hypot(x1, x2) - 1), x3]

    def jacobian(self, x: Array) -> Any:
        (x1, x2, _), mp = x, x[0].context
        pitch = 50 / (mp.pi * (x1**2 + x2**2))
        return [[pitch * x2, -pitch * x1, 10], *super().jacobian(x)[1:]]


class BroydenTridiagonal(benchmarks.BroydenTridiagonal):
    """B7, with a dense Jacobian."""

    def jacobian(self, x: Array) -> Any:
        return np.diag(3 - 4 * x) - np.eye(self.n, k=-1) - 2 * np.eye(self.n, k=1)


class BroydenBanded(benchmarks.BroydenBanded):
    """B8, with a dense Jacobian."""

    def jacobian(self, x: Array) -> Any:
        matrix = np.tril(np.triu(np.tile(-1 - 2 * x, (self.n, 1)), -5), 1)
        np.fill_diagonal(matrix, 2 + 15 * x**2)
        return matrix


@dataclass(frozen=True)
class Chandrasekhar(Problem):
    """D2 at ω = 1, with the kernel in full.

    Summing its equations gives (mean(h) - 2)² = 0. With mean(h) = 2 in place of the last one, the
    same root is regular, and so can be found to every digit.
    """

    n: int

    def start(self) -> Array:
        return np.ones(self.n)

    def residual(self, h: Array) -> Any:
        return h - 1 / self._bracket(h)

    def jacobian(self, h: Array) -> Any:
        matrix = _kernel(self.n, h[0].context) * (-1 / self._bracket(h) ** 2)[:, None]
        matrix[np.diag_indices(self.n)] += 1
        return matrix

    def pinned_residual(self, h: Array) -> Array:
        return np.append(self.residual(h)[:-1], h.sum() - 2 * self.n)

    def pinned_jacobian(self, h: Array) -> Array:
        return np.vstack([self.jacobian(h)[:-1], np.ones(self.n)])

    def _bracket(self, h: Array) -> Array:
        return np.array([1 - dot(row, h) for row in _kernel(self.n, h[0].context)])


@cache
def _kernel(n: int, mp: Any) -> Array:
    indices = range(1, n + 1)
    return np.array([[mp.mpf(2 * i - 1) / (4 * n * (i + j - 1)) for j in indices] for i in indices])


class MixedPowers(degenerate.MixedPowers):
    """D3, in O(n) operations a step: its runs are the longest of the study."""

    _B = np.array([-11, -7, -5, -3, -2, 2, 3, 5, 7, 11], dtype=object)
    _POWERS = np.array([2, 4, 4, 2, 2, 8, 8, 2, 12, 12], dtype=object)

    def bases(self, x: Array) -> Array:
        """Ax - b."""
        bases: Array = x + x - self._B
        bases[1:] -= x[:-1]
        bases[:-1] -= x[1:]
        return bases

    def residual(self, x: Array) -> Any:
        return self.bases(x) ** self._POWERS

    def jacobian(self, x: Array) -> Any:
        return _ScaledSecondDifferences(self.bases(x) ** (self._POWERS - 1) * self._POWERS)


class _ScaledSecondDifferences(Structured):
    """diag(scale) A for D3's A. A row that vanishes does so with its equation, and 0/0 is 0."""

    def __init__(self, scale: Array) -> None:
        self._scale, self.shape = scale, (len(scale), len(scale))

    def toarray(self) -> Array:
        n = len(self._scale)
        dense: Array = self._scale[:, None] * (2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1))
        return dense

    def _solve(self, rhs: Array) -> Array:
        unscaled = [r / s if s else r for r, s in zip(rhs, self._scale, strict=True)]
        return _solve_second_differences(np.array(unscaled))


def _solve_second_differences(rhs: Array) -> Array:
    """Summing twice solves every row from x₁ = 0; a multiple of (1, 2, …) then makes xₙ₊₁ = 0."""
    sums = np.cumsum(np.cumsum(rhs))
    x: Array = np.arange(1, len(rhs) + 1, dtype=object) * (sums[-1] / (len(rhs) + 1))
    x[1:] -= sums[:-1]
    return x


@dataclass(frozen=True)
class DoubleRoots(Problem):
    """A root at 0 with a null space of any dimension d, in the d + 1 unknowns x₀, …, x_d.

    f₀ = x₀ + x₁²/2, and f_i = x_i² + x_{i+1}³/(i + 2) for i = 1, …, d, where x_{d+1} is x₀.
    Newton halves every null component, so there is one rate whatever d is.
    """

    nullity: int

    def start(self) -> Array:
        return np.full(self.nullity + 1, 0.1)

    def residual(self, x: Array) -> Any:
        return [x[i] ** p + x[j] ** (p + 1) / (i + 2) for i, j, p in self._terms()]

    def jacobian(self, x: Array) -> Any:
        matrix = np.full((len(x), len(x)), x[0] * 0)
        for i, j, p in self._terms():
            matrix[i, i], matrix[i, j] = x[i] ** (p - 1) * p, x[j] ** p * (p + 1) / (i + 2)
        return matrix

    def roots(self) -> dict[str, Array]:
        return {"x*": np.zeros(self.nullity + 1)}

    def _terms(self) -> list[tuple[int, int, int]]:
        """Each equation's own unknown, the one that it is coupled to, and its leading power."""
        n = self.nullity + 1
        return [(i, (i + 1) % n, 2 if i else 1) for i in range(n)]
