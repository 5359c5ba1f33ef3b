"""The caller's functions during a search: within the bounds, and within the budget."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Any

import numpy as np

from newton_anderson.rootfinding.jacobians import Differences
from newton_anderson.rootfinding.patterns import FullPattern, SparsePattern
from newton_anderson.solvers.box import Box
from newton_anderson.solvers.driver import Callback
from newton_anderson.solvers.linear.jacobian import Jacobian
from newton_anderson.solvers.system import System
from newton_anderson.solvers.vectors import Array

# How the `math` module, and arithmetic on Python floats, say what NumPy says with NaN and inf.
_OUT_OF_DOMAIN = (
    "math domain error",
    "math range error",
    "expected a positive input",
    "expected a nonnegative input",
    "expected a number in range",
    "(34, ",
    "float division by zero",
    "division by zero",
)


class OutOfBudget(Exception):
    """Ends the search. Its argument names the option."""


@dataclass(frozen=True)
class Settings:
    box: Box
    pattern: FullPattern | SparsePattern | None  # None where the caller gives the Jacobian
    tol: float = 0.0
    maxiter: float = inf
    maxfev: float = inf
    callback: Callback | None = None


class Equations:
    def __init__(self, system: System, settings: Settings, x0: Array) -> None:
        self.system, self.settings, self.box = system, settings, settings.box
        self.differences: Differences | None = None
        self.jacobian: Jacobian | None = None  # the latest
        self.dead_ends: list[tuple[Array, Array]] = []  # where earlier runs stopped
        self._latest: tuple[Array, Array] | None = None
        self.origin = x0, self.evaluate(x0)

    def start_afresh(self) -> None:
        self.jacobian = None
        if self.settings.pattern is not None:
            self.differences = Differences(self.evaluate, self.settings.pattern, self.box)

    def evaluate(self, x: Array) -> Array:
        """f(x), with NaN where it is not defined."""
        if self._latest is not None and (x == self._latest[0]).all():
            return self._latest[1]
        if self.system.nfev >= self.settings.maxfev:
            raise OutOfBudget("maxfev")
        f: Any = None
        try:
            if np.isfinite(x).all():
                f = self.system.evaluate(x)
        except (ValueError, ArithmeticError) as error:
            if not str(error).startswith(_OUT_OF_DOMAIN):
                raise
        self._latest = x, np.full(len(x), np.nan) if f is None else f
        return self._latest[1]

    def probe(self, x: Array) -> Array:
        """The same, at a point that only a check needs: there f is also free to refuse."""
        try:
            return self.evaluate(x)
        except (ValueError, ArithmeticError):
            return np.full(len(x), np.nan)

    def linearise(self, x: Array, f: Array) -> Jacobian:
        if self.differences is None:
            self.jacobian = self.system.linearise(x, f)
        else:
            self.system.njev += 1
            self.jacobian = Jacobian(self.differences.jacobian(x, f), self.system.sparse_solver)
        return self.jacobian


@cache
def _unit_directions() -> Array:
    random = np.random.default_rng(0)
    signs: Array = random.choice([-1, 1], (8, 1009))
    return signs * random.uniform(0.3, 1, signs.shape)


def directions(n: int) -> Iterator[Array]:
    """Fixed directions, in no special relation to any equation."""
    return (np.resize(direction, n) for direction in _unit_directions())
