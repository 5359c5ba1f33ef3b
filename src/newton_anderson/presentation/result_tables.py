"""The table of a table experiment, in the paper's layout."""

from collections.abc import Iterable, Sequence
from typing import Any

from newton_anderson.audit.records import FAILURE, Cell, Verdict
from newton_anderson.digits import NOTHING, printed
from newton_anderson.experiments.csv_files import row_key
from newton_anderson.experiments.records import RowKey, TableRow, TimeRow
from newton_anderson.presentation.names import method_name, problem_name
from newton_anderson.presentation.table import Column, Table, grouped, numbers

# The characters of problem and method that fit on a line, with and without a column of times.
_ROOM_WITH_TIMES, _ROOM = 50, 64

MARKS = {
    "r": "differs from the paper by rounding alone",
    "F1": "the paper's row fits an inexact Jacobian",
    "F2": "high precision contradicts the paper's count",
    "F3": "the paper's failure does not occur in high precision",
    "F4": "the paper's q is that of the undamped run",
    "?": "differs from the paper, unexplained",
}


def results_table(
    name: str,
    title: str,
    rows: list[TableRow],
    times: dict[RowKey, TimeRow],
    verdicts: list[Cell],
    sources: Sequence[str],
) -> Table:
    marks = {row_key(row): mark(c for c in verdicts if row_key(c) == row_key(row)) for row in rows}

    def cells(row: TableRow) -> list[str]:
        values = [row.iterations, row.residual_norm, row.step_norm, row.order]
        texts = [printed(v) for v in values] if row.converged else [FAILURE, *[NOTHING] * 3]
        if times:
            seconds = times[row_key(row)].seconds
            texts.append(f"{seconds:.2e}" if row.converged else NOTHING)
        return [method_name(row.method), *texts, *([marks[row_key(row)]] if verdicts else [])]

    # Long labels wrap, so that the table stays on the page.
    widest = max(len(row_heading(r)) for r in rows) + max(len(method_name(r.method)) for r in rows)
    wrap = widest > (_ROOM_WITH_TIMES if times else _ROOM)
    columns = [
        Column("Problem", width=0.24 if wrap else None),
        Column("Method", width=0.22 if wrap else None),
        *numbers("k", "‖f(xₖ)‖", "‖wₖ‖", "qₖ", *(["Time (s)"] if times else [])),
        *([Column("Note")] if verdicts else []),
    ]
    notes = [f"{FAILURE}: no convergence."] if not all(row.converged for row in rows) else []
    if repeats := max((time.repeats for time in times.values()), default=0):
        notes.append(f"Times are means of {repeats} runs.")
    notes += explain_marks(marks.values())
    return Table(name, title, columns, grouped(rows, row_heading, cells), sources, notes)


def row_heading(row: Any) -> str:
    return problem_name(row.problem, row.n, row.damping)


def mark(cells: Iterable[Cell]) -> str:
    signs: dict[str, str] = {Verdict.ROUND_OFF: "r", Verdict.UNEXPLAINED: "?"}
    return " ".join(sorted({cell.erratum or signs.get(cell.verdict, "") for cell in cells} - {""}))


def explain_marks(marks: Iterable[str]) -> list[str]:
    used = set(" ".join(marks).split())
    return [f"{sign}: {meaning}." for sign, meaning in MARKS.items() if sign in used]
