"""The rows of results/benchmark.csv. docs/results.md explains each column."""

import math
from typing import NamedTuple


class Ratio(NamedTuple):
    work: str
    ours: str
    against: str
    seconds: float
    against_seconds: float
    speedup: float
    note: str


def ratio(
    work: str, ours: str, against: str, seconds: float, against_seconds: float, note: str = ""
) -> Ratio:
    """A side that failed has no time, and so there is no speed-up."""
    if math.isnan(seconds) or math.isnan(against_seconds):
        note = f"{ours if math.isnan(seconds) else against} fails"
    return Ratio(work, ours, against, seconds, against_seconds, against_seconds / seconds, note)
