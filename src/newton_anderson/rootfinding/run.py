"""One method from one start, until the judge is content or nothing more can be gained."""

from collections import deque
from collections.abc import Callable, Iterator
from math import isclose
from typing import NamedTuple, TypeAlias

from newton_anderson.rootfinding import outcome
from newton_anderson.rootfinding.equations import Equations
from newton_anderson.rootfinding.judge import Judge
from newton_anderson.rootfinding.outcome import Ending, Outcome
from newton_anderson.rootfinding.units import NaturalUnits
from newton_anderson.solvers.methods.guarded import Units
from newton_anderson.solvers.result import Breakdown
from newton_anderson.solvers.vectors import Array, norm

Steps: TypeAlias = Callable[[Equations, Array, Array, Units], Iterator[tuple[Array, Array]]]

# A stall may be the fault of the finite differences. These multiples of their steps are tried.
_STRETCHES = (1e3, 1e6, 1e9, 1e12, 1e-3)


class Attempt(NamedTuple):
    name: str
    steps: Steps
    start: Array
    iterations: float = 200
    patience: int = 20  # it has stalled when this many iterations do not halve the residual


class Run:
    def __init__(
        self,
        equations: Equations,
        attempt: Attempt,
        f: Array,
        judge: Judge,
        report: Callable[[Array, Array], None],
    ) -> None:
        self._equations, self._attempt, self._judge = equations, attempt, judge
        self._x, self._f, self._report = attempt.start, f, report
        self._units = NaturalUnits(equations)
        self._left = attempt.iterations

    def finish(self) -> Outcome:
        self._equations.start_afresh()
        try:
            ending, message = self._follow()
        except Breakdown:
            ending, message = Ending.NOT_FINITE, outcome.BAD_JACOBIAN
        return Outcome(self._x, self._f, ending, message, self._attempt.name)

    def _follow(self) -> tuple[Ending, str]:
        equations, judge = self._equations, self._judge
        judged = None
        for stretch in (1, *_STRETCHES):
            if equations.differences is not None:
                equations.differences.stretch = stretch
            if self._advance():
                return Ending.ROOT, outcome.FOUND
            x, f, jacobian = self._x, self._f, equations.jacobian
            if any(isclose(norm(f), norm(seen), rel_tol=1e-6) for _, seen in equations.dead_ends):
                break  # it was examined before
            if jacobian is not None and not judge.faded:
                x_units, f_units = self._units(jacobian, x, f)
                if judged is None or norm(f / f_units) < norm(judged / f_units) / 2:
                    if judge.accepts_at_last(x, f, jacobian, x_units, f_units):
                        return Ending.ROOT, outcome.FOUND
                    judged = f
            if judge.faded or self._left <= 0 or equations.differences is None:
                break
        if judge.faded or not f.any():
            return Ending.RUNAWAY, outcome.RUNAWAY
        ending, message = outcome.diagnose(equations, self._attempt.start, x, f)
        if self._left <= 0 and ending is not Ending.RUNAWAY:
            return Ending.LIMIT, outcome.SLOW
        return ending, message

    def _advance(self) -> bool:
        """Whether a root was reached before the method stalled."""
        equations, patience = self._equations, self._attempt.patience
        recent = deque([self._f], maxlen=patience + 1)
        for x, f in self._attempt.steps(equations, self._x, self._f, self._units):
            assert equations.jacobian is not None
            x_units, f_units = self._units(equations.jacobian, x, f)
            found = self._judge.follow(x, f, equations.jacobian, x_units)
            self._x, self._f = found or (x, f)
            self._left -= 1
            self._report(self._x, self._f)
            if found:
                return True
            recent.append(f)
            if self._judge.faded or self._left <= 0:
                break
            if len(recent) > patience and norm(f / f_units) > norm(recent[0] / f_units) / 2:
                break
        return False
