"""Elementary functions of floats, arrays or mpmath numbers, each in its argument's precision."""

from collections.abc import Callable

import numpy as np

from newton_anderson.solvers.vectors import Scalar


def _in_any_precision(on_floats: np.ufunc, mpmath_name: str) -> Callable[..., Scalar]:
    def function(x: Scalar, *more: Scalar) -> Scalar:
        if hasattr(x, "context"):
            return getattr(x.context, mpmath_name)(x, *more)
        return on_floats(x, *more)

    return function


exp = _in_any_precision(np.exp, "exp")
hypot = _in_any_precision(np.hypot, "hypot")
arctan2 = _in_any_precision(np.arctan2, "atan2")
