"""Padding and alignment, so that a row of a table fills whole vector registers."""

from typing import Any

import numpy as np

from ..checks.arguments import Floats


def padded(matrix: Floats, rows: int, lanes: int) -> Floats:
    """Return a matrix in a larger one. Spare lanes repeat the last, so that they stay harmless."""
    wide = np.pad(matrix, [(0, 0), (0, lanes - matrix.shape[1])], "edge")
    return np.pad(wide, [(0, rows - len(matrix)), (0, 0)])


def aligned(values: Floats) -> Floats:
    """Return a flat copy that starts where a vector register can be loaded from."""
    room = np.empty(values.size + 8)
    start = -room.ctypes.data % 64 // 8
    room[start : start + values.size] = values.ravel()
    return room[start : start + values.size]


def by_columns(rows: Any, spare: int = 0) -> Floats:
    """Return the transpose of a matrix, with some zeros after each of its rows."""
    return np.pad(np.array(rows, float, ndmin=2), [(0, spare), (0, 0)]).T.copy()
