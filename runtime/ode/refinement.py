"""The matrices with which the step loop builds dense output.

They carry out the construction that `derive` proves as `DeCScheme.dense_output`, in a
Chebyshev basis, which stays well conditioned at high order.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from .arguments import Floats


@dataclass(frozen=True)
class Tables:
    """The fields of the loop's `Refinement`. Each matrix has one row per slope."""

    sweeps: int
    c: Floats
    slots: NDArray[np.intc]
    seed_slots: NDArray[np.intc]
    first: Floats
    again: Floats
    last: Floats


@lru_cache(maxsize=64)
def refinement_tables(
    order: int, seed_nodes: tuple[float, ...], seed_slots: tuple[int, ...]
) -> Tables:
    """Return the tables that lift the integral of the seed slopes to this order."""
    sweeps = max(order - len(seed_nodes), 0)
    c = (1 + chebyshev.chebpts2(order)) / 2 if sweeps else np.zeros(1)
    seed, refined = _integrals(np.array(seed_nodes)), _integrals(c)
    return Tables(
        sweeps=sweeps,
        c=c,
        slots=np.arange(len(c), dtype=np.intc),
        seed_slots=np.array(seed_slots, dtype=np.intc),
        first=np.ascontiguousarray(chebyshev.chebval(2 * c[1:] - 1, seed)),
        again=np.ascontiguousarray(chebyshev.chebval(2 * c[1:] - 1, refined)),
        last=np.ascontiguousarray((refined if sweeps else seed)[2:].T),
    )


def _integrals(nodes: Floats) -> Floats:
    """Return, as columns, the Chebyshev series of the integrals of the Lagrange polynomials."""
    lagrange = np.linalg.inv(chebyshev.chebvander(2 * nodes - 1, len(nodes) - 1))
    return np.asarray(chebyshev.chebint(lagrange, lbnd=-1, scl=0.5), float)
