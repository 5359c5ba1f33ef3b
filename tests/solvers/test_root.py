"""`root` finds roots, in any units, and claims none that is not there."""

import math

import numpy as np
import pytest
from numpy import cos, exp, log, pi, sin, sqrt, tanh

from newton_anderson import root


def weak_base(v):
    h, oh, b, bh = v
    return np.array([h * oh - 1e-14, bh * oh - 1.77e-5 * b, b + bh - 0.1, h + bh - oh])


def noisy(function, level):
    random = np.random.default_rng(0)
    return lambda x: function(x) + level * random.normal(size=len(x))


# The function, a start, the root's absolute value, and the relative error allowed.
ROOTS = {
    "small f": (lambda x: 1e-9 * (x - 5), 0, 5, 1e-14),
    "large f": (lambda x: 1e8 * (x**2 - 2), 1, sqrt(2), 1e-14),
    "close roots": (lambda x: x**2 - 1e-14, 1, 1e-7, 1e-14),
    "small x": (lambda x: exp(x / 1e-12) - 2, 1e-12, 1e-12 * log(2), 1e-14),
    "small x, by an edge": (lambda x: log(x / 1e-12), 2e-12, 1e-12, 1e-14),
    "far root": (lambda x: x - 1e9, 1, 1e9, 1e-14),
    "tiny root": (lambda x: x - 1e-30, 1, 1e-30, 1e-14),
    "tiny start": (lambda x: x - 1, 1e-30, 1, 1e-14),
    "single precision": (lambda x: np.float32(x) - 2, 1, 2, 1e-6),
    "single precision, never 0": (lambda x: np.float32(x) ** 2 - 2, 1, sqrt(2), 1e-6),
    "cancellation": (lambda x: (x + 1e8) - 1e8 - 0.1, 1, 0.1, 1e-6),
    "noise": (noisy(lambda x: x**2 - 2, 1e-6), 1, sqrt(2), 1e-5),
    "step out of the domain": (log, 3, 1, 1e-14),
    "math's domain error": (lambda x: math.log(x[0]), 30, 1, 1e-14),
    "math's overflow": (lambda x: math.exp(x[0]) - 2, -20, log(2), 1e-14),
    "Colebrook": (
        lambda x: 1 / sqrt(x) + 2 * np.log10(2.45e-4 + 1.76e-5 / sqrt(x)),
        0.2,
        0.0211686,
        1e-5,
    ),
    "Newton diverges": (np.arctan, 3, 0, 0),
    "Newton cycles": (lambda x: x**3 - 2 * x + 2, 0, 1.76929235, 1e-8),
    "flat start": (lambda x: x**2 - 2, 0, sqrt(2), 1e-14),
    "start at the root": (lambda x: x**2 - 2, sqrt(2), sqrt(2), 1e-14),
    "triple root at 0": (lambda x: x**3, 1, 0, 0),
    "triple root": (lambda x: (x - pi) ** 3, 0, pi, 1e-11),
    "double root in rounding": (lambda x: exp(x - 1.1) - x + 0.1, 3, 1.1, 1e-6),
    "root at an edge": (sqrt, 1, 0, 0),
    "tangent": (lambda v: [v @ v - 1, v[1] - 1], [0.5, 0.5], [0, 1], 1e-14),
    "line of roots": (lambda v: [v[1] - v[0], v[0] - v[1]], [1, 0], [0.5, 0.5], 0.9),
    "weak base": (
        weak_base,
        [1e-7, 1e-7, 0.1, 0],
        [7.566627e-12, 1.321593e-3, 0.0986784, 1.321593e-3],
        1e-6,
    ),
}


@pytest.mark.parametrize("name", ROOTS)
def test_the_root_is_found(name):
    fun, x0, expected, error = ROOTS[name]
    result = root(fun, x0)
    assert (result.success, result.status) == (True, 1)
    assert abs(result.x) == pytest.approx(expected, rel=error, abs=1e-7 * (np.min(expected) == 0))


def test_no_start_is_stranded_on_the_flat_of_an_exponential():
    for x0 in (1, 2, 3, 4, 5, 6, 7, 10, 20, 40, 100):
        result = root(lambda x: exp(x) - 2, x0)
        assert (result.method, result.x[0]) == ("guarded", pytest.approx(log(2), rel=1e-14))


@pytest.mark.parametrize("x0", [(0, 0), (0.3, 0.3)])
def test_a_singular_start_leads_to_a_root_nearby(x0):
    result = root(lambda v: [cos(v).sum() - 1, sin(v).sum() - 1], x0)
    assert sorted(sin(result.x)) == pytest.approx([0, 1], abs=1e-12)
    assert abs(result.x).max() < 4 * pi


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("fun", "x0"),
    [
        (weak_base, [1e-7, 1e-7, 0.1, 0]),
        (lambda v: np.array([exp(v[0]) + v[1] - 4, v[0] - sin(v[1]) + v[1] ** 3]), [0, 0]),
        (lambda v: np.array([v[0] + v[1] - 2, (v[0] - v[1]) ** 2]), [2, 0]),
    ],
)
def test_units_do_not_matter(fun, x0, seed):
    of_f, of_x = 10.0 ** np.random.default_rng(seed).integers(-15, 16, (2, len(x0)))
    scaled = root(lambda x: of_f * fun(x / of_x), of_x * x0)
    assert scaled.success
    assert scaled.x / of_x == pytest.approx(root(fun, x0).x, rel=1e-9, abs=0)


NO_ROOTS = {
    "minimum": (lambda x: x**2 + 1, 1, "minimum"),
    "shallow minimum": (lambda x: x**2 + 1e-10, 1, "minimum"),
    "minimum above the noise": (noisy(lambda x: x**2 + 1e-3, 1e-6), 1, ""),
    "near miss": (lambda v: [v @ v - 1, v[1] - 1.000001], [1, 1], ""),
    "jump": (lambda x: x - 1 + np.where(x < 1, -1, 1e-3), 3, ""),
    "pole": (lambda x: 1 / cos(x), pi / 2, ""),
    "x too coarse": (lambda x: sin(x) + 2, 1e17, ""),
    "contradiction": (lambda v: [v[0] + v[1], v[0] + v[1] + 1e-6], [1, 1], ""),
    "runaway": (lambda x: 1 / x, 1, "runs away"),
    "underflow": (lambda x: exp(-x), 0, "runs away"),
    "saturation": (lambda x: tanh(x) - 1, 0, "runs away"),
    "saturation in a system": (lambda v: [tanh(v[0]) - v[1], v[1] - 1], [0, 0], "runs away"),
    "saturation on a slant": (
        lambda v: [tanh(v[0] + 2 * v[1]) - 1 + v[0] - v[1], v[0] - v[1]],
        [0, 1],
        "",
    ),
    "undefined start": (log, -1, "not finite at the start"),
    "undefined near the root": (lambda x: x**2 - 1e-4 if x[0] > 0.2 else [math.nan], 1, "edge"),
}


@pytest.mark.parametrize("name", NO_ROOTS)
def test_what_is_no_root_is_a_failure(name):
    fun, x0, words = NO_ROOTS[name]
    result = root(fun, x0)
    assert not result.success
    assert result.status != 1
    assert words in result.message


def test_a_last_digit_that_flickers_is_still_saturation():
    result = root(lambda x: x / sqrt(1 + x * x) - 1, 1e3, jac=lambda x: (1 + x * x) ** -1.5)
    assert not result.success


def test_a_start_that_is_all_but_flat_is_no_root():
    result = root(lambda x: (1 - x) ** 30 - 1, 0.9)
    assert not result.success or abs(result.x[0] - 1) == pytest.approx(1)


def test_a_failure_returns_the_best_iterate():
    seen = []
    result = root(lambda x: x**4 - x**2 + 1, 3, callback=lambda x, f: seen.append(f[0]))
    assert result.fun[0] == min(seen) == pytest.approx(0.75)
    assert result.fun == result.x**4 - result.x**2 + 1


def test_tol_admits_a_small_residual_but_no_other_mistake():
    assert root(lambda x: x**2 + 1e-10, 1, tol=1e-8).success
    assert root(lambda x: 1e-9 * (x - 5), 0, tol=1e-6).x == pytest.approx(5)
    assert not root(lambda x: tanh(x) - 1, 0, tol=1e-8).success
    assert root(lambda x: x**3 - 2, 1, tol=1e-3).nfev < root(lambda x: x**3 - 2, 1).nfev


def test_the_result_names_what_found_the_root():
    assert root(lambda x: x**2 - 2, 1).method == "guarded"
    flat = root(lambda x: x**2 - 2, 0, jac=lambda x: 2 * x)
    assert (flat.success, flat.method) == (True, "guarded, from another start")
