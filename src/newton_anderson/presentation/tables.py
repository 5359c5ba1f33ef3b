"""The tables of experiments."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from newton_anderson.experiments.experiment import Experiment
from newton_anderson.experiments.minpack import MinpackRow
from newton_anderson.experiments.sweep import read_sweep
from newton_anderson.experiments.table import TableRow, TimeRow
from newton_anderson.presentation.names import method_name, problem_name
from newton_anderson.presentation.table_layout import Column, Table, grouped, numbers
from newton_anderson.support.csv_files import RowKey, read_keyed, read_rows, row_key
from newton_anderson.support.digits import FAILS, NOTHING, printed

# The characters of problem and method that fit on a line, with and without a column of times.
_ROOM_WITH_TIMES, _ROOM = 50, 64
_MOST_ALIKE = 9


_ROOM_FOR_HEADINGS = 80  # of a sweep's methods, side by side


class Notes(NamedTuple):
    """A short mark for some rows, and a sentence that explains each mark."""

    marks: dict[RowKey, str]
    legend: list[str]


def table_of(experiment: Experiment, noted: Notes | None = None) -> Table:
    name, title, csv = experiment.name, experiment.wording.title, experiment.csv
    if experiment.kind == "minpack":
        from newton_anderson.presentation.minpack_summary import minpack_table  # imports pandas

        return minpack_table(name, title, read_rows(csv, MinpackRow), [csv])
    if experiment.kind == "sweep":
        varied = experiment.settings.varied
        heading = experiment.wording.x1_label or varied
        return sweep_table(name, title, heading, read_sweep(csv, varied), [csv])
    rows, times = read_rows(csv, TableRow), read_keyed(experiment.times, TimeRow)
    return results_table(name, title, rows, times, [csv, *experiment.times], noted)


def results_table(
    name: str,
    title: str,
    rows: list[TableRow],
    times: dict[RowKey, TimeRow],
    sources: Sequence[str],
    noted: Notes | None = None,
) -> Table:
    rows, repeated = (rows, {}) if times or noted else _without_repeats(rows)

    def name_of(row: TableRow) -> str:
        last = repeated.get(row)
        return method_name(row.method) + (f" to {method_name(last)}" if last else "")

    def cells(row: TableRow) -> list[str]:
        values = [row.iterations, row.residual_norm, row.step_norm, row.order]
        texts = [printed(v) for v in values] if row.converged else [FAILS, *[NOTHING] * 3]
        if times:
            seconds = times[row_key(row)].seconds
            texts.append(f"{seconds:.2e}" if row.converged else NOTHING)
        mark = [noted.marks.get(row_key(row), "")] if noted else []
        return [name_of(row), *texts, *mark]

    # Long labels wrap, so that the table stays on the page.
    widest = max(len(row_heading(r)) for r in rows) + max(len(name_of(r)) for r in rows)
    wrap = widest > (_ROOM_WITH_TIMES if times else _ROOM)
    columns = [
        Column("Problem", width=0.24 if wrap else None),
        Column("Method", width=0.22 if wrap else None),
        *numbers("k", "‖f(xₖ)‖", "‖wₖ‖", "qₖ", *(["Time (s)"] if times else [])),
        *([Column("Note")] if noted else []),
    ]
    notes = ["Methods that share a line make one and the same run."] if repeated else []
    if repeats := max((time.repeats for time in times.values()), default=0):
        notes.append(f"Times are means of {repeats} runs.")
    notes += noted.legend if noted else []
    return Table(name, title, columns, grouped(rows, row_heading, cells), sources, notes)


def _without_repeats(rows: list[TableRow]) -> tuple[list[TableRow], dict[TableRow, str]]:
    """Many methods in a row that end alike to the last bit get one line, which names the last."""
    kept, repeated = [], {}
    for _, group in groupby(rows, lambda row: row._replace(method="")):
        alike = list(group)
        if len(alike) > _MOST_ALIKE and alike[0].converged and alike[0].residual_norm:
            repeated[alike[0]], alike = alike[-1].method, alike[:1]
        kept += alike
    return kept, repeated


def row_heading(row: Any) -> str:
    return problem_name(row.problem, row.n, row.damping)


def sweep_table(
    name: str, title: str, varied: str, runs: list[tuple[float, TableRow]], sources: Sequence[str]
) -> Table:
    def count(row: TableRow) -> str:
        return str(row.iterations) if row.converged else FAILS

    methods = [method_name(label) for label in dict.fromkeys(row.method for _, row in runs)]
    labelled = [(f"{value:,.12g}", row) for value, row in runs]
    if sum(len(method) + 3 for method in methods) <= _ROOM_FOR_HEADINGS:
        columns = numbers(varied, *methods)
        by_value = groupby(labelled, lambda run: run[0])
        groups = [[[value, *(count(row) for _, row in rows)] for value, rows in by_value]]
    else:
        columns = [*numbers(varied), Column("Method"), *numbers("k")]
        groups = grouped(
            labelled, lambda r: r[0], lambda r: [method_name(r[1].method), count(r[1])]
        )
    return Table(name, title, columns, groups, sources, ["The entries are iterations."])
