"""The tables with which the step loop builds dense output, as balls.

They carry out the construction that `DeCScheme.dense_output` proves, in a Chebyshev basis, which
stays well conditioned at high order. The seeds are the slopes of a step from which it starts. Their
nodes count as the numbers that the kernel has for them, since that is where it takes those slopes.
"""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_mat

from ...exact.polynomials import chebyshev_points, integral, lagrange, values


def seed_tables(order: int, seeds: Sequence[float]) -> dict[str, Any]:
    """Return what the seeds give: the states at the nodes of a sweep, or the final series."""
    once = integral(lagrange([arb(x) for x in seeds]))
    if order > len(seeds):
        return {"first": values(once, chebyshev_points(order)[1:])}
    return {"last": _bends(once)}


def sweep_tables(order: int) -> dict[str, Any]:
    """Return the nodes of a sweep, and what their slopes give: new states, and the final series."""
    c = chebyshev_points(order)
    once = integral(lagrange(c))
    return {"c": c, "again": values(once, c[1:]), "last": _bends(once)}


def lane_tables(seeds: Sequence[float]) -> dict[str, Any]:
    """Return both kinds for Gauss nodes in lanes, with the double integrals of positions."""
    c = chebyshev_points(2 * len(seeds))
    first, once = integral(lagrange([arb(x) for x in seeds])), integral(lagrange(c))
    series = first, integral(first), once, integral(once)
    return {"c": c, "matrices": [*(values(x, c) for x in series), _bends(once)]}


def _bends(series: arb_mat) -> list[list[arb]]:
    """Return the terms beyond the chord."""
    return series.tolist()[2:]
