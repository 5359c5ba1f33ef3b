"""How a search ends, in numbers and in words."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from newton_anderson.rootfinding.equations import Equations
from newton_anderson.rootfinding.fading import falls_onward
from newton_anderson.solvers.vectors import Array, norm


class Ending(IntEnum):
    """1 and 2 mean what they do for SciPy's hybr."""

    ROOT = 1
    LIMIT = 2
    NOT_FINITE = 3
    MINIMUM = 4
    STALLED = 5
    RUNAWAY = 6


@dataclass(frozen=True)
class Outcome:
    x: Array
    f: Array
    ending: Ending
    message: str
    method: str = ""


FOUND = "A root was found, as accurately as rounding or the noise in f allows."
WITHIN_TOL = "A root was found: ‖f‖ is below tol."
BAD_START = (
    "f is not finite at the start. Choose an x0 at which every equation is defined, and "
    "give bounds to keep the search there."
)
BAD_JACOBIAN = (
    "The Jacobian is not finite at x. Check jac, or leave it out to use finite differences."
)
SLOW = (
    "The iteration limit was reached while ‖f‖ was still falling. Start again from x, or raise "
    "options['maxiter']."
)
RUNAWAY = (
    "f fades as x runs away, or underflows, and that is not a root. There may be none: check "
    "the equations, try another start, or give bounds."
)
_MINIMUM = (
    "The search stopped at a minimum of ‖f‖ that is not a root. There may be none: check the "
    "equations, or try another start. If this ‖f‖ is small enough for you, give a tol above it."
)
_AT_BOUND = (
    "The search stopped on a bound, at a minimum of ‖f‖ that is not a root. Widen the bounds, "
    "or try another start."
)
_EDGE = (
    "The search stopped at the edge of the region where f is finite, without a root. Check the "
    "equations, or try another start."
)
_STALLED = (
    "The search stalled without a root: f does not change as its Jacobian predicts. Check jac or "
    "jac_sparsity if you gave one, and look for jumps or noise in f. If this ‖f‖ is small enough "
    "for you, give a tol above it."
)


def diagnose(equations: Equations, x0: Array, x: Array, f: Array) -> tuple[Ending, str]:
    """Why no step from x helps, from how ‖f‖ behaves round it."""
    box, size = equations.box, norm(f)
    if falls_onward(equations, x0, x, f):
        return Ending.RUNAWAY, RUNAWAY
    sizes = np.maximum(abs(x), abs(x - x0))
    sizes = np.where(sizes > 0, sizes, 1)
    direction = np.ones(len(x))
    if equations.jacobian is not None:
        gradient = sizes * (equations.jacobian.matrix.T @ (f / size))
        direction = gradient / norm(gradient) if gradient.any() else direction
    points = [x + side * sizes * direction for side in (1e-3, -1e-3)]
    around = [norm(equations.probe(box.clip(point))) for point in points]
    if not np.isfinite(around).all():
        return Ending.NOT_FINITE, _EDGE
    if min(around) < size * (1 - 1e-4):
        return Ending.STALLED, _STALLED
    return Ending.MINIMUM, _MINIMUM if (box.clip(points[1]) == points[1]).all() else _AT_BOUND
