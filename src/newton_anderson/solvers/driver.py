"""The loop that runs every method from one start, in float64 or on mpmath numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isfinite

import numpy as np

from newton_anderson.solvers.methods.base import Method
from newton_anderson.solvers.result import Breakdown, Result, Status
from newton_anderson.solvers.system import System
from newton_anderson.solvers.vectors import Array, Scalar, norm

Callback = Callable[[Array, Array], object]


@dataclass(frozen=True)
class Stopping:
    """Stop when ‖f(x)‖ < tol or, where a root is given, when ‖x - root‖ < tol."""

    tol: float
    maxiter: int
    root: Array | None = None  # or several, one in each row

    @property
    def roots(self) -> Array:
        return np.atleast_2d(() if self.root is None else self.root)

    def distance(self, x: Array) -> Scalar:
        return min(norm(x - root) for root in self.roots)


@np.errstate(all="ignore")  # overflow is reported as a status
def iterate(
    system: System, x: Array, method: Method, stopping: Stopping, callback: Callback | None = None
) -> Result:
    tol, maxiter, root = stopping.tol, stopping.maxiter, stopping.root
    f = system.evaluate(x)
    residual_norm = norm(f)
    residual_norms, step_norms = [residual_norm], []
    iterates = method.iterates(system, x, f)
    try:
        if not isfinite(residual_norm):
            raise Breakdown(Status.NON_FINITE)
        while not (residual_norm if root is None else stopping.distance(x)) < tol:
            if len(residual_norms) > maxiter:
                raise Breakdown(Status.MAX_ITERATIONS)
            x, f, residual_norm, w = next(iterates)  # a breakdown leaves the last sound iterate
            residual_norms.append(residual_norm)
            step_norms.append(norm(w))
            if callback is not None:
                callback(x.copy(), f.copy())
        status = Status.CONVERGED
    except Breakdown as breakdown:
        status = breakdown.status
    return Result(
        x=x,
        fun=f,
        status=status,
        nit=len(step_norms),
        nfev=system.nfev,
        njev=system.njev,
        nsolve=system.nsolve,
        residual_norms=np.array(residual_norms, dtype=float),
        step_norms=np.array(step_norms, dtype=float),
    )
