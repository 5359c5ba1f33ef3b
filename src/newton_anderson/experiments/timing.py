"""Wall times of a table's runs."""

import math
from collections.abc import Iterator
from timeit import timeit

from threadpoolctl import threadpool_limits

from newton_anderson.experiments.progress import with_progress
from newton_anderson.experiments.records import TimeRow
from newton_anderson.experiments.spec import Runs
from newton_anderson.experiments.trials import trials


def time_table(runs: Runs, repeats: int, name: str) -> Iterator[TimeRow]:
    """Mean times on one thread. As in the paper, a run that fails gets none."""
    for trial in with_progress(list(trials(runs)), f"{name}: timing rows"):
        # This first run also loads LAPACK, which must come before limiting its threads.
        if not trial.run().success:
            yield TimeRow(*trial.key, 0, math.nan)
            continue
        with threadpool_limits(limits=1):
            seconds = timeit(trial.run, number=repeats) / repeats
        yield TimeRow(*trial.key, repeats, seconds)
