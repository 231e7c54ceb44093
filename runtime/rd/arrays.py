"""The types of the arrays, and how a message names a point."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


def place(point: Floats) -> str:
    """Return coordinates for a message."""
    return "(" + ", ".join(f"{x:.6g}" for x in point) + ")"
