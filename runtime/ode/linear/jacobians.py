"""The Jacobian of a Python function: as the user gives it, or from differences."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..checks.arguments import Floats, numeric

_EPSILON = float(np.finfo(float).eps)


def checked_jacobian(given: Any, y0: NDArray[Any]) -> Any:
    """Return a copy of a matrix in CSC form, of a dense one, or of a diagonal."""
    n = y0.size
    if sparse.issparse(given):
        J = sparse.csc_matrix(given, dtype=np.result_type(given.dtype, float), copy=True)
        J.sum_duplicates()
    else:
        J = numeric("jac", given, allow_complex=True).copy()
        J = J if J.ndim else np.full(n, J)
    if J.shape not in ((n, n), (n,)):
        raise ValueError(f"`jac` is expected to have shape {(n, n)}, but actually has {J.shape}.")
    if J.dtype.kind == "c" != y0.dtype.kind:
        raise TypeError("jac is complex, but the state is real; make y0 complex")
    return J


class Differences:
    """Forward differences, in which columns that share no row take one evaluation together."""

    def __init__(self, columns: Callable[..., NDArray[Any]], n: int, sparsity: Any) -> None:
        """`columns` gives the slopes of the rows of an array, at one time."""
        self._slopes, self._pattern = columns, None
        if sparsity is None:
            self._groups = np.arange(n)
        else:
            self._pattern = _pattern(sparsity, n)
            self._groups = _groups(self._pattern)
            self._columns = np.repeat(np.arange(n), np.diff(self._pattern.indptr))
        self.evaluations = int(self._groups.max()) + 2
        self._moved = self._groups + 1, np.arange(n)

    def __call__(self, t: float, y: NDArray[Any], slope: float, allowed: Floats) -> Any:
        """Return the Jacobian, given how many tolerances a step moves, and each tolerance.

        The increments are CVODE's, which keep the rounding of f below what a step can notice.
        """
        least = max(1000 * _EPSILON * slope, _EPSILON**0.5) * allowed
        steps = np.maximum(_EPSILON**0.5 * abs(y), np.where(least > 1e-100, least, _EPSILON**0.5))
        moved = y + np.where(y.real < 0, -steps, steps)
        states = np.empty((self.evaluations, y.size), y.dtype)
        states[:] = y
        states[self._moved] = moved
        slopes = self._slopes(t, states)
        with np.errstate(all="ignore"):
            changes, steps = slopes[1:] - slopes[0], moved - y
            if (pattern := self._pattern) is None:
                return changes.T / steps
            values = changes[self._groups[self._columns], pattern.indices] / steps[self._columns]
        return sparse.csc_matrix((values, pattern.indices, pattern.indptr), pattern.shape)


def _pattern(given: Any, n: int) -> Any:
    matrix = given if sparse.issparse(given) else numeric("jac_sparsity", given)
    if matrix.shape != (n, n):
        raise ValueError(f"jac_sparsity must have the shape {(n, n)}, not {matrix.shape}")
    pattern = sparse.csc_matrix(matrix != 0)
    pattern.sum_duplicates()
    return pattern


def _groups(pattern: Any) -> NDArray[np.intp]:
    """Give each column the first group that none of its rows is in yet."""
    taken, groups = [0] * pattern.shape[0], []
    indices, starts = pattern.indices.tolist(), pattern.indptr.tolist()
    for j in range(pattern.shape[0]):
        rows, used = indices[starts[j] : starts[j + 1]], 0
        for i in rows:
            used |= taken[i]
        free = ~used & (used + 1)
        for i in rows:
            taken[i] |= free
        groups.append(free.bit_length() - 1)
    return np.array(groups)
