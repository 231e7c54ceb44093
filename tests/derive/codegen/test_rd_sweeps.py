"""The tables of the RD sweeps, against nodes and Lagrange polynomials from mpmath."""

from math import prod

import mpmath
import pytest
from mpmath import mpf

from rdec.derive import dec
from rdec.derive.codegen.rd.sweeps import planned_sweeps

EQUATIONS = {
    "legendre": lambda n, x: mpmath.legendre(n, x),
    "radau": lambda n, x: mpmath.legendre(n, x) - mpmath.legendre(n - 1, x),
    "lobatto": lambda n, x: mpmath.legendre(n, x) - mpmath.legendre(n - 2, x),
}


def precise_nodes(family, rounded):
    """Return the nodes that are not zero, from their doubles."""
    n = len(rounded) + (family in ("equispaced", "lobatto"))
    if family == "equispaced":
        return [mpf(k) / (n - 1) for k in range(1, n)]
    equation = EQUATIONS[family]
    return [mpmath.findroot(lambda x: equation(n, 2 * x - 1), (x, x - 1e-9)) for x in rounded]


def nearest(x):
    return float(mpmath.chop(x, 1e-60))


@pytest.mark.parametrize("variant", ["bDeC", "bDeCu", "bDeCdu"])
@pytest.mark.parametrize("family", ["equispaced", *EQUATIONS])
@pytest.mark.parametrize("order", [3, 6, 11])
def test_nodes_and_guesses_are_correctly_rounded(order, family, variant):
    plans = planned_sweeps(dec(order, family, variant=variant))
    with mpmath.workdps(100):
        known = [mpf(1)]
        for plan in plans:
            nodes = [mpf(1)] if plan is plans[-1] else precise_nodes(family, plan["nodes"])
            assert plan["nodes"] == list(map(nearest, nodes))
            assert plan["guesses"] == [
                [nearest(prod((x - z) / (y - z) for z in [0, *known] if z != y)) for y in known]
                for x in nodes
            ]
            known = nodes
