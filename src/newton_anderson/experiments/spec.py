"""Experiments as checked data.

These are named tuples because Snakemake notices a change in a tuple's contents, and reruns just
the jobs that took that tuple as a parameter.
"""

from typing import Any, NamedTuple


def _repr_without_markup(record: tuple[Any, ...]) -> str:
    """Snakemake's report pastes a job's parameters into a <script>, unescaped."""
    return type(record).__name__ + repr(tuple(record)).replace("<", r"\x3c")


class Case(NamedTuple):
    """One problem, and the methods to run on it."""

    problem: str  # a name in the catalogue, or the path of a Python file
    label: str
    methods: tuple[str, ...]
    parameters: dict[str, Any]
    damping: float = 1.0
    start: tuple[float, ...] | None = None
    files: tuple[str, ...] = ()  # the user's files that the results depend on

    def __repr__(self) -> str:
        return _repr_without_markup(self)


class Runs(NamedTuple):
    """What a table or a history runs."""

    cases: tuple[Case, ...]
    tolerance: float
    max_iterations: int


class Grid(NamedTuple):
    """What a domain of convergence runs: starts that vary in two coordinates, counted from 1."""

    case: Case
    tolerance: float
    max_iterations: int
    root: str | tuple[float, ...] | None
    coordinates: tuple[int, int]
    x1_range: tuple[float, float]
    x2_range: tuple[float, float]
    resolution: int


class Suite(NamedTuple):
    """What runs on MINPACK's cases."""

    methods: tuple[str, ...]
    tolerance: float
    max_iterations: int


class Ensemble(NamedTuple):
    """How the round-off study perturbs a start."""

    members: int
    solve_budget: int
    ulps: int
    seed: int


class Wording(NamedTuple):
    """An experiment's text, kept apart so that rewording it reruns no solver."""

    title: str
    x1_label: str = ""
    x2_label: str = ""

    def __repr__(self) -> str:
        return _repr_without_markup(self)
