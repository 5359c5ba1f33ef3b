"""Each form of Jacobian is held against the dense solve."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from newton_anderson import Banded, DiagonalPlusLowRank, Newton, RowScaled, Status, solve

randoms = st.integers(0, 2**32).map(np.random.default_rng)
sizes = st.integers(1, 12)


def first_step(jacobian, rhs):
    options = {"method": Newton(), "maxiter": 1}
    return solve(lambda x: -np.array(rhs), np.zeros(len(rhs)), jac=lambda x: jacobian, **options)


def assert_solves_like_dense(jacobian, dense, random):
    assert jacobian.toarray() == pytest.approx(dense)
    rhs = random.normal(size=len(dense))
    expected = np.linalg.solve(dense, rhs)
    error = np.linalg.norm(first_step(jacobian, rhs).x - expected)
    assert error <= 1e-13 * np.linalg.cond(dense) * np.linalg.norm(expected)


@given(randoms, sizes, st.integers(0, 4), st.integers(0, 4))
def test_banded(random, n, lower, upper):
    dense = np.triu(np.tril(random.normal(size=(n, n)), upper), -lower)
    bands = np.full((lower + upper + 1, n), np.nan)  # the corners must not be read
    for i, j in zip(*dense.nonzero(), strict=True):
        bands[upper + i - j, j] = dense[i, j]
    assert_solves_like_dense(Banded(bands, lower, upper), dense, random)


@given(randoms, sizes, st.integers(1, 4), st.sampled_from([1, 1e-9, 1e-17, 1e-320, 0]))
def test_diagonal_plus_low_rank_whatever_the_smallest_diagonal_entry(random, n, rank, smallest):
    diagonal, (left, right) = random.normal(size=n), random.normal(size=(2, n, rank))
    diagonal[0] = smallest
    dense = np.diag(diagonal) + left @ right.T
    assert_solves_like_dense(DiagonalPlusLowRank(diagonal, left, right), dense, random)


@given(randoms, sizes)
def test_row_scaled(random, n):
    scale, matrix = random.normal(size=n), random.normal(size=(n, n))
    assert_solves_like_dense(RowScaled(scale, matrix), np.diag(scale) @ matrix, random)


@pytest.mark.parametrize("form", ["csr_array", "csc_matrix", "coo_array", "dia_array", "lil_array"])
def test_sparse(form):
    dense = np.array([[0, 2, 0], [1, 0, 3], [4, 0, 5]])
    assert_solves_like_dense(getattr(sparse, form)(dense), dense, np.random.default_rng(0))


def test_a_vanished_row_is_solved_as_its_limit():
    jacobian = RowScaled([0, 2], [[1, 1], [0, 1]])
    assert first_step(jacobian, [0, 4]).x.tolist() == [-2, 2]
    assert first_step(jacobian.toarray(), [0, 4]).status is Status.SINGULAR_JACOBIAN


FORMS = {
    "dense": np.diag,
    "sparse": sparse.diags_array,
    "tridiagonal": lambda d: Banded([[0, 0], d, [0, 0]], 1, 1),
    "banded": lambda d: Banded([d], 0, 0),
    "low rank": lambda d: DiagonalPlusLowRank(d, [0, 0], [0, 0]),
    "row-scaled": lambda d: RowScaled(d, np.identity(2)),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("entry", "status"), [(0, "singular_jacobian"), (np.nan, "non_finite"), (np.inf, "non_finite")]
)
def test_a_breakdown_is_a_status(form, entry, status):
    assert first_step(FORMS[form](np.array([1.0, entry])), [1, 1]).status == status


@pytest.mark.parametrize("form", FORMS)
def test_the_wrong_size_is_named(form):
    with pytest.raises(ValueError, match=r"\(3, 3\).*\(2, 2\)"):
        first_step(FORMS[form](np.ones(2)), [1, 1, 1])


@pytest.mark.parametrize("form", FORMS)
def test_complex_entries_are_refused(form):
    with pytest.raises(TypeError, match="complex"):
        first_step(FORMS[form](np.array([1, 1j])), [1, 1])


@pytest.mark.parametrize(
    "make",
    [
        lambda: Banded(np.ones((2, 5)), 1, 1),
        lambda: DiagonalPlusLowRank([1, 2], [1, 2, 3], [1, 2, 3]),
        lambda: RowScaled([1, 2], np.identity(3)),
    ],
)
def test_parts_that_do_not_fit_are_refused(make):
    with pytest.raises(ValueError, match="must have shape"):
        make()


def test_a_solve_leaves_scipy_whole():
    program = """
import newton_anderson
assert newton_anderson.solve(lambda x: x - 1, [0, 0]).success
import scipy.linalg
assert scipy.linalg.solve([[1, 2], [3, 4]], [3, 7]).round(9).tolist() == [1, 1]
assert scipy.linalg._fblas and scipy.linalg._flapack
"""
    assert subprocess.run([sys.executable, "-W", "error", "-c", program]).returncode == 0
