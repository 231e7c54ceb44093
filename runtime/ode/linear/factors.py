"""The factors of I - a J: by LAPACK for a dense or a banded J, and else by SuperLU."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import lapack

Vector: TypeAlias = NDArray[np.complex128]
Solver: TypeAlias = Callable[[Vector], Vector]
#: Gives for a number a the solver, or None if the matrix is singular.
Factorer: TypeAlias = Callable[[complex], Solver | None]

#: Up to this size, or this much wider than its entries, a sparse matrix is stored with its zeros.
_SMALL, _WIDE = 40, 6


def factorer(J: Any) -> Factorer:
    """Return the factorisation that suits a sparse matrix, a dense one, or a diagonal."""
    if not sparse.issparse(J):
        return _diagonal(J) if J.ndim == 1 else _dense(J)
    if J.shape[0] <= _SMALL:
        return _dense(J.toarray())
    entries = J.tocoo()
    offsets = entries.col - entries.row
    lower, upper = -int(offsets.min(initial=0)), int(offsets.max(initial=0))
    if (lower + upper + 1) * J.shape[0] <= _WIDE * (J.nnz + J.shape[0]):
        return _banded(entries, lower, upper)
    return _sparse(J)


def _diagonal(J: NDArray[Any]) -> Factorer:
    def factor(a: complex) -> Solver | None:
        pivots = 1 - a * J
        return (1 / pivots).__mul__ if pivots.all() else None

    return factor


def _dense(J: NDArray[Any]) -> Factorer:
    identity, J = np.eye(len(J), order="F"), np.asfortranarray(J)

    def factor(a: complex) -> Solver | None:
        factors, pivots, info = lapack.zgetrf(identity - a * J, 1)
        return None if info else lambda v: lapack.zgetrs(factors, pivots, v)[0]

    return factor


def _banded(entries: Any, lower: int, upper: int) -> Factorer:
    bands = np.zeros((2 * lower + upper + 1, entries.shape[0]), entries.dtype, order="F")
    bands[lower + upper + entries.row - entries.col, entries.col] = entries.data

    def factor(a: complex) -> Solver | None:
        matrix = -a * bands
        matrix[lower + upper] += 1
        factors, pivots, info = lapack.zgbtrf(matrix, lower, upper, overwrite_ab=True)
        return None if info else lambda v: lapack.zgbtrs(factors, lower, upper, v, pivots)[0]

    return factor


def _sparse(J: Any) -> Factorer:
    from scipy.sparse.linalg import splu

    identity = sparse.identity(J.shape[0], complex, "csc")
    # Minimum degree on a symmetric pattern, as that of a mesh is, halves the fill.
    pattern = J != 0
    ordering = "COLAMD" if (pattern != pattern.T).nnz > J.nnz // 2 else "MMD_AT_PLUS_A"

    def factor(a: complex) -> Solver | None:
        try:
            return splu(sparse.csc_matrix(identity - a * J), ordering, 0.1).solve
        except RuntimeError:
            return None

    return factor
