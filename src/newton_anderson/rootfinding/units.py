"""Units for the unknowns and the equations, found from the problem itself."""

import numpy as np

from newton_anderson.rootfinding.equations import Equations
from newton_anderson.solvers.linear.jacobian import Jacobian
from newton_anderson.solvers.vectors import Array, norm


class NaturalUnits:
    """An unknown's unit is the largest size it has had. An equation's is the size of its terms."""

    def __init__(self, equations: Equations) -> None:
        self._equations = equations
        self.of_x: Array | None = None

    def __call__(self, jacobian: Jacobian, x: Array, f: Array) -> tuple[Array, Array]:
        known = self._first_guess(jacobian, x, f) if self.of_x is None else self.of_x
        self.of_x = np.maximum(known, abs(x))
        return self.of_x, _terms(jacobian, self.of_x, f)

    def _first_guess(self, jacobian: Jacobian, x: Array, f: Array) -> Array:
        """A start at or near 0 shows no scale. How far f stays nearly linear does."""
        guess = np.where(x == 0, _balanced(jacobian, abs(x), f), abs(x))
        newton = jacobian.newton_step(f, _terms(jacobian, guess, f))
        reach = np.where(x == 0, guess, 0) if newton is None else newton
        if x.all() and (abs(reach) <= abs(x)).all():
            return guess
        for share in 0.25 ** np.arange(40):
            point = self._equations.box.approach(x, x + share * reach)
            sizes: Array = np.maximum(abs(x), abs(point - x))
            f_units = _terms(jacobian, sizes, f)
            linear = (jacobian.matrix @ (point - x)) / f_units
            actual = (self._equations.evaluate(point) - f) / f_units
            if norm(actual - linear) <= norm(linear) / 2:
                balanced = _balanced(jacobian, sizes, share * f)
                return np.where((x == 0) & (balanced > sizes), balanced, sizes)
            if not actual.any():
                break
        return guess


def _balanced(jacobian: Jacobian, sizes: Array, f: Array) -> Array:
    """The size at which each unknown would weigh as much as the other terms in its equations."""
    terms = abs(f) + jacobian.magnitudes @ sizes
    balanced = 1 / (jacobian.magnitudes.T @ np.where(terms > 0, 1 / terms, 0))
    usable = (balanced > 0) & (balanced < np.inf)
    return np.where(usable, balanced, np.median(balanced[usable]) if usable.any() else 1)


def _terms(jacobian: Jacobian, x_units: Array, f: Array) -> Array:
    sizes = abs(f) + jacobian.magnitudes @ x_units
    return np.where((sizes > 0) & (sizes < np.inf), sizes, 1)
