"""An element's matrices, from its exact data, each entry correctly rounded.

They are products and inverses of matrices of algebraic numbers. Those are carried out on
enclosures of 600 bits; an entry whose enclosure holds zero is zero.
"""

from collections.abc import Sequence
from math import prod

import numpy as np
import sympy
from flint import arb, arb_mat, ctx

from ..exact.balls import ball
from ..exact.rationals import to_fraction
from .elements import Element, Powers, cubature, mean, multinomial
from .quadrature import Point, Rule, cell_rule

Table = tuple[tuple[float, ...], ...]
_BITS = 600


class Tabulation:
    """The matrices of an element on the reference cell."""

    def __init__(self, element: Element) -> None:
        self.element = element
        self.volume = element.cell.volume

    def values(self, points: Sequence[Point]) -> Table:
        """Return the basis (columns) at some points (rows)."""
        with ctx.workprec(_BITS):
            return _rounded(self._values(points))

    def gradients(self, points: Sequence[Point]) -> Table:
        """Return the derivatives of the basis: one row for each point and direction."""
        with ctx.workprec(_BITS):
            return _rounded(self._gradients(points))

    def in_monomials(self) -> Table:
        """Return the basis (columns) in the products of coordinates that span it (rows)."""
        span = self.element.span
        with ctx.workprec(_BITS):
            factors = arb_mat([[multinomial(a) * (a == b) for b in span] for a in span])
            return _rounded(self._in_basis(factors))

    def interpolation(self) -> Table:
        """Return the matrix that takes values at the nodes to coefficients."""
        with ctx.workprec(_BITS):
            return _rounded(self._values(self.element.nodes).inv())

    def weights(self, rule: Rule) -> tuple[float, ...]:
        """Return a rule's weights for the reference cell."""
        with ctx.workprec(_BITS):
            return _rounded(_matrix([[self.volume * w for w in rule.weights]]))[0]

    def lumped_rule(self) -> Rule:
        """Return the mean of each basis function, as a rule on the nodes."""
        element = self.element
        return Rule(element.nodes, element.weights or tuple(map(mean, element.span)))

    def mass(self) -> Table:
        """Return the mass matrix, which is diagonal for a cubature element."""
        with ctx.workprec(_BITS):
            return _rounded(self._mass())

    def lumped_mass(self) -> Table:
        """Return the diagonal matrix of its row sums."""
        with ctx.workprec(_BITS):
            return _rounded(self._diagonal(self.lumped_rule().weights))

    def viscosity(self) -> Table:
        """Return the matrix that takes coefficients to D times their deviations from the mean."""
        weights = self.lumped_rule().weights
        with ctx.workprec(_BITS):
            D = self._diagonal(weights)
            return _rounded(D - D * _matrix([weights] * len(weights)))

    def weak_divergence(self, rule: Rule) -> Table:
        """Return the matrix that takes the flux at a rule's points to minus int grad(phi) . f."""
        with ctx.workprec(_BITS):
            return _rounded(self._weak_divergence(rule))

    def collocated_divergence(self) -> Table:
        """Return the like for the flux at the nodes: int phi div(f), lumped, less int phi f . n."""
        n, d = len(self.element.nodes), self.element.dimension
        rule = cell_rule(d, 2 * self.element.highest_degree - 1)
        with ctx.workprec(_BITS):
            strong = [self._mass() * self._derivative(self.element.nodes, k) for k in range(d)]
            tested = self._values(rule.points).transpose() * self._diagonal(rule.weights)
            exact = [tested * self._derivative(rule.points, k) for k in range(d)]
            weak = [a - b - b.transpose() for a, b in zip(strong, exact, strict=True)]
            return _rounded(arb_mat([[x[i, j] for j in range(n) for x in weak] for i in range(n)]))

    def nodal_mass_problem(self) -> tuple[Table, Table, Table]:
        """Return what solves M x = D z in a Lagrange basis, where M is well conditioned.

        With T the matrix from values to coefficients, these are T' D, T' M T, and T.
        """
        element = self.element
        nodes = cubature(1, element.degree).nodes if element.dimension == 1 else element.nodes
        with ctx.workprec(_BITS):
            T = self._values(nodes).inv()
            D = self._diagonal(self.lumped_rule().weights)
            return (
                _rounded(T.transpose() * D),
                _rounded(T.transpose() * self._mass() * T),
                _rounded(T),
            )

    def _diagonal(self, weights: Sequence[sympy.Expr]) -> arb_mat:
        n = len(weights)
        return _matrix(
            [[self.volume * w * int(i == j) for j in range(n)] for i, w in enumerate(weights)]
        )

    def _weak_divergence(self, rule: Rule) -> arb_mat:
        repeated = [-w for w in rule.weights for _ in range(self.element.dimension)]
        return self._gradients(rule.points).transpose() * self._diagonal(repeated)

    def _mass(self) -> arb_mat:
        span, weights = self.element.span, self.element.weights
        if weights:
            return self._diagonal(weights)
        return _matrix([[self.volume * mean(a, b) for b in span] for a in span])

    def _values(self, points: Sequence[Point]) -> arb_mat:
        return self._in_basis(self._span(points))

    def _gradients(self, points: Sequence[Point]) -> arb_mat:
        directions = range(1, self.element.dimension + 1)
        span = self.element.span
        rows = [
            [_slope(a, x, k) - _slope(a, x, 0) for a in span] for x in points for k in directions
        ]
        return self._in_basis(arb_mat(rows))

    def _derivative(self, points: Sequence[Point], k: int) -> arb_mat:
        return arb_mat(self._gradients(points).tolist()[k :: self.element.dimension])

    def _span(self, points: Sequence[Point]) -> arb_mat:
        return arb_mat(
            [[multinomial(a) * _monomial(a, x) for a in self.element.span] for x in points]
        )

    def _in_basis(self, table: arb_mat) -> arb_mat:
        return table * self._span(self.element.nodes).inv() if self.element.weights else table


def spectral_bounds(matrix: Table, preconditioner: Table) -> tuple[float, float]:
    """Return the extreme eigenvalues of a symmetric matrix, scaled by the diagonal of another.

    Those of an element's mass matrix bound those of the assembled one on any mesh (Wathen).
    """
    scale = np.sqrt(np.diag(preconditioner))
    eigenvalues = np.linalg.eigvalsh(np.array(matrix) / np.outer(scale, scale))
    return float(eigenvalues[0]), float(eigenvalues[-1])


def coordinates(points: Sequence[Point]) -> Table:
    """Return barycentric coordinates as doubles."""
    with ctx.workprec(_BITS):
        return _rounded(_matrix(points))


def _monomial(powers: Powers, point: Point) -> arb:
    factors = (ball(x) for x, n in zip(point, powers, strict=True) for _ in range(n))
    return prod(factors, start=arb(1))


def _slope(powers: Powers, point: Point, k: int) -> arb:
    lowered = tuple(n - (i == k) for i, n in enumerate(powers))
    return multinomial(powers) * powers[k] * _monomial(lowered, point)


def _matrix(rows: Sequence[Sequence[sympy.Expr]]) -> arb_mat:
    return arb_mat([[ball(entry) for entry in row] for row in rows])


def _rounded(matrix: arb_mat) -> Table:
    return tuple(
        tuple(0.0 if x.contains(0) else float(to_fraction(x)) for x in row)
        for row in matrix.tolist()
    )
