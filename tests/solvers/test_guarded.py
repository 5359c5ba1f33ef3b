"""The guarded method, under `solve`."""

import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse import linalg

from benchmark.surface import MinimalSurface
from newton_anderson import Banded, DiagonalPlusLowRank, GuardedNewtonAnderson, Newton, solve
from newton_anderson.problems.catalogue import PROBLEMS
from newton_anderson.solvers.linear.sequence import SparseSequence

GUARDED = GuardedNewtonAnderson()


def guarded_and_newton(name):
    p = PROBLEMS[name]()
    return (solve(p.residual, p.start(), jac=p.jac, method=m) for m in (GUARDED, Newton()))


@pytest.mark.parametrize("name", ["B7", "B8"])
def test_it_keeps_newtons_speed_at_a_regular_root(name):
    guarded, newton = guarded_and_newton(name)
    assert guarded.success
    assert guarded.njev <= newton.njev


@pytest.mark.parametrize("name", ["B3", "D1", "D2"])
def test_it_keeps_andersons_speed_at_a_singular_root(name):
    guarded, newton = guarded_and_newton(name)
    assert guarded.success
    assert guarded.njev <= newton.njev / 2


@pytest.mark.parametrize(
    ("fun", "x0"),
    [
        (np.log, 3),
        (np.arctan, 3),
        (lambda v: [v[1] - v[0], v[0] - v[1]], [1, 0]),
    ],
)
def test_it_succeeds_where_newton_fails_and_the_residual_always_falls(fun, x0):
    assert not solve(fun, x0, method=Newton()).success
    result = solve(fun, x0, method=GUARDED)
    assert result.success
    assert (np.diff(result.residual_norms) < 0).all()


def test_it_takes_no_anderson_step_onto_a_flat():
    seen = []
    options = {"jac": np.exp, "method": GUARDED, "callback": lambda x, f: seen.append(x[0])}
    assert all(solve(lambda x: np.exp(x) - 2, x0, **options).success for x0 in range(1, 40))
    assert min(seen) > -5


def test_a_minimum_is_a_stall_with_advice():
    result = solve(lambda x: x**2 + 1, 3, jac=lambda x: 2 * x, method=GUARDED)
    assert (result.status, result.fun[0]) == ("stalled", pytest.approx(1))
    assert "newton_anderson.root" in result.message


@pytest.mark.parametrize(
    "form",
    [
        sparse.diags_array,
        lambda d: Banded([d], 0, 0),
        lambda d: DiagonalPlusLowRank(d, 0 * d, 0 * d),
    ],
)
def test_a_structured_jacobian_is_never_formed(form):
    """The first entry is singular throughout, and the other Newton steps go too far."""
    n, used = 4000, np.arange(4000) > 0
    tracemalloc.start()
    result = solve(
        lambda x: used * np.arctan(x),
        np.full(n, 3.0),
        jac=lambda x: form(used / (1 + x**2)),
        method=GUARDED,
    )
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.success
    assert peak < 8 * n**2 / 4


def test_old_factors_serve_only_while_they_are_close(monkeypatch):
    calls, splu = [], linalg.splu
    monkeypatch.setattr(linalg, "splu", lambda *a, **k: (calls.append(1), splu(*a, **k))[1])
    random, pattern = np.random.default_rng(0), MinimalSurface(40).sparsity()
    rhs, ones, sequence = random.normal(size=1600), np.ones(1600), SparseSequence()
    for diagonal, factorisations in ((10, 1), (10.01, 1), (random.uniform(10, 1e4, 1600), 2)):
        matrix = (sparse.diags_array(diagonal * ones) - pattern).tocsc()
        assert matrix @ sequence.solve(matrix, rhs, ones) == pytest.approx(rhs, abs=1e-3)
        assert len(calls) == factorisations


def test_damping_is_refused():
    with pytest.raises(ValueError, match=r"^damping must be 1"):
        GuardedNewtonAnderson(damping=0.5)
