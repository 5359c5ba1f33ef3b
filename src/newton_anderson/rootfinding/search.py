"""The order in which `root` tries its methods and starts."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from math import inf

import numpy as np

from newton_anderson.rootfinding import outcome
from newton_anderson.rootfinding.equations import Equations, OutOfBudget
from newton_anderson.rootfinding.judge import Judge
from newton_anderson.rootfinding.outcome import Ending, Outcome
from newton_anderson.rootfinding.run import Attempt, Run
from newton_anderson.solvers.methods.guarded import Units, guarded_iterates, plain_units
from newton_anderson.solvers.vectors import Array, norm

_LONG, _NEWTON_PATIENCE = 1000, 50
# Other starts: a share of x0, or None for where the first run stopped; and how far from that.
_RESTARTS = ((None, 0.1), (1, 1), (0.1, 0.1), (0.01, 0.01), (1, 5))


class Search:
    def __init__(self, equations: Equations) -> None:
        self._equations = equations
        self.iterations = 0
        self._method = "guarded"
        self._best = Outcome(*equations.origin, Ending.LIMIT, "", self._method)
        self._failures: list[Outcome] = []

    def result(self) -> Outcome:
        """The first root found. Failing that, the point with the least ‖f‖."""
        _, f0 = self._equations.origin
        if not np.isfinite(f0).all():
            return replace(self._best, ending=Ending.NOT_FINITE, message=outcome.BAD_START)
        if not f0.any():
            return replace(self._best, ending=Ending.ROOT, message=outcome.FOUND)
        try:
            for attempt in self._attempts():
                if (ended := self._run(attempt)) is not None:
                    if ended.ending is Ending.ROOT:
                        return ended
                    self._failures.append(ended)
                    self._equations.dead_ends.append((ended.x, ended.f))
        except OutOfBudget as limit:
            message = f"The limit options['{limit}'] was reached. Raise it, or start again from x."
            return replace(self._best, message=message)
        closest = self._closest_failure()
        return replace(self._best, ending=closest.ending, message=closest.message)

    def _attempts(self) -> Iterator[Attempt]:
        (x0, _), limit = self._equations.origin, self._equations.settings.maxiter
        yield Attempt("guarded", _guarded, x0, _LONG if limit == inf else inf)
        yield Attempt("guarded, unscaled", _unscaled, x0)
        yield Attempt("newton", _newton, x0, patience=_NEWTON_PATIENCE)
        if self._closest_failure().ending is not Ending.RUNAWAY:
            yield Attempt("newton", _newton, self._best.x, _LONG, _NEWTON_PATIENCE)
        for start, steps in zip(self._other_starts(), cycle([_guarded] * 2 + [_unscaled] * 2)):
            yield Attempt("guarded, from another start", steps, start)
        if self._closest_failure().ending is not Ending.RUNAWAY:
            yield Attempt("guarded, unscaled", _unscaled, self._best.x, _LONG, patience=200)

    def _other_starts(self) -> Iterator[Array]:
        """In opposite pairs. They are random, as symmetry can hold a method on a saddle."""
        (x0, _), first = self._equations.origin, self._failures[0]
        stop = x0 if first.ending is Ending.RUNAWAY else first.x
        sizes = np.where(x0 == 0, abs(stop), abs(x0))
        sizes = np.where(sizes > 0, sizes, sizes.max() or 1)
        random = np.random.default_rng(0)
        for share, spread in _RESTARTS:
            centre = stop if share is None else share * x0
            shift = (
                spread * sizes * random.uniform(0.2, 1, len(x0)) * random.choice([-1, 1], len(x0))
            )
            for point in (centre + shift, centre - shift):
                yield self._equations.box.approach(stop, point)

    def _run(self, attempt: Attempt) -> Outcome | None:
        equations, self._method = self._equations, attempt.name
        x0, f0 = equations.origin
        f = f0 if attempt.start is x0 else equations.probe(attempt.start)
        if not (np.isfinite(f).all() and f.any()):
            return None
        run = Run(equations, attempt, f, Judge(equations, attempt.start, f), self._report)
        return run.finish()

    def _closest_failure(self) -> Outcome:
        """The first run that came about as close as the best point."""
        reached = (run for run in self._failures if 0.99 * norm(run.f) <= norm(self._best.f))
        return next(reached, self._failures[0])

    def _report(self, x: Array, f: Array) -> None:
        settings = self._equations.settings
        if self.iterations >= settings.maxiter:
            raise OutOfBudget("maxiter")
        self.iterations += 1
        if norm(f) < norm(self._best.f):
            self._best = replace(self._best, x=x, f=f, method=self._method)
        if settings.callback is not None:
            settings.callback(x.copy(), f.copy())


def _guarded(
    equations: Equations, x: Array, f: Array, units: Units
) -> Iterator[tuple[Array, Array]]:
    for x_next, f_next, _ in guarded_iterates(equations, x, f, units, equations.box):
        yield x_next, f_next


def _unscaled(
    equations: Equations, x: Array, f: Array, units: Units
) -> Iterator[tuple[Array, Array]]:
    """The caller's own units, which are the better ones where an equation is redundant."""
    return _guarded(equations, x, f, plain_units)


def _newton(
    equations: Equations, x: Array, f: Array, units: Units
) -> Iterator[tuple[Array, Array]]:
    """Full steps, which can climb out of a minimum of ‖f‖."""
    while True:
        jacobian = equations.linearise(x, f)
        w = jacobian.newton_step(f, units(jacobian, x, f)[1])
        if w is None:
            return
        for halvings in range(20):
            point = equations.box.approach(x, x + w / 2**halvings)
            if np.isfinite(f := equations.evaluate(point)).all():
                break
        else:
            return
        x = point
        yield x, f
