"""The audit's power: alter each published cell in turn, and count what it still accepts."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from newton_anderson.audit.published import QUANTITIES, PublishedRow
from newton_anderson.audit.verdicts import Basis, TableAudit, Verdict
from newton_anderson.support.digits import FAILURE

_SYMBOLS = dict(zip(QUANTITIES, ("k", "‖f‖", "‖w‖", "q"), strict=True))
_ALTERATIONS: dict[str, tuple[tuple[str, ...], Callable[[float], str]]] = {
    "count + 1": (QUANTITIES[:1], lambda count: f"{count + 1:.0f}"),
    "value × 1.02": (QUANTITIES[1:], lambda value: f"{value * 1.02:.4g}"),
    "value × 2": (QUANTITIES[1:], lambda value: f"{value * 2:.4g}"),
    "value × 10": (QUANTITIES[1:], lambda value: f"{value * 10:.4g}"),
}


class PowerRow(NamedTuple):
    alteration: str
    cells: int
    escaped: int
    escaped_at_floor: int
    escaped_elsewhere: str


def measure_power(audits: Sequence[TableAudit]) -> Iterator[PowerRow]:
    rows = [(a, row) for a in audits for row in a.published if row.iterations != FAILURE]
    for name, (quantities, alter) in _ALTERATIONS.items():
        escaped = [
            (row, quantity, audit.ruling_on(row, quantity).basis)
            for audit, row in rows
            for quantity in quantities
            if _escapes(audit, row, quantity, alter(float(row.cells[quantity])))
        ]
        elsewhere = [(row, quantity) for row, quantity, basis in escaped if basis != Basis.FLOOR]
        at_floor = len(escaped) - len(elsewhere)
        yield PowerRow(name, len(rows) * len(quantities), len(escaped), at_floor, _name(elsewhere))


def _escapes(audit: TableAudit, row: PublishedRow, quantity: str, altered: str) -> bool:
    change: dict[str, Any] = {quantity: altered}
    return audit.ruling_on(row._replace(**change), quantity).verdict is not Verdict.UNEXPLAINED


def _name(cells: list[tuple[PublishedRow, str]]) -> str:
    return "; ".join(
        f"{row.problem} (n = {row.n}), {row.method}: {', '.join(_SYMBOLS[q] for _, q in group)}"
        for row, group in groupby(cells, lambda cell: cell[0])
    )
