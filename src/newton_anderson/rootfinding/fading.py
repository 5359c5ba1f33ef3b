"""Signs that f is small only because it fades as x runs away, as exp(-x) and tanh(x) - 1 do.

`allowed` is the size up to which each residual counts as 0.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from newton_anderson.rootfinding.equations import Equations, directions
from newton_anderson.solvers.linear.jacobian import Jacobian
from newton_anderson.solvers.vectors import EPSILON, Array, norm

CLEARLY = 16  # times its allowance, a residual is clearly not 0
_NEGLIGIBLE = 1e-6  # a slope, relative to the terms of its equation
_LARGEST_FACTORISED, _MOST_UNKNOWNS_TRIED = 200, 8

Trail = Sequence[tuple[Array, Array]]  # the latest iterates, with their residuals


def equation_has_faded(equations: Equations, x: Array, allowed: Array, trail: Trail) -> bool:
    """Whether some equation is 0 all round x, and on to as far again as x has come."""
    (x0, f0), box = equations.origin, equations.box
    rows = abs(f0) > CLEARLY * allowed
    # A saturated function flickers in its last digit, which the trail has met already.
    least = np.min([np.where(f == 0, np.inf, abs(f)) for _, f in trail], axis=0)
    flicker = np.where(least < abs(f0) / 1e3, least, 1e3 * EPSILON * abs(f0))
    aside = box.offset(x, 1e-6 * np.where(x == x0, abs(x).max(), x - x0) * next(directions(len(x))))
    for point in (*(x + share * (x - x0) for share in (-1e-6, 1e-3, 0.03, 1)), aside):
        if rows.any():
            inside = np.where(box.clip(point) == point, point, x0)
            rows &= abs(equations.probe(inside)) <= 2 * np.maximum(allowed, flicker)
    return bool(rows.any())


def valley_has_faded(equations: Equations, x: Array, allowed: Array, jacobian: Jacobian) -> bool:
    """Whether f stays 0 onward along a line on which it is flat, but not back along that line.

    Beside a multiple root it is 0 on neither side, and along a line of roots on both.
    """
    travelled = x - equations.origin[0]
    units = np.maximum(abs(x), abs(travelled))
    terms = jacobian.magnitudes @ units
    weights = np.where(terms > 0, 1 / terms, 0)
    weights[np.isinf(weights)] = 0
    flat, correction = _flat_part(jacobian, units, weights, travelled)

    def is_zero(point: Array) -> bool | None:
        for _ in range(3):
            if (equations.box.clip(point) != point).any():
                return None
            if not np.isfinite(f := equations.probe(point)).all():
                return None
            if (abs(f) <= CLEARLY * allowed).all():
                return True
            # The line is only as true as the Jacobian, so steer back to the valley's floor.
            if correction is None or norm(step := correction @ (weights * f)) > 100 * _NEGLIGIBLE:
                break
            point = point - units * step
        return False

    for way in _ways(jacobian, units, weights, travelled, flat):
        onward = way / np.max(abs(way / units), where=way != 0, initial=0)
        if is_zero(x + 0.03 * onward) and is_zero(x + onward) and is_zero(x - way) is False:
            return True
    return False


def _flat_part(
    jacobian: Jacobian, units: Array, weights: Array, move: Array
) -> tuple[Array, Array | None]:
    """The part of a move in the Jacobian's null space, and the pseudoinverse, if n is small."""
    if len(move) > _LARGEST_FACTORISED:
        return 0 * move, None
    scaled = weights[:, None] * (jacobian.matrix @ np.diag(units))
    left, values, right = np.linalg.svd(np.where(np.isfinite(scaled), scaled, 0))
    null = values < _NEGLIGIBLE
    part = units * (right[null] @ np.where(units > 0, move / units, 0) @ right[null])
    return part, right[~null].T / values[~null] @ left[:, ~null].T


def _ways(
    jacobian: Jacobian, units: Array, weights: Array, move: Array, flat: Array
) -> Iterator[Array]:
    """That part, and then idle unknowns one at a time, as another may sit at a multiple root."""
    if flat.any():
        yield flat
    effect = units * (jacobian.magnitudes.T @ weights)
    for j in np.flatnonzero((effect < _NEGLIGIBLE) & (move != 0))[:_MOST_UNKNOWNS_TRIED]:
        yield np.where(np.arange(len(move)) == j, move, 0)


def is_swamped(
    equations: Equations, x: Array, allowed: Array, jacobian: Jacobian, trail: Trail
) -> bool:
    """Whether x is so large that its rounding hides a residual which was plain further in.

    Equations that contradict each other pass for solved far enough along a null direction.
    """
    for seen, f in (equations.origin, *equations.dead_ends, *trail):
        if (abs(f) <= CLEARLY * allowed).all():
            there = jacobian.rounding(seen)
            plain = ((abs(f) > 1e3 * there) & (there < jacobian.rounding(x) / 4)).any()
            if plain and (abs(equations.probe(x + 0.37 * (seen - x))) <= CLEARLY * allowed).all():
                return True
    return False


def has_underflowed(x: Array, trail: Trail, peak: Array) -> bool:
    """Whether a residual sank out of the range of numbers while x was still on its way out."""
    vanished = trail[-1][1] == 0
    return any(
        (vanished & (f != 0) & (abs(f) < 1e-300)).any() and (abs(x) - abs(seen) > peak / 100).any()
        for seen, f in trail
    )


def falls_onward(equations: Equations, start: Array, x: Array, f: Array) -> bool:
    """Whether ‖f‖ gets no larger along the way that x has come out from the start."""
    beyond = x + (x - start)
    if norm(x) <= norm(start) or (equations.box.clip(beyond) != beyond).any():
        return False
    further = (norm(equations.probe(x + share * (x - start))) for share in (0.1, 0.37, 1))
    return all(size <= norm(f) * (1 + 1e-12) for size in further)


def is_drifting(x: Array, allowed: Array, trail: Trail, peak: Array) -> bool:
    """Whether f's last digits took as long a way as those before. Near a root they do not."""
    if len(trail) < 8:
        return False
    excess = [np.max(abs(f) / allowed, where=allowed > 0, initial=0) for _, f in trail]
    near, far = (
        max((k for k, times in enumerate(excess) if times > limit), default=-1)
        for limit in (1e4, 1e8)
    )
    if not 0 <= far < near - 2 < len(excess) - 6:
        return False
    x_near, x_far, units = trail[near][0], trail[far][0], np.where(peak > 0, peak, 1)
    last, before = norm((x - x_near) / units), norm((x_near - x_far) / units)
    return bool(last > max(before / 2, 0.01) and norm(x / units) > norm(x_near / units))
