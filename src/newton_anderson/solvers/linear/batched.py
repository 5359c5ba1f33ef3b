"""One small dense system for each start of a batch."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from newton_anderson.solvers.vectors import Array, Scalar

# Entry [i][j] is one number for each start, or one number for them all.
BatchMatrix: TypeAlias = Sequence[Sequence[Scalar]]

# Up to this size, elimination across the batch beats one LAPACK call for each start.
_LARGEST_ENTRYWISE = 4


def solve_batched(matrix: BatchMatrix, rhs: Array) -> tuple[Array, Array]:
    """The solutions, and which systems are singular. The solutions of those mean nothing."""
    if len(rhs) <= _LARGEST_ENTRYWISE:
        return _solve_entrywise(matrix, rhs)
    stack = stacked(matrix, rhs.shape[1])
    singular = np.linalg.slogdet(stack).sign == 0
    stack[singular] = np.identity(len(rhs))
    solutions = np.linalg.solve(stack, rhs.T[..., None])[..., 0]
    return np.ascontiguousarray(solutions.T), singular


def stacked(matrix: BatchMatrix, starts: int) -> Array:
    """The same matrices, as an array of shape (starts, n, n)."""
    stack = np.empty((starts, len(matrix), len(matrix)))
    for i, row in enumerate(matrix):
        for j, entry in enumerate(row):
            stack[:, i, j] = entry
    return stack


def _solve_entrywise(matrix: BatchMatrix, rhs: Array) -> tuple[Array, Array]:
    """Gaussian elimination with partial pivoting, each operation on all starts at once."""
    n = len(rhs)
    rows = [[*row, b] for row, b in zip(matrix, rhs, strict=True)]
    singular = np.zeros(rhs.shape[1], dtype=bool)
    for k, pivot_row in enumerate(rows):
        for row in rows[k + 1 :]:
            swap = np.abs(row[k]) > np.abs(pivot_row[k])
            if swap.any():
                for j in range(k, n + 1):
                    a, b = pivot_row[j], row[j]
                    pivot_row[j], row[j] = np.where(swap, b, a), np.where(swap, a, b)
        singular |= pivot_row[k] == 0
        for row in rows[k + 1 :]:
            multiplier = np.divide(row[k], pivot_row[k])
            for j in range(k + 1, n + 1):
                row[j] = row[j] - multiplier * pivot_row[j]

    solutions = np.empty_like(rhs)
    for i in reversed(range(n)):
        remainder = rows[i][n]
        for j in range(i + 1, n):
            remainder = remainder - rows[i][j] * solutions[j]
        np.divide(remainder, rows[i][i], out=solutions[i])
    return solutions, singular
