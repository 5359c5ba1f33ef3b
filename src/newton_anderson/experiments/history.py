"""`kind: history`: the residual at every iterate."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from newton_anderson.experiments.cases import Trial
from newton_anderson.experiments.table import Runs
from newton_anderson.solvers.result import Result


class HistoryRow(NamedTuple):
    problem: str
    n: int
    method: str
    k: int
    residual_norm: float
    damping: float
    status: str


class Histories(Runs):
    """The runs of a table, with a row for each iterate."""

    def columns(self) -> Sequence[str]:
        return HistoryRow._fields

    def rows(self, trial: Trial, result: Result) -> list[Any]:
        problem, n, method, damping = trial.key
        return [
            HistoryRow(problem, n, method, k, residual_norm, damping, result.status)
            for k, residual_norm in enumerate(result.residual_norms)
        ]
