"""Methods and safeguards that users write as plain functions: checked and insulated.

    def method(x, w, memory, equations): return x_next, memory
    def safeguard(gamma, w, w_old): return gamma

A function sees one point, as vectors of shape (n,). One that is declared `vectorised` may also be
given many starts at once: vectors of shape (n, starts), and numbers of shape (starts,).
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from newton_anderson.solvers.checks import real_array
from newton_anderson.solvers.methods.base import Equations, Memory, Method, Update
from newton_anderson.solvers.vectors import Array, Scalar


@dataclass(frozen=True)
class OwnMethod(Method):
    """The method `update(x, w, memory, equations) -> (x_next, memory)`.

    w is the Newton step at x. `memory` is the tuple of vectors or numbers that the last call
    returned, and is empty at first. `equations` offers `residual(x)` and `newton_step(x, f)`.

    >>> from newton_anderson import solve
    >>> def doubled(x, w, memory, equations):
    ...     return x + 2 * w, ()
    >>> solve(lambda x: x**2, 1.0, jac=lambda x: 2 * x, method=doubled).nit
    1
    """

    update: Callable[..., Any]
    vectorised: bool = False
    damping = 1.0

    def __post_init__(self) -> None:
        _check_function("method", self.update, self.vectorised, "x", "w", "memory", "equations")

    def advance(self, x: Array, w: Array, memory: Memory, equations: Equations) -> Update:
        returned = self.update(x.copy(), w.copy(), memory, _Insulated(equations, self.update, x))
        if not isinstance(returned, tuple) or len(returned) != 2:
            raise TypeError(
                f"{place_of(self.update)} must return the pair (x_next, memory), "
                f"not {returned!r:.60}"
            )
        x_next, kept = returned
        if not isinstance(kept, tuple):
            raise TypeError(
                f"{place_of(self.update)} must return its memory as a tuple, such as () or (w,), "
                f"not {kept!r:.60}"
            )
        x_next = _checked(self.update, "x_next", x_next, x, x.shape)
        return x_next, w, tuple(self._remembered(entry, x) for entry in kept)

    def _remembered(self, entry: Any, x: Array) -> Array:
        checked = _checked(self.update, "an entry of memory", entry, x, x.shape, x.shape[1:], ())
        return checked if checked.ndim else np.full(x.shape[1:], checked)[()]


@dataclass(frozen=True)
class OwnSafeguard:
    """The safeguard `limit_gamma(gamma, w, w_old) -> gamma`, for Newton-Anderson(1).

    >>> from newton_anderson import NewtonAnderson, solve
    >>> never = NewtonAnderson(safeguard=lambda gamma, w, w_old: 0)
    >>> solve(lambda x: x**2, 1.0, jac=lambda x: 2 * x, method=never).nit
    14
    """

    limit_gamma: Callable[..., Any]
    vectorised: bool = False

    def __post_init__(self) -> None:
        _check_function("safeguard", self.limit_gamma, self.vectorised, "gamma", "w", "w_old")

    def limit(self, gamma: Scalar, w: Array, w_old: Array) -> Scalar:
        returned = self.limit_gamma(np.array(gamma)[()], w.copy(), w_old.copy())
        return _checked(self.limit_gamma, "gamma", returned, w, w.shape[1:], ())[()]


def is_function(candidate: Any) -> bool:
    """A class can be called too, but `Newton` for `Newton()` is a slip."""
    return callable(candidate) and not isinstance(candidate, type)


def place_of(function: Callable[..., Any]) -> str:
    """A function's name, file and line, for messages."""
    inner = inspect.unwrap(getattr(function, "func", function))  # behind a partial or a decorator
    code = getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)
    name = getattr(inner, "__name__", type(inner).__name__)
    return f"{name} ({code.co_filename}, line {code.co_firstlineno})" if code else name


class _Insulated:
    def __init__(self, equations: Equations, update: Callable[..., Any], x: Array) -> None:
        self._equations, self._update, self._x = equations, update, x

    def residual(self, x: Any) -> Array:
        return self._equations.residual(self._vector("the x given to residual", x))

    def newton_step(self, x: Any, f: Any) -> Array:
        x = self._vector("the x given to newton_step", x)
        return self._equations.newton_step(x, self._vector("the f given to newton_step", f))

    def _vector(self, name: str, value: Any) -> Array:
        return _checked(self._update, name, value, self._x, self._x.shape)


def _check_function(role: str, function: Any, vectorised: Any, *parameters: str) -> None:
    wanted = f"a function of ({', '.join(parameters)})"
    if not is_function(function):
        raise TypeError(f"{role} must be {wanted}, not {function!r:.60}")
    if not isinstance(vectorised, bool):
        raise TypeError(f"vectorised must be True or False, not {vectorised!r}")
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled functions need not have one
        return
    try:
        signature.bind(*parameters)
    except TypeError:
        raise TypeError(
            f"{role} must be {wanted}, but {place_of(function)} takes {signature}"
        ) from None


def _checked(
    function: Callable[..., Any], name: str, value: Any, like: Array, *shapes: tuple[int, ...]
) -> Array:
    """A real copy of `value`, which must have one of the shapes."""
    try:
        array = real_array(name, value, keep_high_precision=like.dtype.hasobject)
    except (TypeError, ValueError) as error:
        cause = f"{name} must be real, not complex" if "is complex" in str(error) else error
        raise type(error)(f"{place_of(function)}: {cause}") from None
    if array.shape not in shapes:
        wanted = f"have shape {shapes[0]}" if shapes[0] else "be one number"
        raise ValueError(f"{place_of(function)}: {name} must {wanted}, but has shape {array.shape}")
    return array
