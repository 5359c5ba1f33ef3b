import math

import numpy as np
import pytest

from newton_anderson.experiments.minpack import minpack_cases, run_minpack
from newton_anderson.experiments.records import MinpackRow
from newton_anderson.experiments.spec import Suite
from newton_anderson.presentation.minpack_summary import cost_ratios, tallies

# ‖f‖ at each problem's last start, as MINPACK's test driver prints it.
INITIAL_NORMS = {
    "rosenbrock": 1.4300005e05,
    "powell-singular": 1.2688790e05,
    "powell-badly-scaled": 1.0,
    "wood": 7.2730700e09,
    "helical-valley": 9.9126182e02,
    "watson-gradient": 1.0151080e07,
    "chebyquad": 1.6994993e-01,
    "brown-almost-linear": 1.2802636e02,
    "discrete-boundary-value": 1.0657390e02,
    "discrete-integral-equation": 1.2693089e03,
    "trigonometric": 9.3369375e01,
    "variably-dimensioned": 1.5923646e11,
    "broyden-tridiagonal": 6.3337583e04,
    "broyden-banded": 1.5949860e07,
}


def test_the_cases_are_minpacks():
    cases = list(minpack_cases())
    assert len({(name, factor, len(x0)) for name, factor, _, x0 in cases}) == len(cases) == 55
    norms = {name: np.linalg.norm(problem.residual(x0)) for name, _, problem, x0 in cases}
    assert norms == pytest.approx(INITIAL_NORMS, rel=1e-7)


def test_success_is_judged_by_the_residual_for_peers_too():
    rows = list(run_minpack(Suite(("newton", "scipy-hybr", "scipy-lm"), 1e-8, 100), "minpack"))
    assert all(row.converged == (row.residual_norm < 1e-8) for row in rows)
    assert not any(row.converged for row in rows if (row.problem, row.n) == ("chebyquad", 8))
    # MINPACK's own run solves 49, so the peer is not handicapped.
    assert tallies(rows)["scipy-hybr"]["solved"] >= 48


def test_profile_and_tallies():
    def runs(method, *costs):
        return [
            MinpackRow(f"p{i}", 2, 1, method, "converged" if cost else "stalled", 1, 0, cost, 1)
            for i, cost in enumerate(costs)
        ]

    rows = runs("newton", 2, 10, 0, 4, 0) + runs("anderson(1)", 6, 4, 1, 0, 0)
    assert cost_ratios(rows) == {
        "newton": [1, 2, math.inf, 1, math.inf],
        "anderson(1)": [2, 1, 1, math.inf, math.inf],
    }
    expected = {"solved": 3, "cheapest": 2, "gained": 1, "lost": 1, "cheaper": 1, "dearer": 1}
    assert expected.items() <= tallies(rows)["anderson(1)"].items()
