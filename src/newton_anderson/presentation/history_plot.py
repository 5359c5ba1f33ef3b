"""Convergence histories: one panel for each problem."""

import math
from collections.abc import Iterable
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from newton_anderson.experiments.history import HistoryRow
from newton_anderson.presentation.names import method_name, problem_name
from newton_anderson.presentation.style import as_text, figure_saved_to, line_styles
from newton_anderson.solvers.result import Status
from newton_anderson.support.digits import power_of_ten
from newton_anderson.support.files import StrPath

_MOST_MARKERS = 40
# Matplotlib's logarithmic ticks overflow near the largest float.
_HIGHEST_SHOWN = 1e100


def plot_histories(
    rows: list[HistoryRow], title: str, tolerance: float, paths: Iterable[StrPath]
) -> None:
    styles = line_styles(row.method for row in rows)
    panels = [(name, list(group)) for name, group in groupby(rows, _panel_name)]
    columns = min(len(panels), 2)
    lines = math.ceil(len(panels) / columns)
    with figure_saved_to(paths, title, height=0.4 + 2.8 * lines) as figure:
        for index, (name, panel) in enumerate(panels, start=1):
            axes = figure.add_subplot(lines, columns, index, yscale="log")
            _frame(axes, name, tolerance)
            # An exact 0 has no place on a logarithmic axis, so it is drawn lowest and named.
            lowest = min(tolerance, *(r.residual_norm or 1 for r in panel)) / 100
            for method, group in groupby(panel, lambda row: row.method):
                curve = list(group)
                axes.plot(
                    [row.k for row in curve],
                    [min(row.residual_norm, _HIGHEST_SHOWN) or lowest for row in curve],
                    label=_curve_name(curve[-1]),
                    markevery=math.ceil(len(curve) / _MOST_MARKERS),
                    **styles[method],
                )
            axes.legend(loc="best")


def _panel_name(row: HistoryRow) -> str:
    return problem_name(row.problem, row.n, row.damping)


def _curve_name(last: HistoryRow) -> str:
    if last.status != Status.CONVERGED:
        return f"{method_name(last.method)}, fails"
    return method_name(last.method) + ("" if last.residual_norm else ", ends at 0")


def _frame(axes: Axes, name: str, tolerance: float) -> None:
    axes.set(title=as_text(name), xlabel="Iteration k", ylabel="Residual ‖f(xₖ)‖")
    axes.yaxis.set_major_formatter(lambda value, _: power_of_ten(round(math.log10(value))))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.minorticks_off()
    axes.grid()
    axes.axhline(tolerance, color="grey", linewidth=0.7, label="Tolerance")
