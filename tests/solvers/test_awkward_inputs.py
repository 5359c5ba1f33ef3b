"""Inputs that trip root finders. Each holds for every method, with and without a Jacobian."""

import math

import numpy as np
import pytest

from newton_anderson import (
    CosineSafeguard,
    GammaSafeguard,
    GuardedNewtonAnderson,
    KelleySuresh,
    Newton,
    NewtonAnderson,
    Status,
    solve,
)

METHODS = {
    "newton": Newton(),
    "anderson1": NewtonAnderson(1),
    "anderson5": NewtonAnderson(5),
    "cosine": NewtonAnderson(safeguard=CosineSafeguard()),
    "gamma": NewtonAnderson(safeguard=GammaSafeguard()),
    "adaptive": NewtonAnderson(safeguard=GammaSafeguard(adaptive=True)),
    "kelley-suresh": KelleySuresh(),
    "guarded": GuardedNewtonAnderson(),
}


@pytest.fixture(params=METHODS)
def method(request):
    return METHODS[request.param]


@pytest.fixture(params=["jacobian", "differences"])
def run(request, method):
    def run(fun, x0, jac, **options):
        jac = jac if request.param == "jacobian" else None
        return solve(fun, x0, jac=jac, method=method, **options)

    return run


def test_zero_derivative_at_the_start_never_succeeds_away_from_a_root(run):
    result = run(lambda x: x**2 - 2 * x, 1, lambda x: 2 * x - 2)
    assert not result.success or min(abs(result.x[0]), abs(result.x[0] - 2)) < 1e-8


@pytest.mark.parametrize(
    ("fun", "x0", "jac"),
    [
        (lambda x: x**2 + 1, 1, lambda x: 2 * x),
        (lambda x: x**4 - x**2 + 1, 0.001, lambda x: 4 * x**3 - 2 * x),
    ],
)
def test_no_real_root_is_a_failure(run, fun, x0, jac):
    result = run(fun, x0, jac, maxiter=200)
    assert not result.success
    assert np.isfinite(result.x).all()


def test_start_at_a_root_asks_for_no_jacobian(run):
    result = run(lambda x: x**3, 0, lambda x: pytest.fail("asked for a Jacobian"))
    assert (result.success, result.nit, result.nfev, result.njev) == (True, 0, 1, 0)


def test_singular_but_consistent(run):
    result = run(lambda x: (x - [1, 2]) ** 2, [2, 2], lambda x: np.diag(2 * (x - [1, 2])))
    if result.success:
        assert result.x == pytest.approx([1, 2], abs=1e-4)
    else:
        assert result.status is Status.SINGULAR_JACOBIAN
        assert result.x.tolist() == [2, 2]


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_non_finite_residual_part_way_keeps_the_last_sound_iterate(run, method, bad):
    result = run(lambda x: x**2 - 1e-4 if x[0] > 0.2 else [bad], 1, lambda x: 2 * x)
    # The guarded method backs off instead, until it can get no further.
    guarded = isinstance(method, GuardedNewtonAnderson)
    assert result.status is (Status.STALLED if guarded else Status.NON_FINITE)
    assert 0.2 < result.x[0] <= 1
    assert result.fun == result.x**2 - 1e-4
    assert len(result.residual_norms) == result.nit + 1


def test_non_finite_residual_at_the_start(run):
    result = run(np.log, -1, lambda x: 1 / x)
    assert (result.status, result.nit, result.x.tolist()) == (Status.NON_FINITE, 0, [-1])


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_non_finite_jacobian(method, bad):
    result = solve(lambda x: x - 1, [3, 3], jac=lambda x: [[bad, 0], [0, 1]], method=method)
    assert (result.status, result.x.tolist()) == (Status.NON_FINITE, [3, 3])


def test_function_that_reuses_its_output(run):
    out = np.empty(1)

    def fun(x):
        out[:] = x**2 - np.log1p(x)
        return out

    result = run(fun, 1, lambda x: 2 * x - 1 / (1 + x))
    assert result.x[0] == pytest.approx(0.74688174, abs=2e-8)
    assert result.fun is not out


def test_functions_that_keep_their_argument(run):
    kept = []

    def keeping(function):
        return lambda x: (kept.append((x, x.copy())), function(x))[1]

    result = run(keeping(lambda x: x**2 - 2), 1, keeping(lambda x: 2 * x))
    assert result.success
    assert all(x == copy and x is not result.x for x, copy in kept)


def test_functions_that_overwrite_their_argument(run):
    def overwriting(function):
        return lambda x, *rest: (function(x), x.fill(np.nan))[0]

    x0 = np.array([1.0])
    fun, jac, callback = map(overwriting, (lambda x: x**2 - 2, lambda x: 2 * x, lambda x: None))
    assert run(fun, x0, jac, callback=callback).x[0] == pytest.approx(math.sqrt(2))
    assert x0[0] == 1


@pytest.mark.parametrize("x0", [1, 1.0, [1], (1,), np.float32(1), np.ones(1, dtype=np.int8)])
def test_any_real_start_acts_as_float64(run, x0):
    result, reference = (run(lambda x: x**2 - 2, x, lambda x: 2 * x) for x in (x0, np.ones(1)))
    assert result.x.dtype == np.float64
    assert result.residual_norms.tolist() == reference.residual_norms.tolist()


def test_complex_numbers_are_refused(run):
    with pytest.raises(TypeError, match="x0 is complex"):
        run(lambda z: z**2 + 1, 1 + 1j, lambda z: 2 * z)
    with pytest.raises(TypeError, match="fun's value is complex"):
        run(lambda x: x - 1j, 1, lambda x: 1)


def test_one_equation_in_two_unknowns(run):
    with pytest.raises(ValueError, match=r"2 unknowns, but returned 1"):
        run(lambda x: x[0] + x[1], [1, 1], lambda x: [[1, 1]])


def test_residual_that_changes_length(run):
    with pytest.raises(ValueError, match=r"2 unknowns, but returned 3"):
        run(lambda x: x if x[0] == 1 else np.ones(3), [1, 1], lambda x: np.identity(2))


def test_jacobian_of_the_wrong_shape(method):
    with pytest.raises(ValueError, match=r"\(2, 2\).*\(3, 3\)"):
        solve(lambda x: x, [1, 1], jac=lambda x: np.identity(3), method=method)


def test_more_columns_than_unknowns(run):
    assert run(lambda x: x**2 - 2, 1, lambda x: 2 * x).x[0] == pytest.approx(math.sqrt(2))


@pytest.mark.parametrize("name", [name for name in METHODS if name != "kelley-suresh"])
def test_equal_steps_give_a_newton_step(name):
    result = solve(np.exp, 0, jac=np.exp, method=METHODS[name])
    assert result.success
    assert result.x[0] == -result.nit


def test_equal_steps_leave_no_nan(run):
    result = run(np.exp, 0, np.exp)
    assert result.success
    assert np.isfinite([*result.x, *result.residual_norms, *result.step_norms]).all()


@pytest.mark.parametrize("kind", [ZeroDivisionError, np.linalg.LinAlgError, RuntimeError])
def test_the_users_exception_passes_unchanged(run, kind):
    error = kind("mine")

    def fun(x):
        if x[0] != 3:
            raise error
        return x

    with pytest.raises(kind) as caught:
        run(fun, 3, lambda x: 1)
    assert caught.value is error
