"""A large sparse problem for `root`: the minimal surface equation, by central differences."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from newton_anderson.solvers.vectors import Array


@dataclass(frozen=True)
class MinimalSurface:
    """On a square mesh over [-1, 1]², with the edges of Scherk's surface, log(cos y / cos x).

    The equation is div(∇u / √(1 + |∇u|²)) = 0 or, expanded,
    (1 + u_y²) u_xx - 2 u_x u_y u_xy + (1 + u_x²) u_yy = 0. The start is flat inside the edges.
    """

    side: int
    expanded: bool = False

    @cached_property
    def scherk(self) -> Array:
        heights = np.log(np.cos(np.linspace(-1, 1, self.side + 2)))
        surface: Array = heights - heights[:, None]
        return surface

    def start(self) -> Array:
        return np.zeros(self.side**2)

    def residual(self, inside: Array) -> Array:
        """Multiplied by the square of the mesh width."""
        u, width = self.scherk.copy(), 2 / (self.side + 1)
        u[1:-1, 1:-1] = centre = inside.reshape(self.side, self.side)
        if not self.expanded:
            return np.ravel(_outflow(u, width) + _outflow(u.T, width).T)
        east, west, north, south = u[2:, 1:-1], u[:-2, 1:-1], u[1:-1, 2:], u[1:-1, :-2]
        u_x, u_y = (east - west) / (2 * width), (north - south) / (2 * width)
        u_xx, u_yy = east - 2 * centre + west, north - 2 * centre + south
        u_xy = (u[2:, 2:] - u[2:, :-2] - u[:-2, 2:] + u[:-2, :-2]) / 4
        f: Array = (1 + u_y**2) * u_xx - 2 * u_x * u_y * u_xy + (1 + u_x**2) * u_yy
        return f.ravel()

    def sparsity(self) -> Any:
        from scipy.sparse import diags_array, kron

        line = diags_array([1.0, 1.0, 1.0], offsets=[-1, 0, 1], shape=(self.side, self.side))
        return kron(line, line, format="csc")


def _outflow(u: Array, width: float) -> Array:
    """The divergence's term along the first axis, from the flux between mesh points."""
    along, across = np.diff(u[:, 1:-1], axis=0) / width, (u[:, 2:] - u[:, :-2]) / (2 * width)
    across = (across[1:] + across[:-1]) / 2
    flux: Array = along / np.sqrt(1 + along**2 + across**2)
    return np.diff(width * flux, axis=0)
