"""Linear stability: the function R(z), and how far |R| <= 1 holds along the axes."""

from dataclasses import dataclass
from functools import reduce
from itertools import zip_longest
from math import factorial

import sympy
from flint import fmpq, fmpq_poly

from ..errors import TooCostly
from ..exact.linear import multiply
from ..exact.residues import Scalar
from ..schemes.tableau import Tableau
from .algebras import Algebra, RowAlgebra
from .signs import first_positive, smallest

#: The limits for a full matrix, and for a triangular one or a DeC scheme.
MAX_IMPLICIT_STAGES, MAX_DEGREE = 24, 200
#: The limit on the degree of R times the entries of A.
MAX_WORK = 30_000_000


@dataclass(frozen=True)
class StabilityFunction:
    """R = numerator / denominator, as ascending coefficients in the algebra's scalars."""

    numerator: list[Scalar]
    denominator: list[Scalar]
    algebra: Algebra

    def to_sympy(self) -> tuple[tuple[sympy.Expr, ...], tuple[sympy.Expr, ...]]:
        """Return both lists of coefficients."""
        convert = self.algebra.to_sympy
        return tuple(map(convert, self.numerator)), tuple(map(convert, self.denominator))

    def real_interval(self) -> sympy.Expr:
        """Return the largest x such that |R| <= 1 on [-x, 0]."""
        N, D = reflected(self.numerator), reflected(self.denominator)
        above, below = difference(N, D), difference([-a for a in N], D)
        return smallest(first_positive(p, self.algebra) for p in (above, below))

    def imaginary_interval(self) -> sympy.Expr:
        """Return the largest y such that |R| <= 1 on [-iy, iy]."""
        # |N(iy)|^2 is N(z) N(-z) at z^2 = -y^2
        N, D = (multiply(p, reflected(p))[::2] for p in (self.numerator, self.denominator))
        return sympy.sqrt(first_positive(reflected(difference(N, D)), self.algebra))


def stability_function(tableau: Tableau, algebra: Algebra, order: int) -> StabilityFunction:
    """Return R(z) = 1 + z b (I - z A)^-1 1, for a method whose order has been proved."""
    degree = sequential_depth(tableau) or tableau.stages
    too_high = degree > MAX_DEGREE and not tableau.explicit
    if too_high or degree * sum(map(len, tableau.rows)) > MAX_WORK:
        raise TooCostly(f"its degree is {degree}, past the limit for a tableau of this size")
    series, g = [fmpq(1)], algebra.one
    for k in range(1, degree + 1):
        series.append(fmpq(1, factorial(k)) if k <= order else algebra.weigh(g))
        g = algebra.apply(g)
    D = determinant(tableau, algebra)
    N = multiply(series, D)[: degree + 1]
    N, D = _trimmed(N, algebra), _trimmed(D, algebra)
    if all(isinstance(a, fmpq) for a in N + D):
        common = fmpq_poly(N).gcd(fmpq_poly(D))
        N, D = ((fmpq_poly(p) / common * common[0]).coeffs() for p in (N, D))
    return StabilityFunction(N, D, algebra)


def determinant(tableau: Tableau, algebra: Algebra) -> list[Scalar]:
    """Return det(I - z A), from the traces of the powers of A by Newton's identities."""
    if tableau.explicit:
        return [fmpq(1)]
    if (known := algebra.determinant()) is not None:
        return known
    s = tableau.stages
    if isinstance(algebra, RowAlgebra) and all(
        j <= i for i, r in enumerate(tableau.rows) for j in r
    ):
        diagonal = (a for i, row in enumerate(algebra.rows) for j, a in row if i == j)
        return reduce(multiply, ([algebra.one[0], -a] for a in diagonal))
    if s > MAX_IMPLICIT_STAGES:
        raise TooCostly(f"the limit is {MAX_IMPLICIT_STAGES} implicit stages")
    powers = matrix_powers(algebra, s)
    traces = [sum(power[j][j] for j in range(s)) for power in powers]
    coefficients: list[Scalar] = [fmpq(1)]
    for k in range(1, s + 1):
        coefficients.append(-sum(traces[i] * coefficients[k - i] for i in range(1, k + 1)) / k)
    return coefficients


def matrix_powers(algebra: Algebra, highest: int) -> list[list[list[Scalar]]]:
    """Return the columns of A^0, A^1, ..., for an algebra with one scalar per stage."""
    one = algebra.one
    powers = [[[x * int(i == j) for i, x in enumerate(one)] for j in range(len(one))]]
    for _ in range(highest):
        powers.append([algebra.apply(column) for column in powers[-1]])
    return powers


def sequential_depth(tableau: Tableau) -> int | None:
    """Return the longest chain of evaluations that must wait for each other, if explicit."""
    if not tableau.explicit:
        return None
    depths: list[int] = []
    for row in tableau.rows:
        depths.append(1 + max((depths[j] for j in row), default=0))
    return max((depths[j] for j in tableau.weights), default=0)


def reflected(p: list[Scalar]) -> list[Scalar]:
    """Return p(-z)."""
    return [-a if k % 2 else a for k, a in enumerate(p)]


def difference(p: list[Scalar], q: list[Scalar]) -> list[Scalar]:
    """Return p - q."""
    return [a - b for a, b in zip_longest(p, q, fillvalue=fmpq(0))]


def _trimmed(p: list[Scalar], algebra: Algebra) -> list[Scalar]:
    while len(p) > 1 and algebra.vanishes(p[-1]):
        p = p[:-1]
    return p
