"""Rules that rein in Newton-Anderson(1)'s coefficient γ. Using γ = 0 gives a Newton step."""

from dataclasses import dataclass

from newton_anderson.solvers.checks import check_positive
from newton_anderson.solvers.vectors import Array, Scalar, dot, norm, where


@dataclass(frozen=True)
class CosineSafeguard:
    """Take a Newton step when the last two Newton steps are nearly parallel.

    Args:
        threshold: The largest cosine at which to accelerate, in (0, 1). The default keeps
            |γ| below 2 (the paper's Lemma 2).

    >>> from newton_anderson import NewtonAnderson
    >>> NewtonAnderson(safeguard=CosineSafeguard()).safeguard
    CosineSafeguard(threshold=0.942)
    """

    threshold: float = 0.942

    def __post_init__(self) -> None:
        check_positive("threshold", self.threshold, below=1)

    def limit(self, gamma: Scalar, w: Array, w_old: Array) -> Scalar:
        return where(dot(w, w_old) > self.threshold * norm(w) * norm(w_old), 0, gamma)


@dataclass(frozen=True)
class GammaSafeguard:
    """γ-safeguarding: keep |γ| / (1 - γ) at or below a bound b, and use 0 for γ ≥ 1.

    With η = ‖w‖ / ‖w_old‖, the bound is b = rη (Dallas and Pollock), or b = min(η, r) η in the
    adaptive form (Dallas, Pollock and Rebholz), which fades out as Newton turns quadratic.

    Args:
        r: In (0, 1).
        adaptive: Whether to use the adaptive bound.

    >>> import numpy as np
    >>> GammaSafeguard(r=0.5).limit(0.4, np.array([1.0]), np.array([2.0]))
    0.2
    """

    r: float = 0.9
    adaptive: bool = False

    def __post_init__(self) -> None:
        check_positive("r", self.r, below=1)
        if not isinstance(self.adaptive, bool):
            raise TypeError(f"adaptive must be True or False, not {self.adaptive!r}")

    def limit(self, gamma: Scalar, w: Array, w_old: Array) -> Scalar:
        old_length = norm(w_old)
        eta = norm(w) / where(old_length > 0, old_length, 1)
        bound = eta * (where(eta < self.r, eta, self.r) if self.adaptive else self.r)
        too_large = abs(gamma) > bound * (1 - gamma)
        # A negative γ can only exceed a bound below 1, so the denominator is never 0.
        signed = where(too_large, where(gamma > 0, bound, -bound), 0)
        return where(gamma >= 1, 0, where(too_large, signed / (1 + signed), gamma))
