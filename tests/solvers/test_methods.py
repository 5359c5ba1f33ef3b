"""The mathematics of the methods."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newton_anderson import (
    CosineSafeguard,
    GammaSafeguard,
    KelleySuresh,
    Newton,
    NewtonAnderson,
    solve,
)
from newton_anderson.problems.catalogue import PROBLEMS
from newton_anderson.solvers.methods.anderson import mix_many
from newton_anderson.solvers.methods.least_squares import least_squares

N = 6
randoms = st.integers(0, 2**32).map(np.random.default_rng)
dampings = st.floats(0.3, 1)


def smooth_system(random):
    """f, its Jacobian, which is never singular, and a start."""
    a, b = 4 * np.identity(N) + random.uniform(-0.4, 0.4, (N, N)), random.normal(size=N)
    return (
        lambda x: a @ x + np.sin(x) - b,
        lambda x: a + np.diag(np.cos(x)),
        random.uniform(-3, 3, N),
    )


def iterates(fun, jac, x0, method, count=4):
    seen = [x0]
    options = {"tol": 1e-300, "maxiter": count, "callback": lambda x, f: seen.append(x)}
    solve(fun, x0, jac=jac, method=method, **options)
    return np.array(seen)


@given(randoms, dampings)
def test_depth_0_is_newton(random, damping):
    system = smooth_system(random)
    assert np.array_equal(
        iterates(*system, NewtonAnderson(0, damping)), iterates(*system, Newton(damping))
    )


@given(randoms, dampings, st.integers(1, 3))
def test_the_regrouped_update_is_algorithm_3(random, damping, depth):
    fun, jac, x0 = smooth_system(random)
    xs = iterates(fun, jac, x0, NewtonAnderson(depth, damping))
    ws = np.array([np.linalg.solve(jac(x), -fun(x)) for x in xs])
    for k in range(1, len(xs) - 1):
        e, f = (np.diff(v[max(k - depth, 0) : k + 1], axis=0).T for v in (xs, ws))
        gamma = np.linalg.lstsq(f, ws[k])[0]
        expected = xs[k] + damping * ws[k] - (e + damping * f) @ gamma
        assert xs[k + 1] == pytest.approx(expected, abs=1e-9)


@given(randoms, dampings)
def test_depth_1_by_the_general_route_is_algorithm_2(random, damping):
    fun, jac, x0 = smooth_system(random)
    xs = iterates(fun, jac, x0, NewtonAnderson(1, damping), count=2)
    steps = [np.linalg.solve(jac(x), -fun(x)) for x in (xs[1], xs[0])]
    points = [xs[1] + damping * steps[0], xs[0] + damping * steps[1]]
    assert mix_many(points, steps, noise=1e-15) == pytest.approx(xs[2], abs=1e-12)


@given(randoms, dampings, st.floats(0.1, 2), st.floats(0.1, 0.9))
def test_kelley_suresh_adds_the_corrector_and_damps_the_predictor(random, damping, c, alpha):
    fun, jac, x0 = smooth_system(random)
    y = x0 - damping * np.linalg.solve(jac(x0), fun(x0))
    w = -np.linalg.solve(jac(y), fun(y))
    result = solve(fun, x0, jac=jac, method=KelleySuresh(c, alpha, damping), maxiter=1)
    assert result.x == pytest.approx(y + (2 - c * np.linalg.norm(w) ** alpha) * w)
    assert result.step_norms[0] == pytest.approx(np.linalg.norm(w))


@given(randoms, st.integers(1, 3))
def test_iterates_ignore_an_invertible_factor(random, depth):
    fun, jac, x0 = smooth_system(random)
    m = np.linalg.qr(random.normal(size=(N, N)))[0] * random.uniform(0.1, 10, N)
    method = NewtonAnderson(depth)
    mixed = iterates(lambda x: m @ fun(x), lambda x: m @ jac(x), x0, method, count=3)
    assert mixed == pytest.approx(iterates(fun, jac, x0, method, count=3), abs=1e-9)


@given(st.floats(-5, 5), st.integers(2, 12), st.floats(0.5, 5), st.sampled_from([-1, 1]))
def test_a_pure_power_is_solved_at_the_second_iterate(a, p, distance, side):
    power = (lambda x: (x - a) ** p, lambda x: p * (x - a) ** (p - 1))
    xs = iterates(*power, np.array([a + side * distance]), NewtonAnderson(1), count=2)
    assert abs(xs[1, 0] - a) > 0.2
    assert xs[2, 0] == pytest.approx(a, abs=1e-11)


@pytest.mark.parametrize("depth", [1, 2])
def test_an_enormous_step_does_not_cancel_the_iterate(depth):
    class Exact:
        noise = 1e-15

    g_old, w_old = np.array([1.0, 2.0, 3.0]), np.array([0.0, 1.0, 0.0])
    memory = (g_old, w_old, g_old + 1, np.array([0.0, 1.0, 1.0]))[: 2 * depth]
    x, _, _ = NewtonAnderson(depth).advance(g_old, np.array([3e21, 0.0, 0.0]), memory, Exact)
    assert x == pytest.approx(g_old)


def test_long_vectors_reach_the_rounding_floor():
    """Weights from separate inner products would miss a sum of 1 by hundreds of ulps."""
    n = 100_000
    problem = PROBLEMS["B7"](n)
    result = solve(problem.residual, problem.start(), jac=problem.jac, tol=1e-15 * n**0.5)
    assert result.success
    assert result.nit <= 8


@given(randoms)
def test_least_squares_is_stable_where_normal_equations_are_not(random):
    left, right = (np.linalg.qr(random.normal(size=(n, 3)))[0] for n in (N, 3))
    matrix, exact = left * [1, 1e-5, 1e-10] @ right, random.normal(size=3)
    found = least_squares(list(matrix.T.copy()), matrix @ exact, negligible=[1e-15] * 3)
    assert found == pytest.approx(exact, abs=1e-4)


def test_least_squares_leaves_out_dependent_columns():
    columns = [np.array(c) for c in ([1.0, 1.0], [2.0, 2.0], [0.0, 1.0], [5.0, 7.0])]
    found = least_squares(columns, np.array([2.0, 5.0]), negligible=[1e-14] * 4)
    assert found == pytest.approx([2, 0, 3, 0])


@pytest.mark.parametrize(
    ("new", "old", "gamma", "r", "adaptive", "used"),
    [
        (1, 2, 0.4, 0.5, False, 0.2),
        (1, 2, -1, 0.5, False, -1 / 3),
        (1, 2, 0.1, 0.5, False, 0.1),
        (1, 2, 1.5, 0.5, False, 0),
        (1, 2, 1, 0.5, False, 0),
        (2, 1, -7, 0.5, False, -7),
        (1, 4, -0.5, 0.9, True, -1 / 15),
    ],
)
def test_gamma_safeguard(new, old, gamma, r, adaptive, used):
    w, w_old = np.array([new], dtype=float), np.array([old], dtype=float)
    assert GammaSafeguard(r, adaptive).limit(gamma, w, w_old) == pytest.approx(used)


def test_adaptive_safeguard_agrees_with_its_authors_code():
    method = NewtonAnderson(safeguard=GammaSafeguard(adaptive=True))
    problems = PROBLEMS["B1"](), PROBLEMS["B3"]()
    b1, b3 = (solve(p.residual, p.start(), jac=p.jac, method=method) for p in problems)
    assert (b1.nit, b3.nit, f"{b3.residual_norms[-1]:.3e}") == (9, 11, "8.315e-09")


@pytest.mark.parametrize(("cosine", "used"), [(0.943, 0), (0.941, 0.5), (-1, 0.5)])
def test_cosine_safeguard(cosine, used):
    w = 3 * np.array([cosine, np.sqrt(1 - cosine**2)])
    assert CosineSafeguard().limit(0.5, w, np.array([2.0, 0.0])) == used
