"""SciPy's arguments, turned into the settings of a search or refused by name."""

from collections.abc import Mapping
from math import inf
from typing import Any

import numpy as np

from newton_anderson.rootfinding.patterns import SparsePattern
from newton_anderson.solvers.box import Box
from newton_anderson.solvers.checks import check_count, real_array
from newton_anderson.solvers.linear.sparse import is_sparse
from newton_anderson.solvers.vectors import Array

_LIMITS = ("maxiter", "maxfev")
# The search goes on until rounding stops it, which meets any tolerance of these kinds.
_ALWAYS_MET = ("xtol", "ftol")
_INSTEAD = {
    "band": "give jac_sparsity",
    "col_deriv": "have jac return the transpose",
    "diag": "leave it out, since root finds the scales itself",
    "disp": "print from a callback",
    "eps": "leave it out, since root finds the steps of its differences itself",
    "factor": "leave it out, or give bounds to keep the steps short",
    "fatol": "give tol",
}


def check_method(method: Any) -> None:
    """SciPy's default asks for no more than a root, so it gets the same search."""
    if not (method is None or (isinstance(method, str) and method.lower() == "hybr")):
        raise ValueError(
            f"method {method!r} is not supported: leave it out, and root chooses its own. To run "
            "one named method, call newton_anderson.solve or scipy.optimize.root"
        )


def limits_from(options: Any) -> tuple[float, float]:
    """The most iterations and evaluations. As in SciPy, 0 and None set no limit of their own."""
    options = {} if options is None else options
    if not isinstance(options, Mapping):
        raise TypeError(f"options must be a dict or None, not {options!r:.60}")
    limits = dict.fromkeys(_LIMITS, inf)
    for key, value in options.items():
        name = f"options[{key!r}]"
        if key in _INSTEAD and (value is None or (np.ndim(value) == 0 and not value)):
            continue
        if key in _LIMITS and value is not None:
            whole = int(value) if isinstance(value, float) and value.is_integer() else value
            check_count(name, whole)
            limits[key] = whole or inf
        elif key in _ALWAYS_MET and value is not None:
            if real_array(name, value).ndim or not value >= 0:
                raise ValueError(f"{name} must be a number, 0 or more, not {value!r:.60}")
        elif key not in _LIMITS + _ALWAYS_MET:
            instead = _INSTEAD.get(key, f"the options are {', '.join(_LIMITS + _ALWAYS_MET)}")
            raise ValueError(f"{name} is not supported: {instead}")
    return limits["maxiter"], limits["maxfev"]


def box_from(bounds: Any, x0: Array) -> Box:
    if bounds is None:
        return Box()
    pair = (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else bounds
    form = "bounds must be (lower, upper), each a number or one for each unknown"
    if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
        raise ValueError(f"{form}, not {bounds!r:.60}")
    if any(side is None or None in np.ravel(side).tolist() for side in pair):
        raise ValueError(f"{form}: use -inf or inf, not None, where there is no bound")
    lower, upper = (real_array("bounds", side).ravel() for side in pair)
    if {lower.size, upper.size} - {1, len(x0)}:
        raise ValueError(f"{form}, but has {lower.size} and {upper.size} for {len(x0)} unknowns")
    lower, upper = np.broadcast_to(lower, x0.shape), np.broadcast_to(upper, x0.shape)
    if not (lower < upper).all():
        j = np.argmin(lower < upper)
        raise ValueError(f"{form}, with lower < upper, but x[{j}] has {lower[j]} and {upper[j]}")
    if (outside := (x0 < lower) | (x0 > upper)).any():
        j = np.argmax(outside)
        raise ValueError(
            f"x0 must lie within bounds, but x0[{j}] = {x0[j]} is outside [{lower[j]}, {upper[j]}]"
        )
    return Box((lower, upper)) if np.isfinite([lower, upper]).any() else Box()


def pattern_from(sparsity: Any, n: int) -> SparsePattern:
    from scipy.sparse import csc_array

    if not is_sparse(sparsity):
        sparsity = np.asarray(sparsity)
        sparsity = sparsity if sparsity.dtype == bool else real_array("jac_sparsity", sparsity)
    if sparsity.shape != (n, n):
        raise ValueError(
            f"jac_sparsity must have shape {(n, n)} for {n} unknowns, not {sparsity.shape}"
        )
    pattern = csc_array(sparsity, copy=True) != 0
    for axis, kind in enumerate(("column", "row")):
        if not (counts := pattern.sum(axis=axis)).all():
            raise ValueError(f"jac_sparsity has no entry in {kind} {np.argmin(counts)}")
    return SparsePattern(pattern)


def as_numbers(value: Any) -> Any:
    """A flat array. Whatever else `float` takes, such as SymPy's numbers, is converted."""
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return np.asarray(value).ravel()
    try:
        array = np.asarray(value)
        if array.dtype.hasobject:
            return [float(entry) for entry in array.flat]
    except (TypeError, ValueError):
        return value  # the usual check of fun's value names the fault
    return array.ravel()
