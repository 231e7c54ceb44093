"""The tables of adaptive sweeps on Gauss nodes, and of the search for events, as balls."""

from typing import Any

from flint import arb, arb_mat

from ...exact.balls import ball
from ...exact.polynomials import chebyshev_points, integral, lagrange, values
from ...schemes.nodes import family_nodes

NODES = range(2, 9)
#: Of an event function, on one interval.
SAMPLES = 13


def gauss_tables(nodes: int) -> dict[str, Any]:
    """Return the tables for so many nodes. Each row of a matrix weighs the slopes at those."""
    c, lobatto = _nodes("legendre", nodes), _nodes("lobatto", nodes + 1)
    basis = lagrange(c)
    once = integral(basis)
    theta = values(once, [*c, arb(1)])
    legendre = arb_mat([[(2 * x - 1).legendre_p(k) for k in range(nodes)] for x in c]).inv()
    return {
        # The nodes and 1, and for each the weights that integrate to it once, and twice.
        "c": [*c, arb(1)],
        "theta": theta,
        "twice": theta * values(once, c),
        # The polynomial of the slopes at 0 and 1, and its last two Legendre coefficients.
        "ends": values(basis, [arb(0), arb(1)]),
        "highest": legendre.tolist()[:-3:-1],
        "to_samples": values(once, chebyshev_points(SAMPLES)),
        # Lobatto's rule with one node more: its inner nodes, the weights of all, and the integrals.
        "lobatto_c": lobatto[1:-1],
        "lobatto_b": values(integral(lagrange(lobatto)), [arb(1)]).tolist()[0],
        "to_lobatto": values(once, lobatto[1:-1]),
    }


def event_tables() -> dict[str, Any]:
    """Return the places of the samples in [-1, 1], and the matrix from those to their series."""
    points = chebyshev_points(SAMPLES)
    return {"points": [2 * x - 1 for x in points], "to_series": lagrange(points)}


def _nodes(family: str, count: int) -> list[arb]:
    return [ball(x) for x in family_nodes(family, count - 1).values]
