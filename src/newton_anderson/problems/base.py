"""What a problem provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from newton_anderson.core.vectors import Array


class Problem(ABC):
    """n equations in n unknowns. A subclass is a dataclass whose fields are its parameters."""

    # Whether residual and jacobian also take a batch of points, of shape (n, starts).
    vectorised = False

    @abstractmethod
    def start(self) -> Array: ...

    @abstractmethod
    def residual(self, x: Array) -> Any: ...

    @abstractmethod
    def jacobian(self, x: Array) -> Any: ...

    @property
    def jac(self) -> Callable[[Array], Any] | None:
        """What to give a solver: None asks it for finite differences."""
        return self.jacobian

    def roots(self) -> dict[str, Array]:
        """The roots that are known in closed form, by name."""
        return {}
