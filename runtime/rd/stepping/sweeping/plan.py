"""The sweeps of a step, as `derive` plans them."""

from typing import NamedTuple

import numpy as np

from .... import bridge
from ....kernels.derived import remembered
from ...arrays import Floats
from ...case.case import Case
from ...checks import as_case_errors


class Sweep(NamedTuple):
    """The stages of one sweep. The last sweep has one only, which is the end of the step."""

    nodes: Floats
    #: For each stage, the weights of the residuals. The first sweep has one row, for its end.
    rows: Floats
    #: For each stage, the weights of the last sweep's stages in a guess for it.
    guesses: Floats
    #: The share of the mass term's error that Chebyshev's iteration may leave.
    reduction: float


def planned_sweeps(case: Case, cells: int) -> tuple[int, list[Sweep]]:
    """Return the order of a case's scheme, and its sweeps on a mesh of so many cells."""
    time = case.time
    with as_case_errors("[time] "):
        order, sweeps = remembered(
            bridge.planned_sweeps, time.order, time.nodes, time.iterations, time.variant
        )
    return order, [
        Sweep(
            np.array(x["nodes"], float),
            np.array(x["rows"], float),
            np.array(x["guesses"]),
            _reduction(case, cells, k),
        )
        for k, x in enumerate(sweeps)
    ]


def _reduction(case: Case, cells: int, k: int) -> float:
    """Return what takes the mass term's error in sweep k below the error of the elements.

    With h the relative size of a cell, that is h^(degree + 1). Sweep k starts within h^k, and the
    plain corrections gain one more h, on which "converged" does not count.
    """
    h, degree = min(cells ** (-1 / case.mesh.dimension), 0.1), case.space.degree
    if case.time.mass == "iterated":
        return min(max(10 * h**degree, 1e-15) / h**k, 0.1)
    return min(max(0.1 * h ** (degree + 1), 1e-15) / h**k, 0.01)
