"""The tables of sweeps on Gauss and Radau nodes, correctly rounded."""

from typing import Any

import sympy
from flint import arb, arb_mat, ctx

from ...exact.balls import ball
from ...exact.rationals import to_fraction
from ...schemes.nodes import family_nodes
from ...schemes.weights import integration

NODES, RADAU_NODES = range(2, 9), range(1, 8, 2)


def gauss_tables(nodes: int) -> dict[str, Any]:
    """Return c; and the weights that integrate once and twice to each node, and to the end."""
    gauss = family_nodes("legendre", nodes - 1)
    ends = (*gauss.values, sympy.S.One)
    with ctx.workprec(512):
        theta = [[ball(x) for x in row] for row in integration(gauss, ends)]
        twice = (arb_mat(theta) * arb_mat(theta[:-1])).tolist()
        return {
            "c": [_nearest(ball(x)) for x in ends],
            "theta": [list(map(_nearest, row)) for row in theta],
            "twice": [list(map(_nearest, row)) for row in twice],
        }


def radau_tables(nodes: int) -> dict[str, Any]:
    """Return c and theta of the Radau IIA method."""
    radau = family_nodes("radau", nodes - 1)
    with ctx.workprec(512):
        theta = [[_nearest(ball(x)) for x in row] for row in integration(radau, radau.values)]
        return {"c": [_nearest(ball(x)) for x in radau.values], "theta": theta}


def _nearest(value: arb) -> float:
    low, high = (float(to_fraction(end)) for end in (value.lower(), value.upper()))
    assert low == high, "the enclosure is too wide to round"
    return low
