import math
from functools import partial

import mpmath
import numpy as np
import pytest

from newton_anderson.audit.orders import OrderRow, follow
from newton_anderson.problems.base import dense
from newton_anderson.problems.catalogue import PAPER
from newton_anderson.reproduction import order_study as study
from newton_anderson.reproduction import precise_problems as problems
from newton_anderson.reproduction.order_plot import plot_errors
from newton_anderson.reproduction.order_study import NullityRow
from newton_anderson.reproduction.order_tables import nullity_table, orders_table
from newton_anderson.support.csv_files import write_rows

MP = mpmath.mp.clone()
MP.dps = 100
SUBJECTS = {subject.name: subject for subject in study.SUBJECTS}
FAMILY = [study.Subject(f"d{d}", problems.DoubleRoots(d), d, ()) for d in study.NULLITIES]


def follow_from(problem, start, *more):
    return follow(problem, partial(problems.start_and_root, problem, start), *more)


def precise(values):
    return np.array([MP.mpf(float(value)) for value in values])


@pytest.mark.parametrize("name", SUBJECTS)
def test_each_problem_is_the_one_in_the_papers_tables(name):
    ours = SUBJECTS[name].problem
    theirs = PAPER[name](n=ours.n) if hasattr(ours, "n") else PAPER[name]()
    x = theirs.start() + np.linspace(0.1, 0.2, len(theirs.start()))
    assert np.array_equal(ours.start(), theirs.start())
    assert np.allclose(np.array(ours.residual(precise(x)), float), theirs.residual(x), rtol=1e-12)
    assert np.allclose(dense(ours.jacobian(precise(x))), dense(theirs.jacobian(x)), rtol=1e-12)


@pytest.mark.parametrize("subject", [*study.SUBJECTS, *FAMILY], ids=lambda subject: subject.name)
def test_roots_are_exact_and_have_the_stated_nullity(subject):
    problem = subject.problem
    root = problems.precise_root(problem, precise(problem.start()))
    assert max(map(abs, problem.residual(root))) < 1e-95
    singular_values = np.linalg.svd(dense(problem.jacobian(root)), compute_uv=False)
    assert np.count_nonzero(singular_values < 1e-10) == subject.nullity


def test_the_familys_jacobian_is_its_derivative():
    problem, x, h = problems.DoubleRoots(3), precise([0.3, -0.2, 0.5, 0.7]), MP.mpf(10) ** -40
    columns = [(np.array(problem.residual(x + e * h)) - problem.residual(x)) / h for e in np.eye(4)]
    assert np.allclose(np.array(columns, float).T, dense(problem.jacobian(x)), rtol=1e-14)


@pytest.fixture(scope="module")
def measured():
    orders, errors = study.measure_orders(tuple(s._replace(iterations=30) for s in study.SUBJECTS))
    return {(row.problem, row.method): row for row in orders}, errors


def test_runs_have_the_orders_and_rates_that_theory_gives(measured):
    rows, _ = measured
    assert rows["B8", "newton"].order == pytest.approx(2, abs=0.01)
    assert rows["D2", "newton"].rate == pytest.approx(1 / 2, abs=1e-3)
    assert rows["D3", "newton"].rate == pytest.approx(11 / 12, abs=0.02)
    assert rows["D1", "kelley-suresh(1.0,0.9)"].order == pytest.approx(1.9, abs=0.05)  # 1 + α
    assert rows["D3", "anderson(4)"].convergence == "exact"
    assert rows["D3", "anderson(4)"].log10_error == -math.inf


def test_too_few_digits_leave_a_run_undecided_and_never_exact():
    problem = SUBJECTS["D2"].problem
    enough, too_few = (
        follow_from(problem, (1.0,) * 4, "anderson(1)", 30, digits)
        for digits in [(250, 300), (40, 300)]
    )
    assert (enough.behaviour.convergence, enough.agree) == ("superlinear", True)
    assert (too_few.behaviour.convergence, too_few.agree) == ("undecided", False)
    rounded_to_the_root = follow_from(SUBJECTS["B7"].problem, (-1.0,) * 4, "newton", 30, (40, 50))
    assert rounded_to_the_root.behaviour.convergence == "undecided"


def test_a_run_to_another_root_fails():
    assert (
        follow_from(SUBJECTS["planar"].problem, (3, 5), "newton", 30).behaviour.convergence
        == "fails"
    )


def test_the_tables_and_the_figure(measured, tmp_path):
    rows, errors = measured
    family = list(study.measure_nullities((2,)))
    assert {(row.depth, row.convergence) for row in family} == {
        (1, "linear"),
        (2, "superlinear"),
        (3, "superlinear"),
    }
    family[-1] = family[-1]._replace(convergence="undecided")
    write_rows(tmp_path / "orders.csv", OrderRow, rows.values())
    write_rows(tmp_path / "nullity.csv", NullityRow, family)
    orders, nullity = orders_table(tmp_path / "orders.csv"), nullity_table(tmp_path / "nullity.csv")
    assert orders.groups[1][1][:4] == ["Anderson(1)", "exact", "lin. 0.35", "1.41"]
    assert nullity.groups[0][0][-1] == "superlinear or undecided"

    plot_errors(errors, [tmp_path / "orders.pdf"])
    assert (tmp_path / "orders.pdf").read_bytes().startswith(b"%PDF")
