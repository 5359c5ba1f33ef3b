"""Single tests that `root` applies to a candidate, each on both sides of its threshold."""

import numpy as np
import pytest

from newton_anderson.rootfinding.equations import Equations, Settings
from newton_anderson.rootfinding.fading import has_underflowed, is_drifting
from newton_anderson.rootfinding.judge import Judge
from newton_anderson.solvers.box import Box
from newton_anderson.solvers.system import System
from newton_anderson.solvers.vectors import EPSILON


def trail(xs, f):
    return [(np.array([x]), np.array([f(x)])) for x in xs]


def test_a_residual_that_decays_as_x_grows_is_drifting_and_one_near_a_root_is_not():
    allowed = np.array([1e-16])
    runaway = trail(np.arange(1.0, 38), lambda x: np.exp(-x))
    assert is_drifting(runaway[-1][0], allowed, runaway, runaway[-1][0])
    double_root = trail(1 - 0.5 ** np.arange(1, 28), lambda x: (x - 1) ** 2)
    assert not is_drifting(double_root[-1][0], allowed, double_root, double_root[-1][0])
    inwards = trail(np.arange(39.0, 2, -1), lambda x: np.exp(x - 40))
    assert not is_drifting(inwards[-1][0], allowed, inwards, inwards[0][0])


@pytest.mark.parametrize(
    ("xs", "last_residual", "expected"),
    [
        ([700.0, 750.0], 1e-304, True),
        ([700.0, 750.0], 1e-290, False),  # it fell to 0 from within the range of numbers
        ([749.0, 750.0], 1e-304, False),  # x had settled
        ([750.0, 700.0], 1e-304, False),  # x was on its way in
    ],
)
def test_a_zero_is_an_underflow_only_on_the_way_out(xs, last_residual, expected):
    seen = trail(xs, lambda x: last_residual if x == xs[0] else 0.0)
    assert has_underflowed(seen[-1][0], seen, np.array([750.0])) == expected


@pytest.mark.parametrize(("ulps", "is_root"), [(48, True), (96, False)])
def test_a_point_that_no_step_improves_may_be_64_roundings_from_the_root(ulps, is_root):
    x0, x, one = np.array([3.0]), np.array([1 + ulps * EPSILON]), np.ones(1)
    system = System(lambda x: x - 1, lambda x: 1.0, x0)
    equations = Equations(system, Settings(Box(), None), x0)
    judge = Judge(equations, *equations.origin)
    assert judge.accepts_at_last(x, x - 1, equations.linearise(x, x - 1), one, one) == is_root
