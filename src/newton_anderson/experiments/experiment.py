"""An experiment of any kind, and the files that it gives."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from newton_anderson.experiments.domain import Grid
from newton_anderson.experiments.history import Histories
from newton_anderson.experiments.minpack import Suite
from newton_anderson.experiments.sweep import Sweep
from newton_anderson.experiments.table import Runs

KINDS: dict[str, Any] = {
    "table": Runs,
    "history": Histories,
    "sweep": Sweep,
    "domain": Grid,
    "minpack": Suite,
}


class Wording(NamedTuple):
    """How an experiment is shown, kept apart so that changing it reruns no solver."""

    title: str
    x1_label: str = ""
    x2_label: str = ""
    profile: Sequence[str] = ()  # the methods to draw, where there are too many


class Experiment(NamedTuple):
    name: str
    kind: str
    settings: Any  # all that its results depend on, as the type that KINDS names
    wording: Wording
    repeats: int = 0  # timed runs of each row
    on_request: bool = False

    def __repr__(self) -> str:
        """Snakemake's report puts params into its page unescaped, and a title is free text."""
        return f"Experiment{tuple(self)}".replace("<", r"\x3c")

    @property
    def csv(self) -> str:
        return f"results/{self.name}.csv"

    @property
    def times(self) -> list[str]:
        return [f"results/times/{self.name}.csv"] if self.repeats else []

    @property
    def tables(self) -> list[str]:
        has_table = self.kind in ("table", "sweep", "minpack")
        return [f"tables/{self.name}.tex", f"tables/{self.name}.html"] if has_table else []

    @property
    def figures(self) -> list[str]:
        has_figure = self.kind != "table"
        return [f"figures/{self.name}.pdf", f"figures/{self.name}.png"] if has_figure else []

    @property
    def files(self) -> list[str]:
        return [self.csv, *self.times, *self.tables, *self.figures]
