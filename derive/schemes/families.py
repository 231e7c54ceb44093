"""The node families. Each is the zero set of a polynomial with rational coefficients."""

from collections.abc import Callable
from dataclasses import dataclass
from math import prod

from flint import fmpq, fmpq_poly, fmpz_poly

X = fmpq_poly([0, 1])


@dataclass(frozen=True)
class Family:
    """A family of M + 1 nodes in [0, 1], for each number M of subintervals."""

    title: str
    #: The polynomial that vanishes at the nodes, given M.
    polynomial: Callable[[int], fmpq_poly]
    #: The M that is used for a given order.
    subintervals: Callable[[int], int]
    #: The least M that there is.
    fewest: int


def _legendre(degree: int) -> fmpq_poly:
    return fmpq_poly.legendre_p(degree)(2 * X - 1)


FAMILIES = {
    "equispaced": Family(
        title="equispaced",
        polynomial=lambda M: prod((X - fmpq(m, M) for m in range(1, M + 1)), start=X),
        subintervals=lambda order: order - 1,
        fewest=1,
    ),
    "lobatto": Family(
        title="Lobatto",
        polynomial=lambda M: X * (X - 1) * _legendre(M).derivative(),
        subintervals=lambda order: (order + 1) // 2,
        fewest=1,
    ),
    "legendre": Family(
        title="Legendre",
        polynomial=lambda M: _legendre(M + 1),
        subintervals=lambda order: (order - 1) // 2,
        fewest=0,
    ),
    # With the right end point, as in Radau IIA.
    "radau": Family(
        title="Radau",
        polynomial=lambda M: _legendre(M + 1) - _legendre(M),
        subintervals=lambda order: order // 2,
        fewest=0,
    ),
    # The extrema (1 - cos(m pi / M)) / 2. An even M gains one order by symmetry.
    "chebyshev": Family(
        title="Chebyshev",
        polynomial=lambda M: X * (X - 1) * fmpq_poly(fmpz_poly.chebyshev_u(M - 1))(2 * X - 1),
        subintervals=lambda order: 2 * ((order - 1) // 2),
        fewest=1,
    ),
}
