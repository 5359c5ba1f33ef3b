"""Published values, the errata to test on them, and a check that needs no run."""

import math
from pathlib import Path
from typing import NamedTuple

import yaml

from newton_anderson.support.csv_files import RowKey, read_rows
from newton_anderson.support.digits import FAILURE
from newton_anderson.support.files import StrPath

QUANTITIES = ("iterations", "residual_norm", "step_norm", "order")

_PRINTING = 5e-4  # the most, relatively, that printing four digits moves a value


class PublishedRow(NamedTuple):
    table: int
    problem: str
    n: int
    method: str
    damping: float
    iterations: str
    residual_norm: str
    step_norm: str
    order: str

    @property
    def cells(self) -> dict[str, str]:
        quantities = QUANTITIES[:1] if self.iterations == FAILURE else QUANTITIES
        return {quantity: getattr(self, quantity) for quantity in quantities}


class Erratum(NamedTuple):
    id: str
    deviation: RowKey | None
    quantities: tuple[str, ...]


def read_published(path: StrPath, table: int) -> list[PublishedRow]:
    rows = [row for row in read_rows(path, PublishedRow) if row.table == table]
    for row in rows:
        for quantity, text in row.cells.items():
            try:
                float(text.replace(FAILURE, "0") if quantity == "iterations" else text)
            except ValueError:
                place = f"{path}: {quantity} of {row.problem}, {row.method}"
                raise ValueError(f"{place} is `{text}`, which is not a number") from None
    return rows


def read_errata(path: StrPath) -> dict[RowKey, Erratum]:
    return {
        tuple(entry["row"]): Erratum(
            id=entry["id"],
            deviation=tuple(entry["deviation"]) if "deviation" in entry else None,
            quantities=tuple(entry.get("quantities", QUANTITIES)),
        )
        for entry in yaml.safe_load(Path(path).read_bytes())
    }


def contradiction(residual: float, order: float, tolerance: float) -> str:
    """How a row's ‖f‖ and q break the stopping rule, or nothing if they could obey it.

    q = log ‖f(x_k)‖ / log ‖f(x_(k-1))‖ gives away the residual before the last. A run that stops at
    the first residual below the tolerance must have had that one at or above it.
    """
    if residual > tolerance:
        return f"‖f‖ = {residual:.4g} is above the tolerance of {tolerance:g}"
    if residual <= 0 or order <= 0:  # an exact root, or a residual before it of more than 1
        return ""
    largest = math.log(residual * (1 + _PRINTING)) / (order * (1 + _PRINTING))
    if largest >= math.log(tolerance):
        return ""
    return (
        f"‖f‖ = {residual:.4g} and q = {order:.4g} put the residual before at "
        f"{residual ** (1 / order):.3g}, already below the tolerance of {tolerance:g}"
    )
