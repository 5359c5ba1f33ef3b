"""Whether a point is a root. No test here has units, and none trusts the Jacobian alone.

A root is a point where each residual is as small as rounding x, or the noise in f, would leave
it; and where the equations hold x in place, rather than fading away as it runs off.
"""

from collections import deque
from contextlib import suppress

import numpy as np

from newton_anderson.rootfinding import fading
from newton_anderson.rootfinding.equations import Equations, directions
from newton_anderson.rootfinding.noise import noise_near
from newton_anderson.solvers.linear.jacobian import Jacobian
from newton_anderson.solvers.result import Breakdown
from newton_anderson.solvers.vectors import EPSILON, Array, norm

# Roundings of x that a residual may be worth: to end a run early, and once it can do no better.
_EARLY, _FINAL = 4, 64
_LONG_CHAIN = 200


class Judge:
    """Follows one run, from x0."""

    def __init__(self, equations: Equations, x0: Array, f0: Array) -> None:
        self._equations, self._f0 = equations, f0
        self._trail = deque([(x0, f0)], maxlen=60)
        self._peak = abs(x0)
        self.faded = False  # whether f vanished without a root

    def follow(
        self, x: Array, f: Array, jacobian: Jacobian, x_units: Array
    ) -> tuple[Array, Array] | None:
        """The root and its residual, if this iterate is one or points to one."""
        moved = abs(x - self._trail[-1][0])
        self._trail.append((x, f))
        self._peak = np.maximum(self._peak, abs(x))
        if self._within_rounding(x, f, jacobian, x_units):
            return x, f
        settled = (moved <= self._equations.settings.tol**0.5 * self._peak).all()
        if settled and f.any() and self._within_tol(x, f):
            return x, f
        # No number is close to 0 in relative terms, so try 0 itself for those on their way there.
        vanishing = (abs(x) < 1e-4 * self._peak) & (abs(x) < 100 * moved) & (x != 0)
        if vanishing.any():
            point = self._equations.box.clip(np.where(vanishing, 0, x))
            residual = self._equations.probe(point)
            if self._within_rounding(point, residual, jacobian, x_units):
                return point, residual
        return None

    def accepts_at_last(
        self, x: Array, f: Array, jacobian: Jacobian, x_units: Array, f_units: Array
    ) -> bool:
        """For a point that no step improves."""
        # An unknown near 0 is only known as well as the larger terms that stand beside it.
        weights = jacobian.magnitudes.T @ (1 / f_units)
        beside = jacobian.magnitudes.T @ (jacobian.magnitudes @ abs(x) / f_units / f_units)
        sizes = np.fmax(abs(x), np.minimum(beside / weights / weights, x_units))
        sizes = np.maximum(sizes, _negligible(x, x_units, jacobian.newton_step(f, f_units)))
        allowed = _FINAL * jacobian.rounding(sizes)
        open_rows = ~(abs(f) <= allowed)
        open_rows |= self._unconfirmed(x, np.where(open_rows, 0, f), f, sizes)
        open_rows |= (f != 0) & self._never_clear(x, sizes, allowed, (f != 0) & ~open_rows)
        if open_rows.any():
            noise = noise_near(self._equations, x, f, np.maximum(sizes, x_units), open_rows)
            allowed = np.where(open_rows, noise, allowed)
            if not (abs(f) <= allowed).all():
                return self._within_tol(x, f)
            rows = np.ones(len(x), dtype=bool)
            if self._never_clear(x, np.maximum(sizes, x_units), allowed, rows).all():
                return False
        return self._held(x, allowed, jacobian)

    def _within_tol(self, x: Array, f: Array) -> bool:
        equations = self._equations
        if self.faded or not norm(f) < equations.settings.tol:
            return False
        self.faded = fading.falls_onward(equations, equations.origin[0], x, f)
        return not self.faded

    def _within_rounding(self, x: Array, f: Array, jacobian: Jacobian, x_units: Array) -> bool:
        # In a long chain, each iteration would only pin down a few more digits of a dying tail.
        sizes = abs(x)
        if len(x) > _LONG_CHAIN:
            sizes = np.maximum(sizes, _negligible(x, x_units, x - self._trail[-2][0]))
        allowed = _EARLY * jacobian.rounding(sizes)
        return bool(
            (abs(f) <= allowed).all()
            and not self._unconfirmed(x, f, f, sizes).any()
            and not self._never_clear(x, sizes, allowed, f != 0).any()
            and self._held(x, allowed, jacobian)
        )

    def _unconfirmed(self, x: Array, claimed: Array, f: Array, sizes: Array) -> Array:
        """The claimed residuals that no tiny move of x changes by as much as their own size.

        A jump would pass that test, so a move 100 times as long must change them by more still.
        """
        rows: Array = claimed != 0
        for direction in directions(len(x)):
            if rows.any():
                near, further = (
                    abs(self._equations.probe(self._equations.box.offset(x, move)) - f)
                    for move in np.outer([1e3, 1e5], EPSILON * sizes * direction)
                )
                rows &= ~((near >= abs(f)) & (further > 3 * near))
        return rows

    def _never_clear(self, x: Array, sizes: Array, allowed: Array, rows: Array) -> Array:
        """Those of the rows that pass for 0 everywhere: at a pole, or where x is too coarse."""
        rows = rows & ~(abs(self._f0) > fading.CLEARLY * allowed)
        for direction, share in zip(directions(len(x)), (1e-3, -1e-3, 0.1, -0.1), strict=False):
            if rows.any():
                near = self._equations.box.offset(x, share * sizes * direction)
                rows &= ~(abs(self._equations.probe(near)) > fading.CLEARLY * allowed)
        return rows

    def _held(self, x: Array, allowed: Array, jacobian: Jacobian) -> bool:
        if any((abs(x - seen) > 1e-6 * self._peak).any() for seen, _ in list(self._trail)[-2:]):
            with suppress(Breakdown, ArithmeticError, ValueError):  # a root may have no slope
                jacobian = self._equations.linearise(x, self._equations.probe(x))
        faded = (
            fading.equation_has_faded(self._equations, x, allowed, self._trail)
            or fading.valley_has_faded(self._equations, x, allowed, jacobian)
            or fading.is_swamped(self._equations, x, allowed, jacobian, self._trail)
            or fading.has_underflowed(x, self._trail, self._peak)
            or fading.is_drifting(x, allowed, self._trail, self._peak)
        )
        self.faded |= faded
        return not faded


def _negligible(x: Array, x_units: Array, step: Array | None) -> Array:
    """For each unknown, a size that is lost in the rounding of the largest, in their units.

    While the steps are long, a small unknown may yet be what drives the others.
    """
    if step is None or (abs(step) > 1e-6 * x_units).any():
        return np.zeros(len(x))
    sizes: Array = EPSILON * np.max(abs(x) / x_units) * x_units
    return sizes
