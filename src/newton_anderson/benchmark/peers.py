"""This package's solvers beside SciPy's."""

import math
from collections.abc import Iterator
from itertools import product
from statistics import geometric_mean
from typing import Any

import numpy as np
from scipy.optimize import root

from newton_anderson.benchmark.plain import Plain, dense_jacobian
from newton_anderson.benchmark.records import Ratio, ratio
from newton_anderson.benchmark.stopwatch import (
    TOLERANCE,
    best_seconds,
    seconds_once,
    seconds_to_solve,
)
from newton_anderson.core.solve import solve
from newton_anderson.core.vectors import norm
from newton_anderson.experiments.domains import grid_starts, run_domain
from newton_anderson.experiments.labels import method_from
from newton_anderson.experiments.spec import Grid
from newton_anderson.experiments.trials import problem_and_start
from newton_anderson.problems.base import Problem, dense
from newton_anderson.problems.catalogue import PAPER

_SMALL = ("B1", "B2", "B3", "B6", "D1", "D3")  # the problems with n ≤ 10
_LARGE = ("B7", "B8", "D2")
_ANDERSON = "anderson(1)"


def panel_ratios(grid: Grid) -> Iterator[Ratio]:
    grid = grid._replace(case=grid.case._replace(methods=("newton",)))
    problem, x0 = problem_and_start(grid.case)
    starts = grid_starts(grid, x0, np.arange(grid.resolution**2)).T
    ends: list[Any] = []
    theirs = seconds_once(
        lambda: ends.extend(root(problem.residual, x, jac=problem.jac).fun for x in starts)
    )
    solved = sum(norm(f) < TOLERANCE for f in ends)
    yield ratio(
        "Figure 2's Newton panel",
        "newton, on arrays",
        "a loop of hybr with the Jacobian",
        best_seconds(lambda: run_domain(grid, "benchmark")),
        theirs,
        f"hybr reaches the residual tolerance from {solved} of {len(starts)} starts",
    )


def small_ratios() -> Iterator[Ratio]:
    for label in ("newton", _ANDERSON):
        rows = []
        for name in _SMALL:
            problem = PAPER[name]()
            ours = seconds_to_solve(solve, problem, jac=problem.jac, method=method_from(label))
            theirs = seconds_to_solve(root, problem, jac=dense_jacobian(problem))
            rows.append(ratio(f"{name}, n = {len(problem.start())}", label, "hybr", ours, theirs))
        yield from rows
        both = [row for row in rows if not math.isnan(row.speedup)]
        yield ratio(
            "n ≤ 10, geometric mean",
            label,
            "hybr",
            geometric_mean(row.seconds for row in both),
            geometric_mean(row.against_seconds for row in both),
            f"over the {len(both)} of {len(rows)} problems that both solve",
        )


def large_ratios() -> Iterator[Ratio]:
    for name in _LARGE:
        problem, work = PAPER[name](), f"{name}, n = 1000"
        plain = Plain(problem)
        ours, with_dense = (
            seconds_to_solve(solve, p, jac=p.jac, method=method_from(_ANDERSON))
            for p in (problem, plain)
        )
        defaults = _peers_at_defaults(problem)
        for peer, seconds in defaults.items():
            yield ratio(work, _ANDERSON, peer, ours, seconds)
        for against, times in (("defaults", defaults), ("tuned", _peers_tuned(problem))):
            finished = {peer: s for peer, s in times.items() if not math.isnan(s)}
            fastest = min(finished, key=finished.__getitem__)
            note = f"{fastest}, of {len(finished)} that converge in {len(times)} tried"
            against = f"SciPy's fastest, {against}"
            yield ratio(work, _ANDERSON, against, ours, finished[fastest], note)
        note = "the part of the gain that is the Jacobian's structure"
        yield ratio(work, _ANDERSON, "itself with dense LU", ours, with_dense, note)


def million_ratios() -> Iterator[Ratio]:
    for name in ("B7", "B8"):
        kind: Any = PAPER[name]
        smaller, larger = (
            seconds_to_solve(solve, problem, jac=problem.jac, method=method_from(_ANDERSON))
            for problem in (kind(250_000), kind(1_000_000))
        )
        work, note = f"{name}, n = 1,000,000", "linear growth gives 1"
        yield ratio(work, _ANDERSON, "4 times n = 250,000", larger, 4 * smaller, note)


def _peers_at_defaults(problem: Problem) -> dict[str, float]:
    jacobian = dense_jacobian(problem)
    return {
        "hybr": seconds_to_solve(root, problem, method="hybr", jac=jacobian, tol=1e-10),
        "lm": seconds_to_solve(root, problem, method="lm", jac=jacobian, tol=1e-10),
        "krylov": _jacobian_free(problem, "krylov"),
        "anderson": _jacobian_free(problem, "anderson"),
    }


def _peers_tuned(problem: Problem) -> dict[str, float]:
    """The Jacobian-free methods, over the settings that an expert would try."""
    alpha = -1 / dense(problem.jacobian(problem.start())).diagonal().mean()
    settings: list[tuple[str, dict[str, Any]]] = [
        *(("krylov", {"method": inner}) for inner in ("lgmres", "gmres", "bicgstab", "minres")),
        *(("anderson", {"M": m, "alpha": round(alpha, 3).item()}) for m in (1, 2, 5, 10)),
    ]
    return {
        f"{method} {inner}, line search {search}": _jacobian_free(
            problem, method, jac_options=inner, line_search=search
        )
        for (method, inner), search in product(settings, ("armijo", None))
    }


def _jacobian_free(problem: Problem, method: str, **options: Any) -> float:
    options |= {"fatol": TOLERANCE, "tol_norm": norm, "maxiter": 1000}
    return seconds_to_solve(root, problem, method=method, options=options)
