"""Times solvers against each other, judging each by the residual that it leaves."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from newton_anderson.problems.base import Problem
from newton_anderson.solvers.vectors import Array

Work = Callable[[], object]

TOLERANCE = 1e-8

_ROUNDS = 20
_SECONDS_A_ROUND = 0.02


class Ratio(NamedTuple):
    work: str
    ours: str
    against: str
    seconds: float
    against_seconds: float
    speedup: float
    note: str


def ratio(
    work: str, ours: str, against: str, seconds: float, against_seconds: float, note: str = ""
) -> Ratio:
    """A side that failed has no time, and so there is no speed-up."""
    if math.isnan(seconds) or math.isnan(against_seconds):
        note = f"{ours if math.isnan(seconds) else against} fails"
    return Ratio(work, ours, against, seconds, against_seconds, against_seconds / seconds, note)


def side_by_side(*works: Work | None) -> list[float]:
    """The median time of each. None, a failure, gets NaN.

    They take turns, so that a machine whose speed drifts treats them alike.
    """
    times: list[list[float]] = [[] for _ in works]
    with warnings.catch_warnings(action="ignore"):
        for turn in range(1, _ROUNDS + 1):
            for work, own in zip(works, times, strict=True):
                while work and sum(own) < turn * _SECONDS_A_ROUND:
                    own.append(seconds_once(work))
    return [median(own) if own else math.nan for own in times]


def seconds_once(work: Work) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def solving(solver: Callable[..., Any], problem: Problem, **options: Any) -> Work | None:
    """The call `solver(residual, x0, **options)`, if its x has a residual below the tolerance."""
    run = partial(solver, problem.residual, problem.start(), **options)
    with warnings.catch_warnings(action="ignore"):
        try:
            x: Array = run().x
        except (ArithmeticError, ValueError):  # how SciPy's krylov and anderson diverge
            return None
        return run if np.linalg.norm(problem.residual(x)) < TOLERANCE else None
