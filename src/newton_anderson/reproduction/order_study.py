"""Which runs the order study makes, and their rows."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

from newton_anderson.audit.orders import PRECISIONS, ErrorRow, OrderRow, follow
from newton_anderson.problems.base import Problem
from newton_anderson.problems.benchmarks import PowellSingular
from newton_anderson.problems.degenerate import DeckerKelley, Reddien
from newton_anderson.reproduction import precise_problems as problems


class NullityRow(NamedTuple):
    nullity: int
    depth: int
    start: int
    convergence: str
    rate: float
    order: float
    iterations: int
    agree: bool


class Subject(NamedTuple):
    name: str
    problem: Problem
    nullity: int
    further_methods: tuple[str, ...]
    iterations: int = 45
    start: tuple[float, ...] | None = None


_METHODS = ("newton", "anderson(1)", "anderson(2)")
_COSINE = "anderson(1,cosine)"

# Kelley-Suresh has the first parameters with which the paper finds it to converge on the problem.
SUBJECTS = (
    Subject("B3", PowellSingular(), 2, ("kelley-suresh(1.0,0.9)",)),
    Subject("D1", Reddien(), 2, ("kelley-suresh(1.0,0.9)",)),
    Subject("D2", problems.Chandrasekhar(n=4), 1, ("kelley-suresh(0.35,0.1)",)),
    Subject(
        "D3",
        problems.MixedPowers(),
        10,
        ("anderson(3)", "anderson(4)", "kelley-suresh(0.7,0.3)"),
        iterations=90,
    ),
    # The paper has only grids of starts. From this one every method goes to the double root.
    Subject("planar", DeckerKelley(), 1, ("kelley-suresh(0.5,0.35)",), start=(1.5, 3.5)),
    Subject("B2", problems.HelicalValley(), 0, (_COSINE, "kelley-suresh(0.35,0.1)")),
    Subject("B7", problems.BroydenTridiagonal(n=4), 0, (_COSINE, "kelley-suresh(1.0,0.9)")),
    Subject("B8", problems.BroydenBanded(n=4), 0, (_COSINE, "kelley-suresh(1.0,0.9)")),
)

NULLITIES = DEPTHS = (1, 2, 3, 4)
STARTS = 3
START_RANGE = (0.05, 0.15)
FAMILY_ITERATIONS = 30


def measure_orders(
    subjects: tuple[Subject, ...] = SUBJECTS,
) -> tuple[list[OrderRow], list[ErrorRow]]:
    orders, errors = [], []
    for subject in subjects:
        start = subject.start or tuple(subject.problem.start().tolist())
        ends = partial(problems.start_and_root, subject.problem, start)
        for method in (*_METHODS, *subject.further_methods):
            key = (subject.name, len(start), method)
            run = follow(subject.problem, ends, method, subject.iterations)
            convergence, rate, order = run.behaviour
            logarithms = [_rounded(-digits) for digits in run.digits]
            errors += [ErrorRow(*key, k, value) for k, value in enumerate(logarithms)]
            orders.append(
                OrderRow(
                    *key,
                    convergence,
                    _rounded(rate),
                    _rounded(order),
                    subject.nullity,
                    iterations=len(logarithms) - 1,
                    log10_error=logarithms[-1],
                    digits=max(PRECISIONS),
                    check_digits=min(PRECISIONS),
                    agree=run.agree,
                )
            )
    return orders, errors


def measure_nullities(nullities: tuple[int, ...] = NULLITIES) -> Iterator[NullityRow]:
    for nullity, depth, seed in product(nullities, DEPTHS, range(1, STARTS + 1)):
        if depth > nullity + 1:
            continue  # more columns than unknowns repeat the same run
        draws = random.Random(seed)
        start = tuple(round(draws.uniform(*START_RANGE), 3) for _ in range(nullity + 1))
        problem = problems.DoubleRoots(nullity)
        ends = partial(problems.start_and_root, problem, start)
        run = follow(problem, ends, f"anderson({depth})", FAMILY_ITERATIONS)
        convergence, rate, order = run.behaviour
        yield NullityRow(
            nullity,
            depth,
            seed,
            convergence,
            _rounded(rate),
            _rounded(order),
            iterations=len(run.digits) - 1,
            agree=run.agree,
        )


def _rounded(value: float) -> float:
    """Few enough digits that no machine's logarithm shows in them."""
    return float(f"{value:.6g}") + 0.0
