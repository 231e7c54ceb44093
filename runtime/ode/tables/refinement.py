"""The matrices with which the step loop builds dense output."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ... import bridge
from ..checks.arguments import Floats
from .lanes import aligned, by_columns, padded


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
    from rdec.generated.refinement import SEEDS, SWEEPS  # which many runs have no use for

    sweeps = max(order - len(seed_nodes), 0)
    given = {"c": [0.0], "first": [], "again": []}
    given |= SEEDS.get((order, seed_nodes)) or bridge.refinement_tables(
        "seed_tables", order, seed_nodes
    )
    if sweeps:
        given |= SWEEPS.get(order) or bridge.refinement_tables("sweep_tables", order)
    c, matrices = np.array(given["c"]), (by_columns(given[x]) for x in ("first", "again", "last"))
    return Tables(sweeps, c, np.arange(len(c), dtype=np.intc), *matrices)


@lru_cache(maxsize=8)
def lane_tables(seed_nodes: tuple[float, ...]) -> Floats:
    """Return the same for a collocation step in lanes, with the double integrals of positions."""
    given = bridge.refinement_tables("lane_tables", seed_nodes)
    blocks = (padded(by_columns(x), 16, 16) for x in given["matrices"])
    return aligned(np.vstack([padded(np.array([given["c"]]), 1, 16), *blocks]))
