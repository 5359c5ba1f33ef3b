"""The noise in f, measured: from cancellation, single precision, or an inner iteration."""

from functools import cache

import numpy as np

from newton_anderson.rootfinding.equations import Equations
from newton_anderson.solvers.vectors import Array

_SAMPLES, _DEGREE = 9, 3
_DISTANCES = 10.0 ** np.arange(-15, -1)


def noise_near(equations: Equations, x: Array, f: Array, sizes: Array, wanted: Array) -> Array:
    """For each equation, a level of noise that can hide a zero near x, or else 0.

    Noise is what a cubic cannot fit along a short line beside x. Unlike curvature, it is the same
    at ten times the distance, and unlike a jump it is on both sides. It hides a zero only if f
    reaches or crosses 0. The lines move out until the `wanted` residuals are within the noise.
    """
    places, misfit = _stencil()
    direction = sizes * np.random.default_rng(0).uniform(0.5, 1, len(x))
    direction[1::3] *= -1
    level, nearer, crosses = np.zeros(len(x)), np.zeros(len(x)), f == 0
    for distance in _DISTANCES:
        sides = []
        for side in (distance, -distance):
            step = equations.box.offset(x, 2 * side * direction) - x
            points = (equations.box.clip(x + place * step) for place in places)
            values = np.array([equations.probe(point) for point in points])
            crosses |= (values * np.sign(f) <= 0).any(axis=0)
            sides.append(abs(misfit @ (values - values[0])).max(axis=0))
        rough = np.fmin(*sides)
        steady = crosses & (rough <= 3 * nearer) & (nearer <= 3 * rough)
        level = np.maximum(level, np.where(steady & (rough < np.inf), 6 * rough, 0))
        if (abs(f) <= level)[wanted].all():
            break
        nearer = rough
    return level


@cache
def _stencil() -> tuple[Array, Array]:
    """Places in [½, 1], uneven so as not to march in step with a rounding, and a fit's misfit."""
    places = 0.5 + 0.5 * (np.arange(_SAMPLES) * (5**0.5 - 1) / 2 % 1) ** 1.1
    basis = np.linalg.qr(np.vander(places - 0.75, _DEGREE + 1))[0]
    return places, np.identity(_SAMPLES) - basis @ basis.T
