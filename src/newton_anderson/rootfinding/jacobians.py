"""Finite differences whose steps come from the problem, and so follow its units."""

from collections.abc import Callable
from typing import Any

import numpy as np

from newton_anderson.rootfinding.patterns import FullPattern, SparsePattern
from newton_anderson.solvers.box import Box
from newton_anderson.solvers.vectors import EPSILON, Array

_STEP = EPSILON**0.5
# A change in f_i, as a share of the size of its terms, is mostly rounding below this.
_FAINT = 1e4 * EPSILON
_SMALLEST = 1e-300  # a shorter step would lose digits to underflow
_ROUNDS = 12


class Differences:
    """The Jacobians along one run. With a `stretch`, steps are that much longer, and central."""

    def __init__(
        self, evaluate: Callable[[Array], Array], pattern: FullPattern | SparsePattern, box: Box
    ) -> None:
        self._evaluate, self._pattern, self._box = evaluate, pattern, box
        self.stretch = 1.0
        self._last: tuple[Array, Array, Array] | None = None  # x, the move to it, and its steps
        self._peak: Array = np.zeros(1)

    def jacobian(self, x: Array, f: Array) -> Any:
        first = self._last is None
        self._peak = np.maximum(self._peak, abs(x))
        if self._last is None:
            moved = np.zeros(len(x))
            steps, slopes = self._first_slopes(x, f)
        else:
            x_old, moved, steps = self._last
            moved = abs(x - x_old) if (x != x_old).any() else moved
            steps = self._steps(x, moved, steps)
            slopes = self._finite_slopes(x, f, self._stretched(steps))
        slopes, grown = self._strengthen(x, f, self._stretched(steps), slopes, freely=first)
        self._last = x, moved, grown if first else steps
        return self._pattern.matrix(slopes)

    def _steps(self, x: Array, moved: Array, before: Array) -> Array:
        steps = _STEP * np.maximum(abs(x), moved)
        if moved.any():
            # Near a multiple root, a step longer than the error would spoil the slope.
            pace = np.max(moved / self._peak, where=moved > 0, initial=0)
            steps = np.minimum(steps, np.maximum(pace * self._peak / 100, 128 * EPSILON * abs(x)))
        return np.where(steps > _SMALLEST, steps, np.where(x == 0, before, _SMALLEST))

    def _stretched(self, steps: Array) -> Array:
        if self.stretch == 1:
            return steps
        longest: Array = np.maximum(self._peak, steps / _STEP) / 20
        return longest.clip(max=self.stretch * steps)

    def _first_slopes(self, x: Array, f: Array) -> tuple[Array, Array]:
        """An unknown that starts at 0 shows no scale, so its step is set by the effect on f."""
        at_zero = _STEP * x == 0
        steps = _STEP * np.where(at_zero, 1, abs(x))
        first = slopes = self._finite_slopes(x, f, steps)
        silent, open_ = np.zeros(len(x), dtype=bool), at_zero.copy()
        for _ in range(_ROUNDS * at_zero.any()):
            wanted = self._suited_steps(x, f, steps, slopes)
            silent = at_zero & np.isnan(wanted)
            change = open_ & (abs(np.log10(wanted / steps)) > 2.5) | silent & (steps < 1e7)
            if not change.any():
                break
            wanted = np.where(change, np.where(silent, 1e4 * steps, wanted), steps)
            again = self._finite_slopes(x, f, wanted)
            # If f is linear over the longer step, that one stays: the terms may be mere rounding.
            bent = (again != 0) & ~(abs(again - slopes) <= 1e-3 * abs(again))
            heard = self._pattern.column_max(again != 0)
            linear = (wanted < steps) & heard & ~self._pattern.column_max(bent)
            open_ &= ~linear
            steps = np.where(linear, steps, wanted)
            slopes = np.where(linear[self._pattern.columns], slopes, again)
        in_vain = silent | at_zero & self._pattern.column_max(~np.isfinite(slopes))
        slopes = np.where(in_vain[self._pattern.columns], first, slopes)
        return np.where(in_vain, _STEP, steps), slopes

    def _suited_steps(self, x: Array, f: Array, steps: Array, slopes: Array) -> Array:
        """Steps nearer to changing some equation by √ε of its terms. NaN where none changed."""
        pattern, suited = self._pattern, np.full(len(x), np.nan)
        terms = self._terms(x, f, slopes)
        changes = np.where(np.isfinite(slopes), abs(slopes) * steps[pattern.columns], np.inf)
        for _ in range(2):
            shares = np.where(terms[pattern.rows] > 0, changes / terms[pattern.rows], 0)
            signal = pattern.column_max(shares)
            found = np.isnan(suited) & (signal > 0)
            suited[found] = (steps * np.clip(_STEP / signal, 1e-4, 1e4))[found]
            # An equation with no terms yet takes its size from the unknowns that have a scale.
            terms = self._terms(np.nan_to_num(suited) / _STEP, f, slopes)
        # Those that are further still from any term follow the rest.
        if not (unset := np.isnan(suited)).all():
            suited[unset & pattern.column_max(changes > 0)] = np.median(suited[~unset])
        return suited

    def _strengthen(
        self, x: Array, f: Array, steps: Array, slopes: Array, *, freely: bool
    ) -> tuple[Array, Array]:
        """Lengthen steps that were lost in rounding, and take the faint entries from those.

        They stay well below x, unless `freely` and some equation has not yet responded at all.
        """
        pattern, may_grow = self._pattern, np.ones(len(x), dtype=bool)
        terms = self._terms(x, f, slopes)[pattern.rows]
        # A step that was shortened on purpose is allowed a fainter signal.
        faint = terms * np.fmin(_FAINT, steps / abs(x) / 4)[pattern.columns]
        heard = abs(slopes) * steps[pattern.columns] > faint
        for _ in range(_ROUNDS):
            grow = ~pattern.column_max(heard) & (1e3 * steps < self._peak / 20)
            if freely:
                silent = (pattern.row_sum(heard) == 0) & (f != 0)
                grow |= pattern.column_max(np.broadcast_to(silent[pattern.rows], pattern.shape))
            if not (grow := grow & may_grow).any():
                break
            longer = np.where(grow, 1e3 * steps, steps)
            again = self._slopes(x, f, longer, grow)
            changes = abs(again) * longer[pattern.columns]
            overshot = ~heard & ~(changes <= terms) & (terms > 0) | ~np.isfinite(again)
            may_grow &= ~(grow & pattern.column_max(overshot))
            taken = ~heard & (grow & may_grow)[pattern.columns]
            slopes, steps = np.where(taken, again, slopes), np.where(may_grow, longer, steps)
            heard |= taken & (changes > faint)
        return slopes, steps

    def _terms(self, x: Array, f: Array, slopes: Array) -> Array:
        """The size of each equation's terms."""
        products = abs(slopes * x[self._pattern.columns])
        sizes: Array = abs(f) + self._pattern.row_sum(np.where(products < np.inf, products, 0))
        return sizes

    def _finite_slopes(self, x: Array, f: Array, steps: Array) -> Array:
        """Where f is not finite on one side, the other serves."""
        everything = np.ones(len(x), dtype=bool)
        slopes = self._slopes(x, f, steps, everything)
        finite = np.isfinite(slopes)
        again = everything if self.stretch != 1 else self._pattern.column_max(~finite)
        if not again.any():
            return slopes
        other = self._slopes(x, f, -steps, again)
        both = finite & np.isfinite(other) & (self.stretch != 1)
        return np.where(both, slopes / 2 + other / 2, np.where(finite, slopes, other))

    def _slopes(self, x: Array, f: Array, steps: Array, wanted: Array) -> Array:
        """Only the wanted columns mean anything."""
        pattern = self._pattern
        # Steps lead away from 0, which is the commonest edge of a domain.
        moved = self._box.offset(x, np.where(x < 0, -steps, steps))
        moved = np.where(moved == x, self._box.offset(x, np.spacing(x)), moved)
        changes = np.zeros(pattern.shape)
        for group in sorted(set(pattern.group_of[wanted].tolist())):
            point = np.where(wanted & (pattern.group_of == group), moved, x)
            pattern.store(changes, group, self._evaluate(point) - f)
        changes /= (moved - x)[pattern.columns]
        return changes
