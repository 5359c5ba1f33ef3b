"""The order of convergence of a run, followed at two precisions far past the usual tolerance.

A run's digits are -log₁₀ of its errors, and an iteration's gain is the digits that it adds. Linear
convergence has a steady gain, and superlinear convergence a growing one. The first third of a run
is set aside, and the mean gains of the other two are compared. The first case that applies decides:

exact        One iteration goes from under a tenth of the working digits to over nine tenths.
undecided    Otherwise the digits pass three quarters of the working digits: precision ran out.
fails        The run breaks down, or its last two thirds do not halve the error.
superlinear  The run reaches the target, and its mean gain grows by half or more.
linear       The mean gain changes by a factor under 1.5, and by no more than 5% or than two
             standard errors of the gains' own scatter.
undecided    Anything else, and any run of under six iterations.
"""

import math
from collections.abc import Callable, Sequence
from enum import StrEnum
from itertools import pairwise
from statistics import fmean, variance
from typing import NamedTuple

import numpy as np

from newton_anderson.experiments.methods import method_from
from newton_anderson.problems.base import Problem
from newton_anderson.solvers.driver import Stopping, iterate
from newton_anderson.solvers.result import Status
from newton_anderson.solvers.system import System
from newton_anderson.solvers.vectors import Array, dot

TARGET_DIGITS = 80
GROWTH = 1.5
STEADY = 0.05
_FEWEST_ITERATIONS = 6
PRECISIONS = (250, 300)
_AGREEMENT = 1e-9  # in digits, at every iterate


class Convergence(StrEnum):
    EXACT = "exact"
    SUPERLINEAR = "superlinear"
    LINEAR = "linear"
    UNDECIDED = "undecided"
    FAILS = "fails"


# Reaching the root in finitely many steps is superlinear convergence too.
FASTER_THAN_LINEAR = (Convergence.EXACT, Convergence.SUPERLINEAR)


class OrderRow(NamedTuple):
    problem: str
    n: int
    method: str
    convergence: str
    rate: float  # of a linear run: the error's mean factor an iteration
    order: float  # of a superlinear run: the mean factor on its count of correct digits
    nullity: int  # of the Jacobian at the root, so 0 on a regular problem
    iterations: int
    log10_error: float  # of the last iterate; -inf where that is exact
    digits: int
    check_digits: int
    agree: bool


class ErrorRow(NamedTuple):
    problem: str
    n: int
    method: str
    k: int
    log10_error: float


class Behaviour(NamedTuple):
    convergence: Convergence
    rate: float = math.nan
    order: float = math.nan


def classify(digits: Sequence[float], precision: int, broke_down: bool = False) -> Behaviour:
    """`digits` holds one value for each iterate, from the start on."""
    if len(digits) > 1 and digits[-2] < 0.1 * precision and digits[-1] > 0.9 * precision:
        return Behaviour(Convergence.EXACT)
    if max(digits) > 0.75 * precision:
        return Behaviour(Convergence.UNDECIDED)
    if broke_down:
        return Behaviour(Convergence.FAILS)
    gains = [after - before for before, after in pairwise(digits)]
    if len(gains) < _FEWEST_ITERATIONS:
        return Behaviour(Convergence.UNDECIDED)

    third = len(gains) // 3
    middle, last = gains[-2 * third : -third], gains[-third:]
    earlier, later = fmean(middle), fmean(last)
    if (earlier + later) * third < math.log10(2):
        return Behaviour(Convergence.FAILS)
    if digits[-1] >= TARGET_DIGITS and later >= GROWTH * earlier > 0 and digits[-1 - third] > 0:
        order = (digits[-1] / digits[-1 - third]) ** (1 / third)
        return Behaviour(Convergence.SUPERLINEAR, order=order)
    scatter = math.sqrt((variance(middle) + variance(last)) / third)
    steady = abs(later - earlier) <= max(STEADY * later, 2 * scatter)
    if steady and earlier / GROWTH < later < earlier * GROWTH:
        return Behaviour(Convergence.LINEAR, rate=10 ** -fmean(middle + last))
    return Behaviour(Convergence.UNDECIDED)


class FollowedRun(NamedTuple):
    behaviour: Behaviour
    digits: list[float]  # -log₁₀ of the error at each iterate; infinite at an exact one
    agree: bool


def follow(
    problem: Problem,
    start_and_root: Callable[[int], tuple[Array, Array]],
    method: str,
    iterations: int,
    precisions: Sequence[int] = PRECISIONS,
) -> FollowedRun:
    """`start_and_root` takes a precision. A run on which the precisions differ is undecided."""
    (check, check_digits), (behaviour, digits) = (
        _follow_at(precision, problem, *start_and_root(precision), method, iterations)
        for precision in precisions
    )
    agree = (
        check.convergence == behaviour.convergence
        and len(check_digits) == len(digits)
        and np.allclose(check_digits, digits, rtol=0, atol=_AGREEMENT)
    )
    return FollowedRun(behaviour if agree else Behaviour(Convergence.UNDECIDED), digits, agree)


def _follow_at(
    precision: int, problem: Problem, x0: Array, root: Array, method: str, iterations: int
) -> tuple[Behaviour, list[float]]:
    digits = [_digits(x0 - root)]
    result = iterate(
        System(problem.residual, problem.jacobian, x0),
        x0,
        method_from(method),
        Stopping(10.0**-TARGET_DIGITS, iterations, root),
        callback=lambda x, _: digits.append(_digits(x - root)),
    )
    broke_down = result.status not in (Status.CONVERGED, Status.MAX_ITERATIONS)
    behaviour = classify(digits, precision, broke_down)
    if behaviour.convergence == Convergence.EXACT:
        digits[-1] = math.inf  # what is left is rounding
    return behaviour, digits


def _digits(error: Array) -> float:
    mantissa, exponent = dot(error, error).man_exp
    if not mantissa:
        return math.inf
    return float(-(math.log10(int(mantissa)) + exponent * math.log10(2)) / 2)
