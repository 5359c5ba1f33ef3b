"""The order study's tables."""

from newton_anderson.audit.orders import Convergence, OrderRow
from newton_anderson.presentation.names import method_name
from newton_anderson.presentation.table_layout import Column, Table, numbers
from newton_anderson.reproduction.order_study import NullityRow
from newton_anderson.support.csv_files import read_rows
from newton_anderson.support.digits import NOTHING


def orders_table(source: str) -> Table:
    rows = read_rows(source, OrderRow)
    problems = {row.problem: row for row in rows}
    cells = {(family_name(row.method), row.problem): _outcome([row]) for row in rows}
    methods = sorted({method for method, _ in cells}, key=lambda m: (m != "Newton", m))
    parameters = ", ".join(
        f"{row.problem} {method_name(row.method).removeprefix(family_name(row.method))}"
        for row in rows
        if row.method.startswith("kelley-suresh")
    )
    return Table(
        "audit/orders",
        "How each method converges, followed in high precision",
        [Column("Problem"), *numbers(*problems)],
        [
            [
                ["Unknowns", *(str(row.n) for row in problems.values())],
                ["Nullity", *(str(row.nullity) for row in problems.values())],
            ],
            [[m, *(cells.get((m, p), NOTHING) for p in problems)] for m in methods],
        ],
        [source],
        [_KEY, f"Kelley–Suresh's (C, α): {parameters}."],
    )


def nullity_table(source: str) -> Table:
    rows = read_rows(source, NullityRow)
    depths = sorted({row.depth for row in rows})

    def line(nullity: int) -> list[str]:
        runs = ([r for r in rows if (r.nullity, r.depth) == (nullity, m)] for m in depths)
        return [str(nullity), *map(_outcome, runs)]

    return Table(
        "audit/nullity",
        "Depth against the dimension of the null space, over "
        f"{len({row.start for row in rows})} starts",
        [Column("Nullity"), *numbers(*(f"Anderson({depth})" for depth in depths))],
        [[line(nullity) for nullity in sorted({row.nullity for row in rows})]],
        [source],
        [_KEY],
    )


_KEY = "Lin. gives the rate of a linear run, and a plain number the order of a superlinear one."


def family_name(method: str) -> str:
    return method_name("kelley-suresh" if method.startswith("kelley-suresh") else method)


def _outcome(runs: list[OrderRow] | list[NullityRow]) -> str:
    kinds = sorted({run.convergence for run in runs})
    if kinds == [Convergence.LINEAR]:
        return "lin. " + _span([run.rate for run in runs])
    if kinds == [Convergence.SUPERLINEAR]:
        return _span([run.order for run in runs])
    return " or ".join(kinds) or NOTHING


def _span(values: list[float]) -> str:
    return " to ".join(dict.fromkeys(f"{value:.2f}" for value in (min(values), max(values))))
