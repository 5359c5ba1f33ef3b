"""The interface of `solve`: its arguments, its result and its refusals."""

import math
from unittest.mock import Mock

import numpy as np
import pytest

from newton_anderson import (
    CosineSafeguard,
    GammaSafeguard,
    KelleySuresh,
    Newton,
    NewtonAnderson,
    Status,
    solve,
)


def square(x, a=2):
    return x**2 - a


def slope(x, a=2):
    return 2 * x


def test_histories_are_those_of_herons_method():
    result = solve(square, 1, jac=slope, method=Newton(), maxiter=2)
    assert result.x[0] == pytest.approx(17 / 12)
    assert result.residual_norms == pytest.approx([1, 1 / 4, 1 / 144])
    assert result.step_norms == pytest.approx([1 / 2, 1 / 12])
    assert (result.status, result.success, result.nit) == ("max_iterations", False, 2)
    assert "limit" in result.message


def test_converging_on_the_last_allowed_iteration_is_success():
    needed = solve(square, 1, jac=slope).nit
    assert solve(square, 1, jac=slope, maxiter=needed).success
    assert not solve(square, 1, jac=slope, maxiter=needed - 1).success


@pytest.mark.parametrize(("method", "solves"), [(Newton(), 1), (KelleySuresh(), 2)])
@pytest.mark.parametrize("by_differences", [False, True])
def test_counts_are_the_calls_made(method, solves, by_differences):
    fun, jac = Mock(side_effect=square), Mock(side_effect=lambda x: np.diag(2 * x))
    result = solve(fun, [1, 2], jac=None if by_differences else jac, method=method)
    assert result.nfev == fun.call_count
    assert result.njev == result.nsolve == solves * result.nit
    assert jac.call_count == (0 if by_differences else result.njev)


@pytest.mark.parametrize("args", [(9,), 9])
def test_args_reach_both_functions(args):
    assert solve(square, 1, args, jac=slope).x[0] == pytest.approx(3)


@pytest.mark.parametrize("method", [NewtonAnderson(), KelleySuresh()])
def test_fun_may_return_the_jacobian_too(method):
    together = solve(lambda x: (square(x), slope(x)), 1, jac=True, method=method)
    apart = solve(square, 1, jac=slope, method=method)
    assert together.residual_norms.tolist() == apart.residual_norms.tolist()


def test_callback_sees_each_iterate():
    seen = []
    result = solve(square, 1, jac=slope, callback=lambda x, f: seen.append(abs(f[0])))
    assert seen == result.residual_norms[1:].tolist()


def test_a_known_root_replaces_the_residual_test():
    result = solve(lambda x: x**2, 1, jac=slope, method=Newton(), root=0)
    assert result.nit == math.ceil(-math.log2(1e-8))
    other = solve(square, 1, args=4, jac=slope, root=-2, maxiter=20)
    assert (other.status, other.x[0]) == (Status.MAX_ITERATIONS, 2)


def test_a_huge_residual_is_not_an_overflow():
    result = solve(lambda x: 1e200 * x, [1, 1], jac=lambda x: 1e200 * np.identity(2))
    assert result.success
    assert result.residual_norms[0] == pytest.approx(math.sqrt(2) * 1e200)


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: Newton(damping=0), "damping"),
        (lambda: Newton(damping=math.nan), "damping"),
        (lambda: NewtonAnderson(damping=1.5), "damping"),
        (lambda: KelleySuresh(damping="1"), "damping"),
        (lambda: NewtonAnderson(depth=-1), "depth"),
        (lambda: NewtonAnderson(depth=1.5), "depth"),
        (lambda: NewtonAnderson(depth=True), "depth"),
        (lambda: NewtonAnderson(safeguard="cosine"), "safeguard"),
        (lambda: NewtonAnderson(depth=2, safeguard=CosineSafeguard()), "safeguard"),
        (lambda: KelleySuresh(c=0), "c"),
        (lambda: KelleySuresh(alpha=1), "alpha"),
        (lambda: CosineSafeguard(threshold=1), "threshold"),
        (lambda: GammaSafeguard(r=0), "r"),
        (lambda: GammaSafeguard(adaptive="yes"), "adaptive"),
    ],
)
def test_bad_settings_are_refused_by_name(make, name):
    with pytest.raises((ValueError, TypeError), match=f"^{name} "):
        make()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("fun", 3),
        ("x0", [1, math.nan]),
        ("x0", math.inf),
        ("x0", []),
        ("x0", [[1, 2], [3, 4]]),
        ("x0", [[1], [2, 3]]),
        ("x0", "1"),
        ("x0", None),
        ("method", "hybr"),
        ("method", Newton),
        ("jac", "2-point"),
        ("tol", 0),
        ("tol", math.nan),
        ("maxiter", -1),
        ("maxiter", 1.5),
        ("callback", 1),
        ("root", [1, 2]),
    ],
)
def test_bad_arguments_are_refused_by_name(name, value):
    with pytest.raises((ValueError, TypeError), match=f"^{name} "):
        solve(**{"fun": square, "x0": 1} | {name: value})


def test_a_function_without_a_return_is_named():
    with pytest.raises(TypeError, match=r"fun's value .* None"):
        solve(lambda x: None, 1)


def test_finite_differences_state_their_limit():
    with pytest.raises(ValueError, match=r"limit .* 20,000"):
        solve(square, np.ones(20_001))
