"""The matrices of implicit sweeps on Radau nodes."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Polynomial, chebyshev
from numpy.typing import NDArray

from rdec.generated.gauss import RADAU

from ..checks.arguments import Floats
from .refinement import aligned, integrals, padded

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
    c, theta = (np.array(RADAU[nodes][name]) for name in ("c", "theta"))
    shifts, vectors = np.linalg.eig(theta + 0j)
    order = np.argsort(np.where(shifts.imag < -1e-9, 1, 0) + abs(shifts.imag))
    shifts, vectors = shifts[order], vectors[:, order]
    shifts[0], vectors[:, 0] = shifts[0].real, (vectors[:, 0] / vectors[-1, 0]).real
    inverse, half = np.linalg.inv(vectors), (nodes + 1) // 2
    doubled = vectors[:, :half] * np.r_[1, [2] * (half - 1)]
    to_slopes, lagrange = np.linalg.inv(theta), integrals(c)
    samples = np.linspace(0, 1, 201)
    between = float(samples[np.argmax(abs(Polynomial.fromroots([0, *c])(samples)))])
    x = 2 * between - 1
    start, inside = chebyshev.chebval([-1, x], chebyshev.chebder(lagrange, scl=2)).T
    probes = np.array([start, chebyshev.chebval(x, lagrange), inside]) @ to_slopes
    blocks = [
        padded(c[None], 1, LANES),
        _parts(shifts[None, :half]),
        padded(theta.T, LANES, LANES),
        _square(_parts(inverse[:half].T)),
        padded(_parts(doubled.conj()).T, LANES, LANES),
        *map(_square, (to_slopes, _divided_differences(c), probes)),
    ]
    return Tables(shifts, vectors, inverse, between, aligned(np.vstack(blocks)))


def _parts(matrix: NDArray[np.complex128]) -> Floats:
    wide = np.pad(matrix, [(0, 0), (0, LANES // 2 - matrix.shape[1])])
    return np.hstack([wide.real, wide.imag])


def _square(matrix: Floats) -> Floats:
    return np.pad(matrix, [(0, LANES - size) for size in matrix.shape])


def _divided_differences(c: Floats) -> Floats:
    x = np.r_[c[::-1], 0]
    table, rows = np.vstack([np.eye(len(c))[::-1], np.zeros(len(c))]), []
    for k in range(1, len(x)):
        table = (table[1:] - table[:-1]) / (x[k:] - x[:-k])[:, None]
        rows.append(table[0])
    return np.array(rows)
