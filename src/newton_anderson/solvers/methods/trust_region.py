"""The linear model of f at one point, and its best step within a given radius."""

from functools import cached_property

import numpy as np

from newton_anderson.solvers.box import Box
from newton_anderson.solvers.linear.jacobian import Jacobian
from newton_anderson.solvers.vectors import EPSILON, Array, norm

# Up to this many unknowns the step is exact. Beyond, it is the best in a subspace.
_LARGEST_EXACT = 200
_KRYLOV_VECTORS = 20
# A Newton step this many radii long is mostly a null vector, and no use in that subspace.
_WILD = 1e3


class Model:
    """f + J p. Steps are measured in `x_units`, and residuals in `f_units`."""

    def __init__(
        self, jacobian: Jacobian, x: Array, f: Array, x_units: Array, f_units: Array, box: Box
    ) -> None:
        self._jacobian, self._x, self._f, self._box = jacobian, x, f, box
        self.x_units, self.f_units = x_units, f_units
        self._rounding = jacobian.rounding(x)
        self.newton = jacobian.newton_step(f, f_units)
        self.newton_length = np.inf if self.newton is None else self.length(self.newton)
        self._factors: dict[bytes, tuple[Array, Array, Array]] = {}

    def length(self, step: Array) -> float:
        return float(norm(step / self.x_units))

    def size(self, f: Array) -> float:
        """‖f‖ without its rounding errors, which would hide the progress of smaller equations."""
        size = float(norm(np.maximum(abs(f) - self._rounding, 0) / self.f_units))
        return size if size < np.inf else np.inf  # NaN too

    def predict(self, point: Array) -> float:
        return self.size(self._f + self._jacobian.matrix @ (point - self._x))

    def best_within(self, radius: float) -> tuple[Array, bool]:
        """Where the Newton step leads if it fits, or else the Levenberg-Marquardt step.

        Also says whether a larger radius would give another point.
        """
        x, box = self._x, self._box
        free = np.ones(len(x), dtype=bool)
        if self.newton is not None and self.newton_length <= radius:
            step, limited = self.newton, False
        else:
            step, limited = self._levenberg_marquardt(radius, free)
        point = box.approach(x, x + step)
        if box.limits is None or (point == x + step).all():
            return point, limited
        # The others' steps counted on a move that a bound forbids: try them without it.
        downhill = x - self.x_units * self._gradient * (radius / norm(self._gradient))
        free = (point == x + step) | (box.clip(downhill) == downhill)
        step, also_limited = self._levenberg_marquardt(radius, free)
        other = box.approach(x, np.where(free, x + step, point))
        return min(point, other, key=self.predict), limited and also_limited

    @cached_property
    def _gradient(self) -> Array:
        residual = self._f / self.f_units
        return self._transposed(residual / norm(residual))

    def _transposed(self, residual: Array) -> Array:
        product: Array = self.x_units * (self._jacobian.matrix.T @ (residual / self.f_units))
        return product

    def _levenberg_marquardt(self, radius: float, free: Array) -> tuple[Array, bool]:
        if (key := free.tobytes()) not in self._factors:
            self._factors[key] = self._factorise(radius, free)
        directions, values, left = self._factors[key]
        pulls = -(self._f / self.f_units) @ left
        # Newton's method on 1/‖p(λ)‖ = 1/radius rises to the answer from λ = 0 (Moré, 1978).
        damping, coefficients = 0.0, pulls / values
        limited = bool(values.size) and norm(coefficients) > radius
        for _ in range(50 * limited):
            length = norm(coefficients)
            if length <= 1.05 * radius:
                break
            slope = ((coefficients / length) ** 2 / (values**2 + damping)).sum()
            damping += (length / radius - 1) / slope
            coefficients = pulls * values / (values**2 + damping)
        self._last_inverse = directions, values / (values**2 + damping), left
        return self.x_units * (directions @ coefficients), limited

    def corrected(self, point: Array, f_there: Array) -> Array:
        """The last Levenberg-Marquardt point, moved again for what the model missed there.

        This bends the step, so that it can follow a curved valley.
        """
        directions, gains, left = self._last_inverse
        missed = (f_there - self._f - self._jacobian.matrix @ (point - self._x)) / self.f_units
        step = self.x_units * (directions @ (gains * (missed @ left)))
        return self._box.approach(point, point - step)

    def _factorise(self, radius: float, free: Array) -> tuple[Array, Array, Array]:
        """The SVD of J on the subspace, scaled so that the largest is 1."""
        n = len(free)
        basis = np.identity(n)[:, free] if n <= _LARGEST_EXACT else self._subspace(radius, free)
        image = self._jacobian.matrix @ (self.x_units[:, None] * basis) / self.f_units[:, None]
        if not (np.isfinite(image).all() and image.any()):
            return basis[:, :0], np.ones(0), basis[:, :0]
        left, values, right = np.linalg.svd(image, full_matrices=False)
        kept = values > 4 * EPSILON * values[0]
        return basis @ right[kept].T, values[kept] / values[0], left[:, kept] / values[0]

    def _subspace(self, radius: float, free: Array) -> Array:
        """An orthonormal basis for the Newton step and the first Krylov vectors of JᵀJ."""
        jacobian, step = self._jacobian, self.newton
        if self.newton_length > _WILD * radius:
            regularised = jacobian.solve_regularised(-self._f, self.f_units, self.x_units)
            step = step if regularised is None else regularised
        rows, count = np.empty((_KRYLOV_VECTORS + 1, len(free))), 0

        def extend(vector: Array) -> bool:
            nonlocal count
            vector = vector * free / norm(vector)
            for _ in range(2):
                vector -= (rows[:count] @ vector) @ rows[:count]
            if independent := bool(norm(vector) > 1e3 * EPSILON):
                rows[count] = vector / norm(vector)
                count += 1
            return independent

        vector = self._gradient
        while count < _KRYLOV_VECTORS and extend(vector):
            image = jacobian.matrix @ (self.x_units * rows[count - 1]) / self.f_units
            vector = self._transposed(image / norm(image))
        if step is not None:
            extend(step / self.x_units)
        return rows[:count].T
