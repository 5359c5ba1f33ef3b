"""B1 to B8: the paper's selection from the test set of Moré, Garbow and Hillstrom."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from newton_anderson.core.linear.banded import Banded
from newton_anderson.core.linear.low_rank import DiagonalPlusLowRank
from newton_anderson.core.vectors import Array
from newton_anderson.problems.base import Problem
from newton_anderson.problems.elementary import arctan2, exp, hypot

_ROOT_5, _ROOT_10 = math.sqrt(5), math.sqrt(10)


@dataclass(frozen=True)
class PowellBadlyScaled(Problem):
    """B1."""

    vectorised = True

    def start(self) -> Array:
        return np.array([0.0, 1.0])

    def residual(self, x: Array) -> Any:
        x1, x2 = x
        return [1e4 * x1 * x2 - 1, exp(-x1) + exp(-x2) - 1.0001]

    def jacobian(self, x: Array) -> Any:
        x1, x2 = x
        return [[1e4 * x2, 1e4 * x1], [-exp(-x1), -exp(-x2)]]


@dataclass(frozen=True)
class HelicalValley(Problem):
    """B2, with the paper's four-quadrant angle."""

    vectorised = True

    def start(self) -> Array:
        return np.array([-1.0, 0.0, 0.0])

    def residual(self, x: Array) -> Any:
        x1, x2, x3 = x
        return [10 * (x3 - 10 * self._turns(x1, x2)), 10 * (hypot(x1, x2) - 1), x3]

    def jacobian(self, x: Array) -> Any:
        x1, x2, _ = x
        radius = hypot(x1, x2)
        pitch = 100 / (math.tau * radius**2)
        return [
            [pitch * x2, -pitch * x1, 10.0],
            [10 * x1 / radius, 10 * x2 / radius, 0.0],
            [0.0, 0.0, 1.0],
        ]

    def roots(self) -> dict[str, Array]:
        return {"x*": np.array([1.0, 0.0, 0.0])}

    def _turns(self, x1: Any, x2: Any) -> Any:
        return arctan2(x2, x1) / math.tau


@dataclass(frozen=True)
class PowellSingular(Problem):
    """B3. The Jacobian has rank 2 at the root."""

    vectorised = True

    def start(self) -> Array:
        return np.array([3.0, -1.0, 0.0, 1.0])

    def residual(self, x: Array) -> Any:
        x1, x2, x3, x4 = x
        return [x1 + 10 * x2, _ROOT_5 * (x3 - x4), (x2 - 2 * x3) ** 2, _ROOT_10 * (x1 - x4) ** 2]

    def jacobian(self, x: Array) -> Any:
        x1, x2, x3, x4 = x
        a, b = 2 * (x2 - 2 * x3), 2 * _ROOT_10 * (x1 - x4)
        return [
            [1.0, 10.0, 0.0, 0.0],
            [0.0, 0.0, _ROOT_5, -_ROOT_5],
            [0.0, a, -2 * a, 0.0],
            [b, 0.0, 0.0, -b],
        ]

    def roots(self) -> dict[str, Array]:
        return {"x*": np.zeros(4)}


@dataclass(frozen=True)
class Watson(Problem):
    """B4: fit a polynomial p to p' - p² = 1 at 29 points, with p(0) = 0. Square at n = 31."""

    def start(self) -> Array:
        return np.zeros(31)

    def residual(self, x: Array) -> Any:
        values, slopes = watson_basis(len(x), type(x[0]))
        return np.append(slopes @ x - (values @ x) ** 2 - 1, [x[0], x[1] - x[0] ** 2 - 1])

    def jacobian(self, x: Array) -> Any:
        values, slopes = watson_basis(len(x), type(x[0]))
        last_rows = np.zeros((2, len(x)), dtype=x.dtype)
        last_rows[:, :2] = [[1, 0], [-2 * x[0], 1]]
        return np.vstack([slopes - 2 * (values @ x)[:, None] * values, last_rows])


@cache
def watson_basis(n: int, number: Any) -> tuple[Array, Array]:
    """The powers t^j and their derivatives at t = i/29.

    They are built in the run's own number type: at this conditioning their last digits matter.
    """
    t = np.array([number(i) / 29 for i in range(1, 30)])[:, None]
    j = np.arange(n)
    return t**j, j * t ** (j - 1)


@dataclass(frozen=True)
class Trigonometric(Problem):
    """B5."""

    n: int = 100

    def start(self) -> Array:
        return np.full(self.n, 1 / self.n)

    def residual(self, x: Array) -> Any:
        i, cos = np.arange(1, self.n + 1), np.cos(x)
        return self.n - cos.sum() + i * (1 - cos) - np.sin(x)

    def jacobian(self, x: Array) -> Any:
        i, sin = np.arange(1, self.n + 1), np.sin(x)
        return DiagonalPlusLowRank(i * sin - np.cos(x), left=np.ones(self.n), right=sin)


@dataclass(frozen=True)
class BrownAlmostLinear(Problem):
    """B6."""

    n: int = 5

    def start(self) -> Array:
        return np.full(self.n, 0.5)

    def residual(self, x: Array) -> Any:
        f = x + x.sum() - (self.n + 1)
        f[-1] = x.prod() - 1
        return f

    def jacobian(self, x: Array) -> Any:
        matrix = _identity_plus_ones(self.n).astype(x.dtype)
        # The products of all the other components, without dividing by one that may be 0.
        matrix[-1, 0] = 1
        matrix[-1, 1:] = x[:-1].cumprod()
        matrix[-1, :-1] *= x[:0:-1].cumprod()[::-1]
        return matrix

    def roots(self) -> dict[str, Array]:
        return {"x*": np.ones(self.n)}


@cache
def _identity_plus_ones(n: int) -> Array:
    return np.identity(n, dtype=int) + 1


@dataclass(frozen=True)
class BroydenTridiagonal(Problem):
    """B7."""

    n: int = 1000

    def start(self) -> Array:
        return np.full(self.n, -1.0)

    def residual(self, x: Array) -> Any:
        f = (3 - 2 * x) * x
        f[1:] -= x[:-1]
        f[:-1] -= 2 * x[1:]
        return f + 1

    def jacobian(self, x: Array) -> Any:
        bands = np.empty((3, self.n))
        bands[0], bands[1], bands[2] = -2, 3 - 4 * x, -1
        return Banded(bands, lower=1, upper=1)


@dataclass(frozen=True)
class BroydenBanded(Problem):
    """B8: each equation couples an unknown to the five before it and the one after."""

    n: int = 1000

    def start(self) -> Array:
        return np.full(self.n, -1.0)

    def residual(self, x: Array) -> Any:
        coupling = x * (1 + x)
        f = x * (2 + 5 * x**2) + 1
        f[:-1] -= coupling[1:]
        for offset in range(1, 6):
            f[offset:] -= coupling[:-offset]
        return f

    def jacobian(self, x: Array) -> Any:
        bands = np.empty((7, self.n))
        bands[:] = -(1 + 2 * x)
        bands[1] = self._diagonal(x)
        return Banded(bands, lower=5, upper=1)

    def _diagonal(self, x: Array) -> Array:
        return 2 + 15 * x**2
