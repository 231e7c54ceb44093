"""The matrices of implicit sweeps on Radau nodes."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rdec.generated.radau import TABLES

from ..checks.arguments import Floats
from .lanes import aligned, padded

#: The lanes of a component: `MOST_NODES` of the step loop.
LANES = 8


@dataclass(frozen=True)
class Tables:
    """theta = vectors diag(shifts) inverse, with the real shift first and then the upper ones."""

    shifts: NDArray[np.complex128]
    vectors: NDArray[np.complex128]
    inverse: NDArray[np.complex128]
    #: Where the polynomial through 0 and the nodes is least certain.
    between: float
    #: The tables of the loop's `Implicit`, as rows of `LANES` numbers. One row each has c and the
    #: parts of the shifts. Blocks of `LANES` rows follow: the columns of theta, of the change to
    #: the modes and of the change back; the rows that give h times the slope at each node, and the
    #: divided differences from the end backwards; and those for h u'(0), u and h u' at `between`.
    packed: Floats


@cache
def radau_tables(nodes: int) -> Tables:
    """Return the tables for an odd number of nodes."""
    given, half = TABLES[nodes], (nodes + 1) // 2
    c, theta = np.array(given["c"]), np.array(given["theta"])
    shifts, vectors, inverse = (_complex(*given[x]) for x in ("shifts", "vectors", "inverse"))
    doubled = vectors[:, :half] * np.r_[1, [2] * (half - 1)]
    blocks = [
        padded(c[None], 1, LANES),
        _parts(shifts[None, :half]),
        padded(theta.T, LANES, LANES),
        _square(_parts(inverse[:half].T)),
        padded(_parts(doubled.conj()).T, LANES, LANES),
        *(_square(np.array(given[x])) for x in ("to_slopes", "to_series", "probes")),
    ]
    return Tables(shifts, vectors, inverse, given["between"], aligned(np.vstack(blocks)))


def _complex(real: Any, imaginary: Any) -> NDArray[np.complex128]:
    return np.array(real) + 1j * np.array(imaginary)


def _parts(matrix: NDArray[np.complex128]) -> Floats:
    wide = np.pad(matrix, [(0, 0), (0, LANES // 2 - matrix.shape[1])])
    return np.hstack([wide.real, wide.imag])


def _square(matrix: Floats) -> Floats:
    return np.pad(matrix, [(0, LANES - size) for size in matrix.shape])
