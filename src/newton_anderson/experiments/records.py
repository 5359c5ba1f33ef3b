"""The rows of the result files. docs/results.md explains each column."""

from typing import NamedTuple

from newton_anderson.core.result import Status

# What tells one row of a table from another: problem, n, method and damping.
RowKey = tuple[str, int, str, float]


class TableRow(NamedTuple):
    problem: str
    n: int
    method: str
    damping: float
    status: str
    iterations: int
    residual_norm: float
    step_norm: float
    order: float
    linear_solves: int
    function_evaluations: int
    jacobian_evaluations: int

    @property
    def converged(self) -> bool:
        return self.status == Status.CONVERGED


class TimeRow(NamedTuple):
    problem: str
    n: int
    method: str
    damping: float
    repeats: int
    seconds: float


class HistoryRow(NamedTuple):
    problem: str
    n: int
    method: str
    k: int
    residual_norm: float
    damping: float
    status: str


class RoundoffRow(NamedTuple):
    problem: str
    n: int
    method: str
    damping: float
    runs: int
    converged: int
    iterations_low: int | None
    iterations_high: int | None
    residual_norm_low: float
    residual_norm_high: float
    step_norm_low: float
    step_norm_high: float
    order_low: float
    order_high: float
    residual_floor: float
    step_floor: float


class ArbiterRow(NamedTuple):
    problem: str
    n: int
    method: str
    damping: float
    digits: int
    check_digits: int
    agree: bool
    status: str
    iterations: int
    residual_norm: float
    step_norm: float
    order: float

    @property
    def converged(self) -> bool:
        return self.status == Status.CONVERGED


class MinpackRow(NamedTuple):
    problem: str
    n: int
    start_factor: int
    method: str
    status: str
    initial_residual_norm: float
    residual_norm: float
    function_evaluations: int
    jacobian_evaluations: int

    @property
    def converged(self) -> bool:
        return self.status == Status.CONVERGED


class Measurement(NamedTuple):
    subject: str
    quantity: str
    value: float
