"""A problem that a user wrote as a Python file. docs/own-problems.md describes the file."""

import importlib.util
import inspect
import sys
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from newton_anderson.core.checks import finite_vector, real_array
from newton_anderson.core.vectors import Array
from newton_anderson.problems.base import Problem


class UserProblem(Problem):
    def __init__(self, path: Path, parameters: Mapping[str, Any]) -> None:
        module = _import_file(path)
        for name in ("residual", "start"):
            if not hasattr(module, name):
                raise ValueError(f"{path} must define `{name}`")
        self.vectorised = bool(getattr(module, "vectorised", getattr(module, "vectorized", False)))
        self._parts = {
            name: _with_parameters(getattr(module, name), parameters)
            for name in ("residual", "jacobian", "start", "root")
            if getattr(module, name, None) is not None
        }
        unused = set(parameters).difference(*(part.keywords for part in self._parts.values()))
        if unused:
            raise ValueError(f"no function in {path} takes a parameter `{min(unused)}`")

    def start(self) -> Array:
        return finite_vector("start", self._parts["start"]())

    def residual(self, x: Array) -> Any:
        f = self._parts["residual"](x.copy())
        if x.ndim == 1:
            return f
        return [_one_per_start("residual", entry, x) for entry in f]

    def jacobian(self, x: Array) -> Any:
        matrix = self._parts["jacobian"](x.copy())
        if x.ndim == 1:
            return matrix
        return [[_one_per_start("jacobian", entry, x) for entry in row] for row in matrix]

    @property
    def jac(self) -> Callable[[Array], Any] | None:
        return self.jacobian if "jacobian" in self._parts else None

    def roots(self) -> dict[str, Array]:
        return {"x*": finite_vector("root", self._parts["root"]())} if "root" in self._parts else {}


def _import_file(path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("user_problem", path)
    if spec is None or spec.loader is None:
        raise ValueError(f"{path} is not a Python file")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.resolve().parent))  # for helper modules beside it
    # Compiled afresh: cached bytecode misses an edit of equal length within one second.
    exec(compile(path.read_bytes(), str(path), "exec"), module.__dict__)
    return module


def _with_parameters(part: Any, parameters: Mapping[str, Any]) -> partial[Any]:
    """Bind those parameters that a function names. A constant becomes a function."""
    if not callable(part):
        return partial(lambda: part)
    accepted = inspect.signature(part).parameters
    takes_any = any(p.kind is p.VAR_KEYWORD for p in accepted.values())
    return partial(part, **{k: v for k, v in parameters.items() if takes_any or k in accepted})


def _one_per_start(function: str, entry: Any, batch: Array) -> Array:
    return np.broadcast_to(real_array(f"{function}'s value", entry), batch.shape[1:])
