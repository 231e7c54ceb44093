"""The matrices with which the step loop builds dense output.

They carry out the construction that `derive` proves as `DeCScheme.dense_output`, in a
Chebyshev basis, which stays well conditioned at high order.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from ..checks.arguments import Floats


@dataclass(frozen=True)
class Tables:
    """The fields of the loop's `Refinement`. Each matrix has one row per slope."""

    sweeps: int
    c: Floats
    slots: NDArray[np.intc]
    first: Floats
    again: Floats
    last: Floats


@lru_cache(maxsize=64)
def refinement_tables(order: int, seed_nodes: tuple[float, ...]) -> Tables:
    """Return the tables that lift the integral of the seed slopes to this order."""
    sweeps = max(order - len(seed_nodes), 0)
    c = (1 + chebyshev.chebpts2(order)) / 2 if sweeps else np.zeros(1)
    seed, refined = integrals(np.array(seed_nodes)), integrals(c)
    return Tables(
        sweeps=sweeps,
        c=c,
        slots=np.arange(len(c), dtype=np.intc),
        first=np.ascontiguousarray(chebyshev.chebval(2 * c[1:] - 1, seed)),
        again=np.ascontiguousarray(chebyshev.chebval(2 * c[1:] - 1, refined)),
        last=np.ascontiguousarray((refined if sweeps else seed)[2:].T),
    )


@lru_cache(maxsize=8)
def lane_tables(seed_nodes: tuple[float, ...]) -> Floats:
    """Return the same for a collocation step in lanes, with the double integrals of positions."""
    c = np.asarray((1 + chebyshev.chebpts2(2 * len(seed_nodes))) / 2, float)
    series = [integrals(nodes, times) for nodes in (np.array(seed_nodes), c) for times in (1, 2)]
    blocks = [*(chebyshev.chebval(2 * c - 1, x) for x in series), series[2][2:].T]
    return aligned(np.vstack([padded(c[None], 1, 16), *(padded(x, 16, 16) for x in blocks)]))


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


def integrals(nodes: Floats, times: int = 1) -> Floats:
    """Return, as columns, the Chebyshev series of the integrals of the Lagrange polynomials."""
    lagrange = np.linalg.inv(chebyshev.chebvander(2 * nodes - 1, len(nodes) - 1))
    return np.asarray(chebyshev.chebint(lagrange, times, lbnd=-1, scl=0.5), float)
