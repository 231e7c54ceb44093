"""The matrices of adaptive sweeps on Gauss nodes."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from rdec.generated.gauss import TABLES

from ..checks.arguments import Floats
from .lanes import aligned, by_columns, padded

NODES = TABLES.keys()


@dataclass(frozen=True)
class Tables:
    """The tables of the loop's `Collocation`."""

    #: The nodes and 1, and for each a row of weights that integrate the slopes once, and twice.
    c: Floats
    theta: Floats
    twice: Floats
    #: For each slope, its weight in each `Probe`, and in the state at each sample of an event.
    probe_weights: Floats
    to_samples: Floats
    #: The inner Lobatto nodes, the weights of all, and for each inner one a row as of theta.
    lobatto: Floats
    #: For vector lanes: c, the columns of theta and of twice, and the probes' weights.
    columns: Floats


@cache
def gauss_tables(nodes: int) -> Tables:
    """Return the tables for so many nodes."""
    given = TABLES[nodes]
    c, theta, twice = (np.array(given[name]) for name in ("c", "theta", "twice"))
    probes = by_columns([*given["ends"], *given["highest"], theta[-1], twice[-1]], spare=2)
    lobatto = np.r_[given["lobatto_c"], given["lobatto_b"], np.ravel(given["to_lobatto"])]
    blocks = (padded(x, 8, 8) for x in (theta[:-1].T, twice[:-1].T, probes))
    columns = aligned(np.vstack([padded(c[None, :-1], 1, 8), *blocks]))
    samples = by_columns(given["to_samples"], spare=1)
    return Tables(c, theta, twice, probes, samples, lobatto, columns)
