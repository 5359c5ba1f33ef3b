"""MINPACK's cases, summed up for each method."""

import math
from collections.abc import Sequence

from newton_anderson.experiments.records import MinpackRow
from newton_anderson.presentation.names import method_name
from newton_anderson.presentation.table import Column, Table, numbers


def by_method(rows: list[MinpackRow]) -> dict[str, list[MinpackRow]]:
    """Each method's runs, all in the same order of cases."""
    methods = dict.fromkeys(row.method for row in rows)
    return {method: [row for row in rows if row.method == method] for method in methods}


def cost_ratios(rows: list[MinpackRow]) -> dict[str, list[float]]:
    """Dolan and Moré's ratios: a run's cost over the least on its case, infinite for a failure."""
    costs = {method: [_cost(run) for run in runs] for method, runs in by_method(rows).items()}
    least = [min(case) for case in zip(*costs.values(), strict=True)]
    return {
        method: [c / best if c < math.inf else c for c, best in zip(own, least, strict=True)]
        for method, own in costs.items()
    }


def _cost(run: MinpackRow) -> float:
    work = run.function_evaluations + run.n * run.jacobian_evaluations
    return work if run.converged else math.inf


def tallies(rows: list[MinpackRow]) -> dict[str, dict[str, int]]:
    runs_of, ratios = by_method(rows), cost_ratios(rows)
    result = {}
    for method, runs in runs_of.items():
        solved = [run for run in runs if run.converged]
        result[method] = {
            "cases": len(runs),
            "solved": len(solved),
            **{f"x{f}": sum(run.start_factor == f for run in solved) for f in (1, 10, 100)},
            "cheapest": sum(ratio == 1 for ratio in ratios[method]),
        }
        if "newton" in ratios:
            pairs = list(zip(ratios[method], ratios["newton"], strict=True))
            result[method] |= {
                "gained": sum(own < newton == math.inf for own, newton in pairs),
                "lost": sum(newton < own == math.inf for own, newton in pairs),
                "cheaper": sum(own < newton < math.inf for own, newton in pairs),
                "dearer": sum(newton < own < math.inf for own, newton in pairs),
            }
    return result


def minpack_table(name: str, title: str, rows: list[MinpackRow], sources: Sequence[str]) -> Table:
    counts = tallies(rows)
    first = next(iter(counts.values()))
    keys = [key for key in first if key != "cases"]
    headings = (key.replace("x", "×") if key[0] == "x" else key.title() for key in keys)
    notes = [
        "×1, ×10 and ×100 split the solved cases by start factor.",
        "Cost is evaluations of f, with a Jacobian counted as n.",
    ]
    if "newton" in counts:
        notes.append(
            "The last four columns compare with Newton: cases gained and lost, then those that "
            "both solve."
        )
    return Table(
        name,
        f"{title}: cases solved, of {first['cases']}",
        [Column("Method"), *numbers(*headings)],
        [[[method_name(m), *(str(tally[key]) for key in keys)] for m, tally in counts.items()]],
        sources,
        notes,
    )
