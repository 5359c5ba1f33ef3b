"""Error against iteration, on axes where linear convergence is a straight line."""

import math
from collections.abc import Iterable
from itertools import groupby

from matplotlib.axes import Axes

from newton_anderson.audit.orders import ErrorRow
from newton_anderson.presentation.names import problem_name
from newton_anderson.presentation.style import figure_saved_to, line_styles
from newton_anderson.reproduction.order_tables import family_name
from newton_anderson.support.files import StrPath

_PANELS = ("B7", "D2", "planar", "B3", "D1", "D3")
_LOWEST = -60
_TITLE = "Error against iteration in high precision: a straight line is linear convergence"


def plot_errors(rows: list[ErrorRow], paths: Iterable[StrPath]) -> None:
    rows = [row for row in rows if row.problem in _PANELS and "cosine" not in row.method]
    styles = line_styles(family_name(row.method) for row in rows)
    with figure_saved_to(paths, _TITLE, height=3.9) as figure:
        # Fixed margins: working them out takes as long as drawing.
        figure.set_layout_engine("none")
        margins = {"left": 0.085, "right": 0.99, "bottom": 0.17, "top": 0.88}
        grid = figure.add_gridspec(2, 3, hspace=0.38, wspace=0.08, **margins)
        lines = {}
        for index, problem in enumerate(_PANELS):
            axes = figure.add_subplot(grid[index])
            panel = [row for row in rows if row.problem == problem]
            _frame(axes, panel, leftmost=index % 3 == 0, lowest=index >= 3)
            for label, group in groupby(panel, lambda row: family_name(row.method)):
                # An exact iterate is drawn as a plunge out of the frame.
                heights = [max(row.log10_error, 10 * _LOWEST) for row in group]
                every = math.ceil(len(heights) / 20)
                (lines[label],) = axes.plot(heights, markevery=every, ms=2.5, **styles[label])
        figure.legend(
            lines.values(), lines, loc="lower center", ncols=6, columnspacing=0.8, handletextpad=0.4
        )


def _frame(axes: Axes, panel: list[ErrorRow], *, leftmost: bool, lowest: bool) -> None:
    last = max(45, *(row.k for row in panel))
    axes.set(
        xlim=(-last / 45, last * 1.04), ylim=(_LOWEST, 4), xticks=range(0, last + 1, last // 3)
    )
    axes.set_yticks(range(0, _LOWEST - 1, -20))
    axes.set_title(problem_name(panel[0].problem, panel[0].n), y=1)
    axes.set(xlabel="Iteration k" if lowest else "", ylabel="log₁₀ ‖xₖ − x*‖" if leftmost else "")
    axes.tick_params(labelleft=leftmost)
    axes.grid()
