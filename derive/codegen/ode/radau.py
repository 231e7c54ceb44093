"""The tables of implicit sweeps on Radau nodes, as balls."""

from math import prod
from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from ...exact.balls import ball
from ...exact.polynomials import integral, lagrange, values
from ...schemes.nodes import family_nodes

NODES = range(1, 8, 2)


def radau_tables(nodes: int) -> dict[str, Any]:
    """Return the tables for an odd number of nodes. Z has the states at those, less y."""
    c = [ball(x) for x in family_nodes("radau", nodes - 1).values]
    basis = lagrange(c)
    theta = values(integral(basis), c)
    to_slopes = theta.inv()
    places = [arb(k) / 200 for k in range(201)]
    between = max(places, key=lambda x: abs(x * prod(x - node for node in c)).mid())
    probes = [(basis, arb(0)), (integral(basis), between), (basis, between)]
    return {
        "c": c,
        "theta": theta,
        **_modes(theta),
        # From Z to h times the slope at each node, and to Newton's form from the end backwards.
        "to_slopes": to_slopes,
        "to_series": _divided_differences(c),
        # Where the polynomial u through 0 and Z is least certain. Then from Z to h u'(0), and to
        # u and h u' at that place.
        "between": between,
        "probes": [(values(series, [x]) * to_slopes).tolist()[0] for series, x in probes],
    }


def _modes(theta: arb_mat) -> dict[str, Any]:
    """Return the real and imaginary parts in theta = vectors diag(shifts) inverse.

    The real shift comes first, and then those above the axis. Each vector ends in 1.
    """
    size = theta.nrows()
    shifts, found = acb_mat(theta).eig(right=True)
    order = sorted(range(size), key=lambda k: (shifts[k].imag < 0, abs(shifts[k].imag).mid()))
    vectors = acb_mat([[found[i, k] / found[size - 1, k] for k in order] for i in range(size)])
    matrices = {"shifts": [shifts[k] for k in order], "vectors": vectors, "inverse": vectors.inv()}
    return {name: [_part(x, "real"), _part(x, "imag")] for name, x in matrices.items()}


def _part(x: Any, name: str) -> Any:
    return getattr(x, name) if isinstance(x, acb | acb_mat) else [_part(z, name) for z in x]


def _divided_differences(c: list[arb]) -> list[list[arb]]:
    x = [*reversed(c), arb(0)]

    def weight(j: int, count: int) -> arb:
        others = (x[j] - x[i] for i in range(count) if i != j)
        return 1 / prod(others, start=arb(1)) if j < count else arb(0)

    return [[weight(j, k + 2) for j in reversed(range(len(c)))] for k in range(len(c))]
