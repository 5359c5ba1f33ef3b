"""Which entries of a Jacobian to find by differences, and which columns can share a call."""

from itertools import pairwise
from typing import Any

import numpy as np

from newton_anderson.solvers.vectors import Array


class FullPattern:
    """Every entry. Values are held as the matrix itself."""

    def __init__(self, n: int) -> None:
        self.shape: tuple[int, ...] = (n, n)
        self.rows, self.columns = np.arange(n)[:, None], np.arange(n)
        self.group_of = np.arange(n)

    def store(self, values: Array, group: int, change: Array) -> None:
        values[:, group] = change

    def column_max(self, values: Array) -> Array:
        largest: Array = values.max(axis=0)
        return largest

    def row_sum(self, values: Array) -> Array:
        total: Array = values.sum(axis=1)
        return total

    def matrix(self, values: Array) -> Any:
        return values


class SparsePattern:
    """The entries that may be nonzero. No column is empty; those that share no row form a group."""

    def __init__(self, sparsity: Any) -> None:
        self._csc = sparsity
        self._n = n = sparsity.shape[0]
        self.shape: tuple[int, ...] = (sparsity.nnz,)
        self.rows = sparsity.indices.astype(np.intp)
        self.columns = np.repeat(np.arange(n), np.diff(sparsity.indptr))
        self.group_of = _greedy_groups(sparsity)
        groups = self.group_of[self.columns]
        ends = np.cumsum(np.bincount(groups, minlength=self.group_of.max() + 1))
        self._entries = np.split(np.argsort(groups, kind="stable"), ends[:-1])

    def store(self, values: Array, group: int, change: Array) -> None:
        entries = self._entries[group]
        values[entries] = change[self.rows[entries]]

    def column_max(self, values: Array) -> Array:
        largest: Array = np.maximum.reduceat(values, self._csc.indptr[:-1])
        return largest

    def row_sum(self, values: Array) -> Array:
        return np.bincount(self.rows, values, self._n)

    def matrix(self, values: Array) -> Any:
        return type(self._csc)((values, self._csc.indices, self._csc.indptr), self._csc.shape)


def _greedy_groups(sparsity: Any) -> Array:
    """Each column joins the first group that has none of its rows (Curtis, Powell and Reid)."""
    rows, starts = sparsity.indices.tolist(), sparsity.indptr.tolist()
    groups_in_row = [0] * sparsity.shape[0]  # sets, as bits
    group_of = []
    for start, end in pairwise(starts):
        taken, own_rows = 0, rows[start:end]
        for row in own_rows:
            taken |= groups_in_row[row]
        first_free = ~taken & (taken + 1)
        for row in own_rows:
            groups_in_row[row] |= first_free
        group_of.append(first_free.bit_length() - 1)
    return np.array(group_of)
