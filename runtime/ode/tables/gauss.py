"""The matrices of adaptive sweeps on Gauss nodes, and of the search for events."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, legendre

from rdec.generated.gauss import TABLES

from ..checks.arguments import Floats
from .refinement import aligned, integrals, padded

NODES = TABLES.keys()
#: Where an event function is sampled, in [-1, 1], and the matrix from there to its series.
SAMPLES = chebyshev.chebpts2(13)
TO_SERIES = np.ascontiguousarray(
    np.pad(np.linalg.inv(chebyshev.chebvander(SAMPLES, 12)).T, [(0, 0), (0, 1)])
)


@dataclass(frozen=True)
class Tables:
    """The tables of the loop's `Collocation`."""

    #: The nodes and 1, and for each a row of weights that integrate the slopes once, and twice.
    c: Floats
    theta: Floats
    twice: Floats
    #: For each slope, its weight in each `Probe`, and in the state at each of the `SAMPLES`.
    probe_weights: Floats
    to_samples: Floats
    #: The inner Lobatto nodes, the weights of all, and for each inner one a row as of theta.
    lobatto: Floats
    #: For vector lanes: c, the columns of theta and of twice, and the probes' weights.
    columns: Floats


@cache
def gauss_tables(nodes: int) -> Tables:
    """Return the tables for so many nodes."""
    c, theta, twice = (np.array(TABLES[nodes][name]) for name in ("c", "theta", "twice"))
    series = np.linalg.inv(legendre.legvander(2 * c[:-1] - 1, nodes - 1))
    ends = legendre.legval([-1, 1], series).T
    probes = np.vstack([ends, series[-1], series[-2], theta[-1], twice[-1], np.zeros((2, nodes))]).T
    samples = np.pad(chebyshev.chebval(SAMPLES, integrals(c[:-1])), [(0, 0), (0, 1)])
    blocks = (padded(x, 8, 8) for x in (theta[:-1].T, twice[:-1].T, probes))
    columns = aligned(np.vstack([padded(c[None, :-1], 1, 8), *blocks]))
    return Tables(
        c,
        theta,
        twice,
        np.ascontiguousarray(probes),
        np.ascontiguousarray(samples),
        _lobatto(c[:-1]),
        columns,
    )


def _lobatto(gauss: Floats) -> Floats:
    polynomial = legendre.Legendre.basis(len(gauss))
    x: Floats = np.asarray(polynomial.deriv().roots(), float)
    x -= polynomial.deriv()(x) / polynomial.deriv(2)(x)
    weights = polynomial(np.r_[-1, x, 1]) ** -2.0
    rows = chebyshev.chebval(x, integrals(gauss)).T
    return np.concatenate([(x + 1) / 2, weights / weights.sum(), rows.ravel()])
