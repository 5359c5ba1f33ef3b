"""Times a solver, judging it by the residual that it leaves."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np

from newton_anderson.core.vectors import Array
from newton_anderson.problems.base import Problem

TOLERANCE = 1e-8

_SECONDS_TO_SPEND = 0.3


def best_seconds(work: Callable[[], object]) -> float:
    """The quickest of as many runs as fit the allowance: noise only ever adds time."""
    times: list[float] = []
    while sum(times) < _SECONDS_TO_SPEND:
        times.append(seconds_once(work))
    return min(times)


def seconds_once(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def seconds_to_solve(solver: Callable[..., Any], problem: Problem, **options: Any) -> float:
    """NaN unless `solver(residual, x0, **options).x` has a residual below the tolerance."""
    run = partial(solver, problem.residual, problem.start(), **options)
    with warnings.catch_warnings(action="ignore"):
        try:
            x: Array = run().x
        except (ArithmeticError, ValueError):  # how SciPy's krylov and anderson diverge
            return math.nan
        return best_seconds(run) if np.linalg.norm(problem.residual(x)) < TOLERANCE else math.nan
