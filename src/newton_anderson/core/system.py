"""The caller's functions, as a method sees them at one point: checked, counted and insulated."""

from collections.abc import Callable
from math import isfinite
from typing import Any

import numpy as np

from newton_anderson.core.checks import real_array
from newton_anderson.core.differences import forward_differences, step_noise
from newton_anderson.core.linear.base import Structured
from newton_anderson.core.linear.dense import solve_dense
from newton_anderson.core.linear.sparse import is_sparse, solve_sparse
from newton_anderson.core.result import Breakdown, Status
from newton_anderson.core.vectors import FLOAT64, Array, norm

Function = Callable[[Array], Any]


class System:
    """Arrays are copied on the way in and out, since a function may keep, change or reuse them."""

    def __init__(self, fun: Function, jac: Function | None, x0: Array) -> None:
        self._fun, self._jac = fun, jac
        self._n = len(x0)
        self._high_precision = x0.dtype != FLOAT64
        self.noise = step_noise(x0, by_differences=jac is None)
        self.nfev = self.njev = self.nsolve = 0

    def residual(self, x: Array) -> Array:
        if not isfinite(norm(x)):
            raise Breakdown(Status.NON_FINITE)
        self.nfev += 1
        f = real_array("fun's value", self._fun(x.copy()), keep_high_precision=self._high_precision)
        if f.shape == x.shape:
            return f
        if f.size != self._n or f.squeeze().ndim > 1:
            raise ValueError(
                f"fun must return one value for each of the {self._n} unknowns, "
                f"but returned {f.size} (shape {f.shape})"
            )
        return f.ravel()

    def newton_step(self, x: Array, f: Array) -> Array:
        size = norm(f)
        if not isfinite(size):
            raise Breakdown(Status.NON_FINITE)
        if not size:  # an exact root needs no step, however singular its Jacobian
            return f
        self.njev += 1
        jacobian = self._jac(x.copy()) if self._jac else forward_differences(self.residual, x, f)
        step = self._solve(jacobian, -f)
        self.nsolve += 1
        return step

    def _solve(self, jacobian: Any, rhs: Array) -> Array:
        if not isinstance(jacobian, np.ndarray | list):
            if isinstance(jacobian, Structured):
                self._check_shape(jacobian.shape)
                return jacobian._solve(rhs)
            if is_sparse(jacobian):
                self._check_shape(jacobian.shape)
                return solve_sparse(jacobian, rhs)
        dense = real_array("jac's value", jacobian, keep_high_precision=self._high_precision)
        if dense.size == self._n == 1:
            dense = dense.reshape(1, 1)
        self._check_shape(dense.shape)
        return solve_dense(dense, rhs)

    def _check_shape(self, shape: tuple[int, ...]) -> None:
        if shape != (self._n, self._n):
            raise ValueError(
                f"jac must return shape {(self._n, self._n)} for {self._n} unknowns, "
                f"but returned shape {shape}"
            )
