"""The types of the arrays, work on their short rows, and how a message names a point."""

from functools import reduce

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


def over_rows(function: np.ufunc, table: Floats) -> Floats:
    """Reduce the last axis. Where that is short, NumPy's own way takes many times as long."""
    return reduce(function, np.moveaxis(table, -1, 0))


def place(point: Floats) -> str:
    """Return coordinates for a message."""
    return "(" + ", ".join(f"{x:.6g}" for x in point) + ")"
