"""The public `root`: checks a call, runs the search, and reports as SciPy does."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from newton_anderson.rootfinding import arguments
from newton_anderson.rootfinding.equations import Equations, Settings
from newton_anderson.rootfinding.outcome import WITHIN_TOL, Ending
from newton_anderson.rootfinding.patterns import FullPattern, SparsePattern
from newton_anderson.rootfinding.search import Search
from newton_anderson.solvers.checks import check_positive, finite_vector, real_array
from newton_anderson.solvers.driver import Callback
from newton_anderson.solvers.solve import bind_functions, check_callback
from newton_anderson.solvers.system import System
from newton_anderson.solvers.vectors import norm

_LARGEST_DENSE = 10_000  # the differences hold several arrays of 0.8 GB


def root(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    method: str | None = "hybr",
    jac: Callable[..., Any] | bool | None = None,
    tol: float | None = None,
    callback: Callback | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    bounds: Any = None,
    jac_sparsity: Any = None,
) -> Any:
    """Find a root of n real equations in n real unknowns. Call it as `scipy.optimize.root`.

    It runs `GuardedNewtonAnderson`, in units that it finds from the problem. If that stalls, it
    tries the same in your units, then Newton's method, then a few other starts.

    Args:
        fun: `fun(x, *args)`, giving n residuals. x is flat, whatever the shape of x0.
        x0: The start.
        args: Further arguments for `fun` and `jac`.
        method: Leave it out. SciPy's default, "hybr", is taken to mean the same search.
        jac: As for `solve`. Left out, the Jacobian comes from finite differences.
        tol: Left out, the search goes on until rounding or noise in f stops it. Given, a point
            where ‖f‖₂ < tol and x has settled counts as a root too.
        callback: `callback(x, f)`, called after each iteration.
        options: `maxiter` and `maxfev` limit the whole search. `xtol` and `ftol` change nothing,
            since the answer is as accurate as it can be.
        bounds: `(lower, upper)` or a `scipy.optimize.Bounds`. f is never called outside them.
        jac_sparsity: A matrix that is nonzero wherever the Jacobian may be, in place of `jac`.

    Returns:
        An `OptimizeResult` with `x`, `fun`, `success`, `status`, `message`, `nit`, `nfev`, `njev`
        and `method`, which names what found x. After a failure, x has the least ‖f‖ that was met.

    Raises:
        TypeError, ValueError: The call is wrong; the message names the argument.

    >>> result = root(lambda x: np.exp(x / 1e-12) - 2, 1e-11)
    >>> result.success, result.method, f"{result.x[0]:.6e}"
    (True, 'guarded', '6.931472e-13')
    >>> root(lambda x: x**2 + 1e-10, 1).success
    False
    """
    from scipy.optimize import OptimizeResult

    arguments.check_method(method)
    check_callback(callback)
    if tol is not None and tol != 0:
        check_positive("tol", tol)
    x = finite_vector("x0", real_array("x0", x0).ravel())
    jac = bool(jac) if isinstance(jac, int | np.bool_ | np.integer) else jac
    residual, jacobian = bind_functions(fun, jac, args)
    pattern = pattern_for(len(x), jac_sparsity, by_differences=jacobian is None)
    box, limits = arguments.box_from(bounds, x), arguments.limits_from(options)

    system = System(lambda x: arguments.as_numbers(residual(x)), jacobian, x)
    with np.errstate(all="ignore"):
        search = Search(Equations(system, Settings(box, pattern, tol or 0, *limits, callback), x))
        found = search.result()
    success = found.ending is Ending.ROOT
    return OptimizeResult(
        x=found.x,
        fun=found.f,
        success=success,
        status=int(found.ending),
        message=WITHIN_TOL if success and norm(found.f) < (tol or 0) else found.message,
        method=found.method,
        nit=search.iterations,
        nfev=system.nfev,
        njev=system.njev,
    )


def pattern_for(
    n: int, sparsity: Any, *, by_differences: bool
) -> FullPattern | SparsePattern | None:
    if not by_differences:
        if sparsity is not None:
            raise ValueError("jac_sparsity is for finite differences: give it or jac, not both")
        return None
    if sparsity is not None:
        return arguments.pattern_from(sparsity, n)
    if n > _LARGEST_DENSE:
        raise ValueError(
            f"jac or jac_sparsity is needed for {n:,} unknowns: "
            f"the limit for dense finite differences is {_LARGEST_DENSE:,}"
        )
    return FullPattern(n)
