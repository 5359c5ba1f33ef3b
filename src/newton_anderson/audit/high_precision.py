"""A table's small rows again, through the same code, on mpmath numbers.

The start and the constants are the float64 ones, taken exactly, so only the arithmetic differs.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from newton_anderson.experiments.cases import Case, Trial
from newton_anderson.experiments.methods import parse
from newton_anderson.experiments.table import Runs, final_cells
from newton_anderson.solvers.driver import Stopping, iterate
from newton_anderson.solvers.result import Result, Status
from newton_anderson.solvers.system import System
from newton_anderson.support.messages import with_progress

LARGEST_N = 31
_AGREEMENT = 1e-10


class ArbiterRow(NamedTuple):
    problem: str
    n: int
    method: str
    damping: float
    digits: int
    check_digits: int
    agree: bool
    status: str
    iterations: int
    residual_norm: float
    step_norm: float
    order: float

    @property
    def converged(self) -> bool:
        return self.status == Status.CONVERGED


@cache
def numbers_with(digits: int) -> Any:
    """An mpmath context, which leaves mpmath's global precision alone."""
    import mpmath  # slow to import, and most jobs only read this module's rows

    context = mpmath.mp.clone()
    context.dps = digits
    return context


def arbitrate(runs: Runs, digits: tuple[int, int], name: str) -> Iterator[ArbiterRow]:
    fewer, more = sorted(digits)
    rows = [t for t in runs.trials() if t.problem.high_precision and len(t.x0) <= LARGEST_N]
    for trial in with_progress(rows, f"{name}: high precision"):
        check, result = solve_precisely(trial, fewer), solve_precisely(trial, more)
        # A residual that only shrinks with the precision is an exact root.
        check_cells, cells = (_cells(r, zero=10.0 ** (-fewer // 2)) for r in (check, result))
        agree = check.success == result.success and (
            not result.success
            or (
                check.nit == result.nit
                and np.allclose(check_cells, cells, rtol=_AGREEMENT, atol=0, equal_nan=True)
            )
        )
        yield ArbiterRow(*trial.key, more, fewer, agree, result.status, result.nit, *cells)


def solve_precisely(trial: Trial, digits: int) -> Result:
    x0 = np.array([numbers_with(digits).mpf(component) for component in trial.x0.tolist()])
    system = System(trial.problem.residual, trial.problem.jac, x0)
    return iterate(system, x0, trial.method, Stopping(trial.tolerance, trial.max_iterations))


def _cells(result: Result, zero: float) -> tuple[float, float, float]:
    residual, step, order = final_cells(result)
    step = 0.0 if step <= zero else step
    return (0.0, step, math.inf) if residual <= zero else (residual, step, order)


def auditable(runs: Runs) -> Runs:
    """Without the methods that mpmath cannot run, such as users' own."""

    def built_in(case: Case) -> Case:
        parsed = (parse(label, case.families) for label in case.methods)
        labels = (p.label for p in parsed if p.build and not p.file and p.label != "guarded")
        return case._replace(methods=tuple(labels))

    return runs._replace(cases=tuple(map(built_in, runs.cases)))
